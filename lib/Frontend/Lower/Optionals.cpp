//===- Optionals.cpp - Lowers std::optional as a flag and a value ---------===//
//
// The laws cannot see into a real std::optional. A local, or a helper's
// parameter or result, is therefore *opened*: it is a bundle of a flag and a
// value. A real one is opened where it comes in, and made again where one has
// to go out. Any other use of an opened variable is an obstacle.
//
//===----------------------------------------------------------------------===//

#include "Lower/Calls.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

/// \p E without the conversions and moves that leave its object the same.
static const Expr *withoutHandling(const Expr *E) {
  for (;;) {
    E = peel(E);
    const auto *Cast = dyn_cast<CastExpr>(E);
    const auto *Call = dyn_cast<CallExpr>(E);
    if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(E))
      E = Temporary->getSubExpr();
    else if (Cast && llvm::is_contained({CK_NoOp, CK_ConstructorConversion,
                                         CK_UncheckedDerivedToBase},
                                        Cast->getCastKind()))
      E = Cast->getSubExpr();
    else if (Call && Call->getNumArgs() == 1 &&
             isStandard(Call->getDirectCallee(), {"move", "forward"}))
      E = Call->getArg(0);
    else
      return E;
  }
}

const ir::Expr *ExprLowerer::openedVariable(const Expr *E) const {
  const auto *Name = dyn_cast<DeclRefExpr>(withoutHandling(E));
  const Decl *Key = Name ? Name->getDecl()->getCanonicalDecl() : nullptr;
  const ir::Expr *Place = Tree.Places.lookup(Key);
  return Place && Place->type().IsBundle && !Env.OwnPlaces.contains(Key)
             ? Place
             : nullptr;
}

const ir::Expr *ExprLowerer::opened(const Expr *E) {
  if (const ir::Expr *Variable = openedVariable(E))
    return Variable;
  E = withoutHandling(E);
  const ir::Type *Ty = Tree.Typing.opened(E->getType());
  const ir::Expr *Bundle =
      Ty && E->isPRValue() ? Build.makeTemporary("result", *Ty) : nullptr;
  return Bundle && tryFill(Bundle, E) ? Bundle : nullptr;
}

void ExprLowerer::setEngaged(const ir::Expr *Bundle, bool IsEngaged) {
  const std::vector<const ir::Expr *> Parts = Ctx.parts(Bundle);
  // An empty one is copied like any other, so its value has to be defined.
  if (!IsEngaged)
    Build.zero(Parts[1], nullptr);
  Build.assign(Parts[0], Ctx.integer(Ctx.boolType(), IsEngaged));
}

bool ExprLowerer::tryFill(const ir::Expr *Bundle, const Expr *E) {
  const ir::Expr *Value = Ctx.parts(Bundle)[1];
  const ir::Type &Given = Build.typeOf(E);
  auto IsNumber = [](const ir::Type &Ty) {
    return Ty.isFloat() || (Ty.isIntegral() && !Ty.IsEnum);
  };
  if (&Given == &Value->type() ||
      (IsNumber(Given) && IsNumber(Value->type()))) {
    if (Given.isScalar())
      Build.assign(Value, Build.convert(value(E), Value->type()),
                   /*Initializes=*/true);
    else
      initialize(Value, isa<MaterializeTemporaryExpr>(peel(E))
                            ? withoutHandling(E)
                            : E);
    setEngaged(Bundle, true);
    return true;
  }
  if (isStandard(E->getType()->getAsCXXRecordDecl(), {"nullopt_t"}) &&
      !E->HasSideEffects(AST)) {
    setEngaged(Bundle, false);
    return true;
  }
  E = withoutHandling(E);
  if (Tree.Typing.opened(E->getType()) != &Bundle->type())
    return false;
  if (const ir::Expr *Other = openedVariable(E)) {
    const std::vector<const ir::Expr *> Parts = Ctx.parts(Other);
    Build.copy(Value, Parts[1], /*Initializes=*/true);
    Build.assign(Ctx.parts(Bundle)[0], Parts[0]);
    return true;
  }
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E);
      Choice && !contains<CXXThrowExpr>(E)) {
    branch(Choice->getCond(), [&](bool Truth) {
      fill(Bundle, Truth ? Choice->getTrueExpr() : Choice->getFalseExpr());
    });
    return true;
  }
  if (const auto *Made = dyn_cast<CXXConstructExpr>(E)) {
    if (Made->getNumArgs() == 0)
      setEngaged(Bundle, false);
    return Made->getNumArgs() == 0 ||
           (Made->getNumArgs() == 1 && tryFill(Bundle, Made->getArg(0)));
  }
  const auto *Call = dyn_cast<CallExpr>(E);
  if (Call && isStandard(Call->getDirectCallee(), {"make_optional"}))
    return Call->getNumArgs() == 1 && tryFill(Bundle, Call->getArg(0));
  return Call && E->isPRValue() && Calls.call(*Call, Bundle);
}

void ExprLowerer::fill(const ir::Expr *Bundle, const Expr *E) {
  if (tryFill(Bundle, E) || Build.failed())
    return;
  if (Tree.Typing.opened(E->getType()) != &Bundle->type())
    return void(Build.fail(E, "it converts a value to 'std::optional'"));
  const ir::Expr *Real = Build.stabilize(place(E), E);
  const QualType Element = Types::elementOfOptional(E->getType());
  const ir::Text &Test =
      Tree.intern({.Pieces = {"", ".has_value()"},
                   .Holes = {{.Needs = ir::Precedence::Postfix}}});
  const ir::Text &Access =
      Tree.intern({.Pieces = {"*", ""},
                   .Holes = {{.Needs = ir::Precedence::Unary}},
                   .Binds = ir::Precedence::Unary,
                   .IsReference = true});
  Build.emit({.Kind = ir::StmtKind::If,
              .Value = Ctx.verbatim(Test, Ctx.boolType(), Real),
              .Body = Build.collect([&] {
                Build.copy(Ctx.parts(Bundle)[1],
                           Ctx.dereference(Ctx.verbatim(
                               Access, Tree.Typing.pointerTo(Element), Real)),
                           /*Initializes=*/true);
                setEngaged(Bundle, true);
              }),
              .Else = Build.collect([&] { setEngaged(Bundle, false); })});
}

void ExprLowerer::close(const ir::Expr *Bundle, const ir::Type &Real,
                        const ir::Expr *Target) {
  // A return converts, unless the entry deduces its type.
  const bool IsImplied =
      !Target && !Build.Source.getDeclaredReturnType()->getContainedAutoType();
  const std::vector<const ir::Expr *> Parts = Ctx.parts(Bundle);
  auto Give = [&](const ir::Expr *Value) {
    const ir::Text Made{.Pieces = {Real.Spelling.declare() + "(", ")"},
                        .Holes = {{}}};
    return Build.collect([&] {
      Build.emit({.Kind = Target ? ir::StmtKind::Assign : ir::StmtKind::Return,
                  .Target = Target,
                  .Value = IsImplied
                               ? Value
                               : Ctx.verbatim(Tree.intern(Made), Real, Value)});
    });
  };
  Build.emit({.Kind = ir::StmtKind::If,
              .Value = Parts[0],
              .Body = Give(Build.aggregateValue(Parts[1])),
              .Else = Give(Ctx.verbatim(
                  Tree.intern({.Pieces = {"std::nullopt"}}), Real, {}))});
}

bool ExprLowerer::returnOptional(const Expr *E) {
  const ir::Expr *Bundle =
      Build.IsEntry && E && E->isPRValue() ? opened(E) : nullptr;
  if (Bundle)
    close(Bundle, Build.typeOf(E), nullptr);
  return Bundle;
}

const ir::Expr *ExprLowerer::useOptional(const CallExpr &E, bool IsUsed) {
  const FunctionDecl *Callee = E.getDirectCallee();
  auto [Object, Arguments] = splitArguments(E);
  if (!Callee || !Object || !isInSystemHeader(*Callee))
    return nullptr;
  const std::string Name = Callee->getNameAsString();
  const bool Reads = llvm::is_contained({"has_value", "operator bool",
                                         "operator*", "operator->", "value_or"},
                                        Name) ||
                     (Name == "value" && AST.getLangOpts().CXXExceptions);
  const ir::Expr *Bundle = Reads ? opened(Object) : openedVariable(Object);
  if (!Bundle)
    return nullptr;
  const ir::Expr *IsEngaged = Ctx.parts(Bundle)[0];
  const ir::Expr *Value = Ctx.parts(Bundle)[1];
  if (Name == "reset") {
    setEngaged(Bundle, false);
  } else if (Name == "operator=" && !IsUsed) {
    // The new value may be made from the old.
    const ir::Expr *Next = Build.makeTemporary("value", Bundle->type());
    fill(Next, Arguments[0]);
    Build.copy(Bundle, Next, /*Initializes=*/false);
  } else if (Name == "value_or" &&
             &Build.typeOf(Arguments[0]) == &Value->type()) {
    const ir::Expr *Result = Build.makeTemporary("value", Value->type());
    const ir::Expr *Other = place(Arguments[0]);
    auto Take = [&](const ir::Expr *From) {
      return Build.collect(
          [&] { Build.copy(Result, From, /*Initializes=*/false); });
    };
    Build.emit({.Kind = ir::StmtKind::If,
                .Value = IsEngaged,
                .Body = Take(Value),
                .Else = Take(Other)});
    return Result;
  } else if (Name == "value" && Reads) {
    const ir::Text &Throw =
        *Ctx.make(ir::Text{.Pieces = {"throw std::bad_optional_access()"},
                           .Binds = ir::Precedence::Assignment,
                           .Effects = ir::Effect::Outside,
                           .NeverReturns = true});
    Build.MayThrow = true;
    Build.emit({.Kind = ir::StmtKind::If,
                .Value = Ctx.logicalNot(IsEngaged),
                .Body = Build.collect([&] {
                  Build.emit({.Kind = ir::StmtKind::Evaluate,
                              .Value = Ctx.verbatim(
                                  Throw, Tree.Typing.get(AST.VoidTy), {})});
                })});
  } else if (Name == "operator->") {
    return Ctx.address(Value, Build.typeOf(&E));
  } else if (Name != "operator*") {
    return Reads && Arguments.empty()
               ? IsEngaged
               : Build.fail(&E, "it calls '" + Name + "' of a 'std::optional'");
  }
  return Value;
}

const ir::Expr *ExprLowerer::passOptional(const Expr *E, const ParmVarDecl &To,
                                          bool MayCopy) {
  const QualType T = To.getType();
  const ir::Type &Ty = *Tree.Typing.opened(T.getNonReferenceType());
  const ir::Expr *Bundle = T->isReferenceType() ? openedVariable(E) : nullptr;
  if (!Bundle) {
    if (T->isReferenceType() && withoutHandling(E)->isGLValue() &&
        !(MayCopy && T->getPointeeType().isConstQualified()))
      Build.fail(E, "it passes a 'std::optional' by reference");
    Bundle = Build.makeTemporary(To.getName(), Ty);
    fill(Bundle, E);
  }
  return T->isReferenceType() ? Ctx.address(Bundle, *Tree.Typing.opened(T))
                              : Bundle;
}

} // namespace symflat::frontend
