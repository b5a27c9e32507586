//===- Operands.cpp - Lowers operands, and keeps their order --------------===//

#include "State/Operands.h"

namespace symflat::frontend {

llvm::SmallVector<const ir::Expr *, 4> Operands::finish() {
  auto MayWrite = [&](const ir::Stmt &S) {
    const ir::Variable *Owner =
        S.is(ir::StmtKind::Assign) ? ir::storageOf(S.Target) : nullptr;
    return (S.is(ir::StmtKind::Assign) && !(Owner && Owner->isIntroduced())) ||
           (S.is(ir::StmtKind::Call) &&
            Build.Tree.Writers.contains(S.call().Callee)) ||
           (S.Value && S.Value->effects() == ir::Effect::Outside);
  };
  ir::Block &Out = Build.block();
  size_t End = Out.size();
  while (!Items.empty() && End > Items.front().Position &&
         !ir::anyStmt({Out[End - 1]}, MayWrite))
    --End;
  llvm::SmallVector<const ir::Expr *, 4> Result(Items.size());
  for (size_t I = Items.size(); I--;) {
    const Item &Next = Items[I];
    Result[I] = Next.Operand;
    if (Next.Position >= End)
      continue;
    bool AsPlace = !Next.PlaceType.isNull();
    if (!Build.mayChange(Next.Operand, AsPlace))
      continue;
    ir::Block Saving = Build.collect([&] {
      Result[I] = AsPlace ? Build.viaReference(Next.Operand, Next.PlaceType)
                          : Build.save("operand", Next.Operand);
    });
    Out.insert(Out.begin() + Next.Position, Saving.begin(), Saving.end());
  }
  return Result;
}

} // namespace symflat::frontend
