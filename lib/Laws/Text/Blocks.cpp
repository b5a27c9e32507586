//===- Blocks.cpp - Gives the entry its own blocks back -------------------===//

#include "Text/Text.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// The outermost block that \p S comes from, inside \p Entered; or null.
static const Passage *blockOf(const Stmt &S, const Passage *Entered) {
  const Passage *Text = S.From.Text;
  for (const Frame *Call = S.From.Call; Call; Call = Call->Caller)
    Text = Call->Text;
  const Passage *Found = nullptr;
  for (const Passage *Around = Text ? Text->Outer : nullptr; Around;
       Around = Around->Outer) {
    if (Entered && Around->Extent.contains(Entered->Extent))
      break;
    if (Around->Is == Passage::Kind::Block)
      Found = Around;
  }
  return Found;
}

static void restoreIn(Context &Ctx, Block &Statements, const Passage *Entered) {
  Block Result;
  for (ArrayRef<Stmt *> Rest = Statements, Run; !Rest.empty();
       Rest = Rest.drop_front(Run.size())) {
    const Passage *Own = blockOf(*Rest[0], Entered);
    Run = Own ? Rest.take_while(
                    [&](Stmt *S) { return blockOf(*S, Entered) == Own; })
              : Rest.take_front();
    Stmt *S = Run[0];
    // What is kept as written may declare something for the code after the run.
    if (Own && none_of(Run, [](Stmt *R) { return declaresAsWritten(*R); }))
      S = Ctx.make(Stmt{.Kind = StmtKind::Scope,
                        .From = {S->From.At, nullptr, Own},
                        .Body = Run.vec()});
    else
      Run = Run.take_front();
    bool IsBlock = S->is(StmtKind::Scope) && !S->From.Call && S->From.Text &&
                   S->From.Text->Is == Passage::Kind::Block;
    const Passage *Inside = IsBlock ? S->From.Text : Own ? Own : Entered;
    restoreIn(Ctx, S->Body, Inside);
    // A loop's step has to stay a list of expressions.
    if (!S->is(StmtKind::Loop))
      restoreIn(Ctx, S->Else, Inside);
    Result.push_back(S);
  }
  Statements = std::move(Result);
}

void restoreBlocks(Context &Ctx, Function &F) {
  restoreIn(Ctx, F.Body, nullptr);
}

} // namespace symflat::laws
