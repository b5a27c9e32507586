//===- Converter.h - Runs a flat function on symbols ------------*- C++ -*-===//
//
// Both arms of each conditional are run, and their states are joined by the law
//
//   (x := a) if c else (x := b)   =   x := (a if c else b)
//
// which holds as evaluating a and b has no effect and cannot trap.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_CONVERT_CONVERTER_H
#define SYMFLAT_LIB_BATCH_CONVERT_CONVERTER_H

#include "Convert/Convert.h"
#include "Convert/Facts.h"
#include "Convert/Overlap.h"

#include "symflat/IR/Diagnostic.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace symflat::batch {

class Converter {
public:
  /// Fills \p Made, heeding the aliases that an earlier run has found.
  Converter(const Task &Wanted, const Overlaps &Aliased, Kernel &Made);
  llvm::Error run();
  /// In place of run: finds what Kernel::Prologue is to be.
  ir::Block findPrologue();
  /// What may overlap, among the scalars that this run has met.
  Overlaps overlaps(Places &AllTouched, Places &AllWritten) const;

private:
  struct State {
    /// The scalars that have been written.
    llvm::MapVector<const ir::Expr *, Ref> Cells;
    /// For a body: when each element of a pointer has been used so far, and
    /// when each bool has been loaded as the caller gave it.
    llvm::MapVector<const ir::Expr *, Ref> Used;
    Facts Known;
  };
  enum Jump { Return, Break, Continue };
  /// How control leaves some statements.
  struct Flow {
    struct Exit {
      std::optional<State> At;
      /// When it is taken, given that control came to the first statement.
      Ref When;
    };
    std::optional<State> AtEnd;
    std::map<Jump, Exit> Exits;
  };
  using Mapping = llvm::function_ref<Ref(Ref)>;

  // Convert.cpp
  /// Whether only entries use the global \p V, and no other if \p Alone.
  bool isPrivate(const ir::Variable &V, bool Alone) const;
  /// Whether \p V is a parameter, or a variable of the prologue.
  bool isInput(const ir::Variable &V) const;
  std::vector<const ir::Expr *> scalarsOf(const ir::Variable &Owner);
  Port portFor(const ir::Expr *Place, const State &End);
  void findSignature(const State &End);
  void findStores(const State &End);
  void findGuards(const State &End);
  void nameValues();

  // ConvertStmt.cpp
  Flow execute(const ir::Block &Statements, State Start);
  Flow execute(const ir::Stmt &S, State Start);
  Flow branch(const ir::Expr *Test, const ir::Block &Then,
              const ir::Block &Else, State Start);
  Flow unroll(const ir::Stmt &Loop, State Start);
  Flow jump(Jump How, State From);
  /// The flow of \p Steps, each of which starts where the one before it ends.
  Flow chain(std::vector<Flow> Steps, std::optional<State> AtEnd);
  /// Makes the jump \p How arrive at the end of \p Inside.
  Flow land(Jump How, Flow Inside);
  std::optional<State> join(Ref Condition, std::optional<State> Then,
                            std::optional<State> Else);
  void assign(const ir::Expr *Target, const ir::Expr *Value);
  /// Keeps the first reason for refusing. \returns a value to go on with.
  Ref fail(const llvm::Twine &Reason);

  // ConvertPlace.cpp
  Ref locate(const ir::Expr *Place);
  Ref stepsWithin(const ir::Expr *Place, Ref Offset, bool MayWalkOn);
  /// \p MayWalkOn is false for a subscript of an array, which stays in its row.
  Ref element(Ref Pointer, Ref Offset, bool MayWalkOn = true);
  Ref valueIn(const State &S, const ir::Expr *Place);
  Ref valueOnEntry(const ir::Expr *Place);
  void read(Ref Pointer, const ir::Type &Ty, std::vector<Ref> &Leaves);
  void write(Ref Pointer, llvm::ArrayRef<Ref> Leaves, Ref When);
  void store(const ir::Expr *Place, Ref Value, Ref When);
  void noteWritten(const ir::Expr *Place);
  /// The condition that \p Pointer is \p Address.
  Ref pointsTo(Ref Pointer, Ref Address);
  void noteUse(Ref Pointer);
  void noteUse(const ir::Expr *Object, Ref When);
  Ref isNull(const ir::Expr *Place);
  Ref areSame(const ir::Expr *A, const ir::Expr *B);
  static bool isVisible(const ir::Expr *Place);

  // ConvertExpr.cpp
  Ref value(const ir::Expr *E);
  Ref condition(const ir::Expr *E);
  void values(const ir::Expr *E, std::vector<Ref> &Leaves);
  Ref constant(const ir::Number &Value);
  Ref comparison(const ir::Expr *E);
  /// Runs \p Evaluate on an operand that counts only if \p Condition holds.
  void evaluateIf(Ref Condition, llvm::function_ref<void()> Evaluate);
  Ref isNonZero(Ref Value);
  Ref fromCondition(Ref Condition);
  Ref conversion(Ref Value, const ir::Type &From, const ir::Type &To);
  Ref floatOperation(ir::Op O, const ir::Type &Ty, Ref A, Ref B);
  /// Applies \p Map to each value that the selects of \p Tree choose between.
  Ref distribute(Ref Tree, Mapping Map, bool GivesCondition = false);

  // ConvertInteger.cpp
  /// Whether \p Values are choices between so few constants that an operation
  /// is best done on each of those.
  static bool areEnumerable(llvm::ArrayRef<Ref> Values);
  Ref integerOperation(ir::Op O, const ir::Type &Ty, Ref A, Ref B);
  Ref laneOperation(ir::Op O, const ir::Type &Ty, Ref A, Ref B);
  Ref toInteger(Ref Value, const ir::Type &From, const ir::Type &To);
  Ref wrap(Ref Value, const ir::Type &Ty);

  // ConvertCall.cpp
  Ref call(const ir::Expr *E);
  std::optional<Ref> mathFunction(llvm::StringRef Name, const ir::Type &Ty,
                                  llvm::ArrayRef<Ref> Arguments);
  std::optional<Ref> classification(llvm::StringRef Name, Ref Argument);

  const Task &Wanted;
  ir::Context &Ctx;
  const ir::Function &Flat;
  const Overlaps &Aliased;
  Kernel &Made;
  Graph &G;
  /// Where a Return leaves its value.
  const ir::Expr *Result;
  /// The statement that is being run, and the state that it sees.
  ir::Origin Here;
  State *Now = nullptr;
  /// When that statement evaluates the operand at hand; nothing if always.
  std::optional<Ref> Evaluated;
  /// The scalars of the caller's that were read or written.
  Places Touched;
  /// Those that were written, in the order of their last stores.
  Places Written;
  /// The first statement that writes each global, or uses each element of a
  /// pointer.
  llvm::DenseMap<const ir::Expr *, ir::Origin> FirstUses;
  /// The values that the author has stored, and where.
  std::vector<std::pair<Ref, const ir::Expr *>> Stored;
  /// Of all loops together.
  unsigned Rounds = 0;
  std::optional<ir::Diagnostic> Failure;
};

inline Precision precisionOf(const ir::Type &Ty) {
  return Ty.Bits <= (Ty.isFloat() ? 32 : 24) ? Precision::Single
                                             : Precision::Double;
}

/// Whether \p Place is an object behind a pointer that a caller may leave
/// dangling.
bool mayBeMissing(const ir::Expr *Place);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_CONVERT_CONVERTER_H
