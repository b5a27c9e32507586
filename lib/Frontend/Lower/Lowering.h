//===- Lowering.h - Turns Clang's AST into IR -------------------*- C++ -*-===//
//
// Lowering takes each expression apart into statements, which have the effects,
// and a value, which has none. It understands a fixed list of constructs. Any
// other is an *obstacle*: a helper that has one stays a call, and a statement
// of the entry that has one is kept as written.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_LOWERING_H
#define SYMFLAT_LIB_FRONTEND_LOWERING_H

#include "BodyText.h"
#include "Hazards.h"
#include "Scopes.h"
#include "Types.h"

#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"

#include <set>

namespace symflat::frontend {

/// What lowering any entry of one file needs.
struct Unit {
  clang::Preprocessor &PP;
  clang::ASTContext &AST;
  const Request &Wanted;
  const Preprocessing &Preprocessed;
  const Index &Code;
  Effects Calls;
  Module &Result;
  Scopes InView;
  EnumOperators Operators;
  /// The first declarations of the static variables that may become locals.
  llvm::DenseSet<const clang::VarDecl *> Scratch =
      llvm::DenseSet<const clang::VarDecl *>();
  /// Where each outermost statement that is kept as written starts and ends.
  std::map<clang::SourceLocation, clang::SourceLocation> KeptStatements;
  std::map<const clang::Stmt *, llvm::DenseSet<const clang::Decl *>>
      NotJustRead;
  /// The functions that are to stay calls, as written.
  std::set<const clang::NamedDecl *> Keep;
  std::map<clang::FileID, const ir::SourceFile *> Files;

  bool isScratch(const clang::VarDecl &V) const {
    return Scratch.contains(V.getCanonicalDecl());
  }
  /// Whether \p Body does nothing with \p V but read values out of it.
  bool isJustRead(const clang::VarDecl &V, const clang::Stmt *Body);
  void noteKeptAsWritten(const clang::Stmt &S);
  bool isKeptAsWritten(clang::SourceLocation At) const;
  ir::Location locate(clang::SourceLocation At);
  llvm::Error refuse(clang::SourceLocation At, const llvm::Twine &Message) {
    return ir::refuse({locate(At)}, Message);
  }
};

/// Lowers \p Function, an entry or an instantiation of one, and says in
/// \p Described what names it leaves free.
llvm::Expected<Instance>
lowerEntry(Unit &File, const clang::FunctionDecl &Function, Entry &Described);

using PlaceMap = llvm::DenseMap<const clang::Decl *, const ir::Expr *>;

/// One attempt at an entry and its helpers.
struct Attempt {
  struct Helper {
    const clang::FunctionDecl *Source = nullptr;
    /// Null if it has to stay a call.
    const ir::Function *Code = nullptr;
    Obstacle Why;
    bool IsInProgress = false;
    bool IsRecursive = false;
    bool MayThrow = false;
    /// The parameters that only name something, and that Code does without.
    std::vector<const clang::ParmVarDecl *> Omitted;
  };
  /// The function or member that a variable is sure to name.
  struct Designation {
    const clang::ValueDecl *Designee = nullptr;
    /// Whether the variable has no value in the IR.
    bool IsOnlyName = false;
  };
  /// What a lambda's body finds under the names that it captures.
  struct Closure {
    std::string Name;
    PlaceMap Copies = PlaceMap();
    const ir::Expr *This = nullptr;
  };

  Attempt(Unit &File, const clang::FunctionDecl &Function,
          llvm::DenseSet<const clang::Decl *> &Pinned);
  const Helper &helper(const clang::FunctionDecl &Definition);
  void lower(const clang::FunctionDecl &Definition, Helper &Result);
  void lowerVariant(const clang::FunctionDecl &Definition,
                    llvm::ArrayRef<const clang::ValueDecl *> Named,
                    Helper &Variant);
  /// Starts \p V anew as a name for \p Designee, if any. \returns whether it is
  /// only that.
  bool designate(const clang::VarDecl &V, const clang::ValueDecl *Designee,
                 bool KeepsPointer);

  Unit &File;
  const clang::FunctionDecl &Function;
  Names Scope;
  Types Typing;
  /// The entry's locals that code kept as written names, and that therefore
  /// keep their declarations. If an attempt adds any, another one follows.
  llvm::DenseSet<const clang::Decl *> &Pinned;
  PlaceMap Places;
  std::map<const clang::CXXRecordDecl *, Closure> Closures;
  std::map<const clang::FunctionDecl *, Helper> Helpers;
  llvm::DenseMap<const clang::Decl *, Designation> Designees;
  /// Helpers, lowered again for what their parameters designate.
  std::map<std::pair<const clang::FunctionDecl *,
                     std::vector<const clang::ValueDecl *>>,
           Helper>
      Variants;
  /// The helpers that can change what their caller has already read.
  llvm::DenseSet<const ir::Function *> Writers;
  /// Equal calls without effects are one expression only if they share a text.
  std::map<std::vector<std::string>, ir::Text *> PureTexts;
  bool KeptAnyStatement = false;
  std::optional<clang::SourceLocation> TooDeep;
};

/// Lowers one function. After an obstacle, its methods do nothing of use.
class Lowerer {
public:
  Lowerer(Attempt &Whole, const clang::FunctionDecl &Source);
  const ir::Function *run();

  std::optional<Obstacle> Failure;
  bool Writes = false;
  bool MayThrow = false;

private:
  friend class Operands;
  friend class Permuter;
  friend class TextBuilder;
  using Action = llvm::function_ref<void()>;

  // In LowerFunction.cpp.
  void checkFunction();
  void initializeMembers(const clang::CXXConstructorDecl &Constructor);
  /// Notes an obstacle. \returns a stand-in for the value of \p At, if any.
  const ir::Expr *fail(const clang::Stmt *At, const llvm::Twine &Reason);
  void fail(clang::SourceLocation At, const llvm::Twine &Reason);
  /// Notes \p Hazard, if there is one. \returns whether there is.
  bool fail(const std::optional<Obstacle> &Hazard);
  const ir::Type &typeOf(const clang::Expr *E) {
    return Whole.Typing.get(E->getType());
  }
  ir::Origin originOf(const clang::Stmt *S) {
    return {Whole.File.locate(S->getBeginLoc())};
  }
  ir::Stmt &emit(ir::Stmt S);
  ir::Stmt &assign(const ir::Expr *Target, const ir::Expr *Value,
                   bool Initializes = false);
  /// The statements that \p Lower emits.
  ir::Block collect(Action Lower);

  // In LowerDecl.cpp.
  ir::Variable &makeVariable(llvm::StringRef Name, clang::QualType T,
                             ir::Storage Kind);
  const ir::Expr *temporary(llvm::StringRef Name, clang::QualType T);
  const ir::Expr *makeTemporary(llvm::StringRef Name, const ir::Type &Ty,
                                bool IsReference = false);
  /// A temporary that has been given \p Value.
  const ir::Expr *save(llvm::StringRef Name, const ir::Expr *Value,
                       bool IsReference = false);
  /// Makes a variable for \p D, and the name stand for it.
  const ir::Expr *bind(const clang::VarDecl &D, ir::Storage Kind);
  void declare(const clang::DeclStmt &S);
  void declare(const clang::VarDecl &D);
  bool isConstantTable(const clang::VarDecl &D) const;
  void fillTable(ir::Variable &V, const clang::VarDecl &D);
  const ir::Expr *placeOf(const clang::ValueDecl &D, const clang::Expr *Use);
  /// Notes what the lambda \p E captures, so that its calls can be inlined.
  void makeClosure(const clang::Expr *E, llvm::StringRef Name);
  bool isOpenClosure(const clang::CXXRecordDecl *Class);

  // In LowerStmt.cpp.
  void statement(const clang::Stmt *S);
  void dispatch(const clang::Stmt *S);
  /// Runs \p Lower in a scope of its own.
  void scoped(Action Lower);
  ir::Block block(const clang::Stmt *S);
  void ifStatement(const clang::IfStmt &S);

  void returnStatement(const clang::ReturnStmt &S);
  void commentsBefore(clang::SourceLocation At);
  void commentAfter(const clang::Stmt &S, size_t FirstEmitted);

  // In LowerSwitch.cpp.
  struct SwitchArm;
  void switchStatement(const clang::SwitchStmt &S);
  const ir::Expr *matches(const ir::Expr *Selector,
                          llvm::ArrayRef<SwitchArm> Arms);
  void copyArms(llvm::ArrayRef<SwitchArm> Arms);
  void guardArms(const ir::Expr *Selector, llvm::ArrayRef<SwitchArm> Arms);

  // In LowerLoop.cpp.
  struct LoopParts;
  void loop(const clang::Stmt &S, const LoopParts &Parts);
  void loopStatement(const clang::Stmt &S);
  void rangeLoop(const clang::CXXForRangeStmt &S);
  void region(unsigned Label, Action Lower);
  void jump(const clang::Stmt &S);

  // In AsWritten.cpp.
  bool keepAsWritten(const clang::Stmt &S);
  void pin(const clang::Decl &D);

  // In LowerValue.cpp and LowerConstant.cpp.
  const ir::Expr *value(const clang::Expr *E);
  /// The value in the scalar place \p E.
  const ir::Expr *load(const clang::Expr *E);
  void discard(const clang::Expr *E);
  const ir::Expr *constant(const clang::Expr *E);
  /// The value of \p E, if it is an integer constant at run time too.
  std::optional<llvm::APSInt> constantInteger(const clang::Expr *E) const;
  const ir::Expr *convert(const ir::Expr *Value, const ir::Type &To);
  const ir::Expr *compare(ir::Op Relation, const ir::Expr *Left,
                          const ir::Expr *Right);
  const ir::Expr *conversion(const clang::CastExpr &E);
  const ir::Expr *unary(const clang::UnaryOperator &E);
  const ir::Expr *binary(const clang::BinaryOperator &E);
  /// Evaluates just one of \p Arm(true) and \p Arm(false).
  const ir::Expr *choose(const clang::Expr *Test, const ir::Type &Ty,
                         llvm::function_ref<const ir::Expr *(bool)> Arm,
                         bool IsReference = false);
  void branch(const clang::Expr *Test, llvm::function_ref<void(bool)> Arm);

  // In LowerPlace.cpp.
  const ir::Expr *place(const clang::Expr *E);
  const ir::Expr *addressOf(const clang::Expr *E);
  const ir::Expr *memberOf(const ir::Expr *Object, const clang::NamedDecl &Part,
                           const clang::Expr *Use);
  const ir::Expr *baseOf(const ir::Expr *Object, const clang::CastExpr &Cast);
  /// \p Place, which is \p E, written so that no store to memory moves it; nor,
  /// if \p Always, a store to a variable.
  const ir::Expr *stable(const ir::Expr *Place, const clang::Expr *E,
                         bool Always = false);
  /// \p Place, of type \p T, by way of a new reference to it.
  const ir::Expr *pinDown(const ir::Expr *Place, clang::QualType T);
  const ir::Expr *subscript(const clang::Expr *E);
  const ir::Expr *store(const clang::BinaryOperator &E, bool IsUsed);
  const ir::Expr *step(const clang::UnaryOperator &E, bool IsUsed);

  // In LowerObject.cpp.
  /// Gives \p Target, which nothing else can reach yet, the value of \p E.
  void initialize(const ir::Expr *Target, const clang::Expr *E);
  void initializeParts(const ir::Expr *Target, const clang::Expr *List,
                       llvm::ArrayRef<const clang::Expr *> Values,
                       const clang::Expr *Filler);
  void construct(const ir::Expr *Target, const clang::CXXConstructExpr &E);
  const ir::Expr *zeroOf(const ir::Type &Ty);
  void zero(const ir::Expr *Target, const clang::Expr *Use);
  void copy(const ir::Expr *Target, const ir::Expr *From, bool Initializes);
  const ir::Expr *assignObject(const clang::Expr *Target,
                               const clang::Expr *Value);
  /// A new object with the value of \p E.
  const ir::Expr *materialize(const clang::Expr *E,
                              llvm::StringRef Name = "value");
  /// The value of the aggregate \p Place, made from its parts if it can be.
  const ir::Expr *whole(const ir::Expr *Place);

  // In LowerCall.cpp and LowerLibrary.cpp.
  /// The result of \p E: its value, its place, or null if it is void. An
  /// aggregate is made in \p Target.
  const ir::Expr *call(const clang::CallExpr &E,
                       const ir::Expr *Target = nullptr, bool IsUsed = true);
  /// \p Callee lowered, or null if it stays a call.
  const Attempt::Helper *
  inlinable(const clang::FunctionDecl *Callee,
            llvm::ArrayRef<const clang::Expr *> Arguments);
  std::optional<Obstacle> whyKept(const clang::FunctionDecl &Callee);
  /// Whether \p F calls a function object that the entry, a template, is given.
  bool isCallback(const clang::FunctionDecl &F) const;
  void emitCall(const Attempt::Helper &Callee, const ir::Expr *Self,
                llvm::ArrayRef<const clang::Expr *> Arguments,
                const ir::Expr *Target, const clang::Expr &Site);
  const ir::Expr *libraryPlace(const clang::CallExpr &E);
  const ir::Expr *libraryValue(const clang::CallExpr &E);
  /// The text of a call to \p Callee, which has "min" or "max" at \p WordAt.
  const ir::Text &extremum(llvm::StringRef Callee, size_t WordAt,
                           bool PicksAnyZero);
  const ir::Expr *clamped(const clang::CallExpr &E);
  /// Element \p Subscript of a std::vector or std::span.
  const ir::Expr *elementOf(const ir::Expr *Container,
                            const ir::Expr *Subscript, clang::QualType Element);
  const ir::Expr *sizeOf(const ir::Expr *Container);

  // In Designators.cpp.
  /// The function or member that \p E, which then has no effects, is sure to
  /// name; or null.
  const clang::ValueDecl *designee(const clang::Expr *E) const;
  /// The same for a variable of \p Owner that starts as \p Init.
  const clang::ValueDecl *designee(const clang::VarDecl &V,
                                   const clang::Expr *Init,
                                   const clang::FunctionDecl &Owner) const;
  /// The helper lowered for what \p Arguments designate, if that gains
  /// anything.
  const Attempt::Helper *
  variantOf(const clang::FunctionDecl &Definition,
            llvm::ArrayRef<const clang::Expr *> Arguments);
  struct CallParts {
    /// Null unless it is certain.
    const clang::FunctionDecl *Callee;
    const clang::Expr *Object;
    llvm::ArrayRef<const clang::Expr *> Arguments;
  };
  CallParts takeApart(const clang::CallExpr &E) const;

  // In LowerTuple.cpp and LowerPermutation.cpp. Each says if it applies.
  /// Gives the tuple \p Target the values of \p Arguments, or of the parts of
  /// the only one, as \p Maker would.
  bool makeTuple(const ir::Expr *Target, const clang::FunctionDecl &Maker,
                 llvm::ArrayRef<const clang::Expr *> Arguments);
  bool assignTied(const clang::CallExpr &E);
  /// Spells out a library call that only moves a few values around.
  bool permute(const clang::CallExpr &E);

  // In Verbatim.cpp and VerbatimCall.cpp.
  /// \p E as text with holes, evaluated here and now. An object's address
  /// stands for it, and a void expression gives null.
  const ir::Expr *verbatim(const clang::Expr *E,
                           const ir::Expr *Target = nullptr,
                           bool IsUsed = true);
  ir::Text &intern(const ir::Text &Pure);
  std::optional<std::string> spellFunction(const clang::DeclRefExpr &Name,
                                           bool Qualify);
  std::optional<std::string> spellCallee(const clang::CallExpr &E);
  /// The macro of C's <math.h> or <tgmath.h> that wrote \p E, or nothing.
  llvm::StringRef mathMacro(const clang::CallExpr &E) const;
  bool assertion(const clang::Stmt &S);

  Attempt &Whole;
  ir::Context &Ctx;
  clang::ASTContext &AST;
  const clang::FunctionDecl &Source;
  const bool IsEntry;
  ir::Function &Result;
  BodyText Text;
  size_t NextComment = 0;
  /// The places of by-copy captures and of scratch variables.
  PlaceMap OwnPlaces;
  /// The place of the element in each range-based loop.
  llvm::DenseMap<const clang::Expr *, const ir::Expr *> Elements;
  const ir::Expr *This = nullptr;
  ir::Block *Out = nullptr;
  ir::Origin Here;
  unsigned Depth = 0;
  /// How many times the switches around it lower the current statement.
  size_t Copies = 1;
  /// Whether the current scope has a declaration that is kept as written.
  bool ScopeIsPinned = false;

  /// Where a jump goes: nowhere, to a loop of the IR, or to the end of a
  /// region.
  struct JumpTarget {
    bool Exists = false;
    unsigned Label = 0;
  };
  JumpTarget Break, Continue;
  unsigned ReturnLabel = 0;
  bool HasReturned = false;
};

/// Operands in the order of their evaluation. Each keeps its value, whatever
/// the statements of later ones do.
class Operands {
public:
  explicit Operands(Lowerer &L) : L(L) {}
  void add(const ir::Expr *Value) {
    Items.push_back({Value, {}, L.Out->size()});
  }
  /// Adds a place, whose contents may still change.
  void addPlace(const ir::Expr *Place, clang::QualType T) {
    Items.push_back({Place, T, L.Out->size()});
  }
  llvm::SmallVector<const ir::Expr *, 4> finish();

private:
  struct Item {
    const ir::Expr *Operand;
    /// Null for a value.
    clang::QualType PlaceType;
    size_t Position;
  };
  Lowerer &L;
  llvm::SmallVector<Item, 4> Items;
};

/// Op::Verbatim for an operator that the IR does not have.
ir::Op operatorFor(clang::BinaryOperatorKind Kind);
/// Whether \p T is a lambda's type, or a reference to one.
bool isClosure(clang::QualType T);
/// Whether \p T is a std::vector or a std::span, with real elements in a row.
bool isSequence(clang::QualType T);
/// Whether the library function \p F is simple enough to inline like a helper.
bool isLibraryHelper(const clang::FunctionDecl &F);
/// The object of the member call \p E, or null, and its other arguments.
std::pair<const clang::Expr *, llvm::ArrayRef<const clang::Expr *>>
splitArguments(const clang::CallExpr &E);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_LOWERING_H
