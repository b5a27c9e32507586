//===- Variables.cpp - Gives each variable its scope ----------------------===//
//
// The IR has no declarations until the end: the laws move and copy code too
// freely for the author's scopes to survive.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Liveness.h"
#include "Tidy/Occurrences.h"
#include "Tidy/Tidy.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static void forEachMovable(const Stmt &S, ExprVisitor Visit) {
  forEachNode(S, [&](const Expr *Node) {
    if (Node->is(Op::Variable) && Node->variable().isMovable())
      Visit(Node);
  });
}

/// "p_x" for p.x, and "v_0" for v[0].
static std::string nameOfPart(const Expr *Place) {
  if (Place->is(Op::Variable))
    return Place->variable().Name;
  std::string Outer = nameOfPart(Place->operand(0));
  if (Place->is(Op::Index))
    return Outer + "_" + utostr(*evaluateInteger(Place->operand(1)));
  const Member &M = Place->member();
  return M.Spelling.empty() ? Outer
                            : Outer + "_" + StringRef(M.Name).trim('_').str();
}

static void splitAggregates(Context &Ctx, Function &F) {
  const Memory Mem(F);
  DenseSet<const Variable *> Unsplit;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachAccess(S, [&](const Expr *Place) {
      if (!Mem.isCell(Place))
        Unsplit.insert(storageOf(Place));
    });
  });
  DenseMap<const Expr *, const Expr *> Scalars;
  std::function<const Expr *(const Expr *)> Split = [&](const Expr *E) {
    const Variable *Owner =
        E->isPlace() && !E->is(Op::Variable) ? storageOf(E) : nullptr;
    if (!Owner || !Owner->isMovable() || !Owner->Ty->Leaves ||
        Mem.escapes(*Owner) || Unsplit.contains(Owner))
      return Ctx.mapOperands(E, Split);
    const Expr *&Scalar = Scalars[E];
    if (!Scalar)
      Scalar = Ctx.variable(*Ctx.make(Variable{.Name = nameOfPart(E),
                                               .Ty = &E->type(),
                                               .Kind = Owner->Kind,
                                               .Spelling = E->type().Spelling,
                                               .IsPart = true,
                                               .IsConst = Owner->IsConst}));
    return Scalar;
  };
  forEachStmt(F.Body, [&](Stmt &S) { mapExprs(S, Split); });
}

namespace {
/// Finds the smallest blocks that can hold each variable.
class ScopeFinder {
public:
  /// The statements that use one variable, and where it can be declared.
  struct Scope {
    const Expr *Variable;
    /// The statement to declare it before; the last at that level to use it.
    Stmt *First;
    Stmt *Last;
    ArrayRef<Stmt *> Users;
  };

  explicit ScopeFinder(const Function &F) : F(F), Mem(F), Solver(F, Mem) {
    findDeadStores(Solver, Mem);
    forEachStmt(F.Body, [&](Stmt &S) {
      Positions.try_emplace(&S, Positions.size());
      forEachMovable(S, [&](const Expr *Variable) {
        if (std::vector<Stmt *> &List = Users[Variable];
            List.empty() || List.back() != &S)
          List.push_back(&S);
      });
    });
  }

  std::vector<Scope> find() {
    for (const auto &[Variable, List] : Users)
      place(Variable, F.Body, List);
    return std::move(Found);
  }

private:
  /// The statement of \p Statements that \p Inner is in.
  Stmt *holderOf(const Block &Statements, const Stmt *Inner) const {
    return *std::prev(partition_point(Statements, [&](const Stmt *S) {
      return Positions.lookup(S) <= Positions.lookup(Inner);
    }));
  }

  void place(const Expr *Variable, const Block &Statements,
             ArrayRef<Stmt *> List) {
    // A creation that was never copied still has the scope that its author gave
    // it, and so outlives every pointer to it.
    bool IsAsInSource = F.KeepsCreations && Variable->type().needsValue();
    if (std::vector<Scope> Scopes;
        Variable->type().Kind == TypeKind::Record && !Variable->type().Leaves &&
        (!Mem.escapes(Variable->variable()) || IsAsInSource) &&
        placeAtInitializers(Variable, Statements, List, Scopes))
      return append_range(Found, Scopes);
    // Each round of an unrolled loop declares its variables anew.
    while (!List.empty()) {
      size_t Count = 1;
      while (Count != List.size() &&
             !startsAnew(Variable, Statements, List[Count - 1], *List[Count]))
        ++Count;
      placeOne(Variable, Statements, List.take_front(Count));
      List = List.drop_front(Count);
    }
  }

  /// Gives each whole initialization of the aggregate \p Variable a scope of
  /// its own, as its class may have no other way to be declared. \returns false
  /// if some user in \p List is not dominated by one.
  bool placeAtInitializers(const Expr *Variable, const Block &Statements,
                           ArrayRef<Stmt *> List,
                           std::vector<Scope> &Scopes) const {
    auto Initializes = [&](const Stmt *S) {
      return S->isFirstStore() && S->Target == Variable &&
             holderOf(Statements, S) == S && !mentions(S->Value, Variable);
    };
    for (ArrayRef<Stmt *> Own; !List.empty();
         List = List.drop_front(Own.size())) {
      Stmt *Holder = holderOf(Statements, List.front());
      if (Initializes(List.front())) {
        Own = List.take_front(1 +
                              List.drop_front().take_until(Initializes).size());
        Scopes.push_back(
            {Variable, Holder, holderOf(Statements, Own.back()), Own});
        continue;
      }
      Own = List.take_while(
          [&](const Stmt *S) { return holderOf(Statements, S) == Holder; });
      ArrayRef<Stmt *> InBody = Own.take_while([&](const Stmt *S) {
        return Holder->Else.empty() ||
               Positions.lookup(S) < Positions.lookup(Holder->Else.front());
      });
      if (Holder == List.front() ||
          !placeAtInitializers(Variable, Holder->Body, InBody, Scopes) ||
          !placeAtInitializers(Variable, Holder->Else,
                               Own.drop_front(InBody.size()), Scopes))
        return false;
    }
    return true;
  }

  /// Whether no value of \p Variable passes from \p Previous, or from before
  /// it, to the statement of \p Statements that holds \p User, or beyond.
  bool startsAnew(const Expr *Variable, const Block &Statements,
                  const Stmt *Previous, const Stmt &User) const {
    if (!User.isFirstStore() || User.Target != Variable ||
        !Variable->type().isScalar() || Mem.escapes(Variable->variable()))
      return false;
    const Stmt *Holder = holderOf(Statements, &User);
    if (Holder == holderOf(Statements, Previous))
      return false;
    return Holder == &User ? !mentions(User.Value, Variable)
                           : Holder->is(StmtKind::Loop) &&
                                 !Solver.isLiveBefore(*Holder, Variable);
  }

  void placeOne(const Expr *Variable, const Block &Statements,
                ArrayRef<Stmt *> List) {
    Stmt *First = holderOf(Statements, List.front());
    Stmt *Last = holderOf(Statements, List.back());
    // A variable whose address is out may be used where it is not named.
    if (First == Last && First != List.front() &&
        !Mem.escapes(Variable->variable())) {
      size_t InBody =
          partition_point(List,
                          [&](const Stmt *S) {
                            return First->Else.empty() ||
                                   Positions.lookup(S) <
                                       Positions.lookup(First->Else.front());
                          }) -
          List.begin();
      if (!First->is(StmtKind::Loop) ||
          (InBody == List.size() && !isCarried(*First, Variable, List))) {
        place(Variable, First->Body, List.take_front(InBody));
        place(Variable, First->Else, List.drop_front(InBody));
        return;
      }
    }
    Found.push_back({Variable, First, Last, List});
  }

  bool isCarried(const Stmt &Loop, const Expr *Variable,
                 ArrayRef<Stmt *> List) const {
    if (Variable->type().isScalar())
      return Solver.isCarried(Loop, Variable);
    return List.front()->Target != Variable || !List.front()->isFirstStore();
  }

  const Function &F;
  const Memory Mem;
  Liveness Solver;
  DenseMap<const Stmt *, unsigned> Positions;
  MapVector<const Expr *, std::vector<Stmt *>> Users;
  std::vector<Scope> Found;
};
} // namespace

void separateVariables(Context &Ctx, Function &F) {
  splitAggregates(Ctx, F);
  ScopeFinder Finder(F);
  const Expr *Previous = nullptr;
  for (const ScopeFinder::Scope &Scope : Finder.find()) {
    if (std::exchange(Previous, Scope.Variable) != Scope.Variable)
      continue;
    const Expr *Copy = Ctx.variable(*Ctx.make(Scope.Variable->variable()));
    for (Stmt *S : Scope.Users)
      mapExprs(*S, [&](const Expr *E) {
        return Ctx.replace(E, Scope.Variable, Copy);
      });
  }
}

/// Marks the assignments at the end of \p Before that fit in the head of \p
/// Loop.
static void
markLoopStart(const Block &Before, const Stmt &Loop,
              const DenseMap<const Stmt *, const Stmt *> &LastUser) {
  const Stmt *Next = nullptr;
  for (Stmt *S : reverse(Before)) {
    if (!S->isStore() || S->From.At.Line != Loop.From.At.Line ||
        S->From.Call != Loop.From.Call ||
        (S->is(StmtKind::Declare) && LastUser.lookup(S) != &Loop) ||
        (Next && Next->Kind != S->Kind))
      return;
    // One declaration has one type.
    if (Next && S->is(StmtKind::Declare)) {
      const Variable &A = S->Target->variable(), &B = Next->Target->variable();
      if (A.Ty != B.Ty || A.Ty->isPointer() || !A.Ty->isScalar() || A.IsConst ||
          B.IsConst)
        return;
    }
    S->Written = Form::LoopStart;
    Next = S;
  }
}

void declareVariables(Context &Ctx, Function &F) {
  separateVariables(Ctx, F);
  ScopeFinder Finder(F);
  std::vector<ScopeFinder::Scope> Scopes = Finder.find();
  forEachStmt(F.Body, [](Stmt &S) { S.setFirstStore(false); });
  DenseMap<const Stmt *, Block> Declarations;
  DenseMap<const Stmt *, const Stmt *> LastUser;
  for (const auto &[Variable, First, Last, Users] : Scopes) {
    unsigned Occurrences = 0;
    forEachMovable(*First, [&, Variable = Variable](const Expr *E) {
      Occurrences += E == Variable;
    });
    if (First->is(StmtKind::Assign) && First->Target == Variable &&
        Occurrences == 1) {
      First->Kind = StmtKind::Declare;
      LastUser[First] = Last;
    } else {
      Declarations[First].push_back(
          Ctx.make(Stmt{StmtKind::Declare, Users.front()->From, Variable}));
    }
  }

  forEachBlock(F.Body, [&](Block &Statements) {
    Block Result;
    for (Stmt *S : Statements) {
      // A declaration goes above the comments of the statement that needs it.
      auto Above = find_if(reverse(Result), [](Stmt *R) {
                     return !R->is(StmtKind::Comment);
                   }).base();
      const Block Needed = Declarations.lookup(S);
      if (S->Written == Form::For && Needed.empty())
        markLoopStart(Result, *S, LastUser);
      Result.insert(Above, Needed.begin(), Needed.end());
      Result.push_back(S);
    }
    Statements = std::move(Result);
  });
}

} // namespace symflat::laws
