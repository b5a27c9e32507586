//===- Stmt.h - Statements and functions ------------------------*- C++ -*-===//

#ifndef SYMFLAT_IR_STMT_H
#define SYMFLAT_IR_STMT_H

#include "symflat/IR/Expr.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::ir {

struct SourceFile {
  std::string Path;
  std::string Text;
};

struct Location {
  const SourceFile *File = nullptr;
  unsigned Line = 0;
  unsigned Column = 0;
  bool operator==(const Location &) const = default;
};

struct Function;
struct Passage;

/// One component, "Target := Value", of a simultaneous assignment.
struct Move {
  const Expr *Target;
  const Expr *Value;
  bool operator==(const Move &) const = default;
};
using Assignment = std::vector<Move>;

/// One inlined call.
struct Frame {
  const Function *Callee = nullptr;
  Location CallSite;
  const Frame *Caller = nullptr;
  /// The statement that has the call.
  const Passage *Text = nullptr;
  /// Each parameter of Callee, and what stands for it in the inlined code.
  llvm::ArrayRef<Move> Arguments;
};

/// Where a statement was written, and through which calls it was reached.
struct Origin {
  Location At;
  const Frame *Call = nullptr;
  const Passage *Text = nullptr;
};

enum class StmtKind {
  Assign,   ///< Target = Value.
  Evaluate, ///< Value, for its effects.
  If,       ///< If Value, Body; otherwise Else.
  Loop,     ///< While Value: Body, then Else, which is the step.
  Break,
  Continue,
  Return, ///< With Value, if that is not null.
  Comment,
  Declare, ///< The variable Target, with Value if any; made last, for printing.
  Scope,   ///< Body, with the destructors of what it declares at its end.
  Call,    ///< Target, if any, gets the result; gone after inlining.
  Region,  ///< Body, which a Leave skips the rest of; gone after inlining.
  Leave,
};

/// How the author wrote a statement, where the IR makes no difference.
enum class Form {
  Plain,
  Compound,   ///< x += y
  Prefix,     ///< ++x
  Postfix,    ///< x++
  For,        ///< A for loop.
  LoopStart,  ///< A store in the head of the next loop.
  Discarded,  ///< An Evaluate whose result used to be stored.
  Expression, ///< An If that stands for "?:", "&&", "||" or a loop's test.
  Case,       ///< An If that stands for one case of a switch.
  Guard,      ///< An If whose Else is what followed it, as its Body jumps away.
};

struct Stmt;
using Block = std::vector<Stmt *>;

/// Marks the Assign that gives a variable its first value. No earlier value is
/// read after it, even in a later round of a loop.
struct FirstStore {};
/// Marks a Loop whose Body runs once before the first test.
struct TestsLast {};
/// Pairs a Leave with its Region.
struct Label {
  unsigned Number;
};
/// What a Call calls.
struct Invocation {
  const Function *Callee;
  llvm::ArrayRef<const Expr *> Arguments;
};

/// Marks the place of a declaration of the entry's that has no initializer. It
/// is on a Comment until the Declare is made.
struct DeclaredHere {
  const Variable *Local;
};

/// How far a store is to be left as it is.
enum class Hold {
  None,
  Unmerged, ///< Its value is not carried forward to take its target's place.
  /// And it stays, though dead, so long as its target is ever read. So the
  /// parts of a struct stay together. A loop that is Kept is not unrolled.
  Kept,
};

/// What a store would have its target called.
struct Proposal {
  /// Empty for the name that it has.
  llvm::StringRef Name;
  /// Whether the value that is stored bears that out.
  bool IsSure = false;
  /// Whether the target has come to hold the negative of the author's value.
  bool IsNegated = false;
  /// Whether the value is only part of an expression to the helper's caller.
  bool IsNeedless = false;
};

/// How the laws came to write a statement.
struct Provenance {
  /// The transformation that was pending.
  llvm::ArrayRef<Move> Pending;
  /// The numbers of the steps that made it, if there was an observer.
  llvm::ArrayRef<unsigned> Steps;
  /// The cells that the author could name there, and what each is in the
  /// output. Unlike Pending, it covers arguments that were passed by value.
  llvm::ArrayRef<Move> View;
  Proposal Naming;
  /// The other statements whose values were merged into it.
  llvm::ArrayRef<const Passage *> Merged;
  /// Whether it is a statement of the entry that no law has had to change.
  bool IsIntact = false;
  /// Whether it carries out a pending transformation. Its origin is then the
  /// place that the transformation could not pass.
  bool CarriesOut = false;
  /// When the walk wrote it, as laws::Step counts; 0 before the walk.
  unsigned Moment = 0;
};

/// StmtKind says which of the operands and blocks each kind has, and
/// findMalformation checks it.
struct Stmt {
  StmtKind Kind = StmtKind::Comment;
  Origin From;
  const Expr *Target = nullptr;
  const Expr *Value = nullptr;
  Block Body;
  Block Else;
  Form Written = Form::Plain;
  std::variant<std::monostate, FirstStore, TestsLast, Label, Invocation,
               DeclaredHere>
      Detail;
  /// The text of a Comment, or the comment that ends another statement's line.
  llvm::StringRef Comment;
  Provenance Derived;
  Hold Held = Hold::None;

  bool is(StmtKind Other) const { return Kind == Other; }
  /// Whether it is an Assign, or a Declare with a value.
  bool isStore() const {
    return is(StmtKind::Assign) || (is(StmtKind::Declare) && Value);
  }
  bool isFirstStore() const {
    return std::holds_alternative<FirstStore>(Detail);
  }
  void setFirstStore(bool IsFirst) {
    if (IsFirst)
      Detail = FirstStore{};
    else if (isFirstStore())
      Detail = {};
  }
  /// Whether it gives its value to a variable that needs an initializer.
  bool isCreation() const {
    return isFirstStore() && Target->is(Op::Variable) &&
           Target->type().NeedsInitializer;
  }
  /// The local that the author declared here without a value; or null.
  const Variable *declaredHere() const {
    const auto *Mark = std::get_if<DeclaredHere>(&Detail);
    return Mark ? Mark->Local : nullptr;
  }
  bool testsLast() const { return std::holds_alternative<TestsLast>(Detail); }
  unsigned label() const { return std::get<Label>(Detail).Number; }
  const Invocation &call() const { return std::get<Invocation>(Detail); }
};

/// What stops a build that a rewrite does not fit.
struct Guard {
  /// Empty if there is no way to.
  std::string Lines;
  /// What they check, as in "N == 4".
  std::string Fact;
};

/// A fact about the build that a rewrite relies on.
struct Premise {
  /// How much it asks of a type. Each implies those before it.
  enum class Typing { None, AnyFloating, FloatOrDouble, Exact };

  /// What it is about. Of two with one subject, the stricter serves for both.
  std::string Subject;
  ir::Guard Guard;
  Typing Strictness = Typing::None;
  /// Where the guard goes in the main file, if not at the start of the entry's
  /// body.
  std::optional<unsigned> At;
  /// Whether the text that relies on it has the guard already.
  bool IsGuardedInPlace = false;
};

struct Function {
  std::string Name;
  Location At;
  /// Stands for the function in the source, however often that is lowered.
  const void *Declaration = nullptr;
  /// Starting with "this", for a member function.
  std::vector<const Variable *> Parameters;
  /// What each call gets a fresh copy of. A lambda's captures are not listed.
  std::vector<const Variable *> Locals;
  const Type *ReturnType = nullptr;
  /// Where a helper leaves its result. Only an entry has Return statements.
  const Variable *Result = nullptr;
  Block Body;
  /// The braces around the body, if its text may be copied.
  const Passage *Text = nullptr;
  /// The forms that the meaning of a passage may have after the passes, if no
  /// law has changed it.
  llvm::DenseMap<const Passage *, std::vector<Block>> Patterns =
      decltype(Patterns)();
  std::vector<const Premise *> Premises;
  /// The varying constants whose values, and the references whose targets, are
  /// not to be put in their places.
  llvm::DenseSet<const Expr *> Unresolved = decltype(Unresolved)();
  /// The length of the body's text, if the author wrote it.
  unsigned Lines = 0;
  /// The pairs of pointers and globals whose objects are assumed not to
  /// overlap. Each pair is listed in both orders.
  llvm::DenseSet<std::pair<const Variable *, const Variable *>> Disjoint =
      decltype(Disjoint)();
};

/// Calls \p Visit on every statement in \p Statements, parents first.
void forEachStmt(const Block &Statements,
                 llvm::function_ref<void(Stmt &)> Visit);
/// Calls \p Visit on every block in \p Statements and on it, innermost first.
void forEachBlock(Block &Statements, llvm::function_ref<void(Block &)> Visit);
/// Calls \p Visit on the expressions of \p S itself, its target included.
void forEachExpr(const Stmt &S, ExprVisitor Visit);
/// Calls \p Visit on every node of those expressions, parents first.
void forEachNode(const Stmt &S, ExprVisitor Visit);
/// Replaces the target and the value of \p S by what \p Map makes of them.
void mapExprs(Stmt &S, llvm::function_ref<const Expr *(const Expr *)> Map);
/// Calls \p Visit on each variable that escapes in \p S itself: its address is
/// taken, or it is lent to text that symflat does not look into.
void forEachEscape(const Stmt &S,
                   llvm::function_ref<void(const Variable &)> Visit);
/// Calls \p Visit on each whole place that \p S itself reads.
void forEachRead(const Stmt &S, ExprVisitor Visit);
/// Whether \p Test holds for any statement in \p Statements, at any depth.
bool anyStmt(const Block &Statements,
             llvm::function_ref<bool(const Stmt &)> Test);
/// Whether control may reach the end of \p Statements.
bool mayFallThrough(const Block &Statements);
/// Whether \p Statements has a \p Jump (Break or Continue) outside its loops.
bool hasLoopJump(const Block &Statements, StmtKind Jump);
/// Whether \p S is source text that is kept as written.
bool isAsWritten(const Stmt &S);
/// Whether \p S is an If that stands for an #if.
bool isDirective(const Stmt &S);
/// Whether \p S is such text, or an #if around such text, and a declaration.
bool declaresAsWritten(const Stmt &S);
/// How deep \p Statements nests as printed, where "else if" adds no level.
unsigned nestingDepth(const Block &Statements);

} // namespace symflat::ir

#endif // SYMFLAT_IR_STMT_H
