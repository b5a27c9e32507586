//===- Arguments.h - Constants as text --------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_ENTRIES_ARGUMENTS_H
#define SYMFLAT_LIB_FRONTEND_ENTRIES_ARGUMENTS_H

#include "Entries/Header.h"
#include "Spelling/Names.h"

#include "llvm/ADT/APSInt.h"

namespace symflat::frontend {

/// \p Value of the type \p T, as digits, a truth value or an enumerator.
/// \returns nothing if \p Scope cannot always name that enumerator.
std::optional<std::string> spellValue(const llvm::APSInt &Value,
                                      clang::QualType T, const Names &Scope,
                                      const IncludedInput &Input);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_ENTRIES_ARGUMENTS_H
