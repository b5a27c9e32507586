//===- Source.h - A source file and how to compile it -----------*- C++ -*-===//

#ifndef SYMFLAT_SUPPORT_SOURCE_H
#define SYMFLAT_SUPPORT_SOURCE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <memory>
#include <optional>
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
  /// Its companions: other sources of the same program, each with its own
  /// flags, which may define what this one only declares.
  std::vector<Source> With;
  /// For a header, the positions in \c With of the files that include it. Clang
  /// reads it as a part of the first, whose flags and folder it then has.
  std::vector<size_t> Includers;

  /// The file at which Clang starts to read this one.
  const Source &root() const {
    return Includers.empty() ? *this : With[Includers.front()];
  }
  /// The companions that are translation units apart from this one's.
  std::vector<const Source *> otherUnits() const;
  /// This file as each of its includers reads it, or else just as it is.
  std::vector<Source> views() const;
};

/// Whether \p Path is named as a C or C++ source, and so not as a header.
bool isSourcePath(llvm::StringRef Path);

/// Adds \p Companions to \p Input, and finds those that include it. If one
/// does, \p Input needs no flags of its own.
llvm::Error addCompanions(Source &Input, std::vector<Source> Companions);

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
