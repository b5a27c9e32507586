//===- Witnesses.h - What similar code says about each token ----*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_WITNESSES_H
#define SYMFLAT_SYMMETRY_INTENT_WITNESSES_H

#include "Intent/Alignment.h"

#include <deque>
#include <map>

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
  /// How many different names are not as frequent as their images.
  unsigned Uneven = 0;
  /// The axis or side of each name that it changes.
  llvm::StringMap<unsigned> Ranks;
};

/// A stretch that is the image of the one around a token, or nearly so, if the
/// token has a certain spelling.
struct Witness {
  /// The function that has the image, and the token's counterpart in it.
  const Outline *In;
  unsigned Counterpart;
  Stretch Own;
  Stretch Image;
  const Likeness *Under;
  /// Of the other names. The name of a twin is one of them.
  Changes Names;
  /// How many other tokens differ, but for the operators that a mirror turns.
  unsigned Differences;
  /// Whether both stretches are whole statements.
  bool IsWhole;
  /// How many tokens lie between them; 0 for twins.
  unsigned Gap;
  /// All that in one number, by which witnesses are ranked.
  double Strength;
};

/// The outcome of comparing the stretches of a function with each other, or
/// with those of its twin.
struct Testimony {
  Testimony(const Outline &Function, const Outline *Twin);
  Testimony(const Testimony &) = delete;
  Testimony &operator=(const Testimony &) = delete;

  /// Keeps the two strongest of \p Best and \p New, in order, and only one for
  /// each counterpart.
  static void keepBest(llvm::SmallVectorImpl<Witness> &Best,
                       const Witness &New);

  /// By the index of a token and a spelling, which may be its own.
  using Witnesses =
      std::map<std::pair<unsigned, std::string>, llvm::SmallVector<Witness, 2>>;
  /// For the function, and for the twin.
  Witnesses About[2];
  std::deque<Likeness> Likenesses;
};

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_WITNESSES_H
