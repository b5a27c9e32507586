//===- Kernel.h - From a flat function to a graph ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_KERNEL_H
#define SYMFLAT_LIB_BATCH_KERNEL_H

#include "Graph.h"

#include "symflat/Frontend/Frontend.h"

#include "llvm/Support/Error.h"

namespace symflat::batch {

/// A scalar that the caller gives, takes, or both.
struct Port {
  /// The parameter, global or result that it is, or is a part of.
  const ir::Variable *Owner = nullptr;
  const ir::Expr *Place = nullptr;
  /// What the caller is left with, if that may differ from what it gave.
  std::optional<Ref> Output;

  // Its part in the signature.
  std::string Name;
  bool IsArray = false;
};

struct Kernel {
  Graph Nodes;
  /// The parameters, then the globals that are read, then the result.
  std::vector<Port> Ports;
};

/// Replaces every conditional of \p Flat by selects between values. \returns a
/// Refusal for what a graph cannot express.
llvm::Expected<Kernel> convert(const frontend::Module &File,
                               const ir::Function &Flat, bool Exact);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_KERNEL_H
