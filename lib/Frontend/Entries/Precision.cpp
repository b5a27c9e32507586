//===- Precision.cpp - Arithmetic that does not follow its types ----------===//

#include "Entries/Precision.h"

#include "clang/AST/ExprCXX.h"
#include "clang/Basic/TargetInfo.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

static bool hasExcessPrecision(const ASTContext &AST) {
  const TargetInfo &Target = AST.getTargetInfo();
  auto IsWider = [](LangOptions::FPEvalMethodKind Method) {
    return Method == LangOptions::FEM_Double ||
           Method == LangOptions::FEM_Extended;
  };
  return IsWider(AST.getLangOpts().getFPEvalMethod()) ||
         IsWider(Target.getFPEvalMethod()) ||
         (Target.getTriple().isX86() && !Target.hasFeature("sse2"));
}

/// The first expression that \p Matches in \p Entry or the code that it names.
static const Expr *
findInCallTree(const FunctionDecl &Entry,
               llvm::function_ref<bool(const Expr &)> Matches) {
  llvm::SetVector<const Stmt *> Work;
  auto AddFunction = [&](const Decl *Named) {
    const auto *Function = dyn_cast_or_null<FunctionDecl>(Named);
    if (!Function || !Function->hasBody(Function))
      return;
    Work.insert(Function->getBody());
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Function))
      for (const CXXCtorInitializer *Member : Constructor->inits())
        Work.insert(Member->getInit());
  };
  AddFunction(&Entry);
  for (size_t I = 0; I != Work.size(); ++I) {
    const Stmt *Node = Work[I];
    if (!Node)
      continue;
    if (const auto *Value = dyn_cast<Expr>(Node); Value && Matches(*Value))
      return Value;
    Work.insert(Node->child_begin(), Node->child_end());
    if (const auto *Name = dyn_cast<DeclRefExpr>(Node))
      AddFunction(Name->getDecl());
    else if (const auto *Member = dyn_cast<MemberExpr>(Node))
      AddFunction(Member->getMemberDecl());
    else if (const auto *Construction = dyn_cast<CXXConstructExpr>(Node))
      AddFunction(Construction->getConstructor());
    else if (const auto *Argument = dyn_cast<CXXDefaultArgExpr>(Node))
      Work.insert(Argument->getExpr());
    else if (const auto *Initializer = dyn_cast<CXXDefaultInitExpr>(Node))
      Work.insert(Initializer->getExpr());
  }
  return nullptr;
}

llvm::Error checkPrecision(Unit &File, const FunctionDecl &Entry) {
  auto Has = [](const Expr &Value, BuiltinType::Kind Kind) {
    return !Value.getType().isNull() &&
           Value.getType()->isSpecificBuiltinType(Kind);
  };
  if (hasExcessPrecision(File.AST))
    if (const Expr *Found = findInCallTree(Entry, [&](const Expr &Value) {
          return Has(Value, BuiltinType::Float) ||
                 Has(Value, BuiltinType::Double);
        }))
      return File.refuse(Found->getExprLoc(),
                         "cannot flatten floating-point code that is computed "
                         "with excess precision, as on the x87; there, "
                         "-msse2 -mfpmath=sse avoids it");
  // Clang casts each literal to float, so code without doubles is as written.
  if (File.AST.getLangOpts().SinglePrecisionConstants)
    if (const Expr *Found = findInCallTree(Entry, [&](const Expr &Value) {
          return Has(Value, BuiltinType::Double) &&
                 !isa<FloatingLiteral>(Value);
        }))
      return File.refuse(Found->getExprLoc(),
                         "cannot flatten code with a double under "
                         "-fsingle-precision-constant, where no literal has "
                         "that type");
  return llvm::Error::success();
}

} // namespace symflat::frontend
