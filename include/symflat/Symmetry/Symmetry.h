//===- Symmetry.h - Slips in code that was mirrored by hand -----*- C++ -*-===//
//
// A function has the symmetry T if transforming its inputs by T, calling it and
// undoing T on its outputs changes nothing. That sequence is its mirror image.
// Twins are two functions of which each is the other's mirror image.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_SYMMETRY_SYMMETRY_H
#define SYMFLAT_SYMMETRY_SYMMETRY_H

#include "symflat/Verify/Verify.h"

namespace symflat {

/// A transformation: the swaps in their order, and then the negations. Each
/// names parameters, members, elements, variables, enumerators, outside
/// functions or "result", as docs/symmetry.md describes.
struct Transformation {
  std::vector<std::pair<std::string, std::string>> Swaps;
  std::vector<std::string> Negations;
  /// If positive, only those inputs count on which the first number of each
  /// swap is at most the second. If negative, at least.
  int Order = 0;

  bool empty() const { return Swaps.empty() && Negations.empty(); }
  bool operator==(const Transformation &) const = default;
};

struct SymmetryOptions {
  /// The functions to look at; all if empty.
  std::vector<std::string> Entries;
  /// With either of these, that one symmetry is checked, and none is guessed.
  Transformation Stated;
  std::string Twin;
  /// For a stated symmetry, as in VerifyOptions.
  std::vector<std::string> Assumptions;
  unsigned TimeLimit = VerifyOptions().TimeLimit;

  bool statesSymmetry() const { return !Stated.empty() || !Twin.empty(); }
};

struct SourceToken {
  std::string File;
  /// Both from 1. The column counts bytes.
  unsigned Line = 0;
  unsigned Column = 0;
  std::string Text;
  std::string LineText;
};

/// That a function equals its own mirror image, or that of its twin.
struct Symmetry {
  std::string Function;
  std::string Twin;
  Transformation By;
  /// What Transformation::Order demands, as C expressions.
  std::vector<std::string> Conditions;
};

struct Slip {
  std::string Function;
  SourceToken Odd;
  std::string Replacement;
  /// The token that stands for Odd in the mirrored code.
  SourceToken Image;
  /// Unless empty, putting this for Image instead would mend as much.
  std::string OtherReplacement;
  /// The names that the two stretches of code exchange.
  std::vector<std::pair<std::string, std::string>> Renamed;
  /// The symmetry that the replacement restores, and how surely. There is none
  /// if only a part of the function is mirrored.
  std::optional<Symmetry> Restores;
  Verdict Mended = Verdict::Tested;
  /// Its other version is the mended function.
  Counterexample Evidence;
};

struct CheckedSymmetry {
  Symmetry Claim;
  SourceToken Name;
  /// It is lenient, in the sense of VerifyOptions.
  VerifyReport Outcome;
};

struct UncheckedFunction {
  SourceToken Name;
  std::string Reason;
};

struct SymmetryReport {
  /// How many definitions were looked at, and how many of them were run.
  unsigned Functions = 0;
  unsigned Run = 0;
  /// How many suspect tokens a comment has ruled out.
  unsigned Silenced = 0;
  std::vector<Slip> Slips;
  /// The stated symmetry with any verdict, or else the guesses that hold.
  std::vector<CheckedSymmetry> Symmetries;
  std::vector<UncheckedFunction> Unchecked;

  /// Different if there is a slip, and Proved if there is no symmetry.
  Verdict worst() const;
};

/// Looks at the functions that \p Input itself defines, runs some in a child
/// process, and adds to \p Report. It is an error if the file does not compile,
/// or if a stated symmetry cannot be checked.
/// \returns those of the entries that the file has.
llvm::Expected<std::vector<std::string>>
checkSymmetry(const Source &Input, const SymmetryOptions &Options,
              SymmetryReport &Report);

/// As in "exchange x and y, and negate the result".
std::string inWords(const Symmetry &Claim);
/// The options that state \p Claim, quoted for the shell.
std::string asOptions(const Symmetry &Claim);

/// Prints the slips as Clang would, and then the verdicts on a stated symmetry
/// or else a summary.
void printSymmetryReport(llvm::raw_ostream &OS, const SymmetryReport &Report,
                         bool WasStated);
llvm::json::Value toJSON(const SymmetryReport &Report);
llvm::json::Value toSARIF(const SymmetryReport &Report,
                          llvm::StringRef Version);

} // namespace symflat

#endif // SYMFLAT_SYMMETRY_SYMMETRY_H
