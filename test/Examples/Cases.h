//===- Cases.h - Inputs for the line clippers -----------------------------===//

#ifndef SYMFLAT_TEST_EXAMPLES_CASES_H
#define SYMFLAT_TEST_EXAMPLES_CASES_H

#include <array>
#include <iosfwd>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace symflat::examples {

struct Window {
  double Left, Top, Right, Bottom;
};

/// x1, y1, x2, y2.
using Segment = std::array<double, 4>;

struct Case {
  Window Win;
  Segment Ends;
};

struct Result {
  bool Visible;
  Segment Ends;
};

/// These print enough digits to paste into a test.
std::ostream &operator<<(std::ostream &OS, const Case &C);
std::ostream &operator<<(std::ostream &OS, const Result &R);

/// Runs a function with the signature of examples/clippers/clippers.h, in which
/// coordinates have type T.
template <typename T>
Result run(bool (*Clip)(T, T, T, T, T &, T &, T &, T &), const Case &C) {
  T X1 = C.Ends[0], Y1 = C.Ends[1], X2 = C.Ends[2], Y2 = C.Ends[3];
  bool Visible =
      Clip(C.Win.Left, C.Win.Top, C.Win.Right, C.Win.Bottom, X1, Y1, X2, Y2);
  return {Visible, {double(X1), double(Y1), double(X2), double(Y2)}};
}

/// A seeded source of test values. Unlike the standard distributions, it gives
/// the same ones with every library.
class Random {
public:
  double real(double Low, double High);
  int integer(int Low, int High);
  /// A zero, subnormal, huge value, infinity or NaN, or a small plain number.
  double special();

private:
  std::mt19937_64 Engine{1987};
};

/// Every segment between lattice points in and around three windows.
std::vector<Case> gridCases();
/// The same for windows with no width, no height or neither.
std::vector<Case> degenerateCases();
/// Segments that end on, run along or aim at the boundary, give or take an ulp.
std::vector<Case> contactCases();
/// Random windows and segments in [-100, 100], which touch nothing exactly.
std::vector<Case> randomCases(int Count);
/// Special values anywhere, so windows may be inverted or not finite.
std::vector<Case> specialCases();
/// Integers up to the limits of 32 bits, many of them close to those limits.
std::vector<Case> wideIntegerCases();

/// A line of a CSV file, by column name.
struct Row {
  std::map<std::string, std::string> Cells;

  double number(const std::string &Column) const;
  /// The columns x1, y1, x2 and y2, with \p Prefix before their names.
  Segment segment(const std::string &Prefix = "") const;
};

/// The 20 worked examples of the ortho-length paper, and their window.
std::vector<Row> orthoTables();
inline constexpr Window OrthoWindow = {25, 75, 75, 25};

/// Inputs of the kinds that have broken other clippers, each with its kind.
std::multimap<std::string, Case> hardCases();

/// Whether two values agree under symflat's contract. NaNs always agree, and
/// zeros of either sign do unless \p Exact.
bool sameValue(double A, double B, bool Exact);
bool sameResult(const Result &A, const Result &B, bool Exact);

} // namespace symflat::examples

#endif
