//===- CheckSyntax.h - Parses a result again --------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_CHECKSYNTAX_H
#define SYMFLAT_LIB_FRONTEND_CHECKSYNTAX_H

#include "symflat/Frontend/Frontend.h"

namespace symflat::frontend {

/// The flag that lets Clang's parser nest as deeply as \p Bounds allow.
std::string nestingFlag(const ir::Limits &Bounds);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_CHECKSYNTAX_H
