//===- Executor.h - Running a program on unknowns ---------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_EXECUTOR_H
#define SYMFLAT_VERIFY_PROOF_EXECUTOR_H

#include "Proof/Operations.h"

namespace symflat::check {

/// Follows one version down the current path.
class Executor final : public SymbolicMemory {
public:
  /// A loop or a recursion that goes round more than \p Bound times, deciding
  /// something about the input each time, ends the path as Endless.
  Executor(World &Inputs, const Program &Code, Symbols &S, Paths &Search,
           FloatMemo &Memo, unsigned Bound)
      : SymbolicMemory(Inputs, Code, S, Search), Memo(Memo), Bound(Bound) {}

  PathEnd run();

  /// For the other version: that all it did on this path was defined.
  z3::expr Obligation = S.L.truth(true);

private:
  /// How often a loop has gone round, and the decisions made by its last time.
  struct Rounds {
    unsigned Count = 0;
    unsigned Decisions = 0;
  };
  struct Frame {
    Registers Values;
    std::map<uint64_t, Rounds> Loops;
  };

  Datum call(llvm::Function &F, std::vector<Datum> Arguments);
  llvm::BasicBlock *successor(llvm::Instruction &Terminator, Registers &R);
  void execute(llvm::Instruction &I, Frame &Current);
  void hook(Hook Which, llvm::CallInst &Call, Frame &Current);
  void check(const z3::expr &Holds, uint64_t Index);
  void goRound(Rounds &Loop);

  FloatMemo &Memo;
  unsigned Bound;
  uint64_t Steps = 0;
  llvm::DenseMap<const llvm::Function *, Rounds> Recursions;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_EXECUTOR_H
