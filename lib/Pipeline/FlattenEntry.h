//===- FlattenEntry.h - Flattens and prints one entry -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_FLATTENENTRY_H
#define SYMFLAT_LIB_PIPELINE_FLATTENENTRY_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

struct NewBody {
  /// With the braces.
  emit::Code Code;
  /// The part of it that is new.
  std::string Flat;
  /// Whether some instantiations go on to use the original text.
  bool KeepsOriginal = false;
  /// Whether those have to compile the flat text too.
  bool SharesFlatText = false;
  /// If so, the same without that need, by an extension of the language.
  std::optional<emit::Code> Extended;
  /// Those whose guards go elsewhere in the file.
  std::vector<const ir::Premise *> Premises;
};

/// The new body of \p Entry, a function in \p Text. Fills in \p Report.
llvm::Expected<NewBody> flattenEntry(frontend::Module &Lowered,
                                     const frontend::Entry &Entry,
                                     llvm::StringRef Text,
                                     const FlattenOptions &Options,
                                     unsigned &StepsTaken, EntryReport &Report);

/// What the frontend is to do for \p Options, which must outlive the result.
frontend::Request requestFor(const FlattenOptions &Options);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_FLATTENENTRY_H
