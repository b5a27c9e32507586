//===- NativeCode.h - A program, compiled just in time ----------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_RUN_NATIVECODE_H
#define SYMFLAT_VERIFY_RUN_NATIVECODE_H

#include "Model/Program.h"

namespace llvm::orc {
class LLJIT;
} // namespace llvm::orc

namespace symflat::check {

/// The last argument of Hook::Access.
enum class AccessMode : uint64_t {
  Read,
  TolerantRead,
  Write,
  WriteFloats,
  WriteDoubles,
  WritePointers
};

/// Whether the user wrote \p I, as opposed to lowering or the standard library,
/// and not just for the setup.
bool isUsersCode(const llvm::Instruction &I);

/// Machine code that asks Hook::Access for all its memory, and reports its
/// branches to Hook::Count.
class NativeCode {
public:
  using HookAddress = std::pair<Hook, void *>;

  /// New counters are numbered from \p FirstCounter. If it \p Traces, each
  /// block begins with Hook::Visit.
  static llvm::Expected<std::unique_ptr<NativeCode>>
  create(const Program &Code, llvm::ArrayRef<HookAddress> Hooks,
         unsigned FirstCounter, bool Traces);
  ~NativeCode();

  void (*Main)() = nullptr;
  unsigned EndOfBranches = 0;
  unsigned EndOfCounters = 0;
  /// For each new counter of a branch, the place of the code that only it leads
  /// to, if any.
  std::vector<std::string> Destinations;
  /// The counters of equal operands in comparisons of order, apart from the
  /// conditions of loops and bounds that are constant: for integers, and for
  /// floating point. The counter before each is that of unequal operands.
  std::vector<unsigned> Ties[2];
  /// If it traces, the program's blocks by their numbers.
  std::vector<const llvm::BasicBlock *> Blocks;

private:
  NativeCode();
  std::unique_ptr<llvm::orc::LLJIT> JIT;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_NATIVECODE_H
