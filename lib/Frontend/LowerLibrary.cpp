//===- LowerLibrary.cpp - What symflat knows of the standard library ------===//

#include "Lowering.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

bool isSequence(QualType T) {
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      T->getAsCXXRecordDecl());
  return isStandard(Class, {"vector", "span"}) &&
         !Class->getTemplateArgs()[0].getAsType()->isBooleanType();
}

bool isLibraryHelper(const FunctionDecl &F) {
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(&F);
  return Constructor
             ? isStandard(Constructor->getParent(), {"pair", "array"})
             : isStandard(&F, {"swap", "exchange", "__exchange", "make_pair"});
}

const ir::Expr *Lowerer::elementOf(const ir::Expr *Container,
                                   const ir::Expr *Subscript,
                                   QualType Element) {
  const ir::Text Access{.Pieces = {"", "[", "]"},
                        .Holes = {{.Needs = ir::Precedence::Postfix}, {}},
                        .IsReference = true};
  return Ctx.dereference(Ctx.verbatim(
      intern(Access), Whole.Typing.pointerTo(Element), {Container, Subscript}));
}

const ir::Expr *Lowerer::sizeOf(const ir::Expr *Container) {
  return Ctx.verbatim(intern({.Pieces = {"", ".size()"},
                              .Holes = {{.Needs = ir::Precedence::Postfix}}}),
                      Whole.Typing.get(AST.getSizeType()), Container);
}

const ir::Expr *Lowerer::libraryPlace(const CallExpr &E) {
  const FunctionDecl *Callee = E.getDirectCallee();
  auto [Object, Arguments] = splitArguments(E);
  if (!Callee || !isInSystemHeader(*Callee))
    return nullptr;
  if (Arguments.size() == 1 &&
      isStandard(Callee, {"move", "forward", "as_const"}))
    return place(Arguments[0]);
  if (Arguments.size() == 1 && isStandard(Callee, {"get"}) &&
      Callee->getTemplateSpecializationArgs()->get(0).getKind() ==
          TemplateArgument::Integral &&
      typeOf(Arguments[0]).Leaves &&
      isStandard(Arguments[0]->getType()->getAsCXXRecordDecl(),
                 {"pair", "array"})) {
    const ir::Expr *Tuple = place(Arguments[0]);
    return Failure ? fail(&E, "")
                   : Ctx.parts(Tuple)[Callee->getTemplateSpecializationArgs()
                                          ->get(0)
                                          .getAsIntegral()
                                          .getZExtValue()];
  }
  if (Arguments.size() == 2 && isStandard(Callee, {"min", "max"}) &&
      E.getType()->isArithmeticType() && typeOf(&E).isScalar()) {
    const ir::Expr *A =
        stable(place(Arguments[0]), Arguments[0], /*Always=*/true);
    const ir::Expr *B = place(Arguments[1]);
    const ir::Type &Pointer = Whole.Typing.pointerTo(E.getType());
    const ir::Expr *TakesSecond = Callee->getName() == "min"
                                      ? compare(Op::Less, B, A)
                                      : compare(Op::Less, A, B);
    return Ctx.dereference(Ctx.operation(
        Op::Select, Pointer,
        {TakesSecond, Ctx.address(B, Pointer), Ctx.address(A, Pointer)}));
  }
  if (!Object || Callee->getOverloadedOperator() != OO_Subscript ||
      Object->getType()->isPointerType())
    return nullptr;
  bool IsArray = typeOf(Object).Kind == ir::TypeKind::Array;
  if (!IsArray && !isSequence(Object->getType()))
    return nullptr;
  Operands Both(*this);
  Both.addPlace(place(Object), Object->getType());
  Both.add(subscript(Arguments[0]));
  SmallVector<const ir::Expr *, 4> Parts = Both.finish();
  return Failure   ? fail(&E, "")
         : IsArray ? Ctx.index(Parts[0], Parts[1])
                   : elementOf(Parts[0], Parts[1], E.getType());
}

const ir::Text &Lowerer::extremum(StringRef Callee, size_t WordAt,
                                  bool PicksAnyZero) {
  using Function = ir::Text::Function;
  bool IsMin = Callee.substr(WordAt).starts_with("min");
  ir::Text Call{.Pieces = {(Callee + "(").str(), ", ", ")"},
                .Holes = {{}, {}},
                .Meaning = IsMin ? Function::Min : Function::Max,
                .PicksAnyZero = PicksAnyZero};
  ir::Text &Made = intern(Call);
  Call.Meaning = IsMin ? Function::Max : Function::Min;
  Call.Pieces[0].replace(WordAt, 3, IsMin ? "max" : "min");
  if (!Made.Opposite &&
      !Whole.Scope.Hiding.contains(StringRef(Call.Pieces[0]).drop_back())) {
    Made.Opposite = &intern(Call);
    intern(Call).Opposite = &Made;
  }
  return Made;
}

/// clamp(v, low, high) is min(max(v, low), high), which the sign rules know.
const ir::Expr *Lowerer::clamped(const CallExpr &E) {
  std::string Spelled = spellCallee(E).value_or("");
  StringRef Prefix = Spelled;
  if (!Prefix.consume_back("clamp") || !Prefix.ends_with("std::") ||
      !E.getType()->isBuiltinType() ||
      llvm::any_of(E.arguments(), [&](const Expr *Argument) {
        return Argument->HasSideEffects(AST);
      }))
    return nullptr;
  const ir::Expr *Value = value(E.getArg(0));
  for (auto [Word, Bound] : {std::pair("max", 1), std::pair("min", 2)})
    Value = Ctx.verbatim(extremum(Prefix.str() + Word, Prefix.size(),
                                  /*PicksAnyZero=*/false),
                         typeOf(&E), {Value, value(E.getArg(Bound))});
  return Value;
}

const ir::Expr *Lowerer::libraryValue(const CallExpr &E) {
  using Function = ir::Text::Function;
  const FunctionDecl *Callee = E.getDirectCallee();
  auto [Object, Arguments] = splitArguments(E);
  if (!Callee || !Callee->getIdentifier() ||
      (!isInSystemHeader(*Callee) && !Callee->getBuiltinID()) ||
      !typeOf(&E).isScalar())
    return nullptr;
  StringRef Name = Callee->getName();
  if (Object && Name == "size" && !Object->getType()->isPointerType()) {
    if (isSequence(Object->getType()))
      return sizeOf(place(Object));
    if (typeOf(Object).Kind == ir::TypeKind::Array &&
        !Object->HasSideEffects(AST))
      return convert(Ctx.integer(Ctx.intType(), typeOf(Object).Length),
                     typeOf(&E));
  }
  if (Name == "__builtin_expect") {
    const ir::Expr *Value = value(Arguments[0]);
    return Arguments[1]->HasSideEffects(AST)
               ? fail(&E, "its hint has an effect")
               : Value;
  }

  if (Arguments.size() == 3 && isStandard(Callee, {"clamp"}))
    return clamped(E);

  bool IsC = Callee->getBuiltinID() || Callee->isInStdNamespace();
  bool Picks =
      IsC && llvm::is_contained(
                 {"fmin", "fminf", "fminl", "fmax", "fmaxf", "fmaxl"}, Name);
  Function Meaning = Function::Unknown;
  if (Arguments.size() == 1 && IsC &&
      llvm::is_contained({"abs", "labs", "llabs", "fabs", "fabsf", "fabsl"},
                         Name))
    Meaning = Function::Abs;
  if (Arguments.size() == 2 && (Picks || isStandard(Callee, {"min", "max"})))
    Meaning = Name.contains("min") ? Function::Min : Function::Max;
  if (Meaning == Function::Unknown || E.getType()->isEnumeralType() ||
      llvm::any_of(Arguments, [&](const Expr *Argument) {
        return &typeOf(Argument) != &typeOf(&E);
      }))
    return nullptr;
  std::optional<std::string> Spelled = spellCallee(E);
  if (!Spelled)
    return nullptr;

  const ir::Text &Made =
      Meaning == Function::Abs
          ? intern({.Pieces = {*Spelled + "(", ")"},
                    .Holes = {{}},
                    .Meaning = Meaning})
          : extremum(*Spelled, Spelled->rfind(Name) + Picks, Picks);
  // std::min reads through its references only once it has both.
  Operands All(*this);
  bool ReadsLate = E.isGLValue() &&
                   Arguments[0]->IgnoreImpCasts()->isLValue() &&
                   !isa<MaterializeTemporaryExpr>(peel(Arguments[0])) &&
                   !isa<CallExpr, ConditionalOperator>(
                       Arguments[0]->IgnoreParenImpCasts()) &&
                   Arguments[1]->HasSideEffects(AST);
  for (const Expr *Argument : Arguments)
    if (std::exchange(ReadsLate, false))
      All.addPlace(place(Argument), Argument->getType());
    else
      All.add(value(Argument));
  return Ctx.verbatim(Made, typeOf(&E), All.finish());
}

/// "std::tie(x, y) = std::pair(y, -x)" is a simultaneous assignment.
bool Lowerer::assignTied(const CallExpr &E) {
  auto [Object, Arguments] = splitArguments(E);
  const auto *Tie =
      dyn_cast_or_null<CallExpr>(Object ? Object->IgnoreImplicit() : nullptr);
  if (!Tie || !isStandard(Tie->getDirectCallee(), {"tie"}) ||
      E.getDirectCallee()->getOverloadedOperator() != OO_Equal)
    return false;
  const Expr *From = Arguments[0]->IgnoreImplicit();
  if (const auto *Cast = dyn_cast<CXXFunctionalCastExpr>(From))
    From = Cast->getSubExpr();
  const auto *Tuple = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      From->getType()->getAsCXXRecordDecl());
  if (!isStandard(Tuple, {"pair", "tuple"}))
    return false;
  ArrayRef<TemplateArgument> Held = Tuple->getTemplateArgs().asArray();
  if (Held.size() == 1)
    Held = Held[0].getPackAsArray();
  std::vector<const Expr *> Given;
  if (const auto *Maker = dyn_cast<CallExpr>(From);
      Maker &&
      isStandard(Maker->getDirectCallee(), {"make_tuple", "make_pair"}))
    Given.assign(Maker->arg_begin(), Maker->arg_end());
  else if (const auto *Maker = dyn_cast<CXXConstructExpr>(From))
    Given.assign(Maker->arg_begin(), Maker->arg_end());
  auto IsNumber = [](const Expr *Part) {
    return Part->getType()->isArithmeticType();
  };
  auto IsQuiet = [&](const Expr *Part) {
    return IsNumber(Part) && !Part->HasSideEffects(AST);
  };
  if (Held.size() != Tie->getNumArgs() ||
      !llvm::all_of(Tie->arguments(), IsNumber) ||
      !llvm::all_of(Held,
                    [](const TemplateArgument &Kind) {
                      return Kind.getAsType()->isArithmeticType();
                    }) ||
      (!typeOf(From).Leaves &&
       (Given.size() != Held.size() || !llvm::all_of(Given, IsQuiet))))
    return false;

  std::vector<const ir::Expr *> Values, Targets;
  if (typeOf(From).Leaves)
    Values = Ctx.parts(materialize(From));
  else
    for (auto [Value, Kind] : llvm::zip(Given, Held))
      Values.push_back(save(
          "value", convert(value(Value), Whole.Typing.get(Kind.getAsType()))));
  for (const Expr *Target : Tie->arguments())
    Targets.push_back(stable(place(Target), Target, /*Always=*/true));
  for (auto [Target, Value] : llvm::zip(Targets, Values))
    assign(Target, convert(Value, Target->type()));
  return true;
}

} // namespace symflat::frontend
