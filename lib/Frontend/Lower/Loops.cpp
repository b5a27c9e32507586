//===- LowerLoop.cpp - Lowers loops and jumps -----------------------------===//

#include "Lowering.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

struct Lowerer::LoopParts {
  llvm::function_ref<const ir::Expr *()> Test;
  Action Body;
  Action Step;
};

void Lowerer::region(unsigned Label, Action Lower) {
  emit({.Kind = ir::StmtKind::Region,
        .Body = collect(Lower),
        .Detail = ir::Label{Label}});
}

void Lowerer::jump(const Stmt &S) {
  const JumpTarget &To = isa<BreakStmt>(S) ? Break : Continue;
  if (!To.Exists)
    fail(&S, "it jumps out of the head of a loop");
  emit({.Kind = To.Label            ? ir::StmtKind::Leave
                : isa<BreakStmt>(S) ? ir::StmtKind::Break
                                    : ir::StmtKind::Continue,
        .Detail = ir::Label{To.Label}});
}

void Lowerer::loop(const Stmt &S, const LoopParts &Parts) {
  Here = originOf(&S);
  llvm::SaveAndRestore OuterBreak(Break, JumpTarget());
  llvm::SaveAndRestore OuterContinue(Continue, JumpTarget());
  llvm::SaveAndRestore Outer(ScopeIsPinned, false);
  ir::Stmt Loop{.Kind = ir::StmtKind::Loop,
                .Written = isa<WhileStmt, DoStmt>(S) ? ir::Form::Plain
                                                     : ir::Form::For};
  ir::Block Testing = collect([&] { Loop.Value = Parts.Test(); });
  ir::Block Step = collect(Parts.Step);
  if (ScopeIsPinned)
    fail(&S,
         "the test of its loop declares a variable that is kept as written");

  // What does not fit into the head of a loop goes into its body.
  if (!Testing.empty()) {
    Testing.push_back(
        Ctx.branch(Here, Ctx.logicalNot(Loop.Value),
                   {Ctx.make(ir::Stmt{ir::StmtKind::Break, Here})}));
    Testing.back()->Written = ir::Form::Expression;
    Loop.Value = Ctx.integer(Ctx.truthType(), 1);
  }
  if (isa<DoStmt>(S)) {
    if (Testing.empty())
      Loop.Detail = ir::TestsLast{};
    Step = std::exchange(Testing, {});
  }
  bool StepFits = llvm::all_of(Step, [](const ir::Stmt *Part) {
    return Part->is(ir::StmtKind::Assign) && !Part->isFirstStore();
  });
  Break = {true};
  Continue = {true, StepFits ? 0 : Ctx.newLabel()};
  Loop.Body = std::move(Testing);
  llvm::append_range(Loop.Body, collect([&] {
                       StepFits ? Parts.Body()
                                : region(Continue.Label, Parts.Body);
                     }));
  llvm::append_range(StepFits ? Loop.Else : Loop.Body, Step);
  emit(std::move(Loop));
}

void Lowerer::loopStatement(const Stmt &S) {
  auto Lower = [&](const DeclStmt *Tested, const Expr *Test, const Stmt *Body,
                   const Expr *Step) {
    loop(S, {[&] {
               statement(Tested);
               return Test ? value(Test) : Ctx.integer(Ctx.truthType(), 1);
             },
             [&] { llvm::append_range(*Out, block(Body)); },
             [&] { Step ? discard(Step) : void(); }});
  };
  if (const auto *While = dyn_cast<WhileStmt>(&S))
    return Lower(While->getConditionVariableDeclStmt(), While->getCond(),
                 While->getBody(), nullptr);
  if (const auto *For = dyn_cast<ForStmt>(&S)) {
    statement(For->getInit());
    return Lower(For->getConditionVariableDeclStmt(), For->getCond(),
                 For->getBody(), For->getInc());
  }
  const auto &Do = cast<DoStmt>(S);
  bool Repeats = true;
  if (Do.getCond()->HasSideEffects(AST) ||
      !Do.getCond()->EvaluateAsBooleanCondition(Repeats, AST) || Repeats)
    return Lower(nullptr, Do.getCond(), Do.getBody(), nullptr);
  // "do ... while (0)" only wraps the statements of a macro.
  llvm::SaveAndRestore OuterBreak(Break, JumpTarget{true, Ctx.newLabel()});
  llvm::SaveAndRestore OuterContinue(Continue, Break);
  region(Break.Label, [&] { llvm::append_range(*Out, block(Do.getBody())); });
}

/// Counts through an array, a std::vector or a std::span.
void Lowerer::rangeLoop(const CXXForRangeStmt &S) {
  const VarDecl &Item = *S.getLoopVariable();
  const Expr *Range = peel(S.getRangeInit());
  // The compiler's "*begin" is the one element that the variable starts from.
  const Expr *Element = nullptr;
  anyNode(Item.getInit(), [&](const Stmt &Node) {
    const auto *Call = dyn_cast<CXXOperatorCallExpr>(&Node);
    const auto *Star = dyn_cast<UnaryOperator>(&Node);
    if ((Call && Call->getOperator() == OO_Star) ||
        (Star && Star->getOpcode() == UO_Deref))
      Element = cast<Expr>(&Node);
    return Element;
  });
  if (const auto *List =
          dyn_cast<CXXStdInitializerListExpr>(peel(Range->IgnoreImplicit())))
    Range = List->getSubExpr();
  bool IsArray = typeOf(Range).Kind == ir::TypeKind::Array;
  if (!Element || (!IsArray && !isSequence(Range->getType())) ||
      Whole.Pinned.contains(&Item))
    return void(fail(
        &S, "it loops over a range other than an array, a vector or a span"));

  statement(S.getInit());
  const ir::Expr *Object = stable(place(Range), Range, /*Always=*/true);
  ir::Variable &Position = makeVariable(
      "i", IsArray ? QualType(AST.IntTy) : QualType(AST.getSizeType()),
      ir::Storage::Local);
  Position.Spelling = {IsArray ? "int" : "std::size_t"};
  const ir::Expr *Counter = Ctx.variable(Position);
  const ir::Type &Ty = Counter->type();
  assign(Counter, convert(Ctx.integer(Ctx.intType(), 0), Ty),
         /*Initializes=*/true);
  if (Failure)
    return;
  loop(S, {[&] {
             return compare(ir::Op::Less, Counter,
                            IsArray ? Ctx.integer(Ty, typeOf(Range).Length)
                                    : sizeOf(Object));
           },
           [&] {
             Elements[Element] =
                 IsArray ? Ctx.index(Object, Counter)
                         : elementOf(Object, Counter, Element->getType());
             declare(Item);
             llvm::append_range(*Out, block(S.getBody()));
           },
           [&] {
             assign(Counter, Ctx.operation(ir::Op::Add, Ty,
                                           {Counter, Ctx.integer(Ty, 1)}))
                 .Written = ir::Form::Prefix;
           }});
}

} // namespace symflat::frontend
