//===- Workbench.h - Many comparisons from few compilations -----*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_WORKBENCH_H
#define SYMFLAT_VERIFY_WORKBENCH_H

#include "symflat/Verify/Verify.h"

namespace clang {
class FunctionDecl;
class Sema;
} // namespace clang

namespace llvm {
class Function;
class Instruction;
class Value;
} // namespace llvm

namespace symflat {

/// One version's own copy of the unoptimised IR, before it is run.
struct Harness {
  bool IsOriginal;
  /// One block, which calls the entry and stores its result.
  llvm::Function &Main;
  /// The addresses at which Main finds the arguments, with `this` first, and
  /// leaves the result. They are constants.
  std::vector<llvm::Value *> Parameters;
  llvm::Value *Result;
  /// In the original, leaves out the inputs on which a condition is false.
  std::function<void(llvm::Value *Holds, llvm::Instruction &Before)> Assume;
};

/// Picks entries from a parsed file. None may be a template or a constructor.
using EntrySelector =
    std::function<std::vector<const clang::FunctionDecl *>(clang::Sema &)>;

/// Holds compiled sources, so that any two of their entries can be compared.
class Workbench {
public:
  /// Valid for as long as the workbench is.
  using Compiled = std::shared_ptr<const void>;
  /// An entry, by its position among those that were selected.
  struct Entry {
    Compiled File;
    size_t Position = 0;
  };

  Workbench();
  ~Workbench();

  /// With \p Assumptions, the entries can only serve as Assumed in compare.
  /// Otherwise Clang's diagnostics are not shown.
  llvm::Expected<Compiled>
  compile(const Source &Input, const EntrySelector &Select,
          llvm::ArrayRef<std::string> Assumptions = {});

  /// As verify, but the names in \p Options are not used, and it is no error
  /// if no input could be compared. The verdict then means nothing.
  llvm::Expected<VerifyReport> compare(const Entry &Original,
                                       const Entry &Other,
                                       const VerifyOptions &Options,
                                       const Entry *Assumed = nullptr);

private:
  struct Storage;
  std::unique_ptr<Storage> Shared;
};

} // namespace symflat

#endif // SYMFLAT_VERIFY_WORKBENCH_H
