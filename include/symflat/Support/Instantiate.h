//===- Instantiate.h - Instantiates templates unasked -----------*- C++ -*-===//
//
// A template has no meaning until it has arguments, and a header that stands
// alone supplies none. These functions work on a file that has been parsed.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_SUPPORT_INSTANTIATE_H
#define SYMFLAT_SUPPORT_INSTANTIATE_H

#include "clang/AST/DeclTemplate.h"

namespace clang {
class Sema;
} // namespace clang

namespace symflat {

/// Gives the argument for each template parameter in turn, from the outermost
/// template inwards; or nothing, to have its default used.
using ArgumentSource =
    llvm::function_ref<std::optional<clang::TemplateArgument>(
        const clang::NamedDecl &Parameter)>;

/// Instantiates \p Pattern, a function that is a template or lies in one.
/// \returns the definition, or null if that is not valid or not made from \p
/// Pattern. Nothing is reported.
const clang::FunctionDecl *instantiate(clang::Sema &Semantics,
                                       const clang::FunctionDecl &Pattern,
                                       ArgumentSource Arguments);

/// As instantiate, with \p Number for the first type parameter and for each
/// other one that has no default.
const clang::FunctionDecl *instantiateFor(clang::Sema &Semantics,
                                          const clang::FunctionDecl &Pattern,
                                          clang::QualType Number);

/// Instantiates \p Pattern, a member of a class template, in each class that
/// has been made from that template. \returns the valid definitions.
std::vector<const clang::FunctionDecl *>
instantiateInClasses(clang::Sema &Semantics,
                     const clang::FunctionDecl &Pattern);

} // namespace symflat

#endif // SYMFLAT_SUPPORT_INSTANTIATE_H
