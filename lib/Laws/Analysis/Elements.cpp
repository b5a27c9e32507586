//===- Elements.cpp - The element that a round works on -------------------===//

#include "Analysis/Elements.h"
#include "Analysis/Transformations.h"

#include "symflat/IR/Limits.h"
#include "symflat/IR/Print.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static void replaceIn(Context &Ctx, Stmt &S, const Expr *Old, const Expr *New) {
  mapExprs(S, [&](const Expr *E) { return Ctx.replace(E, Old, New); });
}

/// The object in which \p Place is at a fixed position: p[i] for p[i].v[0].
static const Expr *elementAround(const Expr *Place) {
  while (Place->is(Op::Field) ||
         (Place->is(Op::Index) && Place->usesAsPlace(0) &&
          Place->operand(1)->is(Op::Literal)))
    Place = Place->operand(0);
  return Place;
}

/// Whether \p Place is a scalar other than a byte, which may alias anything.
static bool isWide(const Expr *Place) {
  const Type &Ty = Place->type();
  return Ty.isPointer() || (Ty.isScalar() && Ty.Bits > 8);
}

namespace {
/// What one round of a loop's body reads and writes.
class Round {
public:
  Round(Context &Ctx, const Memory &Mem, const Block &Body) : Mem(Mem) {
    findSetOnce(Body);
    // Each inlined call has its own copy of the subscript or of the pointer.
    Assignment Copies;
    scan(Body);
    forEachStmt(Body, [&](Stmt &S) {
      for (const Move &Copy : Copies)
        replaceIn(Ctx, S, Copy.Target, Copy.Value);
      if (S.is(StmtKind::Assign) && isSetOnce(S.Target) &&
          S.Target->variable().isIntroduced() &&
          (S.Target->type().isPointer() ||
           (S.Target->type().isIntegral() && isAtom(S.Value))) &&
          isSteady(S.Value, forEachRead))
        Copies.push_back({S.Target, S.Value});
    });
    scan(Body);
  }

  /// Whether \p Element is one object for the whole round, and the round does
  /// not reach it by any other expression.
  bool canHold(const Expr *Element) const {
    if (!Element->is(Op::Index) || !isSteady(Element, forEachReadInPlace))
      return false;
    return all_of(Accesses, [&](const Expr *Part) {
      return elementAround(Part) != Element ||
             all_of(Accesses, [&](const Expr *Other) {
               return elementAround(Other) == Element || !mayMeet(Part, Other);
             });
    });
  }

  SetVector<const Expr *> Accesses;

private:
  void findSetOnce(const Block &Statements) {
    for (const Stmt *S : Statements) {
      if (S->isFirstStore() && S->Target->is(Op::Variable) &&
          !Mem.isShared(S->Target))
        Declared.insert(S->Target);
      if (!S->is(StmtKind::Loop)) {
        findSetOnce(S->Body);
        findSetOnce(S->Else);
      }
    }
  }

  void scan(const Block &Body) {
    Accesses.clear();
    Stores.clear();
    forEachStmt(Body, [&](Stmt &S) {
      forEachAccess(S, [&](const Expr *Place) { Accesses.insert(Place); });
      forEachExpr(S, [&](const Expr *E) {
        forEachNode(E, [&](const Expr *Node) {
          // The one reference that takes no call to get is a container's
          // element.
          if (Node->is(Op::Verbatim) && Node->text().IsReference &&
              Node->effects() == Effect::None && !Node->operands().empty() &&
              Node->operand(0)->type().Kind == TypeKind::Record &&
              !Node->operand(0)->type().Leaves)
            Containers.insert(Node->operand(0));
        });
      });
      if (S.is(StmtKind::Assign))
        ++Stores[S.Target];
      RunsOutside |= runsOutsideCode(S);
    });
  }

  bool isSetOnce(const Expr *Place) const {
    return Declared.contains(Place) && Place->type().isScalar() &&
           Stores.lookup(Place) == 1;
  }

  /// Whether \p Part can overlap \p Other. By the rules on aliasing, it is in
  /// no scalar of another kind, and not among the private members of a
  /// container.
  bool mayMeet(const Expr *Part, const Expr *Other) const {
    bool IsApart = Containers.contains(Other) ||
                   (isWide(Other) && Other->type().Kind != Part->type().Kind);
    return Mem.mayOverlap(Part, Other) && !(isWide(Part) && IsApart);
  }

  /// Whether the places that \p ForEach finds in \p E keep their values from
  /// where \p E is first evaluated to the end of the round.
  bool isSteady(const Expr *E,
                void (*ForEach)(const Expr *, ExprVisitor)) const {
    bool Steady = E->effects() == Effect::None;
    ForEach(E, [&](const Expr *Place) {
      if (isSetOnce(Place))
        return;
      Steady &= !(RunsOutside && Mem.isShared(Place)) &&
                none_of(Stores, [&](const auto &Store) {
                  return mayMeet(Store.first, Place);
                });
    });
    return Steady;
  }

  const Memory &Mem;
  /// The variables that the body declares, outside its own loops.
  DenseSet<const Expr *> Declared;
  /// The standard containers whose elements it uses.
  DenseSet<const Expr *> Containers;
  DenseMap<const Expr *, unsigned> Stores;
  bool RunsOutside = false;
};
} // namespace

HeldElements holdElements(Context &Ctx, Memory &Mem, const Stmt &Loop) {
  auto MovesInto = [&](const Stmt &S) {
    return S.is(StmtKind::Assign) && !Mem.isCell(S.Target) && isAtom(S.Value) &&
           !S.Value->isConstant();
  };
  if (!anyStmt(Loop.Body, MovesInto) || anyStmt(Loop.Body, isAsWritten) ||
      !(shuffles(Loop.Body) || anyStmt(Loop.Body, [](const Stmt &S) {
          return shuffles(S.Body) || shuffles(S.Else);
        })))
    return {};
  HeldElements Held{Ctx.clone(Loop.Body)};
  const Round Facts(Ctx, Mem, Held.Body);
  SetVector<const Expr *> Elements;
  forEachStmt(Held.Body, [&](Stmt &S) {
    if (MovesInto(S) && Facts.Accesses.size() <= caps::ComparedPlaces)
      Elements.insert(elementAround(S.Target));
  });
  for (const Expr *Element : Elements) {
    if (!Facts.canHold(Element))
      continue;
    const Type *Pointer =
        Ctx.make(Type{.Kind = TypeKind::Pointer, .Element = &Element->type()});
    const Expr *Route = Ctx.variable(*Ctx.make(
        Variable{.Name = Printer().print(Element, Precedence::Postfix),
                 .Ty = Pointer,
                 .Kind = Storage::Parameter,
                 .IsReference = true}));
    Mem.addStandIn(Route, Element, Facts.Accesses.getArrayRef());
    Held.StandIns.push_back({Ctx.dereference(Route), Element});
  }
  forEachStmt(Held.Body, [&](Stmt &S) {
    for (const Move &M : Held.StandIns)
      replaceIn(Ctx, S, M.Value, M.Target);
  });
  return Held.StandIns.empty() ? HeldElements() : Held;
}

void releaseElements(Context &Ctx, const HeldElements &Held,
                     const Block &Rewritten) {
  forEachStmt(Rewritten, [&](Stmt &S) {
    for (const Move &M : Held.StandIns)
      replaceIn(Ctx, S, M.Target, M.Value);
  });
}

} // namespace symflat::laws
