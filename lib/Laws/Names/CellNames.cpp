//===- CellNames.cpp - What the spelling of a cell says -------------------===//

#include "Names/Dictionary.h"
#include "Names/Names.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

std::optional<int> axisOf(const Expr *Cell, unsigned Most) {
  if (Cell->is(Op::Index) && Cell->usesAsPlace(0)) {
    // In "line.x[1]" the subscript counts points.
    if (const Expr *Array = Cell->operand(0);
        Array->is(Op::Field) && Array->member().Name.size() == 1 &&
        AxisLetters.contains(Array->member().Name))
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
      if (size_t Axis = AxisLetters.take_front(Most).find(Letter);
          Axis != StringRef::npos)
        return Axis;
  return std::nullopt;
}

std::string nameOfCell(const Expr *Cell) {
  if (Cell->is(Op::Variable))
    return Cell->variable().Name;
  if (!Cell->isPlace())
    return "";
  const Expr *Whole = Cell->operand(0);
  std::string Outer = nameOfCell(Whole);
  if (Cell->is(Op::Index)) {
    std::optional<int64_t> Subscript = evaluateInteger(Cell->operand(1));
    return !Subscript || (*Subscript == 0 && Whole->type().isPointer())
               ? Outer
               : Outer + "_" + utostr(*Subscript);
  }
  const Member &M = Cell->member();
  // The name of the one array that a class wraps tells nothing apart.
  bool IsWrapped =
      Whole->type().Members.size() == 1 && M.Ty->Kind == TypeKind::Array;
  StringRef Own = StringRef(M.Name).trim('_');
  return M.Spelling.empty() || IsWrapped || Own.empty()
             ? Outer
             : Outer + "_" + Own.str();
}

static void addWordsOfPath(const Expr *Place, const Vocabulary &Known,
                           char Mark, Phrase &Out) {
  if (Place->is(Op::Variable) && !Place->variable().IsThis)
    append_range(Out, Known.split(Place->variable().Name));
  if (!Place->is(Op::Field) && !Place->is(Op::Index))
    return;
  const Expr *Whole = Place->operand(0);
  // The earlier subscripts of a cell match no number in a name.
  addWordsOfPath(Whole, Known, '[', Out);
  if (Place->is(Op::Field)) {
    if (!Place->member().Spelling.empty())
      append_range(Out, Known.split(Place->member().Name));
  } else if (std::optional<int64_t> At = evaluateInteger(Place->operand(1));
             At &&
             !(Whole->is(Op::Variable) &&
               (Whole->variable().IsReference || Whole->variable().IsThis))) {
    Out.push_back(Mark + itostr(*At));
  }
}

Phrase wordsOfCell(const Expr *Cell, const Vocabulary &Known) {
  Phrase Words;
  addWordsOfPath(Cell, Known, SubscriptMark, Words);
  if (Words.empty() || Words.back()[0] != SubscriptMark ||
      any_of(Words, [](StringRef Word) {
        return Word.size() == 1 && AxisLetters.contains(Word);
      }))
    return Words;
  if (size_t Axis = *evaluateInteger(Cell->operand(1));
      Axis < AxisLetters.size() && Cell->operand(0)->type().Length <= 4)
    Words.emplace_back(1, AxisLetters[Axis]);
  return Words;
}

/// The last name that \p Cell is written with.
static StringRef lastNameOf(const Expr *Cell) {
  while (Cell->is(Op::Index))
    Cell = Cell->operand(0);
  return Cell->is(Op::Field)      ? StringRef(Cell->member().Name)
         : Cell->is(Op::Variable) ? StringRef(Cell->variable().Name)
                                  : "";
}

Vocabulary vocabularyOf(const Function &F) {
  Vocabulary Known;
  StringSet<> Names;
  auto Add = [&](const Expr *Node) {
    if (StringRef Name = lastNameOf(Node); Names.insert(Name).second)
      Known.add(Name);
  };
  DenseSet<const Move *> Views;
  DenseSet<std::pair<StringRef, StringRef>> Compared;
  std::vector<std::pair<StringRef, StringRef>> Pairs;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachNode(S, Add);
    if (!Views.insert(S.Derived.View.data()).second)
      return;
    for (const Move &M : S.Derived.View) {
      Add(M.Target);
      std::pair Pair(lastNameOf(M.Target), lastNameOf(withoutSign(M.Value)));
      if (Pair.first != Pair.second && Compared.insert(Pair).second)
        Pairs.push_back(Pair);
    }
  });
  // An argument need not be named after its parameter. Where the parameter's
  // own name is replaced in turn, the two are of one family.
  StringSet<> Replaced;
  for (auto [From, To] : Pairs)
    Replaced.insert(From);
  for (auto [From, To] : Pairs)
    if (Replaced.contains(To))
      Known.compare(From, To);
  return Known;
}

} // namespace symflat::laws
