//===- Creations.cpp - Makes objects that cannot be filled in -------------===//
//
// Lowering stores a small struct member by member, so that the laws can follow
// each. Output cannot do that to a constant member. Most such objects dissolve
// into scalars; one that has to exist is created from them:
//
//     (p.x := E; p.y := F; use(&p)) = (t.x := E; t.y := F; p := {t.x, t.y};
//                                      use(&p))
//
//===----------------------------------------------------------------------===//

#include "Names/Names.h"
#include "Prepare/Prepare.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool hasConstantParts(const Type &Ty) {
  return Ty.NeedsInitializer && Ty.Leaves && Ty.hasName();
}

/// The local with constant parts that \p S helps to initialize; or null.
static const Variable *initializedBy(const Stmt &S) {
  const Variable *Owner = S.isFirstStore() ? storageOf(S.Target) : nullptr;
  return Owner && Owner->isMovable() && hasConstantParts(*Owner->Ty) ? Owner
                                                                     : nullptr;
}

static const Expr *fromParts(Context &Ctx, const Expr *Place) {
  if (Place->type().isScalar())
    return Place;
  std::vector<const Expr *> Parts = Ctx.parts(Place);
  for (const Expr *&Part : Parts)
    Part = fromParts(Ctx, Part);
  return Ctx.operation(Op::Construct, Place->type(), Parts);
}

namespace {
class Creator {
public:
  Creator(Context &Ctx, const Function &F) : Ctx(Ctx) {
    forEachStmt(F.Body, [&](Stmt &S) {
      if (const Variable *V = initializedBy(S))
        ++Stores[V];
      forEachEscape(S, [&](const Variable &V) { Escaped.insert(&V); });
    });
  }

  bool hasWork() const { return !Stores.empty(); }

  /// Takes apart each value from outside that is not all that its target gets.
  void splitWholeStores(Block &Statements) {
    Block Out;
    for (Stmt *S : Statements) {
      Out.push_back(S);
      const Variable *V = initializedBy(*S);
      if (!V || S->Target->type().isScalar())
        continue;
      if (S->Target->is(Op::Variable) && Stores[V] == 1) {
        Stores.erase(V);
        continue;
      }
      const Expr *Whole = Ctx.temporary("value", S->Target->type());
      for (auto [To, From] :
           zip_equal(Ctx.leaves(std::exchange(S->Target, Whole)),
                     Ctx.leaves(Whole))) {
        Out.emplace_back(Ctx.assign(S->From, To, From))->setFirstStore(true);
        ++Stores[V];
      }
      --Stores[V];
    }
    Statements = std::move(Out);
  }

  /// Creates each object that escapes, after the last of its initializers, if
  /// \p Statements has them all.
  void create(Block &Statements) {
    /// The first statement to initialize each, and how many stores there were.
    DenseMap<const Variable *, std::pair<size_t, unsigned>> Seen;
    Block Out;
    for (Stmt *S : Statements) {
      Out.push_back(S);
      std::vector<const Variable *> Complete;
      forEachStmt({S}, [&](Stmt &Part) {
        const Variable *V = initializedBy(Part);
        if (V && Escaped.contains(V) && Stores.contains(V) &&
            ++Seen.try_emplace(V, Out.size() - 1, 0).first->second.second ==
                Stores[V])
          Complete.push_back(V);
      });
      for (const Variable *V : Complete) {
        Stores.erase(V);
        const Expr *Object = Ctx.variable(*V);
        const Expr *Parts = Ctx.temporary(V->Name, *V->Ty);
        forEachStmt(Block(Out.begin() + Seen[V].first, Out.end()),
                    [&](Stmt &Part) {
                      mapExprs(Part, [&](const Expr *E) {
                        return Ctx.replace(E, Object, Parts);
                      });
                    });
        Out.emplace_back(Ctx.assign(S->From, Object, fromParts(Ctx, Parts)))
            ->setFirstStore(true);
      }
    }
    Statements = std::move(Out);
  }

private:
  Context &Ctx;
  /// How many stores initialize each object that is still filled in parts.
  DenseMap<const Variable *, unsigned> Stores;
  DenseSet<const Variable *> Escaped;
};
} // namespace

static void splitBundles(Context &Ctx, Function &F) {
  DenseMap<const Expr *, const Expr *> Done;
  std::function<const Expr *(const Expr *)> Split = [&](const Expr *E) {
    if (!E->is(Op::Field) || !E->operand(0)->type().IsBundle)
      return Ctx.mapOperands(E, Split);
    const Expr *&Own = Done[E];
    if (!Own)
      Own = Ctx.variable(*Ctx.make(Variable{.Name = nameOfCell(E),
                                            .Ty = &E->type(),
                                            .Kind = storageOf(E)->Kind,
                                            .Spelling = E->type().Spelling,
                                            .IsPart = true}));
    return Own;
  };
  forEachStmt(F.Body, [&](Stmt &S) {
    bool HasBundle = false;
    forEachNode(S,
                [&](const Expr *Node) { HasBundle |= Node->type().IsBundle; });
    if (HasBundle)
      mapExprs(S, Split);
  });
}

void createWholeObjects(Context &Ctx, Function &F) {
  splitBundles(Ctx, F);
  Creator Worker(Ctx, F);
  if (!Worker.hasWork())
    return;
  forEachBlock(F.Body, [&](Block &B) { Worker.splitWholeStores(B); });
  forEachBlock(F.Body, [&](Block &B) { Worker.create(B); });
}

} // namespace symflat::laws
