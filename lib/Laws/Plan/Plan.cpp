//===- Plan.cpp - Finds the calls that are worth inlining -----------------===//
//
// A trial inlines every call and applies the laws. A call is needed if one of
// its statements transforms, or uses what is transformed, or if as a call it
// would make the laws carry a transformation out. So are the calls that lead to
// it.
//
//===----------------------------------------------------------------------===//

#include "Plan/Plan.h"
#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"
#include "Arrays/Arrays.h"
#include "Tidy/Tidy.h"

#include "symflat/Laws/Planner.h"

#include "llvm/ADT/SetOperations.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Adds \p Call, and the calls that lead to it.
static void addPath(const Frame *Call, Frames &Set) {
  while (Call && Set.insert(Call).second)
    Call = Call->Caller;
}

static CallPlan::Site callSite(const Frame &Call) {
  return CallPlan::siteOf(Call.CallSite, Call.Callee->Declaration);
}

namespace {
/// The calls of one trial, by what they have to do with its transformations.
struct Roles {
  Frames Needed;
  /// The calls that run while anything is displaced; or while anything is that
  /// outside code can reach.
  Frames Under, UnderShared;
  /// The variables and routes that are used in the latter case.
  DenseSet<const Expr *> Exposed;
  /// Those that the source transforms and transforms back, by the look of it.
  DenseSet<const Expr *> Bracketed;
  Prospect Gain = Prospect::None;
  std::set<CallPath> Feats;
};
} // namespace

static Roles findRoles(const Function &F, const Census &Source,
                       const Propagated &Walked) {
  const Tally &Fates = Walked.Fates;
  Roles Found;
  Frames Forks;
  // The variables whose values are computed from negated ones, or are parts of
  // displaced ones.
  DenseSet<const Expr *> Derived;
  forEachStmt(F.Body, [&](Stmt &S) {
    const Site Here = siteOf(S.From);
    const Contact Met = Walked.Contacts.Statements.lookup(Here);
    const Census::Entry Was = Source.lookup(S.From);
    bool IsRemoved = Fates.Undone.contains(Here) ||
                     (Met.Transforms && !Fates.CarriedOut.contains(Here));
    bool IsPaired =
        Was.Part != Census::Role::None && !Fates.Sorts.contains(Here) &&
        (Source.isPaired(Was) ||
         (Source.isExchanged(Was) && Fates.CarriedOut.contains(Here)));
    bool IsDerived = Met.UsesNegated;
    forEachAccess(S, [&](const Expr *Place) {
      IsDerived |=
          Met.IsUnder && Place != S.Target && Derived.contains(rootOf(Place));
      if (Met.IsUnderShared)
        Found.Exposed.insert(rootOf(Place));
    });
    if (S.isStore() && storageOf(S.Target) &&
        (IsDerived || (Met.UsesDisplaced && positionInWhole(S.Target))))
      Derived.insert(rootOf(S.Target));

    // A pair that stays is needed for its remark.
    if (IsRemoved || IsDerived || Met.UsesDisplaced || Met.Selects || IsPaired)
      addPath(S.From.Call, Found.Needed);
    for (auto [Holds, Set] : {std::pair(Met.IsUnder, &Found.Under),
                              std::pair(Met.IsUnderShared, &Found.UnderShared),
                              std::pair(Met.Forks, &Forks)})
      if (Holds)
        addPath(S.From.Call, *Set);
    if (IsRemoved || Met.Selects) {
      Found.Feats.insert(pathOf(S.From));
      Found.Gain = std::max(Found.Gain,
                            Met.Selects ? Prospect::Sure : Prospect::Possible);
    }
    if (IsPaired) {
      Found.Gain = std::max(Found.Gain, Prospect::Possible);
      if (S.Target)
        Found.Bracketed.insert(rootOf(S.Target));
    }
  });
  if (Found.Gain != Prospect::None)
    set_union(Found.Needed, Forks);
  return Found;
}

static void addRoles(const Lifted &Done, Roles &Found) {
  if (!Done.IsPromising)
    return;
  Found.Gain = std::max(Found.Gain, Prospect::Possible);
  for (const Frame *Call : Done.Needed)
    addPath(Call, Found.Needed);
  for (const Frame *Call : Done.Exposed)
    addPath(Call, Found.UnderShared);
  for (const Origin &From : Done.Gone)
    Found.Feats.insert(pathOf(From));
}

/// Whether \p Helper does nothing but name a part of its object. Inlined, it
/// reads the same, and the laws can tell that part from the others.
static bool onlyNamesPart(const Function &Helper) {
  return Helper.Result && Helper.Result->IsReference &&
         !Helper.Parameters.empty() && Helper.Parameters[0]->IsThis &&
         !anyStmt(Helper.Body, [&](const Stmt &S) {
           return S.is(StmtKind::Assign)
                      ? !S.Value->is(Op::Address) ||
                            storageOf(S.Target) != Helper.Result
                      : S.Value || S.is(StmtKind::Call);
         });
}

/// Adds the calls that are the untransformed case of a needed helper, so that
/// all its cases read alike and it can go. That at most doubles its copies.
static void addPlainCases(ArrayRef<Inlined::Call> Calls, Frames &Needed) {
  struct Sites {
    DenseSet<CallPlan::Site> Needed, All;
  };
  DenseMap<const void *, Sites> ByHelper;
  for (const Inlined::Call &Call : Calls) {
    Sites &Known = ByHelper[Call.Made->Callee->Declaration];
    Known.All.insert(callSite(*Call.Made));
    if (Needed.contains(Call.Made))
      Known.Needed.insert(callSite(*Call.Made));
  }
  for (const Inlined::Call &Call : Calls) {
    const Function &Callee = *Call.Made->Callee;
    const Sites &Known = ByHelper[Callee.Declaration];
    // A formula, such as an operator's, has no cases.
    if (Known.All.size() <= 2 * Known.Needed.size() &&
        anyStmt(Callee.Body, [](const Stmt &S) { return S.is(StmtKind::If); }))
      addPath(Call.Made, Needed);
  }
}

Effect Planner::effectOfKeeping(const Function &Helper) {
  auto [Known, IsNew] = Effects.try_emplace(&Helper);
  if (IsNew)
    Known->second = effectAsReader(Ctx, Helper);
  return Known->second;
}

uint64_t Planner::sizeOf(const Function &F) {
  if (uint64_t Known = Sizes.lookup(&F))
    return Known;
  uint64_t Size = 1;
  forEachStmt(F.Body, [&](Stmt &S) {
    Size = SaturatingAdd<uint64_t>(
        Size, S.is(StmtKind::Call) ? sizeOf(*S.call().Callee) : 1);
  });
  return Sizes[&F] = Size;
}

bool Planner::gainsAlone(const Function &Helper) {
  if (auto Known = Gainers.find(&Helper); Known != Gainers.end())
    return Known->second;
  bool Gains = anyStmt(Helper.Body, [&](const Stmt &S) {
    return S.is(StmtKind::Call) &&
           sizeOf(*S.call().Callee) > caps::SmallHelper &&
           gainsAlone(*S.call().Callee);
  });
  if (!Gains) {
    std::optional<Survey> Alone =
        expectedToOptional(tryOut(Helper, [&](const Function &F) {
          return sizeOf(F) > caps::SmallHelper;
        }));
    Gains = Alone && Alone->Gain != Prospect::None;
  }
  return Gainers[&Helper] = Gains;
}

Expected<Survey> Planner::tryOut(const Function &Entry, HelperTest IsOpaque) {
  Trace Silent;
  Expected<Inlined> Whole =
      inlineCalls(Ctx, Entry, Opts.Bounds, Silent, IsOpaque);
  if (!Whole)
    return Whole.takeError();
  Function F = Entry;
  F.Body = std::move(Whole->Body);
  // A helper that is tried alone has a caller for its result.
  if (F.Result)
    F.Body.push_back(Ctx.make(Stmt{.Kind = StmtKind::Return,
                                   .From = {F.At},
                                   .Value = Ctx.variable(*F.Result)}));
  Lifted Arrays = specialize(Ctx, F, Opts, Silent);
  mergeTemporaries(Ctx, F, /*MergeEffects=*/false, /*WithinCalls=*/true);
  findSwaps(Ctx, F, Silent);
  Census Source(Ctx, F);
  Arrays += removeMaps(Ctx, F, Opts, Silent);
  Arrays += removeReflections(Ctx, F, Opts, Silent);
  Source.forget(Arrays.Gone);
  Source.forget(Arrays.Left);
  const Involved Copies = findTransformedCopies(F, Source);
  const Involved Choices = findConstantChoices(Whole->Calls);
  if (!Whole->Calls.empty())
    threadReturns(Ctx, F, Silent);
  holdLocals(F);
  Expected<Propagated> Walked = rehearse(Ctx, F, Opts);
  if (!Walked)
    return Walked.takeError();

  Roles Found = findRoles(F, Source, *Walked);
  addRoles(Arrays, Found);
  for (const Involved *Kind : {&Copies, &Choices})
    for (const Frame *Call : Kind->Calls)
      addPath(Call, Found.Needed);
  Survey Result{
      std::max({Found.Gain, Copies.Exists ? Prospect::Possible : Prospect::None,
                Choices.Exists ? Prospect::Sure : Prospect::None}),
      std::move(Found.Feats)};

  addPlainCases(Whole->Calls, Found.Needed);

  // A call that stays may read, write and keep whatever it can reach.
  Frames Wider = Found.Needed;
  const DenseSet<const Expr *> &Displaced = Walked->Contacts.Displaced;
  for (const Inlined::Call &Call : Whole->Calls) {
    const Function &Callee = *Call.Made->Callee;
    bool IsAccessor = Callee.Result && Callee.Result->Ty->isPointer();
    bool Blocks = Found.UnderShared.contains(Call.Made);
    bool MayBlock = Found.Under.contains(Call.Made);
    for (const Expr *Argument : Call.Arguments) {
      if (!Argument->type().isPointer())
        continue;
      const Expr *Root = rootOf(Argument);
      const Variable *Owner =
          Argument->is(Op::Address) ? storageOf(Argument->operand(0)) : nullptr;
      bool LendsLocal = Owner && Owner->Kind != Storage::Global;
      Blocks |= ((LendsLocal || IsAccessor) && Displaced.contains(Root)) ||
                (IsAccessor && Found.Exposed.contains(Root));
      MayBlock |= LendsLocal || IsAccessor;
      // It may be why the trial gave up on a pair, and so displaced nothing.
      if (Call.IsOpaque && Found.Bracketed.contains(Root))
        Result.Wanted.push_back(&Callee);
    }
    if (Blocks && effectOfKeeping(Callee) == Effect::Outside)
      addPath(Call.Made, Found.Needed);
    if (Blocks || MayBlock)
      addPath(Call.Made, Wider);
  }

  Result.Plans.resize(3);
  for (const Inlined::Call &Call : Whole->Calls) {
    const Function &Callee = *Call.Made->Callee;
    bool IsNeeded = Found.Needed.contains(Call.Made) || onlyNamesPart(Callee);
    if (Call.IsOpaque && IsNeeded)
      Result.Wanted.push_back(&Callee);
    for (auto [Plan, Inlines] : zip_equal(
             Result.Plans,
             std::array{IsNeeded, IsNeeded || Wider.contains(Call.Made), true}))
      if (Inlines && !Call.IsOpaque)
        Plan.Inlined.insert(callSite(*Call.Made));
  }
  DenseSet<const Function *> Described;
  for (const Inlined::Call &Call : Whole->Calls) {
    const Function &Callee = *Call.Made->Callee;
    if (Result.Plans[0].Inlined.contains(callSite(*Call.Made)))
      continue;
    Result.InlinesAll = false;
    if (Result.Gain == Prospect::None || Call.IsOpaque)
      continue;
    if (!Described.insert(&Callee).second)
      continue;
    Effect Reads = effectOfKeeping(Callee);
    for (CallPlan &Plan : Result.Plans)
      if (Reads != Effect::Outside)
        Plan.Readers[Callee.Declaration] = Reads;
      else if (isFloatBlind(Callee))
        Plan.FloatBlind.insert(Callee.Declaration);
  }
  return Result;
}

Expected<Survey> Planner::survey(const Function &Entry) {
  // In a large call tree, a large helper is left out unless it gains by itself
  // or an earlier trial has met it under a transformation.
  DenseSet<const Function *> Wanted;
  bool IsLarge = sizeOf(Entry) > caps::TrialStatements;
  auto IsOpaque = [&](const Function &F) {
    return IsLarge && sizeOf(F) > caps::SmallHelper && !Wanted.contains(&F) &&
           !gainsAlone(F);
  };
  for (unsigned Trial = 1;; ++Trial) {
    Expected<Survey> Result = tryOut(Entry, IsOpaque);
    if (!Result || Result->Wanted.empty() || Result->Gain == Prospect::None)
      return Result;
    Wanted.insert(Result->Wanted.begin(), Result->Wanted.end());
    IsLarge &= Trial < caps::Trials;
  }
}

} // namespace symflat::laws
