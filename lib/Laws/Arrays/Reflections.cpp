//===- Reflections.cpp - Cancels "x = n - 1 - x" --------------------------===//
//
// Between a reflection and its undo, an integer is kept as it was: a read of x
// becomes "c - x", and a store of e one of "c - e". The sums are then
// simplified. Nothing is assumed about overflow. A new sum is one that the
// source computes too, or is shown to fit, or is compared in a wider type.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Arrays.h"
#include "Arrays/Cases.h"
#include "Tidy/Tidy.h"

#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName ReflectionLaw{
    "reflection", "(x := c - x; x := F(x)) = (x := c - F(c - x); x := c - x), "
                  "where c stays the same and nothing overflows"};
static constexpr LawName ReflectTwiceLaw{"reflect-twice",
                                         "(x := c - x; x := c - x) = skip"};

namespace {
/// "Axis - Operand".
struct Reflection {
  const Expr *Axis = nullptr;
  const Expr *Operand = nullptr;
  /// Whether it is written "n - x - 1", so that "n - 1" is a new sum.
  bool IsRegrouped = false;
  explicit operator bool() const { return Axis; }
};
} // namespace

static Reflection asReflection(Context &Ctx, const Expr *E) {
  if (!E || !E->is(Op::Subtract) || !isCountable(E->type()) ||
      !E->operand(0)->type().isIntegral())
    return {};
  const Expr *Left = E->operand(0), *Right = E->operand(1);
  if (Left->is(Op::Subtract) && equalsInteger(Right, 1) &&
      Left->operand(1)->isPlace())
    return {Ctx.withOperands(E, {Left->operand(0), Right}), Left->operand(1),
            true};
  const Linear Axis = asSum(Left);
  return Right->isPlace() && !Axis.factorOf(Right) && Axis != Linear(0)
             ? Reflection{Left, Right}
             : Reflection();
}

/// The reflection that \p S stores in place, or as the first value of a local.
static Reflection reflectionBy(Context &Ctx, const Stmt &S) {
  const Reflection Made =
      S.is(StmtKind::Assign) ? asReflection(Ctx, S.Value) : Reflection();
  return Made && (Made.Operand == S.Target ||
                  (S.isFirstStore() && S.Target->is(Op::Variable) &&
                   (S.From.Call || S.Target->variable().isIntroduced())))
             ? Made
             : Reflection();
}

static bool hasNode(const Expr *E, const Expr *Wanted) {
  return E == Wanted || any_of(E->operands(), [&](const Expr *Operand) {
           return hasNode(Operand, Wanted);
         });
}

namespace {
/// Simplifies the sums of one statement, in which some integers are reflected.
class SumSimplifier {
public:
  /// Each of \p Reflected is an integer, and what its value is read as.
  SumSimplifier(Context &Ctx, ArrayRef<Move> Reflected)
      : Ctx(Ctx), Reflected(Reflected) {}

  const Expr *run(const Expr *E) {
    if (none_of(
            Reflected,
            [&](const Move &M) { return hasNode(E, M.Value->operand(0)); }) &&
        none_of(Reflected, [&](const Move &M) { return hasNode(E, M.Target); }))
      return E;
    if (E->is(Op::Subtract) && E->operand(1)->is(Op::Select)) {
      const Expr *Choice = E->operand(1);
      auto Arm = [&](unsigned I) {
        return Ctx.withOperands(E, {E->operand(0), Choice->operand(I)});
      };
      if (isAxis(E->operand(0)))
        return run(
            Ctx.withOperands(Choice, {Choice->operand(0), Arm(1), Arm(2)}));
    }
    if (const Expr *Simpler = E->isComparison() ? compare(E) : add(E))
      return Simpler;
    return Ctx.mapOperands(E,
                           [&](const Expr *Operand) { return run(Operand); });
  }

private:
  bool isAxis(const Expr *E) const {
    return any_of(Reflected,
                  [&](const Move &M) { return M.Value->operand(0) == E; });
  }
  static size_t lengthOf(const Linear &Sum) {
    size_t Length = Sum.Constant != 0;
    for (int Factor : make_second_range(Sum.Terms))
      Length += std::abs(Factor);
    return Length;
  }

  /// \p Sum, with an axis as one term if that is shorter, and its terms
  /// simplified.
  Linear shortened(Linear Sum) {
    for (const Move &M : Reflected)
      for (int Sign : {1, -1})
        if (const Expr *Axis = M.Value->operand(0); !Axis->isConstant())
          if (const Linear Other =
                  Sum + (Linear::of(Axis) - asSum(Axis)) * Sign;
              lengthOf(Other) < lengthOf(Sum))
            Sum = Other;
    for (Linear::Term &Next : Sum.Terms)
      if (!isAxis(Next.first) && !Next.first->is(Op::Variable))
        Next.first = Ctx.mapOperands(
            Next.first, [&](const Expr *Operand) { return run(Operand); });
    return Sum;
  }

  bool isReflected(const Expr *E) const {
    const Linear Sum = asSum(E);
    return any_of(Reflected, [&](const Move &M) {
      return Sum.factorOf(M.Target) ||
             (E->is(Op::Subtract) && E->operand(0) == M.Value->operand(0));
    });
  }

  const Expr *add(const Expr *E) {
    if ((!E->is(Op::Add) && !E->is(Op::Subtract)) || !isCountable(E->type()) ||
        !isReflected(E))
      return nullptr;
    // One operation overflows only if its result does.
    const Linear Sum = shortened(asSum(E));
    const bool Starts = Sum.Constant > 0 || Sum.isConstant() ||
                        any_of(make_second_range(Sum.Terms),
                               [](int Factor) { return Factor > 0; });
    const bool IsSafe = E->type().hasSignAlgebra()
                            ? lengthOf(Sum) <= 2 && Starts
                            : lengthOf(Sum) <= E->size() / 2;
    return IsSafe && isSmall(Sum) ? writeSum(Ctx, Sum, E->type()) : nullptr;
  }

  static bool isSmall(const Linear &Sum) {
    return -INT_MAX <= Sum.Constant && Sum.Constant <= INT_MAX &&
           all_of(make_second_range(Sum.Terms),
                  [](int Factor) { return std::abs(Factor) == 1; });
  }

  const Expr *compare(const Expr *E) {
    const Type &Ty = E->operand(0)->type();
    if (!isCountable(Ty) || !Ty.hasSignAlgebra() ||
        none_of(E->operands(),
                [&](const Expr *Side) { return isReflected(Side); }))
      return nullptr;
    Linear Difference = shortened(asSum(E->operand(0)) - asSum(E->operand(1)));
    // The reflected integer goes to the left, with what has its sign.
    const Move *Main = find_if(Reflected, [&](const Move &M) {
      return Difference.factorOf(M.Target);
    });
    if (Main == Reflected.end() || !isSmall(Difference))
      return nullptr;
    Op Relation = E->op();
    if (Difference.factorOf(Main->Target) < 0) {
      Difference = -Difference;
      Relation = E->is(Op::Less)           ? Op::Greater
                 : E->is(Op::Greater)      ? Op::Less
                 : E->is(Op::LessEqual)    ? Op::GreaterEqual
                 : E->is(Op::GreaterEqual) ? Op::LessEqual
                                           : Relation;
    }
    Linear Left = Linear::of(Main->Target);
    for (auto [Term, Factor] : Difference.Terms)
      if (Factor > 0 && Term != Main->Target)
        Left = Left + Linear::of(Term);
    const Linear Right = Left - Difference;
    if (lengthOf(Left) <= 1 && lengthOf(Right) <= 1)
      return Ctx.operation(Relation, E->type(),
                           {writeSum(Ctx, Left, Ty), writeSum(Ctx, Right, Ty)});
    if (Ty.Bits > 32)
      return nullptr;
    const Type &Long = *Ctx.make(Type{.Kind = TypeKind::Integer,
                                      .Spelling = {"long long"},
                                      .Bits = 64,
                                      .IsSigned = true,
                                      .Rank = 3,
                                      .LiteralSuffix = "LL"});
    auto Widened = [&](Linear Sum) {
      if (lengthOf(Sum) > 1)
        Sum.Terms[0].first = Ctx.cast(Sum.Terms[0].first, Long, Long);
      return writeSum(Ctx, Sum, Long);
    };
    return Ctx.operation(Relation, E->type(), {Widened(Left), Widened(Right)});
  }

  Context &Ctx;
  ArrayRef<Move> Reflected;
};

class Reflector {
public:
  Reflector(Context &Ctx, Function &F, const Options &Opts)
      : Ctx(Ctx), F(F), Opts(Opts), World(Ctx, F),
        Known(World, [](const Stmt &S) {
          return S.Target && S.Target->type().isIntegral();
        }) {
    forEachBlock(F.Body, [&](Block &Statements) {
      for (auto [I, S] : enumerate(Statements))
        if (const Reflection Made = reflectionBy(Ctx, *S);
            Made && !Dropped.contains(S))
          findUndo(Made, ArrayRef(Statements).drop_front(I));
    });
  }

  void rewrite(Trace &Log) {
    forEachStmt(F.Body, [&](Stmt &S) {
      if (const auto Own = Under.find(&S);
          Own != Under.end() && !Dropped.contains(&S))
        rewrite(S, Ctx.save<Move>(Own->second), Log);
      if (Undos.contains(&S)) {
        Log.visit(S);
        Log.consume(*Undos.lookup(&S));
        Log.consume(S);
        Log.report(ReflectTwiceLaw, [&](const Printer &P) {
          const std::string Once = P.print(Move{S.Target, S.Value});
          return std::pair(Once + "; " + Once, std::string("skip"));
        });
      }
    });
    forEachBlock(F.Body, [&](Block &Statements) {
      erase_if(Statements, [&](const Stmt *S) { return Dropped.contains(S); });
    });
    for (Memory::Pair Objects : Disjoint)
      assumeDisjoint(F, Objects);
  }

  Lifted Result;
  /// The reflections that are done in place and go.
  DenseSet<const Stmt *> Dropped;
  /// The integers that are reflected and later reflected back.
  DenseSet<const Expr *> Integers;

private:
  /// \p Rest starts with the store of \p Made.
  void findUndo(const Reflection &Made, ArrayRef<Stmt *> Rest) {
    const Stmt &First = *Rest.front();
    const Expr *Own = First.Target;
    const bool IsCopy = Made.Operand != Own;
    auto Undoes = [&](const Expr *E) {
      const Reflection Other = asReflection(Ctx, E);
      return Other && asSum(Other.Axis) == asSum(Made.Axis) &&
             Other.Operand == Own;
    };
    const auto *Last = find_if(Rest.drop_front(), [&](const Stmt *S) {
      return IsCopy ? isLastUse(*S, Own) : S->Target == Own && Undoes(S->Value);
    });
    if (Last == Rest.end() || !World.isFixed(Own) || hasNode(Made.Axis, Own) ||
        (IsCopy &&
         (World.Mem.isShared(Own) || !anyStmt({*Last}, [&](const Stmt &S) {
            return S.Value &&
                   (Undoes(S.Value) || (S.Value->is(Op::Subtract) &&
                                        S.Value->operand(0) == Made.Axis &&
                                        hasNode(S.Value->operand(1), Own)));
          }))))
      return;
    const Block Between(Rest.begin() + 1, Last + IsCopy);
    // No integer is kept under two reflections, or under a reflected axis.
    auto Clashes = [&](const Stmt &S) {
      return any_of(Under.lookup(&S), [&](const Move &M) {
        return hasNode(M.Value, Own) || hasNode(Made.Axis, M.Target);
      });
    };
    if (Dropped.contains(*Last) || anyStmt(Between, Clashes))
      return;
    SmallVector<Memory::Pair> Pairs;
    Origin Where = First.From;
    const std::string Why = whyNot(Made, Own, Between, IsCopy, Pairs, Where);
    Result.IsPromising = true;
    for (const Stmt *S : {&First, static_cast<const Stmt *>(*Last)}) {
      (Why.empty() ? Result.Gone : Result.Left).push_back(S->From);
      Result.Needed.insert(S->From.Call);
    }
    forEachStmt(Between, [&](Stmt &S) {
      Result.Exposed.insert(World.Mem.isShared(Own) ? S.From.Call : nullptr);
    });
    Integers.insert(Own);
    if (!Why.empty()) {
      Result.Remainders.push_back({First.From,
                                   "transformation '" +
                                       Printer().print(Move{Own, First.Value}) +
                                       "' remains: " + Why,
                                   {{(*Last)->From.At, "it is undone here"}}});
      if (Where.At != First.From.At)
        Result.Remainders.back().Notes.emplace_back(Where.At,
                                                    "the cause is here");
      return;
    }
    append_range(Disjoint, Pairs);
    Result.Assumes.IntegerMinimum |=
        Made.IsRegrouped && Own->type().hasSignAlgebra();
    const Move Read{Own,
                    Ctx.operation(Op::Subtract, Own->type(), {Made.Axis, Own})};
    forEachStmt(Between, [&](Stmt &S) { Under[&S].push_back(Read); });
    if (IsCopy)
      return Under[&First].push_back(Read);
    Dropped.insert(&First);
    Dropped.insert(*Last);
    Undos[*Last] = &First;
  }

  /// Whether \p S has the last use of \p Local in the function.
  bool isLastUse(const Stmt &S, const Expr *Local) const {
    const Stmt *Last = nullptr;
    forEachStmt(F.Body, [&](Stmt &Next) {
      forEachExpr(Next, [&](const Expr *E) {
        Last = hasNode(E, Local) ? &Next : Last;
      });
    });
    return Last == &S;
  }

  /// Whether "Axis - Value" fits, for the store \p S.
  bool fitsReflected(const Stmt &S, const Expr *Axis) const {
    if (!Known.before(S))
      return false;
    Ranges Here = *Known.before(S);
    const Linear New = Here.valueOf(Axis) - Here.valueOf(S.Value);
    const Type &Ty = S.Target->type();
    // What it replaces fits, so a step can leave the range only on one side.
    const Linear Step = Here.valueOf(S.Target) - Here.valueOf(S.Value);
    return (Here.provesAtMost(0, Step) ||
            Here.provesAtMost(minimumOf(Ty), New)) &&
           (Here.provesAtMost(Step, 0) ||
            Here.provesAtMost(New, maximumOf(Ty)));
  }

  /// The stores to \p Own in \p Statements that another, or an exit, may
  /// follow.
  static bool findEarlyStores(const Block &Statements, const Expr *Own,
                              bool IsFollowed,
                              std::vector<const Stmt *> &Early) {
    for (const Stmt *S : reverse(Statements)) {
      if (S->Target == Own && IsFollowed)
        Early.push_back(S);
      const bool Repeats = IsFollowed || S->is(StmtKind::Loop);
      const bool Then = findEarlyStores(S->Body, Own, Repeats, Early);
      IsFollowed = findEarlyStores(S->Else, Own, Repeats, Early) || Then ||
                   IsFollowed || S->Target == Own || runsOutsideCode(*S) ||
                   S->is(StmtKind::Return) || S->is(StmtKind::Break) ||
                   S->is(StmtKind::Continue);
    }
    return IsFollowed;
  }

  /// What keeps \p Own from staying unreflected in \p Between; empty for
  /// nothing.
  std::string whyNot(const Reflection &Made, const Expr *Own,
                     const Block &Between, bool IsCopy,
                     SmallVectorImpl<Memory::Pair> &Pairs,
                     Origin &Where) const {
    const Memory &Mem = World.Mem;
    const std::string Axis = "'" + Printer().print(Made.Axis) + "'";
    if (Opts.Exact && Made.IsRegrouped && Own->type().hasSignAlgebra())
      return Axis + " could overflow";
    if (!IsCopy && (hasLoopJump(Between, StmtKind::Break) ||
                    hasLoopJump(Between, StmtKind::Continue)))
      return "it is not undone within one round of the loop";
    std::string Why;
    auto Meets = [&](const Expr *Place) {
      if (Place == Own || !Mem.mayOverlap(Own, Place) ||
          areApartByType(Own->type(), Place->type()))
        return;
      if (Mem.mayAlias(Own, Place))
        Pairs.push_back(Mem.pairOf(Own, Place));
      else
        Why = "another statement may reach it by a pointer, by a subscript or "
              "as a whole";
    };
    forEachRead(Made.Axis, Meets);
    anyStmt(Between, [&](const Stmt &S) {
      Where = S.From;
      forEachAccess(S, Meets);
      if (Mem.isShared(Own) && runsOutsideCode(S))
        Why = "outside code may read, write or throw past it";
      if (Mem.isShared(Own) && S.is(StmtKind::Return))
        Why = "it is not undone before the function returns";
      forEachRead(Made.Axis, [&](const Expr *Place) {
        if ((runsOutsideCode(S) && Mem.isShared(Place)) ||
            (S.Target && S.Target != Own && Mem.mayOverlap(S.Target, Place) &&
             !areApartByType(Place->type(), S.Target->type())))
          Why = Axis + " may change meanwhile";
      });
      return !Why.empty();
    });
    std::vector<const Stmt *> Early;
    const bool IsUndoneAsItIs =
        !IsCopy || asReflection(Ctx, Between.back()->Value).Operand == Own;
    if (Why.empty() && Own->type().hasSignAlgebra())
      findEarlyStores(Between, Own, !IsUndoneAsItIs, Early);
    for (const Stmt *S : Early)
      if (!fitsReflected(*S, Made.Axis)) {
        Where = S->From;
        Why = "without it a value on the way could overflow";
      }
    return Why;
  }

  void rewrite(Stmt &S, ArrayRef<Move> Reflected, Trace &Log) {
    const Move Old{S.Target, S.Value};
    auto Logical = [&](const Expr *Place) {
      const Move *Own =
          find_if(Reflected, [&](const Move &M) { return M.Target == Place; });
      return Own == Reflected.end() ? Place : Own->Value;
    };
    if (!S.Value)
      return;
    S.Value = Ctx.substitute(S.Value, Logical);
    if (S.Target && Logical(S.Target) != S.Target)
      S.Value = Ctx.withOperands(Logical(S.Target),
                                 {Logical(S.Target)->operand(0), S.Value});
    if (S.Target)
      S.Target = Ctx.substituteInside(S.Target, Logical);
    S.Derived.Pending = Reflected;
    if (Old == Move{S.Target, S.Value})
      return;
    mapExprs(
        S, [&](const Expr *E) { return SumSimplifier(Ctx, Reflected).run(E); });
    Log.visit(S);
    Log.report(ReflectionLaw, [&](const Printer &P) {
      auto Text = [&](Move M) {
        return M.Target ? P.print(M) : P.print(M.Value);
      };
      return std::pair("<P>; " + Text(Old),
                       Text({S.Target, S.Value}) + "; <P>");
    });
    Log.claim(Ctx, S);
    for (const Move &M : Reflected)
      if (survives(S.Value, M.Value))
        Result.Remainders.push_back(
            {S.From, "reflection '" + Printer().print(M.Value) +
                         "' remains: no rule cancels it"});
  }

  /// Whether \p E has \p Read other than in a subscript, where it is wanted.
  static bool survives(const Expr *E, const Expr *Read) {
    return E == Read || (!E->isPlace() && E->effects() == Effect::None &&
                         any_of(E->operands(), [&](const Expr *Part) {
                           return survives(Part, Read);
                         }));
  }

  Context &Ctx;
  Function &F;
  const Options &Opts;
  Buffers World;
  const RangeSurvey Known;
  DenseMap<const Stmt *, Assignment> Under;
  /// Each undo, with its reflection.
  DenseMap<const Stmt *, const Stmt *> Undos;
  std::vector<Memory::Pair> Disjoint;
};
} // namespace

/// Brings each reflection that an If makes together with its undo in a later
/// If. \returns whether there was any.
static bool bringTogether(Context &Ctx, Function &F) {
  auto InPlace = [&](const Stmt &S) {
    return reflectionBy(Ctx, S) && !S.isFirstStore();
  };
  unsigned Count = 0;
  for (; Count != caps::FrugalCases; ++Count) {
    const Stmt *Fork = nullptr;
    anyStmt(F.Body, [&](const Stmt &S) {
      if (!S.is(StmtKind::If) ||
          (count_if(S.Body, [&](Stmt *P) { return InPlace(*P); }) == 0 &&
           count_if(S.Else, [&](Stmt *P) { return InPlace(*P); }) == 0))
        return false;
      // One that is undone in its own branch needs no case.
      DenseMap<const Expr *, bool> IsOpen;
      for (const Stmt *Part : concat<Stmt *const>(S.Body, S.Else))
        IsOpen[Part->Target] ^= InPlace(*Part);
      Fork = absorbFollowers(Ctx, F.Body, S, [&](const Stmt &Later) {
        return InPlace(Later) && IsOpen.lookup(Later.Target);
      });
      return Fork != nullptr;
    });
    if (!Fork)
      break;
    Buffers World(Ctx, F);
    forwardCopies(World, F.Body);
    const RangeSurvey Known(World,
                            [](const Stmt &S) { return S.is(StmtKind::If); });
    dropDecidedTests(F.Body, [&](const Stmt &S) {
      return S.is(StmtKind::If) && Known.before(S) &&
                     anyStmt(S.Body, InPlace) + anyStmt(S.Else, InPlace)
                 ? Known.before(S)->decide(S.Value)
                 : std::nullopt;
    });
  }
  return Count;
}

Lifted removeReflections(Context &Ctx, Function &F, const Options &Opts,
                         Trace &Log) {
  DenseSet<Site> InPlace;
  bool Any = false;
  forEachStmt(F.Body, [&](Stmt &S) {
    Any |= static_cast<bool>(reflectionBy(Ctx, S));
    if (reflectionBy(Ctx, S) && !S.isFirstStore())
      InPlace.insert(siteOf(S.From));
  });
  for (bool HasCases : {true, false}) {
    if (!Any || (HasCases && InPlace.size() < 2))
      continue;
    Function Work = F;
    Work.Body = Ctx.clone(F.Body);
    Buffers World(Ctx, Work);
    forwardCopies(World, Work.Body);
    // A trial of the planner has not yet merged a helper's result into its
    // undo.
    mergeTemporaries(Ctx, Work, /*MergeEffects=*/false);
    if (HasCases && !bringTogether(Ctx, Work))
      continue;
    Reflector Worker(Ctx, Work, Opts);
    // Cases pay only if none of the reflections is left.
    if (HasCases && anyStmt(Work.Body, [&](const Stmt &S) {
          return reflectionBy(Ctx, S) && !S.isFirstStore() &&
                 !Worker.Dropped.contains(&S);
        }))
      continue;
    forEachStmt(F.Body, [&](Stmt &S) {
      forEachNode(S, [&](const Expr *Node) {
        if (Worker.Integers.contains(Node))
          Worker.Result.Needed.insert(S.From.Call);
      });
    });
    DenseSet<Site> Gone;
    for (const Origin &From : Worker.Result.Gone)
      Gone.insert(siteOf(From));
    Worker.Result.Removed = Gone.size();
    if (!Gone.empty()) {
      Worker.rewrite(Log);
      F = Work;
    }
    return std::move(Worker.Result);
  }
  return {};
}

} // namespace symflat::laws
