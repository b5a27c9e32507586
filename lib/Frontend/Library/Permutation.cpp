//===- Permutation.cpp - Spells out the library's permutations ------------===//
//
// std::reverse, std::rotate and the like become assignments, if it is plain
// from the call which few elements they move. So does the swap of two arrays,
// pairs or tuples. Any other call of them is an outside call.
//
//===----------------------------------------------------------------------===//

#include "Library/Library.h"

using namespace clang;

namespace symflat::frontend {

namespace {
/// An iterator, as a distance from the start of an array or from a pointer.
struct Position {
  const Expr *Base;
  int64_t Offset = 0;
};
} // namespace

/// The name of the function in std, or the function object in std::ranges, that
/// \p E calls; or nothing.
static StringRef standardName(const CallExpr &E) {
  const NamedDecl *Called = E.getDirectCallee();
  const Expr *Object = splitArguments(E).first;
  if (const auto *Name = dyn_cast_or_null<DeclRefExpr>(
          Object && isa<CXXOperatorCallExpr>(E) ? peel(Object) : nullptr))
    Called = Name->getDecl();
  if (!Called || !Called->getIdentifier() || !isInSystemHeader(*Called))
    return "";
  const DeclContext *Scope = Called->getDeclContext();
  while (Scope->isInlineNamespace())
    Scope = Scope->getParent();
  const auto *Owner = dyn_cast<NamedDecl>(Scope);
  return Scope->isStdNamespace() ||
                 isStandard(Owner, {"ranges", "array", "pair", "tuple"})
             ? Called->getName()
             : "";
}

/// Whether \p E names the same thing each time, and does nothing else.
static bool isPure(const Expr *E, const ASTContext &AST) {
  const auto *Call = dyn_cast<CXXOperatorCallExpr>(E->IgnoreParenImpCasts());
  if (Call && Call->getOperator() == OO_Subscript &&
      isStandard(Call->getArg(0)->getType()->getAsCXXRecordDecl(), {"array"}))
    return isPure(Call->getArg(0), AST) && isPure(Call->getArg(1), AST);
  return !E->HasSideEffects(AST) &&
         !contains<CallExpr, CompoundLiteralExpr, MaterializeTemporaryExpr>(E);
}

namespace {
class Permuter {
public:
  Permuter(Builder &Build, OperandLowerer &Exprs, const CallExpr &Call)
      : Build(Build), Exprs(Exprs), Call(Call) {}
  bool run();

private:
  using Places = std::vector<const ir::Expr *>;

  bool isArray(const Expr *E) {
    return Build.typeOf(E).Kind == ir::TypeKind::Array;
  }
  Position endOf(const Expr *Array) {
    return {Array, static_cast<int64_t>(Build.typeOf(Array).Length)};
  }
  std::optional<Position> advance(const Expr *Iterator, const Expr *Distance,
                                  int Sign);
  std::optional<Position> locate(const Expr *Iterator);
  const ir::Expr *baseOf(Position At);
  std::optional<int64_t> distance(Position From, Position To);
  bool fits(Position First, int64_t Count);
  Places elements(Position First, int64_t Count);
  void move(const Places &To, const Places &From);
  void exchange(const ir::Expr *A, const ir::Expr *B) { move({A, B}, {B, A}); }
  bool swapObjects(const Expr *A, const Expr *B);
  bool rearrange(StringRef Name, ArrayRef<Position> Given);

  Builder &Build;
  OperandLowerer &Exprs;
  const CallExpr &Call;
};
} // namespace

std::optional<Position> Permuter::advance(const Expr *Iterator,
                                          const Expr *Distance, int Sign) {
  std::optional<Position> At = locate(Iterator);
  auto By = Build.Tree.File.constantInteger(peel(Distance));
  if (!At || !By || By->getSignificantBits() > 16 ||
      (By->isUnsigned() && By->isSignBitSet()))
    return std::nullopt;
  At->Offset += Sign * By->getExtValue();
  return At;
}

std::optional<Position> Permuter::locate(const Expr *Iterator) {
  const Expr *E = peel(Iterator);
  if (!E->getType()->isPointerType())
    return std::nullopt;
  if (const auto *Decay = dyn_cast<ImplicitCastExpr>(E);
      Decay && Decay->getCastKind() == CK_ArrayToPointerDecay)
    return Position{Decay->getSubExpr()};
  if (const auto *Sum = dyn_cast<BinaryOperator>(E); Sum && Sum->isAdditiveOp())
    if (std::optional<Position> At = advance(
            Sum->getLHS(), Sum->getRHS(), Sum->getOpcode() == BO_Add ? 1 : -1))
      return At;
  if (const auto *Address = dyn_cast<UnaryOperator>(E);
      Address && Address->getOpcode() == UO_AddrOf)
    if (const auto *Element =
            dyn_cast<ArraySubscriptExpr>(peel(Address->getSubExpr())))
      if (auto At = advance(Element->getBase(), Element->getIdx(), 1))
        return At;
  const auto *Inner = dyn_cast<CallExpr>(E);
  if (!Inner)
    return Position{E};

  StringRef Name = standardName(*Inner);
  auto [Object, Arguments] = splitArguments(*Inner);
  if (Arguments.size() == 2 && (Name == "next" || Name == "prev"))
    return advance(Arguments[0], Arguments[1], Name == "next" ? 1 : -1);
  const Expr *Array = Arguments.empty() ? Object : Arguments[0];
  if (!Array || !isArray(Array))
    return std::nullopt;
  if (Name == "begin" || Name == "data")
    return Position{Array};
  return Name == "end" ? std::optional(endOf(Array)) : std::nullopt;
}

const ir::Expr *Permuter::baseOf(Position At) {
  return isArray(At.Base) ? Exprs.place(At.Base) : Exprs.value(At.Base);
}

std::optional<int64_t> Permuter::distance(Position From, Position To) {
  int64_t Count = To.Offset - From.Offset;
  if (Count < 0 || Count > caps::PermutedElements || baseOf(From) != baseOf(To))
    return std::nullopt;
  return Count;
}

/// Code may run from one row of a matrix into the next, which no subscript can.
bool Permuter::fits(Position First, int64_t Count) {
  return !isArray(First.Base) ||
         (First.Offset >= 0 &&
          First.Offset + Count <= endOf(First.Base).Offset);
}

Permuter::Places Permuter::elements(Position First, int64_t Count) {
  const ir::Expr *Base = baseOf(First);
  if (Build.failed())
    return {};
  Base = isArray(First.Base)
             ? Build.stabilize(Base, First.Base, /*Always=*/true)
             : Build.save("first", Base);
  Places All;
  for (int64_t I = 0; I != Count; ++I)
    All.push_back(Build.Ctx.index(
        Base, Build.Ctx.integer(Build.Ctx.intType(), First.Offset + I)));
  return All;
}

/// Assigns \p From to \p To, all at once.
void Permuter::move(const Places &To, const Places &From) {
  if (Build.failed())
    return;
  Places Targets, Values;
  for (auto [Target, Source] : llvm::zip_equal(To, From))
    if (Target != Source) {
      llvm::append_range(Targets, Build.Ctx.leaves(Target));
      for (const ir::Expr *Leaf : Build.Ctx.leaves(Source))
        Values.push_back(Build.save("value", Leaf));
    }
  for (auto [Target, Value] : llvm::zip_equal(Targets, Values))
    Build.assign(Target, Value);
}

static bool isMovable(const ir::Type &Ty) { return Ty.isScalar() || Ty.Leaves; }

bool Permuter::swapObjects(const Expr *A, const Expr *B) {
  if (!isMovable(Build.typeOf(A)) || &Build.typeOf(A) != &Build.typeOf(B))
    return false;
  const ir::Expr *First = Build.stabilize(Exprs.place(A), A, /*Always=*/true);
  exchange(First, Build.stabilize(Exprs.place(B), B, /*Always=*/true));
  return true;
}

bool Permuter::rearrange(StringRef Name, ArrayRef<Position> Given) {
  if (Name == "iter_swap") {
    if (Given.size() != 2 || !fits(Given[0], 1) || !fits(Given[1], 1))
      return false;
    Places A = elements(Given[0], 1), B = elements(Given[1], 1);
    for (auto [First, Second] : llvm::zip(A, B))
      exchange(First, Second);
    return true;
  }
  if (Given.size() != (Name == "reverse" ? 2 : 3))
    return false;
  std::optional<int64_t> Head = distance(Given[0], Given[1]);
  std::optional<int64_t> Count =
      Name == "rotate" ? distance(Given[0], Given[2]) : Head;
  if (!Head || !Count || *Head > *Count || !fits(Given[0], *Count) ||
      (Name == "swap_ranges" && !fits(Given[2], *Count)))
    return false;
  const Places Before = elements(Given[0], *Count);
  if (Name == "swap_ranges") {
    for (auto [First, Second] : llvm::zip(Before, elements(Given[2], *Count)))
      exchange(First, Second);
    return true;
  }
  Places After = Before;
  if (Name == "reverse")
    std::ranges::reverse(After);
  else if (!Build.failed())
    std::ranges::rotate(After, After.begin() + *Head);
  move(Before, After);
  return true;
}

bool Permuter::run() {
  StringRef Name = standardName(Call);
  if (!llvm::is_contained(
          {"swap", "iter_swap", "swap_ranges", "reverse", "rotate"}, Name) ||
      runsAuthorsCode(*Call.getDirectCallee()))
    return false;
  auto [Object, Arguments] = splitArguments(Call);
  if (Name == "swap" && Arguments.size() == 1)
    return swapObjects(Object, Arguments[0]);
  // The plain std::swap is inlined from its source.
  if (Name == "swap")
    return Arguments.size() == 2 &&
           (Object || isStandard(Arguments[0]->getType()->getAsCXXRecordDecl(),
                                 {"array", "pair", "tuple"})) &&
           swapObjects(Arguments[0], Arguments[1]);

  // In std::ranges, an array stands for its two ends.
  bool TakesRange = Object && !Arguments.empty() && isArray(Arguments[0]);
  std::vector<Position> Given;
  for (const Expr *Argument : Arguments) {
    std::optional<Position> At =
        TakesRange && Given.empty() ? Position{Argument} : locate(Argument);
    if (!At || !isPure(At->Base, Build.AST))
      return false;
    const ir::Type *Element = Build.typeOf(At->Base).Element;
    if (!isMovable(*Element) ||
        (!Given.empty() && Element != Build.typeOf(Given[0].Base).Element) ||
        (Argument->getType()->isPointerType()
             ? Build.AST
                   .getBaseElementType(Argument->getType()->getPointeeType())
                   .isVolatileQualified()
             : !Build.typeOf(Argument).Leaves))
      return false;
    Given.push_back(*At);
  }
  if (TakesRange)
    Given.push_back(endOf(Arguments[0]));
  return (!Object || Name != "swap_ranges") && rearrange(Name, Given);
}

bool LibraryLowerer::permute(const CallExpr &E) {
  return Permuter(Build, Exprs, E).run();
}

} // namespace symflat::frontend
