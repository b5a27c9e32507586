//===- Alignment.h - Stretches that are images of each other ----*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_INTENT_ALIGNMENT_H
#define SYMFLAT_SYMMETRY_INTENT_ALIGNMENT_H

#include "Intent/Outline.h"
#include "Intent/Words.h"

#include <array>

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
    /// Whether it turns the name of the first function into that of its twin.
    bool RelatesTwins = false;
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
  std::vector<llvm::SmallVector<Word, 1>> findImages(const Renaming &By,
                                                     bool Inverse);
  void addRenaming(const Renaming &By);

  llvm::StringMap<Word> Numbers;
  llvm::DenseMap<Word, int> Counts[2];
};

/// How the names of one stretch change in another.
struct Changes {
  /// How many change as a renaming says.
  unsigned Foreseen = 0;
  /// How many change in another way: more than once, or just once.
  unsigned Repeated = 0;
  unsigned Single = 0;
  /// How many are out of line, in that they defy the renaming or other names.
  unsigned Odd = 0;
};

/// How well one stretch is the image of another.
struct Alignment {
  enum Step : uint8_t { Stays, Foreseen, Repeated, Single, Odd };

  /// Nothing if too many names are out of line. The name at \p Ignored, from
  /// the start of each stretch, counts as staying.
  static std::optional<Alignment>
  of(const Text &Code, const Text::Images &Renamed, std::array<Stretch, 2> Pair,
     std::optional<unsigned> Ignored = std::nullopt);

  /// The sums, without the token at \p At.
  Changes without(unsigned At) const;

  /// By token, from the start of each stretch. Only names change.
  llvm::SmallVector<Step, 64> Steps;
  Changes Sums;
};

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_ALIGNMENT_H
