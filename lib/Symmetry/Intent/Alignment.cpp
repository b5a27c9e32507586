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

void Text::findImages(Images &Renamed, unsigned Position) {
  const Token &Written = tokenAt(Position);
  for (bool Inverse : {false, true}) {
    Renamed.Of[Inverse][Position].clear();
    auto [Entry, IsNew] = Renamed.Spelled[Inverse].try_emplace(Words[Position]);
    if (IsNew && Written.Is == Token::Name)
      Entry->second = Renamed.By->imagesOf(Spellings[Words[Position]], Inverse);
    for (const std::string &Image : Entry->second) {
      auto Known = Numbers.find(Image);
      bool Occurs =
          Known != Numbers.end() && (Counts[0].contains(Known->second) ||
                                     Counts[1].contains(Known->second));
      // A name that is being declared, or one of a twin's own, fits nowhere.
      if ((Occurs && (!Written.Use || Twin)) ||
          ownerOf(Position).fits(indexOf(Position), Image))
        Renamed.Of[Inverse][Position].push_back(intern(Image));
    }
  }
}

void Text::addRenaming(const Renaming &By) {
  // With two axes, a cycle would be an exchange that forgets the edges.
  auto IsOfThirdAxis = [&](Word Which) {
    return By.rankOf(Spellings[Which]) == 2U;
  };
  if (By.IsCycle && none_of(Words, IsOfThirdAxis))
    return;
  Images New{&By};
  for (auto &Each : New.Of)
    Each.resize(Words.size());
  for (unsigned Position : seq<unsigned>(Words.size()))
    if (tokenAt(Position).Is == Token::Name)
      findImages(New, Position);
  if (none_of(Renamings,
              [&](const Images &Old) { return Old.Of[0] == New.Of[0]; }))
    Renamings.push_back(std::move(New));
}

void Text::put(unsigned Position, Word New) {
  Words[Position] = New;
  for (Images &Renamed : Renamings)
    findImages(Renamed, Position);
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
      if (A.Begin >= Split || (Twin && A.size() < ShortStretch))
        break;
      ArrayRef<Stretch> Later = Group.drop_while(
          [&](Stretch B) { return B.Begin < (Twin ? Split : A.End); });
      // A twin's counterpart is about as far into its own function.
      if (Twin && Rank > MostPartners / 2)
        Later =
            Later.drop_front(std::min(Later.size(), Rank - MostPartners / 2));
      for (Stretch B : Later.take_front(MostPartners))
        if (A.size() == B.size() &&
            (A.size() >= ShortStretch || B.Begin - A.End <= CloseTogether))
          Pairs.push_back({A, B});
    }
  return Pairs;
}

std::optional<Alignment> Alignment::of(const Text &Code,
                                       const Text::Images &Renamed,
                                       std::array<Stretch, 2> Pair) {
  Alignment Result;
  SmallVector<unsigned, 32> Names;
  auto WordAt = [&](unsigned Side, unsigned At) {
    return Code.Words[Pair[Side].Begin + At];
  };
  for (unsigned At : seq(Pair[0].size())) {
    if (Code.tokenAt(Pair[0].Begin + At).Is != Token::Name)
      continue;
    ArrayRef<Text::Word> Ahead = Renamed.Of[0][Pair[0].Begin + At];
    ArrayRef<Text::Word> Back = Renamed.Of[1][Pair[1].Begin + At];
    if (is_contained(Ahead, WordAt(1, At)) ||
        is_contained(Back, WordAt(0, At))) {
      ++Result.Foreseen;
    } else if (Ahead.empty() && Back.empty()) {
      Result.Unforeseen += WordAt(0, At) != WordAt(1, At);
    } else {
      if (!Result.Odd.empty())
        return std::nullopt;
      Result.Odd.push_back(At);
      continue;
    }
    Names.push_back(At);
  }

  // Two positions at which one side has the same name, and the other has not.
  auto FindClash = [&](std::optional<unsigned> Without) {
    SmallDenseMap<Text::Word, unsigned, 16> Seen[2];
    for (unsigned At : Names)
      for (unsigned Side : {0, 1})
        if (At != Without)
          if (unsigned Earlier =
                  Seen[Side].try_emplace(WordAt(Side, At), At).first->second;
              WordAt(!Side, Earlier) != WordAt(!Side, At))
            return SmallVector<unsigned, 2>{Earlier, At};
    return SmallVector<unsigned, 2>();
  };
  SmallVector<unsigned, 2> Clash = FindClash(std::nullopt);
  if (Clash.empty())
    return Result;
  if (!Result.Odd.empty())
    return std::nullopt;
  copy_if(Clash, std::back_inserter(Result.Odd),
          [&](unsigned At) { return FindClash(At).empty(); });
  return Result.Odd.empty() ? std::nullopt : std::optional(Result);
}

} // namespace symflat::mirror
