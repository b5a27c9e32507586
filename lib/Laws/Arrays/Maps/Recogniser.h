//===- Recogniser.h - Knows a map by what it does ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_MAPS_RECOGNISER_H
#define SYMFLAT_LIB_LAWS_ARRAYS_MAPS_RECOGNISER_H

#include "Arrays/Maps/ArrayMap.h"

namespace symflat::laws {

/// What running some statements on symbols has shown.
struct Recognised {
  /// The map, in each Shape in which it is one, the likeliest first.
  std::vector<ArrayMap> Readings;
  /// Whether the runs stopped at a cursor whose buffer is unknown.
  bool MetUnplaced = false;
  /// Whether the statements only fill a local from another buffer.
  bool FillsLocal = false;
  /// Whether they change the order of the elements.
  bool Reorders = false;
};

Recognised recognise(Buffers &World, const Ranges &Before,
                     llvm::ArrayRef<ir::Stmt *> Statements);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_MAPS_RECOGNISER_H
