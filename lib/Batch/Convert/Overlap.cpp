//===- Overlap.cpp - Which of the caller's scalars may be one -------------===//

#include "Convert/Overlap.h"

#include "symflat/IR/Limits.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

/// Whether the language lets a store of one type change an object of the other.
static bool mayReinterpret(const ir::Type &A, const ir::Type &B) {
  auto IsByte = [](const ir::Type &Ty) {
    return Ty.Kind == ir::TypeKind::Integer && Ty.Bits == 8;
  };
  return IsByte(A) || IsByte(B) ||
         (A.isIntegral() && B.isIntegral() && A.Bits == B.Bits);
}

/// The outermost objects around \p A and \p B that are the same just if those
/// are, or nothing if they are different parts of objects of one type.
static std::optional<std::pair<const ir::Expr *, const ir::Expr *>>
outermost(const ir::Expr *A, const ir::Expr *B) {
  auto IsPart = [](const ir::Expr *E) { return objectOf(E) != E; };
  std::pair Found(A, B);
  bool Differ = false;
  for (; IsPart(A) && IsPart(B) &&
         &A->operand(0)->type() == &B->operand(0)->type();
       A = A->operand(0), B = B->operand(0)) {
    if (A->is(Op::Field) && (Differ || &A->member() != &B->member()))
      return std::nullopt;
    Differ |= A->is(Op::Index) && A->operand(1) != B->operand(1);
    if (!Differ)
      Found = {A->operand(0), B->operand(0)};
  }
  return Found;
}

bool isAddressable(const ir::Expr *Place) {
  for (const ir::Expr *Part = Place; Part != objectOf(Place);
       Part = Part->operand(0))
    if (Part->is(Op::Field) &&
        (!Part->member().Setter.empty() || Part->member().IsReadOnly ||
         (Part == Place && Part->member().Spelling.empty())))
      return false;
  return true;
}

/// Whether the entry can take the address of \p Place on every path.
static bool hasAddress(const ir::Expr *Place, ArrayRef<Guard> Guards) {
  if (Place == objectOf(Place) && Place->is(Op::Index) &&
      ir::equalsInteger(Place->operand(1), 0))
    return true;
  return isAddressable(Place) && none_of(Guards, [&](const Guard &G) {
           return G.Object == objectOf(Place);
         });
}

static bool mayOverlap(const ir::Function &Flat, const ir::Variable &A,
                       const ir::Variable &B) {
  auto IsFixed = [](const ir::Variable &V) {
    return V.Kind == ir::Storage::Global && V.IsConst;
  };
  // A pointer of the prologue may be based on one that is restricted.
  bool AreApart =
      (A.IsRestricted || B.IsRestricted) && !A.isMovable() && !B.isMovable();
  return &A != &B && (A.Ty->isPointer() || B.Ty->isPointer()) && !IsFixed(B) &&
         !AreApart && !Flat.Disjoint.contains({&A, &B});
}

Overlaps findOverlaps(ir::Context &Ctx, const ir::Function &Flat,
                      const Places &Touched, const Places &Written,
                      ArrayRef<Guard> Guards) {
  Overlaps Found;
  DenseSet<const ir::Expr *> Tests;
  auto AddressOf = [&](const ir::Expr *Place) {
    return Place->is(Op::Index) && !Place->usesAsPlace(0) &&
                   ir::equalsInteger(Place->operand(1), 0)
               ? Place->operand(0)
               : Ctx.address(Place, *ownerOf(Place).Ty);
  };
  for (const ir::Expr *Target : Written)
    for (const ir::Expr *Other : Touched) {
      const ir::Variable &A = ownerOf(Target), &B = ownerOf(Other);
      const ir::Variable *Storage = ir::storageOf(Other);
      bool HaveOneType = &Target->type() == &Other->type();
      if ((Storage && Storage->Kind != ir::Storage::Global) ||
          !mayOverlap(Flat, A, B) ||
          !(HaveOneType || mayReinterpret(Target->type(), Other->type())))
        continue;
      auto Objects = outermost(Target, Other);
      if (!Objects)
        continue;
      auto [X, Y] = *Objects;
      if (!HaveOneType || !hasAddress(X, Guards) || !hasAddress(Y, Guards) ||
          Tests.size() == caps::ComparedAddresses) {
        Found.Assumed.insert({&A, &B});
        continue;
      }
      if (Y->id() < X->id())
        std::swap(X, Y);
      const ir::Expr *IsSame = Ctx.operation(Op::Equal, Ctx.truthType(),
                                             {AddressOf(X), AddressOf(Y)});
      Tests.insert(IsSame);
      Found.Aliases[Target].push_back({Other, IsSame});
    }
  return Found;
}

} // namespace symflat::batch
