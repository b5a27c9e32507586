//===- Statements.h - Spells statements from the IR -------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_STATEMENTS_H
#define SYMFLAT_LIB_EMIT_STATEMENTS_H

#include "Usage.h"

#include "symflat/Emit/Emit.h"
#include "symflat/IR/Print.h"

namespace symflat::emit {

/// Spells the simple statements and the heads that have no text to copy.
class StatementPrinter {
public:
  StatementPrinter(ir::Context &Ctx, const ir::Printer &P, const Usage &Uses,
                   const Surroundings &Around)
      : Ctx(Ctx), P(P), Uses(Uses), Around(Around) {}

  /// The first of \p Code, which is dropped from it with the stores that go
  /// into an initializer.
  std::string simple(llvm::ArrayRef<ir::Stmt *> &Code) const;
  /// The head of the Loop \p S, with \p Starts; for a do loop, its end.
  std::string loop(const ir::Stmt &S, llvm::ArrayRef<ir::Stmt *> Starts) const;

private:
  std::string declarator(const ir::Variable &V, unsigned Writes) const;
  std::string assignment(const ir::Stmt &S) const;
  std::optional<std::string>
  initializer(const ir::Expr *Place, llvm::ArrayRef<ir::Stmt *> &Rest) const;
  std::string declaration(const ir::Stmt &S,
                          llvm::ArrayRef<ir::Stmt *> &Rest) const;
  std::string evaluation(const ir::Stmt &S) const;
  std::string returned(const ir::Expr *Value) const;

  ir::Context &Ctx;
  const ir::Printer &P;
  const Usage &Uses;
  const Surroundings &Around;
};

/// A chain of Ifs that was a switch, and can be one again.
struct Switch {
  const ir::Expr *Selector = nullptr;
  /// Each If, and the constants that lead into its Body.
  std::vector<std::pair<const ir::Stmt *, std::vector<const ir::Expr *>>> Cases;
};
std::optional<Switch> findSwitch(const ir::Stmt &First);

/// The variables that \p S, which is kept as written, declares and that \p Rest
/// of its block no longer uses.
std::vector<const ir::Variable *> findUnused(const ir::Stmt &S,
                                             llvm::ArrayRef<ir::Stmt *> Rest);

/// \p Comment in a form that cannot swallow the line after it, wherever it is
/// put and however it is wrapped. A backslash continues a line comment.
std::string withoutSplices(llvm::StringRef Comment);

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_STATEMENTS_H
