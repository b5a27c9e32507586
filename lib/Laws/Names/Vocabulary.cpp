//===- Vocabulary.cpp - Splits names into words ---------------------------===//

#include "Names/Vocabulary.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::laws {

static constexpr std::pair<StringLiteral, StringLiteral> Opposites[] = {
    {"min", "max"},          {"minimum", "maximum"},  {"lo", "hi"},
    {"low", "high"},         {"lower", "upper"},      {"lowest", "highest"},
    {"least", "greatest"},   {"smallest", "largest"}, {"left", "right"},
    {"top", "bottom"},       {"above", "below"},      {"up", "down"},
    {"positive", "negative"}};

StringRef oppositeOf(StringRef Word) {
  for (auto [One, Other] : Opposites)
    if (Word == One || Word == Other)
      return Word == One ? Other : One;
  return "";
}

ArrayRef<AxisWords> conventionalAxisWords() {
  static constexpr AxisWords Table[] = {
      {"w", "h"},        {"width", "height"}, {"col", "row"},
      {"column", "row"}, {"cols", "rows"},    {"horizontal", "vertical"}};
  return Table;
}

bool isDirectional(StringRef Word) {
  static constexpr StringLiteral Stems[] = {
      "left",      "right",     "upward",       "downward",    "north",
      "south",     "east",      "west",         "horizontal",  "vertical",
      "increas",   "decreas",   "increment",    "decrement",   "ascend",
      "descend",   "rising",    "falling",      "forward",     "backward",
      "steep",     "shallow",   "slope",        "octant",      "quadrant",
      "clockwise", "anticlock", "counterclock", "nonnegative", "nonpositive"};
  return !oppositeOf(Word).empty() ||
         any_of(
             conventionalAxisWords(),
             [&](const AxisWords &A) { return Word == A.X || Word == A.Y; }) ||
         any_of(Stems, [&](StringRef Stem) { return Word.starts_with(Stem); });
}

static bool isAxisLetter(StringRef Word) {
  return Word == "x" || Word == "y" || Word == "z";
}

/// The stretches of \p Name that nothing in its spelling divides.
static SmallVector<StringRef, 4> runsOf(StringRef Name) {
  SmallVector<StringRef, 4> Runs;
  while (!(Name = Name.drop_until(isAlnum)).empty()) {
    size_t Capitals = Name.take_while(isUpper).size();
    size_t Small = Name.drop_front(Capitals).take_while(isLower).size();
    // The last capital of "XMin" starts the next word.
    size_t Length = isDigit(Name[0])        ? Name.take_while(isDigit).size()
                    : Capitals > 1 && Small ? Capitals - 1
                                            : Capitals + Small;
    Runs.push_back(Name.take_front(Length));
    Name = Name.drop_front(Length);
  }
  return Runs;
}

Vocabulary::Vocabulary() {
  for (StringRef Word : {"x", "y", "z"})
    Varying.insert(Word);
  // What programmers join to a coordinate without a mark.
  for (StringRef Word :
       {"abs", "cur", "delta", "diff", "dir",   "dist", "end",  "err",
        "inc", "inv", "last",  "len",  "mid",   "neg",  "new",  "next",
        "off", "old", "pos",   "prev", "rel",   "sign", "size", "src",
        "dst", "sum", "start", "step", "scale", "tmp",  "vel",  "idx"})
    Words.insert(Word);
  for (auto [One, Other] : Opposites) {
    Words.insert(One);
    Words.insert(Other);
  }
}

void Vocabulary::add(StringRef Name) {
  SmallVector<StringRef, 4> Parts = runsOf(Name);
  for (StringRef Run : Parts)
    Runs.insert(Run.lower());
  if (Name.trim('_').contains('_'))
    --CamelLead;
  else if (any_of(Name.substr(1), isUpper) && any_of(Name, isLower))
    ++CamelLead;
}

void Vocabulary::compare(StringRef From, StringRef To) {
  SmallVector<StringRef, 4> Old = runsOf(From), New = runsOf(To);
  if (Old.size() != New.size())
    return;
  for (auto [OldRun, NewRun] : zip(Old, New)) {
    const std::string OldText = OldRun.lower(), NewText = NewRun.lower();
    StringRef A = OldText, B = NewText;
    if (A == B || isDigit(A[0]) || isDigit(B[0]))
      continue;
    auto Note = [&](StringRef One, StringRef Other) {
      for (StringRef Word : {One, Other}) {
        if (One != Other)
          Varying.insert(Word);
        if (Word.size() > 1)
          Words.insert(Word);
      }
    };
    // One letter may stand before or after the rest: "xleft" and "ytop", or
    // "srcw" and "srch".
    auto Divides = [&](StringRef LetterA, StringRef RestA, StringRef LetterB,
                       StringRef RestB) {
      if (RestA.empty() || RestB.empty() ||
          (RestA != RestB && !(isAxisLetter(LetterA) && isAxisLetter(LetterB))))
        return false;
      Note(LetterA, LetterB);
      Note(RestA, RestB);
      return true;
    };
    if (Words.contains(A) || Words.contains(B) ||
        (!Divides(A.take_front(), A.drop_front(), B.take_front(),
                  B.drop_front()) &&
         !Divides(A.take_back(), A.drop_back(), B.take_back(), B.drop_back())))
      if (split(A).size() == 1 && split(B).size() == 1)
        Note(A, B);
  }
}

/// Whether \p Part is joined to two of the varying words, as "rel" is in "relx"
/// and "rely".
bool Vocabulary::isStem(StringRef Part) const {
  return count_if(Varying.keys(), [&](StringRef Word) {
           return Runs.contains((Part + Word).str()) ||
                  Runs.contains((Word + Part).str());
         }) > 1;
}

void Vocabulary::splitRun(StringRef Run, Phrase &Out) const {
  auto IsWord = [&](StringRef Part) {
    return Varying.contains(Part) || (Part.size() > 2 && Words.contains(Part));
  };
  auto IsSurelyJoined = [&](StringRef Word, StringRef Rest) {
    if (!IsWord(Word))
      return false;
    if (Rest.size() == 1)
      return isAxisLetter(Rest) || (Word.size() == 1 && isAxisLetter(Word)) ||
             Rest == "d" || isStem(Rest);
    return Words.contains(Rest) || Runs.contains(Rest) || isStem(Rest);
  };
  // No English word is like "xfoo", "yfoo" or "leftfoo".
  auto IsLikelyJoined = [&](StringRef Front, StringRef Back) {
    if (isAxisLetter(Front))
      return Back.size() > 2 &&
             (Front == "x" || !StringRef("aeiou").contains(Back[0]));
    return Front.size() > 2 && Back.size() > 2 && Run.size() > 6 &&
           (IsWord(Front) || IsWord(Back));
  };
  // "by" is English, unless there is a "bx".
  const bool IsEnglish = (Run == "by" || Run == "my") &&
                         !Runs.contains((Run.take_front() + "x").str());
  if (!IsEnglish && !Words.contains(Run) && !isDigit(Run[0]))
    for (bool IsSure : {true, false})
      for (size_t At = 1; At < Run.size(); ++At) {
        StringRef Front = Run.take_front(At), Back = Run.drop_front(At);
        if (IsSure ? IsSurelyJoined(Front, Back) || IsSurelyJoined(Back, Front)
                   : IsLikelyJoined(Front, Back)) {
          splitRun(Front, Out);
          return splitRun(Back, Out);
        }
      }
  Out.push_back(Run.str());
}

Phrase Vocabulary::split(StringRef Name) const {
  Phrase Result;
  for (StringRef Run : runsOf(Name))
    splitRun(Run.lower(), Result);
  return Result;
}

std::string
Vocabulary::respell(StringRef Name,
                    function_ref<std::string(const std::string &)> Map) const {
  const bool IsShouted = Name.size() > 1 && none_of(Name, isLower);
  std::string Result;
  for (const std::string &Word : split(Name)) {
    StringRef Gap = Name.take_until(isAlnum);
    StringRef Old = Name.substr(Gap.size(), Word.size());
    Name = Name.drop_front(Gap.size() + Old.size());
    std::string New = Map(Word);
    if (New == Word)
      New = Old;
    else if (IsShouted)
      New = StringRef(New).upper();
    else if (isUpper(Old[0]))
      New[0] = toUpper(New[0]);
    Result += Gap.str() + New;
  }
  return Result + Name.str();
}

std::string Vocabulary::negative(StringRef Name) const {
  SmallVector<StringRef, 4> Parts = runsOf(Name);
  if (Parts.size() > 1 && !isDigit(Parts[1][0]) &&
      is_contained({"neg", "minus"}, Parts[0].lower())) {
    std::string Rest = Name.substr(Parts[1].data() - Name.data()).str();
    if (isLower(Name[0]))
      Rest[0] = toLower(Rest[0]);
    return Rest;
  }
  if (Name.size() > 1 && none_of(Name, isLower))
    return "NEG_" + Name.str();
  if (isUpper(Name[0]))
    return "Neg" + Name.str();
  if (Name.contains('_') || (CamelLead <= 0 && none_of(Name, isUpper)))
    return "neg_" + Name.str();
  return std::string("neg") + toUpper(Name[0]) + Name.substr(1).str();
}

} // namespace symflat::laws
