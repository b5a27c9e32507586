//===- Functions.h - Turns Clang's AST into IR ------------------*- C++ -*-===//
//
// Lowering understands a fixed list of constructs. Any other is an *obstacle*:
// a helper that has one stays a call, and a statement of the entry that has one
// is kept as written.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWER_FUNCTIONS_H
#define SYMFLAT_LIB_FRONTEND_LOWER_FUNCTIONS_H

#include "State/CallTree.h"

namespace symflat::frontend {

/// Lowers \p Function, an entry or an instantiation of one, and says in
/// \p Described what names it leaves free.
llvm::Expected<Instance>
lowerEntry(Unit &File, const clang::FunctionDecl &Function, Entry &Described);

/// Lowers \p Definition, unless that has been done.
const Helper &lowerHelper(CallTree &Tree,
                          const clang::FunctionDecl &Definition);
/// The same, given what each parameter designates, or null.
const Helper &lowerVariant(CallTree &Tree,
                           const clang::FunctionDecl &Definition,
                           llvm::ArrayRef<const clang::ValueDecl *> Named);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWER_FUNCTIONS_H
