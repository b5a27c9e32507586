//===- Vocabulary.h - Splits names into words -------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_NAMES_VOCABULARY_H
#define SYMFLAT_LIB_LAWS_NAMES_VOCABULARY_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringSet.h"

#include <string>

namespace symflat::laws {

/// The words of a name, in lower case.
using Phrase = llvm::SmallVector<std::string, 4>;

/// Underscores, capitals and digits show where most words end. Those that are
/// run together, as in "relx" or "topproduct", are told apart by the other
/// names of the function. So "index" and "max" do not end in the word "x".
class Vocabulary {
public:
  Vocabulary();

  /// Notes a name that the author uses.
  void add(llvm::StringRef Name);
  /// Notes that \p To takes the place of \p From. What the two share, and what
  /// they differ in, are words.
  void compare(llvm::StringRef From, llvm::StringRef To);

  Phrase split(llvm::StringRef Name) const;
  /// \p Name with each word replaced by what \p Map makes of it, in the same
  /// capitals.
  std::string
  respell(llvm::StringRef Name,
          llvm::function_ref<std::string(const std::string &)> Map) const;
  /// "neg_gap" or "negGap" for "gap", as the author joins words; and back.
  std::string negative(llvm::StringRef Name) const;

private:
  bool isStem(llvm::StringRef Part) const;
  void splitRun(llvm::StringRef Run, Phrase &Out) const;

  /// The stretches of letters that the names have, in lower case.
  llvm::StringSet<> Runs;
  /// Those that are known to be one word.
  llvm::StringSet<> Words;
  /// The words in which one name differs from another that replaces it.
  llvm::StringSet<> Varying;
  /// How many more names are in camel case than have underscores.
  int CamelLead = 0;
};

/// "max" for "min", and so on for the words that a change of sign exchanges;
/// empty for any other.
llvm::StringRef oppositeOf(llvm::StringRef Word);
/// Whether \p Word speaks of a direction, an axis, an order or a sign.
bool isDirectional(llvm::StringRef Word);

/// A word that goes with x by convention, and the one that goes with y.
struct AxisWords {
  llvm::StringLiteral X, Y;
};
llvm::ArrayRef<AxisWords> conventionalAxisWords();

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_NAMES_VOCABULARY_H
