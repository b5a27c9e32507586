//===- RemoveReflections.cpp - Cancels "x = n - 1 - x" --------------------===//
//
// Between a reflection and its undo, an integer is kept as it was: a read of x
// becomes "c - x", and a store of e one of "c - e". Nothing is assumed about
// overflow, so each such store is one that the source computes too, or is shown
// to fit.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Arrays.h"
#include "Arrays/Cases.h"
#include "Arrays/Offsets/IntegerCopies.h"
#include "Arrays/Offsets/ReflectedSums.h"
#include "Arrays/Offsets/Reflection.h"
#include "Tidy/Occurrences.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName ReflectionLaw{
    "reflection", "(x := c - x; x := F(x)) = (x := c - F(c - x); x := c - x), "
                  "where c stays the same and nothing overflows"};
static constexpr LawName ReflectTwiceLaw{"reflect-twice",
                                         "(x := c - x; x := c - x) = skip"};

static bool hasNode(const Stmt &S, function_ref<bool(const Expr *)> Test) {
  return hasNode(S.Target, Test) || hasNode(S.Value, Test);
}

static bool names(const Stmt &S, const Expr *Place) {
  return mentions(S.Target, Place) || mentions(S.Value, Place);
}

namespace {
/// The stretch of code in which an integer is reflected.
struct Bracket {
  enum class Opening {
    InPlace, ///< x := c - x
    Copy,    ///< x := c - y, for a new x
    Derived, ///< x := f(y) on each path, for a new x and a reflected y
  };
  enum class Closing {
    Store,    ///< x := c - x
    ReadBack, ///< The last use of x, which subtracts it from c.
    HandOn,   ///< The last use of x, which opens the next bracket.
  };

  Reflection Made;
  const Expr *Own;
  /// The store of Made, and the statement from which Own is reflected.
  const Stmt *Source, *First;
  Opening Opens;
  const Stmt *Last = nullptr;
  Closing Closes = Closing::Store;
  /// From First to Last, but for those that only reflect or only undo.
  Block Between;
};

class Reflector {
public:
  Reflector(Context &Ctx, Function &F, const Options &Opts)
      : Ctx(Ctx), F(F), Opts(Opts), World(Ctx, F) {
    forEachBlock(F.Body, [&](Block &Statements) {
      for (size_t I = 0; I != Statements.size(); ++I)
        if (const std::vector<Bracket> Chain =
                findBrackets(ArrayRef(Statements).drop_front(I));
            !Chain.empty())
          plan(Chain);
    });
    if (!Under.empty())
      coverSwaps();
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
  /// The integers that are reflected and later reflected back, and the sums
  /// that they are subtracted from.
  DenseSet<const Expr *> Integers;
  std::vector<Linear> Axes;

private:
  /// Whether \p E is the reflection of \p B again.
  bool undoes(const Expr *E, const Bracket &B) const {
    const Reflection Other = asReflection(Ctx, E, B.Own);
    return Other && Other.Operand == B.Own &&
           asSum(Other.Axis) == asSum(B.Made.Axis);
  }

  /// Whether anything may see the integer of \p B after the statements \p Rest,
  /// which end its block.
  bool outlasts(const Bracket &B, ArrayRef<Stmt *> Rest) const {
    auto IsFirst = [&](const Stmt &S) { return &S == B.First; };
    DenseSet<const Stmt *> NotLater;
    auto Skip = [&](const Block &Statements) {
      forEachStmt(Statements, [&](Stmt &S) { NotLater.insert(&S); });
    };
    Skip(Rest.vec());
    Skip(B.First->Body);
    Skip(B.First->Else);
    bool IsAfter = false, Repeats = false, IsUsed = false;
    forEachStmt(F.Body, [&](Stmt &S) {
      if (!IsAfter && anyStmt({&S}, IsFirst)) {
        Repeats |= S.is(StmtKind::Loop);
        if (S.is(StmtKind::If) && anyStmt(S.Body, IsFirst))
          Skip(S.Else);
      }
      IsUsed |= IsAfter && !NotLater.contains(&S) && names(S, B.Own);
      IsAfter |= IsFirst(S);
    });
    return World.Mem.isShared(B.Own) || IsUsed ||
           (Repeats && B.Opens == Bracket::Opening::InPlace);
  }

  /// Whether \p Whole gives \p Local its first value, on each path, by
  /// operators alone.
  bool startsIn(const Expr *Local, Stmt *Whole) const {
    DenseSet<const Stmt *> Stores;
    bool IsEarlier = false;
    anyStmt(F.Body, [&](const Stmt &S) {
      IsEarlier = &S != Whole && names(S, Local);
      return IsEarlier || &S == Whole;
    });
    return Local->is(Op::Variable) && !IsEarlier &&
           endsInStore(*Whole, Local, Stores) &&
           !anyStmt({Whole}, [&](const Stmt &S) {
             return runsOutsideCode(S) || mentions(S.Value, Local) ||
                    (!Stores.contains(&S) && mentions(S.Target, Local));
           });
  }

  /// Finds the end of \p B in \p Rest, which follows its start. \returns it and
  /// the brackets that it hands on to; none unless the last is undone.
  std::vector<Bracket> close(Bracket B, ArrayRef<Stmt *> Rest) const {
    const auto *Last = find_if(Rest, [&](const Stmt *S) {
      return B.Opens == Bracket::Opening::InPlace && S->Target == B.Own &&
             undoes(S->Value, B);
    });
    if (Last != Rest.end()) {
      B.Last = *Last;
      B.Between.assign(Rest.begin(), Last);
      return {B};
    }
    const Stmt *Use = nullptr;
    for (auto [I, Whole] : enumerate(Rest))
      forEachStmt({Whole}, [&, I = I](Stmt &S) {
        if (names(S, B.Own))
          Use = &S, Last = Rest.begin() + I;
      });
    if (!Use || !isDeliberate(*B.Source, B.Made) || outlasts(B, Rest))
      return {};
    B.Last = *Last;
    B.Between.assign(Rest.begin(), Last + 1);
    B.Closes = Bracket::Closing::ReadBack;
    if (hasNode(*Use, [&](const Expr *E) {
          return undoes(E, B) ||
                 (E->is(Op::Subtract) && E->operand(0) == B.Made.Axis &&
                  mentions(E->operand(1), B.Own));
        }))
      return {B};
    if (!Use->Target || &Use->Target->type() != &B.Own->type() ||
        !startsIn(Use->Target, *Last))
      return {};
    B.Closes = Bracket::Closing::HandOn;
    std::vector<Bracket> Chain =
        close({B.Made, Use->Target, B.Source, *Last, Bracket::Opening::Derived},
              {Last + 1, Rest.end()});
    if (Chain.empty())
      return {};
    Chain.front().Between.insert(Chain.front().Between.begin(), *Last);
    Chain.insert(Chain.begin(), B);
    return Chain;
  }

  /// The brackets that start with the first of \p Statements.
  std::vector<Bracket> findBrackets(ArrayRef<Stmt *> Statements) const {
    const Stmt &First = *Statements.front();
    const Reflection Made = reflectionBy(Ctx, First);
    if (!Made || Dropped.contains(&First) || !World.isFixed(First.Target) ||
        mentions(Made.Axis, First.Target) ||
        Made.Axis->effects() != Effect::None)
      return {};
    std::vector<Bracket> Chain =
        close({Made, First.Target, &First, &First,
               Made.Operand == First.Target ? Bracket::Opening::InPlace
                                            : Bracket::Opening::Copy},
              Statements.drop_front());
    // No integer is kept under two reflections, or under a reflected axis.
    auto Clashes = [&](const Bracket &B) {
      return Dropped.contains(B.Last) || anyStmt(B.Between, [&](const Stmt &S) {
               return any_of(Under.lookup(&S), [&](const Move &M) {
                 return mentions(M.Value, B.Own) ||
                        mentions(Made.Axis, M.Target);
               });
             });
    };
    return any_of(Chain, Clashes) ? std::vector<Bracket>() : Chain;
  }

  /// Notes for each statement of \p Chain what is reflected in it. \returns why
  /// that cannot be done, if so, and has then noted nothing.
  std::string cover(ArrayRef<Bracket> Chain, Origin &Where) {
    SmallVector<Memory::Pair> Pairs;
    DenseMap<const Stmt *, Assignment> Before = Under;
    for (const Bracket &B : Chain) {
      const Move Read{B.Own, Ctx.operation(Op::Subtract, B.Own->type(),
                                           {B.Made.Axis, B.Own})};
      std::string Why = findInterference(B, Pairs, Where);
      if (Why.empty())
        Why = findOverflow(B, Read, Where);
      if (!Why.empty()) {
        Under = std::move(Before);
        return Why;
      }
      forEachStmt(B.Between, [&](Stmt &S) { Under[&S].push_back(Read); });
      if (B.Opens == Bracket::Opening::Copy)
        Under[B.First].push_back(Read);
    }
    append_range(Disjoint, Pairs);
    return "";
  }

  /// Marks the statements of \p Chain for rewriting, or says why they stay.
  void plan(ArrayRef<Bracket> Chain) {
    const Reflection &Made = Chain.front().Made;
    const Stmt &First = *Chain.front().First, &Last = *Chain.back().Last;
    if (Made.IsRegrouped && (Opts.Exact || !Made.mirrorsIndex()))
      Unsafe.insert(Made.Axis);
    Origin Where = First.From;
    const std::string Why = cover(Chain, Where);
    Result.IsPromising = true;
    for (const Stmt *S : {&First, &Last}) {
      (Why.empty() ? Result.Gone : Result.Left).push_back(S->From);
      Result.Needed.insert(S->From.Call);
    }
    for (const Bracket &B : Chain) {
      Integers.insert(B.Own);
      if (World.Mem.isShared(B.Own))
        forEachStmt(B.Between,
                    [&](Stmt &S) { Result.Exposed.insert(S.From.Call); });
    }
    Axes.push_back(asSum(Made.Axis));
    if (!Why.empty()) {
      Result.Remainders.push_back(
          {First.From,
           "transformation '" +
               Printer().print(Move{First.Target, First.Value}) +
               "' remains: " + Why,
           {{Last.From.At, "it is undone here"}}});
      if (Where.At != First.From.At)
        Result.Remainders.back().Notes.emplace_back(Where.At,
                                                    "the cause is here");
      return;
    }
    Result.Assumes.IntegerMinimum |=
        Made.IsRegrouped && !Unsafe.contains(Made.Axis);
    if (Chain.front().Opens == Bracket::Opening::InPlace)
      Dropped.insert(&First);
    if (Chain.back().Closes == Bracket::Closing::Store) {
      Dropped.insert(&Last);
      Undos[&Last] = &First;
    }
  }

  /// Takes the t of "t := x; x := y; y := t" for reflected too, if x and y are
  /// so about one axis. It then stays a plain swap.
  void coverSwaps() {
    const OccurrenceMap Counts = countOccurrences(F.Body);
    auto AxisIn = [&](const Stmt *S, const Expr *Own) -> const Expr * {
      for (const Move &M : Under.lookup(S))
        if (M.Target == Own)
          return M.Value->operand(0);
      return nullptr;
    };
    forEachBlock(F.Body, [&](Block &Statements) {
      for (size_t I = 0; I + 2 < Statements.size(); ++I) {
        const ArrayRef<Stmt *> Swap = ArrayRef(Statements).slice(I, 3);
        const Expr *Saved = Swap[0]->Target,
                   *Axis = AxisIn(Swap[0], Swap[0]->Value);
        if (!Axis || !Saved || Swap[2]->Value != Saved ||
            AxisIn(Swap[0], Saved) || Counts.lookup(Saved).Reads != 1 ||
            Counts.lookup(Saved).Writes != 1 || World.Mem.isShared(Saved) ||
            any_of(Swap, [&](const Stmt *S) {
              return AxisIn(S, Swap[2]->Target) != Axis;
            }))
          continue;
        for (const Stmt *S : {Swap[0], Swap[2]})
          Under[S].push_back({Saved, Ctx.operation(Op::Subtract, Saved->type(),
                                                   {Axis, Saved})});
      }
    });
  }

  /// Whether "Axis - Value" fits, for the store \p S.
  bool fitsReflected(const Stmt &S, const Expr *Axis) {
    if (!Known)
      Known.emplace(World, [](const Stmt &Any) {
        return Any.Target && Any.Target->type().isIntegral();
      });
    if (!Known->before(S))
      return false;
    Ranges Here = *Known->before(S);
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
  static bool findEarlyStores(ArrayRef<Stmt *> Statements, const Expr *Own,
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

  /// What else may see the integer of \p B, or change its axis; empty for
  /// nothing. \p Pairs gets what has to be assumed disjoint.
  std::string findInterference(const Bracket &B,
                               SmallVectorImpl<Memory::Pair> &Pairs,
                               Origin &Where) const {
    const Memory &Mem = World.Mem;
    const Expr *Own = B.Own;
    if (B.Closes == Bracket::Closing::Store &&
        (hasLoopJump(B.Between, StmtKind::Break) ||
         hasLoopJump(B.Between, StmtKind::Continue)))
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
    forEachRead(B.Made.Axis, Meets);
    anyStmt(B.Between, [&](const Stmt &S) {
      Where = S.From;
      forEachAccess(S, Meets);
      if (Mem.isShared(Own) && runsOutsideCode(S))
        Why = "outside code may read, write or throw past it";
      if (Mem.isShared(Own) && S.is(StmtKind::Return))
        Why = "it is not undone before the function returns";
      forEachRead(B.Made.Axis, [&](const Expr *Place) {
        if ((runsOutsideCode(S) && Mem.isShared(Place)) ||
            (S.Target && S.Target != Own && Mem.mayOverlap(S.Target, Place) &&
             !areApartByType(Place->type(), S.Target->type())))
          Why = "'" + Printer().print(B.Made.Axis) + "' may change meanwhile";
      });
      return !Why.empty();
    });
    return Why;
  }

  /// What could overflow if the integer of \p B were read by \p Read; empty for
  /// nothing.
  std::string findOverflow(const Bracket &B, Move Read, Origin &Where) {
    if (!B.Own->type().hasSignAlgebra())
      return "";
    // The source computes the reflection of the last store itself.
    const bool EndsInUndo = B.Closes == Bracket::Closing::ReadBack &&
                            B.Last->Body.empty() && B.Last->Else.empty() &&
                            undoes(B.Last->Value, B);
    std::vector<const Stmt *> Early;
    findEarlyStores(ArrayRef(B.Between).drop_back(EndsInUndo), B.Own,
                    !EndsInUndo && B.Closes != Bracket::Closing::Store, Early);
    for (const Stmt *S : Early)
      if (!fitsReflected(*S, B.Made.Axis)) {
        Where = S->From;
        return "without it a value on the way could overflow";
      }
    // An axis that the source does not compute has to cancel everywhere.
    std::string Why;
    auto KeepsUnsafeAxis = [&](const Stmt &S) {
      Assignment All = Under.lookup(&S);
      All.push_back(Read);
      if (!S.Value)
        return false;
      const Move New = unreflect(Ctx, S, All, Unsafe);
      Where = S.From;
      return hasNode(
          Stmt{.Target = New.Target, .Value = New.Value}, [&](const Expr *E) {
            if (E->is(Op::Subtract) && Unsafe.contains(E->operand(0)))
              Why = "'" + Printer().print(E->operand(0)) + "' could overflow";
            return !Why.empty();
          });
    };
    if (!Unsafe.empty() && !anyStmt(B.Between, KeepsUnsafeAxis) &&
        B.Opens == Bracket::Opening::Copy)
      KeepsUnsafeAxis(*B.First);
    return Why;
  }

  void rewrite(Stmt &S, ArrayRef<Move> Reflected, Trace &Log) {
    if (!S.Value)
      return;
    const Move Old{S.Target, S.Value},
        New = unreflect(Ctx, S, Reflected, Unsafe);
    S.Derived.Pending = Reflected;
    if (Old == New)
      return;
    S.Target = New.Target;
    S.Value = New.Value;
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
  std::optional<RangeSurvey> Known;
  DenseMap<const Stmt *, Assignment> Under;
  /// Each undo, with its reflection.
  DenseMap<const Stmt *, const Stmt *> Undos;
  /// The axes that the source does not compute, and that could overflow.
  DenseSet<const Expr *> Unsafe;
  std::vector<Memory::Pair> Disjoint;
};
} // namespace

/// The inner reflection of "n - 1 - (n - 1 - x)", if \p E is like that.
static Reflection reflectedTwice(Context &Ctx, const Expr *E) {
  if (!E->is(Op::Subtract) || E->effects() != Effect::None)
    return {};
  Reflection Inner = asReflection(Ctx, E->operand(1));
  if (!Inner && E->operand(0)->is(Op::Subtract))
    Inner = asReflection(Ctx, E->operand(0)->operand(1));
  return Inner && &Inner.Operand->type() == &E->type() &&
                 asSum(E) == Linear::of(Inner.Operand)
             ? Inner
             : Reflection();
}

/// Cancels the reflections that stand in their own undo. \p Axes gets theirs.
/// \returns how many are gone.
static unsigned cancelNested(Context &Ctx, Function &F, Trace &Log,
                             std::vector<Linear> &Axes) {
  unsigned Count = 0;
  forEachStmt(F.Body, [&](Stmt &S) {
    std::function<const Expr *(const Expr *)> Cancel = [&](const Expr *Old) {
      const Expr *E = Ctx.mapOperands(Old, Cancel);
      const Reflection Inner = reflectedTwice(Ctx, E);
      if (!Inner)
        return E;
      Count += 2;
      Axes.push_back(asSum(Inner.Axis));
      Log.visit(S);
      Log.report(ReflectTwiceLaw, [&](const Printer &P) {
        return std::pair(P.print(E), P.print(Inner.Operand));
      });
      Log.claim(Ctx, S);
      return Inner.Operand;
    };
    mapExprs(S, Cancel);
  });
  return Count;
}

/// Asks for the calls of \p F that use one of the \p Integers or a copy, or
/// subtract from one of the \p Axes.
static void addCallsInvolved(Context &Ctx, Function F,
                             DenseSet<const Expr *> Integers,
                             ArrayRef<Linear> Axes, Lifted &Result) {
  auto Add = [&](Stmt &S) {
    if (S.isFirstStore() && Integers.contains(S.Value))
      Integers.insert(S.Target);
    if (hasNode(S, [&](const Expr *E) {
          const Reflection Made = asReflection(Ctx, E);
          return Integers.contains(E) ||
                 (Made && is_contained(Axes, asSum(Made.Axis)));
        }))
      Result.Needed.insert(S.From.Call);
  };
  forEachStmt(F.Body, Add);
  // Each call has its own copy of an axis.
  F.Body = Ctx.clone(F.Body);
  Buffers World(Ctx, F);
  forwardCopies(World, F.Body);
  forEachStmt(F.Body, Add);
}

Lifted removeReflections(Context &Ctx, Function &F, const Options &Opts,
                         Trace &Log) {
  auto InPlace = [&](const Stmt &S) { return reflectsInPlace(Ctx, S); };
  auto Nested = [&](const Expr *E) {
    return static_cast<bool>(reflectedTwice(Ctx, E));
  };
  // A trial of the planner has not yet merged a helper's result into its use,
  // and so still shows which call has what.
  if (!anyStmt(F.Body, [&](const Stmt &S) {
        return reflectionBy(Ctx, S) || hasNode(S, Nested) ||
               (S.From.Call && asReflection(Ctx, S.Value));
      }))
    return {};
  for (bool HasCases : {true, false}) {
    Function Work = withoutIntegerCopies(Ctx, F);
    if (HasCases && !bringTogether(Ctx, Work))
      continue;
    Reflector Worker(Ctx, Work, Opts);
    // Cases pay only if none of the reflections is left.
    if (HasCases && anyStmt(Work.Body, [&](const Stmt &S) {
          return InPlace(S) && !Worker.Dropped.contains(&S);
        }))
      continue;
    Worker.rewrite(Log);
    Lifted &Result = Worker.Result;
    DenseSet<Site> Gone;
    for (const Origin &From : Result.Gone)
      Gone.insert(siteOf(From));
    Result.Removed = Gone.size() + cancelNested(Ctx, Work, Log, Worker.Axes);
    Result.IsPromising |= Result.Removed != 0;
    if (Result.IsPromising)
      addCallsInvolved(Ctx, F, Worker.Integers, Worker.Axes, Result);
    if (Result.Removed)
      F = Work;
    return std::move(Result);
  }
  return {};
}

} // namespace symflat::laws
