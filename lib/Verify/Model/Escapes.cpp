//===- Escapes.cpp - Code that the entry hands to others ------------------===//
//
// Whoever gets the address of a function, an object with a vtable or a closure
// can run code that the comparison never does. A proof needs that code to be
// the same in both files. It must also use none of their variables, since those
// are not compared at the moments when it may run.
//
//===----------------------------------------------------------------------===//

#include "Model/Matcher.h"
#include "Model/World.h"

#include "llvm/Demangle/Demangle.h"

using namespace llvm;

namespace symflat::check {

/// Why \p Code of \p Own may not behave as \p Counterpart of \p Other, if so.
static std::string whyUnshareable(GlobalValue &Code, const Program &Own,
                                  const GlobalValue *Counterpart,
                                  const Program &Other) {
  std::string Start = "lets out '" + demangle(Code.getName()) + "', which ";
  if (!Counterpart || !Matcher(Own, Other).same(Code, *Counterpart))
    return Start + "is not the same in both files";
  for (const GlobalVariable *Used : variablesUsedBy(Code))
    if (!Used->isDeclaration())
      return Start + "uses '" + demangle(Used->getName()) + "'";
  return "";
}

static void checkAddresses(World &W, const Program &Own, const Program &Other) {
  for (GlobalObject &G : Own.From.IR->global_objects()) {
    const auto *F = dyn_cast<Function>(&G);
    if (G.isDeclaration() || !isKnownByName(G) ||
        !Own.IR->getNamedValue(G.getName()))
      continue;
    const GlobalValue *Its = definitionIn(Other, G.getName());
    if (G.hasLocalLinkage() && !Its)
      W.Unpaired.insert(G.getName());
    if (F && !F->hasAddressTaken())
      continue;
    if (std::string Why = whyUnshareable(G, Own, Its, Other); !Why.empty())
      W.Unshareable[G.getName()] = Why;
  }
}

static void checkLocalTypes(World &W, const Program &Own,
                            const Program &Other) {
  const std::vector<std::string> &Mine = Own.Entry.LocalMembers;
  const std::vector<std::string> &Theirs = Other.Entry.LocalMembers;
  if (Mine.size() != Theirs.size())
    W.Doubt = "the two results have different member functions";
  for (auto [Symbol, Its] : zip(Mine, Theirs)) {
    GlobalValue *Code = Own.From.IR->getNamedValue(Symbol);
    if (!Code || Code->isDeclaration())
      W.Doubt = "the result has a member function that cannot be compared, "
                "such as a template";
    else if (std::string Why =
                 whyUnshareable(*Code, Own, definitionIn(Other, Its), Other);
             !Why.empty())
      W.Doubt = "the code " + Why;
  }
}

void checkEscapingCode(World &W, const Program &Own, const Program &Other) {
  checkAddresses(W, Own, Other);
  checkLocalTypes(W, Own, Other);
}

} // namespace symflat::check
