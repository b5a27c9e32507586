//===- Order.cpp - Puts steps in the order of the code --------------------===//

#include "Order.h"

#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace symflat::explain {

/// The line and column of each call that leads to \p From, and of \p From.
static std::vector<std::pair<unsigned, unsigned>> route(const Derivation &D,
                                                        Origin From) {
  std::vector Route = {std::pair(From.Line, From.Column)};
  while (From.Call) {
    From = D.Calls[*From.Call].Site;
    Route.emplace_back(From.Line, From.Column);
  }
  std::reverse(Route.begin(), Route.end());
  return Route;
}

/// Appends the steps of one run of the rewriter: those that inline, in the
/// order of the code, followed by the \p Others.
static void interleave(const Derivation &D, ArrayRef<unsigned> Moments,
                       ArrayRef<unsigned> Inlining,
                       std::vector<unsigned> Others,
                       std::vector<unsigned> &Order) {
  // A statement may have absorbed others, with their steps.
  auto Start = [&](unsigned Number) {
    ArrayRef<unsigned> Results = D.Steps[Number].Statements;
    unsigned Latest = Moments[Number];
    if (!Results.empty())
      for (unsigned Other : D.Statements[Results[0]].Steps)
        Latest = std::max(Latest, Moments[Other]);
    return Latest;
  };
  sort(Others, [&](unsigned A, unsigned B) {
    return std::pair(Start(A), A) < std::pair(Start(B), B);
  });
  for (unsigned Number : Others) {
    Origin From = D.Steps[Number].From;
    // The calls in a statement come before it, though it starts before them.
    From.Column = std::numeric_limits<unsigned>::max();
    std::optional<unsigned> Needed =
        From.Call ? D.Calls[*From.Call].Step : std::nullopt;
    while (!Inlining.empty() &&
           (Inlining[0] <= Needed ||
            route(D, D.Steps[Inlining[0]].From) < route(D, From))) {
      Order.push_back(Inlining[0]);
      Inlining = Inlining.drop_front();
    }
    Order.push_back(Number);
  }
  append_range(Order, Inlining);
}

static void renumber(Derivation &D, ArrayRef<unsigned> Order) {
  std::vector<unsigned> NewNumber(Order.size());
  std::vector<Step> Sorted;
  for (unsigned Old : Order) {
    NewNumber[Old] = Sorted.size();
    Sorted.push_back(std::move(D.Steps[Old]));
  }
  D.Steps = std::move(Sorted);
  auto Update = [&](std::vector<unsigned> &Numbers) {
    for (unsigned &Number : Numbers)
      Number = NewNumber[Number];
    sort(Numbers);
  };
  for (Statement &S : D.Statements)
    Update(S.Steps);
  for (Transformation &T : D.Transformations)
    Update(T.Steps);
  for (Merge &M : D.Merges)
    Update(M.Steps);
  for (Call &C : D.Calls)
    if (C.Step)
      C.Step = NewNumber[*C.Step];
}

void orderSteps(Derivation &D, ArrayRef<unsigned> Moments) {
  auto Inlines = [&](unsigned Number) {
    return D.Steps[Number].Inlined.has_value();
  };
  std::vector<unsigned> Order;
  for (const Entry &E : D.Entries) {
    auto Numbers = to_vector(seq(E.FirstStep, E.EndStep));
    // A template is rewritten once for each instantiation.
    for (ArrayRef<unsigned> Rest = Numbers; !Rest.empty();) {
      ArrayRef<unsigned> Inlining = Rest.take_while(Inlines);
      ArrayRef<unsigned> Others = Rest.drop_while(Inlines).take_until(Inlines);
      interleave(D, Moments, Inlining, Others, Order);
      Rest = Rest.drop_front(Inlining.size() + Others.size());
    }
  }
  renumber(D, Order);
}

} // namespace symflat::explain
