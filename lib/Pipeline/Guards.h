//===- Guards.h - Gives each instantiation its text -------------*- C++ -*-===//
//
// The flat text of a template is right for some of its instantiations. A guard
// picks those out, and all others keep the text that the author wrote.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_PIPELINE_GUARDS_H
#define SYMFLAT_LIB_PIPELINE_GUARDS_H

#include "symflat/Emit/Emit.h"
#include "symflat/Frontend/Frontend.h"

namespace symflat {

/// A flat body, and the instantiations that come out as it.
struct Variant {
  emit::Code Body;
  std::vector<const frontend::Instance *> Instances;
};

/// An argument of \p One on which its flat text \p Body depends, and which the
/// entry cannot test; or null.
const frontend::Argument *findUntestable(const frontend::Instance &One,
                                         llvm::StringRef Body);

/// The condition under which an instantiation of \p Entry takes \p Flat; empty
/// if all of them can. Drops from \p Flat the optional ones that it leaves out.
std::string guardOf(Variant &Flat, const frontend::Entry &Entry,
                    unsigned Standard);

/// How a template chooses between its texts.
enum class Choice {
  /// By "if", so that every instantiation has to compile all of them.
  Plain,
  /// By "if constexpr".
  Discarding,
  /// The same before C++17, as an extension of GCC and Clang.
  Extension,
};

/// A body, braces included, that runs each of \p Variants under its one of \p
/// Guards, and otherwise the body that \p Entry has in the file \p Text.
emit::Code chooseAmong(llvm::ArrayRef<Variant> Variants,
                       llvm::ArrayRef<std::string> Guards,
                       const frontend::Entry &Entry, llvm::StringRef Text,
                       Choice How);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_GUARDS_H
