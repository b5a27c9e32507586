//===- Describe.cpp - Says what a pending assignment does -----------------===//
//
// Names are only a hint here, for the wording of a comment or a picture.
//
//===----------------------------------------------------------------------===//

#include "symflat/IR/Print.h"
#include "symflat/Laws/Laws.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr StringLiteral AxisNames = "xyz";

/// The axis that \p Cell seems to lie on, in a space of at most \p Most axes.
static std::optional<int> axisOf(const Expr *Cell, unsigned Most) {
  if (Cell->is(Op::Index) && Cell->usesAsPlace(0)) {
    // In "line.x[1]" the subscript counts points.
    if (const Expr *Array = Cell->operand(0);
        Array->is(Op::Field) && Array->member().Name.size() == 1 &&
        AxisNames.contains(Array->member().Name))
      return axisOf(Array, Most);
    uint64_t Length = Cell->operand(0)->type().Length;
    return Length > 1 && Length <= Most ? evaluateInteger(Cell->operand(1))
                                        : std::nullopt;
  }
  if (Cell->is(Op::Index))
    return equalsInteger(Cell->operand(1), 0) ? axisOf(Cell->operand(0), Most)
                                              : std::nullopt;
  if (!Cell->isPlace() || (Most == 2 && Cell->is(Op::Field) &&
                           Cell->operand(0)->type().Leaves == 3))
    return std::nullopt;
  std::string Name = StringRef(Cell->is(Op::Field) ? Cell->member().Name
                                                   : Cell->variable().Name)
                         .trim("_0123456789")
                         .lower();
  if (!Name.empty())
    for (char Letter : {Name.front(), Name.back()})
      if (size_t Axis = AxisNames.take_front(Most).find(Letter);
          Axis != StringRef::npos)
        return Axis;
  return std::nullopt;
}

/// For each axis, the one that it is read from, and whether with a sign.
using AxisMap = std::array<std::pair<int, bool>, 3>;

static std::optional<AxisMap> asAxisMap(ArrayRef<Move> Pending, unsigned Most) {
  AxisMap Map = {{{0, false}, {1, false}, {2, false}}};
  std::array<bool, 3> IsSet = {};
  size_t Unnamed = 0;
  for (const Move &M : Pending) {
    std::optional<int> To = axisOf(M.Target, Most);
    std::optional<int> From = axisOf(withoutSign(M.Value), Most);
    // The sides of a box may be called "left" and "top", and turn with it.
    if (!To && !From && !axisOf(M.Target, AxisNames.size()) &&
        2 * ++Unnamed <= Pending.size())
      continue;
    // Mirroring a box exchanges its ends; anything else must change an axis.
    if (!To || !From || *To < 0 || *To >= 3 ||
        (To == From && !M.Value->is(Op::Negate)))
      return std::nullopt;
    std::pair Row(*From, M.Value->is(Op::Negate));
    if (std::exchange(IsSet[*To], true) && Map[*To] != Row)
      return std::nullopt;
    Map[*To] = Row;
  }
  return Map;
}

std::optional<PlanarMap> asPlanarMap(ArrayRef<Move> Pending) {
  std::optional<AxisMap> Map = asAxisMap(Pending, 2);
  if (!Map)
    return std::nullopt;
  auto Entry = [&](int To, int From) {
    return (*Map)[To].first != From ? 0 : (*Map)[To].second ? -1 : 1;
  };
  return PlanarMap{Entry(0, 0), Entry(0, 1), Entry(1, 0), Entry(1, 1)};
}

/// "a, b and c exchanged, d mirrored".
static std::string inWords(ArrayRef<std::string> Exchanged,
                           ArrayRef<std::string> Mirrored) {
  auto List = [](ArrayRef<std::string> Names, StringRef Verb) {
    return Names.empty() ? ""
                         : join(Names.drop_back(), ", ") +
                               (Names.size() > 1 ? " and " : "") +
                               Names.back() + Verb.str();
  };
  return List(Exchanged, " exchanged") +
         (Exchanged.empty() || Mirrored.empty() ? "" : ", ") +
         List(Mirrored, " mirrored");
}

std::string describe(ArrayRef<Move> Pending) {
  // Rotations are clockwise, with y pointing up.
  static constexpr std::pair<PlanarMap, StringLiteral> Symmetries[] = {
      {{0, 1, -1, 0}, "rotated 90 degrees"},
      {{-1, 0, 0, -1}, "rotated 180 degrees"},
      {{0, -1, 1, 0}, "rotated 270 degrees"},
      {{1, 0, 0, -1}, "y mirrored"},
      {{-1, 0, 0, 1}, "x mirrored"},
      {{0, 1, 1, 0}, "reflected in the diagonal"},
      {{0, -1, -1, 0}, "reflected in the antidiagonal"}};
  std::optional<PlanarMap> Map = asPlanarMap(Pending);
  for (const auto &[Matrix, Words] : Symmetries)
    if (Map == Matrix)
      return Words.str();
  std::vector<std::string> Exchanged, Mirrored;
  auto Note = [&](const std::string &Name, bool Moves, bool Negates) {
    if (Moves)
      Exchanged.push_back(Name);
    if (Negates)
      Mirrored.push_back(Name);
  };
  if (std::optional<AxisMap> Axes = asAxisMap(Pending, 3)) {
    for (auto [Axis, Row] : enumerate(*Axes))
      Note({AxisNames[Axis]}, Row.first != static_cast<int>(Axis), Row.second);
    return inWords(Exchanged, Mirrored);
  }
  for (const Move &M : Pending)
    Note(Printer().print(M.Target), withoutSign(M.Value) != M.Target,
         M.Value->is(Op::Negate));
  constexpr size_t Longest = 60;
  std::string Words = inWords(Exchanged, Mirrored);
  return Words.size() > Longest ? "with " + utostr(Pending.size()) +
                                      " values exchanged or mirrored"
                                : Words;
}

} // namespace symflat::laws
