//===- Types.h - Clang's types as the IR's ----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_SPELLING_TYPES_H
#define SYMFLAT_LIB_FRONTEND_SPELLING_TYPES_H

#include "Spelling/Names.h"

#include "symflat/Frontend/Frontend.h"

#include "clang/AST/TypeOrdering.h"

namespace clang {
class Preprocessor;
} // namespace clang

namespace symflat::frontend {

/// Finds the operators that a file overloads for enumerations.
class EnumOperators {
public:
  /// The symbols of those that may apply to \p Enum.
  llvm::StringSet<> of(const clang::EnumDecl &Enum);

private:
  std::optional<std::vector<const clang::Decl *>> All;
};

/// The types of one entry. They depend on it, because it may not have access to
/// every member or a name for every type.
class Types {
public:
  Types(ir::Context &Ctx, clang::ASTContext &AST, const Names &Scope,
        EnumOperators &Operators)
      : Ctx(Ctx), AST(AST), Scope(Scope), Operators(Operators) {}

  /// A reference becomes a pointer.
  const ir::Type &get(clang::QualType Written);
  /// The built-in type \p T with its alias, such as uint64_t, as its spelling.
  const ir::Type &aliasFor(clang::QualType T);
  const ir::Type &pointerTo(clang::QualType T) {
    return get(AST.getPointerType(T));
  }
  /// What \p Pointer points to, with its qualifiers.
  ir::Declarator spellPointee(const ir::Type &Pointer) const {
    return Scope.spell(Pointees.lookup(&Pointer))
        .value_or(ir::Declarator::deduced());
  }
  /// The member of \p Owner for a field or a direct base class, if the entry
  /// can reach it.
  const ir::Member *member(const ir::Type &Owner,
                           const clang::NamedDecl &Part) const;
  /// Whether symflat may declare, copy and drop variables of type \p T.
  bool isStorable(clang::QualType T);
  /// The bundle of a flag and a value that stands for the std::optional \p T,
  /// or a pointer to it for a reference; null for any other type.
  const ir::Type *opened(clang::QualType T);
  static clang::QualType elementOfOptional(clang::QualType T);
  /// Adds the layouts of the records and arrays that have been met.
  void describeLayouts(clang::Preprocessor &PP, Layouts &All) const;

  /// If set, it picks the public arrays that are to be written through their
  /// record's subscript operator all the same.
  std::function<bool(const clang::FieldDecl &)> PrefersSubscript;
  /// Whether private fields are members too, as no code is going to name them.
  bool IgnoresAccess = false;
  /// Whether those that have a getter are, as no code is going to store in one.
  bool NeedsOnlyGetters = false;

private:
  void describeNumber(clang::QualType T, ir::Type &Result);
  void describeArray(clang::QualType Element, uint64_t Length,
                     ir::Type &Result);
  void describeTuple(llvm::ArrayRef<clang::TemplateArgument> Elements,
                     ir::Type &Result);
  void describeRecord(const clang::RecordDecl &Record, ir::Type &Result);

  ir::Context &Ctx;
  clang::ASTContext &AST;
  const Names &Scope;
  EnumOperators &Operators;
  /// The records that have a member only for that reason.
  llvm::DenseSet<const ir::Type *> Hiding;
  llvm::DenseMap<clang::QualType, const ir::Type *> Known;
  llvm::StringMap<const ir::Type *> Aliases;
  /// The pointer to the bundle for each type of value.
  llvm::DenseMap<const ir::Type *, const ir::Type *> Bundles;
  llvm::DenseMap<const ir::Type *, clang::QualType> Pointees;
  llvm::DenseMap<std::pair<const ir::Type *, const clang::Decl *>, unsigned>
      Positions;
};

/// Finds public member functions that do nothing but read and write \p Field,
/// and spells \p Result with them. \returns whether there are both; if there is
/// only a getter, \p Result says that it IsReadOnly.
bool findAccessors(const clang::FieldDecl &Field, ir::Member &Result);
/// Whether a public constructor of \p Class does nothing but store its
/// arguments in the fields, in order.
bool hasMemberwiseConstructor(const clang::CXXRecordDecl &Class);

/// A public constructor of \p Class that takes only numbers and, given zeros,
/// has no effect outside its object; or null.
const clang::CXXConstructorDecl *
findPureConstructor(const clang::CXXRecordDecl &Class);
/// Whether default construction of \p Class, if it has that, has no effect
/// beyond the object.
bool hasPureDefaultConstructor(const clang::CXXRecordDecl &Class);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_SPELLING_TYPES_H
