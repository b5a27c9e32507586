//===- Operations.cpp - What instructions compute, as terms ---------------===//

#include "Proof/Operations.h"

#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"

using namespace llvm;

namespace symflat::check {

Sum Registers::choose(const z3::expr &If, const Sum &A, const Sum &B) {
  if (Search.leavesOpen(If))
    return S.Ints.choose(If, A, B);
  return Search.decide(If) ? A : B;
}

Real Registers::choose(const z3::expr &If, const Real &A, const Real &B) {
  if (Search.leavesOpen(If))
    return S.Reals.choose(If, A, B);
  return Search.decide(If) ? A : B;
}

Datum Registers::select(SelectInst &I) {
  z3::expr If = condition(I.getCondition());
  if (Search.leavesOpen(If) && !I.getType()->isIntegerTy(1)) {
    Cells First = bytes(I.getTrueValue());
    if (std::optional<Cells> Both =
            S.choose(If, First, bytes(I.getFalseValue())))
      return std::move(*Both);
  }
  return get(Search.decide(If) ? I.getTrueValue() : I.getFalseValue());
}

Datum Registers::constant(Constant &C) {
  if (auto *Float = dyn_cast<ConstantFP>(&C))
    return S.Reals.constant(Float->getValue());
  if (isa<UndefValue>(C))
    return Cells();
  std::optional<APInt> Value = constantBits(&C, Layout);
  if (!Value)
    unsupported("uses a constant that is not a number");
  if (Value->getBitWidth() == 1)
    return S.L.truth(Value->isOne());
  return Sum(*Value);
}

Datum Registers::get(Value *V) {
  auto *C = dyn_cast<Constant>(V);
  if (!C)
    return Values.at(V);
  auto Found = Memo.Constants.find(C);
  if (Found == Memo.Constants.end())
    Found = Memo.Constants.emplace(C, constant(*C)).first;
  return Found->second;
}

Sum Registers::integer(Value *V) {
  Datum D = get(V);
  if (auto *Parts = std::get_if<Cells>(&D))
    return S.assemble(*Parts, Layout.getTypeStoreSize(V->getType()));
  if (auto *Bit = std::get_if<z3::expr>(&D))
    return choose(*Bit, Sum(-1), Sum(0));
  return std::get<Sum>(std::move(D));
}

Real Registers::real(Value *V) {
  Datum D = get(V);
  if (auto *Parts = std::get_if<Cells>(&D))
    return S.assemble(*Parts, V->getType()->getFltSemantics());
  return std::get<Real>(std::move(D));
}

z3::expr Registers::condition(Value *V) {
  Datum D = get(V);
  if (auto *Bit = std::get_if<z3::expr>(&D))
    return *Bit;
  return S.Ints.less(0, S.Ints.wrap(integer(V), 1, false));
}

Cells Registers::bytes(Value *V) {
  Datum D = get(V);
  if (auto *Parts = std::get_if<Cells>(&D))
    return std::move(*Parts);
  uint64_t Size = Layout.getTypeStoreSize(V->getType());
  if (auto *Float = std::get_if<Real>(&D))
    return {{0, {Size, *Float}}};
  if (V->getType()->isIntegerTy(1))
    return {{0, {Size, -integer(V)}}};
  if (!Layout.typeSizeEqualsStoreSize(V->getType()))
    unsupported("stores an integer of an odd width");
  return {{0, {Size, integer(V)}}};
}

Datum Registers::opaque(StringRef Name, User::op_range Operands, Type &Result) {
  std::vector<z3::expr> Arguments;
  for (Value *Operand : Operands) {
    if (Operand->getType()->isFloatingPointTy())
      S.Reals.spellOut(real(Operand), Arguments);
    else if (Operand->getType()->isIntegerTy())
      Arguments.push_back(S.Ints.term(integer(Operand)));
    else
      unsupported("uses " + Name);
  }
  if (Result.isFloatingPointTy())
    return S.Reals.opaque(Name, Arguments, Result.getFltSemantics());
  if (!Result.isIntegerTy() || Result.isIntegerTy(1))
    unsupported("uses " + Name);
  return S.Ints.opaque(Name, Arguments, Result.getIntegerBitWidth());
}

static Datum applyToReals(Floats &Reals, Instruction &I, const Real &A,
                          const Real &B) {
  if (auto *Comparison = dyn_cast<FCmpInst>(&I))
    return Reals.compare(Comparison->getPredicate(), A, B);
  if (I.getOpcode() == Instruction::FMul)
    return Reals.multiply(A, B);
  if (I.getOpcode() == Instruction::FDiv)
    return Reals.divide(A, B);
  return Reals.add(A, I.getOpcode() == Instruction::FAdd ? B : Reals.negate(B));
}

Datum Registers::floating(Instruction &I) {
  Real A = real(I.getOperand(0));
  Real B = real(I.getOperand(1));
  auto Identity = [](const Real &R) {
    return FloatMemo::Operand(R.Type, R.Core, R.Negated, R.IsNaN, R.MinusZero);
  };
  unsigned Which = isa<FCmpInst>(I)
                       ? Instruction::OtherOpsEnd +
                             unsigned(cast<FCmpInst>(I).getPredicate())
                       : I.getOpcode();
  auto Key = std::tuple(Which, Identity(A), Identity(B));
  if (!Memo.Index.contains(Key)) {
    Memo.Entries.push_back({A, B, applyToReals(S.Reals, I, A, B)});
    Memo.Index[Key] = Memo.Entries.size() - 1;
  }
  return Memo.Entries[Memo.Index[Key]].Result;
}

Datum Registers::logical(BinaryOperator &I) {
  z3::expr A = condition(I.getOperand(0));
  z3::expr B = condition(I.getOperand(1));
  if (!I.isBitwiseLogicOp())
    unsupported("computes with integers of one bit");
  return I.getOpcode() == Instruction::And  ? S.L.both(A, B)
         : I.getOpcode() == Instruction::Or ? S.L.either(A, B)
                                            : S.L.differ(A, B);
}

Sum Registers::bitwise(BinaryOperator &I, Sum A, Sum B) {
  unsigned Width = I.getType()->getIntegerBitWidth();
  unsigned Opcode = I.getOpcode();
  if (I.isCommutative() &&
      (A.isConstant() ||
       (!B.isConstant() && S.Ints.term(A).id() > S.Ints.term(B).id())))
    std::swap(A, B);
  const APInt &C = B.Constant;
  if (I.isShift() && B.isConstant()) {
    unsigned Amount = C.getLimitedValue(Width);
    return S.Ints.wrap(
        Opcode == Instruction::Shl
            ? A * powerOfTwo(Amount)
            : S.Ints.shiftRight(Opcode == Instruction::LShr
                                    ? S.Ints.wrap(A, Width, false)
                                    : A,
                                Amount),
        Width);
  }
  if (A.isConstant() && B.isConstant())
    return Opcode == Instruction::And  ? A.Constant & C
           : Opcode == Instruction::Or ? A.Constant | C
                                       : A.Constant ^ C;
  if (B.isConstant() && (C.isZero() || C.isAllOnes()))
    return Opcode == Instruction::Xor ? (C.isZero() ? A : B - A)
           : C.isZero() == (Opcode == Instruction::Or) ? A
                                                       : B;
  unsigned Low = 0;
  unsigned Length = 0;
  if (Opcode == Instruction::And && B.isConstant() && !C.isNegative() &&
      C.isShiftedMask(Low, Length))
    return S.Ints.wrap(S.Ints.shiftRight(A, Low), Length, false) *
           powerOfTwo(Low);
  return S.Ints.opaque(I.getOpcodeName(), {S.Ints.term(A), S.Ints.term(B)},
                       Width);
}

Datum Registers::arithmetic(BinaryOperator &I) {
  Sum A = integer(I.getOperand(0));
  Sum B = integer(I.getOperand(1));
  unsigned Width = I.getType()->getIntegerBitWidth();
  // Lowering has put a check before each operation that must not overflow.
  auto Result = [&](const Sum &Exact) {
    return isa<OverflowingBinaryOperator>(I) && I.hasNoSignedWrap()
               ? Exact
               : S.Ints.wrap(Exact, Width);
  };
  auto Unsigned = [&](const Sum &V) { return S.Ints.wrap(V, Width, false); };
  switch (I.getOpcode()) {
  case Instruction::Add:
    return Result(A + B);
  case Instruction::Sub:
    return Result(A - B);
  case Instruction::Mul:
    return Result(S.Ints.multiply(A, B));
  case Instruction::SDiv:
    return S.Ints.divide(A, B);
  case Instruction::SRem:
    return S.Ints.remainder(A, B);
  case Instruction::UDiv:
    return Result(S.Ints.divide(Unsigned(A), Unsigned(B)));
  case Instruction::URem:
    return Result(S.Ints.remainder(Unsigned(A), Unsigned(B)));
  default:
    return bitwise(I, A, B);
  }
}

z3::expr Registers::compare(ICmpInst &I) {
  Sum A = integer(I.getOperand(0));
  Sum B = integer(I.getOperand(1));
  if (Type *T = I.getOperand(0)->getType();
      I.isUnsigned() && T->isIntegerTy()) {
    A = S.Ints.wrap(A, T->getIntegerBitWidth(), false);
    B = S.Ints.wrap(B, T->getIntegerBitWidth(), false);
  }
  CmpInst::Predicate Relation = I.getPredicate();
  if (I.isEquality())
    return S.L.differ(S.Ints.equal(A, B),
                      S.L.truth(Relation == CmpInst::ICMP_NE));
  if (ICmpInst::isGT(Relation) || ICmpInst::isGE(Relation))
    std::swap(A, B);
  return S.Ints.less(A, B + I.isNonStrictPredicate());
}

Datum Registers::convert(CastInst &I) {
  Value *V = I.getOperand(0);
  Type *To = I.getType();
  unsigned FromWidth = V->getType()->getScalarSizeInBits();
  switch (I.getOpcode()) {
  case Instruction::Trunc:
    if (To->isIntegerTy(1))
      return condition(V);
    return S.Ints.wrap(integer(V), To->getIntegerBitWidth());
  case Instruction::ZExt:
    return S.Ints.wrap(integer(V), FromWidth, false);
  case Instruction::SExt:
  case Instruction::PtrToInt:
  case Instruction::IntToPtr:
    return integer(V);
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    return S.Reals.convert(real(V), To->getFltSemantics());
  case Instruction::SIToFP:
    return S.Reals.fromInteger(integer(V), FromWidth, To->getFltSemantics());
  case Instruction::UIToFP:
    return S.Reals.fromInteger(S.Ints.wrap(integer(V), FromWidth, false),
                               FromWidth, To->getFltSemantics());
  case Instruction::FPToSI:
    return S.Reals.truncate(real(V));
  case Instruction::FPToUI:
    return S.Ints.wrap(S.Reals.truncate(real(V)), To->getIntegerBitWidth());
  case Instruction::BitCast:
    return bytes(V);
  default:
    unsupported(Twine("uses the conversion ") + I.getOpcodeName());
  }
}

Datum Registers::address(GetElementPtrInst &I) {
  Sum Result = integer(I.getPointerOperand());
  for (auto Step = gep_type_begin(I); Step != gep_type_end(I); ++Step) {
    Sum Index = integer(Step.getOperand());
    if (StructType *Struct = Step.getStructTypeOrNull())
      Result =
          Result + Sum(Layout.getStructLayout(Struct)
                           ->getElementOffset(Index.Constant.getZExtValue())
                           .getFixedValue());
    else
      Result = Result + Index * APInt(Sum::Width,
                                      Step.getSequentialElementStride(Layout));
  }
  return Result;
}

Real Registers::extremum(CallInst &Call, bool Least) {
  Real A = real(Call.getArgOperand(0));
  Real B = real(Call.getArgOperand(1));
  // Of two zeros, C lets either be the result.
  z3::expr First = S.L.apply(Call.getCalledFunction()->getName() + ".first",
                             {A.MinusZero, B.MinusZero}, S.L.Z.bool_sort());
  Real Result = A;
  Result.MinusZero = z3::ite(First, A.MinusZero, B.MinusZero);
  if (A.Known && A.Known->isZero())
    Result.Known.reset();

  const std::pair<z3::expr, const Real &> Cases[] = {
      {A.IsNaN, B},
      {B.IsNaN, A},
      {S.Reals.compare(CmpInst::FCMP_OLT, A, B), Least ? A : B},
      {S.Reals.compare(CmpInst::FCMP_OGT, A, B), Least ? B : A}};
  SmallVector<const std::pair<z3::expr, const Real &> *, 4> Open;
  for (const auto &Case : Cases) {
    if (Search.leavesOpen(Case.first)) {
      Open.push_back(&Case);
    } else if (Search.decide(Case.first)) {
      Result = Case.second;
      break;
    }
  }
  for (const auto *Case : reverse(Open))
    Result = S.Reals.choose(Case->first, Case->second, Result);
  return Result;
}

Datum Registers::primitive(CallInst &Call) {
  Intrinsic::ID Which = Call.getIntrinsicID();
  switch (Which) {
  case Intrinsic::fabs:
    return S.Reals.absolute(real(Call.getArgOperand(0)));
  case Intrinsic::copysign: {
    Real Size = S.Reals.absolute(real(Call.getArgOperand(0)));
    Real Sign = real(Call.getArgOperand(1));
    z3::expr Any = S.L.variable(S.L.freshName(), S.L.Z.bool_sort());
    z3::expr Negative = S.Reals.signBit(Sign);
    if (Search.leavesOpen(Sign.IsNaN))
      Negative = S.L.choose(Sign.IsNaN, Any, Negative);
    else if (Search.decide(Sign.IsNaN))
      Negative = Any;
    return choose(Negative, S.Reals.negate(Size), Size);
  }
  case Intrinsic::minnum:
  case Intrinsic::maxnum:
    return extremum(Call, Which == Intrinsic::minnum);
  case Intrinsic::is_fpclass:
    return S.Reals.isInClass(
        real(Call.getArgOperand(0)),
        FPClassTest(cast<ConstantInt>(Call.getArgOperand(1))->getZExtValue()));
  case Intrinsic::abs: {
    Sum A = integer(Call.getArgOperand(0));
    Sum Size = choose(S.Ints.nonNegative(A), A, -A);
    if (cast<Constant>(Call.getArgOperand(1))->isOneValue())
      return Size;
    return S.Ints.wrap(Size, Call.getType()->getIntegerBitWidth());
  }
  default:
    return opaque(Call.getCalledFunction()->getName(), Call.args(),
                  *Call.getType());
  }
}

Datum Registers::compute(Instruction &I) {
  // Calling conventions carry structs of floats in vectors.
  bool OnlyMoves = isa<ExtractValueInst, BitCastInst>(I);
  auto IsVector = [](Value *V) { return V->getType()->isVectorTy(); };
  if (!OnlyMoves && (IsVector(&I) || any_of(I.operands(), IsVector)))
    unsupported("computes with vectors");
  if (I.getType()->isIntegerTy() && I.getType()->getIntegerBitWidth() > 256)
    unsupported("computes with very wide integers");
  if (I.getOpcode() == Instruction::FNeg)
    return S.Reals.negate(real(I.getOperand(0)));
  if (I.getOpcode() == Instruction::FRem)
    return opaque("fmod", I.operands(), *I.getType());
  if (isa<FCmpInst>(I) || (I.isBinaryOp() && I.getType()->isFloatingPointTy()))
    return floating(I);
  if (auto *Binary = dyn_cast<BinaryOperator>(&I))
    return I.getType()->isIntegerTy(1) ? logical(*Binary) : arithmetic(*Binary);
  if (auto *Comparison = dyn_cast<ICmpInst>(&I))
    return compare(*Comparison);
  if (auto *Cast = dyn_cast<CastInst>(&I))
    return convert(*Cast);
  if (auto *Element = dyn_cast<GetElementPtrInst>(&I))
    return address(*Element);
  if (auto *Call = dyn_cast<CallInst>(&I))
    return primitive(*Call);
  if (auto *Selection = dyn_cast<SelectInst>(&I))
    return select(*Selection);
  if (auto *Field = dyn_cast<ExtractValueInst>(&I))
    if (auto *Struct = dyn_cast<StructType>(I.getOperand(0)->getType());
        Struct && Field->getNumIndices() == 1)
      return S.slice(
          bytes(I.getOperand(0)),
          Layout.getStructLayout(Struct)->getElementOffset(*Field->idx_begin()),
          Layout.getTypeStoreSize(I.getType()));
  unsupported(Twine("uses the instruction ") + I.getOpcodeName());
}

} // namespace symflat::check
