//===- Scratch.cpp - Finds static variables that are only scratch ---------===//

#include "Effects.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

namespace {
/// Follows one function in the order in which it runs.
class ScratchChecker {
public:
  ScratchChecker(Effects &Calls, const VarDecl &V) : Calls(Calls), V(V) {}

  void run(const Stmt *S) {
    if (!S || !IsSound)
      return;
    if (isVariable(S)) {
      IsSound = false;
    } else if (const auto *Cast = dyn_cast<ImplicitCastExpr>(S);
               Cast && Cast->getCastKind() == CK_LValueToRValue) {
      use(Cast->getSubExpr());
    } else if (const auto *Step = dyn_cast<UnaryOperator>(S);
               Step && Step->isIncrementDecrementOp()) {
      use(Step->getSubExpr());
    } else if (const auto *Binary = dyn_cast<BinaryOperator>(S)) {
      runBinary(*Binary);
    } else if (const auto *Call = dyn_cast<CallExpr>(S)) {
      runCall(*Call);
    } else if (const auto *If = dyn_cast<IfStmt>(S)) {
      runAll(
          {If->getInit(), If->getConditionVariableDeclStmt(), If->getCond()});
      runEither(If->getThen(), If->getElse());
    } else if (const auto *Choice = dyn_cast<ConditionalOperator>(S)) {
      run(Choice->getCond());
      runEither(Choice->getTrueExpr(), Choice->getFalseExpr());
    } else if (const auto *For = dyn_cast<ForStmt>(S)) {
      run(For->getInit());
      runInAnyOrder(*S, For->getInit());
    } else if (isa<WhileStmt, DoStmt, CXXForRangeStmt, SwitchStmt, CXXTryStmt,
                   BinaryConditionalOperator>(S)) {
      runInAnyOrder(*S);
    } else if (isa<LambdaExpr, UnaryExprOrTypeTraitExpr, CXXNoexceptExpr,
                   GenericSelectionExpr, ChooseExpr>(S)) {
      IsSound =
          !anyNode(S, [&](const Stmt &Node) { return isVariable(&Node); });
      IsFresh &= !mayOverwrite(S);
    } else {
      IsFresh &= !isa<LabelStmt>(S) && (!isa<SwitchCase>(S) || IsFreshAtCase);
      llvm::for_each(S->children(), [&](const Stmt *Child) { run(Child); });
      IsFresh &= !overwrites(*S) && !endsWithDestructor(*S);
    }
  }

  /// Whether every use so far has a write of the same call before it.
  bool IsSound = true;
  /// Where the uses are that have been accounted for.
  llvm::DenseSet<SourceLocation> Uses;

private:
  bool isVariable(const Stmt *S) {
    const auto *Name =
        dyn_cast<DeclRefExpr>(isa<Expr>(S) ? cast<Expr>(S)->IgnoreParens() : S);
    if (!Name || !declaresSameEntity(Name->getDecl(), &V))
      return false;
    Uses.insert(Name->getLocation());
    return true;
  }

  void use(const Expr *E) {
    if (isVariable(E))
      IsSound &= IsFresh;
    else
      run(E);
  }

  void runAll(std::initializer_list<const Stmt *> Steps) {
    for (const Stmt *Step : Steps)
      run(Step);
  }

  void runEither(const Stmt *Then, const Stmt *Else) {
    bool Before = IsFresh;
    run(Then);
    bool AfterThen = std::exchange(IsFresh, Before);
    run(Else);
    IsFresh &= AfterThen;
  }

  /// Runs each part of \p S as if it could follow any other.
  void runInAnyOrder(const Stmt &S, const Stmt *Done = nullptr) {
    bool Throughout = IsFresh && !mayOverwrite(&S);
    llvm::SaveAndRestore Outer(IsFreshAtCase, isa<SwitchStmt>(S) && Throughout);
    for (const Stmt *Part : S.children()) {
      IsFresh = Throughout;
      if (Part != Done)
        run(Part);
    }
    IsFresh = Throughout;
  }

  void runBinary(const BinaryOperator &E) {
    if (E.isAssignmentOp()) {
      run(E.getRHS());
      if (E.getOpcode() == BO_Assign && isVariable(E.getLHS()))
        IsFresh = true;
      else
        use(E.getLHS());
      return;
    }
    run(E.getLHS());
    if (E.isLogicalOp())
      runEither(E.getRHS(), nullptr);
    else
      run(E.getRHS());
  }

  void runCall(const CallExpr &Call) {
    const FunctionDecl *Callee = certainCallee(Call);
    bool OnlyBorrows = Callee && !overwrites(Call) &&
                       !Calls.footprintOf(*Callee).StoresPointers;
    run(Call.getCallee());
    for (const Expr *Argument : Call.arguments()) {
      const Expr *Lent = Argument->IgnoreParenNoopCasts(V.getASTContext());
      if (const auto *Address = dyn_cast<UnaryOperator>(Lent);
          Address && Address->getOpcode() == UO_AddrOf)
        Lent = Address->getSubExpr();
      if (OnlyBorrows && isVariable(Lent))
        use(Lent);
      else
        run(Argument);
    }
    IsFresh &= !overwrites(Call);
  }

  /// Whether \p S itself may run another function that uses the variable.
  bool overwrites(const Stmt &S) {
    const FunctionDecl *Callee = nullptr;
    if (const auto *Call = dyn_cast<CallExpr>(&S))
      Callee = certainCallee(*Call);
    else if (const auto *Construct = dyn_cast<CXXConstructExpr>(&S))
      Callee = Construct->getConstructor();
    else
      return isa<CXXNewExpr, CXXDeleteExpr, CXXDefaultArgExpr,
                 CXXDefaultInitExpr>(S);
    return !Callee || Calls.footprintOf(*Callee).IsOpen ||
           Calls.footprintOf(*Callee).Statics.contains(V.getCanonicalDecl());
  }

  static bool endsWithDestructor(const Stmt &S) {
    return isa<CompoundStmt, ExprWithCleanups>(S) &&
           anyNode(&S, [](const Stmt &Node) {
             return isa<Expr>(Node) && cast<Expr>(Node).isPRValue() &&
                    cast<Expr>(Node).getType().isDestructedType();
           });
  }

  bool mayOverwrite(const Stmt *S) {
    return anyNode(S, [&](const Stmt &Node) {
      return overwrites(Node) || isa<LabelStmt>(Node);
    });
  }

  Effects &Calls;
  const VarDecl &V;
  bool IsFresh = false;
  bool IsFreshAtCase = false;
};
} // namespace

bool Effects::isScratch(const VarDecl &V) {
  QualType T = V.getType();
  if (!V.hasGlobalStorage() ||
      (!V.isStaticLocal() && V.isExternallyVisible()) ||
      !T->isArithmeticType() || T.hasQualifiers() || V.hasAttrs() ||
      (V.hasInit() && V.getInit()->HasSideEffects(V.getASTContext())))
    return false;
  auto [Entry, IsNew] = Scratch.try_emplace(V.getCanonicalDecl(), false);
  if (!IsNew)
    return Entry->second;
  llvm::DenseSet<SourceLocation> Uses;
  for (const FunctionDecl *F : Code.Functions) {
    if (F->isDependentContext() ||
        (V.isStaticLocal() && V.getDeclContext() != F))
      continue;
    ScratchChecker Checker(*this, V);
    Checker.run(F->getBody());
    if (!Checker.IsSound)
      return false;
    Uses.insert(Checker.Uses.begin(), Checker.Uses.end());
  }
  return Entry->second =
             llvm::all_of(Code.References, [&](const Reference &Use) {
               return !declaresSameEntity(Use.Target, &V) ||
                      Uses.contains(Use.At);
             });
}

} // namespace symflat::frontend
