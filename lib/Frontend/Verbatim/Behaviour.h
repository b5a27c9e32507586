//===- Behaviour.h - What unparsed text may do ------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_VERBATIM_BEHAVIOUR_H
#define SYMFLAT_LIB_FRONTEND_VERBATIM_BEHAVIOUR_H

#include "AST/Configuration.h"

#include "llvm/ADT/SetVector.h"

namespace symflat::frontend {

/// A token, or an operand that has been recognised: a name with its members and
/// subscripts.
struct Lexeme {
  clang::tok::TokenKind Kind;
  llvm::StringRef Text;
  /// The number of the operand, if it is one.
  std::optional<unsigned> Operand;
};

/// What some tokens may do, with any of the definitions of the macros in them.
struct Behaviour {
  enum class Access {
    Unused, ///< In the definitions that the source shows.
    Tested, ///< Only its truth matters.
    Read,
    Passed,  ///< Its value goes to a function, or is used as a pointer.
    Stored,  ///< It is assigned or stepped, where it stands.
    Written, ///< Or its address may be taken.
    Quoted,  ///< Its spelling matters.
  };
  /// How far control may leave the text.
  enum class Jump { None, Return, Loop, Label };

  std::vector<Access> Operands;
  /// The names that are no operands, macros, members or keywords.
  llvm::SetVector<llvm::StringRef> Names;
  llvm::SetVector<llvm::StringRef> Callees;
  /// Those of the names that it may do more with than read and pass on.
  llvm::DenseSet<llvm::StringRef> Changed;
  Jump Leaves = Jump::None;
  /// Whether it may throw, or reach memory by other ways than those above.
  bool IsUnknown = false;
  bool Declares = false;
  bool HasStatic = false;
  bool Asserts = false;
};

/// \p TakesReference says whether a callee may write its arguments.
Behaviour
findBehaviour(const Configuration &Config, const clang::Preprocessor &PP,
              llvm::ArrayRef<Lexeme> Text, unsigned Operands,
              llvm::function_ref<bool(llvm::StringRef)> TakesReference);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_VERBATIM_BEHAVIOUR_H
