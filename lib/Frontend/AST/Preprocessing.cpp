//===- Preprocessing.cpp - What only the preprocessor sees ----------------===//

#include "AST/Preprocessing.h"

#include "AST/Tokens.h"

using namespace clang;

namespace symflat::frontend {

/// Whether the pragma that \p PP is about to read only controls diagnostics.
static bool controlsDiagnostics(Preprocessor &PP) {
  const auto *Reader = static_cast<const Lexer *>(PP.getCurrentLexer());
  if (!Reader)
    return false;
  Lexer Raw(SourceLocation(), PP.getLangOpts(), Reader->getBuffer().begin(),
            Reader->getBufferLocation(), Reader->getBuffer().end());
  auto NextWord = [&] {
    Token Word;
    Raw.LexFromRawLexer(Word);
    return Word.is(tok::raw_identifier) ? Word.getRawIdentifier() : "";
  };
  StringRef Word = NextWord();
  if (Word == "GCC" || Word == "clang")
    Word = NextWord();
  return Word == "diagnostic" || Word == "warning" || Word == "message";
}

class Preprocessing::Listener : public PPCallbacks {
public:
  explicit Listener(Preprocessing &Record)
      : Record(Record), SM(Record.PP.getSourceManager()) {}

private:
  void FileChanged(SourceLocation At, FileChangeReason Reason,
                   SrcMgr::CharacteristicKind Kind, FileID /*Left*/) override {
    if (Reason == EnterFile && !SrcMgr::isSystem(Kind) &&
        (SM.isWrittenInMainFile(At) ||
         SM.getFileEntryRefForID(SM.getFileID(At))))
      Record.AuthorsFiles.push_back(SM.getFileID(At));
  }
  void SourceRangeSkipped(SourceRange Text, SourceLocation /*End*/) override {
    if (!SM.isInSystemHeader(Text.getBegin()))
      Record.Skipped[Text.getBegin()] = Text.getEnd();
  }

  void PragmaDirective(SourceLocation At,
                       PragmaIntroducerKind /*Introducer*/) override {
    if (!controlsDiagnostics(Record.PP))
      Record.Pragmas.insert(SM.getExpansionLoc(At));
  }
  void MacroExpands(const Token &Name, const MacroDefinition & /*Definition*/,
                    SourceRange /*Text*/,
                    const MacroArgs * /*Arguments*/) override {
    Record.Seen.insert(SM.getSpellingLoc(Name.getLocation()));
    if (Name.getIdentifierInfo()->isStr("__COUNTER__"))
      Record.RecentCounters.push_back(SM.getExpansionLoc(Name.getLocation()));
  }

  Preprocessing &Record;
  const SourceManager &SM;
};

Preprocessing::Preprocessing(Preprocessor &PP) : PP(PP) {
  PP.addPPCallbacks(std::make_unique<Listener>(*this));
}

void Preprocessing::noteToken(const Token &Word) {
  const SourceManager &SM = PP.getSourceManager();
  SourceLocation At = Word.getLocation();
  if (Word.is(tok::identifier) && !SM.isInSystemHeader(At)) {
    Seen.insert(SM.getSpellingLoc(At));
    Parsed.insert(Word.getIdentifierInfo());
  }
  // One that is pasted into a name has only to differ from the others.
  if (!RecentCounters.empty() && Word.isLiteral() && At.isMacroID() &&
      SM.isWrittenInScratchSpace(SM.getSpellingLoc(At)) &&
      SM.getExpansionLoc(At) <= RecentCounters.back() &&
      RecentCounters.back() <= SM.getExpansionRange(At).getEnd()) {
    Counters.insert(RecentCounters.begin(), RecentCounters.end());
    RecentCounters.clear();
  }
}

bool Preprocessing::isSkippedBefore(SourceLocation At) const {
  auto Next = Skipped.lower_bound(At);
  return Next != Skipped.begin() && At < std::prev(Next)->second;
}

SourceLocation Preprocessing::findIn(const Locations &All,
                                     SourceRange Text) const {
  SourceRange Written =
      PP.getSourceManager().getExpansionRange(Text).getAsRange();
  auto First = All.lower_bound(Written.getBegin());
  return First != All.end() && *First <= Written.getEnd() ? *First
                                                          : SourceLocation();
}

SourceLocation Preprocessing::findPragma(SourceRange Text) const {
  return findIn(Pragmas, Text);
}

SourceLocation Preprocessing::findCounter(SourceRange Text) const {
  return findIn(Counters, Text);
}

/// The names in the replacement list of \p Line, a #define, but for those of
/// its parameters.
static SmallVector<RawToken> namesInMacro(ArrayRef<RawToken> Line) {
  ArrayRef<RawToken> Body = Line.drop_front(3), Parameters;
  if (!Body.empty() && Body[0].is(tok::l_paren) && Body[0].Begin == Line[2].End)
    Parameters = Body.take_until(
        [](const RawToken &Word) { return Word.is(tok::r_paren); });
  return to_vector(llvm::make_filter_range(Body, [&](const RawToken &Word) {
    return Word.is(tok::raw_identifier) &&
           llvm::none_of(Parameters, [&](const RawToken &Parameter) {
             return Parameter.Text == Word.Text;
           });
  }));
}

std::vector<StringRef> Preprocessing::findUnparsedNames() const {
  std::vector<StringRef> Found;
  llvm::StringMap<std::vector<StringRef>> Macros;
  for (FileID File : AuthorsFiles) {
    const RawTokens Text(PP.getSourceManager(), PP.getLangOpts(), File);
    auto Add = [&](const RawToken &Word) {
      if (Word.is(tok::raw_identifier) && !Seen.contains(Text.locate(Word)))
        Found.push_back(Word.Text);
    };
    for (const RawToken &Word : Text.all())
      if (!Word.IsInDirective)
        Add(Word);
    for (ArrayRef<RawToken> Line : Text.directives()) {
      if (directiveName(Line) == "pragma")
        llvm::for_each(Line.drop_front(2), Add);
      if (directiveName(Line) != "define" || Line.size() < 3)
        continue;
      for (const RawToken &Word : namesInMacro(Line)) {
        Macros[Line[2].Text].push_back(Word.Text);
        Add(Word);
      }
    }
  }
  // Whatever names a macro may name all that is in it.
  for (size_t I = 0; I != Found.size(); ++I)
    if (auto Macro = Macros.find(Found[I]); Macro != Macros.end())
      llvm::append_range(Found, std::exchange(Macro->second, {}));
  return Found;
}

} // namespace symflat::frontend
