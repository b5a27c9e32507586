//===- Effects.h - What a call can reach ------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_EFFECTS_H
#define SYMFLAT_LIB_FRONTEND_EFFECTS_H

#include "Search.h"

#include "symflat/IR/Expr.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

#include <map>

namespace symflat::frontend {

class Effects {
public:
  explicit Effects(const Index &Code);

  /// What a call of \p Callee can do, apart from what its arguments point to,
  /// as far as \p Entry can tell.
  ir::Effect ofCalling(const clang::FunctionDecl &Callee,
                       const clang::FunctionDecl &Entry);

  /// Whether \p V is a static variable that carries nothing from one call to
  /// another: each function writes it before it reads it. Then each of them can
  /// have a local instead.
  bool isScratch(const clang::VarDecl &V);

  /// Whether \p V is a constant whose initializer could give another value if
  /// it ran with the program.
  bool asksIfConstant(const clang::VarDecl &V);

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
  /// Whether \p Start, or any of the author's code that it may run, uses \p
  /// Name.
  bool comesToName(const clang::Stmt &Start, llvm::StringRef Name);

  const Index &Code;
  std::map<const clang::FunctionDecl *, Footprint> Footprints;
  llvm::DenseMap<const clang::VarDecl *, bool> Scratch;
  llvm::StringSet<> Named;
  llvm::DenseMap<std::pair<const clang::Stmt *, llvm::StringRef>, bool>
      Searches;
};

/// Whether \p F is known to be declared not to throw.
bool isNoexcept(const clang::FunctionDecl &F);
/// The function that \p Call is sure to run, or null.
const clang::FunctionDecl *certainCallee(const clang::CallExpr &Call);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_EFFECTS_H
