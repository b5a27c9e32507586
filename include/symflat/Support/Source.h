//===- Source.h - A source file and how to compile it -----------*- C++ -*-===//

#ifndef SYMFLAT_SUPPORT_SOURCE_H
#define SYMFLAT_SUPPORT_SOURCE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <memory>
#include <string>
#include <vector>

namespace clang {
class DiagnosticConsumer;
class FrontendAction;
} // namespace clang

namespace symflat {

/// One C or C++ file, held in memory. \c Text stands in for whatever is on disk
/// at \c Path, so a rewritten file compiles with the original's includes.
struct Source {
  std::string Path;
  std::string Text;
  /// Compiler flags, without the compiler's name, the file or an output.
  std::vector<std::string> Flags;
  /// The folder that relative paths start from; empty for the current one.
  std::string Directory;
  /// The response files from which flags were read.
  std::vector<std::string> ResponseFiles;
};

/// An error whose message has already gone to the user as a Clang diagnostic.
class ReportedError : public llvm::ErrorInfo<ReportedError> {
public:
  static char ID;
  void log(llvm::raw_ostream &OS) const override;
  std::error_code convertToErrorCode() const override;
};

/// Runs \p Action on \p Input, with Clang's built-in headers and no warnings.
/// Diagnostics go to \p Consumer, or to standard error if that is null.
/// \returns a ReportedError if there was any error.
llvm::Error runAction(const Source &Input,
                      std::unique_ptr<clang::FrontendAction> Action,
                      llvm::ArrayRef<std::string> ExtraFlags = {},
                      clang::DiagnosticConsumer *Consumer = nullptr);

} // namespace symflat

#endif // SYMFLAT_SUPPORT_SOURCE_H
