//===- Copies.cpp - Copies of whole arrays and vectors --------------------===//

#include "Arrays/Copies.h"
#include "Arrays/Arrays.h"
#include "Tidy/Occurrences.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool hasPartOf(const Type &Ty, const DenseSet<const Type *> &Arrays) {
  return Arrays.contains(&Ty) || any_of(Ty.Members, [&](const Member &M) {
           return hasPartOf(*M.Ty, Arrays);
         });
}

/// The largest objects that pass \p Test, of which \p Rest starts by copying
/// one to the other; or null ones.
static Move leadingCopy(Context &Ctx, ArrayRef<Stmt *> Rest,
                        function_ref<bool(const Stmt &, Move)> Test) {
  Move Found = {};
  if (!Rest[0]->is(StmtKind::Assign) || !Rest[0]->Value->isPlace())
    return Found;
  for (const Expr *To = wholeOf(Rest[0]->Target),
                  *From = wholeOf(Rest[0]->Value);
       To && From && &To->type() == &From->type() && To->type().Leaves;
       To = wholeOf(To), From = wholeOf(From)) {
    auto Copies = [&](const Stmt *S, const Expr *Leaf) {
      return S->Target == Leaf && S->Value == Ctx.replace(Leaf, To, From);
    };
    if (Test(*Rest[0], {To, From}) &&
        std::ranges::equal(Rest.take_front(To->type().Leaves), Ctx.leaves(To),
                           Copies))
      Found = {To, From};
  }
  return Found;
}

static bool joinCopies(Context &Ctx, Block &Body,
                       function_ref<bool(const Stmt &, Move)> Test) {
  bool Any = false;
  forEachBlock(Body, [&](Block &Statements) {
    Block Out;
    for (ArrayRef<Stmt *> Rest = Statements; !Rest.empty();) {
      Stmt *S = Out.emplace_back(Rest.front());
      const auto [To, From] = leadingCopy(Ctx, Rest, Test);
      if (To)
        std::tie(S->Target, S->Value, Any) = std::tuple(To, From, true);
      Rest = Rest.drop_front(To ? To->type().Leaves : 1);
    }
    Statements = std::move(Out);
  });
  return Any;
}

bool gatherCopies(Buffers &World, Block &Body,
                  const DenseSet<const Type *> &Arrays) {
  return joinCopies(World.Ctx, Body, [&](const Stmt &, Move Sides) {
    return World.isFixed(Sides.Target) && World.isFixed(Sides.Value) &&
           hasPartOf(Sides.Target->type(), Arrays);
  });
}

/// Has \p Replace append what is to stand for each copy of an aggregate.
static void replaceCopies(Block &Body,
                          function_ref<void(Stmt &, Block &)> Replace) {
  forEachBlock(Body, [&](Block &Statements) {
    Block Out;
    for (Stmt *S : Statements)
      if (S->is(StmtKind::Assign) && S->Value->isPlace() &&
          !S->Target->type().isScalar())
        Replace(*S, Out);
      else
        Out.push_back(S);
    Statements = std::move(Out);
  });
}

/// Appends a copy of each scalar of \p Copy, if it has few; or else \p Copy.
static void copyScalars(Context &Ctx, Stmt &Copy, Block &Out) {
  if (!Copy.Target->type().Leaves)
    return Out.push_back(&Copy);
  for (const Expr *Leaf : Ctx.leaves(Copy.Target)) {
    Stmt *Part = Out.emplace_back(Ctx.make(Copy));
    Part->Target = Leaf;
    Part->Value = Ctx.replace(Leaf, Copy.Target, Copy.Value);
  }
}

DenseSet<Site> splitElementCopies(Context &Ctx, Block &Body) {
  DenseSet<Site> Sites;
  replaceCopies(Body, [&](Stmt &Copy, Block &Out) {
    Sites.insert(siteOf(Copy.From));
    copyScalars(Ctx, Copy, Out);
  });
  return Sites;
}

void joinElementCopies(Context &Ctx, Block &Body, const DenseSet<Site> &Sites) {
  joinCopies(Ctx, Body, [&](const Stmt &First, Move Sides) {
    return Sites.contains(siteOf(First.From)) &&
           Sides.Target->type().Kind == TypeKind::Record;
  });
}

/// \p Place, or the struct of which it is the only member.
static const Expr *withWrapper(const Expr *Place) {
  return Place->is(Op::Field) &&
                 Place->operand(0)->type().Members.size() == 1 &&
                 Place->operand(0)->type().Leaves == Place->type().Leaves &&
                 Place->type().Leaves
             ? withWrapper(Place->operand(0))
             : Place;
}

namespace {
class Elider {
public:
  Elider(Context &Ctx, Function &F) : Ctx(Ctx), F(F), World(Ctx, F) {}

  /// Drops one of \p Statements, if it can.
  bool elideOne(Block &Statements) {
    for (size_t I = 0; I != Statements.size(); ++I)
      if (const Move Copy = copyIn(*Statements[I]);
          Copy.Target &&
          (repeats(Statements, I, Copy) || rename(Statements, I, Copy) ||
           forward(Statements, I, Copy) || takeBack(Statements, I, Copy))) {
        Emptied.insert(Statements[I]);
        erase_if(Statements,
                 [&](const Stmt *S) { return Emptied.contains(S); });
        return true;
      }
    return false;
  }

private:
  Move copyIn(const Stmt &S) const {
    if (!S.is(StmtKind::Assign) || S.Target->type().isScalar() ||
        S.Target->type().IsView)
      return {};
    if (accessOf(S.Value) >= Text::Access::Copy)
      return {S.Target, S.Value->operand(0)};
    if (!World.isFixed(S.Target) || !World.isFixed(S.Value))
      return {};
    const Move Wrapped = {withWrapper(S.Target), withWrapper(S.Value)};
    return &Wrapped.Target->type() == &Wrapped.Value->type()
               ? Wrapped
               : Move{S.Target, S.Value};
  }

  /// Whether \p S itself names \p Variable, or uses a pointer into it.
  bool uses(const Stmt &S, const Expr *Variable) const {
    bool Found = false;
    forEachNode(S, [&](const Expr *Node) {
      Found |= Node == Variable || (World.isCursor(Node) &&
                                    World.rootsBehind(Node).contains(Variable));
    });
    return Found;
  }

  bool isOwn(const Expr *Place) const {
    return Place->is(Op::Variable) && World.isPrivate(Place) &&
           (Place->variable().isMovable() ||
            Place->variable().Kind == Storage::Parameter);
  }

  /// Whether \p Span has every use of \p Variable; or, with \p ByName, every
  /// mention.
  bool isConfined(const Expr *Variable, ArrayRef<Stmt *> Span,
                  bool ByName = false) const {
    DenseSet<const Stmt *> Inside;
    forEachStmt(Span.vec(), [&](Stmt &S) { Inside.insert(&S); });
    return !anyStmt(F.Body, [&](const Stmt &S) {
      return !Inside.contains(&S) && (ByName ? mentions(S.Target, Variable) ||
                                                   mentions(S.Value, Variable)
                                             : uses(S, Variable));
    });
  }

  /// Whether no value of \p Variable can come round a loop to \p Statements.
  bool beginsIn(const Block &Statements, const Expr *Variable) const {
    const Stmt *First = *find_if(Statements, [&](Stmt *S) {
      return anyStmt({S},
                     [&](const Stmt &Part) { return uses(Part, Variable); });
    });
    return (First->isFirstStore() && rootOf(First->Target) == Variable) ||
           (copyIn(*First).Target == Variable &&
            !mentions(First->Value, Variable)) ||
           !anyStmt(F.Body, [&](const Stmt &S) {
             return S.is(StmtKind::Loop) &&
                    anyStmt(S.Body,
                            [&](const Stmt &In) { return &In == First; });
           });
  }

  /// Whether \p S stores a constant in a local, or does nothing.
  bool isIdle(const Stmt &S) const {
    return S.is(StmtKind::Comment) ||
           (S.is(StmtKind::Assign) && S.Target->is(Op::Variable) &&
            S.Value->isConstant() && World.isPrivate(S.Target));
  }

  /// Whether the two sides of \p Copy, which is statement \p I, are equal.
  bool repeats(ArrayRef<Stmt *> Statements, size_t I, Move Copy) const {
    const ArrayRef<Stmt *> Before = Statements.take_front(I);
    const auto Last =
        find_if(reverse(Before), [&](Stmt *S) { return !isIdle(*S); });
    const auto [To, From] = Last == Before.rend() ? Move() : copyIn(**Last);
    return !Copy.Target->type().isVector() &&
           (Copy.Target == Copy.Value ||
            (To && ((liesIn(Copy.Target, To) &&
                     Ctx.replace(Copy.Target, To, From) == Copy.Value) ||
                    Copy == Move{From, To})));
  }

  /// Has one variable serve for both sides, if the first ends where the second
  /// begins.
  bool rename(Block &Statements, size_t I, Move Copy) {
    auto [New, Old] = Copy;
    // A copy between two of the entry's own variables is its author's affair.
    if (!isOwn(New) || !isOwn(Old) || !New->variable().isMovable() ||
        (!Statements[I]->From.Call && !New->variable().isIntroduced() &&
         !Old->variable().isIntroduced()))
      return false;
    const bool IsParameter = !Old->variable().isMovable();
    const ArrayRef<Stmt *> All = Statements;
    // Zeros that the copy overwrites.
    size_t First = I;
    auto Clears = [&](const Stmt *S) {
      return S->is(StmtKind::Assign) && S->Value->isConstant() &&
             liesIn(S->Target, Copy.Target);
    };
    while (First && (isIdle(*All[First - 1]) || Clears(All[First - 1])))
      --First;
    if (Old->variable().IsConst || New->variable().IsConst ||
        !isConfined(Old, All.take_front(I + 1)) || !beginsIn(Statements, Old) ||
        !isConfined(New, All.drop_front(First), /*ByName=*/true))
      return false;
    for (Stmt *S : All.slice(First, I - First))
      if (Clears(S))
        Emptied.insert(S);
    if (!IsParameter && (New->variable().Declaration ||
                         (Old->variable().isIntroduced() &&
                          New->variable().Kind != Storage::Temporary)))
      std::swap(New, Old);
    forEachStmt(Statements, [&](Stmt &S) {
      // What was the first store of the later variable no longer is.
      if (S.Target && rootOf(S.Target) == Copy.Target)
        S.setFirstStore(false);
      mapExprs(S, [&](const Expr *E) { return Ctx.replace(E, New, Old); });
    });
    return true;
  }

  /// The statements after number \p I, from the first that does anything.
  ArrayRef<Stmt *> following(ArrayRef<Stmt *> Statements, size_t I) const {
    return Statements.drop_front(I + 1).drop_while(
        [&](const Stmt *S) { return isIdle(*S); });
  }

  /// The statement after number \p I, if that copies on what this one copies.
  Stmt *relayOf(ArrayRef<Stmt *> Statements, size_t I) const {
    const Expr *Middle = copyIn(*Statements[I]).Target;
    const ArrayRef<Stmt *> After = following(Statements, I);
    return Middle && !After.empty() && copyIn(*After[0]).Value == Middle
               ? After[0]
               : nullptr;
  }

  /// Has the next statement copy from the source, if the target only ever
  /// passes values on in that way.
  bool forward(ArrayRef<Stmt *> Statements, size_t I, Move Copy) {
    Stmt *Next = relayOf(Statements, I);
    if (!Next || Copy.Target->type().isVector() || !isOwn(Copy.Target))
      return false;
    Block Relays;
    forEachBlock(F.Body, [&](Block &Own) {
      for (size_t J = 0; J != Own.size(); ++J)
        if (Stmt *Relay = relayOf(Own, J);
            Relay && copyIn(*Own[J]).Target == Copy.Target &&
            copyIn(*Own[J]).Value != Copy.Target)
          Relays.insert(Relays.end(), {Own[J], Relay});
    });
    if (!isConfined(Copy.Target, Relays))
      return false;
    Next->Target = copyIn(*Next).Target;
    Next->Value = Copy.Value;
    Next->From.Text = nullptr;
    return true;
  }

  /// Drops the next statement, if it only moves a new vector back to where it
  /// came from.
  bool takeBack(ArrayRef<Stmt *> Statements, size_t I, Move Copy) {
    const ArrayRef<Stmt *> After = following(Statements, I);
    if (After.empty() || After[0]->Target || !World.isFixed(Copy.Value) ||
        accessOf(After[0]->Value) != Text::Access::Move ||
        After[0]->Value->operands() != ArrayRef{Copy.Value, Copy.Target} ||
        !isConfined(Copy.Target, {Statements[I], After[0]}, /*ByName=*/true))
      return false;
    Emptied.insert(After[0]);
    return true;
  }

  Context &Ctx;
  Function &F;
  const Buffers World;
  /// The statements that go with the one that is dropped.
  DenseSet<const Stmt *> Emptied;
};
} // namespace

void elideCopies(Context &Ctx, Function &F) {
  for (bool Again = true; std::exchange(Again, false);) {
    Elider Worker(Ctx, F);
    forEachBlock(F.Body, [&](Block &Statements) {
      Again = Again || Worker.elideOne(Statements);
    });
  }
}

void elideMoves(Context &Ctx, Function &F) {
  if (anyStmt(F.Body, [](const Stmt &S) {
        return S.Target && accessOf(S.Value) >= Text::Access::Copy;
      }))
    elideCopies(Ctx, F);
}

/// Appends to \p Out the loops that copy the array in \p Sides.
static void copyByLoops(Context &Ctx, const Origin &From, Move Sides,
                        Block &Out) {
  const Type &Ty = Sides.Target->type(), &Int = Ctx.intType();
  if (Ty.Kind != TypeKind::Array)
    return Out.push_back(Ctx.assign(From, Sides.Target, Sides.Value));
  const Expr *I =
      Ctx.variable(*Ctx.make(Variable{Sides.Target->is(Op::Index) ? "j" : "i",
                                      &Int, Storage::Local, Int.Spelling}));
  Out.emplace_back(Ctx.assign(From, I, Ctx.integer(Int, 0)))
      ->setFirstStore(true);
  Stmt *Step = Ctx.assign(
      From, I, Ctx.operation(Op::Add, Int, {I, Ctx.integer(Int, 1)}));
  Step->Written = Form::Prefix;
  Stmt *Loop = Out.emplace_back(
      Ctx.make(Stmt{.Kind = StmtKind::Loop,
                    .From = From,
                    .Value = Ctx.operation(Op::Less, Ctx.truthType(),
                                           {I, Ctx.integer(Int, Ty.Length)}),
                    .Else = {Step},
                    .Written = Form::For,
                    .Held = Hold::Kept}));
  copyByLoops(Ctx, From,
              {Ctx.index(Sides.Target, I), Ctx.index(Sides.Value, I)},
              Loop->Body);
}

void scatterCopies(Context &Ctx, Block &Body) {
  replaceCopies(Body, [&](Stmt &Copy, Block &Out) {
    const Type &Ty = Copy.Target->type();
    // The author's own copy gets its text back only in the form that it had.
    if (Copy.From.Text && !Copy.From.Text->HasCall)
      copyScalars(Ctx, Copy, Out);
    else if (Ty.Kind == TypeKind::Array && (Ty.Leaves || !Copy.From.Text))
      copyByLoops(Ctx, Copy.From, {Copy.Target, Copy.Value}, Out);
    else
      Out.push_back(&Copy);
  });
}

} // namespace symflat::laws
