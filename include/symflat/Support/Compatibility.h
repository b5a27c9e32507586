//===- Compatibility.h - Differences between LLVM versions ------*- C++ -*-===//
//
// All that differs between the supported versions of LLVM and Clang is bridged
// here, so that no other file tests the version.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_SUPPORT_COMPATIBILITY_H
#define SYMFLAT_SUPPORT_COMPATIBILITY_H

#include <memory>

namespace symflat::compat {

/// Takes over the result of a function that gives its caller a plain pointer to
/// delete in LLVM 19, and a unique_ptr in LLVM 22.
template <typename T> std::unique_ptr<T> owned(T *Object) {
  return std::unique_ptr<T>(Object);
}
template <typename T> std::unique_ptr<T> owned(std::unique_ptr<T> Object) {
  return Object;
}

} // namespace symflat::compat

#endif // SYMFLAT_SUPPORT_COMPATIBILITY_H
