//===- Naming.cpp - Gives each variable a name ----------------------------===//

#include "Naming.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

namespace {
class Namer {
public:
  Namer(Printer &Result, const Surroundings &Around)
      : Result(Result), Around(Around) {}

  /// Reserves the names that \p E is written with.
  void reserve(const Expr *E) {
    if (!Seen.insert(E).second)
      return;
    auto Take = [&](StringRef Text) {
      forEachName(Text, [&](StringRef Name) { Reserved.insert(Name); });
    };
    if (E->is(Op::Verbatim))
      for_each(E->text().Pieces, Take);
    else if (E->is(Op::Literal))
      Take(E->literal().Spelling);
    else if (E->is(Op::Variable))
      Take(E->variable().isMovable() ? E->variable().Spelling.Before
                                     : E->variable().Name);
    else if (E->isConversion() || E->is(Op::Construct))
      Take(E->type().Spelling.Before);
    else if (E->is(Op::Index) && E->operand(0)->type().isPointer() &&
             !equalsInteger(E->operand(1), 0))
      Result.Subscripted.insert(E->operand(0));
    for (const Expr *Operand : E->operands())
      reserve(Operand);
  }

  /// Writes "f()[0]" where the function also has "f()[1]".
  void matchSubscripts() {
    std::set<std::vector<std::string>> Calls;
    for (const Expr *Pointer : Result.Subscripted)
      if (Pointer->is(Op::Verbatim))
        Calls.insert(Pointer->text().Pieces);
    for (const Expr *E : Seen)
      if (E->is(Op::Verbatim) && Calls.contains(E->text().Pieces))
        Result.Subscripted.insert(E);
  }

  void name(const Block &Statements) {
    std::vector<const Variable *> Declared, InHead;
    for (const Stmt *S : Statements) {
      if (S->is(StmtKind::Declare))
        name(*(S->Written == Form::LoopStart ? InHead : Declared)
                  .emplace_back(&S->Target->variable()));
      name(S->Body);
      name(S->Else);
      if (S->is(StmtKind::Loop))
        release(InHead);
    }
    release(Declared);
  }

private:
  void name(const Variable &V) {
    std::string Name = V.Name;
    unsigned &Number = NextNumber[V.Name];
    while (Around.IsNameTaken(Name) || Reserved.contains(Name) ||
           !InScope.insert(Name).second)
      Name = V.Name + "_" + utostr(2 + Number++);
    Result.Names[&V] = Name;
  }

  void release(std::vector<const Variable *> &Ended) {
    for (const Variable *V : std::exchange(Ended, {})) {
      InScope.erase(Result.Names[V]);
      NextNumber[V->Name] = 0;
    }
  }

  Printer &Result;
  const Surroundings &Around;
  DenseSet<const Expr *> Seen;
  StringSet<> Reserved;
  StringSet<> InScope;
  StringMap<unsigned> NextNumber;
};
} // namespace

Printer makePrinter(const Context &Ctx, const Function &Flat,
                    const Surroundings &Around) {
  Printer Result(Ctx.language());
  Result.IsBareMember = Around.IsBareMember;
  Namer Worker(Result, Around);
  forEachStmt(Flat.Body, [&](Stmt &S) {
    forEachExpr(S, [&](const Expr *E) { Worker.reserve(E); });
    // A reference cannot be bound later, or again; and C has none.
    if (S.Target && S.Target->is(Op::Variable) &&
        S.Target->variable().IsReference &&
        (!S.is(StmtKind::Declare) || !S.Value || Ctx.language() == Language::C))
      Result.AsPointers.insert(&S.Target->variable());
  });
  Worker.matchSubscripts();
  Worker.name(Flat.Body);
  return Result;
}

} // namespace symflat::emit
