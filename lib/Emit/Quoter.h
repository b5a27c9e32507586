//===- Quoter.h - Writes code in the author's words -------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_QUOTER_H
#define SYMFLAT_LIB_EMIT_QUOTER_H

#include "Match.h"
#include "Usage.h"

#include "llvm/ADT/StringSet.h"

namespace symflat::emit {

using Seams = llvm::SmallVector<std::pair<unsigned, unsigned>>;

/// The text of a passage, standing for some statements.
struct Quotation {
  std::string Text;
  /// The statements that it stands for.
  llvm::ArrayRef<ir::Stmt *> Code;
  /// For a head: its If or Loop, and the statements under it.
  const ir::Stmt *Head = nullptr;
  llvm::SmallVector<llvm::ArrayRef<ir::Stmt *>, 2> Arms;
  /// Whether the text declares a variable.
  bool Declares = false;
  /// Where the source resumes after each hole, and where Text does.
  Seams Resumes;
};

/// Copies the author's text for the code that still has its shape.
class Quoter {
public:
  /// From now on, \p P uses the phrases of the statement that is selected.
  Quoter(ir::Printer &P, const ir::Function &Flat, const Usage &Uses);
  Quoter(const Quoter &) = delete;

  void select(const ir::Stmt &S);
  /// The text of \p Source, if it means what \p Code starts with.
  std::optional<Quotation> quote(const ir::Passage &Source,
                                 llvm::ArrayRef<ir::Stmt *> Code);

  void declare(const ir::Variable &V);
  /// \returns what leaveScope takes to undo all later declarations.
  size_t enterScope() const { return Hidden.size(); }
  void leaveScope(size_t Entered);

private:
  bool isUsable(const ir::Passage &Source) const;
  bool keepsScopes(const Match &Found, llvm::ArrayRef<ir::Stmt *> Code) const;
  bool hasNames(const Match &Found) const;
  std::optional<ir::Printer::Printed> borrow(const ir::Expr *E) const;
  void fill(const Match &Found, std::string &Out,
            Seams *Resumes = nullptr) const;
  void fill(const ir::Passage &In, const ir::Phrase &Hole, const ir::Expr *E,
            std::string &Out) const;

  ir::Printer &P;
  const ir::Function &Flat;
  const Usage &Uses;
  /// The locals that are in scope, by name; and what each declaration has
  /// hidden.
  llvm::StringMap<const ir::Variable *> InScope;
  std::vector<std::pair<std::string, const ir::Variable *>> Hidden;
  /// Where an expression that is not in its own place may find its text.
  llvm::SmallVector<std::pair<const ir::Passage *, const ir::Phrase *>, 16>
      Candidates;
  /// The labels that have been written.
  llvm::StringSet<> Labels;
};

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_QUOTER_H
