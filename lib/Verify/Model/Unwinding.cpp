//===- Unwinding.cpp - Exceptions from outside calls, as plain branches ---===//
//
// If neither version has a destructor, a handler or a noexcept function around
// a call that may throw, the caller gets memory just as that call saw it, and
// Machine compares it there.
//
// Otherwise an outside call may set a variable to the kind of exception that it
// throws: one of the types that handlers name, or any other. Each call that may
// throw is followed by a test of that variable, and a jump to its landing pad
// or else a return. The kind serves as the landing pad's selector.
//
//===----------------------------------------------------------------------===//

#include "Model/Program.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;

namespace symflat::check {
namespace {

class Unwinder {
public:
  /// Removes the landing pads of \p P that no exception reaches.
  explicit Unwinder(Program &P);

  bool hasLandingPads() const { return HasPads; }
  /// Adds the symbols of the types that its handlers name to \p Types.
  void listCaughtTypes(std::vector<std::string> &Types) const;
  void lower(ArrayRef<std::string> Types);

private:
  bool mayThrow(const Instruction &I) const;
  void testAfter(CallBase &Call);
  void lowerPad(LandingPadInst &Pad);
  void lowerResume(ResumeInst &Resume);
  void lowerRuntimeCall(CallBase &Call, ArrayRef<std::string> Types);
  void leave(IRBuilderBase &B) const;

  Program &P;
  SmallPtrSet<const Function *, 16> Throwing;
  bool HasPads = false;
  /// The exception itself, which has an address and no contents.
  Constant *Thrown = nullptr;
};

} // namespace

static SmallVector<Instruction *> instructionsOf(Module &M) {
  SmallVector<Instruction *> All;
  for (Function &F : M)
    append_range(All, make_pointer_range(instructions(F)));
  return All;
}

bool Unwinder::mayThrow(const Instruction &I) const {
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call || Call->doesNotThrow())
    return false;
  const auto *Callee = dyn_cast<Function>(Call->getCalledOperand());
  if (Callee && !Callee->isDeclaration())
    return Throwing.contains(Callee);
  return mayThrowFromOutside(*Call);
}

Unwinder::Unwinder(Program &P) : P(P) {
  for (bool Grew = true; Grew;) {
    Grew = false;
    for (const Function &F : reverse(*P.IR))
      if (!Throwing.contains(&F) &&
          any_of(instructions(F),
                 [&](const Instruction &I) { return mayThrow(I); }))
        Grew = Throwing.insert(&F).second;
  }
  bool Pruned = false;
  for (Instruction *I : instructionsOf(*P.IR))
    if (isa<InvokeInst>(I) && !mayThrow(*I)) {
      changeToCall(cast<InvokeInst>(I));
      Pruned = true;
    }
  // Nothing is left to call a personality function.
  for (Function &F : *P.IR)
    if (F.hasPersonalityFn())
      F.setPersonalityFn(nullptr);
  if (Pruned)
    P.dropUnused();
  HasPads = any_of(instructionsOf(*P.IR), IsaPred<LandingPadInst>);
}

void Unwinder::listCaughtTypes(std::vector<std::string> &Types) const {
  for (Instruction *I : instructionsOf(*P.IR))
    if (isa<LandingPadInst>(I))
      for (const Value *Clause : I->operands())
        if (Clause->hasName() && !is_contained(Types, Clause->getName()))
          Types.push_back(Clause->getName().str());
}

void Unwinder::leave(IRBuilderBase &B) const {
  Function &F = *B.GetInsertBlock()->getParent();
  if (&F == P.Main)
    callHook(B, Hook::Escape);
  F.removeFnAttr(Attribute::NoReturn);
  if (F.getReturnType()->isVoidTy())
    B.CreateRetVoid();
  else
    B.CreateRet(PoisonValue::get(F.getReturnType()));
}

void Unwinder::testAfter(CallBase &Call) {
  BasicBlock *Block = Call.getParent();
  BasicBlock *Handler = nullptr;
  if (auto *Invoke = dyn_cast<InvokeInst>(&Call)) {
    Handler = Invoke->getUnwindDest();
    changeToCall(Invoke);
  } else {
    Block->splitBasicBlock(Call.getNextNode());
    Handler = BasicBlock::Create(Call.getContext(), "", Block->getParent());
    IRBuilder<> B(Handler);
    leave(B);
  }
  BasicBlock *Next = Block->getSingleSuccessor();
  Block->getTerminator()->eraseFromParent();
  IRBuilder<> B(Block);
  B.CreateCondBr(B.CreateIsNotNull(B.CreateLoad(B.getInt32Ty(), P.InFlight)),
                 Handler, Next);
}

void Unwinder::lowerPad(LandingPadInst &Pad) {
  IRBuilder<> B(&Pad);
  for (unsigned I = 0; I != Pad.getNumClauses(); ++I)
    if (Pad.isFilter(I))
      P.require(B.getFalse(), Pad, Ending::Unmodelled,
                "meets a dynamic exception specification");
  Value *Kind = B.CreateLoad(B.getInt32Ty(), P.InFlight);
  B.CreateStore(B.getInt32(0), P.InFlight);
  for (User *U : make_early_inc_range(Pad.users())) {
    auto *Part = cast<ExtractValueInst>(U);
    Part->replaceAllUsesWith(*Part->idx_begin() ? Kind : Thrown);
    Part->eraseFromParent();
  }
  Pad.eraseFromParent();
}

void Unwinder::lowerResume(ResumeInst &Resume) {
  IRBuilder<> B(Resume.getParent());
  Value *Pair = Resume.getValue();
  Resume.eraseFromParent();
  B.CreateStore(FindInsertedValue(Pair, 1), P.InFlight);
  leave(B);
  RecursivelyDeleteTriviallyDeadInstructions(Pair);
}

/// A handler copies a number that it catches even if it never looks at it.
static void dropUnusedCopy(CallBase &Caught) {
  auto OnlyUser = [](Value *V) {
    return V && V->hasOneUse() ? V->user_back() : nullptr;
  };
  auto *Load = dyn_cast_or_null<LoadInst>(OnlyUser(&Caught));
  auto *Store = dyn_cast_or_null<StoreInst>(OnlyUser(Load));
  if (!Store || !isa<AllocaInst>(Store->getPointerOperand()) ||
      any_of(Store->getPointerOperand()->users(), [&](const User *U) {
        return U != Store && !isa<LifetimeIntrinsic>(U);
      }))
    return;
  Store->eraseFromParent();
  Load->eraseFromParent();
}

void Unwinder::lowerRuntimeCall(CallBase &Call, ArrayRef<std::string> Types) {
  StringRef Name = Call.getCalledOperand()->getName();
  if (Name == "__cxa_begin_catch")
    dropUnusedCopy(Call);
  if (Call.getIntrinsicID() == Intrinsic::eh_typeid_for)
    Call.replaceAllUsesWith(ConstantInt::get(
        Call.getType(),
        1 + (find(Types, Call.getArgOperand(0)->getName()) - Types.begin())));
  else if (Name == "__cxa_begin_catch" || Name == "__cxa_get_exception_ptr")
    Call.replaceAllUsesWith(Thrown);
  else if (Name != "__cxa_end_catch")
    return;
  Call.eraseFromParent();
}

void Unwinder::lower(ArrayRef<std::string> Types) {
  for (StringRef Symbol : Types) {
    std::string Text = demangle(Symbol);
    StringRef Name = Text;
    Name.consume_front("typeinfo for ");
    P.Exceptions.push_back("throws " + Name.str());
  }
  P.Exceptions.emplace_back(Types.empty() ? "throws" : "throws another type");
  if (Types.size() > 1)
    P.Assumes.insert("no exception suits handlers of two different types");

  IntegerType *Kind = Type::getInt32Ty(P.IR->getContext());
  P.InFlight = new GlobalVariable(*P.IR, Kind, /*isConstant=*/false,
                                  GlobalValue::InternalLinkage,
                                  ConstantInt::get(Kind, 0), InFlightSymbol);
  Thrown = P.IR->getOrInsertGlobal("<exception>", Kind);
  SmallVector<Instruction *> Calls = instructionsOf(*P.IR);
  erase_if(Calls, [](const Instruction *I) { return !isa<CallBase>(I); });
  for (Instruction *I : Calls)
    if (mayThrow(*I))
      testAfter(cast<CallBase>(*I));
    else
      lowerRuntimeCall(cast<CallBase>(*I), Types);
  for (Function &F : *P.IR)
    for (BasicBlock &Block : F) {
      if (LandingPadInst *Pad = Block.getLandingPadInst())
        lowerPad(*Pad);
      if (auto *Resume = dyn_cast<ResumeInst>(Block.getTerminator()))
        lowerResume(*Resume);
    }
}

void lowerUnwinding(ArrayRef<Program *> Programs) {
  std::vector<Unwinder> Versions;
  std::vector<std::string> Types;
  for (Program *P : Programs)
    Versions.emplace_back(*P).listCaughtTypes(Types);
  if (any_of(Versions, std::mem_fn(&Unwinder::hasLandingPads)))
    for (Unwinder &Version : Versions)
      Version.lower(Types);
}

} // namespace symflat::check
