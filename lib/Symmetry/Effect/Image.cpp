//===- Image.cpp - Turning a function's IR into its mirror image ----------===//

#include "Effect/Steps.h"
#include "symflat/Verify/Workbench.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/GlobalStatus.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace symflat::mirror {

static llvm::Type *typeOf(const Step &S, LLVMContext &Context) {
  if (S.Holds != Step::Float)
    return llvm::Type::getIntNTy(Context, 8 * S.Size);
  return S.Size == sizeof(float) ? llvm::Type::getFloatTy(Context)
                                 : llvm::Type::getDoubleTy(Context);
}

/// What \p S, which is no swap, makes of \p V.
static Value *valueAfter(IRBuilder<> &B, const Step &S, Value *V) {
  if (S.Is == Step::Negate)
    return S.Holds == Step::Float    ? B.CreateFNeg(V)
           : S.Holds == Step::Signed ? B.CreateNSWNeg(V)
                                     : B.CreateNeg(V);
  Value *First = ConstantInt::getSigned(V->getType(), S.Values[0]);
  Value *Second = ConstantInt::getSigned(V->getType(), S.Values[1]);
  return B.CreateSelect(B.CreateICmpEQ(V, First), Second,
                        B.CreateSelect(B.CreateICmpEQ(V, Second), First, V));
}

static AllocaInst *newLocal(Function &F, llvm::Type *T) {
  return IRBuilder<>(&F.getEntryBlock().front()).CreateAlloca(T);
}

namespace {
/// The roots of one call's places, as addresses.
struct Call {
  std::vector<Value *> Parameters;
  Value *Result = nullptr;

  /// Has \p Use emit code, before \p At, that runs if \p S has its places.
  void
  withPlaces(const Step &S, Instruction &At,
             function_ref<void(IRBuilder<> &, Value *, Value *)> Use) const;
  void perform(const Step &S, Instruction &At) const;
};
} // namespace

void Call::withPlaces(
    const Step &S, Instruction &At,
    function_ref<void(IRBuilder<> &, Value *, Value *)> Use) const {
  // With no location, these are no part of the user's code.
  IRBuilder<> B(At.getContext());
  B.SetInsertPoint(At.getParent(), At.getIterator());
  B.SetCurrentDebugLocation({});
  auto AddressOf = [&](const Location &L) {
    Value *Start = L.Root == Location::Global
                       ? At.getModule()->getNamedGlobal(L.Symbol)
                   : L.Root == Location::Result ? Result
                                                : Parameters[L.Root];
    if (L.IsBehind)
      Start = B.CreateLoad(B.getPtrTy(), Start);
    if (L.IsBehind && L.MayBeNull) {
      Instruction *Then = SplitBlockAndInsertIfThen(B.CreateIsNotNull(Start),
                                                    B.GetInsertPoint(), false);
      Then->getParent()->getSinglePredecessor()->getTerminator()->setDebugLoc(
          {});
      B.SetInsertPoint(Then);
      B.SetCurrentDebugLocation({});
    }
    return L.Offset ? B.CreateConstGEP1_64(B.getInt8Ty(), Start, L.Offset)
                    : Start;
  };
  Value *First = AddressOf(S.A);
  Value *Second = S.Is == Step::Swap ? AddressOf(S.B) : First;
  Use(B, First, Second);
}

void Call::perform(const Step &S, Instruction &At) const {
  withPlaces(S, At, [&](IRBuilder<> &B, Value *First, Value *Second) {
    if (S.Is != Step::Swap) {
      Value *Old = B.CreateLoad(typeOf(S, B.getContext()), First);
      B.CreateStore(valueAfter(B, S, Old), First);
      return;
    }
    // A copy does not mind if a part has no value.
    Value *Spare = newLocal(*At.getFunction(),
                            llvm::ArrayType::get(B.getInt8Ty(), S.Size));
    B.CreateMemCpy(Spare, Align(1), First, Align(1), S.Size);
    B.CreateMemMove(First, Align(1), Second, Align(1), S.Size);
    B.CreateMemCpy(Second, Align(1), Spare, Align(1), S.Size);
  });
}

static bool touchesResult(const Step &S) {
  return S.A.Root == Location::Result || S.B.Root == Location::Result;
}

/// Whether \p S matters once the call is over.
static bool outlasts(const Step &S) {
  return S.Holds == Step::Pointer || S.A.IsBehind || S.B.IsBehind ||
         S.A.Root < 0 || S.B.Root < 0;
}

/// Where code can go that comes before all else in \p F but its locals.
static Instruction &startOf(Function &F) {
  BasicBlock &Block = F.getEntryBlock();
  for (Instruction &I : make_early_inc_range(Block))
    if (isa<AllocaInst>(I) && &I != &Block.front())
      I.moveBefore(Block, Block.begin());
  return *Block.getFirstNonPHIOrDbgOrAlloca();
}

/// Leaves out the inputs that \p Actions is not meant for.
static void restrictInputs(const Harness &Code, const Plan &Actions) {
  Call Entry{Code.Parameters, Code.Result};
  Instruction &Start = startOf(Code.Main);
  SetVector<int> Pointers;
  for (const Step &S : Actions.Steps) {
    for (const Location &At : {S.A, S.B})
      if (At.IsBehind)
        Pointers.insert(At.Root);
    if (touchesResult(S))
      continue;
    bool IsOrdered =
        S.Is == Step::Swap && Actions.Order && S.Holds <= Step::Float;
    bool HasMinimum = S.Is == Step::Negate && S.Holds == Step::Signed;
    // Verify compares only those variables that both versions use.
    if (S.A.Root == Location::Global || S.B.Root == Location::Global)
      for (int Twice = 0; Twice != 2 && !HasMinimum; ++Twice)
        Entry.perform(S, Start);
    if (!IsOrdered && !HasMinimum && S.Is != Step::Exchange)
      continue;
    Entry.withPlaces(
        S, Start, [&](IRBuilder<> &B, Value *First, Value *Second) {
          llvm::Type *T = typeOf(S, B.getContext());
          Value *Low = B.CreateLoad(T, Actions.Order < 0 ? Second : First);
          Value *Holds = B.getFalse();
          if (IsOrdered)
            Holds = B.CreateCmp(
                S.Holds == Step::Float    ? CmpInst::FCMP_OLE
                : S.Holds == Step::Signed ? CmpInst::ICMP_SLE
                                          : CmpInst::ICMP_ULE,
                Low, B.CreateLoad(T, Actions.Order < 0 ? First : Second));
          else if (HasMinimum)
            Holds = B.CreateICmpNE(
                Low, B.getInt(APInt::getSignedMinValue(8 * S.Size)));
          for (int64_t Allowed : S.Values)
            Holds = B.CreateOr(
                B.CreateICmpEQ(Low, ConstantInt::getSigned(T, Allowed)), Holds);
          Code.Assume(Holds, *B.GetInsertPoint());
        });
  }
  IRBuilder<> B(&Start);
  for (auto [Index, First] : enumerate(Pointers))
    for (int Second : drop_begin(Pointers, Index + 1))
      if (Actions.KeepsApart)
        Code.Assume(
            B.CreateICmpNE(B.CreateLoad(B.getPtrTy(), Code.Parameters[First]),
                           B.CreateLoad(B.getPtrTy(), Code.Parameters[Second])),
            Start);
}

/// The instructions of \p Main, and of the functions that it leads to.
static std::vector<Instruction *> reachableCode(Function &Main) {
  SetVector<Constant *> Reached;
  Reached.insert(&Main);
  std::vector<Instruction *> Code;
  auto AddOperands = [&](User &U) {
    for (Value *Operand : U.operands())
      if (auto *C = dyn_cast_or_null<Constant>(Operand))
        Reached.insert(C);
  };
  for (size_t Next = 0; Next != Reached.size(); ++Next) {
    AddOperands(*Reached[Next]);
    if (auto *F = dyn_cast<Function>(Reached[Next]))
      for (Instruction &I : instructions(*F))
        AddOperands(*Code.emplace_back(&I));
  }
  return Code;
}

/// Whether Clang made \p T for a record called \p Name.
static bool isRecord(llvm::Type *T, StringRef Name) {
  auto *Struct = dyn_cast<StructType>(T);
  if (!Struct || !Struct->hasName())
    return false;
  // As in "struct.geo::Node.3".
  StringRef Own = Struct->getName().split('.').second.split('.').first;
  return Own == Name || Own.ends_with(("::" + Name).str());
}

static bool holdsRecord(llvm::Type *T, StringRef Name) {
  return isRecord(T, Name) || any_of(T->subtypes(), [&](llvm::Type *Part) {
           return holdsRecord(Part, Name);
         });
}

/// Makes the code that uses \p Member, the address of one, see \p S done to it.
/// \returns false if it is used in a way that cannot be followed.
static bool redirectUses(GetElementPtrInst &Member, const MemberStep &S) {
  for (User *U : to_vector(Member.users())) {
    IRBuilder<> B(cast<Instruction>(U));
    auto *Element = dyn_cast<GetElementPtrInst>(U);
    if (S.IsOnElements) {
      if (!Element || Element->getNumIndices() != 2 ||
          !Element->getName().starts_with("arrayidx"))
        return false;
      Step OnIndex = S.What;
      OnIndex.Is = Step::Exchange;
      for (const Location &At : {S.What.A, S.What.B})
        OnIndex.Values.push_back((At.Offset - S.Members[0].second) /
                                 S.What.Size);
      Element->setOperand(2, valueAfter(B, OnIndex, Element->getOperand(2)));
    } else if (auto *Store = dyn_cast<StoreInst>(U);
               Store && Store->getValueOperand() != &Member) {
      Store->setOperand(0, valueAfter(B, S.What, Store->getValueOperand()));
    } else if (auto *Load = dyn_cast<LoadInst>(U)) {
      Load->replaceAllUsesWith(valueAfter(B, S.What, B.Insert(Load->clone())));
      Load->eraseFromParent();
    } else {
      return false;
    }
  }
  return true;
}

/// Clang reaches a member by an instruction that has the member's name, except
/// in a constant or a global variable.
static Error redirectMembers(Function &Main, const MemberStep &S) {
  auto Refuse = [&](const Twine &Why) {
    return createStringError("cannot change '" + S.Members[0].first +
                             "' in every '" + S.Record + "', as " + Why);
  };
  const DataLayout &Layout = Main.getParent()->getDataLayout();
  std::vector<GetElementPtrInst *> Members;
  for (Instruction *I : reachableCode(Main)) {
    if (auto *Member = dyn_cast<GetElementPtrInst>(I);
        Member && isRecord(Member->getSourceElementType(), S.Record) &&
        Member->getNumIndices() > 1 &&
        !Member->getName().starts_with("coerce.")) {
      if (Member->getNumIndices() > 2 || !Member->hasName())
        return Refuse("one is a constant or a global variable");
      if (!Members.empty() &&
          Members[0]->getSourceElementType() != Member->getSourceElementType())
        return Refuse("several types have that name");
      Members.push_back(Member);
    }
    for (Value *Operand : I->operands()) {
      auto *Global = dyn_cast<GlobalVariable>(Operand->stripInBoundsOffsets());
      if (!Global || isa<Instruction>(Operand) ||
          !holdsRecord(Global->getValueType(), S.Record))
        continue;
      bool IsWhole =
          Operand == Global && getLoadStorePointerOperand(I) != Global;
      if (!IsWhole || (Global->isConstant() && Global->hasInitializer() &&
                       !Global->getInitializer()->isNullValue()))
        return Refuse("one is a constant or a global variable");
    }
  }
  if (!Members.empty() &&
      Layout.getTypeAllocSize(Members[0]->getSourceElementType()) !=
          S.RecordSize)
    return Refuse("several types have that name");
  for (GetElementPtrInst *Member : Members) {
    const StructLayout &Fields = *Layout.getStructLayout(
        cast<StructType>(Member->getSourceElementType()));
    auto *Index = cast<ConstantInt>(Member->getOperand(2));
    uint64_t Offset = Fields.getElementOffset(Index->getZExtValue());
    bool IsFirst = Offset == S.Members[0].second;
    if (!IsFirst && Offset != S.Members[1].second)
      continue;
    if (S.What.Is == Step::Swap && !S.IsOnElements)
      Member->setOperand(2, ConstantInt::get(Index->getType(),
                                             Fields.getElementContainingOffset(
                                                 S.Members[IsFirst].second)));
    else if (!redirectUses(*Member, S))
      return Refuse("its address is used");
  }
  return Error::success();
}

/// Makes \p Site, which the mirrored code makes, the call that it stands for.
/// \p OnGlobals are the entry's steps on what any outside function can see.
static Error mirrorCall(CallInst &Site, const OutsideSteps &Own,
                        ArrayRef<Step> OnGlobals) {
  Function &Caller = *Site.getFunction();
  const DataLayout &Layout = Caller.getParent()->getDataLayout();
  Instruction &After = *Site.getNextNode();
  IRBuilder<> B(&Site);
  Call Frame;
  auto IsChanged = [&](int Root) {
    return any_of(Own.Steps, [&](const Step &S) {
      return S.A.Root == Root || S.B.Root == Root;
    });
  };
  // An argument is in memory, or else in registers of eight bytes each.
  constexpr uint64_t Register = 8;
  SmallVector<std::pair<unsigned, Value *>> Spilled;
  unsigned Next = Site.hasStructRetAttr();
  for (auto [Root, Size] : enumerate(Own.Steps.empty() ? ArrayRef<uint64_t>()
                                                       : ArrayRef(Own.Sizes))) {
    Value *&Home = Frame.Parameters.emplace_back();
    if (Next < Site.arg_size() && Site.isByValArgument(Next)) {
      Value *Given = Site.getArgOperand(Next);
      Home = newLocal(Caller, Site.getParamByValType(Next));
      B.CreateMemCpy(Home, Align(1), Given, Align(1), Size);
      Site.setArgOperand(Next++, Home);
      continue;
    }
    if (IsChanged(Root))
      Home = newLocal(Caller, llvm::ArrayType::get(B.getInt64Ty(),
                                                   divideCeil(Size, Register)));
    for (uint64_t Offset = 0; Offset < Size; Offset += Register, ++Next) {
      if (Next == Site.arg_size() ||
          Layout.getTypeStoreSize(Site.getArgOperand(Next)->getType()) >
              Register)
        return createStringError("cannot follow how '" +
                                 Site.getCalledOperand()->getName() +
                                 "' takes its arguments");
      if (!Home)
        continue;
      Value *Part = B.CreateConstGEP1_64(B.getInt8Ty(), Home, Offset);
      Value *Given = Site.getArgOperand(Next);
      B.CreateStore(Given->getType()->isIntegerTy(1)
                        ? B.CreateZExt(Given, B.getInt8Ty())
                        : Given,
                    Part);
      Spilled.emplace_back(Next, Part);
    }
  }
  auto Reload = [&](llvm::Type *T, Value *From) {
    return B.CreateTruncOrBitCast(
        B.CreateLoad(T->isIntegerTy(1) ? B.getInt8Ty() : T, From), T);
  };

  for (const Step &S : reverse(OnGlobals))
    Frame.perform(S, Site);
  for (const Step &S : reverse(Own.Steps))
    if (!touchesResult(S))
      Frame.perform(S, Site);
  B.SetInsertPoint(&Site);
  for (auto [Position, Part] : Spilled)
    Site.setArgOperand(Position,
                       Reload(Site.getArgOperand(Position)->getType(), Part));
  if (!Own.Becomes.empty())
    Site.setCalledFunction(Caller.getParent()->getOrInsertFunction(
        Own.Becomes, Site.getFunctionType(),
        Site.getCalledFunction()->getAttributes()));

  B.SetInsertPoint(&After);
  auto Uses = to_vector(make_pointer_range(Site.uses()));
  bool SpillsResult = !Uses.empty() && IsChanged(Location::Result);
  if (Site.hasStructRetAttr())
    Frame.Result = Site.getArgOperand(0);
  if (SpillsResult) {
    Value *Given = Site.getType()->isIntegerTy(1)
                       ? B.CreateZExt(&Site, B.getInt8Ty())
                       : &Site;
    Frame.Result = newLocal(Caller, Given->getType());
    B.CreateStore(Given, Frame.Result);
  }
  for (const Step &S : concat<const Step>(Own.Steps, OnGlobals))
    if (outlasts(S) && (Frame.Result || !touchesResult(S)))
      Frame.perform(S, After);
  B.SetInsertPoint(&After);
  if (SpillsResult) {
    Value *Mirrored = Reload(Site.getType(), Frame.Result);
    for (Use *U : Uses)
      U->set(Mirrored);
  }
  return Error::success();
}

/// Those calls in the code of \p Main that may leave the file, made unable to
/// throw. The steps that follow one would otherwise be missed.
static std::vector<CallInst *> outsideCalls(Function &Main) {
  std::vector<CallInst *> Calls;
  for (Instruction *I : reachableCode(Main)) {
    auto *Site = dyn_cast<CallBase>(I);
    const Function *Callee = Site ? Site->getCalledFunction() : nullptr;
    if (!Site || Site->isInlineAsm() ||
        (Callee && (!Callee->isDeclaration() || Callee->isIntrinsic() ||
                    Callee->getName().starts_with("__cxa_") ||
                    Callee->getName().starts_with("symflat."))))
      continue;
    if (auto *Invoke = dyn_cast<InvokeInst>(Site))
      Site = changeToCall(Invoke);
    Site->setDoesNotThrow();
    Calls.push_back(cast<CallInst>(Site));
  }
  return Calls;
}

Error adapt(const Harness &Code, const Plan &Actions) {
  std::vector<Step> OnGlobals;
  for (const Step &S : Actions.Steps) {
    unsigned Public = 0;
    for (const Location &At : {S.A, S.B}) {
      if (At.Root != Location::Global)
        continue;
      const GlobalVariable *Global =
          Code.Main.getParent()->getNamedGlobal(At.Symbol);
      if (!Global)
        return createStringError("the file never uses '" + demangle(At.Symbol) +
                                 "'");
      // Verify takes such a variable for the constant that it is.
      if (GlobalStatus Uses; Global->hasLocalLinkage() &&
                             !GlobalStatus::analyzeGlobal(Global, Uses) &&
                             Uses.StoredType == GlobalStatus::NotStored)
        return createStringError("'" + demangle(At.Symbol) +
                                 "' never changes, and so is no input");
      Public += !Global->hasLocalLinkage();
    }
    if (Public == 2)
      OnGlobals.push_back(S);
  }
  std::vector<CallInst *> Calls = outsideCalls(Code.Main);
  if (Code.IsOriginal) {
    restrictInputs(Code, Actions);
    return Error::success();
  }

  for (const MemberStep &S : reverse(Actions.Everywhere))
    if (Error Failure = redirectMembers(Code.Main, S))
      return Failure;
  for (CallInst *Site : Calls) {
    auto Found =
        Actions.Outside.find(Site->getCalledOperand()->getName().str());
    if (!Site->doesNotAccessMemory() || Found != Actions.Outside.end())
      if (Error Failure = mirrorCall(
              *Site,
              Found == Actions.Outside.end() ? OutsideSteps() : Found->second,
              OnGlobals))
        return Failure;
  }
  Call Entry{Code.Parameters, Code.Result};
  Instruction &Start = startOf(Code.Main);
  Instruction &End = Code.Main.back().back();
  for (const Step &S : Actions.Steps)
    if (!touchesResult(S))
      Entry.perform(S, Start);
  for (const Step &S : reverse(Actions.Steps))
    if (outlasts(S))
      Entry.perform(S, End);
  return Error::success();
}

} // namespace symflat::mirror
