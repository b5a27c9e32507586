//===- Liberties.cpp - Resolves only what the laws need -------------------===//

#include "Text/Text.h"

#include "symflat/IR/Limits.h"

#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static SetVector<const Expr *> findLiberties(const Function &Entry) {
  SetVector<const Expr *> Found;
  SetVector<const Function *> Functions;
  Functions.insert(&Entry);
  for (size_t I = 0; I != Functions.size(); ++I)
    forEachStmt(Functions[I]->Body, [&](Stmt &S) {
      if (S.is(StmtKind::Call))
        Functions.insert(S.call().Callee);
      if (!I && S.From.Text && S.isFirstStore() && S.Target->is(Op::Variable) &&
          S.Target->type().isPointer() &&
          !S.Target->variable().isIntroduced() &&
          (S.Value->is(Op::Address) || S.Value->is(Op::Variable)))
        Found.insert(S.Target);
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Verbatim) && Node->text().Assumed)
          Found.insert(Node);
      });
    });
  return Found;
}

Function withFewestLiberties(
    const Function &Entry,
    function_ref<std::optional<Shortfall>(const Function &)> Try) {
  const SetVector<const Expr *> All = findLiberties(Entry);
  const std::optional<Shortfall> Best = All.empty() ? std::nullopt : Try(Entry);
  Function Result = Entry;
  // Halves that cannot be given up whole are halved again, while trials last.
  std::vector<ArrayRef<const Expr *>> Groups = {All.getArrayRef()};
  for (size_t I = 0; Best && I != Groups.size() && I != caps::LibertyTrials;
       ++I) {
    const ArrayRef<const Expr *> Group = Groups[I];
    Function Leaner = Result;
    Leaner.Unresolved.insert(Group.begin(), Group.end());
    const std::optional<Shortfall> Now = Try(Leaner);
    if (Now && std::ranges::equal(*Now, *Best, std::less_equal()))
      Result = std::move(Leaner);
    else if (Group.size() > 1)
      Groups.insert(Groups.end(), {Group.take_front(Group.size() / 2),
                                   Group.drop_front(Group.size() / 2)});
  }
  return Result;
}

} // namespace symflat::laws
