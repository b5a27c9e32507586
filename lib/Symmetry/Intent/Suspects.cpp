//===- Suspects.cpp - Tokens that spoil a mirror image --------------------===//
//
// Any token of a near match could be changed to make it exact, on either side.
// What marks a slip is the census: mirrored code uses a name as often as its
// image, and a slip upsets that. In right code, a change upsets it instead.
//
//===----------------------------------------------------------------------===//

#include "Intent/Suspects.h"
#include "Intent/Alignment.h"

#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SmallSet.h"

#include <cmath>
#include <map>

using namespace llvm;

namespace symflat::mirror {

/// How many other names must change in step between two stretches, to suspect
/// one that does not although mending it leaves the census uneven, or although
/// it is not the partner of the right one.
static constexpr double AmpleEvidence = 4;
/// The same for an operator, which has no census.
static constexpr double FairEvidence = 2;
/// The least scores of a name that is a suspect, and of a glaring one.
static constexpr double SuspectScore = 5;
static constexpr double GlaringScore = 7.5;
/// Two mends whose scores are closer than this are both named.
static constexpr double TooCloseToCall = 1;

namespace {

using Pair = std::array<Stretch, 2>;

/// A change of one token, which makes two stretches images.
struct Mend {
  unsigned Position;
  Text::Word New;
  /// The position of its counterpart.
  unsigned Image;
  Pair Stretches;
  const Text::Images *Renamed;
  /// How many other names change in step.
  double Evidence;
};

class Reader {
public:
  Reader(const Outline &Function, const Outline *Twin)
      : Code(Function, Twin), Support(Code.Words.size()) {}
  Reading read();

private:
  void align(const Text::Images &Renamed);
  void suspectName(const Text::Images &Renamed, Pair Stretches, unsigned At,
                   double Evidence);
  void suspectOperators(const Text::Images &Renamed, Pair Stretches,
                        double Evidence);
  NamePairs renamedNames(Pair Stretches, unsigned Without) const;
  int countAfter(const Mend &M, Text::Word Which, unsigned Position) const;
  /// Whether the token has an exact image in as large a stretch.
  bool isSupported(const Mend &M) const {
    return Support[M.Position] >= M.Stretches[0].size();
  }
  bool isDeliberate(const Mend &M) const;
  bool evensAll(const Mend &M) const;
  double harmony(unsigned Position) const;
  std::optional<StringRef> repeatedAcross(unsigned At) const;
  double plausibility(const Mend &M) const;
  double gainOf(const Mend &M);
  std::optional<Suspect> judge(const Mend &M);

  Text Code;
  std::vector<Pair> Pairs = Code.similarStretches();
  std::vector<Mend> Mends;
  /// For each token, the size of the largest stretch around it that has an
  /// exact image.
  std::vector<unsigned> Support;
  /// By a position and the word at it.
  std::map<std::pair<unsigned, Text::Word>, double> Harmonies;
  /// The same, over the mends that have no support.
  std::map<std::pair<unsigned, Text::Word>, double> BestEvidence;
  /// The names that some two stretches share on purpose.
  DenseSet<Text::Word> Deliberate;
  std::map<const Text::Images *, Likeness> Likenesses;
};

} // namespace

/// Names that change as no renaming foresees count for less.
static double evidenceOf(const Alignment &Found) {
  return Found.Foreseen + Found.Unforeseen / 2.0;
}

NamePairs Reader::renamedNames(Pair Stretches, unsigned Without) const {
  NamePairs Names;
  for (unsigned At : seq(Stretches[0].size())) {
    const Token &A = Code.tokenAt(Stretches[0].Begin + At);
    const Token &B = Code.tokenAt(Stretches[1].Begin + At);
    if (A.Is == Token::Name && A.Text != B.Text && At != Without &&
        !is_contained(Names, std::pair(A.Text, B.Text)) &&
        !is_contained(Names, std::pair(B.Text, A.Text)))
      Names.emplace_back(A.Text, B.Text);
  }
  return Names;
}

void Reader::suspectName(const Text::Images &Renamed, Pair Stretches,
                         unsigned At, double Evidence) {
  for (unsigned Side : {0, 1}) {
    unsigned Position = Stretches[Side].Begin + At;
    unsigned Image = Stretches[!Side].Begin + At;
    // What the counterpart becomes elsewhere, or else by the renaming.
    SmallVector<Text::Word, 1> Candidates;
    for (unsigned Other : seq(Stretches[0].size()))
      if (Other != At &&
          Code.Words[Stretches[!Side].Begin + Other] == Code.Words[Image])
        Candidates = {Code.Words[Stretches[Side].Begin + Other]};
    if (Candidates.empty())
      Candidates = Renamed.Of[!Side][Image];
    // If it has no partner, it stays, or is the other half of a known pair.
    for (unsigned Other : seq(Stretches[0].size()))
      if (Candidates.empty() && Other != At &&
          Code.Words[Stretches[Side].Begin + Other] == Code.Words[Image])
        Candidates = {Code.Words[Stretches[!Side].Begin + Other]};
    if (Candidates.empty())
      Candidates = {Code.Words[Image]};
    for (Text::Word New : Candidates)
      if (New != Code.Words[Position] &&
          Code.ownerOf(Position).fits(Code.indexOf(Position),
                                      Code.Spellings[New]))
        Mends.push_back({Position, New, Image, Stretches, &Renamed, Evidence});
  }
}

/// ">=" for "<=", and "-=" for "+=".
static std::string opposite(StringRef Operator) {
  std::string Result = Operator.str();
  for (char &C : Result)
    if (size_t Found = StringRef("<>+-").find(C); Found != StringRef::npos)
      C = "><-+"[Found];
  return Result;
}

/// Exchanging axes turns no operator round, and a mirror turns the comparisons.
void Reader::suspectOperators(const Text::Images &Renamed, Pair Stretches,
                              double Evidence) {
  bool Mirrors = Renamed.By->Is == Renaming::Sides;
  for (Token::Kind Is : {Token::Comparison, Token::Sign}) {
    SmallVector<unsigned> Right, Wrong;
    for (unsigned At : seq(Stretches[0].size()))
      if (const Token &A = Code.tokenAt(Stretches[0].Begin + At); A.Is == Is) {
        bool Turns = A.Text[0] != Code.tokenAt(Stretches[1].Begin + At).Text[0];
        (Turns == Mirrors ? Right : Wrong).push_back(At);
      }
    for (unsigned At : Wrong.empty() ? ArrayRef(Right) : ArrayRef<unsigned>())
      for (Stretch S : Stretches)
        Support[S.Begin + At] = std::max(Support[S.Begin + At], S.size());
    // One axis often runs the other way, so it takes more to suspect a sign.
    if (Wrong.size() != 1 || (Is == Token::Sign && Right.size() < 2))
      continue;
    for (unsigned Side : {0, 1}) {
      unsigned Position = Stretches[Side].Begin + Wrong[0];
      Mends.push_back(
          {Position, Code.intern(opposite(Code.tokenAt(Position).Text)),
           Stretches[!Side].Begin + Wrong[0], Stretches, &Renamed, Evidence});
    }
  }
}

void Reader::align(const Text::Images &Renamed) {
  const bool IsKnown = Renamed.By->Is != Renaming::None;
  std::vector<std::pair<Pair, Alignment>> Matches;
  for (Pair Stretches : Pairs)
    if (auto Found = Alignment::of(Code, Renamed, Stretches))
      Matches.emplace_back(Stretches, std::move(*Found));
  // The largest and plainest show best which names are partners.
  sort(Matches, [](const auto &A, const auto &B) {
    return std::tuple(B.first[0].size(), A.second.Unforeseen, A.first) <
           std::tuple(A.first[0].size(), B.second.Unforeseen, B.first);
  });

  Likeness &Like = Likenesses[&Renamed];
  Like.By = Renamed.By;
  std::vector<bool> IsMirrored(Code.Words.size());
  DenseMap<Text::Word, Text::Word> Partners;
  for (const auto &[Stretches, Found] : Matches) {
    // The name of a twin is one more that changes.
    double Evidence = (IsKnown && !Found.Foreseen ? 0 : evidenceOf(Found)) +
                      (Code.Twin != nullptr);
    for (unsigned At : Found.Odd)
      suspectName(Renamed, Stretches, At, Evidence);
    if (Evidence < 1)
      continue;
    if (Found.Odd.empty() && Found.Foreseen > 2 * Found.Unforeseen)
      suspectOperators(Renamed, Stretches, Evidence);
    for (unsigned At : seq(Stretches[0].size())) {
      unsigned Own = Stretches[0].Begin + At;
      unsigned Its = Stretches[1].Begin + At;
      if (Code.tokenAt(Own).Is != Token::Name || is_contained(Found.Odd, At))
        continue;
      for (unsigned Position : {Own, Its}) {
        if (Found.Odd.empty() || Evidence >= FairEvidence)
          IsMirrored[Position] = true;
        if (Found.Odd.empty() && Evidence >= Found.Unforeseen)
          Support[Position] = std::max(Support[Position], Stretches[0].size());
      }
      Text::Word A = Code.Words[Own];
      Text::Word B = Code.Words[Its];
      if (Partners.contains(A) || Partners.contains(B))
        continue;
      Partners[A] = B;
      Partners[B] = A;
      if (A != B && Renamed.Of[0][Own].empty())
        Like.Others.emplace_back(Code.Spellings[A], Code.Spellings[B]);
    }
  }
  unsigned Changed = 0;
  for (auto [Position, Word] : enumerate(Code.Words))
    if (!Renamed.Of[0][Position].empty() ||
        (!IsKnown && Partners.contains(Word) && Partners[Word] != Word)) {
      ++Changed;
      Like.Names += IsMirrored[Position];
    }
  Like.Share = Changed ? double(Like.Names) / Changed : 0;
}

/// How often \p Which would occur in the function that has \p Position.
int Reader::countAfter(const Mend &M, Text::Word Which,
                       unsigned Position) const {
  int Count = Code.count(Which, Position);
  if (&Code.ownerOf(Position) == &Code.ownerOf(M.Position))
    Count += (Which == M.New) - (Which == Code.Words[M.Position]);
  return Count;
}

/// Whether every name that the renaming changes would be as frequent as its
/// image, and there is one besides the mended one.
bool Reader::evensAll(const Mend &M) const {
  unsigned Changed = 0;
  for (auto [Position, Images] : enumerate(M.Renamed->Of[0])) {
    if (Images.empty() || Position == M.Position)
      continue;
    ++Changed;
    unsigned Opposite = Code.Twin && Position < Code.Split ? Code.Split : 0;
    int Own = countAfter(M, Code.Words[Position], Position);
    if (none_of(Images, [&](Text::Word Image) {
          return countAfter(M, Image, Opposite) == Own;
        }))
      return false;
  }
  return Changed >= 1;
}

/// How much exactly mirrored code there is around \p Position, by any renaming.
double Reader::harmony(unsigned Position) const {
  double Total = 0;
  for (Pair Stretches : Pairs) {
    if (none_of(Stretches, [&](Stretch S) {
          return S.Begin <= Position && Position < S.End;
        }))
      continue;
    double Best = 0;
    for (const Text::Images &Renamed : Code.Renamings) {
      auto Found = Alignment::of(Code, Renamed, Stretches);
      if (!Found || !Found->Odd.empty())
        continue;
      Best = std::max(Best, Found->Foreseen - Found->Unforeseen / 2.0);
      // A copy in which few names change is a pattern as well.
      constexpr unsigned TokensPerChange = 6;
      if (Found->Unforeseen && !Found->Foreseen &&
          Found->Unforeseen * TokensPerChange <= Stretches[0].size())
        Best = std::max<double>(Best, Found->Unforeseen);
    }
    Total += Best;
  }
  return Total;
}

/// The operator on whose other side the path around \p At stands again, if any.
std::optional<StringRef> Reader::repeatedAcross(unsigned At) const {
  auto SpellingAt = [&](unsigned Position) {
    return Position < Code.Words.size() ? Code.Spellings[Code.Words[Position]]
                                        : "";
  };
  auto Joins = [&](unsigned Position) {
    return is_contained({".", "->", "[", "]"}, SpellingAt(Position));
  };
  auto PathAround = [&](unsigned Position) {
    unsigned Begin = Position;
    unsigned End = Position + 1;
    while (Joins(Begin - 1))
      Begin -= Joins(Begin - 2) ? 1 : 2;
    while (Joins(End))
      End += SpellingAt(End) == "]" ? 1 : 2;
    return Stretch{Begin, End};
  };
  Stretch Path = PathAround(At);
  for (auto [Operator, Neighbor] : {std::pair(Path.Begin - 1, Path.Begin - 2),
                                    std::pair(Path.End, Path.End + 1)}) {
    Stretch Other = PathAround(Neighbor);
    Stretch Both{std::min(Path.Begin, Other.Begin),
                 std::max(Path.End, Other.End)};
    // In "a = a + b" and "b * a - a", the two are no operands of one operator.
    if (is_contained(Code.ownerOf(At).Stretches,
                     Stretch{Code.indexOf(At) - (At - Both.Begin),
                             Code.indexOf(At) + (Both.End - At)}) ||
        SpellingAt(Operator) == ",")
      if (Code.readsAlike(Path, Other))
        return SpellingAt(Operator);
  }
  return std::nullopt;
}

/// How well the word that is now at the position of \p M suits those near by.
double Reader::plausibility(const Mend &M) const {
  Stretch Own = M.Stretches[M.Position >= M.Stretches[1].Begin];
  auto SpellingAt = [&](unsigned Position) {
    return Code.Spellings[Code.Words[Position]];
  };
  double Score = 0;
  // Code about one axis or side mostly keeps to it, near by.
  const Renaming &By = *M.Renamed->By;
  std::optional<unsigned> Rank = By.rankOf(SpellingAt(M.Position));
  for (unsigned Position : seq(Own.Begin, Own.End))
    if (Rank && Position != M.Position && !M.Renamed->Of[0][Position].empty() &&
        By.rankOf(SpellingAt(Position)) == Rank)
      Score += 4.0 / (4 + std::abs(int(Position) - int(M.Position)));
  // A phrase that is repeated near by is likely.
  for (unsigned Position : seq(std::max(Own.Begin, 1U), Own.End - 1))
    if (Position != M.Position &&
        Code.readsAlike({Position - 1, Position + 2},
                        {M.Position - 1, M.Position + 2}))
      Score += 8.0 / (16 + std::abs(int(Position) - int(M.Position)));
  return Score;
}

static std::string asWritten(StringRef Spelling) {
  return (Spelling.starts_with("[") ? Spelling.trim("[]") : Spelling).str();
}

/// How much better the code around a name reads once \p M is made.
double Reader::gainOf(const Mend &M) {
  Text::Word Old = Code.Words[M.Position];
  auto Harmony = [&] {
    auto [Entry, IsNew] =
        Harmonies.try_emplace({M.Position, Code.Words[M.Position]});
    if (IsNew)
      Entry->second = harmony(M.Position);
    return 2 * std::log2(2 + Entry->second);
  };
  // Few would write "a < a", "a = a" or "f(a, a)", and no mend should.
  double Gain = 3 * (repeatedAcross(M.Position).value_or("*") != "*") -
                Harmony() - plausibility(M);
  Code.put(M.Position, M.New);
  Gain += Harmony() + plausibility(M);
  if (std::optional<StringRef> Operator = repeatedAcross(M.Position))
    Gain += Operator == "*" ? 1 : Operator == "," ? -3 : -10;
  Code.put(M.Position, Old);
  // A slip may leave a name unused, and a mend should not.
  if (!Code.Twin)
    Gain += (Code.count(M.New, M.Position) == 0) -
            (Code.count(Old, M.Position) == 1);
  // Of "a < a", it is the second that was to be b.
  if (repeatedAcross(M.Position)) {
    constexpr unsigned LongestPath = 6;
    bool IsSecond = is_contained(
        ArrayRef(Code.Words).take_front(M.Position).take_back(LongestPath),
        Old);
    Gain += 2 * (IsSecond ==
                 comesBefore(Code.Spellings[Old], Code.Spellings[M.New]));
  }
  // Code usually has x before y.
  Text::Word Counterpart = Code.Words[M.Image];
  if (M.New != Counterpart && !Code.Twin &&
      comesBefore(Code.Spellings[Counterpart], Code.Spellings[M.New]) ==
          (M.Position > M.Image))
    Gain += 0.5;
  return Gain;
}

/// Whether both stretches may well be meant to use the one name that they do.
bool Reader::isDeliberate(const Mend &M) const {
  const Renaming &By = *M.Renamed->By;
  StringRef Old = Code.tokenAt(M.Position).Text;
  if (Old != Code.tokenAt(M.Image).Text)
    return false;
  unsigned Start = M.Position;
  while (is_contained({".", "->"}, StringRef(Code.tokenAt(Start - 1).Text)))
    Start -= 2;
  // Both ends of a range are moved by one origin.
  if (By.Is == Renaming::Sides)
    return !repeatedAcross(M.Position) && !repeatedAcross(M.Image) &&
           (Code.tokenAt(Start - 1).Is == Token::Sign ||
            Code.tokenAt(M.Position + 1).Is == Token::Sign);
  if (By.Is != Renaming::Axes || axisOf(Old))
    return false;
  // As in "fit_to_width".
  SmallSet<unsigned, 3> Named;
  for (StringRef Word : splitWords(Code.ownerOf(M.Position).Name))
    if (std::optional<unsigned> Rank = By.rankOf(Word); Rank && Word.size() > 1)
      Named.insert(*Rank);
  if (!Code.Twin && Named.size() == 1 && *Named.begin() == By.rankOf(Old))
    return true;
  // Dividing both sizes by one of them keeps their ratio.
  return Code.tokenAt(Start - 1).Text == "/" &&
         any_of(M.Stretches, [&](Stretch S) {
           return is_contained(ArrayRef(Code.Words).slice(S.Begin, S.size()),
                               M.New);
         });
}

std::optional<Suspect> Reader::judge(const Mend &M) {
  const Likeness &Like = Likenesses[M.Renamed];
  const Text::Word Counterpart = Code.Words[M.Image];
  const bool IsSupported = isSupported(M);
  // A copy usually follows its original.
  const bool IsLater = M.Position > M.Image;
  auto Best = BestEvidence.find({M.Position, M.New});
  double Score =
      std::min(Best == BestEvidence.end() ? M.Evidence - 1 : Best->second,
               AmpleEvidence) +
      0.25 * IsLater;
  bool IsEven = false;
  bool IsGlaring = false;
  if (Code.tokenAt(M.Position).Is != Token::Name) {
    if (IsSupported || M.Evidence < FairEvidence)
      return std::nullopt;
    // The side that agrees with some third stretch is likelier right.
    Score += Support[M.Image] > Support[M.Position];
  } else {
    bool HasCensus = Code.Twin || M.New != Counterpart;
    bool WasEven = HasCensus && Code.count(M.New, M.Position) >=
                                    Code.count(Counterpart, M.Image);
    IsEven = HasCensus && countAfter(M, M.New, M.Position) ==
                              countAfter(M, Counterpart, M.Image);
    bool IsAllEven = IsEven && evensAll(M);
    // Most slips put one of two partners for the other.
    bool IsPartner = any_of(Code.Renamings, [&](const Text::Images &Renamed) {
      return is_contained(Renamed.Of[0][M.Position], M.New);
    });
    bool StandsOut = !WasEven && !IsSupported &&
                     M.Evidence >= (IsPartner && IsEven ? 1 : AmpleEvidence);
    // With no evidence near by, the rest of the function must be mirrored.
    bool IsLastFlaw = IsAllEven && (IsPartner || Code.Twin) &&
                      (Code.Words[M.Position] == Counterpart
                           ? M.Evidence >= 1 || Like.Share >= 0.5
                           : M.Evidence >= 1 && !IsSupported);
    if ((!StandsOut && !IsLastFlaw) ||
        Deliberate.contains(Code.Words[M.Position]))
      return std::nullopt;
    Score += 3 * IsEven + 2 * IsAllEven + gainOf(M);
    if (Score < SuspectScore)
      return std::nullopt;
    IsGlaring = StandsOut && IsPartner && IsEven && Score >= GlaringScore &&
                Like.By->Is != Renaming::None &&
                (IsAllEven || (M.Evidence >= FairEvidence && !Code.Twin));
    IsGlaring |=
        IsLastFlaw && IsPartner &&
        is_contained({"<", ">"}, repeatedAcross(M.Position).value_or(""));
  }
  unsigned At = M.Position - M.Stretches[IsLater].Begin;
  return Suspect{.In = &Code.ownerOf(M.Position),
                 .Odd = &Code.tokenAt(M.Position),
                 .Replacement = asWritten(Code.Spellings[M.New]),
                 .Image = &Code.tokenAt(M.Image),
                 .Renamed = renamedNames(M.Stretches, At),
                 .Under = Like,
                 .Score = Score,
                 .EvensCensus = IsEven,
                 .IsGlaring = IsGlaring};
}

Reading Reader::read() {
  for (const Text::Images &Renamed : Code.Renamings)
    align(Renamed);

  for (const Mend &M : Mends)
    if (!isSupported(M)) {
      double &Best = BestEvidence[{M.Position, M.New}];
      Best = std::max(Best, M.Evidence);
    }

  for (const Mend &M : Mends)
    if (M.Evidence >= 1 && isDeliberate(M))
      Deliberate.insert(Code.Words[M.Position]);

  Reading Result;
  std::vector<Suspect> All;
  for (const Mend &M : Mends)
    if (std::optional<Suspect> Found = judge(M))
      All.push_back(std::move(*Found));
  sort(All,
       [](const Suspect &A, const Suspect &B) { return A.Score > B.Score; });
  for (Suspect &S : All) {
    auto Earlier = find_if(Result.Suspects, [&](const Suspect &Kept) {
      return Kept.Odd == S.Odd && Kept.Replacement == S.Replacement;
    });
    if (Earlier != Result.Suspects.end()) {
      Earlier->IsGlaring |= S.IsGlaring;
      continue;
    }
    for (Suspect &Rival : Result.Suspects)
      if (Rival.Odd == S.Image && Rival.Image == S.Odd &&
          Rival.Score - S.Score < TooCloseToCall)
        Rival.OtherReplacement = S.Replacement;
    Result.Suspects.push_back(std::move(S));
  }
  for (const Likeness &Like : make_second_range(Likenesses))
    if (Like.Names)
      Result.Likenesses.push_back(Like);
  sort(Result.Likenesses, [](const Likeness &A, const Likeness &B) {
    auto Rank = [](const Likeness &L) {
      return std::tuple(L.By->Is != Renaming::None, L.Names * L.Share,
                        -std::ssize(L.Others));
    };
    return Rank(A) > Rank(B);
  });
  return Result;
}

Reading findSuspects(const Outline &Function, const Outline *Twin) {
  return Reader(Function, Twin).read();
}

bool mayBeTwins(const Outline &A, const Outline &B) {
  size_t Shorter = std::min(A.Tokens.size(), B.Tokens.size());
  return A.Name != B.Name &&
         A.Tokens.size() + B.Tokens.size() <= 2.25 * Shorter && A.isLike(B) &&
         any_of(knownRenamings(), [&](const Renaming &By) {
           return is_contained(By.imagesOf(A.Name), B.Name);
         });
}

} // namespace symflat::mirror
