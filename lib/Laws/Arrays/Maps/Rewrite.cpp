//===- Rewrite.cpp - Writes code under the poses --------------------------===//

#include "Arrays/Maps/Rewrite.h"
#include "Analysis/Transformations.h"
#include "Signs/Simplify.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName ElementMapLaw{
    "element-map", "(all p[i] := T(p[i]); F(p[e])) = (F(T(p[e])); all p[i] := "
                   "T(p[i])), where e lies in the range"};
static constexpr LawName IndexMapLaw{
    "index-map", "(all p[i] := p[M(i)]; F(p[e])) = (F(p[M(e)]); all p[i] := "
                 "p[M(i)]), where M permutes the range and e lies in it"};
static constexpr LawName ComposeLaw{
    "compose-maps", "(all p := S(p); all p := T(p)) = (all p := T(S(p))), "
                    "where the ranges are the same"};
static constexpr LawName FillLaw{
    "fill", "(p[m++] := E) = (p[m++] := F; all p[i] := T(p[i])), where T(F) is "
            "E and such stores make all of the range"};

static std::array<Linear, 2> lastOf(const ArrayMap *Map) {
  if (!Map)
    return {};
  return {Map->Start[0] + Map->End[0] - 1, Map->Start[1] + Map->End[1] - 1};
}

Assignment asMoves(Buffers &World, const Holding &Held) {
  return asMoves(World, Held.Buffer, Held.Elements, Held.Now,
                 lastOf(Held.Extent));
}

Assignment asMoves(Buffers &World, const ArrayMap &Map) {
  return asMoves(World, Map.Buffer, Map.Elements, Map.Does, lastOf(&Map));
}

/// The small aggregate of one of the types \p Items that \p Place is a scalar
/// of; or null.
static const Expr *itemAround(const Expr *Place,
                              const DenseSet<const Type *> &Items) {
  if (!Place->isPlace() || !Place->type().isScalar())
    return nullptr;
  for (const Expr *Whole = Place; Whole;) {
    if (const Subscripting Step = asSubscripting(Whole);
        Step && !Step.Subscript->isConstant())
      return nullptr;
    Whole = wholeOf(Whole);
    if (Whole && Items.contains(&Whole->type()))
      return Whole;
  }
  return nullptr;
}

namespace {
class PoseWriter {
public:
  PoseWriter(Buffers &World, const Carried &Walk, bool Exact, Trace &Log)
      : World(World), Walk(Walk), Log(Log), Signs(Ctx, Exact) {
    for (const ArrayMap *Map : make_first_range(Walk.Removed)) {
      MapAt[Map->Statements.front()] = Map;
      if (Map->Elements.Item->Leaves)
        Items.insert(Map->Elements.Item);
    }
    poseLocals();
  }

  void run(Block &Statements) {
    Block Out;
    for (ArrayRef<Stmt *> Rest = Statements; !Rest.empty();) {
      Stmt &S = *Rest.front();
      const ArrayMap *Map = MapAt.lookup(&S);
      if (Map)
        reportMap(*Map);
      if (Map && Map->CopyOf)
        Out.push_back(
            Ctx.assign({S.From.At, S.From.Call}, Map->Buffer, Map->CopyOf));
      if (Map && !Map->Source) {
        Rest = Rest.drop_front(Map->Statements.size());
        continue;
      }
      Rest = Rest.drop_front();
      rewrite(S);
      run(S.Body);
      run(S.Else);
      Out.push_back(&S);
    }
    sortParts(Out);
    dropBraced(Out);
    Statements = std::move(Out);
  }

  /// Keeps each local point whole that is only given a value by its own
  /// statement and by copies, so that these keep their text.
  void holdPoints(const Block &Body) {
    DenseMap<const Expr *, const Passage *> Makers;
    DenseSet<const Expr *> Others = Dead;
    forEachStmt(Body, [&](Stmt &S) {
      const Expr *Root = S.Target ? rootOf(S.Target) : nullptr;
      const Expr *Source = Root ? itemAround(S.Value, Items) : nullptr;
      const bool Copies = Source && &Source->type() == &Root->type() &&
                          Ctx.replace(S.Value, Source, Root) == S.Target;
      if (Root &&
          (!S.From.Text || S.From.Text->HasCall ||
           itemAround(S.Target, Items) != Root ||
           (S.isFirstStore()
                ? Makers.try_emplace(Root, S.From.Text).first->second !=
                      S.From.Text
                : !Copies) ||
           S.From.Text->slice(S.From.Text->Extent).starts_with("return")))
        Others.insert(Root);
    });
    forEachStmt(Body, [&](Stmt &S) {
      if (S.Target && !Others.contains(rootOf(S.Target)))
        S.Held = Hold::Kept;
    });
  }

  /// Gives each statement that is under a pose what is pending at the nearest
  /// use, so that the headings speak of all the code of a call.
  void spreadPending(const Block &Statements, ArrayRef<Move> Around = {}) {
    for (auto [I, S] : enumerate(Statements)) {
      ArrayRef<Move> Near;
      anyStmt(
          Block(Statements.begin() + I,
                Statements.begin() +
                    std::min(Statements.size(), I + caps::ForwardedStatements)),
          [&, Call = S->From.Call](const Stmt &Next) {
            Near = isWithin(Next.From.Call, Call) ? Next.Derived.Pending
                                                  : ArrayRef<Move>();
            return !Near.empty();
          });
      if (Around.empty() && I && Statements[I - 1]->From.Call == S->From.Call &&
          Near.empty())
        Near = Statements[I - 1]->Derived.Pending;
      const bool IsUnder =
          S->From.Call ? Walk.Posed.contains(S) : Changed.contains(S);
      if (S->Derived.Pending.empty() && IsUnder)
        S->Derived.Pending = Near.empty() ? Around : Near;
      spreadPending(S->Body, S->Derived.Pending);
      spreadPending(S->Else, S->Derived.Pending);
    }
  }

  Assumptions assumptions() const { return Signs.Assumes; }

private:
  const PosedUse *useOf(const Stmt &S, const Expr *Element) const {
    const auto Found = Walk.Uses.find(&S);
    if (Found != Walk.Uses.end())
      for (const PosedUse &Use : Found->second)
        if (Use.Element == Element)
          return &Use;
    return nullptr;
  }

  /// Keeps each local point in the pose of the elements that it is a copy of,
  /// so that the copy stays a plain one. Any pose is right for such a local.
  void poseLocals() {
    struct Link {
      unsigned Leaves = 0;
      SignedPermutation Target, Source;
    };
    MapVector<std::pair<const Expr *, const Expr *>, Link> Links;
    DenseSet<const Expr *> Fixed;
    forEachStmt(World.F.Body, [&](Stmt &S) {
      forEachAccess(S, [&](const Expr *Place) {
        if (itemAround(Place, Items) != rootOf(Place))
          Fixed.insert(rootOf(Place));
      });
      auto PartsOf = [&](const Expr *Element) {
        const PosedUse *Use = useOf(S, Element);
        return Use ? Use->Held.Now.Parts : SignedPermutation();
      };
      if (accessOf(S.Value) == Text::Access::Append)
        if (const Expr *Whole =
                itemAround(appendedLeaves(Ctx, S.Value)[0], Items))
          Links[{S.Value->operand(0), Whole}] = {Whole->type().Leaves,
                                                 PartsOf(nullptr)};
      const Expr *To = S.Target ? itemAround(S.Target, Items) : nullptr;
      const Expr *From = To ? itemAround(S.Value, Items) : nullptr;
      if (!From || &From->type() != &To->type() ||
          Ctx.replace(S.Target, To, From) != S.Value)
        return;
      Link &Own = Links[{To, From}];
      ++Own.Leaves;
      for (auto [Parts, Side] :
           {std::pair(&Own.Target, To), std::pair(&Own.Source, From)})
        if (Parts->isIdentity())
          *Parts = PartsOf(Side);
    });
    Links.remove_if([](const auto &Entry) {
      return Entry.second.Leaves < Entry.first.second->type().Leaves;
    });
    auto IsFree = [&](const Expr *Whole) {
      return Whole->is(Op::Variable) && Whole->variable().isMovable() &&
             !World.Mem.escapes(Whole->variable()) && !Fixed.contains(Whole);
    };
    // First by what they are read from, and then by what they are stored to.
    for (bool Backward : {false, true})
      for (bool Again = true; std::exchange(Again, false);)
        for (const auto &[Sides, Own] : Links) {
          const auto [Local, Other] =
              Backward ? std::pair(Sides.second, Sides.first) : Sides;
          if (IsFree(Local) && (!IsFree(Other) || Locals.contains(Other)))
            Again |=
                Locals
                    .try_emplace(Local, IsFree(Other) ? Locals.lookup(Other)
                                        : Backward    ? Own.Target
                                                      : Own.Source)
                    .second;
        }
  }

  /// \p Model, which is a Construct or a scalar, with the next of \p Leaves.
  const Expr *withLeaves(const Expr *Model, ArrayRef<const Expr *> &Leaves) {
    if (Model->is(Op::Construct))
      return Ctx.mapOperands(
          Model, [&](const Expr *Part) { return withLeaves(Part, Leaves); });
    const Expr *Next = Leaves.front();
    Leaves = Leaves.drop_front();
    return Next;
  }

  const Expr *signing(SignedCell Home, const Expr *Value) {
    Signs.Assumes.IntegerMinimum |= Home.mayOverflow();
    return Home.signing(Ctx, Value);
  }

  /// Where \p Place is, if \p Whole is in the pose \p Parts and at \p Storage.
  const Expr *homeOf(const Expr *Place, const Expr *Whole,
                     const SignedPermutation &Parts, const Expr *Storage) {
    const Expr *StandIn = World.standIn(Whole->type());
    const SignedCell Home = Parts[Ctx.replace(Place, Whole, StandIn)];
    return signing(Home, Ctx.replace(Home.Cell, StandIn, Storage));
  }

  /// "n - 1 - x" for the subscript \p X on the axis \p Axis.
  const Expr *mirror(const Expr *X, const Holding &Held, unsigned Axis) {
    Linear Last = lastOf(Held.Extent)[Axis];
    const Type *Ty = &commonType(Ctx, X->type(), X->type());
    for (Linear::Term &Next : Last.Terms) {
      Next.first = World.spell(Next.first);
      Ty = &commonType(Ctx, *Ty, Next.first->type());
    }
    // Sums of more terms could overflow in another order.
    const Linear Apart = Last - asSum(X);
    const bool IsShort =
        (&X->type() == Ty || X->isConstant()) &&
        Apart.Terms.size() <= (Last.isConstant() ? 1U : 2U) &&
        asSum(X).Terms.size() <= (Apart.Terms.size() < 2 ? 2U : 1U);
    return writeSum(Ctx, IsShort ? Apart : Last - Linear::of(X), *Ty);
  }

  const Expr *storageOf(const PosedUse &Use, const Stmt &S) {
    const Holding &Held = Use.Held;
    if (Held.Now.Axes.isIdentity())
      return inOperands(Use.Element, S);
    std::array<const Expr *, 2> New = {};
    for (unsigned Axis = 0; Axis != Held.Elements.rank(); ++Axis) {
      const SignedCell From = Held.Now.Axes[axisTerm(World, Axis)];
      New[Axis] = physical(Use.Subscripts[From.Cell != axisTerm(World, 0)], S);
      if (From.IsNegated)
        New[Axis] = mirror(New[Axis], Held, Axis);
    }
    const Expr *Base = asSubscripting(Use.Element).Base;
    if (Held.Elements.Is == Shape::Grid)
      return resubscripted(
          Ctx, Use.Element,
          resubscripted(Ctx, Base, asSubscripting(Base).Base, New[0]), New[1]);
    if (Held.Elements.Is == Shape::FlatGrid) {
      const Type &Ty =
          commonType(Ctx, commonType(Ctx, New[0]->type(), New[1]->type()),
                     Use.Width->type());
      auto Typed = [&](const Expr *E) { return convertedTo(Ctx, E, Ty); };
      New[0] = Ctx.operation(
          Op::Add, Ty,
          {Ctx.operation(Op::Multiply, Ty, {Typed(New[0]), Typed(Use.Width)}),
           Typed(New[1])});
    }
    return resubscripted(Ctx, Use.Element, Base, New[0]);
  }

  /// \p Place with its subscripts and its pointer rewritten.
  const Expr *inOperands(const Expr *Place, const Stmt &S) {
    const Expr *Whole = wholeOf(Place);
    if (const Subscripting Step = asSubscripting(Place))
      return resubscripted(
          Ctx, Place, Whole ? inOperands(Whole, S) : physical(Step.Base, S),
          physical(Step.Subscript, S));
    return Whole ? Ctx.field(inOperands(Whole, S), Place->member()) : Place;
  }

  const Expr *physical(const Expr *E, const Stmt &S) {
    if (E->is(Op::Address))
      return Ctx.withOperands(E, inOperands(E->operand(0), S));
    if (!E->isPlace())
      return Ctx.mapOperands(
          E, [&](const Expr *Operand) { return physical(Operand, S); });
    for (const Expr *Whole = E; Whole; Whole = wholeOf(Whole)) {
      if (const PosedUse *Use = useOf(S, Whole))
        return homeOf(inPart(E, Whole, S), Whole, Use->Held.Now.Parts,
                      storageOf(*Use, S));
      if (auto Local = Locals.find(Whole); Local != Locals.end())
        return homeOf(E, Whole, Local->second, Whole);
    }
    return inOperands(E, S);
  }

  /// \p Place with the subscripts rewritten that follow \p Element in it.
  const Expr *inPart(const Expr *Place, const Expr *Element, const Stmt &S) {
    if (Place == Element)
      return Place;
    const Expr *Whole = inPart(wholeOf(Place), Element, S);
    return Place->is(Op::Field)
               ? Ctx.field(Whole, Place->member())
               : Ctx.index(Whole, physical(Place->operand(1), S));
  }

  /// The call \p Append, with a value that is in the pose \p Parts.
  const Expr *appendPosed(const Expr *Append, const SignedPermutation &Parts) {
    const Expr *Vector = Append->operand(0);
    const std::vector<const Expr *> Names =
        Ctx.leaves(World.standIn(*Vector->type().Item));
    std::vector<const Expr *> New(Names.size());
    for (auto [Name, Old] : zip_equal(Names, appendedLeaves(Ctx, Append)))
      New[find(Names, Parts[Name].Cell) - Names.begin()] =
          signing(Parts[Name], Old);
    ArrayRef<const Expr *> Rest = New;
    return Ctx.mapOperands(Append, [&](const Expr *Operand) {
      return Operand == Vector ? Vector : withLeaves(Operand, Rest);
    });
  }

  ArrayRef<Move> pendingOf(const Holding &Held) {
    for (const auto &[Other, Moves] : Displayed)
      if (Other.Buffer == Held.Buffer && Other.Now == Held.Now)
        return Moves;
    return Displayed.emplace_back(Held, Ctx.save<Move>(asMoves(World, Held)))
        .second;
  }

  void rewrite(Stmt &S) {
    const Move Old{S.Target, S.Value};
    mapExprs(S, [&](const Expr *E) { return physical(E, S); });
    if (const PosedUse *Appended = useOf(S, nullptr))
      S.Value = appendPosed(S.Value, Appended->Held.Now.Parts);
    if (S.Target && S.Target->is(Op::Negate)) {
      S.Target = S.Target->operand(0);
      S.Value = Ctx.negate(S.Value);
    }
    const auto Uses = Walk.Uses.find(&S);
    const Holding *Held =
        Uses == Walk.Uses.end() ? nullptr : &Uses->second.back().Held;
    if (Held)
      S.Derived.Pending = Latest = pendingOf(*Held);
    if (Old == Move{S.Target, S.Value})
      return;
    Changed.insert(&S);
    Log.visit(S);
    Log.Pending = Latest;
    Log.report(Held && !Held->Now.Axes.isIdentity() ? IndexMapLaw
               : Held && Held->IsFilling            ? FillLaw
                                                    : ElementMapLaw,
               [&](const Printer &P) {
                 auto Text = [&](Move M) {
                   return M.Target ? P.print(M) : P.print(M.Value);
                 };
                 return std::pair("<P>; " + Text(Old),
                                  Text({S.Target, S.Value}) + "; <P>");
               });
    S.Value = Signs.simplify(S.Value, ZeroSign::FeedsBack, Log);
    Log.claim(Ctx, S);
  }

  void reportMap(const ArrayMap &Map) {
    Holding Held = Walk.Removed.find(&Map)->second;
    Log.visit(*Map.Statements.front());
    Log.Pending = pendingOf(Held);
    const unsigned First = Log.nextNumber();
    Held.Buffer = Map.Buffer;
    Held.Now = Held.Now.then(Map.Does);
    if (!Map.Source)
      for (const Stmt *S : Map.Statements)
        Log.consume(*S);
    Log.report(ComposeLaw, [&](const Printer &P) {
      return std::pair((Log.Pending.empty() ? "all " : "<P>; all ") +
                           P.print(asMoves(World, Map)),
                       Held.Now.isIdentity() ? "skip"
                                             : P.print(pendingOf(Held)));
    });
    Log.Pending = pendingOf(Held);
    std::ignore = Log.claimForPending(Ctx, First);
  }

  /// Stores the parts of "p[m++] = {x, y}" where they go, and in no temporary
  /// first, if none of them reads what the statement changes.
  void dropBraced(Block &Statements) {
    for (size_t I = 0; I < Statements.size(); ++I) {
      const Stmt &First = *Statements[I];
      const Expr *Own =
          First.isFirstStore() ? itemAround(First.Target, Items) : nullptr;
      if (!Own || !First.From.Text || !Own->is(Op::Variable) ||
          !Own->variable().isIntroduced() || First.From.Text->HasCall)
        continue;
      const size_t Count = Own->type().Leaves;
      const ArrayRef<Stmt *> All =
          ArrayRef(Statements).drop_front(I).take_while([&](const Stmt *S) {
            return S->is(StmtKind::Assign) && S->From.Text == First.From.Text &&
                   S->From.Call == First.From.Call &&
                   S->Value->effects() == Effect::None;
          });
      if (All.size() < 2 * Count)
        continue;
      const ArrayRef<Stmt *> Parts = All.take_front(Count),
                             Stores = All.take_back(Count);
      bool IsFree = true;
      for (auto [Part, Store] : zip_equal(Parts, Stores)) {
        IsFree &= rootOf(Part->Target) == Own && Store->Value == Part->Target &&
                  rootOf(Store->Target) != Own && !World.isFixed(Store->Target);
        forEachRead(Part->Value, [&](const Expr *Place) {
          IsFree &= none_of(All, [&](const Stmt *S) {
            return World.Mem.mayOverlap(S->Target, Place);
          });
        });
      }
      if (!IsFree)
        continue;
      for (auto [Part, Store] : zip_equal(Parts, Stores)) {
        Store->Value = Part->Value;
        Store->Derived.Steps = Part->Derived.Steps.empty()
                                   ? Store->Derived.Steps
                                   : Part->Derived.Steps;
      }
      Dead.insert(Own);
    }
  }

  /// Puts the stores to the parts of one point back in the order of the parts.
  void sortParts(Block &Statements) {
    auto WholeOf = [&](const Stmt *S) {
      return S->is(StmtKind::Assign) ? itemAround(S->Target, Items) : nullptr;
    };
    for (MutableArrayRef<Stmt *> Rest = Statements, Run; !Rest.empty();
         Rest = Rest.drop_front(std::max<size_t>(Run.size(), 1))) {
      const Expr *Whole = WholeOf(Rest.front());
      Run = Rest.take_front(Whole ? Whole->type().Leaves : 0);
      DenseSet<const Expr *> Targets;
      bool IsFree =
          any_of(Run, [&](const Stmt *S) { return Changed.contains(S); });
      for (const Stmt *S : Run) {
        IsFree = IsFree && WholeOf(S) == Whole &&
                 Targets.insert(S->Target).second &&
                 S->Value->effects() == Effect::None;
        // Two points of one type are the same or disjoint.
        forEachRead(*S, [&](const Expr *Place) {
          const Expr *Other = itemAround(Place, Items);
          IsFree = IsFree &&
                   (!World.Mem.mayOverlap(Place, Whole) ||
                    areApartByType(Place->type(), Whole->type()) ||
                    Place->type().Item ||
                    (Other && Ctx.replace(Place, Other, Whole) == S->Target));
        });
      }
      if (!IsFree) {
        Run = {};
        continue;
      }
      const std::vector<const Expr *> Order = Ctx.leaves(Whole);
      llvm::sort(Run, [&](const Stmt *A, const Stmt *B) {
        return find(Order, A->Target) < find(Order, B->Target);
      });
    }
  }

  Buffers &World;
  Context &Ctx = World.Ctx;
  const Carried &Walk;
  Trace &Log;
  SignSimplifier Signs;
  DenseMap<const Stmt *, const ArrayMap *> MapAt;
  /// The aggregates whose parts are moved, and the pose of each such local.
  DenseSet<const Type *> Items;
  DenseMap<const Expr *, SignedPermutation> Locals;
  DenseSet<const Stmt *> Changed;
  /// The temporaries that dropBraced has made needless.
  DenseSet<const Expr *> Dead;
  std::vector<std::pair<Holding, ArrayRef<Move>>> Displayed;
  ArrayRef<Move> Latest;
};
} // namespace

Assumptions rewriteUses(Buffers &World, Block &Body, const Carried &Walk,
                        bool Exact, Trace &Log) {
  PoseWriter Writer(World, Walk, Exact, Log);
  Writer.run(Body);
  Writer.holdPoints(Body);
  Writer.spreadPending(Body);
  return Writer.assumptions();
}

} // namespace symflat::laws
