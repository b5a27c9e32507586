//===- Dictionary.h - What a transformation does to words -------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_NAMES_DICTIONARY_H
#define SYMFLAT_LIB_LAWS_NAMES_DICTIONARY_H

#include "Names/Vocabulary.h"

#include "llvm/ADT/StringMap.h"

#include <vector>

namespace symflat::laws {

/// Marks the word for the last subscript of a cell, which counts axes more
/// often than a number in a name does.
inline constexpr char SubscriptMark = '#';

/// One cell that a variable's value is computed from, in the output.
struct Clue {
  Phrase Words;
  /// Whether the source has another name in its place.
  bool IsReplaced = false;
};

/// Learns from "xleft stands for ybottom" and "x1 for y1" that x has become y,
/// and left bottom.
class Dictionary {
public:
  explicit Dictionary(const Vocabulary &Known) : Known(Known) {}

  /// Notes that where the source has \p From, the output has \p To.
  void add(Phrase From, Phrase To);
  /// Notes that \p Words mean something in the output. Any other word can tell
  /// no lie there, and is left alone.
  void reserve(const Phrase &Words);

  /// The name for a variable that the author called \p Name.
  std::string translate(llvm::StringRef Name,
                        llvm::ArrayRef<Clue> Clues = {}) const;
  /// What \p Word has become, given that it is part of \p Context.
  std::string imageOf(const std::string &Word, const Phrase &Context = {},
                      llvm::ArrayRef<Clue> Clues = {}) const;
  /// Whether some word has become another.
  bool changesAny() const;

private:
  struct Pair {
    Phrase From, To;
    bool loses(const std::string &Word) const;
    bool gains(const std::string &Word) const;
  };
  std::string imageIn(const Pair &P, const std::string &Word) const;
  std::string byConvention(const std::string &Word,
                           llvm::ArrayRef<Clue> Clues) const;

  const Vocabulary &Known;
  std::vector<Pair> Pairs;
  llvm::StringSet<> Meaningful;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_NAMES_DICTIONARY_H
