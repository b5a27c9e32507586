//===- Places.h - The inputs and outputs that have names --------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_EFFECT_PLACES_H
#define SYMFLAT_SYMMETRY_EFFECT_PLACES_H

#include "Effect/CallTree.h"
#include "Effect/Steps.h"

#include "clang/AST/Decl.h"

namespace symflat::mirror {

/// A parameter, a variable or the result, or a part of one or of its pointee.
struct Place {
  Location At;
  clang::QualType Type;
  /// As in "box.lo.x".
  std::string Path;
  /// The last name in the path.
  std::string Name;
  /// For a pointer that is a parameter.
  std::optional<Extent> Pointee = {};
  /// The member that it is, or is an element of, and whether code names that.
  const clang::FieldDecl *Field = nullptr;
  bool IsUsed = false;
};

/// The places that a call of one function has.
class Places {
public:
  /// Those of \p Function are known by the names in \p Twin too, if any.
  Places(const clang::FunctionDecl &Function, const clang::FunctionDecl *Twin,
         const CallTree &Tree);
  /// Those of an outside call.
  explicit Places(const clang::FunctionDecl &Callee);

  /// What \p Pattern names within \p Base, or among the roots if that is null.
  std::vector<Place> find(const Place *Base, llvm::StringRef Pattern) const;
  /// The members or the elements of \p Whole, or of what it points to.
  std::vector<Place> partsOf(const Place &Whole) const;
  /// What \p P points to if that is one object, or else \p P.
  Place target(const Place &P) const;

  clang::ASTContext &AST;
  std::vector<Place> Roots;
  /// The roots and all their parts, each before its own.
  std::vector<Place> All;
  /// The records of which the places lead to any number: by links, or as the
  /// elements of a long array. Their own members are among them.
  llvm::SetVector<const clang::RecordDecl *> Numberless;

private:
  void addRoots(const clang::FunctionDecl &Function);
  void addParts(const Place &Whole);
  void addNumberless(clang::QualType T);
  void addMembers(const clang::RecordDecl &Record, const Place &Whole,
                  std::vector<Place> &Parts) const;
  std::optional<Place> elementOf(const Place &Array, uint64_t Index) const;

  /// Null unless these are the places of the entry.
  const CallTree *Tree = nullptr;
  /// The scopes in which to look for more variables.
  llvm::SetVector<const clang::DeclContext *> Scopes;
};

/// The name of \p D in the IR.
std::string symbolOf(const clang::NamedDecl &D);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_EFFECT_PLACES_H
