//===- Runner.cpp - Runs a loop on symbols --------------------------------===//

#include "Arrays/Maps/Runner.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static Wide magnitude(Wide Number) { return Number < 0 ? -Number : Number; }

/// \p Number as the type \p Ty holds it.
static Wide wrapped(Wide Number, const Type &Ty) {
  if (Ty.Kind == TypeKind::Bool)
    return Number != 0;
  const Wide Least = minimumOf(Ty);
  return ((Number - Least) & ((Wide{1} << Ty.Bits) - 1)) + Least;
}

SmallVector<int, 2> pathOf(const Expr *Leaf) {
  if (Leaf->is(Op::Variable))
    return {};
  const Expr *Whole = Leaf->operand(0);
  SmallVector<int, 2> Path = pathOf(Whole);
  Path.push_back(static_cast<int>(
      Leaf->is(Op::Field) ? &Leaf->member() - Whole->type().Members.data()
                          : *constantIn(Leaf->operand(1))));
  return Path;
}

Runner::Runner(Buffers &World, Ranges Known, ArrayRef<Stmt *> Statements)
    : World(World), Before(std::move(Known)), Statements(Statements) {
  DenseSet<const Expr *> Written;
  forEachStmt(Statements.vec(), [&](Stmt &S) {
    if (S.isFirstStore())
      Written.insert(S.Target);
    if (S.is(StmtKind::If) || S.is(StmtKind::Loop))
      Outcomes[&S] = evaluateCondition(S.Value) ? 3 : 0;
    Wide Sum = 0;
    forEachNode(S, [&](const Expr *Node) {
      std::optional<Wide> Number;
      if (Node->is(Op::Literal))
        Number = constantIn(Node);
      else if (Before.facts().has(Node) && !Written.contains(Node))
        Number = Before.constantOf(Linear::of(Node));
      Largest = std::max(Largest, magnitude(Number.value_or(0)));
      if (Number && magnitude(*Number) <= caps::SmallConstant &&
          Node != S.Target)
        Sum = std::max(Sum, magnitude(*Number)) + (*Number != 0);
    });
    Reach = std::max(Reach, Sum);
  });
  IsExact = Largest <= caps::ExactSize;
}

Runner::Value Runner::fail() {
  if (State == Outcome::Done)
    State = Outcome::Failed;
  return {};
}

/// The value in this run of the constant \p Actual. A large one is a parameter,
/// or is near one or its half.
Wide Runner::literal(Wide Actual) {
  if (IsExact || magnitude(Actual) <= caps::SmallConstant)
    return Actual;
  bool HasLargest = false;
  for (auto [Own, Given] : zip(Parameters, Values)) {
    const Wide Size = Own.Actual.Constant;
    if (!Own.Actual.isConstant())
      continue;
    if (magnitude(Size - Actual) <= 2)
      return Given - (Size - Actual);
    if (magnitude(Size / 2 - Actual) <= 1)
      return Given / 2 - (Size / 2 - Actual);
    HasLargest = true;
  }
  if (State == Outcome::Done)
    Parameters.push_back({HasLargest ? Actual : Largest});
  if (State == Outcome::Done)
    State = Outcome::Again;
  return 0;
}

/// The value in this run of \p Actual, a sum that Before knows.
Wide Runner::bind(const Linear &Actual) {
  if (std::optional<Wide> Constant = Before.constantOf(Actual))
    return literal(*Constant);
  for (auto [Own, Given] : zip(Parameters, Values))
    if (std::optional<Wide> Offset = Before.constantOf(Actual - Own.Actual);
        Offset && magnitude(*Offset) <= 2)
      return Given + *Offset;
  // The oldest of the terms that differ by little is likeliest to last.
  ArrayRef<const Expr *> Terms = Before.facts().terms();
  for (bool MustSpell : {true, false})
    for (const Expr *Term : Terms) {
      std::optional<Wide> Offset = Before.constantOf(Actual - Linear::of(Term));
      if (!Offset || magnitude(*Offset) > 2 || State != Outcome::Done ||
          (MustSpell ? !World.spell(Term) : !Actual.factorOf(Term)))
        continue;
      Parameters.push_back({Linear::of(Term)});
      IsExact &= Largest <= caps::SmallConstant;
      State = Outcome::Again;
    }
  return fail().Count;
}

/// The value that \p E, an integer, a size or a cursor, has before the loop.
Runner::Value Runner::input(const Expr *E) {
  if (E->isPlace())
    Inputs.insert(E);
  if (accessOf(E) == Text::Access::Size)
    return World.isFixed(E->operand(0)) && !Scratch.contains(E->operand(0))
               ? Value{.Count = wrapped(bind(Before.sizeOf(E->operand(0))),
                                        E->type())}
               : fail();
  if (isCountable(E->type())) {
    Before.valueOf(E);
    // One that has wrapped around is only known to be near its true value.
    const Linear Own = Linear::of(E);
    if (!Before.facts().has(E) ||
        !Before.provesAtMost(minimumOf(E->type()) - 2, Own) ||
        !Before.provesAtMost(Own, maximumOf(E->type())))
      return fail();
    return {.Count = wrapped(bind(Own), E->type())};
  }
  const Position At = Before.pointee(E);
  MetUnplaced |= !At && World.isCursor(E);
  if (!At)
    return fail();
  return {Value::Address, 0, {At.Buffer, {int(bind(At.Offset))}}, true};
}

Runner::Value Runner::step(Value Pointer, Wide Distance) {
  if (Pointer.Is != Value::Address || (Distance && !Pointer.IsElement))
    return fail();
  if (!Distance)
    return Pointer;
  const Wide Far = IsExact && Values.empty() ? caps::ExactSize * caps::ExactSize
                   : Width                   ? 2048
                                             : 64;
  Distance += Pointer.At.Path.back();
  if (magnitude(Distance) > Far && State == Outcome::Done)
    State = Outcome::RanAway;
  Pointer.At.Path.back() = static_cast<int>(Distance);
  return Pointer;
}

Slot Runner::slotOf(const Expr *Place, bool *IsElement) {
  if (World.isFixed(Place))
    return {Place};
  if (Place->is(Op::Field)) {
    Slot Whole = slotOf(Place->operand(0));
    if (Whole.Path.empty() && State == Outcome::Done)
      return {World.Ctx.field(Whole.Root, Place->member())};
    Whole.Path.push_back(static_cast<int>(
        &Place->member() - Place->operand(0)->type().Members.data()));
    return Whole;
  }
  const Subscripting Next = asSubscripting(Place);
  if (!Next)
    return fail().At;
  Value Start{.Is = Value::Address, .IsElement = true};
  if (wholeOf(Place)) {
    Start.At = slotOf(Next.Base);
    Start.At.Path.push_back(0);
  } else {
    Start = evaluate(Next.Base);
  }
  if (IsElement)
    *IsElement = Start.IsElement;
  return step(std::move(Start), number(Next.Subscript)).At;
}

Wide Runner::number(const Expr *E) {
  const Value Result = evaluate(E);
  return Result.Is == Value::Number ? Result.Count : fail().Count;
}

Runner::Value Runner::load(const Expr *Place) {
  if (auto Known = Variables.find(Place); Known != Variables.end())
    return Known->second;
  const Slot At = slotOf(Place);
  if (State != Outcome::Done)
    return {};
  if (At.Path.empty()) {
    if (!Variables.contains(At.Root)) {
      const Value Given = input(At.Root);
      Variables[At.Root] = Given;
    }
    return Variables[At.Root];
  }
  if (auto Known = Stored.find(At); Known != Stored.end())
    return Known->second;
  if (!Place->type().isScalar() || (Source && Source != At.Root))
    return fail();
  Source = At.Root;
  return {.Is = Value::Symbol, .At = At, .Own = &Place->type()};
}

Runner::Value Runner::convert(const Expr *E) {
  const Type &To = E->type(), &From = E->operand(0)->type();
  Value Result = evaluate(E->operand(0));
  if (Result.Is == Value::Address)
    return To.Element == From.Element ? Result : fail();
  // A symbol survives the way through a type that is no narrower than its own.
  if (Result.Is == Value::Symbol)
    return To.Kind == Result.Own->Kind && To.Bits >= Result.Own->Bits &&
                   !To.isPointer() && !Result.IsNegated
               ? Result
               : fail();
  if (!isCountable(To))
    return fail();
  const bool IsSmallSize = World.AreSmall &&
                           accessOf(E->operand(0)) == Text::Access::Size &&
                           maximumOf(To) >= INT_MAX;
  if (maximumOf(To) < maximumOf(From) && !E->isConstant() && !IsSmallSize &&
      !E->operand(0)->isTest() && To.Kind != TypeKind::Bool)
    Narrowest = std::min(Narrowest, maximumOf(To));
  return {.Count = wrapped(Result.Count, To)};
}

Runner::Value Runner::binary(const Expr *E) {
  Value Left = evaluate(E->operand(0));
  const Value Right = evaluate(E->operand(1));
  Wide A = Left.Count, B = Right.Count;
  if (Left.Is == Value::Address && Right.Is == Value::Number &&
      E->type().isPointer())
    return step(std::move(Left), E->is(Op::Add) ? B : -B);
  if (Left.Is != Right.Is || Left.Is == Value::Symbol)
    return fail();
  if (Left.Is == Value::Address) {
    if (!Left.IsElement || !Right.IsElement || Left.At.Root != Right.At.Root ||
        ArrayRef(Left.At.Path).drop_back() !=
            ArrayRef(Right.At.Path).drop_back())
      return fail();
    A = Left.At.Path.back();
    B = Right.At.Path.back();
  }
  auto Typed = [&](Wide Result) {
    return Value{.Count = wrapped(Result, E->type())};
  };
  switch (E->op()) {
  case Op::Add:
  case Op::Subtract:
    return Typed(E->is(Op::Add) ? A + B : A - B);
  case Op::Less:
  case Op::GreaterEqual:
    return Typed((A < B) == E->is(Op::Less));
  case Op::Greater:
  case Op::LessEqual:
    return Typed((A > B) == E->is(Op::Greater));
  case Op::Equal:
  case Op::NotEqual:
    return Typed((A == B) == E->is(Op::Equal));
  case Op::Multiply: {
    // One factor has to be the width of a flat grid, and so is never stored to.
    auto IsWidth = [&](const Expr *Factor) {
      Factor = withoutCast(Factor);
      return Factor->isInvariant() ||
             (Inputs.contains(Factor) && !Scratch.contains(Factor));
    };
    const Wide Factor = IsWidth(E->operand(1)) ? B : A;
    IsIrregular |=
        none_of(E->operands(), IsWidth) || (Width && Width != Factor);
    Width = Factor;
    return magnitude(A) + magnitude(B) > INT_MAX ? fail() : Typed(A * B);
  }
  case Op::Divide:
  case Op::ShiftRight:
    IsIrregular |= !equalsInteger(E->operand(1), E->is(Op::Divide) ? 2 : 1) ||
                   withoutCast(E->operand(0))->is(E->op());
    if (E->is(Op::Divide) ? B <= 0 : B < 0 || B > 31)
      return fail();
    return Typed(E->is(Op::Divide) ? A / B : A >> B);
  case Op::Remainder:
    IsIrregular = true;
    return B > 0 ? Typed(A % B) : fail();
  default:
    return fail();
  }
}

Runner::Value Runner::evaluate(const Expr *E) {
  if (State != Outcome::Done)
    return {};
  if (E->isPlace())
    return load(E);
  if (E->is(Op::Literal)) {
    const auto *Whole = std::get_if<APSInt>(&E->literal().Value);
    return Whole && Whole->getActiveBits() < 32
               ? Value{.Count = literal(Whole->getExtValue())}
               : fail();
  }
  if (E->isConversion())
    return convert(E);
  if (E->is(Op::Address) || accessOf(E) == Text::Access::Element) {
    Value Result{Value::Address};
    Result.At =
        slotOf(E->is(Op::Address) ? E->operand(0) : World.Ctx.dereference(E),
               &Result.IsElement);
    return Result;
  }
  if (E->is(Op::Verbatim))
    return accessOf(E) == Text::Access::Size || E->isInvariant() ? input(E)
                                                                 : fail();
  if (E->is(Op::Not))
    return {.Count = number(E->operand(0)) == 0};
  if (!E->is(Op::Negate))
    return E->operands().size() == 2 ? binary(E) : fail();
  Value Result = evaluate(E->operand(0));
  if (Result.Is == Value::Number)
    return {.Count = wrapped(-Result.Count, E->type())};
  Result.IsNegated = !Result.IsNegated;
  return Result.Own == &E->type() && E->type().hasSignAlgebra() ? Result
                                                                : fail();
}

bool Runner::test(const Stmt &S) {
  const bool Truth = number(S.Value) != 0;
  Outcomes[&S] |= State == Outcome::Done ? 1 << Truth : 0;
  return Truth && State == Outcome::Done;
}

void Runner::store(const Stmt &S) {
  const Value New = evaluate(S.Value);
  const Slot At = slotOf(S.Target);
  if (State != Outcome::Done)
    return;
  if (!At.Path.empty()) {
    Stored[At] = New;
    Targets.try_emplace(At.Root, S.Target);
    return;
  }
  const Variable *Owner = storageOf(At.Root);
  if (!Owner || !World.isPrivate(At.Root) || Owner->Kind == Storage::Pinned)
    fail();
  Variables[At.Root] = New;
  Scratch.insert(At.Root);
}

void Runner::append(const Expr *Call) {
  const Expr *Vector = Call->operand(0);
  if (!World.isFixed(Vector))
    return void(fail());
  Appends = true;
  const int Next = Appended[Vector]++;
  const Expr *Item = World.standIn(*Vector->type().Item);
  for (auto [Leaf, Part] :
       zip_equal(World.Ctx.leaves(Item), appendedLeaves(World.Ctx, Call))) {
    Slot At{Vector, {Next}};
    append_range(At.Path, pathOf(Leaf));
    Stored[At] = evaluate(Part);
  }
  Targets.try_emplace(Vector, Vector);
}

Runner::Jump Runner::execute(ArrayRef<Stmt *> Block) {
  for (const Stmt *S : Block) {
    if (S->is(StmtKind::Break) || State != Outcome::Done)
      return Jump::Break;
    if (S->is(StmtKind::Continue))
      return Jump::Continue;
    if (S->is(StmtKind::Assign))
      store(*S);
    if (S->is(StmtKind::Evaluate))
      append(S->Value);
    if (S->is(StmtKind::If))
      if (Jump Taken = execute(test(*S) ? S->Body : S->Else);
          Taken != Jump::None)
        return Taken;
    for (bool Goes = S->is(StmtKind::Loop) && (S->testsLast() || test(*S));
         Goes; Goes = test(*S)) {
      if (++Steps > caps::SymbolicRounds)
        fail();
      if (execute(S->Body) == Jump::Break)
        break;
      execute(S->Else);
    }
  }
  return Jump::None;
}

Runner::Outcome Runner::run(ArrayRef<int> Given) {
  Values = Given;
  Variables.clear();
  Stored.clear();
  Appended.clear();
  Width.reset();
  State = Outcome::Done;
  Steps = 0;
  execute(Statements);
  if (State != Outcome::Again)
    return State;
  if (Parameters.size() > 2)
    return Outcome::Failed;
  const int Most = static_cast<int>(
      Parameters.size() == 1 ? 8 + 2 * Reach : std::max<Wide>(6 + Reach, 10));
  for (Parameter &Next : Parameters) {
    const Linear &Actual = Next.Actual;
    const Wide Low = Before.facts().lower(Actual),
               High = Before.facts().upper(Actual);
    Next.Samples.clear();
    // The largest comes first. A known size is only tried with its own parity.
    for (int Sample = Most; Sample >= -2; --Sample)
      if (Actual.isConstant()
              ? Sample >= 6 && (Sample - Actual.Constant) % 2 == 0
              : Sample <= High && Sample >= std::min<Wide>(Low, 4))
        Next.Samples.push_back(Sample);
    if (Next.Samples.size() < 2)
      return Outcome::Failed;
  }
  return State;
}

bool Runner::areRunsEnough() const {
  if (Parameters.empty())
    return true;
  return !IsIrregular && Reach <= Wide{2} * caps::SmallConstant &&
         all_of(make_second_range(Outcomes),
                [](unsigned Bits) { return Bits == 3; }) &&
         all_of(Parameters, [&](const Parameter &Next) {
           return Narrowest == Zone::Unbounded ||
                  Before.provesAtMost(Next.Actual * 2 + Reach, Narrowest);
         });
}

} // namespace symflat::laws
