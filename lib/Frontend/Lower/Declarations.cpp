//===- LowerDecl.cpp - Lowers variables and lambdas -----------------------===//

#include "Lowering.h"

using namespace clang;

namespace symflat::frontend {

bool isClosure(QualType T) {
  const CXXRecordDecl *Class = T.getNonReferenceType()->getAsCXXRecordDecl();
  return Class && Class->isLambda();
}

ir::Variable &Lowerer::makeVariable(StringRef Name, QualType T,
                                    ir::Storage Kind) {
  const ir::Type &Ty = Whole.Typing.get(T);
  Qualifiers Dropped;
  QualType Spelled = T->isReferenceType()
                         ? T->getPointeeType()
                         : AST.getUnqualifiedArrayType(T, Dropped);
  // The library's own names are reserved to it.
  if (isInSystemHeader(Source) && Kind != ir::Storage::Global && !IsEntry)
    Name = Name.ltrim('_');
  ir::Variable &V = *Ctx.make(ir::Variable{
      .Name = Name.empty() ? "value" : Name.str(),
      .Ty = &Ty,
      .Kind = Kind,
      .Spelling =
          Whole.Scope.spell(Spelled).value_or(ir::Declarator::deduced()),
      .IsReference = T->isReferenceType(),
      .IsConst =
          (Ty.isPointer() ? T->getPointeeType() : AST.getBaseElementType(T))
              .isConstQualified()});
  if (V.isMovable())
    Result.Locals.push_back(&V);
  return V;
}

const ir::Expr *Lowerer::temporary(StringRef Name, QualType T) {
  return Ctx.variable(
      makeVariable(Name, T->isReferenceType() ? T : T.getUnqualifiedType(),
                   ir::Storage::Temporary));
}

const ir::Expr *Lowerer::makeTemporary(StringRef Name, const ir::Type &Ty,
                                       bool IsReference) {
  ir::Declarator Spelling =
      IsReference ? Whole.Typing.spellPointee(Ty) : Ty.Spelling;
  return Ctx.variable(*Result.Locals.emplace_back(Ctx.make(ir::Variable{
      Name.str(), &Ty, ir::Storage::Temporary, Spelling, IsReference})));
}

const ir::Expr *Lowerer::save(StringRef Name, const ir::Expr *Value,
                              bool IsReference) {
  return assign(makeTemporary(Name, Value->type(), IsReference), Value,
                /*Initializes=*/true)
      .Target;
}

const ir::Expr *Lowerer::bind(const VarDecl &D, ir::Storage Kind) {
  StringRef Name = isa<DecompositionDecl>(D) ? "parts" : D.getName();
  ir::Variable &V = makeVariable(Name, D.getType(), Kind);
  if (!V.isMovable())
    fillTable(V, D);
  const ir::Expr *Own = Ctx.variable(V);
  Whole.Places[D.getCanonicalDecl()] =
      V.IsReference ? Ctx.dereference(Own) : Own;
  return Own;
}

static bool collectConstants(const Expr *Init, const ASTContext &AST,
                             std::vector<APValue> &Values) {
  if (const auto *List = dyn_cast<InitListExpr>(peel(Init)))
    return llvm::all_of(List->inits(), [&](const Expr *Part) {
      return collectConstants(Part, AST, Values);
    });
  Expr::EvalResult Constant;
  if (!Init->EvaluateAsRValue(Constant, AST) || Constant.HasSideEffects)
    return false;
  Values.push_back(Constant.Val);
  return Constant.Val.isInt() ||
         (Constant.Val.isFloat() && Constant.Val.getFloat().isFinite());
}

void Lowerer::fillTable(ir::Variable &V, const VarDecl &D) {
  const Expr *Init = D.getAnyInitializer();
  std::vector<APValue> Values;
  if (!V.IsConst || !V.Ty->Leaves || !Init || isa<ParmVarDecl>(D) ||
      D.isWeak() || Init->isValueDependent() ||
      Whole.File.Calls.dependsOnConstantEvaluation(*Init) ||
      !collectConstants(Init, AST, Values) || Values.size() != V.Ty->Leaves)
    return;
  for (auto [Leaf, Value] : llvm::zip(Ctx.leaves(Ctx.variable(V)), Values)) {
    const ir::Type &Ty = Leaf->type();
    if (Value.isFloat() && Ty.isFloat())
      V.Table[Leaf] = Ctx.number(Ty, Value.getFloat());
    else if (Value.isInt() && Ty.isIntegral())
      V.Table[Leaf] = Ctx.number(
          Ty, llvm::APSInt(Value.getInt().extOrTrunc(Ty.Bits), !Ty.IsSigned));
  }
}

/// Whether the static local \p D is only a list of constants that is looked
/// into, so that an ordinary local does as well.
bool Lowerer::isConstantTable(const VarDecl &D) const {
  const ir::Type &Ty = Whole.Typing.get(D.getType());
  std::vector<APValue> Values;
  if (!AST.getBaseElementType(D.getType()).isConstQualified() ||
      !(Ty.Leaves || Ty.isScalar()) || !D.hasInit() ||
      !collectConstants(D.getInit(), AST, Values))
    return false;
  // The entry keeps its own table, unless it holds signs, which will fold away.
  if (IsEntry && !Whole.File.Wanted.IsForKernels && !Ty.isScalar() &&
      llvm::none_of(Values, [](const APValue &V) {
        return V.isInt() ? V.getInt() == -1 : V.getFloat().isExactlyValue(-1);
      }))
    return false;
  return Whole.File.isJustRead(D, Source.getBody());
}

void Lowerer::declare(const DeclStmt &S) {
  for (const Decl *D : S.decls()) {
    // A variable that is no plain value has a better reason of its own.
    const auto *V = dyn_cast<VarDecl>(D);
    bool FailsAnyway = V && !V->hasExternalStorage() && !V->isStaticLocal() &&
                       !isClosure(V->getType()) &&
                       (!Whole.Typing.isStorable(V->getType()) ||
                        Whole.File.Calls.dependsOnConstantEvaluation(*V));
    if (IsEntry && Whole.Pinned.contains(D) && !FailsAnyway)
      return fail(D->getLocation(), "code that is kept as written uses it");
    if (V && !V->hasExternalStorage()) {
      declare(*V);
    } else if (IsEntry && !Whole.File.Wanted.IsForKernels &&
               (isa<TagDecl, FunctionDecl, VarDecl>(D) ||
                Whole.Pinned.contains(&Source))) {
      // A name for a type or a namespace matters only to code kept as written.
      return fail(D->getLocation(),
                  "it declares something other than a variable");
    } else if (const auto *Alias = dyn_cast<TypedefNameDecl>(D);
               Alias && Alias->getUnderlyingType()->isVariablyModifiedType()) {
      return fail(D->getLocation(), "it has an array of variable length");
    }
  }
}

void Lowerer::declare(const VarDecl &D) {
  QualType T = D.getType();
  std::string Subject = isa<DecompositionDecl>(D)
                            ? "the object of a structured binding"
                            : "the variable '" + D.getNameAsString() + "'";
  if (D.isStaticLocal() && Whole.File.isScratch(D))
    return void(bind(D, ir::Storage::Local));
  if (D.isStaticLocal() && !isConstantTable(D))
    return fail(D.getLocation(), "the static variable '" + D.getName() +
                                     "' keeps its value between calls");
  if (Whole.File.Calls.dependsOnConstantEvaluation(D))
    return fail(D.getLocation(),
                Subject +
                    " depends on whether it is evaluated while compiling");
  if (llvm::any_of(D.attrs(), std::not_fn(llvm::IsaPred<UnusedAttr>)))
    return fail(D.getLocation(), Subject + " has an attribute");
  if (Whole.designate(D,
                      Whole.Pinned.contains(&D)
                          ? nullptr
                          : designee(D, D.getInit(), Source),
                      /*KeepsPointer=*/true))
    return;
  if (isClosure(T) && D.hasInit())
    return makeClosure(D.getInit(), D.getName());
  if (!Whole.Typing.isStorable(T))
    return fail(D.getLocation(),
                Subject + " " +
                    (T.isDestructedType()      ? "has a destructor"
                     : T.isVolatileQualified() ? "is volatile"
                                               : "is not a plain value"));

  const Expr *Init = D.getInit();
  const auto *Extended =
      Init ? dyn_cast<MaterializeTemporaryExpr>(peel(Init)) : nullptr;
  if (T->isReferenceType() && Extended &&
      Whole.Typing.isStorable(Extended->getType())) {
    const ir::Expr *Own = Ctx.variable(
        makeVariable(D.getName(), Extended->getType(), ir::Storage::Local));
    initialize(Whole.Places[&D] = Own, Extended->getSubExpr());
  } else if (T->isReferenceType()) {
    const ir::Expr *Own = bind(D, ir::Storage::Local);
    assign(Own, addressOf(Init), /*Initializes=*/true);
  } else if (const ir::Expr *Own = bind(D, ir::Storage::Local); Init) {
    initialize(Own, Init);
  }
  if (const auto *Parts = dyn_cast<DecompositionDecl>(&D))
    for (const BindingDecl *Part : Parts->bindings()) {
      const VarDecl *Holder = Part->getHoldingVar();
      const ir::Expr *Place =
          place(Holder ? Holder->getInit() : Part->getBinding());
      Whole.Places[Part] = Place;
      // The parts of a private copy can go by the author's names for them.
      if (Place->type().isScalar() && ir::storageOf(Place) &&
          !T->isReferenceType() && !Failure)
        Whole.Places[Part] =
            assign(Ctx.variable(makeVariable(Part->getName(), Part->getType(),
                                             ir::Storage::Local)),
                   Place, /*Initializes=*/true)
                .Target;
    }
}

const ir::Expr *Lowerer::placeOf(const ValueDecl &D, const Expr *Use) {
  const Decl *Key = D.getCanonicalDecl();
  if (Use->getType().isVolatileQualified())
    return fail(Use, "it uses a volatile object");
  if (const ir::Expr *Own = OwnPlaces.lookup(Key))
    return Own;
  if (const ir::Expr *Known = Whole.Places.lookup(Key))
    return Known;
  const auto *V = dyn_cast<VarDecl>(&D);
  if (V && !V->isStaticLocal() && !Whole.Pinned.contains(Key) &&
      Whole.File.isScratch(*V))
    return OwnPlaces[Key] = Ctx.variable(
               makeVariable(V->getName(), V->getType(), ir::Storage::Local));
  if (!V || !V->hasGlobalStorage() || V->isStaticLocal()) {
    // A lambda that is passed on has to exist.
    if (V && IsEntry && isClosure(V->getType()))
      pin(*V);
    return fail(Use, "it uses '" + D.getNameAsString() +
                         "' in a way that symflat cannot follow");
  }
  std::optional<std::string> Name = Whole.Scope.spell(*V);
  if (!Name || isa<VarTemplateSpecializationDecl>(V))
    return fail(Use, "the entry cannot name '" + D.getNameAsString() + "'");
  ir::Variable &Global = makeVariable(*Name, V->getMostRecentDecl()->getType(),
                                      ir::Storage::Global);
  fillTable(Global, *V);
  const ir::Expr *Own = Ctx.variable(Global);
  const ir::Expr *Place = Global.IsReference ? Ctx.dereference(Own) : Own;
  return Whole.Places[Key] = Place;
}

void Lowerer::makeClosure(const Expr *E, StringRef Name) {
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
  if (isa<DeclRefExpr>(E) && isOpenClosure(Class))
    return;
  const auto *Lambda = dyn_cast<LambdaExpr>(E);
  if (!Lambda || Lambda->isMutable() || Whole.Closures.contains(Class))
    return void(fail(E, "it has a lambda that symflat cannot follow"));

  Attempt::Closure Captured{Name.str(), OwnPlaces, This};
  for (auto [Capture, Init] :
       llvm::zip(Lambda->captures(), Lambda->capture_inits())) {
    if (Capture.getCaptureKind() == LCK_StarThis || Capture.capturesVLAType())
      return void(fail(E, "it has a lambda that copies '*this'"));
    const auto *V =
        Capture.capturesVariable() ? Capture.getCapturedVar() : nullptr;
    if (V && V->isInitCapture()) {
      declare(*cast<VarDecl>(V));
    } else if (V && Capture.getCaptureKind() == LCK_ByCopy &&
               !isClosure(V->getType())) {
      Captured.Copies[V->getCanonicalDecl()] = materialize(Init, V->getName());
    }
  }
  Whole.Closures[Class] = std::move(Captured);
}

bool Lowerer::isOpenClosure(const CXXRecordDecl *Class) {
  // A lambda outside any function has nothing to capture.
  if (Class->getDeclContext()->getRedeclContext()->isFileContext() &&
      Class->captures().empty()) {
    const auto *Holder =
        dyn_cast_or_null<VarDecl>(Class->getLambdaContextDecl());
    Whole.Closures.try_emplace(
        Class, Attempt::Closure{Holder ? Holder->getNameAsString() : "lambda"});
  }
  return Whole.Closures.contains(Class);
}

} // namespace symflat::frontend
