//===- Vectors.cpp - Vectors, lane by lane --------------------------------===//

#include "Model/BranchFree.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/IntrinsicsX86.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace symflat::check {

static bool isVectorValue(const Value *V) { return V->getType()->isVectorTy(); }

static bool gathersSigns(const Instruction &I) {
  const auto *Call = dyn_cast<IntrinsicInst>(&I);
  return Call && is_contained({Intrinsic::x86_sse_movmsk_ps,
                               Intrinsic::x86_sse2_movmsk_pd},
                              Call->getIntrinsicID());
}

static bool takesRoots(const Instruction &I) {
  return match(&I, m_Intrinsic<Intrinsic::sqrt>());
}

bool computesWithVectors(const Instruction &I) {
  // Calling conventions carry structs of floats in vectors.
  bool OnlyMoves = isa<LoadInst, StoreInst, ExtractValueInst, BitCastInst,
                       ReturnInst, PHINode>(I) ||
                   (isa<CallBase>(I) && !isa<IntrinsicInst>(I));
  return !OnlyMoves &&
         (isVectorValue(&I) || any_of(I.operands(), isVectorValue));
}

static bool hasPlainLanes(Type *T) {
  Type *Lane = T->getScalarType();
  return isa<FixedVectorType>(T) &&
         (Lane->isFloatTy() || Lane->isDoubleTy() || Lane->isIntegerTy(1) ||
          Lane->isIntegerTy(32) || Lane->isIntegerTy(64));
}

/// Whether \p I, which takes or gives a vector, has a meaning lane by lane.
static bool canSplit(const Instruction &I) {
  auto IsPlain = [&](const Value *V) {
    return !isVectorValue(V) ||
           (hasPlainLanes(V->getType()) && !isa<Argument, ConstantExpr>(V) &&
            (isa<CmpInst, SExtInst>(I) ||
             !V->getType()->isIntOrIntVectorTy(1)));
  };
  if (!IsPlain(&I) || !all_of(I.operands(), IsPlain) || I.isVolatile() ||
      I.isAtomic())
    return false;
  if (isa<ExtractElementInst, InsertElementInst>(I)) {
    const auto *Index = dyn_cast<ConstantInt>(*std::prev(I.op_end()));
    auto *Type = cast<FixedVectorType>(I.getOperand(0)->getType());
    return Index && Index->getValue().ult(Type->getNumElements());
  }
  if (isa<BitCastInst>(I))
    return isVectorValue(&I) && isVectorValue(I.getOperand(0));
  return isa<LoadInst, StoreInst, ShuffleVectorInst, UnaryOperator,
             BinaryOperator, CmpInst, CastInst>(I) ||
         gathersSigns(I) || takesRoots(I);
}

namespace {
class VectorSplitter {
public:
  explicit VectorSplitter(Function &F)
      : B(F.getContext(), ConstantFolder(),
          IRBuilderCallbackInserter(
              [this](Instruction *I) { Made.push_back(I); })) {}
  void split(Instruction &I);
  /// Removes what has been replaced, and the lanes that nothing needs.
  void finish();

private:
  using Lanes = SmallVector<Value *, 4>;
  Lanes lanesOf(Value *Vector);
  Lanes compute(Instruction &I);
  Value *computeLane(Instruction &I, ArrayRef<Value *> Operands);
  Value *addressOf(Value *Pointer, Type *Lane, unsigned Index) {
    return B.CreateConstGEP1_32(Lane, Pointer, Index);
  }
  /// The condition under which all bits of \p Lane are set, if otherwise none
  /// is.
  Value *conditionOf(Value *Lane);
  Value *reinterpret(Value *Lane, Type *To);
  Lanes resize(const Lanes &From, FixedVectorType *To);
  Value *onBits(Instruction::BinaryOps Operation, Value *X, Value *Y);
  Value *gatherSigns(const Lanes &All);

  IRBuilder<ConstantFolder, IRBuilderCallbackInserter> B;
  DenseMap<Value *, Lanes> Split;
  std::vector<Instruction *> Made, Replaced;
};
} // namespace

VectorSplitter::Lanes VectorSplitter::lanesOf(Value *Vector) {
  auto *Fixed = dyn_cast<Constant>(Vector);
  if (!Fixed)
    return Split.at(Vector);
  Lanes All;
  for (unsigned I = 0;
       I != cast<FixedVectorType>(Vector->getType())->getNumElements(); ++I)
    All.push_back(Fixed->getAggregateElement(I));
  return All;
}

Value *VectorSplitter::conditionOf(Value *Lane) {
  Value *Inner = nullptr;
  if (match(Lane, m_BitCast(m_Value(Inner))))
    return conditionOf(Inner);
  if (auto *Fixed = dyn_cast<ConstantInt>(Lane))
    return Fixed->isZero() || Fixed->isMinusOne() ? B.getInt1(!Fixed->isZero())
                                                  : nullptr;
  bool Spreads = match(Lane, m_SExt(m_Value(Inner))) ||
                 match(Lane, m_Neg(m_SExtOrSelf(m_ZExt(m_Value(Inner)))));
  return Spreads && Inner->getType()->isIntegerTy(1) ? Inner : nullptr;
}

/// The bits of \p Lane as a \p To of the same size.
Value *VectorSplitter::reinterpret(Value *Lane, Type *To) {
  Value *If = nullptr, *Then = nullptr, *Else = nullptr;
  if (match(Lane, m_BitCast(m_Value(Then))) && Then->getType() == To)
    return Then;
  if (To->isFloatingPointTy() && Lane->getType() != To &&
      match(Lane, m_Select(m_Value(If), m_Value(Then), m_Value(Else)))) {
    Then = reinterpret(Then, To);
    return B.CreateSelect(If, Then, reinterpret(Else, To));
  }
  return B.CreateBitCast(Lane, To);
}

/// Lanes of 32 bits as lanes of 64, or the reverse. The low half comes first.
VectorSplitter::Lanes VectorSplitter::resize(const Lanes &From,
                                             FixedVectorType *To) {
  Type *Half = B.getInt32Ty(), *Whole = B.getInt64Ty();
  Lanes Result;
  for (size_t I = 0; I != To->getNumElements(); ++I) {
    Value *Bits = nullptr;
    if (To->getNumElements() < From.size()) {
      Value *Low = B.CreateZExt(reinterpret(From[2 * I], Half), Whole);
      Value *High = B.CreateZExt(reinterpret(From[2 * I + 1], Half), Whole);
      Bits = B.CreateAdd(Low, B.CreateShl(High, 32));
    } else if (Value *Holds = conditionOf(From[I / 2])) {
      Bits = B.CreateSExt(Holds, Half);
    } else {
      Bits = B.CreateTrunc(
          B.CreateLShr(reinterpret(From[I / 2], Whole), I % 2 * 32), Half);
    }
    Result.push_back(reinterpret(Bits, To->getElementType()));
  }
  return Result;
}

Value *VectorSplitter::onBits(Instruction::BinaryOps Operation, Value *X,
                              Value *Y) {
  Type *T = X->getType();
  Value *IfX = conditionOf(X), *IfY = conditionOf(Y);
  if (IfX && IfY)
    return B.CreateSExt(B.CreateBinOp(Operation, IfX, IfY), T);
  if (Operation == Instruction::And && (IfX || IfY))
    return B.CreateSelect(IfX ? IfX : IfY, IfX ? Y : X,
                          Constant::getNullValue(T));

  Value *If = nullptr, *Then = nullptr, *Else = nullptr;
  // A zero under a mask has become a mask that is never set.
  auto IsMasked = [&](Value *V, Value *&Condition, Value *&Kept) {
    return match(V, m_Select(m_Value(Condition), m_Value(Kept), m_Zero()));
  };
  auto IsNothing = [](Value *Condition) {
    return Condition && match(Condition, m_c_And(m_Value(), m_Zero()));
  };
  Value *Unless = nullptr;
  if (Operation == Instruction::Or) {
    if (IsNothing(IfX) || IsNothing(IfY))
      return IsNothing(IfX) ? Y : X;
    if (IsMasked(X, If, Then) && IsMasked(Y, Unless, Else) &&
        (match(Unless, m_Not(m_Specific(If))) ||
         match(If, m_Not(m_Specific(Unless)))))
      return B.CreateSelect(If, Then, Else);
    // Constants have been folded, so the sign may come with no magnitude.
    Value *Sign = nullptr;
    const APInt *Magnitude = nullptr;
    if (match(Y, m_And(m_BitCast(m_Value(Sign)), m_SignMask())) &&
        (match(X, m_BitCast(m_FAbs(m_Value()))) ||
         (match(X, m_APInt(Magnitude)) && !Magnitude->isNegative())))
      return B.CreateBitCast(
          B.CreateCopySign(reinterpret(X, Sign->getType()), Sign), T);
  }
  if (Operation == Instruction::And && match(Y, m_MaxSignedValue()) &&
      match(X, m_BitCast(m_Value(Then))))
    return B.CreateBitCast(B.CreateUnaryIntrinsic(Intrinsic::fabs, Then), T);
  return B.CreateBinOp(Operation, X, Y);
}

Value *VectorSplitter::gatherSigns(const Lanes &All) {
  Value *Word = B.getInt32(0);
  for (auto [I, Lane] : enumerate(All)) {
    Value *IsSet = conditionOf(Lane);
    if (!IsSet)
      IsSet = B.CreateIsNeg(reinterpret(
          Lane, B.getIntNTy(Lane->getType()->getScalarSizeInBits())));
    Word =
        B.CreateAdd(B.CreateShl(B.CreateZExt(IsSet, B.getInt32Ty()), I), Word);
  }
  return Word;
}

Value *VectorSplitter::computeLane(Instruction &I, ArrayRef<Value *> Operands) {
  Type *To = I.getType()->getScalarType();
  if (isa<BitCastInst>(I))
    return reinterpret(Operands[0], To);
  if (I.isBitwiseLogicOp())
    return onBits(cast<BinaryOperator>(I).getOpcode(), Operands[0],
                  Operands[1]);
  if (takesRoots(I))
    return B.CreateUnaryIntrinsic(Intrinsic::sqrt, Operands[0]);
  // Nothing is folded here: that would hide a division by zero.
  Instruction *Copy = I.clone();
  Copy->mutateType(To);
  for (auto [Slot, Operand] : zip_equal(Copy->operands(), Operands))
    Slot.set(Operand);
  return B.Insert(Copy);
}

VectorSplitter::Lanes VectorSplitter::compute(Instruction &I) {
  auto *Type = cast<FixedVectorType>(I.getType());
  Lanes Result;
  if (auto *Load = dyn_cast<LoadInst>(&I)) {
    for (unsigned Lane = 0; Lane != Type->getNumElements(); ++Lane)
      Result.push_back(B.CreateAlignedLoad(
          Type->getElementType(),
          addressOf(Load->getPointerOperand(), Type->getElementType(), Lane),
          Align(1)));
    return Result;
  }
  Lanes First = lanesOf(I.getOperand(0));
  if (isa<InsertElementInst>(I)) {
    First[cast<ConstantInt>(I.getOperand(2))->getZExtValue()] = I.getOperand(1);
    return First;
  }
  if (auto *Shuffle = dyn_cast<ShuffleVectorInst>(&I)) {
    append_range(First, lanesOf(I.getOperand(1)));
    for (int Lane : Shuffle->getShuffleMask())
      Result.push_back(Lane < 0 ? PoisonValue::get(Type->getElementType())
                                : First[Lane]);
    return Result;
  }
  if (First.size() != Type->getNumElements())
    return resize(First, Type);
  for (auto [Lane, Operand] : enumerate(First)) {
    Lanes Operands = {Operand};
    if (isa<BinaryOperator, CmpInst>(I))
      Operands.push_back(lanesOf(I.getOperand(1))[Lane]);
    Result.push_back(computeLane(I, Operands));
  }
  return Result;
}

void VectorSplitter::split(Instruction &I) {
  B.SetInsertPoint(&I);
  if (auto *Store = dyn_cast<StoreInst>(&I)) {
    // A copy may carry lanes that have no value.
    if (isa<LoadInst, Constant>(Store->getValueOperand()))
      return;
    for (auto [Index, Lane] : enumerate(lanesOf(Store->getValueOperand())))
      B.CreateAlignedStore(
          Lane, addressOf(Store->getPointerOperand(), Lane->getType(), Index),
          Align(1));
  } else if (isa<ExtractElementInst>(I)) {
    I.replaceAllUsesWith(lanesOf(
        I.getOperand(0))[cast<ConstantInt>(I.getOperand(1))->getZExtValue()]);
  } else if (gathersSigns(I)) {
    I.replaceAllUsesWith(gatherSigns(lanesOf(I.getOperand(0))));
  } else {
    Lanes Result = compute(I);
    Split[&I] = std::move(Result);
  }
  // A load stays, to check that all of the vector is there.
  if (!isa<LoadInst>(I))
    Replaced.push_back(&I);
}

void VectorSplitter::finish() {
  for (Instruction *I : reverse(Replaced))
    I->eraseFromParent();
  for (Instruction *I : reverse(Made))
    if (I->use_empty() &&
        (isa<BitCastInst, SExtInst, SelectInst, LoadInst, CmpInst>(I) ||
         I->isBitwiseLogicOp()))
      I->eraseFromParent();
}

void splitVectors(Function &F) {
  std::vector<Instruction *> All;
  ReversePostOrderTraversal<Function *> Blocks(&F);
  for (BasicBlock *Block : Blocks)
    for (Instruction &I : *Block)
      if (isVectorValue(&I) || any_of(I.operands(), isVectorValue))
        All.push_back(&I);
  if (static_cast<size_t>(std::distance(Blocks.begin(), Blocks.end())) !=
          F.size() ||
      !F.getParent()->getDataLayout().isLittleEndian() ||
      !all_of(All, [](const Instruction *I) { return canSplit(*I); }))
    return;
  VectorSplitter Splitter(F);
  for (Instruction *I : All)
    Splitter.split(*I);
  Splitter.finish();
}

} // namespace symflat::check
