//===- Loops.cpp - Lowers loops and jumps ---------------------------------===//

#include "Lower/Statements.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

struct StmtLowerer::LoopParts {
  llvm::function_ref<const ir::Expr *()> Test;
  Action Body;
  Action Step;
};

void StmtLowerer::region(unsigned Label, Action Lower) {
  Build.emit({.Kind = ir::StmtKind::Region,
              .Body = Build.collect(Lower),
              .Detail = ir::Label{Label}});
}

void StmtLowerer::jump(const Stmt &S) {
  const JumpTarget &To = isa<BreakStmt>(S) ? Break : Continue;
  if (!To.Exists)
    Build.fail(&S, "it jumps out of the head of a loop");
  if (To.Label)
    Build.emit({.Kind = ir::StmtKind::Leave, .Detail = ir::Label{To.Label}});
  else
    Build.emit({.Kind = isa<BreakStmt>(S) ? ir::StmtKind::Break
                                          : ir::StmtKind::Continue});
}

void StmtLowerer::loop(const Stmt &S, const LoopParts &Parts) {
  Build.Here = Build.originOf(&S);
  llvm::SaveAndRestore OuterBreak(Break, JumpTarget());
  llvm::SaveAndRestore OuterContinue(Continue, JumpTarget());
  llvm::SaveAndRestore Outer(ScopeIsPinned, false);
  ir::Stmt Loop{.Kind = ir::StmtKind::Loop,
                .Written = isa<WhileStmt, DoStmt>(S) ? ir::Form::Plain
                                                     : ir::Form::For};
  ir::Origin TestFrom = Build.Here;
  if (const auto *Do = dyn_cast<DoStmt>(&S))
    TestFrom.At = Tree.File.locate(Do->getWhileLoc());
  ir::Block Testing = Build.collect([&] {
    Build.Here = TestFrom;
    Loop.Value = Parts.Test();
  });
  ir::Block Step = Build.collect(Parts.Step);
  if (ScopeIsPinned)
    Build.fail(
        &S, "the test of its loop declares a variable that is kept as written");

  // What does not fit into the head of a loop goes into its body.
  if (!Testing.empty()) {
    Testing.push_back(
        Ctx.branch(TestFrom, Ctx.logicalNot(Loop.Value),
                   {Ctx.make(ir::Stmt{ir::StmtKind::Break, TestFrom})}));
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
  llvm::append_range(Loop.Body, Build.collect([&] {
    StepFits ? Parts.Body() : region(Continue.Label, Parts.Body);
  }));
  llvm::append_range(StepFits ? Loop.Else : Loop.Body, Step);
  Build.emit(std::move(Loop));
}

void StmtLowerer::loopStatement(const Stmt &S) {
  auto Lower = [&](const DeclStmt *Tested, const Expr *Test, const Stmt *Body,
                   const Expr *Step) {
    loop(S, {[&] {
               statement(Tested);
               return Test ? Exprs.value(Test)
                           : Ctx.integer(Ctx.truthType(), 1);
             },
             [&] { llvm::append_range(Build.block(), block(Body)); },
             [&] { Step ? Exprs.discard(Step) : void(); }});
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
  if (runsAgain(Do, AST))
    return Lower(nullptr, Do.getCond(), Do.getBody(), nullptr);
  // "do ... while (0)" only wraps the statements of a macro.
  llvm::SaveAndRestore OuterBreak(Break, JumpTarget{true, Ctx.newLabel()});
  llvm::SaveAndRestore OuterContinue(Continue, Break);
  region(Break.Label,
         [&] { llvm::append_range(Build.block(), block(Do.getBody())); });
}

/// Counts through an array, a std::vector or a std::span.
void StmtLowerer::rangeLoop(const CXXForRangeStmt &S) {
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
  bool IsArray = Build.typeOf(Range).Kind == ir::TypeKind::Array;
  if (!Element || (!IsArray && !isSequence(Range->getType())) ||
      Tree.Pinned.contains(&Item))
    return void(Build.fail(
        &S, "it loops over a range other than an array, a vector or a span"));

  statement(S.getInit());
  const ir::Expr *Object =
      Build.stabilize(Exprs.place(Range), Range, /*Always=*/true);
  ir::Variable &Position = Build.makeVariable(
      "i", IsArray ? QualType(AST.IntTy) : QualType(AST.getSizeType()),
      ir::Storage::Local);
  Position.Spelling = {IsArray ? "int" : "std::size_t"};
  const ir::Expr *Counter = Ctx.variable(Position);
  const ir::Type &Ty = Counter->type();
  Build.assign(Counter, Build.convert(Ctx.integer(Ctx.intType(), 0), Ty),
               /*Initializes=*/true);
  if (Build.failed())
    return;
  loop(S, {[&] {
             return Build.compare(
                 ir::Op::Less, Counter,
                 IsArray ? Ctx.integer(Ty, Build.typeOf(Range).Length)
                         : Lib.sizeOf(Object));
           },
           [&] {
             Env.Elements[Element] =
                 IsArray ? Ctx.index(Object, Counter)
                         : Lib.elementOf(Object, Counter, Element->getType());
             Decls.declare(Item);
             llvm::append_range(Build.block(), block(S.getBody()));
           },
           [&] {
             Build
                 .assign(Counter, Ctx.operation(ir::Op::Add, Ty,
                                                {Counter, Ctx.integer(Ty, 1)}))
                 .Written = ir::Form::Prefix;
           }});
}

} // namespace symflat::frontend
