//===- Inspect.h - Dumps and checks a function ------------------*- C++ -*-===//

#ifndef SYMFLAT_IR_INSPECT_H
#define SYMFLAT_IR_INSPECT_H

#include "symflat/IR/Context.h"

namespace symflat::ir {

/// What a function may hold, as the passes go on.
enum class Stage {
  /// From the frontend: may have Call, Region and Leave.
  Lowered,
  /// Has none of those. An effect is the whole value of its statement.
  Inlined,
  /// Effects may be nested in expressions, and in targets.
  Merged,
  /// Each local has one Declare, which is in scope wherever the local is used.
  Declared,
};

/// Says how \p F breaks the rules of the IR at \p At, if it does.
std::optional<std::string> findMalformation(const Function &F, Stage At);

/// Prints \p F at any stage. Variables of one name are told apart as "t", "t.2"
/// and so on, and a first store starts with "new".
void dump(llvm::raw_ostream &OS, const Function &F,
          Language Lang = Language::Cxx);

} // namespace symflat::ir

#endif // SYMFLAT_IR_INSPECT_H
