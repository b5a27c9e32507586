//===- Comments.cpp - Carries the author's comments along -----------------===//

#include "Lower/Comments.h"

using namespace clang;

namespace symflat::frontend {

ArrayRef<BodyText::Piece> CommentCursor::takeBefore(SourceLocation At) {
  At = Build.AST.getSourceManager().getExpansionLoc(At);
  ArrayRef<BodyText::Piece> Taken = Rest.take_while(
      [&](const BodyText::Piece &Comment) { return Comment.At < At; });
  Rest = Rest.drop_front(Taken.size());
  return Taken;
}

void CommentCursor::emitBefore(SourceLocation At) {
  for (const BodyText::Piece &Comment : takeBefore(At))
    Build.emit({.Kind = ir::StmtKind::Comment,
                .From = {Build.Tree.File.locate(Comment.At)},
                .Comment = Build.Ctx.save(Comment.Text)});
}

void CommentCursor::emitAfter(const Stmt &S, size_t FirstEmitted) {
  SourceLocation End =
      Build.AST.getSourceManager().getExpansionRange(S.getEndLoc()).getEnd();
  // Those in the middle of a statement, such as names of arguments, are lost.
  skipBefore(End);
  if (Rest.empty() || Rest[0].Follows.isInvalid() || End < Rest[0].Follows)
    return;
  StringRef Text = Build.Ctx.save(Rest[0].Text);
  Rest = Rest.drop_front();
  ir::Block &Out = Build.block();
  auto Last =
      std::find_if(Out.rbegin(), Out.rend() - FirstEmitted, [](ir::Stmt *Made) {
        return !Made->is(ir::StmtKind::Leave);
      });
  if (Last != Out.rend() - FirstEmitted && (*Last)->Body.empty() &&
      (*Last)->Else.empty() && !(*Last)->is(ir::StmtKind::Call))
    (*Last)->Comment = Text;
  else
    Out.insert(Out.begin() + FirstEmitted,
               Build.Ctx.make(ir::Stmt{.Kind = ir::StmtKind::Comment,
                                       .From = Build.originOf(&S),
                                       .Comment = Text}));
}

} // namespace symflat::frontend
