//===- Code.cpp - Joins and indents printed code --------------------------===//

#include "symflat/Emit/Emit.h"

using namespace llvm;

namespace symflat::emit {

void Code::append(const Code &More) {
  const auto Start = static_cast<unsigned>(Text.size());
  for (const Mark &M : More.Marks)
    Marks.emplace_back(M).Offset += Start;
  for (ir::Span Part : More.Kept)
    Kept.push_back({Part.Begin + Start, Part.End + Start});
  IsLaidOut |= More.IsLaidOut;
  Text += More.Text;
}

Code Code::inside(StringRef More) const {
  StringRef Inner = StringRef(Text).drop_front().drop_back().rtrim();
  Code Result{.IsLaidOut = IsLaidOut, .Indent = Indent, .Unit = Unit};
  ArrayRef<Mark> Rest = Marks;
  size_t Done = 0;
  bool IsFirst = true, IsDirective = false;
  // Only a token that starts a line is moved, and so no part of a string.
  forEachToken(Inner, [&](const Token &Next) {
    StringRef Space = Inner.slice(Done, Next.Offset);
    if (Next.StartsLine || IsFirst)
      IsDirective = Next.Kind == clang::tok::hash;
    if (std::exchange(IsFirst, false))
      Space = Space.contains('\n') ? Space.substr(Space.rfind('\n') + 1)
                                   : StringRef(Indent);
    const size_t Line = Space.rfind('\n') + 1;
    const bool Moves = (Line || Result.Text.empty()) && !IsDirective;
    Result.Text +=
        (Space.take_front(Line) + (Moves ? More : "") + Space.substr(Line))
            .str();
    for (; !Rest.empty() && Rest[0].Offset <= Next.Offset + 1;
         Rest = Rest.drop_front())
      Result.Marks.emplace_back(Rest[0]).Offset = Result.Text.size();
    Result.Text += Next.Text;
    Done = Next.Offset + Next.Text.size();
    return true;
  });
  if (!Result.Text.empty())
    Result.Text += '\n';
  return Result;
}

} // namespace symflat::emit
