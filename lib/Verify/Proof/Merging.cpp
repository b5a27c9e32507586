//===- Merging.cpp - Taking all the ways out of a branch at once ----------===//
//
// Twenty conditionals in a row make a million paths. Here each arm is executed
// from a snapshot instead, and where arms meet, every value becomes a choice
// between theirs. Blocks go in reverse post-order, so each is executed once.
//
// A jump backwards, an outside call or memory that does not line up undoes all
// this, back to the outermost branch, which the path then decides.
//
//===----------------------------------------------------------------------===//

#include "Proof/Executor.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/CFG.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace symflat::check {

using Conditions = SmallVector<z3::expr, 4>;

class Executor::Merger {
public:
  Merger(Executor &E, Frame &Current)
      : E(E), L(E.S.L), Current(Current), Outer(E.Guard) {}

  BasicBlock *run(BasicBlock &Start);

private:
  /// The inputs that arrive at a block in one way, and what they bring.
  struct Arrival {
    /// What they have in common since the start, in the order of the tests.
    Conditions Since;
    Snapshot Memory;
    SmallVector<Datum, 1> Phis;
  };
  struct Meeting {
    BasicBlock *Block = nullptr;
    std::vector<Arrival> Arrivals;
  };

  z3::expr all(ArrayRef<z3::expr> List);
  void branch(BasicBlock &From, Conditions Since);
  void jump(BasicBlock &From, BasicBlock &To, const Conditions &Since);
  Arrival merge(Arrival A, Arrival B);
  Conditions arrive(Meeting Next);

  Executor &E;
  Logic &L;
  Frame &Current;
  const z3::expr Outer;
  /// By the order of the blocks.
  std::map<unsigned, Meeting> Ahead;
};

z3::expr Executor::Merger::all(ArrayRef<z3::expr> List) {
  z3::expr Result = L.truth(true);
  for (const z3::expr &Condition : reverse(List))
    Result = L.both(Condition, Result);
  return Result;
}

void Executor::Merger::jump(BasicBlock &From, BasicBlock &To,
                            const Conditions &Since) {
  if (E.Order.at(&To) <= E.Order.at(&From))
    throw CannotMerge();
  Arrival New{Since, E.save()};
  for (PHINode &Phi : To.phis()) {
    Value *Incoming = Phi.getIncomingValueForBlock(&From);
    New.Phis.push_back(Phi.getType()->isIntegerTy(1)
                           ? Datum(Current.Values.condition(Incoming))
                           : Datum(Current.Values.bytes(Incoming)));
  }
  Meeting &Next = Ahead[E.Order.at(&To)];
  Next.Block = &To;
  Next.Arrivals.push_back(std::move(New));
}

void Executor::Merger::branch(BasicBlock &From, Conditions Since) {
  for (const auto &[To, Condition] : E.exitsOf(From, Current.Values)) {
    std::optional<bool> Known = E.Search.known(Condition);
    if (Known == false)
      continue;
    if (Known)
      return jump(From, *To, Since);
    L.keep(Condition);
    Since.push_back(Condition);
    jump(From, *To, Since);
    Since.back() = L.negation(Condition);
    L.keep(Since.back());
  }
}

static size_t commonPrefix(const Conditions &A, const Conditions &B) {
  return std::mismatch(A.begin(), A.end(), B.begin(), B.end(), z3::eq).first -
         A.begin();
}

/// No input arrives in both ways. The terms are kept as the source would spell
/// them, so that they often come out the same in both versions.
Executor::Merger::Arrival Executor::Merger::merge(Arrival A, Arrival B) {
  if (A.Since.size() > B.Since.size())
    std::swap(A, B);
  size_t Common = commonPrefix(A.Since, B.Since);
  ArrayRef<z3::expr> Mine = ArrayRef(A.Since).drop_front(Common);
  ArrayRef<z3::expr> Theirs = ArrayRef(B.Since).drop_front(Common);
  z3::expr If = all(Mine);
  z3::expr Either = L.either(If, all(Theirs));
  if (!Mine.empty() && z3::eq(L.negation(Mine[0]), Theirs[0])) {
    If = Mine[0];
    Either = L.choose(If, all(Mine.drop_front()), all(Theirs.drop_front()));
  } else if (z3::eq(L.negation(If), all(Theirs))) {
    Either = L.truth(true);
  }
  A.Since.truncate(Common);
  L.keep(Either);
  if (L.constant(Either) != true)
    A.Since.push_back(Either);

  A.Memory = E.merge(If, std::move(A.Memory), std::move(B.Memory));
  for (auto [First, Second] : zip(A.Phis, B.Phis)) {
    if (auto *Bit = std::get_if<z3::expr>(&First))
      First = L.choose(If, *Bit, std::get<z3::expr>(Second));
    else if (std::optional<Cells> Both = E.S.choose(If, std::get<Cells>(First),
                                                    std::get<Cells>(Second)))
      First = std::move(*Both);
    else
      throw CannotMerge();
  }
  return A;
}

/// Makes the state that of all who come to \p Next. \returns who they are.
Conditions Executor::Merger::arrive(Meeting Next) {
  std::vector<Arrival> &All = Next.Arrivals;
  // Those that parted last are neighbours, and are merged first.
  auto Before = [](const Arrival &A, const Arrival &B) {
    return std::lexicographical_compare(
        A.Since.begin(), A.Since.end(), B.Since.begin(), B.Since.end(),
        [](const z3::expr &X, const z3::expr &Y) { return X.id() < Y.id(); });
  };
  std::sort(All.begin(), All.end(), Before);
  while (All.size() > 1) {
    E.Search.checkTime();
    auto Kinship = [&](size_t I) {
      return commonPrefix(All[I].Since, All[I + 1].Since);
    };
    size_t Best = 0;
    for (size_t I = 1; I + 1 != All.size(); ++I)
      if (Kinship(I) > Kinship(Best))
        Best = I;
    All[Best] = merge(std::move(All[Best]), std::move(All[Best + 1]));
    All.erase(std::next(All.begin(), ptrdiff_t(Best + 1)));
  }
  E.restore(std::move(All[0].Memory));
  for (auto [Phi, Value] : zip(Next.Block->phis(), All[0].Phis))
    Current.Values.set(Phi, std::move(Value));
  return std::move(All[0].Since);
}

BasicBlock *Executor::Merger::run(BasicBlock &Start) {
  SaveAndRestore Guarded(E.Guard);
  SaveAndRestore Unsure(E.Speculates, true);
  branch(Start, {});
  while (true) {
    Meeting Next = std::move(Ahead.extract(Ahead.begin()).mapped());
    BasicBlock &Block = *Next.Block;
    Conditions Since = arrive(std::move(Next));
    if (Ahead.empty())
      return &Block;
    E.Guard = L.both(Outer, all(Since));
    try {
      SaveAndRestore Calls(E.Recursions);
      E.execute(Block, Current);
    } catch (const PathEnd &End) {
      // The inputs that come this way drop out.
      if (!isExempt(End.How) || !E.require(L.truth(false)))
        throw CannotMerge();
      continue;
    }
    branch(Block, std::move(Since));
  }
}

BasicBlock *Executor::takeAll(BasicBlock &Block, Frame &Current) {
  if (!Search.merges())
    return nullptr;
  // The first test that is not known to fail is the one that counts.
  for (const auto &[To, Condition] : exitsOf(Block, Current.Values)) {
    std::optional<bool> Known = Search.known(Condition);
    if (Known == true)
      return nullptr;
    if (!Known)
      break;
  }
  if (!Order.contains(&Block))
    for (BasicBlock *Each : ReversePostOrderTraversal(Block.getParent()))
      Order.try_emplace(Each, Order.size());

  Snapshot Before = Speculates ? Snapshot() : save();
  std::map<uint64_t, Rounds> Loops = Current.Loops;
  try {
    return Merger(*this, Current).run(Block);
  } catch (const CannotMerge &) {
    requireCertainty();
  } catch (const PathEnd &) {
    requireCertainty();
  }
  restore(std::move(Before));
  Current.Loops = std::move(Loops);
  return nullptr;
}

} // namespace symflat::check
