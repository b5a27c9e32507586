//===- BranchFree.cpp - Removes the branches of an entry ------------------===//

#include "BranchFree.h"

#include "symflat/Batch/BranchFree.h"

using namespace llvm;

namespace symflat {

Expected<emit::Code> printBranchFree(const frontend::Module &Lowered,
                                     const frontend::Entry &Entry, bool Exact,
                                     laws::Outcome &Flattened,
                                     std::vector<std::string> &Clauses) {
  Expected<batch::BranchFreeBody> Body =
      batch::removeBranches(Lowered, Entry, *Flattened.Flat, Exact);
  if (!Body)
    return Body.takeError();

  ir::Function &Assuming = *Lowered.Ctx->make(*Flattened.Flat);
  for (auto [A, B] : Body->Disjoint) {
    Assuming.Disjoint.insert({A, B});
    Assuming.Disjoint.insert({B, A});
    (A->isMovable() || B->isMovable() ? Flattened.Assumes.DistinctResults
                                      : Flattened.Assumes.DistinctRoutes) =
        true;
  }
  Flattened.Flat = &Assuming;
  Flattened.Improved = true;
  Flattened.Remainders.clear();
  Flattened.Assumes.ZeroSign |= Body->RelaxesZeros;
  Flattened.After = {.Calls = Body->Calls, .Negations = Body->Negations};

  auto Assume = [&](StringRef Clause) {
    if (!is_contained(Clauses, Clause))
      Clauses.push_back(Clause.str());
  };
  if (Body->HasStores)
    Assume("it may store an unchanged value");
  Assume("floating-point operations do not trap");
  std::string Guards;
  for (const ir::Premise *Next : emit::guardsInBody(Assuming)) {
    if (Next->Guard.Lines.empty())
      return ir::refuse({Entry.At},
                        "cannot remove the branches of '" + Entry.Name +
                            "' because it depends on " + Next->Subject +
                            ", which the output could not check");
    Guards += Next->Guard.Lines + "\n";
  }
  return emit::Code{
      .Text = "{\n" + Guards + Body->Text + "}", .Indent = "  ", .Unit = "  "};
}

} // namespace symflat
