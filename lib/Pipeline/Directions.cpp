//===- Directions.cpp - Copies of recursive helpers -----------------------===//

#include "Directions.h"

#include "symflat/Frontend/Directions.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

/// Makes the edits of \p Copies, unless the result would not compile.
static void applyCopies(const Source &Input, const FlattenOptions &Options,
                        const frontend::DirectedCopies &Copies,
                        FlattenResult &Result) {
  std::vector<emit::Edit> Edits;
  for (const auto &[Old, New] : Copies.Edits) {
    // The edits get the line ends of the file.
    std::string Lines = New;
    erase(Lines, '\r');
    Edits.push_back({Old.Begin, Old.End, {Lines}});
  }
  std::string Text =
      emit::applyEdits(Result.Text, Edits, {Input.Path, Input.Directory}).Text;
  StringSet<> Unused;
  if (Error Failure = frontend::checkSyntax(Input, Text, Options.Bounds,
                                            Result.Lowered.Tried, Unused))
    return Result.Reports.front().Warnings.push_back(
        {{Result.Lowered.Entries.front().At},
         "the recursive helpers get no copy for each direction, because the "
         "result would not compile: " +
             toString(std::move(Failure))});
  const bool HasReturns = StringRef(Result.Text).contains("\r\n");
  for (emit::Mark &Next : Result.Marks) {
    const unsigned Old = Next.Offset;
    for (const emit::Edit &Change : Edits)
      if (Change.End <= Old)
        Next.Offset += Change.With.Text.size() +
                       HasReturns * count(Change.With.Text, '\n') -
                       (Change.End - Change.Begin);
  }
  Result.Text = std::move(Text);
  for (auto [Report, Names] : zip_equal(Result.Reports, Copies.Names)) {
    Report.CasesSpecialized += Names.size();
    Report.IsRewritten |= !Names.empty();
  }
}

/// Adds the names of the variables of \p Entry and of its helpers.
static void addVariableNames(const ir::Function &Entry, StringSet<> &Names) {
  SetVector<const ir::Function *> All;
  All.insert(&Entry);
  for (size_t I = 0; I != All.size(); ++I) {
    for (const ir::Variable *V :
         concat<const ir::Variable *const>(All[I]->Parameters, All[I]->Locals))
      Names.insert(V->Name);
    ir::forEachStmt(All[I]->Body, [&](ir::Stmt &S) {
      if (S.is(ir::StmtKind::Call))
        All.insert(S.call().Callee);
    });
  }
}

Error copyRecursiveHelpers(const Source &Input, const FlattenOptions &Options,
                           FlattenResult &Result) {
  StringSet<> Known;
  if (Result.Lowered.HasRecursion && !Options.BranchFree &&
      Options.Debug.Passes.empty()) {
    Source Flat = Input;
    Flat.Text = Result.Text;
    std::vector<std::string> Entries = Result.Entries;
    if (!Options.NewName.empty())
      Entries[0].replace(Entries[0].rfind(':') + 1, std::string::npos,
                         Options.NewName);
    const frontend::DirectedCopies Copies =
        frontend::copyByDirection(Flat, Entries, Options.Specialize,
                                  Options.Keep, Options.LineDirectives);
    if (!Copies.Edits.empty())
      applyCopies(Input, Options, Copies, Result);
    Known = Copies.Directions;
  }
  // With --all, a name may be meant for another file.
  if (Options.Specialize.empty() || !Options.Positions.empty())
    return Error::success();
  for (const frontend::Entry &Entry : Result.Lowered.Entries)
    for (const frontend::Instance &One : Entry.Instances)
      addVariableNames(*One.Code, Known);
  for (const std::string &Name : Options.Specialize)
    if (!Known.contains(Name))
      return createStringError("--specialize names '" + Name +
                               "', but no entry has such a parameter or local, "
                               "and no helper that can be specialised");
  return Error::success();
}

} // namespace symflat
