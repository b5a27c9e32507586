//===- Select.cpp - Narrows a derivation ----------------------------------===//

#include "symflat/Explain/Explain.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace llvm;

namespace symflat::explain {

/// The positions of those \p Items that pass \p Test.
template <typename T, typename F>
static std::vector<unsigned> positionsOf(const std::vector<T> &Items, F Test) {
  std::vector<unsigned> Positions;
  for (unsigned I : seq<unsigned>(Items.size()))
    if (Test(Items[I]))
      Positions.push_back(I);
  return Positions;
}

Selection selectAll(const Derivation &D) {
  auto Any = [](const auto &) { return true; };
  return {positionsOf(D.Steps, Any), positionsOf(D.Statements, Any),
          /*IsNarrowed=*/false};
}

Expected<Selection> selectHelper(const Derivation &D, StringRef Name) {
  // A call comes after its caller.
  std::vector<bool> IsInside;
  std::set<StringRef> Helpers;
  auto Within = [&](std::optional<unsigned> Call) {
    return Call && IsInside[*Call];
  };
  for (const Call &C : D.Calls) {
    Helpers.insert(C.Callee);
    IsInside.push_back(C.Callee == Name || Within(C.Site.Call));
  }
  if (!Helpers.contains(Name))
    return createStringError(
        "no call of '" + Name + "' was inlined" +
        (Helpers.empty() ? "" : "; the helpers are " + join(Helpers, ", ")));
  return Selection{positionsOf(D.Steps,
                               [&](const Step &S) {
                                 return Within(S.From.Call) ||
                                        Within(S.Inlined);
                               }),
                   positionsOf(D.Statements, [&](const Statement &S) {
                     return Within(S.From.Call);
                   })};
}

static Error noStatementOn(const Derivation &D, unsigned Line) {
  std::string Message =
      formatv("symflat wrote no statement on line {0} of the output", Line);
  auto Distance = [&](const Statement &S) {
    return std::abs(int64_t(S.FirstLine) - Line);
  };
  auto Nearest =
      min_element(D.Statements, [&](const Statement &A, const Statement &B) {
        return Distance(A) < Distance(B);
      });
  if (Nearest != D.Statements.end())
    Message += "; the nearest is on line " + utostr(Nearest->FirstLine);
  return createStringError(Message);
}

Expected<Selection> selectLine(const Derivation &D, unsigned Line) {
  std::vector<unsigned> Statements =
      positionsOf(D.Statements, [&](const Statement &S) {
        return S.FirstLine <= Line && Line <= S.LastLine;
      });
  if (Statements.empty())
    return noStatementOn(D, Line);
  std::set<unsigned> Steps;
  for (unsigned Index : Statements) {
    const Statement &S = D.Statements[Index];
    Steps.insert(S.Steps.begin(), S.Steps.end());
    for (auto Call = S.From.Call; Call; Call = D.Calls[*Call].Site.Call)
      if (D.Calls[*Call].Step)
        Steps.insert(*D.Calls[*Call].Step);
    for (auto Pending = S.Pending; Pending;) {
      ArrayRef<unsigned> Makers = D.Transformations[*Pending].Steps;
      Steps.insert(Makers.begin(), Makers.end());
      Pending = Makers.empty() ? std::nullopt : D.Steps[Makers[0]].Pending;
    }
  }
  return Selection{{Steps.begin(), Steps.end()}, std::move(Statements)};
}

} // namespace symflat::explain
