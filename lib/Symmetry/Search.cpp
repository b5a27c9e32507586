//===- Search.cpp - Confirming suspects by running them -------------------===//
//
// A suspect is a slip if some transformation is a symmetry of the mended
// function and none of the written one, or if the text leaves no doubt and the
// mend changes a result. Differences in rounding and ties never count.
//
//===----------------------------------------------------------------------===//

#include "Effect/Guesses.h"
#include "Trials.h"

using namespace llvm;

namespace symflat::mirror {

/// For each function: how many suspects are run, and how many transformations
/// for each of those, and for a function that has none.
static constexpr size_t MostSuspects = 4;
static constexpr size_t MostGuesses = 16;
static constexpr size_t MostGuessesForProof = 6;
/// A symmetry holds if no difference shows in so many runs, of which enough
/// are defined.
static constexpr unsigned RunsPerGuess = 5'000;
static constexpr unsigned FewestCompared = 100;
static constexpr unsigned SecondsPerGuess = 1;
/// Without a suspect, a function is run if this share and number of the names
/// that a renaming changes lie in mirrored stretches.
static constexpr double ShareOfSymmetric = 0.9;
static constexpr unsigned NamesOfSymmetric = 6;
/// With less than this share, a renaming is no likely symmetry.
static constexpr double ShareOfLikely = 0.5;

static constexpr llvm::StringLiteral SilencingComment = "symflat: asymmetric";

static VerifyOptions optionsFor(VerifyOptions::Effort Goal) {
  VerifyOptions Options;
  Options.Runs = RunsPerGuess;
  Options.TimeLimit = SecondsPerGuess;
  Options.Lenient = true;
  Options.Goal = Goal;
  return Options;
}

/// Whether a comment on the line of \p Which, or alone on the line before it,
/// says that the code is meant as it is.
static bool isSilenced(const Token &Which, StringRef Text) {
  size_t Start = Text.rfind('\n', Which.Offset) + 1;
  StringRef Before = Text.take_front(Start).drop_back(Start != 0);
  Before = Before.substr(Before.rfind('\n') + 1).ltrim();
  return Text.substr(Start).split('\n').first.contains(SilencingComment) ||
         ((Before.starts_with("//") || Before.starts_with("/*")) &&
          Before.contains(SilencingComment));
}

/// The distinct guesses for \p Likenesses that can be carried out.
static std::vector<Resolved> resolveGuesses(Trials &File, const Subject &Of,
                                            ArrayRef<Likeness> Likenesses,
                                            size_t Most) {
  const Vocabulary Known = File.vocabularyOf(Of);
  std::vector<Resolved> All;
  for (const Likeness &Like : Likenesses)
    for (const Transformation &By : guessTransformations(Like, Known)) {
      if (All.size() == Most)
        return All;
      std::optional<Resolved> New = expectedToOptional(File.resolve(Of, By));
      if (New && (Of.Twin || !New->Claim.By.Swaps.empty()) &&
          none_of(All, [&](const Resolved &Old) {
            return Old.Actions == New->Actions;
          }))
        All.push_back(std::move(*New));
    }
  return All;
}

namespace {

struct Case {
  Subject Of;
  Reading Read;
  std::vector<const clang::FunctionDecl *> Callees;
  /// The first suspect that has not been tried.
  size_t Next = 0;
  std::optional<Slip> Found = {};
  /// The first glaring suspect that changes a result.
  std::optional<Slip> Glaring = {};
  /// Why some run could not be made, and whether any was.
  std::string Problem = {};
  bool WasRun = false;

  const Suspect &suspect() const { return Read.Suspects[Next]; }
  bool isOpen() const { return !Found && Next < Read.Suspects.size(); }
  bool dependsOn(const Case &Other) const {
    return is_contained(Callees, &Other.suspect().In->Function);
  }
};

class Searcher {
public:
  Searcher(Trials &File, const Transformation *Stated, SymmetryReport &Report)
      : File(File), Stated(Stated), Report(Report) {}

  void consider(const Subject &Of);
  void trySuspects();
  void conclude();

private:
  std::optional<VerifyReport> usable(Case &C, Expected<VerifyReport> Outcome);
  bool holds(Case &C, const Workbench::Compiled &Version,
             const Resolved &Mirror);
  std::optional<VerifyReport>
  confirm(Case &C, const Workbench::Compiled &Version, const Resolved &Mirror);
  void trySuspect(Case &C, const Workbench::Compiled &Mended);
  void findSymmetry(Case &C);
  Slip slipOf(const Suspect &S, const VerifyReport &Outcome) const;

  Trials &File;
  const Transformation *Stated;
  SymmetryReport &Report;
  std::deque<Case> Cases;
  DenseSet<const Outline *> HasExactTwin;
};

} // namespace

static bool looksSymmetric(const Likeness &Like) {
  return Like.Share >= ShareOfSymmetric && Like.Names >= NamesOfSymmetric;
}

void Searcher::consider(const Subject &Of) {
  Reading Read = findSuspects(*Of.Function, Of.Twin);
  if (Of.Twin && Read.Suspects.empty() && !Read.Likenesses.empty() &&
      Read.Likenesses.front().Share == 1)
    for (const Outline *Each : {Of.Function, Of.Twin})
      HasExactTwin.insert(Each);
  if (Read.Suspects.size() > MostSuspects)
    Read.Suspects.resize(MostSuspects);
  DenseSet<const Token *> Silenced;
  erase_if(Read.Suspects, [&](const Suspect &S) {
    if (none_of(ArrayRef{S.Odd, S.Image, &S.In->Head}, [&](const Token *T) {
          return isSilenced(*T, File.Input.Text);
        }))
      return false;
    Silenced.insert(&S.In->Head);
    return true;
  });
  Report.Silenced += !Silenced.empty();
  if (Read.Suspects.empty() &&
      (Stated || !Silenced.empty() || none_of(Read.Likenesses, looksSymmetric)))
    return;
  if (std::string Why = File.obstacleTo(Of); Why.empty())
    Cases.push_back({Of, std::move(Read), File.vocabularyOf(Of).Callees});
  else if (!Read.Suspects.empty())
    Report.Unchecked.push_back({locate(Of.Function->Head, File.Input), Why});
}

/// \p Outcome, if it says anything.
std::optional<VerifyReport> Searcher::usable(Case &C,
                                             Expected<VerifyReport> Outcome) {
  if (!Outcome) {
    C.Problem = toString(Outcome.takeError());
    return std::nullopt;
  }
  if (Outcome->Result != Verdict::Different &&
      Outcome->Compared < FewestCompared) {
    C.Problem = "too few inputs could be compared";
    if (!Outcome->Skips.empty())
      C.Problem += ": mostly " + Outcome->Skips.front().Reason;
    return std::nullopt;
  }
  C.WasRun = true;
  return std::move(*Outcome);
}

bool Searcher::holds(Case &C, const Workbench::Compiled &Version,
                     const Resolved &Mirror) {
  VerifyOptions Options = optionsFor(VerifyOptions::Effort::Screen);
  auto Outcome =
      usable(C, File.compareWithImage(Version, C.Of, Mirror, Options));
  return Outcome && Outcome->Result != Verdict::Different;
}

/// As holds, but with more runs and a proof. \returns the verdict if so.
std::optional<VerifyReport>
Searcher::confirm(Case &C, const Workbench::Compiled &Version,
                  const Resolved &Mirror) {
  auto Outcome = usable(
      C, File.compareWithImage(Version, C.Of, Mirror,
                               optionsFor(VerifyOptions::Effort::Prove)));
  return Outcome && Outcome->Result != Verdict::Different ? Outcome
                                                          : std::nullopt;
}

Slip Searcher::slipOf(const Suspect &S, const VerifyReport &Outcome) const {
  return {.Function = S.In->QualifiedName,
          .Odd = locate(*S.Odd, File.Input),
          .Replacement = S.Replacement,
          .Image = locate(*S.Image, File.Input),
          .OtherReplacement = S.OtherReplacement,
          .Renamed = S.Renamed.empty() ? NamePairs{{S.Odd->Text, S.Replacement}}
                                       : S.Renamed,
          .Evidence = Outcome.Difference.value_or(Counterexample())};
}

void Searcher::trySuspect(Case &C, const Workbench::Compiled &Mended) {
  const Suspect &S = C.suspect();
  // This one comparison is cheaper than all the guesses.
  std::optional<VerifyReport> Effect =
      usable(C, File.compareWithMended(
                    Mended, *S.In, optionsFor(VerifyOptions::Effort::Screen)));
  if (!Effect || Effect->Result != Verdict::Different)
    return;
  auto Describe = [&]() -> std::optional<Slip> {
    auto Shown = usable(
        C, File.compareWithMended(Mended, *S.In,
                                  optionsFor(VerifyOptions::Effort::Refute)));
    // A mend that only makes the function fail is none.
    if (!Shown || !Shown->Difference ||
        (!Stated && S.Odd->Is == Token::Name &&
         !Shown->Difference->Other.Failure.empty()))
      return std::nullopt;
    return slipOf(S, *Shown);
  };
  if (S.IsGlaring && !C.Glaring && !Stated)
    C.Glaring = Describe();

  std::vector<Likeness> Likely = {S.Under};
  copy_if(C.Read.Likenesses, std::back_inserter(Likely),
          [&](const Likeness &Like) {
            return S.EvensCensus && Like.Share >= ShareOfLikely &&
                   Like.By->Is != Renaming::None;
          });
  std::vector<Resolved> Guesses;
  if (!Stated)
    Guesses = resolveGuesses(File, C.Of, Likely, MostGuesses);
  else if (auto Given = expectedToOptional(File.resolve(C.Of, *Stated)))
    Guesses = {*Given};
  for (const Resolved &Mirror : Guesses) {
    if (!holds(C, Mended, Mirror))
      continue;
    std::optional<VerifyReport> Broken = usable(
        C, File.compareWithImage(cantFail(File.written()), C.Of, Mirror,
                                 optionsFor(VerifyOptions::Effort::Screen)));
    if (!Broken || Broken->Result != Verdict::Different)
      continue;
    std::optional<VerifyReport> Restored = confirm(C, Mended, Mirror);
    if (!Restored)
      continue;
    C.Found = Describe();
    if (!C.Found)
      return;
    C.Found->Restores = Mirror.Claim;
    if (!S.OtherReplacement.empty()) {
      Suspect Rival{.Odd = S.Image, .Replacement = S.OtherReplacement};
      if (auto Otherwise = expectedToOptional(File.compile(&Rival));
          !Otherwise || !holds(C, *Otherwise, Mirror))
        C.Found->OtherReplacement.clear();
    }
    C.Found->Mended = Restored->Result;
    return;
  }
}

/// Each compilation has one mend for as many functions as do not call each
/// other.
void Searcher::trySuspects() {
  if (Error Failure =
          Cases.empty() ? Error::success() : File.written().takeError()) {
    std::string Why = toString(std::move(Failure));
    for (Case &C : Cases)
      Report.Unchecked.push_back(
          {locate(C.Of.Function->Head, File.Input), Why});
    return Cases.clear();
  }

  // Of three functions, the two that agree are likelier right.
  for (Case &C : Cases)
    if (C.Of.Twin && HasExactTwin.contains(C.Of.Function) !=
                         HasExactTwin.contains(C.Of.Twin))
      erase_if(C.Read.Suspects,
               [&](const Suspect &S) { return HasExactTwin.contains(S.In); });
  bool IsAlone = false;
  while (true) {
    std::vector<Case *> Round;
    std::vector<const Suspect *> Mends;
    for (Case &C : Cases)
      if (C.isOpen() && (Round.empty() || !IsAlone) &&
          none_of(Round, [&](const Case *Other) {
            return C.dependsOn(*Other) || Other->dependsOn(C);
          })) {
        Round.push_back(&C);
        Mends.push_back(&C.suspect());
      }
    if (Round.empty())
      return;
    auto Mended = expectedToOptional(File.compile(Mends));
    // Some mend does not compile. Those before it are tried one by one.
    IsAlone = Mended ? IsAlone : Round.size() > 1;
    if (!Mended && IsAlone)
      continue;
    for (Case *C : Round) {
      if (Mended)
        trySuspect(*C, *Mended);
      ++C->Next;
    }
  }
}

void Searcher::findSymmetry(Case &C) {
  std::vector<Likeness> Likely;
  copy_if(C.Read.Likenesses, std::back_inserter(Likely), looksSymmetric);
  for (const Likeness &Like : Likely)
    for (const Resolved &Mirror :
         resolveGuesses(File, C.Of, Like, MostGuessesForProof)) {
      Workbench::Compiled Written = cantFail(File.written());
      if (auto Outcome = holds(C, Written, Mirror) ? confirm(C, Written, Mirror)
                                                   : std::nullopt)
        return Report.Symmetries.push_back(
            {Mirror.Claim, locate(C.Of.Function->Head, File.Input), *Outcome});
      if (!C.WasRun)
        return;
    }
}

void Searcher::conclude() {
  DenseSet<const Outline *> Run;
  for (Case &C : Cases) {
    if (!C.Found && !Stated && !C.Glaring)
      findSymmetry(C);
    if (std::optional<Slip> &New = C.Found ? C.Found : C.Glaring) {
      // Both a function and its twin, or two pairs of twins, may lead to it.
      auto Old = find_if(Report.Slips, [&](const Slip &S) {
        return S.Odd.File == New->Odd.File &&
               (S.Odd.Line == New->Odd.Line || S.Odd.Line == New->Image.Line ||
                S.Image.Line == New->Odd.Line);
      });
      if (Old == Report.Slips.end())
        Report.Slips.push_back(std::move(*New));
      else if (!Old->Restores && New->Restores)
        *Old = std::move(*New);
    }
    if (C.WasRun)
      for (const Outline *Each :
           {C.Of.Function, C.Of.Twin ? C.Of.Twin : C.Of.Function})
        Run.insert(Each);
    else if (!C.Problem.empty() && !C.Read.Suspects.empty())
      Report.Unchecked.push_back(
          {locate(C.Of.Function->Head, File.Input), C.Problem});
  }
  Report.Run += Stated ? 0 : Run.size();
}

void search(Trials &File, ArrayRef<Subject> Subjects,
            const Transformation *Stated, SymmetryReport &Report) {
  Searcher Search(File, Stated, Report);
  for (const Subject &Of : Subjects)
    Search.consider(Of);
  Search.trySuspects();
  Search.conclude();
}

Expected<Transformation> guessForTwins(Trials &File, const Subject &Of) {
  Reading Read = findSuspects(*Of.Function, Of.Twin);
  Read.Likenesses.push_back({&knownRenamings().front()});
  std::vector<Resolved> Guesses =
      resolveGuesses(File, Of, Read.Likenesses, MostGuesses);
  Expected<Workbench::Compiled> Written = File.written();
  if (!Written)
    return Written.takeError();
  for (const Resolved &Mirror : Guesses)
    if (auto Outcome = expectedToOptional(File.compareWithImage(
            *Written, Of, Mirror, optionsFor(VerifyOptions::Effort::Screen)));
        Outcome && Outcome->Result != Verdict::Different &&
        Outcome->Compared >= FewestCompared)
      return Mirror.Claim.By;
  return Guesses.empty() ? Transformation() : Guesses.front().Claim.By;
}

} // namespace symflat::mirror
