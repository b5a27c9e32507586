//===- Directions.h - Copies for directions ---------------------*- C++ -*-===//

#ifndef SYMFLAT_FRONTEND_DIRECTIONS_H
#define SYMFLAT_FRONTEND_DIRECTIONS_H

#include "symflat/Frontend/Frontend.h"

namespace symflat::frontend {

/// Copies of recursive functions, each for one value of a direction.
struct DirectedCopies {
  /// New text for parts of the file, in order.
  std::vector<std::pair<Range, std::string>> Edits;
  /// For each entry, the names of the copies that it leads to.
  std::vector<std::vector<std::string>> Names;
  /// The names of the parameters that the copies do without.
  llvm::StringSet<> Directions;
};

/// Gives a copy to each constant direction that the functions named \p Entries
/// pass to a recursive function of \p Input, and that this passes on. A
/// direction is a parameter that picks a side or an axis, or that \p Named
/// names. The functions named \p Keep get none.
DirectedCopies copyByDirection(const Source &Input,
                               llvm::ArrayRef<std::string> Entries,
                               llvm::ArrayRef<std::string> Named,
                               llvm::ArrayRef<std::string> Keep,
                               bool LineDirectives);

} // namespace symflat::frontend

#endif // SYMFLAT_FRONTEND_DIRECTIONS_H
