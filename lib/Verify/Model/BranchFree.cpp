//===- BranchFree.cpp - Table lookups as the branches they stand for ------===//
//
// Branch-free code packs many comparisons into a word, and looks that up in a
// table. A proof that went through every value of the word would never end,
// though each result depends on only a few of its bits.
//
// So each integer that is made of conditions, constants and entries of constant
// tables is evaluated as a decision diagram. Where other code uses it, branches
// follow the diagram, and ask only the conditions that matter on their path.
//
//===----------------------------------------------------------------------===//

#include "Model/BranchFree.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ConstantFolding.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

#include <deque>

using namespace llvm;

namespace symflat::check {

namespace {
/// A node of a reduced, ordered decision diagram.
struct Decision {
  /// Null for a leaf.
  Value *Condition = nullptr;
  unsigned Level = ~0U;
  const Decision *Then = nullptr, *Else = nullptr;
  ConstantInt *Leaf = nullptr;
};

class LookupRewriter {
public:
  explicit LookupRewriter(Function &F) : F(F) {}
  void run();

private:
  /// Null if the result is undefined.
  using Operation = function_ref<ConstantInt *(ConstantInt *, ConstantInt *)>;
  using Memo =
      DenseMap<std::pair<const Decision *, const Decision *>, const Decision *>;

  const Decision *intern(const Decision &Wanted);
  /// Null if \p V is not known as a diagram.
  const Decision *diagramOf(Value *V);
  const Decision *apply(const Decision *A, const Decision *B, Operation Compute,
                        Memo &Done);
  const Decision *lookUp(LoadInst &Load);
  const Decision *evaluate(Instruction &I);
  Value *branchOn(const Decision *Root, Instruction &Before);

  Function &F;
  std::deque<Decision> Nodes;
  DenseMap<std::tuple<const void *, const Decision *, const Decision *>,
           const Decision *>
      Unique;
  DenseMap<Value *, const Decision *> Conditions;
  MapVector<Instruction *, const Decision *> Known;
  size_t Steps = 0;
};
} // namespace

const Decision *LookupRewriter::intern(const Decision &Wanted) {
  if (Wanted.Condition && Wanted.Then == Wanted.Else)
    return Wanted.Then;
  const Decision *&Found =
      Unique[{Wanted.Condition ? Wanted.Condition : Wanted.Leaf, Wanted.Then,
              Wanted.Else}];
  return Found = Found ? Found : &Nodes.emplace_back(Wanted);
}

const Decision *LookupRewriter::diagramOf(Value *V) {
  if (auto *Fixed = dyn_cast<ConstantInt>(V))
    return intern({.Leaf = Fixed});
  if (auto *I = dyn_cast<Instruction>(V); I && Known.contains(I))
    return Known[I];
  if (!V->getType()->isIntegerTy(1) || isa<Constant>(V))
    return nullptr;
  if (!Conditions.contains(V)) {
    const Decision *Then = diagramOf(ConstantInt::getTrue(F.getContext()));
    const Decision *Else = diagramOf(ConstantInt::getFalse(F.getContext()));
    const Decision *Asked = intern({V, Conditions.size(), Then, Else});
    Conditions[V] = Asked;
  }
  return Conditions[V];
}

const Decision *LookupRewriter::apply(const Decision *A, const Decision *B,
                                      Operation Compute, Memo &Done) {
  constexpr size_t MostSteps = 2'000'000;
  if (auto Found = Done.find({A, B}); Found != Done.end())
    return Found->second;
  if (++Steps > MostSteps)
    return nullptr;
  if (A->Leaf && B->Leaf) {
    ConstantInt *Result = Compute(A->Leaf, B->Leaf);
    return Done[{A, B}] = Result ? intern({.Leaf = Result}) : nullptr;
  }
  const Decision &Top = A->Level < B->Level ? *A : *B;
  auto Arm = [&](const Decision *Decision::*Which) {
    return apply(A->Level == Top.Level ? A->*Which : A,
                 B->Level == Top.Level ? B->*Which : B, Compute, Done);
  };
  const Decision *Then = Arm(&Decision::Then);
  const Decision *Else = Then ? Arm(&Decision::Else) : nullptr;
  return Done[{A, B}] =
             Else ? intern({Top.Condition, Top.Level, Then, Else}) : nullptr;
}

/// An element of a constant array of integers.
const Decision *LookupRewriter::lookUp(LoadInst &Load) {
  auto *Element = dyn_cast<GetElementPtrInst>(Load.getPointerOperand());
  auto *Table = Element ? dyn_cast<GlobalVariable>(Element->getPointerOperand())
                        : nullptr;
  if (!Table || !Table->isConstant() || !Table->hasDefinitiveInitializer() ||
      !Load.isSimple() || !Element->hasOneUse() ||
      Element->getNumIndices() != 2)
    return nullptr;
  auto *Array = dyn_cast<ArrayType>(Element->getSourceElementType());
  auto *Outer = dyn_cast<ConstantInt>(Element->getOperand(1));
  const Decision *Index = diagramOf(Element->getOperand(2));
  if (!Array || Array->getElementType() != Load.getType() || !Outer ||
      !Outer->isZero() || !Index)
    return nullptr;
  const DataLayout &Layout = F.getParent()->getDataLayout();
  Memo Done;
  return apply(
      Index, Index,
      [&](ConstantInt *At, ConstantInt *) -> ConstantInt * {
        if (At->isNegative() || At->getValue().uge(Array->getNumElements()))
          return nullptr;
        APInt Offset(64, At->getZExtValue() *
                             Layout.getTypeAllocSize(Load.getType()));
        return dyn_cast_or_null<ConstantInt>(ConstantFoldLoadFromConst(
            Table->getInitializer(), Load.getType(), Offset, Layout));
      },
      Done);
}

/// Whether \p I is a signed operation that overflows on \p A and \p B.
static bool overflows(const Instruction &I, const APInt &A, const APInt &B) {
  bool Overflows = false;
  if (isa<OverflowingBinaryOperator>(I) && I.hasNoSignedWrap())
    std::ignore = I.getOpcode() == Instruction::Add   ? A.sadd_ov(B, Overflows)
                  : I.getOpcode() == Instruction::Sub ? A.ssub_ov(B, Overflows)
                  : I.getOpcode() == Instruction::Mul ? A.smul_ov(B, Overflows)
                                                      : A.sshl_ov(B, Overflows);
  return Overflows;
}

const Decision *LookupRewriter::evaluate(Instruction &I) {
  if (!I.getType()->isIntegerTy())
    return nullptr;
  if (auto *Load = dyn_cast<LoadInst>(&I))
    return lookUp(*Load);
  // Logic on conditions costs a proof nothing.
  if (!isa<BinaryOperator, ICmpInst, ZExtInst, SExtInst, TruncInst>(I) ||
      I.isIntDivRem() || all_of(I.operands(), IsaPred<Constant>) ||
      (I.getNumOperands() == 2 && I.getOperand(0)->getType()->isIntegerTy(1) &&
       none_of(I.operands(), [&](Value *V) {
         return Known.contains(dyn_cast<Instruction>(V));
       })))
    return nullptr;
  const Decision *A = diagramOf(I.getOperand(0));
  const Decision *B = diagramOf(*std::prev(I.op_end()));
  if (!A || !B)
    return nullptr;
  Memo Done;
  return apply(
      A, B,
      [&](ConstantInt *X, ConstantInt *Y) -> ConstantInt * {
        Constant *Operands[] = {X, Y};
        if (overflows(I, X->getValue(), Y->getValue()))
          return nullptr;
        // A shift by too much gives poison, which is no integer.
        return dyn_cast_or_null<ConstantInt>(ConstantFoldInstOperands(
            &I, ArrayRef(Operands).take_front(I.getNumOperands()),
            F.getParent()->getDataLayout()));
      },
      Done);
}

/// The branches have no location, and so do not count towards coverage.
Value *LookupRewriter::branchOn(const Decision *Root, Instruction &Before) {
  if (Root->Leaf)
    return Root->Leaf;
  BasicBlock *Head = Before.getParent();
  BasicBlock *Join = Head->splitBasicBlock(&Before);
  Head->getTerminator()->eraseFromParent();
  IRBuilder<> B(Join, Join->begin());
  PHINode *Result = B.CreatePHI(Before.getType(), 2);
  B.SetCurrentDebugLocation({});
  MapVector<const Decision *, BasicBlock *> Blocks;
  Blocks[Root] = Head;
  auto BlockOf = [&](const Decision *Next) {
    BasicBlock *&Block = Blocks[Next];
    return Block =
               Block ? Block : BasicBlock::Create(F.getContext(), "", &F, Join);
  };
  for (size_t I = 0; I != Blocks.size(); ++I) {
    auto [Node, Block] = *(Blocks.begin() + I);
    B.SetInsertPoint(Block);
    if (Node->Leaf) {
      B.CreateBr(Join);
      Result->addIncoming(Node->Leaf, Block);
    } else {
      BasicBlock *Then = BlockOf(Node->Then);
      B.CreateCondBr(Node->Condition, Then, BlockOf(Node->Else));
    }
  }
  return Result;
}

void LookupRewriter::run() {
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F))
    for (Instruction &I : *Block)
      if (const Decision *Diagram = evaluate(I))
        Known[&I] = Diagram;
  // Users come first. Those that are known go away, and take their uses along.
  for (auto [I, Diagram] : reverse(Known)) {
    // A mere condition is best left to the prover.
    if (!I->use_empty() && isa<CastInst>(I) &&
        Conditions.contains(I->getOperand(0)))
      continue;
    if (!I->use_empty())
      I->replaceAllUsesWith(branchOn(Diagram, *I));
    auto *Element = cast_or_null<Instruction>(getLoadStorePointerOperand(I));
    I->eraseFromParent();
    if (Element)
      Element->eraseFromParent();
  }
}

/// Puts in registers the variables that have a value before any use.
static void promoteInitialised(Function &F) {
  DominatorTree Dominators(F);
  std::vector<AllocaInst *> Found;
  for (Instruction &I : F.getEntryBlock()) {
    auto *Local = dyn_cast<AllocaInst>(&I);
    if (!Local || !isAllocaPromotable(Local))
      continue;
    auto ComesFirst = [&](const User *Store) {
      return isa<StoreInst>(Store) &&
             all_of(Local->users(), [&](const User *Other) {
               const auto *Load = dyn_cast<LoadInst>(Other);
               return !Load ||
                      Dominators.dominates(cast<StoreInst>(Store), Load);
             });
    };
    // Stores in several blocks would need a phi.
    SmallPtrSet<const BasicBlock *, 2> Storing;
    for (const User *Use : Local->users())
      if (const auto *Store = dyn_cast<StoreInst>(Use))
        Storing.insert(Store->getParent());
    if (Storing.size() == 1 && any_of(Local->users(), ComesFirst))
      Found.push_back(Local);
  }
  PromoteMemToReg(Found, Dominators);
}

/// An empty asm whose one vector is both its input and its output is a copy.
static void removeBarriers(Function &F) {
  for (Instruction &I : make_early_inc_range(instructions(F))) {
    auto *Call = dyn_cast<CallInst>(&I);
    auto *Code = Call ? dyn_cast<InlineAsm>(Call->getCalledOperand()) : nullptr;
    if (Code && Code->getAsmString().empty() && !Code->hasSideEffects() &&
        Code->getConstraintString() == "=x,0,~{dirflag},~{fpsr},~{flags}" &&
        I.getType()->isVectorTy() &&
        Call->getArgOperand(0)->getType() == I.getType()) {
      I.replaceAllUsesWith(Call->getArgOperand(0));
      I.eraseFromParent();
    }
  }
}

void restoreBranches(Function &F) {
  // With fewer, a proof may as well try both answers to each.
  constexpr int FewestBits = 4;
  bool HasVectors = any_of(instructions(F), computesWithVectors);
  auto IsBit = [](const Instruction &I) {
    return isa<ZExtInst>(I) && isa<CmpInst>(I.getOperand(0));
  };
  bool IsStraight = none_of(F, [](const BasicBlock &Block) {
    return isa<BranchInst>(Block.getTerminator()) && succ_size(&Block) > 1;
  });
  if (!HasVectors &&
      !(IsStraight && count_if(instructions(F), IsBit) >= FewestBits))
    return;
  removeBarriers(F);
  promoteInitialised(F);
  if (HasVectors)
    splitVectors(F);
  LookupRewriter(F).run();
}

} // namespace symflat::check
