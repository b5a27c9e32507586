//===- Names.h - How an entry can name things -------------------*- C++ -*-===//
//
// Code moves from helpers into the entry, where a name may mean something else,
// be private, be a macro, or not be declared yet.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_SPELLING_NAMES_H
#define SYMFLAT_LIB_FRONTEND_SPELLING_NAMES_H

#include "AST/Search.h"

#include "symflat/Frontend/Frontend.h"

#include "clang/Lex/Preprocessor.h"

namespace symflat::frontend {

/// Calls \p Visit on each template parameter around the instantiation \p F,
/// with its argument.
void forEachTemplateArgument(
    const clang::FunctionDecl &F,
    llvm::function_ref<void(const clang::NamedDecl &,
                            const clang::TemplateArgument &)>
        Visit);

/// The view from the start of an entry's body. Whatever has no name there is
/// spelled as nothing.
class Names {
public:
  Names(clang::Preprocessor &PP, const clang::FunctionDecl &Entry,
        llvm::StringRef NewName);

  /// \p Qualify keeps argument-dependent lookup from adding overloads.
  std::optional<std::string> spell(const clang::NamedDecl &D,
                                   bool Qualify = false) const;
  /// The name of a member, to follow a dot.
  std::optional<std::string> spellMember(const clang::NamedDecl &D) const;
  std::optional<ir::Declarator> spell(clang::QualType T) const;
  /// \p Template, if not null, is what takes \p Arguments.
  std::optional<std::string>
  spell(llvm::ArrayRef<clang::TemplateArgument> Arguments,
        const clang::TemplateDecl *Template = nullptr) const;
  /// \p T without the help of the entry's template parameters.
  std::optional<std::string> spellConcretely(clang::QualType T) const;
  /// The entry's template parameter that stands for \p T, or nothing.
  llvm::StringRef parameterFor(clang::QualType T) const;

  bool canAccess(const clang::Decl &D) const;
  bool isDeclared(const clang::Decl &D) const;
  /// Whether the library makes a call of \p Name a macro's, in the entry.
  bool isLibraryMacro(llvm::StringRef Name) const;
  /// Whether the macro \p Name means in the entry what it means at \p Where;
  /// and if \p Deeply, the macros in it too.
  bool hasSameMacro(llvm::StringRef Name, clang::SourceLocation Where,
                    bool Deeply = true) const;
  /// The other functions that a call of \p Callee competes with in the entry.
  std::vector<const clang::NamedDecl *>
  otherOverloads(const clang::NamedDecl &Found,
                 const clang::FunctionDecl &Callee) const;
  /// Whether just one of the entry and the code at \p Where can see \p D.
  bool isDeclaredBetween(const clang::Decl &D,
                         clang::SourceLocation Where) const;

  /// The entry's parameters, and the locals that keep their declarations.
  llvm::StringSet<> Shadowing;

  /// The names that the entry always uses for some arithmetic types.
  std::vector<std::pair<clang::QualType, llvm::StringRef>> Aliases;
  /// The one for \p T, or nothing.
  llvm::StringRef aliasFor(clang::QualType T) const;

  /// What \p Name finds in the scopes around the entry.
  llvm::SmallVector<const clang::NamedDecl *, 2>
  lookUp(clang::DeclarationName Name) const;

private:
  bool finds(const clang::NamedDecl &D) const;
  bool isMacro(llvm::StringRef Name) const;
  std::optional<std::string> spellScope(const clang::DeclContext &Scope) const;
  std::optional<std::string> spellTag(const clang::TagDecl &Tag) const;
  /// If \p KeepsType, the text has the argument's type as well as its value.
  std::optional<std::string>
  spellArgument(const clang::TemplateArgument &Argument, bool KeepsType) const;
  std::optional<std::string> spellSimpleType(clang::QualType T) const;

  clang::Preprocessor &PP;
  const clang::FunctionDecl &Function;
  clang::ASTContext &AST;
  clang::SourceLocation Start;
  llvm::StringRef NewName;
  std::vector<std::pair<clang::QualType, llvm::StringRef>> TypeParameters;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_SPELLING_NAMES_H
