//===- Dictionary.cpp - What a transformation does to words ---------------===//

#include "Names/Dictionary.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::laws {

bool Dictionary::Pair::loses(const std::string &Word) const {
  return is_contained(From, Word) && !is_contained(To, Word);
}

bool Dictionary::Pair::gains(const std::string &Word) const {
  return is_contained(To, Word) && !is_contained(From, Word);
}

void Dictionary::add(Phrase From, Phrase To) {
  reserve(To);
  Pairs.push_back({std::move(From), std::move(To)});
}

void Dictionary::reserve(const Phrase &Words) {
  Meaningful.insert(Words.begin(), Words.end());
}

/// Only words of one kind can replace each other.
static char kindOfWord(StringRef Word) {
  return isDigit(Word[0]) ? '0' : isAlpha(Word[0]) ? 'a' : Word[0];
}

/// The word of \p P that has taken the place of \p Word; empty if that is
/// unclear. It is the one that comes in just those pairs in which \p Word goes.
std::string Dictionary::imageIn(const Pair &P, const std::string &Word) const {
  if (!P.loses(Word))
    return Word;
  const std::string *Best = nullptr;
  std::tuple<int, bool, bool> BestScore;
  bool IsTied = false;
  for (auto [Position, New] : enumerate(P.To)) {
    if (!P.gains(New) || kindOfWord(New) != kindOfWord(Word))
      continue;
    int Agreement = 0;
    for (const Pair &Other : Pairs)
      if (Other.loses(Word) || Other.gains(New))
        Agreement += Other.loses(Word) && Other.gains(New) ? 1 : -1;
    const std::tuple Score(Agreement, (New.size() == 1) == (Word.size() == 1),
                           P.From.size() == P.To.size() &&
                               P.From[Position] == Word);
    if (Best && Score <= BestScore) {
      IsTied |= Score == BestScore;
      continue;
    }
    std::tie(Best, BestScore, IsTied) = std::tuple(&New, Score, false);
  }
  return Best && !IsTied ? *Best : "";
}

std::string Dictionary::imageOf(const std::string &Word, const Phrase &Context,
                                ArrayRef<Clue> Clues) const {
  if (!Meaningful.contains(Word))
    return Word;
  // Mirroring x exchanges xmin and xmax, but not ymin and ymax. The pairs that
  // are most like the name decide, and then those that its value comes from.
  std::string Image = Word;
  std::pair<size_t, bool> BestLikeness = {0, false};
  for (const Pair &P : Pairs) {
    const std::string Own = is_contained(P.From, Word) ? imageIn(P, Word) : "";
    if (Own.empty())
      continue;
    const std::pair<size_t, bool> Likeness(
        1 + count_if(Context,
                     [&](const auto &W) { return is_contained(P.From, W); }),
        any_of(Clues, [&](const Clue &C) { return C.Words == P.To; }));
    if (Likeness > BestLikeness)
      std::tie(Image, BestLikeness) = std::pair(Own, Likeness);
    else if (Likeness == BestLikeness && Own != Image)
      Image = Word;
  }
  return Image;
}

bool Dictionary::changesAny() const {
  return any_of(Pairs, [&](const Pair &P) {
    return any_of(P.From, [&](const std::string &Word) {
      return P.loses(Word) && imageOf(Word, P.From) != Word;
    });
  });
}

static bool anyHas(ArrayRef<Clue> Clues, StringRef Word) {
  return any_of(Clues,
                [&](const Clue &C) { return is_contained(C.Words, Word); });
}

/// A width that has come to be computed from y alone is a height.
std::string Dictionary::byConvention(const std::string &Word,
                                     ArrayRef<Clue> Clues) const {
  for (const AxisWords &Along : conventionalAxisWords()) {
    if (Word != Along.X && Word != Along.Y)
      continue;
    const std::string Old = Word == Along.X ? "x" : "y";
    const std::string New = Word == Along.X ? "y" : "x";
    if (imageOf(Old) == New && anyHas(Clues, New) && !anyHas(Clues, Old) &&
        !anyHas(Clues, Word))
      return (Word == Along.X ? Along.Y : Along.X).str();
  }
  return Word;
}

std::string Dictionary::translate(StringRef Name, ArrayRef<Clue> Clues) const {
  const Phrase Context = Known.split(Name);
  // A word stays if the value still comes from what it says.
  auto Checked = [&](const std::string &Word) {
    std::string Image = imageOf(Word, Context, Clues);
    bool IsStillTrue = any_of(Clues, [&](const Clue &C) {
      return is_contained(C.Words, Word) &&
             (!C.IsReplaced || !anyHas(Clues, Image));
    });
    return IsStillTrue ? Word : Image;
  };
  auto ForLetters = [&](const std::string &Word) {
    std::string Image = isDigit(Word[0]) ? Word : Checked(Word);
    return Image == Word ? byConvention(Word, Clues) : Image;
  };
  const bool ChangesLetters = any_of(Context, [&](const std::string &Word) {
    return ForLetters(Word) != Word;
  });
  return Known.respell(Name, [&](const std::string &Word) {
    if (!isDigit(Word[0]))
      return ForLetters(Word);
    // Numbers count many things, so they need more to go on.
    if (std::string Image = Checked(Word);
        Image != Word && (ChangesLetters || anyHas(Clues, Image)))
      return Image;
    std::string Image = Checked(SubscriptMark + Word);
    return !ChangesLetters && anyHas(Clues, Image) ? Image.substr(1) : Word;
  });
}

} // namespace symflat::laws
