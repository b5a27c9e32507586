//===- Naming.h - Gives each variable a name --------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_NAMING_H
#define SYMFLAT_LIB_EMIT_NAMING_H

#include "symflat/Emit/Emit.h"
#include "symflat/IR/Print.h"

namespace symflat::emit {

/// A printer for the expressions of \p Flat. Each local has the author's name,
/// with a number after it if it would otherwise hide or be taken for another.
ir::Printer makePrinter(const ir::Context &Ctx, const ir::Function &Flat,
                        const Surroundings &Around);

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_NAMING_H
