//===- Derive.cpp - Records what the laws report --------------------------===//

#include "Lines.h"
#include "Order.h"

#include "symflat/IR/Print.h"

#include <set>

using namespace llvm;

namespace symflat::explain {

static std::vector<unsigned> statementLines(const ir::Function &F) {
  std::set<unsigned> Lines;
  ir::forEachStmt(F.Body, [&](ir::Stmt &S) {
    const ir::Location &At = S.From.At;
    // What lowering adds of its own is placed at the function's name.
    bool IsAdded = At.Line == F.At.Line && At.Column == F.At.Column;
    if (At.File && At.File == F.At.File && !IsAdded &&
        !S.is(ir::StmtKind::Comment))
      Lines.insert(At.Line);
  });
  return {Lines.begin(), Lines.end()};
}

namespace {
/// Copies steps, and the IR that they point into, to a Derivation.
class Recorder : public laws::Observer {
public:
  explicit Recorder(const Source &Input) {
    D.Files.push_back({displayable(Input.Path), LineTable(Input.Text).lines()});
    MainText = Input.Text;
  }

  void observe(const laws::Step &Taken) override { Reported.push_back(Taken); }
  void observePending(ArrayRef<ir::Move> Pending,
                      ArrayRef<unsigned> Steps) override {
    // Moves that cancel leave the same transformation pending.
    if (Reported[Steps.front()].Pending.data() != Pending.data())
      Makers.try_emplace(Pending.data(), Steps);
  }

  Derivation finish(const FlattenResult &Result) && {
    ArrayRef<laws::Step> Rest = Reported;
    for (auto [Report, Lowered] :
         zip_equal(Result.Reports, Result.Lowered.Entries)) {
      addEntry(Report, Lowered.At, Rest.take_front(Report.StepsTaken));
      Rest = Rest.drop_front(Report.StepsTaken);
    }
    addOutput(Result.Text, Result.Marks);
    for (auto [Pending, Index] : Transformations)
      D.Transformations[Index].Steps = renumbered(Makers.lookup(Pending));
    orderSteps(D, Moments);
    return std::move(D);
  }

private:
  unsigned addFile(const ir::SourceFile &Original) {
    auto [Known, IsNew] = Files.try_emplace(&Original, 0);
    // Clang may know the input by another path.
    if (IsNew && Original.Text != MainText) {
      Known->second = D.Files.size();
      D.Files.push_back(
          {displayable(Original.Path), LineTable(Original.Text).lines()});
    }
    return Known->second;
  }

  std::optional<unsigned> addCall(const ir::Frame *Frame) {
    if (!Frame)
      return std::nullopt;
    if (!Calls.contains(Frame)) {
      Origin Site = addOrigin({Frame->CallSite, Frame->Caller});
      Calls[Frame] = D.Calls.size();
      const ir::Function &Callee = *Frame->Callee;
      D.Calls.push_back({displayable(Callee.Name), Site,
                         addOrigin({Callee.At}).File, statementLines(Callee)});
    }
    return Calls.at(Frame);
  }

  Origin addOrigin(const ir::Origin &From) {
    if (!From.At.File)
      return {.Call = addCall(From.Call)};
    return {addFile(*From.At.File), From.At.Line, From.At.Column,
            addCall(From.Call)};
  }

  std::optional<unsigned> addPending(ArrayRef<ir::Move> Pending) {
    if (Pending.empty())
      return std::nullopt;
    auto [Known, IsNew] =
        Transformations.try_emplace(Pending.data(), D.Transformations.size());
    if (IsNew)
      D.Transformations.push_back({displayable(ir::Printer().print(Pending)),
                                   displayable(laws::describe(Pending)),
                                   laws::asPlanarMap(Pending)});
    return Known->second;
  }

  void addStep(const laws::Step &Taken) {
    Step Copy{Taken.Law.str(),           Taken.Equation.str(),
              displayable(Taken.Before), displayable(Taken.After),
              addOrigin(Taken.From),     addPending(Taken.Pending),
              addCall(Taken.Inlined)};
    if (Copy.Inlined)
      D.Calls[*Copy.Inlined].Step = D.Steps.size();
    Positions[Taken.Number] = D.Steps.size();
    D.Steps.push_back(std::move(Copy));
    Moments.push_back(Taken.Moment);
  }

  void addEntry(const EntryReport &Report, ir::Location At,
                ArrayRef<laws::Step> Steps) {
    Entry Summary{displayable(Report.Name),
                  addOrigin({At}),
                  Report.IsRewritten,
                  Report.CallsInlined,
                  Report.TransformationsRemoved,
                  Report.Before,
                  Report.After};
    for (const ir::Diagnostic &Left : Report.Remainders)
      Summary.Remainders.push_back(
          {addOrigin(Left.Where), displayable(Left.Message)});
    for (const std::string &Assumption : Report.Assumptions)
      Summary.Assumptions.push_back(displayable(Assumption));
    Summary.FirstStep = D.Steps.size();
    // The steps of an entry that is left as it is have led nowhere.
    if (Report.IsRewritten)
      for (const laws::Step &Taken : Steps)
        addStep(Taken);
    Summary.EndStep = D.Steps.size();
    D.Entries.push_back(std::move(Summary));
  }

  std::vector<unsigned> renumbered(ArrayRef<unsigned> Numbers) const {
    std::vector<unsigned> Result;
    for (unsigned Number : Numbers)
      if (auto Found = Positions.find(Number); Found != Positions.end())
        Result.push_back(Found->second);
    sort(Result);
    Result.erase(std::unique(Result.begin(), Result.end()), Result.end());
    return Result;
  }

  void addOutput(StringRef Text, ArrayRef<emit::Mark> Marks) {
    LineTable Table(Text);
    D.Output = Table.lines();
    for (auto [I, Mark] : enumerate(Marks)) {
      const ir::Stmt &S = *Mark.Statement;
      if (S.is(ir::StmtKind::Comment))
        continue;
      StringRef Code =
          Text.slice(Mark.Offset,
                     I + 1 < Marks.size() ? Marks[I + 1].Offset : Text.size());
      size_t End = endOfStatement(Code, S.is(ir::StmtKind::If) ||
                                            S.is(ir::StmtKind::Loop));
      Statement Copy{Table.lineOf(Mark.Offset), Table.lineOf(Mark.Offset + End),
                     addOrigin(S.From), addPending(S.Derived.Pending),
                     renumbered(S.Derived.Steps)};
      for (unsigned Number : Copy.Steps)
        D.Steps[Number].Statements.push_back(D.Statements.size());
      D.Statements.push_back(std::move(Copy));
    }
  }

  StringRef MainText;
  std::vector<laws::Step> Reported;
  /// The steps that made each pending assignment.
  DenseMap<const ir::Move *, ArrayRef<unsigned>> Makers;

  Derivation D;
  std::vector<unsigned> Moments;
  // Where in D each thing has gone.
  DenseMap<const ir::SourceFile *, unsigned> Files;
  DenseMap<const ir::Frame *, unsigned> Calls;
  DenseMap<const ir::Move *, unsigned> Transformations;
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
