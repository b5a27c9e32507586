//===- RemoveMaps.cpp - Finds a plan that works ---------------------------===//
//
// The first plan leaves out every map. Each failure gives up a little: it has a
// fill take another pose, writes out cases, or keeps the maps that are to
// blame. Cases in which a map stays all the same are taken back.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Arrays.h"
#include "Arrays/Cases.h"
#include "Arrays/Copies.h"
#include "Arrays/Maps/Rewrite.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName RoundsLaw{
    "unroll", "(while p do S) = (S; while p do S), where p is known to hold"};
static constexpr LawName AbsorbLaw{
    "(e)", "(if b then S1 else S2; x := E) = (if b then (S1; x := E) else (S2; "
           "x := E))"};

Lifted &Lifted::operator+=(const Lifted &Other) {
  Removed += Other.Removed;
  Cases += Other.Cases;
  append_range(Gone, Other.Gone);
  append_range(Left, Other.Left);
  IsPromising |= Other.IsPromising;
  Needed.insert(Other.Needed.begin(), Other.Needed.end());
  Exposed.insert(Other.Exposed.begin(), Other.Exposed.end());
  append_range(Remainders, Other.Remainders);
  Assumes |= Other.Assumes;
  return *this;
}

static size_t countStatements(const Block &Body) {
  size_t Count = 0;
  forEachStmt(Body, [&](Stmt &) { ++Count; });
  return Count;
}

namespace {
/// One search for a plan, on a copy of the function.
class MapSearch {
public:
  MapSearch(Context &Ctx, const Function &Source, const Options &Opts,
            bool AreSmall)
      : Ctx(Ctx), Source(Source), Opts(Opts), AreSmall(AreSmall), Work(Source) {
    do {
      Work.Body = Ctx.clone(Source.Body);
      Expansions.clear();
      Joined = splitElementCopies(Ctx, Work.Body);
      Buffers Plain(Ctx, Work);
      forwardCopies(Plain, Work.Body);
      while (findPlan()) {
      }
    } while (banFutileExpansions());
  }

  size_t removed() const { return Walk.Removed.size(); }

  Lifted commit(Function &F, Trace &Log) {
    Lifted Result = summarise();
    if (Result.Removed) {
      const DenseMap<const Stmt *, bool> Decided = findDecidedTests();
      reportExpansions(Log);
      Result.Assumes = Walk.Assumes;
      Result.Assumes |= rewriteUses(*World, Work.Body, Walk, Opts.Exact, Log);
      Result.Assumes.SmallArrays = AreSmall;
      exchangeLoops(Ctx, Work.Body, Exchanges, Log);
      dropDecidedTests(Work.Body, [&](const Stmt &S) {
        return Decided.contains(&S) ? std::optional(Decided.at(&S))
                                    : std::nullopt;
      });
      holdLoopsOverGrids();
      joinElementCopies(Ctx, Work.Body, Joined);
      elideCopies(Ctx, Work);
      scatterCopies(Ctx, Work.Body);
      F.Body = Work.Body;
      for (Memory::Pair Objects : Walk.Disjoint)
        assumeDisjoint(F, Objects);
    }
    DenseSet<Site> Staying;
    for (const Origin &From : Result.Left)
      Staying.insert(siteOf(From));
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.is(StmtKind::Loop) && Staying.contains(siteOf(S.From)))
        S.Held = Hold::Kept;
    });
    return Result;
  }

private:
  /// An If that has taken in what followed it, or a loop that is unrolled.
  struct Expansion {
    Origin From;
    const Expr *Test;
    std::optional<unsigned> Rounds;
    /// The statements that it has copied.
    DenseSet<Site> Copied;
  };

  /// \returns whether the code has changed its shape instead.
  bool findPlan() {
    if (survey())
      return true;
    Plan = MapPlan();
    Reasons.clear();
    // Plain copies and fills leave nothing to carry, and the walk is costly.
    if (Expansions.empty() && all_of(Found.Maps, [](const ArrayMap &Map) {
          return Map.Does.isIdentity();
        })) {
      Found.Maps.clear();
      Walk = Carried();
      Touched.clear();
      return false;
    }
    const BufferUses Used(*World, *Known);
    for (const ArrayMap &Map : Found.Maps)
      if (Opts.Exact && any_of(Map.Does.Parts.entries(), [](const auto &Part) {
            return Part.Source.mayOverflow();
          }))
        keep(Map, {.Where = Map.origin(),
                   .Reason = "keeping an integer negated could overflow"});
    for (;;) {
      Walk = carryMaps(*World, Found.Maps, Used, Plan);
      if (!Walk.Failure)
        Exchanges = planExchanges(*World, Walk);
      if (!Walk.Failure && !dropLoneCopy())
        break;
      if (!Walk.Failure)
        continue;
      const Obstruction Why = *Walk.Failure;
      if (++Trials > caps::MapPlans) {
        for (const ArrayMap &Map : Found.Maps)
          keep(Map, Why);
        continue;
      }
      if (Why.Fork && !Why.Held.Maps.empty() && expand(*Why.Fork))
        return true;
      retreat(Why);
      // Further cases would only be taken back with these.
      if (any_of(Expansions,
                 [&](const Expansion &Made) { return keepsAnyIn(Made); }))
        return false;
    }
    Touched.clear();
    for (const auto *List : {&Used.Reads, &Used.Writes})
      for (const auto &[S, Buffers] : *List)
        for (const Expr *Buffer : Buffers)
          Touched.emplace_back(Buffer, S->From.Call);
    return false;
  }

  /// Finds the maps. \returns whether a loop had to be unrolled to tell them.
  bool survey() {
    auto Look = [&] {
      World.emplace(Ctx, Work, AreSmall);
      Known.emplace(*World, BufferUses::isOfInterest);
      Found = findMaps(*World, *Known);
    };
    Look();
    DenseSet<const Type *> Arrays;
    for (const ArrayMap &Map : Found.Maps)
      if (Map.Buffer->type().Leaves && !Map.Does.Axes.isIdentity())
        Arrays.insert(&Map.Buffer->type());
    if (!Arrays.empty() && gatherCopies(*World, Work.Body, Arrays))
      Look();
    // Only unrolling tells apart two pointers that change places in each round,
    // or the axes that a counter picks; or lets a copy meet its own undo.
    std::vector<const Stmt *> Unclear = Found.Unplaced;
    append_range(Unclear, Found.Puzzles);
    for (const ArrayMap &Map : Found.Maps)
      if (Map.Source || Map.CopyOf)
        Unclear.push_back(Map.Statements.front());
    for (const Stmt *Lost : Unclear) {
      const Stmt *Around = nullptr;
      forEachStmt(Work.Body, [&](Stmt &S) {
        if (S.is(StmtKind::Loop) && !mayBeMap(S) &&
            anyStmt(S.Body, [&](const Stmt &Inner) { return &Inner == Lost; }))
          Around = &S;
      });
      if (Around && expand(*Around))
        return true;
    }
    std::vector<const Expr *> Grids;
    for (const ArrayMap &Map : Found.Maps)
      if (!Map.Does.Axes.isIdentity() || Map.Elements.rank() == 2)
        Grids.push_back(Map.Buffer);
    if (!Grids.empty()) {
      forwardCopies(*World, Work.Body, Grids);
      Look();
    }
    return false;
  }

  bool expand(const Stmt &Fork) {
    const uint64_t Allowed =
        countStatements(Source.Body) * Opts.MaxGrowth.value_or(caps::Growth);
    if (Banned.contains(siteOf(Fork.From)) ||
        Expansions.size() >= caps::Cases / 2 ||
        countStatements(Work.Body) > Allowed)
      return false;
    Expansion Made{Fork.From, Fork.Value};
    auto Note = [&](Stmt &S) { Made.Copied.insert(siteOf(S.From)); };
    if (Fork.is(StmtKind::Loop)) {
      forEachStmt(Fork.Body, Note);
      if (const Ranges *Before = Known->before(Fork))
        Made.Rounds = unrollLoop(*World, Work.Body, Fork, *Before);
      if (!Made.Rounds)
        return false;
    } else if (Stmt *If = absorbFollowers(Ctx, Work.Body, Fork, mayBeMap)) {
      forEachStmt({If}, Note);
    } else {
      return false;
    }
    Expansions.push_back(std::move(Made));
    // Each copy has variables of its own, which are set once.
    Buffers Plain(Ctx, Work);
    forwardCopies(Plain, Work.Body);
    return true;
  }

  void keep(const ArrayMap &Map, const Obstruction &Why) {
    Plan.Kept.insert(&Map);
    if (!Map.Source)
      Reasons.try_emplace(&Map, Why);
  }

  void retreat(Obstruction Why) {
    const Holding &Held = Why.Held;
    if (Held.Fill.first && Held.Now.Axes.isIdentity() &&
        !Held.Now.isIdentity() &&
        Plan.Forced.try_emplace(Held.Fill, Held.Now.inverse().then(Held.Filled))
            .second)
      return;
    Plan.Forced.clear();
    for (FillSite Site : {Why.Refill, Held.Fill})
      if (Site.first && Plan.Banned.insert(Site).second) {
        if (!Held.Maps.empty())
          Causes.try_emplace(Held.Buffer, Why);
        return;
      }
    // A map that only lacks its undo stays for the same reason as that does.
    if (auto Doubt = Walk.Doubts.find(Held.Buffer);
        Doubt != Walk.Doubts.end() && countMapsOf(Held.Buffer) == 1)
      Causes.try_emplace(Held.Buffer, Doubt->second);
    const Obstruction &First =
        Causes.try_emplace(Held.Buffer, Why).first->second;
    const bool IsSequel = StringRef(Why.Reason).ends_with("function returns");
    const size_t Before = Plan.Kept.size();
    for (const ArrayMap *Map : Held.Maps)
      keep(*Map, IsSequel ? First : Why);
    if (Plan.Kept.size() == Before)
      for (const ArrayMap &Map : Found.Maps)
        keep(Map, Why);
  }

  size_t countMapsOf(const Expr *Buffer) const {
    return count_if(Found.Maps,
                    [&](const ArrayMap &Map) { return Map.Buffer == Buffer; });
  }

  /// A rearranged copy that nothing undoes is a formula like any other.
  bool dropLoneCopy() {
    const size_t Before = Plan.Kept.size();
    for (const ArrayMap &Map : Found.Maps)
      if (Map.Source &&
          count_if(make_first_range(Walk.Removed), [&](const ArrayMap *Other) {
            return Other->Elements == Map.Elements;
          }) < 2)
        Plan.Kept.insert(&Map);
    if (Plan.Kept.size() != Before)
      Plan.Forced.clear();
    return Plan.Kept.size() != Before;
  }

  bool keepsAnyIn(const Expansion &Made) const {
    return any_of(make_first_range(Reasons), [&](const ArrayMap *Map) {
      return Made.Copied.contains(siteOf(Map->origin()));
    });
  }

  bool banFutileExpansions() {
    bool BansAny = false;
    for (const Expansion &Made : Expansions) {
      auto IsCopied = [&](const ArrayMap *Map) {
        return Made.Copied.contains(siteOf(Map->origin()));
      };
      if (keepsAnyIn(Made) ||
          (!Walk.Failure &&
           none_of(make_first_range(Walk.Removed), IsCopied)) ||
          countStatements(Work.Body) >
              2 * countStatements(Source.Body) *
                  Opts.MaxGrowth.value_or(caps::Growth))
        BansAny |= Banned.insert(siteOf(Made.From)).second;
    }
    assert((BansAny || !Walk.Failure) && "only a plan that works is applied");
    return BansAny;
  }

  /// Keeps the laws of scalars from unrolling the loops whose subscripts have
  /// changed.
  void holdLoopsOverGrids() {
    auto IsRemapped = [&](const Stmt &S) {
      const auto Found = Walk.Uses.find(&S);
      return Found != Walk.Uses.end() &&
             any_of(Found->second, [](const PosedUse &Use) {
               return !Use.Held.Now.Axes.isIdentity() &&
                      Use.Held.Now.Parts.isIdentity();
             });
    };
    forEachStmt(Work.Body, [&](Stmt &S) {
      if (S.is(StmtKind::Loop) && anyStmt(S.Body, IsRemapped))
        S.Held = Hold::Kept;
    });
  }

  /// Finds the tests that only choose a map, in a case that has decided them.
  DenseMap<const Stmt *, bool> findDecidedTests() const {
    DenseMap<const Stmt *, bool> Decided;
    forEachStmt(Work.Body, [&](Stmt &S) {
      const auto [MayFail, MayHold] = Walk.Outcomes.lookup(&S);
      if (MayFail != MayHold && (MayFail || S.is(StmtKind::If)) &&
          anyStmt({&S}, mayBeMap))
        Decided[&S] = MayHold;
    });
    return Decided;
  }

  void reportExpansions(Trace &Log) {
    for (const Expansion &Made : Expansions) {
      Log.visit(Stmt{.From = Made.From});
      Log.report(Made.Rounds ? RoundsLaw : AbsorbLaw, [&](const Printer &P) {
        const std::string Test = P.printCondition(Made.Test);
        if (Made.Rounds)
          return std::pair("while (" + Test + ") S",
                           "S, up to " + utostr(*Made.Rounds) + " times");
        return std::pair("if (" + Test + ") S1 else S2; S3",
                         "if (" + Test + ") (S1; S3) else (S2; S3)");
      });
    }
  }

  /// Whether the laws of scalars can still try it, by unrolling.
  static bool isShort(const ArrayMap &Map) {
    return Map.Start[0].isConstant() &&
           Map.count().value_or(INT_MAX) <= caps::UnrolledRounds;
  }

  /// Whether \p Map, which stays for \p Why, could have an undo: in another
  /// map, or in itself a round later.
  bool mayBeUndone(const ArrayMap &Map, const Obstruction &Why) const {
    return (Why.Fork && Why.Fork->is(StmtKind::Loop) && Map.CopyOf) ||
           any_of(Found.Maps, [&](const ArrayMap &Other) {
             return &Other != &Map && Other.Elements == Map.Elements &&
                    (Other.Buffer == Map.Buffer || Other.CopyOf ||
                     Other.origin().At == Map.origin().At);
           });
  }

  Lifted summarise() {
    Lifted Result;
    DenseSet<const Expr *> Involved;
    auto Note = [&](const ArrayMap &Map, std::vector<Origin> &List) {
      forEachStmt(Map.Statements, [&](Stmt &S) {
        List.push_back(S.From);
        Result.Needed.insert(S.From.Call);
      });
      Involved.insert(Map.Buffer);
    };
    // The copies of a map in several cases are one, but not those in rounds.
    DenseMap<Site, unsigned> Counts;
    for (const ArrayMap *Map : make_first_range(Walk.Removed)) {
      Note(*Map, Result.Gone);
      unsigned &Count = Counts[siteOf(Map->origin())] = 1;
      for (const Expansion &Made : Expansions)
        if (Made.Copied.contains(siteOf(Map->origin())))
          Count = std::max(Count, Made.Rounds.value_or(0));
    }
    for (unsigned Count : make_second_range(Counts))
      Result.Removed += Count;
    Result.IsPromising = Result.Removed;
    for (const ArrayMap &Map : Found.Maps) {
      const auto *Why = Reasons.find(&Map);
      if (Why == Reasons.end() || isShort(Map))
        continue;
      Note(Map, Result.Left);
      Result.IsPromising |= mayBeUndone(Map, Why->second);
      Diagnostic &Remark = Result.Remainders.emplace_back(
          Diagnostic{Map.origin(), "transformation '" +
                                       Printer().print(asMoves(*World, Map)) +
                                       "' remains: " + Why->second.Reason});
      if (Why->second.Where.At != Map.origin().At)
        Remark.Notes.emplace_back(Why->second.Where.At, "the cause is here");
      Result.Needed.insert(Why->second.Where.Call);
    }
    for (const Stmt *Loop : Found.Puzzles) {
      Result.IsPromising = true;
      forEachStmt({const_cast<Stmt *>(Loop)}, [&](Stmt &S) {
        Result.Left.push_back(S.From);
        Result.Needed.insert(S.From.Call);
      });
      Result.Remainders.push_back(
          {Loop->From,
           "transformation remains: this loop rearranges elements, "
           "but not within one range or into an array of the same type"});
    }
    for (const Stmt *S : make_first_range(Walk.Uses))
      Result.Needed.insert(S->From.Call);
    for (auto [Buffer, Call] : Touched)
      if (Involved.contains(Buffer))
        Result.Needed.insert(Call);
    for (const Stmt *S : Walk.Exposed)
      Result.Exposed.insert(S->From.Call);
    return Result;
  }

  Context &Ctx;
  const Function &Source;
  const Options &Opts;
  const bool AreSmall;
  Function Work;
  std::vector<Expansion> Expansions;
  DenseSet<Site> Banned;
  /// The copies of elements that were one statement.
  DenseSet<Site> Joined;
  unsigned Trials = 0;
  // Of Work as it is.
  std::optional<Buffers> World;
  std::optional<RangeSurvey> Known;
  FoundMaps Found;
  MapPlan Plan;
  Carried Walk;
  std::vector<Stmt *> Exchanges;
  /// Each buffer with a call that uses it.
  std::vector<std::pair<const Expr *, const Frame *>> Touched;
  /// Why each map stays, and the first such reason for each buffer.
  MapVector<const ArrayMap *, Obstruction> Reasons;
  DenseMap<const Expr *, Obstruction> Causes;
};
} // namespace

/// Whether \p F counts in a type that cannot hold every size.
static bool countsNarrowly(const Function &F) {
  return anyStmt(F.Body, [](const Stmt &S) {
    bool Found = false;
    forEachNode(S, [&](const Expr *Node) {
      if (Node->isConversion() && Node->type().Bits == 32)
        Found |= accessOf(Node->operand(0)) == Text::Access::Size;
      if (const Subscripting Step = asSubscripting(Node))
        Found |= Step.Subscript->type().Bits == 32 &&
                 !Step.Subscript->type().IsSigned;
    });
    return Found;
  });
}

Lifted removeMaps(Context &Ctx, Function &F, const Options &Opts, Trace &Log) {
  if (!anyStmt(F.Body, mayBeMap))
    return {};
  MapSearch Strict(Ctx, F, Opts, /*AreSmall=*/false);
  if (Opts.Exact || !countsNarrowly(F))
    return Strict.commit(F, Log);
  MapSearch Lenient(Ctx, F, Opts, /*AreSmall=*/true);
  return (Lenient.removed() > Strict.removed() ? Lenient : Strict)
      .commit(F, Log);
}

} // namespace symflat::laws
