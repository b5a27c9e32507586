//===- Signature.h - A kernel's parameters ----------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_BATCH_SIGNATURE_H
#define SYMFLAT_LIB_BATCH_SIGNATURE_H

#include "Kernel.h"

#include "symflat/Batch/Batch.h"

namespace symflat::batch {

/// Hands out identifiers that are distinct and are no C++ keywords.
class NameSet {
public:
  NameSet();
  /// \p Wanted, with underscores or a number after it if it is taken.
  std::string claim(llvm::StringRef Wanted);
  /// \p Prefix and the next number that makes it new.
  std::string next(llvm::StringRef Prefix);

private:
  llvm::StringSet<> Taken;
  llvm::StringMap<unsigned> Counters;
};

/// Names each port, and makes it an array or not. Adds to \p Matched those
/// names in Opts.Varying and Opts.Shared that \p Flat has.
llvm::Error layOut(Kernel &K, const ir::Function &Flat, const Options &Opts,
                   llvm::StringSet<> &Matched);

/// The type of the parameter for \p P, as in "const double *". An array that is
/// never written is constant if the author said so, or if \p IsStrict.
std::string typeOf(const Port &P, bool IsStrict = false);

/// "Head(Items)Tail", in lines of at most 80 columns where that can be done.
std::string fillCall(llvm::StringRef Head, llvm::ArrayRef<std::string> Items,
                     llvm::StringRef Tail);

} // namespace symflat::batch

#endif // SYMFLAT_LIB_BATCH_SIGNATURE_H
