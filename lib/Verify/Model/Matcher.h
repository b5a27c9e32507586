//===- Matcher.h - Is a definition the same in both files? ------*- C++ -*-===//
//
// Some code decides what an entry does and yet is not run with it, such as the
// initialiser of a variable. A proof needs such code to be the same in both
// files, instruction for instruction, along with all that it uses.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_MODEL_MATCHER_H
#define SYMFLAT_VERIFY_MODEL_MATCHER_H

#include "Model/Program.h"

#include "llvm/ADT/SetVector.h"

namespace symflat::check {

/// Takes values from the whole files of two programs, the first from the first.
/// Internal names do not count, and the two entries are taken to be the same.
/// It is of no further use once it has answered false.
class Matcher {
public:
  Matcher(const Program &First, const Program &Second)
      : First(First), Second(Second) {}

  bool same(const llvm::Constant &A, const llvm::Constant &B);
  /// Whether even the two entries are.
  bool sameEntries();
  /// Whether the code that runs before main is.
  bool sameStartup();

  /// What \p A has been matched with, if anything.
  const llvm::GlobalValue *partnerOf(const llvm::GlobalValue &A) const {
    return Partners.lookup(&A);
  }

private:
  class Bodies;

  bool matchConstants(const llvm::Constant &A, const llvm::Constant &B);
  bool matchSymbols(const llvm::GlobalValue &A, const llvm::GlobalValue &B);
  bool matchDefinitions(const llvm::GlobalValue &A, const llvm::GlobalValue &B);
  bool matchStartup();
  bool matchPending();

  const Program &First;
  const Program &Second;
  /// In both directions.
  llvm::DenseMap<const llvm::GlobalValue *, const llvm::GlobalValue *> Partners;
  /// Symbols of the first file whose definitions are still to be compared.
  std::vector<const llvm::GlobalValue *> Pending;
};

/// \p Start, and the functions and constants that lead to it other than through
/// \p Barrier.
llvm::SetVector<const llvm::Value *>
leadingTo(const llvm::Value *Start, const llvm::Value *Barrier = nullptr);

/// The definitions by which other files can get at \p Start, other than the
/// entry of \p P.
llvm::SmallVector<const llvm::GlobalValue *>
exportsLeadingTo(const llvm::GlobalValue &Start, const Program &P);

/// The variables that \p Code names, directly or not, other than constants.
llvm::SmallVector<llvm::GlobalVariable *> variablesUsedBy(llvm::Constant &Code);

/// Whether code that runs before main can get at \p Start, other than through
/// the entry of \p P.
bool isUsedAtStartup(const llvm::GlobalValue &Start, const Program &P);

/// The definition that the whole file of \p P has for \p Symbol, if any.
const llvm::GlobalValue *definitionIn(const Program &P, llvm::StringRef Symbol);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_MATCHER_H
