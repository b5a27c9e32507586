//===- DirectedText.cpp - A function with a constant in it ----------------===//

#include "Entries/DirectedText.h"

#include "clang/AST/Attr.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

static StringRef mainText(const ASTContext &AST) {
  const SourceManager &SM = AST.getSourceManager();
  return SM.getBufferData(SM.getMainFileID());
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

bool names(const Stmt *S, const ParmVarDecl &Parameter) {
  return anyNode(S,
                 [&](const Stmt &Node) { return isNameOf(Node, &Parameter); });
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

static std::optional<int64_t> compute(const Expr *E,
                                      const ParmVarDecl *Parameter,
                                      int64_t Value, const ASTContext &AST) {
  auto Of = [&](const Expr *Operand) {
    return valueGiven(Operand, Parameter, Value, AST);
  };
  if (const auto *Name = dyn_cast<DeclRefExpr>(E)) {
    const auto *Constant = dyn_cast<EnumConstantDecl>(Name->getDecl());
    if (Constant && (!Constant->getInitExpr() ||
                     valueGiven(Constant->getInitExpr()->IgnoreImplicit(),
                                nullptr, 0, AST)))
      return Constant->getInitVal().tryExtValue();
    return Name->getDecl() == Parameter ? std::optional(Value) : std::nullopt;
  }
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

std::optional<int64_t> valueGiven(const Expr *E, const ParmVarDecl *Parameter,
                                  int64_t Value, const ASTContext &AST) {
  E = E->IgnoreParens();
  // Another build may define a macro otherwise, but not C's "true".
  const SourceManager &SM = AST.getSourceManager();
  if (!E->getType()->isIntegralOrEnumerationType() ||
      (E->getExprLoc().isMacroID() && !SM.isInSystemMacro(E->getExprLoc())))
    return std::nullopt;
  // Small values are the same in every type that has their sign.
  const std::optional<int64_t> Result = compute(E, Parameter, Value, AST);
  const bool IsSigned = E->getType()->isSignedIntegerOrEnumerationType() &&
                        !E->getType()->isCharType();
  return Result && *Result <= INT8_MAX && *Result >= (IsSigned ? INT8_MIN : 0)
             ? Result
             : std::nullopt;
}

static const FunctionDecl &ownerOf(const ParmVarDecl &Parameter) {
  return *cast<FunctionDecl>(Parameter.getDeclContext());
}

bool canCopyText(const FunctionDecl &F) {
  const ASTContext &AST = F.getASTContext();
  return F.getKind() == Decl::Function && F.getIdentifier() &&
         F.hasWrittenPrototype() && !F.isVariadic() &&
         !F.getDeclaredReturnType()->getContainedAutoType() && !F.isMain() &&
         !F.hasAttr<WeakAttr>() && !F.getQualifier() &&
         F.getStorageClass() != SC_Extern && F.getLocation().isFileID() &&
         llvm::all_of(F.parameters(),
                      [&](const ParmVarDecl *P) {
                        return !P->hasDefaultArg() &&
                               fileRange(P->getSourceRange(), AST);
                      }) &&
         !anyNode(F.getBody(), [](const Stmt &Node) {
           const auto *Group = dyn_cast<DeclStmt>(&Node);
           const auto *Own = dyn_cast<PredefinedExpr>(&Node);
           return isa<LambdaExpr, AsmStmt, SourceLocExpr>(Node) ||
                  (Own && Own->getIdentKind() !=
                              PredefinedIdentKind::PrettyFunction) ||
                  (Group && llvm::any_of(Group->decls(), [](const Decl *D) {
                     return !isa<VarDecl>(D) ||
                            cast<VarDecl>(D)->isStaticLocal();
                   }));
         });
}

bool canRedirect(const CallExpr &Call, unsigned I, const ASTContext &AST) {
  const auto *Name = dyn_cast<DeclRefExpr>(Call.getCallee()->IgnoreImpCasts());
  return Name && Name->getLocation().isFileID() &&
         Call.getRParenLoc().isFileID() && I < Call.getNumArgs() &&
         fileRange(Call.getSourceRange(), AST) &&
         llvm::all_of(
             Call.arguments(),
             [&](const Expr *Argument) {
               return Argument->getSourceRange().isValid();
             });
}

/// The bytes to delete to be rid of item \p I of a list, with one comma.
static Range withComma(ArrayRef<SourceRange> Items, unsigned I,
                       const ASTContext &AST) {
  const SourceManager &SM = AST.getSourceManager();
  auto Bytes = [&](unsigned At) {
    return *fileRange(SM.getExpansionRange(Items[At]).getAsRange(), AST);
  };
  Range Own = Bytes(I);
  if (I)
    Own.Begin = Bytes(I - 1).End;
  else if (Items.size() > 1)
    Own.End = Bytes(1).Begin;
  return Own;
}

void redirectCall(const CallExpr &Call, unsigned I, StringRef Name,
                  const ASTContext &AST, TextEdits &Edits) {
  Edits.emplace_back(
      *fileRange(Call.getCallee()->IgnoreImpCasts()->getExprLoc(), AST), Name);
  Edits.emplace_back(
      withComma(llvm::to_vector(llvm::map_range(
                    Call.arguments(), std::mem_fn(&Expr::getSourceRange))),
                I, AST),
      "");
}

static const EnumConstantDecl *enumeratorFor(QualType T, int64_t Value) {
  if (const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl()))
    for (const EnumConstantDecl *Next : Enum->enumerators())
      if (Next->getInitVal().tryExtValue() == Value)
        return Next;
  return nullptr;
}

std::string wordFor(const ParmVarDecl &Direction, int64_t Value) {
  if (const EnumConstantDecl *Named = enumeratorFor(Direction.getType(), Value))
    return Named->getName().lower();
  return (Value < 0 ? "minus_" : "") + llvm::itostr(std::abs(Value));
}

/// \p Value as an operand of the type \p T.
static std::string spellValue(int64_t Value, QualType T,
                              const ASTContext &AST) {
  const bool IsCxx = AST.getLangOpts().CPlusPlus;
  if (const EnumConstantDecl *Named =
          IsCxx ? enumeratorFor(T, Value) : nullptr) {
    PrintingPolicy Plain = AST.getPrintingPolicy();
    Plain.SuppressUnwrittenScope = true;
    std::string Name;
    llvm::raw_string_ostream OS(Name);
    Named->printQualifiedName(OS, Plain);
    return Name;
  }
  if (IsCxx && T->isBooleanType())
    return Value ? "true" : "false";
  const std::string Digits = llvm::itostr(Value);
  if (AST.hasSameUnqualifiedType(T, AST.IntTy))
    return Value < 0 ? "(" + Digits + ")" : Digits;
  if (AST.hasSameUnqualifiedType(T, AST.UnsignedIntTy))
    return Digits + "u";
  return "((" + T.getUnqualifiedType().getAsString(AST.getPrintingPolicy()) +
         ")" + Digits + ")";
}

/// The text of \p Part with those of \p Edits that lie in it, and in no other.
static std::string edited(StringRef Text, Range Part, TextEdits Edits) {
  llvm::sort(Edits, [](const auto &A, const auto &B) {
    return std::pair(A.first.Begin, B.first.End) <
           std::pair(B.first.Begin, A.first.End);
  });
  std::string Result;
  for (const auto &[Old, New] : Edits)
    if (Old.Begin >= Part.Begin && Old.End <= Part.End) {
      Result += Text.slice(Part.Begin, Old.Begin).str() + New;
      Part.Begin = Old.End;
    }
  return Result + Text.slice(Part.Begin, Part.End).str();
}

std::string headOfCopy(const ParmVarDecl &Direction, StringRef Name,
                       unsigned Start) {
  const FunctionDecl &F = ownerOf(Direction);
  const ASTContext &AST = F.getASTContext();
  const auto All = llvm::to_vector(llvm::map_range(
      F.parameters(), std::mem_fn(&ParmVarDecl::getSourceRange)));
  const std::string Head = edited(
      mainText(AST),
      {Start, AST.getSourceManager().getFileOffset(F.getBody()->getBeginLoc())},
      {{*fileRange(F.getLocation(), AST), Name.str()},
       {withComma(All, Direction.getFunctionScopeIndex(), AST),
        All.size() == 1 && !AST.getLangOpts().CPlusPlus ? "void" : ""}});
  return (F.getStorageClass() == SC_Static ? "" : "static ") +
         StringRef(Head).rtrim().str();
}

namespace {
/// Puts the value of a direction where a function reads it.
class ValueWriter {
public:
  ValueWriter(const ParmVarDecl &Direction, int64_t Value, TextEdits &Edits)
      : Direction(Direction), Value(Value), Edits(Edits) {}

  void visit(const Stmt *S, const Stmt *Parent) {
    if (!S || !names(S, Direction))
      return;
    const std::optional<Range> Own = fileRange(S->getSourceRange(), AST);
    const auto *E = dyn_cast<Expr>(S);
    // A conversion that is not written is made again.
    if (E && Own && !isa<ImplicitCastExpr>(E) &&
        (E->isPRValue() || isa<DeclRefExpr>(E)))
      if (const std::optional<int64_t> Known =
              valueGiven(E, &Direction, Value, AST))
        return void(Edits.emplace_back(*Own, spellOperand(*Known, *E, Parent)));
    if (Own && (chooseOperand(dyn_cast<ConditionalOperator>(S), *Own) ||
                chooseArm(dyn_cast<IfStmt>(S), Parent)))
      return;
    for (const Stmt *Child : S->children())
      visit(Child, isa<ImplicitCastExpr>(S) ? Parent : S);
  }

private:
  /// \p Known, in the place of \p E. A plain 0 is also a null pointer, so it
  /// only goes where no overload could take it for one.
  std::string spellOperand(int64_t Known, const Expr &E,
                           const Stmt *Parent) const {
    const std::string Plain = spellValue(Known, E.getType(), AST);
    if (!AST.getLangOpts().CPlusPlus || Plain.front() != '0' ||
        isa_and_nonnull<ArraySubscriptExpr, BinaryOperator, UnaryOperator,
                        IfStmt>(Parent))
      return Plain;
    return Plain == "0" ? "int(0)" : "unsigned(0)";
  }

  /// Whether dropping \p Part leaves no label behind, and no local unused.
  bool canDrop(const Stmt *Part) const {
    return !Part || !anyNode(Part, [&](const Stmt &Node) {
      const auto *Name = dyn_cast<DeclRefExpr>(&Node);
      const auto *Local = Name ? dyn_cast<VarDecl>(Name->getDecl()) : nullptr;
      if (!Local || Local == &Direction || !Local->hasLocalStorage())
        return isa<LabelStmt, SwitchCase, GotoStmt>(Node);
      const SourceManager &SM = AST.getSourceManager();
      auto IsInside = [&](SourceLocation At) {
        return SM.isPointWithin(SM.getFileLoc(At),
                                SM.getFileLoc(Part->getBeginLoc()),
                                SM.getFileLoc(Part->getEndLoc()));
      };
      return !IsInside(Local->getLocation()) &&
             !anyNode(ownerOf(Direction).getBody(), [&](const Stmt &Other) {
               return isNameOf(Other, Local) && !IsInside(Other.getBeginLoc());
             });
    });
  }

  bool chooseOperand(const ConditionalOperator *Choice, Range Own) {
    const std::optional<int64_t> Test =
        Choice ? valueGiven(Choice->getCond(), &Direction, Value, AST)
               : std::nullopt;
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
    Edits.push_back({{Own.Begin, Part->Begin}, ""});
    Edits.push_back({{Part->End, Own.End}, ""});
    visit(Taken, /*Parent=*/nullptr);
    return true;
  }

  /// The bytes of \p S, with its semicolon.
  std::optional<Range> statementRange(const Stmt *S) const {
    std::optional<Range> Own = fileRange(S->getSourceRange(), AST);
    if (!Own || Text[Own->End - 1] == ';' ||
        (Text[Own->End - 1] == '}' && !isa<Expr, ReturnStmt>(S)))
      return Own;
    const size_t End = Text.find_first_not_of(" \t", Own->End);
    return Text.substr(End).starts_with(";")
               ? std::optional(Range{Own->Begin, unsigned(End + 1)})
               : std::nullopt;
  }

  bool chooseArm(const IfStmt *If, const Stmt *Parent) {
    if (!If || If->getInit() || If->hasVarStorage() || !If->getCond() ||
        !isa_and_nonnull<CompoundStmt, SwitchCase>(Parent))
      return false;
    const std::optional<int64_t> Test =
        valueGiven(If->getCond(), &Direction, Value, AST);
    const Stmt *Taken = Test == 0 ? If->getElse() : If->getThen();
    const std::optional<Range> Own = statementRange(If);
    const std::optional<Range> Part = Taken ? statementRange(Taken) : Own;
    if (!Test || !Own || !Part || isa_and_nonnull<DeclStmt>(Taken) ||
        !canDrop(*Test ? If->getElse() : If->getThen()))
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
    Edits.push_back({{Own->Begin, Part->Begin}, ""});
    Edits.push_back({{Part->End, Own->End}, ""});
    visit(Taken, Parent);
    return true;
  }

  const ParmVarDecl &Direction;
  const int64_t Value;
  TextEdits &Edits;
  const ASTContext &AST = Direction.getASTContext();
  const StringRef Text = mainText(AST);
};
} // namespace

std::string textOfCopy(const ParmVarDecl &Direction, int64_t Value,
                       StringRef Name, unsigned Start, TextEdits Calls) {
  const FunctionDecl &F = ownerOf(Direction);
  const ASTContext &AST = F.getASTContext();
  const StringRef Text = mainText(AST);
  const Range Body = *fileRange(F.getBody()->getSourceRange(), AST);
  const StringRef Written = Text.slice(Body.Begin, Body.End),
                  Head = Text.slice(Start, Body.Begin);
  TextEdits All = Calls;
  ValueWriter(Direction, Value, All).visit(F.getBody(), nullptr);
  std::string New = edited(Text, Body, All);
  // A macro, or text that this build leaves out, needs the name.
  const bool IsInMacro = anyNode(F.getBody(), [&](const Stmt &Node) {
    return isNameOf(Node, &Direction) && Node.getBeginLoc().isMacroID();
  });
  if (IsInMacro || countWord(New, Direction.getName()) ||
      Written.contains('#')) {
    const StringRef Rest = Written.drop_front();
    const Range Declared = *fileRange(Direction.getSourceRange(), AST);
    const std::string Space =
        Rest.take_while(llvm::isSpace)
            .substr(Rest.take_while(llvm::isSpace).find_last_of('\n'))
            .str();
    const StringRef Break = Space.empty() ? StringRef(" ") : Space;
    New = edited(Text, Body, Calls);
    New.insert(1, (Break +
                   (Direction.getType().isConstQualified() ? "" : "const ") +
                   Text.slice(Declared.Begin, Declared.End) + " = " +
                   spellValue(Value, Direction.getType(), AST) + ";" + Break +
                   "(void)" + Direction.getName() + ";")
                      .str());
  }
  return headOfCopy(Direction, Name, Start) +
         Head.substr(Head.rtrim().size()).str() + New;
}

} // namespace symflat::frontend
