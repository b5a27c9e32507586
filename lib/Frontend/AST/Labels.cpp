//===- Labels.cpp - Where a goto can lead ---------------------------------===//

#include "AST/Labels.h"

#include "AST/Search.h"

using namespace clang;

namespace symflat::frontend {

Labels::Labels(const Stmt *Body) : HasAddresses(contains<AddrLabelExpr>(Body)) {
  count(Body, All);
}

void Labels::count(const Stmt *S, Counts &Into) const {
  anyNode(S, [&](const Stmt &Node) {
    if (HasAddresses &&
        isa<LabelStmt, GotoStmt, IndirectGotoStmt, AddrLabelExpr>(Node))
      ++Into[nullptr];
    else if (const auto *Label = dyn_cast<LabelStmt>(&Node))
      ++Into[Label->getDecl()];
    else if (const auto *Jump = dyn_cast<GotoStmt>(&Node))
      ++Into[Jump->getLabel()];
    return false;
  });
}

bool Labels::areClosed(ArrayRef<const Stmt *> Statements) const {
  Counts Here;
  for (const Stmt *S : All.empty() ? ArrayRef<const Stmt *>() : Statements)
    count(S, Here);
  return llvm::all_of(Here, [&](const auto &Entry) {
    return Entry.second == All.lookup(Entry.first);
  });
}

size_t Labels::stretchAt(ArrayRef<const Stmt *> Statements) const {
  if (All.empty() ||
      (!isa<LabelStmt>(Statements[0]) && areClosed(Statements[0])))
    return 0;
  Counts Available, Met;
  for (const Stmt *S : Statements)
    count(S, Available);
  for (auto [I, S] : llvm::enumerate(Statements)) {
    count(S, Met);
    if (llvm::all_of(Met, [&](const auto &Entry) {
          return Entry.second == All.lookup(Entry.first) ||
                 Available.lookup(Entry.first) != All.lookup(Entry.first);
        }))
      return I || isa<LabelStmt>(S) ? I + 1 : 0;
  }
  llvm_unreachable("all that is available has been met");
}

} // namespace symflat::frontend
