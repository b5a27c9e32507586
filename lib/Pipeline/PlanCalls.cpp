//===- PlanCalls.cpp - Inlines only what an entry needs -------------------===//

#include "PlanCalls.h"

#include "symflat/Laws/Planner.h"

#include "llvm/ADT/SetOperations.h"

using namespace llvm;

namespace symflat {

Expected<ir::Prospect> planCalls(ir::Context &Ctx, const ir::Function &Whole,
                                 frontend::Relowering Lower,
                                 const FlattenOptions &Options) {
  laws::Planner Trials(Ctx, {.Exact = Options.Exact,
                             .Bounds = Options.Bounds,
                             .MaxGrowth = Options.MaxGrowth,
                             .Specialize = Options.Specialize});
  Expected<laws::Survey> Best = Trials.survey(Whole);
  if (!Best)
    return Best.takeError();
  if (Best->InlinesAll)
    return Best->Gain;
  // A call that stays hides what it does, which can cost more than the trial
  // foresaw: it may be taken to change a flag, say.
  for (const ir::CallPlan &Plan : Best->Plans) {
    const ir::Function *Lean = Lower(&Plan);
    if (!Lean)
      continue;
    if (Best->Feats.empty() || &Plan == &Best->Plans.back())
      return Best->Gain;
    std::optional<laws::Survey> Now = expectedToOptional(Trials.survey(*Lean));
    if (Now && std::ranges::includes(Now->Feats, Best->Feats))
      return Best->Gain;
  }
  Lower(nullptr);
  return Best->Gain;
}

} // namespace symflat
