//===- Ranges.cpp - What statements and tests tell ------------------------===//

#include "Arrays/Ranges/Ranges.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Ranges::Ranges(Buffers &World) : World(&World) {
  for (const Variable *Parameter : World.F.Parameters) {
    const Expr *Own = World.Ctx.variable(*Parameter);
    if (const Expr *Start = World.startOf(Own);
        Start && World.isOrigin(Start)) {
      Cursors.emplace_back(Own, Start);
      Facts.assign(Own, scratch());
    } else if (World.isOrigin(Own)) {
      Cursors.emplace_back(Own, Own);
      Facts.assign(Own, 0);
    }
  }
  dropScratch();
}

void Ranges::forget(function_ref<bool(const Expr *)> Which) {
  Facts.forget([&](const Expr *Term) {
    const Expr *Container = World->sizedBy(Term);
    return Which(Container ? Container : Term);
  });
  // A parameter stands for the buffer that it was given, whatever it holds now.
  erase_if(Cursors, [&](const auto &Entry) {
    const auto [Cursor, Buffer] = Entry;
    return Which(Cursor) ||
           (!World->isCursor(Buffer) &&
            Buffer->type().Kind != TypeKind::Array && Which(Buffer));
  });
  erase_if(Conditions, [&](const auto &Entry) {
    bool IsStale = false;
    forEachRead(Entry.first,
                [&](const Expr *Place) { IsStale |= Which(Place); });
    return IsStale;
  });
}

void Ranges::release(ArrayRef<const Expr *> Variables) {
  forget([&](const Expr *Term) {
    const Expr *Subject = World->subjectOf(Term);
    // A pointer into a buffer may outlast the last use of its name.
    if (Subject && Subject->type().Kind == TypeKind::Array)
      return is_contained(Variables, rootOf(Subject)) &&
             !World->isPointedInto(rootOf(Subject));
    return Term->type().isIntegral() && is_contained(Variables, Term);
  });
}

/// Whether \p Term stands for nothing that the program could store to.
static bool isBeyondStores(const Buffers &World, const Expr *Term) {
  return !Term->isPlace() || (Term->type().isIntegral() && !World.spell(Term));
}

void Ranges::clobber(const Expr *Target) {
  forget([&](const Expr *Place) {
    return Place == Target ||
           (!isBeyondStores(*World, Place) && !World->isCursor(Place) &&
            !(Target->is(Op::Variable) && Place->is(Op::Variable)) &&
            World->mayChange(Target, Place));
  });
}

void Ranges::compare(const Expr *Comparison, bool Truth) {
  const Expr *Left = Comparison->operand(0), *Right = Comparison->operand(1);
  Linear Difference;
  if (isCountable(Left->type())) {
    Difference = valueOf(Left);
    Difference = Difference - valueOf(Right);
  } else if (Left->type().isPointer()) {
    const Position A = pointee(Left), B = pointee(Right);
    if (!A || A.Buffer != B.Buffer)
      return;
    Difference = A.Offset - B.Offset;
  } else {
    return;
  }
  const Op Relation =
      (Truth ? Comparison : World->Ctx.logicalNot(Comparison))->op();
  const bool Differs = Relation == Op::NotEqual;
  if (Relation == Op::Less || (Differs && provesAtMost(Difference, 0)))
    Facts.limit(Difference + 1);
  else if (Relation == Op::Greater || (Differs && provesAtMost(0, Difference)))
    Facts.limit(Linear(1) - Difference);
  if (Relation == Op::LessEqual || Relation == Op::Equal)
    Facts.limit(Difference);
  if (Relation == Op::GreaterEqual || Relation == Op::Equal)
    Facts.limit(-Difference);
}

static bool isTruthOf(const Expr *Condition) {
  return Condition->is(Op::Convert) && Condition->type().Kind == TypeKind::Bool;
}

static bool isCompound(const Expr *Condition) {
  return Condition->is(Op::Not) || Condition->is(Op::LogicalAnd) ||
         Condition->is(Op::LogicalOr) || isTruthOf(Condition);
}

/// Takes \p Condition to be true. \returns the state in which it is false.
/// Finding both at once visits each operand of && and || once.
Ranges Ranges::split(const Expr *Condition) {
  if (!isCompound(Condition)) {
    Ranges Otherwise = *this;
    Otherwise.narrow(Condition, false);
    narrow(Condition, true);
    return Otherwise;
  }
  Ranges Otherwise = split(Condition->operand(0));
  if (Condition->is(Op::Not))
    std::swap(*this, Otherwise);
  if (Condition->is(Op::LogicalAnd))
    Otherwise.join(split(Condition->operand(1)));
  if (!Condition->is(Op::LogicalOr))
    return Otherwise;
  Ranges Neither = Otherwise.split(Condition->operand(1));
  join(Otherwise);
  return Neither;
}

void Ranges::narrow(const Expr *Condition, bool Truth) {
  if (isUnreachable())
    return;
  if (isCompound(Condition)) {
    if (Ranges Otherwise = split(Condition); !Truth)
      *this = std::move(Otherwise);
    return;
  }
  if (accessOf(Condition) == Text::Access::Empty) {
    const Linear Size = sizeOf(Condition->operand(0));
    return Facts.limit(Truth ? Size : Linear(1) - Size);
  }
  Context &Ctx = World->Ctx;
  if (!Condition->isComparison() && isCountable(Condition->type()))
    Condition = Ctx.operation(Op::NotEqual, Ctx.boolType(),
                              {Condition, Ctx.integer(Condition->type(), 0)});
  if (Condition->is(Op::NotEqual))
    return narrow(Ctx.logicalNot(Condition), !Truth);
  if (is_contained(Conditions, std::pair(Condition, !Truth)))
    return makeUnreachable();

  // "i < n / 2" bounds i by n only once the sign of n is known.
  const Expr *Last =
      Condition->isComparison() ? Condition->operand(1) : nullptr;
  if (Last && withoutCast(Last)->is(Op::Divide) && isCountable(Last->type())) {
    const Linear Dividend = valueOf(withoutCast(Last)->operand(0));
    Ranges Negative = *this;
    Negative.Facts.limit(Dividend);
    Negative.compare(Condition, Truth);
    Facts.limit(Linear(1) - Dividend);
    compare(Condition, Truth);
    join(Negative);
  } else if (Last) {
    compare(Condition, Truth);
  }

  bool IsSteady = Condition->effects() == Effect::None;
  forEachNode(Condition, [&](const Expr *Node) {
    IsSteady &= Node->isPlace()
                    ? Node->type().isPointer() || World->isFixed(Node)
                    : !Node->is(Op::Verbatim);
  });
  if (IsSteady && Conditions.size() < caps::KnownFlags &&
      !is_contained(Conditions, std::pair(Condition, Truth)))
    Conditions.emplace_back(Condition, Truth);
}

void Ranges::assume(const Expr *Condition, bool Truth) {
  narrow(Condition, Truth);
  dropScratch();
}

std::optional<bool> Ranges::decide(const Expr *Condition) const {
  Ranges Then = *this;
  if (Then.split(Condition).isUnreachable())
    return true;
  return Then.isUnreachable() ? std::optional(false) : std::nullopt;
}

void Ranges::assumeEnds(const Stmt &Loop) {
  if (!Loop.Value->is(Op::NotEqual) || Loop.testsLast())
    return;
  // A counter that rises by ones from past its end would overflow.
  const Expr *Counter = Loop.Value->operand(0), *End = Loop.Value->operand(1);
  auto IsStep = [&](const Stmt *S) {
    return S->Target == Counter && S->Value->is(Op::Add) &&
           S->Value->operand(0) == Counter &&
           equalsInteger(S->Value->operand(1), 1);
  };
  auto Interferes = [&](const Stmt &S) {
    bool Changes = false;
    forEachRead(Loop.Value, [&](const Expr *Place) {
      Changes |= !Place->is(Op::Variable) || World->Mem.isShared(Place) ||
                 (Place == S.Target && !IsStep(&S));
    });
    return Changes || runsUnknownCode(S) || S.is(StmtKind::Break) ||
           S.is(StmtKind::Return) ||
           (IsStep(&S) && !is_contained(Loop.Else, &S) &&
            !is_contained(Loop.Body, &S));
  };
  if ((Counter->type().isPointer() || Counter->type().hasSignAlgebra()) &&
      count_if(Loop.Body, IsStep) + count_if(Loop.Else, IsStep) == 1 &&
      !anyStmt(Loop.Body, Interferes) && !anyStmt(Loop.Else, Interferes))
    assume(
        World->Ctx.operation(Op::LessEqual, Loop.Value->type(), {Counter, End}),
        true);
}

void Ranges::visit(const Expr *E,
                   function_ref<bool(const Expr *, Ranges &)> Visit) {
  if (isUnreachable() || !Visit(E, *this))
    return;
  const bool IsGuarded =
      E->is(Op::Select) || E->is(Op::LogicalAnd) || E->is(Op::LogicalOr);
  const bool IsLate =
      E->is(Op::Verbatim) && (E->text().IsInterleaved || E->text().IsStatement);
  for (auto [I, Operand] : enumerate(E->operands())) {
    if (!IsLate && (!IsGuarded || I == 0)) {
      visit(Operand, Visit);
      continue;
    }
    Ranges Arm = *this;
    if (IsGuarded)
      Arm.narrow(E->operand(0), I == 1 && !E->is(Op::LogicalOr));
    Arm.visit(Operand, Visit);
  }
}

/// Gives the parts of \p Target what is known of those of \p Source.
void Ranges::copyParts(const Expr *Target, const Expr *Source) {
  for (const Expr *Term : Facts.terms().vec())
    if (Term != Source && liesIn(Term, Source))
      Facts.assign(World->Ctx.replace(Term, Source, Target), Linear::of(Term));
}

void Ranges::store(const Expr *Target, const Expr *Value) {
  const bool IsCursor = World->isCursor(Target);
  const Position At = IsCursor ? pointee(Value) : Position();
  if (!At && !isTracked(Target)) {
    clobber(Target);
    if (!Target->type().isScalar() && World->isFixed(Target))
      copyParts(Target, Value);
    return;
  }
  // The old value has to go before the new one can take its name.
  const Linear New = scratch(), Size = scratch();
  assign(New.Terms[0].first, At ? At.Offset : congruent(Value));
  if (Target->type().IsView)
    assign(Size.Terms[0].first,
           sizeOf(Value->isPlace() ? Value : Value->operand(0)));
  clobber(Target);
  assign(Target, New);
  if (At)
    Cursors.emplace_back(Target, At.Buffer);
  if (Target->type().IsView)
    assign(World->sizeTerm(Target), Size);
}

/// Follows the size of the container that \p S works on.
void Ranges::resize(const Stmt &S) {
  using enum Text::Access;
  const Text::Access Kind = accessOf(S.Value);
  if (Kind < Create)
    return;
  SmallVector<std::pair<const Expr *, Linear>, 2> Sizes;
  auto Set = [&](const Expr *Container, const Linear &Size) {
    Sizes.emplace_back(Container, scratch());
    assign(Sizes.back().second.Terms[0].first, Size);
  };
  const SmallVector<const Expr *, 2> Operands = containerOperands(S);
  const Expr *Own = Operands.front(), *Given = Operands.back();
  if (Kind == Append || Kind == Shrink)
    Set(Own, sizeOf(Own) + (Kind == Append ? 1 : -1));
  else if (Kind >= Copy)
    Set(Own, sizeOf(Given));
  else
    Set(Own, Operands.size() == 1 ? 0 : valueOf(Given));
  if (Kind == Move || Kind == Swap)
    Set(Given, Kind == Swap ? sizeOf(Own) : between(0, INT64_MAX));
  for (const Expr *Container : make_first_range(Sizes))
    forget([&](const Expr *Place) {
      return &Place->type() == &Container->type() &&
             World->mayChange(Container, Place);
    });
  for (const auto &[Container, Size] : Sizes)
    if (World->isFixed(Container) && (Kind != Move || Container == Own))
      assign(World->sizeTerm(Container), Size);
}

void Ranges::execute(const Stmt &S) {
  // Each element that is used has to exist.
  forEachExpr(S, [&](const Expr *Whole) {
    visit(Whole, [&](const Expr *E, Ranges &Here) {
      if (const Subscripting Step = asSubscripting(E);
          Step && &Here == this && !Step.Subscript->isConstant())
        subscriptOf(Step);
      return E->isPlace() ||
             (E->op() > Op::Address && E->op() < Op::LogicalAnd) ||
             E->isConversion();
    });
  });
  if (runsUnknownCode(S))
    forget([&](const Expr *Place) {
      return !isBeyondStores(*World, Place) && !World->isCursor(Place) &&
             (!World->isPrivate(Place) ||
              (World->Mem.isShared(Place) && S.Value &&
               S.Value->is(Op::Verbatim) && S.Value->text().IsStatement));
    });
  if (S.is(StmtKind::Assign))
    store(S.Target, S.Value);
  resize(S);
  dropScratch();
  if (Facts.terms().size() > caps::RelatedIntegers) {
    const Expr *Oldest = Facts.terms().front();
    Facts.forget([&](const Expr *Term) { return Term == Oldest; });
  }
}

void Ranges::join(const Ranges &Other) {
  if (Other.isUnreachable())
    return;
  if (isUnreachable()) {
    *this = Other;
    return;
  }
  Facts.join(Other.Facts);
  erase_if(Cursors, [&](const auto &Entry) {
    return !is_contained(Other.Cursors, Entry);
  });
  erase_if(Conditions, [&](const auto &Entry) {
    return !is_contained(Other.Conditions, Entry);
  });
  Scratch = std::max(Scratch, Other.Scratch);
}

} // namespace symflat::laws
