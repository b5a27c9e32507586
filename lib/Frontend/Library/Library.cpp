//===- Library.cpp - What symflat knows of the standard library -----------===//

#include "Library/Library.h"

#include "Spelling/Callees.h"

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

const ir::Expr *LibraryLowerer::elementOf(const ir::Expr *Container,
                                          const ir::Expr *Subscript,
                                          QualType Element) {
  const ir::Text Access{.Pieces = {"", "[", "]"},
                        .Holes = {{.Needs = ir::Precedence::Postfix}, {}},
                        .IsReference = true,
                        .OnContainer = Container->type().Item
                                           ? ir::Text::Access::Element
                                           : ir::Text::Access::None};
  return Ctx.dereference(Ctx.verbatim(Tree.intern(Access),
                                      Tree.Typing.pointerTo(Element),
                                      {Container, Subscript}));
}

const ir::Expr *LibraryLowerer::sizeOf(const ir::Expr *Container) {
  return Ctx.verbatim(
      Tree.intern({.Pieces = {"", ".size()"},
                   .Holes = {{.Needs = ir::Precedence::Postfix}},
                   .OnContainer = ir::Text::Access::Size}),
      Tree.Typing.get(AST.getSizeType()), Container);
}

void LibraryLowerer::createVector(const ir::Expr *Vector, ir::Text::Access How,
                                  const ir::Expr *Operand) {
  using enum ir::Text::Access;
  ir::Text Value{.Pieces = {"{}"}, .Effects = ir::Effect::Isolated};
  if (Operand) {
    Value = {.Pieces = {How == Create ? Vector->type().Spelling.declare() + "("
                        : How == Move ? "std::move("
                                      : "",
                        How == Copy ? "" : ")"},
             .Holes = {{How == Create ? ir::Text::Use::Value
                                      : ir::Text::Use::Place}},
             .Effects = ir::Effect::Outside};
    Build.MayThrow |= How != Move;
  }
  Value.OnContainer = How;
  Build.assign(Vector,
               Ctx.verbatim(*Ctx.make(std::move(Value)), Vector->type(),
                            ArrayRef(&Operand, Operand ? 1 : 0)),
               /*Initializes=*/true);
}

void LibraryLowerer::changeVector(const ir::Expr *Vector, ir::Text::Access How,
                                  const ir::Expr *Operand) {
  using enum ir::Text::Access;
  const ir::Text Call{
      .Pieces = {"",
                 How == Append ? ".push_back("
                 : How == Move ? " = std::move("
                               : " = ",
                 How == Copy ? "" : ")"},
      .Holes = {{ir::Text::Use::Place, ir::Precedence::Postfix},
                {How == Append ? ir::Text::Use::Value : ir::Text::Use::Place}},
      .Effects = ir::Effect::Outside,
      .OnContainer = How};
  Build.MayThrow |= How != Move;
  Build.emit(
      {.Kind = ir::StmtKind::Evaluate,
       .Value = Ctx.verbatim(*Ctx.make(Call), Tree.Typing.get(AST.VoidTy),
                             {Vector, Operand})});
}

/// The element of a std::array that \p E is sure to name by front, back or at.
/// \p Given is its argument, if that is constant.
static std::optional<uint64_t>
fixedElement(const CallExpr &E, uint64_t Length,
             const std::optional<llvm::APSInt> &Given) {
  const FunctionDecl &Callee = *E.getDirectCallee();
  StringRef Name = Callee.getIdentifier() ? Callee.getName() : "";
  uint64_t At = Name == "front" ? 0 : Name == "back" ? Length - 1 : Length;
  if (Name == "at" && Given)
    At = Given->getLimitedValue();
  return At < Length && llvm::isInt<32>(At) ? std::optional(At) : std::nullopt;
}

const ir::Expr *LibraryLowerer::lowerPlace(const CallExpr &E) {
  const FunctionDecl *Callee = E.getDirectCallee();
  auto [Object, Arguments] = splitArguments(E);
  if (!Callee || !isInSystemHeader(*Callee))
    return nullptr;
  if (Arguments.size() == 1 &&
      isStandard(Callee, {"move", "forward", "as_const"}))
    return Exprs.place(Arguments[0]);
  if (Arguments.size() == 1 && isStandard(Callee, {"get"}) &&
      Callee->getTemplateSpecializationArgs()->get(0).getKind() ==
          TemplateArgument::Integral &&
      Build.typeOf(Arguments[0]).Leaves &&
      isStandard(Arguments[0]->getType()->getAsCXXRecordDecl(),
                 {"pair", "tuple", "array"})) {
    const ir::Expr *Tuple = Exprs.place(Arguments[0]);
    return Build.failed()
               ? Build.fail(&E, "")
               : Ctx.parts(Tuple)[Callee->getTemplateSpecializationArgs()
                                      ->get(0)
                                      .getAsIntegral()
                                      .getZExtValue()];
  }
  if (Arguments.size() == 2 && isStandard(Callee, {"min", "max"}) &&
      E.getType()->isArithmeticType() && Build.typeOf(&E).isScalar()) {
    const ir::Expr *A = Build.stabilize(Exprs.place(Arguments[0]), Arguments[0],
                                        /*Always=*/true);
    const ir::Expr *B = Exprs.place(Arguments[1]);
    const ir::Type &Pointer = Tree.Typing.pointerTo(E.getType());
    const ir::Expr *TakesSecond = Callee->getName() == "min"
                                      ? Build.compare(Op::Less, B, A)
                                      : Build.compare(Op::Less, A, B);
    return Ctx.dereference(Ctx.operation(
        Op::Select, Pointer,
        {TakesSecond, Ctx.address(B, Pointer), Ctx.address(A, Pointer)}));
  }
  if (!Object || Object->getType()->isPointerType())
    return nullptr;
  bool IsArray = Build.typeOf(Object).Kind == ir::TypeKind::Array;
  if (std::optional<uint64_t> At =
          IsArray ? fixedElement(E, Build.typeOf(Object).Length,
                                 Arguments.size() == 1
                                     ? Tree.File.constantInteger(Arguments[0])
                                     : std::nullopt)
                  : std::nullopt) {
    const ir::Expr *Array = Exprs.place(Object);
    return Build.failed() ? Build.fail(&E, "")
                          : Ctx.index(Array, Ctx.integer(Ctx.intType(), *At));
  }
  if (Build.typeOf(Object).Item && Callee->getIdentifier() &&
      Object->isLValue() &&
      llvm::is_contained({"front", "back"}, Callee->getName()))
    return Ctx.dereference(Ctx.verbatim(
        Tree.intern({.Pieces = {"", ("." + Callee->getName() + "()").str()},
                     .Holes = {{.Needs = ir::Precedence::Postfix}},
                     .IsReference = true,
                     .OnContainer = Callee->getName() == "front"
                                        ? ir::Text::Access::First
                                        : ir::Text::Access::Last}),
        Tree.Typing.pointerTo(E.getType()), Exprs.place(Object)));
  if (Callee->getOverloadedOperator() != OO_Subscript)
    return nullptr;
  if (!IsArray && !isSequence(Object->getType()))
    return nullptr;
  Operands Both(Build);
  Both.addPlace(Exprs.place(Object), Object->getType());
  Both.add(Build.asSubscript(Exprs.value(Arguments[0])));
  SmallVector<const ir::Expr *, 4> Parts = Both.finish();
  return Build.failed() ? Build.fail(&E, "")
         : IsArray      ? Ctx.index(Parts[0], Parts[1])
                        : elementOf(Parts[0], Parts[1], E.getType());
}

const ir::Text &LibraryLowerer::extremum(StringRef Callee, size_t WordAt,
                                         bool PicksAnyZero) {
  using Function = ir::Text::Function;
  bool IsMin = Callee.substr(WordAt).starts_with("min");
  ir::Text Call{.Pieces = {(Callee + "(").str(), ", ", ")"},
                .Holes = {{}, {}},
                .Meaning = IsMin ? Function::Min : Function::Max,
                .PicksAnyZero = PicksAnyZero};
  ir::Text &Made = Tree.intern(Call);
  Call.Meaning = IsMin ? Function::Max : Function::Min;
  Call.Pieces[0].replace(WordAt, 3, IsMin ? "max" : "min");
  if (!Made.Opposite &&
      !Tree.Scope.Shadowing.contains(StringRef(Call.Pieces[0]).drop_back())) {
    Made.Opposite = &Tree.intern(Call);
    Tree.intern(Call).Opposite = &Made;
  }
  return Made;
}

/// clamp(v, low, high) is min(max(v, low), high), which the sign rules know.
const ir::Expr *LibraryLowerer::clamped(const CallExpr &E) {
  std::string Spelled = spellCallee(Tree.Scope, E).value_or("");
  auto [Prefix, TypeArgument] = StringRef(Spelled).split("clamp");
  // A variable is read only after the effects of the later arguments.
  bool HasVariable = false;
  bool ReadsLate = llvm::any_of(E.arguments(), [&](const Expr *Argument) {
    HasVariable |= !isa<MaterializeTemporaryExpr>(Argument->IgnoreParens());
    return HasVariable && Argument->HasSideEffects(AST);
  });
  if (Prefix.size() == Spelled.size() || !Prefix.ends_with("std::") ||
      !E.getType()->isBuiltinType() || ReadsLate)
    return nullptr;
  Operands All(Build);
  for (const Expr *Argument : E.arguments())
    All.add(Exprs.value(Argument));
  SmallVector<const ir::Expr *, 4> Given = All.finish();
  const ir::Expr *Value = Given[0];
  for (auto [Word, Bound] : {std::pair("max", 1), std::pair("min", 2)})
    Value = Ctx.verbatim(extremum((Prefix + Word + TypeArgument).str(),
                                  Prefix.size(),
                                  /*PicksAnyZero=*/false),
                         Build.typeOf(&E), {Value, Given[Bound]});
  return Value;
}

/// The braces of which \p E is the std::initializer_list; or null.
static const InitListExpr *listIn(const Expr *E) {
  const auto *List = dyn_cast<CXXStdInitializerListExpr>(E->IgnoreImplicit());
  return List ? dyn_cast<InitListExpr>(List->getSubExpr()->IgnoreImplicit())
              : nullptr;
}

const ir::Expr *LibraryLowerer::lowerValue(const CallExpr &E) {
  using Function = ir::Text::Function;
  const FunctionDecl *Callee = E.getDirectCallee();
  auto [Object, Arguments] = splitArguments(E);
  if (!Callee || !Callee->getIdentifier() ||
      (!isInSystemHeader(*Callee) && !Callee->getBuiltinID()) ||
      !Build.typeOf(&E).isScalar())
    return nullptr;
  StringRef Name = libraryName(*Callee);
  if (Object && Name == "size" && !Object->getType()->isPointerType()) {
    if (isSequence(Object->getType()))
      return sizeOf(Exprs.place(Object));
    if (Build.typeOf(Object).Kind == ir::TypeKind::Array &&
        !Object->HasSideEffects(AST))
      return Build.convert(
          Ctx.integer(Ctx.intType(), Build.typeOf(Object).Length),
          Build.typeOf(&E));
  }
  if (Name == "__builtin_expect") {
    const ir::Expr *Value = Exprs.value(Arguments[0]);
    return Arguments[1]->HasSideEffects(AST)
               ? Build.fail(&E, "its hint has an effect")
               : Value;
  }

  if (Arguments.size() == 3 && isStandard(Callee, {"clamp"}))
    return clamped(E);

  bool IsC = isLibraryFunction(*Callee);
  bool Picks =
      IsC && llvm::is_contained(
                 {"fmin", "fminf", "fminl", "fmax", "fmaxf", "fmaxl"}, Name);
  Function Meaning = Function::Unknown;
  if (Arguments.size() == 1 && IsC &&
      llvm::is_contained({"abs", "labs", "llabs", "fabs", "fabsf", "fabsl"},
                         Name))
    Meaning = Function::Abs;
  const bool Orders = isStandard(Callee, {"min", "max"});
  // The least of a list is that of the first two, and of the rest in turn.
  if (const InitListExpr *List =
          Orders && Arguments.size() == 1 && E.getType()->isArithmeticType()
              ? listIn(Arguments[0])
              : nullptr)
    Arguments = {List->getInits(), List->getNumInits()};
  if (Arguments.size() >= 2 && (Picks || Orders))
    Meaning = Name.contains("min") ? Function::Min : Function::Max;
  if (Meaning == Function::Unknown || E.getType()->isEnumeralType() ||
      llvm::any_of(Arguments, [&](const Expr *Argument) {
        return &Build.typeOf(Argument) != &Build.typeOf(&E);
      }))
    return nullptr;
  std::optional<std::string> Spelled = spellCallee(Tree.Scope, E);
  if (!Spelled)
    return nullptr;

  const ir::Text &Made =
      Meaning == Function::Abs
          ? Tree.intern({.Pieces = {*Spelled + "(", ")"},
                         .Holes = {{}},
                         .Meaning = Meaning})
          : extremum(*Spelled, Spelled->rfind(Name) + Picks, Picks);
  // std::min reads through its references only once it has both.
  Operands All(Build);
  bool ReadsLate = E.isGLValue() &&
                   Arguments[0]->IgnoreImpCasts()->isLValue() &&
                   !isa<MaterializeTemporaryExpr>(peel(Arguments[0])) &&
                   !isa<CallExpr, ConditionalOperator>(
                       Arguments[0]->IgnoreParenImpCasts()) &&
                   Arguments[1]->HasSideEffects(AST);
  for (const Expr *Argument : Arguments)
    if (std::exchange(ReadsLate, false))
      All.addPlace(Exprs.place(Argument), Argument->getType());
    else
      All.add(Exprs.value(Argument));
  const SmallVector<const ir::Expr *, 4> Given = All.finish();
  const ir::Expr *Value =
      Ctx.verbatim(Made, Build.typeOf(&E), ArrayRef(Given).take_front(2));
  for (size_t I = 2; I < Given.size(); ++I)
    Value = Ctx.verbatim(Made, Build.typeOf(&E), {Value, Given[I]});
  return Value;
}

} // namespace symflat::frontend
