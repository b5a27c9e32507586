//===- Verbatim.cpp - Keeps an expression as text -------------------------===//

#include "Verbatim/Verbatim.h"

#include "Spelling/Callees.h"
#include "Verbatim/TextBuilder.h"

#include "clang/AST/Attr.h"

using namespace clang;
using symflat::ir::Precedence;

namespace symflat::frontend {

/// Whether \p F is a math function to which the sign of a zero is no more than
/// the sign of a zero result.
static bool isContinuousAtZero(const FunctionDecl &F) {
  static constexpr StringRef Names[] = {
      "sqrt",  "cbrt", "hypot", "floor", "ceil", "trunc",
      "round", "rint", "sin",   "cos",   "tan",  "asin",
      "acos",  "atan", "sinh",  "cosh",  "tanh", "exp"};
  return isLibraryFunction(F) && llvm::any_of(Names, [&](StringRef Name) {
           StringRef Suffix = libraryName(F);
           return Suffix.consume_front(Name) &&
                  llvm::is_contained({"", "f", "l"}, Suffix);
         });
}

static LibraryCall describeCall(const CallExpr &Call, StringRef Macro,
                                const ASTContext &AST, const ir::Text &Made) {
  LibraryCall Result;
  const FunctionDecl &Callee = *Call.getDirectCallee();
  if (!(Callee.getBuiltinID() || isInSystemHeader(Callee)) ||
      !Callee.getIdentifier())
    return Result;
  Expr::EvalResult Constant;
  if (Made.Holes.empty() && Call.EvaluateAsRValue(Constant, AST)) {
    if (Constant.Val.isFloat())
      Result.Value = Constant.Val.getFloat();
    else if (Constant.Val.isInt())
      Result.Value = Constant.Val.getInt();
  }
  StringRef Head = StringRef(Made.Pieces.front()).rtrim("()");
  if (Made.Holes.size() == Call.getNumArgs() && Made.Pieces.back() == ")" &&
      Head.ends_with(Macro.empty() ? Callee.getName() : Macro) &&
      llvm::count(Made.Pieces, ", ") + 2 == std::ssize(Made.Pieces))
    Result.Name = libraryName(Callee);
  return Result;
}

const ir::Expr *lowerVerbatim(Builder &Build, OperandLowerer &Exprs,
                              const Expr *E, const ir::Expr *Target,
                              bool IsUsed) {
  TextBuilder Writer(Build, Exprs);
  const auto *Outer = dyn_cast<ExprWithCleanups>(E);
  const Expr *Root = Outer ? Outer->getSubExpr()->IgnoreParenImpCasts() : E;
  const FunctionDecl *Callee =
      isa<CallExpr>(Root) ? cast<CallExpr>(Root)->getDirectCallee() : nullptr;
  IsUsed &= !E->getType()->isVoidType();
  // A conversion of the result has to happen while the temporaries live.
  const auto *Converted = Outer && IsUsed
                              ? dyn_cast<ImplicitCastExpr>(Outer->getSubExpr())
                              : nullptr;
  if (Converted &&
      &Build.typeOf(Converted->IgnoreImpCasts()) != &Build.typeOf(E) &&
      Build.typeOf(E).isScalar())
    Writer.write("static_cast<" + Build.typeOf(E).Spelling.declare() + ">(");
  else
    Converted = nullptr;
  if (!Writer.printFunctionPointer(*E))
    Writer.print(E);
  Writer.write(Converted ? ")" : "");
  Writer.Made.NeverReturns =
      isa<CXXThrowExpr>(Root) || (Callee && Callee->isNoReturn());
  Writer.Made.IsFloatBlind =
      Callee && Root == E && Build.Tree.isFloatBlind(*cast<CallExpr>(Root));
  Writer.Made.IsContinuousAtZero =
      Callee && Root == E && isContinuousAtZero(*Callee) &&
      llvm::all_of(cast<CallExpr>(Root)->arguments(),
                   [&](const Expr *Argument) {
                     return !Argument->HasSideEffects(Build.AST) &&
                            Argument->getType()->isRealFloatingType();
                   }) &&
      Writer.Made.Holes.size() == cast<CallExpr>(Root)->getNumArgs();
  Writer.Made.IsReference = IsUsed && E->isGLValue();
  const ir::Type &Ty = !IsUsed ? Build.Tree.Typing.get(Build.AST.VoidTy)
                       : E->isGLValue()
                           ? Build.Tree.Typing.pointerTo(E->getType())
                           : Build.typeOf(E);
  const ir::Expr *Value = Writer.finish(Ty);
  if (ir::Text::Access Kind =
          Build.failed() ? ir::Text::Access::None : classifyAccess(*E, Value);
      Kind != ir::Text::Access::None) {
    Writer.Made.OnContainer = Kind;
    Value =
        Build.Ctx.verbatim(*Build.Ctx.make(Writer.Made), Ty, Value->operands());
  }
  if (Callee && Root == E && Writer.Made.Effects == ir::Effect::None) {
    const auto &Site = *cast<CallExpr>(Root);
    LibraryCall Call = describeCall(Site, mathMacro(Build.Tree.Scope, Site),
                                    Build.AST, Writer.Made);
    // Overloads share a text, and only some of them may be the library's.
    LibraryCall &Known =
        Build.Tree.File.Result.Library.try_emplace(&Value->text(), Call)
            .first->second;
    if (Known.Name != Call.Name)
      Known = {};
  }
  if (IsUsed && (E->isXValue() || (Target && E->getType()->isArrayType())))
    Build.fail(E, "it keeps a result that is not a plain value");
  if (!IsUsed || Writer.Made.NeverReturns) {
    bool Warns = Callee && Callee->hasAttr<WarnUnusedResultAttr>();
    Build.emit({.Kind = ir::StmtKind::Evaluate,
                .Value = Value,
                .Written = Warns ? ir::Form::Discarded : ir::Form::Plain});
    return IsUsed ? Build.makeTemporary("value", Ty) : nullptr;
  }
  if (Target)
    return Build.assign(Target, Value, /*Initializes=*/true).Target;
  return Value->effects() == ir::Effect::None
             ? Value
             : Build.save("value", Value, Writer.Made.IsReference);
}

} // namespace symflat::frontend
