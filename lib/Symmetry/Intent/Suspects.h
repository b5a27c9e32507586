//===- Suspects.h - Tokens that spoil a mirror image ------------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_SUSPECTS_H
#define SYMFLAT_SYMMETRY_INTENT_SUSPECTS_H

#include "Intent/Outline.h"
#include "Intent/Words.h"

namespace symflat::mirror {

using NamePairs = std::vector<std::pair<std::string, std::string>>;

/// A renaming under which some of the code is its own image.
struct Likeness {
  const Renaming *By;
  /// The names that the code exchanges besides.
  NamePairs Others;
  /// The share, of the names that it changes, that lie in mirrored stretches.
  double Share = 0;
  /// How many those are.
  unsigned Names = 0;
};

/// One token that keeps two stretches from being images of each other.
struct Suspect {
  const Outline *In;
  const Token *Odd;
  /// As it would be written.
  std::string Replacement;
  const Token *Image;
  /// Unless empty, what Image could as well be changed to.
  std::string OtherReplacement;
  NamePairs Renamed;
  Likeness Under;
  /// Higher is likelier.
  double Score = 0;
  /// Whether the replacement makes a name as frequent as its image.
  bool EvensCensus = false;
  /// Whether the text leaves so little doubt that the two stretches count as a
  /// symmetry, even if the function as a whole has none.
  bool IsGlaring = false;
};

struct Reading {
  /// The likeliest first.
  std::vector<Suspect> Suspects;
  /// The most complete first.
  std::vector<Likeness> Likenesses;
};

/// Compares the stretches of \p Function with each other, or with those of
/// \p Twin if there is one.
Reading findSuspects(const Outline &Function, const Outline *Twin);

/// Whether the names and the types of the two suggest that they are twins.
bool mayBeTwins(const Outline &A, const Outline &B);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_SUSPECTS_H
