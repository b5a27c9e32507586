//===- Phrases.cpp - Finds the expressions in a passage -------------------===//

#include "Text/Phrases.h"

#include "Text/Vocabulary.h"

#include "clang/AST/StmtCXX.h"

using namespace clang;
using symflat::ir::Phrase;
using symflat::ir::Precedence;

namespace symflat::frontend {

static Precedence precedenceOf(BinaryOperatorKind Kind) {
  using B = BinaryOperator;
  static constexpr std::pair<BinaryOperatorKind, Precedence> Single[] = {
      {BO_Comma, Precedence::Comma},     {BO_LOr, Precedence::LogicalOr},
      {BO_LAnd, Precedence::LogicalAnd}, {BO_Or, Precedence::BitOr},
      {BO_Xor, Precedence::BitXor},      {BO_And, Precedence::BitAnd}};
  for (auto [Which, Binds] : Single)
    if (Which == Kind)
      return Binds;
  return B::isAssignmentOp(Kind)   ? Precedence::Assignment
         : B::isEqualityOp(Kind)   ? Precedence::Equality
         : B::isComparisonOp(Kind) ? Precedence::Relational
         : B::isShiftOp(Kind)      ? Precedence::Shift
         : B::isAdditiveOp(Kind)   ? Precedence::Additive
                                   : Precedence::Multiplicative;
}

/// The operator of \p E, built in or not, if it stands between two operands.
static std::optional<BinaryOperatorKind> infixOf(const Stmt &E) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(&E))
    return Binary->getOpcode();
  if (const auto *Rewritten = dyn_cast<CXXRewrittenBinaryOperator>(&E))
    return Rewritten->getOperator();
  const auto *Call = dyn_cast<CXXOperatorCallExpr>(&E);
  if (!Call || !Call->isInfixBinaryOp() ||
      llvm::is_contained({OO_PlusPlus, OO_MinusMinus}, Call->getOperator()))
    return std::nullopt;
  return BinaryOperator::getOverloadedOpcode(Call->getOperator());
}

static Precedence bindingOf(const Expr &E) {
  if (std::optional<BinaryOperatorKind> Kind = infixOf(E))
    return precedenceOf(*Kind);
  if (isa<AbstractConditionalOperator, CXXThrowExpr>(E))
    return Precedence::Assignment;
  const auto *Call = dyn_cast<CXXOperatorCallExpr>(&E);
  return isa<UnaryOperator, CStyleCastExpr, UnaryExprOrTypeTraitExpr,
             CXXNewExpr, CXXDeleteExpr>(E) ||
                 (Call && Call->getNumArgs() == 1 &&
                  Call->getOperator() != OO_Call)
             ? Precedence::Unary
             : Precedence::Postfix;
}

/// How tightly new text must bind to replace \p Child of \p Parent, so that it
/// neither falls apart nor draws a warning.
static Precedence needsOf(const Stmt &Parent, const Stmt &Child) {
  bool IsFirst = Parent.getBeginLoc() == Child.getBeginLoc();
  if (std::optional<BinaryOperatorKind> Kind = infixOf(Parent)) {
    Precedence Own = precedenceOf(*Kind);
    if (Own <= Precedence::Assignment)
      return IsFirst ? Precedence::LogicalOr : Precedence::Assignment;
    if (Own <= Precedence::LogicalAnd)
      return Precedence::Equality;
    if (Own == Precedence::Equality || Own == Precedence::Relational)
      return Precedence::Shift;
    if (Own == Precedence::Additive && IsFirst)
      return Own;
    return Own == Precedence::Multiplicative && !IsFirst
               ? Precedence::Unary
               : Precedence::Multiplicative;
  }
  if (isa<AbstractConditionalOperator>(Parent))
    return IsFirst ? Precedence::Equality : Precedence::LogicalOr;
  const auto *E = dyn_cast<Expr>(&Parent);
  if (E && IsFirst)
    return Precedence::Postfix;
  return E && bindingOf(*E) == Precedence::Unary ? Precedence::Unary
                                                 : Precedence::Assignment;
}

/// Whether \p E has no text of its own, only that of its operand.
static bool isUnwritten(const Expr &E) {
  return isa<ImplicitCastExpr, FullExpr, MaterializeTemporaryExpr,
             CXXBindTemporaryExpr>(E) ||
         (isa<CXXConstructExpr, CallExpr, MemberExpr>(E) &&
          llvm::any_of(E.children(), [&](const Stmt *Child) {
            return Child->getSourceRange() == E.getSourceRange() &&
                   !cast<Expr>(Child)->isImplicitCXXThis();
          }));
}

/// Where \p S has an operator that a sign rule may turn into its opposite.
static SourceLocation reversibleOperator(const Stmt &S) {
  if (const auto *Binary = dyn_cast<BinaryOperator>(&S);
      Binary && (Binary->isAdditiveOp() || Binary->isRelationalOp() ||
                 Binary->getOpcode() == BO_AddAssign ||
                 Binary->getOpcode() == BO_SubAssign))
    return Binary->getOperatorLoc();
  const auto *Unary = dyn_cast<UnaryOperator>(&S);
  return Unary && Unary->isIncrementDecrementOp() ? Unary->getOperatorLoc()
                                                  : SourceLocation();
}

namespace {
class PhraseFinder {
public:
  PhraseFinder(Builder &Build, ir::Passage &P) : Build(Build), P(P) {}

  void visit(const Stmt *S, Precedence Needs);
  void declared(const ValueDecl &D);
  ir::Span operatorOf(const Stmt &S) const {
    SourceLocation At = reversibleOperator(S);
    return At.isFileID() ? Text.spanOf(At).value_or(ir::Span()) : ir::Span();
  }
  void finish();

private:
  const ir::Expr *meaningOf(const Expr &E, bool &HasCall) const;
  void add(const Expr &E, Precedence Needs);
  bool hasOtherOverloads(const DeclRefExpr &Name) const;
  void mergeRepeats();
  void nest();
  void readOwnText(Phrase &Outer);

  Builder &Build;
  const BodyText &Text = Build.Text;
  ir::Passage &P;
  std::vector<Phrase> Found;
  /// The members and functions in the text that the entry could not name as it
  /// does.
  llvm::StringSet<> Hidden;
};
} // namespace

const ir::Expr *PhraseFinder::meaningOf(const Expr &E, bool &HasCall) const {
  if (auto Known = Build.Meanings.find(&E); Known != Build.Meanings.end()) {
    HasCall = Known->second.HasCall;
    return Known->second.Value;
  }
  const auto *Parenthesized = dyn_cast<ParenExpr>(&E);
  return Parenthesized ? meaningOf(*Parenthesized->getSubExpr(), HasCall)
                       : nullptr;
}

void PhraseFinder::add(const Expr &E, Precedence Needs) {
  bool IsInlined = false;
  const ir::Expr *Meaning = meaningOf(E, IsInlined);
  std::optional<ir::Span> Own =
      Meaning ? Text.spanOf(E.getSourceRange()) : std::nullopt;
  if (!Own || !P.whole().Text.contains(*Own) || E.isImplicitCXXThis())
    return;
  Phrase Made{*Own, Meaning, Phrase::Kind::Plain, bindingOf(E), Needs};
  if (isa<ParenExpr>(E) && P.slice(*Own).starts_with("("))
    Made.Is = Phrase::Kind::Parenthesized;
  if (const auto *Name = dyn_cast<DeclRefExpr>(&E);
      Name && Name->getDecl()->getDeclContext()->isFunctionOrMethod() &&
      !Meaning->isInvariant() &&
      P.slice(*Own) == Name->getDecl()->getNameAsString())
    Made.Is = Phrase::Kind::Name;
  if (isa<BinaryOperator>(E))
    Made.Operator = operatorOf(E);
  // The text of an inlined call is no use: whatever it became takes its place.
  Made.IsPortable = !IsInlined || !isa<CallExpr, CXXConstructExpr>(E) ||
                    Meaning->is(ir::Op::Verbatim);
  Made.IsPortable &= Build.IsEntry || P.slice(*Own) != "__LINE__";
  Found.push_back(Made);
}

void PhraseFinder::declared(const ValueDecl &D) {
  if (const auto *Parts = dyn_cast<DecompositionDecl>(&D))
    for (const BindingDecl *Part : Parts->bindings())
      declared(*Part);
  const ir::Expr *Place = Build.Tree.Places.lookup(D.getCanonicalDecl());
  if (Place && Place->is(ir::Op::Index))
    Place = Place->operand(0);
  std::optional<ir::Span> Own = Text.spanOf(D.getLocation());
  if (Place && Place->is(ir::Op::Variable) && Own &&
      P.whole().Text.contains(*Own) && P.slice(*Own) == D.getName())
    Found.push_back({*Own, Place, Phrase::Kind::Declared});
  // Its type would follow the form of a new initializer.
  if (const AutoType *Deduced = D.getType()->getContainedAutoType())
    P.Phrases[0].IsRigid |= Deduced->isDecltypeAuto();
  if (const auto *V = dyn_cast<VarDecl>(&D); V && !V->isCXXForRangeDecl())
    visit(V->getInit(), Precedence::Assignment);
}

/// Whether the entry sees other overloads of \p Name than its function does.
bool PhraseFinder::hasOtherOverloads(const DeclRefExpr &Name) const {
  const Names &Scope = Build.Tree.Scope;
  const auto *Callee = dyn_cast<FunctionDecl>(Name.getDecl());
  return Callee &&
         llvm::any_of(Scope.otherOverloads(*Name.getFoundDecl(), *Callee),
                      [&](const NamedDecl *Other) {
                        return Scope.isDeclaredBetween(*Other,
                                                       Name.getBeginLoc());
                      });
}

void PhraseFinder::visit(const Stmt *S, Precedence Needs) {
  if (!S || isa<LambdaExpr>(S))
    return;
  // Such as a case label, whose text would mean something else in a test.
  if (const auto *Constant = dyn_cast<ConstantExpr>(S);
      Constant && Build.Tree.File.Calls.dependsOnConstantEvaluation(*Constant))
    return;
  if (const auto *Declaration = dyn_cast<DeclStmt>(S)) {
    for (const Decl *D : Declaration->decls())
      if (const auto *V = dyn_cast<VarDecl>(D); V && V->isImplicit())
        visit(V->getName().starts_with("__range") ? V->getInit() : nullptr,
              Precedence::Assignment);
      else if (V)
        declared(*V);
    return;
  }
  if (const auto *Label = dyn_cast<LabelStmt>(S)) {
    P.Labels.emplace_back(Label->getName());
    // The entry's own may be in a statement that is kept as written.
    P.Phrases[0].IsPortable &=
        Build.IsEntry ||
        !anyNode(Build.Tree.Root.getBody(), [&](const Stmt &Node) {
          return isa<LabelStmt>(Node) &&
                 cast<LabelStmt>(Node).getDecl()->getName() == P.Labels.back();
        });
  }
  // With a place for its value, the reference would bind to that and no copy.
  if (const auto *Bound = dyn_cast<MaterializeTemporaryExpr>(S);
      Bound && Bound->getExtendingDecl())
    P.Phrases[0].IsRigid = true;
  if (const auto *Member = dyn_cast<MemberExpr>(S);
      Member && (!Build.Tree.Scope.spellMember(*Member->getMemberDecl()) ||
                 Member->hasExplicitTemplateArgs()))
    Hidden.insert(Member->getMemberDecl()->getNameAsString());
  if (const auto *Name = dyn_cast<DeclRefExpr>(S);
      Name && !Build.IsEntry && hasOtherOverloads(*Name))
    Hidden.insert(Name->getDecl()->getNameAsString());
  const auto *E = dyn_cast<Expr>(S);
  bool IsUnwritten = E && isUnwritten(*E);
  if (E && !IsUnwritten)
    add(*E, Needs);
  // A macro that is kept unparsed has no parts, though it shares its meaning
  // with what its parentheses hold.
  if (const auto Known = Build.Meanings.find(E);
      E && !IsUnwritten && E->getBeginLoc().isMacroID() && isa<ParenExpr>(E) &&
      Known != Build.Meanings.end() &&
      Known->second.Value->is(ir::Op::Verbatim) &&
      Known->second.Value->text().IsInterleaved)
    return;
  for (const Stmt *Child : S->children())
    if (Child)
      visit(Child, IsUnwritten ? Needs : needsOf(*S, *Child));
}

/// A macro may expand one argument several times. It is one phrase if it means
/// the same each time, and else none.
void PhraseFinder::mergeRepeats() {
  llvm::sort(Found, [](const Phrase &A, const Phrase &B) {
    return std::tie(A.Text.Begin, B.Text.End, A.Is) <
           std::tie(B.Text.Begin, A.Text.End, B.Is);
  });
  for (ArrayRef<Phrase> Rest = Found, Same; !Rest.empty();
       Rest = Rest.drop_front(Same.size())) {
    Same = Rest.take_while(
        [&](const Phrase &Next) { return Next.Text == Rest[0].Text; });
    Phrase Merged = Same[0];
    Merged.Uses = Same.size();
    for (const Phrase &Other : Same) {
      Merged.Needs = std::max(Merged.Needs, Other.Needs);
      if (Other.Meaning != Merged.Meaning)
        Merged.Meaning = nullptr;
    }
    if (Merged.Meaning)
      P.Phrases.push_back(Merged);
  }
}

void PhraseFinder::nest() {
  SmallVector<size_t> Open = {0};
  for (size_t I = 1; I <= P.Phrases.size(); ++I) {
    bool IsEnd = I == P.Phrases.size();
    for (; !Open.empty() &&
           (IsEnd || !P.Phrases[Open.back()].Text.contains(P.Phrases[I].Text));
         Open.pop_back()) {
      Phrase &Closed = P.Phrases[Open.back()];
      Closed.Inner = I - Open.back() - 1;
      // Macros that lack parentheses can make two expressions share text.
      if (!IsEnd && Closed.Text.End > P.Phrases[I].Text.Begin) {
        P.Phrases.resize(1);
        P.Phrases[0].IsPortable = false;
        return;
      }
    }
    Open.push_back(I);
  }
}

/// Finds what the names between the parts of \p Outer ask of the output.
void PhraseFinder::readOwnText(Phrase &Outer) {
  if (Outer.Is == Phrase::Kind::Name || Outer.Is == Phrase::Kind::Declared)
    return;
  Vocabulary Words(Build, Hidden);
  unsigned Done = Outer.Text.Begin;
  Outer.forEachPart([&](const Phrase &Part) {
    Words.read(Text.in({Done, Part.Text.Begin}));
    Done = Part.Text.End;
  });
  Words.read(Text.in({Done, Outer.Text.End}));
  if (&Outer == &P.whole())
    Words.read(Text.in(P.Specifiers));
  Outer.IsPortable &= Words.IsPortable;
  Outer.IsRigid |= Words.IsRigid;
  if (Words.UsesMacro && Outer.Is == Phrase::Kind::Plain)
    Outer.Is = Phrase::Kind::Macro;
  if (Outer.IsPortable) {
    llvm::append_range(P.Mentions, Words.Locals);
    llvm::append_range(P.FreeNames, Words.FreeNames);
  }
}

void PhraseFinder::finish() {
  mergeRepeats();
  nest();
  for (Phrase &Next : P.Phrases)
    readOwnText(Next);
  for (const Phrase &Next : P.Phrases)
    if (Next.Is == Phrase::Kind::Declared)
      llvm::erase(P.Mentions, &Next.Meaning->variable());
}

void findPhrases(Builder &Build, ir::Passage &P, ArrayRef<const Stmt *> Nodes,
                 ArrayRef<const VarDecl *> Declared) {
  PhraseFinder Finder(Build, P);
  for (const Stmt *S : Nodes)
    Finder.visit(S, Precedence::Assignment);
  for (const VarDecl *D : Declared)
    Finder.declared(*D);
  if (P.Is == ir::Passage::Kind::Statement && Nodes.size() == 1 &&
      P.Meaning.size() == 1 && P.Meaning[0]->Written != ir::Form::Plain)
    P.Phrases[0].Operator = Finder.operatorOf(*Nodes[0]);
  Finder.finish();
}

} // namespace symflat::frontend
