//===- Declarations.cpp - Lowers variables and lambdas --------------------===//

#include "Lower/Declarations.h"

#include "Text/Passages.h"

#include "clang/AST/Attr.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

void DeclLowerer::declare(const DeclStmt &S) {
  llvm::SaveAndRestore Numbered(
      Env.Declaration,
      Build.IsEntry ? unsigned(S.getBeginLoc().getRawEncoding()) : 0U);
  for (const Decl *D : S.decls()) {
    // A variable that is no plain value has a better reason of its own.
    const auto *V = dyn_cast<VarDecl>(D);
    bool FailsAnyway = V && !V->hasExternalStorage() && !V->isStaticLocal() &&
                       !isClosure(V->getType()) &&
                       (!Build.canHold(V->getType()) ||
                        Tree.File.Calls.dependsOnConstantEvaluation(*V));
    if (Build.IsEntry && Tree.Pinned.contains(D) && !FailsAnyway)
      return Build.fail(D->getLocation(),
                        "code that is kept as written uses it");
    if (V && !V->hasExternalStorage()) {
      PassageScope Declarator(Build, S, *V);
      declare(*V);
      Declarator.finish();
    } else if (Build.IsEntry && !Tree.File.Wanted.IsForKernels) {
      return Build.fail(D->getLocation(),
                        "it declares something other than a variable");
    } else if (const auto *Alias = dyn_cast<TypedefNameDecl>(D);
               Alias && Alias->getUnderlyingType()->isVariablyModifiedType()) {
      return Build.fail(D->getLocation(), "it has an array of variable length");
    }
  }
}

static StringRef whyNotStorable(CallTree &Tree, QualType T) {
  if (T.isDestructedType())
    return "has a destructor";
  if (T.isVolatileQualified())
    return "is volatile";
  if (T->isVectorType())
    return "has a vector type";
  if (T->getBaseElementTypeUnsafe()->getAsTagDecl() &&
      !T->isVariablyModifiedType() && !Tree.Typing.get(T).hasName())
    return "has a type that the entry cannot name";
  return "is not a plain value";
}

bool DeclLowerer::declareOptional(const VarDecl &D) {
  // The entry's own stays as it is, unless a helper has a hand in one.
  auto IsHelpers = [&](const Stmt &Node) {
    const auto *Call = dyn_cast<CallExpr>(&Node);
    const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
    return Callee && Callee->hasBody() && !isInSystemHeader(*Callee) &&
           (Tree.Typing.opened(Callee->getReturnType()) ||
            llvm::any_of(Callee->parameters(), [&](const ParmVarDecl *P) {
              return Tree.Typing.opened(P->getType());
            }));
  };
  return Tree.Typing.opened(D.getType()) &&
         (!Build.IsEntry || anyNode(Build.Source.getBody(), IsHelpers)) &&
         Exprs.tryFill(Env.bind(D, ir::Storage::Local, /*Opens=*/true),
                       D.getInit());
}

void DeclLowerer::declareObject(const VarDecl &D, StringRef Subject) {
  // The author has names only for the parts of what such a reference is to.
  const bool IsUnnamed =
      isa<DecompositionDecl>(D) && D.getType()->isReferenceType();
  const ir::Expr *Own =
      Env.bind(D, IsUnnamed ? ir::Storage::Temporary : ir::Storage::Local);
  const size_t Start = Build.block().size();
  if (D.hasInit())
    Exprs.initialize(Own, D.getInit());
  const bool IsBlank = Build.block().size() == Start;
  // Only a helper's struct is sure to be seen whole, so that it can dissolve.
  if (!Own->type().hasName() &&
      (Own->type().isScalar()
           ? IsBlank
           : Build.IsEntry && (IsBlank || Build.block().back()->Target != Own)))
    Build.fail(D.getLocation(),
               Subject + " has a type that the entry cannot name");
  if (IsBlank && Own->variable().Declaration)
    Build.emit({.Kind = ir::StmtKind::Comment,
                .Detail = ir::DeclaredHere{&Own->variable()}});
}

void DeclLowerer::declare(const VarDecl &D) {
  QualType T = D.getType();
  std::string Subject = isa<DecompositionDecl>(D)
                            ? "the object of a structured binding"
                            : "the variable '" + D.getNameAsString() + "'";
  if (D.isStaticLocal() && Tree.File.isScratch(D))
    return void(Env.bind(D, ir::Storage::Local));
  if (D.isStaticLocal() && !Env.isConstantTable(D))
    return Build.fail(D.getLocation(), "the static variable '" + D.getName() +
                                           "' keeps its value between calls");
  if (Tree.File.Calls.dependsOnConstantEvaluation(D))
    return Build.fail(
        D.getLocation(),
        Subject + " depends on whether it is evaluated while compiling");
  if (llvm::any_of(D.attrs(), std::not_fn(llvm::IsaPred<UnusedAttr>)))
    return Build.fail(D.getLocation(), Subject + " has an attribute");
  if (Tree.designate(D,
                     Tree.Pinned.contains(&D)
                         ? nullptr
                         : Tree.designee(D, D.getInit(), Build.Source),
                     /*KeepsPointer=*/true))
    return;
  if (isClosure(T) && D.hasInit())
    return makeClosure(D.getInit(), D.getName());
  if (!Build.canHold(T) || (D.isStaticLocal() && !Tree.Typing.isStorable(T)))
    return Build.fail(D.getLocation(), Subject + " " + whyNotStorable(Tree, T));

  const Expr *Init = D.getInit();
  const auto *Extended =
      Init ? dyn_cast<MaterializeTemporaryExpr>(peel(Init)) : nullptr;
  if (T->isReferenceType() && Extended &&
      Tree.Typing.isStorable(Extended->getType())) {
    const ir::Expr *Own = Ctx.variable(Build.makeVariable(
        D.getName(), Extended->getType(), ir::Storage::Local));
    Exprs.initialize(Tree.Places[&D] = Own, Extended->getSubExpr());
  } else if (T->isReferenceType()) {
    const ir::Expr *Own = Env.bind(D, ir::Storage::Local);
    Build.assign(Own, Exprs.addressOf(Init), /*Initializes=*/true);
  } else if (!declareOptional(D)) {
    declareObject(D, Subject);
  }
  if (const auto *Parts = dyn_cast<DecompositionDecl>(&D))
    for (const BindingDecl *Part : Parts->bindings())
      Tree.Places[Part] = bindPart(*Part, T->isReferenceType());
}

/// The place of \p Part, under the author's name for it where that can be.
/// \p IsShared says that the object is no private copy.
const ir::Expr *DeclLowerer::bindPart(const BindingDecl &Part, bool IsShared) {
  const VarDecl *Holder = Part.getHoldingVar();
  const Expr *Meaning = Holder ? Holder->getInit() : Part.getBinding();
  const ir::Expr *Place = Exprs.place(Meaning);
  if (Build.failed())
    return Place;
  auto Name = [&](QualType T, const ir::Expr *Value) {
    return Build
        .assign(Ctx.variable(
                    Build.makeVariable(Part.getName(), T, ir::Storage::Local)),
                Value, /*Initializes=*/true)
        .Target;
  };
  if (Place->type().isScalar() && ir::storageOf(Place) && !IsShared)
    return Name(Part.getType(), Place);
  const bool IsFromCall = Holder && Place->is(ir::Op::Index) &&
                          Place->operand(0)->is(ir::Op::Variable) &&
                          Place->operand(0)->variable().isIntroduced();
  if (!IsFromCall &&
      !(IsShared && Build.IsEntry && !Meaning->refersToBitField() &&
        !Meaning->refersToVectorElement() && Place->type().hasName()))
    return Place;
  const QualType T = Build.AST.getLValueReferenceType(
      Meaning->getType().getNonReferenceType());
  return Ctx.dereference(Name(T, Ctx.address(Place, Tree.Typing.get(T))));
}

void DeclLowerer::makeClosure(const Expr *E, StringRef Name) {
  E = peel(E);
  if (isa<ImplicitCastExpr, MaterializeTemporaryExpr>(E))
    return makeClosure(cast<Expr>(*E->child_begin()), Name);
  if (const auto *Copy = dyn_cast<CXXConstructExpr>(E);
      Copy && Copy->getNumArgs() == 1)
    return makeClosure(Copy->getArg(0), Name);
  if (const auto *Call = dyn_cast<CallExpr>(E);
      Call && Call->getNumArgs() == 1 &&
      isStandard(Call->getDirectCallee(), {"move", "forward"}))
    return makeClosure(Call->getArg(0), Name);
  const CXXRecordDecl *Class = E->getType()->getAsCXXRecordDecl();
  if (isa<DeclRefExpr>(E) && Tree.knowsCaptures(Class))
    return;
  const auto *Lambda = dyn_cast<LambdaExpr>(E);
  if (!Lambda || Lambda->isMutable() || Tree.Closures.contains(Class))
    return void(Build.fail(E, "it has a lambda that symflat cannot follow"));

  // Its body is lowered as a helper, which answers for what varies in it.
  Build.noteHandled(Build.Text.spanOf(Lambda->getBody()->getSourceRange())
                        .value_or(ir::Span()));
  Closure Captured{Name.str(), Env.OwnPlaces, Env.This};
  for (auto [Capture, Init] :
       llvm::zip(Lambda->captures(), Lambda->capture_inits())) {
    if (Capture.getCaptureKind() == LCK_StarThis || Capture.capturesVLAType())
      return void(Build.fail(E, "it has a lambda that copies '*this'"));
    const auto *V =
        Capture.capturesVariable() ? Capture.getCapturedVar() : nullptr;
    if (V && V->isInitCapture()) {
      declare(*cast<VarDecl>(V));
    } else if (V && Capture.getCaptureKind() == LCK_ByCopy &&
               !isClosure(V->getType())) {
      Captured.Copies[V->getCanonicalDecl()] =
          Exprs.materialize(Init, V->getName());
    }
  }
  Tree.Closures[Class] = std::move(Captured);
}

} // namespace symflat::frontend
