//===- Effects.h - What a call can reach ------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_EFFECTS_H
#define SYMFLAT_LIB_FRONTEND_EFFECTS_H

#include "Search.h"

#include "symflat/IR/Expr.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

namespace symflat::frontend {

class Effects {
public:
  explicit Effects(const Index &Code) : Code(Code) {}

  /// What a call of \p Callee can do, apart from what its arguments point to.
  ir::Effect ofCalling(const clang::FunctionDecl &Callee);

  /// Whether \p V is a static variable that carries nothing from one call to
  /// another: each function writes it before it reads it. Then each of them can
  /// have a local instead.
  bool isScratch(const clang::VarDecl &V);

  /// What running a function can reach, with all that it calls.
  struct Footprint {
    /// Whether it runs code that is out of sight, or throws.
    bool IsOpen = false;
    llvm::DenseSet<const clang::VarDecl *> Statics;
    /// Whether it may keep or return an address that it is given.
    bool StoresPointers = false;
  };
  const Footprint &footprintOf(const clang::FunctionDecl &Callee);

private:
  const Index &Code;
  std::map<const clang::FunctionDecl *, Footprint> Footprints;
  llvm::DenseMap<const clang::VarDecl *, bool> Scratch;
};

/// Whether \p F is known to be declared not to throw.
bool isNoexcept(const clang::FunctionDecl &F);
/// The function that \p Call is sure to run, or null.
const clang::FunctionDecl *certainCallee(const clang::CallExpr &Call);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_EFFECTS_H
