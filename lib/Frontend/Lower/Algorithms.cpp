//===- Algorithms.cpp - Algorithms over a range, as loops -----------------===//
//
// std::for_each, std::transform, std::reverse, and memcpy to or from all of a
// local array, become loops that count, so that the laws for arrays can see
// them. Each loop holds a call, or is one, so it is only inlined if the plan
// needs it.
//
//===----------------------------------------------------------------------===//

#include "AST/Evaluation.h"
#include "Lower/Calls.h"
#include "Lower/Functions.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

/// \p E without the copies and conversions of a class object.
static const Expr *withoutCopies(const Expr *E) {
  const Expr *Bare = E->IgnoreUnlessSpelledInSource();
  return E->getType()->isRecordType() ? Bare : E;
}

/// The container of which \p E is the iterator \p Which, "begin" or "end"; or
/// null.
static const Expr *containerOf(const Expr *E, StringRef Which) {
  const auto *Call = dyn_cast<CallExpr>(peel(withoutCopies(E)));
  const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
  if (!Callee || !Callee->getIdentifier() || !isInSystemHeader(*Callee) ||
      (Callee->getName() != Which && Callee->getName() != ("c" + Which).str()))
    return nullptr;
  auto [Object, Arguments] = splitArguments(*Call);
  const Expr *Whole = Arguments.size() == 1 ? Arguments[0] : Object;
  return Whole && Arguments.size() == !Object && Whole->isLValue() &&
                 !Whole->getType()->isPointerType()
             ? Whole
             : nullptr;
}

namespace {
class LoopMaker {
public:
  LoopMaker(Builder &Build, ExprLowerer &Exprs, LibraryLowerer &Lib)
      : Build(Build), Exprs(Exprs), Lib(Lib) {}

  /// A container, or a pointer that does not change.
  struct Sequence {
    const ir::Expr *Base = nullptr;
    QualType Item;
  };

  /// The type of what \p Iterator leads to, if it starts a sequence.
  QualType itemOf(const Expr *Iterator) const {
    if (Iterator->HasSideEffects(Build.AST, /*IncludePossibleEffects=*/false))
      return {};
    const Expr *Whole = containerOf(Iterator, "begin");
    if (Iterator->getType()->isPointerType())
      return Whole || !contains<CallExpr>(Iterator)
                 ? Iterator->getType()->getPointeeType()
                 : QualType();
    return Whole && Build.typeOf(Whole).Item && !contains<CallExpr>(Whole)
               ? cast<ClassTemplateSpecializationDecl>(
                     Whole->getType()->getAsCXXRecordDecl())
                     ->getTemplateArgs()[0]
                     .getAsType()
                     .withFastQualifiers(
                         Build.typeOf(Whole).IsView
                             ? 0
                             : Whole->getType().getLocalFastQualifiers())
               : QualType();
  }

  Sequence start(const Expr *Iterator) {
    const Expr *Whole = containerOf(Iterator, "begin");
    if (Whole && (Build.typeOf(Whole).Item || Build.typeOf(Whole).Length))
      return {Build.stabilize(Exprs.place(Whole), Whole, /*Always=*/true),
              itemOf(Iterator)};
    return {Build.save("first", Exprs.value(Iterator)), itemOf(Iterator)};
  }

  /// The length of \p All, which \p First starts and \p Last ends; or null.
  const ir::Expr *lengthOf(const Sequence &All, const Expr *First,
                           const Expr *Last) {
    const ir::Type &Own = All.Base->type();
    if (const Expr *Whole = containerOf(Last, "end");
        Whole && !Own.isPointer()) {
      if (contains<CallExpr>(Whole) || Exprs.place(Whole) != All.Base)
        return nullptr;
      return Own.Item ? Lib.sizeOf(All.Base)
                      : Ctx.integer(Ctx.intType(), Own.Length);
    }
    if (!Own.isPointer() || contains<CallExpr>(Last) ||
        Last->HasSideEffects(Build.AST))
      return nullptr;
    const ir::Expr *End = Exprs.value(Last);
    if (Build.failed())
      return nullptr;
    if (End->is(Op::Add) && End->operand(0) == Exprs.value(First) &&
        End->operand(1)->type().Rank)
      return Build.save("count", End->operand(1));
    return Build.save(
        "count",
        Ctx.operation(Op::Subtract,
                      Build.Tree.Typing.get(Build.AST.getPointerDiffType()),
                      {End, All.Base}));
  }

  const ir::Expr *element(const Sequence &All, const ir::Expr *Subscript) {
    return All.Base->type().Item ? Lib.elementOf(All.Base, Subscript, All.Item)
                                 : Ctx.index(All.Base, Subscript);
  }

  /// "for (i = 0; i < Count; ++i) Body(i)".
  void count(const ir::Expr *Count,
             llvm::function_ref<void(const ir::Expr *)> Body) {
    const ir::Type &Ty = Count->type();
    ir::Variable &Own =
        Build.makeVariable("i", Build.AST.IntTy, ir::Storage::Local);
    Own.Ty = &Ty;
    Own.Spelling =
        Count->is(Op::Verbatim) ? ir::Declarator{"std::size_t"} : Ty.Spelling;
    const ir::Expr *Counter = Ctx.variable(Own);
    Build.assign(Counter, Build.convert(Ctx.integer(Ctx.intType(), 0), Ty),
                 /*Initializes=*/true);
    Build.emit({.Kind = ir::StmtKind::Loop,
                .Value = Build.compare(Op::Less, Counter, Count),
                .Body = Build.collect([&] { Body(Counter); }),
                .Else = Build.collect([&] {
                  Build
                      .assign(Counter,
                              Ctx.operation(Op::Add, Ty,
                                            {Counter, Ctx.integer(Ty, 1)}))
                      .Written = ir::Form::Prefix;
                }),
                .Written = ir::Form::For});
  }

  void reverse(const Sequence &All, const ir::Expr *Length) {
    auto Operate = [&](Op O, const ir::Expr *A, const ir::Expr *B) {
      return Ctx.operation(O, Length->type(), {A, B});
    };
    auto Number = [&](int Value) {
      return Build.convert(Ctx.integer(Ctx.intType(), Value), Length->type());
    };
    count(Operate(Op::Divide, Length, Number(2)), [&](const ir::Expr *I) {
      const ir::Expr *Near = element(All, I);
      const ir::Expr *Far =
          element(All, Operate(Op::Subtract,
                               Operate(Op::Subtract, Length, Number(1)), I));
      const ir::Expr *Saved = Build.temporary("t", All.Item);
      Build.copy(Saved, Near, /*Initializes=*/true);
      Build.copy(Near, Far, /*Initializes=*/false);
      Build.copy(Far, Saved, /*Initializes=*/false);
    });
  }

  /// Copies the first \p Length elements at \p From to \p To.
  void copy(const ir::Expr *To, const ir::Expr *From, uint64_t Length) {
    count(Ctx.integer(Ctx.intType(), Length), [&](const ir::Expr *I) {
      const ir::Expr *Target = Ctx.index(To, I);
      if (Target->type().Kind == ir::TypeKind::Array)
        copy(Target, Ctx.index(From, I), Target->type().Length);
      else
        Build.copy(Target, Ctx.index(From, I), /*Initializes=*/false);
    });
  }

  /// Makes a call of \p Body, which like a lambda uses its caller's variables.
  void callAs(const FunctionDecl &Callee, const CallExpr &Site,
              Builder::Action Body) {
    emitCall(*Ctx.make(ir::Function{
                 .Name = Callee.getNameAsString(),
                 .At = Build.Here.At,
                 .Declaration = &Callee,
                 .ReturnType = &Build.Tree.Typing.get(Build.AST.VoidTy),
                 .Body = Build.collect(Body)}),
             Site);
  }

  /// Calls \p Callee on \p Element. \returns its result, if any.
  const ir::Expr *call(const Helper &Callee, const ir::Expr *Element,
                       const CallExpr &Site) {
    const ParmVarDecl &Parameter = *Callee.Source->getParamDecl(0);
    const ir::Expr *Argument = Element;
    if (Parameter.getType()->isReferenceType()) {
      Argument =
          Ctx.address(Element, Build.Tree.Typing.get(Parameter.getType()));
    } else if (!Element->type().isScalar()) {
      Argument = Build.temporary(Parameter.getName(), Parameter.getType());
      Build.copy(Argument, Element, /*Initializes=*/true);
    }
    const QualType Returned = Callee.Source->getReturnType();
    const ir::Expr *Result =
        Returned->isVoidType() ? nullptr : Build.temporary("result", Returned);
    Build.Writes |= Build.Tree.Writers.contains(Callee.Code);
    Build.MayThrow |= Callee.MayThrow;
    emitCall(*Callee.Code, Site, Result, Argument);
    return Result;
  }

  void emitCall(const ir::Function &Callee, const CallExpr &Site,
                const ir::Expr *Result = nullptr,
                ArrayRef<const ir::Expr *> Arguments = {}) {
    Build.emit({.Kind = ir::StmtKind::Call,
                .From = {Build.Tree.File.locate(Site.getExprLoc())},
                .Target = Result,
                .Detail = ir::Invocation{&Callee, Ctx.save(Arguments)}});
  }

private:
  Builder &Build;
  ExprLowerer &Exprs;
  LibraryLowerer &Lib;
  ir::Context &Ctx = Build.Ctx;
};
} // namespace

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

bool CallLowerer::copyOfBytes(const CallExpr &E) {
  const FunctionDecl *Callee = E.getDirectCallee();
  if (!Callee || Callee->getMemoryFunctionKind() != Builtin::BImemcpy ||
      E.getNumArgs() != 3 || Tree.File.Wanted.IsForKernels || Build.failed() ||
      Tree.keeps(E, *Callee))
    return false;
  const auto *Size =
      dyn_cast<UnaryExprOrTypeTraitExpr>(E.getArg(2)->IgnoreParenImpCasts());
  const VarDecl *Array =
      Size && Size->getKind() == UETT_SizeOf && !Size->isArgumentType()
          ? scratchArray(Size->getArgumentExpr(), E, Build.Source.getBody())
          : nullptr;
  if (!Array)
    return false;
  const ir::Type &Whole = Tree.Typing.get(Array->getType());
  const std::array Sides = {E.getArg(0)->IgnoreParenImpCasts(),
                            E.getArg(1)->IgnoreParenImpCasts()};
  const ir::Type *Item = &Whole;
  while (Item->Kind == ir::TypeKind::Array)
    Item = Item->Element;
  if ((!Item->isScalar() && !Item->Leaves) ||
      llvm::count_if(Sides,
                     [&](const Expr *Side) {
                       return isa<DeclRefExpr>(Side) &&
                              cast<DeclRefExpr>(Side)->getDecl() == Array;
                     }) != 1 ||
      llvm::any_of(Sides, [&](const Expr *Side) {
        return !isa<DeclRefExpr, MemberExpr>(Side) ||
               contains<CallExpr>(Side) || Side->HasSideEffects(Build.AST) ||
               Build.typeOf(Side).Element != Whole.Element;
      }))
    return false;
  const ir::Expr *To = Exprs.place(Sides[0]), *From = Exprs.place(Sides[1]);
  LoopMaker Maker(Build, Exprs, Lib);
  if (!Build.failed())
    Maker.callAs(*Callee, E, [&] { Maker.copy(To, From, Whole.Length); });
  return true;
}

bool CallLowerer::algorithm(const CallExpr &E) {
  const FunctionDecl *Algorithm = E.getDirectCallee();
  const unsigned Count = E.getNumArgs();
  const bool Transforms = Count == 4 && isStandard(Algorithm, {"transform"});
  const bool Reverses = Count == 2 && isStandard(Algorithm, {"reverse"});
  if ((!Transforms && !Reverses &&
       !(Count == 3 && isStandard(Algorithm, {"for_each"}))) ||
      Tree.File.Wanted.IsForKernels || Build.failed())
    return false;
  // A reversal of the entry's that nothing undoes is best left to the library.
  if (Reverses && Build.IsEntry &&
      !isRepeated(E, Build.Source.getBody(), Build.AST))
    return false;
  LoopMaker Maker(Build, Exprs, Lib);
  const QualType Item = Maker.itemOf(E.getArg(0));
  auto IsItem = [&](QualType T) {
    return !T.isNull() && !T.isVolatileQualified() &&
           Build.AST.hasSameUnqualifiedType(T, Item);
  };
  const FunctionDecl *Applied =
      Reverses ? Algorithm : functionOf(Tree, E.getArg(Count - 1));
  Applied = Applied ? Applied->getDefinition() : nullptr;
  if (Item.isNull() || !IsItem(Item) || !Applied || Tree.keeps(E, *Applied) ||
      !(Tree.Typing.get(Item).isScalar() || Tree.Typing.get(Item).Leaves) ||
      !Item.isTriviallyCopyableType(Build.AST))
    return false;
  const Expr *Grown = Transforms ? appendedTo(E.getArg(2)) : nullptr;
  if (Reverses
          ? runsAuthorsCode(*Algorithm)
          : Applied->getNumParams() != 1 ||
                !IsItem(Applied->getParamDecl(0)
                            ->getType()
                            .getNonReferenceType()) ||
                Applied->getReturnType()->isReferenceType() ||
                (Transforms && !(IsItem(Applied->getReturnType()) &&
                                 (Grown ? Build.typeOf(Grown).isVector() &&
                                              Build.typeOf(Grown).Item ==
                                                  &Tree.Typing.get(Item)
                                        : IsItem(Maker.itemOf(E.getArg(2)))))))
    return false;

  const size_t Start = Build.block().size();
  auto GiveUp = [&] {
    Build.takeFailure();
    Build.block().resize(Start);
    return false;
  };
  const LoopMaker::Sequence From = Maker.start(E.getArg(0));
  const ir::Expr *Length =
      Build.failed() ? nullptr : Maker.lengthOf(From, E.getArg(0), E.getArg(1));
  const LoopMaker::Sequence To =
      Transforms && Length && !Grown ? Maker.start(E.getArg(2)) : From;
  if (!Length || Build.failed())
    return GiveUp();
  if (Reverses) {
    Maker.callAs(*Applied, E, [&] { Maker.reverse(From, Length); });
    return true;
  }
  if (isClosure(E.getArg(Count - 1)->getType()))
    Decls.makeClosure(E.getArg(Count - 1), Algorithm->getName());
  const Helper *Callee =
      Build.failed() || Tree.File.Keep.contains(writtenDecl(*Applied)) ||
              isInSystemHeader(*Applied) || Tree.isCallback(*Applied)
          ? nullptr
          : &lowerHelper(Tree, *Applied);
  // Outside code could change the length of a container, and so could appending
  // to one that is not a local of its own.
  if (!Callee ||
      (Grown &&
       (!ir::storageOf(Exprs.place(Grown)) ||
        ir::storageOf(Exprs.place(Grown))->Kind != ir::Storage::Local ||
        Exprs.place(Grown) == From.Base)) ||
      !Callee->Code || hasOutsideCall(*Callee->Code))
    return GiveUp();
  Maker.count(Length, [&](const ir::Expr *I) {
    const ir::Expr *Result = Maker.call(*Callee, Maker.element(From, I), E);
    if (Grown)
      Lib.changeVector(Exprs.place(Grown), ir::Text::Access::Append,
                       Build.aggregateValue(Result));
    else if (Transforms)
      Build.copy(Maker.element(To, I), Result, /*Initializes=*/false);
  });
  return true;
}

} // namespace symflat::frontend
