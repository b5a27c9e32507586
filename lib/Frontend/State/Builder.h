//===- Builder.h - Makes the IR of one function -----------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_STATE_BUILDER_H
#define SYMFLAT_LIB_FRONTEND_STATE_BUILDER_H

#include "AST/BodyText.h"
#include "AST/Labels.h"
#include "AST/Locals.h"
#include "State/CallTree.h"

namespace symflat::frontend {

/// Appends statements to one function, and remembers the first obstacle. It
/// lowers nothing itself. What it makes after an obstacle is thrown away.
class Builder {
public:
  using Action = llvm::function_ref<void()>;

  Builder(CallTree &Tree, const clang::FunctionDecl &Source);
  Builder(const Builder &) = delete;

  const ir::Type &typeOf(const clang::Expr *E) {
    return Tree.Typing.get(E->getType());
  }
  ir::Origin originOf(const clang::Stmt *S) {
    return {Tree.File.locate(S->getBeginLoc()), nullptr, InText.Current};
  }
  /// The parameter or local that \p Name means at \p At, or null.
  const clang::ValueDecl *localAt(llvm::StringRef Name,
                                  clang::SourceLocation At);
  const Labels &labels() const { return Jumps; }
  /// Notes that the directives and macros in \p Part have been provided for.
  void noteHandled(ir::Span Part);
  bool isHandled(unsigned Offset) const;
  /// Runs \p Lower, and notes its result as the meaning of \p E.
  const ir::Expr *noting(const clang::Expr *E,
                         llvm::function_ref<const ir::Expr *()> Lower);

  // Obstacles.
  /// Notes an obstacle. \returns a stand-in for the value of \p At, if any.
  const ir::Expr *fail(const clang::Stmt *At, const llvm::Twine &Reason);
  void fail(clang::SourceLocation At, const llvm::Twine &Reason);
  /// Notes \p Hazard, if there is one. \returns whether there is.
  bool fail(const std::optional<Obstacle> &Hazard);
  bool failed() const { return Failure.has_value(); }
  /// Gives up the obstacle, if any, so that lowering can go on.
  std::optional<Obstacle> takeFailure() {
    return std::exchange(Failure, std::nullopt);
  }

  // Statements.
  /// The block that statements are being appended to.
  ir::Block &block() { return *Out; }
  ir::Stmt &emit(ir::Stmt S);
  ir::Stmt &assign(const ir::Expr *Target, const ir::Expr *Value,
                   bool Initializes = false);
  /// Assigns an aggregate scalar by scalar, if it is small.
  void copy(const ir::Expr *Target, const ir::Expr *From, bool Initializes);
  void zero(const ir::Expr *Target, const clang::Expr *Use);
  /// The statements that \p Lower emits, as a block of their own.
  ir::Block collect(Action Lower);

  // Variables.
  ir::Variable &makeVariable(llvm::StringRef Name, clang::QualType T,
                             ir::Storage Kind);
  /// Whether a variable or a temporary of the type \p T can be lowered.
  bool canHold(clang::QualType T);
  const ir::Expr *temporary(llvm::StringRef Name, clang::QualType T);
  const ir::Expr *makeTemporary(llvm::StringRef Name, const ir::Type &Ty,
                                bool IsReference = false);
  /// A temporary that has been given \p Value.
  const ir::Expr *save(llvm::StringRef Name, const ir::Expr *Value,
                       bool IsReference = false);
  /// \p Place, which is \p E, in a form that names the same object after any
  /// store to memory; and, if \p Always, after any store to a variable.
  const ir::Expr *stabilize(const ir::Expr *Place, const clang::Expr *E,
                            bool Always = false);
  /// \p Place, of type \p T, by way of a new reference to it.
  const ir::Expr *viaReference(const ir::Expr *Place, clang::QualType T);

  // Expressions.
  /// Whether a later statement could change the value of \p E, or if \p AsPlace
  /// which object it is.
  bool mayChange(const ir::Expr *E, bool AsPlace);
  const ir::Expr *convert(const ir::Expr *Value, const ir::Type &To);
  const ir::Expr *compare(ir::Op Relation, const ir::Expr *Left,
                          const ir::Expr *Right);
  const ir::Expr *zeroOf(const ir::Type &Ty);
  /// The value of the aggregate \p Place, made from its parts if it can be.
  const ir::Expr *aggregateValue(const ir::Expr *Place);
  /// \p Value, less a conversion that only makes it as wide as a pointer.
  const ir::Expr *asSubscript(const ir::Expr *Value);

  CallTree &Tree;
  ir::Context &Ctx;
  clang::ASTContext &AST;
  const clang::FunctionDecl &Source;
  const bool IsEntry;
  ir::Function &Result;
  const BodyText Text;
  /// Whether passages are recorded.
  bool CopiesText;
  /// Where lowering is in the text, as ir::Passage has these.
  struct TextPosition {
    const ir::Passage *Current = nullptr;
    const ir::Passage *Outer = nullptr;
    unsigned BlockStart = 0;
  } InText;
  struct Meaning {
    const ir::Expr *Value;
    /// Whether a call in it is to be inlined.
    bool HasCall;
  };
  /// The uses of constants and variables that have kept their names.
  llvm::DenseSet<const clang::Expr *> Lowered;
  /// What each expression became, unless it stores something.
  llvm::DenseMap<const clang::Expr *, Meaning> Meanings;
  /// The origin of the statements that are emitted without one.
  ir::Origin Here;
  /// Whether the function so far may write what its caller can read.
  bool Writes = false;
  bool MayThrow = false;
  /// Whether each temporary of the current full expression has to become a
  /// variable, as that is being taken apart.
  bool NamesTemporaries = false;

private:
  const ir::Expr *withoutTemporaries(const ir::Expr *E);

  ir::Block *Out;
  const Labels Jumps{Source.getBody()};
  std::optional<Locals> Scopes;
  /// Disjoint stretches: the end of each, by its start.
  std::map<unsigned, unsigned> Handled;
  /// The value that each temporary holds, and the expressions that have none.
  llvm::DenseMap<const ir::Expr *, const ir::Expr *> Saved;
  /// How many calls, and how many statements that do more than hold a value,
  /// have been emitted.
  unsigned CallCount = 0, StoreCount = 0;
  std::optional<Obstacle> Failure;
  /// Values that cannot change. Each link of a long sum asks about the last.
  llvm::DenseSet<const ir::Expr *> Settled;
};

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_STATE_BUILDER_H
