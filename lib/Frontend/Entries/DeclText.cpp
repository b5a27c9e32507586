//===- DeclText.cpp - The text of the main file's declarations ------------===//

#include "Entries/DeclText.h"

#include "AST/Conditionals.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

using Words = ArrayRef<RawToken>;

DeclText::DeclText(const ASTContext &AST)
    : AST(AST), SM(AST.getSourceManager()),
      Text(SM.getBufferData(SM.getMainFileID())),
      Tokens(SM, AST.getLangOpts(), SM.getMainFileID()) {}

bool DeclText::isNameAt(SourceLocation At, StringRef Name) const {
  Words Rest = SM.isWrittenInMainFile(At) ? Tokens.from(offsetOf(At)) : Words();
  return !Rest.empty() && Rest[0].Text == Name;
}

static Words dropLastComments(Words All) {
  while (!All.empty() && All.back().is(tok::comment) &&
         !All.back().IsInDirective)
    All = All.drop_back();
  return All;
}

/// \p All without the "[[...]]" that it ends with, if it does.
static std::optional<Words> dropLastAttribute(Words All) {
  if (All.size() < 2 || All.back().IsInDirective ||
      !All.back().is(tok::r_square) || !All.end()[-2].is(tok::r_square))
    return std::nullopt;
  for (int Depth = 0; !All.empty(); All = All.drop_back()) {
    Depth += All.back().is(tok::r_square) - All.back().is(tok::l_square);
    if (Depth == 0)
      return All.drop_back();
  }
  return std::nullopt;
}

unsigned DeclText::startOf(const DeclaratorDecl &D) const {
  unsigned Start = offsetOf(D.getOuterLocStart());
  if (const TemplateDecl *Template = D.getDescribedTemplate())
    Start = std::min(Start, offsetOf(Template->getBeginLoc()));
  // The range of a declaration leaves out "[[...]]" at its start, whether it is
  // spelled there or by a macro.
  for (const Attr *Attribute : D.attrs()) {
    SourceLocation Use = SM.getExpansionLoc(Attribute->getLocation());
    if (Attribute->isInherited() || Attribute->isImplicit() ||
        !Attribute->isStandardAttributeSyntax() || !SM.isWrittenInMainFile(Use))
      continue;
    Start = std::min(Start, offsetOf(Use));
    // Its location is that of its name, which may stand inside the brackets.
    Words Before = Tokens.before(offsetOf(Use));
    while (!Before.empty() && !Before.back().IsInDirective &&
           !llvm::is_contained({tok::l_square, tok::r_square, tok::semi,
                                tok::l_brace, tok::r_brace},
                               Before.back().Kind))
      Before = Before.drop_back();
    if (Before.size() >= 2 && Before.back().is(tok::l_square) &&
        Before.end()[-2].is(tok::l_square))
      Start = std::min(Start, Before.end()[-2].Begin);
  }
  // Clang keeps no trace of an attribute that it does not know.
  while (std::optional<Words> Rest =
             dropLastAttribute(dropLastComments(Tokens.before(Start))))
    Start = Rest->end()->Begin;
  return Start;
}

/// Whether the last directive or token of \p All may be a pragma that applies
/// to the next declaration, whichever that is.
static bool endsWithPragma(Words All) {
  All = dropLastComments(All);
  if (All.empty() || !All.back().IsInDirective)
    return All.size() >= 4 && All.end()[-4].Text == "_Pragma";
  const RawToken *Hash = &All.back();
  while (Hash != All.begin() && !Hash->StartsLine && Hash[-1].IsInDirective)
    --Hash;
  Words Line(Hash, All.end());
  return directiveName(Line) == "pragma" && Line.size() > 2 &&
         (Line[2].Text == "omp" || Line[2].Text == "acc");
}

/// Whether a directive in \p Own has a bearing on the text around it, as any
/// does but those of a whole #if.
static bool hasLastingDirective(Words Own) {
  for (; !Own.empty(); Own = Own.drop_front()) {
    if (!Own[0].IsInDirective || !Own[0].is(tok::hash) || !Own[0].StartsLine)
      continue;
    const std::optional<Conditional> Group = readConditional(Own);
    if (!Group || llvm::any_of(Group->Arms, [](const Conditional::Arm &Arm) {
          return hasLastingDirective(Arm.Body);
        }))
      return true;
    Own = {&Group->Endif.back(), Own.end()};
  }
  return false;
}

std::optional<Range> DeclText::removalOf(const DeclaratorDecl &D) const {
  if (!D.getLocation().isFileID() || !D.getEndLoc().isFileID() ||
      !SM.isWrittenInMainFile(D.getLocation()) ||
      !SM.isWrittenInMainFile(D.getEndLoc()) || D.getFriendObjectKind())
    return std::nullopt;
  unsigned Begin = startOf(D);
  Words Own = Tokens.between(Begin, offsetOf(D.getEndLoc()) + 1);
  Words Lead = Tokens.between(Begin, offsetOf(D.getLocation()));
  auto LeadHas = [&](tok::TokenKind Kind) {
    return llvm::any_of(Lead, [&](const RawToken &T) { return T.is(Kind); });
  };
  if (Own.empty() || hasLastingDirective(Own) ||
      (isa<VarDecl>(D) && LeadHas(tok::l_brace)) ||
      endsWithPragma(Tokens.before(Begin)))
    return std::nullopt;
  unsigned End = Own.back().End;

  // One of several in "static int x, t;".
  if (!Lead.empty() && Lead.back().is(tok::comma))
    return Range{Lead.back().Begin, End};
  Words After = Tokens.from(End);
  bool IsDefinition = isa<FunctionDecl>(D) &&
                      cast<FunctionDecl>(D).doesThisDeclarationHaveABody();
  if (!After.empty() && After[0].is(tok::semi) && !After[0].StartsLine)
    End = After[0].End;
  else if (!IsDefinition)
    return std::nullopt;
  if (!IsDefinition && !D.getDescribedTemplate() && LeadHas(tok::comma) &&
      !Lead.back().Text.ends_with(">"))
    return std::nullopt;
  return withSurroundings({Begin, End}, D.getNameAsString());
}

/// Drops the lines of comments that \p Before ends with, if at most \p Gap
/// empty lines follow them.
static Words dropCommentLines(StringRef Text, Words Before, unsigned Gap) {
  while (!Before.empty() && Before.back().is(tok::comment) &&
         Before.back().StartsLine &&
         Text.slice(Before.back().End, Before.end()->Begin).count('\n') <=
             std::exchange(Gap, 0) + 1)
    Before = Before.drop_back();
  return Before;
}

Words DeclText::dropBanner(Words Before, StringRef Name) const {
  const Words Above = dropCommentLines(Text, Before, /*Gap=*/2);
  // One that heads a whole section does not begin with this name.
  StringRef Banner = Text.slice(Above.end()->Begin, Before.end()->Begin);
  auto IsLetter = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  constexpr unsigned LeadingWords = 3;
  for (unsigned I = 0; I != LeadingWords && !Name.empty(); ++I) {
    StringRef Word =
        (Banner = Banner.drop_until(IsLetter)).take_while(IsLetter);
    Banner = Banner.drop_front(Word.size());
    if (Word == Name && !Above.empty())
      return Above;
  }
  return Before;
}

Range DeclText::withSurroundings(Range Code, StringRef Name) const {
  Words Before = Tokens.before(Code.Begin), After = Tokens.from(Code.End);
  if (!After.empty() && After[0].is(tok::comment) && !After[0].StartsLine &&
      !After[0].Text.contains('\n'))
    After = After.drop_front();
  if (!Before.end()->StartsLine || (!After.empty() && !After[0].StartsLine))
    return Code;

  // The comments directly above go too, unless they open the file, and so are
  // about the file.
  const Words Above =
      dropBanner(dropCommentLines(Text, Before, /*Gap=*/0), Name);
  unsigned First = (Above.empty() ? Before : Above).end()->Begin;

  StringRef Rest = Text.drop_front(Code.End).split('\n').second;
  if (auto [Next, Later] = Rest.split('\n'); Next.trim().empty())
    Rest = Later;
  return {static_cast<unsigned>(Text.take_front(First).rtrim(" \t").size()),
          static_cast<unsigned>(Text.size() - Rest.size())};
}

void DeclText::findPrivateParts(const CXXRecordDecl &Class,
                                std::vector<Enclosure> &Found) const {
  SmallVector<const AccessSpecDecl *> Labels;
  for (const Decl *Member : Class.decls())
    if (const auto *Label = dyn_cast<AccessSpecDecl>(Member))
      Labels.push_back(Label);
  for (auto [I, Label] : llvm::enumerate(Labels)) {
    SourceLocation Next = I + 1 != Labels.size() ? Labels[I + 1]->getBeginLoc()
                                                 : Class.getEndLoc();
    if (Label->getAccess() != AS_private ||
        !llvm::all_of(
            std::array{Label->getBeginLoc(), Label->getEndLoc(), Next},
            [&](SourceLocation At) {
              return At.isFileID() && SM.isWrittenInMainFile(At);
            }))
      continue;
    // What follows keeps its indentation, and no blank line is left before it.
    auto LineStart = [&](unsigned At) {
      StringRef Before = Text.take_front(At).rtrim(" \t");
      return Before.ends_with("\n") ? Before.size() : At;
    };
    size_t Begin = LineStart(offsetOf(Label->getBeginLoc()));
    if (StringRef Above = Text.take_front(Begin);
        I + 1 == Labels.size() && Above.ends_with("\n"))
      Begin = Text.find('\n', Above.rtrim().size()) + 1;
    auto End = static_cast<unsigned>(LineStart(offsetOf(Next)));
    Found.push_back({{static_cast<unsigned>(Begin), End},
                     {offsetOf(Label->getEndLoc()) + 1, End}});
  }
}

void DeclText::findEnclosures(const DeclContext &Scope,
                              std::vector<Enclosure> &Found) const {
  for (const Decl *D : Scope.noload_decls()) {
    if (const auto *Class = dyn_cast<CXXRecordDecl>(D);
        Class && Class->isThisDeclarationADefinition() &&
        SM.isWrittenInMainFile(Class->getLocation())) {
      findEnclosures(*Class, Found);
      findPrivateParts(*Class, Found);
    }
    const auto *Space = dyn_cast<NamespaceDecl>(D);
    if (!Space || !Space->getBeginLoc().isFileID() ||
        !Space->getEndLoc().isFileID() ||
        !SM.isWrittenInMainFile(Space->getBeginLoc()) ||
        !SM.isWrittenInMainFile(Space->getEndLoc()))
      continue;
    findEnclosures(*Space, Found);
    Words Head = Tokens.from(offsetOf(Space->getBeginLoc()));
    unsigned End = offsetOf(Space->getEndLoc());
    if (Head[0].Text == "namespace" && Head[1].is(tok::l_brace))
      Found.push_back(
          {withSurroundings({Head[0].Begin, End + 1}), {Head[1].End, End}});
  }
}

std::vector<Enclosure> DeclText::findEnclosures() const {
  std::vector<Enclosure> Found;
  findEnclosures(*AST.getTranslationUnitDecl(), Found);
  return Found;
}

} // namespace symflat::frontend
