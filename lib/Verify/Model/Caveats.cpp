//===- Caveats.cpp - What comparing the two runs leaves out ---------------===//
//
// Each thing here could let a caller tell the versions apart although all their
// runs agree. It becomes an error, a doubt that rules out a proof, or an
// assumption that is printed.
//
//===----------------------------------------------------------------------===//

#include "Model/Matcher.h"
#include "Model/World.h"

#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace symflat::check {

static Error checkEntries(World &W, const EntryPoint &A, const EntryPoint &B) {
  std::string Moved = movedName(*A.Result.Type, *B.Result.Type);
  for (auto [P, Q] : zip(A.Parameters, B.Parameters)) {
    if (Moved.empty())
      Moved = movedName(*P.Type, *Q.Type);
    if (!P.Default.empty() && !Q.Default.empty() && P.Default != Q.Default)
      W.Doubt = "the two give '" + P.Name + "' different default values";
  }
  if (!Moved.empty())
    return createStringError("the two versions differ in their parameter or "
                             "result types: they disagree on " +
                             Moved);
  if (A.IsNoexcept != B.IsNoexcept)
    W.Assumes.insert("no caller asks whether the function is noexcept");
  if (A.IsConstexpr && !B.IsConstexpr)
    W.Assumes.insert("no constant expression calls the function");
  if (A.Convention != B.Convention)
    W.Assumes.insert("each version is called by its own calling convention");
  return Error::success();
}

static void checkCallees(World &W, const Program &A, const Program &B) {
  for (const Function &F : *A.IR) {
    auto Own = A.From.Callees.find(F.getName());
    auto Its = B.From.Callees.find(F.getName());
    if (Own == A.From.Callees.end())
      continue;
    if (A.From.IR->getModuleInlineAsm() != B.From.IR->getModuleInlineAsm())
      W.Doubt = "the two files hold different assembly";
    if (Its == B.From.Callees.end())
      continue;
    for (auto [X, Y] : zip(Own->second.Types, Its->second.Types))
      if (std::string Moved = movedName(*X, *Y); !Moved.empty())
        W.Doubt = "the two disagree on " + Moved;
  }
}

/// A pointer to bytes may stand for any type, whose layout then matters too.
static void checkUntypedPointers(World &W, const Unit &A, const Unit &B) {
  if (none_of(W.Slots, [](const Slot &S) {
        return S.Target && S.Type->Element->Is == Shape::Integer &&
               S.Type->Element->Size == 1;
      }))
    return;
  for (const auto &[Name, Type] : A.Records)
    if (auto Its = B.Records.find(Name); Its != B.Records.end())
      if (std::string Moved = movedName(*Type, *Its->second); !Moved.empty())
        W.Doubt = "the two disagree on " + Moved;
}

/// Whether \p P gives an outside function an object that has virtual functions.
static bool passesDynamicObject(const Program &P) {
  auto IsDynamic = [](const Shape *Type) {
    return Type->Is != Shape::Integer &&
           any_of(Type->Labels, [](const Shape::Label &L) { return !L.Type; });
  };
  return any_of(*P.IR, [&](const Function &F) {
    auto Found = P.From.Callees.find(F.getName());
    return Found != P.From.Callees.end() &&
           any_of(Found->second.Types, IsDynamic);
  });
}

/// Whether \p Target, or the code that takes its address, is not in \p Other
/// as it is in \p Own.
static bool isRedefined(const Function &Target, const Program &Own,
                        const Program &Other) {
  SmallVector<const GlobalValue *> Exports = exportsLeadingTo(Target, Own);
  if (!Target.hasLocalLinkage())
    Exports.push_back(&Target);
  Matcher Match(Own, Other);
  return (isUsedAtStartup(Target, Own) && !Match.sameStartup()) ||
         any_of(Exports, [&](const GlobalValue *G) {
           const GlobalValue *Its = definitionIn(Other, G->getName());
           return Its && !Match.same(*G, *Its);
         });
}

/// A call through a pointer that the caller supplies counts as an outside call,
/// which does the same for both versions. But it may come back to a function of
/// the file: a virtual one, or one whose address some other code has taken.
static void findRedefinedTargets(World &W, const Program &Own,
                                 const Program &Other) {
  SmallPtrSet<const FunctionType *, 4> Called;
  for (const Function &F : *Own.IR)
    for (const Instruction &I : instructions(F))
      if (const auto *Call = dyn_cast<CallBase>(&I))
        if (Call->isIndirectCall())
          Called.insert(Call->getFunctionType());
  for (const Function &Target : *Own.From.IR)
    if (Called.contains(Target.getFunctionType()) && !Target.isDeclaration() &&
        (Target.hasAddressTaken() ||
         Own.From.Virtuals.contains(Target.getName())) &&
        isRedefined(Target, Own, Other))
      W.Redefined.try_emplace(Target.getFunctionType(),
                              "may call '" + demangle(Target.getName()) +
                                  "', which is not the same in both files");
  for (const auto &[Class, Slots] : Own.From.Overriders)
    if (auto Its = Other.From.Overriders.find(Class);
        Its != Other.From.Overriders.end() && Its->second != Slots)
      for (const FunctionType *Any : Called)
        W.Redefined.try_emplace(Any,
                                "may call a virtual function of '" + Class +
                                    "', which is not the same in both files");
}

/// Whether \p P makes an object whose vtable is left to another file.
static bool usesOutsideVTable(const Program &P) {
  return any_of(P.IR->globals(), [](const GlobalVariable &G) {
    return G.isDeclaration() && G.getName().starts_with("_ZTV") &&
           !G.getName().contains("__cxxabiv1");
  });
}

static void checkVirtualsOfArguments(World &W, const Program &Own,
                                     const Program &Other) {
  if (!passesDynamicObject(Own) && !usesOutsideVTable(Own))
    return;
  for (const Function &F : *Own.From.IR)
    if (Own.From.Virtuals.contains(F.getName()) && isRedefined(F, Own, Other))
      W.Doubt = "an outside function may call '" + demangle(F.getName()) +
                "', which is not the same in both files";
}

static void checkWeakSymbols(World &W, const Program &P) {
  for (const GlobalValue &G : P.From.IR->global_values()) {
    const GlobalObject *Meant = G.getAliaseeObject();
    // An external thread_local has a weak initialiser, which may be missing.
    if (G.use_empty() || !Meant || !P.IR->getNamedValue(Meant->getName()) ||
        G.getName().starts_with("_ZTH"))
      continue;
    std::string Name = "'" + demangle(G.getName()) + "'";
    if (G.hasExternalWeakLinkage())
      W.Assumes.insert("some file defines the weak " + Name);
    else if (G.hasWeakAnyLinkage())
      W.Assumes.insert("no other file replaces the weak " + Name);
  }
}

static bool usesFloatEnvironment(const Function &F) {
  static constexpr StringLiteral Names[] = {
      "feclearexcept",   "fedisableexcept", "feenableexcept", "fegetenv",
      "fegetexceptflag", "feholdexcept",    "fesetenv",       "fesetmode",
      "fesetround",      "fetestexcept",    "feupdateenv"};
  return is_contained(Names, F.getName());
}

static bool isRelaxed(const Instruction &I) {
  if (!isa<FPMathOperator>(I))
    return false;
  FastMathFlags Flags = I.getFastMathFlags();
  Flags.setAllowContract(false);
  return Flags.any();
}

static void checkArithmetic(World &W, const Program &P) {
  auto IsFloat = [](const Value *V) {
    return V->getType()->isFPOrFPVectorTy();
  };
  for (const Function &F : *P.IR) {
    if (usesFloatEnvironment(F))
      W.Doubt = "the code uses the floating-point environment, by " +
                F.getName().str();
    for (const Instruction &I : instructions(F)) {
      if (I.isAtomic())
        W.Assumes.insert("no other thread uses its memory while it runs");
      if (!IsFloat(&I) && none_of(I.operands(), IsFloat))
        continue;
      W.HasFloats = true;
      if (isRelaxed(I) || P.From.HasExcessPrecision) {
        W.Doubt = isRelaxed(I) ? "fast maths lets the compiler change results"
                               : "the x87 unit rounds as the compiler chooses";
        W.Assumes.insert("each operation is rounded as IEEE 754 says, which "
                         "the compiler's flags do not promise");
      }
    }
  }
}

/// Whether \p Code, or what it calls, may store a pointer or free memory.
static bool mayChangeLinks(const Function &Code) {
  SetVector<const Function *> Called;
  Called.insert(&Code);
  for (size_t Next = 0; Next != Called.size(); ++Next) {
    StringRef Name = Called[Next]->getName();
    if (Name == "free" || Name == "realloc" || Name.starts_with("_Zd"))
      return true;
    for (const Instruction &I : instructions(*Called[Next])) {
      const Value *To = nullptr;
      if (isa<StoreInst>(I) && I.getOperand(0)->getType()->isPointerTy())
        To = I.getOperand(1);
      else if (isa<MemIntrinsic>(I))
        To = I.getOperand(0);
      else if (isa<CallBase>(I) && cast<CallBase>(I).getCalledFunction())
        Called.insert(cast<CallBase>(I).getCalledFunction());
      if (To && !isa<AllocaInst>(To->stripInBoundsOffsets()))
        return true;
    }
  }
  return false;
}

/// What is assumed of outside calls must not be false of code in plain sight.
static void checkOpaque(World &W, const Program &P) {
  for (const auto &Opaque : P.From.Opaque) {
    const Function *Code = P.From.IR->getFunction(Opaque.first());
    if (!Code || Code->isDeclaration() || !P.IR->getFunction(Opaque.first()))
      continue;
    if (Code->getReturnType()->isPointerTy() &&
        any_of(Code->args(),
               [](const Argument &A) { return A.getType()->isPointerTy(); }))
      W.Doubt = "the opaque '" + Opaque.second +
                "' may return a pointer into what it is given";
    else if (mayChangeLinks(*Code))
      W.Doubt =
          "the opaque '" + Opaque.second + "' may set pointers or free memory";
  }
}

Error addCaveats(World &W, const Program &Original, const Program &Other) {
  for (const auto &Function : Original.From.Opaque) {
    const GlobalValue *Own = definitionIn(Original, Function.first());
    const GlobalValue *Its = definitionIn(Other, Function.first());
    if (Own && Its && !Matcher(Original, Other).same(*Own, *Its))
      W.Assumes.insert(
          "'" + Function.second +
          "' does the same in both files, although its code differs");
  }
  if (Original.From.UsesLineNumbers || Other.From.UsesLineNumbers)
    W.Assumes.insert("nothing depends on the value of __LINE__");
  checkCallees(W, Original, Other);
  checkPromises(W, Original, Other);
  checkUntypedPointers(W, Original.From, Other.From);
  for (auto [Own, Its] :
       {std::pair(&Original, &Other), std::pair(&Other, &Original)}) {
    findRedefinedTargets(W, *Own, *Its);
    checkVirtualsOfArguments(W, *Own, *Its);
    checkEscapingCode(W, *Own, *Its);
    checkOpaque(W, *Own);
    checkWeakSymbols(W, *Own);
    checkArithmetic(W, *Own);
  }
  if (Original.Entry.IsConstexpr &&
      (Original.From.AsksIfConstant || Other.From.AsksIfConstant))
    W.Doubt = "the code may do otherwise in a constant expression";
  return checkEntries(W, Original.Entry, Other.Entry);
}

std::vector<std::string> listAssumptions(const World &Inputs,
                                         const Program &Original,
                                         const Program &Other, bool Exact) {
  std::vector<std::string> List;
  auto Add = [&](bool Applies, const char *Text) {
    if (Applies)
      List.emplace_back(Text);
  };
  Add(true, "the original's behaviour is defined");
  std::set<std::string> Particular = Inputs.Assumes;
  for (const Program *P : {&Original, &Other})
    Particular.insert(P->Assumes.begin(), P->Assumes.end());
  append_range(List, Particular);

  bool HasFloats = Inputs.HasFloats || any_of(Inputs.Slots, [](const Slot &S) {
                     return S.Type->Semantics;
                   });
  Add(Inputs.HasFloats, "no multiply-add is fused, no subnormal is flushed, "
                        "and nothing tests floating-point exceptions");
  Add(HasFloats && Exact,
      "rounding is to nearest, and any NaN equals any other");
  Add(HasFloats && !Exact, "rounding is to nearest, any NaN equals any other, "
                           "and a zero that leaves the function has no sign");
  Add(count_if(Inputs.Objects,
               [](const Object &O) {
                 return O.Is == Object::Target || O.Is == Object::Variable;
               }) > 1,
      "objects that are reached by different routes do not overlap");
  Add(any_of(Inputs.Slots,
             [&](const Slot &S) {
               return S.Type->Indexable && !Inputs.isReturned(S.Target);
             }),
      "an element behind a pointer may be accessed even if only the other "
      "version does so");
  Add(!Original.Sites.empty(),
      "outside calls set no pointers and use only what they are or were given, "
      "what they returned and the variables that other files can reach");
  Add(!Original.Sites.empty(),
      "outside calls do the same for both versions, and neither re-enter the "
      "function nor longjmp");
  auto AnySite = [&](auto Holds) { return any_of(Original.Sites, Holds); };
  Add(AnySite([](const OutsideCall &Site) {
        return any_of(Site.Uses, [](const PointerUse &U) { return U.Const; });
      }),
      "outside calls cast no const away, and ignore the address of a const "
      "reference");
  Add(AnySite([](const OutsideCall &Site) { return !Site.Remembers; }),
      "the C library and operator new neither throw nor keep pointers");
  return List;
}

} // namespace symflat::check
