//===- Graph.h - Code without statements ------------------------*- C++ -*-===//
//
// What a kernel computes for one element: a graph of numbers and conditions, in
// which equal nodes have equal addresses. An edge carries a sign, so a value
// and its negation, or a condition and its opposite, share one node.
//
// Every number is a double. A float is a double that happens to fit, and so is
// an integer or a bool.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_GRAPH_GRAPH_H
#define SYMFLAT_LIB_BATCH_GRAPH_GRAPH_H

#include "symflat/IR/Expr.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/PointerIntPair.h"

#include <deque>

namespace symflat::batch {

enum class Kind {
  // Conditions.
  True,
  And,
  Mux, ///< If the first operand, the second; otherwise the third.
  Less,
  LessEqual,
  Equal,
  Given, ///< Place, which is a test of the caller's pointers.
  SignBit,
  // Values.
  Select,    ///< As Mux, between values.
  Undefined, ///< What the program must not use; never an operand.
  Constant,
  Input,   ///< What Place holds on entry.
  Address, ///< Of Place; gone once all statements have run.
  Add,
  Multiply,
  Divide,
  Sqrt,
  Abs,
  Min, ///< b < a ? b : a
  Max, ///< a < b ? b : a
  CopySign,
  Floor,
  Ceil,
  Trunc,
  Narrow, ///< Rounds to float.
  BitAnd,
  BitOr,
  BitXor,
};

enum class Precision { Single, Double };

struct Node;

/// A node, perhaps negated.
class Ref {
public:
  Ref() = default;
  Ref(const Node *N, bool IsNegated = false) : Edge(N, IsNegated) {}

  const Node *node() const { return Edge.getPointer(); }
  const Node *operator->() const { return node(); }
  bool isNegated() const { return Edge.getInt(); }
  Ref negatedIf(bool Flip) const { return {node(), isNegated() != Flip}; }
  Ref operator-() const { return negatedIf(true); }
  Ref operator~() const { return negatedIf(true); }
  bool operator==(const Ref &) const = default;
  /// By age, so that no output depends on addresses.
  bool operator<(const Ref &Other) const;

  bool is(Kind K) const;
  bool isTrue() const { return is(Kind::True) && !isNegated(); }
  bool isFalse() const { return is(Kind::True) && isNegated(); }
  /// The value of a Constant.
  double number() const;
  /// What a Select or Mux gives if its condition is \p Holds.
  Ref arm(bool Holds) const;

private:
  struct Traits : llvm::PointerLikeTypeTraits<const void *> {
    // NOLINTNEXTLINE(readability-identifier-naming): the base's interface.
    static const Node *getFromVoidPointer(const void *P) {
      return static_cast<const Node *>(P);
    }
  };
  llvm::PointerIntPair<const Node *, 1, bool, Traits> Edge;
};

struct Node {
  Kind What;
  llvm::SmallVector<Ref, 3> Operands;
  /// Whether the value always fits a float. Arithmetic then rounds to one.
  bool IsSingle = true;
  /// Of a Constant; never negative.
  double Magnitude = 0;
  const ir::Expr *Place = nullptr;
  /// Greater than that of any operand.
  unsigned Id = 0;

  bool isCondition() const { return What <= Kind::SignBit; }
  bool isGate() const { return What == Kind::And || What == Kind::Mux; }
  bool isTest() const { return isCondition() && !isGate(); }
  bool isSlow() const { return What == Kind::Divide || What == Kind::Sqrt; }
};

/// Makes nodes. Unless it says otherwise, a method changes no bit of a result.
class Graph {
public:
  Graph() = default;
  Graph(const Graph &) = delete;
  Graph(Graph &&) = default;

  Ref truth(bool Value);
  Ref both(Ref A, Ref B);
  Ref either(Ref A, Ref B) { return ~both(~A, ~B); }
  Ref mux(Ref Condition, Ref Then, Ref Else);
  /// \p What is Less, LessEqual or Equal.
  Ref compare(Kind What, Ref A, Ref B);
  Ref signBit(Ref Value);
  Ref given(const ir::Expr *Test);

  Ref undefined() { return intern({Kind::Undefined}); }
  Ref constant(double Value);
  Ref input(const ir::Expr *Place, Precision Fits);
  Ref address(const ir::Expr *Place);
  Ref select(Ref Condition, Ref Then, Ref Else);
  /// Add, Multiply, Divide or Sqrt, rounded to \p Rounding.
  Ref arithmetic(Kind What, Precision Rounding, llvm::ArrayRef<Ref> Operands);
  /// Any other function, from Abs on.
  Ref apply(Kind What, llvm::ArrayRef<Ref> Operands);
  /// \p N with other operands.
  Ref withOperands(const Node &N, llvm::ArrayRef<Ref> Operands);

  /// A value that equals \p Value as a number, though a zero may have the other
  /// sign. Here a - b and b - a are one node.
  Ref loosen(Ref Value);

  /// Gives \p N the name that the author had for it, unless it has one.
  void setName(const Node *N, const std::string &Name) {
    Names.try_emplace(N, Name);
  }
  /// Empty if there is none. Several nodes may have the same.
  std::string nameOf(const Node *N) const { return Names.lookup(N); }

private:
  Ref intern(Node Wanted);
  Ref loosenNode(const Node &N);

  using Key =
      std::tuple<Kind, llvm::SmallVector<Ref, 3>, bool, uint64_t, unsigned>;
  std::deque<Node> Nodes;
  std::map<Key, const Node *> Known;
  llvm::DenseMap<const Node *, Ref> Loose;
  llvm::DenseMap<const Node *, std::string> Names;
  /// The sums that loosen has chosen to stand for their negations too.
  std::map<std::tuple<Ref, Ref, bool>, Ref> LooseSums;
};

/// \p Roots and all that they need, operands first. The operands of a node that
/// \p IsGiven are not needed.
std::vector<const Node *>
schedule(llvm::ArrayRef<Ref> Roots,
         llvm::function_ref<bool(const Node *)> IsGiven = nullptr);

/// \p Roots, with what \p Map makes of each node in its place. \p Map gets the
/// node with its operands already replaced, unless it \p IsGiven.
std::vector<Ref>
rewrite(Graph &G, llvm::ArrayRef<Ref> Roots, llvm::function_ref<Ref(Ref)> Map,
        llvm::function_ref<bool(const Node *)> IsGiven = nullptr);

/// About how many instructions \p Nodes take.
unsigned costOf(llvm::ArrayRef<const Node *> Nodes);

inline bool Ref::is(Kind K) const { return node()->What == K; }
inline bool Ref::operator<(const Ref &Other) const {
  return std::pair(node()->Id, isNegated()) <
         std::pair(Other->Id, Other.isNegated());
}
inline double Ref::number() const {
  return isNegated() ? -node()->Magnitude : node()->Magnitude;
}
inline Ref Ref::arm(bool Holds) const {
  return node()->Operands[Holds ? 1 : 2].negatedIf(isNegated());
}

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_GRAPH_GRAPH_H
