//===- Outline.cpp - A function as tokens and stretches -------------------===//

#include "Intent/Outline.h"
#include "symflat/Support/Instantiate.h"

#include "clang/AST/DeclFriend.h"
#include "clang/AST/ExprCXX.h"
#include "clang/Basic/FileManager.h"
#include "clang/Lex/Preprocessor.h"
#include "clang/Sema/Sema.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

namespace symflat::mirror {

using clang::Decl;
using clang::FunctionDecl;
using clang::SourceLocation;
using clang::Stmt;
using llvm::dyn_cast;
using llvm::isa;
using llvm::StringRef;
namespace tok = clang::tok;

/// The most statements in a row that make one stretch.
static constexpr size_t LongestSequence = 8;

static bool isWrittenIn(const FunctionDecl &F, clang::FileID File) {
  const clang::SourceManager &SM = F.getASTContext().getSourceManager();
  return F.doesThisDeclarationHaveABody() && F.getBody() && !F.isImplicit() &&
         !F.isDefaulted() && !F.isTemplateInstantiation() &&
         SM.getFileID(F.getLocation()) == File &&
         SM.getFileID(F.getBody()->getBeginLoc()) == File &&
         SM.getFileID(F.getBody()->getEndLoc()) == File;
}

static void collectFunctions(const Decl &D, clang::FileID File,
                             llvm::SetVector<const FunctionDecl *> &Found) {
  if (const auto *Function = dyn_cast<FunctionDecl>(&D)) {
    if (isWrittenIn(*Function, File))
      Found.insert(Function);
  } else if (const auto *Friend = dyn_cast<clang::FriendDecl>(&D)) {
    if (Friend->getFriendDecl())
      collectFunctions(*Friend->getFriendDecl(), File, Found);
  } else if (const auto *Template = dyn_cast<clang::TemplateDecl>(&D)) {
    if (Template->getTemplatedDecl())
      collectFunctions(*Template->getTemplatedDecl(), File, Found);
  } else if (const auto *Scope = dyn_cast<clang::DeclContext>(&D)) {
    for (const Decl *Member : Scope->decls())
      collectFunctions(*Member, File, Found);
  }
}

std::vector<const FunctionDecl *> listFunctions(clang::Sema &Semantics,
                                                const Source &Input) {
  clang::SourceManager &SM = Semantics.getSourceManager();
  clang::FileID File = SM.getMainFileID();
  if (!Input.Includers.empty())
    if (auto Header = SM.getFileManager().getOptionalFileRef(Input.Path))
      File = SM.translateFile(*Header);
  llvm::SetVector<const FunctionDecl *> Found;
  collectFunctions(*Semantics.Context.getTranslationUnitDecl(), File, Found);
  return {Found.begin(), Found.end()};
}

std::vector<const FunctionDecl *> instancesOf(const FunctionDecl &Function,
                                              clang::Sema &Semantics) {
  if (!Function.isTemplated())
    return {&Function};
  std::vector<const FunctionDecl *> Made;
  if (const auto *Template = Function.getDescribedFunctionTemplate()) {
    for (const FunctionDecl *Instance : Template->specializations())
      if (Instance->hasBody(Instance) && Instance->isTemplateInstantiation() &&
          !Instance->isTemplated())
        Made.push_back(Instance);
  } else {
    Made = instantiateInClasses(Semantics, Function);
  }
  const clang::ASTContext &AST = Semantics.Context;
  for (clang::QualType T : {AST.DoubleTy, AST.FloatTy, AST.IntTy})
    if (Made.empty())
      if (const FunctionDecl *F = instantiateFor(Semantics, Function, T))
        Made.push_back(F);
  return Made;
}

class Outline::Builder {
public:
  explicit Builder(Outline &Result)
      : Result(Result), SM(Result.Semantics.getSourceManager()),
        File(SM.getFileID(Result.Function.getLocation())) {}

  void lex(clang::SourceRange Body);
  void visit(const Stmt &Node, unsigned EndOfScope);
  void addStatements(llvm::ArrayRef<clang::SourceRange> Items);
  unsigned offsetOf(SourceLocation Where) const {
    return SM.getFileOffset(SM.getFileLoc(Where));
  }

private:
  std::optional<unsigned> tokenAt(SourceLocation Where) const;
  std::optional<Stretch> stretchOf(clang::SourceRange Range) const;
  void noteUse(const clang::Expr &Use);

  Outline &Result;
  const clang::SourceManager &SM;
  clang::FileID File;
};

static Token::Kind kindOf(const clang::Token &Raw,
                          const clang::Preprocessor &PP) {
  if (Raw.is(tok::raw_identifier))
    return PP.getIdentifierInfo(Raw.getRawIdentifier())->getTokenID() ==
                   tok::identifier
               ? Token::Name
               : Token::Other;
  if (Raw.isOneOf(tok::less, tok::lessequal, tok::greater, tok::greaterequal))
    return Token::Comparison;
  if (Raw.isOneOf(tok::plus, tok::minus, tok::plusequal, tok::minusequal,
                  tok::plusplus, tok::minusminus))
    return Token::Sign;
  return Raw.isLiteral() ? Token::Number : Token::Other;
}

void Outline::Builder::lex(clang::SourceRange Body) {
  const clang::Preprocessor &PP = Result.Semantics.getPreprocessor();
  StringRef Text = SM.getBufferData(File);
  clang::Lexer Lexer(SM.getLocForStartOfFile(File), PP.getLangOpts(),
                     Text.begin(), Text.begin() + offsetOf(Body.getBegin()),
                     Text.end());
  std::vector<Token> &Tokens = Result.Tokens;
  for (clang::Token Raw;;) {
    Lexer.LexFromRawLexer(Raw);
    unsigned Offset = offsetOf(Raw.getLocation());
    if (Raw.is(tok::eof) || Offset > offsetOf(Body.getEnd()))
      break;
    Tokens.push_back({kindOf(Raw, PP),
                      Text.substr(Offset, Raw.getLength()).str(), Offset,
                      Raw.getLength()});
  }
  for (size_t I = 1; I + 2 < Tokens.size(); ++I)
    if (Token &T = Tokens[I]; Tokens[I - 1].Text == "[" &&
                              Tokens[I + 1].Text == "]" &&
                              llvm::all_of(T.Text, llvm::isDigit)) {
      T.Is = Token::Name;
      T.Text = "[" + T.Text + (Tokens[I + 2].Text == "[" ? "][]" : "]");
    }
}

std::optional<unsigned> Outline::Builder::tokenAt(SourceLocation Where) const {
  if (Where.isInvalid() || SM.getFileID(Where) != File)
    return std::nullopt;
  unsigned Offset = SM.getFileOffset(Where);
  auto Found = llvm::partition_point(
      Result.Tokens, [&](const Token &T) { return T.Offset < Offset; });
  if (Found == Result.Tokens.end() || Found->Offset != Offset)
    return std::nullopt;
  return Found - Result.Tokens.begin();
}

std::optional<Stretch>
Outline::Builder::stretchOf(clang::SourceRange Range) const {
  clang::CharSourceRange Written = clang::Lexer::makeFileCharRange(
      clang::CharSourceRange::getTokenRange(Range), SM,
      Result.Semantics.getLangOpts());
  std::optional<unsigned> Begin = tokenAt(Written.getBegin());
  if (!Begin)
    return std::nullopt;
  unsigned Offset = SM.getFileOffset(Written.getEnd());
  auto End = llvm::partition_point(
      Result.Tokens, [&](const Token &T) { return T.Offset < Offset; });
  // Only some statements have their semicolon in their range.
  End -= End[-1].Text == ";";
  Stretch Found{*Begin, unsigned(End - Result.Tokens.begin())};
  return Found.Begin < Found.End ? std::optional(Found) : std::nullopt;
}

/// Adds each of \p Items, and each few of them in a row.
void Outline::Builder::addStatements(llvm::ArrayRef<clang::SourceRange> Items) {
  for (auto [Index, First] : llvm::enumerate(Items))
    for (clang::SourceRange Last :
         Items.drop_front(Index).take_front(LongestSequence))
      if (auto Found = stretchOf({First.getBegin(), Last.getEnd()}))
        Result.Statements.push_back(*Found);
}

/// Where the name in \p Use is, after any qualifier or object.
static SourceLocation nameLocationOf(const clang::Expr &Use) {
  if (const auto *Plain = dyn_cast<clang::DeclRefExpr>(&Use))
    return Plain->getLocation();
  if (const auto *Overloaded = dyn_cast<clang::OverloadExpr>(&Use))
    return Overloaded->getNameLoc();
  if (const auto *Member = dyn_cast<clang::CXXDependentScopeMemberExpr>(&Use))
    return Member->getMemberLoc();
  return Use.getExprLoc();
}

void Outline::Builder::noteUse(const clang::Expr &Use) {
  std::optional<unsigned> Index =
      tokenAt(SM.getSpellingLoc(nameLocationOf(Use)));
  // The anonymous union around a member has the member's location.
  if (Index && !Result.Tokens[*Index].Use)
    Result.Tokens[*Index].Use = &Use;
}

void Outline::Builder::visit(const Stmt &Node, unsigned EndOfScope) {
  if (std::optional<Stretch> Found = stretchOf(Node.getSourceRange()))
    Result.Stretches.push_back(*Found);
  if (isa<clang::DeclRefExpr, clang::MemberExpr, clang::OverloadExpr,
          clang::CXXDependentScopeMemberExpr>(Node))
    noteUse(llvm::cast<clang::Expr>(Node));
  if (isa<clang::CompoundStmt, clang::ForStmt>(Node))
    EndOfScope = offsetOf(Node.getEndLoc());

  llvm::SmallVector<clang::SourceRange> Items;
  if (const auto *Block = dyn_cast<clang::CompoundStmt>(&Node))
    for (const Stmt *Item : Block->body())
      Items.push_back(Item->getSourceRange());
  if (const auto *Declarations = dyn_cast<clang::DeclStmt>(&Node))
    for (const Decl *D : Declarations->decls())
      if (const auto *Variable = dyn_cast<clang::VarDecl>(D)) {
        if (Variable->hasInit())
          Items.emplace_back(Variable->getLocation(), Variable->getEndLoc());
        if (auto Index = tokenAt(Variable->getLocation()))
          Result.Tokens[*Index].Declares = Variable;
        Result.Locals.push_back(
            {Variable, offsetOf(Variable->getEndLoc()) + 1, EndOfScope});
      }
  addStatements(Items);
  if (const auto *If = dyn_cast<clang::IfStmt>(&Node)) {
    // Its head, and one link of a chain of "else if".
    for (SourceLocation End : {If->getRParenLoc(), If->getThen()->getEndLoc()})
      addStatements({{If->getBeginLoc(), End}});
    for (const Stmt *Branch : {If->getThen(), If->getElse()})
      if (Branch)
        addStatements(Branch->getSourceRange());
  }
  if (const auto *Loop = dyn_cast<clang::ForStmt>(&Node))
    addStatements({{Loop->getBeginLoc(), Loop->getRParenLoc()}});
  for (const Stmt *Child : Node.children())
    if (Child)
      visit(*Child, EndOfScope);
}

/// The initialisers of members and bases, in the order of the text.
static std::vector<const clang::CXXCtorInitializer *>
writtenInitializers(const FunctionDecl &Function) {
  std::vector<const clang::CXXCtorInitializer *> Written;
  if (const auto *Constructor = dyn_cast<clang::CXXConstructorDecl>(&Function))
    for (const clang::CXXCtorInitializer *Each : Constructor->inits())
      if (Each->isWritten())
        Written.push_back(Each);
  llvm::sort(Written, [](const auto *A, const auto *B) {
    return A->getSourceOrder() < B->getSourceOrder();
  });
  return Written;
}

Outline::Outline(const FunctionDecl &Function, clang::Sema &Semantics)
    : Function(Function), Name(Function.getNameAsString()), QualifiedName(Name),
      Semantics(Semantics) {
  for (const clang::DeclContext *C = Function.getDeclContext(); C;
       C = C->getParent())
    if (const auto *Scope = dyn_cast<clang::NamedDecl>(C))
      if (Scope->getIdentifier() && !C->isInlineNamespace())
        QualifiedName.insert(0, Scope->getNameAsString() + "::");
  Builder Build(*this);
  Head = {Token::Name, Name, Build.offsetOf(Function.getLocation()),
          clang::Lexer::MeasureTokenLength(Function.getLocation(),
                                           Semantics.getSourceManager(),
                                           Semantics.getLangOpts())};
  for (const clang::ParmVarDecl *Parameter : Function.parameters())
    Locals.push_back({Parameter, 0, UINT_MAX});

  const Stmt &Body = *Function.getBody();
  const auto Initializers = writtenInitializers(Function);
  Build.lex({Initializers.empty() ? Body.getBeginLoc()
                                  : Initializers.front()->getSourceLocation(),
             Body.getEndLoc()});
  llvm::SmallVector<clang::SourceRange> Items;
  for (const clang::CXXCtorInitializer *Each : Initializers) {
    Items.push_back(Each->getSourceRange());
    Build.visit(*Each->getInit(), UINT_MAX);
  }
  Build.addStatements(Items);
  Build.visit(Body, UINT_MAX);
  llvm::sort(Statements);
  llvm::append_range(Stretches, Statements);
  llvm::sort(Stretches);
  Stretches.erase(llvm::unique(Stretches), Stretches.end());
}

/// Whether \p Scope, or a base of it, declares a \p Name of the type of \p Old.
static bool declaresLike(const clang::DeclContext &Scope,
                         clang::DeclarationName Name,
                         const clang::ValueDecl *Old) {
  for (const clang::NamedDecl *D : Scope.getRedeclContext()->lookup(Name)) {
    const auto *New = dyn_cast<clang::ValueDecl>(D->getUnderlyingDecl());
    if (!Old || (New ? D->getASTContext().hasSameUnqualifiedType(New->getType(),
                                                                 Old->getType())
                     : isa<FunctionDecl>(Old) && D->getAsFunction()))
      return true;
  }
  const auto *Class = dyn_cast<clang::CXXRecordDecl>(&Scope);
  return Class && Class->hasDefinition() &&
         llvm::any_of(Class->bases(), [&](const clang::CXXBaseSpecifier &Base) {
           const auto *Inherited = Base.getType()->getAsCXXRecordDecl();
           return Inherited && declaresLike(*Inherited, Name, Old);
         });
}

bool Outline::fits(unsigned Index, StringRef NewName) const {
  const Token &Old = Tokens[Index];
  if (StringRef(Old.Text).starts_with("[") || NewName.starts_with("["))
    return Old.Text.front() == NewName.front();
  clang::ASTContext &AST = Semantics.Context;
  auto Known = AST.Idents.find(NewName);
  if (Known == AST.Idents.end())
    return false;
  const clang::IdentifierInfo *New = Known->second;
  if (AST.Idents.get(Old.Text).hadMacroDefinition())
    return New->hadMacroDefinition();
  if (!Old.Use)
    return false;

  const clang::ValueDecl *Named = nullptr;
  if (const auto *Member = dyn_cast<clang::MemberExpr>(Old.Use))
    Named = Member->getMemberDecl();
  else if (const auto *Plain = dyn_cast<clang::DeclRefExpr>(Old.Use))
    Named = Plain->getDecl();
  else if (isa<clang::OverloadExpr>(Old.Use))
    return llvm::any_of(
        llvm::cast<clang::OverloadExpr>(Old.Use)->decls(), [&](const Decl *D) {
          return declaresLike(*D->getDeclContext(), New, nullptr);
        });
  else // Only an instantiation could tell, so any member in the file will do.
    return Semantics.getSourceManager()
        .getBufferData(
            Semantics.getSourceManager().getFileID(Function.getLocation()))
        .contains((textAt(Index - 1) + NewName).str());

  const clang::DeclContext *Home = Named->getDeclContext();
  while (isa<clang::RecordDecl>(Home) &&
         llvm::cast<clang::RecordDecl>(Home)->isAnonymousStructOrUnion())
    Home = Home->getParent();
  if (llvm::is_contained({".", "->", "::"}, textAt(Index - 1)))
    return declaresLike(*Home, New, Named);
  for (const Local &L : llvm::reverse(Locals))
    if (L.Variable->getIdentifier() == New && L.From <= Old.Offset &&
        Old.Offset <= L.To)
      return AST.hasSameUnqualifiedType(
          L.Variable->getType().getNonReferenceType(),
          Named->getType().getNonReferenceType());
  // C keeps no table of names for a file, so its enumerators are asked apart.
  if (const auto *Enum = dyn_cast<clang::EnumDecl>(Home))
    return llvm::any_of(Enum->enumerators(), [&](const clang::NamedDecl *E) {
      return E->getIdentifier() == New;
    });
  if (!AST.getLangOpts().CPlusPlus) {
    auto Found = Semantics.IdResolver.begin(New);
    const auto *Global = Found == Semantics.IdResolver.end()
                             ? nullptr
                             : dyn_cast<clang::ValueDecl>(*Found);
    return Global &&
           AST.hasSameUnqualifiedType(Global->getType(), Named->getType());
  }
  return (!Home->isFunctionOrMethod() && declaresLike(*Home, New, Named)) ||
         declaresLike(*Function.getDeclContext(), New, Named);
}

bool Outline::isLike(const Outline &Other) const {
  return Function.getDeclContext()->getRedeclContext()->Equals(
             Other.Function.getDeclContext()->getRedeclContext()) &&
         Function.isStatic() == Other.Function.isStatic() &&
         Semantics.Context.hasSameType(Function.getType(),
                                       Other.Function.getType());
}

bool Outline::isCalled(StringRef Wanted) const {
  auto WithoutSpaces = [](std::string Text) {
    llvm::erase(Text, ' ');
    return Text;
  };
  std::vector<std::string> Types;
  for (const clang::ParmVarDecl *P : Function.parameters())
    Types.push_back(
        P->getType().getAsString(Semantics.Context.getPrintingPolicy()));
  bool InFull = Wanted.consume_front("::");
  std::string Ending = WithoutSpaces("::" + Wanted.str());
  for (const std::string &Tail :
       {std::string(), "(" + llvm::join(Types, ",") + ")"}) {
    std::string Own = WithoutSpaces("::" + QualifiedName + Tail);
    if (InFull ? Own == Ending : StringRef(Own).ends_with(Ending))
      return true;
  }
  return false;
}

StringRef Outline::obstacle() const {
  if (isa<clang::CXXDestructorDecl>(Function))
    return "a destructor cannot be run";
  if (const auto *Constructor = dyn_cast<clang::CXXConstructorDecl>(&Function))
    if (Constructor->getParent()->getNumVBases())
      return "the constructor of a class with virtual bases cannot be run";
  if (Function.isVariadic() || Function.isConsteval() ||
      Function.isMultiVersion())
    return "it is variadic, consteval or multiversioned";
  return "";
}

SourceToken locate(const Token &Which, const Source &File) {
  StringRef Text = File.Text;
  StringRef Before = Text.take_front(Which.Offset);
  size_t Start = Before.rfind('\n') + 1;
  return {File.Path, unsigned(Before.count('\n') + 1),
          unsigned(Which.Offset - Start + 1),
          Text.substr(Which.Offset, Which.Length).str(),
          Text.drop_front(Start).split('\n').first.rtrim('\r').str()};
}

} // namespace symflat::mirror
