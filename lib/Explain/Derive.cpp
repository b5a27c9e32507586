//===- Derive.cpp - Records what the laws report --------------------------===//

#include "Lines.h"
#include "Order.h"
#include "Output.h"
#include "Sources.h"

using namespace llvm;

namespace symflat::explain {

namespace {
/// Copies steps, and the IR that they point into, to a Derivation.
class Recorder : public laws::Observer {
public:
  explicit Recorder(const Source &Input) : Known(D, Input) {}

  void observe(const laws::Step &Taken) override { Reported.push_back(Taken); }
  void observePending(ArrayRef<ir::Move> Pending,
                      ArrayRef<unsigned> Steps) override {
    Merges.emplace_back(Pending, Steps);
  }

  Derivation finish(const FlattenResult &Result) && {
    for (auto [Report, Lowered] :
         zip_equal(Result.Reports, Result.Lowered.Entries))
      addEntry(Report, Lowered);
    const StatementPositions Written = addOutput(D, Known, Result);
    for (auto [I, S] : enumerate(D.Statements)) {
      S.Steps = renumbered(S.Steps);
      for (unsigned Number : S.Steps) {
        Step &Taken = D.Steps[Number];
        Taken.Statements.push_back(I);
        // The entry's return stands in for that of a helper.
        if (Taken.Law == "early-return" && Taken.From != S.From)
          S.Folded.insert({Taken.From.File, Taken.From.Line});
      }
    }
    for (auto [Summary, Report] : zip_equal(D.Entries, Result.Reports))
      for (const ir::Diagnostic &Left : Report.Remainders)
        Summary.Remainders.push_back(addRemainder(Left, Written));
    for (auto [Pending, Steps] : Merges)
      addMerge(Pending, renumbered(Steps));
    Known.finish(Result.Lowered);
    orderSteps(D, Moments);
    return std::move(D);
  }

private:
  void addStep(const laws::Step &Taken) {
    Step Copy{Taken.Law.str(),
              Taken.Equation.str(),
              displayable(Taken.Before),
              displayable(Taken.After),
              Known.addOrigin(Taken.From),
              Known.addPending(Taken.Pending),
              Known.addCall(Taken.Inlined)};
    // A statement of a helper goes together with the call of that.
    for (const ir::Origin &Gone : Taken.Consumed) {
      Copy.Consumed.insert(Known.addLine(Gone.At));
      for (const ir::Frame *Call = Gone.Call; Call && Call != Taken.From.Call;
           Call = Call->Caller)
        Copy.Consumed.insert(Known.addLine(Call->CallSite));
    }
    Copy.Consumed.erase(SourceLine());
    if (Copy.Inlined)
      D.Calls[*Copy.Inlined].Step = D.Steps.size();
    Positions[Taken.Number] = D.Steps.size();
    D.Steps.push_back(std::move(Copy));
    Moments.push_back(Taken.Moment);
  }

  void addEntry(const EntryReport &Report, const frontend::Entry &Lowered) {
    Entry Summary{displayable(Report.Name),
                  Known.addOrigin({Lowered.At}),
                  Report.IsRewritten,
                  Report.CallsInlined,
                  Report.TransformationsRemoved,
                  Report.Before,
                  Report.After};
    for (const std::string &Assumption : Report.Assumptions)
      Summary.Assumptions.push_back(displayable(Assumption));
    Summary.FirstStep = D.Steps.size();
    for (auto [First, Count] : Report.Steps)
      for (const laws::Step &Taken : ArrayRef(Reported).slice(First, Count))
        addStep(Taken);
    Summary.EndStep = D.Steps.size();
    D.Entries.push_back(std::move(Summary));
    for (const frontend::Instance &One : Lowered.Instances)
      if (Report.IsRewritten && !One.IsOptional)
        Known.addStatements(*One.Code);
  }

  Remainder addRemainder(const ir::Diagnostic &Left,
                         const StatementPositions &Written) {
    // The calls of an instantiation that keeps its text were never inlined.
    const bool IsInlined = Known.hasCall(Left.Where.Call);
    Remainder Copy{
        Known.addOrigin({Left.Where.At, IsInlined ? Left.Where.Call : nullptr}),
        displayable(Left.Message)};
    for (const auto &[At, Message] : Left.Notes)
      if (At.File)
        Copy.Notes.emplace_back(Known.addOrigin({At}), displayable(Message));
    for (const ir::Stmt *S : Left.Statements)
      for (unsigned Index : Written.lookup(S))
        Copy.Statements.insert(Index);
    return Copy;
  }

  void addMerge(ArrayRef<ir::Move> Pending,
                const std::vector<unsigned> &Steps) {
    if (Steps.empty())
      return;
    const std::optional<unsigned> Result = Known.addPending(Pending);
    D.Merges.push_back({Steps, Result});
    // Moves that cancel leave the same transformation pending.
    if (Result && Result != D.Steps[Steps.front()].Pending &&
        D.Transformations[*Result].Steps.empty())
      D.Transformations[*Result].Steps = Steps;
  }

  /// The positions in D of those steps that have led to the output.
  std::vector<unsigned> renumbered(ArrayRef<unsigned> Numbers) const {
    std::vector<unsigned> Result;
    for (unsigned Number : Numbers)
      if (auto Found = Positions.find(Number); Found != Positions.end())
        Result.push_back(Found->second);
    sort(Result);
    Result.erase(std::unique(Result.begin(), Result.end()), Result.end());
    return Result;
  }

  /// By their numbers.
  std::vector<laws::Step> Reported;
  /// What each run of merging steps has left pending.
  std::vector<std::pair<ArrayRef<ir::Move>, ArrayRef<unsigned>>> Merges;

  Derivation D;
  Sources Known;
  std::vector<unsigned> Moments;
  DenseMap<unsigned, unsigned> Positions;
};
} // namespace

Expected<Derivation> derive(const Source &Input, FlattenOptions Options) {
  Recorder Watcher(Input);
  Options.Watcher = &Watcher;
  Expected<FlattenResult> Result = flatten(Input, Options);
  if (!Result)
    return Result.takeError();
  Derivation D = std::move(Watcher).finish(*Result);
  D.FilesRead = std::move(Result->Lowered.Files);
  return D;
}

} // namespace symflat::explain
