//===- Promises.cpp - What the code tells the optimiser -------------------===//
//
// Attributes such as restrict change no run, but an optimiser may do anything
// where they are broken. They are not checked. One that only the other version
// has rules out a proof, and the rest are assumed to hold.
//
//===----------------------------------------------------------------------===//

#include "Model/World.h"

#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace symflat::check {

/// Each completes "promises ...".
using Promises = std::set<std::string>;

static void addPointerPromises(AttributeSet Has, const std::string &Subject,
                               Promises &All) {
  if (Has.hasAttribute(Attribute::StructRet) ||
      Has.hasAttribute(Attribute::ByVal))
    return;
  if (Has.hasAttribute(Attribute::NoAlias))
    All.insert("that nothing aliases " + Subject);
  // Every reference has an alignment and a size, which only restate its type.
  if (Has.getAlignment() && !Has.hasAttribute(Attribute::NonNull) &&
      !Has.getDereferenceableBytes())
    All.insert("that " + Subject + " is aligned to " +
               std::to_string(Has.getAlignment()->value()));
}

static Promises promisesOf(const Program &P) {
  Promises All;
  for (StringRef Text : P.Entry.CallerPromises)
    All.insert(Text.trim().str());
  for (const Function &F : *P.IR) {
    if (F.isDeclaration() || &F == P.Main)
      continue;
    std::string Name = F.getName() == P.Entry.Symbol
                           ? "the entry"
                           : "'" + demangle(F.getName()) + "'";
    if (F.onlyReadsMemory())
      All.insert("that " + Name +
                 (F.doesNotAccessMemory() ? " is const" : " is pure"));
    AttributeList Attributes = F.getAttributes();
    addPointerPromises(Attributes.getRetAttrs(), "the result of " + Name, All);
    for (unsigned I = 0; I != F.arg_size(); ++I)
      addPointerPromises(Attributes.getParamAttrs(I),
                         "argument " + std::to_string(I + 1) + " of " + Name,
                         All);
    for (const Instruction &I : instructions(F))
      if (const auto *Assume = dyn_cast<AssumeInst>(&I))
        for (unsigned N = 0; N != Assume->getNumOperandBundles(); ++N) {
          OperandBundleUse Claim = Assume->getOperandBundleAt(N);
          std::string Text = "'" + Claim.getTagName().str();
          for (const Use &Input : Claim.Inputs)
            if (const auto *Amount = dyn_cast<ConstantInt>(Input))
              Text += " " + std::to_string(Amount->getLimitedValue());
          All.insert(Text + "' of a pointer");
        }
  }
  return All;
}

/// Whether \p Other asks more of the size or the alignment of an argument.
static bool asksMoreOfArguments(const Function &Original,
                                const Function &Other) {
  return any_of(zip(Original.args(), Other.args()), [](const auto &Pair) {
    const auto &[Old, New] = Pair;
    return New.getType()->isPointerTy() && Old.getType()->isPointerTy() &&
           (New.getDereferenceableBytes() > Old.getDereferenceableBytes() ||
            New.getParamAlign().valueOrOne() >
                Old.getParamAlign().valueOrOne());
  });
}

void checkPromises(World &W, const Program &Original, const Program &Other) {
  if (asksMoreOfArguments(Original.sourceEntry(), Other.sourceEntry()))
    W.Doubt =
        "the other version needs an argument to be larger or more aligned";
  Promises Old = promisesOf(Original);
  for (const std::string &New : promisesOf(Other))
    if (Old.contains(New))
      W.Assumes.insert("both keep their promises to the optimiser, such as "
                       "restrict");
    else
      W.Doubt = "only the other version promises " + New;
}

} // namespace symflat::check
