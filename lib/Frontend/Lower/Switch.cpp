//===- Switch.cpp - Lowers a switch to a chain of tests -------------------===//
//
// An *arm* is a group of labels with the statements up to the next label. A
// *run* is a sequence of arms that fall into one another. Each arm of a short
// run gets its own copy of those after it. A long run is lowered once, with a
// flag that says whether control has entered it yet.
//
//===----------------------------------------------------------------------===//

#include "Lower/Statements.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

struct StmtLowerer::SwitchArm {
  std::vector<const SwitchCase *> Labels;
  std::vector<const Stmt *> Statements;
  /// From its last colon to the next label.
  ir::Span Text;

  bool isDefault() const {
    return llvm::any_of(Labels, llvm::IsaPred<DefaultStmt>);
  }
};

/// Whether it is plain that control does not reach the end of \p S.
static bool jumpsAway(const Stmt *S) {
  if (const auto *Block = dyn_cast_or_null<CompoundStmt>(S))
    return llvm::any_of(Block->body(), jumpsAway);
  if (const auto *If = dyn_cast_or_null<IfStmt>(S))
    return jumpsAway(If->getThen()) && jumpsAway(If->getElse());
  if (const auto *E = dyn_cast_or_null<Expr>(S)) {
    const auto *Call = dyn_cast<CallExpr>(E->IgnoreImplicit());
    return Call ? certainCallee(*Call) && certainCallee(*Call)->isNoReturn()
                : isa<CXXThrowExpr>(E->IgnoreImplicit());
  }
  return isa_and_nonnull<BreakStmt, ContinueStmt, ReturnStmt>(S);
}

/// The test that \p Selector matches a label of \p Arms, none of which is the
/// default.
const ir::Expr *StmtLowerer::matches(const ir::Expr *Selector,
                                     ArrayRef<SwitchArm> Arms) {
  const ir::Expr *Test = nullptr;
  for (const SwitchArm &Arm : Arms)
    for (const SwitchCase *Label : Arm.Labels) {
      if (cast<CaseStmt>(Label)->caseStmtIsGNURange())
        Build.fail(Label, "it has a range of cases");
      const ir::Expr *Match = Build.compare(
          ir::Op::Equal, Selector,
          Build.convert(Exprs.value(cast<CaseStmt>(Label)->getLHS()),
                        Selector->type()));
      Test = Test ? Ctx.operation(ir::Op::LogicalOr, Ctx.truthType(),
                                  {Test, Match})
                  : Match;
    }
  return Test;
}

/// Lowers the statements of \p Arms, until one jumps away.
void StmtLowerer::copyArms(ArrayRef<SwitchArm> Arms) {
  for (const SwitchArm &Arm : Arms) {
    if (!ir::mayFallThrough(Build.block()))
      return;
    llvm::SaveAndRestore Start(Build.InText.BlockStart,
                               firstInBlock(Text, Arm.Text));
    sequence(Arm.Statements, Arm.Text);
  }
}

/// Lowers the run \p Arms, given that \p Selector leads into it.
void StmtLowerer::guardArms(const ir::Expr *Selector,
                            ArrayRef<SwitchArm> Arms) {
  const ir::Expr *Entered = nullptr;
  for (auto [I, Arm] : llvm::enumerate(Arms.drop_back())) {
    Build.Here = Build.originOf(Arm.Labels.front());
    const ir::Expr *Test =
        Arm.isDefault()
            ? Ctx.logicalNot(matches(Selector, Arms.drop_front(I + 1)))
            : matches(Selector, Arm);
    if (Entered)
      Build.assign(Entered, Ctx.operation(ir::Op::LogicalOr, Ctx.truthType(),
                                          {Entered, Test}));
    else
      Entered = Build.save("entered", Test);
    Build.emit({.Kind = ir::StmtKind::If,
                .Value = Entered,
                .Body = Build.collect([&, &Arm = Arm] { copyArms(Arm); })});
  }
  copyArms(Arms.back());
}

void StmtLowerer::switchStatement(const SwitchStmt &S) {
  statement(S.getInit());
  statement(S.getConditionVariableDeclStmt());
  Build.Here = Build.originOf(&S);
  const ir::Expr *Selector = Exprs.value(S.getCond());
  if (!(Selector->is(ir::Op::Convert) ? Selector->operand(0) : Selector)
           ->isPlace())
    Selector = Build.save("selector", Selector);

  std::vector<SwitchArm> Arms;
  size_t NestedLabels = 0;
  for (const SwitchCase *Label = S.getSwitchCaseList(); Label;
       Label = Label->getNextSwitchCase())
    ++NestedLabels;
  const Stmt *Body = S.getBody();
  for (const Stmt *Child : isa<CompoundStmt>(Body)
                               ? to_vector(Body->children())
                               : SmallVector<const Stmt *>{Body}) {
    if (isa<SwitchCase>(Child))
      Arms.emplace_back();
    for (; isa<SwitchCase>(Child);
         Child = cast<SwitchCase>(Child)->getSubStmt(), --NestedLabels)
      Arms.back().Labels.push_back(cast<SwitchCase>(Child));
    if (Arms.empty())
      return void(Build.fail(
          Child, "it has a statement before the first case of a switch"));
    Arms.back().Statements.push_back(Child);
  }

  SourceLocation Next = Body->getEndLoc();
  for (SwitchArm &Arm : llvm::reverse(Arms)) {
    std::optional<unsigned> Colon =
        Text.offsetOf(Arm.Labels.back()->getColonLoc());
    if (std::optional<unsigned> End = Text.offsetOf(Next); Colon && End)
      Arm.Text = {*Colon + 1, *End};
    Next = Arm.Labels.front()->getBeginLoc();
  }

  llvm::SaveAndRestore Target(Break, JumpTarget{true, Ctx.newLabel()});
  ir::Block Chain, Default;
  ir::Block *End = &Chain;
  auto AddCase = [&](ArrayRef<SwitchArm> Entries, Action Lower) {
    ir::Block Code = Build.collect(Lower);
    if (llvm::any_of(Entries, std::mem_fn(&SwitchArm::isDefault))) {
      Default = std::move(Code);
      return;
    }
    ir::Stmt *If = End->emplace_back(
        Ctx.branch(Build.originOf(Entries[0].Labels[0]),
                   matches(Selector, Entries), std::move(Code)));
    If->Written = ir::Form::Case;
    End = &If->Else;
  };
  for (ArrayRef<SwitchArm> Rest = Arms, Run; !Rest.empty();
       Rest = Rest.drop_front(Run.size())) {
    auto FallsThrough = [](const SwitchArm &Arm) {
      return llvm::none_of(Arm.Statements, jumpsAway);
    };
    Run = Rest.take_front(Rest.take_while(FallsThrough).size() + 1);
    if (Copies * Run.size() > caps::FallThroughCopies) {
      // The arms may change what the selector was read from.
      AddCase(Run, [&] { guardArms(Build.save("selector", Selector), Run); });
      continue;
    }
    llvm::SaveAndRestore Copied(Copies, Copies * Run.size());
    for (size_t I = 0; I != Run.size(); ++I)
      AddCase(Run[I], [&] { copyArms(Rest.drop_front(I)); });
  }
  if (NestedLabels != 0 || ScopeIsPinned)
    Build.fail(&S,
               NestedLabels
                   ? "it has a case label inside another statement"
                   : "its cases share a declaration that is kept as written");
  *End = std::move(Default);
  Build.emit({.Kind = ir::StmtKind::Region,
              .Body = std::move(Chain),
              .Detail = ir::Label{Break.Label}});
}

} // namespace symflat::frontend
