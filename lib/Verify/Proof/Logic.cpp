//===- Logic.cpp - Conditions, and what is known about terms --------------===//

#include "Proof/Logic.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;

namespace symflat::check {

bool mentions(const z3::expr &Term, const z3::expr &Part) {
  DenseSet<unsigned> Visited;
  std::vector<z3::expr> Work = {Term};
  while (!Work.empty()) {
    z3::expr Next = Work.back();
    Work.pop_back();
    if (z3::eq(Next, Part))
      return true;
    if (Next.is_app() && Visited.insert(Next.id()).second)
      for (unsigned I = 0; I != Next.num_args(); ++I)
        Work.push_back(Next.arg(I));
  }
  return false;
}

std::optional<bool> Logic::constant(const z3::expr &A) const {
  if (Z3_ast(A) != Z3_ast(True) && Z3_ast(A) != Z3_ast(False))
    return std::nullopt;
  return Z3_ast(A) == Z3_ast(True);
}

z3::expr Logic::negation(const z3::expr &A) {
  if (std::optional<bool> Value = constant(A))
    return truth(!*Value);
  return A.is_not() ? A.arg(0) : !A;
}

z3::expr Logic::both(const z3::expr &A, const z3::expr &B) {
  if (std::optional<bool> Value = constant(A))
    return *Value ? B : A;
  if (constant(B))
    return both(B, A);
  keep(A);
  keep(B);
  return A.id() == B.id() ? A : A.id() < B.id() ? A && B : B && A;
}

z3::expr Logic::differ(const z3::expr &A, const z3::expr &B) {
  if (std::optional<bool> Value = constant(A))
    return *Value ? negation(B) : B;
  if (A.is_not())
    return negation(differ(A.arg(0), B));
  if (constant(B) || B.is_not())
    return differ(B, A);
  keep(A);
  keep(B);
  return A.id() == B.id() ? False : A.id() < B.id() ? !(A == B) : !(B == A);
}

z3::expr Logic::choose(const z3::expr &If, const z3::expr &A,
                       const z3::expr &B) {
  if (If.is_not())
    return choose(If.arg(0), B, A);
  if (constant(If) || z3::eq(A, B))
    return constant(If) == false ? B : A;
  if (std::optional<bool> Value = constant(A))
    return *Value ? either(If, B) : both(negation(If), B);
  if (std::optional<bool> Value = constant(B))
    return *Value ? either(negation(If), A) : both(If, A);
  z3::expr Result = z3::ite(If, A, B);
  keep(Result);
  return Result;
}

z3::expr Logic::apply(const Twine &Name, ArrayRef<z3::expr> Arguments,
                      const z3::sort &Result) {
  z3::sort_vector Domain(Z);
  for (const z3::expr &Argument : Arguments)
    Domain.push_back(Argument.get_sort());
  return Z.function(Name.str().c_str(), Domain, Result)(Arguments.size(),
                                                        Arguments.data());
}

z3::expr Logic::isProduct(const z3::expr &Product, const z3::expr &X,
                          const z3::expr &Y) {
  if (X.is_numeral() || Y.is_numeral())
    return Product == X * Y;
  z3::expr_vector Choices(Z);
  for (int Small : {1, -1, 2, -2, 4, -4, 0}) {
    Choices.push_back(X == Small && Product == Small * Y);
    Choices.push_back(Y == Small && Product == Small * X);
  }
  return z3::mk_or(Choices);
}

void Logic::recall(ArrayRef<z3::expr> Roots, z3::expr_vector &Facts,
                   z3::expr_vector &Hints) const {
  DenseSet<unsigned> Visited;
  std::vector<z3::expr> Work(Roots.begin(), Roots.end());
  while (!Work.empty()) {
    z3::expr Term = Work.back();
    Work.pop_back();
    if (!Term.is_app() || !Visited.insert(Term.id()).second)
      continue;
    for (unsigned I = 0; I != Term.num_args(); ++I)
      Work.push_back(Term.arg(I));
    auto Found = Kept.find(Term.id());
    if (Found == Kept.end())
      continue;
    for (const z3::expr &Fact : Found->second.Facts)
      Facts.push_back(Fact);
    for (const z3::expr &Hint : Found->second.Hints)
      Hints.push_back(Hint);
  }
}

} // namespace symflat::check
