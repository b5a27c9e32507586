//===- Executor.h - Running a program on unknowns ---------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_EXECUTOR_H
#define SYMFLAT_VERIFY_PROOF_EXECUTOR_H

#include "Proof/Operations.h"

namespace symflat::check {

/// Whether an input on which the original ends so needs no proof.
inline bool isExempt(Ending How) {
  return How == Ending::Undefined || How == Ending::Excluded;
}

/// What the executors of one attempt have in common.
struct Stage {
  World &Inputs;
  Symbols &S;
  Paths &Search;
  FloatMemo Memo = FloatMemo();
  /// The integer inputs that loops have counted up to, by their slots.
  std::set<unsigned> Limits = {};
};

/// How often a loop or a recursion may go round, deciding something about the
/// input each time, before the path ends as Endless.
struct RoundLimits {
  unsigned Open;
  /// For a loop that counts up to a constant.
  unsigned Fixed;
};

/// A point at which the two versions may be brought into step.
struct Pause {
  enum Kind { EntersLoop, RepeatsLoop, EntersRecursion, LeavesRecursion };
  Kind Is;
  /// The header of the loop, or the function.
  const llvm::Value *Where;

  bool operator==(const Pause &) const = default;
};

/// A register that goes from one round or call to the next.
struct Carried {
  llvm::Type *Type;
  Cells Value;
};

/// Follows one version down the current path.
class Executor final : public SymbolicMemory {
public:
  Executor(Stage &On, const Program &Code, RoundLimits Most);

  PathEnd run();
  /// Runs up to the next pause, or else to the end.
  std::variant<Pause, PathEnd> resume();

  // In Pauses.cpp. These are about the pause that the executor is at.
  /// The phis of the loop, the arguments of the call, or its result.
  std::vector<Carried> carried(const Pause &At);
  void setCarried(const Pause &At, std::vector<Carried> New);
  /// How deep the current call is nested.
  size_t depth() const { return Stack.size(); }
  /// Has the function that was just entered return at once.
  void skipCall(std::vector<Carried> Result);
  /// The operands of the test that \p Loop is about to make: the counter, and
  /// the limit.
  std::optional<std::pair<Sum, Sum>> peek(const LoopFacts &Loop);
  /// Runs one round of \p Loop on \p Arrays. \returns false if it leaves the
  /// loop or meets another.
  bool sampleRound(const LoopFacts &Loop, ArraySample &Arrays);

  /// For the other version: that all it did on this path was defined.
  z3::expr Obligation = S.L.truth(true);
  /// Whether it has formed a pointer outside an array.
  z3::expr Strays = S.L.truth(false);

private:
  /// How often a loop has gone round, and the decisions made by its last time.
  struct Rounds {
    unsigned Count = 0;
    unsigned Decisions = 0;
    /// If it counts up to a constant, how far it was from that.
    std::optional<int64_t> Gap;
  };
  struct Frame {
    Registers Values;
    llvm::BasicBlock::iterator Next;
    std::map<uint64_t, Rounds> Loops;
    /// The function's entry in Recursions before this call, if it had one.
    std::optional<Rounds> Outer;
    /// Once it has reached a return.
    std::optional<Datum> Result;
  };
  /// A jump that the path may take. Of those that are open, it takes just one.
  struct Edge {
    llvm::BasicBlock *From;
    llvm::BasicBlock *To;
    z3::expr Taken;
  };
  using Edges = llvm::SmallVector<Edge, 4>;

  /// Executes the next instruction of the innermost call.
  std::optional<Pause> step();
  std::optional<Pause> jump(Frame &Current);
  void enter(llvm::Function &F, llvm::CallInst *Call, Frame *Caller);
  void leave();
  /// Executes all of a call, without a pause.
  void call(llvm::CallInst &Call, Frame &Current);
  /// Executes all but the phis and the terminator.
  void execute(llvm::BasicBlock &Block, Frame &Current);
  void execute(llvm::Instruction &I, Frame &Current);
  void hook(Hook Which, llvm::CallInst &Call, Frame &Current);
  void check(const z3::expr &Holds, uint64_t Index);
  bool require(const z3::expr &Holds) override;
  void derive(const Sum &Pointer);
  void probe(const z3::expr &IsNear, const Sum &Far);
  /// As Registers::compute, but knows the regions that pointers lie in.
  Datum compute(llvm::Instruction &I, Registers &R);
  /// Decides what the last outside call throws.
  uint64_t raise();
  void goRound(Rounds &Loop, unsigned Bound);
  void jumpBack(uint64_t Number, Frame &Current);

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
  llvm::BasicBlock *follow(llvm::BasicBlock &Block, Frame &Current);
  void addEdges(llvm::BranchInst &Branch, const z3::expr &Reached, Registers &R,
                Edges &Open);
  z3::expr anyTaken(llvm::ArrayRef<Edge> Group);
  void arrive(llvm::ArrayRef<Edge> Group, Registers &R);
  bool isCommittingRead(llvm::Instruction &I, Registers &R);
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
  Stage &On;
  RoundLimits Most;
  std::deque<Frame> Stack;
  uint64_t Steps = 0;
  llvm::DenseMap<const llvm::Function *, Rounds> Recursions;
};

/// That \p Other has so far been defined, and has shown what \p Original has.
z3::expr agreement(Symbols &S, const Executor &Original, const Executor &Other,
                   bool Exact);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_EXECUTOR_H
