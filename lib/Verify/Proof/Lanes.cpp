//===- Lanes.cpp - The contents of an array, as a function ----------------===//

#include "Proof/Lanes.h"

using namespace llvm;

namespace symflat::check {

static constexpr unsigned MostLayers = 600;

z3::expr refines(Symbols &S, const Element &A, const Element &B,
                 bool EvenInSignOfZero) {
  return S.L.either(
      S.L.negation(A.IsSet),
      S.L.both(B.IsSet, S.same(A.Value, B.Value, EvenInSignOfZero)));
}

Lane::Lane(Reader Read, unsigned Depth)
    : Read(std::make_shared<const Reader>(std::move(Read))), Depth(Depth) {
  if (Depth > MostLayers)
    unsupported("stores to one array too many times");
}

Lane Lane::uniform(Element Each) {
  return Lane([Each = std::move(Each)](const Sum &, Paths *) { return Each; });
}

Lane Lane::with(Symbols &S, const Span &Range, const Lane &Top) const {
  auto Layered = [&S, Range, Top, Under = *this](const Sum &Index,
                                                 Paths *Search) -> Element {
    z3::expr Inside = Range.contains(S, Index);
    std::optional<bool> Known =
        Search ? Search->decide(Inside) : S.L.constant(Inside);
    if (Known)
      return (*Known ? Top : Under).at(Index, Search);
    Element A = Top.at(Index, nullptr);
    Element B = Under.at(Index, nullptr);
    return {S.choose(Inside, A.Value, B.Value),
            S.L.choose(Inside, A.IsSet, B.IsSet)};
  };
  return Lane(Layered, std::max(Depth, Top.Depth) + 1);
}

Lane Lane::mapped(const Sum &Shift,
                  std::function<Element(Element, const Sum &)> Change) const {
  return Lane(
      [Shift, Change = std::move(Change), Source = *this](const Sum &Index,
                                                          Paths *Search) {
        return Change(Source.at(Index + Shift, Search), Index);
      },
      Depth + 1);
}

} // namespace symflat::check
