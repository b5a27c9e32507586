//===- Sample.h - An inlined function, from its source ----------*- C++ -*-===//

#ifndef SYMFLAT_TEST_LAWS_SAMPLE_H
#define SYMFLAT_TEST_LAWS_SAMPLE_H

#include "Prepare/Prepare.h"

#include "symflat/Frontend/Frontend.h"

namespace symflat::laws {

/// The function "f" of some C++ code, with its calls inlined.
class Sample {
public:
  explicit Sample(const std::string &Code)
      : File(llvm::cantFail(
            frontend::lower({"sample.cpp", Prelude + Code}, {{"f"}}))),
        F(*File.Entries[0].Instances[0].Code) {
    Trace Silent;
    F.Body = llvm::cantFail(inlineCalls(ctx(), F, {}, Silent)).Body;
  }
  ir::Context &ctx() const { return *File.Ctx; }

  /// The first expression that prints as \p Text.
  const ir::Expr *operator[](llvm::StringRef Text) const {
    const ir::Expr *Found = nullptr;
    ir::forEachStmt(F.Body, [&](ir::Stmt &S) {
      ir::forEachNode(S, [&](const ir::Expr *E) {
        Found = !Found && ir::Printer().print(E) == Text ? E : Found;
      });
    });
    return checked(Found, Text);
  }

  /// The first statement that prints as \p Text: "x := y", or else its value.
  ir::Stmt &statement(llvm::StringRef Text) const {
    ir::Stmt *Found = nullptr;
    ir::forEachStmt(F.Body, [&](ir::Stmt &S) {
      Found = !Found && textOf(S) == Text ? &S : Found;
    });
    return *checked(Found, Text);
  }

  static std::string textOf(const ir::Stmt &S) {
    return S.Target  ? ir::Printer().print(ir::Move{S.Target, S.Value})
           : S.Value ? ir::Printer().print(S.Value)
                     : "";
  }

  frontend::Module File;
  ir::Function F;

private:
  static constexpr const char *Prelude =
      "struct P { double x, y; }; void out(double); void lend(double *);\n";

  template <typename T> static T *checked(T *Found, llvm::StringRef Text) {
    if (!Found)
      llvm::report_fatal_error("the sample has no '" + Text + "'");
    return Found;
  }
};

} // namespace symflat::laws

#endif // SYMFLAT_TEST_LAWS_SAMPLE_H
