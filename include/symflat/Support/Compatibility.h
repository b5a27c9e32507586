//===- Compatibility.h - Differences between LLVM versions ------*- C++ -*-===//
//
// All that differs between the supported versions of LLVM and Clang is bridged
// here, so that no other file tests the version.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_SUPPORT_COMPATIBILITY_H
#define SYMFLAT_SUPPORT_COMPATIBILITY_H

#include "llvm/Config/llvm-config.h"

#if LLVM_VERSION_MAJOR >= 22
#include "clang/Options/Options.h"
#else
#include "clang/Driver/Options.h"
#endif

#include <memory>
#include <string>

namespace clang {
class InjectedClassNameType;
} // namespace clang

namespace symflat::compat {

/// The options of Clang's driver.
#if LLVM_VERSION_MAJOR >= 22
namespace options = clang::options;
using clang::getDriverOptTable;
#else
namespace options = clang::driver::options;
using clang::driver::getDriverOptTable;
#endif

/// Takes over the result of a function that gives its caller a plain pointer to
/// delete in LLVM 19, and a unique_ptr in LLVM 22.
template <typename T> std::unique_ptr<T> owned(T *Object) {
  return std::unique_ptr<T>(Object);
}
template <typename T> std::unique_ptr<T> owned(std::unique_ptr<T> Object) {
  return Object;
}

/// The text of an asm, which is a string literal's node in LLVM 19.
template <typename Literal> std::string assemblyText(const Literal *Text) {
  return Text->getString().str();
}
inline std::string assemblyText(std::string Text) { return Text; }

/// The type as which a class template or a partial specialization sees itself,
/// such as "Box<T, N>".
template <typename Record> auto ownType(const Record &Class) {
#if LLVM_VERSION_MAJOR >= 22
  return Class.getCanonicalTemplateSpecializationType(Class.getASTContext());
#else
  return Class.getASTContext()
      .getTypeDeclType(&Class)
      ->template castAs<clang::InjectedClassNameType>()
      ->getInjectedSpecializationType();
#endif
}

} // namespace symflat::compat

#endif // SYMFLAT_SUPPORT_COMPATIBILITY_H
