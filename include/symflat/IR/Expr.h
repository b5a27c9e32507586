//===- Expr.h - Variables and expressions -----------------------*- C++ -*-===//
//
// Expressions are immutable and unique: equal trees have equal addresses. They
// have no effects, except that a Verbatim node may. Until Stage::Merged,
// such a node is only ever the whole value of a statement.
//
// A place (Variable, Field or Index) stands for the value in it wherever a
// value is wanted. References and "this" are pointers, and *p is p[0].
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_IR_EXPR_H
#define SYMFLAT_IR_EXPR_H

#include "symflat/IR/Type.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/FoldingSet.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <map>
#include <optional>
#include <variant>

namespace symflat::ir {

class Expr;
struct Origin;
struct Premise;

enum class Storage {
  Parameter, ///< Of the function that lists it.
  Local,     ///< Declared by the author.
  Argument,  ///< A parameter of an inlined call.
  Temporary, ///< Made by symflat.
  Pinned,    ///< A local declared by code that is kept as written.
  Global,
};

struct Variable {
  std::string Name;
  const Type *Ty = nullptr;
  Storage Kind = Storage::Temporary;
  /// The type as the author wrote it; for a reference, the type referred to.
  Declarator Spelling;
  /// A pointer that is written as the object it points to.
  bool IsReference = false;
  bool IsThis = false;
  /// Whether it stands for one scalar of an aggregate that has been split.
  bool IsPart = false;
  /// Whether the variable, or the object it refers or points to, is constant.
  bool IsConst = false;
  /// Whether it is a pointer or reference that is declared restrict.
  bool IsRestricted = false;
  /// The variable that lowering made for the author's declaration. Inlining and
  /// the laws make copies of it.
  const Variable *Original = nullptr;
  /// The values in the scalars of a constant table.
  std::map<const Expr *, const Expr *> Table;
  /// For a local of the entry itself, a number for the statement that declares
  /// it, which "int a, b;" gives to both. Otherwise 0.
  unsigned Declaration = 0;
  /// Where the author declared it, if it is a local.
  const Origin *DeclaredAt = nullptr;

  /// Whether symflat writes the declaration, and so may move or drop it.
  bool isMovable() const { return Kind == Storage::Local || isIntroduced(); }
  /// Whether the author declared no local variable for it.
  bool isIntroduced() const {
    return Kind == Storage::Argument || Kind == Storage::Temporary;
  }
};

using Number = std::variant<llvm::APSInt, llvm::APFloat>;

/// How tightly printed text binds, loosest first.
enum class Precedence {
  Comma,
  Assignment,
  LogicalOr,
  LogicalAnd,
  BitOr,
  BitXor,
  BitAnd,
  Equality,
  Relational,
  Shift,
  Additive,
  Multiplicative,
  Unary,
  Postfix,
};

enum class Effect {
  None,     ///< A function of its operands.
  Isolated, ///< Must happen, but touches nothing that the IR can name.
  Outside,  ///< May read, write or throw past anything shared.
};

/// Source text that symflat does not look into, such as an outside call, with
/// a hole for each operand.
struct Text {
  enum class Use {
    Value,
    Temporary, ///< A value that must not be written as an lvalue.
    Place,
    Read,    ///< A place that the text only reads, and keeps no address of.
    Mention, ///< A place that the text itself names; nothing is printed.
    Named,   ///< Likewise, the value of a parameter that nothing changes.
  };
  struct Hole {
    Use How = Use::Value;
    Precedence Needs = Precedence::Assignment;
    /// The constant type to cast to, where overloading could tell.
    std::string ConstView;
    /// The type that the text converts the value to, if that is another or is
    /// bool.
    const Type *Becomes = nullptr;
    /// Whether it is a pointer of which the text asks only whether it is null.
    bool IsTested = false;
    bool isPrinted() const { return How != Use::Mention && How != Use::Named; }
    bool operator==(const Hole &) const = default;
  };
  enum class Function { Unknown, Abs, Min, Max };
  /// All that a call of the library does, to the container that is its first
  /// operand, or else the vector that it initializes. From Reserve on it may
  /// allocate or change elements, and from Create on the length.
  enum class Access {
    None,
    Size,
    Empty,
    Element, ///< The address of the element that the second operand numbers.
    First,
    Last,
    View, ///< A span of all of it.
    Reserve,
    Create, ///< An empty vector, or one of as many zeros as its operand says.
    Clear,
    Append, ///< Of the other operands, which are an element or its members.
    Shrink,
    Resize,
    Copy, ///< From the last operand, as the next two are.
    Move,
    Swap,
  };
  /// Ends a text that calls an overloaded arrow. A plain arrow implies it.
  static constexpr llvm::StringRef ArrowCall = ".operator->()";

  /// What precedes each hole, and what follows the last.
  std::vector<std::string> Pieces;
  std::vector<Hole> Holes;
  Precedence Binds = Precedence::Postfix;
  Effect Effects = Effect::None;
  /// Whether some holes are evaluated after an effect, or not at all.
  bool IsInterleaved = false;
  /// Whether its effects count as Outside only because it stores in the places
  /// in its holes. It keeps no address, so other places could serve for them.
  bool OnlyStoresInHoles = false;
  /// Whether this is a whole statement, kept as written.
  bool IsStatement = false;
  /// Whether that statement declares something for the rest of its block.
  bool Declares = false;
  /// Whether a copy of that statement would have state or types of its own.
  bool IsUnique = false;
  /// The parameters of the entry that that statement uses.
  std::vector<std::string> Parameters;
  /// The locals that it uses, which are pinned.
  std::vector<const Variable *> Locals;
  /// Whether the text names an object, whose address the node then stands for.
  bool IsReference = false;
  /// Whether it is known to read no floating-point number but its operands.
  bool IsFloatBlind = false;
  /// Whether it is a function, such as sqrt, that has equal values for the two
  /// zeros.
  bool IsContinuousAtZero = false;
  /// Whether control never continues past it.
  bool NeverReturns = false;
  /// Whether it is a use of the macro assert.
  bool IsAssertion = false;
  /// Whether it is the condition of an #if.
  bool IsCondition = false;
  /// For a constant that another build may give another value: the value in
  /// this one, and what it takes to rely on that.
  const Expr *Assumed = nullptr;
  const Premise *Assumption = nullptr;
  /// If it is a macro: what it takes to compute with it in another way.
  const Premise *Typing = nullptr;
  Function Meaning = Function::Unknown;
  Access OnContainer = Access::None;
  /// For Min the matching Max, and the reverse.
  const Text *Opposite = nullptr;
  /// Whether a Min or Max may pick either of two zeros.
  bool PicksAnyZero = false;
};

enum class Op {
  Literal,
  Variable,
  Field,
  Index,
  Address,
  Negate,
  Not,
  Complement,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  ShiftLeft,
  ShiftRight,
  BitAnd,
  BitOr,
  BitXor,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  LogicalAnd,
  LogicalOr,
  Select,
  Convert, ///< A conversion that the author left implicit.
  Cast,
  Construct,
  Verbatim,
};

/// A number, and how it was written: "0x10", "1e-9f" or a constant's name. A
/// minus sign is a Negate node, never part of the spelling.
struct Literal {
  Number Value;
  std::string Spelling;
};

class Expr : public llvm::FoldingSetNode {
public:
  Op op() const { return Operation; }
  bool is(Op Other) const { return Operation == Other; }
  const Type &type() const { return *Ty; }
  llvm::ArrayRef<const Expr *> operands() const { return Operands; }
  const Expr *operand(unsigned I) const { return Operands[I]; }
  /// The order of creation: a deterministic sort key.
  unsigned id() const { return Id; }

  const Literal &literal() const { return payload<Literal>(Op::Literal); }
  const Variable &variable() const { return payload<Variable>(Op::Variable); }
  const Member &member() const { return payload<Member>(Op::Field); }
  const Text &text() const { return payload<Text>(Op::Verbatim); }
  /// The type of a conversion, by the author's alias if the cast had one.
  const Declarator &castSpelling() const {
    return (Payload ? payload<Type>(Op::Cast) : *Ty).Spelling;
  }

  /// Whether it differs from \p Other in its operands at most.
  bool hasOperatorOf(const Expr &Other) const {
    return Operation == Other.Operation && Ty == Other.Ty &&
           Payload == Other.Payload && Operands.size() == Other.Operands.size();
  }
  bool isPlace() const {
    return is(Op::Variable) || is(Op::Field) || is(Op::Index);
  }
  bool isComparison() const { return op() >= Op::Less && op() <= Op::NotEqual; }
  /// Whether it is a comparison or a logical operator, and so is 0 or 1.
  bool isTest() const {
    return isComparison() || is(Op::Not) || is(Op::LogicalAnd) ||
           is(Op::LogicalOr);
  }
  bool isTruthValue() const {
    return isTest() || type().Kind == TypeKind::Bool;
  }
  bool isConversion() const { return is(Op::Convert) || is(Op::Cast); }
  /// Whether it is made of literals and operators alone.
  bool isConstant() const { return IsConstant; }
  /// Whether it is constant in each build, if not the same in all.
  bool isInvariant() const { return IsInvariant; }
  /// The number of nodes in it, as a tree; at most UINT_MAX.
  unsigned size() const { return Size; }
  /// The strongest effect of any node in it.
  Effect effects() const { return Effects; }
  /// Whether operand \p I is used as a place and not read.
  bool usesAsPlace(unsigned I) const;

  // NOLINTNEXTLINE(readability-identifier-naming): FoldingSet's interface.
  void Profile(llvm::FoldingSetNodeID &Key) const;

private:
  friend class Context;
  template <typename T> const T &payload([[maybe_unused]] Op Expected) const {
    assert(is(Expected));
    return *static_cast<const T *>(Payload);
  }

  Op Operation = Op::Literal;
  bool IsConstant = false;
  bool IsInvariant = false;
  Effect Effects = Effect::None;
  unsigned Id = 0;
  unsigned Size = 1;
  const Type *Ty = nullptr;
  const void *Payload = nullptr;
  llvm::ArrayRef<const Expr *> Operands;
};

using ExprVisitor = llvm::function_ref<void(const Expr *)>;

/// Calls \p Visit on \p E and on everything in it, parents first.
void forEachNode(const Expr *E, ExprVisitor Visit);
/// Calls \p Visit on each whole place that evaluating \p E reads.
void forEachRead(const Expr *E, ExprVisitor Visit);
/// Calls \p Visit on each whole place that finding \p Place reads.
void forEachReadInPlace(const Expr *Place, ExprVisitor Visit);
/// The variable whose own storage holds \p Place; null behind a pointer.
const Variable *storageOf(const Expr *Place);
/// The number of negations in \p E, not counting those of constants.
unsigned countNegations(const Expr *E);

inline const Expr *withoutSign(const Expr *E) {
  return E->is(Op::Negate) ? E->operand(0) : E;
}
inline const Expr *withoutCast(const Expr *E) {
  return E->isConversion() ? E->operand(0) : E;
}

/// The value of \p E, if it is constant and defined.
std::optional<Number> evaluate(const Expr *E);
std::optional<int64_t> evaluateInteger(const Expr *E);
std::optional<bool> evaluateCondition(const Expr *E);
/// Whether \p E is a constant equal to \p Value.
bool equalsInteger(const Expr *E, int Value);

} // namespace symflat::ir

#endif // SYMFLAT_IR_EXPR_H
