//===- Body.cpp - Prints statements ---------------------------------------===//

#include "Naming.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

void Code::append(const Code &More) {
  for (Mark M : More.Marks)
    Marks.push_back(
        {M.Offset + static_cast<unsigned>(Text.size()), M.Statement});
  Text += More.Text;
}

/// The constants that \p Test compares one selector with, as a switch would.
static bool findLabels(const Expr *Test, const Expr *&Selector,
                       std::vector<const Expr *> &Labels) {
  if (Test->is(Op::LogicalOr))
    return all_of(Test->operands(), [&](const Expr *Side) {
      return findLabels(Side, Selector, Labels);
    });
  if (!Test->is(Op::Equal) || !Test->operand(1)->isConstant() ||
      (Selector && Selector != Test->operand(0)) ||
      Test->effects() != Effect::None ||
      Test->operand(0)->type().Kind != TypeKind::Integer)
    return false;
  Selector = Test->operand(0);
  Labels.push_back(Test->operand(1));
  return true;
}

/// \p Comment in a form that cannot swallow the line after it, wherever it is
/// put and however it is wrapped. A backslash continues a line comment.
static std::string withoutSplices(StringRef Comment) {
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
    forEachName(S.Value->text().Pieces[0],
                [&](StringRef Name) { Uses += Name == V.Name; });
  else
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

namespace {
class BodyPrinter {
public:
  BodyPrinter(Context &Ctx, const Function &Flat, const Surroundings &Around)
      : Ctx(Ctx), Around(Around), P(makePrinter(Ctx, Flat, Around)) {
    forEachStmt(Flat.Body, [&](Stmt &S) {
      if (isAsWritten(S)) {
        const Text &Kept = S.Value->text();
        UsedAsWritten.insert(Kept.Parameters.begin(), Kept.Parameters.end());
      }
      if (S.isStore())
        ++Stores[storageOf(S.Target)];
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Variable) && !isAsWritten(S))
          ++Mentions[&Node->variable()];
      });
      forEachEscape(S, [&](const Variable &V) { Escaped.insert(&V); });
    });
  }

  Code run(const Function &Flat) {
    for (const Variable *Parameter : Flat.Parameters)
      if (!isUsed(*Parameter) && !UsedAsWritten.contains(Parameter->Name) &&
          Around.UsedParameters.contains(Parameter->Name))
        line(nullptr, "(void)" + Parameter->Name + ";");
    block(Flat.Body);
    return std::move(Result);
  }

private:
  void line(const Stmt *S, const Twine &Text, StringRef Comment = "") {
    Result.Text.append(size_t{2} * Depth, ' ');
    if (S)
      Result.Marks.push_back({static_cast<unsigned>(Result.Text.size()), S});
    Result.Text +=
        (Text + (Comment.empty() ? "" : " ") + withoutSplices(Comment) + "\n")
            .str();
  }

  /// Whether anything is done with \p V but to store in it.
  bool isUsed(const Variable &V) const {
    return Mentions.lookup(&V) > Stores.lookup(&V);
  }

  /// Keeps compilers quiet about what \p S declares, if \p Rest of its block no
  /// longer uses it. Another case may have a copy of \p S, with its own uses.
  void excuseUnused(const Stmt &S, ArrayRef<Stmt *> Rest) {
    for (const Expr *Named : S.Value->operands())
      if (const Variable &V = Named->variable();
          V.Kind == Storage::Pinned && countUses(V, S) == 1 &&
          none_of(Rest, [&](Stmt *Next) { return isUsedWithin(V, Next); }))
        line(nullptr, "(void)" + V.Name + ";");
  }

  /// \p Writes is the number of stores that the declaration itself makes.
  std::string declarator(const Variable &V, unsigned Writes) const {
    Declarator Spelling = V.Spelling;
    if (V.IsReference)
      Spelling = Spelling.around(P.AsPointers.contains(&V) ? "*" : "&");
    bool IsConst = V.IsConst && !V.Ty->isPointer() && Writes &&
                   Stores.lookup(&V) == Writes && !Escaped.contains(&V);
    return (IsConst ? "const " : "") + Spelling.declare(P.Names.lookup(&V));
  }

  std::string assignment(const Stmt &S) const {
    if (S.is(StmtKind::Assign))
      return P.printStore(S.Target, S.Value, S.Written);
    const Variable &V = S.Target->variable();
    if (V.IsReference && !P.AsPointers.contains(&V))
      return declarator(V, 1) + " = " +
             P.print(Ctx.dereference(S.Value), Precedence::Assignment);
    return declarator(V, 1) + " = " +
           (V.Spelling.IsDeduced ? P.print(S.Value, Precedence::Assignment)
                                 : P.printConverted(S.Value));
  }

  /// The braces that give \p Place the values of the stores at the start of \p
  /// Rest.
  std::optional<std::string> initializer(const Expr *Place,
                                         ArrayRef<Stmt *> &Rest) const {
    if (Place->type().isScalar()) {
      if (Rest.empty() || !Rest[0]->is(StmtKind::Assign) ||
          Rest[0]->Target != Place || !Rest[0]->Comment.empty())
        return std::nullopt;
      const Expr *Value = Rest[0]->Value;
      Rest = Rest.drop_front();
      bool IsOwn = Value->effects() != Effect::None;
      forEachNode(Value, [&](const Expr *Node) {
        IsOwn |=
            Node->is(Op::Variable) && &Node->variable() == storageOf(Place);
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

  /// Prints the Declare \p S, and takes from \p Rest what went into it.
  void declare(const Stmt &S, ArrayRef<Stmt *> &Rest) {
    if (S.Value)
      return line(&S, assignment(S) + ";", S.Comment);
    const Variable &V = S.Target->variable();
    ArrayRef<Stmt *> After = Rest;
    std::optional<std::string> Values =
        V.Ty->Leaves ? initializer(S.Target, After) : std::nullopt;
    StringRef Blank = V.Ty->BlankInitializer;
    if (Blank.empty() && Around.IsConstexpr)
      Blank = "{}";
    if (!Values)
      return line(&S, declarator(V, 0) + Blank + ";");
    line(Rest[0], declarator(V, V.Ty->Leaves) + " = " + *Values + ";");
    Rest = After;
  }

  static bool needsBraces(const Block &Statements) {
    return Statements.size() != 1 || !Statements[0]->Body.empty() ||
           isAsWritten(*Statements[0]) ||
           is_contained({StmtKind::If, StmtKind::Loop, StmtKind::Scope,
                         StmtKind::Comment, StmtKind::Declare},
                        Statements[0]->Kind);
  }

  void nested(const Block &Statements) {
    ++Depth;
    block(Statements.size() == 1 && Statements[0]->is(StmtKind::Scope)
              ? Statements[0]->Body
              : Statements);
    --Depth;
  }

  bool trySwitch(ArrayRef<const Stmt *> Chain) {
    constexpr size_t FewestCases = 3;
    const Expr *Selector = nullptr;
    std::vector<std::vector<const Expr *>> Labels;
    for (const Stmt *If : Chain)
      if (If->Written != Form::Case ||
          !findLabels(If->Value, Selector, Labels.emplace_back()))
        return false;
    if (Chain.size() < FewestCases ||
        hasLoopJump(Chain[0]->Body, StmtKind::Break) ||
        hasLoopJump(Chain[0]->Else, StmtKind::Break))
      return false;
    auto Case = [&](const Stmt *From, const std::string &Label,
                    const Block &Statements) {
      bool Declares = any_of(Statements, [](const Stmt *S) {
        return S->is(StmtKind::Declare) || S->is(StmtKind::Scope) ||
               declaresAsWritten(*S);
      });
      line(From, Label + (Declares ? ": {" : ":"));
      nested(Statements);
      if (mayFallThrough(Statements))
        line(nullptr, "  break;");
      if (Declares)
        line(nullptr, "}");
    };
    line(Chain[0], "switch (" + P.print(Selector) + ") {");
    for (auto [If, Values] : zip(Chain, Labels)) {
      for (const Expr *Value : drop_end(Values))
        line(nullptr, "case " + P.print(Value) + ":");
      Case(If, "case " + P.print(Values.back()), If->Body);
    }
    Case(nullptr, "default", Chain.back()->Else);
    line(nullptr, "}");
    return true;
  }

  void conditional(const Stmt &First) {
    std::vector<const Stmt *> Chain = {&First};
    while (Chain.back()->Else.size() == 1 &&
           Chain.back()->Else[0]->is(StmtKind::If))
      Chain.push_back(Chain.back()->Else[0]);
    if (trySwitch(Chain))
      return;
    const Block &Last = Chain.back()->Else;
    bool Braced =
        any_of(Chain, [](const Stmt *If) { return needsBraces(If->Body); }) ||
        (!Last.empty() && needsBraces(Last));
    StringRef Else = Braced ? "} else" : "else";
    StringRef Open = Braced ? " {" : "";
    for (const Stmt *If : Chain) {
      line(If,
           (If == &First ? "" : Else + " ").str() + "if (" +
               P.printCondition(If->Value) + ")" + Open,
           If->Comment);
      nested(If->Body);
    }
    if (!Last.empty()) {
      line(nullptr, Else + Open);
      nested(Last);
    }
    if (Braced)
      line(nullptr, "}");
  }

  void loop(const Stmt &S, ArrayRef<Stmt *> Starts) {
    std::string Start;
    for (const Stmt *Next : Starts)
      Start += Start.empty() ? assignment(*Next)
                             : ", " + P.printStore(Next->Target, Next->Value);
    std::string Test = P.printCondition(S.Value);
    std::vector<std::string> Steps;
    for (const Stmt *Step : S.Else)
      if (!Step->is(StmtKind::Comment))
        Steps.push_back(Step->is(StmtKind::Assign) ? assignment(*Step)
                                                   : evaluation(*Step));
    bool Braced = S.testsLast() || needsBraces(S.Body);
    bool IsEndless = evaluateCondition(S.Value) == true;
    std::string Head = S.testsLast() ? "do" : "while (" + Test + ")";
    if (!Start.empty() || !Steps.empty() ||
        (IsEndless && S.Written == Form::For))
      Head = "for (" + Start + (IsEndless ? ";;" : "; " + Test + ";") +
             (Steps.empty() ? "" : " ") + join(Steps, ", ") + ")";
    line(&S, Head + (Braced ? " {" : ""));
    nested(S.Body);
    if (S.testsLast())
      line(&S, "} while (" + Test + ");");
    else if (Braced)
      line(nullptr, "}");
  }

  std::string evaluation(const Stmt &S) const {
    const Expr *Value = S.Value;
    if (Value->is(Op::Verbatim) && Value->text().IsReference)
      Value = Ctx.dereference(Value);
    return S.Written == Form::Discarded
               ? "(void)" + P.print(Value, Precedence::Unary)
               : P.print(Value);
  }

  std::string returned(const Expr *Value) const {
    if (Around.ReturnsReference)
      return P.print(Ctx.dereference(Value));
    return Around.DeducesReturnType ? P.print(Value) : P.printConverted(Value);
  }

  void block(ArrayRef<Stmt *> Rest) {
    while (!Rest.empty()) {
      ArrayRef<Stmt *> Starts = Rest.take_while(
          [](const Stmt *S) { return S->Written == Form::LoopStart; });
      const Stmt &S = *Rest[Starts.size()];
      Rest = Rest.drop_front(Starts.size() + 1);
      switch (S.Kind) {
      case StmtKind::Assign:
        line(&S, assignment(S) + ";", S.Comment);
        break;
      case StmtKind::Evaluate:
        line(&S, evaluation(S) + (isAsWritten(S) ? "" : ";"), S.Comment);
        if (isAsWritten(S))
          excuseUnused(S, Rest);
        break;
      case StmtKind::If:
        conditional(S);
        break;
      case StmtKind::Loop:
        loop(S, Starts);
        break;
      case StmtKind::Break:
      case StmtKind::Continue:
        line(&S, S.is(StmtKind::Break) ? "break;" : "continue;", S.Comment);
        break;
      case StmtKind::Return:
        line(&S, S.Value ? "return " + returned(S.Value) + ";" : "return;",
             S.Comment);
        break;
      case StmtKind::Comment:
        line(&S, withoutSplices(S.Comment));
        break;
      case StmtKind::Declare:
        declare(S, Rest);
        break;
      case StmtKind::Scope:
        line(nullptr, "{");
        nested(S.Body);
        line(nullptr, "}");
        break;
      default:
        llvm_unreachable("inlining leaves no other statement");
      }
    }
  }

  Context &Ctx;
  const Surroundings &Around;
  const Printer P;
  DenseMap<const Variable *, unsigned> Stores;
  /// How often each variable occurs outside code that is kept as written.
  DenseMap<const Variable *, unsigned> Mentions;
  /// The parameters that statements which are kept as written use.
  StringSet<> UsedAsWritten;
  DenseSet<const Variable *> Escaped;
  Code Result;
  unsigned Depth = 1;
};
} // namespace

Code printBody(Context &Ctx, const Function &Flat, const Surroundings &Around) {
  return BodyPrinter(Ctx, Flat, Around).run(Flat);
}

} // namespace symflat::emit
