//===- Directives.cpp - Lowers what the preprocessor takes ----------------===//
//
// An #if between statements becomes an If. Its active arm is lowered as usual,
// and the others are kept as text. Where that cannot be done, the entry keeps
// all of it as written, and a helper is inlined for this build alone, under a
// premise.
//
//===----------------------------------------------------------------------===//

#include "Lower/Statements.h"

#include "Verbatim/Unparsed.h"
#include "Verbatim/Verbatim.h"

using namespace clang;
using Kind = symflat::ir::Passage::Kind;

namespace symflat::frontend {

static ir::Span spanOf(ArrayRef<RawToken> Words) {
  return Words.empty() ? ir::Span()
                       : ir::Span{Words.front().Begin, Words.back().End};
}

namespace {
enum class Pragma { Inert, LoopHint, Other };
} // namespace

static Pragma classify(ArrayRef<RawToken> Line) {
  ArrayRef<RawToken> Words = Line.drop_front(2);
  if (Words.size() > 1 &&
      llvm::is_contained({"GCC", "clang", "STDC"}, Words[0].Text))
    Words = Words.drop_front();
  const StringRef Name = Words.empty() ? "" : Words[0].Text;
  // The rules of floating point are taken from the block that these open.
  if (llvm::is_contained({"", "diagnostic", "warning", "message", "region",
                          "endregion", "mark", "FP_CONTRACT", "fp",
                          "float_control"},
                         Name))
    return Pragma::Inert;
  return llvm::is_contained({"unroll", "nounroll", "loop", "novector"}, Name)
             ? Pragma::LoopHint
             : Pragma::Other;
}

void StmtLowerer::checkDirectives(ir::Span Part) {
  if (Part.empty() || Build.failed())
    return;
  const bool MayRely = !Build.IsEntry || Tree.File.Wanted.IsForKernels;
  for (auto Line = llvm::partition_point(
           Directives, [&](auto L) { return L[0].Begin < Part.Begin; });
       Line != Directives.end() && (*Line)[0].Begin < Part.End; ++Line) {
    const StringRef Name = directiveName(*Line);
    const SourceLocation At = Text.tokens().locate((*Line)[0]);
    const bool IsConditional =
        Name.starts_with("if") || Name.starts_with("el") || Name == "endif";
    if (Build.isHandled((*Line)[0].Begin) || Name.empty() || Name == "line" ||
        Name == "define" || Name == "undef" ||
        (MayRely &&
         (IsConditional || Tree.File.Preprocessed.isSkippedBefore(At))))
      continue;
    return Build.fail(At, Name == "pragma"
                              ? "it contains a pragma"
                              : "it has '#" + Name.str() +
                                    "' in the middle of a statement");
  }
  for (unsigned Done = Part.Begin; Done < Part.End;) {
    const SourceLocation At = Tree.File.Preprocessed.findPragma(
        {Text.locate(Done), Text.locate(Part.End - 1)});
    if (At.isInvalid())
      return;
    Done = *Text.offsetOf(At) + 1;
    if (!Build.isHandled(Done - 1))
      return Build.fail(At, "it contains a pragma");
  }
}

void StmtLowerer::keepFrom(Cursor &At, unsigned End, const Obstacle &Why) {
  Build.fail(Why);
  if (!Build.IsEntry || Tree.File.Wanted.IsForKernels)
    return;
  const Cursor Start = At;
  Group Kept;
  for (bool IsOpen = true; IsOpen && End <= Start.Text.End;) {
    Kept = (At = Start).take(Text, End);
    End = Kept.Text.End;
    IsOpen = false;
    for (ArrayRef<RawToken> Words = Text.in(Kept.Text); !Words.empty();
         Words = Words.drop_front())
      if (std::optional<Conditional> Group =
              Words[0].IsInDirective && Words[0].is(tok::hash)
                  ? readConditional(Text.tokens().from(Words[0].Begin))
                  : std::nullopt;
          Group && Group->end() > End) {
        End = Group->end();
        IsOpen = true;
      }
  }
  if (End > Start.Text.End)
    return;
  PassageScope Own(Build, Kind::Statement, Kept.Text);
  Build.Here = {Tree.File.locate(Text.locate(Kept.Text.Begin)), nullptr,
                Build.InText.Current};
  attempt(Kept, [] {});
  Own.finish();
}

std::optional<Obstacle> StmtLowerer::unparsedStatements(ir::Span Part,
                                                        bool IsArm) {
  PassageScope Own(Build, Kind::Statement,
                   Build.InText.Current && Build.InText.Current->Extent == Part
                       ? ir::Span()
                       : Part);
  Build.Here = {Tree.File.locate(Text.locate(Part.Begin)), nullptr,
                Build.InText.Current};
  std::optional<Obstacle> Why = lowerUnparsed(Build, Env, Part, IsArm);
  if (!Why) {
    Own.finish();
    ScopeIsPinned |= ir::declaresAsWritten(*Build.block().back());
  }
  return Why;
}

/// The last token of \p Words that is no comment and in no directive; or null.
static const RawToken *lastCode(ArrayRef<RawToken> Words) {
  for (const RawToken &Word : llvm::reverse(Words))
    if (!Word.is(tok::comment) && !Word.IsInDirective)
      return &Word;
  return nullptr;
}

/// Whether \p Words are whole statements, which bind to nothing around them.
static bool areStatements(ArrayRef<RawToken> Words) {
  int Depth = 0;
  bool IsFirst = true;
  for (const RawToken &Word : Words) {
    if (Word.IsInDirective && Word.Text == "pragma")
      return false;
    if (Word.is(tok::comment) || Word.IsInDirective)
      continue;
    Depth += bracketStep(Word.Kind);
    if (Depth < 0 || (std::exchange(IsFirst, false) && Word.Text == "else"))
      return false;
  }
  const RawToken *Last = lastCode(Words);
  return !Depth && (!Last || Last->is(tok::semi) || Last->is(tok::r_brace));
}

/// Emits an If for the arm \p First of \p Group, whose Else has those after it.
std::optional<Obstacle>
StmtLowerer::lowerArms(Cursor At, const Conditional &Group, size_t First) {
  const Conditional::Arm &Arm = Group.Arms[First];
  const bool IsLast = First + 1 == Group.Arms.size();
  const Statements Own = At.take(Text, Arm.end()).Statements;
  std::optional<Obstacle> Why;
  auto LowerBody = [&] {
    if (!Own.empty())
      sequence(Own, {Arm.begin(), Arm.end()});
    else if (lastCode(Arm.Body) && Tree.File.config().varies(Group))
      Why = unparsedStatements(spanOf(Arm.Body), /*IsArm=*/true);
    else if (!Arm.Body.empty())
      inert(spanOf(Arm.Body));
  };
  if (Arm.test().empty()) {
    LowerBody();
    return Why;
  }

  PassageScope Line(Build, Kind::Directive, spanOf(Arm.Directive));
  Line->Arms[0].Close = spanOf(Group.Endif);
  if (!IsLast)
    Line->Arms[1].Else = spanOf(Group.Arms[First + 1].Directive);
  const ir::Text Test{.Pieces = {Arm.test()},
                      .Binds = ir::Precedence::Comma,
                      .IsCondition = true};
  const bool IsSteady = llvm::none_of(Directives, [](ArrayRef<RawToken> Other) {
    return directiveName(Other) == "define" || directiveName(Other) == "undef";
  });
  ir::Stmt If{
      .Kind = ir::StmtKind::If,
      .From = {Tree.File.locate(Text.tokens().locate(Arm.Directive[0]))},
      .Value = Ctx.verbatim(IsSteady && Build.IsEntry ? Tree.intern(Test)
                                                      : *Ctx.make(Test),
                            Ctx.truthType(), {})};
  If.Body = Build.collect(LowerBody);
  if (!IsLast && !Why)
    If.Else = Build.collect([&] { Why = lowerArms(At, Group, First + 1); });
  Build.emit(std::move(If));
  return Why;
}

void StmtLowerer::inert(ir::Span Part) {
  PassageScope Own(Build, Kind::Statement, Part);
  Build.Here = {Tree.File.locate(Text.locate(Part.Begin)), nullptr,
                Build.InText.Current};
  emitInert(Build, Part);
  Own.finish();
}

/// Why the arms of \p Group cannot each be lowered as a branch; or nothing.
static StringRef whyNotBranches(Builder &Build, const Conditional &Group,
                                const frontend::Group &Inside,
                                unsigned BlockEnd) {
  const BodyText &Text = Build.Text;
  if (Inside.Text.End != Group.end() ||
      !llvm::all_of(Group.Arms,
                    [](const Conditional::Arm &Arm) {
                      return areStatements(Arm.Body);
                    }) ||
      llvm::any_of(Inside.Statements, [&](const Stmt *S) {
        return llvm::none_of(Group.Arms, [&](const Conditional::Arm &Arm) {
          return ir::Span{Arm.begin(), Arm.end()}.contains(Text.extentOf(*S));
        });
      }))
    return "it has an '#if' whose arms are not whole statements";
  for (const Stmt *S : Inside.Statements)
    if (const auto *Declaration = dyn_cast<DeclStmt>(S))
      for (const Decl *D : Declaration->decls())
        if (!isa<VarDecl>(D) ||
            llvm::any_of(Text.in({Group.end(), BlockEnd}),
                         [&](const RawToken &Word) {
                           return Word.Text == cast<VarDecl>(D)->getName();
                         }))
          return "an '#if' declares something for the code after it";
  if (!Build.IsEntry)
    for (const Conditional::Arm &Arm : Group.Arms)
      for (const RawToken &Word : Arm.Directive.drop_front(2))
        for (SourceLocation Change :
             Build.Tree.File.config().changesOf(Word.Text)) {
          const SourceManager &SM = Build.AST.getSourceManager();
          if (SM.isBeforeInTranslationUnit(Change,
                                           Text.tokens().locate(Word)) !=
              SM.isBeforeInTranslationUnit(
                  Change, Build.Tree.Root.getBody()->getBeginLoc()))
            return "an '#if' would mean something else in the entry";
        }
  return "";
}

void StmtLowerer::conditional(Cursor &At, const Conditional &Group) {
  Cursor After = At;
  const frontend::Group Inside = After.take(Text, Group.end());
  const size_t Start = Build.block().size();
  std::optional<Obstacle> Why;
  if (!Build.CopiesText) {
    Why = {Text.locate(Group.begin()), "it contains '#if'"};
  } else if (Inside.Statements.empty() && !Tree.File.config().varies(Group)) {
    inert(Inside.Text);
  } else if (StringRef Reason =
                 whyNotBranches(Build, Group, Inside, At.Text.End);
             !Reason.empty()) {
    Why = {Text.locate(Group.begin()), Reason.str()};
  } else {
    Why = lowerArms(At, Group, 0);
  }
  if (!Why) {
    for (const Conditional::Arm &Arm : Group.Arms)
      Build.noteHandled(spanOf(Arm.Directive));
    Build.noteHandled(spanOf(Group.Endif));
    At = After;
    return;
  }
  Build.block().resize(Start);
  // What is not handled becomes a premise.
  if (!Build.IsEntry || Tree.File.Wanted.IsForKernels) {
    At.Text.Begin = Group.Arms[0].begin();
    return;
  }
  const bool IsWhole =
      llvm::all_of(Group.Arms, [](const Conditional::Arm &Arm) {
        return areStatements(Arm.Body);
      });
  if (llvm::any_of(Group.Arms, [&](const Conditional::Arm &Arm) {
        return Text.codeFrom(Arm.begin())->Text == "else";
      }))
    return void(Build.fail(Why));
  keepFrom(At,
           IsWhole || After.Rest.empty() || Inside.Text.End != Group.end()
               ? Group.end()
               : Text.extentOf(*After.Rest[0]).End,
           *Why);
}

void StmtLowerer::pragma(Cursor &At, ArrayRef<RawToken> Line) {
  const Pragma Is = classify(Line);
  const ir::Span Own = spanOf(Line);
  if (Is == Pragma::Inert) {
    At.Text.Begin = Own.End;
    return Build.IsEntry && Build.CopiesText ? inert(Own)
                                             : Build.noteHandled(Own);
  }
  const unsigned End =
      At.Rest.empty() ? Own.End : Text.extentOf(*At.Rest[0]).End;
  if (Is == Pragma::Other || At.Rest.empty())
    return keepFrom(At, End, {Text.locate(Own.Begin), "it contains a pragma"});
  // A hint is part of the loop's head, and goes if that does.
  Build.noteHandled(Own);
  passage(At.take(Text, End));
}

void StmtLowerer::directive(Cursor &At, ArrayRef<RawToken> Line) {
  const StringRef Name = directiveName(Line);
  if (Name == "pragma")
    return pragma(At, Line);
  if (std::optional<Conditional> Group = readConditional(Text.in(At.Text)))
    return conditional(At, *Group);
  if (Name == "include")
    return Build.fail(Text.tokens().locate(Line[0]), "it contains '#include'");
  At.Text.Begin = Line.back().End;
  if (!Build.IsEntry || !Build.CopiesText)
    return Name == "warning" ? Build.noteHandled(spanOf(Line)) : void();
  if (Name == "define" || Name == "warning")
    inert(spanOf(Line));
}

/// Whether each definition of \p Macro is empty, or ends a statement.
static bool endsStatement(const Configuration &Config, StringRef Macro) {
  return llvm::all_of(Config.definitionsOf(Macro), [](const MacroText &Text) {
    return Text.Body.empty() || Text.Body.back().is(tok::semi) ||
           Text.Body.back().is(tok::r_brace);
  });
}

void StmtLowerer::unparsed(Cursor &At) {
  const ArrayRef<RawToken> Words = Text.in(At.Text);
  const SourceLocation Here = Text.tokens().locate(Words[0]);
  if (Tree.File.Preprocessed.isSkippedBefore(Here)) {
    At.Text.Begin = Words[0].IsInDirective ? firstDirective(Words).back().End
                                           : Words[0].End;
    return;
  }
  if (Words[0].IsInDirective)
    return directive(At, firstDirective(Words));

  // It is a macro that comes to nothing, or to a pragma.
  const RawToken *Last = Words.begin();
  for (int Depth = 0;
       Last + 1 != Words.end() &&
       (Depth || (Last == Words.begin() && Last[1].is(tok::l_paren) &&
                  Words[0].is(tok::raw_identifier)));)
    Depth += bracketStep((++Last)->Kind);
  const bool HasSemicolon = Last + 1 != Words.end() && Last[1].is(tok::semi);
  const ir::Span Use{Words[0].Begin, (Last + HasSemicolon)->End};
  Configuration &Config = Tree.File.config();
  const bool IsPragma =
      Tree.File.Preprocessed.findPragma({Here, Text.locate(Use.End - 1)})
          .isValid();
  const bool Varies = Config.varies(Words[0].Text);
  const bool IsStatement = HasSemicolon || At.Rest.empty() ||
                           (Varies && endsStatement(Config, Words[0].Text));
  const unsigned End =
      At.Rest.empty() ? Use.End : Text.extentOf(*At.Rest[0]).End;
  if (IsPragma || (Varies && !IsStatement && Build.IsEntry && Build.CopiesText))
    return keepFrom(
        At,
        HasSemicolon && At.Rest.size() > 1 ? Text.extentOf(*At.Rest[1]).End
                                           : End,
        {Here, IsPragma ? "it contains a pragma"
                        : "a macro that depends on the build precedes it"});

  std::optional<Obstacle> Why;
  if (IsStatement && Build.CopiesText && (Varies || Build.IsEntry))
    Why = unparsedStatements(Use);
  if (Why && Build.IsEntry)
    return keepFrom(At, Use.End, *Why);
  At.take(Text, Use.End);
}

} // namespace symflat::frontend
