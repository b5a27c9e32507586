//===- CursorWrite.cpp - Writes statements under a pending assignment -----===//

#include "Cursor.h"
#include "HoareLaws.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

using Strength = Knowledge::Strength;

/// Whether the author gave the constant \p Value a name by storing it in \p
/// Cell.
static bool namesConstant(const Expr *Cell, const Expr *Value) {
  const Variable *Owner = storageOf(Cell);
  return Value->isConstant() && Owner && Owner->Kind == Storage::Local &&
         (Owner->IsConst || Cell->type().isFloat());
}

bool Cursor::tryMove(const Stmt &S) {
  if (S.Value->effects() != Effect::None)
    return false;
  const Expr *Target = resolvePlace(S.Target);
  if (!W->Mem.isCell(Target) || W->Mem.isRoute(Target))
    return false;
  const Expr *Value = W->Signs.preview(resolve(S.Value), ZeroSign::FeedsBack);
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
    makeReachableReal(S);
  }

  auto Superseded = [&](const Expr *Cell) {
    // A dead cell that lives at home is in no cycle that matters.
    return Cell && Moved.size() > caps::UnprunedMoves && Cell != Target &&
           !W->isLive(Cell) && occupantOf(Cell) == Cell &&
           none_of(Pending,
                   [&](const Move &M) { return withoutSign(M.Value) == Cell; });
  };
  mergeAssignment(W->Ctx, Pending, {Target, Value});
  if (W->Log)
    Merges.push_back({&S, {Target, Value}, Pending, W->Log.Moment});
  erase_if(Pending, [&](const Move &M) { return Superseded(M.Target); });
  bool IsRepeated = false;
  erase_if(Moved, [&](const Unsettled &Entry) {
    IsRepeated |= Entry.Cell == Target;
    return Entry.Cell == Target || Superseded(Entry.Cell);
  });
  Moved.push_back({Target, &S, IsRepeated});
  return true;
}

void Cursor::setHomes(Assignment NewHomes) {
  erase_if(NewHomes, [](const Move &M) { return M.Target == M.Value; });
  sort(NewHomes, [](const Move &A, const Move &B) {
    return A.Target->id() < B.Target->id();
  });
  if (Homes != ArrayRef(NewHomes))
    Homes = W->Ctx.save<Move>(NewHomes);
  Pending = std::move(NewHomes);
  W->Log.Pending = Homes;
}

/// Storing an integer negated is a new chance to overflow, unless it has just
/// been negated: either assume that it cannot, or store it as it is.
void Cursor::prepareHome(const Expr *Cell, const Expr *Value) {
  const Expr *Home = valueIn(Homes, Cell);
  if (!Home->is(Op::Negate) || Cell->type().isFloat() ||
      Value->is(Op::Negate) || evaluate(W->Ctx.negate(Value)))
    return;
  if (!W->Opts.Exact) {
    W->Signs.Assumes.IntegerMinimum = true;
    return;
  }
  Assignment NewHomes(Homes.begin(), Homes.end());
  setValue(NewHomes, Cell, withoutSign(Home));
  setHomes(std::move(NewHomes));
}

void Cursor::settle() {
  if (Moved.empty())
    return;
  Assignment Cycles = findCycles();
  Assignment Values = Pending;
  Assignment NewHomes = settledHomes();
  bool Transforms = any_of(Moved, [&](const Unsettled &Entry) {
    return Entry.Cell && Entry.Source->Value != Entry.Source->Target &&
           any_of(Cycles,
                  [&](const Move &M) { return M.Target == Entry.Cell; });
  });
  W->TransformationsMet += Transforms;
  if (W->Survey)
    for (const Unsettled &Entry : Moved) {
      if (!Entry.Cell)
        continue;
      // Storing a cell's own value back is no transformation.
      if (any_of(Cycles, [&](const Move &M) {
            return M.Target == Entry.Cell &&
                   (M.Value != valueIn(Homes, M.Target) || Entry.IsRepeated);
          }))
        W->Survey->noteTransformed(Entry.Cell);
      else
        W->Survey->noteCopied(Entry.Cell);
    }
  Origin Resumed = std::exchange(W->Log.From, Moved.back().Source->From);
  W->Log.Pending = Homes;
  unsigned Now = W->Log.Moment;
  unsigned FirstStep = W->Log.nextNumber();
  reportMerges(Cycles);
  setHomes(isSkip(NewHomes, W->Log) ? Assignment()
                                    : dropUnchanged(NewHomes, W->Log));
  ArrayRef<unsigned> MergeSteps = W->Log.claimForPending(W->Ctx, FirstStep);

  std::vector<Transfer> Copies;
  for (const auto &[Cell, Source, IsRepeated] : std::exchange(Moved, {})) {
    if (!Cell) {
      Copies.push_back({nullptr, nullptr, Source});
    } else if (none_of(Cycles, [Cell = Cell](const Move &M) {
                 return M.Target == Cell;
               })) {
      const Expr *Value =
          W->Signs.preview(useKnown(valueIn(Values, Cell), Strength::Alias),
                           ZeroSign::FeedsBack);
      prepareHome(Cell, Value);
      const Expr *Home = valueIn(Homes, Cell);
      if (Home->is(Op::Negate))
        Value = W->Signs.preview(W->Ctx.negate(Value), ZeroSign::FeedsBack);
      Copies.push_back({withoutSign(Home), Value,
                        reportCopy({Cell, Source}, Value, MergeSteps)});
    }
  }
  Merges.clear();
  transferAll(std::move(Copies), /*Remember=*/true);
  W->Log.From = Resumed;
  W->Log.Moment = Now;
}

/// Writes a simultaneous assignment as single ones, in order where it can.
void Cursor::transferAll(std::vector<Transfer> Transfers, bool Remember) {
  auto Clobbers = [&](const Transfer &T, const Transfer &Other) {
    if (&Other == &T || !T.Target || !Other.Value)
      return false;
    const Expr *Source = withoutSign(Other.Value);
    return Source == T.Target || (W->Mem.hasAliases() && Source->isPlace() &&
                                  W->Mem.mayOverlap(Source, T.Target));
  };
  while (!Transfers.empty()) {
    auto Ready = find_if(Transfers, [&](const Transfer &T) {
      return none_of(Transfers,
                     [&](const Transfer &Other) { return Clobbers(T, Other); });
    });
    if (Ready == Transfers.end()) {
      const Transfer First = Transfers.front();
      const Expr *Old =
          withoutSign(find_if(Transfers, [&](const Transfer &Other) {
                        return Clobbers(First, Other);
                      })->Value);
      const Expr *Saved = W->Ctx.temporary("t", Old->type());
      emit(Stmt{StmtKind::Assign, First.Model->From}, Saved, Old)
          .Derived.Steps = First.Model->Derived.Steps;
      for (Transfer &T : Transfers)
        if (withoutSign(T.Value) == Old)
          T.Value = T.Value->is(Op::Negate) ? W->Ctx.negate(Saved) : Saved;
      continue;
    }
    if (Ready->Target)
      store(*Ready->Model, Ready->Target, Ready->Value, Remember);
    else
      emit(*Ready->Model, nullptr, nullptr);
    Transfers.erase(Ready);
  }
}

Stmt &Cursor::emit(const Stmt &Model, const Expr *Target, const Expr *Value) {
  Stmt &Made = *Out->emplace_back(
      W->Ctx.make(Stmt{Model.Kind, Model.From, Target, Value}));
  Made.Written = Model.Written;
  Made.Detail = Model.Detail;
  Made.setFirstStore(Model.isFirstStore() && Model.Target == Target);
  Made.Comment = Model.Comment;
  Made.Derived.Pending = Homes;
  Made.Derived.Steps = Model.Derived.Steps;
  if (!Made.is(StmtKind::Comment))
    W->Log.claim(W->Ctx, Made);
  ++W->StatementsWritten;
  return Made;
}

void Cursor::store(const Stmt &Model, const Expr *Target, const Expr *Value,
                   bool Remember) {
  W->Log.From = Model.From;
  if (Value->effects() == Effect::None && isSkip(Move{Target, Value}, W->Log))
    return;
  emit(Model, Target, Value);
  Known.forget(
      [&](const Expr *Place) { return W->Mem.mayOverlap(Place, Target); });
  bool StaysTrue = W->Mem.isCell(Target) && Value->effects() == Effect::None;
  forEachRead(Value, [&](const Expr *Place) {
    StaysTrue &= !W->Mem.mayOverlap(Place, Target);
  });
  if (StaysTrue)
    Known.noteFlag(Target, Value);
  const Expr *Source = withoutSign(Value);
  bool IsFixed = Value->isConstant() ||
                 (Value->is(Op::Address) && W->Mem.isCell(Value->operand(0)));
  bool IsCopy = W->Mem.isCell(Source) && Source != Target &&
                (Source == Value || Value->type().hasSignAlgebra());
  if (!Remember || !W->Mem.isCell(Target) || W->Mem.isRoute(Target) ||
      (!IsFixed && !IsCopy))
    return;
  // The author's name for a value is better than one that symflat made up.
  const Variable *To = storageOf(Target);
  const Variable *From = IsCopy ? storageOf(Source) : nullptr;
  bool Replaces = To && To->isMovable() && !namesConstant(Target, Value) &&
                  !Value->is(Op::Address) &&
                  (To->isIntroduced() || !From ||
                   From->Kind != Storage::Temporary || Source != Value);
  Known.noteCopy(Target, Value, Replaces ? Strength::Alias : Strength::Stored);
}

const Expr *Cursor::finish(const Expr *Physical) {
  const Expr *Result = useKnown(Physical, Strength::Alias);
  reportKnownValue(Physical, Result);
  return W->Signs.simplify(Result, ZeroSign::FeedsBack, W->Log);
}

void Cursor::makeReachableReal(const Stmt &S) {
  auto IsShared = [&](const Expr *Cell) { return W->Mem.isShared(Cell); };
  if (runsOutsideCode(S))
    makeReal(
        IsShared, S.From,
        S.is(StmtKind::Scope) ? "a destructor may read, write or throw past it"
        : isAsWritten(S)      ? "code that is kept as written may use it"
                         : "outside code may read, write or throw past it");
  auto Reach = [&](const Expr *Place) {
    if (!W->Mem.isCell(Place) || collides(Place))
      makeReal([&](const Expr *Cell) { return collides(Cell, Place); }, S.From,
               "this statement may reach it by a pointer, by a subscript or as "
               "a whole");
  };
  // Moving a pointer or a subscript home loses what was known of its value.
  for (size_t Away = 0; !Homes.empty() && Homes.size() != Away;) {
    Away = Homes.size();
    if (S.Value)
      forEachRead(resolve(S.Value), Reach);
    if (S.Target) {
      const Expr *Target = resolvePlace(S.Target);
      forEachReadInPlace(Target, Reach);
      Reach(Target);
    }
  }
}

/// Reports a negation or swap in memory that the laws cannot follow.
void Cursor::noteHiddenShuffle(const Stmt &S, const Expr *Target,
                               const Expr *Value) {
  if (W->Mem.isCell(Target) || !Target->type().hasSignAlgebra() ||
      !withoutSign(Value)->isPlace())
    return;
  const Stmt *Last = Out->empty() ? nullptr : Out->back();
  if (Value == W->Ctx.negate(Target) ||
      (Last && Last->is(StmtKind::Assign) && Last->Value == Target &&
       !W->Mem.isCell(withoutSign(Value))))
    W->Remainders.push_back(
        {S.From, "transformation remains: symflat cannot tell what else '" +
                     Printer().print(Target) + "' overlaps"});
}

void Cursor::write(const Stmt &S) {
  settle();
  auto IsShared = [&](const Expr *Place) { return W->Mem.isShared(Place); };
  bool Outside = runsOutsideCode(S);
  if (Outside && S.Value->is(Op::Verbatim) && S.Value->text().IsInterleaved)
    Known.forget(IsShared);
  makeReachableReal(S);
  W->Log.From = S.From;
  W->Log.Pending = Homes;

  const Expr *Value = S.Value ? resolve(S.Value) : nullptr;
  const Expr *Target = S.Target ? resolvePlace(S.Target) : nullptr;
  if (!Target) {
    emit(S, nullptr,
         Value ? finish(substitute(W->Ctx, Pending, Value)) : nullptr);
  } else {
    // Changing a home must not change what the value reads.
    Assignment Before = Pending;
    prepareHome(Target, W->Signs.preview(substitute(W->Ctx, Before, Value),
                                         ZeroSign::FeedsBack));
    Move Real = carryPastAssignment(W->Ctx, Before, {Target, Value}, W->Log);
    if (Before != Pending)
      Real.Value = Real.Value->operand(0);
    Real = {useKnownInside(Real.Target, Strength::Alias), finish(Real.Value)};
    noteHiddenShuffle(S, Real.Target, Real.Value);
    store(S, Real.Target, Real.Value, /*Remember=*/true);
  }
  if (Outside)
    Known.forget(IsShared);
}

const Expr *Cursor::test(const Stmt &S) {
  W->Log.From = S.From;
  W->Log.Pending = Homes;
  return finish(
      carryThroughCondition(W->Ctx, Pending, resolve(S.Value), W->Log));
}

void Cursor::assume(const Expr *PhysicalCondition, bool Truth) {
  Known.assume(W->Ctx, PhysicalCondition, Truth,
               [&](const Expr *Place) { return W->Mem.isCell(Place); });
}

void Cursor::makeReal(CellTest Which, const Origin &Where, StringRef Reason) {
  settle();
  // A cell can only go home together with the rest of its cycle.
  Assignment Wanted(Homes.begin(), Homes.end());
  for (const Move &M : Homes)
    if (Which(M.Target))
      for (const Expr *Cell = M.Target; valueIn(Wanted, Cell) != Cell;
           Cell = withoutSign(valueIn(Homes, Cell)))
        setValue(Wanted, Cell, Cell);
  rehome(Wanted, Where, Reason);
}

/// Removes from the permutation \p Moves the cycle that its first move is in.
static Assignment takeCycle(Assignment &Moves) {
  Assignment Cycle;
  for (auto Next = Moves.begin(); Next != Moves.end();) {
    const Expr *Source = withoutSign(Cycle.emplace_back(*Next).Value);
    Moves.erase(Next);
    Next = find_if(Moves, [&](const Move &M) { return M.Target == Source; });
  }
  return Cycle;
}

void Cursor::rehome(ArrayRef<Move> Wanted, const Origin &Where,
                    StringRef Reason) {
  settle();
  std::vector<const Expr *> Cells = differences(Homes, Wanted);
  if (Cells.empty())
    return;
  Assignment Owed;
  std::vector<const Expr *> Live;
  for (const Expr *Cell : Cells) {
    const Expr *To = valueIn(Wanted, Cell);
    const Expr *From = valueIn(Homes, Cell);
    Owed.push_back(
        {withoutSign(To), To->is(Op::Negate) ? W->Ctx.negate(From) : From});
    W->Signs.Assumes.IntegerMinimum |=
        To->is(Op::Negate) && !From->is(Op::Negate) && !Cell->type().isFloat();
    if (W->isLive(Cell))
      Live.push_back(Owed.back().Target);
  }
  Stmt Model{StmtKind::Assign, Where};
  reportCarryOut(Owed, Wanted, Model);
  std::vector<Transfer> Transfers;
  Assignment Shown;
  while (!Owed.empty()) {
    Assignment Cycle = takeCycle(Owed);
    if (carryBack(Cycle, Live))
      continue;
    for (const Move &M : Cycle) {
      Transfers.push_back({M.Target, M.Value, &Model});
      if (is_contained(Live, M.Target))
        Shown.push_back(M);
    }
  }
  if (!Reason.empty() && !Shown.empty()) {
    W->Remainders.push_back({Where, "transformation '" +
                                        Printer().print(Shown) +
                                        "' remains: " + Reason.str()});
    for (const auto &[Conditional, Told] : reverse(Cases))
      if (any_of(Told,
                 [&](const Expr *Cell) { return is_contained(Cells, Cell); })) {
        W->Futile.push_back(Conditional);
        break;
      }
  }
  W->TransformationsKept += !Shown.empty();
  setHomes({Wanted.begin(), Wanted.end()});
  transferAll(std::move(Transfers), /*Remember=*/false);
}

} // namespace symflat::laws
