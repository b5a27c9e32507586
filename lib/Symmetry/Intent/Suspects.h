//===- Suspects.h - Tokens that spoil a mirror image ------------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_SUSPECTS_H
#define SYMFLAT_SYMMETRY_INTENT_SUSPECTS_H

#include "Intent/Usage.h"
#include "Intent/Witnesses.h"

namespace symflat::mirror {

/// Two mends whose scores are closer than this are both named.
inline constexpr double TooCloseToCall = 1.5;

/// One token that keeps two stretches from being images of each other.
struct Suspect {
  const Outline *In;
  const Token *Odd;
  /// As it would be written.
  std::string Replacement;
  const Token *Image;
  /// Unless empty, what Image could as well be changed to.
  std::string OtherReplacement;
  /// The other names that the two stretches exchange.
  NamePairs Renamed;
  const Likeness *Under;
  /// Higher is likelier.
  double Score = 0;
  /// What it takes to call it a slip, besides that the mend has an effect.
  enum Grade {
    /// That the mend restores a symmetry which the user has stated.
    Faint,
    /// That it restores any.
    Likely,
    /// Nothing, for the text leaves little doubt.
    Glaring
  } Is = Faint;
};

struct Reading {
  /// The likeliest first.
  std::vector<Suspect> Suspects;
  /// The most complete first.
  std::vector<const Likeness *> Likenesses;
};

/// Judges the functions of one file by their text. It runs nothing.
class Reader {
public:
  explicit Reader(const std::deque<Outline> &Functions)
      : Functions(Functions) {}

  /// Compares the stretches of \p Function with each other, or with those of
  /// \p Twin if there is one. All twins of either have a say in the scores.
  /// The result is valid for as long as the reader is.
  Reading read(const Outline &Function, const Outline *Twin);

private:
  const Testimony &testimonyOf(const Outline &Function, const Outline *Twin);
  const Testimony::Witnesses &allWitnessesOf(const Outline &Function);
  const Usage &usageOf(const Outline &Function);
  double score(const Outline &Function, unsigned Index, const std::string &New,
               llvm::ArrayRef<Witness> Known);

  const std::deque<Outline> &Functions;
  std::map<std::pair<const Outline *, const Outline *>, Testimony> Testimonies;
  std::map<const Outline *, Testimony::Witnesses> Pooled;
  std::map<const Outline *, Usage> Usages;
};

/// Whether the names and the types of the two suggest that they are twins.
bool mayBeTwins(const Outline &A, const Outline &B);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_SUSPECTS_H
