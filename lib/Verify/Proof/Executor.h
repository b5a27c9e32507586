//===- Executor.h - Running a program on unknowns ---------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_EXECUTOR_H
#define SYMFLAT_VERIFY_PROOF_EXECUTOR_H

#include "Proof/Operations.h"

namespace symflat::check {

/// Whether an input on which the original ends so needs no proof.
inline bool isExempt(Ending How) {
  return How == Ending::Undefined || How == Ending::Excluded;
}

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
  /// A jump that the path may take. Of those that are open, it takes just one.
  struct Edge {
    llvm::BasicBlock *From;
    llvm::BasicBlock *To;
    z3::expr Taken;
  };
  using Edges = llvm::SmallVector<Edge, 4>;

  Datum call(llvm::Function &F, std::vector<Datum> Arguments);
  /// Executes all but the phis and the terminator.
  void execute(llvm::BasicBlock &Block, Frame &Current);
  void execute(llvm::Instruction &I, Frame &Current);
  void hook(Hook Which, llvm::CallInst &Call, Frame &Current);
  void check(const z3::expr &Holds, uint64_t Index);
  /// Records that the code is defined only if \p Holds here.
  /// \returns false if it plainly is not.
  bool require(const z3::expr &Holds);
  /// Decides what the last outside call throws.
  uint64_t raise();
  void goRound(Rounds &Loop);

  /// A way out of a block, which is taken if its condition is the first to
  /// hold.
  struct Exit {
    llvm::BasicBlock *To;
    z3::expr Condition;
  };

  // In Branches.cpp.
  /// The last condition is true.
  llvm::SmallVector<Exit, 2> exitsOf(llvm::BasicBlock &Block, Registers &R);
  /// \returns the next block to execute, with its phis set.
  llvm::BasicBlock *leave(llvm::BasicBlock &Block, Frame &Current);
  void addEdges(llvm::BranchInst &Branch, const z3::expr &Reached, Registers &R,
                Edges &Open);
  z3::expr anyTaken(llvm::ArrayRef<Edge> Group);
  void arrive(llvm::ArrayRef<Edge> Group, Registers &R);
  bool mayReadScratch(llvm::Instruction &I, Registers &R);
  bool lookAhead(llvm::BasicBlock &Block, Frame &Current, Edges &Open);
  llvm::BasicBlock *takeOne(Edges Open, Registers &R);

  // In Merging.cpp.
  class Merger;
  /// Takes all the ways out of \p Block at once, up to where they meet.
  /// \returns that block with its phis set, or null if the path must choose.
  llvm::BasicBlock *takeAll(llvm::BasicBlock &Block, Frame &Current);

  /// The inputs of this path that reach the code being executed.
  z3::expr Guard = S.L.truth(true);
  /// For the blocks of some functions, their places in reverse post-order.
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> Order;
  FloatMemo &Memo;
  unsigned Bound;
  uint64_t Steps = 0;
  llvm::DenseMap<const llvm::Function *, Rounds> Recursions;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_EXECUTOR_H
