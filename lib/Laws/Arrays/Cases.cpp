//===- Cases.cpp - Writes code out once for each case ---------------------===//

#include "Arrays/Cases.h"
#include "Signs/Fold.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

Block &blockOf(Block &Body, const Stmt &S) {
  Block *Found = nullptr;
  forEachBlock(Body, [&](Block &Statements) {
    if (is_contained(Statements, &S))
      Found = &Statements;
  });
  return *Found;
}

/// Whether \p Statements, which nothing after them uses the variables of, may
/// stand twice.
static bool canRepeat(ArrayRef<Stmt *> Statements) {
  return none_of(Statements,
                 [](const Stmt *S) { return declaresAsWritten(*S); }) &&
         !anyStmt(Statements.vec(), [](const Stmt &S) {
           return isAsWritten(S) && S.Value->text().IsUnique;
         });
}

bool canCopy(ArrayRef<Stmt *> Statements) {
  return canRepeat(Statements) &&
         none_of(Statements, std::mem_fn(&Stmt::isCreation));
}

/// How often \p Statements name each variable.
static DenseMap<const Expr *, unsigned> countMentions(const Block &Statements) {
  DenseMap<const Expr *, unsigned> Counts;
  forEachStmt(Statements, [&](Stmt &S) {
    forEachNode(S, [&](const Expr *Node) {
      if (Node->is(Op::Variable))
        ++Counts[Node];
    });
  });
  return Counts;
}

static const Expr *renamed(Context &Ctx, const Expr *E,
                           const DenseMap<const Expr *, const Expr *> &Names) {
  const Expr *New = Names.lookup(E);
  return New ? New : Ctx.mapOperands(E, [&](const Expr *Operand) {
    return renamed(Ctx, Operand, Names);
  });
}

Block copyOf(Context &Ctx, const Block &Body, ArrayRef<Stmt *> Statements) {
  Block Copy = Ctx.clone(Statements.vec());
  const auto Inside = countMentions(Copy), All = countMentions(Body);
  DenseMap<const Expr *, const Expr *> Fresh;
  forEachStmt(Copy, [&](Stmt &S) {
    const Variable *Owner = S.isFirstStore() ? storageOf(S.Target) : nullptr;
    const Expr *Old = Owner ? Ctx.variable(*Owner) : nullptr;
    if (Owner && Owner->isMovable() && !Fresh.contains(Old) &&
        Inside.lookup(Old) == All.lookup(Old))
      Fresh[Old] = Ctx.variable(*Ctx.make(*Owner));
  });
  forEachStmt(Copy, [&](Stmt &S) {
    mapExprs(S, [&](const Expr *E) { return renamed(Ctx, E, Fresh); });
  });
  return Copy;
}

/// The number of stores to each place.
static DenseMap<const Expr *, unsigned> countStores(const Block &Statements) {
  DenseMap<const Expr *, unsigned> Counts;
  forEachStmt(Statements, [&](Stmt &S) { ++Counts[S.Target]; });
  return Counts;
}

namespace {
class ConstantFolder {
public:
  ConstantFolder(Buffers &World, const Block &Statements)
      : World(World), Stores(countStores(Statements)) {}

  void run(Block &Statements) {
    Block Out;
    for (Stmt *S : Statements) {
      const Expr *Old = S->Value;
      if (S->Value)
        S->Value = fold(S->Value);
      if (S->Target && !S->Target->is(Op::Variable))
        S->Target = fold(S->Target);
      const bool IsNew = S->Value != Old && S->Value->isConstant();
      if (IsNew && S->isFirstStore() && S->Target->is(Op::Variable) &&
          S->Target->type().isIntegral() && Stores.lookup(S->Target) == 1 &&
          !World.Mem.isShared(S->Target) && evaluate(S->Value))
        Values[S->Target] = S->Value;
      const std::optional<bool> Truth = IsNew && S->is(StmtKind::If)
                                            ? evaluateCondition(S->Value)
                                            : std::nullopt;
      Block &Taken = Truth == true ? S->Body : S->Else;
      if (Truth &&
          none_of(Taken, [](Stmt *Part) { return declaresAsWritten(*Part); })) {
        run(Taken);
        append_range(Out, Taken);
        if (!mayFallThrough(Taken))
          break;
        continue;
      }
      run(S->Body);
      run(S->Else);
      Out.push_back(S);
    }
    Statements = std::move(Out);
  }

  DenseMap<const Expr *, const Expr *> Values;

private:
  const Expr *fold(const Expr *E) {
    const Expr *Known = Values.lookup(E);
    return Known ? Known
                 : foldConstants(
                       World.Ctx, E,
                       World.Ctx.mapOperands(E, [&](const Expr *Operand) {
                         return fold(Operand);
                       }));
  }

  Buffers &World;
  const DenseMap<const Expr *, unsigned> Stores;
};
} // namespace

void substituteConstant(Buffers &World, Block &Statements, const Expr *Variable,
                        const Expr *Value) {
  ConstantFolder Folder(World, Statements);
  Folder.Values[Variable] = Value;
  Folder.run(Statements);
}

/// \p E with "(p + i)[j]" and "(&p[i])[j]" written as "p[i + j]".
static const Expr *withOneSubscript(Context &Ctx, const Expr *E) {
  E = Ctx.mapOperands(
      E, [&](const Expr *Operand) { return withOneSubscript(Ctx, Operand); });
  if (!E->is(Op::Index))
    return E;
  const Expr *Base = E->operand(0), *Second = E->operand(1);
  if (Base->isConversion() && Base->operand(0)->type().Element == &E->type())
    Base = Base->operand(0);
  Subscripting First;
  if (Base->is(Op::Add) && Base->operand(0)->type().isPointer())
    First = {Base->operand(0), Base->operand(1)};
  else if (Base->is(Op::Address) && Base->operand(0)->is(Op::Index))
    First = {Base->operand(0)->operand(0), Base->operand(0)->operand(1)};
  // A row is no buffer: a pointer may walk on into the next.
  if (!First || asSubscripting(First.Base) || First.Base->is(Op::Verbatim))
    return Ctx.index(Base, Second);
  if (equalsInteger(Second, 0))
    return Ctx.index(First.Base, First.Subscript);
  const Type &Ty = commonType(Ctx, First.Subscript->type(), Second->type());
  if (Ty.Bits < 64 && !Ty.IsSigned)
    return E;
  return Ctx.index(First.Base,
                   Ctx.operation(Op::Add, Ty,
                                 {convertedTo(Ctx, First.Subscript, Ty),
                                  convertedTo(Ctx, Second, Ty)}));
}

void forwardCopies(Buffers &World, Block &Body, ArrayRef<const Expr *> Grids) {
  Context &Ctx = World.Ctx;
  const auto Stores = countStores(Body);
  auto IsCopy = [&](const Stmt &S) {
    const Expr *Own = S.Target;
    if (!S.isFirstStore() || !Own->is(Op::Variable) ||
        Stores.lookup(Own) != 1 || World.Mem.isShared(Own) ||
        S.Value->effects() != Effect::None)
      return false;
    if (World.isCursor(Own) && any_of(Grids, [&](const Expr *Grid) {
          return World.rootsBehind(Own).contains(rootOf(Grid));
        }))
      return Own->type().isPointer() || S.Value->isPlace();
    // The start of a row, as in "&cells[y * width]".
    if (!Grids.empty() && Own->variable().isIntroduced() &&
        S.Value->is(Op::Multiply))
      return Own->type().isIntegral();
    return Own->variable().isIntroduced() &&
           (Own->type().isIntegral() || World.isCursor(Own)) &&
           S.Value->is(Op::Variable) && !S.Value->variable().IsReference &&
           !Own->variable().IsReference;
  };
  std::function<void(const Block &)> Scan = [&](const Block &Statements) {
    for (auto [I, S] : enumerate(Statements)) {
      Scan(S->Body);
      Scan(S->Else);
      if (!IsCopy(*S))
        continue;
      const Expr *Own = S->Target, *Value = S->Value;
      auto Changes = [&](const Stmt &Later) {
        bool Found = false;
        forEachRead(Value, [&](const Expr *Place) {
          // The address of a vector's element lasts as long as a reference
          // would.
          if (!Place->type().Item || Place->type().IsView)
            Found |= !Place->is(Op::Variable) || World.Mem.isShared(Place) ||
                     Later.Target == Place;
          else
            Found |= accessOf(Later.Value) >= Text::Access::Create ||
                     runsUnknownCode(Later);
        });
        return Found;
      };
      for (Stmt *Later : ArrayRef(Statements)
                             .drop_front(I + 1)
                             .take_front(caps::ForwardedStatements)) {
        if (anyStmt({Later}, Changes))
          break;
        forEachStmt({Later}, [&](Stmt &User) {
          mapExprs(User, [&](const Expr *E) {
            const Expr *New = Ctx.replace(E, Own, Value);
            return New == E || Value->isPlace() ? New
                                                : withOneSubscript(Ctx, New);
          });
        });
      }
    }
  };
  Scan(Body);
}

std::optional<unsigned> unrollLoop(Buffers &World, Block &Body,
                                   const Stmt &Loop, Ranges Before) {
  Context &Ctx = World.Ctx;
  Block Round = Loop.Body;
  append_range(Round, Loop.Else);
  // The test of "while (n--)" has become a part of the body.
  const auto Exit = find_if(Round, [](const Stmt *S) {
    return S->is(StmtKind::If) && S->Else.empty() && S->Body.size() == 1 &&
           S->Body[0]->is(StmtKind::Break);
  });
  const bool HasExit =
      Exit != Round.end() && evaluateCondition(Loop.Value) == true;
  const size_t Head = HasExit ? Exit - Round.begin() : 0;
  Block Others = Round;
  if (HasExit)
    Others.erase(Others.begin() + Head);
  if (Loop.testsLast() || hasLoopJump(Others, StmtKind::Break) ||
      hasLoopJump(Others, StmtKind::Continue) || !canRepeat(Round))
    return std::nullopt;

  RangeSurvey Simulator(World);
  Block Result, *Out = &Result;
  for (unsigned Count = 0; Count <= caps::UnrolledRounds; ++Count) {
    Block Copy = copyOf(Ctx, Body, Round);
    const Expr *Test = Loop.Value;
    Block Own(Copy.begin(), Copy.end() - Loop.Else.size());
    const ArrayRef<Stmt *> Steps = ArrayRef(Copy).take_back(Loop.Else.size());
    // A counter whose value is known gives way to it.
    const Expr *Counter =
        Steps.size() == 1 && !HasExit ? Steps[0]->Target : nullptr;
    const std::optional<Wide> Known =
        Counter && Counter->is(Op::Variable) && isCountable(Counter->type()) &&
                !World.Mem.isShared(Counter) &&
                !countStores(Own).contains(Counter)
            ? Before.constantOf(Before.valueOf(Counter))
            : std::nullopt;
    if (Known) {
      const Expr *Value =
          Ctx.integer(Counter->type(), static_cast<int64_t>(*Known));
      Block Step = Steps.vec();
      substituteConstant(World, Own, Counter, Value);
      substituteConstant(World, Step, Counter, Value);
      Step[0]->Written = Form::Plain;
      Test = Test->is(Op::Less) && Test->operand(0) == Counter
                 ? Ctx.operation(
                       Op::Greater, Test->type(),
                       {Ctx.replace(Test->operand(1), Counter, Value), Value})
                 : Ctx.replace(Test, Counter, Value);
    }
    append_range(Own, Steps);
    if (HasExit)
      Test = Ctx.logicalNot(Own[Head]->Value);
    Simulator.run(ArrayRef(Own).take_front(Head), Before);
    append_range(*Out, ArrayRef(Own).take_front(Head));
    Ranges Ends = Before;
    Ends.assume(Test, false);
    Before.assume(Test, true);
    if (Before.isUnreachable()) {
      Block &Around = blockOf(Body, Loop);
      Around.insert(Around.erase(find(Around, &Loop)), Result.begin(),
                    Result.end());
      return Count;
    }
    if (!Ends.isUnreachable())
      Out = &Out->emplace_back(
                    Ctx.branch({Loop.From.At, Loop.From.Call}, Test, {}))
                 ->Body;
    const ArrayRef<Stmt *> Rest = ArrayRef(Own).drop_front(Head + HasExit);
    Simulator.run(Rest, Before);
    append_range(*Out, Rest);
    if (Simulator.gaveUp())
      break;
  }
  return std::nullopt;
}

void dropDecidedTests(Block &Body,
                      function_ref<std::optional<bool>(const Stmt &)> Outcome) {
  forEachBlock(Body, [&](Block &Statements) {
    Block Out;
    for (Stmt *S : Statements) {
      if (S->is(StmtKind::Loop) && Outcome(*S) == false)
        continue;
      const std::optional<bool> Truth =
          S->is(StmtKind::If) ? Outcome(*S) : std::nullopt;
      if (const Block &Taken = Truth == true ? S->Body : S->Else;
          Truth && canRepeat(Taken))
        append_range(Out, Taken);
      else
        Out.push_back(S);
    }
    Statements = std::move(Out);
  });
}

Stmt *absorbFollowers(Context &Ctx, Block &Body, const Stmt &Fork,
                      function_ref<bool(const Stmt &)> Matters) {
  Block &Around = blockOf(Body, Fork);
  const auto At = find(Around, &Fork);
  auto End = Around.end();
  while (End != At + 1 && !anyStmt({End[-1]}, Matters))
    --End;
  if (End == At + 1) {
    const Stmt *Outer = nullptr;
    forEachStmt(Body, [&](Stmt &S) {
      if (S.is(StmtKind::If) && (&S.Body == &Around || &S.Else == &Around))
        Outer = &S;
    });
    return Outer ? absorbFollowers(Ctx, Body, *Outer, Matters) : nullptr;
  }
  Stmt &If = **At;
  // A creation takes all of its scope along.
  if (std::any_of(At + 1, End, std::mem_fn(&Stmt::isCreation)))
    End = Around.end();
  const Block Followers(At + 1, End);
  if (!canRepeat(Followers) || isDirective(If))
    return nullptr;
  const std::array Copies = {copyOf(Ctx, Body, Followers),
                             copyOf(Ctx, Body, Followers)};
  for (auto [Arm, Copy] : zip(std::array{&If.Body, &If.Else}, Copies))
    if (mayFallThrough(*Arm))
      append_range(*Arm, Copy);
  Around.erase(At + 1, End);
  return &If;
}

} // namespace symflat::laws
