//===- Declarations.cpp - Declares each variable --------------------------===//
//
// The IR has no declarations until the end: the laws move and copy code too
// freely for the author's scopes to survive. Those of the entry are put back
// where that is still possible.
//
//===----------------------------------------------------------------------===//

#include "Tidy/Occurrences.h"
#include "Tidy/Scopes.h"
#include "Tidy/Tidy.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
/// Turns the marks of the author's declarations into Declare statements.
class Restorer {
public:
  Restorer(Context &Ctx, const Function &F, std::vector<VariableScope> &Scopes)
      : Ctx(Ctx) {
    number(F.Body);
    for (VariableScope &Scope : Scopes)
      if (const Variable &V = Scope.Variable->variable(); V.Declaration)
        ByName[V.Name].push_back(&Scope);
    for (auto &Namesakes : ByName)
      sort(Namesakes.second,
           [&](const VariableScope *A, const VariableScope *B) {
             return std::pair(startOf(*A), A) < std::pair(startOf(*B), B);
           });
  }

  /// Declares at \p Mark, in \p Around, each variable of its name that can live
  /// there: cases and loops use one declaration in turn. Empties their scopes.
  void restore(Stmt &Mark, const Block &Around) {
    const Variable &Local = *Mark.declaredHere();
    const ArrayRef<VariableScope *> Namesakes = ByName[Local.Name];
    unsigned Free = Extents.lookup(&Mark).first;
    const unsigned End = Extents.lookup(Around.back()).second;
    for (VariableScope *Scope :
         make_range(partition_point(
                        Namesakes, [&](auto *S) { return startOf(*S) < Free; }),
                    Namesakes.end())) {
      if (startOf(*Scope) > End)
        break;
      const Variable &V = Scope->Variable->variable();
      if (Scope->Users.empty() || startOf(*Scope) <= Free || V.Ty != Local.Ty ||
          V.IsConst || V.IsReference || Scope->Users.front()->isFirstStore() ||
          (Mark.Target && Scope->Escapes))
        continue;
      if (!Mark.Target) {
        Mark.Kind = StmtKind::Declare;
        Mark.Target = Scope->Variable;
      }
      for (Stmt *S : std::exchange(Scope->Users, {}))
        mapExprs(*S, [&](const Expr *E) {
          return Ctx.replace(E, Scope->Variable, Mark.Target);
        });
      Free = Scope->Escapes ? End : Extents.lookup(Scope->Last).second;
    }
  }

private:
  void number(const Block &Statements) {
    for (const Stmt *S : Statements) {
      unsigned Start = ++Count;
      number(S->Body);
      number(S->Else);
      Extents[S] = {Start, Count};
    }
  }
  unsigned startOf(const VariableScope &Scope) const {
    return Extents.lookup(Scope.First).first;
  }

  Context &Ctx;
  /// The number of each statement, and of the last one in it.
  DenseMap<const Stmt *, std::pair<unsigned, unsigned>> Extents;
  unsigned Count = 0;
  StringMap<std::vector<VariableScope *>> ByName;
};
} // namespace

static void restoreDeclarations(Context &Ctx, Function &F,
                                std::vector<VariableScope> &Scopes) {
  Restorer Worker(Ctx, F, Scopes);
  // An inner declaration has the first claim, as it hides an outer one.
  forEachBlock(F.Body, [&](Block &Statements) {
    for (Stmt *S : reverse(Statements))
      if (S->declaredHere())
        Worker.restore(*S, Statements);
    erase_if(Statements,
             [](const Stmt *S) { return S->declaredHere() && !S->Target; });
  });
  erase_if(Scopes, [](const VariableScope &S) { return S.Users.empty(); });
}

/// Marks the assignments at the end of \p Before that fit in the head of \p
/// Loop.
static void
markLoopStart(const Block &Before, const Stmt &Loop,
              const DenseMap<const Stmt *, const Stmt *> &LastUser) {
  const Stmt *Next = nullptr;
  for (Stmt *S : reverse(Before)) {
    if (!S->isStore() || S->From.At.Line != Loop.From.At.Line ||
        S->From.Call != Loop.From.Call ||
        (S->is(StmtKind::Declare) && LastUser.lookup(S) != &Loop) ||
        (Next && Next->Kind != S->Kind))
      return;
    // One declaration has one type.
    if (Next && S->is(StmtKind::Declare)) {
      const Variable &A = S->Target->variable(), &B = Next->Target->variable();
      if (A.Ty != B.Ty || A.Ty->isPointer() || !A.Ty->isScalar() || A.IsConst ||
          B.IsConst)
        return;
    }
    S->Written = Form::LoopStart;
    Next = S;
  }
}

void declareVariables(Context &Ctx, Function &F) {
  separateVariables(Ctx, F);
  std::vector<VariableScope> Scopes = findScopes(F);
  restoreDeclarations(Ctx, F, Scopes);
  forEachStmt(F.Body, [](Stmt &S) { S.setFirstStore(false); });
  DenseMap<const Stmt *, Block> Declarations;
  DenseMap<const Stmt *, const Stmt *> LastUser;
  for (const auto &[Variable, First, Last, Users, Escapes] : Scopes) {
    if (First->is(StmtKind::Assign) && First->Target == Variable &&
        !mentions(First->Value, Variable)) {
      First->Kind = StmtKind::Declare;
      LastUser[First] = Last;
    } else {
      Declarations[First].push_back(
          Ctx.make(Stmt{StmtKind::Declare, Users.front()->From, Variable}));
    }
  }

  forEachBlock(F.Body, [&](Block &Statements) {
    Block Result;
    for (Stmt *S : Statements) {
      const Block Needed = Declarations.lookup(S);
      // A declaration goes above the comments of the statement that needs it,
      // unless the author wrote it under them.
      const bool IsOwn = !Needed.empty() && all_of(Needed, [](const Stmt *D) {
        const Variable &V = D->Target->variable();
        return V.Declaration && !V.IsPart;
      });
      if (S->Written == Form::For)
        markLoopStart(Result, *S, LastUser);
      auto Above =
          find_if(reverse(Result), [&](Stmt *R) {
            return R->Written != Form::LoopStart &&
                   (!R->is(StmtKind::Comment) || (IsOwn && !R->From.Call));
          }).base();
      Result.insert(Above, Needed.begin(), Needed.end());
      Result.push_back(S);
    }
    Statements = std::move(Result);
  });
}

} // namespace symflat::laws
