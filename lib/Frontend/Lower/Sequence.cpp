//===- Sequence.cpp - Lowers statements with the text between -------------===//

#include "Lower/Statements.h"

#include "AST/Shuffles.h"
#include "Verbatim/Unparsed.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

void StmtLowerer::comment(const RawToken &Word) {
  if (Trailers.contains(&Word))
    return;
  PassageScope Own(Build, ir::Passage::Kind::Comment, {Word.Begin, Word.End});
  Build.emit({.Kind = ir::StmtKind::Comment,
              .From = {Tree.File.locate(Text.tokens().locate(Word))},
              .Comment = Ctx.save(spellTokens(Word))});
}

/// Attaches the comment \p Word to the last statement that was made of its
/// line, or else puts it above the first, which is at \p FirstEmitted.
void StmtLowerer::attachTrailer(const RawToken &Word, size_t FirstEmitted) {
  ir::Block &Out = Build.block();
  auto Last =
      std::find_if(Out.rbegin(), Out.rend() - FirstEmitted, [](ir::Stmt *Made) {
        return !Made->is(ir::StmtKind::Leave);
      });
  Trailers.erase(&Word);
  if (Last != Out.rend() - FirstEmitted && (*Last)->Body.empty() &&
      (*Last)->Else.empty() && !(*Last)->is(ir::StmtKind::Call) &&
      !(*Last)->is(ir::StmtKind::Comment)) {
    (*Last)->Comment = Ctx.save(spellTokens(Word));
  } else {
    comment(Word);
    // It stays on its line, if the statement does.
    if (llvm::any_of(llvm::drop_begin(Out, FirstEmitted), [](ir::Stmt *Made) {
          return Made->is(ir::StmtKind::Call) || Made->is(ir::StmtKind::Leave);
        }))
      std::rotate(Out.begin() + FirstEmitted, Out.end() - 1, Out.end());
  }
  Trailers.insert(&Word);
}

/// Whether \p S stores one object in another, with or without a sign, or passes
/// an object to a function that may do so.
static bool transformsInPlace(const Stmt *S) {
  return Shuffles().areIn(*S) && anyNode(S, [](const Stmt &Node) {
           const auto *Store = dyn_cast<BinaryOperator>(&Node);
           const auto *Call = dyn_cast<CallExpr>(&Node);
           return (Store && Store->isAssignmentOp()) ||
                  (Call && Call->getType()->isVoidType() &&
                   Call->getDirectCallee() &&
                   Shuffles().areIn(*Call->getDirectCallee()));
         });
}

void StmtLowerer::lowerGroup(const Group &Next) {
  const Statements All = Next.Statements;
  const size_t Start = Build.block().size();
  if (isVaryingUse(Build, Next.Text)) {
    const bool IsAssertion = Text.in(Next.Text)[0].Text == "assert";
    if (Tree.File.Wanted.IsForKernels && IsAssertion &&
        !contains<CallExpr>(All[0]))
      return Build.noteHandled(Next.Text);
    // Only a transformation is worth tying the output to this definition.
    const bool IsKept = IsAssertion || (!Tree.File.Wanted.IsForKernels &&
                                        llvm::none_of(All, transformsInPlace));
    std::optional<Obstacle> Why;
    if (IsKept && llvm::any_of(All, llvm::IsaPred<DeclStmt>))
      Why = {All[0]->getBeginLoc(),
             "a macro that depends on the build declares something"};
    else if (IsKept)
      Why = unparsedStatements(Next.Text);
    if (IsKept && !Why)
      return;
    if ((Build.IsEntry || IsAssertion) && Build.fail(Why))
      return;
  }
  for (const Stmt *S : All)
    if (!Build.failed())
      inScope(S);
  // Such as "(void)x;", which has nothing to lower.
  if (Build.IsEntry && Build.CopiesText && Build.block().size() == Start &&
      !Build.failed() && !Next.Text.empty() &&
      (isa<Expr>(All[0]) || (!isa<DeclStmt, NullStmt>(withoutHints(All[0])) &&
                             All[0]->getBeginLoc().isMacroID())))
    (void)unparsedStatements(Next.Text);
}

void StmtLowerer::passage(const Group &Next) {
  const size_t Start = Build.block().size();
  const RawToken *Trailer = nullptr;
  {
    PassageScope Own(Build, Next);
    Build.Here = Build.originOf(Next.Statements[0]);
    // What ends in an arm or a brace leaves the comment to its block.
    if (!Next.Text.empty() && !(Own && Own->Arms[0].Exists) &&
        (!Own || Own->Is == ir::Passage::Kind::Statement))
      Trailer = Text.trailerAt(Next.Text.End);
    if (Own && Trailer)
      Own->Trailer = {Trailer->Begin, Trailer->End};
    attempt(Next, [&] { lowerGroup(Next); });
    Own.finish();
  }
  if (Trailer && !Build.failed())
    attachTrailer(*Trailer, Start);
}

Group StmtLowerer::Cursor::take(const BodyText &Body, unsigned End) {
  const Statements Taken = Rest.take_while([&](const Stmt *S) {
    const ir::Span Own = Body.extentOf(*S);
    if (Own.Begin >= End)
      return false;
    End = std::max(End, Own.End);
    return true;
  });
  Rest = Rest.drop_front(Taken.size());
  return {Taken,
          {Body.tokens().from(std::exchange(Text.Begin, End))[0].Begin, End}};
}

void StmtLowerer::sequence(Statements All, ir::Span Around) {
  for (Cursor At{All, Around}; !Build.failed();) {
    Group Next = At.Rest.empty() ? Group() : firstGroup(Text, At.Rest);
    if (!At.Text.contains(Next.Text))
      Next.Text = {};
    const unsigned Start = At.Rest.empty()   ? At.Text.End
                           : At.Text.empty() ? 0
                                             : Text.extentOf(*At.Rest[0]).Begin;
    if (ArrayRef<RawToken> Gap =
            Text.in({At.Text.Begin, std::min(Start, At.Text.End)});
        !Gap.empty()) {
      if (Gap[0].is(tok::comment) && !Gap[0].IsInDirective) {
        comment(Gap[0]);
        At.Text.Begin = Gap[0].End;
      } else {
        unparsed(At);
      }
      continue;
    }
    if (At.Rest.empty())
      return;
    // A pragma that the compiler knows is part of its statement.
    if (llvm::any_of(Text.in(At.Text).take_front(),
                     std::mem_fn(&RawToken::IsInDirective))) {
      unparsed(At);
      continue;
    }
    const size_t Count =
        Next.Text.empty() ? 0 : Build.labels().stretchAt(At.Rest);
    if (Count) {
      stretch(At.take(Text, Text.extentOf(*At.Rest[Count - 1]).End));
      continue;
    }
    At.Rest = At.Rest.drop_front(Next.Statements.size());
    At.Text.Begin = std::min(
        At.Text.End,
        std::max(At.Text.Begin, Text.extentOf(*Next.Statements.back()).End));
    passage(Next);
  }
}

void StmtLowerer::compound(const CompoundStmt &S) {
  if (S.hasStoredFPFeatures() && &S != Build.Source.getBody())
    return void(Build.fail(&S, "it changes the floating-point rules"));
  std::optional<unsigned> Open = Text.offsetOf(S.getLBracLoc());
  std::optional<unsigned> Close = Text.offsetOf(S.getRBracLoc());
  if (!Open || !Close)
    return void(llvm::for_each(S.body(), [&](Stmt *Next) { statement(Next); }));
  const ir::Span Inside{Text.codeFrom(*Open)->End, *Close};
  llvm::SaveAndRestore Start(Build.InText.BlockStart,
                             firstInBlock(Text, Inside));
  sequence({S.body_begin(), S.body_end()}, Inside);
}

void StmtLowerer::arm(const Stmt *S) {
  if (!S || Build.failed())
    return;
  const auto *Block = dyn_cast<CompoundStmt>(withoutHints(S));
  if (Block && Text.offsetOf(Block->getLBracLoc()) &&
      Text.offsetOf(Block->getRBracLoc()))
    return compound(*Block);
  const ir::Passage *Head = Build.InText.Current;
  const ir::Span Own = Text.extentOf(*S);
  if (!Head || Head->Is != ir::Passage::Kind::Head || Own.empty() ||
      Head->whole().Text.contains(Own))
    return statement(S);
  const ir::Span Around{Text.codeBefore(Own.Begin)->End, Own.End};
  llvm::SaveAndRestore Start(Build.InText.BlockStart,
                             firstInBlock(Text, Around));
  sequence(S, Around);
}

} // namespace symflat::frontend
