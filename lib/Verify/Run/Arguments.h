//===- Arguments.h - An input that the user spelled out ---------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_RUN_ARGUMENTS_H
#define SYMFLAT_VERIFY_RUN_ARGUMENTS_H

#include "Model/World.h"
#include "symflat/Verify/Count.h"

namespace symflat::check {

/// The input that has only what the file says: the initial values of variables.
/// \p Code must not be lowered yet.
Case initialState(const World &Inputs, const Program &Code);

/// Drops the title and the header from the front of \p Rows. \returns the input
/// that each column names, or "" for a column that names none. Without a header
/// that names any, there are no columns.
llvm::Expected<std::vector<std::string>>
takeHeader(const World &Inputs, llvm::ArrayRef<ArgumentRow> &Rows);

/// \p Start, with the values of \p Row: by \p Columns, or else in order.
llvm::Expected<Case> bindArguments(const World &Inputs, Case Start,
                                   llvm::ArrayRef<std::string> Columns,
                                   const ArgumentRow &Row);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_ARGUMENTS_H
