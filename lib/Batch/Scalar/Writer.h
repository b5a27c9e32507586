//===- Writer.h - The values of a graph, as C or C++ ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_SCALAR_WRITER_H
#define SYMFLAT_LIB_BATCH_SCALAR_WRITER_H

#include "Graph/Names.h"
#include "Scalar/Table.h"

#include "llvm/ADT/DenseSet.h"

#include <functional>

namespace symflat::batch {

/// What the code around a computation is like.
struct Setting {
  bool IsCxx = true;
  /// The text of an Input's place, or of a Given's test.
  std::function<std::string(const ir::Expr *)> Read;
  /// The function, if any, that keeps an operation from being fused with the
  /// sum that it goes into.
  std::string Barrier;

  std::string comment(llvm::StringRef Sentences) const;
};

/// An expression, and how loosely it binds.
struct Term {
  enum Binding { Primary, Unary, Product, Sum, Loose };
  std::string Text;
  Binding Binds = Primary;

  /// In parentheses if it binds more loosely than \p Limit.
  std::string within(Binding Limit) const {
    return Binds > Limit ? "(" + Text + ")" : Text;
  }
};

/// Declares each value as it is first asked for. One that has a single use and
/// no name of the author's goes into the expression that uses it.
class Writer {
public:
  Writer(const Graph &G, const Pairs &Paired, const Setting &Around,
         NameSet &Names)
      : G(G), Paired(Paired), Around(Around), Names(Names) {}
  Writer(const Writer &) = delete;
  virtual ~Writer() = default;

  /// Counts the uses of all that \p Roots need. This comes first.
  void survey(llvm::ArrayRef<Ref> Roots);
  /// \p Value as one number of its own precision, or a condition as 0 or 1.
  virtual Term scalar(Ref Value) = 0;
  /// \p Value as a float or a double.
  Term number(Ref Value, bool AsFloat);
  /// The outcomes of \p Tests, as an int.
  virtual Term bits(const Table::Group &Tests) = 0;
  /// Declares an array of \p Values. \returns a pointer to its first number.
  virtual Term array(llvm::StringRef Name, llvm::ArrayRef<Ref> Values,
                     bool AsFloat);

  /// Declares a constant, whose name is made from \p Wanted.
  Term declare(llvm::StringRef Type, llvm::StringRef Wanted,
               const llvm::Twine &Value);
  void line(const llvm::Twine &Statement) {
    Code += ("  " + Statement + "\n").str();
  }
  Term convert(llvm::StringRef Type, const Term &Value) const;
  static llvm::StringRef typeOf(bool IsFloat) {
    return IsFloat ? "float" : "double";
  }
  /// All that was written.
  virtual std::string finish() { return std::move(Code); }

protected:
  /// The node whose variable holds \p N.
  virtual const Node *leadOf(const Node *N) const = 0;
  /// Visits the operands of \p Lead's operation. One \p IsWhole if its text is
  /// needed once, and as it is.
  virtual void forEachOperand(
      const Node *Lead,
      llvm::function_ref<void(const Node *, bool IsWhole)> Visit) const = 0;
  virtual Term formula(const Node *Lead) = 0;
  virtual std::string typeFor(const Node *Lead) = 0;
  /// The author's name for \p Lead's variable; empty if there is none.
  virtual std::string nameFor(const Node *Lead) const = 0;

  Term operation(const Node *Lead);
  /// An Input, a Given, a Constant or True.
  Term leaf(Ref Value, bool AsFloat);
  /// The author's name for \p N, or one made from its place.
  std::string labelOf(const Node *N) const;
  /// A sum, product, quotient or comparison of \p N's operands, which \p
  /// Operand gives by their positions, with or without their signs.
  static Term infix(const Node &N,
                    llvm::function_ref<Term(unsigned, bool)> Operand);
  /// An operation on the bits of \p N's operands, which are whole numbers.
  Term onBits(const Node &N);
  /// Whether the operands of \p N are taken as floats.
  bool takesFloats(const Node &N) const {
    return Paired.isFloat(&N) && N.What != Kind::Narrow;
  }

  const Graph &G;
  const Pairs &Paired;
  const Setting &Around;
  NameSet &Names;
  std::string Code;

private:
  llvm::DenseMap<const Node *, unsigned> Uses;
  /// The computed operands of sums. A compiler can find a product to fuse in
  /// more than a multiplication: in x / 2, x + x or abs(x * x).
  llvm::DenseSet<const Node *> Terms;
  llvm::DenseMap<const Node *, Term> Written;
};

/// Writes plain C, one value at a time.
std::unique_ptr<Writer> makePlainWriter(const Graph &G, const Pairs &Paired,
                                        const Setting &Around, NameSet &Names);
/// Writes the vector extensions of GCC and Clang, for SSE2.
std::unique_ptr<Writer> makeVectorWriter(const Graph &G, const Pairs &Paired,
                                         const Setting &Around, NameSet &Names);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_SCALAR_WRITER_H
