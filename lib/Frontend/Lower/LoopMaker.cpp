//===- LoopMaker.cpp - Writes loops that count ----------------------------===//

#include "Lower/LoopMaker.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

const Expr *withoutCopies(const Expr *E) {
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

QualType LoopMaker::pointeeOf(const Expr *Iterator) const {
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

QualType LoopMaker::itemOf(const Expr *Iterator) const {
  const QualType Item = pointeeOf(Iterator);
  if (Item.isNull() || Item.isVolatileQualified() ||
      !Item.isTriviallyCopyableType(Build.AST))
    return {};
  const ir::Type &Ty = Build.Tree.Typing.get(Item);
  return Ty.isScalar() || Ty.Leaves ? Item : QualType();
}

LoopMaker::Sequence LoopMaker::start(const Expr *Iterator) {
  const Expr *Whole = containerOf(Iterator, "begin");
  if (Whole && (Build.typeOf(Whole).Item || Build.typeOf(Whole).Length))
    return {Build.stabilize(Exprs.place(Whole), Whole, /*Always=*/true),
            itemOf(Iterator)};
  return {Build.save("first", Exprs.value(Iterator)), itemOf(Iterator)};
}

const ir::Expr *LoopMaker::lengthOf(const Sequence &All, const Expr *First,
                                    const Expr *Last) {
  const ir::Type &Own = All.Base->type();
  if (const Expr *Whole = containerOf(Last, "end"); Whole && !Own.isPointer()) {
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
  return Build.save("count", Ctx.operation(Op::Subtract,
                                           Build.Tree.Typing.get(
                                               Build.AST.getPointerDiffType()),
                                           {End, All.Base}));
}

const ir::Expr *LoopMaker::element(const Sequence &All,
                                   const ir::Expr *Subscript) {
  return All.Base->type().Item ? Lib.elementOf(All.Base, Subscript, All.Item)
                               : Ctx.index(All.Base, Subscript);
}

void LoopMaker::count(const ir::Expr *Count,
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
  Build.emit(
      {.Kind = ir::StmtKind::Loop,
       .Value = Build.compare(Op::Less, Counter, Count),
       .Body = Build.collect([&] { Body(Counter); }),
       .Else = Build.collect([&] {
         Build
             .assign(Counter,
                     Ctx.operation(Op::Add, Ty, {Counter, Ctx.integer(Ty, 1)}))
             .Written = ir::Form::Prefix;
       }),
       .Written = ir::Form::For});
}

void LoopMaker::reverse(const Sequence &All, const ir::Expr *Length) {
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

void LoopMaker::copy(const ir::Expr *To, const ir::Expr *From) {
  if (To->type().Kind != ir::TypeKind::Array)
    return void(Build.assign(To, From));
  count(Ctx.integer(Ctx.intType(), To->type().Length),
        [&](const ir::Expr *I) { copy(Ctx.index(To, I), Ctx.index(From, I)); });
}

void LoopMaker::callAs(const FunctionDecl &Callee, const CallExpr &Site,
                       Builder::Action Body) {
  emitCall(*Ctx.make(ir::Function{.Name = Callee.getNameAsString(),
                                  .At = Build.Here.At,
                                  .Declaration = &Callee,
                                  .ReturnType =
                                      &Build.Tree.Typing.get(Build.AST.VoidTy),
                                  .Body = Build.collect(Body)}),
           Site);
}

const ir::Expr *LoopMaker::call(const Helper &Callee, const ir::Expr *Element,
                                const CallExpr &Site) {
  const ParmVarDecl &Parameter = *Callee.Source->getParamDecl(0);
  const ir::Expr *Argument = Element;
  if (Parameter.getType()->isReferenceType()) {
    Argument = Ctx.address(Element, Build.Tree.Typing.get(Parameter.getType()));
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

void LoopMaker::emitCall(const ir::Function &Callee, const CallExpr &Site,
                         const ir::Expr *Result,
                         ArrayRef<const ir::Expr *> Arguments) {
  Build.emit({.Kind = ir::StmtKind::Call,
              .From = {Build.Tree.File.locate(Site.getExprLoc())},
              .Target = Result,
              .Detail = ir::Invocation{&Callee, Ctx.save(Arguments)}});
}

} // namespace symflat::frontend
