//===- Configuration.h - What another build could change --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_AST_CONFIGURATION_H
#define SYMFLAT_LIB_FRONTEND_AST_CONFIGURATION_H

#include "AST/Conditionals.h"
#include "AST/Preprocessing.h"

#include "clang/AST/Decl.h"
#include "llvm/ADT/StringSet.h"

#include <deque>

namespace symflat::frontend {

/// A #define in the author's files or on the command line, active or not.
struct MacroText {
  clang::SourceLocation At;
  bool HasParameters = false;
  /// The last is __VA_ARGS__ if it is variadic.
  llvm::SmallVector<llvm::StringRef, 2> Parameters;
  llvm::ArrayRef<RawToken> Body;
  bool IsActive = false;
};

/// An #if of the author's, and how it came out.
struct Choice : Conditional {
  const RawTokens *File = nullptr;
  /// The active arm; past the last if there is none.
  unsigned Taken = 0;

  clang::SourceLocation start() const {
    return File->locate(Arms[0].Directive[0]);
  }
};

/// Reads all of the author's text, inactive arms included, to tell what
/// *varies*: what other macros or another target could give another meaning.
class Configuration {
public:
  Configuration(clang::Preprocessor &PP, const Preprocessing &Preprocessed);

  llvm::ArrayRef<MacroText> definitionsOf(llvm::StringRef Macro) const;
  /// Where \p Macro is defined or undefined.
  llvm::ArrayRef<clang::SourceLocation> changesOf(llvm::StringRef Macro) const;
  bool isOnCommandLine(llvm::StringRef Macro) const;
  /// Whether the author's text, active or not, declares a function \p Name.
  bool isFunction(llvm::StringRef Name) const {
    return Functions.contains(Name);
  }
  /// The groups whose other arms define or declare \p Name differently.
  llvm::SmallVector<const Choice *, 2> choicesFor(llvm::StringRef Name);
  /// The groups that start within \p Text, and are not inside one that is
  /// inactive.
  llvm::SmallVector<const Choice *, 2> choicesIn(clang::SourceRange Text);
  /// Whether another build could take another arm of \p Group.
  bool varies(const Conditional &Group);
  bool varies(llvm::StringRef Macro);
  /// Whether the value, the type or the code of \p D varies.
  bool varies(const clang::NamedDecl &D);
  /// Whether the size of \p T does.
  bool sizeVaries(clang::QualType T);
  /// Whether \p F may run other code in another build, asserts aside.
  bool behaviourVaries(const clang::FunctionDecl &F);

  /// The tokens of \p Text, with the whole of each macro; none in a library.
  llvm::ArrayRef<RawToken> tokensOf(clang::SourceRange Text) const;
  /// Whether the macro \p Name stands for a number, or for a type.
  bool isNumber(llvm::StringRef Name) const;
  bool isType(llvm::StringRef Name) const;
  /// The author's typedefs of that name.
  llvm::ArrayRef<const clang::TypedefNameDecl *>
  aliasesNamed(llvm::StringRef Name) const;
  /// Notes the typedefs in \p Scope.
  void findAliases(const clang::DeclContext &Scope);

private:
  class Reader;

  bool isInert(llvm::StringRef Macro) const;
  bool anyVaries(llvm::ArrayRef<RawToken> Words);

  clang::Preprocessor &PP;
  const Preprocessing &Preprocessed;
  std::map<clang::FileID, RawTokens> Files;
  std::deque<Choice> Choices;
  std::map<clang::SourceLocation, const Choice *> ByStart;
  llvm::StringMap<std::vector<MacroText>> Definitions;
  llvm::StringMap<std::vector<clang::SourceLocation>> Changes;
  llvm::StringMap<llvm::SmallVector<const Choice *, 1>> Rivals;
  llvm::StringMap<llvm::SmallVector<const clang::TypedefNameDecl *, 1>> Aliases;
  /// The macros that are defined or undefined under an #if.
  llvm::StringSet<> Switches;
  llvm::StringSet<> Functions;
  llvm::StringMap<bool> MacroVaries;
  llvm::DenseMap<const clang::Decl *, bool> DeclVaries;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_AST_CONFIGURATION_H
