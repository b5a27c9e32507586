//===- Conditionals.h - The #if groups of a text ----------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_CONDITIONALS_H
#define SYMFLAT_LIB_FRONTEND_AST_CONDITIONALS_H

#include "AST/Tokens.h"

namespace symflat::frontend {

/// An #if, with its other arms and its #endif.
struct Conditional {
  struct Arm {
    /// The line that opens it.
    llvm::ArrayRef<RawToken> Directive;
    /// What follows, up to the next line of the group.
    llvm::ArrayRef<RawToken> Body;

    unsigned begin() const { return Directive.back().End; }
    unsigned end() const { return Body.end()->Begin; }
    /// Its condition as an expression, or nothing for an #else.
    std::string test() const;
  };

  llvm::SmallVector<Arm, 2> Arms;
  llvm::ArrayRef<RawToken> Endif;

  unsigned begin() const { return Arms[0].Directive[0].Begin; }
  unsigned end() const { return Endif.back().End; }
};

/// The directive that \p Words start with.
llvm::ArrayRef<RawToken> firstDirective(llvm::ArrayRef<RawToken> Words);
/// The group that \p Words start with, if that ends within them.
std::optional<Conditional> readConditional(llvm::ArrayRef<RawToken> Words);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_CONDITIONALS_H
