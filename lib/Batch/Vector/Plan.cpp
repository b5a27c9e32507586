//===- Plan.cpp - The order of a kernel's work ----------------------------===//

#include "Vector/Plan.h"
#include "Vector/Complements.h"

using namespace llvm;

namespace symflat::batch {

static bool isCondition(const Node *N) { return N->isCondition(); }
static bool isTest(const Node *N) { return N->isTest(); }
static bool isSlow(const Node *N) { return N->isSlow(); }

bool Plan::isHandedOver(const Node *N) const {
  return N->isCondition() || is_contained(Carried, N);
}

std::vector<const Node *> Plan::firstLoop() const {
  // The slow ones start first, and run while the comparisons do.
  std::vector<Ref> Roots = Carried;
  append_range(Roots, Tests);
  return schedule(Roots);
}

std::vector<const Node *> Plan::logic() const {
  return schedule(Decisions, isTest);
}

std::vector<const Node *> Plan::lastLoop() const {
  return schedule(Outputs,
                  [&](const Node *N) { return isSliced() && isHandedOver(N); });
}

namespace {
/// Turns each tree of selects into a chain with one select for each distinct
/// value, at the price of more logic.
class Regrouper {
public:
  Regrouper(Graph &G, ArrayRef<Ref> Roots) : G(G) {
    for (const Node *N : schedule(Roots, isCondition))
      if (!N->isCondition() && N->What != Kind::Select)
        for (Ref Operand : N->Operands)
          Wanted.insert(Operand.node());
  }
  Ref regroup(Ref Value);

private:
  /// A value that a tree may choose, and when it does.
  using Cases = std::map<Ref, Ref>;
  const Cases &casesOf(Ref Select);
  Ref chain(const Cases &All);

  Graph &G;
  /// The values that arithmetic uses, which are computed in any case.
  DenseSet<const Node *> Wanted;
  std::map<Ref, Cases> Flattened;
  DenseMap<const Node *, Ref> Done;
};
} // namespace

const Regrouper::Cases &Regrouper::casesOf(Ref Select) {
  // The logic grows with the number of cases times that of selects.
  constexpr size_t MostCases = 32;
  Cases &All = Flattened[Select];
  if (!All.empty())
    return All;
  Cases Arms[2];
  for (bool Holds : {true, false}) {
    Ref Arm = Select.arm(Holds);
    bool Opens = Arm.is(Kind::Select) && !Wanted.contains(Arm.node()) &&
                 casesOf(Arm).size() < MostCases;
    Arms[Holds] = Opens ? casesOf(Arm) : Cases{{Arm, G.truth(true)}};
  }
  for (const Cases &Arm : Arms)
    for (Ref Value : make_first_range(Arm)) {
      auto When = [&](const Cases &Side) {
        return Side.contains(Value) ? Side.at(Value) : G.truth(false);
      };
      All[Value] = G.mux(Select->Operands[0], When(Arms[1]), When(Arms[0]));
    }
  return All;
}

/// The gates and tests of \p Condition, counted up to about a thousand.
static size_t sizeOf(Ref Condition) {
  constexpr size_t MostCounted = 1024;
  size_t Opened = 0;
  return schedule(Condition,
                  [&](const Node *N) {
                    return N->isTest() || ++Opened > MostCounted;
                  })
      .size();
}

/// One value needs no condition: the one whose condition has the most logic.
/// Outputs that are assigned together thereby use the same conditions. The
/// youngest value is selected last, as it is likely to be ready last.
Ref Regrouper::chain(const Cases &All) {
  std::map<std::pair<size_t, Ref>, Ref> ByCost;
  for (auto [Value, When] : All)
    ByCost[{sizeOf(When), When}] = Value;
  Ref Default = ByCost.rbegin()->second;
  Ref Result = regroup(Default);
  for (auto [Value, When] : All)
    if (Value != Default)
      Result = G.select(When, regroup(Value), Result);
  return Result;
}

Ref Regrouper::regroup(Ref Value) {
  const Node *N = Value.node();
  if (N->isCondition())
    return Value;
  if (!Done.contains(N)) {
    SmallVector<Ref, 3> Operands;
    if (N->What != Kind::Select)
      for (Ref Operand : N->Operands)
        Operands.push_back(regroup(Operand));
    Ref New = N->What == Kind::Select ? chain(casesOf(N))
                                      : G.withOperands(*N, Operands);
    Done[N] = New;
  }
  return Done[N].negatedIf(Value.isNegated());
}

Sharing::Sharing(const Kernel &K) {
  for (const Port &Each : K.Ports)
    if (Each.IsArray)
      Arrays.insert(Each.Place);
}

bool Sharing::operator()(const Node *N) {
  if (auto Found = Known.find(N); Found != Known.end())
    return Found->second;
  bool IsShared =
      !(N->What == Kind::Input && Arrays.contains(N->Place)) &&
      all_of(N->Operands, [&](Ref Operand) { return (*this)(Operand.node()); });
  return Known[N] = IsShared;
}

/// Chooses what the first loop leaves in memory: what the last would otherwise
/// compute again, and a share of the divisions and roots. The divider works
/// beside the other units, and would otherwise be idle there.
static void carry(Plan &Sliced, Sharing &IsShared) {
  std::vector<const Node *> First = Sliced.firstLoop();
  DenseSet<const Node *> IsEarly(First.begin(), First.end());
  // A block of these, and one of a few arrays, should fit the first cache.
  constexpr size_t MostCarried = 5;
  auto Carry = [&](const Node *N) {
    if (Sliced.Carried.size() < MostCarried && !IsShared(N) &&
        !is_contained(Sliced.Carried, N) && is_contained(Sliced.lastLoop(), N))
      Sliced.Carried.emplace_back(N);
  };
  auto HasMoreLate = [&] {
    return count_if(Sliced.firstLoop(), isSlow) + 1 <
           count_if(Sliced.lastLoop(), [&](const Node *N) {
             return isSlow(N) && !is_contained(Sliced.Carried, N);
           });
  };
  const std::vector<const Node *> Last = Sliced.lastLoop();
  for (const Node *N : Last)
    if (isSlow(N) && IsEarly.contains(N))
      Carry(N);
  for (const Node *N : Last)
    if (isSlow(N) &&
        all_of(N->Operands,
               [&](Ref Operand) { return IsEarly.contains(Operand.node()); }) &&
        HasMoreLate())
      Carry(N);
  // Users come first, as carrying one may make its operands needless.
  for (const Node *N : reverse(Last))
    if (IsEarly.contains(N) && !N->isCondition() && !N->Operands.empty())
      Carry(N);
}

/// Sets the decisions that the last loop needs, and the tests that those need.
static void findConditions(Plan &Sliced, Sharing &IsShared) {
  Sliced.Decisions.clear();
  Sliced.Tests.clear();
  Sliced.SharedTests.clear();
  for (const Node *N : schedule(Sliced.Outputs, [&](const Node *Each) {
         return Sliced.isHandedOver(Each);
       }))
    if (N->isCondition())
      Sliced.Decisions.emplace_back(N);
  if (Sliced.IsHard && !is_contained(Sliced.Decisions, Sliced.IsHard->node()))
    Sliced.Decisions.emplace_back(Sliced.IsHard->node());
  for (const Node *N : Sliced.logic())
    if (N->isTest())
      (IsShared(N) ? Sliced.SharedTests : Sliced.Tests).emplace_back(N);
  sort(Sliced.Tests);
}

/// Taking a member out of its structs costs more than storing it for later.
static void carryMembers(Plan &Sliced, const Kernel &K) {
  std::vector<const Node *> First = Sliced.firstLoop();
  for (const Node *N : Sliced.lastLoop())
    if (N->What == Kind::Input && is_contained(First, N) &&
        any_of(K.Ports, [&](const Port &Each) {
          return Each.Place == N->Place && Each.Stride;
        }))
      Sliced.Carried.emplace_back(N);
}

Plan slice(Kernel &K, const Plan &Direct) {
  Plan Sliced{.Targets = Direct.Targets,
              .IsHard = Direct.IsHard,
              .Lanes = Direct.Lanes};
  Regrouper Groups(K.Nodes, Direct.Outputs);
  for (Ref Output : Direct.Outputs)
    Sliced.Outputs.push_back(Groups.regroup(Output));
  Sharing IsShared(K);
  Sliced.Outputs = deriveComplements(K.Nodes, Sliced.Outputs, IsShared);
  findConditions(Sliced, IsShared);
  carry(Sliced, IsShared);
  carryMembers(Sliced, K);
  // A value that is carried needs no decision, even if it is a select.
  findConditions(Sliced, IsShared);
  return Sliced;
}

unsigned Plan::vectorCost() const {
  if (!isSliced())
    return costOf(lastLoop());
  constexpr unsigned LoopCost = 8;
  unsigned Total = costOf(firstLoop()) + Tests.size() + LoopCost;
  for (const Node *N : lastLoop())
    Total += isHandedOver(N) ? 1 : costOf(N);
  return Total;
}

unsigned Plan::blockCost() const { return isSliced() ? costOf(logic()) : 0; }

Plan makePlan(Kernel &K) {
  Plan Direct{.Outputs = K.outputs()};
  for (const Port &P : K.Ports)
    if (P.Output)
      Direct.Targets.push_back(&P);
  if (!all_of(Direct.lastLoop(), [](const Node *N) { return N->IsSingle; }))
    Direct.Lanes = Precision::Double;

  Plan Sliced = slice(K, Direct);
  // A string holds at least this many vectors' worth of bits.
  constexpr unsigned VectorsPerBlock = 32;
  unsigned SlicedCost =
      Sliced.vectorCost() + Sliced.blockCost() / VectorsPerBlock;
  return Sliced.isSliced() && SlicedCost < Direct.vectorCost() ? Sliced
                                                               : Direct;
}

} // namespace symflat::batch
