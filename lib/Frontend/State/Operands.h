//===- Operands.h - Lowers operands, and keeps their order ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_STATE_OPERANDS_H
#define SYMFLAT_LIB_FRONTEND_STATE_OPERANDS_H

#include "State/Builder.h"

namespace symflat::frontend {

/// All that the library's models and verbatim text need of the lowering of
/// expressions. Each method emits the effects of \p E, and returns an
/// expression that has none.
class OperandLowerer {
public:
  /// The value of the scalar \p E; null if it is void.
  virtual const ir::Expr *value(const clang::Expr *E) = 0;
  /// The object that \p E refers to, or a new one if it is a prvalue.
  virtual const ir::Expr *place(const clang::Expr *E) = 0;
  /// A new object with the value of \p E.
  virtual const ir::Expr *materialize(const clang::Expr *E,
                                      llvm::StringRef Name) = 0;

protected:
  ~OperandLowerer() = default;
};

/// Operands in the order of their evaluation. One that the statements of a
/// later one may change is saved in a temporary first.
class Operands {
public:
  explicit Operands(Builder &Build) : Build(Build) {}
  void add(const ir::Expr *Value) {
    Items.push_back({Value, {}, Build.block().size()});
  }
  /// Adds a place, whose contents may still change.
  void addPlace(const ir::Expr *Place, clang::QualType T) {
    Items.push_back({Place, T, Build.block().size()});
  }
  llvm::SmallVector<const ir::Expr *, 4> finish();

private:
  struct Item {
    const ir::Expr *Operand;
    /// Null for a value.
    clang::QualType PlaceType;
    size_t Position;
  };
  Builder &Build;
  llvm::SmallVector<Item, 4> Items;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_STATE_OPERANDS_H
