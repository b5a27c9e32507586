//===- Setup.cpp - Calling the user's function that makes inputs ----------===//

#include "Model/Program.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;

namespace symflat::check {

/// Matches \p Setup with \p Entry. \returns why it does not fit, or "".
static std::string fit(SetupFunction &Setup, const EntryPoint &Entry) {
  if (Setup.Symbol.empty())
    return "it needs an object, or is variadic or consteval";
  if (!Setup.Seed || Setup.Seed->Is != Shape::Integer ||
      Setup.Seed->Width != 8 * Setup.Seed->Size ||
      Setup.Seed->Size > sizeof(uint64_t))
    return "its first parameter must be an integer, the seed";
  if (Setup.Parameters.size() > Entry.Parameters.size())
    return "after the seed, it has more parameters than the entry";
  auto PointsTo = [](const Shape &Pointer, const Shape *Pointee) {
    return Pointee && Pointer.Is == Shape::Pointer &&
           Pointer.Element->Name == Pointee->Name &&
           sameShape(*Pointer.Element, *Pointee);
  };
  for (auto [Given, Wanted] : zip(Setup.Parameters, Entry.Parameters)) {
    const Shape &Type = *Wanted.Type;
    bool IsPointer = Type.Is == Shape::Pointer;
    // A pointer may stand for a reference.
    Given.ToParameter =
        Given.Pointee && (IsPointer ? PointsTo(*Given.Pointee, Type.Element)
                                    : sameShape(*Given.Pointee, Type));
    if (!Given.ToParameter && !PointsTo(Type, Given.Pointee))
      return "for '" + Wanted.Name +
             "' it must take a pointer or a reference to " +
             (IsPointer ? "the object, or to a pointer to it" : "that type");
  }
  if (!Setup.Result)
    return "";
  auto Found = find_if(Entry.Parameters, [&](const Parameter &P) {
    return PointsTo(*P.Type, Setup.Result->Pointee);
  });
  Setup.Gives = Found - Entry.Parameters.begin();
  return Found == Entry.Parameters.end()
             ? "it must return nothing, or a pointer that the entry takes"
             : "";
}

Error fitSetups(Unit &Compiled) {
  for (EntryPoint &Entry : Compiled.Entries) {
    std::string Problem;
    for (SetupFunction Setup : Compiled.Setups) {
      if (std::string Why = fit(Setup, Entry); !Why.empty())
        Problem = "'" + Setup.Name + "' cannot set up '" + Entry.Name +
                  Entry.Signature + "': " + Why;
      else if (!Entry.Setup)
        Entry.Setup = std::move(Setup);
    }
    if (!Entry.Setup)
      return createStringError(Problem);
  }
  return Error::success();
}

/// The branches of the setup are none of the entry's.
static void markSetupCode(Module &M, const Function &Entry) {
  SetVector<const Value *> Used;
  Used.insert(&Entry);
  auto AddOperands = [&](const User &U) {
    for (const Value *Operand : U.operands())
      if (isa<Constant>(Operand))
        Used.insert(Operand);
  };
  for (size_t Next = 0; Next != Used.size(); ++Next) {
    AddOperands(*cast<User>(Used[Next]));
    if (const auto *F = dyn_cast<Function>(Used[Next]))
      for (const Instruction &I : instructions(*F))
        AddOperands(I);
  }
  for (Function &F : M)
    if (!F.isDeclaration() && !Used.contains(&F))
      F.addFnAttr(SetupAttribute);
}

void callSetup(Program &P, IRBuilderBase &B) {
  Module &M = *P.IR;
  const SetupFunction &Setup = *P.Entry.Setup;
  markSetupCode(M, *M.getFunction(P.Entry.Symbol));
  auto Parameter = [&](size_t Index) {
    return regionPointer(M.getContext(), ResultRegion + 1 + Index);
  };
  auto Call = [&](StringRef Symbol, ArrayRef<Value *> Arguments) {
    auto *Callee = cast<Function>(M.getNamedValue(Symbol)->getAliaseeObject());
    CallInst *Made = B.CreateCall(Callee, Arguments);
    Made->setAttributes(
        Callee->getAttributes().removeFnAttributes(M.getContext()));
    return Made;
  };

  // The seed follows the entry's parameters.
  SmallVector<Value *> Arguments = {B.CreateLoad(
      B.getIntNTy(8 * Setup.Seed->Size), Parameter(P.Entry.Parameters.size()))};
  for (auto [Index, Given] : enumerate(Setup.Parameters)) {
    Value *Object = Parameter(Index);
    if (!Given.ToParameter)
      Object = B.CreateLoad(B.getPtrTy(), Object);
    if (!Given.Constructor.empty())
      Call(Given.Constructor, Object);
    Arguments.push_back(Object);
  }
  Value *Result = Call(Setup.Symbol, Arguments);
  if (Setup.Result)
    B.CreateStore(Result, Parameter(Setup.Gives));
  callHook(B, Hook::Begin);
}

} // namespace symflat::check
