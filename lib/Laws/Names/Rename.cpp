//===- Rename.cpp - Gives each local the name that was proposed -----------===//

#include "Names/Names.h"
#include "Tidy/Occurrences.h"

#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// The first of the stores among \p Users that give \p Local a new value, if
/// they all propose the same. A variable that cases share has no one name.
static const Stmt *findAgreedStore(const Expr *Local, const Block &Users) {
  const Stmt *First = nullptr;
  for (const Stmt *S : Users) {
    if (S->Target != Local || mentions(S->Value, Local))
      continue;
    if (First && First->Derived.Naming.Name != S->Derived.Naming.Name)
      return nullptr;
    First = First ? First : S;
  }
  return First;
}

/// Whether \p Local meets anything that its view replaces, as a step that
/// starts as a constant meets the coordinate that it is added to.
static bool meetsReplaced(const Expr *Local, const Block &Users,
                          const DenseMap<const Expr *, const Expr *> &Renamed) {
  bool Meets = false;
  for (const Stmt *S : Users)
    forEachNode(*S, [&](const Expr *Node) {
      if (Meets || Node == Local || !Node->isPlace())
        return;
      const std::string Name = nameOfCell(Node);
      Meets =
          Renamed.contains(Node) || any_of(S->Derived.View, [&](const Move &M) {
            return nameOfCell(withoutSign(M.Value)) == Name;
          });
    });
  return Meets;
}

/// What to call \p Local in place of \p Name, as it holds the negative of its
/// value.
static std::string nameOfNegated(const Variable &Local, const Block &Users,
                                 const std::string &Name,
                                 const Vocabulary &Known) {
  const Phrase Old = Known.split(Local.Name);
  // The least of some values is the greatest of their negatives.
  std::string Opposite = Known.respell(Name, [&](const std::string &Word) {
    StringRef Other = is_contained(Old, Word) ? oppositeOf(Word) : "";
    return Other.empty() ? Word : Other.str();
  });
  // Under a mirror, the change of sign takes it back to the caller's axes.
  bool IsMirrored =
      any_of(Users, [](const Stmt *S) { return mirrorsAny(S->Derived.View); });
  return IsMirrored ? Opposite : Known.negative(Name);
}

void renameLocals(Context &Ctx, Function &F) {
  MapVector<const Expr *, Block> Users;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Assign) && S.Target->is(Op::Variable) &&
        S.Target->variable().isMovable() &&
        (!S.Derived.Naming.Name.empty() || S.Derived.Naming.IsNegated))
      Users[S.Target];
  });
  if (Users.empty())
    return;
  forEachStmt(F.Body, [&](Stmt &S) {
    forEachNode(S, [&](const Expr *Node) {
      if (auto *Found = Users.find(Node);
          Found != Users.end() &&
          (Found->second.empty() || Found->second.back() != &S))
        Found->second.push_back(&S);
    });
  });

  std::optional<Vocabulary> Known;
  DenseMap<const Expr *, const Expr *> Renamed;
  // Those that are sure come first, as the others may only meet one of them.
  for (bool IsSure : {true, false})
    for (const auto &[Local, List] : Users) {
      const Stmt *Store = findAgreedStore(Local, List);
      if (!Store || Store->Derived.Naming.IsSure != IsSure)
        continue;
      const Proposal &Naming = Store->Derived.Naming;
      Variable Changed = Local->variable();
      if (!Naming.Name.empty() &&
          (IsSure || meetsReplaced(Local, List, Renamed)))
        Changed.Name = Naming.Name;
      // Cases that share a variable may differ in its sign.
      if (Changed.Kind != Storage::Temporary &&
          all_of(List, [Local = Local](const Stmt *S) {
            return S->Target != Local || mentions(S->Value, Local) ||
                   S->Derived.Naming.IsNegated;
          })) {
        if (!Known)
          Known = vocabularyOf(F);
        Changed.Name =
            nameOfNegated(Local->variable(), List, Changed.Name, *Known);
      }
      if (Changed.Name != Local->variable().Name)
        Renamed[Local] = Ctx.variable(*Ctx.make(std::move(Changed)));
    }

  std::function<const Expr *(const Expr *)> Rename = [&](const Expr *E) {
    const Expr *New = Renamed.lookup(E);
    return New ? New : Ctx.mapOperands(E, Rename);
  };
  forEachStmt(F.Body, [&](Stmt &S) { mapExprs(S, Rename); });
}

} // namespace symflat::laws
