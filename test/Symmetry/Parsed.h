//===- Parsed.h - The outlines of a piece of code ---------------*- C++ -*-===//

#ifndef SYMFLAT_TEST_SYMMETRY_PARSED_H
#define SYMFLAT_TEST_SYMMETRY_PARSED_H

#include "Intent/Outline.h"

#include "clang/Frontend/ASTUnit.h"
#include "clang/Tooling/Tooling.h"
#include "gtest/gtest.h"

#include <deque>

namespace symflat::mirror {

struct Parsed {
  /// \p Code may use the types P and Node.
  explicit Parsed(const std::string &Code)
      : Input{"input.cpp", "struct P { int x, y, z; };"
                           "struct Node { Node *left, *right; };" +
                               Code},
        Unit(clang::tooling::buildASTFromCodeWithArgs(Input.Text, {"-w"})) {
    EXPECT_FALSE(Unit->getDiagnostics().hasErrorOccurred());
    for (const clang::FunctionDecl *F : listFunctions(Unit->getSema(), Input))
      Functions.emplace_back(*F, Unit->getSema());
  }

  /// Whether \p Which comes just after an empty comment.
  bool isMarked(const Token &Which) const {
    return llvm::StringRef(Input.Text)
        .take_front(Which.Offset)
        .ends_with("/**/");
  }

  Source Input;
  std::unique_ptr<clang::ASTUnit> Unit;
  std::deque<Outline> Functions;
};

} // namespace symflat::mirror

#endif // SYMFLAT_TEST_SYMMETRY_PARSED_H
