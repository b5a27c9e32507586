//===- FlattenEntry.cpp - Flattens and prints one entry -------------------===//

#include "FlattenEntry.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace llvm;

namespace symflat {

namespace {
/// A body, and the tests for the instantiations that come out as it.
struct Variant {
  emit::Code Body;
  std::vector<std::string> Guards;
  std::vector<std::string> Unguarded;
};
} // namespace

static std::vector<std::string> describe(const laws::Assumptions &Assumes) {
  std::vector<std::string> Clauses;
  if (Assumes.DistinctRoutes)
    Clauses.emplace_back("objects that arrive by different parameters, members "
                         "or globals do not overlap");
  if (Assumes.DistinctResults)
    Clauses.emplace_back("the objects that it reaches through the results of "
                         "calls overlap nothing else that it uses");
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
  std::set<std::tuple<const ir::SourceFile *, unsigned, unsigned, std::string>>
      Seen;
  auto IsNew = [&](const ir::Diagnostic &D) {
    return Seen
        .emplace(D.Where.At.File, D.Where.At.Line, D.Where.At.Column, D.Message)
        .second;
  };
  for_each(All, IsNew);
  ir::forEachStmt(Result.Flat->Body, [&](ir::Stmt &S) {
    ir::forEachNode(S, [&](const ir::Expr *Node) {
      auto Why = Node->is(ir::Op::Verbatim) ? Lowered.Kept.find(&Node->text())
                                            : Lowered.Kept.end();
      if (Why != Lowered.Kept.end() && IsNew(Why->second))
        All.emplace_back(Why->second).Where.Call = S.From.Call;
    });
  });
  copy_if(Result.Remainders, std::back_inserter(All), IsNew);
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

/// Puts \p Variants into one body that only compiles for their instantiations.
static emit::Code combine(ArrayRef<Variant> Variants) {
  auto AnyOf = [](ArrayRef<std::string> Guards) {
    return join(map_range(Guards,
                          [&](const std::string &Guard) {
                            return Guards.size() > 1 &&
                                           StringRef(Guard).contains("&&")
                                       ? "(" + Guard + ")"
                                       : Guard;
                          }),
                " || ");
  };
  std::vector<std::string> All;
  for (const Variant &V : Variants)
    append_range(All, V.Guards);
  emit::Code Result{"{\n"};
  if (!is_contained(All, ""))
    Result.Text += "  static_assert(" + AnyOf(All) +
                   ", \"flattened for other template arguments\");\n";
  for (const Variant &V : Variants) {
    if (Variants.size() > 1)
      Result.Text +=
          &V == &Variants.back()
              ? "  } else {\n"
              : (&V == &Variants.front() ? "  if constexpr ("
                                         : "  } else if constexpr (") +
                    AnyOf(V.Guards) + ") {\n";
    Result.append(V.Body);
  }
  if (Variants.size() > 1)
    Result.Text += "  }\n";
  return Result;
}

Expected<emit::Code> flattenEntry(frontend::Module &Lowered,
                                  const frontend::Entry &Entry,
                                  const FlattenOptions &Options,
                                  unsigned &StepsTaken, EntryReport &Report) {
  std::vector<frontend::Instance> Instances;
  for (bool IsOptional : {false, true})
    copy_if(Entry.Instances, std::back_inserter(Instances),
            [&](const frontend::Instance &I) {
              return I.IsOptional == IsOptional;
            });
  std::vector<Variant> Variants;
  laws::Assumptions Assumes;
  for (const frontend::Instance &Instance : Instances) {
    Expected<laws::Outcome> Result =
        laws::flatten(*Lowered.Ctx, *Instance.Code,
                      {Options.Exact, Options.Bounds, StepsTaken,
                       !Instance.IsOptional, Options.Debug, Instance.Gain},
                      Instance.IsOptional ? nullptr : Options.Watcher);
    if (!Result)
      return Result.takeError();
    StepsTaken += Result->StepsTaken;
    Report.StepsTaken += Result->StepsTaken;
    emit::Code Body =
        emit::printBody(*Lowered.Ctx, *Result->Flat,
                        {Entry.IsNameTaken, Entry.IsBareMember,
                         Entry.UsedParameters, Instance.ReturnsReference,
                         Entry.DeducesReturnType, Entry.IsConstexpr});
    auto Same = find_if(
        Variants, [&](const Variant &V) { return V.Body.Text == Body.Text; });
    if (Same == Variants.end()) {
      if (Instance.IsOptional)
        continue;
      Same = Variants.insert(Same, {std::move(Body)});
      Report.IsRewritten |= Result->Improved;
      Report.CallsInlined += Result->CallsInlined;
      Report.TransformationsRemoved += Result->TransformationsRemoved;
      Report.Before += Result->Before;
      Report.After += Result->After;
      addRemainders(Lowered, *Result, Report.Remainders);
    }
    Assumes |= Result->Assumes;
    if (Result->Improved && !Instance.IsOptional)
      checkCalls(Entry, *Result, Report.Warnings);
    if (!is_contained(Same->Guards, Instance.Guard))
      Same->Guards.push_back(Instance.Guard);
    if (!Instance.Unguarded.empty())
      Same->Unguarded = Instance.Unguarded;
  }
  if (!Report.IsRewritten) {
    Report.After = Report.Before;
    Report.CallsInlined = Report.TransformationsRemoved = 0;
    return emit::Code();
  }

  Report.Assumptions = describe(Assumes);
  for (const Variant &V : Variants) {
    if (V.Unguarded.empty())
      continue;
    if (Variants.size() > 1)
      return ir::refuse({Entry.At},
                        "cannot flatten '" + Entry.Name +
                            "' because its instantiations come out "
                            "differently, and it cannot name the type of '" +
                            V.Unguarded.front() + "' to tell them apart");
    Report.Assumptions.push_back(
        join(V.Unguarded, " and ") +
        " can only be as in the instantiations that this file makes");
  }
  emit::Code Body = combine(Variants);
  for (const std::string &Directive : Entry.Directives)
    Body.Text += Directive + "\n";
  Body.Text += "}";
  return Body;
}

} // namespace symflat
