//===- Uses.cpp - The side conditions of each use -------------------------===//

#include "Arrays/Maps/Carrier.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

void Carrier::checkSpoiled(const Expr *Place, const PosedState &Now) {
  for (auto [Local, Map] : Now.Spoiled) {
    const bool IsRead = liesIn(Place, Local) || liesIn(Local, Place) ||
                        (!storageOf(Place) && !World.isCursor(Local) &&
                         World.rootsOf(Place).contains(rootOf(Local)));
    if (IsRead && !Result.Failure)
      Result.Failure = {{.Buffer = Map->Buffer, .Maps = {Map}},
                        Current->From,
                        "this uses the value that it leaves in " +
                            quoted(Local)};
  }
}

/// The parameter or the global by which a caller gives \p Place; or null.
static const Variable *giverOf(const Buffers &World, const Expr *Place) {
  if (const Expr *Lender = World.lenderOf(Place))
    Place = Lender;
  const Expr *Root = rootOf(Place);
  if (!Root->is(Op::Variable) ||
      (World.isLocalStorage(Place) && !World.isOrigin(Place)))
    return nullptr;
  const Variable &V = Root->variable();
  return V.Kind == Storage::Global ||
                 (V.Kind == Storage::Parameter &&
                  (!storageOf(Place) || World.isOrigin(Place)))
             ? &V
             : nullptr;
}

/// Checks a use of \p Place, which is not known to be an element of \p Held.
/// \p At is its own buffer, if it has one.
void Carrier::checkOverlap(const Expr *Place, bool IsStore, const Position &At,
                           const Holding &Held, PosedState &Now) {
  const Expr *Buffer = Held.Buffer;
  const bool IsElsewhere = World.isOrigin(Buffer);
  auto Refuse = [&] {
    requireHome(Now, Buffer,
                liesIn(Buffer, Place)
                    ? "this statement uses " + quoted(Place) + " as a whole"
                    : "this statement may reach " + quoted(Buffer) +
                          " by way of " + quoted(Place));
  };
  if (World.isCursor(Place))
    return;
  // The buffer's own name may only be followed, and never changed.
  if (liesIn(Buffer, Place))
    return IsStore || !IsElsewhere ? Refuse() : void();
  if (IsElsewhere && IsStore && !World.isCursor(Buffer) &&
      World.mayChange(Place, Buffer))
    return Refuse();
  if (areApartByType(Place->type(), *Held.Elements.Item))
    return;

  const Expr *Object = At ? At.Buffer : World.isFixed(Place) ? Place : nullptr;
  if (!Object) {
    // Nothing but its roots is known of it.
    const Buffers::Roots All = World.rootsOf(Place);
    const bool IsLocal = all_of(All, [&](const Expr *Root) {
      return Root && !World.isCursor(Root) && World.isLocalStorage(Root) &&
             !World.lenderOf(Root);
    });
    if (All.contains(rootOf(Buffer)) ||
        (!IsLocal && !World.isLocalStorage(Buffer)))
      Refuse();
    return;
  }
  const bool IsIndirect = At && World.isOrigin(Object);
  const Variable *Own = giverOf(World, Buffer);
  const Variable *Other =
      !At && storageOf(Place) && storageOf(Place)->Kind != Storage::Global
          ? nullptr
          : giverOf(World, Object);
  if (!Own || !Other) {
    // A pointer in memory may have been given the address of a local.
    if ((IsElsewhere && !World.isCursor(Buffer) && !World.isPrivate(Object)) ||
        (IsIndirect && !World.isCursor(Object) && !World.isPrivate(Buffer)))
      Refuse();
    return;
  }
  // Members of one object, and globals, are distinct by the language's rules.
  const bool AreParts = !IsElsewhere && !IsIndirect;
  if (AreParts && !World.lenderOf(Buffer) && !World.lenderOf(Object) &&
      (Own == Other || (storageOf(Buffer) && storageOf(Object))))
    return;
  if (Other->Kind == Storage::Global && Other->IsConst && !IsIndirect &&
      storageOf(Object))
    return;
  // Nothing has been transformed yet in a fill that only waits for its map.
  const Memory::Pair Both(Own, Other);
  if (Held.IsFilling && Plan.Forced.contains(Held.Fill) &&
      !Result.Disjoint.contains(Both) &&
      !Result.Disjoint.contains({Other, Own}))
    return requireHome(Now, Buffer,
                       quoted(Object) + " may overlap " + quoted(Buffer) +
                           " while that is filled");
  if (!Held.Now.isIdentity())
    Result.Disjoint.insert(Both);
}

/// Whether the current statement and the next ones store every part of
/// \p Element that any map moves, and read no element of its type meanwhile.
bool Carrier::storesWholeElement(const Expr *Element) const {
  const Expr *StandIn = World.standIn(Element->type());
  SmallPtrSet<const Expr *, 4> Missing;
  for (const Expr *Leaf : World.Ctx.leaves(StandIn))
    if (MovedLeaves.contains(Leaf))
      Missing.insert(World.Ctx.replace(Leaf, StandIn, Element));
  const Buffers::Roots Own = World.rootsOf(Element);
  for (const Stmt *S : Ahead) {
    if (S->is(StmtKind::Comment))
      continue;
    if (!S->is(StmtKind::Assign) || S->Value->effects() != Effect::None)
      return false;
    bool Interferes = false;
    forEachReadInPlace(Element, [&](const Expr *Place) {
      Interferes |= Place == S->Target ||
                    (World.isFixed(Place) ? World.mayChange(S->Target, Place)
                                          : S != Current);
    });
    // A read of an earlier element is checked against the longer range.
    forEachRead(*S, [&](const Expr *Place) {
      Interferes |= S != Current && !World.isFixed(Place) && !Missing.empty() &&
                    any_of(World.rootsOf(Place), [&](const Expr *Root) {
                      return Own.contains(Root);
                    });
    });
    Missing.erase(S->Target);
    if (Missing.empty() || Interferes)
      return !Interferes;
  }
  return false;
}

/// Takes "r * width + c" apart.
static bool splitFlat(Context &Ctx, const Expr *Subscript, const Linear &Width,
                      Ranges &Here, PosedUse &Use) {
  const Type &Ty = commonType(Ctx, Subscript->type(), Subscript->type());
  Linear Column = asSum(Subscript);
  const std::optional<Wide> Fixed = Here.constantOf(Width);
  if (Column.isConstant() && Fixed > 0) {
    Use.Subscripts = {writeSum(Ctx, Column.Constant / *Fixed, Ty),
                      writeSum(Ctx, Column.Constant % *Fixed, Ty)};
    Use.Width = writeSum(Ctx, *Fixed, Ty);
    return true;
  }
  for (auto [Term, Factor] : Column.Terms)
    for (unsigned Side : {1, 0})
      if (Term->is(Op::Multiply) && Factor == 1 &&
          Here.provesEqual(Here.valueOf(Term->operand(Side)), Width)) {
        Use.Width = Term->operand(Side);
        Use.Subscripts = {Term->operand(1 - Side),
                          writeSum(Ctx, Column - Linear::of(Term), Ty)};
        return true;
      }
  return false;
}

/// Fills in the element and the subscripts of \p Use. \returns their values.
std::optional<std::array<Linear, 2>>
Carrier::findCoordinates(const Expr *Place, const Position &At, Ranges &Here,
                         PosedUse &Use) {
  Use.Element = At.Element;
  Use.Subscripts[0] = asSubscripting(At.Element).Subscript;
  if (Use.Held.Elements.Is == Shape::Sequence)
    return {{At.Offset}};
  if (Use.Held.Elements.Is == Shape::FlatGrid) {
    if (!splitFlat(World.Ctx, Use.Subscripts[0], endOf(At.Buffer, 1), Here,
                   Use))
      return std::nullopt;
    return {{Here.valueOf(Use.Subscripts[0]), Here.valueOf(Use.Subscripts[1])}};
  }
  while (Place && wholeOf(Place) != At.Element)
    Place = wholeOf(Place);
  if (!Place)
    return std::nullopt;
  Use.Element = Place;
  Use.Subscripts[1] = asSubscripting(Place).Subscript;
  return {{At.Offset, Here.subscriptOf(asSubscripting(Place))}};
}

/// What keeps the subscripts of \p Use from being changed; empty for nothing.
std::string Carrier::whyNotRemapped(const PosedUse &Use, const Position &At,
                                    Ranges &Here) {
  const Holding &Held = Use.Held;
  if (const Expr *Base = asSubscripting(At.Element).Base; !wholeOf(At.Element))
    if (!Here.provesEqual(Here.pointee(Base).Offset, 0) ||
        Base->is(Op::Verbatim) ||
        (Base->is(Op::Variable) && Base->variable().IsReference))
      return "this statement reaches an element through " + quoted(Base) +
             ", which does not stay at the start";
  for (const SignedPermutation::Entry &Axis : Held.Now.Axes.entries()) {
    const unsigned I = Axis.Target != axisTerm(World, 0);
    const Linear Sum = Held.Extent->Start[I] + Held.Extent->End[I];
    Here.mention(Sum);
    if (Axis.Source.IsNegated &&
        (!Here.provesEqual(Sum,
                           startOf(Held.Buffer, I) + endOf(Held.Buffer, I)) ||
         any_of(make_first_range(Sum.Terms), [&](const Expr *Term) {
           const Expr *Spelled = World.spell(Term);
           return !Spelled || !Here.fits(Linear::of(Term), Spelled->type());
         })))
      return "no variable has its length here";
  }
  return "";
}

void Carrier::useElement(const Expr *Place, bool IsStore, const Position &At,
                         const Holding &Held, Ranges &Here, PosedState &Now) {
  const Expr *Buffer = Held.Buffer;
  PosedUse Use{.Held = Held};
  const auto Coordinates = findCoordinates(Place, At, Here, Use);
  if (!Coordinates)
    return requireHome(Now, Buffer,
                       "symflat cannot tell the row and the column of " +
                           quoted(Place));
  const Expr *StandIn = World.standIn(*Held.Elements.Item);
  const Expr *Leaf = World.Ctx.replace(Place, Use.Element, StandIn);
  const bool Moves = !Held.Now.Axes.isIdentity();
  if (!is_contained(World.Ctx.leaves(StandIn), Leaf)) {
    if (!Held.Now.Parts.isIdentity() || !Moves)
      return requireHome(Now, Buffer,
                         "this statement uses " + quoted(Place) +
                             ", which is no fixed part of an element",
                         Rounds.empty() ? nullptr : Rounds.back().Loop);
  } else if (!MovedLeaves.contains(Leaf) && !Moves && !Held.IsStale) {
    return;
  }

  const Linear &First = (*Coordinates)[0];
  if (IsStore && !Moves && Held.Elements.rank() == 1 && !Held.Conflict &&
      Here.provesEqual(First, endOf(Buffer)) &&
      Here.provesAtMost(startOf(Buffer), First) &&
      storesWholeElement(Use.Element))
    Here.assign(World.ghost(Buffer, 2), endOf(Buffer) + 1);
  const bool IsFree = (Held.IsWhole && !IsStore && !Moves) ||
                      (IsStore && !Moves && !MovedLeaves.contains(Leaf));
  for (unsigned Axis = 0; Axis != Held.Elements.rank() && !IsFree; ++Axis)
    if (const Linear &X = (*Coordinates)[Axis];
        !Here.provesAtMost(startOf(Buffer, Axis), X) ||
        !Here.provesAtMost(X + 1, endOf(Buffer, Axis)))
      return requireHome(
          Now, Buffer,
          "symflat cannot show that " + quoted(Use.Element) +
              (Held.IsFilling && IsStore
                   ? " is the next element to fill, and is stored whole"
                   : " lies in its range"));
  if (Moves || Held.Elements.Is == Shape::FlatGrid)
    if (std::string Why = whyNotRemapped(Use, At, Here); !Why.empty())
      return requireHome(Now, Buffer, Why);
  if (!Held.Now.isIdentity())
    Result.Uses[Current].push_back(std::move(Use));
}

void Carrier::use(const Expr *Place, bool IsStore, Ranges &Here,
                  PosedState &Now) {
  if (!IsStore)
    checkSpoiled(Place, Now);
  if (Now.Held.empty() || World.isCursor(Place))
    return;
  const Position At = Here.locate(Place);
  for (const Holding &Held : std::vector(Now.Held))
    if (At.Buffer == Held.Buffer)
      useElement(Place, IsStore, At, Held, Here, Now);
    else
      checkOverlap(Place, IsStore, At, Held, Now);
}

/// Reads the subscripts and the pointer that lead to \p Place.
void Carrier::readInside(const Expr *Place, Ranges &Here, PosedState &Now) {
  for (; Place; Place = wholeOf(Place))
    if (const Subscripting Step = asSubscripting(Place)) {
      read(Step.Subscript, Here, Now);
      if (!wholeOf(Place))
        read(Step.Base, Here, Now);
    }
}

void Carrier::read(const Expr *Whole, Ranges &Outer, PosedState &Now) {
  Outer.visit(Whole, [&](const Expr *E, Ranges &Here) {
    if (E->isPlace())
      use(E, /*IsStore=*/false, Here, Now);
    const bool IsOfContainer = accessOf(E) != Text::Access::None;
    if (E->isPlace() || E->is(Op::Address))
      readInside(E->isPlace() ? E : E->operand(0), Here, Now);
    for (const Expr *Operand :
         IsOfContainer ? E->operands() : ArrayRef<const Expr *>())
      if (Operand->isPlace() && !Operand->type().isScalar() &&
          (Operand == E->operand(0) || Operand->type().Item))
        readInside(Operand, Here, Now);
      else
        read(Operand, Here, Now);
    return !E->isPlace() && !E->is(Op::Address) && !IsOfContainer;
  });
}

/// Gives each target of \p Copies, at once, what is pending in its value.
void Carrier::transfer(PosedState &Now, ArrayRef<Move> Copies) {
  std::vector<Holding> Moved;
  std::vector<std::pair<const Expr *, const Expr *>> Ghosts;
  for (auto [Target, Source] : Copies)
    for (Holding Held : std::vector(Now.Held)) {
      const Expr *Old = Held.Buffer;
      if (World.isOrigin(Old) || !liesIn(Old, Source))
        continue;
      Held.Buffer = World.Ctx.replace(Old, Source, Target);
      if (!World.isFixed(Target) ||
          (Held.IsStale && !World.isLocalStorage(Target))) {
        requireHome(Now, Old, "this statement copies all of " + quoted(Source));
        continue;
      }
      Moved.push_back(Held);
      for (unsigned I = 0; I != 2 * Held.Elements.rank(); ++I) {
        const unsigned Number = I / 2 + I % 2 * 2;
        Ghosts.emplace_back(World.ghost(Held.Buffer, Number),
                            World.ghost(Held.Buffer, 4 + Number));
        Now.assign(Ghosts.back().second, Linear::of(World.ghost(Old, Number)));
      }
    }
  // The source could be the target itself.
  for (auto [Target, Source] : Copies) {
    checkSpoiled(Source, Now);
    for (const Holding &Held : std::vector(Now.Held))
      if (!liesIn(Held.Buffer, Source))
        checkOverlap(Source, /*IsStore=*/false, Now.locate(Source), Held, Now);
  }
  for (auto [Target, Source] : Copies)
    erase_if(Now.Held, [&](const Holding &Held) {
      return !World.isOrigin(Held.Buffer) && liesIn(Held.Buffer, Target);
    });
  for (auto [Target, Source] : Copies)
    use(Target, /*IsStore=*/true, Now, Now);
  for (auto [Own, Saved] : Ghosts)
    Now.assign(Own, Linear::of(Saved));
  Now.forget([&](const Expr *Term) {
    return is_contained(make_second_range(Ghosts), Term);
  });
  append_range(Now.Held, Moved);
}

void Carrier::useContainer(const Stmt &S, PosedState &Now) {
  using enum Text::Access;
  const Text::Access Kind = accessOf(S.Value);
  if (Kind < Reserve)
    return;
  const SmallVector<const Expr *, 2> Operands = containerOperands(S);
  const Expr *Own = Operands.front(), *Given = Operands.back();
  if (Operands.size() > 1 && Kind != Move && Kind != Swap)
    Result.Assumes.Allocation |= any_of(Now.Held, [&](const Holding &Held) {
      return !Held.isHome() && !World.isLocalStorage(Held.Buffer);
    });
  if (Kind == Create || Kind == Clear) {
    Now.drop(Own);
    use(Own, /*IsStore=*/true, Now, Now);
  }
  if (Kind == Create || Kind == Clear || Kind == Reserve)
    return;
  if (Kind == Swap)
    return transfer(Now, {{Own, Given}, {Given, Own}});
  if (Kind == Copy || Kind == Move) {
    transfer(Now, {{Own, Given}});
    if (Kind == Move && Own != Given)
      Now.drop(Given);
    return;
  }
  for (const Holding &Held : std::vector(Now.Held)) {
    if (Held.Buffer != Own) {
      checkOverlap(Own, /*IsStore=*/true, Now.locate(Own), Held, Now);
      continue;
    }
    const Linear End = Kind == Resize   ? Now.valueOf(Given)
                       : Kind == Append ? endOf(Own) + 1
                                        : endOf(Own) - 1;
    if (Held.Elements.rank() != 1 || !Held.Now.Axes.isIdentity() ||
        (Kind == Resize && !Now.provesAtMost(End, endOf(Own))) ||
        Held.IsStale || !Now.provesEqual(startOf(Own), 0) ||
        !Now.provesEqual(endOf(Own), Now.sizeOf(Own))) {
      requireHome(Now, Own,
                  "this statement changes the length of " + quoted(Own));
      continue;
    }
    Now.assign(World.ghost(Own, 2), End);
    if (Kind == Append && !Held.Now.isIdentity())
      Result.Uses[Current].push_back({nullptr, Held});
  }
}

/// Whether \p S has text that is given a pointer, and so may read behind it.
static bool isGivenPointer(const Stmt &S) {
  bool Found = false;
  forEachNode(S, [&](const Expr *Node) {
    Found |= Node->is(Op::Verbatim) && accessOf(Node) == Text::Access::None &&
             any_of(Node->operands(), [](const Expr *Operand) {
               return Operand->type().isPointer() || Operand->type().IsView;
             });
  });
  return Found;
}

void Carrier::evaluate(const Stmt &S, PosedState &Now) {
  Current = &S;
  Result.Uses.erase(&S);
  if (!all_of(Now.Held, std::mem_fn(&Holding::isHome)))
    Result.Posed.insert(&S);
  if (any_of(Now.Held, [&](const Holding &Held) {
        return !Held.isHome() && !World.isLocalStorage(Held.Buffer);
      }))
    Result.Exposed.insert(&S);
  const bool IsCopy = S.is(StmtKind::Assign) && !S.Target->type().isScalar() &&
                      !S.Target->type().IsView && World.isFixed(S.Target) &&
                      S.Value->isPlace() && World.isFixed(S.Value);
  const bool Leaves = S.is(StmtKind::Return) ||
                      (S.is(StmtKind::Evaluate) && S.Value->is(Op::Verbatim) &&
                       S.Value->text().NeverReturns);
  if (runsUnknownCode(S) || isGivenPointer(S))
    requireSharedHome(
        Now,
        S.is(StmtKind::Scope) ? "a destructor may read, write or throw past it"
        : isAsWritten(S)      ? "code that is kept as written may use it"
                         : "outside code may read, write or throw past it");
  if (isAsWritten(S))
    for (const Variable *Named : S.Value->text().Locals)
      use(World.Ctx.variable(*Named), /*IsStore=*/false, Now, Now);
  if (S.Value && !IsCopy)
    read(S.Value, Now, Now);
  // What a vector of this name had in an earlier round is gone.
  const bool Creates = S.Target && S.Target->type().isVector();
  if (Creates)
    Now.drop(S.Target);
  useContainer(S, Now);
  if (Leaves)
    requireSharedHome(Now, "it is not undone before the function returns");
  if (!S.Target || Creates)
    return;
  readInside(S.Target, Now, Now);
  if (IsCopy)
    transfer(Now, {{S.Target, S.Value}});
  else
    use(S.Target, /*IsStore=*/true, Now, Now);
  erase_if(Now.Spoiled,
           [&](const auto &Entry) { return liesIn(Entry.first, S.Target); });
  if (!S.Target->type().isScalar() || !World.isFixed(S.Target))
    for (const Expr *Root : World.rootsOf(S.Target))
      Now.noteWritten(Root);
}

} // namespace symflat::laws
