//===- BodyText.cpp - The text of a function ------------------------------===//

#include "AST/BodyText.h"

#include "clang/AST/StmtCXX.h"
#include "clang/AST/StmtOpenMP.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

std::string withPlainLineEnds(StringRef Text) {
  return llvm::join(llvm::split(Text, "\r\n"), "\n");
}

BodyText::BodyText(const ASTContext &AST, SourceRange Text)
    : AST(&AST), File(AST.getSourceManager().getFileID(Text.getBegin())),
      Tokens(RawTokens::of(AST.getSourceManager(), AST.getLangOpts(), Text)) {}

std::optional<unsigned> BodyText::offsetOf(SourceLocation At) const {
  if (empty() || At.isInvalid() || !At.isFileID())
    return std::nullopt;
  auto [Owner, Offset] = AST->getSourceManager().getDecomposedLoc(At);
  return Owner == File && Offset >= Tokens.all().front().Begin &&
                 Offset <= Tokens.all().back().End
             ? std::optional(Offset)
             : std::nullopt;
}

std::optional<ir::Span> BodyText::spanOf(SourceRange Range) const {
  if (empty() || Range.isInvalid())
    return std::nullopt;
  CharSourceRange Text =
      Lexer::makeFileCharRange(CharSourceRange::getTokenRange(Range),
                               AST->getSourceManager(), AST->getLangOpts());
  std::optional<unsigned> Begin = offsetOf(Text.getBegin());
  std::optional<unsigned> End = offsetOf(Text.getEnd());
  return Begin && End ? std::optional(ir::Span{*Begin, *End}) : std::nullopt;
}

/// \returns 0 if that lies in another file.
unsigned BodyText::endOf(const Stmt &S) const {
  // Clang's own way takes time in the length of a chain of "else if".
  if (isa<IfStmt, ForStmt, WhileStmt, CXXForRangeStmt, SwitchStmt, SwitchCase,
          AttributedStmt, LabelStmt>(S))
    if (const Stmt *Last = to_vector(S.children()).back()) {
      if (unsigned Known = Ends.lookup(&S))
        return Known;
      const unsigned End = endOf(*Last);
      return Ends[&S] = End;
    }
  if (const auto *Parallel = dyn_cast<OMPExecutableDirective>(&S);
      Parallel && Parallel->hasAssociatedStmt() &&
      !Parallel->isStandaloneDirective())
    return endOf(*Parallel->getRawStmt());
  std::optional<unsigned> Last = offsetOf(
      AST->getSourceManager().getExpansionRange(S.getEndLoc()).getEnd());
  const RawToken *Final = Last ? codeFrom(*Last) : nullptr;
  if (!Final)
    return 0;
  const RawToken *Next = codeFrom(Final->End);
  bool IsClosed = S.getEndLoc().isFileID() &&
                  (Final->is(tok::semi) || isa<CompoundStmt, CXXTryStmt>(S));
  return !IsClosed && Next && Next->is(tok::semi) ? Next->End : Final->End;
}

/// Where the name starts, if a name and its arguments end before \p Offset.
std::optional<unsigned> BodyText::startOfCallBefore(unsigned Offset) const {
  const RawToken *Word = codeBefore(Offset);
  if (!Word || !Word->is(tok::r_paren))
    return std::nullopt;
  for (int Depth = -1; Word && Depth && !Word->IsInDirective;)
    if (Word = codeBefore(Word->Begin); Word)
      Depth += bracketStep(Word->Kind);
  Word = Word ? codeBefore(Word->Begin) : nullptr;
  return Word && Word->is(tok::raw_identifier) && !Word->IsInDirective &&
                 AST->Idents.get(Word->Text).hadMacroDefinition()
             ? std::optional(Word->Begin)
             : std::nullopt;
}

ir::Span BodyText::extentOf(const Stmt &S) const {
  if (empty())
    return {};
  std::optional<unsigned> Begin =
      offsetOf(AST->getSourceManager().getExpansionLoc(S.getBeginLoc()));
  // A call of a macro that comes to nothing is part of the empty statement.
  if (const auto *Empty = dyn_cast<NullStmt>(&S);
      Begin && Empty && Empty->hasLeadingEmptyMacro())
    Begin = startOfCallBefore(*Begin).value_or(*Begin);
  const unsigned End = endOf(S);
  return Begin && End ? ir::Span{*Begin, End} : ir::Span();
}

bool BodyText::startsExtent(const Stmt &S) const {
  return S.getBeginLoc().isFileID() ||
         Lexer::isAtStartOfMacroExpansion(
             S.getBeginLoc(), AST->getSourceManager(), AST->getLangOpts());
}

const RawToken *BodyText::codeBefore(unsigned Offset) const {
  for (const RawToken &Word : llvm::reverse(Tokens.before(Offset)))
    if (!Word.is(tok::comment))
      return &Word;
  return nullptr;
}

const RawToken *BodyText::codeFrom(unsigned Offset) const {
  for (const RawToken &Word : Tokens.from(Offset))
    if (!Word.is(tok::comment))
      return &Word;
  return nullptr;
}

const RawToken *BodyText::trailerAt(unsigned Offset) const {
  ArrayRef<RawToken> Rest = Tokens.from(Offset);
  return !Rest.empty() && Rest[0].is(tok::comment) && !Rest[0].StartsLine
             ? &Rest[0]
             : nullptr;
}

} // namespace symflat::frontend
