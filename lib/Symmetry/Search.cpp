//===- Search.cpp - Confirming suspects by running them -------------------===//
//
// A suspect is a slip if some transformation is a symmetry of the mended
// function and none of the written one, or if the text leaves no doubt and the
// mend changes a result. Differences in rounding never count.
//
//===----------------------------------------------------------------------===//

#include "Effect/Guesses.h"
#include "Trials.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::mirror {

/// For each function: how many suspects are run, and how many transformations
/// for each of those, and for a function that has none.
static constexpr size_t MostSuspects = 4;
static constexpr size_t MostGuesses = 16;
static constexpr size_t MostGuessesForProof = 4;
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
static std::vector<Resolved>
resolveGuesses(Trials &File, const Subject &Of,
               ArrayRef<const Likeness *> Likenesses, size_t Most) {
  const Vocabulary Known = File.vocabularyOf(Of);
  std::vector<Resolved> All;
  for (const Likeness *Like : Likenesses)
    for (const Transformation &By : guessTransformations(*Like, Known)) {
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

static bool differsAtTie(const VerifyReport &Outcome) {
  return Outcome.Reason == ExcuseReasons[unsigned(Excuse::Tie)];
}

namespace {

/// How well a symmetry holds, from worst to best. Rounding does not count.
enum class Holds { No, ButForTies, Yes };

struct Case {
  Subject Of;
  Reading Read;
  std::vector<const clang::FunctionDecl *> Callees;
  /// The first suspect that has not been tried.
  size_t Next = 0;
  /// The first slip whose mend restores a symmetry, or else the first glaring
  /// one, and its score.
  std::optional<Slip> Found = {};
  double Score = 0;
  /// Why some run could not be made, and whether any was.
  std::string Problem = {};
  bool WasRun = false;

  const Suspect &suspect() const { return Read.Suspects[Next]; }
  /// After a slip, only its close rivals may still restore a symmetry.
  bool isOpen() const {
    return Next < Read.Suspects.size() &&
           (!Found ||
            (!Found->Restores && Score - suspect().Score < TooCloseToCall));
  }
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
  Holds screen(Case &C, const Workbench::Compiled &Version,
               const Resolved &Mirror);
  std::optional<VerifyReport>
  confirm(Case &C, const Workbench::Compiled &Version, const Resolved &Mirror);
  std::optional<Slip> showEffect(Case &C, const Workbench::Compiled &Mended,
                                 const Plan *Domain = nullptr);
  std::vector<Resolved> symmetriesToTry(const Case &C);
  void seekRestored(Case &C, const Workbench::Compiled &Mended, Slip &Found);
  void trySuspect(Case &C, const Workbench::Compiled &Mended);
  void findSymmetry(Case &C);
  void reportSlips();
  void reportUnchecked(ArrayRef<Suspect> Suspects, std::string Why);

  Trials &File;
  const Transformation *Stated;
  SymmetryReport &Report;
  std::deque<Case> Cases;
  /// The functions that count as checked. A twin may be no such function.
  DenseSet<const Outline *> Named;
};

} // namespace

static bool looksSymmetric(const Likeness *Like) {
  return Like->Share >= ShareOfSymmetric && Like->Names >= NamesOfSymmetric;
}

void Searcher::reportUnchecked(ArrayRef<Suspect> Suspects, std::string Why) {
  if (Suspects.empty())
    return;
  const Suspect &S = Suspects.front();
  if (S.Is == Suspect::Glaring)
    Why += formatv("; look at '{0}' on line {1}, which may be meant as '{2}'",
                   locate(*S.Odd, File.Input).Text,
                   locate(*S.Odd, File.Input).Line, S.Replacement);
  SourceToken Name = locate(S.In->Head, File.Input);
  if (none_of(Report.Unchecked, [&](const UncheckedFunction &Old) {
        return Old.Name.File == Name.File && Old.Name.Line == Name.Line;
      }))
    Report.Unchecked.push_back({std::move(Name), std::move(Why)});
}

void Searcher::consider(const Subject &Of) {
  if (!Of.Twin)
    Named.insert(Of.Function);
  Reading Read = File.Texts.read(*Of.Function, Of.Twin);
  erase_if(Read.Suspects,
           [&](const Suspect &S) { return S.Is == Suspect::Faint && !Stated; });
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
  else
    reportUnchecked(Read.Suspects, Why);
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

Holds Searcher::screen(Case &C, const Workbench::Compiled &Version,
                       const Resolved &Mirror) {
  VerifyOptions Options = optionsFor(VerifyOptions::Effort::Screen);
  auto Outcome =
      usable(C, File.compareWithImage(Version, C.Of, Mirror, Options));
  if (!Outcome || Outcome->Result == Verdict::Different)
    return Holds::No;
  return differsAtTie(*Outcome) ? Holds::ButForTies : Holds::Yes;
}

/// As screen, but with more runs and a proof. \returns the verdict, unless
/// it is Different.
std::optional<VerifyReport>
Searcher::confirm(Case &C, const Workbench::Compiled &Version,
                  const Resolved &Mirror) {
  auto Outcome = usable(
      C, File.compareWithImage(Version, C.Of, Mirror,
                               optionsFor(VerifyOptions::Effort::Prove)));
  return Outcome && Outcome->Result != Verdict::Different ? Outcome
                                                          : std::nullopt;
}

/// The suspect as a slip, if there is an input on which the mended function is
/// defined and the written one does something else. So a mend that only adds
/// undefined behaviour is none. With \p Domain, the input is one that it takes.
std::optional<Slip> Searcher::showEffect(Case &C,
                                         const Workbench::Compiled &Mended,
                                         const Plan *Domain) {
  const Suspect &S = C.suspect();
  VerifyOptions Options = optionsFor(VerifyOptions::Effort::Refute);
  if (Domain)
    Options.Adapt = [&](const Harness &Code) {
      return Code.IsOriginal ? adapt(Code, *Domain) : Error::success();
    };
  std::optional<VerifyReport> Effect =
      usable(C, File.compareWithWritten(Mended, *S.In, Options));
  // The second key of a comparison only matters at a tie of the first.
  if (!Effect || !Effect->Difference ||
      (Effect->Result != Verdict::Different && !differsAtTie(*Effect)))
    return std::nullopt;
  std::swap(Effect->Difference->Original, Effect->Difference->Other);
  return Slip{.Function = S.In->QualifiedName,
              .Odd = locate(*S.Odd, File.Input),
              .Replacement = S.Replacement,
              .Image = locate(*S.Image, File.Input),
              .OtherReplacement = S.OtherReplacement,
              .Renamed = S.Renamed.empty()
                             ? NamePairs{{S.Odd->Text, S.Replacement}}
                             : S.Renamed,
              .Evidence = std::move(*Effect->Difference)};
}

std::vector<Resolved> Searcher::symmetriesToTry(const Case &C) {
  if (Stated) {
    auto Given = expectedToOptional(File.resolve(C.Of, *Stated));
    return Given ? std::vector{*Given} : std::vector<Resolved>();
  }
  std::vector<const Likeness *> Likely = {C.suspect().Under};
  copy_if(
      C.Read.Likenesses, std::back_inserter(Likely), [&](const Likeness *Like) {
        return Like->Share >= ShareOfLikely && Like->By->Is != Renaming::None;
      });
  return resolveGuesses(File, C.Of, Likely, MostGuesses);
}

/// Tells \p Found of a symmetry that only the mended function has, if any.
void Searcher::seekRestored(Case &C, const Workbench::Compiled &Mended,
                            Slip &Found) {
  for (const Resolved &Mirror : symmetriesToTry(C)) {
    Holds After = screen(C, Mended, Mirror);
    if (After == Holds::No ||
        screen(C, cantFail(File.written()), Mirror) >= After)
      continue;
    std::optional<VerifyReport> Restored = confirm(C, Mended, Mirror);
    if (!Restored)
      continue;
    if (Mirror.Actions.Order)
      if (std::optional<Slip> InOrder = showEffect(C, Mended, &Mirror.Actions))
        Found = std::move(*InOrder);
    Found.Restores = Mirror.Claim;
    Found.Mended = Restored->Result;
    return;
  }
}

void Searcher::trySuspect(Case &C, const Workbench::Compiled &Mended) {
  const Suspect &S = C.suspect();
  // This one comparison is cheaper than all the guesses.
  std::optional<Slip> New = showEffect(C, Mended);
  if (!New)
    return;
  seekRestored(C, Mended, *New);
  if (New->Restores || (S.Is == Suspect::Glaring && !C.Found && !Stated)) {
    C.Found = std::move(New);
    C.Score = S.Score;
  }
}

/// Each compilation has one mend for as many functions as do not call each
/// other.
void Searcher::trySuspects() {
  if (Error Failure =
          Cases.empty() ? Error::success() : File.written().takeError()) {
    std::string Why = toString(std::move(Failure));
    for (Case &C : Cases)
      reportUnchecked(C.Read.Suspects, Why);
    return Cases.clear();
  }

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
  std::vector<const Likeness *> Likely;
  copy_if(C.Read.Likenesses, std::back_inserter(Likely), looksSymmetric);
  for (const Resolved &Mirror :
       resolveGuesses(File, C.Of, Likely, MostGuessesForProof)) {
    Workbench::Compiled Written = cantFail(File.written());
    std::optional<VerifyReport> Outcome;
    if (screen(C, Written, Mirror) != Holds::No)
      Outcome = confirm(C, Written, Mirror);
    // Among integers a tie is an everyday input.
    if (Outcome &&
        (!differsAtTie(*Outcome) || File.vocabularyOf(C.Of).HasFloats))
      return Report.Symmetries.push_back(
          {Mirror.Claim, locate(C.Of.Function->Head, File.Input), *Outcome});
    if (!C.WasRun)
      return;
  }
}

/// A function and its twins may all lead to one slip, or to its image.
void Searcher::reportSlips() {
  std::vector<const Case *> Solved;
  for (const Case &C : Cases)
    if (C.Found)
      Solved.push_back(&C);
  auto Rank = [](const Case *C) {
    return std::tuple(-C->Score, !C->Found->Restores, C->Found->Odd.Line);
  };
  sort(Solved, [&](const Case *A, const Case *B) { return Rank(A) < Rank(B); });
  std::map<unsigned, const Slip *> ByLine;
  for (const Case *C : Solved)
    if (const Slip &New = *C->Found;
        none_of(make_second_range(ByLine), [&](const Slip *Old) {
          return Old->Odd.Line == New.Image.Line ||
                 Old->Image.Line == New.Odd.Line;
        }))
      ByLine.try_emplace(New.Odd.Line, &New);
  for (const Slip *Each : make_second_range(ByLine))
    Report.Slips.push_back(*Each);
}

void Searcher::conclude() {
  reportSlips();
  DenseSet<const Outline *> Run;
  for (Case &C : Cases) {
    if (!C.Found && !Stated)
      findSymmetry(C);
    if (!C.WasRun && !C.Problem.empty())
      reportUnchecked(C.Read.Suspects, C.Problem);
    for (const Outline *Each : {C.Of.Function, C.Of.Twin})
      if (C.WasRun && Named.contains(Each))
        Run.insert(Each);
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
  const Likeness Unchanged{&knownRenamings().front()};
  Reading Read = File.Texts.read(*Of.Function, Of.Twin);
  Read.Likenesses.push_back(&Unchanged);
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
