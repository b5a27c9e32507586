//===- Witnesses.cpp - What similar code says about each token ------------===//
//
// Each two stretches of one form are aligned under each renaming. They speak
// for the tokens that are in line, and for other spellings of those that are
// not. Nothing is decided here.
//
//===----------------------------------------------------------------------===//

#include "Intent/Witnesses.h"

#include "llvm/ADT/Sequence.h"

#include <cmath>

using namespace llvm;

namespace symflat::mirror {

/// Two stretches in which no other name changes in step count only if they are
/// neighbours, with at most so many tokens between expressions or statements.
static constexpr unsigned GapOfExpressions = 1;
static constexpr unsigned GapOfStatements = 40;

/// The weights are as in Clues.cpp, but rougher.
static double strengthOf(const Witness &W) {
  auto Log = [](double Count) { return std::log2(1 + Count); };
  const Renaming::Kind Is = W.Under->By->Is;
  return 1.5 * Log(W.Names.Foreseen) + 0.5 * Log(W.Names.Repeated) -
         (Is == Renaming::None ? 1 : 2) * double(W.Names.Single) -
         2.5 * W.Names.Odd - 0.7 * std::min(W.Differences, 2U) +
         0.5 * std::log2(W.Own.size()) + 0.7 * W.IsWhole + 0.5 * (W.Gap <= 2) -
         0.5 * Log(W.Gap / 16.0) -
         0.5 * (Is == Renaming::Sides || Is == Renaming::Operands);
}

void Testimony::keepBest(SmallVectorImpl<Witness> &Best, const Witness &New) {
  auto *Place = find_if(Best, [&](const Witness &Old) {
    return Old.In == New.In && Old.Counterpart == New.Counterpart;
  });
  if (Place == Best.end() && Best.size() < 2)
    Best.push_back(New);
  else if (Witness &Old = Place == Best.end() ? Best.back() : *Place;
           New.Strength > Old.Strength)
    Old = New;
  if (Best.back().Strength > Best.front().Strength)
    std::swap(Best.front(), Best.back());
}

namespace {

using Pair = std::array<Stretch, 2>;

struct Match {
  Pair Stretches;
  Alignment Found;
};

/// Gathers a Testimony.
class Hearing {
public:
  Hearing(const Outline &Function, const Outline *Twin, Testimony &Result)
      : Code(Function, Twin), Result(Result) {}
  void hold();

private:
  Stretch inOwner(Stretch S) const {
    return {Code.indexOf(S.Begin), Code.indexOf(S.Begin) + S.size()};
  }
  bool arePartners(unsigned Position, Text::Word Other) const;
  Witness witnessOf(Pair Stretches) const;
  void record(Witness W, Pair Stretches, unsigned Side, unsigned At,
              Text::Word Spelling);
  SmallVector<Text::Word, 2> mendsOf(const Match &M, unsigned Side,
                                     unsigned At) const;
  void hearNames(const Match &M, Witness W);
  void hearOperators(const Match &M, Witness W);
  void hearRepeatedTest(const Match &M, Witness W);
  void measure(std::vector<Match> Matches);
  void takeCensus();

  Text Code;
  Testimony &Result;
  /// The renaming that is being tried.
  const Text::Images *Renamed = nullptr;
  Likeness *Like = nullptr;
  DenseMap<std::pair<unsigned, Text::Word>, SmallVector<Witness, 2>> Best;
};

} // namespace

/// Whether any renaming turns the name at \p Position into \p Other.
bool Hearing::arePartners(unsigned Position, Text::Word Other) const {
  return any_of(Code.Renamings, [&](const Text::Images &Any) {
    return is_contained(Any.Of[0][Position], Other);
  });
}

/// What is the same for all tokens of the two.
Witness Hearing::witnessOf(Pair Stretches) const {
  Witness W = {.Under = Like};
  W.Gap = Code.Twin ? 0 : Stretches[1].Begin - Stretches[0].End;
  W.IsWhole = all_of(Stretches, [&](Stretch S) {
    return binary_search(Code.ownerOf(S.Begin).Statements, inOwner(S));
  });
  for (unsigned At : seq(Stretches[0].size())) {
    const Token &A = Code.tokenAt(Stretches[0].Begin + At);
    const Token &B = Code.tokenAt(Stretches[1].Begin + At);
    W.Differences += A.Is != Token::Name && A.Text != B.Text &&
                     (A.Is == Token::Number || Like->By->Is != Renaming::Sides);
  }
  return W;
}

/// Has \p W speak for \p Spelling, if it shows anything.
void Hearing::record(Witness W, Pair Stretches, unsigned Side, unsigned At,
                     Text::Word Spelling) {
  W.Names.Foreseen += Renamed->RelatesTwins;
  W.In = &Code.ownerOf(Stretches[!Side].Begin);
  W.Own = inOwner(Stretches[Side]);
  W.Image = inOwner(Stretches[!Side]);
  W.Counterpart = W.Image.Begin + At;
  bool IsNeighbor =
      !Code.Twin && W.Gap <= (W.IsWhole ? GapOfStatements : GapOfExpressions);
  bool Differs = Spelling != Code.Words[Stretches[!Side].Begin + At];
  bool Shows = IsNeighbor && Differs;
  // With no known words, other names must show what goes with what.
  if (Renamed->By->Is == Renaming::None &&
      Code.tokenAt(Stretches[0].Begin + At).Is == Token::Name)
    Shows = W.Names.Repeated + W.Names.Single != 0;
  if (W.Names.Foreseen <= W.Names.Odd && (!Shows || W.Names.Odd))
    return;
  W.Strength = strengthOf(W);
  Testimony::keepBest(Best[{Stretches[Side].Begin + At, Spelling}], W);
}

/// The spellings that would bring a name into line.
SmallVector<Text::Word, 2> Hearing::mendsOf(const Match &M, unsigned Side,
                                            unsigned At) const {
  const unsigned Own = M.Stretches[Side].Begin;
  const unsigned Its = M.Stretches[!Side].Begin;
  const Text::Word Counterpart = Code.Words[Its + At];
  if (ArrayRef<Text::Word> Images = Renamed->Of[!Side][Its + At];
      !Images.empty())
    return SmallVector<Text::Word, 2>(Images);
  auto FindPartner = [&](unsigned From, unsigned To) {
    std::optional<Text::Word> Found;
    for (unsigned Other : seq(M.Stretches[0].size()))
      if (!Found && Other != At && Code.Words[From + Other] == Counterpart)
        Found = Code.Words[To + Other];
    return Found;
  };
  // What the counterpart goes with elsewhere. If no known words change, it may
  // also be one of two names that change places.
  std::optional<Text::Word> Partner = FindPartner(Its, Own);
  if (!Partner && Renamed->By->Is == Renaming::None)
    Partner = FindPartner(Own, Its);
  return {Partner.value_or(Counterpart)};
}

void Hearing::hearNames(const Match &M, Witness W) {
  for (auto [At, Step] : enumerate(M.Found.Steps)) {
    const unsigned First = M.Stretches[0].Begin + At;
    const unsigned Second = M.Stretches[1].Begin + At;
    if (Code.tokenAt(First).Is != Token::Name)
      continue;
    // As MAX for MIN, where only the axis should change.
    bool IsStray = Step == Alignment::Single &&
                   Renamed->By->Is != Renaming::None &&
                   arePartners(First, Code.Words[Second]);
    if (Step != Alignment::Odd && !IsStray) {
      W.Names = M.Found.without(At);
      record(W, M.Stretches, 0, At, Code.Words[First]);
      record(W, M.Stretches, 1, At, Code.Words[Second]);
      continue;
    }
    auto Others = Alignment::of(Code, *Renamed, M.Stretches, At);
    if (!Others)
      continue;
    W.Names = Others->Sums;
    for (auto [Side, Position] : enumerate(std::array{First, Second}))
      for (Text::Word New : mendsOf(M, Side, At))
        if (New != Code.Words[Position] &&
            Code.ownerOf(Position).fits(Code.indexOf(Position),
                                        Code.Spellings[New]))
          record(W, M.Stretches, Side, At, New);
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

/// Exchanging axes turns no operator round, and a mirror turns them all.
void Hearing::hearOperators(const Match &M, Witness W) {
  W.Names = M.Found.Sums;
  if (W.Names.Odd || W.Names.Foreseen + Renamed->RelatesTwins <=
                         2 * (W.Names.Repeated + W.Names.Single))
    return;
  const bool Mirrors = Renamed->By->Is == Renaming::Sides;
  auto TokenAt = [&](unsigned Side, unsigned At) -> const Token & {
    return Code.tokenAt(M.Stretches[Side].Begin + At);
  };
  for (Token::Kind Is : {Token::Comparison, Token::Sign}) {
    SmallVector<unsigned> Right, Wrong;
    for (unsigned At : seq(M.Stretches[0].size()))
      if (TokenAt(0, At).Is == Is) {
        bool Turns = TokenAt(0, At).Text[0] != TokenAt(1, At).Text[0];
        (Turns == Mirrors ? Right : Wrong).push_back(At);
      }
    for (unsigned At : Wrong.empty() ? ArrayRef(Right) : ArrayRef<unsigned>())
      for (unsigned Side : {0, 1})
        record(W, M.Stretches, Side, At, Code.intern(TokenAt(Side, At).Text));
    // One axis often runs the other way, so it takes more to suspect a sign.
    if (Wrong.size() != 1 || (Is == Token::Sign && Right.size() < 2))
      continue;
    Witness Mended = W;
    Mended.Differences -= !Mirrors;
    for (unsigned Side : {0, 1})
      record(Mended, M.Stretches, Side, Wrong[0],
             Code.intern(opposite(TokenAt(Side, Wrong[0]).Text)));
  }
}

/// A test that is made again just after it has failed is meant to be turned.
void Hearing::hearRepeatedTest(const Match &M, Witness W) {
  const auto [First, Second] = M.Stretches;
  const Outline &In = Code.First;
  ArrayRef Words(Code.Words);
  if (Code.Twin || Like->By->Is != Renaming::None ||
      In.textAt(First.Begin) != "if" ||
      Words.slice(First.Begin, First.size()) !=
          Words.slice(Second.Begin, Second.size()))
    return;
  const bool IsElse = In.textAt(Second.Begin - 1) == "else";
  const Stretch Branch{First.End, Second.Begin - IsElse - 1};
  const bool IsBlock = In.textAt(Branch.Begin) == "{";
  if (!binary_search(In.Statements,
                     Stretch{Branch.Begin, Branch.End + IsBlock}) ||
      !(IsElse || In.textAt(Branch.Begin + IsBlock) == "return"))
    return;
  auto Comparisons =
      to_vector(make_filter_range(seq(First.size()), [&](unsigned At) {
        return In.Tokens[First.Begin + At].Is == Token::Comparison;
      }));
  if (Comparisons.size() != 1)
    return;
  const unsigned At = Comparisons.front();
  for (unsigned Side : {0, 1})
    record(W, M.Stretches, Side, At,
           Code.intern(opposite(In.textAt(First.Begin + At))));
}

/// Finds how much of the code \p Matches cover, and what else they exchange.
void Hearing::measure(std::vector<Match> Matches) {
  const bool IsKnown = Like->By->Is != Renaming::None;
  // The largest and plainest show best which names are partners.
  sort(Matches, [](const Match &A, const Match &B) {
    auto Rank = [](const Match &M) {
      return std::tuple(-int(M.Stretches[0].size()),
                        M.Found.Sums.Repeated + M.Found.Sums.Single,
                        M.Stretches);
    };
    return Rank(A) < Rank(B);
  });
  std::vector<bool> IsMirrored(Code.Words.size());
  DenseMap<Text::Word, Text::Word> Partners;
  for (const auto &[Stretches, Found] : Matches) {
    const Changes &Sums = Found.Sums;
    unsigned InStep =
        (IsKnown ? Sums.Foreseen : (Sums.Repeated + Sums.Single) / 2) +
        (Code.Twin != nullptr);
    if (InStep <= Sums.Odd || Sums.Odd > 1)
      continue;
    for (auto [At, Step] : enumerate(Found.Steps)) {
      unsigned Own = Stretches[0].Begin + At;
      unsigned Its = Stretches[1].Begin + At;
      if (Code.tokenAt(Own).Is != Token::Name || Step == Alignment::Odd)
        continue;
      IsMirrored[Own] = IsMirrored[Its] = true;
      Text::Word A = Code.Words[Own];
      Text::Word B = Code.Words[Its];
      if (Partners.contains(A) || Partners.contains(B))
        continue;
      Partners[A] = B;
      Partners[B] = A;
      if (A != B && Renamed->Of[0][Own].empty())
        Like->Others.emplace_back(Code.Spellings[A], Code.Spellings[B]);
    }
  }
  unsigned Changed = 0;
  for (auto [Position, Word] : enumerate(Code.Words))
    if (!Renamed->Of[0][Position].empty() ||
        (!IsKnown && Partners.contains(Word) && Partners[Word] != Word)) {
      ++Changed;
      Like->Names += IsMirrored[Position];
    }
  Like->Share = Changed ? double(Like->Names) / Changed : 0;
}

void Hearing::takeCensus() {
  for (auto [Position, Images] : enumerate(Renamed->Of[0])) {
    StringRef Name = Code.tokenAt(Position).Text;
    if (Images.empty() || Like->Ranks.contains(Name))
      continue;
    Like->Ranks[Name] = Like->By->rankOf(Name).value_or(0);
    unsigned Opposite = Code.Twin && Position < Code.Split ? Code.Split : 0;
    int Own = Code.count(Code.Words[Position], Position);
    Like->Uneven += none_of(Images, [&](Text::Word Image) {
      return Code.count(Image, Opposite) == Own;
    });
  }
}

void Hearing::hold() {
  const std::vector<Pair> Pairs = Code.similarStretches();
  for (const Text::Images &Each : Code.Renamings) {
    Renamed = &Each;
    Like = &Result.Likenesses.emplace_back(Likeness{Each.By});
    std::vector<Match> Matches;
    for (Pair Stretches : Pairs)
      if (auto Found = Alignment::of(Code, Each, Stretches)) {
        const Match &M = Matches.emplace_back(Match{Stretches, *Found});
        const Witness W = witnessOf(Stretches);
        hearNames(M, W);
        hearOperators(M, W);
        hearRepeatedTest(M, W);
      }
    measure(std::move(Matches));
    takeCensus();
  }
  for (auto &[Key, Witnesses] : Best) {
    auto [Position, Spelling] = Key;
    Result.About[Position >= Code.Split].try_emplace(
        {Code.indexOf(Position), Code.Spellings[Spelling].str()},
        std::move(Witnesses));
  }
}

Testimony::Testimony(const Outline &Function, const Outline *Twin) {
  Hearing(Function, Twin, *this).hold();
}

} // namespace symflat::mirror
