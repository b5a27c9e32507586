//===- Ledger.h - What each path costs, against its source ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_REPORT_LEDGER_H
#define SYMFLAT_LIB_LAWS_REPORT_LEDGER_H

#include "Report/Tally.h"

#include <array>

namespace symflat::laws {

/// Compares the negations and moves on each path of the output with those on
/// the same path of the source. It keeps the shape that the output has when it
/// is first written, so later passes may change and drop statements freely.
class Ledger {
public:
  enum Kind { Negations, Moves };

  /// Notes that the source runs \p S, with \p Value for its value, when the
  /// output has come to the end of \p Out.
  void credit(const ir::Block &Out, const ir::Stmt &S, const ir::Expr *Value);
  /// Takes note of the output, once it is all written.
  void close(const ir::Block &Body);

  /// The statements that cost more than they did, on the path through \p F that
  /// exceeds its source the most; none if no path does. A loop may run any
  /// number of times, so each round has to balance.
  std::vector<const ir::Stmt *> findExcess(const ir::Function &F,
                                           Kind Of) const;

private:
  using Cost = std::array<int, 2>;
  struct Item {
    /// What the source has spent since the previous item.
    Cost Credit = {};
    /// Null at the end of a block.
    const ir::Stmt *Written = nullptr;
    ir::StmtKind Is = ir::StmtKind::Comment;
    bool Jumps = false;
    std::vector<Item> Body, Else;
  };
  class Auditor;
  static Cost costOf(const ir::Stmt &S, const ir::Expr *Value);
  std::vector<Item> itemize(const ir::Block &Statements) const;

  /// For each block, by the number of statements that it had at the time.
  llvm::DenseMap<std::pair<const ir::Block *, size_t>, Cost> Credits;
  /// The most that each statement of the source costs.
  llvm::DenseMap<Site, Cost> Own;
  std::vector<Item> Items;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_REPORT_LEDGER_H
