//===- Swaps.cpp - Finds swaps that use no temporary ----------------------===//
//
//     (a ^= b; b ^= a; a ^= b) = (a += b; b = a - b; a -= b) = (a, b := b, a)
//
// so long as a and b are distinct cells of one integer type. With floating
// point the sums would round, and with one cell for both the result is zero.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Prepare/Prepare.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName SwapLaw{"swap",
                                 "(a := a ^ b; b := a ^ b; a := a ^ b) = (a, b "
                                 ":= b, a), and so with + and -"};

namespace {
/// Runs assignments to two cells on sums of their first values.
class SumTracker {
public:
  SumTracker(const Expr *A, const Expr *B) : A(A), B(B) {}

  bool run(const Stmt &S) {
    std::optional<Sum> Value =
        S.is(StmtKind::Assign) && (S.Target == A || S.Target == B)
            ? sumOf(S.Value)
            : std::nullopt;
    if (Value)
      (S.Target == A ? InA : InB) = *Value;
    return Value.has_value();
  }

  bool hasSwapped() const {
    return UsesXor != UsesAdd && InA == Sum{0, 1} && InB == Sum{1, 0};
  }

private:
  /// How many times each first value is counted.
  using Sum = std::pair<int, int>;

  std::optional<Sum> sumOf(const Expr *E) {
    if (E == A || E == B)
      return E == A ? InA : InB;
    // The low bits of a sum depend on the low bits of its terms alone.
    if (E->type().Kind != TypeKind::Integer || E->type().Bits < A->type().Bits)
      return std::nullopt;
    if (E->isConversion())
      return sumOf(E->operand(0));
    if (!is_contained({Op::BitXor, Op::Add, Op::Subtract}, E->op()))
      return std::nullopt;
    std::optional<Sum> X = sumOf(E->operand(0)), Y = sumOf(E->operand(1));
    if (!X || !Y)
      return std::nullopt;
    (E->is(Op::BitXor) ? UsesXor : UsesAdd) = true;
    if (E->is(Op::BitXor))
      return Sum{X->first ^ Y->first, X->second ^ Y->second};
    int Sign = E->is(Op::Add) ? 1 : -1;
    return Sum{X->first + Sign * Y->first, X->second + Sign * Y->second};
  }

  const Expr *A, *B;
  Sum InA{1, 0}, InB{0, 1};
  bool UsesXor = false, UsesAdd = false;
};
} // namespace

void findSwaps(Context &Ctx, Function &F, Trace &Log) {
  const Memory Mem(F);
  forEachBlock(F.Body, [&](Block &Statements) {
    for (size_t I = 0; I + 3 <= Statements.size(); ++I) {
      MutableArrayRef<Stmt *> Run = MutableArrayRef(Statements).slice(I, 3);
      const Expr *A = Run[0]->Target, *B = Run[1]->Target;
      if (!A || !B || A == B || &A->type() != &B->type() ||
          A->type().Kind != TypeKind::Integer || !Mem.isCell(A) ||
          !Mem.isCell(B))
        continue;
      SumTracker Sums(A, B);
      if (!all_of(Run, [&](const Stmt *S) { return Sums.run(*S); }) ||
          !Sums.hasSwapped())
        continue;
      if (Mem.mayAlias(A, B))
        assumeDisjoint(F, Mem.pairOf(A, B));
      Log.visit(*Run[0]);
      for (const Stmt *S : Run)
        Log.consume(*S);
      Log.report(SwapLaw, [&](const Printer &P) {
        auto Print = [&](const Stmt *S) {
          return P.print(Move{S->Target, S->Value});
        };
        return std::pair(Print(Run[0]) + "; " + Print(Run[1]) + "; " +
                             Print(Run[2]),
                         P.print(Assignment{{A, B}, {B, A}}));
      });
      const Expr *Saved = Ctx.temporary("t", A->type());
      Run[0] = Ctx.assign(Run[0]->From, Saved, A);
      Run[0]->setFirstStore(true);
      Run[1] = Ctx.assign(Run[1]->From, A, B);
      Run[2] = Ctx.assign(Run[2]->From, B, Saved);
    }
  });
}

} // namespace symflat::laws
