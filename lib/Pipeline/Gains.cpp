//===- Gains.cpp - Finds the functions that are worth flattening ----------===//
//
// A function that gains makes each of its callers gain too, by being inlined.
// But that only copies its code, so a caller is taken only for a transformation
// outside such callees. A callee is then taken only if something can still call
// it.
//
//===----------------------------------------------------------------------===//

#include "FlattenEntry.h"
#include "UnusedHelpers.h"

#include <map>
#include <set>

using namespace llvm;

namespace symflat {

namespace {
/// What a trial has shown of one function.
struct Candidate {
  bool Gains = false;
  std::vector<const ir::Frame *> RemovedFrom;
  /// The names in its flat text.
  NewNames Names;
  /// The function that each call in its body is of.
  std::vector<size_t> Callees;
  /// Whether code other than the file's functions may call it.
  bool IsRoot = false;
};

class Chooser {
public:
  Chooser(ArrayRef<frontend::Entry> Entries, std::vector<Candidate> Tried);
  std::vector<unsigned> run();

private:
  /// The functions that \p Function calls, directly or not.
  std::set<size_t> reachedBy(size_t Function) const;
  /// Whether \p Function gains more than by calling others that do.
  bool gainsItself(size_t Function) const;
  /// The functions that \p Function still calls once it is flattened.
  std::vector<size_t> calledWhenFlat(size_t Function) const;

  ArrayRef<frontend::Entry> Entries;
  std::vector<Candidate> All;
};
} // namespace

Chooser::Chooser(ArrayRef<frontend::Entry> Entries,
                 std::vector<Candidate> Tried)
    : Entries(Entries), All(std::move(Tried)) {
  std::map<unsigned, size_t> ByEnd;
  for (auto [I, Function] : enumerate(Entries))
    ByEnd[Function.Body.End] = I;
  for (auto [I, Function] : enumerate(Entries)) {
    bool IsCalled = false;
    // Each instantiation of a caller repeats its uses.
    for (unsigned Use : std::set(Function.Uses.begin(), Function.Uses.end())) {
      auto User = ByEnd.upper_bound(Use);
      if (User == ByEnd.end() || Use < Entries[User->second].Body.Begin) {
        All[I].IsRoot = true;
      } else if (User->second != I) {
        All[User->second].Callees.push_back(I);
        IsCalled = true;
      }
    }
    All[I].IsRoot |= !Function.IsPrivate || !IsCalled;
  }
}

std::set<size_t> Chooser::reachedBy(size_t Function) const {
  std::set<size_t> Seen;
  for (std::vector<size_t> Work = All[Function].Callees; !Work.empty();) {
    size_t Callee = Work.back();
    Work.pop_back();
    if (Callee != Function && Seen.insert(Callee).second)
      append_range(Work, All[Callee].Callees);
  }
  return Seen;
}

bool Chooser::gainsItself(size_t Function) const {
  if (!All[Function].Gains)
    return false;
  std::vector<ir::Location> Gainers;
  for (size_t Callee : reachedBy(Function))
    if (All[Callee].Gains)
      Gainers.push_back(Entries[Callee].At);
  return Gainers.empty() ||
         any_of(All[Function].RemovedFrom, [&](const ir::Frame *Call) {
           while (Call && !is_contained(Gainers, Call->Callee->At))
             Call = Call->Caller;
           return !Call;
         });
}

std::vector<size_t> Chooser::calledWhenFlat(size_t Function) const {
  std::vector<size_t> Called;
  for (size_t Callee : reachedBy(Function))
    if (StringRef Name = Entries[Callee].Name;
        All[Function].Names.All.contains(Name.substr(Name.rfind(':') + 1)))
      Called.push_back(Callee);
  return Called;
}

std::vector<unsigned> Chooser::run() {
  std::vector<size_t> Work;
  for (auto [I, Function] : enumerate(All))
    if (Function.IsRoot)
      Work.push_back(I);
  std::vector<unsigned> Chosen;
  for (std::set<size_t> Live; !Work.empty();) {
    size_t Function = Work.back();
    Work.pop_back();
    if (!Live.insert(Function).second)
      continue;
    bool IsChosen = gainsItself(Function);
    if (IsChosen)
      Chosen.push_back(Entries[Function].Position);
    append_range(Work,
                 IsChosen ? calledWhenFlat(Function) : All[Function].Callees);
  }
  sort(Chosen);
  return Chosen;
}

/// Nobody has asked for this function, so it takes more than a saved move. More
/// must go than remains: undos, or the signs in the arguments of a helper.
static bool isWorthwhile(const EntryReport &Report) {
  return Report.IsRewritten &&
         (Report.TransformationsRemoved > Report.Remainders.size() ||
          (Report.CallsInlined && Report.Remainders.empty() &&
           Report.After.Negations < Report.Before.Negations));
}

Expected<Gains> findGains(const Source &Input, const FlattenOptions &Options,
                          clang::DiagnosticConsumer *Listener) {
  const FlattenOptions Trial{
      .Keep = Options.Keep, .Exact = Options.Exact, .Bounds = Options.Bounds};
  frontend::Request Wanted = requestFor(Trial);
  Wanted.IsSurvey = true;
  Wanted.Listener = Listener;
  Expected<frontend::Module> Lowered = frontend::lower(Input, Wanted);
  if (!Lowered)
    return Lowered.takeError();

  Gains Found{.Files = std::move(Lowered->Files)};
  std::vector<Candidate> Tried;
  for (const frontend::Entry &Function : Lowered->Entries) {
    EntryReport Report;
    unsigned Steps = 0;
    std::optional<NewBody> Body = NewBody();
    if (any_of(Function.Instances, [](const frontend::Instance &One) {
          return One.Gain != ir::Prospect::None;
        }))
      Body = expectedToOptional(
          flattenEntry(*Lowered, Function, Input.Text, Trial, Steps, Report));
    ++Found.Functions;
    Found.Unjudged += !Body || Function.Instances.empty();
    Candidate &Next = Tried.emplace_back();
    if (Body && isWorthwhile(Report))
      Next = {/*Gains=*/true, std::move(Report.RemovedFrom),
              NewNames(Body->Flat)};
  }
  Found.Positions = Chooser(Lowered->Entries, std::move(Tried)).run();
  return Found;
}

} // namespace symflat
