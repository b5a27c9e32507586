//===- Checks.cpp - Making undefined behaviour explicit -------------------===//
//
// A failed check in the original takes its input out of the comparison, so a
// check may say Undefined only where the language does. Where in doubt it says
// Unmodelled, which rules out a proof.
//
//===----------------------------------------------------------------------===//

#include "Model/Program.h"

#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstVisitor.h"

using namespace llvm;

namespace symflat::check {

static constexpr StringLiteral CarriedMark = "symflat.carried";

bool toleratesUnset(const LoadInst &Load) {
  return Load.hasMetadata(CarriedMark);
}

void tolerateUnset(LoadInst &Load) {
  Load.setMetadata(CarriedMark, MDNode::get(Load.getContext(), {}));
}

/// Whether \p U passes or returns a struct in registers, padding and all.
static bool isCarried(const Use &U) {
  if (auto *Call = dyn_cast<CallBase>(U.getUser()))
    return Call->isArgOperand(&U) && !isa<IntrinsicInst>(Call) &&
           !Call->paramHasAttr(Call->getArgOperandNo(&U), Attribute::NoUndef);
  auto *Return = dyn_cast<ReturnInst>(U.getUser());
  return Return && !Return->getFunction()->hasRetAttribute(Attribute::NoUndef);
}

namespace {

class CheckInserter : public InstVisitor<CheckInserter> {
public:
  CheckInserter(Program &P, bool Exact)
      : P(P), B(P.IR->getContext()),
        NoMinimum(!Exact && P.Plays == Program::Original) {}

  void check(Instruction &I) {
    At = &I;
    B.SetInsertPoint(&I);
    // Arithmetic on the address of a variable has been folded.
    for (Value *Operand : I.operands())
      if (isa<ConstantExpr>(Operand) && isa<GEPOperator>(Operand) &&
          !isa<PHINode>(I) && getLoadStorePointerOperand(&I) != Operand)
        checkDerived(Operand, I);
    visit(I);
  }

  void checkArguments(Function &F) {
    At = &*F.getEntryBlock().getFirstNonPHIOrDbgOrAlloca();
    B.SetInsertPoint(At);
    for (Argument &Passed : F.args())
      checkNotNull(&Passed, F.getAttributes().getParamAttrs(Passed.getArgNo()));
  }

  void visitLoadInst(LoadInst &I) {
    if (all_of(I.uses(), isCarried) || I.getName().starts_with("bf.load") ||
        I.getType()->isVectorTy() || I.getType()->isAggregateType())
      tolerateUnset(I);
  }
  void visitBinaryOperator(BinaryOperator &I);
  void visitGetElementPtrInst(GetElementPtrInst &I);
  void visitIntrinsicInst(IntrinsicInst &I);
  void visitICmpInst(ICmpInst &I);
  void visitFPToSIInst(FPToSIInst &I) { checkConversion(I, true); }
  void visitFPToUIInst(FPToUIInst &I) { checkConversion(I, false); }
  void visitBitCastInst(BitCastInst &I) { checkSignRead(I.getOperand(0)); }
  void visitUnreachableInst(UnreachableInst &) {
    defined(B.getFalse(), "reaches code that must not be reached");
  }
  void visitPtrToIntInst(PtrToIntInst &I) {
    if (!I.getName().starts_with("sub.ptr"))
      checkShared(I.getOperand(0), "uses an address as a number");
  }
  void visitIntToPtrInst(IntToPtrInst &I) {
    // A pointer to a member function keeps the address in an integer.
    if (!I.getName().starts_with("memptr.nonvirtualfn"))
      checkShared(I.getOperand(0), "uses a number as an address");
  }
  void visitReturnInst(ReturnInst &I) {
    if (I.getReturnValue())
      checkNotNull(I.getReturnValue(),
                   I.getFunction()->getAttributes().getRetAttrs());
  }
  void visitAllocaInst(AllocaInst &I) {
    if (I.isArrayAllocation())
      P.require(B.CreateICmpULE(B.CreateZExt(I.getArraySize(), B.getInt64Ty()),
                                B.getInt64(LongestVariableArray)),
                I, Ending::Unmodelled, "has a long array of variable length");
  }
  void visitAtomicRMWInst(AtomicRMWInst &) { unmodelled("updates an atomic"); }
  void visitAtomicCmpXchgInst(AtomicCmpXchgInst &) {
    unmodelled("updates an atomic");
  }
  void visitTerminator(Instruction &I) {
    // Only branches with a location count towards coverage.
    if (I.getNumOperands() && I.getOperand(0)->getName().starts_with("cleanup"))
      I.setDebugLoc({});
  }
  void visitIndirectBrInst(IndirectBrInst &) {
    unmodelled("jumps to a computed label");
  }

private:
  void defined(Value *Holds, const Twine &Why) {
    P.require(Holds, *At, Ending::Undefined, Why);
  }
  void unmodelled(const Twine &Why) {
    P.require(B.getFalse(), *At, Ending::Unmodelled, Why);
  }
  /// Runs can go on with an address that both versions have. A proof cannot.
  void checkShared(Value *Address, const Twine &Why) {
    if (Address->getType()->isVectorTy())
      return unmodelled(Why);
    if (!Address->getType()->isPointerTy())
      Address = B.CreateIntToPtr(Address, B.getPtrTy());
    P.require(callHook(B, Hook::IsShared, Address), *At, Ending::Unmodelled,
              Why);
  }
  void checkNotNull(Value *Pointer, AttributeSet Has) {
    // A reference, which has a size too, is checked where it is used.
    if (Has.hasAttribute(Attribute::NonNull) && !Has.getDereferenceableBytes())
      defined(B.CreateIsNotNull(Pointer),
              "has a null pointer that is declared nonnull");
  }
  Value *isNotMinimum(Value *V);
  void assumeNotMinimum(Value *Holds);
  void checkOverflow(BinaryOperator &I);
  void checkConversion(CastInst &I, bool Signed);
  void checkSignRead(Value *V);
  void checkDerived(Value *Pointer, Instruction &Before);

  Program &P;
  IRBuilder<> B;
  bool NoMinimum;
  Instruction *At = nullptr;
};

} // namespace

Value *CheckInserter::isNotMinimum(Value *V) {
  unsigned Width = V->getType()->getScalarSizeInBits();
  return B.CreateICmpSGT(
      V, ConstantInt::get(V->getType(), APInt::getSignedMinValue(Width)));
}

void CheckInserter::assumeNotMinimum(Value *Holds) {
  if (!NoMinimum || isa<Constant>(Holds))
    return;
  P.Assumes.insert(
      "no operand or result of signed arithmetic is its type's minimum");
  P.require(Holds, *At, Ending::Excluded,
            "computes with the minimum of a signed type");
}

void CheckInserter::checkOverflow(BinaryOperator &I) {
  unsigned Width = I.getType()->getScalarSizeInBits();
  Type *Wide = I.getType()->getWithNewBitWidth(2 * Width);
  Value *Exact =
      B.CreateBinOp(I.getOpcode(), B.CreateSExt(I.getOperand(0), Wide),
                    B.CreateSExt(I.getOperand(1), Wide));
  if (auto *Operation = dyn_cast<Instruction>(Exact))
    Operation->setHasNoSignedWrap();
  Constant *Min =
      ConstantInt::get(Wide, APInt::getSignedMinValue(Width).sext(2 * Width));
  Constant *Max =
      ConstantInt::get(Wide, APInt::getSignedMaxValue(Width).sext(2 * Width));
  defined(B.CreateAnd(B.CreateICmpSGE(Exact, Min), B.CreateICmpSLE(Exact, Max)),
          OverflowReason);
  if (NoMinimum)
    assumeNotMinimum(B.CreateICmpSGT(Exact, Min));
}

void CheckInserter::visitBinaryOperator(BinaryOperator &I) {
  Value *Left = I.getOperand(0);
  Value *Right = I.getOperand(1);
  bool Signed =
      is_contained({Instruction::SDiv, Instruction::SRem}, I.getOpcode()) &&
      !I.getName().starts_with("sub.ptr");
  if (I.getName().starts_with("sub.ptr.sub")) {
    callHook(B, Hook::Relate,
             {B.CreateIntToPtr(Left, B.getPtrTy()),
              B.CreateIntToPtr(Right, B.getPtrTy()), B.getInt64(false)});
  } else if (I.isShift()) {
    defined(B.CreateICmpULT(
                Right, ConstantInt::get(I.getType(),
                                        I.getType()->getScalarSizeInBits())),
            "shifts by too many bits");
  } else if (I.isIntDivRem()) {
    defined(B.CreateIsNotNull(Right), "divides an integer by zero");
    if (Signed)
      defined(B.CreateOr(isNotMinimum(Left),
                         B.CreateICmpNE(
                             Right, Constant::getAllOnesValue(I.getType()))),
              OverflowReason);
  } else if (isa<OverflowingBinaryOperator>(I) && I.hasNoSignedWrap()) {
    Signed = true;
    checkOverflow(I);
  }
  if (Signed && NoMinimum)
    for (Value *Operand : {Left, Right})
      assumeNotMinimum(isNotMinimum(Operand));
}

void CheckInserter::checkConversion(CastInst &I, bool Signed) {
  Type *From = I.getSrcTy();
  unsigned Width = I.getType()->getScalarSizeInBits();
  // The nearest numbers that no longer fit once they are truncated.
  auto Bound = [&](const APInt &Integer, APFloat::roundingMode Outwards) {
    APFloat Result(From->getScalarType()->getFltSemantics());
    Result.convertFromAPInt(Integer, /*IsSigned=*/true, Outwards);
    return ConstantFP::get(From, Result);
  };
  APInt Above = APInt::getOneBitSet(Width + 2, Width - Signed);
  APInt Below = (Signed ? -Above : APInt::getZero(Width + 2)) - 1;
  Value *V = I.getOperand(0);
  defined(
      B.CreateAnd(B.CreateFCmpOGT(V, Bound(Below, APFloat::rmTowardNegative)),
                  B.CreateFCmpOLT(V, Bound(Above, APFloat::rmTowardPositive))),
      "converts a number that the integer type cannot hold");
}

/// IEEE 754 leaves the sign of a computed NaN open, and so does the contract.
void CheckInserter::checkSignRead(Value *V) {
  if (P.Plays != Program::Original || !V->getType()->isFloatingPointTy() ||
      isa<Constant>(V))
    return;
  P.Assumes.insert("the sign of a NaN is never read");
  P.require(B.CreateFCmpORD(V, V), *At, Ending::Excluded,
            "reads the sign of a NaN");
}

void CheckInserter::visitIntrinsicInst(IntrinsicInst &I) {
  switch (I.getIntrinsicID()) {
  case Intrinsic::abs:
    if (cast<Constant>(I.getArgOperand(1))->isOneValue())
      defined(isNotMinimum(I.getArgOperand(0)), OverflowReason);
    break;
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    if (cast<Constant>(I.getArgOperand(1))->isOneValue())
      defined(B.CreateIsNotNull(I.getArgOperand(0)), "counts the zeros of 0");
    break;
  case Intrinsic::copysign:
    checkSignRead(I.getArgOperand(1));
    break;
  case Intrinsic::assume:
    defined(I.getArgOperand(0), "breaks its own assumption");
    break;
  case Intrinsic::trap:
  case Intrinsic::ubsantrap:
    if (P.Plays == Program::Original)
      P.Assumes.insert("the original does not trap");
    defined(B.getFalse(), "traps");
    break;
  default:
    break;
  }
}

void CheckInserter::visitICmpInst(ICmpInst &I) {
  if (I.getOperand(0)->getType()->isPointerTy() &&
      none_of(I.operands(),
              [](Value *V) { return isa<ConstantPointerNull>(V); }))
    callHook(B, Hook::Relate,
             {I.getOperand(0), I.getOperand(1), B.getInt64(I.isEquality())});
}

/// Whether \p Element must exist, as opposed to being the end of its array.
static bool isDereferenced(const Instruction &Element) {
  return any_of(Element.users(), [&](const User *U) {
    return getLoadStorePointerOperand(U) == &Element ||
           (isa<ReturnInst>(U) &&
            Element.getFunction()->hasRetAttribute(Attribute::Dereferenceable));
  });
}

/// Arithmetic that leaves an array is undefined even if nothing is accessed.
void CheckInserter::checkDerived(Value *Pointer, Instruction &Before) {
  IRBuilder<> There(&Before);
  callHook(There, Hook::Derive, Pointer);
}

void CheckInserter::visitGetElementPtrInst(GetElementPtrInst &I) {
  if (I.isInBounds() && I.getNumIndices() == 1 && !I.hasAllZeroIndices() &&
      !isDereferenced(I) && !I.getType()->isVectorTy() && I.getDebugLoc())
    checkDerived(&I, *I.getNextNode());
  Type *Outer = nullptr;
  for (auto Step = gep_type_begin(I); Step != gep_type_end(I);
       Outer = Step.getIndexedType(), ++Step) {
    if (isa<Constant>(Step.getOperand()) || I.getType()->isVectorTy())
      continue;
    Value *Index = B.CreateSExtOrTrunc(Step.getOperand(), B.getInt64Ty());
    auto Within = [&](int64_t Low, int64_t High) {
      return B.CreateAnd(B.CreateICmpSGE(Index, B.getInt64(Low)),
                         B.CreateICmpSLE(Index, B.getInt64(High)));
    };
    // An array of one element may be C's old way to write a flexible one.
    if (Outer && Outer->isArrayTy() && Outer->getArrayNumElements() > 1) {
      defined(Within(0, Outer->getArrayNumElements() - isDereferenced(I)),
              "indexes an array out of bounds");
      continue;
    }
    // An index that could leave the region ends the run as an access there
    // would: that depends on whether the object's size is known.
    int64_t Far = addressOf(1) / 8;
    int64_t Limit = Far / std::max<uint64_t>(1, Step.getSequentialElementStride(
                                                    P.IR->getDataLayout()));
    callHook(B, Hook::Probe,
             {Within(-Limit, Limit),
              B.CreatePtrAdd(I.getPointerOperand(), B.getInt64(Far))});
  }
}

void insertChecks(Program &P, Function &F, bool Exact) {
  CheckInserter Inserter(P, Exact);
  for (Instruction *I : to_vector(make_pointer_range(instructions(F))))
    Inserter.check(*I);
  Inserter.checkArguments(F);
}

} // namespace symflat::check
