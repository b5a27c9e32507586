//===- Convert.h - From a flat function to a graph --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_CONVERT_CONVERT_H
#define SYMFLAT_LIB_BATCH_CONVERT_CONVERT_H

#include "Graph/Kernel.h"

#include "symflat/Frontend/Frontend.h"

#include "llvm/Support/Error.h"

namespace symflat::batch {

enum class Purpose {
  /// A kernel, whose contract has all objects exist and not overlap.
  Arrays,
  /// The entry's new body, which callers cannot tell from the old.
  Body,
};

struct Task {
  const frontend::Module &File;
  const frontend::Entry &Entry;
  /// An instance of the entry, flattened exactly: the graph relaxes signs
  /// itself, where that lets two values share a node.
  const ir::Function &Flat;
  Purpose For;
  bool Exact;
};

/// Replaces every conditional by selects between values. \returns a Refusal for
/// what a graph cannot express.
llvm::Expected<Kernel> convert(const Task &Wanted);

/// The start of a message that refuses \p Wanted, up to its reason.
std::string cannot(const Task &Wanted);

/// \p E as a message shows it.
std::string quoted(const ir::Expr *E);

/// Whether \p Ty is a number that a kernel can take or give.
inline bool isLaneType(const ir::Type &Ty) {
  return (Ty.isFloat() && Ty.Rank <= 2) || (Ty.isIntegral() && Ty.Bits <= 64);
}

/// The reason to refuse \p Each, whose type is no such number.
std::string describeOddType(const Port &Each);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_CONVERT_CONVERT_H
