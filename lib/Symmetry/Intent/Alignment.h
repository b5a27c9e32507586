//===- Alignment.h - Stretches that are images of each other ----*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_ALIGNMENT_H
#define SYMFLAT_SYMMETRY_INTENT_ALIGNMENT_H

#include "Intent/Outline.h"
#include "Intent/Words.h"

#include <array>
#include <map>

namespace symflat::mirror {

/// A function, or two that may be twins, as one list of tokens in which equal
/// texts have equal numbers.
class Text {
public:
  using Word = unsigned;
  /// What a Renaming makes of each token, as far as such names exist there.
  struct Images {
    const Renaming *By;
    /// By token: forwards, and backwards.
    std::vector<llvm::SmallVector<Word, 1>> Of[2];
    /// All spellings, whether they exist or not.
    std::map<Word, std::vector<std::string>> Spelled[2];
  };

  Text(const Outline &First, const Outline *Twin);

  const Outline &ownerOf(unsigned Position) const {
    return Position < Split ? First : *Twin;
  }
  unsigned indexOf(unsigned Position) const {
    return Position < Split ? Position : Position - Split;
  }
  const Token &tokenAt(unsigned Position) const {
    return ownerOf(Position).Tokens[indexOf(Position)];
  }
  Word intern(llvm::StringRef Spelling);
  bool readsAlike(Stretch A, Stretch B) const {
    llvm::ArrayRef All(Words);
    return std::max(A.End, B.End) <= All.size() && A.Begin < A.End &&
           B.Begin < B.End &&
           All.slice(A.Begin, A.size()) == All.slice(B.Begin, B.size());
  }
  /// Changes Words and Renamings, but not the counts.
  void put(unsigned Position, Word New);
  /// How often \p Which occurs in the function that has \p Position.
  int count(Word Which, unsigned Position) const {
    return Counts[Position >= Split].lookup(Which);
  }

  /// The pairs of stretches that differ only in names, numbers, signs and the
  /// direction of comparisons. For twins, one is from each.
  std::vector<std::array<Stretch, 2>> similarStretches() const;

  const Outline &First;
  const Outline *Twin;
  /// Where the twin's tokens begin.
  unsigned Split;
  std::vector<Word> Words;
  std::vector<llvm::StringRef> Spellings;
  /// One for each renaming that does something else here than the others.
  std::vector<Images> Renamings;

private:
  void findImages(Images &Renamed, unsigned Position);
  void addRenaming(const Renaming &By);

  llvm::StringMap<Word> Numbers;
  llvm::DenseMap<Word, int> Counts[2];
};

/// How well one stretch is the image of another.
struct Alignment {
  /// Nothing if more than one name is out of line.
  static std::optional<Alignment> of(const Text &Code,
                                     const Text::Images &Renamed,
                                     std::array<Stretch, 2> Pair);

  /// The positions, from the start of each stretch, of which each alone keeps
  /// the two from being images. Empty if they are.
  llvm::SmallVector<unsigned, 2> Odd;
  /// How many names change as the renaming says, and how many change in some
  /// other way that is the same throughout.
  unsigned Foreseen = 0;
  unsigned Unforeseen = 0;
};

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_ALIGNMENT_H
