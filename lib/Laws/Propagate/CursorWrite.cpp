//===- CursorWrite.cpp - Writes statements under a pending assignment -----===//

#include "Analysis/Transformations.h"
#include "Propagate/Cursor.h"
#include "Signs/Fold.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool onlyStoresInHoles(const Stmt &S) {
  return isAsWritten(S) && S.Value->text().OnlyStoresInHoles;
}

static constexpr LawName CarryOutLaw{
    "carry-out", "(x := E) = (x := F; x := G(x)), where G(F) is E"};

/// Whether \p S reads an integer variable whose value is known.
bool Cursor::readsKnownCounter(const Stmt &S) const {
  bool Found = false;
  forEachRead(S, [&](const Expr *Place) {
    Found = Found || (Place->is(Op::Variable) && Place->type().isIntegral() &&
                      !Place->variable().IsConst && constantOf(Place));
  });
  return Found;
}

bool Cursor::tryMove(const Stmt &S) {
  if (S.Value->effects() != Effect::None)
    return false;
  const Expr *Target = resolvePlace(S.Target);
  if (!W->Mem.isCell(Target) || W->Mem.isRoute(Target))
    return false;
  const Expr *Value = W->Signs.preview(resolve(S.Value), ZeroSign::FeedsBack);
  if (S.Held == Hold::Kept || (S.Held == Hold::Unmerged && Value == S.Value))
    return false;
  // What is known of a counter or a subscript is no reason to fold it.
  if (!Value->is(Op::Negate) && readsKnownCounter(S) && leavesAlone(S))
    return false;
  // Stepping a counter or a case code does not end a run of moves.
  if (const Expr *Constant =
          !isAtom(Value) && Target->type().isIntegral() && storageOf(Target) &&
                  storageOf(Target)->isMovable() && !S.isFirstStore()
              ? constantOf(Value)
              : nullptr)
    Value = foldConstants(W->Ctx, Value, Constant);
  bool IsCellOrSign =
      W->Mem.isCell(withoutSign(Value)) &&
      (!Value->is(Op::Negate) || Value->type().hasSignAlgebra());
  bool IsAddress = Value->is(Op::Address) && W->Mem.isCell(Value->operand(0));
  if (Value->isConstant() ? namesConstant(Target, Value)
                          : !IsCellOrSign && !IsAddress)
    return false;

  // A copy is written out before anything that it may overlap is used.
  if (collides(Target) || (IsCellOrSign && collides(withoutSign(Value)))) {
    settle();
    carryOutReachable(S);
  }
  // Merged with "x := 0", the moves of an undo would no longer be a cycle.
  if (const Expr *Source = withoutSign(Value);
      IsCellOrSign && Source != Target && Pending.isOverwritten(Source) &&
      homes().changes(Source))
    settle();
  Pending.merge(S, {Target, Value});
  if (W->Log)
    Merges.add(S, {Target, Value}, Pending.snapshot(), W->Log.Moment);
  Pending.prune([&](const Expr *Cell) { return W->isLive(Cell); });
  return true;
}

void Cursor::setHomes(SignedPermutation NewHomes) {
  if (NewHomes != homes())
    Output.Pending =
        W->Ctx.save<Move>(asAssignment(W->Ctx, NewHomes.entries()));
  Pending.reset(std::move(NewHomes));
  W->Log.Pending = Output.Pending;
}

/// Storing an integer negated is a new chance to overflow, unless it has just
/// been negated. Assumes that it cannot, or else says to store it as it is.
bool Cursor::mustStoreUnsigned(const Expr *Cell, const Expr *Value) {
  if (!homes()[Cell].mayOverflow() || Value->is(Op::Negate) ||
      evaluate(W->Ctx.negate(Value)))
    return false;
  W->Signs.Assumes.IntegerMinimum |= !W->Opts.Exact;
  return W->Opts.Exact;
}

void Cursor::dropSign(const Expr *Cell) {
  setHomes(
      homes().withoutSigns([&](const auto &E) { return E.Target == Cell; }));
}

/// Tells apart the \p Moves that transform a cell in place and those that copy.
void Cursor::noteTransformed(
    ArrayRef<PendingAssignment::Unsettled> Moves,
    const SmallDenseMap<const Expr *, const Expr *, 8> &InCycle) {
  for (const auto &[Cell, Source, IsRepeated] : Moves) {
    if (!Cell)
      continue;
    // Storing a cell's own value back is no transformation.
    const Expr *Value = InCycle.lookup(Cell);
    bool Transforms =
        Value && (SignedCell::of(Value) != homes()[Cell] || IsRepeated);
    if (Transforms)
      Open.add(Cell, Source->From, W->Fates);
    if (Transforms && IsRepeated)
      W->Fates.Lightened.insert(siteOf(Source->From));
    if (Transforms && W->Contacts) {
      W->Contacts->of(*Source).Transforms = true;
      W->Contacts->Displaced.insert(rootOf(Cell));
    }
    if (W->Survey)
      Transforms ? W->Survey->noteTransformed(Cell, Value == Cell)
                 : W->Survey->noteCopied(Cell);
  }
}

void Cursor::settle() {
  if (Pending.isSettled())
    return;
  const std::vector<PendingAssignment::Unsettled> Moves = Pending.unsettled();
  const Assignment Cycles = findCycles();
  const size_t Before = homes().size();
  SmallDenseMap<const Expr *, const Expr *, 8> InCycle;
  for (const Move &M : Cycles)
    InCycle[M.Target] = M.Value;
  noteTransformed(Moves, InCycle);
  std::vector<Writer::Transfer> Copies;
  for (const PendingAssignment::Unsettled &M : Moves)
    if (!InCycle.contains(M.Cell))
      Copies.push_back(
          {M.Cell, M.Cell ? Pending.valueOf(M.Cell) : nullptr, M.Source});

  Origin Resumed = std::exchange(W->Log.From, Moves.back().Source->From);
  W->Log.Pending = Output.Pending;
  unsigned Now = W->Log.Moment;
  unsigned FirstStep = W->Log.nextNumber();
  Merges.reportCycles(*W, Output.Pending, Cycles);
  SignedPermutation NewHomes = dropUnchanged(Pending.homesWith(Cycles), W->Log);
  // A copy may stand before or after the transformations of its run.
  if (W->Contacts)
    for (const PendingAssignment::Unsettled &M : Moves) {
      noteContact(*M.Source, homes());
      if (!InCycle.contains(M.Cell))
        noteContact(*M.Source, NewHomes);
    }
  setHomes(std::move(NewHomes));
  ArrayRef<unsigned> MergeSteps = W->Log.claimForPending(W->Ctx, FirstStep);
  if (!Cycles.empty())
    Open.closeUndone(homes(), W->Fates);

  // Each copy goes to its cell's home, with the sign that the home has.
  for (auto &[Cell, Value, Model] : Copies) {
    if (!Cell)
      continue;
    Value = W->Signs.preview(
        Output.copies(Knowledge::Strength::Alias).inValue(Value),
        ZeroSign::FeedsBack);
    if (mustStoreUnsigned(Cell, Value))
      dropSign(Cell);
    SignedCell Home = homes()[Cell];
    if (Home.IsNegated)
      Value = W->Signs.preview(W->Ctx.negate(Value), ZeroSign::FeedsBack);
    Model = Merges.reportCopy(*W, Output, homes(), {Cell, Value, Model},
                              MergeSteps);
    Cell = Home.Cell;
  }
  Merges.clear();
  Output.storeAll(std::move(Copies), /*MayPropagate=*/true);
  W->Log.From = Resumed;
  W->Log.Moment = Now;
  if (homes().size() > Before)
    limitHomes(Before, Moves.back().Source->From);
}

/// Each settling takes time in the number of homes, so they must not pile up.
void Cursor::limitHomes(size_t Before, const Origin &Where) {
  if (Before > caps::DisplacedCells)
    return carryOut([](const Expr *) { return true; }, Where,
                    "too many others are pending");
  if (Before <= caps::DeadDisplacedCells)
    return;
  const SignedPermutation Dead =
      homes().withoutCycles([&](const Expr *Cell) { return W->isLive(Cell); });
  setHomes(homes().then(Dead.inverse()));
  Open.closeCarriedOut(
      homes(), [](const Expr *) { return false; }, Where, W->Fates);
}

void Cursor::write(const Stmt &S) {
  settle();
  noteContact(S, homes());
  bool Outside = runsOutsideCode(S);
  if (Outside && S.Value->is(Op::Verbatim) && S.Value->text().IsInterleaved)
    Output.forgetShared();
  carryOutReachable(S);
  W->Log.From = S.From;
  W->Log.Pending = Output.Pending;

  const Expr *Value = S.Value ? resolve(S.Value) : nullptr;
  if (onlyStoresInHoles(S)) {
    Output.emit(
        S, nullptr,
        Output.simplify(W->Ctx.mapOperands(
            Value, [&](const Expr *Hole) { return Pending.apply(Hole); })));
  } else if (leavesAlone(S)) {
    Output.copy(S);
  } else if (!S.Target) {
    Output.emit(S, nullptr,
                Value ? Output.simplify(Pending.apply(Value)) : nullptr);
  } else {
    const Expr *Target = resolvePlace(S.Target);
    // What is computed from held locals stays so, but may be a case's code.
    const Expr *Code =
        Target->is(Op::Variable) && Target->variable().isMovable() &&
                Target->type().isIntegral() && !homes().changes(Target) &&
                Target->type().Bits <= 64 && !Value->isConstant() &&
                !isAtom(Value)
            ? constantOf(Value)
            : nullptr;
    Move Real = carryPastAssignment(W->Ctx, homes(), {Target, Value}, W->Log);
    if (homes()[Target].mayOverflow() &&
        mustStoreUnsigned(Target, W->Signs.preview(Real.Value->operand(0),
                                                   ZeroSign::FeedsBack))) {
      dropSign(Target);
      Real.Value = Real.Value->operand(0);
    }
    Output.store(
        {Output.copies(Knowledge::Strength::Alias).inOperands(Real.Target),
         Output.simplify(Real.Value), &S},
        /*MayPropagate=*/!W->Plain.contains(S));
    if (Code &&
        Output.Known.valueOf(Target, Knowledge::Strength::Stored) == Target)
      Output.Known.noteCopy(Target,
                            W->Ctx.number(Target->type(), *evaluate(Code)),
                            Knowledge::Strength::Stored);
  }
  if (Outside)
    Output.forgetShared();
}

const Expr *Cursor::test(const Stmt &S) {
  noteContact(S, homes());
  W->Log.From = S.From;
  W->Log.Pending = Output.Pending;
  if (leavesAlone(S))
    return Output.withoutTemporaries(S.Value);
  const Expr *Condition = resolve(S.Value);
  // A case need not ask again what has made it.
  while (!Cases.empty() && S.is(StmtKind::If) &&
         (Condition->is(Op::LogicalAnd) || Condition->is(Op::LogicalOr))) {
    const bool Neutral = Condition->is(Op::LogicalAnd);
    if (decide(Condition->operand(0)) == Neutral)
      Condition = Condition->operand(1);
    else if (decide(Condition->operand(1)) == Neutral)
      Condition = Condition->operand(0);
    else
      break;
  }
  return Output.simplify(
      carryThroughCondition(W->Ctx, homes(), Condition, W->Log));
}

/// Sees to it that each place which the text of \p S stores in is a cell whose
/// home can take its place, or else is not displaced.
void Cursor::prepareHoles(const Stmt &S) {
  settle();
  for (size_t Away = 0; homes().size() != Away;) {
    Away = homes().size();
    for (auto [I, Operand] : enumerate(S.Value->operands())) {
      if (!S.Value->usesAsPlace(I))
        continue;
      const Expr *Place = resolvePlace(Operand);
      const SignedCell Home = homes()[Place];
      // The walk takes only shared memory to be changed by such text.
      const bool IsUnfit = Home.IsNegated || !W->Mem.isShared(Home.Cell);
      carryOut(
          [&](const Expr *Cell) {
            return Cell == Place ? IsUnfit : collides(Cell, Place);
          },
          S.From, "code that is kept as written may change it");
    }
  }
}

void Cursor::carryOutReachable(const Stmt &S) {
  auto IsShared = [&](const Expr *Cell) { return W->Mem.isShared(Cell); };
  if (onlyStoresInHoles(S))
    prepareHoles(S);
  else if (runsOutsideCode(S))
    carryOut(
        IsShared, S.From,
        S.is(StmtKind::Scope) ? "a destructor may read, write or throw past it"
        : isAsWritten(S)      ? "code that is kept as written may use it"
                         : "outside code may read, write or throw past it");
  auto Reach = [&](const Expr *Place) {
    if (!W->Mem.isCell(Place) || collides(Place))
      carryOut([&](const Expr *Cell) { return collides(Cell, Place); }, S.From,
               W->Mem.isCell(Place)
                   ? "this statement uses an object that may overlap it"
                   : "this statement may reach it by a pointer, by a subscript "
                     "or as a whole");
  };
  // Moving a pointer or a subscript home loses what was known of its value.
  for (size_t Away = 0; !homes().isIdentity() && homes().size() != Away;) {
    Away = homes().size();
    if (S.Value)
      forEachRead(resolve(S.Value), Reach);
    if (S.Target) {
      const Expr *Target = resolvePlace(S.Target);
      forEachReadInPlace(Target, Reach);
      Reach(Target);
    }
  }
}

void Cursor::meetBarrier(const Stmt &S) {
  Restraint::Barrier Kind = W->Holds.barrierAt(S);
  const size_t Futile = W->Futile.size();
  if (Kind == Restraint::Barrier::Anything)
    carryOut([](const Expr *) { return true; }, S.From,
             "it would have to be made more often if it were put off");
  if (Kind == Restraint::Barrier::None || Kind == Restraint::Barrier::Anything)
    return;
  settle();
  DenseSet<const Expr *> Used;
  forEachAccess(S,
                [&](const Expr *Place) { Used.insert(resolvePlace(Place)); });
  if (Kind == Restraint::Barrier::ItsSigns)
    rehome(homes().withoutSigns(
               [&](const auto &Home) { return Used.contains(Home.Target); }),
           S.From, "without it there would be more negations, from here on");
  for (const auto &Failed : drop_begin(W->Futile, Futile))
    W->Costly.insert(Failed.first);
  // A negated copy is read as it is, and not made again.
  DenseSet<const Expr *> Copies;
  for (const Expr *Cell : Used)
    if (const Expr *Home = homes()[Cell].Cell;
        negates(Output.Known.valueOf(Home, Knowledge::Strength::Alias)))
      Copies.insert(Home);
  Output.Known.forget(
      [&](const Expr *Place) { return Copies.contains(Place); });
}

void Cursor::carryOut(CellTest Which, const Origin &Where, StringRef Reason) {
  settle();
  // A cell can only go home together with the rest of its cycle.
  rehome(homes().withoutCycles(Which), Where, Reason);
}

/// Records that \p Moves had to be written, to take the logical \p Cells home.
void Cursor::noteRemainder(ArrayRef<Move> Moves, ArrayRef<const Expr *> Cells,
                           const Origin &Where, StringRef Reason) {
  W->Fates.CarriedOutAt.insert(siteOf(Where));
  if (Reason.empty())
    return;
  W->Remainders.push_back({Where, "transformation '" + Printer().print(Moves) +
                                      "' remains: " + Reason.str()});
  for (const Case &Specialised : reverse(Cases))
    if (any_of(Specialised.Cells,
               [&](const Expr *Cell) { return is_contained(Cells, Cell); })) {
      W->Futile.push_back({Specialised.Conditional, {Where.At, Reason.str()}});
      break;
    }
}

void Cursor::rehome(const SignedPermutation &Wanted, const Origin &Where,
                    StringRef Reason) {
  settle();
  // Cells that may overlap cannot move at once: one goes home before the other
  // leaves.
  if (W->Mem.hasAliases())
    if (const SignedPermutation Clear =
            homes().withoutCycles([&](const Expr *Cell) {
              return any_of(Wanted.entries(), [&](const auto &Next) {
                return !homes().changes(Next.Target) &&
                       W->Mem.mayOverlap(Cell, Next.Target);
              });
            });
        Clear != homes())
      rehome(Clear, Where, Reason);
  const std::vector<const Expr *> Cells = homes().differences(Wanted);
  if (Cells.empty())
    return;
  // What is pending is Due, which is written now, and then Wanted.
  const SignedPermutation Due = homes().then(Wanted.inverse());
  std::vector<SignedPermutation::Entry> InOrder;
  DenseSet<const Expr *> Live;
  for (const Expr *Cell : Cells) {
    SignedCell To = Wanted[Cell];
    InOrder.push_back({To.Cell, Due[To.Cell]});
    W->Signs.Assumes.IntegerMinimum |=
        To.mayOverflow() && !homes()[Cell].IsNegated;
    if (W->isLive(Cell))
      Live.insert(To.Cell);
  }
  Stmt Model{StmtKind::Assign, Where};
  Model.Derived.CarriesOut = true;
  W->Log.From = Where;
  W->Log.Pending = Output.Pending;
  W->Log.report(CarryOutLaw, [&](const Printer &P) {
    std::string Rest = "; " + P.print(asAssignment(W->Ctx, Wanted.entries()));
    return std::pair(std::string("<P>"),
                     P.print(asAssignment(W->Ctx, InOrder)) +
                         (Wanted.isIdentity() ? "" : Rest));
  });
  W->Log.claim(W->Ctx, Model);

  std::vector<Writer::Transfer> Transfers;
  Assignment Visible;
  DenseSet<const Expr *> Done, Written;
  for (const SignedPermutation::Entry &First : InOrder) {
    if (Done.contains(First.Target))
      continue;
    const auto Cycle = Due.cycleOf(First.Target);
    bool IsAbsorbed = Output.carryBack(Cycle, Live);
    for (const Move &M : asAssignment(W->Ctx, Cycle)) {
      Done.insert(M.Target);
      if (IsAbsorbed)
        continue;
      Transfers.push_back({M.Target, M.Value, &Model});
      if (Live.contains(M.Target))
        Written.insert(Visible.emplace_back(M).Target);
    }
  }
  if (!Visible.empty())
    noteRemainder(Visible, Cells, Where, Reason);
  Open.closeCarriedOut(
      Wanted,
      [&](const Expr *Cell) { return Written.contains(Wanted[Cell].Cell); },
      Where, W->Fates);
  setHomes(Wanted);
  Output.storeAll(std::move(Transfers), /*MayPropagate=*/false);
}

} // namespace symflat::laws
