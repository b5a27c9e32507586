//===- Batch.h - SIMD kernels from scalar functions -------------*- C++ -*-===//

#ifndef SYMFLAT_BATCH_BATCH_H
#define SYMFLAT_BATCH_BATCH_H

#include "symflat/Frontend/Frontend.h"

namespace symflat::batch {

struct Options {
  /// As frontend::Request has them.
  std::vector<std::string> Entries;
  std::vector<std::string> Keep;
  /// What to call the one entry's kernel, if not ENTRY_batch.
  std::string NewName;
  /// Value parameters that are to be arrays.
  std::vector<std::string> Varying;
  /// Reference parameters, only ever read, that are to be one value.
  std::vector<std::string> Shared;
  /// Take arrays of structs, and not an array for each of their members.
  bool Interleaved = false;
  /// Keep the sign of every zero.
  bool Exact = false;
  ir::Limits Bounds;
};

/// The work that one kernel does for each element.
struct Report {
  std::string Name;
  unsigned Comparisons = 0;
  unsigned Multiplications = 0;
  unsigned Divisions = 0;
  unsigned Selects = 0;
  /// Whether its logic runs once for a whole block of elements.
  bool IsSliced = false;
  /// Whether it first looks for vectors that need no arithmetic.
  bool IsScreened = false;
  bool HasFloatLanes = false;
};

struct Result {
  /// C++17 that needs Highway and nothing else.
  std::string Text;
  /// Declarations of what Text defines.
  std::string Header;
  std::vector<Report> Reports;
  /// Every file that was read.
  std::vector<std::string> Files;
};

/// Writes, for each entry of \p Input, a function that applies it to every
/// element of some arrays without a branch. \returns a Refusal for an entry
/// with a loop, an outside call or anything else that lanes cannot do.
llvm::Expected<Result> generate(const Source &Input, const Options &Opts);

} // namespace symflat::batch

#endif // SYMFLAT_BATCH_BATCH_H
