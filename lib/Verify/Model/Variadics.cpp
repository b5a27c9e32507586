//===- Variadics.cpp - Passing variable arguments in memory ---------------===//
//
// Clang expands va_arg by the platform's ABI. On x86-64 that code turns to the
// stack once the registers are used up, so a list that begins that way can be
// a plain local of the caller's.
//
//===----------------------------------------------------------------------===//

#include "Model/Program.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace symflat::check {

/// A va_list has two offsets into the saved registers, and two pointers.
static constexpr unsigned EndOfIntegerRegisters = 48;
static constexpr unsigned EndOfFloatRegisters = 176;
static constexpr unsigned ListSize = 24;
static constexpr unsigned StackSlotSize = 8;

static void lowerListOperation(Instruction &I, Value *Stack) {
  IRBuilder<> B(&I);
  if (auto *Copy = dyn_cast<VACopyInst>(&I))
    B.CreateMemCpy(Copy->getDest(), {}, Copy->getSrc(), {}, ListSize);
  if (auto *Start = dyn_cast<VAStartInst>(&I)) {
    auto Set = [&](unsigned Offset, Value *Field) {
      B.CreateStore(Field, B.CreateConstGEP1_32(B.getInt8Ty(),
                                                Start->getArgList(), Offset));
    };
    Set(0, B.getInt32(EndOfIntegerRegisters));
    Set(4, B.getInt32(EndOfFloatRegisters));
    Set(8, Stack);
    Set(16, Stack);
  }
  if (isa<VAStartInst, VACopyInst, VAEndInst>(I))
    I.eraseFromParent();
}

/// Replaces \p Call by one of \p Fixed, whose last argument leads to the rest.
static void packArguments(CallInst &Call, Function &Fixed) {
  const DataLayout &Layout = Fixed.getParent()->getDataLayout();
  unsigned Named = Fixed.arg_size() - 1;
  SmallVector<Type *> Slots;
  for (unsigned I = Named; I != Call.arg_size(); ++I) {
    Type *Passed = Call.isByValArgument(I) ? Call.getParamByValType(I)
                                           : Call.getArgOperand(I)->getType();
    uint64_t Padding = offsetToAlignment(Layout.getTypeAllocSize(Passed),
                                         Align(StackSlotSize));
    Slots.append(
        {Passed, ArrayType::get(Type::getInt8Ty(Call.getContext()), Padding)});
  }
  Type *Record = StructType::get(Call.getContext(), Slots, /*isPacked=*/true);
  Value *Stack = IRBuilder<>(&Call.getFunction()->getEntryBlock().front())
                     .CreateAlloca(Record);

  IRBuilder<> B(&Call);
  for (unsigned I = Named; I != Call.arg_size(); ++I) {
    Value *Slot = B.CreateStructGEP(Record, Stack, 2 * (I - Named));
    if (Type *Copied = Call.getParamByValType(I))
      B.CreateMemCpy(Slot, {}, Call.getArgOperand(I), {},
                     Layout.getTypeAllocSize(Copied));
    else
      B.CreateStore(Call.getArgOperand(I), Slot);
  }
  SmallVector<Value *> Arguments(Call.arg_begin(), Call.arg_begin() + Named);
  Arguments.push_back(Stack);
  CallInst *New = B.CreateCall(&Fixed, Arguments);
  New->setAttributes(Fixed.getAttributes());
  Call.replaceAllUsesWith(New);
  Call.eraseFromParent();
}

void expandVariadics(Module &M) {
  if (Triple(M.getTargetTriple()).getArch() != Triple::x86_64)
    return;
  for (Function &F : make_early_inc_range(M)) {
    if (!F.isVarArg() || F.isDeclaration() || F.hasAddressTaken() ||
        !all_of(F.users(), IsaPred<CallInst>))
      continue;
    SmallVector<Type *> Parameters(F.getFunctionType()->params());
    Parameters.push_back(PointerType::getUnqual(M.getContext()));
    Function *Fixed = Function::Create(
        FunctionType::get(F.getReturnType(), Parameters, false), F.getLinkage(),
        "", M);
    Fixed->setAttributes(F.getAttributes());
    Fixed->takeName(&F);
    Fixed->splice(Fixed->end(), &F);
    for (auto [Old, New] : zip(F.args(), Fixed->args()))
      Old.replaceAllUsesWith(&New);
    for (Instruction &I : make_early_inc_range(instructions(*Fixed)))
      lowerListOperation(I, Fixed->getArg(F.arg_size()));
    for (User *Call : make_early_inc_range(F.users()))
      packArguments(*cast<CallInst>(Call), *Fixed);
    F.eraseFromParent();
  }
}

} // namespace symflat::check
