//===- Signature.h - A kernel's parameters ----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_VECTOR_SIGNATURE_H
#define SYMFLAT_LIB_BATCH_VECTOR_SIGNATURE_H

#include "Convert/Convert.h"

#include "symflat/Batch/Batch.h"

namespace symflat::batch {

struct Parameter {
  std::string Name;
  /// One scalar, or the members of a struct that the kernel uses.
  std::vector<const Port *> Ports;
  /// Of the struct, if this is an array of them.
  const frontend::Layout *Record = nullptr;
  bool IsArray = false;
  /// Whether the author has it constant, and whether it is never written.
  bool IsConst = false, IsOnlyRead = false;

  /// Its type inside the kernel, as in "const double *". There an array of
  /// structs is one of bytes.
  std::string innerType() const;
  /// Its type for callers, who know the struct as \p RecordName.
  std::string outerType(llvm::StringRef RecordName) const;
};

/// Names each port, and makes it an array or not. Adds to \p Matched those
/// names in Opts.Varying and Opts.Shared that the entry has.
llvm::Expected<std::vector<Parameter>> layOut(Kernel &K, const Task &Wanted,
                                              const Options &Opts,
                                              llvm::StringSet<> &Matched);

/// The number type \p Ty, for a file that has none of the author's
/// declarations.
std::string spell(const ir::Type &Ty);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_VECTOR_SIGNATURE_H
