//===- Scratch.cpp - Finds static variables that are only scratch ---------===//
//
// This is a definite-assignment analysis of all candidates at once. A variable
// is *assigned* at a point if this call has written it on every path there, and
// no other code that may use it has run since.
//
//===----------------------------------------------------------------------===//

#include "AST/Scratch.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

namespace {
using Variables = llvm::DenseSet<const VarDecl *>;

/// The assigned variables. Changes are logged, so that a branch costs only as
/// much as it changes.
class AssignedSet {
public:
  /// How a stretch of code leaves the set.
  struct Change {
    llvm::SmallDenseMap<const VarDecl *, bool> Touched;
    unsigned ClearedAt = 0;
  };

  bool contains(const VarDecl *V) const {
    return WrittenAt.lookup(V) > ClearedAt;
  }
  void set(const VarDecl *V, bool IsAssigned) {
    if (contains(V) != IsAssigned)
      Log.emplace_back(V, std::exchange(WrittenAt[V], IsAssigned ? ++Now : 0));
  }
  void clear() { ClearedAt = Now; }

  size_t mark() const { return Log.size(); }
  /// Takes back each set() since \p Mark.
  void rewind(size_t Mark) {
    for (; Log.size() > Mark; Log.pop_back())
      WrittenAt[Log.back().first] = Log.back().second;
  }
  /// What \p Run would change.
  Change preview(llvm::function_ref<void()> Run) {
    size_t Mark = mark();
    llvm::SaveAndRestore Before(ClearedAt);
    Run();
    Change Result;
    Result.ClearedAt = ClearedAt;
    for (const VarDecl *V : llvm::make_first_range(llvm::drop_begin(Log, Mark)))
      Result.Touched[V] = contains(V);
    rewind(Mark);
    return Result;
  }
  /// Keeps what is assigned after both \p A and \p B.
  void join(const Change &A, const Change &B) {
    auto IsAssigned = [&](const Change &After, const VarDecl *V) {
      auto Found = After.Touched.find(V);
      return Found != After.Touched.end()
                 ? Found->second
                 : WrittenAt.lookup(V) > After.ClearedAt;
    };
    SmallVector<std::pair<const VarDecl *, bool>> Joined;
    for (const Change *Either : {&A, &B})
      for (const VarDecl *V : llvm::make_first_range(Either->Touched))
        Joined.emplace_back(V, IsAssigned(A, V) && IsAssigned(B, V));
    ClearedAt = std::max(A.ClearedAt, B.ClearedAt);
    for (auto [V, InBoth] : Joined)
      set(V, InBoth);
  }

private:
  llvm::DenseMap<const VarDecl *, unsigned> WrittenAt;
  std::vector<std::pair<const VarDecl *, unsigned>> Log;
  unsigned ClearedAt = 0;
  unsigned Now = 0;
};

/// Follows one function in the order in which it runs, and drops from the
/// candidates each that it may read unassigned, or uses other than as a value.
class ScratchChecker {
public:
  ScratchChecker(const FunctionDecl &F, Effects &Calls, Variables &Candidates,
                 llvm::DenseSet<SourceLocation> &Checked)
      : F(F), Calls(Calls), Candidates(Candidates), Checked(Checked) {}

  void run(const Stmt *S) {
    if (!S)
      return;
    unsigned Before = Destructors;
    runParts(*S);
    if (!isa<Expr, DeclStmt>(S) || isa<ExprWithCleanups>(S))
      if (Destructors != Before)
        Assigned.clear();
  }

private:
  void runParts(const Stmt &S) {
    if (const VarDecl *V = candidateIn(&S)) {
      Candidates.erase(V);
    } else if (const auto *Cast = dyn_cast<ImplicitCastExpr>(&S);
               Cast && Cast->getCastKind() == CK_LValueToRValue) {
      read(Cast->getSubExpr());
    } else if (const auto *Step = dyn_cast<UnaryOperator>(&S);
               Step && Step->isIncrementDecrementOp()) {
      read(Step->getSubExpr());
    } else if (const auto *Binary = dyn_cast<BinaryOperator>(&S)) {
      runBinary(*Binary);
    } else if (const auto *Call = dyn_cast<CallExpr>(&S)) {
      runCall(*Call);
    } else if (const auto *If = dyn_cast<IfStmt>(&S)) {
      run(If->getInit());
      run(If->getConditionVariableDeclStmt());
      run(If->getCond());
      runEither(If->getThen(), If->getElse());
    } else if (const auto *Choice = dyn_cast<ConditionalOperator>(&S)) {
      run(Choice->getCond());
      runEither(Choice->getTrueExpr(), Choice->getFalseExpr());
    } else if (const auto *For = dyn_cast<ForStmt>(&S)) {
      run(For->getInit());
      runInAnyOrder(S, For->getInit());
    } else if (isa<WhileStmt, DoStmt, CXXForRangeStmt, SwitchStmt,
                   BinaryConditionalOperator, ChooseExpr>(S) ||
               (!isa<DeclStmt>(S) && !effectOf(S).IsKnown && !isa<Expr>(S))) {
      runInAnyOrder(S);
    } else if (const auto *Label = dyn_cast<SwitchCase>(&S)) {
      SwitchStart ? Assigned.rewind(*SwitchStart) : Assigned.clear();
      run(Label->getSubStmt());
    } else {
      if (isa<LabelStmt>(S))
        Assigned.clear();
      for (const Stmt *Part : evaluatedChildren(S))
        run(Part);
      clobber(S);
    }
  }

  /// The candidate that \p S is the name of, or null.
  const VarDecl *candidateIn(const Stmt *S) {
    const auto *Name =
        dyn_cast<DeclRefExpr>(isa<Expr>(S) ? cast<Expr>(S)->IgnoreParens() : S);
    const auto *V = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
    if (!V || !Candidates.contains(V->getCanonicalDecl()) ||
        (V->isStaticLocal() && V->getDeclContext() != &F))
      return nullptr;
    Checked.insert(Name->getLocation());
    return V->getCanonicalDecl();
  }

  void read(const Expr *E) {
    const VarDecl *V = candidateIn(E);
    if (!V)
      run(E);
    else if (!Assigned.contains(V))
      Candidates.erase(V);
  }

  void runEither(const Stmt *Then, const Stmt *Else) {
    llvm::SaveAndRestore Nested(SwitchStart, std::optional<size_t>());
    AssignedSet::Change First = Assigned.preview([&] { run(Then); });
    Assigned.join(First, Assigned.preview([&] { run(Else); }));
  }

  /// Runs each part of \p S but \p Done as if it could follow any other.
  void runInAnyOrder(const Stmt &S, const Stmt *Done = nullptr) {
    anyEvaluated(&S, [&](const Stmt &Node) {
      clobber(Node);
      return false;
    });
    llvm::SaveAndRestore Nested(SwitchStart, isa<SwitchStmt>(S)
                                                 ? Assigned.mark()
                                                 : std::optional<size_t>());
    for (const Stmt *Part : evaluatedChildren(S))
      if (Part != Done)
        Assigned.preview([&] { run(Part); });
  }

  void runBinary(const BinaryOperator &E) {
    if (E.isAssignmentOp()) {
      run(E.getRHS());
      const VarDecl *V =
          E.getOpcode() == BO_Assign ? candidateIn(E.getLHS()) : nullptr;
      V ? Assigned.set(V, true) : read(E.getLHS());
      return;
    }
    run(E.getLHS());
    E.isLogicalOp() ? runEither(E.getRHS(), nullptr) : run(E.getRHS());
  }

  void runCall(const CallExpr &Call) {
    const FunctionDecl *Callee = effectOf(Call).Callee;
    const Footprint *Reach = Callee ? &Calls.footprintOf(*Callee) : nullptr;
    bool KeepsNoAddress = Reach && !Reach->IsUnknown &&
                          !Reach->StoresPointers &&
                          (Callee->getReturnType()->isVoidType() ||
                           Callee->getReturnType()->isArithmeticType());
    run(Call.getCallee());
    for (const Expr *Argument : Call.arguments()) {
      const Expr *Lent = Argument->IgnoreParenNoopCasts(F.getASTContext());
      if (const auto *Address = dyn_cast<UnaryOperator>(Lent);
          Address && Address->getOpcode() == UO_AddrOf)
        Lent = Address->getSubExpr();
      const VarDecl *V = KeepsNoAddress ? candidateIn(Lent) : nullptr;
      if (V && !Reach->Statics.contains(V))
        read(Lent);
      else if (Callee && isUnevaluatedBuiltin(*Callee))
        runEither(Argument, nullptr);
      else
        run(Argument);
    }
    clobber(Call);
  }

  static bool isUnevaluatedBuiltin(const FunctionDecl &Callee) {
    return Callee.getBuiltinID() &&
           Callee.getASTContext().BuiltinInfo.isUnevaluated(
               Callee.getBuiltinID());
  }

  /// Forgets the variables that \p Node itself may let other code use.
  void clobber(const Stmt &Node) {
    NodeEffect Does = effectOf(Node);
    const Footprint *Reach =
        Does.Callee ? &Calls.footprintOf(*Does.Callee) : nullptr;
    Destructors +=
        !Does.IsKnown && isa<DeclStmt, CXXBindTemporaryExpr>(Node) ? 1 : 0;
    if (!Does.IsKnown || isa<LabelStmt>(Node) || (Reach && Reach->IsUnknown))
      Assigned.clear();
    else if (Reach)
      for (const VarDecl *V : Reach->Statics)
        Assigned.set(V, false);
  }

  const FunctionDecl &F;
  Effects &Calls;
  Variables &Candidates;
  /// Where the uses are that have been accounted for.
  llvm::DenseSet<SourceLocation> &Checked;
  AssignedSet Assigned;
  /// The mark at the start of the switch whose body this is, if any.
  std::optional<size_t> SwitchStart;
  /// How many objects so far may run code at the end of their lives.
  unsigned Destructors = 0;
};
} // namespace

static bool couldBeScratch(const VarDecl &V, const Index &Code) {
  QualType T = V.getType();
  return V.hasGlobalStorage() && T->isArithmeticType() && !T.hasQualifiers() &&
         (V.isStaticLocal() || Code.isPrivate(V)) && !V.hasAttrs() &&
         !(V.getAnyInitializer() &&
           V.getAnyInitializer()->HasSideEffects(V.getASTContext()));
}

Variables findScratch(const Index &Code, Effects &Calls) {
  Variables Candidates;
  for (const VarDecl *V : Code.Statics)
    if (couldBeScratch(*V, Code))
      Candidates.insert(V->getCanonicalDecl());
  llvm::DenseSet<SourceLocation> Checked;
  for (const FunctionDecl *F : Code.Functions)
    if (!Candidates.empty() && !F->isDependentContext())
      ScratchChecker(*F, Calls, Candidates, Checked).run(F->getBody());
  for (const Reference &Use : Code.References)
    if (const auto *V = dyn_cast<VarDecl>(Use.Target);
        V && !Checked.contains(Use.At))
      Candidates.erase(V->getCanonicalDecl());
  return Candidates;
}

} // namespace symflat::frontend
