//===- Words.h - The words in names that come in pairs ----------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_WORDS_H
#define SYMFLAT_SYMMETRY_INTENT_WORDS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringMap.h"

#include <optional>
#include <string>
#include <vector>

namespace symflat::mirror {

/// The parts of \p Name that may be words, as "m", "x", "min" and "2" are in
/// "m_xMin2". A constant subscript is spelled "[1]", or "[1][]" if another
/// follows it, and is one word.
llvm::SmallVector<llvm::StringRef, 4> splitWords(llvm::StringRef Name);

/// One way in which mirrored code may exchange words.
struct Renaming {
  enum Kind {
    /// Two axes change places, or three go round.
    Axes,
    /// The two ends of something do, as min and max.
    Sides,
    /// Two things of one kind do, as a and b.
    Operands,
    /// No words at all. The code alone shows which names are partners.
    None
  };
  Kind Is = None;
  /// What each word may become, in lower case.
  llvm::StringMap<llvm::SmallVector<llvm::StringRef, 2>> Forward;
  llvm::StringMap<llvm::SmallVector<llvm::StringRef, 2>> Backward;
  /// For each of those words, its axis or its side, from 0.
  llvm::StringMap<unsigned> Ranks;
  bool IsCycle = false;

  /// The rank of the longest such word in \p Name.
  std::optional<unsigned> rankOf(llvm::StringRef Name) const;
  /// The spellings that \p Name may have in the image, or in the preimage.
  std::vector<std::string> imagesOf(llvm::StringRef Name,
                                    bool Inverse = false) const;
};

/// The first one is of kind None.
llvm::ArrayRef<Renaming> knownRenamings();

/// The axis, from 0, along which \p Name is a position or a direction, as "dy"
/// and "top" are. A size such as "height" has none.
std::optional<unsigned> axisOf(llvm::StringRef Name);

/// Whether \p Word may name a flag that picks an axis or a side.
bool namesDirection(llvm::StringRef Word);

/// Whether \p A comes before \p B in the usual order, as x does before y and
/// min before max.
bool comesBefore(llvm::StringRef A, llvm::StringRef B);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_WORDS_H
