//===- Algorithms.cpp - Algorithms over a range, as loops -----------------===//
//
// std::for_each, std::transform, std::reverse and some copies become loops that
// count, so that the laws for arrays can see them. Each loop holds a call, or
// is one, so it is only inlined if the plan needs it.
//
//===----------------------------------------------------------------------===//

#include "AST/Evaluation.h"
#include "Lower/Calls.h"
#include "Lower/Functions.h"
#include "Lower/LoopMaker.h"

using namespace clang;

namespace symflat::frontend {

/// The function that calling the lambda or the function \p E runs; or null.
static const FunctionDecl *functionOf(const CallTree &Tree, const Expr *E) {
  if (!isClosure(E->getType()))
    return dyn_cast_or_null<FunctionDecl>(Tree.designee(E));
  const CXXRecordDecl *Class = E->getType()->getAsCXXRecordDecl();
  const FunctionTemplateDecl *Generic = Class->getDependentLambdaCallOperator();
  if (!Generic)
    return Class->getLambdaCallOperator();
  return llvm::hasSingleElement(Generic->specializations())
             ? *Generic->spec_begin()
             : nullptr;
}

static bool hasOutsideCall(const ir::Function &F) {
  return ir::anyStmt(F.Body, [](const ir::Stmt &S) {
    return S.is(ir::StmtKind::Call)
               ? hasOutsideCall(*S.call().Callee)
               : S.Value && S.Value->effects() == ir::Effect::Outside;
  });
}

/// Whether \p Body has another call that is written just as \p E is.
static bool isRepeated(const CallExpr &E, const Stmt *Body,
                       const ASTContext &AST) {
  auto Profile = [&](const Stmt &Call) {
    llvm::FoldingSetNodeID Key;
    Call.Profile(Key, AST, /*Canonical=*/true);
    return Key;
  };
  return anyNode(Body, [&, Own = Profile(E)](const Stmt &Node) {
    return &Node != &E && isa<CallExpr>(Node) &&
           cast<CallExpr>(Node).getDirectCallee() == E.getDirectCallee() &&
           Profile(Node) == Own;
  });
}

/// The vector of which \p E is a std::back_inserter; or null.
static const Expr *appendedTo(const Expr *E) {
  const auto *Call = dyn_cast<CallExpr>(peel(withoutCopies(E)));
  return Call && isStandard(Call->getDirectCallee(), {"back_inserter"}) &&
                 isa<DeclRefExpr>(Call->getArg(0)->IgnoreParens())
             ? Call->getArg(0)
             : nullptr;
}

/// The local array that \p E names, if one loop of \p Body has all its uses but
/// those in \p Call.
static const VarDecl *scratchArray(const Expr *E, const CallExpr &Call,
                                   const Stmt *Body) {
  const auto *Name = dyn_cast<DeclRefExpr>(E->IgnoreParenImpCasts());
  const auto *Array = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
  if (!Array || !Array->hasLocalStorage() ||
      !Array->getType()->isConstantArrayType())
    return nullptr;
  auto UsesIn = [&](const Stmt &S) {
    return llvm::count_if(referencesIn(S), [&](const Reference &Use) {
      return Use.Target == Array;
    });
  };
  const auto Others = UsesIn(*Body) - UsesIn(Call);
  return anyNode(Body,
                 [&](const Stmt &S) {
                   return isa<ForStmt>(S) && UsesIn(S) == Others &&
                          !contains<CallExpr, IfStmt>(&S);
                 })
             ? Array
             : nullptr;
}

/// The "sizeof" that \p E is; or null.
static const UnaryExprOrTypeTraitExpr *asSizeOf(const Expr *E) {
  const auto *Size =
      dyn_cast<UnaryExprOrTypeTraitExpr>(E->IgnoreParenImpCasts());
  return Size && Size->getKind() == UETT_SizeOf ? Size : nullptr;
}

namespace {
/// Each method lowers one kind of call, and returns whether it could.
class AlgorithmLowerer {
public:
  AlgorithmLowerer(Builder &Build, ExprLowerer &Exprs, LibraryLowerer &Lib,
                   DeclLowerer &Decls, const CallExpr &E)
      : Build(Build), Exprs(Exprs), Lib(Lib), Decls(Decls), E(E) {}

  bool lower() {
    const unsigned Count = E.getNumArgs();
    if ((Count == 3 && isStandard(&Callee, {"for_each"})) ||
        (Count == 4 && isStandard(&Callee, {"transform"})))
      return apply();
    if (Tree.keeps(E, Callee))
      return false;
    if (Count == 2 && isStandard(&Callee, {"reverse"}))
      return reverse();
    if (Count == 3 && isStandard(&Callee, {"copy"}))
      return copyPoints(E.getArg(2), E.getArg(0), E.getArg(1), nullptr);
    if (Count == 3 && isStandard(&Callee, {"copy_n"}))
      return copyPoints(E.getArg(2), E.getArg(0), nullptr, E.getArg(1));
    return Count == 3 && Callee.getMemoryFunctionKind() == Builtin::BImemcpy &&
           (asSizeOf(E.getArg(2)) ? copyScratch() : copyBytesOfPoints());
  }

private:
  bool isSame(QualType A, QualType B) const {
    return !A.isNull() && !B.isNull() && Build.AST.hasSameUnqualifiedType(A, B);
  }

  bool reverse() {
    // A reversal of the entry's that nothing undoes is best left to the
    // library.
    if ((Build.IsEntry && !isRepeated(E, Build.Source.getBody(), Build.AST)) ||
        Maker.itemOf(E.getArg(0)).isNull() || runsAuthorsCode(Callee))
      return false;
    const LoopMaker::Sequence All = Maker.start(E.getArg(0));
    const ir::Expr *Length =
        Build.failed() ? nullptr
                       : Maker.lengthOf(All, E.getArg(0), E.getArg(1));
    if (Length && !Build.failed())
      Maker.callAs(Callee, E, [&] { Maker.reverse(All, Length); });
    return Length;
  }

  /// Copies the small structs from \p First up to \p Last, or \p Count of them.
  /// A copy of numbers is too seldom under a map to be worth a loop.
  bool copyPoints(const Expr *Target, const Expr *First, const Expr *Last,
                  const Expr *Count) {
    const QualType Item = Maker.itemOf(First);
    if (!isSame(Item, Maker.itemOf(Target)) || !Item->isRecordType() ||
        Tree.Typing.get(Item).Kind != ir::TypeKind::Record ||
        Tree.Typing.get(Item).NeedsInitializer || runsAuthorsCode(Callee) ||
        (Count &&
         (Count->HasSideEffects(Build.AST) || !Build.typeOf(Count).Rank ||
          !Build.typeOf(Count).isIntegral())))
      return false;
    const LoopMaker::Sequence From = Maker.start(First),
                              To = Maker.start(Target);
    const ir::Expr *Length = Build.failed() ? nullptr
                             : Count ? Build.save("count", Exprs.value(Count))
                                     : Maker.lengthOf(From, First, Last);
    if (Length && !Build.failed())
      Maker.callAs(Callee, E, [&] {
        Maker.count(Length, [&](const ir::Expr *I) {
          Maker.copy(Maker.element(To, I), Maker.element(From, I));
        });
      });
    return Length;
  }

  /// "memcpy(to, from, n * sizeof(Point))".
  bool copyBytesOfPoints() {
    const auto *Product =
        dyn_cast<BinaryOperator>(E.getArg(2)->IgnoreParenImpCasts());
    if (!Product || Product->getOpcode() != BO_Mul)
      return false;
    const Expr *Count = Product->getLHS(), *Each = Product->getRHS();
    if (!asSizeOf(Each))
      std::swap(Count, Each);
    auto Typed = [&](unsigned I) {
      const Expr *Pointer = E.getArg(I);
      for (const ImplicitCastExpr *Cast = nullptr;
           Pointer->getType()->isVoidPointerType();
           Pointer = Cast->getSubExpr()) {
        Cast = dyn_cast<ImplicitCastExpr>(Pointer);
        if (!Cast)
          break;
      }
      return Pointer;
    };
    if (const auto *Widened = dyn_cast<ImplicitCastExpr>(Count);
        Widened && Widened->getCastKind() == CK_IntegralCast)
      Count = Widened->getSubExpr();
    return asSizeOf(Each) && Typed(1)->getType()->isPointerType() &&
           isSame(asSizeOf(Each)->getTypeOfArgument(),
                  Typed(1)->getType()->getPointeeType()) &&
           copyPoints(Typed(0), Typed(1), nullptr, Count);
  }

  /// "memcpy(grid, scratch, sizeof scratch)", or the other way round.
  bool copyScratch() {
    const UnaryExprOrTypeTraitExpr &Size = *asSizeOf(E.getArg(2));
    const VarDecl *Array =
        Size.isArgumentType()
            ? nullptr
            : scratchArray(Size.getArgumentExpr(), E, Build.Source.getBody());
    if (!Array)
      return false;
    const ir::Type &Whole = Tree.Typing.get(Array->getType());
    const std::array Sides = {E.getArg(0)->IgnoreParenImpCasts(),
                              E.getArg(1)->IgnoreParenImpCasts()};
    auto IsScratch = [&](const Expr *Side) {
      return isa<DeclRefExpr>(Side) &&
             cast<DeclRefExpr>(Side)->getDecl() == Array;
    };
    auto IsAlike = [&](const Expr *Side) {
      return isa<DeclRefExpr, MemberExpr>(Side) && !contains<CallExpr>(Side) &&
             !Side->HasSideEffects(Build.AST) &&
             Build.typeOf(Side).Element == Whole.Element;
    };
    if (!Tree.Typing.get(Build.AST.getBaseElementType(Array->getType()))
             .isScalar() ||
        llvm::count_if(Sides, IsScratch) != 1 || !llvm::all_of(Sides, IsAlike))
      return false;
    const ir::Expr *To = Exprs.place(Sides[0]), *From = Exprs.place(Sides[1]);
    if (!Build.failed())
      Maker.callAs(Callee, E, [&] {
        Maker.count(Ctx.integer(Ctx.intType(), Whole.Length),
                    [&](const ir::Expr *I) {
                      Maker.copy(Ctx.index(To, I), Ctx.index(From, I));
                    });
      });
    return true;
  }

  /// The helper that the last argument is, if it takes one \p Item.
  const Helper *appliedHelper(QualType Item) {
    const Expr *Given = E.getArg(E.getNumArgs() - 1);
    const FunctionDecl *Applied = functionOf(Tree, Given);
    Applied = Applied ? Applied->getDefinition() : nullptr;
    if (!Applied || Tree.keeps(E, *Applied) || Applied->getNumParams() != 1 ||
        !isSame(Item,
                Applied->getParamDecl(0)->getType().getNonReferenceType()) ||
        Applied->getReturnType()->isReferenceType() ||
        Tree.File.Keep.contains(writtenDecl(*Applied)) ||
        isInSystemHeader(*Applied) || Tree.isCallback(*Applied))
      return nullptr;
    if (isClosure(Given->getType()))
      Decls.makeClosure(Given, Callee.getName());
    const Helper *Found =
        Build.failed() ? nullptr : &lowerHelper(Tree, *Applied);
    // Outside code could change the length of a container.
    return Found && Found->Code && !hasOutsideCall(*Found->Code) ? Found
                                                                 : nullptr;
  }

  /// std::for_each and std::transform.
  bool apply() {
    const QualType Item = Maker.itemOf(E.getArg(0));
    const Expr *Target = E.getNumArgs() == 4 ? E.getArg(2) : nullptr;
    const Expr *Grown = Target ? appendedTo(Target) : nullptr;
    if (Item.isNull() ||
        (Grown ? Build.typeOf(Grown).Item != &Tree.Typing.get(Item) ||
                     !Build.typeOf(Grown).isVector()
               : Target && !isSame(Item, Maker.itemOf(Target))))
      return false;
    const LoopMaker::Sequence From = Maker.start(E.getArg(0));
    const ir::Expr *Length =
        Build.failed() ? nullptr
                       : Maker.lengthOf(From, E.getArg(0), E.getArg(1));
    if (!Length)
      return false;
    const LoopMaker::Sequence To = Grown
                                       ? LoopMaker::Sequence{Exprs.place(Grown)}
                                   : Target ? Maker.start(Target)
                                            : From;
    // Only a local of its own is sure not to be the source.
    const ir::Variable *Own = ir::storageOf(To.Base);
    if (Grown &&
        (!Own || Own->Kind != ir::Storage::Local || To.Base == From.Base))
      return false;
    const Helper *Applied = Build.failed() ? nullptr : appliedHelper(Item);
    if (!Applied || (Target && !isSame(Item, Applied->Source->getReturnType())))
      return false;
    Maker.count(Length, [&](const ir::Expr *I) {
      const ir::Expr *Result = Maker.call(*Applied, Maker.element(From, I), E);
      if (Grown)
        Lib.changeVector(To.Base, ir::Text::Access::Append,
                         Build.aggregateValue(Result));
      else if (Target)
        Build.copy(Maker.element(To, I), Result, /*Initializes=*/false);
    });
    return true;
  }

  Builder &Build;
  ExprLowerer &Exprs;
  LibraryLowerer &Lib;
  DeclLowerer &Decls;
  const CallExpr &E;
  const FunctionDecl &Callee = *E.getDirectCallee();
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  LoopMaker Maker{Build, Exprs, Lib};
};
} // namespace

bool CallLowerer::algorithm(const CallExpr &E) {
  if (!E.getDirectCallee() || Tree.File.Wanted.IsForKernels || Build.failed())
    return false;
  const size_t Start = Build.block().size();
  const bool IsLoop = AlgorithmLowerer(Build, Exprs, Lib, Decls, E).lower();
  if (!Build.takeFailure() && IsLoop)
    return true;
  Build.block().resize(Start);
  return false;
}

} // namespace symflat::frontend
