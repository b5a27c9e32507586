//===- ResultRoutes.cpp - References into what outside calls return -------===//
//
// After "double &x = line.points()[0].x", the laws can only move x if it
// overlaps nothing else that the function touches. The result of a call counts
// as a route of its own when the source gives a reason to think so: it is a
// different part of the same call's result, or of the same function's result
// for another constant, and the function does not reach that part in any other
// way. It may then be assumed disjoint, like a parameter's object. Otherwise
// the memory stays unknown.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
/// The steps from an outside call to a scalar, with the call's own operands.
struct ResultPath {
  const Expr *Call = nullptr;
  /// A member or a constant subscript for each step, outermost first.
  std::vector<std::variant<const Member *, int64_t>> Steps;
};
using Definitions = DenseMap<const Expr *, const Expr *>;
} // namespace

/// Follows \p E, a place or a pointer, back to the call that it came from.
static std::optional<ResultPath> traceToCall(const Expr *E,
                                             const Definitions &Defined) {
  if (E->is(Op::Verbatim))
    return ResultPath{E, {int64_t{0}}};
  if (E->is(Op::Variable))
    return Defined.lookup(E) ? traceToCall(Defined.lookup(E), Defined)
                             : std::nullopt;
  if (!E->isPlace() && !E->is(Op::Address))
    return std::nullopt;
  // A pointer loaded from the result leads to some other object.
  if (E->is(Op::Index) && !E->usesAsPlace(0) && E->operand(0)->isPlace() &&
      !E->operand(0)->is(Op::Variable))
    return std::nullopt;
  std::optional<ResultPath> Path = traceToCall(E->operand(0), Defined);
  if (!Path || E->is(Op::Address))
    return Path;
  if (E->is(Op::Field)) {
    Path->Steps.emplace_back(&E->member());
    return Path;
  }
  std::optional<int64_t> Offset = evaluateInteger(E->operand(1));
  auto *Last = std::get_if<int64_t>(&Path->Steps.back());
  if (Offset && E->usesAsPlace(0))
    Path->Steps.emplace_back(*Offset);
  else if (Offset && Last)
    *Last += *Offset;
  else if (Offset != 0)
    return std::nullopt;
  return Path;
}

/// Whether two calls are the same but for constants; sets \p Differ if those
/// do.
static bool areAlike(const Expr *A, const Expr *B, const Definitions &Defined,
                     bool &Differ) {
  if (A->isConstant() && B->isConstant()) {
    Differ |= evaluateInteger(A) != evaluateInteger(B);
    return evaluateInteger(A) && evaluateInteger(B);
  }
  if (A->op() != B->op() || A->operands().size() != B->operands().size())
    return false;
  if (A->is(Op::Variable))
    return A == B ? A->type().Kind != TypeKind::Integer
                  : Defined.lookup(A) && Defined.lookup(B) &&
                        areAlike(Defined.lookup(A), Defined.lookup(B), Defined,
                                 Differ);
  if (A->is(Op::Verbatim) ? A->text().Pieces != B->text().Pieces
                          : A->is(Op::Field) && &A->member() != &B->member())
    return false;
  return all_of(zip(A->operands(), B->operands()), [&](const auto &Pair) {
    return areAlike(std::get<0>(Pair), std::get<1>(Pair), Defined, Differ);
  });
}

static const Member *lastMember(const ResultPath &Path) {
  const auto *Last = std::get_if<const Member *>(&Path.Steps.back());
  return Last ? *Last : nullptr;
}

/// Calls \p Visit on each variable that the value of \p E comes from.
static void forEachSource(const Expr *E, const Definitions &Defined,
                          ExprVisitor Visit) {
  forEachNode(E, [&](const Expr *Node) {
    if (!Node->is(Op::Variable))
      return;
    Visit(Node);
    if (const Expr *Definition = Defined.lookup(Node))
      forEachSource(Definition, Defined, Visit);
  });
}

static bool areApart(const ResultPath &A, const ResultPath &B,
                     const Definitions &Defined) {
  if (lastMember(A) && lastMember(B) && lastMember(A) != lastMember(B))
    return true;
  // An object that this function made may hold one address twice.
  bool IsOwn = false;
  forEachSource(A.Call, Defined, [&](const Expr *V) {
    IsOwn |= !V->type().isScalar() &&
             V->variable().Kind != Storage::Parameter &&
             V->variable().Kind != Storage::Global;
  });
  bool Differ = false;
  return (!IsOwn || A.Steps != B.Steps) &&
         areAlike(A.Call, B.Call, Defined, Differ) &&
         (Differ || A.Steps != B.Steps);
}

/// The variables whose addresses, or the addresses in which, \p F stores or
/// gives to outside code. Any object may hold them from then on, as a tuple of
/// references or a view does. Null stands for all of them.
static DenseSet<const Expr *> findCaptured(const Function &F,
                                           const Definitions &Defined) {
  DenseSet<const Expr *> Captured;
  auto Capture = [&](const Expr *E, bool IsPlace) {
    if (IsPlace || !(E->type().isIntegral() || E->type().isFloat()))
      forEachSource(E, Defined, [&](const Expr *V) { Captured.insert(V); });
  };
  forEachStmt(F.Body, [&](Stmt &S) {
    if (isAsWritten(S))
      Captured.insert(nullptr);
    if (S.Value && S.Value->is(Op::Verbatim) && runsOutsideCode(S))
      for (auto [I, Operand] : enumerate(S.Value->operands()))
        Capture(Operand, S.Value->usesAsPlace(I));
    else if (S.is(StmtKind::Assign) && !S.Value->is(Op::Verbatim) &&
             !Defined.lookup(S.Target))
      Capture(S.Value, /*IsPlace=*/false);
  });
  return Captured;
}

/// Whether \p Place could be what \p Path leads to, going by what the call got.
static bool couldBeReturned(const Expr *Place, const ResultPath &Path,
                            const Definitions &Defined,
                            const DenseSet<const Expr *> &Captured) {
  if (Place->is(Op::Field) && lastMember(Path) &&
      lastMember(Path) != &Place->member())
    return false;
  const Expr *Root = rootOf(Place);
  bool HasObject = false;
  bool Given = Captured.contains(Root) || Captured.contains(nullptr);
  forEachSource(Path.Call, Defined, [&](const Expr *V) {
    HasObject |= !V->type().isIntegral() && !V->type().isFloat();
    Given |= V == Root;
  });
  // A variable of this function is shared only if the function has shared it.
  const Variable *Owner = storageOf(Place);
  return Given || !HasObject || (Owner && Owner->Kind != Storage::Global) ||
         (Root->is(Op::Variable) && Root->variable().isMovable());
}

/// The pointers that are assigned in one place, and their values. In a loop,
/// outside code must have run earlier in the round: nothing is then pending,
/// known or left to store behind the pointer of the round before.
static void findDefinitions(const Block &Statements, bool MayBeStale,
                            Definitions &Defined) {
  for (const Stmt *S : Statements) {
    MayBeStale &= !(S->is(StmtKind::Assign) && S->Value->is(Op::Verbatim) &&
                    S->Value->text().Effects == Effect::Outside);
    if (S->is(StmtKind::Assign) && S->Target->is(Op::Variable) &&
        S->Target->type().isPointer()) {
      // What is read before it is assigned has two values. So no definition
      // leads back to itself.
      forEachNode(S->Value, [&](const Expr *Node) {
        if (Node->is(Op::Variable) && Node->type().isPointer())
          Defined.try_emplace(Node, nullptr);
      });
      auto [Entry, IsNew] = Defined.try_emplace(S->Target, S->Value);
      if (!IsNew || MayBeStale || !S->isFirstStore())
        Entry->second = nullptr;
    }
    findDefinitions(S->Body, MayBeStale || S->is(StmtKind::Loop), Defined);
    findDefinitions(S->Else, MayBeStale || S->is(StmtKind::Loop), Defined);
  }
}

void Memory::findResultRoutes() {
  Definitions Defined;
  findDefinitions(F.Body, /*MayBeStale=*/false, Defined);
  if (Defined.empty())
    return;
  MapVector<const Expr *, ResultPath> Results;
  SetVector<const Expr *> Others;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachAccess(S, [&](const Expr *Place) {
      if (!isShared(Place))
        return;
      const Expr *Root = rootOf(Place);
      bool ViaResult = isBehindPointer(Place) && Root->is(Op::Variable) &&
                       !escapes(Root->variable());
      std::optional<ResultPath> Path = ViaResult && Place->type().isScalar()
                                           ? traceToCall(Place, Defined)
                                           : std::nullopt;
      if (Path)
        Results.insert({Place, *Path});
      else if (objectOf(Place))
        Others.insert(Place);
    });
  });
  if (Results.size() > caps::ComparedPlaces)
    return;

  const DenseSet<const Expr *> Captured = findCaptured(F, Defined);
  // An aggregate that is read whole could hold anything.
  auto Compatible = [](const Expr *A, const Expr *B) {
    return &A->type() == &B->type() || !B->type().isScalar() ||
           (A->type().isIntegral() && B->type().isIntegral() &&
            (A->type().Bits == B->type().Bits || A->type().Bits == 8 ||
             B->type().Bits == 8));
  };
  for (const auto &[Place, Path] : Results) {
    for (const auto &[Other, OtherPath] : Results)
      if (rootOf(Place) != rootOf(Other) && Compatible(Place, Other) &&
          !areApart(Path, OtherPath, Defined))
        return;
    for (const Expr *Other : Others)
      if (Compatible(Place, Other) &&
          couldBeReturned(Other, Path, Defined, Captured))
        return;
  }
  // A route answers for every access through it, so all must have been traced.
  DenseSet<const Expr *> Untraced;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachAccess(S, [&](const Expr *Place) {
      if (isBehindPointer(Place) && !Results.count(Place))
        Untraced.insert(rootOf(Place));
    });
  });
  for (const auto &[Place, Path] : Results)
    if (!Untraced.contains(rootOf(Place))) {
      Routes.insert(rootOf(Place));
      HasAliases |= Results.size() + Others.size() > 1;
    }
}

} // namespace symflat::laws
