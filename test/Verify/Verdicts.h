//===- Verdicts.h - One-line cases for verify -------------------*- C++ -*-===//

#ifndef SYMFLAT_TEST_VERIFY_VERDICTS_H
#define SYMFLAT_TEST_VERIFY_VERDICTS_H

#include "symflat/Verify/Verify.h"

#include "gtest/gtest.h"

namespace symflat {

/// Compares two bodies of the function f.
struct Versions {
  /// Everything up to the body.
  std::string Head;
  VerifyOptions Options = {.Entry = "f", .Runs = 3000};
  std::string Path = "input.cpp";

  Versions exact() const {
    Versions Result = *this;
    Result.Options.Exact = true;
    return Result;
  }

  /// What the command would print, or the error.
  std::string report(const std::string &A, const std::string &B,
                     const VerifyOptions &With) const {
    auto Wrap = [&](const std::string &Body) {
      return Source{Path, Head.empty() ? Body : Head + " {" + Body + "}"};
    };
    auto Reports = verify(Wrap(A), Wrap(B), With);
    if (!Reports)
      return "error " + toString(Reports.takeError()) + "\n";
    std::string Text;
    llvm::raw_string_ostream OS(Text);
    printReports(OS, *Reports);
    return Text;
  }

  /// Whether the last line is the \p Verdict and the report has \p Detail.
  testing::AssertionResult gives(llvm::StringRef Verdict, const std::string &A,
                                 const std::string &B,
                                 llvm::StringRef Detail) const {
    std::string Text = report(A, B, Options);
    llvm::StringRef All = llvm::StringRef(Text).rtrim();
    return testing::AssertionResult(
               All.substr(All.rfind('\n') + 1).starts_with(Verdict) &&
               All.contains(Detail))
           << Text;
  }

  testing::AssertionResult proved(const std::string &A, const std::string &B,
                                  llvm::StringRef Detail = "") const {
    return gives("proved ", A, B, Detail);
  }

  testing::AssertionResult tested(const std::string &A, const std::string &B,
                                  llvm::StringRef Detail) const {
    return gives("tested ", A, B, Detail);
  }

  /// Also demands that the prover is not fooled when no runs come first.
  testing::AssertionResult differ(const std::string &A, const std::string &B,
                                  llvm::StringRef Detail = "") const {
    VerifyOptions ProofAlone = Options;
    ProofAlone.Runs = 0;
    std::string Text = report(A, B, ProofAlone);
    if (llvm::StringRef(Text).contains("\nproved "))
      return testing::AssertionFailure() << Text;
    return gives("different ", A, B, Detail);
  }
};

inline const Versions Doubles{"double f(double a, double b, double c)"};
inline const Versions Ints{"int f(int a, int b, int c)"};
inline const Versions Files{""};
inline const Versions CFiles{"", Files.Options, "input.c"};

} // namespace symflat

#endif // SYMFLAT_TEST_VERIFY_VERDICTS_H
