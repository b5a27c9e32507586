//===- Describe.cpp - Says what a pending assignment does -----------------===//
//
// Names are only a hint here, for the wording of a comment or a picture.
//
//===----------------------------------------------------------------------===//

#include "symflat/IR/Print.h"
#include "symflat/Laws/Laws.h"

#include "HoareLaws.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// 0 for a cell that seems to lie on the x axis, and 1 for the y axis.
static std::optional<int> axisOf(const Expr *Cell) {
  if (Cell->is(Op::Index) && Cell->usesAsPlace(0)) {
    std::optional<int64_t> Subscript = evaluateInteger(Cell->operand(1));
    return Cell->operand(0)->type().Length == 2 ? Subscript : std::nullopt;
  }
  if (Cell->is(Op::Index))
    return equalsInteger(Cell->operand(1), 0) ? axisOf(Cell->operand(0))
                                              : std::nullopt;
  if (!Cell->isPlace())
    return std::nullopt;
  if (Cell->is(Op::Field) && Cell->operand(0)->type().Leaves == 3)
    return std::nullopt;
  std::string Name = StringRef(Cell->is(Op::Field) ? Cell->member().Name
                                                   : Cell->variable().Name)
                         .trim("_0123456789")
                         .lower();
  for (auto [Axis, Letter] : enumerate(StringRef("xy")))
    if (!Name.empty() && (Name.front() == Letter ||
                          (Name.back() == Letter && Name.front() != 'y')))
      return Axis;
  return std::nullopt;
}

std::optional<PlanarMap> asPlanarMap(ArrayRef<Move> Pending) {
  std::array<std::optional<std::pair<int, int>>, 2> Rows;
  for (const Move &M : Pending) {
    std::optional<int> To = axisOf(M.Target);
    std::optional<int> From = axisOf(withoutSign(M.Value));
    if (!To || !From || (To == From && withoutSign(M.Value) != M.Target))
      return std::nullopt;
    int Sign = M.Value->is(Op::Negate) ? -1 : 1;
    std::pair Row(*From == 0 ? Sign : 0, *From == 1 ? Sign : 0);
    if (Rows[*To].value_or(Row) != Row)
      return std::nullopt;
    Rows[*To] = Row;
  }
  auto [XX, XY] = Rows[0].value_or(std::pair(1, 0));
  auto [YX, YY] = Rows[1].value_or(std::pair(0, 1));
  return PlanarMap{XX, XY, YX, YY};
}

std::string describe(ArrayRef<Move> Pending) {
  // Rotations are clockwise, with y pointing up.
  static constexpr std::pair<PlanarMap, StringLiteral> Symmetries[] = {
      {{0, 1, -1, 0}, "rotated 90 degrees"},
      {{-1, 0, 0, -1}, "rotated 180 degrees"},
      {{0, -1, 1, 0}, "rotated 270 degrees"},
      {{1, 0, 0, -1}, "y mirrored"},
      {{-1, 0, 0, 1}, "x mirrored"},
      {{0, 1, 1, 0}, "reflected in x = y"},
      {{0, -1, -1, 0}, "reflected in x = -y"}};
  std::optional<PlanarMap> Map = asPlanarMap(Pending);
  for (const auto &[Matrix, Words] : Symmetries)
    if (Map == Matrix)
      return Words.str();
  constexpr size_t Longest = 60;
  std::string Literally =
      Pending.empty() ? "" : "as if " + Printer().print(Pending);
  return Literally.size() > Longest
             ? "with " + utostr(Pending.size()) + " values exchanged or negated"
             : Literally;
}

} // namespace symflat::laws
