//===- Branches.cpp - Forks at a conditional, and joins again -------------===//

#include "Analysis/Transformations.h"
#include "HoareLaws.h"
#include "Propagate/Propagator.h"
#include "Signs/Fold.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName TrueTestLaw{
    "decided-test", "(if p then S1 else S2) = S1, where p is known to hold"};
static constexpr LawName FalseTestLaw{
    "decided-test", "(if p then S1 else S2) = S2, where p is known to fail"};

bool Propagator::staysUndecided(const Stmt &S, Cursor &At) {
  auto IsTouched = [](const Stmt &Inner) {
    return Inner.From.Call || (Inner.From.Text && Inner.From.Text->HasCall);
  };
  if (S.From.Call || !S.From.Text || anyStmt(S.Body, IsTouched) ||
      anyStmt(S.Else, IsTouched) || shuffles(S.Body) || shuffles(S.Else) ||
      selectsArrangement(S) || !At.Cases.empty() || W.Unrolling)
    return false;
  // A flag that lowering or a helper has set is no test of the author's.
  bool IsOwn = true;
  At.settle();
  forEachRead(S, [&](const Expr *Place) {
    const Variable *Owner = storageOf(Place);
    IsOwn &=
        !Owner || !(Owner->isIntroduced() || W.SetByHelpers.contains(Owner));
  });
  return IsOwn && At.leavesAlone(S);
}

void Propagator::branch(const Stmt &S, Path &P) {
  if (std::optional<bool> Truth = P.At.decide(S.Value);
      Truth && !staysUndecided(S, P.At)) {
    // Picking the arrangement that fits a case is how "plot(y, x)" undoes it.
    if (!P.At.Cases.empty() && selectsArrangement(S))
      for (const Cursor::Case &Open : P.At.Cases) {
        P.At.Open.noteAnswered(Open.Cells, W.Fates);
        if (const Stmt &Maker = *Open.Conditional; Maker.Value == S.Value)
          for (const Stmt *Move : concat<Stmt *const>(Maker.Body, Maker.Else))
            W.Fates.Undoings.insert({siteOf(Move->From), siteOf(S.From)});
      }
    P.At.noteContact(S, P.At.homes());
    W.Log.Pending = P.At.Output.Pending;
    for (const Stmt *Dropped : *Truth ? S.Else : S.Body)
      W.Log.consume(*Dropped);
    W.Log.report(*Truth ? TrueTestLaw : FalseTestLaw,
                 [&](const Printer &Print) {
                   return std::pair("if (" + Print.printCondition(S.Value) +
                                        ") S1 else S2",
                                    std::string(*Truth ? "S1" : "S2"));
                 });
    return walk(*Truth ? S.Body : S.Else, P);
  }
  Cursor &At = P.At;
  At.settle();
  At.Output.Known.prune(
      [&](const Expr *Cell) { return !W.isLive(At.homes().targetOf(Cell)); });
  At.carryOutReachable(S);
  P.Source = &S;
  P.Resolved = At.resolve(S.Value);
  P.Test = At.test(S);
  Stmt &If = At.Output.emit(S, nullptr, P.Test);
  If.Derived.IsIntact = At.leavesAlone(S);
  P.Branches.assign(2, Path{At});
  for (bool Truth : {true, false}) {
    Path &Branch = P.Branches[!Truth];
    Branch.At.Output.Out = Truth ? &If.Body : &If.Else;
    Branch.At.Output.assume(P.Test, Truth);
    walk(Truth ? S.Body : S.Else, Branch);
  }
  passOver(S);
  W.Log.visit(S);
  if (!tryJoin(P))
    openCase(P);
}

void forEachEnd(Path &P, function_ref<void(Cursor &)> Visit) {
  if (!P.HasEnded && P.Branches.empty())
    Visit(P.At);
  for (Path &Branch : P.Branches)
    forEachEnd(Branch, Visit);
}

/// Notes the moves by which the branches of \p Fork differ in \p Cells, if they
/// only exchange them.
void Propagator::noteExchange(const Path &Fork, ArrayRef<const Expr *> Cells) {
  PlainMoves::Exchange Moves;
  for (const Stmt *S :
       concat<Stmt *const>(Fork.Source->Body, Fork.Source->Else)) {
    std::optional<SignedCell> Moved = movedValue(*S);
    if (Moved && Moved->IsNegated)
      return;
    if (Moved && is_contained(Cells, Fork.At.resolvePlace(S->Target)))
      Moves.push_back(siteOf(S->From));
  }
  if (!Moves.empty() && !selectsDifferently(Fork))
    W.Exchanges.push_back(std::move(Moves));
}

/// Decides whether what follows the fork \p P is written once for each branch.
void Propagator::openCase(Path &P) {
  if (any_of(P.Branches, [](const Path &Branch) { return Branch.HasEnded; }))
    return;
  std::vector<SignedPermutation> Ends;
  forEachEnd(P, [&](Cursor &At) { Ends.push_back(At.settledHomes()); });
  std::vector<const Expr *> Told;
  for (const SignedPermutation &End : Ends)
    append_range(Told, Ends.front().differences(End));

  if (Ends.size() == 2 && Told.size() == 1 &&
      takesMagnitude(*P.Source, Told[0]) && !selectsDifferently(P))
    return forceJoin(P, "");
  if (isDirective(*P.Source) && !shuffles(P.Source->Body) &&
      !shuffles(P.Source->Else))
    return forceJoin(P, "");
  if (W.Opts.MaxGrowth)
    noteExchange(P, Told);
  if (Past.Costly.contains(P.Source))
    return forceJoin(P,
                     "without it there would be more negations, in its cases");
  if (auto Failed = Past.MustJoin.find(P.Source);
      Failed != Past.MustJoin.end()) {
    const auto &[Where, Reason] = Failed->second;
    const size_t Known = W.Remainders.size();
    forceJoin(P, "it is made on one branch and not always undone");
    for (Diagnostic &Remark : drop_begin(W.Remainders, Known))
      Remark.Notes.emplace_back(
          Where, "a case of its own would only put it off to here: " + Reason);
    return;
  }
  // Not all can go then, and so many cases are not worth what the rest saves.
  if (OpenCases + 1 >= caps::Cases)
    W.Budget = 0;
  if (OpenCases + 1 >= (Past.HasTooManyCases ? caps::FrugalCases : caps::Cases))
    return forceJoin(P, "specialising them all would make more than " +
                            std::to_string(caps::Cases) + " cases");
  if (OpenCases + 1 >= W.Holds.Cases)
    return forceJoin(P, "specialising it would make the code more than " +
                            std::to_string(W.Opts.MaxGrowth.value_or(0)) +
                            " times as long; raise that with --max-growth");
  if (Past.IsFrugal && OpenCases >= caps::FrugalCases)
    return forceJoin(P, "specialising it would make the code too long");
  P.IsCase = true;
  if (W.Holds.Suspends)
    for (const Expr *Cell : Told)
      Axes.insert(rootOf(Cell));
  W.MostCases = std::max(W.MostCases, ++OpenCases + 1);
  if (W.Contacts)
    W.Contacts->of(*P.Source).Forks = true;
  forEachEnd(P, [&](Cursor &At) {
    At.Cases.insert(At.Cases.begin() + P.At.Cases.size(), {P.Source, Told});
  });
}

/// Turns "x = c ? a : b" into an If, where that lets later code be specialised.
bool Propagator::trySplitChoice(const Stmt &S, Path &P) {
  const Expr *Choice = withoutCast(S.Value);
  if (InStep || !Choice->is(Op::Select) || P.At.decide(Choice->operand(0)))
    return false;
  unsigned Here = W.Position + 1;
  ChoiceKind Kind =
      classifyChoice(Choice, [&](const Expr *E) { return W.Mem.isRoute(E); });
  const Expr *Target = P.At.resolvePlace(S.Target);
  const Expr *Flag = flagOf(Choice->operand(0));
  bool Pays =
      (Kind.OfPlaces && Flag && Flag != withoutSign(Choice->operand(1)) &&
       W.Ahead.selectsAfter(Flag, Here)) ||
      (Kind.OfCodes && W.Ahead.selectsAfter(Target, Here)) ||
      (Kind.OfSigns && W.Ahead.scalesAfter(Target, Here) &&
       W.Ahead.scalesRepeatedly(Target));
  if (!Pays)
    return false;

  Block &Split = Past.Expansions[{&S, 0, nullptr}];
  if (Split.empty()) {
    auto Arm = [&](unsigned I) {
      Stmt *Copy = W.Ctx.make(S);
      Copy->Value = foldConstants(
          W.Ctx, S.Value, W.Ctx.replace(S.Value, Choice, Choice->operand(I)));
      return Block{Copy};
    };
    Split = {W.Ctx.branch(S.From, Choice->operand(0), Arm(1), Arm(2))};
  }
  branch(*Split[0], P);
  return true;
}

/// Whether a flag or sign that is still to be used differs between branches.
bool Propagator::selectsDifferently(const Path &Fork) const {
  const Cursor &Then = Fork.Branches[0].At;
  const Cursor &Else = Fork.Branches[1].At;
  for (const Expr *Cell : Then.cellsWithConstants()) {
    bool Selects = W.Ahead.selectsAfter(Cell, W.Position);
    // One product is enough to undo what the branches have done.
    if (!Selects && !(W.Ahead.scalesAfter(Cell, W.Position) &&
                      (W.Ahead.scalesRepeatedly(Cell) ||
                       Then.settledHomes() != Else.settledHomes())))
      continue;
    const Expr *A = Then.constantOf(Cell);
    const Expr *B = A ? Else.constantOf(Cell) : nullptr;
    if (!B || A == B ||
        (evaluateInteger(A) && evaluateInteger(A) == evaluateInteger(B)))
      continue;
    if (Selects ? !Cell->type().isFloat() : isUnitOrZero(A) && isUnitOrZero(B))
      return true;
  }
  const Stmt &If = *Fork.Source;
  bool WasChoice =
      !W.Intervals.spanOf(If) && If.Body.size() == 1 && If.Else.size() == 1;
  if (!WasChoice && !selectsArrangement(If))
    return false;
  auto Selects = [&](const Expr *Flag) {
    return Flag && W.Ahead.selectsAfter(Flag, W.Position);
  };
  // A helper tests its own copy of the flag, and the output the original.
  const Expr *Original = flagOf(Fork.Test);
  return (Selects(flagOf(Fork.Resolved)) && Then.decide(Fork.Resolved)) ||
         (Original && Selects(Then.homes().targetOf(Original)) &&
          Then.Output.Known.decide(Fork.Test));
}

/// Makes the fork \p P one path again, which goes on after its conditional.
void Propagator::close(Path &P, Cursor Joined) {
  Joined.Output.Out = P.At.Output.Out;
  Joined.Cases = P.At.Cases;
  P.At = std::move(Joined);
  P.Branches.clear();
  P.IsSealed = false;
  P.Created.clear();
  OpenCases -= std::exchange(P.IsCase, false);
}

bool Propagator::tryJoin(Path &P) {
  Path &Then = P.Branches[0];
  Path &Else = P.Branches[1];
  auto IsOpen = [](const Path &Branch) { return !Branch.Branches.empty(); };
  erase_if(P.Created, [&](const Expr *Object) { return !W.isLive(Object); });
  if (IsOpen(Then) || IsOpen(Else) ||
      ((P.IsSealed || !P.Created.empty()) && !(Then.HasEnded && Else.HasEnded)))
    return false;
  if (Then.HasEnded || Else.HasEnded) {
    P.HasEnded = Then.HasEnded && Else.HasEnded;
    Cursor &Survivor = (Then.HasEnded ? Else : Then).At;
    if (!P.HasEnded)
      Survivor.settle();
    auto Cases = Survivor.Cases;
    close(P, Survivor);
    P.At.Cases = std::move(Cases);
    return true;
  }

  auto IsLive = [&](const Expr *Cell) { return W.isLive(Cell); };
  for (Cursor *End : {&Then.At, &Else.At})
    erase_if(End->Suspended,
             [&](const auto &Held) { return none_of(Held->Cells, IsLive); });
  if (Then.At.Suspended != Else.At.Suspended)
    return false;
  Trace Silent;
  if (!leavesBranches(P.Test, Then.At.settledHomes(), Else.At.settledHomes(),
                      IsLive, Silent) ||
      selectsDifferently(P))
    return false;
  Then.At.settle();
  Else.At.settle();
  W.Log.From = P.Source->From;
  W.Log.Pending = Then.At.Output.Pending;
  if (!leavesBranches(P.Test, Then.At.homes(), Else.At.homes(), IsLive, W.Log))
    return false;
  Then.At.Output.Known.intersect(Else.At.Output.Known);
  // Dead cells may differ. Whichever homes are simpler will do for them.
  bool IsThenSimpler = Then.At.homes().size() <= Else.At.homes().size();
  Cursor &Joined = (IsThenSimpler ? Then : Else).At;
  Joined.Open.include((IsThenSimpler ? Else : Then).At.Open, Joined.homes());
  if (!IsThenSimpler)
    Joined.Output.Known = std::move(Then.At.Output.Known);
  close(P, Joined);
  return true;
}

void Propagator::forceJoin(Path &P, StringRef Reason) {
  if (P.Branches.empty())
    return;
  for (Path &Branch : P.Branches) {
    forceJoin(Branch, Reason);
    if (Branch.HasEnded)
      continue;
    Branch.At.settle();
    // Its destructors run before the branches meet.
    if (P.IsSealed)
      Branch.At.rehome({}, P.Source->From, Reason);
  }
  P.IsSealed = false;
  P.Created.clear();
  if (tryJoin(P))
    return;
  // What is suspended on one branch alone has to be carried out.
  for (bool Side : {false, true})
    while (resume(P.Branches[Side], [&](const Suspension &Held) {
      return none_of(P.Branches[!Side].At.Suspended,
                     [&](const auto &Other) { return Other.get() == &Held; });
    }))
      forceJoin(P.Branches[Side], Reason);
  Cursor &Then = P.Branches[0].At;
  Cursor &Else = P.Branches[1].At;
  if (Then.homes() != Else.homes()) {
    // Going back to the homes before the fork lets a later undo cancel.
    const SignedPermutation Wanted =
        P.At.homes()
            .withoutCycles([&](const Expr *Cell) {
              return any_of(Then.Suspended, [&](const auto &Held) {
                return is_contained(Held->Cells, Cell);
              });
            })
            .withoutSigns(
                [&](const auto &Entry) { return W.isRisky(Entry.Source); });
    for (Cursor *End : {&Then, &Else}) {
      End->Cases.clear();
      End->rehome(Wanted, P.Source->From, Reason);
    }
  }
  Then.Output.Known.intersect(Else.Output.Known);
  close(P, Then);
}

} // namespace symflat::laws
