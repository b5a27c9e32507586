//===- FlattenEntry.cpp - Flattens and prints one entry -------------------===//

#include "FlattenEntry.h"
#include "BranchFree.h"
#include "Guards.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llvm;

namespace symflat {

static std::vector<std::string> describe(const laws::Assumptions &Assumes) {
  std::vector<std::string> Clauses;
  if (Assumes.DistinctRoutes)
    Clauses.emplace_back("objects that arrive by different parameters, members "
                         "or globals do not overlap");
  if (Assumes.DistinctResults)
    Clauses.emplace_back("the objects that it reaches through the results of "
                         "calls overlap nothing else that it uses");
  if (Assumes.Allocation)
    Clauses.emplace_back("no allocation fails");
  if (Assumes.SmallArrays)
    Clauses.emplace_back("no array has more than INT_MAX elements");
  if (Assumes.ZeroSign)
    Clauses.emplace_back("the sign of a zero result does not matter");
  if (Assumes.IntegerMinimum)
    Clauses.emplace_back("no signed integer value is its type's minimum");
  return Clauses;
}

/// What remains in \p Result, once for each place in the source.
static void addRemainders(const frontend::Module &Lowered,
                          const laws::Outcome &Result,
                          std::vector<ir::Diagnostic> &All) {
  std::map<std::tuple<const ir::SourceFile *, unsigned, unsigned, std::string>,
           size_t>
      Positions;
  auto Add = [&](const ir::Diagnostic &D) {
    auto [Known, IsNew] = Positions.try_emplace(
        {D.Where.At.File, D.Where.At.Line, D.Where.At.Column, D.Message},
        All.size());
    if (IsNew)
      All.push_back(D);
    else
      append_range(All[Known->second].Statements, D.Statements);
  };
  for_each(std::exchange(All, {}), Add);
  ir::forEachStmt(Result.Flat->Body, [&](ir::Stmt &S) {
    ir::forEachNode(S, [&](const ir::Expr *Node) {
      auto Why = Node->is(ir::Op::Verbatim) ? Lowered.Kept.find(&Node->text())
                                            : Lowered.Kept.end();
      if (Why == Lowered.Kept.end())
        return;
      ir::Diagnostic Here = Why->second;
      Here.Where.Call = S.From.Call;
      Here.Statements = {&S};
      Add(Here);
    });
  });
  for_each(Result.Remainders, Add);
}

static void addOnce(ArrayRef<ir::Diagnostic> More,
                    std::vector<ir::Diagnostic> &All) {
  for (const ir::Diagnostic &Next : More)
    if (none_of(All, [&](const ir::Diagnostic &D) {
          return D.Where.At == Next.Where.At && D.Message == Next.Message;
        }))
      All.push_back(Next);
}

/// Warns of each call of \p Entry that breaks an assumption of \p Result.
static void checkCalls(const frontend::Entry &Entry,
                       const laws::Outcome &Result,
                       std::vector<ir::Diagnostic> &Warnings) {
  auto Warn = [&](const frontend::CallSite &Call, const Twine &Assumption) {
    if (none_of(Warnings,
                [&](const ir::Diagnostic &D) { return D.Where.At == Call.At; }))
      Warnings.push_back({{Call.At},
                          ("the flattened '" + Entry.Name + "' assumes that " +
                           Assumption + ", which this call breaks")
                              .str()});
  };
  auto IsCalled = [](const ir::Variable *V, StringRef Name) {
    return V->Name == Name || StringRef(V->Name).ends_with(("::" + Name).str());
  };
  for (const frontend::CallSite &Call : Entry.Calls) {
    for (const auto &[First, Second] : Call.Overlaps)
      for (auto [A, B] : Result.Flat->Disjoint)
        if (IsCalled(A, First) && IsCalled(B, Second))
          Warn(Call, "'" + First + "' and '" + Second + "' do not overlap");
    if (Result.Assumes.IntegerMinimum && !Call.Minimums.empty())
      Warn(Call, "'" + Call.Minimums.front() + "' is not its type's minimum");
  }
}

/// Adds what the guards of \p Flat check, wherever they stand.
static void addConditions(const ir::Function &Flat,
                          std::vector<std::string> &Conditions) {
  const std::vector<const ir::Premise *> InBody = emit::guardsInBody(Flat);
  for (const ir::Premise *Next : Flat.Premises)
    if ((Next->At || Next->IsGuardedInPlace || is_contained(InBody, Next)) &&
        !is_contained(Conditions, Next->Guard.Fact))
      Conditions.push_back(Next->Guard.Fact);
}

/// Puts \p Variants into one body.
static NewBody combine(const frontend::Module &Lowered,
                       const frontend::Entry &Entry, StringRef Text,
                       ArrayRef<Variant> Variants,
                       ArrayRef<std::string> Guards) {
  if (const auto *ForAll = find(Guards, ""); ForAll != Guards.end()) {
    emit::Code Body = Variants[ForAll - Guards.data()].Body;
    // Code after the entry may need those that have no place in it.
    for (const auto &[Directive, IsInPlace] : Entry.Directives)
      if (!IsInPlace || !StringRef(Body.Text).contains(Directive))
        Body.Text.insert(Body.Text.rfind('\n') + 1, Directive + "\n");
    return {Body, Body.Text};
  }
  auto Choose = [&](Choice How) {
    return chooseAmong(Variants, Guards, Entry, Text, How);
  };
  bool IsPlain = Lowered.Standard < 2017;
  NewBody Result{Choose(IsPlain ? Choice::Plain : Choice::Discarding),
                 /*Flat=*/"", /*KeepsOriginal=*/true, IsPlain};
  for (const Variant &Each : Variants)
    Result.Flat += Each.Body.Text;
  if (Lowered.Standard == 2011 && Lowered.IsGNU)
    Result.Extended = Choose(Choice::Extension);
  return Result;
}

/// What the result takes on trust, beyond what the laws assume.
static void addTrust(const frontend::Entry &Entry, ArrayRef<Variant> Variants,
                     std::vector<std::string> &Clauses) {
  for (const Variant &Flat : Variants)
    for (const frontend::Instance *One : Flat.Instances)
      for (const std::string &Name : One->Callbacks)
        if (std::string Clause = Name + " does not change its arguments";
            !is_contained(Clauses, Clause))
          Clauses.push_back(Clause);
  // Another source may specialize a helper for a type that this one never uses.
  if (any_of(Variants, [](const Variant &Flat) {
        return any_of(Flat.Instances, [](const frontend::Instance *One) {
          return One->IsOptional && One->UsesOwnTemplates;
        });
      }))
    Clauses.emplace_back("no other source specializes its helpers");
  if (!Entry.Lenders.empty())
    Clauses.push_back("its helpers in " + join(Entry.Lenders, " and ") +
                      " stay as they are");
}

Expected<NewBody> flattenEntry(frontend::Module &Lowered,
                               const frontend::Entry &Entry, StringRef Text,
                               const FlattenOptions &Options,
                               unsigned &StepsTaken, EntryReport &Report) {
  std::vector<Variant> Variants;
  DenseMap<const frontend::Instance *, laws::Assumptions> Assumed;
  std::vector<std::string> Clauses;
  std::vector<const ir::Premise *> Premises;
  addOnce(Entry.Unseen, Report.Remainders);
  // Those that nobody asked for come last.
  for (const frontend::Instance &Instance : Entry.Instances) {
    if (Instance.IsOptional && Variants.empty())
      break;
    Expected<laws::Outcome> Result = laws::flatten(
        *Lowered.Ctx, *Instance.Code,
        {Options.Exact || Options.BranchFree, Options.Bounds, StepsTaken,
         !Instance.IsOptional && !Options.BranchFree, Options.Debug,
         Instance.Gain, Options.MaxGrowth, Options.Specialize},
        Instance.IsOptional ? nullptr : Options.Watcher);
    if (!Result && !Instance.IsOptional)
      return Result.takeError();
    if (!Result) {
      consumeError(Result.takeError());
      continue;
    }
    StepsTaken += Result->StepsTaken;
    emit::Code Body = emit::printBody(
        *Lowered.Ctx, *Result->Flat,
        {Entry.IsNameTaken, Entry.IsBareMember, Entry.UsedVariables,
         Instance.ReturnsReference, Entry.DeducesReturnType, Entry.IsConstexpr,
         Options.LineDirectives});
    if (Options.BranchFree)
      if (Error Failure =
              printBranchFree(Lowered, Entry, Options.Exact, *Result, Clauses)
                  .moveInto(Body)) {
        if (!Instance.IsOptional)
          return Failure;
        consumeError(std::move(Failure));
        continue;
      }
    const frontend::Argument *Untestable =
        Result->Improved ? findUntestable(Instance, Body.Text) : nullptr;
    auto Same = find_if(
        Variants, [&](const Variant &V) { return V.Body.Text == Body.Text; });
    if (!Result->Improved || Untestable) {
      if (Instance.IsOptional)
        continue;
      if (Untestable)
        addOnce({{{Entry.At},
                  "an instantiation of '" + Entry.Name +
                      "' keeps the original text, because " +
                      Untestable->Obstacle}},
                Report.Remainders);
      else
        addRemainders(Lowered, *Result, Report.Remainders);
      if (Variants.empty())
        Report.Before = Report.After = Result->Before;
      continue;
    }
    if (Same == Variants.end()) {
      if (Instance.IsOptional)
        continue;
      if (Variants.empty())
        Report.Before = Report.After = {};
      Same = Variants.insert(Same, {std::move(Body)});
      Report.IsRewritten = true;
      Report.Steps.emplace_back(StepsTaken - Result->StepsTaken,
                                Result->StepsTaken);
      Report.CallsInlined += Result->CallsInlined;
      Report.TransformationsRemoved += Result->TransformationsRemoved;
      Report.CasesSpecialized += Result->CasesSpecialized;
      append_range(Report.RemovedFrom, Result->RemovedFrom);
      Report.Before += Result->Before;
      Report.After += Result->After;
      addRemainders(Lowered, *Result, Report.Remainders);
    }
    Assumed[&Instance] = Result->Assumes;
    copy_if(Result->Flat->Premises, std::back_inserter(Premises),
            [](const ir::Premise *Next) { return Next->At.has_value(); });
    addConditions(*Result->Flat, Report.Conditions);
    if (!Instance.IsOptional)
      checkCalls(Entry, *Result, Report.Warnings);
    Same->Instances.push_back(&Instance);
  }
  if (!Report.IsRewritten)
    return NewBody();
  std::vector<std::string> Guards;
  laws::Assumptions Assumes;
  for (Variant &Flat : Variants) {
    Guards.push_back(guardOf(Flat, Entry, Lowered.Standard));
    for (const frontend::Instance *One : Flat.Instances)
      Assumes |= Assumed[One];
  }
  Report.Assumptions = describe(Assumes);
  append_range(Report.Assumptions, Clauses);
  addTrust(Entry, Variants, Report.Assumptions);
  NewBody Result = combine(Lowered, Entry, Text, Variants, Guards);
  Result.Premises = std::move(Premises);
  return Result;
}

} // namespace symflat
