//===- Effects.cpp - What a call can reach --------------------------------===//

#include "AST/Effects.h"

#include "clang/AST/Attr.h"
#include "clang/Basic/Builtins.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

/// Whether \p F is a function of the C library that calls nothing back, and has
/// no global that a program can name.
static bool isSelfContained(const FunctionDecl &F) {
  const Builtin::Context &Builtins = F.getASTContext().BuiltinInfo;
  unsigned ID = F.getBuiltinID();
  const char *Header = ID && Builtins.isPredefinedLibFunction(ID)
                           ? Builtins.getHeaderName(ID)
                           : nullptr;
  // lgamma sets signgam.
  return Header && !F.getName().starts_with("lgamma") &&
         llvm::is_contained({"complex.h", "ctype.h", "math.h", "stdio.h",
                             "stdlib.h", "string.h", "strings.h", "wchar.h"},
                            StringRef(Header));
}

/// The effect of a function that the language or its library defines.
static std::optional<ir::Effect> libraryEffect(const FunctionDecl &F) {
  const Builtin::Context &Builtins = F.getASTContext().BuiltinInfo;
  auto IsMath = [&](unsigned ID) {
    return ID && (Builtins.isConst(ID) ||
                  Builtins.isConstWithoutErrnoAndExceptions(ID) ||
                  Builtins.isConstWithoutExceptions(ID));
  };
  if (F.isNoReturn())
    return std::nullopt;
  if (IsMath(F.getBuiltinID()) ||
      (F.hasAttr<ConstAttr>() && !F.getReturnType()->isVoidType()))
    return ir::Effect::None;
  bool TakesNumbers = llvm::all_of(F.parameters(), [](const ParmVarDecl *P) {
    return P->getType()->isArithmeticType();
  });
  if (TakesNumbers && F.getReturnType()->isArithmeticType() &&
      F.getIdentifier() && isInSystemHeader(F)) {
    // An overload of a math function does what the built-in one of its name
    // does.
    IdentifierTable &Names = F.getASTContext().Idents;
    const auto *Method = dyn_cast<CXXMethodDecl>(&F);
    if (Method ? Method->isStatic() &&
                     isStandard(Method->getParent(), {"numeric_limits"})
               : isLibraryFunction(F) && !F.param_empty() &&
                     ((F.isConstexpr() && F.isInStdNamespace()) ||
                      IsMath(Names.get(("__builtin_" + libraryName(F)).str())
                                 .getBuiltinID())))
      return ir::Effect::None;
  }
  if (isSelfContained(F) && !F.getReturnType()->isPointerType())
    return ir::Effect::Isolated;
  return std::nullopt;
}

/// Adds what \p Node itself does to \p Result, and its callee to \p Work.
/// \returns whether that is unknown.
static bool addNode(const Stmt &Node, Footprint &Result,
                    std::vector<const FunctionDecl *> &Work) {
  auto [IsKnown, Callee, V] = effectOf(Node);
  if (Callee)
    Work.push_back(Callee);
  if (V && V->hasGlobalStorage() &&
      !(V->getType().isConstQualified() &&
        V->getType()->getBaseElementTypeUnsafe()->isArithmeticType()))
    Result.Statics.insert(V->getCanonicalDecl());
  // An address is stored by an assignment, in a member, or in a static local.
  const auto *Store = dyn_cast<BinaryOperator>(&Node);
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  Result.StoresPointers |=
      (Store && Store->isAssignmentOp() &&
       !Store->getType()->isArithmeticType()) ||
      (Method && Method->getOverloadedOperator() == OO_Equal) ||
      (V && V->isStaticLocal() && !V->getType()->isArithmeticType());
  Result.IsUnknown |= !IsKnown;
  return !IsKnown;
}

void Effects::addCallees(std::vector<const FunctionDecl *> Work,
                         Footprint &Result) const {
  llvm::DenseSet<const FunctionDecl *> Seen;
  while (!Work.empty() && !Result.IsUnknown) {
    const FunctionDecl *F = Work.back()->getCanonicalDecl();
    Work.pop_back();
    // Even a "const" function may return the address of a global.
    bool MayReveal =
        !F->getBuiltinID() && !F->getReturnType()->isArithmeticType();
    if (!Seen.insert(F).second || F->isTrivial() ||
        (!MayReveal && libraryEffect(*F)))
      continue;
    if (auto Known = Footprints.find(F); Known != Footprints.end()) {
      const Footprint &Part = Known->second;
      Result.IsUnknown = Part.IsUnknown;
      Result.StoresPointers |= Part.StoresPointers;
      Result.Statics.insert(Part.Statics.begin(), Part.Statics.end());
      continue;
    }
    const FunctionDecl *Definition = certainDefinition(*F);
    Result.IsUnknown = !Definition || (Varies && Varies(*Definition)) ||
                       anyEvaluated(*Definition, [&](const Stmt &Node) {
                         return addNode(Node, Result, Work);
                       });
  }
  if (Result.IsUnknown)
    Result.Statics.clear();
}

const Footprint &Effects::footprintOf(const FunctionDecl &Callee) {
  const FunctionDecl *Key = Callee.getCanonicalDecl();
  if (auto Known = Footprints.find(Key); Known != Footprints.end())
    return Known->second;
  Footprint Result;
  addCallees({Key}, Result);
  return Footprints[Key] = std::move(Result);
}

Footprint Effects::footprintOf(const Expr &E) {
  Footprint Result;
  std::vector<const FunctionDecl *> Work;
  anyEvaluated(&E,
               [&](const Stmt &Node) { return addNode(Node, Result, Work); });
  addCallees(std::move(Work), Result);
  return Result;
}

/// The function that \p Node calls or names, or null.
static const FunctionDecl *functionIn(const Stmt &Node) {
  if (const auto *Name = dyn_cast<DeclRefExpr>(&Node))
    return dyn_cast<FunctionDecl>(Name->getDecl());
  if (const auto *Member = dyn_cast<MemberExpr>(&Node))
    return dyn_cast<FunctionDecl>(Member->getMemberDecl());
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(&Node))
    return Construct->getConstructor();
  if (const auto *Lambda = dyn_cast<LambdaExpr>(&Node))
    return Lambda->getCallOperator();
  return effectOf(Node).Callee;
}

/// Whether \p Test holds for a node of \p Start, or of a function that it leads
/// to. \p Enters is asked once for each such function.
static bool reaches(const Stmt *Start, NodeTest Test,
                    llvm::function_ref<bool(const FunctionDecl &)> Enters) {
  llvm::SetVector<const FunctionDecl *> Reached;
  auto Inspect = [&](const Stmt &Node) {
    if (const FunctionDecl *F = functionIn(Node); F && F->hasBody(F))
      Reached.insert(F);
    return Test(Node);
  };
  bool Found = anyEvaluated(Start, Inspect);
  for (size_t I = 0; I != Reached.size() && !Found; ++I)
    Found = Enters(*Reached[I]) && anyEvaluated(*Reached[I], Inspect);
  return Found;
}

/// Whether \p D is what the macro errno calls in glibc and musl, Newlib, the
/// BSDs or Windows.
static bool locatesErrno(const NamedDecl *D) {
  return D && D->getIdentifier() &&
         llvm::is_contained(
             {"__errno_location", "__errno", "__error", "_errno"},
             D->getName());
}

Effects::Effects(const Index &Code)
    : FileUsesErrno(llvm::any_of(Code.References, [](const Reference &Use) {
        return locatesErrno(Use.Target);
      })) {}

bool Effects::usesErrno(const FunctionDecl &Entry) {
  auto [Known, IsNew] = UsesErrno.try_emplace(&Entry, false);
  if (IsNew && FileUsesErrno)
    Known->second = reaches(
        Entry.getBody(),
        [](const Stmt &Node) { return locatesErrno(functionIn(Node)); },
        std::not_fn(isInSystemHeader));
  return Known->second;
}

bool Effects::dependsOnConstantEvaluation(const Expr &E) {
  std::vector<const FunctionDecl *> Entered;
  bool Depends = reaches(
      &E,
      [](const Stmt &Node) {
        const FunctionDecl *F = functionIn(Node);
        return (isa<IfStmt>(Node) && cast<IfStmt>(Node).isConsteval()) ||
               isStandard(F, {"is_constant_evaluated"}) ||
               (F && F->getBuiltinID() ==
                         Builtin::BI__builtin_is_constant_evaluated);
      },
      // The library asks only to choose between ways to the same result.
      [&](const FunctionDecl &F) {
        return F.isConstexpr() && !Independent.contains(&F) &&
               !belongsToLibrary(F) && Entered.emplace_back(&F);
      });
  if (!Depends)
    Independent.insert(Entered.begin(), Entered.end());
  return Depends;
}

bool Effects::dependsOnConstantEvaluation(const VarDecl &V) {
  const Expr *Init = V.getAnyInitializer();
  return Init && !isa<ParmVarDecl>(V) &&
         (V.hasGlobalStorage() || V.isConstexpr() ||
          V.mightBeUsableInConstantExpressions(V.getASTContext())) &&
         dependsOnConstantEvaluation(*Init);
}

ir::Effect Effects::ofCalling(const FunctionDecl &Callee,
                              const FunctionDecl &Entry) {
  if (!Callee.hasAttr<ConstAttr>() && usesErrno(Entry))
    return ir::Effect::Outside;
  if (std::optional<ir::Effect> Known = libraryEffect(Callee))
    return *Known;
  const Footprint &Reach = footprintOf(Callee);
  // The static locals of a function that is never inlined have no other name.
  bool KeepsToItself = llvm::all_of(Reach.Statics, [&](const VarDecl *V) {
    return V->isStaticLocal() && V->getType()->isArithmeticType() &&
           declaresSameEntity(cast<Decl>(V->getDeclContext()), &Callee);
  });
  QualType Returned = Callee.getReturnType();
  return Reach.IsUnknown || !KeepsToItself ||
                 (!Reach.Statics.empty() &&
                  (Returned->isReferenceType() || Returned->isPointerType()))
             ? ir::Effect::Outside
             : ir::Effect::Isolated;
}

ir::Effect Effects::ofEvaluating(const Expr &E, const FunctionDecl &Entry) {
  Footprint Reach = footprintOf(E);
  if (Reach.IsUnknown || !Reach.Statics.empty())
    return ir::Effect::Outside;
  ir::Effect Result = ir::Effect::None;
  anyEvaluated(&E, [&](const Stmt &Node) {
    if (const FunctionDecl *Callee = effectOf(Node).Callee)
      Result = std::max(Result, ofCalling(*Callee, Entry));
    // It may lead to memory by a constant address, or by "this".
    const auto *Value = dyn_cast<Expr>(&Node);
    if (isa<CXXThisExpr>(Node) ||
        (Value && Value->getType().isVolatileQualified()))
      Result = ir::Effect::Outside;
    return false;
  });
  return Result;
}

} // namespace symflat::frontend
