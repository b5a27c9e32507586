//===- Wording.h - Phrases that several reports use -------------*- C++ -*-===//

#ifndef SYMFLAT_SUPPORT_WORDING_H
#define SYMFLAT_SUPPORT_WORDING_H

#include "llvm/ADT/Twine.h"

namespace symflat {

/// "1 call", or "2 calls".
inline std::string counted(uint64_t Count, llvm::StringRef Noun) {
  return (llvm::Twine(Count) + " " + Noun + (Count == 1 ? "" : "s")).str();
}

} // namespace symflat

#endif // SYMFLAT_SUPPORT_WORDING_H
