//===- Matcher.cpp - Is a definition the same in both files? --------------===//

#include "Model/Matcher.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/Transforms/Utils/FunctionComparator.h"

using namespace llvm;

namespace symflat::check {

SetVector<const Value *> leadingTo(const Value *Start, const Value *Barrier) {
  SetVector<const Value *> Found;
  Found.insert(Start);
  for (size_t Next = 0; Next != Found.size(); ++Next)
    for (const Value *U : Found[Next]->users()) {
      if (const auto *I = dyn_cast<Instruction>(U))
        U = I->getFunction();
      if (U != Barrier)
        Found.insert(U);
    }
  return Found;
}

SmallVector<const GlobalValue *> exportsLeadingTo(const GlobalValue &Start,
                                                  const Program &P) {
  SmallVector<const GlobalValue *> Exports;
  for (const Value *V : leadingTo(&Start, &P.sourceEntry()))
    if (const auto *Named = dyn_cast<GlobalValue>(V))
      if (!Named->isDiscardableIfUnused() && !Named->hasAppendingLinkage())
        Exports.push_back(Named);
  return Exports;
}

SmallVector<GlobalVariable *> variablesUsedBy(Constant &Code) {
  SetVector<Constant *> Found;
  Found.insert(&Code);
  auto AddOperands = [&](User &U) {
    for (Value *Operand : U.operands())
      if (auto *Part = dyn_cast<Constant>(Operand))
        Found.insert(Part);
  };
  SmallVector<GlobalVariable *> Variables;
  for (size_t Next = 0; Next != Found.size(); ++Next) {
    Constant *Current = Found[Next];
    AddOperands(*Current);
    if (auto *F = dyn_cast<Function>(Current))
      for (Instruction &I : instructions(*F))
        AddOperands(I);
    if (auto *G = dyn_cast<GlobalVariable>(Current); G && !G->isConstant())
      Variables.push_back(G);
  }
  return Variables;
}

bool isUsedAtStartup(const GlobalValue &Start, const Program &P) {
  const GlobalValue *List = definitionIn(P, StartupList);
  return List && leadingTo(&Start, &P.sourceEntry()).contains(List);
}

const GlobalValue *definitionIn(const Program &P, StringRef Symbol) {
  const GlobalValue *Found = P.From.IR->getNamedValue(Symbol);
  return Found && !Found->isDeclaration() ? Found : nullptr;
}

/// Each module has struct types of its own.
static bool sameType(Type *A, Type *B) {
  auto *X = dyn_cast<StructType>(A);
  auto *Y = dyn_cast<StructType>(B);
  bool Alike = (X && Y && X->isPacked() == Y->isPacked()) ||
               (A->isArrayTy() && B->isArrayTy() &&
                A->getArrayNumElements() == B->getArrayNumElements());
  return A == B ||
         (Alike && std::equal(A->subtype_begin(), A->subtype_end(),
                              B->subtype_begin(), B->subtype_end(), sameType));
}

static bool sameIndexing(const GEPOperator &A, const GEPOperator &B) {
  return sameType(A.getSourceElementType(), B.getSourceElementType()) &&
         A.getNumOperands() == B.getNumOperands();
}

/// LLVM compares the operations. It would take symbols of two modules to
/// differ, so the operands are compared here.
class Matcher::Bodies : FunctionComparator {
public:
  Bodies(Matcher &Owner, const Function &A, const Function &B,
         GlobalNumberState &Numbers)
      : FunctionComparator(&A, &B, &Numbers), Owner(Owner) {}

  bool same() {
    if (cmpTypes(FnL->getFunctionType(), FnR->getFunctionType()) ||
        FnL->size() != FnR->size())
      return false;
    // This numbers the arguments and the blocks in their order.
    for (auto [A, B] : zip(FnL->args(), FnR->args()))
      cmpValues(&A, &B);
    for (auto [A, B] : zip(*FnL, *FnR))
      if (cmpValues(&A, &B) || A.size() != B.size())
        return false;
    for (auto [A, B] : zip(instructions(*FnL), instructions(*FnR)))
      if (!sameOperation(A, B) || !sameOperands(A, B))
        return false;
    return true;
  }

private:
  bool sameOperation(const Instruction &A, const Instruction &B) {
    if (isa<GEPOperator>(A) || isa<GEPOperator>(B))
      return A.getOpcode() == B.getOpcode() && !cmpValues(&A, &B) &&
             sameIndexing(cast<GEPOperator>(A), cast<GEPOperator>(B));
    bool HasOperands = true;
    return !cmpOperations(&A, &B, HasOperands);
  }

  bool sameOperands(const Instruction &A, const Instruction &B) {
    return all_of(zip(A.operands(), B.operands()), [&](const auto &Pair) {
      const auto &[X, Y] = Pair;
      if (isa<Constant>(X) && isa<Constant>(Y))
        return Owner.matchConstants(*cast<Constant>(X), *cast<Constant>(Y));
      return !cmpValues(X, Y);
    });
  }

  Matcher &Owner;
};

bool Matcher::matchConstants(const Constant &A, const Constant &B) {
  if (isa<GlobalValue>(A) && isa<GlobalValue>(B))
    return matchSymbols(cast<GlobalValue>(A), cast<GlobalValue>(B));
  if (A.getValueID() != B.getValueID() || !sameType(A.getType(), B.getType()) ||
      A.getNumOperands() != B.getNumOperands())
    return false;
  if (isa<ConstantAggregateZero, UndefValue>(A))
    return true;
  if (!isa<ConstantAggregate, ConstantExpr>(A))
    return &A == &B;
  if (Operator::getOpcode(&A) != Operator::getOpcode(&B) ||
      (isa<GEPOperator>(A) &&
       !sameIndexing(cast<GEPOperator>(A), cast<GEPOperator>(B))))
    return false;
  return all_of(zip(A.operands(), B.operands()), [&](const auto &Pair) {
    const auto &[X, Y] = Pair;
    return matchConstants(*cast<Constant>(X), *cast<Constant>(Y));
  });
}

bool Matcher::matchSymbols(const GlobalValue &A, const GlobalValue &B) {
  if (&A == &First.sourceEntry() && &B == &Second.sourceEntry())
    return true;
  if (Partners.contains(&A) || Partners.contains(&B))
    return Partners.lookup(&A) == &B;
  if (A.getValueID() != B.getValueID() ||
      A.isDeclaration() != B.isDeclaration() ||
      A.isThreadLocal() != B.isThreadLocal())
    return false;
  // An internal symbol may have been renamed, but not exchanged for another.
  auto IsOnlyIn = [](const GlobalValue &G, const Program &Lacking) {
    return G.hasLocalLinkage() &&
           (isa<Function>(G) || G.hasPrivateLinkage() ||
            !Lacking.From.IR->getNamedValue(G.getName()));
  };
  if (A.getName() != B.getName() &&
      !(IsOnlyIn(A, Second) && IsOnlyIn(B, First)))
    return false;
  Partners[&A] = &B;
  Partners[&B] = &A;
  if (!A.isDeclaration())
    Pending.push_back(&A);
  return true;
}

bool Matcher::matchDefinitions(const GlobalValue &A, const GlobalValue &B) {
  if (const auto *Code = dyn_cast<Function>(&A)) {
    GlobalNumberState Numbers;
    return Bodies(*this, *Code, cast<Function>(B), Numbers).same();
  }
  const auto *Variable = dyn_cast<GlobalVariable>(&A);
  if (Variable && !Variable->isConstant() &&
      (isUsedAtStartup(A, First) || isUsedAtStartup(B, Second)) &&
      !matchStartup())
    return false;
  // The operand is an initialiser, or what an alias stands for.
  return matchConstants(*cast<Constant>(A.getOperand(0)),
                        *cast<Constant>(B.getOperand(0)));
}

bool Matcher::matchStartup() {
  const GlobalValue *A = definitionIn(First, StartupList);
  const GlobalValue *B = definitionIn(Second, StartupList);
  return A && B ? matchSymbols(*A, *B) : A == B;
}

bool Matcher::matchPending() {
  while (!Pending.empty()) {
    const GlobalValue *Next = Pending.back();
    Pending.pop_back();
    if (!matchDefinitions(*Next, *partnerOf(*Next)))
      return false;
  }
  return true;
}

bool Matcher::same(const Constant &A, const Constant &B) {
  return matchConstants(A, B) && matchPending();
}

bool Matcher::sameEntries() {
  return matchDefinitions(First.sourceEntry(), Second.sourceEntry()) &&
         matchPending();
}

bool Matcher::sameStartup() { return matchStartup() && matchPending(); }

} // namespace symflat::check
