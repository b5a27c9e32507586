//===- Specialize.cpp - One case for each side or axis --------------------===//
//
// Each stretch of code that uses the variable, and leaves it alone, is written
// once for each value. If those are a guess, a last case takes all the others.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Arrays.h"
#include "Arrays/Cases.h"
#include "Arrays/Sides.h"
#include "Tidy/Occurrences.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName SpecializeLaw{"specialize",
                                       "S(x) = (if x = k then S(k) else S(x))"};

static void sayNotSpecialized(const Expr *Own, const Origin &At, StringRef Why,
                              Lifted &Result) {
  Result.IsPromising = true;
  Result.Needed.insert(At.Call);
  Result.Remainders.push_back(
      {At, "'" + Own->variable().Name + "' is not specialised: " + Why.str()});
}

/// Whether \p E, which may be null, cannot be evaluated without reading \p Own.
static bool surelyReads(const Expr *E, const Expr *Own) {
  if (!E || E == Own || E->is(Op::Verbatim))
    return E == Own;
  const bool IsGuarded =
      E->is(Op::Select) || E->is(Op::LogicalAnd) || E->is(Op::LogicalOr);
  return any_of(IsGuarded ? E->operands().take_front() : E->operands(),
                [&](const Expr *Part) { return surelyReads(Part, Own); });
}

/// Whether \p S is "Own++", or adds another constant.
static bool countsOn(const Stmt &S, const Expr *Own) {
  if (S.Target != Own)
    return false;
  const Expr *Sum = withoutCast(S.Value);
  return (Sum->is(Op::Add) || Sum->is(Op::Subtract)) &&
         withoutCast(Sum->operand(0)) == Own && Sum->operand(1)->isConstant();
}

namespace {
class Specializer {
public:
  Specializer(Context &Ctx, Function &F, const Expr *Own, const Frame *Owner,
              Trace &Log, Lifted &Result)
      : Ctx(Ctx), F(F), Own(Own), Owner(Owner), Log(Log), Result(Result),
        World(Ctx, F), Known(World, [](const Stmt &) { return true; }) {}

  /// \returns whether it has written cases, or said why not.
  bool run() {
    visit(F.Body, Own->variable().Kind == Storage::Parameter);
    return HasAnswered;
  }

  /// Why run() found nothing to do.
  StringRef whyIdle() const {
    auto Computes = [&](const Stmt &S) { return uses(S) && !onlyTests(S); };
    if (anyStmt(F.Body, Computes))
      return "it changes wherever it is used";
    return anyStmt(F.Body, [&](const Stmt &S) { return uses(S); })
               ? "the code has its cases already"
               : "nothing is computed from it";
  }

private:
  /// Whether \p S itself would be the simpler for a constant. To return the
  /// value, or to keep it for later, is no such use.
  bool uses(const Stmt &S) const {
    const bool OnlyCopies =
        S.Value && withoutCast(S.Value) == Own &&
        (S.is(StmtKind::Return) || (S.isStore() && !S.isFirstStore()));
    return (S.Target != Own && mentions(S.Target, Own)) ||
           (mentions(S.Value, Own) && !OnlyCopies);
  }
  bool usesIn(Stmt *S) const {
    return anyStmt({S}, [&](const Stmt &Part) { return uses(Part); });
  }
  bool storesIn(Stmt *S) const {
    return anyStmt({S}, [&](const Stmt &Part) { return Part.Target == Own; });
  }
  /// Whether \p S is an If whose test depends on nothing else.
  bool onlyTests(const Stmt &S) const {
    bool Does = S.is(StmtKind::If) && S.Value->effects() == Effect::None;
    forEachRead(S, [&](const Expr *Place) { Does &= Place == Own; });
    return Does;
  }
  /// Whether \p Statements have no use but the tests of an if-else chain.
  bool areCases(const Block &Statements) const {
    const auto Users = to_vector(
        make_filter_range(Statements, [&](Stmt *S) { return usesIn(S); }));
    return Users.empty() ||
           (Users.size() == 1 && onlyTests(*Users[0]) &&
            areCases(Users[0]->Body) && areCases(Users[0]->Else));
  }
  /// Whether the variable has a value wherever control leaves \p Statements by
  /// their end.
  bool alwaysSet(const Block &Statements) const {
    return !mayFallThrough(Statements) || any_of(Statements, [&](Stmt *S) {
      return S->Target == Own ||
             (S->is(StmtKind::If) && alwaysSet(S->Body) && alwaysSet(S->Else));
    });
  }

  /// With \p IsSet, the variable has a value where \p Statements start.
  void visit(Block &Statements, bool IsSet) {
    for (size_t I = 0; I != Statements.size(); ++I) {
      Stmt &S = *Statements[I];
      IsSet |= !S.is(StmtKind::Loop) && usesIn(&S) &&
               (surelyReads(S.Value, Own) ||
                (S.Target != Own && surelyReads(S.Target, Own)));
      if (!usesIn(&S) || storesIn(&S) || !IsSet) {
        if (uses(S) && !IsSet && !storesIn(&S)) {
          HasAnswered = true;
          sayNotSpecialized(Own, S.From, "it may have no value here", Result);
        }
        visit(S.Body, IsSet);
        if (S.is(StmtKind::If))
          visit(S.Else, IsSet);
        IsSet |= alwaysSet({&S});
        continue;
      }
      const auto [First, End] = stretchAround(Statements, I);
      const Block Run(Statements.begin() + First, Statements.begin() + End);
      I = End - 1;
      if (const std::optional<Block> Cases = split(Run)) {
        Statements.insert(Statements.erase(Statements.begin() + First,
                                           Statements.begin() + End),
                          Cases->begin(), Cases->end());
        I = First + Cases->size() - 1;
      }
    }
  }

  /// The start and the end of those of \p Statements that get their cases
  /// together with the use at \p I.
  std::pair<size_t, size_t> stretchAround(const Block &Statements,
                                          size_t I) const {
    // The stores that start a loop stay with it.
    size_t First = I;
    while (First && Statements[I]->is(StmtKind::Loop) &&
           Statements[First - 1]->isFirstStore() &&
           Statements[First - 1]->From.Text == Statements[I]->From.Text &&
           !storesIn(Statements[First - 1]))
      --First;
    // So do the uses of the locals that the stretch declares.
    size_t End = First;
    DenseSet<const Variable *> Declared;
    for (size_t J = First; J != Statements.size() && !storesIn(Statements[J]);
         ++J) {
      bool Belongs = usesIn(Statements[J]);
      forEachStmt({Statements[J]}, [&](Stmt &S) {
        forEachRead(S, [&](const Expr *Place) {
          Belongs |= Declared.contains(storageOf(Place));
        });
      });
      for (; Belongs && End <= J; ++End)
        if (const Stmt &S = *Statements[End];
            S.Target && storageOf(S.Target) &&
            (S.isFirstStore() || storageOf(S.Target)->isIntroduced()))
          Declared.insert(storageOf(S.Target));
    }
    return {First, End};
  }

  std::optional<Block> split(const Block &Run) {
    if (areCases(Run))
      return std::nullopt;
    HasAnswered = true;
    const Stmt &Head = *Run.front();
    const Sides Found = findSides(Ctx, F, Own, Run, Known.before(Head));
    forEachStmt(Run, [&](Stmt &S) {
      if (uses(S))
        Result.Needed.insert(S.From.Call);
    });
    StringRef Why;
    if (!canCopy(Run))
      Why = "the code that follows cannot be written once for each case";
    else if (!Found.AreAll &&
             anyStmt(F.Body, [&](const Stmt &S) { return countsOn(S, Own); }))
      Why = "it is a counter, and may have many values";
    else if (Found.Values.empty() || Found.Values.size() > caps::FrugalCases)
      Why = "symflat cannot tell a few values that it takes";
    else
      return writeCases(Run, Found);
    sayNotSpecialized(Own, Head.From, Why, Result);
    return std::nullopt;
  }

  /// A copy of \p Run in which the variable is \p Value.
  Block caseFor(const Block &Run, const Expr *Value) {
    Block Case = copyOf(Ctx, F.Body, Run);
    substituteConstant(World, Case, Own, Value);
    // A call in which anything has become constant is one that gains.
    forEachStmt(Case, [&](Stmt &S) {
      if (S.From.Call && any_of(S.From.Call->Arguments, [&](const Move &M) {
            return M.Target->type().isIntegral() &&
                   M.Target->variable().Name == Own->variable().Name;
          }))
        Result.Needed.insert(S.From.Call);
    });
    return Case;
  }

  /// \p Run, for the values other than \p Taken: without the arms for those.
  Block lastCase(Block Run, const Sides &Taken) const {
    dropDecidedTests(Run, [&](const Stmt &S) -> std::optional<bool> {
      if (!onlyTests(S) || !S.Value->is(Op::Equal))
        return std::nullopt;
      const Expr *Left = S.Value->operand(0);
      const std::optional<Wide> Value = constantIn(S.Value->operand(1));
      return withoutCast(Left) == Own &&
                     Left->type().Bits >= Own->type().Bits && Value &&
                     Taken.Values.contains(*Value)
                 ? std::optional(false)
                 : std::nullopt;
    });
    return Run;
  }

  Block writeCases(const Block &Run, const Sides &Found) {
    Result.IsPromising = true;
    const Origin From{Run.front()->From.At, Owner};
    const Type &Ty = Own->type(),
               &Compared = Ty.Rank || Ty.IsEnum ? Ty : Ctx.intType();
    const bool IsBool = Ty.Kind == TypeKind::Bool;
    std::vector<const Expr *> Values;
    for (auto [Number, Written] : Found.Values)
      Values.push_back(Written && &Written->type() == &Ty
                           ? Written
                           : Ctx.integer(Ty, static_cast<int64_t>(Number)));
    if (IsBool)
      std::ranges::reverse(Values);
    Block Cases, *Out = &Cases;
    for (const Expr *Value : ArrayRef(Values).drop_back(Found.AreAll)) {
      const Expr *Test =
          IsBool ? Own
                 : Ctx.operation(Op::Equal, Ctx.truthType(),
                                 {convertedTo(Ctx, Own, Compared),
                                  convertedTo(Ctx, Value, Compared)});
      Out =
          &Out->emplace_back(Ctx.branch(From, Test, caseFor(Run, Value)))->Else;
    }
    *Out = Found.AreAll ? caseFor(Run, Values.back()) : lastCase(Run, Found);
    if (Out == &Cases)
      return Cases;
    Result.Cases += Values.size();
    Log.visit(*Cases.front());
    Log.report(SpecializeLaw, [&](const Printer &P) {
      auto Case = [&](const Expr *Value) {
        return "S(" + P.print(Value) + ")";
      };
      return std::pair(Case(Own),
                       join(map_range(Values, Case), ", ") +
                           (Found.AreAll ? "" : ", or else " + Case(Own)));
    });
    Log.claim(Ctx, *Cases.front());
    return Cases;
  }

  Context &Ctx;
  Function &F;
  const Expr *Own;
  /// The call whose variable it is.
  const Frame *Owner;
  Trace &Log;
  Lifted &Result;
  Buffers World;
  const RangeSurvey Known;
  bool HasAnswered = false;
};
} // namespace

/// Asks for the calls that give a constant to a parameter of one of the \p
/// Names. Inlined, each is the case for that value.
static void addConstantCalls(const Function &F, ArrayRef<std::string> Names,
                             Lifted &Result) {
  auto ConstantOf = [&](const Frame *Call) -> std::optional<Wide> {
    for (const Move &M : Call->Arguments)
      if (is_contained(Names, M.Target->variable().Name) && constantIn(M.Value))
        return constantIn(M.Value);
    return std::nullopt;
  };
  std::set<std::pair<const void *, Wide>> Cases;
  forEachStmt(F.Body, [&](Stmt &S) {
    const Frame *Outermost = nullptr;
    for (const Frame *Call = S.From.Call; Call; Call = Call->Caller)
      if (ConstantOf(Call))
        Result.Needed.insert(Outermost = Call);
    if (Outermost)
      Cases.emplace(Outermost->Callee->Declaration, *ConstantOf(Outermost));
  });
  Result.Cases += Cases.size();
  Result.IsPromising |= !Cases.empty();
}

/// Writes out the rounds of a loop that \p Own counts, if they are few.
/// \returns whether there was such a loop.
static bool unrollCounted(Context &Ctx, Function &F, const Expr *Own,
                          Lifted &Result) {
  Buffers World(Ctx, F);
  const RangeSurvey Known(World);
  std::vector<Stmt *> Loops;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (S.is(StmtKind::Loop) && S.Else.size() == 1 &&
        countsOn(*S.Else[0], Own) && Known.before(S))
      Loops.push_back(&S);
  });
  return any_of(Loops, [&](Stmt *Loop) {
    Ranges Before = *Known.before(*Loop);
    if (!Before.constantOf(Before.valueOf(Own)))
      return false;
    const std::optional<unsigned> Rounds =
        unrollLoop(World, F.Body, *Loop, Before);
    if (!Rounds)
      return false;
    Result.IsPromising = true;
    Result.Cases += *Rounds;
    forEachStmt({Loop}, [&](Stmt &S) {
      if (mentions(S.Value, Own) || mentions(S.Target, Own))
        Result.Needed.insert(S.From.Call);
    });
    return true;
  });
}

/// The first variable of \p F that has one of the \p Names and is not \p Done,
/// and the place of that mention.
static std::pair<const Expr *, Origin>
findNamed(const Function &F, ArrayRef<std::string> Names,
          const DenseSet<const Expr *> &Done) {
  std::pair<const Expr *, Origin> Found;
  anyStmt(F.Body, [&](const Stmt &S) {
    auto Try = [&](const Expr *Node) {
      if (!Found.first && Node->is(Op::Variable) &&
          Node->variable().Kind != Storage::Temporary &&
          is_contained(Names, Node->variable().Name) && !Done.contains(Node))
        Found = {Node, S.From};
    };
    // The cases of a variable are also those of its copy.
    if (S.Value)
      forEachNode(S.Value, Try);
    if (S.Target && !(S.isFirstStore() && S.Value->isConstant()))
      forEachNode(S.Target, Try);
    return Found.first != nullptr;
  });
  return Found;
}

Lifted specialize(Context &Ctx, Function &F, const Options &Opts, Trace &Log) {
  Lifted Result, Idle;
  if (Opts.Specialize.empty())
    return Result;
  addConstantCalls(F, Opts.Specialize, Result);
  DenseSet<const Expr *> Done;
  // The cases have copies of later variables, so each search starts again.
  for (unsigned Count = 0;; ++Count) {
    const auto [Next, First] = findNamed(F, Opts.Specialize, Done);
    if (!Next)
      break;
    if (Count == caps::Cases) {
      sayNotSpecialized(Next, First, "there are too many cases", Result);
      break;
    }
    Done.insert(Next);
    if (!isCountable(Next->type()) || Memory(F).isShared(Next)) {
      sayNotSpecialized(Next, First,
                        isCountable(Next->type()) ? "other code can change it"
                                                  : "it is no integer",
                        Result);
      continue;
    }
    while (unrollCounted(Ctx, F, Next, Result))
      ;
    const bool IsGiven = Next->variable().Kind == Storage::Parameter;
    Specializer Worker(Ctx, F, Next, IsGiven ? nullptr : First.Call, Log,
                       Result);
    if (!Worker.run() && Idle.Remainders.empty())
      sayNotSpecialized(Next, First, Worker.whyIdle(), Idle);
    // The last case, which takes all other values, has its copies as they were.
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.isFirstStore() && S.Value == Next)
        Done.insert(S.Target);
    });
  }
  // A variable that needs no cases is only worth a remark if none got any.
  return Result.IsPromising ? Result : Idle;
}

} // namespace symflat::laws
