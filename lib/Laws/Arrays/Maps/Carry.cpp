//===- Carry.cpp - Maps, fills and joins ----------------------------------===//

#include "Analysis/Transformations.h"
#include "Arrays/Maps/Carrier.h"

#include "symflat/IR/Print.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

std::string quoted(const Expr *E) { return "'" + Printer().print(E) + "'"; }

bool BufferUses::isOfInterest(const Stmt &S) {
  bool Found = false;
  forEachNode(S, [&](const Expr *Node) {
    Found |= Node->is(Op::Index) || accessOf(Node) != Text::Access::None;
  });
  return Found;
}

BufferUses::BufferUses(Buffers &World, const RangeSurvey &Known) {
  forEachStmt(World.F.Body, [&](Stmt &S) {
    if (!isOfInterest(S) || !Known.before(S))
      return;
    Ranges Here = *Known.before(S);
    auto Note = [&](const Expr *Place, DenseMap<const Stmt *, List> &Into) {
      if (const Position At = Here.locate(Place, /*IsUsed=*/false))
        Into[&S].insert(At.Buffer);
    };
    forEachRead(S, [&](const Expr *Place) { Note(Place, Reads); });
    if (S.Target)
      Note(S.Target, Writes);
    if (accessOf(S.Value) == Text::Access::Append)
      Writes[&S].insert(S.Value->operand(0));
  });
}

Holding *PosedState::holdingOf(const Expr *Buffer) {
  auto Found =
      find_if(Held, [&](const Holding &Next) { return Next.Buffer == Buffer; });
  return Found == Held.end() ? nullptr : &*Found;
}

void PosedState::noteWritten(const Expr *Root) {
  if (!is_contained(Written, Root))
    Written.push_back(Root);
}

void PosedState::drop(const Expr *Buffer) {
  erase_if(Held, [&](const Holding &Next) { return Next.Buffer == Buffer; });
}

Carrier::Carrier(Buffers &World, ArrayRef<ArrayMap> Maps,
                 const BufferUses &Used, const MapPlan &Plan)
    : Flow(World.F.Body), World(World), Used(Used), Plan(Plan) {
  for (const ArrayMap &Map : Maps) {
    Shapes[Map.Buffer] = Map.Elements;
    if (Plan.Kept.contains(&Map))
      continue;
    MapAt[Map.Statements.front()] = &Map;
    for (const SignedPermutation::Entry &Part : Map.Does.Parts.entries()) {
      MovedLeaves.insert(Part.Target);
      MovedItems.insert(Map.Elements.Item);
    }
    for (const Linear &Bound : concat<const Linear>(Map.Start, Map.End))
      for (const Expr *Term : make_first_range(Bound.Terms))
        Uses.keep(Term);
  }
}

Linear Carrier::startOf(const Expr *Buffer, unsigned Axis) const {
  return Linear::of(World.ghost(Buffer, Axis));
}

Linear Carrier::endOf(const Expr *Buffer, unsigned Axis) const {
  return Linear::of(World.ghost(Buffer, 2 + Axis));
}

void Carrier::setRange(Ranges &Now, const Expr *Buffer, unsigned Axis,
                       const Linear &Start, const Linear &End) const {
  Now.assign(World.ghost(Buffer, Axis), Start);
  Now.assign(World.ghost(Buffer, 2 + Axis), End);
}

bool Carrier::isEmpty(const Ranges &Now, const Holding &Held) const {
  return Now.provesAtMost(endOf(Held.Buffer), startOf(Held.Buffer));
}

void Carrier::requireHome(PosedState &Now, const Expr *Buffer,
                          const Twine &Reason, const Stmt *Fork) {
  const Holding *Held = Now.holdingOf(Buffer);
  if (!Held)
    return;
  Obstruction Why{*Held, Current->From, Reason.str(), Fork};
  if (Held->Conflict) {
    Why.Fork = Held->Conflict;
    Why.Where = Why.Fork->From;
    Why.Reason = Why.Fork->is(StmtKind::If)
                     ? "it is made on one branch and not always undone"
                     : "it is not undone within one round of the loop";
  }
  if (Held->IsFilling && !isEmpty(Now, *Held))
    Result.Doubts.try_emplace(Buffer, Why);
  if (!Held->isHome() && !Result.Failure)
    Result.Failure = std::move(Why);
  Now.drop(Buffer);
}

void Carrier::requireSharedHome(PosedState &Now, StringRef Reason) {
  for (const Holding &Held : std::vector(Now.Held))
    if (!World.isLocalStorage(Held.Buffer))
      requireHome(Now, Held.Buffer, Reason);
}

/// Whether \p Map has the range of \p Held, or one that \p Held can take on.
bool Carrier::adoptRange(const ArrayMap &Map, Holding &Held, PosedState &Now) {
  if (Held.Elements != Map.Elements || Held.Conflict)
    return false;
  bool IsSame = true;
  for (unsigned Axis = 0; Axis != Map.Elements.rank(); ++Axis)
    IsSame &= Now.provesEqual(startOf(Map.Buffer, Axis), Map.Start[Axis]) &&
              Now.provesEqual(endOf(Map.Buffer, Axis), Map.End[Axis]);
  if (IsSame)
    return true;
  if (Map.Elements.rank() != 1 || !Held.Now.Axes.isIdentity() ||
      !Now.provesEqual(startOf(Map.Buffer), Map.Start[0]))
    return false;
  if (Held.IsWhole && Now.provesAtMost(endOf(Map.Buffer), Map.End[0]))
    return true;
  // What a local has beyond a shorter range is given up.
  if (Held.isHome() || !World.isLocalStorage(Map.Buffer) ||
      !Now.provesAtMost(Map.End[0], endOf(Map.Buffer)))
    return false;
  Held.IsWhole = false;
  return Held.IsStale = true;
}

void Carrier::apply(const ArrayMap &Map, PosedState &Now) {
  for (const Linear &Bound : concat<const Linear>(Map.Start, Map.End))
    Now.mention(Bound);
  if (Holding *Old = Now.holdingOf(Map.Buffer);
      Old && !adoptRange(Map, *Old, Now))
    requireHome(
        Now, Map.Buffer,
        Old->IsFilling
            ? "symflat cannot show that its range is the one that was filled"
            : "symflat cannot show that this loop covers the same range");
  if (!Now.holdingOf(Map.Buffer))
    Now.Held.push_back({Map.Buffer, Map.Elements});
  Holding &Held = *Now.holdingOf(Map.Buffer);
  if (Held.Now.Axes.isIdentity())
    Held.Extent = &Map;
  Result.Removed[&Map] = Held;
  for (unsigned Axis = 0; Axis != Map.Elements.rank(); ++Axis)
    setRange(Now, Map.Buffer, Axis, Map.Start[Axis], Map.End[Axis]);
  Held.IsFilling = false;
  if (!is_contained(Held.Maps, &Map))
    Held.Maps.push_back(&Map);

  // The loop itself must not change its bounds, or another buffer.
  const Pose Before = Held.Now;
  Held.Now = Before.isIdentity() ? Map.Does : Before;
  for (const Holding &Other : std::vector(Now.Held)) {
    if (Other.Buffer != Map.Buffer)
      checkOverlap(Map.Sample, /*IsStore=*/true, {Map.Buffer}, Other, Now);
    for (const Expr *Input : Map.Inputs)
      checkOverlap(Input, /*IsStore=*/false, {}, Other, Now);
  }
  for (const Expr *Input : Map.Inputs)
    checkSpoiled(Input, Now);
  if (Holding *Own = Now.holdingOf(Map.Buffer)) {
    Own->Now = Before.then(Map.Does);
    if (Own->isHome())
      Own->Maps.clear();
    if (Own->isHome() && !Own->Fill.first)
      Now.drop(Map.Buffer);
  }
  for (const Expr *Local : Map.Scratch) {
    Now.clobber(Local);
    Now.drop(Local);
    erase_if(Now.Spoiled, [&](const auto &Old) { return Old.first == Local; });
    // One that the loop declares is gone with it.
    if (!anyStmt(Map.Statements, [&](const Stmt &S) {
          return S.isFirstStore() && S.Target == Local &&
                 !is_contained(Map.Statements, &S);
        }))
      Now.Spoiled.emplace_back(Local, &Map);
  }
}

/// The pose in which \p S would copy into \p Buffer without moving any part.
Pose Carrier::inheritedPose(Stmt &S, const Expr *Buffer, PosedState &Now) {
  const Type *Item = itemOf(Buffer->type());
  Pose Found;
  forEachStmt({&S}, [&](Stmt &Inner) {
    const bool Copies =
        !Item->isScalar() || (Used.Writes.lookup(&Inner).contains(Buffer) &&
                              (!Inner.Target || isAtom(Inner.Value)));
    for (const Expr *Other : Used.Reads.lookup(&Inner))
      if (const Holding *Held = Now.holdingOf(Other);
          Held && Copies && Held->Elements.Item == Item && Found.isIdentity())
        Found.Parts = Held->Now.Parts;
  });
  const ArrayMap *Copy = MapAt.lookup(&S);
  if (!Copy || Copy->Buffer != Buffer)
    return Found;
  const Holding *Source = Now.holdingOf(Copy->Source);
  return Pose{Source ? Source->Now.Parts : SignedPermutation()}.then(
      Copy->Does);
}

void Carrier::startFills(Stmt &S, PosedState &Now) {
  BufferUses::List Reads, Writes;
  bool HasMap = false;
  forEachStmt({&S}, [&](Stmt &Inner) {
    const ArrayMap *Map = MapAt.lookup(&Inner);
    HasMap |= Map && (!Map->Source || &Inner != &S);
    Reads.set_union(Used.Reads.lookup(&Inner));
    Writes.set_union(Used.Writes.lookup(&Inner));
  });
  for (const Expr *Buffer : HasMap ? BufferUses::List() : Writes) {
    const FillSite Site(&S, Buffer);
    Holding New{.Buffer = Buffer,
                .Elements = {Shape::Sequence, itemOf(Buffer->type())},
                .Fill = Site,
                .IsFilling = true};
    const Holding *Old = Now.holdingOf(Buffer);
    const bool IsVector = Buffer->type().Item && !Buffer->type().IsView;
    if (!MovedItems.contains(New.Elements.Item) || Plan.Banned.contains(Site) ||
        (Shapes.contains(Buffer) && Shapes[Buffer] != New.Elements) ||
        Reads.contains(Buffer) || (Old && Old->IsFilling) ||
        (IsVector && Old) ||
        (IsVector && S.is(StmtKind::Evaluate) &&
         !Now.provesAtMost(Now.sizeOf(Buffer), 0)))
      continue;
    const auto Forced = Plan.Forced.find(Site);
    New.Now = New.Filled = Forced == Plan.Forced.end()
                               ? inheritedPose(S, Buffer, Now)
                               : Forced->second;
    if (World.isLocalStorage(Buffer) && !IsVector) {
      New.IsWhole = storageOf(Buffer)->isMovable() &&
                    !is_contained(Now.Written, rootOf(Buffer));
      New.IsStale = Old && !Old->isHome();
      if (Old)
        New.Maps = Old->Maps;
      Now.drop(Buffer);
    }
    requireHome(
        Now, Buffer,
        "the caller could see the elements that this does not overwrite");
    if (Result.Failure)
      return void(Result.Failure->Refill = Site);
    Now.Held.push_back(New);
    setRange(Now, Buffer, 0, 0, 0);
  }
}

size_t Carrier::intercept(ArrayRef<Stmt *> Rest, PosedState &Now) {
  Current = Rest.front();
  Ahead = Rest;
  if (Current->is(StmtKind::If) ||
      (Current->is(StmtKind::Loop) && !Current->testsLast()))
    for (const auto Known = Now.decide(Current->Value);
         bool Truth : {false, true})
      Result.Outcomes[Current][Truth] |= Known != !Truth;
  const ArrayMap *Map = MapAt.lookup(Current);
  if (Map && !Map->Source) {
    if (Map->CopyOf) {
      transfer(Now, {{Map->Buffer, Map->CopyOf}});
      Now.clobber(Map->Buffer);
      Now.noteWritten(rootOf(Map->Buffer));
    }
    apply(*Map, Now);
    return Map->Statements.size();
  }
  if (!MovedItems.empty())
    startFills(*Rest.front(), Now);
  if (!Map)
    return 0;
  const Holding *From = Now.holdingOf(Map->Source),
                *To = Now.holdingOf(Map->Buffer);
  const Holding Source = From ? *From : Holding{Map->Source, Map->Elements};
  Result.Removed.erase(Map);
  if (Source.Now.then(Map->Does).Parts == (To ? To->Now : Pose()).Parts)
    Result.Removed[Map] = Source;
  return 0;
}

void Carrier::joinHolding(PosedState &Into, PosedState &Other,
                          const Expr *Buffer, const Stmt &At) {
  // An empty vector is in any pose.
  for (auto [Empty, Full] :
       {std::pair(&Into, &Other), std::pair(&Other, &Into)})
    if (const Holding *Held = Full->holdingOf(Buffer);
        Held && !Empty->holdingOf(Buffer) && Buffer->type().isVector() &&
        Held->Elements.rank() == 1 && Held->Now.Axes.isIdentity() &&
        Empty->provesAtMost(Empty->sizeOf(Buffer), 0)) {
      Empty->Held.push_back(*Held);
      setRange(*Empty, Buffer, 0, 0, Empty->sizeOf(Buffer));
    }
  Holding *A = Into.holdingOf(Buffer), *B = Other.holdingOf(Buffer);
  // A loop that has no round fills "[0, n)" too, though n is negative.
  if (A && B && At.is(StmtKind::Loop) && At.Value->isComparison() &&
      isEmpty(Other, *B) && isCountable(At.Value->operand(1)->type()))
    if (const Expr *Bound = At.Value->operand(1);
        Bound->isPlace() &&
        Into.provesEqual(endOf(Buffer), Linear::of(Bound)) &&
        Other.provesAtMost(Linear::of(Bound), startOf(Buffer)))
      Other.assign(World.ghost(Buffer, 2), Linear::of(Bound));

  const bool Agree = A && B && A->Now == B->Now && A->Elements == B->Elements;
  if (!Agree && (!A || A->isHome()) && (!B || B->isHome()))
    return Into.drop(Buffer);
  if (!Agree && !World.isLocalStorage(Buffer)) {
    Current = &At;
    PosedState &Away = A && !A->isHome() ? Into : Other;
    Away.holdingOf(Buffer)->Conflict = &At;
    return requireHome(Away, Buffer, "");
  }
  if (!A)
    A = &Into.Held.emplace_back(*B);
  Holding Second = B ? *B : *A;
  if (A->isHome() && !Agree)
    std::swap(*A, Second);
  for (const ArrayMap *Map : Second.Maps)
    if (!is_contained(A->Maps, Map))
      A->Maps.push_back(Map);
  if (Agree && A->Fill != Second.Fill)
    A->Fill = {};
  A->IsFilling &= Agree && Second.IsFilling;
  A->IsWhole &= Agree && Second.IsWhole;
  A->IsStale |= !Agree || Second.IsStale;
  if (!A->Conflict)
    A->Conflict = Agree ? Second.Conflict : &At;
  // A local whose pose is in doubt may still be filled anew.
  if (A->Conflict)
    for (PosedState *Side : {&Into, &Other})
      setRange(*Side, Buffer, 0, 0, 0);
}

void Carrier::join(PosedState &Into, PosedState Other, const Stmt &At) {
  if (Other.isUnreachable())
    return;
  if (Into.isUnreachable()) {
    Into = std::move(Other);
    return;
  }
  SmallSetVector<const Expr *, 4> All;
  for (const Holding &Held : concat<Holding>(Into.Held, Other.Held))
    All.insert(Held.Buffer);
  for (const Expr *Buffer : All)
    joinHolding(Into, Other, Buffer, At);
  for (const auto &Entry : Other.Spoiled)
    if (!is_contained(Into.Spoiled, Entry))
      Into.Spoiled.push_back(Entry);
  for (const Expr *Root : Other.Written)
    Into.noteWritten(Root);
  Into.Ranges::join(Other);
}

Carried Carrier::carry() {
  PosedState Now(World);
  run(World.F.Body, Now);
  Current = World.F.Body.back();
  if (!Now.isUnreachable())
    requireSharedHome(Now, "it is not undone before the function returns");
  if (gaveUp()) {
    Result.Failure = Obstruction{
        .Where = Current->From,
        .Reason = "the function has too many nested loops to follow"};
    append_range(Result.Failure->Held.Maps, make_second_range(MapAt));
  }
  return std::move(Result);
}

Carried carryMaps(Buffers &World, ArrayRef<ArrayMap> Maps,
                  const BufferUses &Used, const MapPlan &Plan) {
  return Carrier(World, Maps, Used, Plan).carry();
}

} // namespace symflat::laws
