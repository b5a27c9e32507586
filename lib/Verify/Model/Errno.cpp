//===- Errno.cpp - errno as a variable ------------------------------------===//
//
// The maths functions are compiled as pure. If either version uses errno, each
// call of one is followed by `errno = symflat.errno.NAME(arguments, errno)`.
// That is pure too: the prover knows nothing more of it, and the runner defines
// it by calling the C library.
//
//===----------------------------------------------------------------------===//

#include "Model/Program.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

#include <cerrno>

using namespace llvm;

namespace symflat::check {

static constexpr StringLiteral ErrnoSymbol = "symflat.errno";
static constexpr StringLiteral ErrnoEffectPrefix = "symflat.errno.";

static Constant *errnoIn(Module &M) {
  return M.getOrInsertGlobal(ErrnoSymbol, Type::getInt32Ty(M.getContext()));
}

void declareErrno(Unit &Compiled, ShapePool &Shapes) {
  Constant *Errno = errnoIn(*Compiled.IR);
  Compiled.Globals.try_emplace(
      ErrnoSymbol,
      GlobalInfo{"errno", &Shapes.integer(4, 32, true), GlobalInfo::External});
  for (StringRef Name : {"__errno_location", "__error"})
    if (Function *Locate = Compiled.IR->getFunction(Name))
      for (User *U : make_early_inc_range(Locate->users()))
        if (auto *Call = dyn_cast<CallInst>(U);
            Call && Call->getCalledFunction() == Locate) {
          Call->replaceAllUsesWith(Errno);
          Call->eraseFromParent();
        }
}

/// The function of the C library that \p I stands for, if that may set errno.
static std::string errnoSetter(const Instruction &I) {
  static constexpr StringLiteral NeverFail[] = {
      "ceil",   "copysign", "fabs",      "floor",  "fma",
      "llrint", "llround",  "lrint",     "lround", "nearbyint",
      "rint",   "round",    "roundeven", "trunc"};
  const auto *Call = dyn_cast<CallInst>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  StringRef Name = "fmod";
  if (Callee && isPrimitive(*Callee) && !Call->arg_empty()) {
    if (!Callee->isIntrinsic())
      return Callee->getName().str();
    Name = Intrinsic::getBaseName(Callee->getIntrinsicID()).split('.').second;
  } else if (I.getOpcode() != Instruction::FRem) {
    return "";
  }
  Type *Number = I.getOperand(0)->getType();
  if (!Number->isFloatingPointTy() || is_contained(NeverFail, Name))
    return "";
  std::string Full = Name.str() + (Number->isFloatTy()    ? "f"
                                   : Number->isDoubleTy() ? ""
                                                          : "l");
  return isInThisProcess(Full) ? Full : "";
}

static void addErrnoEffect(Instruction &I, StringRef Name) {
  Module &M = *I.getModule();
  IRBuilder<> B(&I);
  auto *Call = dyn_cast<CallInst>(&I);
  SmallVector<Value *> Arguments(Call ? Call->args() : I.operands());
  Arguments.push_back(B.CreateLoad(B.getInt32Ty(), errnoIn(M)));
  SmallVector<Type *> Types;
  for (Value *Argument : Arguments)
    Types.push_back(Argument->getType());
  FunctionCallee Effect =
      M.getOrInsertFunction((ErrnoEffectPrefix + Name).str(),
                            FunctionType::get(B.getInt32Ty(), Types, false));
  cast<Function>(Effect.getCallee())->setDoesNotThrow();
  B.CreateStore(B.CreateCall(Effect, Arguments), errnoIn(M));
}

void trackErrno(ArrayRef<Program *> Programs) {
  bool Used = any_of(Programs, [](const Program *P) {
    return P->IR->getNamedGlobal(ErrnoSymbol);
  });
  for (Program *P : Programs)
    for (Function &F : *P->IR)
      for (Instruction &I : instructions(F)) {
        std::string Name = errnoSetter(I);
        if (Name.empty())
          continue;
        if (Used && P->From.MathSetsErrno)
          addErrnoEffect(I, Name);
        else
          P->Assumes.insert(
              "nothing reads what maths functions leave in errno");
      }
}

bool isErrnoEffect(const Function &F) {
  return F.getName().starts_with(ErrnoEffectPrefix);
}

void defineErrnoEffect(Function &F) {
  IRBuilder<> B(BasicBlock::Create(F.getContext(), "", &F));
  Value *Errno = B.CreateIntToPtr(
      B.getInt64(reinterpret_cast<uintptr_t>(&errno)), B.getPtrTy());
  SmallVector<Value *> Arguments(make_pointer_range(F.args()));
  B.CreateStore(Arguments.pop_back_val(), Errno, /*isVolatile=*/true);
  StringRef Name = F.getName().drop_front(ErrnoEffectPrefix.size());
  Function *Declared = F.getParent()->getFunction(Name);
  Type *Result =
      Declared ? Declared->getReturnType() : Arguments.front()->getType();
  FunctionCallee Real = F.getParent()->getOrInsertFunction(
      Name, FunctionType::get(Result, F.getFunctionType()->params().drop_back(),
                              false));
  // Otherwise the code generator would take it for pure, and drop it.
  cast<Function>(Real.getCallee())->removeFnAttr(Attribute::Memory);
  B.CreateCall(Real, Arguments)->addFnAttr(Attribute::NoBuiltin);
  B.CreateRet(B.CreateLoad(B.getInt32Ty(), Errno, /*isVolatile=*/true));
}

} // namespace symflat::check
