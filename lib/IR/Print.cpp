//===- Print.cpp - Expressions as C and C++ text --------------------------===//

#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::ir {

static std::pair<StringRef, Precedence> binaryOperator(Op O) {
  using P = Precedence;
  static constexpr std::pair<StringLiteral, Precedence> Table[] = {
      {"+", P::Additive},       {"-", P::Additive},
      {"*", P::Multiplicative}, {"/", P::Multiplicative},
      {"%", P::Multiplicative}, {"<<", P::Shift},
      {">>", P::Shift},         {"&", P::BitAnd},
      {"|", P::BitOr},          {"^", P::BitXor},
      {"<", P::Relational},     {"<=", P::Relational},
      {">", P::Relational},     {">=", P::Relational},
      {"==", P::Equality},      {"!=", P::Equality},
      {"&&", P::LogicalAnd},    {"||", P::LogicalOr}};
  assert(O >= Op::Add && O <= Op::LogicalOr);
  return Table[static_cast<int>(O) - static_cast<int>(Op::Add)];
}

StringRef spelling(Op O) { return binaryOperator(O).first; }

static const Expr *withoutConversion(const Expr *E) {
  return E->is(Op::Convert) ? E->operand(0) : E;
}

/// Whether the usual arithmetic conversions make \p E of its operand, given
/// that the other operand has the type of \p E.
static bool isBalancing(const Expr *E) {
  if (!E->is(Op::Convert))
    return false;
  const Type &From = E->operand(0)->type();
  const Type &To = E->type();
  if (To.isPointer())
    return !From.isPointer();
  if (From.isPointer() || To.Rank == 0)
    return false;
  if (From.isFloat() != To.isFloat())
    return To.isFloat();
  // Leaving out a conversion to unsigned would draw a warning.
  bool KeepsValue = To.IsSigned ? From.Bits < To.Bits || From.IsSigned
                                : !From.IsSigned || E->isConstant();
  if (From.Rank == 0)
    return KeepsValue && From.Bits <= To.Bits;
  return To.isFloat() ? From.Rank < To.Rank
                      : From.Rank <= To.Rank && KeepsValue;
}

/// Two operands of one type, without the conversions that the language makes.
static std::pair<const Expr *, const Expr *> balanced(const Expr *A,
                                                      const Expr *B) {
  if (&A->type() != &B->type())
    return {unpromoted(A), unpromoted(B)};
  if (unpromoted(A) != A && isBalancing(B))
    return {A->operand(0), B->operand(0)};
  if (isBalancing(B))
    return {A, B->operand(0)};
  return {isBalancing(A) ? A->operand(0) : A, B};
}

std::string Printer::nameOf(const Variable &V) const {
  auto Found = Names.find(&V);
  return Found == Names.end() ? V.Name : Found->second;
}

bool Printer::isReference(const Expr *Pointer) const {
  if (Pointer->is(Op::Verbatim))
    return Pointer->text().IsReference;
  if (Pointer->is(Op::Field))
    return Pointer->member().IsReference;
  return Pointer->is(Op::Variable) && Pointer->variable().IsReference &&
         !AsPointers.contains(&Pointer->variable());
}

std::string Printer::print(const Expr *E, Precedence Needs) const {
  Printed Result = render(E);
  return Result.Binds < Needs ? "(" + Result.Text + ")"
                              : std::move(Result.Text);
}

/// Prints \p E so that the operator \p Symbol next to it is the built-in one.
std::string Printer::printOperand(const Expr *E, StringRef Symbol,
                                  Precedence Needs) const {
  if (!E->type().Overloads.contains(Symbol))
    return print(E, Needs);
  return "static_cast<" + E->type().Promoted->Spelling.declare() + ">(" +
         print(E) + ")";
}

/// Whether making a \p To of \p E may change a constant. Compilers warn about
/// that, unless there is a cast.
static bool cutsConstant(const Expr *E, const Type &To) {
  if (E->is(Op::Select))
    return cutsConstant(E->operand(1), To) || cutsConstant(E->operand(2), To);
  if (!E->isConstant() || !To.isIntegral() ||
      !(E->type().isFloat() || E->type().Bits > To.Bits))
    return false;
  std::optional<int64_t> Value = evaluateInteger(E);
  return !Value || (To.IsSigned ? !isIntN(To.Bits, *Value)
                                : *Value < 0 || !isUIntN(To.Bits, *Value));
}

/// Whether compilers take \p E for a slip if it is used as a truth value.
static bool isOddTest(const Expr *E) {
  if (E->is(Op::Negate))
    return isOddTest(E->operand(0));
  return E->is(Op::Multiply) || E->is(Op::ShiftLeft) || E->is(Op::Select);
}

static bool convertsOddTest(const Expr *E) {
  return E->isConversion() && E->type().Kind == TypeKind::Bool &&
         isOddTest(E->operand(0));
}

bool Printer::isOdd(const Expr *E, bool IsTested) {
  if (E->isConversion())
    return convertsOddTest(E) ||
           (E->is(Op::Convert) && cutsConstant(E->operand(0), E->type()));
  if (E->is(Op::Not) || E->is(Op::LogicalAnd) || E->is(Op::LogicalOr))
    return any_of(E->operands(), isOddTest);
  return (IsTested && isOddTest(E)) ||
         (E->is(Op::Select) && isOddTest(E->operand(0)));
}

std::string Printer::printConverted(const Expr *E) const {
  const Expr *From = withoutConversion(E);
  return print(cutsConstant(From, E->type()) || convertsOddTest(E) ? E : From,
               Precedence::Assignment);
}

std::string Printer::printCondition(const Expr *E, Precedence Needs) const {
  const Expr *Tested = unpromoted(E);
  if (Tested->type().Kind == TypeKind::Bool)
    Tested = withoutConversion(Tested);
  for (StringRef Symbol : {"!", "&&", "||"})
    if (Tested->type().Overloads.contains(Symbol))
      return printOperand(Tested, Symbol, Needs);
  if (isOddTest(Tested)) {
    std::string Test = print(Tested, Precedence::Shift) + " != 0";
    return Needs > Precedence::Equality ? "(" + Test + ")" : Test;
  }
  return print(Tested, Tested->is(Op::Verbatim)
                           ? std::max(Needs, Precedence::LogicalOr)
                           : Needs);
}

Printer::Printed Printer::renderField(const Expr *Object,
                                      StringRef Spelling) const {
  while (Object->is(Op::Field) && Object->member().IsBase)
    Object = Object->operand(0);
  if (Spelling.empty())
    return render(Object);
  const Expr *Pointer = Object->is(Op::Index) ? Object->operand(0) : nullptr;
  if (!Pointer || !Pointer->type().isPointer() || isReference(Pointer) ||
      !equalsInteger(Object->operand(1), 0) || Subscripted.contains(Pointer))
    return {print(Object, Precedence::Postfix) + "." + Spelling.str(),
            Precedence::Postfix};
  if (Pointer->is(Op::Variable) && Pointer->variable().IsThis &&
      (!IsBareMember || IsBareMember(Spelling)))
    return {Spelling.str(), Precedence::Postfix};
  std::string Full = print(Pointer, Precedence::Postfix);
  StringRef Holder = Full;
  Holder.consume_back(Text::ArrowCall);
  return {(Holder + "->" + Spelling).str(), Precedence::Postfix};
}

Printer::Printed Printer::renderIndex(const Expr *E) const {
  const Expr *Base = E->operand(0);
  if (Base->type().isPointer() && equalsInteger(E->operand(1), 0)) {
    if (isReference(Base) && Base->is(Op::Field))
      return renderField(Base->operand(0), Base->member().Spelling);
    if (isReference(Base))
      return Base->is(Op::Verbatim)
                 ? renderVerbatim(Base)
                 : Printed{nameOf(Base->variable()), Precedence::Postfix};
    if (!Subscripted.contains(Base))
      return {"*" + print(Base, Precedence::Unary), Precedence::Unary};
  }
  return {print(Base, Precedence::Postfix) + "[" +
              print(E->operand(1), Precedence::Assignment) + "]",
          Precedence::Postfix};
}

Printer::Printed Printer::renderBinary(const Expr *E) const {
  auto [Symbol, Binds] = binaryOperator(E->op());
  const Expr *Left = E->operand(0);
  const Expr *Right = E->operand(1);
  auto Join = [&, Symbol = Symbol, Binds = Binds](std::string A,
                                                  const std::string &B) {
    return Printed{std::move(A) + " " + Symbol.str() + " " + B, Binds};
  };
  if (Binds <= Precedence::LogicalAnd)
    return Join(
        printCondition(Left, Left->is(E->op()) ? Binds : Precedence::Equality),
        printCondition(Right,
                       Right->is(E->op()) ? Binds : Precedence::Equality));

  if (Binds == Precedence::Shift)
    std::tie(Left, Right) = std::pair(unpromoted(Left), unpromoted(Right));
  else
    std::tie(Left, Right) = balanced(Left, Right);
  auto Tighter = static_cast<Precedence>(static_cast<int>(Binds) + 1);
  Precedence LeftNeeds = Binds;
  if (E->isComparison())
    LeftNeeds = Tighter = Precedence::Shift;
  else if (Binds < Precedence::Additive) {
    Tighter = Precedence::Multiplicative;
    LeftNeeds = Left->is(E->op()) ? Binds : Tighter;
  }
  if (Left->is(Op::Not))
    LeftNeeds = Precedence::Postfix;
  return Join(printOperand(Left, Symbol, LeftNeeds),
              printOperand(Right, Symbol, Tighter));
}

Printer::Printed Printer::renderCast(const Expr *E) const {
  const Type &To = E->type();
  const Expr *Operand = E->operand(0);
  if (convertsOddTest(E))
    return {printCondition(Operand), Precedence::Equality};
  std::optional<int64_t> Whole = evaluateInteger(Operand);
  // A template's parameter may be any floating-point type.
  bool HasLiterals = is_contained({"float", "double", "long double"},
                                  StringRef(E->castSpelling().Before));
  if (Whole && isInt<24>(*Whole) && HasLiterals &&
      withoutSign(Operand)->is(Op::Literal) &&
      isDigit(withoutSign(Operand)->literal().Spelling[0]))
    return {itostr(*Whole) + ".0" + To.LiteralSuffix,
            *Whole < 0 ? Precedence::Unary : Precedence::Postfix};
  if (Lang == Language::C || To.isPointer() || Operand->type().isPointer())
    return {"(" + E->castSpelling().declare() + ")" +
                print(Operand, Precedence::Unary),
            Precedence::Unary};
  return {"static_cast<" + E->castSpelling().declare() + ">(" + print(Operand) +
              ")",
          Precedence::Postfix};
}

std::string Printer::printParts(const Expr *E) const {
  return join(map_range(E->operands(),
                        [&](const Expr *Part) {
                          bool Nested =
                              Part->is(Op::Construct) &&
                              Part->type().Construct == Construction::Braces;
                          return Nested ? "{" + printParts(Part) + "}"
                                        : print(Part, Precedence::Assignment);
                        }),
              ", ");
}

/// The object whose parts, in order, \p E is constructed from; or null.
static const Expr *copiedObject(const Expr *E) {
  if (!E->is(Op::Construct))
    return E;
  const Expr *Object = nullptr;
  for (auto [I, Operand] : enumerate(E->operands())) {
    const Expr *Part = copiedObject(Operand);
    if (!Part || !Part->isPlace() || Part->is(Op::Variable))
      return nullptr;
    const Expr *Whole = Part->operand(0);
    if (&Whole->type() != &E->type() || (Object && Whole != Object) ||
        (Part->is(Op::Field) ? &Part->member() != &E->type().Members[I]
                             : !equalsInteger(Part->operand(1), I)))
      return nullptr;
    Object = Whole;
  }
  return Object;
}

Printer::Printed Printer::renderConstruct(const Expr *E) const {
  if (const Expr *Object = copiedObject(E))
    return render(Object);
  std::string Name = E->type().Spelling.declare();
  if (E->type().Construct == Construction::Constructor)
    return {Name + "(" + printParts(E) + ")", Precedence::Postfix};
  return {(Lang == Language::C ? "(" + Name + ")" : Name) + "{" +
              printParts(E) + "}",
          Precedence::Postfix};
}

std::optional<std::string> Printer::castFor(const Expr *E,
                                            const Text::Hole &Hole) {
  if (Hole.Becomes && cutsConstant(E, *Hole.Becomes))
    return Hole.Becomes->Spelling.declare();
  const Expr *Object = copiedObject(E);
  if (Hole.How == Text::Use::Temporary &&
      ((Object && Object->isPlace()) || E->is(Op::Select) ||
       E->is(Op::Verbatim)))
    return E->type().Spelling.declare();
  const Expr *Root = E;
  while (Root->is(Op::Field) || Root->is(Op::Index) || Root->is(Op::Address))
    Root = Root->operand(0);
  bool IsConst = Root->is(Op::Variable) && Root->variable().IsConst &&
                 !Root->variable().isMovable();
  if (!Hole.ConstView.empty() && !IsConst)
    return Hole.ConstView;
  return std::nullopt;
}

std::string Printer::printHole(const Expr *E, const Text::Hole &Hole) const {
  if (!Hole.isPrinted())
    return "";
  if (std::optional<std::string> Type = castFor(E, Hole))
    return Hole.Becomes ? "(" + *Type + ")" + print(E, Precedence::Unary)
                        : "static_cast<" + *Type + ">(" + print(E) + ")";
  if (Hole.Becomes && Lang == Language::C && E->type().Kind == TypeKind::Bool &&
      withoutConversion(E)->isTest())
    return print(withoutConversion(E), Hole.Needs);
  return print(E, Hole.Needs);
}

Printer::Printed Printer::renderVerbatim(const Expr *E) const {
  const Text &T = E->text();
  std::string Result = T.Pieces[0];
  for (auto [Operand, Hole, Piece] :
       zip(E->operands(), T.Holes, drop_begin(T.Pieces))) {
    StringRef Rest = Piece;
    // A member is written through renderField, to get "p->f" for "(*p).f".
    if ((Hole.How == Text::Use::Place ||
         (Hole.How == Text::Use::Read && Operand->isPlace())) &&
        Hole.ConstView.empty() && Rest.starts_with(".") &&
        !(Operand->is(Op::Field) && Operand->member().IsBase)) {
      StringRef Name = Rest.drop_front().take_while(
          [](char C) { return isAlnum(C) || C == '_'; });
      if (!Name.empty()) {
        Result += renderField(Operand, Name).Text +
                  Rest.drop_front(Name.size() + 1).str();
        continue;
      }
    }
    Result += printHole(Operand, Hole) + Piece;
  }
  return {Result, T.Binds};
}

Printer::Printed Printer::addressOf(const Type &Ty, const Printed &Place) {
  // Unlike std::addressof, the built-in function needs no header.
  if (Ty.OverloadsAddress)
    return {"__builtin_addressof(" + Place.Text + ")", Precedence::Postfix};
  return {Place.Binds < Precedence::Unary ? "&(" + Place.Text + ")"
                                          : "&" + Place.Text,
          Precedence::Unary};
}

Printer::Printed Printer::render(const Expr *E) const {
  if (std::optional<Printed> Written = Quote ? Quote(E) : std::nullopt)
    return std::move(*Written);
  switch (E->op()) {
  case Op::Literal:
    return {E->literal().Spelling, Precedence::Postfix};
  case Op::Variable:
    if (isReference(E))
      return addressOf(*E->type().Element,
                       {nameOf(E->variable()), Precedence::Postfix});
    return {nameOf(E->variable()), Precedence::Postfix};
  case Op::Field:
    if (isReference(E))
      return addressOf(*E->type().Element,
                       renderField(E->operand(0), E->member().Spelling));
    if (E->member().IsBase)
      return {"((" + E->type().Spelling.declare("&") + ")" +
                  print(E->operand(0), Precedence::Unary) + ")",
              Precedence::Postfix};
    if (E->member().IsReachedByCall)
      return {E->member().Spelling + "(" +
                  print(E->operand(0), Precedence::Assignment) + ")",
              Precedence::Postfix};
    return renderField(E->operand(0), E->member().Spelling);
  case Op::Index:
    return renderIndex(E);
  case Op::Address: {
    const Expr *Place = E->operand(0);
    if (Place->is(Op::Index) && equalsInteger(Place->operand(1), 0) &&
        Place->operand(0)->type().isPointer())
      return render(Place->operand(0));
    return addressOf(Place->type(), render(Place));
  }
  case Op::Negate: {
    std::string Operand =
        printOperand(unpromoted(E->operand(0)), "-", Precedence::Unary);
    return {Operand[0] == '-' ? "-(" + Operand + ")" : "-" + Operand,
            Precedence::Unary};
  }
  case Op::Not:
    return {"!" + printCondition(E->operand(0), Precedence::Unary),
            Precedence::Unary};
  case Op::Complement:
    return {"~" +
                printOperand(unpromoted(E->operand(0)), "~", Precedence::Unary),
            Precedence::Unary};
  case Op::Select: {
    auto [Then, Else] = std::pair(E->operand(1), E->operand(2));
    if (isBalancing(Then) != isBalancing(Else))
      std::tie(Then, Else) = balanced(Then, Else);
    else if (Lang == Language::C)
      std::tie(Then, Else) = std::pair(unpromoted(Then), unpromoted(Else));
    return {printCondition(E->operand(0), E->operand(0)->isComparison()
                                              ? Precedence::Equality
                                              : Precedence::LogicalOr) +
                " ? " + print(Then, Precedence::LogicalOr) + " : " +
                print(Else, Precedence::Assignment),
            Precedence::Assignment};
  }
  case Op::Convert:
  case Op::Cast:
    return renderCast(E);
  case Op::Construct:
    return renderConstruct(E);
  case Op::Verbatim: {
    Printed Result = renderVerbatim(E);
    return isReference(E) ? addressOf(*E->type().Element, Result) : Result;
  }
  default:
    return renderBinary(E);
  }
}

std::string Printer::printStore(const Expr *Target, const Expr *Value,
                                Form Written) const {
  if (Target->is(Op::Field) && !Target->member().Setter.empty())
    return renderField(Target->operand(0), Target->member().Setter).Text + "(" +
           print(Value, Precedence::Assignment) + ")";
  const Expr *Update = withoutConversion(Value);
  if (Written != Form::Plain && Update->op() >= Op::Add &&
      Update->op() <= Op::BitXor) {
    auto [Left, Right] = balanced(Update->operand(0), Update->operand(1));
    if (Right == Target && Update->is(Op::Add) && !Target->type().isPointer())
      std::swap(Left, Right);
    std::string Symbol = spelling(Update->op()).str();
    bool Steps = Written != Form::Compound && Update->op() <= Op::Subtract &&
                 equalsInteger(Right, 1);
    if (Left == Target && !Steps)
      return print(Target, Precedence::Unary) + " " + Symbol + "= " +
             printOperand(Right, Symbol + "=", Precedence::Assignment);
    if (Left == Target)
      return Written == Form::Prefix
                 ? Symbol + Symbol + print(Target, Precedence::Unary)
                 : print(Target, Precedence::Postfix) + Symbol + Symbol;
  }
  return print(Target, Precedence::Unary) + " = " + printConverted(Value);
}

std::string Printer::print(ArrayRef<Move> Moves) const {
  if (Moves.empty())
    return "skip";
  auto Side = [&](const Expr *Move::*Part) {
    return join(map_range(Moves, [&](const Move &M) { return print(M.*Part); }),
                ", ");
  };
  return Side(&Move::Target) + " := " + Side(&Move::Value);
}

} // namespace symflat::ir
