//===- Graph.cpp - Code without statements --------------------------------===//

#include "Graph/Graph.h"

#include "symflat/IR/ZeroSign.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/bit.h"

#include <cmath>

using namespace llvm;

namespace symflat::batch {

static bool isConstant(Ref Value) { return Value.is(Kind::Constant); }
static bool isSingle(Ref Value) { return Value->IsSingle; }
static bool isUndefined(Ref Value) { return Value.is(Kind::Undefined); }
static bool hasMagnitude(Ref Value, double Magnitude) {
  return isConstant(Value) && Value->Magnitude == Magnitude;
}

static double roundToFloat(double Value) {
  APFloat Result(Value);
  bool IsInexact = false;
  Result.convert(APFloat::IEEEsingle(), APFloat::rmNearestTiesToEven,
                 &IsInexact);
  return Result.convertToDouble();
}

Ref Graph::intern(Node Wanted) {
  const Node *&Found = Known[{Wanted.What, Wanted.Operands, Wanted.IsSingle,
                              llvm::bit_cast<uint64_t>(Wanted.Magnitude),
                              Wanted.Place ? Wanted.Place->id() : 0}];
  if (!Found) {
    Wanted.Id = Nodes.size();
    Found = &Nodes.emplace_back(std::move(Wanted));
  }
  return Found;
}

Ref Graph::truth(bool Value) { return intern({Kind::True}).negatedIf(!Value); }

Ref Graph::both(Ref A, Ref B) {
  if (A.isFalse() || B.isFalse() || A == ~B)
    return truth(false);
  if (A.isTrue() || A == B)
    return B;
  if (B.isTrue())
    return A;
  return intern({Kind::And, {std::min(A, B), std::max(A, B)}});
}

Ref Graph::mux(Ref Condition, Ref Then, Ref Else) {
  if (Condition.isNegated())
    return mux(~Condition, Else, Then);
  if (Condition.isTrue() || Then == Else)
    return Then;
  if (Then.isTrue() || Then == Condition)
    return either(Condition, Else);
  if (Then.isFalse() || Then == ~Condition)
    return both(~Condition, Else);
  if (Else.isTrue() || Else == ~Condition)
    return either(~Condition, Then);
  if (Else.isFalse() || Else == Condition)
    return both(Condition, Then);
  bool Flip = Then.isNegated();
  return intern({Kind::Mux,
                 {Condition, Then.negatedIf(Flip), Else.negatedIf(Flip)}})
      .negatedIf(Flip);
}

Ref Graph::compare(Kind What, Ref A, Ref B) {
  if (isUndefined(A) || isUndefined(B))
    return truth(false);
  A = loosen(A);
  B = loosen(B);
  if (isConstant(A) && isConstant(B))
    return truth((What != Kind::Equal && A.number() < B.number()) ||
                 (What != Kind::Less && A.number() == B.number()));
  // -a < -b iff b < a. Of the two forms, keep the one in which the older
  // variable has no sign.
  Ref Lead = isConstant(A) ? B : isConstant(B) ? A : std::min(A, B);
  if (Lead.isNegated())
    std::tie(A, B) = std::pair(-B, -A);
  for (Ref *Side : {&A, &B})
    if (hasMagnitude(*Side, 0))
      *Side = Side->node();
  if (What == Kind::Equal && B < A)
    std::swap(A, B);
  return intern({What, {A, B}});
}

Ref Graph::signBit(Ref Value) {
  if (isConstant(Value) || isUndefined(Value))
    return truth(Value.isNegated());
  return intern({Kind::SignBit, {Value.node()}}).negatedIf(Value.isNegated());
}

Ref Graph::given(const ir::Expr *Test) {
  return intern({.What = Kind::Given, .Place = Test});
}

Ref Graph::constant(double Value) {
  double Magnitude = std::fabs(Value);
  return intern({.What = Kind::Constant,
                 .IsSingle =
                     std::isnan(Value) || roundToFloat(Magnitude) == Magnitude,
                 .Magnitude = Magnitude})
      .negatedIf(std::signbit(Value));
}

Ref Graph::input(const ir::Expr *Place, Precision Fits) {
  return intern({.What = Kind::Input,
                 .IsSingle = Fits == Precision::Single,
                 .Place = Place});
}

Ref Graph::address(const ir::Expr *Place) {
  return intern({.What = Kind::Address, .Place = Place});
}

Ref Graph::select(Ref Condition, Ref Then, Ref Else) {
  if (Condition.isNegated())
    return select(~Condition, Else, Then);
  if (Then.is(Kind::Select) && Then->Operands[0] == Condition)
    Then = Then.arm(true);
  if (Else.is(Kind::Select) && Else->Operands[0] == Condition)
    Else = Else.arm(false);
  if (Condition.isTrue() || Then == Else || isUndefined(Else))
    return Then;
  if (isUndefined(Then))
    return Else;
  bool Flip = Then.isNegated() && Else.isNegated();
  return intern({Kind::Select,
                 {Condition, Then.negatedIf(Flip), Else.negatedIf(Flip)},
                 Then->IsSingle && Else->IsSingle})
      .negatedIf(Flip);
}

/// The value of an operation on constants, before any rounding to float.
static double fold(Kind What, ArrayRef<Ref> Operands) {
  double A = Operands.front().number(), B = Operands.back().number();
  switch (What) {
  case Kind::Add:
    return (APFloat(A) + APFloat(B)).convertToDouble();
  case Kind::Multiply:
    return (APFloat(A) * APFloat(B)).convertToDouble();
  case Kind::Divide:
    return (APFloat(A) / APFloat(B)).convertToDouble();
  case Kind::Sqrt:
    return std::sqrt(A);
  case Kind::Abs:
    return std::fabs(A);
  case Kind::Min:
    return std::min(A, B);
  case Kind::Max:
    return std::max(A, B);
  case Kind::CopySign:
    return std::copysign(A, B);
  case Kind::Floor:
    return std::floor(A);
  case Kind::Ceil:
    return std::ceil(A);
  case Kind::Trunc:
    return std::trunc(A);
  case Kind::Narrow:
    return roundToFloat(A);
  default:
    llvm_unreachable("not an operation on real numbers");
  }
}

// A double has more than twice the digits of a float, so for these operations
// rounding to double first and to float afterwards is as good as rounding once.
Ref Graph::arithmetic(Kind What, Precision Rounding, ArrayRef<Ref> Operands) {
  bool IsSingle = Rounding == Precision::Single;
  if (any_of(Operands, isUndefined))
    return undefined();
  if (all_of(Operands, isConstant)) {
    double Value = fold(What, Operands);
    return constant(IsSingle ? roundToFloat(Value) : Value);
  }
  Node Result{What, to_vector<3>(Operands), IsSingle};
  bool Flip = false;
  if (What == Kind::Multiply || What == Kind::Divide) {
    for (Ref &Factor : Result.Operands) {
      Flip ^= Factor.isNegated();
      Factor = Factor.node();
    }
    if (hasMagnitude(Operands[1], 1))
      return Result.Operands[0].negatedIf(Flip);
    if (What == Kind::Multiply && hasMagnitude(Operands[0], 1))
      return Result.Operands[1].negatedIf(Flip);
  }
  if (What == Kind::Add || What == Kind::Multiply)
    sort(Result.Operands);
  return intern(std::move(Result)).negatedIf(Flip);
}

Ref Graph::apply(Kind What, ArrayRef<Ref> Operands) {
  if (any_of(Operands, isUndefined))
    return undefined();
  if (What >= Kind::BitAnd)
    return intern({What, to_vector<3>(Operands), /*IsSingle=*/false});
  if (all_of(Operands, isConstant))
    return constant(fold(What, Operands));
  Ref A = Operands.front(), B = Operands.back();
  if (What == Kind::Narrow) {
    if (A->IsSingle)
      return A;
    bool IsArithmetic = A->What >= Kind::Add && A->What <= Kind::Sqrt;
    return (IsArithmetic && all_of(A->Operands, isSingle)
                ? arithmetic(A->What, Precision::Single, A->Operands)
                : intern({What, {A.node()}}))
        .negatedIf(A.isNegated());
  }
  if ((What == Kind::Min || What == Kind::Max) && A.isNegated() &&
      B.isNegated())
    return -apply(What == Kind::Min ? Kind::Max : Kind::Min, {-A, -B});
  Node Result{What, to_vector<3>(Operands), all_of(Operands, isSingle)};
  if (What == Kind::Abs || What == Kind::CopySign)
    Result.Operands[0] = A.node();
  return intern(std::move(Result));
}

Ref Graph::withOperands(const Node &N, ArrayRef<Ref> Operands) {
  if (N.What == Kind::And)
    return both(Operands[0], Operands[1]);
  if (N.What == Kind::Mux)
    return mux(Operands[0], Operands[1], Operands[2]);
  if (N.What == Kind::Select)
    return select(Operands[0], Operands[1], Operands[2]);
  Node Copy = N;
  Copy.Operands.assign(Operands.begin(), Operands.end());
  if (N.What == Kind::Add || N.What == Kind::Multiply || N.What == Kind::Equal)
    sort(Copy.Operands);
  return intern(std::move(Copy));
}

Ref Graph::loosen(Ref Value) {
  auto Found = Loose.find(Value.node());
  Ref Result = Found != Loose.end() ? Found->second : loosenNode(*Value.node());
  Loose.try_emplace(Value.node(), Result);
  Loose.try_emplace(Result.node(), Result.node());
  return Result.negatedIf(Value.isNegated());
}

Ref Graph::loosenNode(const Node &N) {
  if (N.Operands.empty())
    return &N;
  if (N.What == Kind::Select) {
    Ref Then = loosen(N.Operands[1]);
    return select(N.Operands[0], Then, loosen(N.Operands[2]));
  }
  using ir::FloatOperation;
  FloatOperation Operation = N.What == Kind::Divide ? FloatOperation::Quotient
                             : N.What == Kind::CopySign
                                 ? FloatOperation::CopySign
                             : N.What == Kind::Abs ? FloatOperation::Signless
                                                   : FloatOperation::Ordinary;
  SmallVector<Ref, 3> Operands = N.Operands;
  for (auto [I, Operand] : enumerate(Operands))
    if (ir::zeroSignOfOperand(Operation, I, ir::ZeroSign::Leaves) !=
        ir::ZeroSign::FeedsBack)
      Operand = loosen(Operand);
  if (N.What > Kind::Sqrt)
    return apply(N.What, Operands);
  Precision Rounding = N.IsSingle ? Precision::Single : Precision::Double;
  if (N.What != Kind::Add)
    return arithmetic(N.What, Rounding, Operands);

  // -(a + b) = -a + -b. The form that is met first stands for both.
  Ref A = std::min(Operands[0], Operands[1]);
  Ref B = std::max(Operands[0], Operands[1]);
  if (auto Opposite = LooseSums.find({-A, -B, N.IsSingle});
      Opposite != LooseSums.end())
    return -Opposite->second;
  if (A.isNegated() && B.isNegated())
    return -(LooseSums[{-A, -B, N.IsSingle}] =
                 arithmetic(Kind::Add, Rounding, {-A, -B}));
  return LooseSums[{A, B, N.IsSingle}] =
             arithmetic(Kind::Add, Rounding, {A, B});
}

std::vector<const Node *> schedule(ArrayRef<Ref> Roots,
                                   function_ref<bool(const Node *)> IsGiven) {
  SetVector<const Node *, std::vector<const Node *>> Order;
  auto Visit = [&](auto &Self, const Node *N) -> void {
    if (Order.contains(N))
      return;
    if (!IsGiven || !IsGiven(N))
      for (Ref Operand : reverse(N->Operands))
        Self(Self, Operand.node());
    Order.insert(N);
  };
  for (Ref Root : Roots)
    Visit(Visit, Root.node());
  return Order.takeVector();
}

std::vector<Ref> rewrite(Graph &G, ArrayRef<Ref> Roots,
                         function_ref<Ref(Ref)> Map,
                         function_ref<bool(const Node *)> IsGiven) {
  DenseMap<const Node *, Ref> Done;
  auto Updated = [&](Ref Old) {
    return Done.at(Old.node()).negatedIf(Old.isNegated());
  };
  for (const Node *N : schedule(Roots, IsGiven)) {
    Ref New = N;
    if (!IsGiven || !IsGiven(N))
      if (auto Operands = to_vector<3>(map_range(N->Operands, Updated));
          Operands != N->Operands)
        New = G.withOperands(*N, Operands);
    // An operand that the node has come down to has been mapped already.
    if (New->What == N->What)
      New = Map(New.node()).negatedIf(New.isNegated());
    if (std::string Name = G.nameOf(N); !Name.empty() && !New.isNegated())
      G.setName(New.node(), Name);
    Done[N] = New;
  }
  std::vector<Ref> Result;
  append_range(Result, map_range(Roots, Updated));
  return Result;
}

unsigned costOf(ArrayRef<const Node *> Nodes) {
  unsigned Total = 0;
  for (const Node *N : Nodes)
    Total += N->Operands.empty()    ? 0
             : N->What == Kind::Mux ? 3
             : N->isSlow()          ? 8
                                    : 1;
  return Total;
}

} // namespace symflat::batch
