//===- Conditionals.cpp - The #if groups of a text ------------------------===//

#include "AST/Conditionals.h"

using namespace clang;

namespace symflat::frontend {

std::string Conditional::Arm::test() const {
  const StringRef Keyword = directiveName(Directive);
  std::string Result;
  const RawToken *Previous = nullptr;
  for (const RawToken &Word : Directive
                                  .drop_until([&](const RawToken &Next) {
                                    return Next.Text == Keyword;
                                  })
                                  .drop_front()) {
    if (Word.is(tok::comment))
      continue;
    if (Previous && Previous->End != Word.Begin)
      Result += ' ';
    Result += Word.Text;
    Previous = &Word;
  }
  if (Keyword.ends_with("def"))
    return (Keyword.ends_with("ndef") ? "!defined(" : "defined(") + Result +
           ")";
  return Keyword == "else" ? "" : Result;
}

ArrayRef<RawToken> firstDirective(ArrayRef<RawToken> Words) {
  return Words.take_front(1 + Words.drop_front()
                                  .take_while([](const RawToken &Word) {
                                    return Word.IsInDirective &&
                                           !Word.StartsLine;
                                  })
                                  .size());
}

std::optional<Conditional> readConditional(ArrayRef<RawToken> Words) {
  Conditional Result;
  for (unsigned Depth = 0; !Words.empty();) {
    if (!Words[0].IsInDirective) {
      Words = Words.drop_front();
      continue;
    }
    const ArrayRef<RawToken> Line = firstDirective(Words);
    Words = Words.drop_front(Line.size());
    const StringRef Keyword = directiveName(Line);
    const bool Opens = Keyword.starts_with("if"), Closes = Keyword == "endif";
    if (!Depth && !Opens)
      break;
    Depth += Opens;
    if (Depth == 1 && (Opens || Closes || Keyword.starts_with("el"))) {
      if (!Opens) {
        Conditional::Arm &Last = Result.Arms.back();
        Last.Body = {Last.Directive.end(), Line.begin()};
      }
      if (Closes) {
        Result.Endif = Line;
        return Result;
      }
      Result.Arms.push_back({Line});
    }
    Depth -= Closes;
  }
  return std::nullopt;
}

} // namespace symflat::frontend
