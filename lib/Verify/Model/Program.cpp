//===- Program.cpp - One entry, lowered for running and proving -----------===//

#include "Model/Program.h"
#include "Model/BranchFree.h"
#include "Model/World.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"
#include "llvm/Transforms/IPO/GlobalDCE.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace symflat::check {

static constexpr StringLiteral HookNames[] = {
    "symflat.check",    "symflat.loop",    "symflat.enter",  "symflat.leave",
    "symflat.allocate", "symflat.scope",   "symflat.relate", "symflat.copy",
    "symflat.move",     "symflat.fill",    "symflat.probe",  "symflat.derive",
    "symflat.outside",  "symflat.raise",   "symflat.escape", "symflat.begin",
    "symflat.resize",   "symflat.release", "symflat.shared", "symflat.visit",
    "symflat.access",   "symflat.count"};

std::string placeOf(const DILocation *Where) {
  if (!Where || !Where->getLine())
    return "";
  return formatv("{0}:{1}", sys::path::filename(Where->getFilename()),
                 Where->getLine());
}

StringRef hookName(Hook Which) { return HookNames[unsigned(Which)]; }

std::optional<Hook> hookOf(const Function &Callee) {
  const auto *Found = find(HookNames, Callee.getName());
  if (Found == std::end(HookNames))
    return std::nullopt;
  return Hook(Found - HookNames);
}

Value *callHook(IRBuilderBase &B, Hook Which, ArrayRef<Value *> Arguments) {
  SmallVector<Value *> Values;
  SmallVector<Type *> Types;
  for (Value *V : Arguments) {
    // A condition stays one bit wide, so that the prover need not decide it.
    bool Widen = V->getType()->isIntegerTy() && !V->getType()->isIntegerTy(1);
    Values.push_back(Widen ? B.CreateZExtOrTrunc(V, B.getInt64Ty()) : V);
    Types.push_back(Values.back()->getType());
  }
  Type *Result = B.getVoidTy();
  if (Which == Hook::Allocate || Which == Hook::Access || Which == Hook::Resize)
    Result = B.getPtrTy();
  else if (Which == Hook::IsShared)
    Result = B.getInt1Ty();
  else if (Which == Hook::Raise)
    Result = B.getInt32Ty();
  CallInst *Call = B.CreateCall(
      B.GetInsertBlock()->getModule()->getOrInsertFunction(
          hookName(Which), FunctionType::get(Result, Types, false)),
      Values);
  if (Which == Hook::Check || Which == Hook::Probe)
    Call->addParamAttr(0, Attribute::ZExt);
  return Call;
}

void Program::require(Value *Holds, Instruction &Before, Ending How,
                      const Twine &Why) {
  if (auto *Known = dyn_cast<ConstantInt>(Holds); Known && Known->isOne())
    return;
  std::string Text = Why.str();
  if (std::string Place = placeOf(Before.getDebugLoc());
      !Place.empty() && How != Ending::Excluded)
    Text += " at " + Place;
  IRBuilder<> B(&Before);
  if (Holds->getType()->isVectorTy())
    Holds = B.CreateAndReduce(Holds);
  callHook(B, Hook::Check, {Holds, B.getInt64(Checks.size())});
  Checks.emplace_back(How, std::move(Text));
}

Constant *regionPointer(LLVMContext &Context, unsigned Region) {
  return ConstantExpr::getIntToPtr(
      ConstantInt::get(Type::getInt64Ty(Context), addressOf(Region)),
      PointerType::getUnqual(Context));
}

/// Calls \p Entry with the parameters in their regions, and stores its result.
static Function *addMain(Program &Whole) {
  Module &M = *Whole.IR;
  const EntryPoint &Entry = Whole.Entry;
  IRBuilder<> B(M.getContext());
  Function *Main =
      Function::Create(FunctionType::get(B.getVoidTy(), false),
                       Function::ExternalLinkage, "symflat.main", M);
  B.SetInsertPoint(BasicBlock::Create(M.getContext(), "", Main));
  if (Entry.Setup)
    callSetup(Whole, B);
  // A function whose address is used is kept, and gets a region.
  if (Whole.Calls == Program::Virtuals::Own)
    for (StringRef Symbol : Whole.From.Virtuals.keys())
      if (Function *Virtual = M.getFunction(Symbol))
        callHook(B, Hook::Derive, Virtual);
  // Registers may be wider than the value, so it passes through a buffer.
  auto Buffer = [&](const Parameter &P) {
    Value *Start = B.CreateAlloca(B.getIntNTy(8 * (P.Type->Size + 16)));
    return std::pair(Start,
                     B.CreateConstGEP1_32(B.getInt8Ty(), Start, P.Offset));
  };

  Value *Result = regionPointer(M.getContext(), ResultRegion);
  SmallVector<Value *> Arguments;
  if (Entry.Result.Passed == Parameter::InMemory)
    Arguments.push_back(Result);
  for (auto [Index, P] : enumerate(Entry.Parameters)) {
    Value *Home = regionPointer(M.getContext(), ResultRegion + 1 + Index);
    if (P.Passed == Parameter::InMemory)
      Arguments.push_back(Home);
    if (P.Passed != Parameter::InRegisters)
      continue;
    auto [Start, Registers] = Buffer(P);
    callHook(B, Hook::Copy, {Start, Home, B.getInt64(P.Type->Size)});
    if (!P.Flattened)
      Arguments.push_back(B.CreateAlignedLoad(P.Coerced, Registers, Align(1)));
    else
      for (auto [Part, PartType] : enumerate(P.Coerced->subtypes()))
        Arguments.push_back(B.CreateAlignedLoad(
            PartType, B.CreateStructGEP(P.Coerced, Registers, Part), Align(1)));
  }

  auto *Callee = cast<Function>(M.getNamedValue(Entry.Symbol));
  CallInst *Call = B.CreateCall(Callee, Arguments);
  Call->setCallingConv(Callee->getCallingConv());
  Call->setAttributes(
      Callee->getAttributes().removeFnAttributes(M.getContext()));
  if (Entry.Result.Passed == Parameter::InRegisters) {
    auto [Start, Registers] = Buffer(Entry.Result);
    B.CreateStore(Call->getType()->isIntegerTy(1)
                      ? B.CreateZExt(Call, B.getInt8Ty())
                      : Call,
                  Registers);
    callHook(B, Hook::Copy,
             {Result, Start, B.getInt64(Entry.Result.Type->Size)});
  }
  B.CreateRetVoid();
  return Main;
}

/// Makes \p Entry return as soon as it has checked the user's assumptions.
static void keepOnlyAssumption(Program &P, Function &Entry) {
  for (Instruction &I : instructions(Entry)) {
    auto *Call = dyn_cast<CallInst>(&I);
    StringRef Text;
    if (!Call || Call->getIntrinsicID() != Intrinsic::annotation ||
        !getConstantStringInfo(Call->getArgOperand(1), Text) ||
        Text != AssumeAnnotation)
      continue;
    IRBuilder<> B(Call);
    P.require(B.CreateIsNotNull(Call->getArgOperand(0)), I, Ending::Excluded,
              "is outside the assumptions");
    P.require(B.getFalse(), I, Ending::Returned, "");
    changeToUnreachable(Call);
    return;
  }
}

Program::Program(const Unit &From, const EntryPoint &Entry, Role Plays,
                 Virtuals Calls, function_ref<void(Program &)> Adapt)
    : From(From), Entry(Entry), Plays(Plays), Calls(Calls),
      IR(CloneModule(*From.IR)) {
  IR->setModuleInlineAsm("");
  for (StringRef Symbol : From.Opaque.keys())
    if (Symbol != Entry.Symbol)
      IR->getFunction(Symbol)->deleteBody();
  Main = addMain(*this);
  if (Plays == Assumption)
    keepOnlyAssumption(*this, *IR->getFunction(Entry.Symbol));
  for (GlobalAlias &Alias : IR->aliases())
    Alias.replaceAllUsesWith(Alias.getAliasee());
  if (Adapt)
    Adapt(*this);
  for (GlobalValue &G : IR->global_values()) {
    if (auto *Object = dyn_cast<GlobalObject>(&G))
      Object->setComdat(nullptr);
    if (G.isDeclaration())
      G.setDSOLocal(false);
    else if (&G != Main)
      G.setLinkage(GlobalValue::InternalLinkage);
  }
  dropUnused();
}

void Program::dropUnused() {
  for (Function &F : *IR)
    if (!F.isDeclaration())
      EliminateUnreachableBlocks(F);
  ModuleAnalysisManager NoAnalyses;
  GlobalDCEPass().run(*IR, NoAnalyses);
}

/// Moves the scalars whose address is never taken into registers, each with a
/// flag that says whether it has a value.
static void promoteScalars(Program &P, Function &F) {
  SmallVector<AllocaInst *> Scalars;
  for (Instruction &I : F.getEntryBlock())
    if (auto *Local = dyn_cast<AllocaInst>(&I))
      if (Local->isStaticAlloca() && isAllocaPromotable(Local) &&
          none_of(Local->users(), [](User *U) {
            return isa<LoadInst>(U) && toleratesUnset(*cast<LoadInst>(U));
          }))
        Scalars.push_back(Local);

  SmallVector<AllocaInst *> Promoted = Scalars;
  for (AllocaInst *Local : Scalars) {
    IRBuilder<> B(Local);
    AllocaInst *IsSet = Promoted.emplace_back(B.CreateAlloca(B.getInt1Ty()));
    B.CreateStore(B.getFalse(), IsSet);
    for (User *U : Local->users()) {
      B.SetInsertPoint(cast<Instruction>(U));
      if (isa<StoreInst, LifetimeIntrinsic>(U))
        B.CreateStore(B.getInt1(isa<StoreInst>(U)), IsSet);
      else if (auto *Load = dyn_cast<LoadInst>(U))
        P.require(B.CreateLoad(B.getInt1Ty(), IsSet), *Load, Ending::Undefined,
                  "reads the uninitialised '" + Local->getName() + "'");
    }
  }
  DominatorTree Dominators(F);
  PromoteMemToReg(Promoted, Dominators);

  for (Instruction &I : make_early_inc_range(instructions(F)))
    if (auto *Call = dyn_cast<CallInst>(&I))
      if (Call->getCalledOperand()->getName() == hookName(Hook::Check) &&
          Call->getArgOperand(0) == ConstantInt::getTrue(F.getContext()))
        Call->eraseFromParent();
}

/// Gives each remaining local a region, which lives as long as it does.
static void allocateLocals(Program &P, Function &F, ShapePool &Shapes) {
  IRBuilder<> B(&F.getEntryBlock().front());
  callHook(B, Hook::Enter);
  for (Instruction &I : make_early_inc_range(instructions(F))) {
    B.SetInsertPoint(&I);
    if (isa<ReturnInst>(I))
      callHook(B, Hook::Leave);
    if (auto *Mark = dyn_cast<LifetimeIntrinsic>(&I)) {
      callHook(
          B, Hook::Scope,
          {Mark->getArgOperand(Mark->arg_size() - 1),
           B.getInt64(Mark->getIntrinsicID() == Intrinsic::lifetime_start)});
      Mark->eraseFromParent();
    } else if (auto *Local = dyn_cast<AllocaInst>(&I)) {
      const Shape &Element =
          Shapes.of(Local->getAllocatedType(), P.IR->getDataLayout());
      Value *Size =
          B.CreateMul(B.CreateZExt(Local->getArraySize(), B.getInt64Ty()),
                      B.getInt64(Element.Size));
      Local->replaceAllUsesWith(
          callHook(B, Hook::Allocate, {B.getInt64(P.Locals.size()), Size}));
      P.Locals.push_back(Local->isArrayAllocation()
                             ? &Shapes.array(Element, LongestVariableArray)
                             : &Element);
      Local->eraseFromParent();
    }
  }
}

bool isKnownByName(const GlobalObject &G) {
  return isa<Function>(G) || G.isDeclaration() ||
         is_contained({"_ZTV", "_ZTC", "_ZTI"}, G.getName().take_front(4));
}

static std::string identityOf(const GlobalInfo &Variable) {
  // A static local may have moved into the entry along with its function.
  return Variable.Visibility == GlobalInfo::StaticLocal
             ? Variable.Name.substr(Variable.Name.find_last_of(": ") + 1)
             : Variable.Name;
}

/// Replaces the address of each variable and function by that of a region.
static void placeGlobals(Program &P, const World &Inputs, ShapePool &Shapes) {
  const DataLayout &Layout = P.IR->getDataLayout();
  std::vector<GlobalObject *> Placed;
  // An address should not depend on the order in which the code uses things.
  auto All = to_vector(make_pointer_range(P.IR->global_objects()));
  sort(All, [](const GlobalObject *A, const GlobalObject *B) {
    return A->getName() < B->getName();
  });
  for (GlobalObject *G : All) {
    auto *F = dyn_cast<Function>(G);
    if (F && !F->hasAddressTaken())
      continue;
    unsigned Region = Inputs.Variables[P.Plays].lookup(G->getName());
    if (!Region) {
      Region = Inputs.Objects.size() + Placed.size();
      Placed.push_back(G);
    }
    G->replaceUsesWithIf(regionPointer(G->getContext(), Region), [](Use &U) {
      auto *Call = dyn_cast<CallBase>(U.getUser());
      return !Call || !Call->isCallee(&U);
    });
  }

  for (GlobalObject *G : Placed) {
    FixedObject &New = P.Fixed.emplace_back();
    New.Symbol = Inputs.Unpaired.contains(G->getName())
                     ? StringRef(UnpairedSymbol)
                     : G->getName();
    New.Type = G->isDeclaration() ? &Shapes.add({})
                                  : &Shapes.of(G->getValueType(), Layout);
    auto *Variable = dyn_cast<GlobalVariable>(G);
    New.KnownByName = isKnownByName(*G);
    New.Doubt = Inputs.Unshareable.lookup(G->getName());
    if (auto Found = P.From.Globals.find(G->getName());
        Found != P.From.Globals.end())
      New.Identity = identityOf(Found->second);
    New.Writable = Variable && !Variable->isConstant();
    forEachScalar(*New.Type, [&](uint64_t Offset, const Shape &Scalar) {
      New.Values.push_back(
          constantAt(Variable->getInitializer(), Offset, Scalar, Layout));
    });
  }
  for (GlobalVariable &G : make_early_inc_range(P.IR->globals())) {
    G.replaceAllUsesWith(PoisonValue::get(G.getType()));
    G.eraseFromParent();
  }
}

void Program::lower(const World &Inputs, bool Exact, ShapePool &Shapes) {
  expandVariadics(*IR);
  for (Function &F : *IR) {
    if (F.isDeclaration())
      continue;
    restoreBranches(F);
    insertChecks(*this, F, Exact);
    lowerCalls(*this, F, Shapes);
    promoteScalars(*this, F);
    allocateLocals(*this, F, Shapes);
  }
  placeGlobals(*this, Inputs, Shapes);
  findCycles(*this);
}

} // namespace symflat::check
