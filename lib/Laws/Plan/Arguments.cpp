//===- Arguments.cpp - Transformations that are passed to a helper --------===//
//
// These displace nothing, so a walk does not see them as pending.
//
//===----------------------------------------------------------------------===//

#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"
#include "Plan/Plan.h"

#include <deque>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Whether \p S depends on the order or the signs of its operands.
static bool compares(const Stmt &S) {
  bool Found = false;
  forEachNode(S, [&](const Expr *Node) {
    Found |= Node->isComparison() ||
             (Node->is(Op::Verbatim) &&
              Node->text().Meaning != Text::Function::Unknown);
  });
  return Found;
}

/// Whether \p S negates or rearranges a value, and computes nothing else.
static bool transformsCopy(const Stmt &S) {
  if (!S.Value || S.Value->isConstant())
    return false;
  if (S.Value->is(Op::Construct))
    return any_of(enumerate(S.Value->operands()), [&](auto Part) {
      return rearranges(S.Value->type(), Part.index(), Part.value());
    });
  std::optional<SignedCell> Moved = movedValue(S);
  return storesRearranged(S) || (Moved && Moved->IsNegated) ||
         (S.is(StmtKind::Return) && withoutCast(S.Value)->is(Op::Negate));
}

namespace {
/// Follows each negated or rearranged copy to its uses. Such a copy is a
/// transformation if a helper that is given it takes a decision on it, or if a
/// result is transformed in turn. Otherwise it is a formula, as a perpendicular
/// is.
class CopyTracker {
public:
  void visit(const Stmt &S, Census::Role Part) {
    const Variable *Owner = S.isStore() ? storageOf(S.Target) : nullptr;
    const Expr *Target =
        Owner && Owner->Kind != Storage::Global ? rootOf(S.Target) : nullptr;
    bool Transforms = Part != Census::Role::InPlace && transformsCopy(S);
    SmallVector<Holder, 2> Read;
    forEachRead(S, [&](const Expr *Place) {
      if (auto Found = Holders.find(rootOf(Place)); Found != Holders.end())
        Read.push_back(Found->second);
    });
    for (Holder Value : Read)
      use(Value, S, Transforms);

    if (Transforms && (Target || Part == Census::Role::OnCopy) &&
        none_of(Read, [&](const Holder &H) { return !H.IsCopy; })) {
      Copy &Made = Copies.emplace_back(Copy{S.From.Call, {S.From.Call}});
      Made.IsTransformation = Part == Census::Role::OnCopy || !Read.empty();
      // The parts of one aggregate share its fate.
      if (Holder Earlier = Holders.lookup(Target);
          Earlier.IsCopy && Earlier.Of->Maker == Made.Maker)
        Earlier.Of->IsTransformation |= Made.IsTransformation;
      else if (Target)
        Holders[Target] = {&Made, /*IsCopy=*/true};
    } else if (Target && !Read.empty() && !Transforms &&
               !S.Value->isTruthValue()) {
      Holder &Known = Holders[Target];
      if (!Known.IsCopy || Target == S.Target)
        Known = {Read[0].Of, Read[0].IsCopy && movedValue(S)};
    }
  }

  Involved finish() const {
    Involved Result;
    for (const Copy &Made : Copies)
      if (Made.IsTransformation) {
        Result.Exists = true;
        Result.Calls.insert(Made.Users.begin(), Made.Users.end());
      }
    return Result;
  }

private:
  struct Copy {
    const Frame *Maker;
    Frames Users;
    /// The calls that are given it.
    Frames Given;
    bool IsTransformation = false;
  };
  /// What a variable has: a copy, or a value that is computed from one.
  struct Holder {
    Copy *Of = nullptr;
    bool IsCopy = false;
  };

  static void use(Holder Value, const Stmt &S, bool Transforms) {
    Copy &Made = *Value.Of;
    const Frame *Here = S.From.Call;
    if (Value.IsCopy && !isWithin(Made.Maker, Here))
      Made.Given.insert(Here);
    bool IsGiven = false;
    for (const Frame *Call = Here; Call && !IsGiven; Call = Call->Caller)
      IsGiven = Made.Given.contains(Call);
    if (IsGiven || Transforms)
      Made.Users.insert(Here);
    Made.IsTransformation |= Transforms || (IsGiven && compares(S));
  }

  std::deque<Copy> Copies;
  DenseMap<const Expr *, Holder> Holders;
};
} // namespace

Involved findTransformedCopies(const Function &F, const Census &Source) {
  CopyTracker Tracker;
  forEachStmt(F.Body,
              [&](Stmt &S) { Tracker.visit(S, Source.lookup(S.From).Part); });
  return Tracker.finish();
}

/// Whether \p Helper itself uses \p Parameter to pick an arrangement, or, if
/// \p IsSign, as a factor.
static bool choosesBy(const Function &Helper, const Variable &Parameter,
                      bool IsSign) {
  auto IsIt = [&](const Expr *E) {
    return E && withoutCast(E)->is(Op::Variable) &&
           &withoutCast(E)->variable() == &Parameter;
  };
  return anyStmt(Helper.Body, [&](const Stmt &S) {
    bool Found =
        S.is(StmtKind::If) && IsIt(flagOf(S.Value)) && selectsArrangement(S);
    forEachNode(S, [&](const Expr *Node) {
      Found |= (IsSign && Node->is(Op::Multiply) &&
                any_of(Node->operands(), IsIt)) ||
               (choosesSignOrPlace(Node) && IsIt(flagOf(Node->operand(0))));
    });
    return Found;
  });
}

/// Whether \p Helper itself compares \p Parameter with 0.
static bool testsSignOf(const Function &Helper, const Variable &Parameter) {
  return anyStmt(Helper.Body, [&](const Stmt &S) {
    bool Found = false;
    forEachNode(S, [&](const Expr *Node) {
      if (!Node->isComparison() || !equalsInteger(Node->operand(1), 0))
        return;
      const Expr *Tested = withoutCast(Node->operand(0));
      Found |= Tested->is(Op::Variable) && &Tested->variable() == &Parameter;
    });
    return Found;
  });
}

Involved findConstantChoices(ArrayRef<Inlined::Call> Calls) {
  using Uses = std::vector<std::pair<const Frame *, const Expr *>>;
  DenseMap<const Variable *, Uses> Constants;
  for (const Inlined::Call &Call : Calls)
    for (auto [Parameter, Argument] :
         zip_equal(Call.Made->Callee->Parameters, Call.Arguments))
      if (Argument->isConstant())
        Constants[Parameter].emplace_back(Call.Made, Argument);
  Involved Result;
  std::vector<const Frame *> Testers;
  for (const auto &[Parameter, All] : Constants) {
    auto Values = make_second_range(All);
    bool IsSign =
        all_of(Values, isUnitOrZero) && any_of(Values, [](const Expr *Value) {
          return equalsInteger(Value, -1);
        });
    if (all_equal(Values))
      continue;
    const Function &Helper = *All[0].first->Callee;
    // A test alone is no cause to rewrite, but where a sign is handed on to
    // one, the job would be half done without it.
    if (!choosesBy(Helper, *Parameter, IsSign)) {
      if (IsSign && testsSignOf(Helper, *Parameter))
        append_range(Testers, make_first_range(All));
      continue;
    }
    Result.Exists = true;
    for (const Frame *Call : make_first_range(All))
      Result.Calls.insert(Call);
  }
  for (const Frame *Call : Testers)
    for (const Frame *Outer = Call->Caller; Outer; Outer = Outer->Caller)
      if (Result.Calls.contains(Outer))
        Result.Calls.insert(Call);
  return Result;
}

} // namespace symflat::laws
