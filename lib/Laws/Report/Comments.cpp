//===- Comments.cpp - Heads each case with a comment ----------------------===//

#include "Analysis/Transformations.h"
#include "Report/Report.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Says what \p Pending does. Locals that were turned on the way, as in finding
/// an octant, are left out if they hide a symmetry of the plane.
static std::string describeCase(ArrayRef<Move> Pending) {
  Assignment Given;
  copy_if(Pending, std::back_inserter(Given), [](const Move &M) {
    return !M.Target->is(Op::Variable) || !M.Target->variable().isMovable();
  });
  bool IsClearer =
      !Given.empty() && !asPlanarMap(Pending) && asPlanarMap(Given);
  return IsClearer ? describe(Given) : describe(Pending);
}

/// Whether \p Statements are a single one, on variables that \p Pending leaves
/// alone, such as "++count".
static bool isAside(const Block &Statements, ArrayRef<Move> Pending) {
  if (Statements.size() != 1 || !Statements[0]->is(StmtKind::Assign))
    return false;
  bool IsTouched = false;
  forEachNode(*Statements[0], [&](const Expr *Node) {
    if (Node->isPlace())
      IsTouched |=
          !Node->is(Op::Variable) ||
          any_of(Pending, [&](const Move &M) { return M.Target == Node; });
  });
  return !IsTouched;
}

namespace {
class Commenter {
public:
  Commenter(Context &Ctx, const Function &F) : Ctx(Ctx) {
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.is(StmtKind::Comment))
        return;
      if ((S.is(StmtKind::If) && S.Written != Form::Expression) ||
          S.is(StmtKind::Loop))
        Branching.insert(S.From.Call);
      for (const Frame *Call = S.From.Call;
           Call && Surviving.insert(Call).second;)
        Call = Call->Caller;
    });
  }

  /// What the reader has been told on the way to a statement.
  struct Told {
    const Frame *Call = nullptr;
    ArrayRef<Move> Pending;
    /// Whether the statement is in a branch or loop, where cases can begin.
    bool IsNested = false;
    /// The statement under the last heading in this block.
    const Stmt *Head = nullptr;
  };

  void run(Block &Statements, Told Reader) {
    Block Result;
    // Comments wait for the code they speak of, and go if none comes.
    Block Waiting;
    for (Stmt *S : Statements) {
      if (S->is(StmtKind::Comment)) {
        if (!S->From.Call || Surviving.contains(S->From.Call))
          Waiting.push_back(S);
        continue;
      }
      if (std::string Heading = headingFor(*S, Statements, Reader);
          !Heading.empty()) {
        auto Inside = find_if(Waiting, [&](Stmt *Comment) {
          return Comment->From.Call == S->From.Call;
        });
        Waiting.insert(Inside,
                       Ctx.make(Stmt{.Kind = StmtKind::Comment,
                                     .From = S->From,
                                     .Comment = Ctx.save("// " + Heading),
                                     .Derived = {S->Derived.Pending}}));
      }
      // The assignments that start a for loop stay next to it.
      auto Above = find_if(reverse(Result), [&](Stmt *Before) {
        return S->Written != Form::For || !Before->is(StmtKind::Assign) ||
               Before->From.At.Line != S->From.At.Line;
      });
      Result.insert(Above.base(), Waiting.begin(), Waiting.end());
      Waiting.clear();
      Result.push_back(S);
      Told Inside{Reader.Call, Reader.Pending, /*IsNested=*/true};
      run(S->Body, Inside);
      if (!S->is(StmtKind::Loop))
        run(S->Else, Inside);
    }
    Statements = std::move(Result);
  }

private:
  static bool isWithin(const Frame *Inner, const Frame *Outer) {
    while (Inner && Inner != Outer)
      Inner = Inner->Caller;
    return Inner == Outer;
  }

  /// Whether \p S is \p Head again, in a later round of an unrolled loop.
  static bool repeats(const Stmt &S, const Stmt *Head) {
    return Head && Head->From.Call && S.From.Call == Head->From.Call &&
           !S.Body.empty() && S.Kind == Head->Kind &&
           S.From.At.Line == Head->From.At.Line &&
           S.From.At.Column == Head->From.At.Column &&
           S.Derived.Pending != Head->Derived.Pending;
  }

  std::string headingFor(const Stmt &S, const Block &Around,
                         Told &Reader) const {
    if (repeats(S, Reader.Head))
      Reader.Call = S.From.Call->Caller;
    const Frame *Case = S.From.Call;
    while (Case && !Branching.contains(Case) && !isWithin(Reader.Call, Case))
      Case = Case->Caller;
    bool IsNewCall = !isWithin(Reader.Call, Case);
    bool IsCopy = S.is(StmtKind::Assign) && isAtom(S.Value);
    bool IsNewFrame = Reader.IsNested && S.Derived.Pending != Reader.Pending &&
                      !S.Derived.Pending.empty() && !IsCopy && S.Value &&
                      !S.Value->isConstant() &&
                      !isAside(Around, S.Derived.Pending);
    if (!IsNewCall && !IsNewFrame)
      return "";
    if (!IsNewCall && !isWithin(Reader.Call, S.From.Call))
      Case = S.From.Call;
    std::string Name = isWithin(Reader.Call, Case) ? "" : Case->Callee->Name;
    std::string How = describeCase(S.Derived.Pending);
    if (Name.empty() && How == describeCase(Reader.Pending))
      How.clear();
    Reader = {Case, S.Derived.Pending, Reader.IsNested, &S};
    return Name + (Name.empty() || How.empty() ? "" : ", ") + How;
  }

  Context &Ctx;
  DenseSet<const Frame *> Surviving;
  /// The calls whose own code has a conditional or a loop.
  DenseSet<const Frame *> Branching;
};
} // namespace

void commentCases(Context &Ctx, Function &F) {
  Commenter(Ctx, F).run(F.Body, {});
}

} // namespace symflat::laws
