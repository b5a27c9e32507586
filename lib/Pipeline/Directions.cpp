//===- Directions.cpp - Copies of recursive helpers -----------------------===//

#include "Directions.h"

#include "symflat/Frontend/Directions.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

/// \p Edits without their returns: they get the line ends of the file.
static std::vector<emit::Edit>
withPlainLineEnds(const frontend::TextEdits &Edits) {
  std::vector<emit::Edit> Plain;
  for (auto [Old, New] : Edits) {
    erase(New, '\r');
    Plain.push_back({Old.Begin, Old.End, {New}});
  }
  return Plain;
}

/// Keeps the marks of \p Result on their statements through \p Edits.
static void moveMarks(ArrayRef<emit::Edit> Edits, FlattenResult &Result) {
  const bool HasReturns = StringRef(Result.Text).contains("\r\n");
  for (emit::Mark &Next : Result.Marks) {
    const unsigned Old = Next.Offset;
    for (const emit::Edit &Change : Edits)
      if (Change.End <= Old)
        Next.Offset += Change.With.Text.size() +
                       HasReturns * count(Change.With.Text, '\n') -
                       (Change.End - Change.Begin);
  }
}

static void reportCopies(const frontend::DirectedEntry &Done,
                         const frontend::Entry &Entry, EntryReport &Report) {
  Report.CasesSpecialized += Done.Copies;
  Report.IsRewritten |= Done.Copies != 0;
  for (const std::string &Name : Done.Replaced)
    erase_if(Report.Remainders, [&](const ir::Diagnostic &D) {
      return D.Message.starts_with("'" + Name + "' stays a call");
    });
  for (const std::string &Remark : Done.Remarks)
    Report.Remainders.push_back({{Entry.At}, Remark});
}

/// Makes the copies. \returns the names of the parameters that are directions.
static StringSet<> makeCopies(const Source &Input,
                              const FlattenOptions &Options,
                              FlattenResult &Result) {
  Source Flat = Input;
  Flat.Text = Result.Text;
  std::vector<std::string> Entries = Result.Entries;
  if (!Options.NewName.empty())
    Entries[0].replace(Entries[0].rfind(':') + 1, std::string::npos,
                       Options.NewName);
  auto Edited = [&](const frontend::TextEdits &Edits) {
    return emit::applyEdits(Flat.Text, withPlainLineEnds(Edits),
                            {Input.Path, Input.Directory})
        .Text;
  };
  auto Check = [&](const frontend::TextEdits &Edits) {
    StringSet<> Unused;
    return frontend::checkSyntax(Input, Edited(Edits), Options.Bounds,
                                 Result.Lowered.Tried, Unused);
  };
  frontend::DirectedCopies Copies = frontend::copyByDirection(
      Flat, {Entries, Options.Specialize, Options.Keep, Options.LineDirectives,
             Check});
  if (!Copies.Edits.empty()) {
    moveMarks(withPlainLineEnds(Copies.Edits), Result);
    Result.Text = Edited(Copies.Edits);
  }
  for (auto [Done, Entry, Report] :
       zip(Copies.Entries, Result.Lowered.Entries, Result.Reports))
    reportCopies(Done, Entry, Report);
  return std::move(Copies.Directions);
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
  if ((Result.Lowered.HasRecursion || !Options.Specialize.empty()) &&
      !Options.BranchFree && Options.Debug.Passes.empty())
    Known = makeCopies(Input, Options, Result);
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
