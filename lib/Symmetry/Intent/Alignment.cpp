//===- Alignment.cpp - Stretches that are images of each other ------------===//

#include "Intent/Alignment.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace symflat::mirror {

/// A stretch is compared with this many of the next ones of its form.
static constexpr size_t MostPartners = 12;
/// Stretches of fewer tokens are alike by chance, unless they are this close.
static constexpr unsigned ShortStretch = 5;
static constexpr unsigned CloseTogether = 24;
/// One slip among three names that should go together puts all out of line.
static constexpr unsigned MostOdd = 3;

Text::Word Text::intern(StringRef Spelling) {
  auto [Entry, IsNew] = Numbers.try_emplace(Spelling, Spellings.size());
  if (IsNew)
    Spellings.push_back(Entry->first());
  return Entry->second;
}

Text::Text(const Outline &First, const Outline *Twin)
    : First(First), Twin(Twin), Split(First.Tokens.size()) {
  for (const Outline *Each : {&First, Twin})
    if (Each)
      for (const Token &T : Each->Tokens)
        ++Counts[Each != &First][Words.emplace_back(intern(T.Text))];
  for (const Renaming &By : knownRenamings())
    addRenaming(By);
}

std::vector<SmallVector<Text::Word, 1>> Text::findImages(const Renaming &By,
                                                         bool Inverse) {
  std::vector<SmallVector<Word, 1>> Found(Words.size());
  DenseMap<Word, std::vector<std::string>> Spelled;
  for (auto [Position, Own] : enumerate(Words)) {
    const Token &Written = tokenAt(Position);
    if (Written.Is != Token::Name)
      continue;
    auto [Entry, IsNew] = Spelled.try_emplace(Own);
    if (IsNew)
      Entry->second = By.imagesOf(Written.Text, Inverse);
    for (const std::string &Image : Entry->second) {
      auto Known = Numbers.find(Image);
      bool Occurs =
          Known != Numbers.end() && (Counts[0].contains(Known->second) ||
                                     Counts[1].contains(Known->second));
      // A name that is being declared, or one of a twin's own, fits nowhere.
      if ((Occurs && (!Written.Use || Twin)) ||
          ownerOf(Position).fits(indexOf(Position), Image))
        Found[Position].push_back(intern(Image));
    }
  }
  return Found;
}

void Text::addRenaming(const Renaming &By) {
  // With two axes, a cycle would be an exchange that forgets the edges.
  auto IsOfThirdAxis = [&](Word Which) {
    return (Counts[0].contains(Which) || Counts[1].contains(Which)) &&
           By.rankOf(Spellings[Which]) == 2U;
  };
  if (By.IsCycle && none_of(seq<Word>(Spellings.size()), IsOfThirdAxis))
    return;
  Images New{&By, {findImages(By, /*Inverse=*/false)}};
  New.RelatesTwins = Twin && is_contained(By.imagesOf(First.Name), Twin->Name);
  if (any_of(Renamings, [&](const Images &Old) {
        return Old.Of[0] == New.Of[0] && Old.RelatesTwins >= New.RelatesTwins;
      }))
    return;
  New.Of[1] = By.IsCycle ? findImages(By, /*Inverse=*/true) : New.Of[0];
  Renamings.push_back(std::move(New));
}

std::vector<std::array<Stretch, 2>> Text::similarStretches() const {
  MapVector<size_t, std::vector<Stretch>> ByForm;
  for (const Outline *Each : {&First, Twin})
    for (Stretch S : Each ? ArrayRef(Each->Stretches) : ArrayRef<Stretch>()) {
      if (Each != &First)
        S = {S.Begin + Split, S.End + Split};
      hash_code Form = hash_value(S.size());
      for (unsigned Position : seq(S.Begin, S.End)) {
        Token::Kind Is = tokenAt(Position).Is;
        Form = hash_combine(Form, Is, Is == Token::Other ? Words[Position] : 0);
      }
      // The map reserves the greatest keys.
      ByForm[size_t(Form) >> 1].push_back(S);
    }
  std::vector<std::array<Stretch, 2>> Pairs;
  for (ArrayRef<Stretch> Group : make_second_range(ByForm))
    for (auto [Rank, A] : enumerate(Group)) {
      if (A.Begin >= Split || (Twin && A.size() < ShortStretch &&
                               !binary_search(First.Statements, A)))
        break;
      ArrayRef<Stretch> Later = Group.drop_while(
          [&](Stretch B) { return B.Begin < (Twin ? Split : A.End); });
      // A twin's counterpart is about as far into its own function.
      if (Twin && Rank > MostPartners / 2)
        Later =
            Later.drop_front(std::min(Later.size(), Rank - MostPartners / 2));
      for (Stretch B : Later.take_front(MostPartners))
        if (A.size() == B.size() && (Twin || A.size() >= ShortStretch ||
                                     B.Begin - A.End <= CloseTogether))
          Pairs.push_back({A, B});
    }
  return Pairs;
}

static void add(Changes &Sums, Alignment::Step Which, int Amount) {
  Sums.Foreseen += Which == Alignment::Foreseen ? Amount : 0;
  Sums.Repeated += Which == Alignment::Repeated ? Amount : 0;
  Sums.Single += Which == Alignment::Single ? Amount : 0;
  Sums.Odd += Which == Alignment::Odd ? Amount : 0;
}

std::optional<Alignment> Alignment::of(const Text &Code,
                                       const Text::Images &Renamed,
                                       std::array<Stretch, 2> Pair,
                                       std::optional<unsigned> Ignored) {
  Alignment Result;
  Result.Steps.resize(Pair[0].size(), Stays);
  auto WordsAt = [&](unsigned At) {
    return std::pair(Code.Words[Pair[0].Begin + At],
                     Code.Words[Pair[1].Begin + At]);
  };
  auto Mark = [&](unsigned At, Step As) {
    Result.Steps[At] = As;
    add(Result.Sums, As, 1);
    return Result.Sums.Odd <= MostOdd;
  };

  // The names about which the renaming says nothing.
  SmallVector<unsigned, 32> Free;
  for (unsigned At : seq(Pair[0].size())) {
    if (Code.tokenAt(Pair[0].Begin + At).Is != Token::Name || At == Ignored)
      continue;
    auto [A, B] = WordsAt(At);
    ArrayRef<Text::Word> Ahead = Renamed.Of[0][Pair[0].Begin + At];
    ArrayRef<Text::Word> Back = Renamed.Of[1][Pair[1].Begin + At];
    if (Ahead.empty() && Back.empty())
      Free.push_back(At);
    else if (!Mark(At, is_contained(Ahead, B) || is_contained(Back, A)
                           ? Foreseen
                           : Odd))
      return std::nullopt;
  }

  // Each of those should go with the same name throughout.
  SmallDenseMap<Text::Word, unsigned, 32> Alone[2];
  SmallDenseMap<std::pair<Text::Word, Text::Word>, unsigned, 32> Together;
  for (auto [A, B] : map_range(Free, WordsAt)) {
    ++Alone[0][A];
    ++Alone[1][B];
    ++Together[{A, B}];
  }
  for (unsigned At : Free) {
    auto [A, B] = WordsAt(At);
    unsigned Alike = Together[{A, B}];
    unsigned Unlike = Alone[0][A] + Alone[1][B] - 2 * Alike;
    if (!Mark(At, Unlike >= Alike ? Odd
                  : A == B        ? Stays
                  : Alike > 1     ? Repeated
                                  : Single))
      return std::nullopt;
  }
  return Result;
}

Changes Alignment::without(unsigned At) const {
  Changes Others = Sums;
  add(Others, Steps[At], -1);
  return Others;
}

} // namespace symflat::mirror
