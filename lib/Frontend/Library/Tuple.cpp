//===- Tuple.cpp - Lowers the making of tuples, and std::tie --------------===//

#include "Library/Library.h"

#include "llvm/ADT/SmallVectorExtras.h"

using namespace clang;

namespace symflat::frontend {

/// Whether a \p From becomes a \p To without a call.
static bool convertsPlainly(const ir::Type &From, const ir::Type &To) {
  auto IsNumber = [](const ir::Type &Ty) {
    return Ty.isFloat() || (Ty.isIntegral() && !Ty.IsEnum);
  };
  return &From == &To ? To.isScalar() || To.Leaves
                      : IsNumber(From) && IsNumber(To);
}

static bool isPlainTuple(QualType T, const ir::Type &Ty) {
  return Ty.Leaves && isStandard(T->getAsCXXRecordDecl(), {"pair", "tuple"});
}

static SmallVector<const ir::Type *> typesOfParts(const ir::Type &Tuple) {
  return llvm::map_to_vector(Tuple.Members,
                             [](const ir::Member &M) { return M.Ty; });
}

static bool convertPlainly(ArrayRef<const ir::Type *> From,
                           ArrayRef<const ir::Type *> To) {
  return std::ranges::equal(From, To, [](const ir::Type *A, const ir::Type *B) {
    return convertsPlainly(*A, *B);
  });
}

bool LibraryLowerer::makeTuple(const ir::Expr *Target,
                               const FunctionDecl &Maker,
                               ArrayRef<const Expr *> Arguments) {
  if (!Target->type().Leaves || runsAuthorsCode(Maker))
    return false;
  SmallVector<const ir::Type *> Wanted = typesOfParts(Target->type());
  if (Arguments.empty()) {
    if (!llvm::all_of(Wanted, std::mem_fn(&ir::Type::isScalar)))
      return false;
    Build.zero(Target, nullptr);
    return true;
  }
  auto TypeOf = [&](const Expr *Argument) { return &Build.typeOf(Argument); };
  bool IsWhole =
      Arguments.size() == 1 &&
      isPlainTuple(Arguments[0]->getType(), Build.typeOf(Arguments[0]));
  if (!convertPlainly(IsWhole ? typesOfParts(Build.typeOf(Arguments[0]))
                              : llvm::map_to_vector(Arguments, TypeOf),
                      Wanted))
    return false;

  // The arguments are references, which are read only once all are there.
  Operands All(Build);
  for (const Expr *Argument : Arguments)
    All.addPlace(Exprs.place(Argument), Argument->getType());
  SmallVector<const ir::Expr *, 4> Given = All.finish();
  if (Build.failed())
    return true;
  std::vector<const ir::Expr *> Values =
      IsWhole ? Ctx.parts(Given[0]) : std::vector(Given.begin(), Given.end());
  for (auto [Part, Value] : llvm::zip_equal(Ctx.parts(Target), Values))
    Build.copy(Part,
               Part->type().isScalar() ? Build.convert(Value, Part->type())
                                       : Value,
               /*Initializes=*/true);
  return true;
}

/// "std::tie(x, y) = std::pair(y, -x)" is a simultaneous assignment.
bool LibraryLowerer::assignTied(const CallExpr &E) {
  auto [Object, Arguments] = splitArguments(E);
  const auto *Tie =
      dyn_cast_or_null<CallExpr>(Object ? Object->IgnoreImplicit() : nullptr);
  if (!Tie || !isStandard(Tie->getDirectCallee(), {"tie"}) ||
      E.getDirectCallee()->getOverloadedOperator() != OO_Equal)
    return false;
  const Expr *From = Arguments[0];
  SmallVector<const ir::Type *> Wanted;
  for (const Expr *Target : Tie->arguments())
    Wanted.push_back(&Build.typeOf(Target));
  if (!isPlainTuple(From->getType(), Build.typeOf(From)) ||
      !convertPlainly(typesOfParts(Build.typeOf(From)), Wanted) ||
      runsAuthorsCode(*E.getDirectCallee()))
    return false;

  const ir::Expr *Values =
      Build.stabilize(Exprs.place(From), From, /*Always=*/true);
  std::vector<const ir::Expr *> Targets;
  for (const Expr *Target : Tie->arguments())
    Targets.push_back(
        Build.stabilize(Exprs.place(Target), Target, /*Always=*/true));
  if (Build.failed())
    return true;
  for (auto [Target, Value] : llvm::zip_equal(Targets, Ctx.parts(Values)))
    Build.copy(Target,
               Target->type().isScalar() ? Build.convert(Value, Target->type())
                                         : Value,
               /*Initializes=*/false);
  return true;
}

} // namespace symflat::frontend
