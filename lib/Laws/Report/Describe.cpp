//===- Describe.cpp - Says what a pending assignment does -----------------===//
//
// Names are only a hint here, for the wording of a comment or a picture.
//
//===----------------------------------------------------------------------===//

#include "Names/Names.h"
#include "Report/Report.h"

#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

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
    if (!To && !From && !axisOf(M.Target, AxisLetters.size()) &&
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

/// The same, or only the number \p Count of values if that would be long.
static std::string inFewWords(ArrayRef<std::string> Exchanged,
                              ArrayRef<std::string> Mirrored, size_t Count) {
  constexpr size_t Longest = 60;
  std::string Words = inWords(Exchanged, Mirrored);
  return Words.size() > Longest && Count > 1
             ? "with " + utostr(Count) + " values exchanged or mirrored"
             : Words;
}

std::string describe(ArrayRef<Move> Pending) {
  // An index map comes first.
  if (!Pending.empty() && Pending[0].Target->is(Op::Index) &&
      !Pending[0].Target->operand(1)->isConstant()) {
    const std::string Rest = describe(Pending.drop_front());
    return Printer().print(Pending[0].Target) + " read as " +
           Printer().print(Pending[0].Value) + (Rest.empty() ? "" : ", ") +
           Rest;
  }
  if (!Pending.empty() && Pending[0].Value->is(Op::Subtract))
    return join(map_range(
                    Pending,
                    [](const Move &M) { return Printer().print(M.Target); }),
                " and ") +
           " reflected";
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
      Note({AxisLetters[Axis]}, Row.first != static_cast<int>(Axis),
           Row.second);
    return inWords(Exchanged, Mirrored);
  }
  for (const Move &M : Pending)
    Note(Printer().print(M.Target), withoutSign(M.Value) != M.Target,
         M.Value->is(Op::Negate));
  return inFewWords(Exchanged, Mirrored, Pending.size());
}

/// The part of \p View that changes an axis, if that permutes the axes.
static Assignment changesOfAxis(ArrayRef<Move> View) {
  Assignment Changes;
  for (const Move &M : View) {
    std::optional<int> To = axisOf(M.Target, AxisLetters.size());
    std::optional<int> From = axisOf(withoutSign(M.Value), AxisLetters.size());
    if (To && From && (To != From || M.Value->is(Op::Negate)))
      Changes.push_back(M);
  }
  std::optional<AxisMap> Map = asAxisMap(Changes, AxisLetters.size());
  constexpr std::array Axes = {0, 1, 2};
  return Map && std::ranges::is_permutation(*Map, Axes, {},
                                            &std::pair<int, bool>::first)
             ? Changes
             : Assignment();
}

/// "points 0 and 1 exchanged", if \p Pending also exchanges x0 with x1 and y0
/// with y1, whatever it does to the axes; otherwise empty.
static std::string describeEnds(ArrayRef<Move> Pending) {
  auto PointOf = [](const Expr *Cell) {
    std::string Name = nameOfCell(Cell);
    std::optional<int> Axis = axisOf(Cell, 2);
    size_t At = Axis ? StringRef(Name).rfind_insensitive(AxisLetters[*Axis])
                     : StringRef::npos;
    return At == StringRef::npos ? ""
                                 : StringRef(Name.erase(At, 1)).trim('_').str();
  };
  if (Pending.size() != 4 || mirrorsAny(Pending))
    return "";
  const std::string One = PointOf(Pending[0].Target);
  const std::string Other = PointOf(Pending[0].Value);
  bool Exchanges = all_of(Pending, [&](const Move &M) {
    const std::pair Own(PointOf(M.Target), PointOf(M.Value));
    return Own == std::pair(One, Other) || Own == std::pair(Other, One);
  });
  return Exchanges && One != Other && !One.empty() && !Other.empty()
             ? "points " + std::min(One, Other) + " and " +
                   std::max(One, Other) + " exchanged"
             : "";
}

std::string describeCase(const Provenance &Derived) {
  const ArrayRef<Move> Pending = Derived.Pending;
  if (std::string Ends = describeEnds(Pending); !Ends.empty())
    return asPlanarMap(Pending) ? describe(Pending) + ", " + Ends : Ends;
  // Locals that were turned on the way, as in finding an octant, are left out
  // if they hide a symmetry of the plane.
  Assignment Given;
  copy_if(Pending, std::back_inserter(Given), [](const Move &M) {
    return !M.Target->is(Op::Variable) || !M.Target->variable().isMovable();
  });
  if (Derived.View != Pending)
    if (Assignment Changes = changesOfAxis(Derived.View); !Changes.empty())
      return describe(Changes);
  if (!Given.empty() && !asPlanarMap(Pending) && asPlanarMap(Given))
    return describe(Given);
  if (!Pending.empty())
    return describe(Pending);

  // Arguments are exchanged if they have the names of each other's parameters.
  StringSet<> Own, Passed;
  for (const Move &M : Derived.View) {
    Own.insert(nameOfCell(M.Target));
    Passed.insert(nameOfCell(withoutSign(M.Value)));
  }
  std::vector<std::string> Exchanged, Mirrored;
  for (const Move &M : Derived.View) {
    const std::string To = nameOfCell(M.Target);
    const std::string From = nameOfCell(withoutSign(M.Value));
    if (To != From && Passed.contains(To) && Own.contains(From))
      Exchanged.push_back(Printer().print(M.Target));
    if (M.Value->is(Op::Negate))
      Mirrored.push_back(Printer().print(M.Target));
  }
  if (Exchanged.size() == 1)
    Exchanged.clear();
  return inFewWords(Exchanged, Mirrored,
                    std::max(Exchanged.size(), Mirrored.size()));
}

} // namespace symflat::laws
