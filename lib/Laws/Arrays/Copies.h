//===- Copies.h - Copies of whole arrays and vectors ------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_COPIES_H
#define SYMFLAT_LIB_LAWS_ARRAYS_COPIES_H

#include "Arrays/Ranges/Buffers.h"
#include "Report/Tally.h"

namespace symflat::laws {

/// Makes one statement of each copy, scalar by scalar, of a small object that
/// has an array of one of the types \p Arrays in it. What is pending on that
/// can then go with it. \returns whether there was any.
bool gatherCopies(Buffers &World, ir::Block &Body,
                  const llvm::DenseSet<const ir::Type *> &Arrays);

/// Takes apart each copy of a small struct that is one statement, as those of
/// the library's algorithms are. \returns where they were.
llvm::DenseSet<Site> splitElementCopies(ir::Context &Ctx, ir::Block &Body);
/// Makes one statement again of each of those that still is a plain copy.
void joinElementCopies(ir::Context &Ctx, ir::Block &Body,
                       const llvm::DenseSet<Site> &Sites);

/// Drops each copy of a whole array, and each move of a vector, where one
/// variable can serve for both sides.
void elideCopies(ir::Context &Ctx, ir::Function &F);

/// Takes apart the copies that only the laws for arrays may have as one
/// statement: small ones into their scalars, and arrays into loops.
void scatterCopies(ir::Context &Ctx, ir::Block &Body);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_COPIES_H
