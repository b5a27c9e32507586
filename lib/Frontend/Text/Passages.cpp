//===- Passages.cpp - Records the text of statements ----------------------===//

#include "Text/Passages.h"

#include "Text/Phrases.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;
using Kind = symflat::ir::Passage::Kind;

namespace symflat::frontend {

Group firstGroup(const BodyText &Text, ArrayRef<const Stmt *> Statements) {
  ir::Span All = Text.extentOf(*Statements[0]);
  size_t Count = 1;
  for (; Count != Statements.size() && !All.empty(); ++Count) {
    ir::Span Next = Text.extentOf(*Statements[Count]);
    if (Next.empty() || Next.Begin >= All.End)
      break;
    All.End = std::max(All.End, Next.End);
  }
  return {Statements.take_front(Count),
          !All.empty() && Text.startsExtent(*Statements[0]) ? All : ir::Span()};
}

unsigned firstInBlock(const BodyText &Text, ir::Span Inside) {
  ArrayRef<RawToken> Words = Text.in(Inside).drop_while([](const RawToken &T) {
    return T.IsInDirective || (T.is(tok::comment) && !T.StartsLine);
  });
  // Code that is commented out may stand in the first column.
  const auto *Code = llvm::find_if(Words, [](const RawToken &T) {
    return !T.IsInDirective && !T.is(tok::comment);
  });
  return Code != Words.end() ? Code->Begin : Words.empty() ? 0 : Words[0].Begin;
}

const Stmt *withoutHints(const Stmt *S) {
  const auto *Hinted = dyn_cast_or_null<AttributedStmt>(S);
  return Hinted &&
                 llvm::all_of(
                     Hinted->getAttrs(),
                     llvm::IsaPred<FallThroughAttr, LikelyAttr, UnlikelyAttr,
                                   CXXAssumeAttr, SuppressAttr, LoopHintAttr,
                                   AlwaysInlineAttr, NoInlineAttr, NoMergeAttr>)
             ? withoutHints(Hinted->getSubStmt())
             : S;
}

std::array<const Stmt *, 2> armsOf(const Stmt &S) {
  if (const auto *If = dyn_cast<IfStmt>(&S))
    return {If->getThen(), If->getElse()};
  if (const auto *Do = dyn_cast<DoStmt>(&S))
    return {Do->getBody()};
  if (isa<ForStmt, WhileStmt, CXXForRangeStmt>(S))
    return {to_vector(S.children()).back()};
  return {};
}

void PassageScope::open(Kind Is, ir::Span Extent) {
  if (Extent.empty() || !Build.CopiesText)
    return;
  Made = Build.Ctx.make(ir::Passage{.Is = Is,
                                    .Extent = Extent,
                                    .Phrases = {{Extent}},
                                    .Outer = Before.Outer,
                                    .BlockStart = Before.BlockStart,
                                    .IsOfEntry = Build.IsEntry});
  const ir::Location At = Build.Tree.File.locate(Text.locate(Extent.Begin));
  Made->File = At.File;
  Made->Line = At.Line;
  Build.Here.Text = Build.InText.Current = Made;
}

PassageScope::PassageScope(Builder &Build, Kind Is, ir::Span Text)
    : Build(Build) {
  open(Is, Text);
  if (Made && Is == Kind::Whole)
    Build.InText.Outer = Made;
}

/// The braces of \p Body, if it has some. \p HeadEnd gets the end of the token
/// before it.
ir::Arm PassageScope::armOf(const Stmt &Body, unsigned &HeadEnd) const {
  const auto *Block = dyn_cast<CompoundStmt>(withoutHints(&Body));
  std::optional<unsigned> Open =
      Block ? Text.offsetOf(Block->getLBracLoc()) : std::nullopt;
  std::optional<unsigned> Close =
      Block ? Text.offsetOf(Block->getRBracLoc()) : std::nullopt;
  bool HasBraces = Open && Close;
  const RawToken *Last =
      Text.codeBefore(HasBraces ? *Open : Text.extentOf(Body).Begin);
  // The body of a function has no head here.
  HeadEnd = Last ? Last->End : Text.tokens().all().front().Begin;
  if (!HasBraces)
    return {.First = firstInBlock(Text, {HeadEnd, Text.extentOf(Body).End}),
            .Exists = true};
  const unsigned Inside = Text.codeFrom(*Open)->End;
  return {.Open = {Text.tokens().from(HeadEnd)[0].Begin, Inside},
          .Close = {*Close, Text.codeFrom(*Close)->End},
          .First = firstInBlock(Text, {Inside, *Close}),
          .Exists = true};
}

/// Makes the passage a Head, if \p S and its arms each have text of their own.
bool PassageScope::findArms(const Stmt &S) {
  auto [Then, Else] = armsOf(S);
  auto HasText = [&](const Stmt *Body) {
    return !Text.extentOf(*Body).empty() && Text.startsExtent(*Body) &&
           Text.extentOf(*Body).Begin > Made->Extent.Begin;
  };
  const auto *If = dyn_cast<IfStmt>(&S);
  const auto *Do = dyn_cast<DoStmt>(&S);
  SourceLocation Keyword = Do     ? Do->getWhileLoc()
                           : Else ? If->getElseLoc()
                                  : SourceLocation();
  std::optional<unsigned> Second = Text.offsetOf(Keyword);
  if (!Then || !HasText(Then) || (Else && !HasText(Else)) ||
      (Keyword.isValid() && !Second) || (If && If->isConstexpr()) ||
      (Do && !runsAgain(*Do, Build.AST)))
    return false;

  ir::Span &Head = Made->Phrases[0].Text;
  Made->Arms[0] = armOf(*Then, Head.End);
  if (Do) {
    Made->Keyword = Head;
    Head = {*Second, Made->Extent.End};
  }
  if (Else) {
    unsigned End = 0;
    Made->Arms[1] = armOf(*Else, End);
    unsigned After = Text.codeBefore(*Second)->End;
    if (const RawToken *Trailer = Text.trailerAt(After);
        Trailer && Made->Arms[0].Open.empty())
      After = Trailer->End;
    Made->Arms[1].Else = {Text.tokens().from(After)[0].Begin, End};
  }
  Made->Is = Kind::Head;
  Nodes.clear();
  for (const Stmt *Child : S.children())
    if (Child != Then && Child != Else)
      Nodes.push_back(Child);
  return true;
}

PassageScope::PassageScope(Builder &Build, const Group &Lowered)
    : Build(Build), Nodes(Lowered.Statements) {
  open(Kind::Statement, Lowered.Text);
  if (!Made)
    return;
  Made->LeaksNames = llvm::any_of(Nodes, [](const Stmt *Node) {
    return isa<DeclStmt>(Node) && Node->getBeginLoc().isMacroID();
  });
  const Stmt &S = *withoutHints(Nodes[0]);
  bool IsAlone = llvm::all_of(llvm::drop_begin(Nodes), llvm::IsaPred<NullStmt>);
  if (IsAlone && findArms(S))
    return;
  if (IsAlone && isa<CompoundStmt>(S) && Text.offsetOf(S.getBeginLoc()) &&
      Text.offsetOf(S.getEndLoc()) &&
      (!Before.Outer || Before.Outer->Is == Kind::Block)) {
    unsigned Unused = 0;
    Made->Is = Kind::Block;
    Made->Arms[0] = armOf(S, Unused);
    Made->Arms[0].Open.Begin = *Text.offsetOf(S.getBeginLoc());
    Nodes.clear();
    if (&S == Build.Source.getBody())
      return;
  } else if (!IsAlone || !isa<Expr, DeclStmt, ReturnStmt, BreakStmt,
                              ContinueStmt, NullStmt>(S)) {
    Made->Is = Kind::Whole;
  } else {
    return;
  }
  Build.InText.Outer = Made;
}

/// Where the declarator whose name is at \p Name starts, given that the
/// declaration starts at \p Limit.
static unsigned startOfDeclarator(const BodyText &Text, unsigned Name,
                                  unsigned Limit) {
  unsigned Start = Name;
  for (const RawToken &Word : llvm::reverse(Text.in({Limit, Name}))) {
    if (llvm::is_contained({tok::star, tok::amp, tok::ampamp, tok::l_paren},
                           Word.Kind))
      Start = Word.Begin;
    else if (Word.Text != "const" && !Word.Text.contains("restrict"))
      break;
  }
  return Start;
}

PassageScope::PassageScope(Builder &Build, const DeclStmt &S, const VarDecl &D)
    : Build(Build), Declared(&D) {
  const ir::Passage *All = Before.Current;
  const auto *First = dyn_cast<VarDecl>(*S.decl_begin());
  if (!All || All->Is != Kind::Statement || !First ||
      !Text.offsetOf(S.getEndLoc()) || isa<DecompositionDecl>(D) ||
      Text.extentOf(S) != All->Extent)
    return;
  std::optional<unsigned> FirstName = Text.offsetOf(First->getLocation());
  std::optional<unsigned> Name = Text.offsetOf(D.getLocation());
  if (!FirstName || !Name)
    return;
  const unsigned Limit = All->Extent.Begin;
  ir::Span Own{startOfDeclarator(Text, *Name, Limit), 0};
  int Depth = 0;
  // A comma in the arguments of a template does not end it.
  const unsigned Last = Text.spanOf(D.getSourceRange().getEnd())
                            .value_or(ir::Span{*Name, *Name})
                            .Begin;
  for (const RawToken &Word : Text.in({Own.Begin, All->Extent.End})) {
    if (!Depth && Word.Begin > Last &&
        (Word.is(tok::comma) || Word.is(tok::semi)))
      break;
    Depth += bracketStep(Word.Kind);
    Own.End = Word.End;
  }
  const RawToken *Comma = Text.codeBefore(Own.Begin);
  if (&D != First && !Comma->is(tok::comma))
    return;
  open(Kind::Declarator, All->Extent);
  Made->Phrases[0].Text = Own;
  Made->Trailer = All->Trailer;
  Made->Specifiers = {Limit, startOfDeclarator(Text, *FirstName, Limit)};
  if (&D != First)
    Made->Separator = {Comma->Begin, Own.Begin};
}

PassageScope::~PassageScope() {
  Build.InText = Before;
  Build.Here.Text = Before.Current;
}

/// \p S, an If or a Loop of the head \p P, with a Comment for each arm.
static ir::Stmt *withGaps(ir::Context &Ctx, const ir::Stmt &S,
                          const ir::Passage &P) {
  ir::Stmt *Copy = Ctx.make(S);
  if (S.is(ir::StmtKind::If)) {
    Copy->Body = {Ctx.make(ir::Stmt())};
    Copy->Else = {Ctx.make(ir::Stmt())};
    return Copy;
  }
  // A test or a step that does not fit in the head has gone into the body.
  auto IsOwn = [&](const ir::Stmt *Part) {
    return Part->From.Text == &P && !Part->is(ir::StmtKind::Region) &&
           !Part->is(ir::StmtKind::Scope) && !Part->is(ir::StmtKind::Comment);
  };
  ir::Block &Body = Copy->Body;
  auto First = llvm::find_if_not(Body, IsOwn);
  auto Last =
      std::find_if_not(Body.rbegin(), std::reverse_iterator(First), IsOwn);
  Body.insert(Body.erase(First, Last.base()), Ctx.make(ir::Stmt()));
  return Copy;
}

/// Whether \p Words have the name of each local in \p S. A structured binding
/// is a part of a variable that they do not name.
static bool namesItsVariables(ArrayRef<RawToken> Words, const ir::Stmt &S) {
  bool HasAll = true;
  ir::forEachNode(S, [&](const ir::Expr *Node) {
    if (Node->is(ir::Op::Variable) && Node->variable().isMovable())
      HasAll &= llvm::any_of(Words, [&](const RawToken &Word) {
        return Word.Text == Node->variable().Name;
      });
  });
  return HasAll;
}

void PassageScope::finish() {
  if (!Made || Build.failed() || Made->Is == Kind::Block)
    return;
  ArrayRef<ir::Stmt *> Emitted = ArrayRef(Build.block()).drop_front(Start);
  if (Emitted.size() == 1 && ir::isAsWritten(*Emitted[0])) {
    // Such text has its own holes, and is copied only if none has changed.
    Made->Is = Kind::Statement;
    Made->Arms = {};
    Made->Keyword = {};
    Made->Phrases = {
        {.Text = Made->Extent,
         .IsPortable = Build.IsEntry && !Emitted[0]->Value->text().Declares &&
                       namesItsVariables(Text.in(Made->Extent), *Emitted[0])}};
    Made->Meaning = Emitted;
    return;
  }
  Made->Meaning = Emitted;
  if (Made->Is == Kind::Head && !Emitted.empty() &&
      (Emitted.back()->is(ir::StmtKind::If) ||
       Emitted.back()->is(ir::StmtKind::Loop)))
    Made->Meaning.back() = withGaps(Build.Ctx, *Emitted.back(), *Made);
  else if (Made->Is == Kind::Head)
    Made->Meaning.clear();
  Made->HasCall = ir::anyStmt(Made->Meaning, [&](const ir::Stmt &S) {
    return S.is(ir::StmtKind::Call) && S.From.Text == Made;
  });
  // Each declarator has recorded its own.
  if (!Declared && !Nodes.empty() && isa_and_nonnull<DeclStmt>(Nodes[0]) &&
      Made->Is == Kind::Statement &&
      llvm::none_of(Emitted, [&](ir::Stmt *S) { return S->From.Text == Made; }))
    return;
  findPhrases(Build, *Made, Nodes,
              Declared ? ArrayRef(Declared) : ArrayRef<const VarDecl *>());
}

} // namespace symflat::frontend
