//===- Internals.cpp - Finds what flattening may leave unused -------------===//

#include "Entries.h"

using namespace clang;

namespace symflat::frontend {

static unsigned offsetOf(SourceLocation At, const SourceManager &SM) {
  return SM.getFileOffset(SM.getExpansionLoc(At));
}

/// Where the "[[...]]" starts that \p Text ends with, unless that is part of a
/// directive or a comment.
static std::optional<size_t> lastAttribute(StringRef Text) {
  Text = Text.rtrim();
  size_t Open = Text.ends_with("]]") ? Text.rfind("[[") : StringRef::npos;
  if (Open == StringRef::npos)
    return std::nullopt;
  size_t Line = Text.rfind('\n') + 1;
  while (Line && Text.take_front(Line).rtrim().ends_with("\\"))
    Line = Text.take_front(Line - 1).rfind('\n') + 1;
  StringRef Lead = Open < Line ? Text.drop_front(Line) : Text.slice(Line, Open);
  if (Lead.ltrim().starts_with("#") || Lead.contains("//"))
    return std::nullopt;
  return Open;
}

unsigned startOf(const DeclaratorDecl &D) {
  const SourceManager &SM = D.getASTContext().getSourceManager();
  unsigned Start = offsetOf(D.getOuterLocStart(), SM);
  if (const TemplateDecl *Template = D.getDescribedTemplate())
    Start = std::min(Start, offsetOf(Template->getBeginLoc(), SM));
  // The range of a declaration leaves out "[[...]]" at its start, whether it is
  // spelled there or by a macro.
  StringRef Text = SM.getBufferData(SM.getMainFileID());
  for (const Attr *Attribute : D.attrs()) {
    SourceLocation Use = SM.getExpansionLoc(Attribute->getLocation());
    if (Attribute->isInherited() || Attribute->isImplicit() ||
        !Attribute->isStandardAttributeSyntax() || !SM.isWrittenInMainFile(Use))
      continue;
    StringRef Before = Text.take_front(SM.getFileOffset(Use));
    // A macro may be only a name inside the brackets.
    bool IsInside =
        (Attribute->getLocation().isFileID() && !Attribute->isAlignas()) ||
        Before.substr(Before.find_last_of("];{}\n") + 1).contains("[[");
    Start =
        std::min<size_t>(Start, IsInside ? Before.rfind("[[") : Before.size());
  }
  // Clang keeps no trace of an attribute that it does not know.
  while (std::optional<size_t> Open = lastAttribute(Text.take_front(Start)))
    Start = *Open;
  return Start;
}

namespace {
class InternalFinder {
public:
  explicit InternalFinder(ASTContext &AST)
      : AST(AST), SM(AST.getSourceManager()),
        Text(SM.getBufferData(SM.getMainFileID())),
        Whole(AST, {SM.getLocForStartOfFile(SM.getMainFileID()),
                    SM.getLocForEndOfFile(SM.getMainFileID())}) {
    for (const BodyText::Piece &Comment : Whole.Comments) {
      unsigned Begin = SM.getFileOffset(Comment.At);
      unsigned End =
          Begin + Lexer::MeasureTokenLength(Comment.At, SM, AST.getLangOpts());
      CommentsByEnd[Text.take_front(End).rtrim().size()] = Begin;
    }
  }

  void findEnclosures(const DeclContext &Scope,
                      std::vector<Enclosure> &Found) const {
    for (const Decl *D : Scope.noload_decls()) {
      const auto *Space = dyn_cast<NamespaceDecl>(D);
      if (!Space || !Space->getBeginLoc().isFileID() ||
          !Space->getEndLoc().isFileID() ||
          !SM.isWrittenInMainFile(Space->getBeginLoc()) ||
          !SM.isWrittenInMainFile(Space->getEndLoc()))
        continue;
      findEnclosures(*Space, Found);
      unsigned Begin = SM.getFileOffset(Space->getBeginLoc());
      unsigned End = SM.getFileOffset(Space->getEndLoc());
      StringRef Rest = Text.drop_front(Begin);
      if (Rest.consume_front("namespace") && Rest.ltrim().starts_with("{"))
        Found.push_back(
            {withSurroundings({Begin, End + 1}),
             {static_cast<unsigned>(Text.find('{', Begin) + 1), End}});
    }
  }

  /// The text that goes with \p D and its other declarations; none if it cannot
  /// go.
  std::vector<Range> textOf(const DeclaratorDecl &D) const {
    std::vector<Range> All;
    for (const Decl *Other : D.redecls()) {
      std::optional<Range> Own = ownText(*cast<DeclaratorDecl>(Other));
      if (!Own || Other->hasAttr<UsedAttr>() ||
          Other->hasAttr<ConstructorAttr>() || Other->hasAttr<DestructorAttr>())
        return {};
      All.push_back(*Own);
    }
    return All;
  }

private:
  std::optional<Range> ownText(const DeclaratorDecl &D) const {
    if (!D.getLocation().isFileID() || !D.getEndLoc().isFileID() ||
        !SM.isWrittenInMainFile(D.getLocation()) || D.getFriendObjectKind())
      return std::nullopt;
    unsigned Begin = startOf(D);
    unsigned End =
        SM.getFileOffset(D.getEndLoc()) +
        Lexer::MeasureTokenLength(D.getEndLoc(), SM, AST.getLangOpts());
    auto Directive =
        llvm::partition_point(Whole.Directives, [&](const BodyText::Piece &P) {
          return SM.getFileOffset(P.At) < Begin;
        });
    if ((Directive != Whole.Directives.end() &&
         SM.getFileOffset(Directive->At) < End) ||
        (isa<VarDecl>(D) &&
         Text.slice(Begin, SM.getFileOffset(D.getLocation())).contains('{')))
      return std::nullopt;

    // One of several in "static int x, t;".
    StringRef Before =
        Text.take_front(SM.getFileOffset(D.getLocation())).rtrim();
    if (Before.ends_with(","))
      return Range{static_cast<unsigned>(Before.size() - 1), End};
    StringRef After = Text.drop_front(End).ltrim(" \t");
    bool IsDefinition = isa<FunctionDecl>(D) &&
                        cast<FunctionDecl>(D).doesThisDeclarationHaveABody();
    if (!After.consume_front(";") && !IsDefinition)
      return std::nullopt;
    if (!IsDefinition && !D.getDescribedTemplate() &&
        Text.slice(Begin, Before.size()).contains(',') &&
        !Before.ends_with(">"))
      return std::nullopt;
    return withSurroundings(
        {Begin, static_cast<unsigned>(After.data() - Text.data())});
  }

  /// Adds the lines that \p Code has to itself, its comments, and a blank line.
  Range withSurroundings(Range Code) const {
    auto LineStart = [&](unsigned At) -> std::optional<unsigned> {
      StringRef Before = Text.take_front(At).rtrim(" \t");
      return Before.empty() || Before.ends_with("\n") ||
                     Before == "\xEF\xBB\xBF"
                 ? std::optional(Before.size())
                 : std::nullopt;
    };
    StringRef Rest = Text.drop_front(Code.End).ltrim(" \t");
    StringRef Line = Rest.take_until([](char C) { return C == '\n'; }).rtrim();
    std::optional<unsigned> Begin = LineStart(Code.Begin);
    if (!Begin ||
        (!Line.empty() && CommentsByEnd.lookup(Line.end() - Text.begin()) !=
                              Line.begin() - Text.begin()))
      return Code;
    // A comment that opens the file is about the file.
    for (unsigned Top = *Begin;;) {
      StringRef Above = Text.take_front(Top).rtrim();
      auto Comment = CommentsByEnd.find(Above.size());
      bool Touches = Comment != CommentsByEnd.end() &&
                     Text.slice(Above.size(), Top).count('\n') == 1 &&
                     LineStart(Comment->second);
      if (!Touches) {
        Begin = Above.ltrim("\xEF\xBB\xBF").empty() ? *Begin : Top;
        break;
      }
      Top = *LineStart(Comment->second);
    }
    Rest = Rest.split('\n').second;
    auto [Next, Later] = Rest.split('\n');
    if (Next.trim().empty())
      Rest = Later;
    return {*Begin, static_cast<unsigned>(Text.size() - Rest.size())};
  }

  ASTContext &AST;
  const SourceManager &SM;
  StringRef Text;
  BodyText Whole;
  llvm::DenseMap<unsigned, unsigned> CommentsByEnd;
};
} // namespace

static void findMentions(const FunctionDecl &F, const Index &Code,
                         const SourceManager &SM, Entry &Result) {
  std::set<unsigned> Offsets;
  auto Add = [&](SourceLocation At) {
    if (At.isValid() && SM.isWrittenInMainFile(SM.getSpellingLoc(At)))
      Offsets.insert(SM.getFileOffset(SM.getSpellingLoc(At)));
  };
  for (const FunctionDecl *Other : F.redecls())
    Add(Other->getLocation());
  for (const Reference &Use : Code.References)
    if (writtenDecl(*Use.Target) == writtenDecl(F))
      Add(Use.At);
  if (F.getIdentifier())
    for (unsigned Offset : Offsets)
      Result.Mentions.push_back(
          {Offset, Offset + static_cast<unsigned>(F.getName().size())});
}

void findInternals(Unit &File, const Index &Code,
                   ArrayRef<const FunctionDecl *> Entries,
                   ArrayRef<SourceRange> Skipped) {
  const SourceManager &SM = File.AST.getSourceManager();
  const InternalFinder Finder(File.AST);
  Module &Result = File.Result;
  Finder.findEnclosures(*File.AST.getTranslationUnitDecl(), Result.Enclosures);
  /// An internal or an entry's body, by where it ends.
  struct Owner {
    unsigned Begin, Position;
    bool IsEntry;
  };
  std::map<unsigned, Owner> Owners;
  for (auto [I, F] : llvm::enumerate(Entries)) {
    findMentions(*F, Code, SM, Result.Entries[I]);
    Owners[Result.Entries[I].Body.End] = {Result.Entries[I].Body.Begin,
                                          static_cast<unsigned>(I), true};
  }

  llvm::DenseMap<const NamedDecl *, unsigned> Positions;
  auto Consider = [&](const DeclaratorDecl &D) {
    if (D.isExternallyVisible() ||
        !D.getDeclContext()->getRedeclContext()->isFileContext() ||
        writtenDecl(D) != D.getCanonicalDecl() ||
        Positions.contains(writtenDecl(D)) || !D.getIdentifier())
      return;
    Internal Found{D.getNameAsString(), Finder.textOf(D)};
    if (Found.Text.empty())
      return;
    for (SourceRange Hidden : Skipped)
      Found.IsNeeded |=
          SM.isWrittenInMainFile(Hidden.getBegin()) &&
          Lexer::getSourceText(CharSourceRange::getCharRange(Hidden), SM,
                               File.AST.getLangOpts())
              .contains(Found.Name);
    unsigned Position = Positions[writtenDecl(D)] = Result.Internals.size();
    for (Range Part : Found.Text)
      Owners[Part.End] = {Part.Begin, Position, false};
    Result.Internals.push_back(std::move(Found));
  };
  for (const FunctionDecl *F : Code.Functions)
    if (!llvm::is_contained(Entries, F))
      Consider(*F);
  for (const VarDecl *V : Code.Globals)
    if (!V->getType().isDestructedType() && !V->getDescribedTemplate() &&
        !(V->hasInit() && V->getInit()->HasSideEffects(File.AST)))
      Consider(*V);

  for (const Reference &Use : Code.References) {
    auto Used = Positions.find(writtenDecl(*Use.Target));
    if (Used == Positions.end() || Use.At.isInvalid())
      continue;
    unsigned At = offsetOf(Use.At, SM);
    auto User = Owners.upper_bound(At);
    if (!SM.isWrittenInMainFile(SM.getExpansionLoc(Use.At)) ||
        User == Owners.end() || At < User->second.Begin)
      Result.Internals[Used->second].IsNeeded = true;
    else if (User->second.IsEntry)
      Result.Internals[Used->second].UsedByEntries.push_back(
          User->second.Position);
    else
      Result.Internals[User->second.Position].Uses.push_back(Used->second);
  }
}

} // namespace symflat::frontend
