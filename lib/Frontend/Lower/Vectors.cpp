//===- Vectors.cpp - Lowers vectors that are passed by value --------------===//
//
// A std::vector of plain values is a variable like any other: nothing can tell
// when its destructor runs, so it may live longer than in the source. Each copy
// and move of it is one call that the laws for arrays know.
//
//===----------------------------------------------------------------------===//

#include "Lower/Calls.h"
#include "Verbatim/Verbatim.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

using VectorAccess = ir::Text::Access;

/// \p E without the nodes that only hand a new vector on.
static const Expr *withoutHandovers(const Expr *E) {
  E = peel(E);
  const auto *Cast = dyn_cast<CastExpr>(E);
  if (isa<CXXBindTemporaryExpr, MaterializeTemporaryExpr>(E) ||
      (Cast && llvm::is_contained({CK_NoOp, CK_ConstructorConversion},
                                  Cast->getCastKind())))
    return withoutHandovers(cast<Expr>(*E->child_begin()));
  const auto *Made = dyn_cast<CXXConstructExpr>(E);
  return Made && Made->getConstructor()->isCopyOrMoveConstructor() &&
                 withoutHandovers(Made->getArg(0))->isPRValue()
             ? withoutHandovers(Made->getArg(0))
             : E;
}

namespace {
/// How a constructor makes a vector, if that is by Create, Copy or Move.
struct Making {
  VectorAccess How = VectorAccess::None;
  const Expr *Operand = nullptr;
};
} // namespace

static Making makingOf(const Expr *E) {
  if (const auto *Full = dyn_cast<FullExpr>(E = withoutHandovers(E))) {
    // A count comes with an allocator as a default argument.
    const Making Inner = makingOf(Full->getSubExpr());
    return contains<CXXBindTemporaryExpr>(Inner.Operand) ? Making() : Inner;
  }
  const auto *Made = dyn_cast<CXXConstructExpr>(E);
  if (!Made)
    return {};
  const auto Given =
      llvm::count_if(Made->arguments(), [](const Expr *Argument) {
        return !isa<CXXDefaultArgExpr>(Argument);
      });
  if (Given != 1)
    return {Given ? VectorAccess::None : VectorAccess::Create};
  const CXXConstructorDecl &Constructor = *Made->getConstructor();
  return {Constructor.isMoveConstructor()               ? VectorAccess::Move
          : Constructor.isCopyConstructor()             ? VectorAccess::Copy
          : Made->getArg(0)->getType()->isIntegerType() ? VectorAccess::Create
                                                        : VectorAccess::None,
          Made->getArg(0)};
}

/// The variable of which \p E is a copy, or which it moves from; or null.
static const VarDecl *variableIn(const Expr *E) {
  const auto [How, Operand] = E ? makingOf(E) : Making();
  const auto *Name = How >= VectorAccess::Copy
                         ? dyn_cast<DeclRefExpr>(Operand->IgnoreParenImpCasts())
                         : nullptr;
  return Name && !Name->refersToEnclosingVariableOrCapture()
             ? dyn_cast<VarDecl>(Name->getDecl())
             : nullptr;
}

const VarDecl *soleReturnedVector(const FunctionDecl &F) {
  llvm::SmallPtrSet<const VarDecl *, 2> Returned;
  anyNode(F.getBody(), [&](const Stmt &Node) {
    if (const auto *Return = dyn_cast<ReturnStmt>(&Node);
        Return && Return->getRetValue() &&
        F.getASTContext().hasSameUnqualifiedType(
            Return->getRetValue()->getType(), F.getReturnType()))
      Returned.insert(variableIn(Return->getRetValue()));
    return false;
  });
  const VarDecl *Only = Returned.size() == 1 ? *Returned.begin() : nullptr;
  if (!Only || !Only->hasLocalStorage() || Only->getType()->isReferenceType())
    return nullptr;
  auto Declares = [&](const Stmt *S) {
    return isa<DeclStmt>(S) &&
           llvm::is_contained(cast<DeclStmt>(S)->decls(), Only);
  };
  return llvm::is_contained(F.parameters(), Only) ||
                 llvm::any_of(F.getBody()->children(), Declares)
             ? Only
             : nullptr;
}

bool ExprLowerer::tryOpen(const Expr *E,
                          llvm::function_ref<void(const Expr *)> Lower) {
  const auto *Full = dyn_cast<FullExpr>(E);
  auto HasOwnDestructor = [&](const Stmt &Node) {
    const auto *Bound = dyn_cast<CXXBindTemporaryExpr>(&Node);
    return Bound && !Build.canHold(Bound->getType()) &&
           !isStandard(Bound->getType()->getAsCXXRecordDecl(), {"allocator"});
  };
  if (!Full || Build.failed() || anyNode(E, HasOwnDestructor))
    return false;
  llvm::SaveAndRestore Opened(Build.NamesTemporaries, true);
  const size_t Start = Build.block().size();
  Lower(Full->getSubExpr());
  const bool IsChoice =
      isa<ConditionalOperator>(withoutHandovers(Full->getSubExpr())) &&
      Build.typeOf(E).isVector();
  if (!Build.takeFailure() &&
      (IsChoice ||
       ir::anyStmt({Build.block().begin() + Start, Build.block().end()},
                   [](const ir::Stmt &S) { return S.is(ir::StmtKind::Call); })))
    return true;
  Build.block().resize(Start);
  return false;
}

void ExprLowerer::createVector(const ir::Expr *Target, const Expr *E) {
  E = withoutHandovers(E);
  const auto [How, Operand] = makingOf(E);
  const auto *Call = dyn_cast<CallExpr>(E);
  if (How != VectorAccess::None) {
    Lib.createVector(Target, How,
                     !Operand                      ? nullptr
                     : How == VectorAccess::Create ? value(Operand)
                                                   : place(Operand));
  } else if (tryOpen(E, [&](const Expr *In) { createVector(Target, In); })) {
    return;
  } else if (Target->variable().IsConst &&
             (Call || isa<ConditionalOperator>(E))) {
    // A constant cannot be filled.
    Lib.createVector(Target, VectorAccess::Move, materialize(E, "value"));
  } else if (isa<ConditionalOperator>(E) && !contains<CXXThrowExpr>(E)) {
    Lib.createVector(Target, VectorAccess::Create);
    fillVector(Target, E);
  } else if (Call) {
    Calls.call(*Call, Target);
  } else if (Build.IsEntry && !isa<FullExpr>(E) && !Build.NamesTemporaries) {
    Build.fail(E, "it gives a vector its elements");
  } else {
    lowerVerbatim(Build, *this, E, Target);
  }
}

void ExprLowerer::fillVector(const ir::Expr *Target, const Expr *E) {
  E = withoutHandovers(E);
  const auto [How, Operand] = makingOf(E);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E);
      Choice && !contains<CXXThrowExpr>(E))
    branch(Choice->getCond(), [&](bool Truth) {
      fillVector(Target,
                 Truth ? Choice->getTrueExpr() : Choice->getFalseExpr());
    });
  else if (How >= VectorAccess::Copy)
    Lib.changeVector(Target, How, place(Operand));
  else if ((How == VectorAccess::None || Operand) &&
           !tryOpen(E, [&](const Expr *In) { fillVector(Target, In); }))
    Lib.changeVector(Target, VectorAccess::Move, materialize(E, "value"));
}

const ir::Expr *ExprLowerer::assignVector(const CallExpr &E) {
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(E.getDirectCallee());
  if (!Build.NamesTemporaries || !isa<CXXOperatorCallExpr>(E) || !Method ||
      !Method->isMoveAssignmentOperator() || !Build.typeOf(&E).isVector() ||
      !withoutHandovers(E.getArg(1))->isPRValue())
    return nullptr;
  const ir::Expr *Value = materialize(withoutHandovers(E.getArg(1)), "result");
  const ir::Expr *Target = place(E.getArg(0));
  Lib.changeVector(Target, VectorAccess::Move, Value);
  return Target;
}

const ir::Expr *ExprLowerer::returnedVector(const Expr *E) {
  // "return v" copies or moves by itself.
  return variableIn(E) ? place(makingOf(E).Operand) : materialize(E, "result");
}

} // namespace symflat::frontend
