//===- Startup.cpp - Computing the first values of variables --------------===//
//
// A variable that gets its value before main is an unknown to the model. Where
// the initialiser depends on nothing outside the file, that value is computed
// here, and the variable becomes one with a constant initialiser.
//
//===----------------------------------------------------------------------===//

#include "Model/Matcher.h"

#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/Evaluator.h"

using namespace llvm;

namespace symflat::check {

namespace {

class StartupEvaluator {
public:
  explicit StartupEvaluator(Unit &Compiled)
      : Compiled(Compiled), Host(Triple(Compiled.IR->getTargetTriple())) {}

  /// Takes it that \p Code runs, and does anything with what it names.
  void passOver(Constant &Code) {
    for (GlobalVariable *G : variablesUsedBy(Code))
      Unknown.insert(G);
  }

  /// Evaluates and removes \p Call, or else passes over it.
  void evaluate(CallInst &Call);

private:
  bool isKnown(const GlobalVariable &G) const;
  void commit(GlobalVariable &G, Constant *First);

  Unit &Compiled;
  TargetLibraryInfoImpl Host;
  SmallPtrSet<const GlobalVariable *, 8> Unknown;
};

} // namespace

/// Whether \p G holds what its initialiser in the IR says. Other files may have
/// changed an external variable, unless it is yet to be initialised.
bool StartupEvaluator::isKnown(const GlobalVariable &G) const {
  auto Found = Compiled.Globals.find(G.getName());
  return !Unknown.contains(&G) && Found != Compiled.Globals.end() &&
         (G.hasLocalLinkage() || Found->second.InitializedLate);
}

void StartupEvaluator::commit(GlobalVariable &G, Constant *First) {
  G.setInitializer(First);
  GlobalInfo &Info = Compiled.Globals.find(G.getName())->second;
  Info.InitializedLate = false;
  G.setConstant(Info.IsConst);
}

void StartupEvaluator::evaluate(CallInst &Call) {
  Function &Initializer = *Call.getCalledFunction();
  TargetLibraryInfo Library(Host);
  Evaluator Run(Compiled.IR->getDataLayout(), &Library);
  Constant *Result = nullptr;
  if (!Initializer.hasOneUse() ||
      !all_of(variablesUsedBy(Initializer),
              [&](GlobalVariable *G) { return isKnown(*G); }) ||
      !Run.EvaluateFunction(&Initializer, Result, SmallVector<Constant *>()))
    return passOver(Initializer);
  for (auto [G, First] : Run.getMutatedInitializers())
    // The evaluator keeps locals in variables that belong to no module.
    if (G->getParent())
      commit(*G, First);
  Call.eraseFromParent();
  Initializer.eraseFromParent();
}

void evaluateInitializers(Unit &Compiled) {
  GlobalVariable *List = Compiled.IR->getNamedGlobal(StartupList);
  if (!List)
    return;
  // Clang has one function call the file's ordinary initialisers in order.
  // Any other may run before it, such as one with the constructor attribute.
  StartupEvaluator Startup(Compiled);
  Function *InOrder = nullptr;
  for (Value *Item : List->getInitializer()->operands()) {
    Constant *Code = cast<Constant>(Item)->getAggregateElement(1U);
    if (Code->getName().starts_with("_GLOBAL__sub_I_"))
      InOrder = cast<Function>(Code);
    else
      Startup.passOver(*Code);
  }
  if (InOrder)
    for (Instruction &I : make_early_inc_range(instructions(*InOrder)))
      if (auto *Call = dyn_cast<CallInst>(&I))
        Startup.evaluate(*Call);
}

} // namespace symflat::check
