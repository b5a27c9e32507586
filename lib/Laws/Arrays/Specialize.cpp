//===- Specialize.cpp - One case for each side or axis --------------------===//
//
// The values are those that the variable can have, if they are few. Otherwise
// they are guessed from its uses, and a last case takes all the others.
//
//===----------------------------------------------------------------------===//

#include "Arrays/Arrays.h"
#include "Arrays/Cases.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName SpecializeLaw{"specialize",
                                       "S(x) = (if x = k then S(k) else S(x))"};

/// The constants that \p E chooses from; false if it may be anything else.
static bool addChoices(const Expr *E, std::map<Wide, const Expr *> &Values) {
  if (const std::optional<Wide> Value = constantIn(E))
    return Values.try_emplace(*Value, E), true;
  return E->is(Op::Select) && addChoices(E->operand(1), Values) &&
         addChoices(E->operand(2), Values);
}

namespace {
class Specializer {
public:
  Specializer(Context &Ctx, Function &F, const Expr *Own, const Frame *Owner,
              Trace &Log, Lifted &Result)
      : Ctx(Ctx), F(F), Own(Own), Owner(Owner), Log(Log), Result(Result),
        World(Ctx, F), Known(World, [](const Stmt &) { return true; }) {}

  /// With \p IsSet, the variable has a value where \p Statements start.
  void run(Block &Statements, bool IsSet) {
    for (size_t I = 0; I != Statements.size(); ++I) {
      Stmt &S = *Statements[I];
      if (!anyStmt({&S}, Reads) || anyStmt({&S}, Stores) || !IsSet) {
        run(S.Body, IsSet);
        if (S.is(StmtKind::If))
          run(S.Else, IsSet);
        IsSet |= alwaysStores(&S);
        continue;
      }
      // The stores that start a loop stay with it.
      size_t First = I, End = I + 1;
      while (First && S.is(StmtKind::Loop) &&
             Statements[First - 1]->isFirstStore() &&
             Statements[First - 1]->From.Text == S.From.Text &&
             !Stores(*Statements[First - 1]))
        --First;
      for (size_t J = End;
           J != Statements.size() && !anyStmt({Statements[J]}, Stores); ++J)
        if (anyStmt({Statements[J]}, Reads))
          End = J + 1;
      End = lastUser(Statements, First, End - 1) + 1;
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

private:
  bool alwaysStores(const Stmt *S) const {
    auto Does = [&](const Stmt *Part) { return alwaysStores(Part); };
    return Stores(*S) || (S->is(StmtKind::If) && any_of(S->Body, Does) &&
                          any_of(S->Else, Does));
  }

  /// The last of \p Statements that uses a local which one from \p First to \p
  /// Last declares, directly or not, before the variable changes.
  size_t lastUser(const Block &Statements, size_t First, size_t Last) const {
    DenseSet<const Variable *> Declared;
    for (size_t I = First;
         I != Statements.size() && !anyStmt({Statements[I]}, Stores); ++I) {
      forEachStmt({Statements[I]}, [&](Stmt &S) {
        forEachRead(S, [&](const Expr *Place) {
          if (Declared.contains(storageOf(Place)))
            Last = std::max(Last, I);
        });
      });
      for (const Stmt *S : ArrayRef(Statements).slice(First, Last + 1 - First))
        if (S->Target && storageOf(S->Target) &&
            (S->isFirstStore() || storageOf(S->Target)->isIntroduced()))
          Declared.insert(storageOf(S->Target));
    }
    return Last;
  }

  /// The values that the uses in \p Run suggest.
  std::map<Wide, const Expr *> guessValues(const Block &Run) const {
    DenseSet<const Expr *> Copies = {Own};
    std::map<Wide, const Expr *> Values;
    auto Is = [&](const Expr *E) {
      return Copies.contains(withoutCast(withoutCast(E)));
    };
    auto Add = [&](std::initializer_list<int> More) {
      for (int Value : More)
        if (Value >= minimumOf(Own->type()))
          Values.try_emplace(Value);
    };
    forEachStmt(Run, [&](Stmt &S) {
      if (S.Target && Is(S.Value))
        Copies.insert(S.Target);
      if (S.is(StmtKind::If) && Is(S.Value))
        Add({0, 1});
      // A count of quarter turns.
      if (S.is(StmtKind::Loop) && S.Value->isComparison() &&
          Is(S.Value->operand(1)))
        Add({0, 1, 2, 3});
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Index) && Is(Node->operand(1))) {
          const uint64_t Length = Node->operand(0)->type().Length;
          for (uint64_t I = 0;
               I != (Length && Length <= caps::FrugalCases ? Length : 2); ++I)
            Values.try_emplace(I);
        }
        if (Node->operands().empty() || !any_of(Node->operands(), Is))
          return;
        const Expr *Other = Node->operands().back();
        if ((Node->is(Op::Equal) || Node->is(Op::NotEqual)) &&
            constantIn(Other))
          Values[*constantIn(Other)] = Other;
        else if (Node->is(Op::Not) ||
                 (Node->is(Op::Select) && Is(Node->operand(0))) ||
                 Node->is(Op::BitXor) ||
                 (Node->is(Op::Subtract) && equalsInteger(Node->operand(0), 1)))
          Add({0, 1});
        else if (Node->is(Op::Negate) || Node->is(Op::Multiply) ||
                 (Node->isComparison() && equalsInteger(Other, 0)))
          Add({-1, 1});
      });
    });
    return Values;
  }

  /// \p Before, without the values for which the first statements of \p Run are
  /// undefined.
  static Ranges narrowedBy(Ranges Before, const Block &Run) {
    for (const Stmt *S : Run) {
      if (!S->is(StmtKind::Comment) &&
          (!S->is(StmtKind::Assign) || S->Value->effects() != Effect::None))
        break;
      Before.execute(*S);
    }
    return Before;
  }

  std::optional<Block> split(const Block &Run) {
    const Stmt &Head = *Run.front();
    if (!Known.before(Head))
      return std::nullopt;
    std::map<Wide, const Expr *> Values;
    const bool IsParameter = Own->variable().Kind == Storage::Parameter;
    bool AreAll = !IsParameter && !anyStmt(F.Body, [&](const Stmt &S) {
      return Stores(S) && !addChoices(S.Value, Values);
    });
    if (!AreAll) {
      Ranges Here = narrowedBy(*Known.before(Head), Run);
      const Linear Value = Here.valueOf(Own);
      const Wide Least = Here.facts().lower(Value),
                 Most = Here.facts().upper(Value);
      Values = guessValues(Run);
      AreAll = !Here.isUnreachable() && Most - Least < caps::FrugalCases;
      std::erase_if(Values, [&](const auto &Entry) {
        return Entry.first < Least || Entry.first > Most;
      });
      for (Wide Next = Least; AreAll && Next <= Most; ++Next)
        Values.try_emplace(Next);
    }
    forEachStmt(Run, [&](Stmt &S) {
      if (Reads(S))
        Result.Needed.insert(S.From.Call);
    });
    Result.IsPromising = true;
    if (Values.empty() || Values.size() > caps::FrugalCases || !canCopy(Run)) {
      Result.Remainders.push_back(
          {Head.From,
           "'" + Own->variable().Name + "' is not specialised: " +
               (canCopy(Run) ? "symflat cannot tell a few values that it takes"
                             : "the code that follows cannot be written once "
                               "for each case")});
      return std::nullopt;
    }
    return writeCases(Run, Values, AreAll);
  }

  Block writeCases(const Block &Run, const std::map<Wide, const Expr *> &Values,
                   bool AreAll) {
    const Origin From{Run.front()->From.At, Owner};
    const Type &Ty = Own->type(),
               &Compared = Ty.Rank || Ty.IsEnum ? Ty : Ctx.intType();
    Block Cases, *Out = &Cases;
    std::vector<std::string> Labels;
    size_t Left = Values.size();
    for (auto [Number, Written] : Values) {
      const Expr *Value = Written && &Written->type() == &Ty
                              ? Written
                              : Ctx.integer(Ty, static_cast<int64_t>(Number));
      Labels.push_back(Printer().print(Value));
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
      if (!--Left && AreAll) {
        append_range(*Out, Case);
        break;
      }
      const Expr *Test =
          Ty.Kind == TypeKind::Bool
              ? Ctx.logicalNot(Own)
              : Ctx.operation(Op::Equal, Ctx.truthType(),
                              {convertedTo(Ctx, Own, Compared),
                               convertedTo(Ctx, Value, Compared)});
      Out = &Out->emplace_back(Ctx.branch(From, Test, std::move(Case)))->Else;
    }
    if (!AreAll)
      *Out = Run;
    if (Values.size() == 1 && AreAll)
      return Cases;
    Result.Cases += Values.size();
    Log.visit(*Cases.front());
    Log.report(SpecializeLaw, [&](const Printer &P) {
      return std::pair(
          "S(" + P.print(Own) + ")",
          "S(" + join(Labels, "), S(") +
              (AreAll ? ")" : "), or else S(" + P.print(Own) + ")"));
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
  const std::function<bool(const Stmt &)> Stores = [this](const Stmt &S) {
    return S.Target == Own;
  };
  const std::function<bool(const Stmt &)> Reads = [this](const Stmt &S) {
    bool Found = false;
    forEachRead(S, [&](const Expr *Place) { Found |= Place == Own; });
    return Found;
  };
};
} // namespace

Lifted specialize(Context &Ctx, Function &F, const Options &Opts, Trace &Log) {
  Lifted Result;
  DenseSet<const Expr *> Done;
  // The cases have copies of later variables, so each search starts again.
  for (unsigned Count = 0; !Opts.Specialize.empty() && Count != caps::Cases;
       ++Count) {
    const Expr *Next = nullptr;
    Origin First;
    anyStmt(F.Body, [&](const Stmt &S) {
      forEachNode(S, [&](const Expr *Node) {
        if (!Next && Node->is(Op::Variable) &&
            Node->variable().Kind != Storage::Temporary &&
            is_contained(Opts.Specialize, Node->variable().Name) &&
            !(Node == S.Target && S.isFirstStore() && S.Value->isConstant()) &&
            Done.insert(Node).second)
          Next = Node;
      });
      First = S.From;
      return Next != nullptr;
    });
    if (!Next)
      break;
    const Variable &V = Next->variable();
    if (!isCountable(Next->type()) || Memory(F).isShared(Next)) {
      Result.IsPromising = true;
      Result.Needed.insert(First.Call);
      Result.Remainders.push_back(
          {First, "'" + V.Name + "' is not specialised: " +
                      (isCountable(Next->type()) ? "other code can change it"
                                                 : "it is no integer")});
      continue;
    }
    const bool IsGiven = V.Kind == Storage::Parameter;
    Specializer(Ctx, F, Next, IsGiven ? nullptr : First.Call, Log, Result)
        .run(F.Body, IsGiven);
    // The last case, which takes all other values, has its copies as they were.
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.isFirstStore() && S.Value == Next)
        Done.insert(S.Target);
    });
  }
  return Result;
}

} // namespace symflat::laws
