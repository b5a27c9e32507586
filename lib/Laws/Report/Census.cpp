//===- Census.cpp - The transformations that the source has ---------------===//

#include "Report/Census.h"
#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Calls \p Visit on each run of moves, with the If that it is directly in, and
/// \p Otherwise on each other statement, all in source order.
static void
forEachRun(ArrayRef<Stmt *> Rest, const Stmt *Parent,
           function_ref<void(const MoveRun &, const Stmt *)> Visit,
           function_ref<void(const Stmt &, const Stmt *)> Otherwise) {
  while (!Rest.empty()) {
    const MoveRun Run(Rest);
    if (!Run.statements().empty()) {
      Visit(Run, Parent);
      Rest = Rest.drop_front(Run.statements().size());
      continue;
    }
    const Stmt &S = *Rest.front();
    Rest = Rest.drop_front();
    Otherwise(S, Parent);
    for (const Block *Inner : {&S.Body, &S.Else})
      forEachRun(*Inner, S.is(StmtKind::If) ? &S : nullptr, Visit, Otherwise);
  }
}

namespace {
/// Follows transformed values from variable to variable, and pairs the runs
/// that transform them with those that transform them back.
class Pairing {
public:
  explicit Pairing(Context &Ctx) : Ctx(Ctx) {}

  /// The runs that pair up within one object, and those that do among several.
  DenseSet<unsigned> Paired, Exchanged;

  void move(const MoveRun &Run, unsigned Number) {
    MapVector<const Expr *, Arrangement> Objects;
    for (const auto &[Target, Source] : Run.effect())
      if (Source.Cell->isPlace())
        describe(Target, Source, Objects);
    // A negated argument is a formula, and "x = -x" a transformation.
    DenseSet<const Expr *> Mirrored;
    for (const Stmt *S : Run.statements())
      if (Run.transformsInPlace(*S))
        Mirrored.insert(S->Target);

    exchange(Run, Number);
    std::vector<std::pair<const Expr *, History>> Updates;
    for (const auto &[Object, How] : Objects) {
      History Steps = Histories.lookup(rootOf(How.From));
      bool HadSteps = !Steps.empty();
      if ((!Object->type().isScalar() || Mirrored.contains(Object)) &&
          SignedPermutation::isPermutation(How.Parts))
        extend(Steps, Number, SignedPermutation(How.Parts), Paired);
      if (HadSteps || !Steps.empty())
        Updates.emplace_back(rootOf(Object), std::move(Steps));
    }
    for (auto &[Root, Steps] : Updates)
      Histories[Root] = std::move(Steps);
  }

  /// A value that is computed from transformed ones is transformed too.
  void compute(const Stmt &S) {
    if (!S.isStore() || S.Value->effects() != Effect::None)
      return;
    const Expr *Root = rootOf(S.Target);
    History Inherited;
    bool IsUpdate = false;
    forEachRead(S.Value, [&](const Expr *Place) {
      IsUpdate |= rootOf(Place) == Root;
      if (Inherited.empty())
        Inherited = Histories.lookup(rootOf(Place));
    });
    if (!IsUpdate && !Inherited.empty() && Histories[Root].empty())
      Histories[Root] = std::move(Inherited);
  }

private:
  /// The runs that a value has been through, each with what it did.
  using History = std::vector<std::pair<unsigned, SignedPermutation>>;
  /// How a run fills one object from another, as moves within a stand-in.
  struct Arrangement {
    const Expr *From = nullptr;
    std::vector<SignedPermutation::Entry> Parts;
  };

  const Expr *standIn(const Type &Ty) {
    const Expr *&Object = StandIns[&Ty];
    return Object = Object ? Object : Ctx.temporary("object", Ty);
  }

  void describe(const Expr *Target, SignedCell Source,
                MapVector<const Expr *, Arrangement> &Objects) {
    bool AreParts =
        positionInWhole(Target) && positionInWhole(Source.Cell) &&
        &Target->operand(0)->type() == &Source.Cell->operand(0)->type();
    const Expr *Object = AreParts ? Target->operand(0) : Target;
    const Expr *Shared = standIn(Object->type());
    auto InStandIn = [&](const Expr *Place) {
      return AreParts ? Ctx.replace(Place, Place->operand(0), Shared) : Shared;
    };
    Arrangement &How = Objects[Object];
    How.From = Source.Cell;
    How.Parts.push_back(
        {InStandIn(Target), {InStandIn(Source.Cell), Source.IsNegated}});
  }

  /// Follows what \p Run does to numbers that are parts of no one object.
  void exchange(const MoveRun &Run, unsigned Number) {
    std::vector<SignedPermutation::Entry> Parts;
    for (const auto &[Target, Source] : Run.effect())
      if (Run.isOnCycle(Target))
        Parts.push_back({Target, Source});
    if (any_of(Parts, [](const auto &Part) {
          return rootOf(Part.Target) != rootOf(Part.Source.Cell);
        }))
      extend(Exchanges, Number, SignedPermutation(Parts), Exchanged);
  }

  static void extend(History &Steps, unsigned Run, SignedPermutation Next,
                     DenseSet<unsigned> &Closed) {
    if (Next.isIdentity())
      return;
    if (Steps.size() == caps::FollowedTransformations)
      Steps.erase(Steps.begin());
    Steps.emplace_back(Run, std::move(Next));
    SignedPermutation Together;
    for (size_t First = Steps.size(); First--;) {
      Together = Steps[First].second.then(Together);
      if (!Together.isIdentity())
        continue;
      for (const auto &Step : drop_begin(Steps, First))
        Closed.insert(Step.first);
      return Steps.resize(First);
    }
  }

  Context &Ctx;
  DenseMap<const Type *, const Expr *> StandIns;
  DenseMap<const Expr *, History> Histories;
  History Exchanges;
};
} // namespace

/// Fills in the entries, once the runs are paired.
class Census::Taker {
public:
  explicit Taker(Census &Result) : Result(Result) {}

  /// Forgets all but which variables are transformed.
  void restart() {
    Result.Entries.clear();
    Carried.clear();
    Runs = 0;
  }

  void move(const MoveRun &Run, const Stmt *Parent) {
    ++Runs;
    bool IsMagnitude = Parent && Run.effect().size() == 1 &&
                       takesMagnitude(*Parent, Run.effect().front().first);
    for (const Stmt *S : Run.statements()) {
      if (!S->isStore())
        continue;
      Role Part = Run.transformsInPlace(*S) && !IsMagnitude ? Role::InPlace
                  : storesRearranged(*S) && Result.Paired.contains(Runs)
                      ? Role::OnCopy
                      : Role::None;
      Entry &Known = Result.Entries[siteOf(S->From)];
      Known.Run = Runs;
      if (Part == Role::None) {
        compute(*S, Parent);
        continue;
      }
      Known.Part = Part;
      Known.Transformed = Transformed[rootOf(S->Target)] = S->From;
    }
  }

  void compute(const Stmt &S, const Stmt *Parent) {
    Entry &Known = Result.Entries[siteOf(S.From)];
    unsigned Negations = negationsOf(S);
    if (S.is(StmtKind::If))
      Tests[&S] = Negations;
    Known.OwnNegations = SaturatingAdd(Known.OwnNegations, Negations);
    forEachAccess(S, [&](const Expr *Place) {
      if (auto Found = Transformed.find(rootOf(Place));
          Found != Transformed.end())
        Known.Transformed = Found->second;
    });
    if (!S.isStore())
      return;
    // The factor in "x *= s" may turn out to be a stored sign.
    if (S.Value->is(Op::Multiply) &&
        is_contained(S.Value->operands(), S.Target) &&
        all_of(S.Value->operands(), [](const Expr *Factor) {
          return withoutCast(Factor)->isPlace();
        }))
      Known.Transformed = Known.Transformed.value_or(S.From);
    if (Known.Transformed)
      Transformed.try_emplace(rootOf(S.Target), *Known.Transformed);
    // Copies and temporaries may end up inside the statements that read them.
    const Variable *Owner = storageOf(S.Target);
    bool IsTemporary = Owner && Owner->isIntroduced();
    if (IsTemporary && Parent)
      Negations = SaturatingAdd(Negations, Tests.lookup(Parent));
    if (Negations && (IsTemporary || movedValue(S)))
      Carried[S.Target] = SaturatingAdd(Carried.lookup(S.Target), Negations);
  }

private:
  unsigned negationsOf(const Stmt &S) const {
    unsigned Count = 0;
    // The sign rules make negations of "0 - x" and "x * -1".
    forEachNode(S, [&](const Expr *Node) { Count += negates(Node); });
    forEachRead(S, [&](const Expr *Place) {
      Count = SaturatingAdd(Count, Carried.lookup(Place));
    });
    return Count;
  }

  Census &Result;
  unsigned Runs = 0;
  /// The variables that hold a transformed value, with its transformation.
  DenseMap<const Expr *, Origin> Transformed;
  /// The negations that each place may bring to a statement that reads it.
  DenseMap<const Expr *, unsigned> Carried;
  /// The negations in the test of each If.
  DenseMap<const Stmt *, unsigned> Tests;
};

Census::Census(Context &Ctx, const Function &F) {
  Pairing Pairs(Ctx);
  unsigned Runs = 0;
  forEachRun(
      F.Body, nullptr,
      [&](const MoveRun &Run, const Stmt *) { Pairs.move(Run, ++Runs); },
      [&](const Stmt &S, const Stmt *) { Pairs.compute(S); });
  Paired = std::move(Pairs.Paired);
  Exchanged = std::move(Pairs.Exchanged);
  // A loop's next round, or carrying backward, takes a transformation to the
  // statements above it. The first pass finds the variables that it reaches.
  Taker Worker(*this);
  for (int Pass = 0; Pass != 2; ++Pass) {
    Worker.restart();
    forEachRun(
        F.Body, nullptr,
        [&](const MoveRun &Run, const Stmt *Parent) {
          Worker.move(Run, Parent);
        },
        [&](const Stmt &S, const Stmt *Parent) { Worker.compute(S, Parent); });
  }
}

void Census::forget(ArrayRef<Origin> Statements) {
  for (const Origin &From : Statements) {
    Paired.erase(lookup(From).Run);
    Entries.erase(siteOf(From));
  }
}

unsigned Census::countRemoved(const Tally &Fates,
                              const DenseSet<unsigned> &Left) const {
  DenseMap<unsigned, unsigned> TimesByRun;
  for (unsigned Run : Paired)
    TimesByRun[Run] = 1;
  unsigned Total = 0;
  for (const auto &[Move, Times] : Fates.Undone)
    if (unsigned Run = Entries.lookup(Move).Run)
      TimesByRun[Run] = std::max(TimesByRun.lookup(Run), Times);
    // Multiplying by a stored sign is in no run until the sign is known.
    else if (!Fates.CarriedOut.contains(Move))
      Total += Times;
  for (const Site &Move : Fates.CarriedOut)
    TimesByRun.erase(Entries.lookup(Move).Run);
  for (const auto &[Run, Times] : TimesByRun)
    Total += Left.contains(Run) ? 0 : Times;
  return Total;
}

} // namespace symflat::laws
