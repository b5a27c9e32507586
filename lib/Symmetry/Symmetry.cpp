//===- Symmetry.cpp - Checking one file -----------------------------------===//

#include "Trials.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"

using namespace llvm;

namespace symflat {
namespace mirror {

static Expected<CheckedSymmetry>
checkStated(Trials &File, const Subject &Of, const Resolved &Mirror,
            const SymmetryOptions &Options,
            const Workbench::Compiled &Assumed) {
  Expected<Workbench::Compiled> Written = File.written();
  if (!Written)
    return Written.takeError();
  VerifyOptions How;
  How.Assumptions = Options.Assumptions;
  How.TimeLimit = Options.TimeLimit;
  How.Lenient = true;
  CheckedSymmetry Result{Mirror.Claim, locate(Of.Function->Head, File.Input)};
  VerifyReport &Outcome = Result.Outcome;
  if (Error Failure = File.compareWithImage(*Written, Of, Mirror, How, Assumed)
                          .moveInto(Outcome))
    return Failure;
  if (!Outcome.Compared)
    return createStringError(
        "cannot compare '" + Outcome.Function + "' on any input" +
        (Outcome.Skips.empty() ? ""
                               : ": mostly " + Outcome.Skips.front().Reason));
  // Among integers a tie is an everyday input, and often an error by one.
  if (Outcome.Reason == ExcuseReasons[unsigned(Excuse::Tie)] &&
      !File.vocabularyOf(Of).HasFloats)
    Outcome.Result = Verdict::Different;
  return Result;
}

/// The functions to which a stated symmetry applies.
static Expected<std::vector<Subject>>
chooseSubjects(Trials &File, ArrayRef<const Outline *> Named,
               const SymmetryOptions &Options) {
  bool IsGuessing = Options.Entries.empty();
  std::vector<Subject> All;
  for (const Outline *Function : Named) {
    Subject Of{Function};
    for (const Outline &Other : File.Functions)
      if (&Other != Function && !Options.Twin.empty() &&
          Other.isCalled(Options.Twin) &&
          (IsGuessing ? mayBeTwins(*Function, Other)
                      : !Of.Twin || Function->isLike(Other)))
        Of.Twin = &Other;
    if (!Options.Twin.empty() && !Of.Twin) {
      if (IsGuessing)
        continue;
      return createStringError("no function '" + Options.Twin + "' in '" +
                               File.Input.Path + "' to be the twin of '" +
                               Function->QualifiedName + "'");
    }
    std::string Problem = File.obstacleTo(Of);
    if (Problem.empty()) {
      Expected<Resolved> Mirror = File.resolve(Of, Options.Stated);
      if (!Mirror)
        Problem = toString(Mirror.takeError());
      else if (!Mirror->Unmatched.empty())
        Problem = "'" + Mirror->Unmatched.front() + "' names no " +
                  (StringRef(Mirror->Unmatched.front()).contains(':')
                       ? "two inputs or outputs of one type"
                       : "input or output");
    }
    if (Problem.empty())
      All.push_back(Of);
    else if (!IsGuessing)
      return createStringError("cannot check '" + Function->QualifiedName +
                               "': " + Problem);
  }
  if (!IsGuessing)
    return All;
  // A helper need not have the symmetry of its caller.
  std::vector<const clang::FunctionDecl *> Helpers;
  for (const Subject &Of : All)
    append_range(Helpers, drop_begin(File.vocabularyOf({Of.Function}).Callees));
  erase_if(All, [&](const Subject &Of) {
    return is_contained(Helpers, &Of.Function->Function);
  });
  return All;
}

static Error checkStated(Trials &File, ArrayRef<const Outline *> Named,
                         const SymmetryOptions &Options,
                         SymmetryReport &Report) {
  std::vector<Subject> Subjects;
  if (Error Failure = chooseSubjects(File, Named, Options).moveInto(Subjects))
    return Failure;
  for (Subject Of : Subjects) {
    Workbench::Compiled Assumed;
    if (!Options.Assumptions.empty())
      if (Error Failure = File.assuming(*Of.Function, Options.Assumptions)
                              .moveInto(Assumed))
        return Failure;
    Transformation By = Options.Stated;
    if (By.empty())
      if (Error Failure = guessForTwins(File, Of).moveInto(By))
        return Failure;
    bool IsBroken = false;
    for (Subject Each = Of; File.obstacleTo(Each).empty(); ++Each.Instance) {
      Expected<Resolved> Mirror = File.resolve(Each, By);
      if (!Mirror)
        return Mirror.takeError();
      Expected<CheckedSymmetry> Checked =
          checkStated(File, Each, *Mirror, Options, Assumed);
      if (!Checked)
        return Checked.takeError();
      IsBroken |= Checked->Outcome.Result == Verdict::Different;
      Report.Symmetries.push_back(std::move(*Checked));
    }
    ++Report.Functions;
    ++Report.Run;
    if (IsBroken)
      search(File, Of, &By, Report);
  }
  return Error::success();
}

static void checkUnstated(Trials &File, ArrayRef<const Outline *> Named,
                          SymmetryReport &Report) {
  std::vector<Subject> Subjects;
  for (auto [Index, Function] : enumerate(File.Functions)) {
    bool IsNamed = is_contained(Named, &Function);
    if (IsNamed)
      Subjects.push_back({&Function});
    for (const Outline &Other : drop_begin(File.Functions, Index + 1))
      if ((IsNamed || is_contained(Named, &Other)) &&
          mayBeTwins(Function, Other))
        Subjects.push_back({&Function, &Other});
  }
  Report.Functions += Named.size();
  search(File, Subjects, nullptr, Report);
}

namespace {
/// Hands over the parsed file, if it has no errors.
class ParseAction : public clang::ASTFrontendAction {
public:
  explicit ParseAction(function_ref<void(clang::Sema &)> Use) : Use(Use) {}

private:
  std::unique_ptr<clang::ASTConsumer>
  CreateASTConsumer(clang::CompilerInstance &, StringRef) override {
    return std::make_unique<clang::ASTConsumer>();
  }
  void ExecuteAction() override {
    ASTFrontendAction::ExecuteAction();
    if (!getCompilerInstance().getDiagnostics().hasErrorOccurred())
      Use(getCompilerInstance().getSema());
  }

  function_ref<void(clang::Sema &)> Use;
};
} // namespace
} // namespace mirror

Verdict SymmetryReport::worst() const {
  Verdict Worst = Slips.empty() ? Verdict::Proved : Verdict::Different;
  for (const CheckedSymmetry &Checked : Symmetries)
    Worst = std::max(Worst, Checked.Outcome.Result);
  return Worst;
}

Expected<std::vector<std::string>> checkSymmetry(const Source &Input,
                                                 const SymmetryOptions &Options,
                                                 SymmetryReport &Report) {
  std::vector<std::string> Found;
  Error Problem = Error::success();
  auto Check = [&](clang::Sema &Semantics) {
    mirror::Trials File(Input, Semantics);
    std::vector<const mirror::Outline *> Named;
    for (const mirror::Outline &Function : File.Functions) {
      size_t Before = Found.size();
      copy_if(Options.Entries, std::back_inserter(Found),
              [&](StringRef Entry) { return Function.isCalled(Entry); });
      if (Options.Entries.empty() || Found.size() != Before)
        Named.push_back(&Function);
    }
    if (Options.statesSymmetry())
      Problem = joinErrors(std::move(Problem),
                           checkStated(File, Named, Options, Report));
    else
      checkUnstated(File, Named, Report);
  };
  Error Unparsed =
      runAction(Input, std::make_unique<mirror::ParseAction>(Check));
  if (Error Failure = joinErrors(std::move(Unparsed), std::move(Problem)))
    return Failure;
  return Found;
}

} // namespace symflat
