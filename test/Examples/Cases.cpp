//===- Cases.cpp - Inputs for the line clippers ---------------------------===//

#include "Cases.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <limits>
#include <sstream>
#include <stdexcept>

namespace symflat::examples {

using Limits = std::numeric_limits<double>;

static constexpr double Specials[] = {0,
                                      Limits::denorm_min(),
                                      1e-200,
                                      0.5,
                                      1,
                                      1e200,
                                      Limits::max(),
                                      Limits::infinity(),
                                      Limits::quiet_NaN()};

static std::ostream &print(std::ostream &OS, const Segment &S) {
  return OS << std::setprecision(Limits::max_digits10) << '{' << S[0] << ", "
            << S[1] << ", " << S[2] << ", " << S[3] << '}';
}

std::ostream &operator<<(std::ostream &OS, const Case &C) {
  print(OS << "window ", {C.Win.Left, C.Win.Top, C.Win.Right, C.Win.Bottom});
  return print(OS << ", segment ", C.Ends);
}

std::ostream &operator<<(std::ostream &OS, const Result &R) {
  return print(OS << (R.Visible ? "visible " : "invisible "), R.Ends);
}

double Random::real(double Low, double High) {
  return Low + (High - Low) * (0x1p-53 * static_cast<double>(Engine() >> 11));
}

int Random::integer(int Low, int High) {
  return static_cast<int>(std::floor(real(Low, High + 1.0)));
}

double Random::special() {
  double Value = Specials[integer(0, std::size(Specials) - 1)];
  return integer(0, 1) ? Value : -Value;
}

/// Adds every segment with its x among \p Xs and its y among \p Ys.
static void addProduct(std::vector<Case> &Cases, Window Win,
                       const std::vector<double> &Xs,
                       const std::vector<double> &Ys) {
  for (double X1 : Xs)
    for (double Y1 : Ys)
      for (double X2 : Xs)
        for (double Y2 : Ys)
          Cases.push_back({Win, {X1, Y1, X2, Y2}});
}

static void addGrid(std::vector<Case> &Cases, Window Win, int Radius) {
  std::vector<double> Values;
  for (int Value = -Radius; Value <= Radius; ++Value)
    Values.push_back(Value);
  addProduct(Cases, Win, Values, Values);
}

std::vector<Case> gridCases() {
  std::vector<Case> Cases;
  addGrid(Cases, {-2, 2, 3, -1}, 7);
  addGrid(Cases, {-1, 1, 1, -1}, 4);
  addGrid(Cases, {0, 3, 1, 0}, 5);
  return Cases;
}

std::vector<Case> degenerateCases() {
  std::vector<Case> Cases;
  for (Window Win : {Window{1, 2, 1, -1}, {-2, 1, 1, 1}, {0, 0, 0, 0}})
    addGrid(Cases, Win, 4);
  return Cases;
}

static std::vector<double> aroundLimits(double Low, double High) {
  std::vector<double> Values = {Low - 1.3, (Low + High) / 2, High + 0.9};
  for (double Limit : {Low, High})
    for (double Towards : {-Limits::max(), Limit, Limits::max()})
      Values.push_back(std::nextafter(Limit, Towards));
  return Values;
}

std::vector<Case> contactCases() {
  const Window Win = {-0.3, 1.7, 2.1, 0.1};
  std::vector<Case> Cases;
  addProduct(Cases, Win, aroundLimits(Win.Left, Win.Right),
             aroundLimits(Win.Bottom, Win.Top));
  Random Source;
  for (int I = 0; I < 5000; ++I)
    for (double X : {Win.Left, Win.Right})
      for (double Y : {Win.Bottom, Win.Top}) {
        double DX = Source.real(-5, 5), DY = Source.real(-5, 5);
        double Beyond = Source.real(0, 2);
        Cases.push_back(
            {Win, {X - DX, Y - DY, X + Beyond * DX, Y + Beyond * DY}});
      }
  return Cases;
}

/// Draws all eight values of each case from \p Draw.
template <typename Function>
static std::vector<Case> drawCases(int Count, Function Draw) {
  std::vector<Case> Cases(Count);
  for (Case &C : Cases)
    C = {{Draw(), Draw(), Draw(), Draw()}, {Draw(), Draw(), Draw(), Draw()}};
  return Cases;
}

static std::vector<Case> withOrderedWindows(std::vector<Case> Cases) {
  for (Case &C : Cases) {
    if (C.Win.Left > C.Win.Right)
      std::swap(C.Win.Left, C.Win.Right);
    if (C.Win.Bottom > C.Win.Top)
      std::swap(C.Win.Bottom, C.Win.Top);
  }
  return Cases;
}

std::vector<Case> randomCases(int Count) {
  Random Source;
  return withOrderedWindows(
      drawCases(Count, [&] { return Source.real(-100, 100); }));
}

std::vector<Case> specialCases() {
  Random Source;
  std::vector<Case> Cases =
      drawCases(200'000, [&] { return Source.special(); });
  std::vector<double> Values;
  for (double Value : Specials)
    Values.insert(Values.end(), {Value, -Value});
  addProduct(Cases, {-0.0, 1, 0.5, 0.0}, Values, Values);
  return Cases;
}

std::vector<Case> wideIntegerCases() {
  Random Source;
  return withOrderedWindows(drawCases(50'000, [&]() -> double {
    switch (Source.integer(0, 3)) {
    case 0:
      return INT_MIN + Source.integer(0, 2);
    case 1:
      return INT_MAX - Source.integer(0, 2);
    default:
      return Source.integer(INT_MIN, INT_MAX);
    }
  }));
}

double Row::number(const std::string &Column) const {
  return std::stod(Cells.at(Column));
}

Segment Row::segment(const std::string &Prefix) const {
  return {number(Prefix + "x1"), number(Prefix + "y1"), number(Prefix + "x2"),
          number(Prefix + "y2")};
}

static std::vector<Row> readRows(const std::string &Path) {
  std::ifstream File(Path);
  std::string Header;
  if (!std::getline(File, Header))
    throw std::runtime_error("cannot read " + Path);
  std::vector<Row> Rows;
  for (std::string Line; std::getline(File, Line);) {
    std::istringstream Names(Header), Cells(Line);
    Row &Last = Rows.emplace_back();
    for (std::string Name; std::getline(Names, Name, ',');)
      std::getline(Cells, Last.Cells[Name], ',');
  }
  return Rows;
}

std::vector<Row> orthoTables() { return readRows(INPUTS "/ortho-tables.csv"); }

std::multimap<std::string, Case> hardCases() {
  std::multimap<std::string, Case> Cases;
  for (const Row &R : readRows(INPUTS "/hard-segments.csv")) {
    Window Win = {R.number("xleft"), R.number("ytop"), R.number("xright"),
                  R.number("ybottom")};
    Cases.emplace(R.Cells.at("kind"), Case{Win, R.segment()});
  }
  return Cases;
}

bool sameValue(double A, double B, bool Exact) {
  if (std::isnan(A) || std::isnan(B))
    return std::isnan(A) && std::isnan(B);
  return A == B && (!Exact || std::signbit(A) == std::signbit(B));
}

bool sameResult(const Result &A, const Result &B, bool Exact) {
  return A.Visible == B.Visible &&
         std::ranges::equal(A.Ends, B.Ends, [&](double X, double Y) {
           return sameValue(X, Y, Exact);
         });
}

} // namespace symflat::examples
