//===- Tokens.h - Splits text as Clang does ---------------------*- C++ -*-===//

#ifndef SYMFLAT_EMIT_TOKENS_H
#define SYMFLAT_EMIT_TOKENS_H

#include "clang/Basic/TokenKinds.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"

namespace symflat::emit {

struct Token {
  /// Every identifier and keyword is a raw_identifier.
  clang::tok::TokenKind Kind;
  size_t Offset;
  llvm::StringRef Text;
  bool StartsLine;
};

/// Calls \p Visit on the tokens and comments of \p Text, which is not
/// preprocessed, for as long as it returns true.
void forEachToken(llvm::StringRef Text,
                  llvm::function_ref<bool(const Token &)> Visit);

/// Calls \p Visit on each identifier in \p Text that names something by itself:
/// one that is no member, and in no literal or comment.
void forEachName(llvm::StringRef Text,
                 llvm::function_ref<void(llvm::StringRef)> Visit);

} // namespace symflat::emit

#endif // SYMFLAT_EMIT_TOKENS_H
