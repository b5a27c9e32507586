//===- Webs.cpp - The values of a variable that share a sign --------------===//

#include "Signs/Webs.h"

#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
/// Numbers the values of each variable as SSA form would. The values that meet
/// after an If become one web only when a read needs them to.
class WebFinder {
public:
  WebFinder(Context &Ctx, const DenseSet<const Expr *> &Locals,
            SignSimplifier &Signs)
      : Ctx(Ctx), Locals(Locals), Signs(Signs) {}

  void walk(const Block &Statements, bool InLoop) {
    for (Stmt *S : Statements) {
      // A variable that a loop changes has one web there.
      if (S->is(StmtKind::Loop) && !InLoop)
        forEachStmt({S}, [&](Stmt &Inner) {
          if (Locals.contains(Inner.Target) && !Current.lookup(Inner.Target))
            define(Inner.Target, {});
          if (Locals.contains(Inner.Target))
            tie(Current.lookup(Inner.Target));
        });
      read(*S);
      if (Locals.contains(S->Target)) {
        if (!InLoop)
          define(S->Target, {});
        Stores.push_back({S, S->Target, Current.lookup(S->Target)});
      }
      if (S->is(StmtKind::If) && !InLoop) {
        branch(*S);
        continue;
      }
      for (const Block *Part : {&S->Body, &S->Else})
        walk(*Part, InLoop || S->is(StmtKind::Loop));
    }
  }

  DenseMap<const Expr *, const Expr *> rename() {
    DenseMap<const Expr *, const Expr *> Owners;
    DenseMap<unsigned, const Expr *> Variables;
    auto VariableOf = [&](const Access &A) {
      const Expr *&Web = Variables[Webs.findLeader(A.Value)];
      if (!Web) {
        Web = Ctx.variable(*Ctx.make(A.Local->variable()));
        Owners[Web] = A.Local;
      }
      return Web;
    };
    for (const Access &A : Reads)
      mapExprs(*A.At, [&](const Expr *E) {
        return Ctx.replace(E, A.Local, VariableOf(A));
      });
    for (const Access &A : Stores)
      A.At->Target = VariableOf(A);
    return Owners;
  }

private:
  /// The number of each variable's value, or zero if it has none.
  using Values = MapVector<const Expr *, unsigned>;
  using Pair = std::array<unsigned, 2>;
  struct Access {
    Stmt *At;
    const Expr *Local;
    unsigned Value;
  };

  void define(const Expr *Local, Pair Meeting) {
    History.emplace_back(Local, std::exchange(Current[Local], Untied.size()));
    Untied.push_back(Meeting);
    Webs.grow(Untied.size());
  }

  /// Makes one web of \p Value and all that may have become it.
  void tie(unsigned Value) {
    for (SmallVector<unsigned> Work = {Value}; !Work.empty();)
      for (unsigned Source : std::exchange(Untied[Work.pop_back_val()], {}))
        if (Source) {
          Webs.join(Value, Source);
          Work.push_back(Source);
        }
  }

  bool ignoresSign(const Stmt &S, const Expr *Local) {
    return (!S.Target || S.Target->is(Op::Variable)) &&
           Signs.preview(Ctx.replace(S.Value, Local, Ctx.negate(Local)),
                         ZeroSign::FeedsBack) == S.Value;
  }

  void read(Stmt &S) {
    SmallSetVector<const Expr *, 4> Used;
    forEachRead(S, [&](const Expr *Place) { Used.insert(Place); });
    for (const Expr *Local : Used) {
      unsigned Value = Current.lookup(Local);
      if (!Value || (Untied[Value] != Pair{} && ignoresSign(S, Local)))
        continue;
      tie(Value);
      Reads.push_back({&S, Local, Value});
    }
  }

  /// Walks one \p Arm of an If, and takes back and \returns what it changes.
  Values walkArm(const Block &Arm) {
    const size_t Start = History.size();
    walk(Arm, /*InLoop=*/false);
    Values Changed;
    while (History.size() != Start) {
      auto [Local, Earlier] = History.pop_back_val();
      Changed.insert({Local, std::exchange(Current[Local], Earlier)});
    }
    return Changed;
  }

  void branch(const Stmt &If) {
    const Values Then = walkArm(If.Body), Else = walkArm(If.Else);
    const bool ThenArrives = mayFallThrough(If.Body);
    const bool ElseArrives = mayFallThrough(If.Else);
    auto Meet = [&](const Expr *Local) {
      auto After = [&](const Values &Arm) {
        return Arm.count(Local) ? Arm.lookup(Local) : Current.lookup(Local);
      };
      define(Local,
             {ThenArrives ? After(Then) : 0, ElseArrives ? After(Else) : 0});
    };
    for (const Expr *Local : make_first_range(Then))
      Meet(Local);
    for (const Expr *Local : make_first_range(Else))
      if (!Then.count(Local))
        Meet(Local);
  }

  Context &Ctx;
  const DenseSet<const Expr *> &Locals;
  SignSimplifier &Signs;
  DenseMap<const Expr *, unsigned> Current;
  /// What each change to Current has replaced.
  SmallVector<std::pair<const Expr *, unsigned>> History;
  /// For each value, those that meet in it and are not yet in its web.
  std::vector<Pair> Untied = {Pair{}};
  IntEqClasses Webs;
  std::vector<Access> Reads, Stores;
};
} // namespace

DenseMap<const Expr *, const Expr *>
splitWebs(Context &Ctx, Function &F, const DenseSet<const Expr *> &Locals,
          SignSimplifier &Signs) {
  WebFinder Finder(Ctx, Locals, Signs);
  Finder.walk(F.Body, /*InLoop=*/false);
  return Finder.rename();
}

void joinWebs(Context &Ctx, Function &F,
              const DenseMap<const Expr *, const Expr *> &Owners) {
  std::function<const Expr *(const Expr *)> Join = [&](const Expr *E) {
    const Expr *Owner = Owners.lookup(E);
    return Owner ? Owner : Ctx.mapOperands(E, Join);
  };
  forEachStmt(F.Body, [&](Stmt &S) { mapExprs(S, Join); });
}

} // namespace symflat::laws
