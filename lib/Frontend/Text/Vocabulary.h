//===- Vocabulary.h - What the names in copied text need --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_TEXT_VOCABULARY_H
#define SYMFLAT_LIB_FRONTEND_TEXT_VOCABULARY_H

#include "State/Builder.h"

namespace symflat::frontend {

/// Reads text of one function that is to be copied into the entry, and the
/// macros in it.
class Vocabulary {
public:
  /// The entry cannot use the members and functions \p Hidden.
  Vocabulary(Builder &Build, const llvm::StringSet<> &Hidden)
      : Build(Build), Hidden(Hidden) {}

  void read(llvm::ArrayRef<RawToken> Words);

  /// Whether every name means the same in the entry.
  bool IsPortable = true;
  /// Whether it names a variable, or has a macro that quotes or pastes.
  bool IsRigid = false;
  bool UsesMacro = false;
  /// The entry's locals that it names.
  std::vector<const ir::Variable *> Locals;
  /// The names that a helper's text looks up.
  std::vector<std::string> FreeNames;

private:
  void readName(llvm::StringRef Name, clang::tok::TokenKind After,
                clang::SourceLocation At);
  void readMacro(const clang::MacroInfo &Macro, clang::SourceLocation At);

  Builder &Build;
  const llvm::StringSet<> &Hidden;
  /// The last name, which may qualify the next.
  llvm::StringRef Qualifier;
  llvm::SmallPtrSet<const clang::MacroInfo *, 4> Macros;
};

/// Whether \p Name, which is no macro and no local of the function that \p
/// Build lowers, is found from the entry as it is from there.
bool meansSame(Builder &Build, llvm::StringRef Name);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_TEXT_VOCABULARY_H
