//===- Calls.cpp - Leaving only direct calls within the file --------------===//

#include "Model/Program.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/DynamicLibrary.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/Triple.h"
#include "llvm/Transforms/Utils/CallPromotionUtils.h"

using namespace llvm;

namespace symflat::check {

bool isInThisProcess(const std::string &Symbol) {
  static sys::DynamicLibrary Process =
      sys::DynamicLibrary::getPermanentLibrary(nullptr);
  return Process.getAddressOfSymbol(Symbol.c_str());
}

bool isPrimitive(const Function &Callee) {
  if (isErrnoEffect(Callee))
    return true;
  ArrayRef<Type *> Parameters = Callee.getFunctionType()->params();
  if (!Callee.isDeclaration() || !Callee.doesNotAccessMemory() ||
      any_of(Parameters, [](Type *T) { return T->isPointerTy(); }))
    return false;
  if (Callee.isIntrinsic())
    return true;
  return any_of(Parameters, [](Type *T) { return T->isFloatingPointTy(); }) &&
         isInThisProcess(Callee.getName().str());
}

static SmallVector<CallBase *> callsIn(Function &F) {
  SmallVector<CallBase *> Calls;
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallBase>(&I))
      Calls.push_back(Call);
  return Calls;
}

static void replaceCall(CallBase &Call, Value *Result = nullptr) {
  if (!Call.getType()->isVoidTy())
    Call.replaceAllUsesWith(Result ? Result : PoisonValue::get(Call.getType()));
  Call.eraseFromParent();
}

static void endRunAt(Program &P, CallBase &Call, Ending How, const Twine &Why) {
  P.require(ConstantInt::getFalse(Call.getContext()), Call, How, Why);
  if (!Call.isTerminator())
    replaceCall(Call);
}

/// Lets a call through a pointer try each function of the file that it could
/// mean. What remains of \p Call can only go outside.
static void dispatch(CallBase &Call) {
  for (Function &Target : *Call.getModule())
    if (Target.hasAddressTaken() &&
        Target.getFunctionType() == Call.getFunctionType()) {
      CallBase &Direct = promoteCallWithIfThenElse(Call, &Target);
      // Only branches with a location count towards coverage.
      Direct.getParent()->getSinglePredecessor()->getTerminator()->setDebugLoc(
          {});
    }
}

/// How the callee may use each of the arguments of \p Call.
static std::vector<PointerUse> pointerUses(const CallBase &Call,
                                           const CalleeInfo *Info) {
  const DataLayout &Layout = Call.getModule()->getDataLayout();
  std::vector<PointerUse> Uses(Call.arg_size());
  SmallVector<unsigned> Declared;
  for (unsigned I = 0; I != Call.arg_size(); ++I) {
    if (Type *Copied = Call.getParamByValType(I))
      Uses[I] = {Layout.getTypeAllocSize(Copied), false, false};
    else if (Type *Result = Call.getParamStructRetType(I))
      Uses[I] = {Layout.getTypeAllocSize(Result), false, true};
    else if (I < Call.getFunctionType()->getNumParams() &&
             Call.getArgOperand(I)->getType()->isPointerTy())
      Declared.push_back(I);
    else
      Uses[I].MayBeUnion = !Call.paramHasAttr(I, Attribute::NoUndef);
  }
  // The counts differ if a struct in registers holds a pointer.
  bool Matched = Info && Info->Pointers.size() == Declared.size();
  for (auto [Index, Argument] : enumerate(Declared)) {
    if (Matched)
      Uses[Argument] = Info->Pointers[Index];
    else if (uint64_t Size = Call.getParamDereferenceableBytes(Argument))
      Uses[Argument] = {Size, false, true};
  }
  return Uses;
}

/// Whether \p Callee is of the C library, which is taken neither to throw nor
/// to keep pointers.
static bool isStandard(const Value &Callee) {
  const auto *F = dyn_cast<Function>(&Callee);
  if (!F)
    return false;
  static const TargetLibraryInfoImpl Host{
      Triple(F->getParent()->getTargetTriple())};
  LibFunc Which;
  return TargetLibraryInfo(Host).getLibFunc(*F, Which);
}

bool mayThrowFromOutside(const CallBase &Call) {
  // A run ends where the file's own code throws.
  static constexpr StringLiteral Runtime[] = {"__cxa_throw", "__cxa_rethrow",
                                              "__cxa_end_catch"};
  const Value &Callee = *Call.getCalledOperand();
  const auto *F = dyn_cast<Function>(&Callee);
  return !Call.doesNotThrow() && !isStandard(Callee) &&
         !(F && (hookOf(*F) || is_contained(Runtime, F->getName())));
}

static void lowerOutsideCall(Program &P, CallBase &Call, ShapePool &Shapes) {
  Value *Callee = Call.getCalledOperand();
  OutsideCall Site;
  SmallVector<Value *> Arguments(Call.args());
  const CalleeInfo *Info = nullptr;
  if (isa<Function>(Callee)) {
    Site.Symbol = Callee->getName();
    auto Found = P.From.Callees.find(Site.Symbol);
    Info = Found == P.From.Callees.end() ? nullptr : &Found->second;
    Site.Name = Info ? Info->Name : demangle(Site.Symbol);
  }
  Site.Uses = pointerUses(Call, Info);
  IRBuilder<> B(&Call);
  if (!isa<Function>(Callee)) {
    P.require(B.CreateIsNotNull(Callee), Call, Ending::Undefined,
              "calls a null pointer");
    Arguments.push_back(Callee);
    Site.Uses.emplace_back();
    Site.Indirect = Call.getFunctionType();
  }
  Site.ResultInMemory = Call.hasStructRetAttr();
  Site.ResultUsed = Site.ResultInMemory || !Call.use_empty();
  Site.Remembers = !isStandard(*Callee);
  Site.Frees =
      !Site.Remembers && (Site.Symbol == "free" ||
                          StringRef(Site.Name).starts_with("operator delete"));
  Site.MayThrow = mayThrowFromOutside(Call);
  bool Raises = Site.MayThrow && P.InFlight;
  Site.Returns = Raises || !Call.doesNotReturn();

  SmallVector<Type *> Types;
  for (Value *Argument : Arguments)
    Types.push_back(Argument->getType());
  Type *Record = StructType::get(B.getContext(), Types);
  Type *Returned =
      Call.use_empty() ? StructType::get(B.getContext()) : Call.getType();
  Site.Arguments = &Shapes.of(Record, P.IR->getDataLayout());
  Site.Result = &Shapes.of(Returned, P.IR->getDataLayout());

  IRBuilder<> Prologue(&Call.getFunction()->getEntryBlock().front());
  Value *Frame = Prologue.CreateAlloca(Record);
  Value *Result = Prologue.CreateAlloca(Returned);
  B.CreateLifetimeStart(Frame);
  B.CreateLifetimeStart(Result);
  for (auto [Index, Argument] : enumerate(Arguments))
    B.CreateStore(Argument->getType()->isIntegerTy(1)
                      ? B.CreateZExt(Argument, B.getInt8Ty())
                      : Argument,
                  B.CreateStructGEP(Record, Frame, Index));
  callHook(B, Hook::Outside, {B.getInt64(P.Sites.size()), Frame, Result});
  P.Sites.push_back(std::move(Site));
  if (Raises)
    B.CreateStore(callHook(B, Hook::Raise, B.getInt64(Call.doesNotReturn())),
                  P.InFlight);
  LoadInst *Load = Call.use_empty() ? nullptr : B.CreateLoad(Returned, Result);
  if (Load)
    tolerateUnset(*Load);
  B.CreateLifetimeEnd(Frame);
  B.CreateLifetimeEnd(Result);
  replaceCall(Call, Load);
}

/// Whether \p Code is compiled for instructions that this processor lacks.
static bool needsAnotherProcessor(const Function &Code) {
  static const StringMap<bool> Host = sys::getHostCPUFeatures();
  return any_of(
      split(Code.getFnAttribute("target-features").getValueAsString(), ','),
      [](StringRef Feature) {
        return Feature.consume_front("+") && Host.contains(Feature) &&
               !Host.lookup(Feature);
      });
}

static void lowerIntrinsic(Program &P, IntrinsicInst &Call) {
  if (Call.isLifetimeStartOrEnd())
    return;
  IRBuilder<> B(&Call);
  // The hooks know nothing of volatile, so one more access says it.
  if (Call.isVolatile() && isa<MemIntrinsic>(Call))
    tolerateUnset(*B.CreateLoad(B.getInt8Ty(), Call.getArgOperand(0),
                                /*isVolatile=*/true));
  if (auto *Copy = dyn_cast<MemTransferInst>(&Call)) {
    callHook(B, isa<MemMoveInst>(Copy) ? Hook::Move : Hook::Copy,
             {Copy->getRawDest(), Copy->getRawSource(), Copy->getLength()});
    replaceCall(Call);
  } else if (auto *Fill = dyn_cast<MemSetInst>(&Call)) {
    callHook(B, Hook::Fill,
             {Fill->getRawDest(), Fill->getValue(), Fill->getLength()});
    replaceCall(Call);
  } else if (is_contained({Intrinsic::threadlocal_address, Intrinsic::expect,
                           Intrinsic::annotation, Intrinsic::ptr_annotation},
                          Call.getIntrinsicID())) {
    replaceCall(Call, Call.getArgOperand(0));
  } else if (Call.getIntrinsicID() == Intrinsic::is_constant) {
    P.Assumes.insert("__builtin_constant_p is false of all but literals");
    replaceCall(Call, B.getFalse());
  } else if (Call.getIntrinsicID() == Intrinsic::stacksave) {
    replaceCall(Call, ConstantPointerNull::get(B.getPtrTy()));
  } else if ((Call.isAssumeLikeIntrinsic() && Call.use_empty()) ||
             is_contained({Intrinsic::prefetch, Intrinsic::stackrestore},
                          Call.getIntrinsicID())) {
    replaceCall(Call);
  } else if (!isPrimitive(*Call.getCalledFunction())) {
    endRunAt(P, Call, Ending::Unmodelled,
             "uses " + Call.getCalledFunction()->getName());
  } else if (Call.getCalledFunction()->isTargetIntrinsic() &&
             needsAnotherProcessor(*Call.getFunction())) {
    endRunAt(P, Call, Ending::Unmodelled,
             "is built for another processor, and uses " +
                 Call.getCalledFunction()->getName());
  }
}

/// With a setup, the heap is real. \returns whether \p Call was about that.
static bool lowerAllocation(CallBase &Call, StringRef Name) {
  IRBuilder<> B(&Call);
  auto Resize = [&](Value *Old, Value *Size, bool Clears) {
    replaceCall(Call,
                callHook(B, Hook::Resize, {Old, Size, B.getInt64(Clears)}));
  };
  Value *None = ConstantPointerNull::get(B.getPtrTy());
  if (Name == "malloc" || Name.starts_with("_Znwm") ||
      Name.starts_with("_Znam")) {
    Resize(None, Call.getArgOperand(0), false);
  } else if (Name == "aligned_alloc") {
    Resize(None, Call.getArgOperand(1), false);
  } else if (Name == "calloc") {
    Resize(None, B.CreateMul(Call.getArgOperand(0), Call.getArgOperand(1)),
           true);
  } else if (Name == "realloc") {
    Resize(Call.getArgOperand(0), Call.getArgOperand(1), false);
  } else if (Name == "free" || Name.starts_with("_ZdlPv") ||
             Name.starts_with("_ZdaPv")) {
    callHook(B, Hook::Release, Call.getArgOperand(0));
    replaceCall(Call);
  } else {
    return false;
  }
  return true;
}

static void lowerCall(Program &P, CallBase &Call, ShapePool &Shapes) {
  if (Call.isInlineAsm())
    return endRunAt(P, Call, Ending::Unmodelled, "has inline assembly");
  if (auto *Intrinsic = dyn_cast<IntrinsicInst>(&Call))
    return lowerIntrinsic(P, *Intrinsic);
  auto *Callee = dyn_cast<Function>(Call.getCalledOperand());
  if (!Callee)
    return lowerOutsideCall(P, Call, Shapes);
  StringRef Name = Callee->getName();
  if (hookOf(*Callee) || isPrimitive(*Callee))
    return;
  if (Name == "__assert_fail" || Name == "__assert_rtn" ||
      Name.contains("__glibcxx_assert_fail")) {
    if (P.Plays == Program::Original)
      P.Assumes.insert("the original fails no assertion");
    return endRunAt(P, Call, Ending::Undefined, "fails an assertion");
  }
  if (Name == "__cxa_allocate_exception" || Name == "__cxa_rethrow")
    return endRunAt(P, Call,
                    P.From.Catches ? Ending::Unmodelled : Ending::Threw,
                    "throws an exception");
  if (Call.hasFnAttr(Attribute::ReturnsTwice))
    return endRunAt(P, Call, Ending::Unmodelled, "calls " + Name);
  if (Callee->isDeclaration() && P.Entry.Setup && lowerAllocation(Call, Name))
    return;
  if (Callee->isDeclaration())
    return lowerOutsideCall(P, Call, Shapes);
  if (!Call.getCalledFunction())
    return endRunAt(P, Call, Ending::Unmodelled,
                    "calls '" + Name + "' without its prototype");
  // It may return after all, to unwind.
  Call.removeFnAttr(Attribute::NoReturn);
  for (unsigned I = 0; I != Call.arg_size(); ++I)
    Call.removeParamAttr(I, Attribute::ByVal);
}

/// Spells out the copy that a struct passed in memory stands for.
static void copyValueParameters(Function &F) {
  IRBuilder<> B(&F.getEntryBlock().front());
  for (Argument &Passed : F.args())
    if (Type *Copied = Passed.getParamByValType()) {
      Value *Own = B.CreateAlloca(Copied);
      Passed.replaceAllUsesWith(Own);
      Passed.removeAttr(Attribute::ByVal);
      callHook(B, Hook::Copy,
               {Own, &Passed,
                B.getInt64(
                    F.getParent()->getDataLayout().getTypeAllocSize(Copied))});
    }
}

void lowerCalls(Program &P, Function &F, ShapePool &Shapes) {
  copyValueParameters(F);
  for (CallBase *Call : callsIn(F))
    if (Call->isIndirectCall())
      dispatch(*Call);
  for (CallBase *Call : callsIn(F))
    lowerCall(P, *Call, Shapes);
}

} // namespace symflat::check
