//===- Statements.cpp - Spells statements from the IR ---------------------===//

#include "Statements.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

/// The constants that \p Test compares one selector with, as a switch would.
static bool findLabels(const Expr *Test, const Expr *&Selector,
                       std::vector<const Expr *> &Labels) {
  if (Test->is(Op::LogicalOr))
    return all_of(Test->operands(), [&](const Expr *Side) {
      return findLabels(Side, Selector, Labels);
    });
  if (!Test->is(Op::Equal) || !Test->operand(1)->isInvariant() ||
      (Selector && Selector != Test->operand(0)) ||
      Test->effects() != Effect::None ||
      Test->operand(0)->type().Kind != TypeKind::Integer)
    return false;
  Selector = Test->operand(0);
  Labels.push_back(Test->operand(1));
  return true;
}

std::optional<Switch> findSwitch(const Stmt &First) {
  constexpr size_t FewestCases = 2;
  Switch Result;
  for (const Stmt *If = &First; If->Written == Form::Case; If = If->Else[0]) {
    std::vector<const Expr *> Labels;
    if (!findLabels(If->Value, Result.Selector, Labels) ||
        (If != &First && If->From.Text != First.From.Text))
      break;
    Result.Cases.emplace_back(If, std::move(Labels));
    if (If->Else.size() != 1)
      break;
  }
  if (Result.Cases.size() < FewestCases ||
      hasLoopJump(First.Body, StmtKind::Break) ||
      hasLoopJump(First.Else, StmtKind::Break))
    return std::nullopt;
  return Result;
}

std::string withoutSplices(StringRef Comment) {
  if (!Comment.starts_with("//"))
    return Comment.str();
  std::vector<std::string> Lines;
  for (StringRef Line : split(Comment.rtrim(), '\n')) {
    Line = Line.rtrim();
    bool IsContinued = Line.ends_with("\\") || Line.ends_with("?\?/");
    Lines.push_back(((Line.ltrim().starts_with("//") ? "" : "// ") +
                     Line.ltrim() + (IsContinued ? " //" : ""))
                        .str());
  }
  return join(Lines, "\n");
}

/// How often \p S itself names \p V, other than to store in it.
static int countUses(const Variable &V, const Stmt &S) {
  int Uses = S.isStore() && storageOf(S.Target) == &V ? -1 : 0;
  if (isAsWritten(S))
    for (StringRef Piece : S.Value->text().Pieces)
      forEachName(Piece, [&](StringRef Name) { Uses += Name == V.Name; });
  if (!isAsWritten(S) ||
      any_of(S.Value->text().Holes, std::mem_fn(&Text::Hole::isPrinted)))
    forEachNode(S, [&](const Expr *Node) {
      Uses += Node->is(Op::Variable) && &Node->variable() == &V;
    });
  return Uses;
}

static bool isUsedWithin(const Variable &V, Stmt *Outer) {
  bool IsUsed = false;
  forEachStmt(Block{Outer}, [&](Stmt &S) { IsUsed |= countUses(V, S) > 0; });
  return IsUsed;
}

// Another case may have a copy of S, with its own uses.
std::vector<const Variable *> findUnused(const Stmt &S, ArrayRef<Stmt *> Rest) {
  std::vector<const Variable *> Unused;
  for (const Expr *Named :
       declaresAsWritten(S) ? S.Value->operands() : ArrayRef<const Expr *>())
    if (const Variable *V =
            Named->is(Op::Variable) ? &Named->variable() : nullptr;
        V && V->Kind == Storage::Pinned && countUses(*V, S) == 1 &&
        none_of(Rest, [&](Stmt *Next) { return isUsedWithin(*V, Next); }))
      Unused.push_back(V);
  return Unused;
}

/// \p Writes is the number of stores that the declaration itself makes.
std::string StatementPrinter::declarator(const Variable &V,
                                         unsigned Writes) const {
  Declarator Spelling = V.Spelling;
  if (V.IsReference)
    Spelling = Spelling.around(P.AsPointers.contains(&V) ? "*" : "&");
  bool IsConst = V.IsConst && !V.Ty->isPointer() && Writes &&
                 Uses.Stores.lookup(&V) == Writes && !Uses.Escaped.contains(&V);
  return (IsConst ? "const " : "") + Spelling.declare(P.Names.lookup(&V));
}

std::string StatementPrinter::assignment(const Stmt &S) const {
  if (S.is(StmtKind::Assign))
    return P.printStore(S.Target, S.Value, S.Written);
  const Variable &V = S.Target->variable();
  if (S.Value->is(Op::Verbatim) &&
      S.Value->text().OnContainer == Text::Access::Create)
    return declarator(V, 1) + (S.Value->operands().empty()
                                   ? ""
                                   : "(" + P.print(S.Value->operand(0)) + ")");
  if (V.IsReference && !P.AsPointers.contains(&V))
    return declarator(V, 1) + " = " +
           P.print(Ctx.dereference(S.Value), Precedence::Assignment);
  return declarator(V, 1) + " = " +
         (V.Spelling.IsDeduced ? P.print(S.Value, Precedence::Assignment)
                               : P.printConverted(S.Value));
}

/// The braces that give \p Place the values of the stores at the start of \p
/// Rest.
std::optional<std::string>
StatementPrinter::initializer(const Expr *Place, ArrayRef<Stmt *> &Rest) const {
  if (Place->type().isScalar()) {
    if (Rest.empty() || !Rest[0]->is(StmtKind::Assign) ||
        Rest[0]->Target != Place || !Rest[0]->Comment.empty())
      return std::nullopt;
    const Expr *Value = Rest[0]->Value;
    Rest = Rest.drop_front();
    bool IsOwn = Value->effects() != Effect::None;
    forEachNode(Value, [&](const Expr *Node) {
      IsOwn |= Node->is(Op::Variable) && &Node->variable() == storageOf(Place);
    });
    return IsOwn ? std::nullopt
                 : std::optional(P.print(Value, Precedence::Assignment));
  }
  std::vector<std::string> Parts;
  for (const Expr *Part : Place->type().Construct == Construction::Braces
                              ? Ctx.parts(Place)
                              : std::vector<const Expr *>()) {
    std::optional<std::string> Value = initializer(Part, Rest);
    if (!Value)
      return std::nullopt;
    Parts.push_back(*Value);
  }
  return Parts.empty() ? std::nullopt
                       : std::optional("{" + join(Parts, ", ") + "}");
}

std::string StatementPrinter::declaration(const Stmt &S,
                                          ArrayRef<Stmt *> &Rest) const {
  if (S.Value)
    return assignment(S);
  const Variable &V = S.Target->variable();
  ArrayRef<Stmt *> After = Rest;
  if (std::optional<std::string> Values =
          V.Ty->Leaves ? initializer(S.Target, After) : std::nullopt) {
    Rest = After;
    return declarator(V, V.Ty->Leaves) + " = " + *Values;
  }
  StringRef Blank = V.Ty->BlankInitializer;
  return declarator(V, 0) +
         (Blank.empty() && Around.IsConstexpr ? "{}" : Blank.str());
}

std::string StatementPrinter::evaluation(const Stmt &S) const {
  const Expr *Value = S.Value;
  if (Value->is(Op::Verbatim) && Value->text().IsReference)
    Value = Ctx.dereference(Value);
  return S.Written == Form::Discarded
             ? "(void)" + P.print(Value, Precedence::Unary)
             : P.print(Value);
}

std::string StatementPrinter::returned(const Expr *Value) const {
  if (Around.ReturnsReference)
    return P.print(Ctx.dereference(Value));
  return Around.DeducesReturnType ? P.print(Value) : P.printConverted(Value);
}

std::string StatementPrinter::simple(ArrayRef<Stmt *> &Code) const {
  const Stmt &S = *Code[0];
  Code = Code.drop_front();
  switch (S.Kind) {
  case StmtKind::Assign:
    return assignment(S) + ";";
  case StmtKind::Evaluate:
    return evaluation(S) + (isAsWritten(S) ? "" : ";");
  case StmtKind::Break:
    return "break;";
  case StmtKind::Continue:
    return "continue;";
  case StmtKind::Return:
    return S.Value ? "return " + returned(S.Value) + ";" : "return;";
  case StmtKind::Comment:
    return withoutSplices(S.Comment);
  case StmtKind::Declare:
    return declaration(S, Code) + ";";
  default:
    llvm_unreachable("inlining leaves no other simple statement");
  }
}

std::string StatementPrinter::loop(const Stmt &S,
                                   ArrayRef<Stmt *> Starts) const {
  std::string Test = P.printCondition(S.Value);
  if (S.testsLast())
    return "while (" + Test + ");";
  std::string Start;
  for (const Stmt *Next : Starts)
    Start += Start.empty() ? assignment(*Next)
                           : ", " + P.printStore(Next->Target, Next->Value);
  std::vector<std::string> Steps;
  for (const Stmt *Step : S.Else)
    if (!Step->is(StmtKind::Comment))
      Steps.push_back(Step->is(StmtKind::Assign) ? assignment(*Step)
                                                 : evaluation(*Step));
  bool IsEndless = evaluateCondition(S.Value) == true;
  if (Start.empty() && Steps.empty() && !(IsEndless && S.Written == Form::For))
    return "while (" + Test + ")";
  return "for (" + Start + (IsEndless ? ";;" : "; " + Test + ";") +
         (Steps.empty() ? "" : " ") + join(Steps, ", ") + ")";
}

} // namespace symflat::emit
