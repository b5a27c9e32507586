//===- Parse.h - Parses a line of code for a test ---------------*- C++ -*-===//

#ifndef SYMFLAT_TEST_FRONTEND_PARSE_H
#define SYMFLAT_TEST_FRONTEND_PARSE_H

#include "State/Unit.h"

#include <gtest/gtest.h>

namespace symflat::frontend {

/// Parses \p Code as the file \p Path, and returns what \p Describe says of it.
std::string describe(llvm::StringRef Code,
                     llvm::function_ref<std::string(Unit &)> Describe,
                     llvm::StringRef Path = "test.cpp");

/// The last definition of the function \p Name.
const clang::FunctionDecl &functionNamed(const Unit &File,
                                         llvm::StringRef Name);

/// \p Words in order and once each, with spaces between them.
std::string sorted(const std::vector<std::string> &Words);

} // namespace symflat::frontend

#endif // SYMFLAT_TEST_FRONTEND_PARSE_H
