//===- Arguments.h - An input that the user spelled out ---------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_RUN_ARGUMENTS_H
#define SYMFLAT_VERIFY_RUN_ARGUMENTS_H

#include "Model/World.h"
#include "symflat/Verify/Count.h"

namespace symflat::check {

/// The input that has only what the file says: the initial values of variables.
/// \p Code must not be lowered yet.
Case initialState(const World &Inputs, const Program &Code);

/// \p Start, with the values of \p Row.
llvm::Expected<Case> bindArguments(const World &Inputs, Case Start,
                                   const ArgumentRow &Row);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_ARGUMENTS_H
