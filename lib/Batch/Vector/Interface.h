//===- Interface.h - A kernel as its callers see it -------------*- C++ -*-===//
//
// A kernel's file has none of the author's declarations, so it knows a struct
// only by its name, its size and the offsets of its members. The header stops
// the build of a caller that sees another layout.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_INTERFACE_H
#define SYMFLAT_LIB_BATCH_VECTOR_INTERFACE_H

#include "Vector/Signature.h"

namespace symflat::batch {

/// One kernel.
struct Interface {
  const Task &Wanted;
  std::string Name;
  llvm::ArrayRef<Parameter> Parameters;
  /// What the kernel's file calls it. That is not Name if it cannot declare a
  /// struct: it then takes pointers to void, and the header forwards to it.
  std::string Symbol;
  /// Tells it from the other kernels of its file.
  std::string Unique;

  bool hasUndeclarable() const;
  /// With the qualifiers that it needs in the entry's namespace.
  std::string nameOf(const frontend::Layout &Record) const;
  /// The kernel's definition, given its \p Body.
  std::string define(llvm::StringRef Body) const;
  /// What the header says of it.
  std::string declare() const;
};

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_INTERFACE_H
