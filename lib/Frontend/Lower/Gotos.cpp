//===- Gotos.cpp - Lowers a goto that skips ahead -------------------------===//

#include "Lower/Statements.h"

using namespace clang;

namespace symflat::frontend {

void StmtLowerer::gotoStatement(const GotoStmt &S) {
  if (unsigned Label = Ahead.lookup(S.getLabel()))
    Build.emit({.Kind = ir::StmtKind::Leave, .Detail = ir::Label{Label}});
  else
    Build.fail(&S, "it has a 'goto' that does not only skip ahead");
}

/// Lowers the first \p Count of \p All, with the text up to the next. What
/// comes before each label is a region, which its gotos leave.
void StmtLowerer::lowerUpTo(const Group &All, size_t Count) {
  const Statements Own = All.Statements.take_front(Count);
  ir::Span Around{All.Text.Begin,
                  Count == All.Statements.size()
                      ? All.Text.End
                      : Text.extentOf(*All.Statements[Count]).Begin};
  const auto Last = llvm::find_if(llvm::reverse(Own), llvm::IsaPred<LabelStmt>);
  if (Last == Own.rend())
    return sequence(Own, Around);

  const size_t Before = Own.rend() - Last - 1;
  SmallVector<const Stmt *> After(Own.drop_front(Before));
  SmallVector<const LabelDecl *, 1> Names;
  const unsigned Region = Ctx.newLabel();
  while (const auto *Label = dyn_cast<LabelStmt>(After[0])) {
    std::optional<unsigned> Name = Text.offsetOf(Label->getIdentLoc());
    if (!Name)
      return void(Build.fail(Label, "a macro writes a label"));
    Ahead[Names.emplace_back(Label->getDecl())] = Region;
    Around.Begin = Text.codeFrom(Text.codeFrom(*Name)->End)->End;
    After[0] = Label->getSubStmt();
  }
  region(Region, [&] { lowerUpTo(All, Before); });
  for (const LabelDecl *Name : Names)
    Ahead.erase(Name);
  sequence(After, Around);
}

/// Lowers \p All, which no goto enters.
void StmtLowerer::stretch(const Group &All) {
  PassageScope Own(Build, All, ir::Passage::Kind::Whole);
  Build.Here = Build.originOf(All.Statements[0]);
  attempt(All, [&] {
    if (llvm::none_of(All.Statements, llvm::IsaPred<LabelStmt>))
      Build.fail(All.Statements[0], "it has a 'goto' into another statement");
    else
      lowerUpTo(All, All.Statements.size());
  });
  Own.finish();
}

} // namespace symflat::frontend
