//===- Outline.h - A function as tokens and stretches -----------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_OUTLINE_H
#define SYMFLAT_SYMMETRY_INTENT_OUTLINE_H

#include "symflat/Symmetry/Symmetry.h"

namespace clang {
class Expr;
class FunctionDecl;
class Sema;
class VarDecl;
} // namespace clang

namespace symflat::mirror {

/// A token as it is written. Macros are not expanded.
struct Token {
  enum Kind { Name, Number, Comparison, Sign, Other };
  Kind Is;
  /// A constant subscript counts as a name, and is spelled as splitWords says.
  std::string Text;
  /// In the file.
  unsigned Offset;
  unsigned Length;
  /// The expression that the name is, if any.
  const clang::Expr *Use = nullptr;
  /// The local variable that it declares, if any.
  const clang::VarDecl *Declares = nullptr;
};

/// The tokens of an expression, of a declaration, or of statements in a row.
struct Stretch {
  unsigned Begin;
  unsigned End;

  unsigned size() const { return End - Begin; }
  bool contains(unsigned Index) const { return Begin <= Index && Index < End; }
  auto operator<=>(const Stretch &) const = default;
};

/// The definitions that are written in \p File, in order. A template
/// stands for all its instantiations.
std::vector<const clang::FunctionDecl *> listFunctions(clang::Sema &Semantics,
                                                       const Source &File);

/// The instantiations of \p Function to run, or itself if it is no template.
std::vector<const clang::FunctionDecl *>
instancesOf(const clang::FunctionDecl &Function, clang::Sema &Semantics);

class Outline {
public:
  Outline(const clang::FunctionDecl &Function, clang::Sema &Semantics);

  /// The text of the token at \p Index; empty if there is none.
  llvm::StringRef textAt(unsigned Index) const {
    return Index < Tokens.size() ? llvm::StringRef(Tokens[Index].Text) : "";
  }
  /// Whether \p Name could stand for the token at \p Index: it is in scope
  /// there, and has the same type.
  bool fits(unsigned Index, llvm::StringRef Name) const;
  /// Whether the two are in one scope and have one type.
  bool isLike(const Outline &Other) const;
  /// Whether \p Wanted is its name, with or without scopes and parameter types.
  bool isCalled(llvm::StringRef Wanted) const;
  /// Why Verify cannot have it as an entry; empty if it can.
  llvm::StringRef obstacle() const;

  const clang::FunctionDecl &Function;
  std::string Name;
  std::string QualifiedName;
  /// Its name in the file.
  Token Head;
  /// Of the body, and of a constructor's initialisers.
  std::vector<Token> Tokens;
  /// Sorted.
  std::vector<Stretch> Stretches;
  /// Those that are made of whole statements, declarators or initialisers.
  std::vector<Stretch> Statements;

private:
  class Builder;
  struct Local {
    const clang::VarDecl *Variable;
    /// The offsets in the file between which it can be used.
    unsigned From;
    unsigned To;
  };

  clang::Sema &Semantics;
  std::vector<Local> Locals;
};

/// Where \p Which stands in \p File.
SourceToken locate(const Token &Which, const Source &File);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_OUTLINE_H
