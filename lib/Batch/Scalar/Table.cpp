//===- Table.cpp - Decision trees as one table ----------------------------===//

#include "Scalar/Table.h"
#include "Graph/Diagrams.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SetVector.h"

#include <cmath>
#include <set>

using namespace llvm;

namespace symflat::batch {

const Table::Field *Table::fieldOf(size_t Output) const {
  auto Found =
      find_if(Fields, [&](const Field &F) { return F.Output == Output; });
  return Found == Fields.end() ? nullptr : &*Found;
}

std::vector<Ref> Table::needs() const {
  std::vector<Ref> Roots = Candidates;
  for (const Group &Each : Groups)
    append_range(Roots, Each.Leads);
  return Roots;
}

namespace {
using RefSet = SetVector<Ref, std::vector<Ref>, std::set<Ref>>;

class TableBuilder {
public:
  TableBuilder(ArrayRef<Ref> Outputs, const Pairs &Paired);
  std::optional<Table> build();

private:
  /// A diagram for each field.
  using State = std::vector<Diagrams::Id>;
  struct Row {
    unsigned Mask = 0;
    /// For each subset of the mask, the state after it.
    std::vector<std::pair<unsigned, State>> Successors;
  };

  bool opens(Ref Value) const {
    return Value.is(Kind::Select) && !Computed.contains(Value.node());
  }
  /// Adds the values that \p Output chooses between, and its conditions.
  void open(Ref Output, RefSet &Values, std::vector<Ref> &Found) const;
  void chooseFields();
  void addCandidates(ArrayRef<Ref> Values);
  void groupTests();
  Diagrams::Id diagramOf(const Table::Field &F);
  Row rowOf(const State &Before, size_t Group) const;
  uint64_t place(const Row &R, const std::map<State, uint64_t> &Later,
                 std::optional<size_t> Start);

  ArrayRef<Ref> Outputs;
  const Pairs &Paired;
  /// The values that arithmetic or tests use, which are computed in any case.
  DenseSet<const Node *> Computed;
  std::vector<Ref> Conditions;
  Table Made;
  Diagrams Logic;
  /// The entries so far. Nothing stands for a gap.
  std::vector<std::optional<uint64_t>> Slots;
};
} // namespace

static constexpr unsigned DigitBits = 4;
static constexpr size_t VectorsPerGroup = Table::MaskBits / 2;
/// Holds the slots of the first row, which is known last.
static constexpr uint64_t Reserved = ~uint64_t{0};

TableBuilder::TableBuilder(ArrayRef<Ref> Outputs, const Pairs &Paired)
    : Outputs(Outputs), Paired(Paired) {
  for (const Node *N : schedule(Outputs))
    if (N->What != Kind::Select && !N->isGate())
      for (Ref Operand : N->Operands)
        Computed.insert(Operand.node());
}

void TableBuilder::open(Ref Output, RefSet &Values,
                        std::vector<Ref> &Found) const {
  RefSet Tree;
  Tree.insert(Output);
  for (size_t I = 0; I != Tree.size(); ++I) {
    Ref Next = Tree[I];
    if (Next->isCondition()) {
      Found.push_back(Next);
    } else if (!opens(Next)) {
      Values.insert(Next);
    } else {
      Found.push_back(Next->Operands[0]);
      Tree.insert(Next.arm(true));
      Tree.insert(Next.arm(false));
    }
  }
}

static bool isDigitValue(Ref Value) {
  return Value.is(Kind::Constant) && !Value.isNegated() &&
         Value.number() < 1 << DigitBits &&
         Value.number() == std::trunc(Value.number());
}

void TableBuilder::addCandidates(ArrayRef<Ref> Values) {
  std::vector<Ref> Lone;
  for (Ref Value : Values) {
    Ref Other(Paired.partnerOf(Value.node()), Value.isNegated());
    if (!Other.node() || !is_contained(Values, Other))
      Lone.push_back(Value);
    else if (!is_contained(Made.Candidates, Value))
      append_range(Made.Candidates, Paired.laneOf(Value.node())
                                        ? std::array{Other, Value}
                                        : std::array{Value, Other});
  }
  if (Lone.size() % 2)
    Lone.push_back(Lone.back());
  append_range(Made.Candidates, Lone);
}

void TableBuilder::chooseFields() {
  // An answer has 16 digits, and a position takes two at most.
  constexpr size_t MostFields = 8, MostCandidates = 254;
  RefSet All;
  for (auto [I, Output] : enumerate(Outputs)) {
    if (Made.Fields.size() == MostFields || Output.is(Kind::True) ||
        !(Output->isCondition() || opens(Output)))
      continue;
    RefSet Values;
    std::vector<Ref> Found;
    open(Output, Values, Found);
    bool IsValue = all_of(Values, isDigitValue);
    if (!IsValue && All.size() + Values.size() > MostCandidates)
      continue;
    if (!IsValue)
      All.insert(Values.begin(), Values.end());
    append_range(Conditions, Found);
    Made.Fields.push_back({I, 0, DigitBits, IsValue});
  }
  std::vector<Ref> Values = All.takeVector();
  sort(Values);
  addCandidates(Values);
  unsigned Shift = 0;
  for (Table::Field &F : Made.Fields) {
    if (!F.IsValue && Made.Candidates.size() > 1 << DigitBits)
      F.Width *= 2;
    F.Shift = std::exchange(Shift, Shift + F.Width);
  }
}

/// Tests that are ready at the same time go together, and early ones first, so
/// that the last to be ready waits for only one lookup.
void TableBuilder::groupTests() {
  DenseMap<const Node *, unsigned> Depths;
  for (const Node *N : schedule(Conditions)) {
    unsigned Depth = 0;
    for (Ref Operand : N->Operands)
      Depth = std::max(Depth, Depths.at(Operand.node()) + 1);
    Depths[N] = Depth;
  }
  std::map<unsigned, SetVector<const Node *>> ByDepth;
  std::vector<const Node *> Tests =
      schedule(Conditions, [](const Node *N) { return N->isTest(); });
  // A test that is not strict mostly just tells a NaN from its opposite's case.
  sort(Tests, [](Ref A, Ref B) {
    return std::pair(A->What, A) < std::pair(B->What, B);
  });
  for (const Node *N : Tests)
    if (N->isTest() && N->What != Kind::True)
      ByDepth[Depths.at(N)].insert(Paired.leadOf(N));
  for (const auto &Level : make_second_range(ByDepth))
    for (ArrayRef<const Node *> Rest = Level.getArrayRef(); !Rest.empty();) {
      ArrayRef<const Node *> Next = Rest.take_front(VectorsPerGroup);
      Rest = Rest.drop_front(Next.size());
      if (Made.Groups.empty() ||
          Made.Groups.back().Leads.size() + Next.size() > VectorsPerGroup)
        Made.Groups.emplace_back();
      append_range(Made.Groups.back().Leads, Next);
    }

  // A test's level is its group and its bit.
  std::vector<const Node *> Order;
  for (auto [I, Each] : enumerate(Made.Groups)) {
    Order.resize(I * Table::MaskBits);
    for (const Node *Lead : Each.Leads)
      append_range(Order, std::array{Lead, Paired.partnerOf(Lead)});
  }
  Logic = Diagrams(Order);
}

Diagrams::Id TableBuilder::diagramOf(const Table::Field &F) {
  std::map<Ref, Diagrams::Id> Done;
  auto Visit = [&](auto &Self, Ref Value) -> Diagrams::Id {
    if (Value->isCondition())
      return Logic.ofCondition(Value);
    if (!opens(Value))
      return Logic.leaf(F.IsValue ? static_cast<unsigned>(Value.number())
                                  : find(Made.Candidates, Value) -
                                        Made.Candidates.begin());
    if (auto Found = Done.find(Value); Found != Done.end())
      return Found->second;
    Diagrams::Id Then = Self(Self, Value.arm(true));
    Diagrams::Id Else = Self(Self, Value.arm(false));
    Diagrams::Id When = Logic.ofCondition(Value->Operands[0]);
    return Done[Value] = Logic.choose(When, Then, Else);
  };
  return Visit(Visit, Outputs[F.Output]);
}

TableBuilder::Row TableBuilder::rowOf(const State &Before, size_t Group) const {
  auto IsAsked = [&](Diagrams::Id A) {
    return Logic.levelOf(A) / Table::MaskBits == Group;
  };
  auto BitOf = [&](Diagrams::Id A) {
    return 1U << Logic.levelOf(A) % Table::MaskBits;
  };
  Row Result;
  SetVector<Diagrams::Id> Reached(Before.begin(), Before.end());
  for (size_t I = 0; I != Reached.size(); ++I)
    if (Diagrams::Id A = Reached[I]; IsAsked(A)) {
      Result.Mask |= BitOf(A);
      Reached.insert(Logic.after(A, true));
      Reached.insert(Logic.after(A, false));
    }
  for (unsigned Bits = 0; Bits <= Result.Mask; ++Bits) {
    if (Bits & ~Result.Mask)
      continue;
    State After = Before;
    for (Diagrams::Id &A : After)
      while (IsAsked(A))
        A = Logic.after(A, Bits & BitOf(A));
    Result.Successors.emplace_back(Bits, std::move(After));
  }
  return Result;
}

/// Puts \p R at \p Start, or else where it first fits. \returns the entry that
/// leads to it.
uint64_t TableBuilder::place(const Row &R,
                             const std::map<State, uint64_t> &Later,
                             std::optional<size_t> Start) {
  SmallVector<std::pair<unsigned, uint64_t>> Entries;
  for (const auto &[Bits, After] : R.Successors)
    Entries.emplace_back(Bits, Later.at(After));
  for (size_t At = 0; !Start; ++At)
    if (all_of(Entries, [&](auto Entry) {
          return At + Entry.first >= Slots.size() ||
                 Slots[At + Entry.first].value_or(Entry.second) == Entry.second;
        }))
      Start = At;
  Slots.resize(std::max(Slots.size(), *Start + R.Mask + 1));
  for (auto [Bits, Entry] : Entries)
    Slots[*Start + Bits] = Entry;
  return *Start << Table::MaskBits | R.Mask;
}

std::optional<Table> TableBuilder::build() {
  chooseFields();
  groupTests();
  if (Made.Groups.empty())
    return std::nullopt;
  State First;
  for (const Table::Field &F : Made.Fields)
    First.push_back(diagramOf(F));
  if (Logic.hasOverflowed())
    return std::nullopt;

  // Rows overlap, so there may be more of them than fit side by side.
  size_t Size = 0;
  std::vector<std::map<State, Row>> Rows(Made.Groups.size() + 1);
  Rows.front()[First];
  for (auto [I, Each] : enumerate(Made.Groups))
    for (auto &[Before, R] : Rows[I]) {
      R = rowOf(Before, I);
      Each.Mask |= R.Mask;
      for (const State &After : make_second_range(R.Successors))
        Rows[I + 1][After];
      Size += R.Successors.size();
      if (Size > 4 * caps::DecisionEntries)
        return std::nullopt;
    }

  std::map<State, uint64_t> Later;
  for (const State &Last : make_first_range(Rows.back()))
    for (auto [F, Leaf] : zip_equal(Made.Fields, Last))
      Later[Last] |= uint64_t{Logic.numberOf(Leaf)} << F.Shift;
  const Row &Top = Rows.front().at(First);
  Slots.resize(Top.Mask + 1);
  for (unsigned Bits : make_first_range(Top.Successors))
    Slots[Bits] = Reserved;
  for (size_t I = Made.Groups.size() - 1; I != 0; --I) {
    // The short rows fill the gaps of the long.
    auto Order = to_vector(make_pointer_range(Rows[I]));
    sort(Order, [](const auto *A, const auto *B) {
      return std::pair(B->second.Successors.size(), A->first) <
             std::pair(A->second.Successors.size(), B->first);
    });
    std::map<State, uint64_t> Placed;
    for (const auto *Next : Order)
      Placed[Next->first] = place(Next->second, Later, std::nullopt);
    Later = std::move(Placed);
  }
  place(Top, Later, 0);
  if (Slots.size() > caps::DecisionEntries)
    return std::nullopt;
  for (std::optional<uint64_t> Slot : Slots)
    Made.Entries.push_back(Slot.value_or(0));
  return std::move(Made);
}

std::optional<Table> makeTable(ArrayRef<Ref> Outputs, const Pairs &Paired) {
  return TableBuilder(Outputs, Paired).build();
}

} // namespace symflat::batch
