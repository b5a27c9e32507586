//===- Scopes.cpp - Where each variable can be declared -------------------===//

#include "Tidy/Scopes.h"
#include "Analysis/Liveness.h"
#include "Tidy/Occurrences.h"

#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
class ScopeFinder {
public:
  explicit ScopeFinder(const Function &F) : F(F), Mem(F), Solver(F, Mem) {
    findDeadStores(Solver, Mem);
    forEachStmt(F.Body, [&](Stmt &S) {
      Positions.try_emplace(&S, Positions.size());
      forEachNode(S, [&](const Expr *Variable) {
        if (!Variable->is(Op::Variable) || !Variable->variable().isMovable())
          return;
        if (std::vector<Stmt *> &List = Users[Variable];
            List.empty() || List.back() != &S)
          List.push_back(&S);
      });
    });
  }

  std::vector<VariableScope> find() {
    for (const auto &[Variable, List] : Users)
      place(Variable, F.Body, List);
    return std::move(Found);
  }

private:
  /// The statement of \p Statements that \p Inner is in.
  Stmt *holderOf(const Block &Statements, const Stmt *Inner) const {
    return *std::prev(partition_point(Statements, [&](const Stmt *S) {
      return Positions.lookup(S) <= Positions.lookup(Inner);
    }));
  }

  void place(const Expr *Variable, const Block &Statements,
             ArrayRef<Stmt *> List) {
    // Propagation keeps each copy of a creation together with its uses.
    auto Creates = [&](const Stmt *S) {
      return S->isCreation() && S->Target == Variable;
    };
    while (!List.empty() && Creates(List.front())) {
      size_t Count = 1 + List.drop_front().take_until(Creates).size();
      add(Variable, List.front(), List[Count - 1], List.take_front(Count));
      List = List.drop_front(Count);
    }
    // Each round of an unrolled loop declares its variables anew.
    while (!List.empty()) {
      size_t Count = 1;
      while (Count != List.size() &&
             !startsAnew(Variable, Statements, List[Count - 1], *List[Count]))
        ++Count;
      placeOne(Variable, Statements, List.take_front(Count));
      List = List.drop_front(Count);
    }
  }

  void add(const Expr *Variable, Stmt *First, Stmt *Last,
           ArrayRef<Stmt *> List) {
    Found.push_back(
        {Variable, First, Last, List.vec(), Mem.escapes(Variable->variable())});
  }

  /// Whether no value of \p Variable passes from \p Previous, or from before
  /// it, to the statement of \p Statements that holds \p User, or beyond.
  bool startsAnew(const Expr *Variable, const Block &Statements,
                  const Stmt *Previous, const Stmt &User) const {
    if (!User.isFirstStore() || User.Target != Variable ||
        Mem.escapes(Variable->variable()))
      return false;
    const Stmt *Holder = holderOf(Statements, &User);
    if (Holder == holderOf(Statements, Previous))
      return false;
    return Holder == &User ? !mentions(User.Value, Variable)
                           : Holder->is(StmtKind::Loop) &&
                                 !Solver.isLiveBefore(*Holder, Variable);
  }

  void placeOne(const Expr *Variable, const Block &Statements,
                ArrayRef<Stmt *> List) {
    Stmt *First = holderOf(Statements, List.front());
    Stmt *Last = holderOf(Statements, List.back());
    // A variable whose address is out may be used where it is not named, but
    // not past the round of a loop that declares it.
    if (First == Last && First != List.front() &&
        (!Mem.escapes(Variable->variable()) ||
         startsInLoop(Variable, *First, *List.front()))) {
      size_t InBody =
          partition_point(List,
                          [&](const Stmt *S) {
                            return First->Else.empty() ||
                                   Positions.lookup(S) <
                                       Positions.lookup(First->Else.front());
                          }) -
          List.begin();
      if (!First->is(StmtKind::Loop) ||
          (InBody == List.size() && !isCarried(*First, Variable, List))) {
        place(Variable, First->Body, List.take_front(InBody));
        place(Variable, First->Else, List.drop_front(InBody));
        return;
      }
    }
    add(Variable, First, Last, List);
  }

  bool isCarried(const Stmt &Loop, const Expr *Variable,
                 ArrayRef<Stmt *> List) const {
    if (Variable->type().isScalar())
      return Solver.isCarried(Loop, Variable);
    return !initializes(*List.front(), Variable);
  }

  static bool initializes(const Stmt &S, const Expr *Variable) {
    return S.isFirstStore() && storageOf(S.Target) == &Variable->variable();
  }

  /// Whether \p Store, which is in \p Outer, declares the author's \p Variable
  /// in a loop.
  bool startsInLoop(const Expr *Variable, const Stmt &Outer,
                    const Stmt &Store) const {
    if (!Variable->variable().Declaration || !initializes(Store, Variable))
      return false;
    const Stmt *Around = &Outer;
    while (Around != &Store && !Around->is(StmtKind::Loop)) {
      const bool IsInElse =
          !Around->Else.empty() &&
          Positions.lookup(Around->Else.front()) <= Positions.lookup(&Store);
      Around = holderOf(IsInElse ? Around->Else : Around->Body, &Store);
    }
    return Around != &Store;
  }

  const Function &F;
  const Memory Mem;
  Liveness Solver;
  DenseMap<const Stmt *, unsigned> Positions;
  MapVector<const Expr *, std::vector<Stmt *>> Users;
  std::vector<VariableScope> Found;
};
} // namespace

std::vector<VariableScope> findScopes(const Function &F) {
  return ScopeFinder(F).find();
}

} // namespace symflat::laws
