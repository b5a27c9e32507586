//===- DirectedText.cpp - A function with a constant in it ----------------===//

#include "Entries/DirectedText.h"
#include "Entries/Arguments.h"

#include "clang/AST/Attr.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

static StringRef mainText(const ASTContext &AST) {
  const SourceManager &SM = AST.getSourceManager();
  return SM.getBufferData(SM.getMainFileID());
}

const FunctionDecl &writtenFormOf(const FunctionDecl &F) {
  const FunctionDecl *Pattern = F.getTemplateInstantiationPattern();
  return Pattern ? *Pattern : F;
}

std::optional<Range> fileRange(SourceRange Tokens, const ASTContext &AST) {
  const SourceManager &SM = AST.getSourceManager();
  // The specifiers of a declaration are often a macro.
  SourceLocation Begin = Tokens.getBegin();
  if (Begin.isMacroID() && !SM.isMacroArgExpansion(Begin))
    Lexer::isAtStartOfMacroExpansion(Begin, SM, AST.getLangOpts(), &Begin);
  const SourceLocation End = Tokens.getEnd();
  if (!Begin.isFileID() || !End.isFileID() || !SM.isWrittenInMainFile(Begin) ||
      !SM.isWrittenInMainFile(End))
    return std::nullopt;
  return Range{SM.getFileOffset(Begin),
               SM.getFileOffset(End) +
                   Lexer::MeasureTokenLength(End, SM, AST.getLangOpts())};
}

size_t countWord(StringRef Text, StringRef Word) {
  LangOptions Language;
  Language.LineComment = true;
  const std::string Ended = Text.str();
  Lexer Words(SourceLocation(), Language, Ended.data(), Ended.data(),
              Ended.data() + Ended.size());
  size_t Count = 0;
  for (Token Next; Words.LexFromRawLexer(Next), Next.isNot(tok::eof);)
    Count += Next.is(tok::raw_identifier) && Next.getRawIdentifier() == Word;
  return Count;
}

static bool isNameOf(const Stmt &Node, const Decl *Named) {
  return isa<DeclRefExpr>(Node) && cast<DeclRefExpr>(Node).getDecl() == Named;
}

/// The constant of \p Copy that \p Node is the name of.
static std::optional<int64_t> constantNamed(const Stmt &Node,
                                            const DirectedCopy &Copy) {
  for (auto [I, Value] : Copy.Values)
    if (isNameOf(Node, Copy.Of->getParamDecl(I)))
      return Value;
  return std::nullopt;
}

bool namesConstant(const Stmt *S, const DirectedCopy &Copy) {
  return anyNode(S, [&](const Stmt &Node) {
    return constantNamed(Node, Copy).has_value();
  });
}

static std::optional<int64_t> operate(BinaryOperatorKind Kind, int64_t A,
                                      int64_t B) {
  switch (Kind) {
  case BO_Add:
    return A + B;
  case BO_Sub:
    return A - B;
  case BO_Mul:
    return A * B;
  case BO_Rem:
    return B > 0 ? std::optional(A % B) : std::nullopt;
  case BO_Shl:
    return A >= 0 && B >= 0 && B < 8 ? std::optional(A << B) : std::nullopt;
  case BO_LAnd:
    return A && B;
  case BO_LOr:
    return A || B;
  case BO_And:
    return A & B;
  case BO_Or:
    return A | B;
  case BO_Xor:
    return A ^ B;
  case BO_EQ:
    return A == B;
  case BO_NE:
    return A != B;
  case BO_LT:
    return A < B;
  case BO_GT:
    return A > B;
  case BO_LE:
    return A <= B;
  case BO_GE:
    return A >= B;
  default:
    return std::nullopt;
  }
}

static std::optional<int64_t> compute(const DirectedCopy &Copy, const Expr *E) {
  auto Of = [&](const Expr *Operand) { return valueIn(Copy, Operand); };
  if (const auto *Name = dyn_cast<DeclRefExpr>(E)) {
    const auto *Constant = dyn_cast<EnumConstantDecl>(Name->getDecl());
    if (Constant && (!Constant->getInitExpr() ||
                     Of(Constant->getInitExpr()->IgnoreImplicit())))
      return Constant->getInitVal().tryExtValue();
    return constantNamed(*Name, Copy);
  }
  if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(E))
    return Of(Default->getExpr());
  if (const auto *Number = dyn_cast<IntegerLiteral>(E))
    return Number->getValue().getLimitedValue(INT_MAX);
  if (const auto *Truth = dyn_cast<CXXBoolLiteralExpr>(E))
    return Truth->getValue();
  if (const auto *Cast = dyn_cast<CastExpr>(E)) {
    const std::optional<int64_t> A = Of(Cast->getSubExpr());
    return A && E->getType()->isBooleanType() ? *A != 0 : A;
  }
  if (const auto *Unary = dyn_cast<UnaryOperator>(E)) {
    const std::optional<int64_t> A = Of(Unary->getSubExpr());
    if (!A || Unary->getOpcode() == UO_Plus)
      return A;
    return Unary->getOpcode() == UO_LNot    ? std::optional<int64_t>(*A == 0)
           : Unary->getOpcode() == UO_Minus ? std::optional(-*A)
                                            : std::nullopt;
  }
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
    const std::optional<int64_t> Test = Of(Choice->getCond());
    return Test ? Of(*Test ? Choice->getTrueExpr() : Choice->getFalseExpr())
                : std::nullopt;
  }
  const auto *Binary = dyn_cast<BinaryOperator>(E);
  const std::optional<int64_t> A = Binary ? Of(Binary->getLHS()) : std::nullopt;
  const std::optional<int64_t> B = A ? Of(Binary->getRHS()) : std::nullopt;
  return B ? operate(Binary->getOpcode(), *A, *B) : std::nullopt;
}

std::optional<int64_t> valueIn(const DirectedCopy &Copy, const Expr *E) {
  E = E->IgnoreParens();
  // Another build may define a macro otherwise, but not C's "true".
  const SourceManager &SM = Copy.Of->getASTContext().getSourceManager();
  if (!E->getType()->isIntegralOrEnumerationType() ||
      (E->getExprLoc().isMacroID() && !SM.isInSystemMacro(E->getExprLoc())))
    return std::nullopt;
  // Small values are the same in every type that has their sign.
  const std::optional<int64_t> Result = compute(Copy, E);
  const bool IsSigned = E->getType()->isSignedIntegerOrEnumerationType() &&
                        !E->getType()->isCharType();
  return Result && *Result <= INT8_MAX && *Result >= (IsSigned ? INT8_MIN : 0)
             ? Result
             : std::nullopt;
}

std::string edited(StringRef Text, Range Part, TextEdits Edits) {
  llvm::sort(Edits, [](const auto &A, const auto &B) {
    // An insertion comes first, and then the longest.
    return std::tuple(A.first.Begin, A.first.Begin != A.first.End,
                      B.first.End) <
           std::tuple(B.first.Begin, B.first.Begin != B.first.End, A.first.End);
  });
  std::string Result;
  for (const auto &[Old, New] : Edits)
    if (Old.Begin >= Part.Begin && Old.End <= Part.End) {
      Result += Text.slice(Part.Begin, Old.Begin).str() + New;
      Part.Begin = Old.End;
    }
  return Result + Text.slice(Part.Begin, Part.End).str();
}

bool canEditHead(const FunctionDecl &D) {
  const ASTContext &AST = D.getASTContext();
  return D.hasWrittenPrototype() && D.getStorageClass() != SC_Extern &&
         fileRange(D.getLocation(), AST) && D.getLocation().isFileID() &&
         llvm::all_of(D.parameters(), [&](const ParmVarDecl *P) {
           return P->getLocation().isFileID() &&
                  fileRange(P->getSourceRange(), AST);
         });
}

StringRef whyNoCopy(const FunctionDecl &F) {
  const FunctionDecl &Written = writtenFormOf(F);
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  if (!fileRange(Written.getSourceRange(), F.getASTContext()) ||
      !fileRange(F.getBody()->getSourceRange(), F.getASTContext()))
    return "it is defined in another file, or by a macro";
  if ((Method && Method->isVirtual()) || F.hasAttr<WeakAttr>())
    return "another function may take its place";
  if (!F.getIdentifier() || F.isVariadic() || F.isMain() ||
      !canEditHead(Written) || !isa<CompoundStmt>(F.getBody()) ||
      Written.getNumParams() != F.getNumParams() ||
      F.getTemplateSpecializationKind() == TSK_ExplicitSpecialization)
    return "symflat cannot write a declaration like its own";
  StringRef Why;
  anyNode(F.getBody(), [&](const Stmt &Node) {
    const auto *Group = dyn_cast<DeclStmt>(&Node);
    const auto *Own = dyn_cast<PredefinedExpr>(&Node);
    if (isa<LambdaExpr, AsmStmt>(Node))
      Why = "it has a lambda or assembly";
    else if (isa<SourceLocExpr>(Node) ||
             (Own &&
              Own->getIdentKind() != PredefinedIdentKind::PrettyFunction))
      Why = "it uses its own name or position";
    else if (Group && llvm::any_of(Group->decls(), [](const Decl *D) {
               return !isa<VarDecl>(D) || cast<VarDecl>(D)->isStaticLocal();
             }))
      Why = "it declares a static local or a type";
    return !Why.empty();
  });
  return Why;
}

/// The tokens of each argument that \p Call writes.
static SmallVector<SourceRange> writtenArguments(const CallExpr &Call) {
  SmallVector<SourceRange> Written;
  for (const Expr *Argument : Call.arguments())
    if (!Argument->isDefaultArgument())
      Written.push_back(Argument->getSourceRange());
  return Written;
}

static std::optional<Range> expandedRange(SourceRange Tokens,
                                          const ASTContext &AST) {
  return fileRange(
      AST.getSourceManager().getExpansionRange(Tokens).getAsRange(), AST);
}

SourceLocation calleeNameOf(const CallExpr &Call) {
  const Expr *Callee = Call.getCallee()->IgnoreImpCasts();
  if (const auto *Name = dyn_cast<DeclRefExpr>(Callee))
    return Name->getLocation();
  return isa<MemberExpr>(Callee) ? Callee->getExprLoc() : SourceLocation();
}

bool canRedirect(const CallExpr &Call, const ASTContext &AST) {
  const SourceLocation Name = calleeNameOf(Call);
  // One macro may write several arguments.
  unsigned End = 0;
  return Name.isValid() && Name.isFileID() && fileRange(Name, AST) &&
         Call.getRParenLoc().isFileID() &&
         llvm::all_of(writtenArguments(Call), [&](SourceRange Tokens) {
           const std::optional<Range> Own = expandedRange(Tokens, AST);
           return Own && std::exchange(End, Own->End) <= Own->Begin;
         });
}

/// Deletes those of the \p Items of a list that \p Copy has constants for, each
/// with one comma. \p IfNone is what stands for an empty list.
static void dropItems(ArrayRef<SourceRange> Items, const DirectedCopy &Copy,
                      StringRef IfNone, TextEdits &Edits) {
  auto Bytes = [&](unsigned I) {
    return *expandedRange(Items[I], Copy.Of->getASTContext());
  };
  bool AnyStays = false;
  for (unsigned I = 0; I != Items.size(); ++I)
    if (!Copy.Values.contains(I))
      AnyStays = true;
    else if (AnyStays)
      Edits.push_back({{Bytes(I - 1).End, Bytes(I).End}, ""});
    else if (I + 1 != Items.size())
      Edits.push_back({{Bytes(I).Begin, Bytes(I + 1).Begin}, ""});
    else
      Edits.emplace_back(Bytes(I), IfNone);
}

void redirectCall(const CallExpr &Call, const DirectedCopy &Copy,
                  StringRef Name, TextEdits &Edits) {
  Edits.emplace_back(*fileRange(calleeNameOf(Call), Copy.Of->getASTContext()),
                     Name);
  dropItems(writtenArguments(Call), Copy, "", Edits);
}

static std::string wordFor(QualType T, int64_t Value) {
  if (const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl()))
    for (const EnumConstantDecl *Next : Enum->enumerators())
      if (Next->getInitVal().tryExtValue() == Value)
        return Next->getName().lower();
  return (Value < 0 ? "minus_" : "") + llvm::itostr(std::abs(Value));
}

std::string proposeName(const DirectedCopy &Copy) {
  std::string Name = Copy.Of->getName().rtrim('_').str();
  for (auto [I, Value] : Copy.Values)
    Name += "_" + wordFor(Copy.Of->getParamDecl(I)->getType(), Value);
  return Name;
}

TextEdits editHead(const FunctionDecl &D, const DirectedCopy &Copy,
                   StringRef Name, bool KeepsDefaults) {
  const ASTContext &AST = D.getASTContext();
  const SourceManager &SM = AST.getSourceManager();
  auto OffsetOf = [&](SourceLocation At) {
    return SM.getFileOffset(SM.getExpansionLoc(At));
  };
  TextEdits Edits = {{*fileRange(D.getLocation(), AST), Name.str()}};
  if (!isa<CXXMethodDecl>(D) && !D.getQualifier() &&
      D.getStorageClass() != SC_Static && !D.isInAnonymousNamespace()) {
    const unsigned At = OffsetOf(D.getInnerLocStart());
    Edits.push_back({{At, At}, "static "});
  }
  SmallVector<SourceRange> Items;
  for (const ParmVarDecl *P : D.parameters()) {
    Items.push_back(P->getSourceRange());
    if (KeepsDefaults || !P->hasDefaultArg() || P->hasInheritedDefaultArg())
      continue;
    const StringRef Before =
        mainText(AST).take_front(OffsetOf(P->getDefaultArgRange().getBegin()));
    Edits.push_back({{unsigned(Before.rtrim().rtrim('=').rtrim().size()),
                      fileRange(Items.back(), AST)->End},
                     ""});
  }
  dropItems(Items, Copy, AST.getLangOpts().CPlusPlus ? "" : "void", Edits);
  return Edits;
}

DirectedBody::DirectedBody(const DirectedCopy &Copy, Preprocessor &PP,
                           const IncludedInput &Input)
    : Copy(Copy), AST(Copy.Of->getASTContext()), Text(mainText(AST)),
      Body(*fileRange(Copy.Of->getBody()->getSourceRange(), AST)), Input(Input),
      Scope(PP, *Copy.Of, /*NewName=*/"") {
  anyNode(Copy.Of->getBody(), [&](const Stmt &Node) {
    if (const auto *Group = dyn_cast<DeclStmt>(&Node))
      for (const Decl *Local : Group->decls())
        Scope.Shadowing.insert(cast<VarDecl>(Local)->getName());
    return false;
  });
  // The text of another build may have its own variable of that name.
  auto IsInPlainSight = [&](unsigned I) {
    const ParmVarDecl *P = Copy.Of->getParamDecl(I);
    size_t Uses = 0;
    anyNode(Copy.Of->getBody(), [&](const Stmt &Node) {
      Uses += isNameOf(Node, P) && Node.getBeginLoc().isFileID();
      return false;
    });
    return Uses == countWord(Text.slice(Body.Begin, Body.End), P->getName());
  };
  if (!HasDirectives ||
      llvm::all_of(llvm::make_first_range(Copy.Values), IsInPlainSight))
    visit(Copy.Of->getBody(), /*Parent=*/nullptr);
}

bool DirectedBody::keeps(SourceLocation At) const {
  const SourceManager &SM = AST.getSourceManager();
  const unsigned Offset = SM.getFileOffset(SM.getExpansionLoc(At));
  return llvm::none_of(llvm::make_first_range(Edits), [&](Range Gone) {
    return Gone.Begin <= Offset && Offset < Gone.End;
  });
}

/// Whether a zero as an operand of \p Parent would draw a warning.
static bool warnsOfZero(const Stmt *Parent) {
  const auto *Binary = dyn_cast_or_null<BinaryOperator>(Parent);
  return Binary &&
         (llvm::is_contained({BO_Div, BO_Rem, BO_DivAssign, BO_RemAssign},
                             Binary->getOpcode()) ||
          (Binary->isRelationalOp() && (Binary->getLHS()
                                            ->IgnoreImpCasts()
                                            ->getType()
                                            ->isUnsignedIntegerType() ||
                                        Binary->getRHS()
                                            ->IgnoreImpCasts()
                                            ->getType()
                                            ->isUnsignedIntegerType())));
}

void DirectedBody::visit(const Stmt *S, const Stmt *Parent) {
  if (!S || !namesConstant(S, Copy))
    return;
  std::optional<Range> Own = fileRange(S->getSourceRange(), AST);
  // Another build may give an operator other operands, or an If another arm.
  if (HasDirectives && !isa<DeclRefExpr>(S))
    Own.reset();
  const auto *E = dyn_cast<Expr>(S);
  // A conversion that is not written is made again.
  const std::optional<int64_t> Known =
      E && Own && !isa<ImplicitCastExpr>(E) &&
              (E->isPRValue() || isa<DeclRefExpr>(E))
          ? valueIn(Copy, E)
          : std::nullopt;
  if (Known == 0 && warnsOfZero(Parent))
    HidesConstants = true;
  else if (Known)
    Edits.emplace_back(*Own, spell(*Known, E->getType(), Parent));
  else if (!Own || !(chooseOperand(dyn_cast<ConditionalOperator>(S), *Own) ||
                     chooseArm(dyn_cast<IfStmt>(S), Parent) ||
                     dropNeutral(dyn_cast<BinaryOperator>(S), *Own)))
    for (const Stmt *Child : S->children())
      visit(Child, isa<ImplicitCastExpr>(S) ? Parent : S);
}

/// Whether \p Parent may choose a function by the type of an operand.
static bool mayOverload(const Stmt *Parent) {
  const auto *Call = dyn_cast_or_null<CallExpr>(Parent);
  if (const auto *Name =
          Call ? dyn_cast<DeclRefExpr>(Call->getCallee()->IgnoreImpCasts())
               : nullptr)
    return Name->hadMultipleCandidates() || isa<CXXOperatorCallExpr>(Call);
  return !isa_and_nonnull<BinaryOperator, UnaryOperator, IfStmt, SwitchStmt,
                          CompoundStmt>(Parent);
}

/// \p Value as an operand of \p Parent, with the type \p T if that can matter.
std::string DirectedBody::spell(int64_t Value, QualType T,
                                const Stmt *Parent) const {
  const bool IsCxx = AST.getLangOpts().CPlusPlus;
  const std::string Digits = llvm::itostr(Value);
  const std::optional<std::string> Word =
      T->isEnumeralType() || (IsCxx && T->isBooleanType())
          ? spellValue(llvm::APSInt::get(Value), T, Scope, Input)
          : std::nullopt;
  if (isa_and_nonnull<ArraySubscriptExpr>(Parent) ||
      (!IsCxx && isa_and_nonnull<CallExpr>(Parent) && T->isEnumeralType()))
    return T->isEnumeralType() ? Word.value_or(Digits) : Digits;
  if (IsCxx && Word)
    return *Word;
  // A plain 0 is also a null pointer, which an overload could take it for.
  const bool MayBeNull = IsCxx && Value == 0 && mayOverload(Parent);
  if (AST.hasSameUnqualifiedType(T, AST.IntTy))
    return MayBeNull ? "int(0)" : Value < 0 ? "(" + Digits + ")" : Digits;
  if (AST.hasSameUnqualifiedType(T, AST.UnsignedIntTy))
    return MayBeNull ? "unsigned(0)" : Digits + "u";
  return "((" + T.getUnqualifiedType().getAsString(AST.getPrintingPolicy()) +
         ")" + Word.value_or(Digits) + ")";
}

/// Whether dropping \p Part leaves no label behind, and no local unused.
bool DirectedBody::canDrop(const Stmt *Part) const {
  return !Part || !anyNode(Part, [&](const Stmt &Node) {
    const auto *Name = dyn_cast<DeclRefExpr>(&Node);
    const auto *Local = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
    if (!Local || constantNamed(Node, Copy) || !Local->hasLocalStorage())
      return isa<LabelStmt, SwitchCase, GotoStmt>(Node);
    const SourceManager &SM = AST.getSourceManager();
    auto IsInside = [&](SourceLocation At) {
      return SM.isPointWithin(SM.getFileLoc(At),
                              SM.getFileLoc(Part->getBeginLoc()),
                              SM.getFileLoc(Part->getEndLoc()));
    };
    return !IsInside(Local->getLocation()) &&
           !anyNode(Copy.Of->getBody(), [&](const Stmt &Other) {
             return isNameOf(Other, Local) && !IsInside(Other.getBeginLoc());
           });
  });
}

/// The outcome of \p Test, if it is always the same and \p Test can be dropped.
std::optional<int64_t> DirectedBody::outcomeOf(const Expr *Test) const {
  const auto *Both = dyn_cast<BinaryOperator>(Test->IgnoreParenImpCasts());
  if (!Both || !Both->isLogicalOp() || !Both->getOperatorLoc().isFileID())
    return valueIn(Copy, Test);
  const bool Decides = Both->getOpcode() == BO_LOr;
  const std::optional<int64_t> Left = outcomeOf(Both->getLHS()),
                               Right = outcomeOf(Both->getRHS());
  if (Left && (*Left != 0) == Decides)
    return canDrop(Both->getRHS()) ? std::optional<int64_t>(Decides)
                                   : std::nullopt;
  if (Left)
    return Right;
  // Another build's macro may do more.
  const bool IsIdle =
      !Both->getLHS()->HasSideEffects(AST) && canDrop(Both->getLHS()) &&
      !anyNode(Both->getLHS(),
               [](const Stmt &Node) { return Node.getBeginLoc().isMacroID(); });
  return Right && (*Right != 0) == Decides && IsIdle ? Right : std::nullopt;
}

/// Writes "true && x" and its kin as x.
bool DirectedBody::dropNeutral(const BinaryOperator *Both, Range Own) {
  if (!Both || !Both->isLogicalOp())
    return false;
  for (auto [Known, Other] : {std::pair(Both->getLHS(), Both->getRHS()),
                              std::pair(Both->getRHS(), Both->getLHS())}) {
    const std::optional<int64_t> Value = valueIn(Copy, Known);
    const auto *Test = dyn_cast<BinaryOperator>(Other->IgnoreParenImpCasts());
    const std::optional<Range> Part = fileRange(Other->getSourceRange(), AST);
    if (!Value || (*Value != 0) != (Both->getOpcode() == BO_LAnd) || !Part ||
        !Test || !(Test->isComparisonOp() || Test->isLogicalOp()) ||
        Test->getOpcode() == BO_Cmp)
      continue;
    keepOnly(Own, *Part);
    visit(Other, Both);
    return true;
  }
  return false;
}

void DirectedBody::keepOnly(Range Whole, Range Part) {
  Edits.push_back({{Whole.Begin, Part.Begin}, ""});
  Edits.push_back({{Part.End, Whole.End}, ""});
}

bool DirectedBody::chooseOperand(const ConditionalOperator *Choice, Range Own) {
  const std::optional<int64_t> Test =
      Choice ? outcomeOf(Choice->getCond()) : std::nullopt;
  if (!Test)
    return false;
  const Expr *Taken = *Test ? Choice->getTrueExpr() : Choice->getFalseExpr();
  const std::optional<Range> Part = fileRange(Taken->getSourceRange(), AST);
  if (!Part ||
      !canDrop(*Test ? Choice->getFalseExpr() : Choice->getTrueExpr()) ||
      !isa<MemberExpr, DeclRefExpr, ArraySubscriptExpr, CallExpr>(
          Taken->IgnoreImpCasts()) ||
      Taken->IgnoreImpCasts()->getValueKind() !=
          (Choice->isGLValue() ? VK_LValue
                               : Taken->IgnoreImpCasts()->getValueKind()) ||
      !AST.hasSameUnqualifiedType(Taken->IgnoreImpCasts()->getType(),
                                  Choice->getType()))
    return false;
  keepOnly(Own, *Part);
  visit(Taken, /*Parent=*/nullptr);
  return true;
}

/// The bytes of \p S, with its semicolon.
std::optional<Range> DirectedBody::statementRange(const Stmt *S) const {
  std::optional<Range> Own = fileRange(S->getSourceRange(), AST);
  if (!Own || Text[Own->End - 1] == ';' ||
      (Text[Own->End - 1] == '}' && !isa<Expr, ReturnStmt>(S)))
    return Own;
  const size_t End = Text.find_first_not_of(" \t", Own->End);
  return Text.substr(End).starts_with(";")
             ? std::optional(Range{Own->Begin, unsigned(End + 1)})
             : std::nullopt;
}

bool DirectedBody::chooseArm(const IfStmt *If, const Stmt *Parent) {
  if (!If || If->getInit() || If->hasVarStorage() || !If->getCond() ||
      !isa_and_nonnull<CompoundStmt, SwitchCase>(Parent))
    return false;
  const std::optional<int64_t> Test = outcomeOf(If->getCond());
  const Stmt *Taken = Test == 0 ? If->getElse() : If->getThen();
  const std::optional<Range> Own = statementRange(If);
  const std::optional<Range> Part = Taken ? statementRange(Taken) : Own;
  if (!Test || !Own || !Part || isa_and_nonnull<DeclStmt>(Taken) ||
      !canDrop(!Taken  ? If
               : *Test ? If->getElse()
                       : If->getThen()))
    return false;
  if (!Taken) {
    const bool IsAlone = isa<SwitchCase>(Parent);
    Edits.push_back(
        {{IsAlone ? Own->Begin
                  : unsigned(Text.take_front(Own->Begin).rtrim(" \t").size()),
          Own->End},
         IsAlone ? "{}" : ""});
    return true;
  }
  keepOnly(*Own, *Part);
  visit(Taken, Parent);
  return true;
}

std::string DirectedBody::text(const TextEdits &Calls) const {
  TextEdits All = Calls;
  llvm::append_range(All, Edits);
  std::string New = edited(Text, Body, All), Locals;
  const StringRef Written = Text.slice(Body.Begin, Body.End);
  const StringRef Space = Written.drop_front().take_while(llvm::isSpace);
  const std::string Break =
      Space.contains('\n') ? Space.substr(Space.rfind('\n')).str() : " ";
  // A macro, or text that this build leaves out, may need the name.
  for (auto [I, Value] : Copy.Values) {
    const ParmVarDecl &P = *writtenFormOf(*Copy.Of).getParamDecl(I);
    if (P.getName().empty() ||
        (!HasDirectives && !countWord(New, P.getName()) &&
         !anyNode(Copy.Of->getBody(), [&, I = I](const Stmt &Node) {
           return isNameOf(Node, Copy.Of->getParamDecl(I)) &&
                  Node.getBeginLoc().isMacroID();
         })))
      continue;
    const std::optional<Range> Declared =
        fileRange({P.getBeginLoc(), P.getLocation()}, AST);
    Locals +=
        Break +
        (P.getType().isConstQualified() || HidesConstants ? "" : "const ") +
        Text.slice(Declared->Begin, Declared->End).str() + " = " +
        spell(Value, P.getType(), Copy.Of->getBody()) + ";" + Break + "(void)" +
        P.getName().str() + ";";
  }
  return New.insert(1, Locals);
}

} // namespace symflat::frontend
