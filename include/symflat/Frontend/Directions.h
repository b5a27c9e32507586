//===- Directions.h - Copies for directions ---------------------*- C++ -*-===//

#ifndef SYMFLAT_FRONTEND_DIRECTIONS_H
#define SYMFLAT_FRONTEND_DIRECTIONS_H

#include "symflat/Frontend/Frontend.h"

namespace symflat::frontend {

using TextEdits = std::vector<std::pair<Range, std::string>>;

struct CopyOptions {
  /// The qualified names of the entries.
  llvm::ArrayRef<std::string> Entries;
  /// The parameters that are directions whatever their use.
  llvm::ArrayRef<std::string> Named;
  /// The functions that get no copies.
  llvm::ArrayRef<std::string> Keep;
  bool LineDirectives = false;
  /// Says whether the file would compile with some edits.
  llvm::function_ref<llvm::Error(const TextEdits &)> Check;
};

/// What has become of the calls that one entry makes with a direction.
struct DirectedEntry {
  /// The copies that it leads to.
  unsigned Copies = 0;
  /// The functions of which it now calls only copies.
  std::vector<std::string> Replaced;
  /// For each function that gets no copies, why.
  std::vector<std::string> Remarks;
};

/// Copies of functions, each for one value of a direction.
struct DirectedCopies {
  /// New text for parts of the file, in order. They have passed the check.
  TextEdits Edits;
  /// In the order of CopyOptions::Entries; none if the file does not parse.
  std::vector<DirectedEntry> Entries;
  /// The names of the parameters that were taken for directions.
  llvm::StringSet<> Directions;
};

/// Gives a copy to each constant direction that an entry passes to a function
/// of \p Input, and that this passes on. A direction is a parameter that is
/// named, or that picks a side or an axis in a recursive function.
DirectedCopies copyByDirection(const Source &Input, const CopyOptions &Options);

} // namespace symflat::frontend

#endif // SYMFLAT_FRONTEND_DIRECTIONS_H
