//===- Runner.h - Runs a loop on symbols ------------------------*- C++ -*-===//
//
// Integers and addresses are computed. Each element starts out as a symbol for
// itself, which can only be moved and negated.
//
// A size that is unknown, or large, is a *parameter*, and the loop is run for
// many values of it. That decides what it does for all, because it may then
// only add, halve and compare, with small constants: which round moves which
// element depends on the order of a few such sums, and past some size that
// order depends only on the parity.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_MAPS_RUNNER_H
#define SYMFLAT_LIB_LAWS_ARRAYS_MAPS_RUNNER_H

#include "Arrays/Ranges/Ranges.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace symflat::laws {

/// A fixed place, and the subscripts and member numbers that lead on from it.
struct Slot {
  const ir::Expr *Root = nullptr;
  llvm::SmallVector<int, 4> Path;

  bool operator==(const Slot &) const = default;
  bool operator<(const Slot &Other) const {
    return Root != Other.Root ? Root->id() < Other.Root->id()
                              : Path < Other.Path;
  }
};

/// The path to the scalar \p Leaf from the variable that it lies in.
llvm::SmallVector<int, 2> pathOf(const ir::Expr *Leaf);

class Runner {
public:
  struct Value {
    enum { Number, Address, Symbol } Is = Number;
    Wide Count = 0;
    /// What it points to, or where it came from.
    Slot At;
    /// For an address, whether At is an element, so that it may be stepped.
    bool IsElement = false;
    bool IsNegated = false;
    /// For a symbol, the type of At.
    const ir::Type *Own = nullptr;
  };
  struct Parameter {
    /// Its value in the program: a term or a constant.
    Linear Actual;
    /// The values to try.
    std::vector<int> Samples;
  };
  enum class Outcome {
    Done,
    /// It has left any range that the parameters could mean.
    RanAway,
    /// It has met a new parameter, which needs a value too.
    Again,
    Failed,
  };

  Runner(Buffers &World, Ranges Before, llvm::ArrayRef<ir::Stmt *> Statements);

  /// Runs the statements, with \p Given for the parameters.
  Outcome run(llvm::ArrayRef<int> Given);
  /// Whether the runs so far stand for all values of the parameters.
  bool areRunsEnough() const;

  std::vector<Parameter> Parameters;
  /// What the last run stored, other than in scalar variables.
  std::map<Slot, Value> Stored;
  /// The one buffer that symbols came from.
  const ir::Expr *Source = nullptr;
  /// The factor of the last product in a subscript, if there was one.
  std::optional<Wide> Width;
  llvm::SetVector<const ir::Expr *> Inputs, Scratch;
  /// For each root that was stored to, one such place.
  llvm::MapVector<const ir::Expr *, const ir::Expr *> Targets;
  /// Whether it failed at a cursor whose buffer is unknown.
  bool MetUnplaced = false;
  /// Whether it added to a vector, which it took to be empty at the start.
  bool Appends = false;

private:
  enum class Jump { None, Break, Continue };

  Value fail();
  Wide bind(const Linear &Actual);
  Wide literal(Wide Actual);
  Value input(const ir::Expr *E);
  Slot slotOf(const ir::Expr *Place, bool *IsElement = nullptr);
  Value step(Value Pointer, Wide Distance);
  Wide number(const ir::Expr *E);
  Value load(const ir::Expr *Place);
  Value convert(const ir::Expr *E);
  Value binary(const ir::Expr *E);
  Value evaluate(const ir::Expr *E);
  bool test(const ir::Stmt &S);
  void store(const ir::Stmt &S);
  void append(const ir::Expr *Call);
  Jump execute(llvm::ArrayRef<ir::Stmt *> Block);

  Buffers &World;
  Ranges Before;
  llvm::ArrayRef<ir::Stmt *> Statements;
  /// The largest sum of small constants in one statement, and the largest
  /// constant.
  Wide Reach = 0, Largest = 0;
  /// Whether the constants are taken as they are, which needs one run.
  bool IsExact = true;
  /// Whether anything was computed that rules out parameters.
  bool IsIrregular = false;
  /// The least maximum of the types that a number was narrowed to.
  Wide Narrowest = Zone::Unbounded;
  llvm::DenseMap<const ir::Expr *, Value> Variables;
  /// The outcomes that each test has had, as two bits.
  llvm::DenseMap<const ir::Stmt *, unsigned> Outcomes;
  llvm::DenseMap<const ir::Expr *, int> Appended;
  llvm::ArrayRef<int> Values;
  Outcome State = Outcome::Done;
  unsigned Steps = 0;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_MAPS_RUNNER_H
