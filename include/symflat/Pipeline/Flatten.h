//===- Flatten.h - Flattening a file ----------------------------*- C++ -*-===//

#ifndef SYMFLAT_PIPELINE_FLATTEN_H
#define SYMFLAT_PIPELINE_FLATTEN_H

#include "symflat/Emit/Emit.h"
#include "symflat/Frontend/Frontend.h"
#include "symflat/Laws/Laws.h"

namespace symflat {

enum class Inlining {
  /// Only the calls that transform, run under a transformation, or lead to one.
  Needed,
  All,
};

struct FlattenOptions {
  /// Enough for the eight octants of a ray.
  static constexpr unsigned DefaultGrowth = 10;

  /// As frontend::Request has them.
  std::vector<std::string> Entries;
  std::vector<std::string> Keep;
  std::string NewName;
  std::vector<unsigned> Positions;
  /// As laws::Options has them.
  std::vector<std::string> Specialize;
  bool Exact = false;
  /// Whether to replace every branch by tables and selects.
  bool BranchFree = false;
  bool LineDirectives = false;
  Inlining Inlines = Inlining::Needed;
  /// As laws::Options has it.
  std::optional<unsigned> MaxGrowth = DefaultGrowth;
  ir::Limits Bounds;
  /// Is told of every step of the laws, numbered through all entries.
  laws::Observer *Watcher = nullptr;
  laws::Debugging Debug;
};

/// What became of one entry.
struct EntryReport {
  std::string Name;
  /// If not, there was nothing to gain and its text is as it was.
  bool IsRewritten = false;
  unsigned CallsInlined = 0;
  unsigned TransformationsRemoved = 0;
  /// The cases, and the copies of recursive helpers, that are each for one
  /// value of a direction.
  unsigned CasesSpecialized = 0;
  /// As laws::Outcome has it.
  std::vector<const ir::Frame *> RemovedFrom;
  laws::Size Before, After;
  /// The numbers of the steps that led to its new text: for each instantiation
  /// that has a text of its own, the first and how many.
  std::vector<std::pair<unsigned, unsigned>> Steps;
  /// Each transformation, call or statement that is not flat, and why.
  std::vector<ir::Diagnostic> Remainders;
  /// What the result relies on, as the comment above it says.
  std::vector<std::string> Assumptions;
  /// What its guards ask of a build, as in "N == 4".
  std::vector<std::string> Conditions;
  /// The calls in the file that break one of those, and other causes for doubt.
  std::vector<ir::Diagnostic> Warnings;
};

struct FlattenResult {
  /// The whole file.
  std::string Text;
  /// The entries' qualified names, as they were.
  std::vector<std::string> Entries;
  std::vector<EntryReport> Reports;
  /// Where each new statement is in Text.
  std::vector<emit::Mark> Marks;
  /// Where the rest of the input is.
  std::vector<emit::Resumption> Resumptions;
  /// Owns the IR that Reports, Marks and the steps point into.
  frontend::Module Lowered;
};

/// Flattens the entries of \p Input. The result has been parsed again.
llvm::Expected<FlattenResult> flatten(const Source &Input,
                                      const FlattenOptions &Options);

/// The functions of a file that are worth flattening.
struct Gains {
  /// For FlattenOptions::Positions.
  std::vector<unsigned> Positions;
  /// How many functions the file defines, and how many of them could not be
  /// judged.
  unsigned Functions = 0, Unjudged = 0;
  /// Every file that was read.
  std::vector<std::string> Files;
};

/// Tries each function of \p Input. One that only calls others that gain is
/// left out, and so is a private one that flattening its callers leaves unused.
/// Clang's diagnostics go to \p Listener, if there is one.
llvm::Expected<Gains> findGains(const Source &Input,
                                const FlattenOptions &Options,
                                clang::DiagnosticConsumer *Listener = nullptr);

} // namespace symflat

#endif // SYMFLAT_PIPELINE_FLATTEN_H
