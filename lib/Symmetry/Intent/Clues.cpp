//===- Clues.cpp - How likely it is that a token is a slip ----------------===//
//
// Any token of a near match could be changed to make it exact, on either side,
// and most near matches are right as they are. No one test tells them apart, so
// the score is a weighted sum of clues. Most weights come from a logistic
// regression on slips seeded into public code, and on that code unchanged.
// Measure with tools/dev/slips.py after changing a clue.
//
//===----------------------------------------------------------------------===//

#include "Intent/Clues.h"

#include "llvm/ADT/Sequence.h"

#include <cmath>
#include <limits>

using namespace llvm;

namespace symflat::mirror {

/// How many tokens around the two stretches count as near them.
static constexpr unsigned Vicinity = 60;
/// A witness counts for no more than this.
static constexpr double FullStrength = 7;

static double logOf(double Count) { return std::log2(1 + Count); }

static double weightOf(const Witness &W) {
  return std::clamp(W.Strength, 0.0, FullStrength);
}

namespace {

class Scorer {
public:
  explicit Scorer(const Mend &M) : M(M) {}
  double score();

private:
  void add(double Weight, double Clue) { Sum += Weight * Clue; }
  const Renaming *findExchange() const;
  int leaningOf(StringRef Name) const;
  std::pair<int, int> leaningsIn(Stretch Where) const;
  int leaningOfFunctionName() const;
  int timesAssigned(const Path &Value) const;
  bool isIdiom() const;

  void weighWitnesses();
  void weighOperator();
  void weighRivals();
  void weighChange();
  void weighCensus();
  void weighFlaws();
  void weighOperands();
  void weighAxes();

  const Mend &M;
  const Witness &Best = M.For.front();
  const Renaming &By = *Best.Under->By;
  const bool IsTwin = Best.In != &M.In;
  const StringRef Old = M.In.textAt(M.Index);
  const StringRef Counterpart = Best.In->textAt(Best.Counterpart);
  const Stretch Place = M.Uses.placeOf(M.Index);
  const Path OldPath = M.Uses.pathAt(M.Index, Old);
  const Path NewPath = M.Uses.pathAt(M.Index, M.New);
  /// A renaming that turns the old name into the new one, if any.
  const Renaming *Exchange = findExchange();
  double Sum = 0;
};

} // namespace

const Renaming *Scorer::findExchange() const {
  auto Exchanges = [&](const Renaming &Any) {
    return is_contained(Any.imagesOf(Old), M.New);
  };
  if (Exchanges(By))
    return &By;
  const Renaming *Found = find_if(knownRenamings(), Exchanges);
  return Found == knownRenamings().end() ? nullptr : Found;
}

/// 1 if \p Name is of the new name's axis or side, and -1 if of the old one's.
int Scorer::leaningOf(StringRef Name) const {
  const Renaming &Sorter = Exchange ? *Exchange : By;
  std::optional<unsigned> Own = Sorter.rankOf(Name);
  std::optional<unsigned> Before = Sorter.rankOf(Old);
  std::optional<unsigned> After = Sorter.rankOf(M.New);
  return Before && After ? (Own == After) - (Own == Before) : 0;
}

/// How many other names in \p Where lean to the new name, and to the old one.
std::pair<int, int> Scorer::leaningsIn(Stretch Where) const {
  std::pair<int, int> Counts;
  for (unsigned Index : seq(Where.Begin, Where.End))
    if (const Token &T = M.In.Tokens[Index];
        Index != M.Index && T.Is == Token::Name &&
        (Best.Under->Ranks.contains(T.Text) || (Exchange && Exchange != &By))) {
      int Leaning = leaningOf(T.Text);
      Counts.first += Leaning > 0;
      Counts.second += Leaning < 0;
    }
  return Counts;
}

int Scorer::leaningOfFunctionName() const {
  if (IsTwin)
    return leaningOf(M.In.Name);
  // A single letter is seldom meant as a word, unless a twin has the other.
  int Total = 0;
  for (StringRef Word : splitWords(M.In.Name))
    Total += Word.size() > 1 ? leaningOf(Word) : 0;
  return std::clamp(Total, -1, 1);
}

/// How often \p Value stands right of "=" in the stretch that is mended.
int Scorer::timesAssigned(const Path &Value) const {
  return count_if(seq(Best.Own.Begin, Best.Own.End), [&](unsigned Index) {
    return M.In.textAt(Index - 1) == "=" &&
           M.Uses.count(Value, {Index, Index + 1});
  });
}

/// Whether both stretches may well be meant to use the one name that they do.
bool Scorer::isIdiom() const {
  const StringRef Before = M.In.textAt(Place.Begin - 1);
  if (Old != Counterpart || IsTwin || M.Uses.isAssigned(M.Index))
    return false;
  // Both ends of a range are moved the same way by one origin.
  if (By.Is == Renaming::Sides) {
    if (!is_contained({"+", "-", "+=", "-="}, Before))
      return M.In.textAt(Place.End) == "+";
    return Before == M.In.textAt(M.Uses.placeOf(Best.Counterpart).Begin - 1) &&
           !M.Uses.count(OldPath, {Best.Own.Begin, Place.Begin});
  }
  if (By.Is != Renaming::Axes)
    return false;
  // A size that the function is named after, as in "fit_to_width", or by which
  // both sizes are divided to keep their ratio.
  return (!axisOf(Old) && leaningOfFunctionName() < 0) ||
         (Before == "/" && (M.Uses.count(NewPath, Best.Own) ||
                            M.Uses.count(NewPath, Best.Image)));
}

/// How plainly the code is mirrored, once it is mended.
void Scorer::weighWitnesses() {
  add(1.5, logOf(Best.Names.Foreseen));
  add(-2.2, !Best.Names.Foreseen);
  add(-3.5, std::min(Best.Names.Single, 3U));
  add(-5.6, Best.Names.Odd);
  add(-1.3, std::min(Best.Differences, 2U));
  add(0.3, std::log2(Best.Own.size() / 8.0));
  add(1.6, Best.IsWhole);
  add(-1.6, logOf(Best.Gap / 16.0));
  add(-2.1, IsTwin);
  add(-0.9, By.Is == Renaming::Sides);
  add(-1.6, By.Is == Renaming::Operands);
  add(3.6, By.Is == Renaming::None);
  // A third sibling agrees.
  add(1.1, M.For.size() > 1 ? weightOf(M.For[1]) : 0);
  // A long function has more near matches by chance.
  add(-0.8, logOf(Best.Under->Names));
  add(0.9, Best.Under->Share);
  // A copy usually follows its original.
  add(0.5, IsTwin ? M.In.Head.Offset > Best.In->Head.Offset
                  : M.Index > Best.Counterpart);
}

void Scorer::weighOperator() {
  add(-2.3, 1);
  add(-1.8, M.In.Tokens[M.Index].Is == Token::Sign);
  add(-1.5, By.Is == Renaming::Sides);
  add(2.7, !Best.Under->Uneven);
  // One test twice in a row.
  add(4.0, By.Is == Renaming::None && !IsTwin);
  // Code in which both spellings have other witnesses is of two minds.
  add(-0.3, M.Against.empty() ? 0 : weightOf(M.Against[0]));
  add(-0.8, M.ForCounterpart.empty() ? 0 : weightOf(M.ForCounterpart[0]));
}

/// How plainly the code is mirrored as it is written.
void Scorer::weighRivals() {
  double BySamePair = 0;
  double ByOthers = 0;
  for (const Witness &W : M.Against) {
    bool IsSame = W.In == Best.In && W.Counterpart == Best.Counterpart;
    double &Most = IsSame ? BySamePair : ByOthers;
    Most = std::max(Most, weightOf(W));
  }
  add(-1.1, ByOthers);
  add(-0.8, ByOthers > Best.Strength - 1);
  // Another renaming explains the same two stretches.
  add(-3.9, BySamePair > Best.Strength - 0.25);
}

/// Most slips leave a word as it was in the original.
void Scorer::weighChange() {
  add(-3.4, !Exchange);
  add(-1.7, M.New == Counterpart);
  add(-1.1, Old.starts_with("["));
  // The mend takes back a change of axis, and nothing but a clash asks for it.
  add(-2.0, By.Is == Renaming::None && Exchange &&
                Exchange->Is == Renaming::Axes && M.New == Counterpart);
  // Code usually has x before y.
  add(2.0, !IsTwin && M.New != Counterpart &&
               comesBefore(Counterpart, M.New) == (M.Index > Best.Counterpart));
  const bool IsUnused = !M.Uses.count(M.New);
  add(-0.8, IsUnused);
  // Only the mend would bring in a third axis.
  add(-1.3, IsUnused && M.For.size() == 1 && By.rankOf(M.New) == 2U);
}

/// Mirrored code uses a name as often as its image, and a slip upsets that. In
/// right code, the mend upsets it instead.
void Scorer::weighCensus() {
  // By how much the image would be more frequent than the mended spelling.
  auto Shortfall = [&](const auto &Before, const auto &After, const auto &Image,
                       Stretch Within) {
    bool IsExchange = !IsTwin && (Image == Before || Image == After);
    return (IsExchange ? M.Uses.count(Before, Within) - 1
                       : M.ImageUses.count(Image, Within)) -
           (M.Uses.count(After, Within) + 1);
  };
  const Path ImagePath = M.ImageUses.pathAt(Best.Counterpart, Counterpart);
  const int OfPaths = Shortfall(OldPath, NewPath, ImagePath, Usage::Everywhere);
  const auto [First, Last] = std::minmax(Best.Own, Best.Image);
  const Stretch Near{First.Begin - std::min(First.Begin, Vicinity),
                     Last.End + Vicinity};
  add(3.3, !Shortfall(Old, M.New, Counterpart, Usage::Everywhere));
  add(1.5, !IsTwin && !Shortfall(Old, M.New, Counterpart, Near));
  add(-1.6, OfPaths < 0);
  add(-1.4, !IsTwin && M.Uses.count(OldPath) == M.Uses.count(NewPath));
  add(-4.2, !IsTwin && M.Uses.count(OldPath) == 1);
  add(-0.9, logOf(Best.Under->Uneven));
}

void Scorer::weighFlaws() {
  const Flaws Gone = M.Uses.flawsMended(M.Index, M.New);
  add(2.0, Gone.Unread > 0);
  add(5.2, Gone.Overwritten > 0);
  add(-2.1, Gone.Overwritten < 0);
  add(1.6, std::clamp(Gone.Unset, -1, 1));
  // One statement twice in a row.
  const Changes &Names = Best.Names;
  add(4.8,
      Old == Counterpart && Best.IsWhole && Best.Gap <= 2 &&
          !(Names.Foreseen + Names.Repeated + Names.Single + Best.Differences));
}

/// Few would write "a < a", "f(a, a)" or "p->next = p", but many "a * a".
void Scorer::weighOperands() {
  for (auto [Operator, Other] : M.Uses.neighborsOf(M.Index)) {
    const bool IsSecond = Other < Place;
    // In "a = a + b" and "b * a - a", the two are no operands of one operator.
    if (Operator != "," &&
        !binary_search(M.In.Stretches, IsSecond
                                           ? Stretch{Other.Begin, Place.End}
                                           : Stretch{Place.Begin, Other.End}))
      continue;
    const Path Its = M.Uses.pathAt(Other.Begin, M.In.textAt(Other.Begin));
    const int Parted = (Its == OldPath) - (Its == NewPath);
    add(-1.0, Operator == "*" ? Parted : 0);
    add(1.6, Operator == "," ? Parted : 0);
    add(1.7, Operator != "*" && Operator != "," ? Parted : 0);
    // Of "a < a", it is the second that was to be b.
    add(1.7, Parted > 0 && IsSecond == comesBefore(Old, M.New));
    auto LinksToItself = [&](ArrayRef<StringRef> Own) {
      ArrayRef<StringRef> Target = IsSecond ? Its : Own;
      ArrayRef<StringRef> Value = IsSecond ? Own : Its;
      return Operator == "=" && Target.size() > Value.size() &&
             Target.take_front(Value.size()) == Value;
    };
    add(2.0, LinksToItself(OldPath) - LinksToItself(NewPath));
  }
}

/// A statement about one axis or side mostly keeps to it.
void Scorer::weighAxes() {
  Stretch Statement{0, unsigned(M.In.Tokens.size())};
  for (Stretch Each : M.In.Statements)
    if (Each.contains(M.Index) && Each.size() < Statement.size())
      Statement = Each;
  const auto [ToNew, ToOld] = leaningsIn(Statement);
  add(-1.9, ToOld && !ToNew);
  add(2.1, leaningOfFunctionName());
  // A side that is assigned in one branch is often assigned in the other.
  for (auto [Operator, Other] : M.Uses.neighborsOf(M.Index))
    if (By.Is == Renaming::Sides && Operator == "=" && Other < Place)
      add(1.0, timesAssigned(NewPath) - (timesAssigned(OldPath) - 1));
  if ((Exchange ? *Exchange : By).Is != Renaming::Axes)
    return;
  add(1.3, double(ToNew - ToOld) / std::max(1, ToNew + ToOld));

  // Two axes are multiplied, but seldom added, and hardly ever compared.
  int Added = 0;
  int Compared = 0;
  for (auto [Operator, Other] : M.Uses.neighborsOf(M.Index)) {
    auto [Agreeing, Disagreeing] = leaningsIn(Other);
    if (is_contained({"<", ">", "<=", ">="}, Operator))
      Compared += Agreeing - Disagreeing;
    else if (is_contained({"+", "-", "=", "+=", "-="}, Operator))
      Added += Agreeing - Disagreeing;
  }
  add(0.3, Added > 0);
  add(3.1, Compared > 0);
  // Both axes may be scaled by one size.
  const bool IsShared = Old == Counterpart && !IsTwin;
  add(-1.2, IsShared && !axisOf(Old) && !Old.starts_with("[") && Added <= 0 &&
                Compared <= 0);
  add(-3.7, IsShared && M.In.textAt(Place.Begin - 1) == "/");
}

double Scorer::score() {
  add(-2.8, 1);
  weighWitnesses();
  if (M.In.Tokens[M.Index].Is != Token::Name) {
    weighOperator();
    return Sum;
  }
  if (isIdiom())
    return -std::numeric_limits<double>::infinity();
  weighRivals();
  weighChange();
  weighCensus();
  weighFlaws();
  weighOperands();
  weighAxes();
  return Sum;
}

double scoreOf(const Mend &M) { return Scorer(M).score(); }

} // namespace symflat::mirror
