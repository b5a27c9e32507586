//===- NativeCode.cpp - A program, compiled just in time ------------------===//

#include "Run/NativeCode.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ExecutionEngine/Orc/CompileUtils.h"
#include "llvm/ExecutionEngine/Orc/LLJIT.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace symflat::check {

NativeCode::NativeCode() = default;
NativeCode::~NativeCode() = default;

template <typename T> static void redirectAccess(T &Access, AccessMode Mode) {
  IRBuilder<> B(&Access);
  uint64_t Size = Access.getModule()->getDataLayout().getTypeStoreSize(
      getLoadStoreType(&Access));
  Access.setOperand(T::getPointerOperandIndex(),
                    callHook(B, Hook::Access,
                             {Access.getPointerOperand(), B.getInt64(Size),
                              B.getInt64(uint64_t(Mode))}));
  Access.setAtomic(AtomicOrdering::NotAtomic);
  Access.setAlignment(Align(1));
}

static AccessMode writeMode(const StoreInst &Store) {
  Type *Part = Store.getValueOperand()->getType();
  while (Part->getNumContainedTypes() && all_equal(Part->subtypes()))
    Part = Part->getContainedType(0);
  return Part->isFloatTy()     ? AccessMode::WriteFloats
         : Part->isDoubleTy()  ? AccessMode::WriteDoubles
         : Part->isPointerTy() ? AccessMode::WritePointers
                               : AccessMode::Write;
}

bool isUsersCode(const Instruction &I) {
  static constexpr StringLiteral Library[] = {
      "_ZSt", "_ZNSt", "_ZNKSt", "_ZZNSt", "_ZN9__gnu_cxx", "_ZNK9__gnu_cxx"};
  const Function &F = *I.getFunction();
  return I.getDebugLoc() && !F.hasFnAttribute(SetupAttribute) &&
         none_of(Library, [&](StringRef Start) {
           return F.getName().starts_with(Start);
         });
}

static std::string placeOfOwnCode(const BasicBlock &Block) {
  if (Block.getSinglePredecessor())
    for (const Instruction &I : Block)
      if (std::string Place = placeOf(I.getDebugLoc()); !Place.empty())
        return Place;
  return "";
}

static void countBranch(Instruction &I, NativeCode &Result) {
  IRBuilder<> B(&I);
  auto *Switch = dyn_cast<SwitchInst>(&I);
  if (!Switch && !(isa<BranchInst>(I) && I.getNumSuccessors() == 2))
    return;
  auto Next = [&](const BasicBlock *To) {
    Result.Destinations.push_back(placeOfOwnCode(*To));
    return B.getInt64(Result.EndOfBranches++);
  };
  Value *Counter = Next(I.getSuccessor(!Switch));
  if (!Switch)
    Counter = B.CreateSelect(cast<BranchInst>(I).getCondition(),
                             Next(I.getSuccessor(0)), Counter);
  else
    for (const auto &Label : Switch->cases())
      Counter = B.CreateSelect(
          B.CreateICmpEQ(Switch->getCondition(), Label.getCaseValue()),
          Next(Label.getCaseSuccessor()), Counter);
  callHook(B, Hook::Count, Counter);
}

/// See NativeCode::Ties.
static bool mayBreakTie(const CmpInst &I) {
  if (I.isEquality() || I.isFPPredicate())
    return !I.isEquality();
  const auto *Bound = dyn_cast<Constant>(I.getOperand(1));
  return (!Bound || (Bound->isNullValue() && I.isSigned())) &&
         !is_contained({"for", "while", "do"},
                       I.getParent()->getName().split(".cond").first);
}

static void countTie(CmpInst &I, NativeCode &Result) {
  unsigned &Next = Result.EndOfCounters;
  if (!I.getName().starts_with("cmp") || I.getType()->isVectorTy())
    return;
  IRBuilder<> B(&I);
  Value *Tie =
      B.CreateCmp(I.isFPPredicate() ? CmpInst::FCMP_OEQ : CmpInst::ICMP_EQ,
                  I.getOperand(0), I.getOperand(1));
  callHook(B, Hook::Count,
           B.CreateSelect(Tie, B.getInt64(Next + 1), B.getInt64(Next)));
  if (mayBreakTie(I))
    Result.Ties[I.isFPPredicate()].push_back(Next + 1);
  Next += 2;
}

static void instrument(Module &M, NativeCode &Result) {
  std::vector<Instruction *> All;
  for (Function &F : M)
    append_range(All, make_pointer_range(instructions(F)));
  for (Instruction *I : All) {
    if (auto *Load = dyn_cast<LoadInst>(I))
      redirectAccess(*Load, toleratesUnset(*Load) ? AccessMode::TolerantRead
                                                  : AccessMode::Read);
    else if (auto *Store = dyn_cast<StoreInst>(I))
      redirectAccess(*Store, writeMode(*Store));
    else if (isUsersCode(*I))
      countBranch(*I, Result);
  }
  Result.EndOfCounters = Result.EndOfBranches;
  for (Instruction *I : All)
    if (auto *Comparison = dyn_cast<CmpInst>(I))
      countTie(*Comparison, Result);
  StripDebugInfo(M);
}

/// Keeps of the user's flags only the instruction sets that this processor has.
/// The others ask for instrumentation or for fast maths, or change no result.
static void dropBuildSettings(Module &M) {
  static const StringMap<bool> Host = sys::getHostCPUFeatures();
  if (NamedMDNode *Flags = M.getModuleFlagsMetadata())
    Flags->eraseFromParent();
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    SmallVector<StringRef> Features;
    for (StringRef Feature :
         split(F.getFnAttribute("target-features").getValueAsString(), ','))
      if (Feature.starts_with("+") && Host.lookup(Feature.drop_front()))
        Features.push_back(Feature);
    F.setAttributes(F.getAttributes().removeFnAttributes(M.getContext()));
    F.addFnAttr("target-features", join(Features, ","));
    F.setSection("");
    for (Instruction &I : instructions(F))
      if (isa<FPMathOperator>(I))
        I.copyFastMathFlags(FastMathFlags());
  }
}

static Expected<std::unique_ptr<MemoryBuffer>> compileForHost(Module &M) {
  dropBuildSettings(M);
  for (Function &F : M)
    if (isErrnoEffect(F))
      defineErrnoEffect(F);
  std::string Problem;
  raw_string_ostream OS(Problem);
  if (verifyModule(M, &OS))
    return createStringError("cannot prepare the code for running: " + Problem);
  InitializeNativeTarget();
  InitializeNativeTargetAsmPrinter();
  orc::JITTargetMachineBuilder Host{Triple(M.getTargetTriple())};
  Host.setCodeGenOptLevel(CodeGenOptLevel::None);
  Host.setRelocationModel(Reloc::PIC_);
  Host.setCodeModel(CodeModel::Small);
  auto Target = Host.createTargetMachine();
  if (!Target)
    return Target.takeError();
  return orc::SimpleCompiler(**Target)(M);
}

Expected<std::unique_ptr<NativeCode>>
NativeCode::create(const Program &Code, ArrayRef<HookAddress> Hooks,
                   unsigned FirstCounter, bool Traces) {
  std::unique_ptr<NativeCode> Result(new NativeCode);
  Result->EndOfBranches = FirstCounter;
  ValueToValueMapTy Copies;
  std::unique_ptr<Module> M = CloneModule(*Code.IR, Copies);
  instrument(*M, *Result);
  for (const Function &F : *Code.IR)
    for (const BasicBlock &Block : F)
      if (Traces) {
        IRBuilder<> B(&*cast<BasicBlock>(Copies[&Block])->getFirstNonPHIIt());
        callHook(B, Hook::Visit, B.getInt64(Result->Blocks.size()));
        Result->Blocks.push_back(&Block);
      }
  auto Object = compileForHost(*M);
  if (!Object)
    return Object.takeError();

  if (Error Failure = orc::LLJITBuilder().create().moveInto(Result->JIT))
    return Failure;
  orc::LLJIT &JIT = *Result->JIT;
  orc::SymbolMap Symbols;
  for (auto [Which, Target] : Hooks)
    Symbols[JIT.mangleAndIntern(hookName(Which))] = {
        orc::ExecutorAddr::fromPtr(Target), JITSymbolFlags::Exported};
  if (Error Failure = joinErrors(
          JIT.getMainJITDylib().define(orc::absoluteSymbols(Symbols)),
          JIT.addObjectFile(std::move(*Object))))
    return Failure;
  Expected<orc::ExecutorAddr> Main = JIT.lookup(Code.Main->getName());
  if (!Main)
    return Main.takeError();
  Result->Main = Main->toPtr<void()>();
  return Result;
}

} // namespace symflat::check
