//===- GCCFlags.h - What GCC's flags mean for the source --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BUILD_GCCFLAGS_H
#define SYMFLAT_LIB_BUILD_GCCFLAGS_H

#include "llvm/ADT/StringRef.h"

#include <optional>

namespace symflat::build {

/// Whether the source means the same without \p Flag, which only steers the
/// optimiser, the object file or the messages.
bool isHarmless(llvm::StringRef Flag);

/// If \p Flag changes what the source means in a way that Clang ignores or does
/// not know, what it changes.
std::optional<llvm::StringRef> findUnsupportedEffect(llvm::StringRef Flag);

} // namespace symflat::build

#endif // SYMFLAT_LIB_BUILD_GCCFLAGS_H
