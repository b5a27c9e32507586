//===- Loops.h - The loops and recursions of a lowered program --*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_MODEL_LOOPS_H
#define SYMFLAT_VERIFY_MODEL_LOOPS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/IR/Instructions.h"

namespace symflat::check {

struct Program;

/// A natural loop.
struct LoopFacts {
  llvm::SmallPtrSet<const llvm::BasicBlock *, 8> Blocks;
  /// Its file and line.
  std::string Place;
  /// Unless null, the comparison of a phi of the header with a limit that each
  /// round begins or ends with; that phi; and the operand that it leads to.
  llvm::ICmpInst *Test = nullptr;
  llvm::PHINode *Counter = nullptr;
  unsigned CounterSide = 0;
  /// Whether Test is in the header, and executing that twice changes nothing.
  bool TestsFirst = false;

  llvm::Value *counted() const { return Test->getOperand(CounterSide); }
  llvm::Value *limit() const { return Test->getOperand(1 - CounterSide); }
};

struct Cycles {
  /// By header.
  llvm::DenseMap<const llvm::BasicBlock *, LoopFacts> Loops;
  /// Where each jump back goes, by its number for Hook::Loop. A goto into the
  /// middle of a loop makes a target that is no header.
  std::vector<const llvm::BasicBlock *> Jumps;
  llvm::SmallPtrSet<const llvm::Function *, 4> Recursive;

  bool empty() const { return Jumps.empty() && Recursive.empty(); }
  const LoopFacts *loopAt(const llvm::BasicBlock *Header) const {
    auto Found = Loops.find(Header);
    return Found == Loops.end() ? nullptr : &Found->second;
  }
};

/// Fills Program::Repeats, and puts Hook::Loop on each jump back.
void findCycles(Program &P);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_LOOPS_H
