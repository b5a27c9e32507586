//===- Context.cpp - Makes and owns the IR --------------------------------===//

#include "symflat/IR/Context.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::ir {

std::string Declarator::declare(StringRef Name) const {
  StringRef Head = StringRef(Before).rtrim();
  bool Tight = Name.empty() || Head.ends_with("*") || Head.ends_with("&");
  return (Head + (Tight ? "" : " ") + Name + After).str();
}

Declarator Declarator::around(StringRef Mark) const {
  if (After.empty() || After[0] == ')')
    return {Declarator{Before}.declare(Mark), After};
  return {Before + " (" + Mark.str(), ")" + After};
}

Context::Context(Language Lang, bool IntWraps) : Lang(Lang) {
  Int = make(Type{.Kind = TypeKind::Integer,
                  .Spelling = {"int"},
                  .Bits = 32,
                  .IsSigned = true,
                  .Rank = 1,
                  .Wraps = IntWraps});
  Bool = make(Type{.Kind = TypeKind::Bool,
                   .Spelling = {Lang == Language::C ? "_Bool" : "bool"},
                   .Bits = 1});
}

void Expr::Profile(FoldingSetNodeID &Key) const {
  Key.AddInteger(static_cast<unsigned>(Operation));
  Key.AddPointer(Ty);
  Key.AddPointer(Payload);
  for (const Expr *Operand : Operands)
    Key.AddInteger(Operand->Id);
}

const Expr *Context::unique(Op O, const Type &Ty,
                            ArrayRef<const Expr *> Operands,
                            const void *Payload) {
  Expr Node;
  Node.Operation = O;
  Node.Ty = &Ty;
  Node.Payload = Payload;
  Node.Operands = Operands;
  FoldingSetNodeID Key;
  Node.Profile(Key);
  void *Position = nullptr;
  if (const Expr *Known = Expressions.FindNodeOrInsertPos(Key, Position))
    return Known;

  Node.Id = Expressions.size();
  Node.Operands = save(Operands);
  Node.IsConstant =
      (Ty.isIntegral() || Ty.isFloat()) && !Node.isPlace() && O != Op::Verbatim;
  Node.IsInvariant =
      Node.IsConstant || (O == Op::Verbatim && Node.text().Assumed);
  if (O == Op::Verbatim)
    Node.Effects = Node.text().Effects;
  for (const Expr *Operand : Operands) {
    Node.IsConstant &= Operand->IsConstant;
    Node.IsInvariant &= Operand->IsInvariant;
    Node.Size = SaturatingAdd(Node.Size, Operand->Size);
    Node.Effects = std::max(Node.Effects, Operand->Effects);
  }
  auto *Made = new (Arena) Expr(Node);
  Expressions.InsertNode(Made, Position);
  return Made;
}

const Expr *Context::literal(const Type &Ty, Number Value, StringRef Spelling) {
  // One name can have two values, as a template's parameter does.
  const auto *Whole = std::get_if<APSInt>(&Value);
  APInt Bits =
      Whole ? APInt(*Whole) : std::get<APFloat>(Value).bitcastToAPInt();
  std::string Key =
      (Spelling + " " + Ty.Spelling.Before + " " + toString(Bits, 16, false))
          .str();
  auto Entry =
      Literals.try_emplace(Key, Literal{std::move(Value), Spelling.str()})
          .first;
  return unique(Op::Literal, Ty, {}, &Entry->second);
}

/// The shortest decimal text that reads back as the finite \p Value.
static std::string decimal(const APFloat &Value) {
  SmallString<32> Digits;
  for (unsigned Precision = 1;; ++Precision) {
    Digits.clear();
    Value.toString(Digits, Precision, /*FormatMaxPadding=*/9);
    if (APFloat(Value.getSemantics(), Digits).bitwiseIsEqual(Value))
      break;
  }
  return Digits.str().lower() +
         (Digits.find_first_of(".E") == StringRef::npos ? ".0" : "");
}

const Expr *Context::number(const Type &Ty, Number Value) {
  if (const auto *Float = std::get_if<APFloat>(&Value)) {
    assert(Float->isFinite());
    return Float->isNegative()
               ? negate(number(Ty, -*Float))
               : literal(Ty, Value, decimal(*Float) + Ty.LiteralSuffix);
  }
  const auto &Whole = std::get<APSInt>(Value);
  if (Ty.Kind == TypeKind::Bool && Lang == Language::Cxx)
    return literal(Ty, Value, Whole.isZero() ? "false" : "true");
  // The language has no literals of the narrowest and the widest types.
  if (Ty.Rank == 0 || Ty.Bits > 64) {
    bool Fits = Whole.isSigned() ? Whole.isSignedIntN(32) : Whole.isIntN(31);
    if (Fits)
      return operation(Ty.IsEnum ? Op::Cast : Op::Convert, Ty,
                       integer(*Int, Whole.getExtValue()));
    return literal(Ty, Value,
                   "((" + Ty.Spelling.declare() + ")" + toString(Whole, 10) +
                       ")");
  }
  if (Whole.isSigned() && Whole.isMinSignedValue())
    return operation(Op::Subtract, Ty,
                     {number(Ty, ++APSInt(Whole)), integer(Ty, 1)});
  if (Whole.isNegative())
    return negate(number(Ty, -Whole));
  return literal(Ty, Value, toString(Whole, 10) + Ty.LiteralSuffix);
}

const Expr *Context::integer(const Type &Ty, int64_t Value) {
  if (Ty.isFloat()) {
    APFloat Magnitude(*Ty.Semantics, std::abs(Value));
    return number(Ty, Value < 0 ? -Magnitude : Magnitude);
  }
  return number(Ty,
                APSInt(APSInt::get(Value).extOrTrunc(Ty.Bits), !Ty.IsSigned));
}

const Expr *Context::variable(const Variable &V) {
  return unique(Op::Variable, *V.Ty, {}, &V);
}

const Expr *Context::temporary(StringRef Name, const Type &Ty) {
  return variable(
      *make(Variable{Name.str(), &Ty, Storage::Temporary, Ty.Spelling}));
}

const Expr *Context::field(const Expr *Object, const Member &M) {
  return unique(Op::Field, *M.Ty, Object, &M);
}

/// The member that \p Steps from \p Field lead to, as in "(&x)[1]"; or null.
static const Member *neighbourOf(const Expr *Field, int64_t Steps) {
  ArrayRef<Member> All = Field->operand(0)->type().Members;
  int64_t From = &Field->member() - All.data();
  if (Steps < -From || Steps >= std::ssize(All) - From)
    return nullptr;
  ArrayRef<Member> Crossed =
      All.slice(std::min(From, From + Steps) + 1, std::abs(Steps));
  return all_of(Crossed, std::mem_fn(&Member::Adjoins)) ? &All[From + Steps]
                                                        : nullptr;
}

/// Whether \p Array may be given the subscript \p Offset, or an unknown one.
/// People walk a whole matrix from its first element, which the language
/// forbids and compilers allow, but only through a pointer.
static bool staysInside(const Expr *Array, std::optional<int64_t> Offset) {
  auto Length = static_cast<int64_t>(Array->type().Length);
  if (!Length)
    return true;
  bool IsRow = Array->is(Op::Index) && Array->usesAsPlace(0);
  return Offset ? *Offset >= 0 && *Offset < Length + !IsRow
                : !IsRow || !equalsInteger(Array->operand(1), 0);
}

const Expr *Context::index(const Expr *Base, const Expr *Subscript) {
  // One element has one expression, however its subscript was written.
  std::optional<int64_t> Offset = evaluateInteger(Subscript);
  if (Offset && isInt<31>(*Offset))
    Subscript = integer(*Int, *Offset);
  if (Base->is(Op::Address)) {
    const Expr *Place = Base->operand(0);
    if (Offset == 0)
      return Place;
    if (const Member *Neighbour = Offset && Place->is(Op::Field)
                                      ? neighbourOf(Place, *Offset)
                                      : nullptr)
      return field(Place->operand(0), *Neighbour);
    std::optional<int64_t> Start = Place->is(Op::Index)
                                       ? evaluateInteger(Place->operand(1))
                                       : std::nullopt;
    // Past the object that a reference names, there is no way to write it.
    const Expr *Array = Start ? Place->operand(0) : nullptr;
    if (Array && Array->is(Op::Variable) && Array->variable().IsReference)
      Start.reset();
    if (Start == 0 && staysInside(Array, Offset))
      return index(Array, Subscript);
    if (Start && Offset && isInt<30>(*Start) && isInt<30>(*Offset) &&
        staysInside(Array, *Start + *Offset))
      return index(Array, integer(*Int, *Start + *Offset));
  }
  return unique(Op::Index, *Base->type().Element, {Base, Subscript});
}

const Expr *Context::dereference(const Expr *Pointer) {
  return index(Pointer, integer(*Int, 0));
}

const Expr *Context::address(const Expr *Place, const Type &PointerType) {
  return unique(Op::Address, PointerType, Place);
}

const Expr *Context::negate(const Expr *Value) {
  return Value->is(Op::Negate) ? Value->operand(0)
                               : unique(Op::Negate, Value->type(), Value);
}

const Expr *Context::logicalNot(const Expr *Condition) {
  if (Condition->is(Op::Not))
    return Condition->operand(0);
  Op Opposite = Op::Not;
  // With NaN, neither a < b nor a >= b holds.
  bool Ordered =
      Condition->isComparison() && !Condition->operand(0)->type().isFloat();
  for (auto [A, B] : {std::pair(Op::Equal, Op::NotEqual),
                      std::pair(Op::Less, Op::GreaterEqual),
                      std::pair(Op::Greater, Op::LessEqual)})
    if ((Ordered || A == Op::Equal) && (Condition->is(A) || Condition->is(B)))
      Opposite = Condition->is(A) ? B : A;
  return Opposite == Op::Not
             ? unique(Op::Not, truthType(), Condition)
             : unique(Opposite, truthType(), Condition->operands());
}

const Expr *unpromoted(const Expr *E) {
  if (!E->is(Op::Convert))
    return E;
  const Type &From = E->operand(0)->type(), &To = E->type();
  bool Promotes = From.isIntegral() && From.Rank == 0 && To.isIntegral() &&
                  To.Rank == 1 && To.IsSigned && From.Bits < To.Bits;
  return Promotes ? E->operand(0) : E;
}

/// \p E without a conversion between integer types that cannot change it.
static const Expr *unconverted(const Expr *E) {
  // Compilers warn about an enumeration beside a float.
  if (!E->is(Op::Convert) || E->operand(0)->type().IsEnum)
    return E;
  return E->type().isIntegral() && E->operand(0)->isTruthValue()
             ? E->operand(0)
             : unpromoted(E);
}

const Expr *Context::operation(Op O, const Type &Ty,
                               ArrayRef<const Expr *> Operands) {
  // Inlining sends truth values and small integers through int and back.
  if (O == Op::Convert && !Ty.isPointer() && !Operands[0]->isConstant())
    if (const Expr *Source = unconverted(Operands[0]); Source != Operands[0])
      return &Source->type() == &Ty ? Source : unique(O, Ty, Source);
  if (O == Op::NotEqual && Operands[0]->isTest() &&
      &Operands[0]->type() == &Ty && equalsInteger(Operands[1], 0))
    return Operands[0];
  // A choice between places must vanish with its condition, or they escape.
  if (O == Op::Select)
    if (std::optional<bool> Taken = evaluateCondition(Operands[0]))
      return Operands[*Taken ? 1 : 2];
  return unique(O, Ty, Operands);
}

const Expr *Context::cast(const Expr *Value, const Type &To,
                          const Type &Alias) {
  return unique(Op::Cast, To, Value, &Alias == &To ? nullptr : &Alias);
}

const Expr *Context::verbatim(const Text &T, const Type &Ty,
                              ArrayRef<const Expr *> Operands) {
  assert(T.Holes.size() == Operands.size() &&
         T.Pieces.size() == Operands.size() + 1);
  return unique(Op::Verbatim, Ty, Operands, &T);
}

const Expr *Context::withOperands(const Expr *E,
                                  ArrayRef<const Expr *> Operands) {
  if (Operands == E->operands())
    return E;
  if (E->is(Op::Index))
    return index(Operands[0], Operands[1]);
  return E->Payload ? unique(E->op(), E->type(), Operands, E->Payload)
                    : operation(E->op(), E->type(), Operands);
}

const Expr *Context::mapOperands(const Expr *E,
                                 function_ref<const Expr *(const Expr *)> Map) {
  return withOperands(E, to_vector<4>(map_range(E->operands(), Map)));
}

const Expr *Context::replace(const Expr *E, const Expr *Old, const Expr *New) {
  if (E == Old)
    return New;
  return mapOperands(
      E, [&](const Expr *Operand) { return replace(Operand, Old, New); });
}

const Expr *
Context::substitute(const Expr *E,
                    function_ref<const Expr *(const Expr *)> ValueOf) {
  const Expr *Value = E->isPlace() ? ValueOf(E) : E;
  return Value == E ? substituteInside(E, ValueOf) : Value;
}

const Expr *
Context::substituteInside(const Expr *E,
                          function_ref<const Expr *(const Expr *)> ValueOf) {
  unsigned I = 0;
  return mapOperands(E, [&](const Expr *Operand) {
    return E->usesAsPlace(I++) ? substituteInside(Operand, ValueOf)
                               : substitute(Operand, ValueOf);
  });
}

std::vector<const Expr *> Context::parts(const Expr *Place) {
  std::vector<const Expr *> Parts;
  for (const Member &M : Place->type().Members)
    Parts.push_back(field(Place, M));
  for (uint64_t I = 0; I != Place->type().Length; ++I)
    Parts.push_back(index(Place, integer(*Int, I)));
  return Parts;
}

std::vector<const Expr *> Context::leaves(const Expr *Place) {
  if (Place->type().isScalar())
    return {Place};
  std::vector<const Expr *> Leaves;
  for (const Expr *Part : parts(Place))
    append_range(Leaves, leaves(Part));
  return Leaves;
}

Stmt *Context::assign(const Origin &From, const Expr *Target,
                      const Expr *Value) {
  return make(Stmt{StmtKind::Assign, From, Target, Value});
}

Stmt *Context::branch(const Origin &From, const Expr *Condition, Block Then,
                      Block Else) {
  return make(Stmt{StmtKind::If, From, nullptr, Condition, std::move(Then),
                   std::move(Else)});
}

Block Context::clone(const Block &Statements) {
  Block Copy;
  for (const Stmt *S : Statements) {
    Stmt *Made = Copy.emplace_back(make(*S));
    Made->Body = clone(S->Body);
    Made->Else = clone(S->Else);
  }
  return Copy;
}

} // namespace symflat::ir
