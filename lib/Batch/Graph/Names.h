//===- Names.h - Identifiers for generated code -----------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_GRAPH_NAMES_H
#define SYMFLAT_LIB_BATCH_GRAPH_NAMES_H

#include "symflat/IR/Expr.h"

namespace symflat::batch {

/// Hands out identifiers that are distinct and are no C++ keywords.
class NameSet {
public:
  /// \p IsTaken, which has to outlive this, rules out further names.
  explicit NameSet(llvm::function_ref<bool(llvm::StringRef)> IsTaken = nullptr);
  /// \p Wanted, with underscores or a number after it if it is taken.
  std::string claim(llvm::StringRef Wanted);
  /// \p Prefix and the next number that makes it new.
  std::string next(llvm::StringRef Prefix);
  /// Keeps the identifiers in \p Code from being handed out.
  void reserve(llvm::StringRef Code);

private:
  bool take(llvm::StringRef Name);

  llvm::function_ref<bool(llvm::StringRef)> IsTaken;
  llvm::StringSet<> Taken;
  llvm::StringMap<unsigned> Counters;
};

/// "window_min_0" for window.min[0]. The subscript of the owner itself, if that
/// is a pointer, is left out unless it \p IsSubscripted.
std::string nameOf(const ir::Expr *Place, bool IsSubscripted);

/// Whether \p Place is behind its owner, a pointer, at a subscript other than
/// 0.
bool isBeyondFirst(const ir::Expr *Place);

/// \p Magnitude as an expression of type double, or else float.
std::string literal(double Magnitude, bool IsFloat = false);

/// "Head(Items)Tail", in lines of at most 80 columns where that can be done.
std::string fillCall(llvm::StringRef Head, llvm::ArrayRef<std::string> Items,
                     llvm::StringRef Tail);

/// \p Words with a space between them, in such lines, each after \p Margin.
std::string fillLines(llvm::StringRef Margin, llvm::StringRef Words);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_GRAPH_NAMES_H
