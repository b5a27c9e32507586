//===- Phrases.h - Finds the expressions in a passage -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_TEXT_PHRASES_H
#define SYMFLAT_LIB_FRONTEND_TEXT_PHRASES_H

#include "State/Builder.h"

namespace symflat::frontend {

/// Gives \p P, whose text \p Nodes have just been lowered from, its phrases.
void findPhrases(Builder &Build, ir::Passage &P,
                 llvm::ArrayRef<const clang::Stmt *> Nodes,
                 llvm::ArrayRef<const clang::VarDecl *> Declared = {});

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_TEXT_PHRASES_H
