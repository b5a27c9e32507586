//===- FlattenFlags.h - The options that steer flattening -------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_FLATTENFLAGS_H
#define SYMFLAT_TOOLS_FLATTENFLAGS_H

#include "Command.h"

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// A command that flattens, whatever it then does with the result.
class FlatteningCommand : public Command {
protected:
  using Command::Command;

  FlattenOptions flattenOptions() const {
    laws::Debugging Debug{{Passes.begin(), Passes.end()},
                          {PrintAfter.begin(), PrintAfter.end()},
                          &llvm::errs()};
    Debug.VerifyEach |= VerifyEach;
    return {.Entries = {Entries.begin(), Entries.end()},
            .Keep = {Keep.begin(), Keep.end()},
            .Specialize = {Specialize.begin(), Specialize.end()},
            .Exact = Exact,
            .Inlines = Inlines,
            .MaxGrowth = MaxGrowth,
            .Bounds = {MaxStatements, MaxNesting},
            .Debug = std::move(Debug)};
  }

  llvm::cl::opt<bool> Exact{
      "exact",
      llvm::cl::desc("Keep every number bit for bit, the signs of zeros too"),
      llvm::cl::sub(Sub), llvm::cl::cat(Category)};
  llvm::cl::list<std::string> Keep{
      "keep", llvm::cl::value_desc("NAME"),
      llvm::cl::desc("Leave this function as a call (may repeat)"),
      llvm::cl::sub(Sub), llvm::cl::cat(Category)};
  llvm::cl::opt<Inlining> Inlines{
      "inline",
      llvm::cl::init(Inlining::Needed),
      llvm::cl::desc("Which calls to inline"),
      llvm::cl::values(
          clEnumValN(Inlining::Needed, "needed",
                     "Those that removing a transformation needs (default)"),
          clEnumValN(Inlining::All, "all", "Every call that can be")),
      llvm::cl::sub(Sub),
      llvm::cl::cat(Category)};
  llvm::cl::opt<unsigned> MaxGrowth{
      "max-growth",
      llvm::cl::value_desc("N"),
      llvm::cl::init(FlattenOptions::DefaultGrowth),
      llvm::cl::desc("Write out cases only while the code stays within N "
                     "times its source (default 10)"),
      llvm::cl::sub(Sub),
      llvm::cl::cat(Category)};
  llvm::cl::list<std::string> Specialize{
      "specialize", llvm::cl::value_desc("NAME"),
      llvm::cl::desc("Write one case for each value of this direction, side or "
                     "axis (may repeat)"),
      llvm::cl::sub(Sub), llvm::cl::cat(Category)};
  llvm::cl::opt<unsigned> MaxStatements{
      "max-statements",
      llvm::cl::value_desc("N"),
      llvm::cl::init(ir::Limits().Statements),
      llvm::cl::desc("The limit on one entry's statements (default 1000000)"),
      llvm::cl::sub(Sub),
      llvm::cl::cat(Category)};
  llvm::cl::opt<unsigned> MaxNesting{
      "max-nesting",
      llvm::cl::value_desc("N"),
      llvm::cl::init(ir::Limits().Nesting),
      llvm::cl::desc("The limit on levels of nesting (default 256)"),
      llvm::cl::sub(Sub),
      llvm::cl::cat(Category)};

  // For contributors, and no part of the stable interface.
  llvm::cl::list<std::string> Passes{
      "passes", llvm::cl::CommaSeparated, llvm::cl::Hidden,
      llvm::cl::desc("Run only these passes"), llvm::cl::sub(Sub)};
  llvm::cl::list<std::string> PrintAfter{
      "print-after", llvm::cl::CommaSeparated, llvm::cl::Hidden,
      llvm::cl::desc("Dump the IR after these passes, or after all"),
      llvm::cl::sub(Sub)};
  llvm::cl::opt<bool> VerifyEach{"verify-each", llvm::cl::Hidden,
                                 llvm::cl::desc("Check the IR after each pass"),
                                 llvm::cl::sub(Sub)};
};

} // namespace symflat

#endif // SYMFLAT_TOOLS_FLATTENFLAGS_H
