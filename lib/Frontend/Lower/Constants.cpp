//===- Constants.cpp - Lowers constants, keeping their spelling -----------===//

#include "Lower/Expressions.h"

#include "Text/Premises.h"

#include "clang/AST/ExprConcepts.h"
#include "clang/Basic/Builtins.h"

using namespace clang;

namespace symflat::frontend {

static bool isLiteral(const Expr *E) {
  return isa<IntegerLiteral, FloatingLiteral, CharacterLiteral,
             CXXBoolLiteralExpr>(E);
}

/// Whether \p D is a built-in function whose result does not follow from the
/// values of its arguments alone.
static bool isUnsteadyBuiltin(const Decl &D) {
  const FunctionDecl *F = D.getAsFunction();
  return F && llvm::is_contained({Builtin::BI__builtin_is_constant_evaluated,
                                  Builtin::BI__builtin_constant_p},
                                 F->getBuiltinID());
}

/// The name of the macro, such as M_PI, that is all of \p E; or nothing.
static StringRef macroFor(const Expr *E, const ASTContext &AST,
                          SourceLocation &Use) {
  const SourceManager &SM = AST.getSourceManager();
  // Anything looser could fall apart in its new surroundings.
  if (!isLiteral(E) && !isa<ParenExpr, CallExpr, UnaryOperator>(E))
    return "";
  SourceLocation Begin = E->getBeginLoc(), End = E->getEndLoc();
  if (!Begin.isMacroID())
    return "";
  for (SourceLocation *Edge : {&Begin, &End})
    while (SM.isMacroArgExpansion(*Edge))
      *Edge = SM.getImmediateSpellingLoc(*Edge);
  SourceLocation Last;
  if (!Begin.isMacroID() || !End.isMacroID() ||
      !Lexer::isAtStartOfMacroExpansion(Begin, SM, AST.getLangOpts(), &Use) ||
      !Lexer::isAtEndOfMacroExpansion(End, SM, AST.getLangOpts(), &Last) ||
      Use != Last)
    return "";
  bool NamesAnything = anyNode(E, [](const Stmt &Node) {
    const auto *Name = dyn_cast<DeclRefExpr>(&Node);
    const auto *Cast = dyn_cast<ExplicitCastExpr>(&Node);
    return isa<UnaryExprOrTypeTraitExpr>(Node) ||
           (Name && (!Name->getDecl()->isImplicit() ||
                     isUnsteadyBuiltin(*Name->getDecl()))) ||
           (Cast && !isa<BuiltinType>(Cast->getTypeAsWritten()));
  });
  return NamesAnything
             ? ""
             : Lexer::getSourceText(CharSourceRange::getTokenRange(Use), SM,
                                    AST.getLangOpts());
}

/// The named constant \p Literal, to which another build may give another
/// value. The laws know this one only where they cannot do without it.
static const ir::Expr *ofThisBuild(Builder &Build, const ir::Expr *Literal,
                                   bool IsMacro) {
  const auto &[Value, Name] = Literal->literal();
  const ir::Type &Ty = Literal->type();
  if (Ty.isFloat() && !std::get<llvm::APFloat>(Value).isFinite())
    return Literal;
  // The value of an unnamed enumeration is compared as a plain number.
  const ir::Premise &Guard = premiseOfValue(
      Build, Name,
      Ty.hasName()
          ? Build.Ctx.number(Ty, Value)
          : Build.Ctx.literal(
                Ty, Value, llvm::toString(std::get<llvm::APSInt>(Value), 10)));
  if (Build.Tree.File.Wanted.IsForKernels) {
    Build.Result.Premises.push_back(&Guard);
    return Literal;
  }
  return Build.Ctx.verbatim(
      Build.Tree.intern(
          {.Pieces = {Name},
           .Assumed = Literal,
           .Assumption = &Guard,
           .Typing = IsMacro ? &premiseOfOperand(Build, Name, Ty) : nullptr}),
      Ty, {});
}

const ir::Expr *lowerConstant(Builder &Build, const Expr *E) {
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  const ASTContext &AST = Build.AST;
  const ir::Type &Ty = Build.typeOf(E);
  if (!Ty.isIntegral() && !Ty.isFloat())
    return nullptr;
  SourceLocation Use;
  std::string Spelling = macroFor(E, AST, Use).str();
  if (!Spelling.empty() && !Tree.Scope.hasSameMacro(Spelling, Use))
    Spelling.clear();
  const bool IsMacro = !Spelling.empty();
  const auto *Name = dyn_cast<DeclRefExpr>(E);
  const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(E);
  if (IsMacro) {
  } else if (isLiteral(E)) {
    SmallString<32> Buffer;
    const SourceManager &SM = AST.getSourceManager();
    Spelling = Lexer::getSpelling(SM.getSpellingLoc(E->getBeginLoc()), Buffer,
                                  SM, AST.getLangOpts());
  } else if (Name) {
    const auto *V = dyn_cast<VarDecl>(Name->getDecl());
    if (V ? !V->isFileVarDecl() ||
                V->getType().getCVRQualifiers() != Qualifiers::Const ||
                V->isWeak()
          : !isa<EnumConstantDecl>(Name->getDecl()))
      return nullptr;
    if (!isa_and_nonnull<VarTemplateSpecializationDecl>(V))
      Spelling = Tree.Scope.spell(*Name->getDecl()).value_or("");
  } else if (Size) {
    std::optional<ir::Declarator> Measured =
        Tree.Scope.spell(Size->getTypeOfArgument());
    if (Measured && Size->getKind() == UETT_SizeOf)
      Spelling = "sizeof(" + Measured->declare() + ")";
  } else if (const auto *Immediate = dyn_cast<ConstantExpr>(E);
             Immediate
                 ? !Immediate->isImmediateInvocation() &&
                       !Tree.File.Calls.dependsOnConstantEvaluation(*E)
                 : !isa<SubstNonTypeTemplateParmExpr, SizeOfPackExpr,
                        TypeTraitExpr, CXXNoexceptExpr, OffsetOfExpr,
                        ConceptSpecializationExpr, RequiresExpr,
                        CXXScalarValueInitExpr, ImplicitValueInitExpr>(E)) {
    return nullptr;
  }

  Expr::EvalResult Constant;
  if (!E->EvaluateAsRValue(Constant, AST,
                           /*InConstantContext=*/isa<ConstantExpr>(E)) ||
      Constant.HasSideEffects ||
      !(Ty.isFloat() ? Constant.Val.isFloat() : Constant.Val.isInt()))
    return nullptr;
  ir::Number Value =
      Ty.isFloat() ? ir::Number(Constant.Val.getFloat())
                   : llvm::APSInt(Constant.Val.getInt().extOrTrunc(Ty.Bits),
                                  !Ty.IsSigned);
  if (!Spelling.empty()) {
    Configuration &Config = Tree.File.config();
    if (std::optional<ir::Span> Macro =
            IsMacro ? Build.Text.spanOf(Use) : std::nullopt)
      Build.noteHandled(*Macro);
    Build.Lowered.insert(E);
    const ir::Expr *Literal = Ctx.literal(Ty, Value, Spelling);
    bool Varies = IsMacro ? Config.varies(Spelling)
                  : Name  ? Config.varies(*Name->getDecl())
                         : Size && Config.sizeVaries(Size->getTypeOfArgument());
    return Varies ? ofThisBuild(Build, Literal, IsMacro) : Literal;
  }
  if (!Ty.hasName())
    return Build.fail(E, "it has a constant whose type the entry cannot name");
  if (Ty.isFloat() && !Constant.Val.getFloat().isFinite())
    return nullptr;
  // "T()" has to stay right for every T that a template entry allows.
  if (Ty.isFloat() && Constant.Val.getFloat().isPosZero())
    return Build.convert(Ctx.integer(Ctx.intType(), 0), Ty);
  // A small integer needs no suffix where it is converted anyway.
  if (Ty.Rank && Ty.isIntegral() && Constant.Val.getInt().isIntN(31))
    return Build.convert(
        Ctx.integer(Ctx.intType(), Constant.Val.getInt().getExtValue()), Ty);
  return Ctx.number(Ty, Value);
}

} // namespace symflat::frontend
