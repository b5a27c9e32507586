//===- Values.cpp - Lowers expressions for their values -------------------===//

#include "Lower/Calls.h"
#include "Lower/Statements.h"
#include "Verbatim/Unparsed.h"
#include "Verbatim/Verbatim.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

Op operatorFor(BinaryOperatorKind Kind) {
  static constexpr std::pair<BinaryOperatorKind, Op> Table[] = {
      {BO_Add, Op::Add},         {BO_Sub, Op::Subtract},
      {BO_Mul, Op::Multiply},    {BO_Div, Op::Divide},
      {BO_Rem, Op::Remainder},   {BO_Shl, Op::ShiftLeft},
      {BO_Shr, Op::ShiftRight},  {BO_And, Op::BitAnd},
      {BO_Or, Op::BitOr},        {BO_Xor, Op::BitXor},
      {BO_LT, Op::Less},         {BO_LE, Op::LessEqual},
      {BO_GT, Op::Greater},      {BO_GE, Op::GreaterEqual},
      {BO_EQ, Op::Equal},        {BO_NE, Op::NotEqual},
      {BO_LAnd, Op::LogicalAnd}, {BO_LOr, Op::LogicalOr}};
  for (auto [Written, Meaning] : Table)
    if (Written == Kind)
      return Meaning;
  return Op::Verbatim;
}

void ExprLowerer::branch(const Expr *Test, llvm::function_ref<void(bool)> Arm) {
  const ir::Expr *Truth = ir::unpromoted(value(Test));
  ir::Block Then = Build.collect([&] { Arm(true); });
  Build.emit({.Kind = ir::StmtKind::If,
              .Value = Truth,
              .Body = std::move(Then),
              .Else = Build.collect([&] { Arm(false); })});
}

const ir::Expr *
ExprLowerer::choose(const Expr *Test, const ir::Type &Ty,
                    llvm::function_ref<const ir::Expr *(bool)> Arm,
                    bool IsReference) {
  const ir::Expr *Truth = ir::unpromoted(value(Test));
  const ir::Expr *Values[2];
  ir::Block Then = Build.collect([&] { Values[0] = Arm(true); });
  ir::Block Else = Build.collect([&] { Values[1] = Arm(false); });
  // An arm that throws has no value.
  auto HasValue = [](const ir::Expr *Value) {
    return Value && Value->type().isScalar();
  };
  if (Then.empty() && Else.empty() && llvm::all_of(Values, HasValue))
    return Ctx.operation(Op::Select, Ty, {Truth, Values[0], Values[1]});
  const ir::Expr *Chosen = Build.makeTemporary("choice", Ty, IsReference);
  for (auto [Statements, Value] : llvm::zip(std::array{&Then, &Else}, Values))
    if (HasValue(Value))
      Statements->push_back(Ctx.assign(Build.Here, Chosen, Value));
  Build.emit({.Kind = ir::StmtKind::If,
              .Value = Truth,
              .Body = std::move(Then),
              .Else = std::move(Else),
              .Written = ir::Form::Expression});
  return Chosen;
}

/// The promoted value of \p E, if that is an enumerator and the entry can name
/// neither it nor its type; or null.
static const ir::Expr *numberOfHiddenEnumerator(Builder &Build, const Expr *E) {
  const auto *Name = dyn_cast<DeclRefExpr>(E->IgnoreParens());
  const auto *Enumerator =
      Name ? dyn_cast<EnumConstantDecl>(Name->getDecl()) : nullptr;
  const ir::Type &Ty = Build.typeOf(E);
  if (!Enumerator || !Ty.IsEnum || Ty.hasName() ||
      Build.Tree.Scope.spell(*Enumerator))
    return nullptr;
  const ir::Type &Promoted = *Ty.Promoted;
  return Build.Ctx.number(
      Promoted, llvm::APSInt(Enumerator->getInitVal().extOrTrunc(Promoted.Bits),
                             !Promoted.IsSigned));
}

const ir::Expr *ExprLowerer::conversion(const CastExpr &E) {
  const Expr *Operand = E.getSubExpr();
  const ir::Type &To = Build.typeOf(&E);
  const auto *Implicit = dyn_cast<ImplicitCastExpr>(&E);
  Op How =
      Implicit && !Implicit->isPartOfExplicitCast() ? Op::Convert : Op::Cast;
  switch (E.getCastKind()) {
  case CK_LValueToRValue:
    return load(Operand);
  case CK_NoOp:
  case CK_UserDefinedConversion:
    // Adding const to a pointer changes nothing that the laws can see.
    if (How == Op::Convert || &Build.typeOf(Operand) == &To)
      return value(Operand);
    break;
  case CK_ArrayToPointerDecay:
    if (isa<StringLiteral, PredefinedExpr>(peel(Operand)))
      return lowerVerbatim(Build, *this, &E);
    return Ctx.address(Ctx.index(place(Operand), Ctx.integer(Ctx.intType(), 0)),
                       To);
  case CK_FunctionToPointerDecay:
    return lowerVerbatim(Build, *this, &E);
  case CK_NullToPointer: {
    if (Operand->HasSideEffects(AST))
      return Build.fail(&E, "it computes a null pointer");
    bool HasKeyword = Operand->getType()->isNullPtrType();
    const ir::Expr *Null = Ctx.literal(
        Ctx.intType(), llvm::APSInt(llvm::APInt(32, 0), false),
        HasKeyword ? "nullptr"
        : Tree.Scope.hasSameMacro(
              "NULL", AST.getSourceManager().getExpansionLoc(E.getBeginLoc()))
            ? "NULL"
            : "0");
    return Ctx.operation(Op::Convert, To, Null);
  }
  case CK_UncheckedDerivedToBase:
    return Ctx.address(baseOf(Ctx.dereference(value(Operand)), E), To);
  case CK_DerivedToBase: {
    // Any other pointer may be null.
    const ir::Expr *Pointer = value(Operand);
    return Pointer->is(Op::Address) || Pointer == Env.This
               ? Ctx.address(baseOf(Ctx.dereference(Pointer), E), To)
               : Ctx.operation(Op::Cast, To, Pointer);
  }
  case CK_PointerToBoolean:
    if (const ValueDecl *Function = Tree.designee(Operand);
        Function && !Function->isWeak())
      return Ctx.integer(To, 1);
    break;
  case CK_IntegralCast:
  case CK_IntegralToBoolean:
  case CK_IntegralToFloating:
  case CK_FloatingCast:
  case CK_FloatingToBoolean:
  case CK_FloatingToIntegral:
  case CK_PointerToIntegral:
  case CK_IntegralToPointer:
  case CK_BitCast:
  case CK_BaseToDerived:
    break;
  default:
    return Build.fail(&E, Twine("it has a conversion of the kind ") +
                              E.getCastKindName());
  }
  const ir::Expr *Value = numberOfHiddenEnumerator(Build, Operand);
  if (!Value)
    Value = value(Operand);
  if (&Value->type() == &To)
    return Value;
  if (!To.hasName())
    return Build.fail(&E, "it converts to a type that the entry cannot name");
  if (E.getCastKind() == CK_BitCast && Value->is(Op::Convert) &&
      !Value->operand(0)->type().isPointer())
    Value = Value->operand(0);
  if (How == Op::Cast && E.getType()->isBuiltinType())
    return Ctx.cast(Value, To, Tree.Typing.aliasFor(E.getType()));
  return Ctx.operation(To.IsEnum ? Op::Cast : How, To, Value);
}

const ir::Expr *ExprLowerer::unary(const UnaryOperator &E) {
  if (E.isIncrementDecrementOp())
    return step(E, /*IsUsed=*/true);
  if (E.getOpcode() == UO_AddrOf)
    return E.getSubExpr()->getType()->isFunctionType()
               ? lowerVerbatim(Build, *this, &E)
               : addressOf(E.getSubExpr());
  const ir::Expr *Operand = value(E.getSubExpr());
  switch (E.getOpcode()) {
  case UO_Plus:
    return Operand;
  case UO_Minus:
    return Ctx.operation(Op::Negate, Build.typeOf(&E), Operand);
  case UO_Not:
    return Ctx.operation(Op::Complement, Build.typeOf(&E), Operand);
  case UO_LNot:
    return Ctx.operation(Op::Not, Build.typeOf(&E), Operand);
  default:
    return Build.fail(&E, "it uses '" +
                              UnaryOperator::getOpcodeStr(E.getOpcode()) + "'");
  }
}

const ir::Expr *ExprLowerer::binary(const BinaryOperator &E) {
  if (E.isAssignmentOp())
    return store(E, /*IsUsed=*/true);
  if (E.isCommaOp()) {
    discard(E.getLHS());
    return value(E.getRHS());
  }
  Op Operation = operatorFor(E.getOpcode());
  const ir::Type &Ty = Build.typeOf(&E);
  if (Operation == Op::Verbatim)
    return Build.fail(&E, "it uses '" + E.getOpcodeStr() + "'");
  if (E.isLogicalOp()) {
    const ir::Expr *Left = ir::unpromoted(value(E.getLHS()));
    const ir::Expr *Right = nullptr;
    ir::Block Rest =
        Build.collect([&] { Right = ir::unpromoted(value(E.getRHS())); });
    if (Rest.empty())
      return Ctx.operation(Operation, Ty, {Left, Right});
    const ir::Expr *Truth = Build.makeTemporary("holds", Ty);
    if (!Right->isTruthValue())
      Right = Build.compare(
          Op::NotEqual, Right,
          Build.convert(Ctx.integer(Ctx.intType(), 0), Right->type()));
    Rest.push_back(Ctx.assign(Build.Here, Truth, Build.convert(Right, Ty)));
    ir::Block Decided = {Ctx.assign(
        Build.Here, Truth, Ctx.integer(Ty, Operation == Op::LogicalOr))};
    if (Operation == Op::LogicalOr)
      std::swap(Rest, Decided);
    Build.emit({.Kind = ir::StmtKind::If,
                .Value = Left,
                .Body = std::move(Rest),
                .Else = std::move(Decided),
                .Written = ir::Form::Expression});
    return Truth;
  }
  Operands Both(Build);
  Both.add(value(E.getLHS()));
  Both.add(value(E.getRHS()));
  SmallVector<const ir::Expr *, 4> Sides = Both.finish();
  if (E.isComparisonOp())
    return Build.compare(Operation, Sides[0], Sides[1]);
  if (Operation == Op::Add && Sides[0]->is(Op::Address) &&
      Sides[0]->operand(0)->is(Op::Index) && Sides[1]->isConstant())
    if (const ir::Expr *Element = Ctx.index(Sides[0], Sides[1]);
        Element->operand(0) != Sides[0])
      return Ctx.address(Element, Ty);
  return Ctx.operation(Operation, Ty, Sides);
}

const ir::Expr *ExprLowerer::value(const Expr *E) {
  return Build.noting(E, [&] { return lowerValue(E); });
}

const ir::Expr *ExprLowerer::load(const Expr *E) {
  return Build.noting(E, [&] { return lowerLoad(E); });
}

const ir::Expr *ExprLowerer::lowerValue(const Expr *E) {
  if (Build.failed())
    return Build.fail(E, "");
  if (const ir::Expr *Constant = lowerConstant(Build, E))
    return Constant;
  if (const ir::Expr *Macro = lowerUnparsed(Build, Env, *E))
    return Macro;
  if (const auto *Parenthesized = dyn_cast<ParenExpr>(E))
    return value(Parenthesized->getSubExpr());
  if (const Expr *Inner = peel(E); Inner != E)
    return value(Inner);
  if (const ir::Expr *Result = nullptr;
      tryOpen(E, [&](const Expr *Inner) { Result = value(Inner); }))
    return Result;
  if (E->isGLValue())
    return load(E);
  if (E->getType()->isVoidType()) {
    discard(E);
    return nullptr;
  }
  if (!Build.typeOf(E).isScalar())
    return Build.fail(
        E, (E->getType()->isVectorType() ? "it computes with the vector type '"
                                         : "it computes with the type '") +
               E->getType().getAsString(AST.getPrintingPolicy()) + "'");
  if (const auto *Cast = dyn_cast<CastExpr>(E))
    return conversion(*Cast);
  if (const auto *Unary = dyn_cast<UnaryOperator>(E))
    return unary(*Unary);
  if (const auto *Binary = dyn_cast<BinaryOperator>(E))
    return binary(*Binary);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return choose(Choice->getCond(), Build.typeOf(E), [&](bool Truth) {
      return value(Truth ? Choice->getTrueExpr() : Choice->getFalseExpr());
    });
  if (const auto *Call = dyn_cast<CallExpr>(E))
    return Calls.call(*Call);
  if (isa<CXXThisExpr>(E))
    return Env.This
               ? Env.This
               : Build.fail(
                     E, "it uses 'this' in a way that symflat cannot follow");
  // In C, a field of a returned struct is a value.
  if (isa<MemberExpr>(E))
    return place(E);
  if (const auto *Compound = dyn_cast<StmtExpr>(E);
      Compound && isa<Expr>(Compound->getSubStmt()->body_back())) {
    for (const Stmt *S : llvm::drop_end(Compound->getSubStmt()->body()))
      Stmts.dispatch(S);
    return Build.save("value",
                      value(cast<Expr>(Compound->getSubStmt()->body_back())));
  }
  const auto *List = dyn_cast<InitListExpr>(E);
  if (List && List->getNumInits() == 1)
    return value(List->getInit(0));
  if (List || isa<ImplicitValueInitExpr, CXXScalarValueInitExpr>(E))
    return Build.zeroOf(Build.typeOf(E));
  return lowerVerbatim(Build, *this, E);
}

const ir::Expr *ExprLowerer::lowerLoad(const Expr *E) {
  if (const ir::Expr *Constant = lowerConstant(Build, E->IgnoreParens()))
    return Constant;
  E = peel(E);
  if (!E->isGLValue())
    return value(E);
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E))
    return choose(Choice->getCond(), Build.typeOf(E), [&](bool Truth) {
      return value(Truth ? Choice->getTrueExpr() : Choice->getFalseExpr());
    });
  if (const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(E))
    return value(Temporary->getSubExpr());
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(E);
      Cast && Cast->getCastKind() == CK_NoOp)
    return load(Cast->getSubExpr());
  if (const auto *Call = dyn_cast<CallExpr>(E))
    if (const ir::Expr *Value = Lib.lowerValue(*Call))
      return Value;
  if (!Build.typeOf(E).isScalar())
    return Build.fail(
        E, (E->getType()->isVectorType() ? "it computes with the vector type '"
                                         : "it computes with the type '") +
               E->getType().getAsString(AST.getPrintingPolicy()) + "'");
  const ir::Expr *Element = vectorElement(E);
  return Element ? Element : place(E);
}

void ExprLowerer::discard(const Expr *E) {
  E = peel(E);
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const auto *Unary = dyn_cast<UnaryOperator>(E);
  const auto *Cast = dyn_cast<CastExpr>(E);
  if (Build.failed() ||
      (!isa<StmtExpr>(E) && !(Binary && Binary->isCommaOp()) &&
       !E->HasSideEffects(AST)) ||
      tryOpen(E, [&](const Expr *Inner) { discard(Inner); }))
    return;
  if (Cast &&
      (Cast->getCastKind() == CK_ToVoid || Cast->getCastKind() == CK_NoOp) &&
      !Cast->getSubExpr()->getType().isVolatileQualified()) {
    discard(Cast->getSubExpr());
  } else if (Binary && Binary->isCommaOp()) {
    discard(Binary->getLHS());
    discard(Binary->getRHS());
  } else if (Binary && Binary->isLogicalOp()) {
    branch(Binary->getLHS(), [&](bool Truth) {
      Truth == (Binary->getOpcode() == BO_LAnd) ? discard(Binary->getRHS())
                                                : void();
    });
  } else if (Binary && Binary->isAssignmentOp()) {
    store(*Binary, /*IsUsed=*/false);
  } else if (Unary && Unary->isIncrementDecrementOp()) {
    step(*Unary, /*IsUsed=*/false);
  } else if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
    branch(Choice->getCond(), [&](bool Truth) {
      discard(Truth ? Choice->getTrueExpr() : Choice->getFalseExpr());
    });
  } else if (const auto *Compound = dyn_cast<StmtExpr>(E)) {
    for (const Stmt *S : Compound->getSubStmt()->body())
      Stmts.dispatch(S);
  } else if (const auto *Call = dyn_cast<CallExpr>(E)) {
    Calls.call(*Call, nullptr, /*IsUsed=*/false);
  } else if (isa<FullExpr, CXXThrowExpr, CXXDeleteExpr>(E) ||
             E->getType()->isVoidType()) {
    lowerVerbatim(Build, *this, E, nullptr, /*IsUsed=*/false);
  } else if (E->isPRValue() && Build.typeOf(E).isScalar()) {
    value(E);
  } else {
    place(E);
  }
}

} // namespace symflat::frontend
