//===- ConfigurationReader.cpp - Indexes directives and inactive text -----===//

#include "AST/Configuration.h"

#include "clang/AST/DeclTemplate.h"

using namespace clang;

namespace symflat::frontend {

/// Follows brackets, to tell where a name could be declared for other code.
class Nesting {
public:
  /// \returns whether \p Word may be such a name.
  bool step(const RawToken &Word);

private:
  enum class Scope { Open, Enumeration, Closed };

  SmallVector<Scope> Scopes = {Scope::Open};
  const RawToken *Previous = nullptr;
  /// What the next brace opens.
  Scope Next = Scope::Open;
};

bool Nesting::step(const RawToken &Word) {
  const RawToken *Before = std::exchange(Previous, &Word);
  const Scope Now = Scopes.back();
  if (int Step = bracketStep(Word.Kind); Step > 0)
    Scopes.push_back(
        Now == Scope::Open && Word.is(tok::l_brace) ? Next : Scope::Closed);
  else if (Step < 0 && Scopes.size() > 1)
    Scopes.pop_back();
  if (Word.Text == "enum")
    Next = Scope::Enumeration;
  else if (Word.is(tok::r_paren) || Word.is(tok::equal))
    Next = Scope::Closed;
  else if (llvm::is_contained({tok::semi, tok::l_brace, tok::r_brace},
                              Word.Kind))
    Next = Scope::Open;
  if (!Word.is(tok::raw_identifier) || !Before || Now == Scope::Closed)
    return false;
  return Before->is(tok::comma) ||
         (Now == Scope::Enumeration
              ? Before->is(tok::l_brace)
              : llvm::is_contained({tok::raw_identifier, tok::star, tok::amp,
                                    tok::greater, tok::r_brace,
                                    tok::coloncolon},
                                   Before->Kind));
}

/// Reads one file.
class Configuration::Reader {
public:
  Reader(Configuration &Result, const RawTokens &File)
      : Result(Result), File(File) {}

  /// \p Inactive is the group, if any, that keeps \p Words from the parser.
  void read(ArrayRef<RawToken> Words, const Choice *Inactive);
  void define(ArrayRef<RawToken> Line, bool IsActive);

  /// The groups around the text, whose other arms may replace any of it.
  SmallVector<const Choice *> Replaceable;

private:
  void group(const Conditional &Group, const Choice *Inactive);
  void declare(StringRef Name, const Choice *Inactive);

  Configuration &Result;
  const RawTokens &File;
  Nesting Brackets;
  /// The active groups around the text.
  SmallVector<const Choice *> Around;
};

void Configuration::Reader::define(ArrayRef<RawToken> Line, bool IsActive) {
  MacroText Made{.At = File.locate(Line[2]),
                 .Body = Line.drop_front(3),
                 .IsActive = IsActive};
  ArrayRef<RawToken> &Body = Made.Body;
  if (!Body.empty() && Body[0].is(tok::l_paren) &&
      Body[0].Begin == Line[2].End) {
    Made.HasParameters = true;
    for (; !Body.empty() && !Body[0].is(tok::r_paren); Body = Body.drop_front())
      if (Body[0].is(tok::raw_identifier))
        Made.Parameters.push_back(Body[0].Text);
      else if (Body[0].is(tok::ellipsis) &&
               !Body.begin()[-1].is(tok::raw_identifier))
        Made.Parameters.push_back("__VA_ARGS__");
    Body = Body.drop_front(!Body.empty());
  }
  while (!Body.empty() && Body.back().is(tok::comment))
    Body = Body.drop_back();
  Result.Definitions[Line[2].Text].push_back(std::move(Made));
}

void Configuration::Reader::declare(StringRef Name, const Choice *Inactive) {
  auto Add = [&](const Choice *Group) {
    if (auto &All = Result.Rivals[Name]; !llvm::is_contained(All, Group))
      All.push_back(Group);
  };
  if (Inactive)
    return Add(Inactive);
  llvm::for_each(Replaceable, Add);
  // As in "#ifndef N", the build may define it instead.
  for (const Choice *Group : Around)
    for (const Conditional::Arm &Arm : Group->Arms)
      if (llvm::any_of(Arm.Directive,
                       [&](const RawToken &Word) { return Word.Text == Name; }))
        Add(Group);
}

/// Whether \p Group only keeps a header from being read twice.
static bool isIncludeGuard(const Conditional &Group) {
  const Conditional::Arm &Only = Group.Arms[0];
  ArrayRef<RawToken> Body = Only.Body.drop_while(
      [](const RawToken &Word) { return Word.is(tok::comment); });
  if (Group.Arms.size() != 1 || Body.empty() || !Body[0].IsInDirective)
    return false;
  ArrayRef<RawToken> Line = firstDirective(Body);
  return directiveName(Line) == "define" && Line.size() >= 3 &&
         Only.test() == "!defined(" + Line[2].Text.str() + ")" &&
         llvm::all_of(Line.drop_front(3),
                      [](const RawToken &Word) {
                        return Word.is(tok::comment) || Word.Text == "1";
                      }) &&
         llvm::any_of(Body.drop_front(Line.size()), [](const RawToken &Word) {
           return !Word.is(tok::comment);
         });
}

static bool includes(ArrayRef<RawToken> Words) {
  return llvm::any_of(Words, [](const RawToken &Word) {
    return Word.IsInDirective && Word.Text == "include";
  });
}

void Configuration::Reader::group(const Conditional &Group,
                                  const Choice *Inactive) {
  const auto *Taken =
      llvm::find_if(Group.Arms, [&](const Conditional::Arm &Arm) {
        return !Result.Preprocessed.isSkippedBefore(
            File.locate(*Arm.Body.end()));
      });
  if (isIncludeGuard(Group)) {
    if (Taken != Group.Arms.end())
      read(Taken->Body, Inactive);
    return;
  }
  const Choice *Own = Inactive;
  if (!Inactive) {
    Own = &Result.Choices.emplace_back(Choice{
        Group, &File, static_cast<unsigned>(Taken - Group.Arms.begin())});
    Result.ByStart[Own->start()] = Own;
  }
  const bool MayReplace = llvm::any_of(Group.Arms, [&](const auto &Arm) {
    return &Arm != Taken && includes(Arm.Body);
  });
  const Nesting Start = Brackets;
  Nesting End = Brackets;
  for (const Conditional::Arm &Arm : Group.Arms) {
    Brackets = Start;
    if (&Arm != Taken || Inactive) {
      read(Arm.Body, Own);
      continue;
    }
    Around.push_back(Own);
    Replaceable.append(MayReplace, Own);
    read(Arm.Body, nullptr);
    Replaceable.pop_back_n(MayReplace);
    Around.pop_back();
    End = Brackets;
  }
  Brackets = End;
}

void Configuration::Reader::read(ArrayRef<RawToken> Words,
                                 const Choice *Inactive) {
  while (!Words.empty()) {
    const RawToken &First = Words[0];
    if (!First.IsInDirective) {
      const bool IsName = !First.is(tok::comment) && Brackets.step(First);
      if (IsName && (Inactive || !Replaceable.empty()))
        declare(First.Text, Inactive);
      Words = Words.drop_front();
      if (IsName && !Words.empty() && Words[0].is(tok::l_paren))
        Result.Functions.insert(First.Text);
    } else if (std::optional<Conditional> Group = readConditional(Words)) {
      group(*Group, Inactive);
      Words = {Group->Endif.end(), Words.end()};
    } else {
      const ArrayRef<RawToken> Line = firstDirective(Words);
      const StringRef Keyword = directiveName(Line);
      if ((Keyword == "define" || Keyword == "undef") && Line.size() >= 3) {
        Result.Changes[Line[2].Text].push_back(File.locate(Line[2]));
        declare(Line[2].Text, Inactive);
        if (Inactive || !Around.empty())
          Result.Switches.insert(Line[2].Text);
        if (Keyword == "define")
          define(Line, !Inactive);
      }
      Words = Words.drop_front(Line.size());
    }
  }
}

Configuration::Configuration(Preprocessor &PP,
                             const Preprocessing &Preprocessed)
    : PP(PP), Preprocessed(Preprocessed) {
  const SourceManager &SM = PP.getSourceManager();
  auto Lex = [&](FileID File) -> const RawTokens & {
    return Files[File] = RawTokens(SM, PP.getLangOpts(), File);
  };
  // Each file comes after the one that includes it.
  for (FileID File : Preprocessed.authorsFiles()) {
    const RawTokens &Text = Lex(File);
    Reader Worker(*this, Text);
    for (SourceLocation At = SM.getIncludeLoc(File); At.isValid();
         At = SM.getIncludeLoc(SM.getFileID(At)))
      for (const Choice &Group : Choices)
        if (Group.start() < At && At < Group.File->locate(Group.Endif[0]) &&
            llvm::count_if(
                Group.Arms,
                [](const Conditional::Arm &Arm) {
                  return includes(Arm.Body);
                }) > 1)
          Worker.Replaceable.push_back(&Group);
    Worker.read(Text.all(), nullptr);
  }

  // The command line follows the compiler's own macros.
  const FileID Predefined = PP.getPredefinesFileID();
  const size_t Start = SM.getBufferData(Predefined).find("<command line>");
  if (Start == StringRef::npos)
    return;
  const RawTokens &Text = Files[Predefined] =
      RawTokens(SM, PP.getLangOpts(), Predefined,
                SM.getBufferData(Predefined).find('\n', Start));
  for (ArrayRef<RawToken> Line : Text.directives())
    if (directiveName(Line) == "define" && Line.size() >= 3 &&
        SM.isWrittenInCommandLineFile(Text.locate(Line[2])))
      Reader(*this, Text).define(Line, /*IsActive=*/true);
}

void Configuration::findAliases(const DeclContext &Scope) {
  const SourceManager &SM = PP.getSourceManager();
  for (const Decl *D : Scope.decls()) {
    if (D->getLocation().isInvalid() || SM.isInSystemHeader(D->getLocation()))
      continue;
    if (const auto *Template = dyn_cast<TemplateDecl>(D);
        Template && Template->getTemplatedDecl())
      D = Template->getTemplatedDecl();
    if (const auto *Alias = dyn_cast<TypedefNameDecl>(D))
      Aliases[Alias->getName()].push_back(Alias);
    else if (isa<NamespaceDecl, LinkageSpecDecl, RecordDecl>(D))
      findAliases(*cast<DeclContext>(D));
  }
}

} // namespace symflat::frontend
