//===- Planner.h - Finds the calls that are worth inlining ------*- C++ -*-===//

#ifndef SYMFLAT_LAWS_PLANNER_H
#define SYMFLAT_LAWS_PLANNER_H

#include "symflat/IR/CallPlan.h"
#include "symflat/Laws/Laws.h"

#include <set>

namespace symflat::laws {

/// What a trial of the laws shows of an entry.
struct Survey {
  ir::Prospect Gain = ir::Prospect::None;
  /// Where the source has a transformation, or a choice of one, that went: the
  /// line and column of each, and of the calls that lead to it.
  std::set<llvm::SmallVector<unsigned, 8>> Feats;
  /// The first inlines what is needed, as far as the trial can tell. Each of
  /// the others inlines more, for the case that a call which stays costs a
  /// feat.
  std::vector<ir::CallPlan> Plans;
  /// Whether the first plan leaves no call.
  bool InlinesAll = true;
  /// The helpers that are needed, but were left out of the trial.
  std::vector<const ir::Function *> Wanted;
};

/// Takes time in the size of the helpers that have to do with a transformation.
/// The others count once each, however often they are called.
class Planner {
public:
  Planner(ir::Context &Ctx, const Options &Opts) : Ctx(Ctx), Opts(Opts) {}

  /// \returns a Refusal if what has to be inlined passes a limit.
  llvm::Expected<Survey> survey(const ir::Function &Entry);

private:
  using HelperTest = llvm::function_ref<bool(const ir::Function &)>;
  llvm::Expected<Survey> tryOut(const ir::Function &Entry, HelperTest IsOpaque);
  /// The statements of \p F, with all its calls inlined.
  uint64_t sizeOf(const ir::Function &F);
  bool gainsAlone(const ir::Function &Helper);
  ir::Effect effectOfKeeping(const ir::Function &Helper);

  ir::Context &Ctx;
  const Options Opts;
  llvm::DenseMap<const ir::Function *, uint64_t> Sizes;
  llvm::DenseMap<const ir::Function *, bool> Gainers;
  llvm::DenseMap<const ir::Function *, ir::Effect> Effects;
};

} // namespace symflat::laws

#endif // SYMFLAT_LAWS_PLANNER_H
