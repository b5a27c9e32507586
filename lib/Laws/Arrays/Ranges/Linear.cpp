//===- Linear.cpp - Sums of integer terms ---------------------------------===//

#include "Arrays/Ranges/Linear.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

int Linear::factorOf(const Expr *Single) const {
  for (auto [Own, Factor] : Terms)
    if (Own == Single)
      return Factor;
  return 0;
}

Linear Linear::operator+(const Linear &Other) const {
  Linear Sum = *this;
  Sum.Constant += Other.Constant;
  for (const Term &Next : Other.Terms) {
    Term *Same = find_if(
        Sum.Terms, [&](const Term &Own) { return Own.first == Next.first; });
    if (Same == Sum.Terms.end())
      Sum.Terms.push_back(Next);
    else
      Same->second += Next.second;
  }
  erase_if(Sum.Terms, [](const Term &Own) { return Own.second == 0; });
  return Sum;
}

Linear Linear::operator*(int Factor) const {
  Linear Product = Factor ? *this : Linear();
  Product.Constant *= Factor;
  for (Term &Next : Product.Terms)
    Next.second *= Factor;
  return Product;
}

Wide minimumOf(const Type &Ty) { return Ty.IsSigned ? -maximumOf(Ty) - 1 : 0; }

Wide maximumOf(const Type &Ty) {
  return (Wide{1} << (Ty.Bits - Ty.IsSigned)) - 1;
}

bool isCountable(const Type &Ty) { return Ty.isIntegral() && Ty.Bits <= 64; }

std::optional<Wide> constantIn(const Expr *E) {
  std::optional<Number> Value =
      E->isConstant() && isCountable(E->type()) ? evaluate(E) : std::nullopt;
  if (!Value)
    return std::nullopt;
  const auto &Whole = std::get<APSInt>(*Value);
  return Whole.isSigned() ? Wide{Whole.getSExtValue()}
                          : Wide{Whole.getZExtValue()};
}

Linear asSum(const Expr *E) {
  if (std::optional<Wide> Value = constantIn(E))
    return *Value;
  if (E->is(Op::Negate))
    return -asSum(E->operand(0));
  if ((!E->is(Op::Add) && !E->is(Op::Subtract)) ||
      !E->operand(0)->type().isIntegral() || !E->type().isIntegral())
    return Linear::of(E);
  return asSum(E->operand(0)) +
         asSum(E->operand(1)) * (E->is(Op::Add) ? 1 : -1);
}

const Expr *convertedTo(Context &Ctx, const Expr *E, const Type &Ty) {
  return &E->type() == &Ty ? E : Ctx.operation(Op::Convert, Ty, E);
}

const Type &commonType(const Context &Ctx, const Type &A, const Type &B) {
  const Type *Widest = &Ctx.intType();
  for (const Type *Next : {&A, &B})
    if (Next->Rank > Widest->Rank ||
        (Next->Rank == Widest->Rank && !Next->IsSigned))
      Widest = Next;
  return *Widest;
}

const Expr *writeSum(Context &Ctx, const Linear &Sum, const Type &Ty) {
  const Expr *Result = nullptr;
  auto Append = [&](const Expr *Part, bool IsSubtracted) {
    Part = convertedTo(Ctx, Part, Ty);
    if (Result)
      Result = Ctx.operation(IsSubtracted ? Op::Subtract : Op::Add, Ty,
                             {Result, Part});
    else
      Result = IsSubtracted ? Ctx.negate(Part) : Part;
  };
  auto Magnitude = [&](Wide Value) {
    Value = Value < 0 ? -Value : Value;
    return Ctx.integer(Value <= maximumOf(Ctx.intType()) ? Ctx.intType() : Ty,
                       static_cast<int64_t>(Value));
  };
  auto AppendTerms = [&](bool Negative) {
    for (auto [Single, Factor] : Sum.Terms)
      if ((Factor < 0) == Negative)
        Append(std::abs(Factor) == 1
                   ? Single
                   : Ctx.operation(Op::Multiply, Ty,
                                   {convertedTo(Ctx, Magnitude(Factor), Ty),
                                    convertedTo(Ctx, Single, Ty)}),
               Negative);
  };
  AppendTerms(false);
  if (Sum.Constant != 0 || Sum.isConstant())
    Append(Magnitude(Sum.Constant), Sum.Constant < 0);
  AppendTerms(true);
  return Result;
}

} // namespace symflat::laws
