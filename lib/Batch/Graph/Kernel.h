//===- Kernel.h - A function as a graph -------------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_GRAPH_KERNEL_H
#define SYMFLAT_LIB_BATCH_GRAPH_KERNEL_H

#include "Graph/Graph.h"

#include "symflat/IR/Stmt.h"

namespace symflat::batch {

/// The parameter's element or the variable that \p Place is a part of.
inline const ir::Expr *objectOf(const ir::Expr *Place) {
  while (!Place->is(ir::Op::Variable) && Place->usesAsPlace(0))
    Place = Place->operand(0);
  return Place;
}

/// The variable that \p Place is in, or is reached through.
inline const ir::Variable &ownerOf(const ir::Expr *Place) {
  while (!Place->is(ir::Op::Variable))
    Place = Place->operand(0);
  return Place->variable();
}

/// The object that has to be assigned as a whole to change \p Place, which may
/// lie in a member that has only a getter; or else \p Place itself.
inline const ir::Expr *assignableAround(const ir::Expr *Place) {
  const ir::Expr *Found = Place;
  for (; Place != objectOf(Place); Place = Place->operand(0))
    if (Place->is(ir::Op::Field) && Place->member().IsReadOnly)
      Found = Place->operand(0);
  return Found;
}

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
  /// In an array of structs: the size of one, and where in it this lies. Its
  /// members share the array's name.
  uint64_t Stride = 0, Offset = 0;

  bool isResult() const { return Owner->Kind == ir::Storage::Temporary; }
};

/// An object behind a pointer that need not exist, as some paths leave it
/// alone.
struct Guard {
  /// An element of a parameter, such as p[0].
  const ir::Expr *Object = nullptr;
  /// Whether the original uses it. That depends only on objects that always
  /// exist, and on those of earlier guards.
  Ref IsUsed;
};

struct Kernel {
  Graph Nodes;
  /// For arrays: the parameters, then the globals that are read, then the
  /// result. For a body: the outputs, in the order in which to store them.
  std::vector<Port> Ports;

  // Only for a body.
  /// The declarations at the start that no graph can express, with those before
  /// them. They stay, and their variables are inputs like the parameters.
  ir::Block Prologue;
  std::vector<Guard> Guards;
  /// The bools that the original loads on every path. Others may have no value.
  llvm::DenseSet<const ir::Expr *> ValidBools;
  /// The owners whose objects are assumed not to overlap, beyond those that
  /// flattening has assumed.
  std::vector<std::pair<const ir::Variable *, const ir::Variable *>> Disjoint;

  bool isGuarded(const ir::Expr *Place) const {
    return llvm::any_of(Guards, [&](const Guard &Each) {
      return Each.Object == objectOf(Place);
    });
  }
  /// The values of the ports that have an Output, in order.
  std::vector<Ref> outputs() const {
    std::vector<Ref> Values;
    for (const Port &Each : Ports)
      if (Each.Output)
        Values.push_back(*Each.Output);
    return Values;
  }
};

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_GRAPH_KERNEL_H
