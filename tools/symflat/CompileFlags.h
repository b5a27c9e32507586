//===- CompileFlags.h - Finding a file's compiler flags ---------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_COMPILEFLAGS_H
#define SYMFLAT_TOOLS_COMPILEFLAGS_H

#include "symflat/Support/Source.h"

namespace symflat {

/// Gives \p Input the flags of the compile database in \p BuildDirectory,
/// without those that only another compiler knows. With no folder named, looks
/// beside and above the file, and finding nothing is not an error.
llvm::Error useCompileDatabase(Source &Input, llvm::StringRef BuildDirectory);

/// Appends \p Flags, without those that name an input or an output.
void addCompilerFlags(Source &Input, llvm::ArrayRef<std::string> Flags);

} // namespace symflat

#endif // SYMFLAT_TOOLS_COMPILEFLAGS_H
