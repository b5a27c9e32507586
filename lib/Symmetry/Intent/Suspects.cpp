//===- Suspects.cpp - Tokens that spoil a mirror image --------------------===//

#include "Intent/Suspects.h"
#include "Intent/Clues.h"

#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace symflat::mirror {

/// The least score of each grade of suspect.
static constexpr double FaintScore = -7;
static constexpr double LikelyScore = -2;
static constexpr double GlaringScore = 0;

const Testimony &Reader::testimonyOf(const Outline &Function,
                                     const Outline *Twin) {
  return Testimonies.try_emplace({&Function, Twin}, Function, Twin)
      .first->second;
}

const Usage &Reader::usageOf(const Outline &Function) {
  return Usages.try_emplace(&Function, Function).first->second;
}

/// From the function itself and from all its twins.
const Testimony::Witnesses &Reader::allWitnessesOf(const Outline &Function) {
  auto [Entry, IsNew] = Pooled.try_emplace(&Function);
  Testimony::Witnesses &All = Entry->second;
  if (!IsNew)
    return All;
  All = testimonyOf(Function, nullptr).About[0];
  bool IsLater = true;
  for (const Outline &Other : Functions) {
    IsLater &= &Other != &Function;
    const Outline &First = IsLater ? Other : Function;
    const Outline &Second = IsLater ? Function : Other;
    if (mayBeTwins(First, Second))
      for (const auto &[Key, More] : testimonyOf(First, &Second).About[IsLater])
        for (const Witness &W : More)
          Testimony::keepBest(All[Key], W);
  }
  return All;
}

/// \p Known are witnesses for \p New, which may be from a twin that only the
/// user has named.
double Reader::score(const Outline &Function, unsigned Index,
                     const std::string &New, ArrayRef<Witness> Known) {
  auto Lookup = [&](const Outline &In, unsigned At, const std::string &Text) {
    const Testimony::Witnesses &All = allWitnessesOf(In);
    auto Found = All.find({At, Text});
    return Found == All.end() ? ArrayRef<Witness>() : Found->second;
  };
  SmallVector<Witness, 2> For(Lookup(Function, Index, New));
  for (const Witness &W : Known)
    Testimony::keepBest(For, W);
  const Outline &Other = *For.front().In;
  const unsigned Counterpart = For.front().Counterpart;
  return scoreOf({Function, Index, New, For,
                  Lookup(Function, Index, Function.Tokens[Index].Text),
                  Lookup(Other, Counterpart, Other.Tokens[Counterpart].Text),
                  usageOf(Function), usageOf(Other)});
}

/// The names that change between the two stretches, but for the odd one.
static NamePairs renamedNames(const Outline &Function, const Witness &W) {
  NamePairs Names;
  for (unsigned At : seq(W.Own.size())) {
    const Token *A = &Function.Tokens[W.Own.Begin + At];
    const Token *B = &W.In->Tokens[W.Image.Begin + At];
    if (B->Offset < A->Offset)
      std::swap(A, B);
    if (A->Is == Token::Name && A->Text != B->Text &&
        W.Image.Begin + At != W.Counterpart &&
        !is_contained(Names, std::pair(A->Text, B->Text)) &&
        !is_contained(Names, std::pair(B->Text, A->Text)))
      Names.emplace_back(A->Text, B->Text);
  }
  return Names;
}

static std::string asWritten(StringRef Spelling) {
  return (Spelling.starts_with("[") ? Spelling.trim("[]") : Spelling).str();
}

static Suspect::Grade gradeOf(double Score) {
  if (Score >= GlaringScore)
    return Suspect::Glaring;
  return Score >= LikelyScore ? Suspect::Likely : Suspect::Faint;
}

/// Sorts \p Suspects, and tells each of its rival.
static void rank(std::vector<Suspect> &Suspects) {
  sort(Suspects, [](const Suspect &A, const Suspect &B) {
    return std::tie(A.Score, A.Odd->Offset, A.Replacement) >
           std::tie(B.Score, B.Odd->Offset, B.Replacement);
  });
  for (Suspect &S : Suspects)
    for (const Suspect &Rival : Suspects)
      if (Rival.Odd == S.Image && S.OtherReplacement.empty() &&
          S.Score - Rival.Score < TooCloseToCall)
        S.OtherReplacement = Rival.Replacement;
}

Reading Reader::read(const Outline &Function, const Outline *Twin) {
  const Testimony &Heard = testimonyOf(Function, Twin);
  Reading Result;
  for (auto [In, About] : zip(std::array{&Function, Twin}, Heard.About))
    for (const auto &[Key, For] : About) {
      const auto &[Index, New] = Key;
      if (New == In->textAt(Index))
        continue;
      const Witness &W = For.front();
      double Score = score(*In, Index, New, For);
      if (Score >= FaintScore)
        Result.Suspects.push_back({.In = In,
                                   .Odd = &In->Tokens[Index],
                                   .Replacement = asWritten(New),
                                   .Image = &W.In->Tokens[W.Counterpart],
                                   .Renamed = renamedNames(*In, W),
                                   .Under = W.Under,
                                   .Score = Score,
                                   .Is = gradeOf(Score)});
    }
  rank(Result.Suspects);

  for (const Likeness &Like : Heard.Likenesses)
    if (Like.Names)
      Result.Likenesses.push_back(&Like);
  sort(Result.Likenesses, [](const Likeness *A, const Likeness *B) {
    auto Rank = [](const Likeness *L) {
      return std::tuple(L->By->Is == Renaming::None, -L->Share * L->Names,
                        L->Others.size(), L->By);
    };
    return Rank(A) < Rank(B);
  });
  return Result;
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
