//===- Naming.cpp - Gives each variable a name ----------------------------===//

#include "Naming.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::emit {

/// Whether \p Object is "*this", whose members are written without it.
static bool isThis(const Expr *Object) {
  while (Object->is(Op::Index) ||
         (Object->is(Op::Field) && Object->member().IsBase))
    Object = Object->operand(0);
  return Object->is(Op::Variable) && Object->variable().IsThis;
}

namespace {
class Namer {
public:
  Namer(Printer &Result, const Function &Flat, const Surroundings &Around)
      : Result(Result), Around(Around) {
    StringSet<> Earlier;
    for (const Variable *Local : Flat.Locals) {
      if (!Local->Declaration)
        continue;
      AuthorsNames.insert({Local->Declaration, Local->Name});
      if (!Earlier.insert(Local->Name).second)
        Shadows.insert({Local->Declaration, Local->Name});
    }
    for (const Variable *Parameter : Flat.Parameters)
      Hidden.insert(Parameter->Name);
  }

  /// Reserves the names that \p E is written with.
  void reserve(const Expr *E) {
    if (!Seen.insert(E).second)
      return;
    auto Take = [&](StringRef Text) {
      forEachName(Text, [&](StringRef Name) { Reserved.insert(Name); });
    };
    if (E->is(Op::Field) && isThis(E->operand(0)))
      forEachName(E->member().Spelling,
                  [&](StringRef Name) { Hidden.insert(Name); });
    // A member function's name is the start of the piece after its object.
    if (E->is(Op::Verbatim))
      for (auto [Operand, Piece] :
           zip(E->operands(), drop_begin(E->text().Pieces)))
        if (isThis(Operand))
          forEachName(StringRef(Piece).ltrim('.'),
                      [&](StringRef Name) { Hidden.insert(Name); });
    // Text that does nothing, such as that of "#if 0", may name anything.
    if (E->is(Op::Verbatim) &&
        (!E->text().IsStatement || E->text().Declares ||
         E->effects() == Effect::Outside || !E->operands().empty()))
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

  /// Notes where the entry's own locals are declared.
  void number(const Block &Statements) {
    for (const Stmt *S : Statements) {
      if (S->is(StmtKind::Declare)) {
        Positions[S] = ++Count;
        if (const Variable &V = S->Target->variable(); V.Declaration)
          OwnNames[V.Name].push_back(Count);
      }
      number(S->Body);
      number(S->Else);
    }
    if (!Statements.empty())
      Ends[&Statements] = Count;
  }

  void name(const Block &Statements) {
    std::vector<const Variable *> Declared, InHead;
    const unsigned End = Ends.lookup(&Statements);
    for (auto [I, S] : enumerate(Statements)) {
      if (S->is(StmtKind::Declare) &&
          !hidesAsWritten(S->Target->variable(),
                          ArrayRef(Statements).drop_front(I), Declared))
        name(*(S->Written == Form::LoopStart ? InHead : Declared)
                  .emplace_back(&S->Target->variable()),
             Positions.lookup(S), End);
      name(S->Body);
      name(S->Else);
      if (S->is(StmtKind::Loop))
        release(InHead);
    }
    release(Declared);
  }

private:
  /// Whether \p V hid something called \p Name in the source too, and nothing
  /// in the output needs that.
  bool mayHide(const Variable &V, StringRef Name) const {
    return AuthorsNames.contains({V.Declaration, Name}) &&
           !Hidden.contains(Name);
  }

  /// Lets \p V hide another local of the entry, as it did in the source, if
  /// that is none of \p Beside and \p Scope does not use it.
  bool hidesAsWritten(const Variable &V, ArrayRef<Stmt *> Scope,
                      ArrayRef<const Variable *> Beside) {
    auto IsNamesake = [&](const Variable *Other) {
      return Other != &V && Other->isMovable() &&
             Result.nameOf(*Other) == V.Name;
    };
    if (!InScope.contains(V.Name) || !mayHide(V, V.Name) ||
        Reserved.contains(V.Name) || any_of(Beside, IsNamesake) ||
        !Shadows.contains({V.Declaration, V.Name}))
      return false;
    bool IsNeeded = false;
    forEachStmt(Scope.vec(), [&](Stmt &S) {
      forEachNode(S, [&](const Expr *Node) {
        IsNeeded |= Node->is(Op::Variable) && IsNamesake(&Node->variable());
      });
    });
    if (!IsNeeded)
      Result.Names[&V] = V.Name;
    return !IsNeeded;
  }

  /// \p V is in scope from the declaration numbered \p At up to \p End.
  void name(const Variable &V, unsigned At, unsigned End) {
    // The entry's own locals have the first claim to their names.
    auto IsClaimed = [&](StringRef Name) {
      auto Own = OwnNames.find(Name);
      if (Own == OwnNames.end() || (V.Declaration && Name == V.Name))
        return false;
      auto Next = upper_bound(Own->second, At);
      return Next != Own->second.end() && *Next <= End;
    };
    std::string Name = V.Name;
    unsigned &Number = NextNumber[V.Name];
    while ((Around.IsNameTaken(Name) && !mayHide(V, Name)) ||
           Reserved.contains(Name) || IsClaimed(Name) ||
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
  /// The entry's locals, as its author declared them.
  DenseSet<std::pair<unsigned, StringRef>> AuthorsNames;
  /// Those that have the name of an earlier one.
  DenseSet<std::pair<unsigned, StringRef>> Shadows;
  /// The parameters, and the members in use, which none of those may hide.
  StringSet<> Hidden;
  StringSet<> InScope;
  StringMap<unsigned> NextNumber;
  /// The number of each declaration, and of the last one in each block.
  DenseMap<const Stmt *, unsigned> Positions;
  DenseMap<const Block *, unsigned> Ends;
  unsigned Count = 0;
  StringMap<std::vector<unsigned>> OwnNames;
};
} // namespace

Printer makePrinter(const Context &Ctx, const Function &Flat,
                    const Surroundings &Around) {
  Printer Result(Ctx.language());
  Result.IsBareMember = Around.IsBareMember;
  Namer Worker(Result, Flat, Around);
  forEachStmt(Flat.Body, [&](Stmt &S) {
    forEachExpr(S, [&](const Expr *E) { Worker.reserve(E); });
    // A reference cannot be bound later, or again; and C has none.
    if (S.Target && S.Target->is(Op::Variable) &&
        S.Target->variable().IsReference &&
        (!S.is(StmtKind::Declare) || !S.Value || Ctx.language() == Language::C))
      Result.AsPointers.insert(&S.Target->variable());
  });
  Worker.matchSubscripts();
  Worker.number(Flat.Body);
  Worker.name(Flat.Body);
  return Result;
}

} // namespace symflat::emit
