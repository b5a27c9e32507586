//===- Leftovers.cpp - What transformations leave in the result -----------===//

#include "Analysis/Memory.h"
#include "Analysis/Transformations.h"
#include "Report/Report.h"
#include "Signs/Simplify.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// The negations in \p E, which is handed to the caller or to outside code if
/// \p IsDelivered. A negated place that is handed over is the value that the
/// contract asks for, and does not count.
static unsigned countAvoidable(const Expr *E, bool IsDelivered) {
  if (E->isInvariant())
    return 0;
  bool Passes = E->isConversion() || E->is(Op::Construct);
  bool IsCall = E->is(Op::Verbatim) && E->text().Effects != Effect::None;
  unsigned Count =
      E->is(Op::Negate) && !(IsDelivered && E->operand(0)->isPlace());
  for (const Expr *Operand : E->operands())
    Count += countAvoidable(Operand, IsCall || (IsDelivered && Passes));
  return Count;
}

namespace {
class LeftoverFinder {
public:
  LeftoverFinder(Context &Ctx, const Function &F, const Census &Source,
                 const Tally &Fates)
      : Mem(F), Source(Source), Fates(Fates), Relaxed(Ctx, /*Exact=*/false) {}

  void run(const Block &Statements) {
    checkSwaps(Statements);
    for (const Stmt *S : Statements) {
      ++Position;
      if (S->Value && !Fates.CarriedOutAt.contains(siteOf(S->From)) &&
          !checkMove(*S) && !checkAffine(*S))
        checkNegations(*S);
      forEachRead(*S, [&](const Expr *Place) { LastRead[Place] = Position; });
      unsigned Start = Position + 1;
      run(S->Body);
      if (S->is(StmtKind::If))
        OtherArms.emplace_back(Start, Position);
      run(S->Else);
      if (S->is(StmtKind::If))
        OtherArms.pop_back();
    }
  }

  Leftovers Found;

private:
  /// Reports the swaps that the walk took for copies, as their objects may
  /// overlap.
  void checkSwaps(ArrayRef<Stmt *> Rest) {
    while (!Rest.empty()) {
      const MoveRun Run(Rest);
      Rest = Rest.drop_front(std::max<size_t>(Run.statements().size(), 1));
      for (const Stmt *S : Run.statements()) {
        const Census::Entry Was = Source.lookup(S->From);
        const Expr *From = Run.transformsInPlace(*S)
                               ? Run.effect().lookup(S->Target).Cell
                               : nullptr;
        if (From && Was.Part == Census::Role::InPlace &&
            !Fates.CarriedOut.contains(siteOf(S->From)) &&
            !Fates.CarriedOutAt.contains(siteOf(S->From)) &&
            Mem.isCell(S->Target) && Mem.isCell(From) &&
            Mem.mayAlias(S->Target, From) && Mem.mayOverlap(S->Target, From) &&
            Found.Runs.insert(Was.Run).second)
          Found.Others.push_back(
              {S->From, "transformation remains: '" +
                            Printer().print(S->Target) + "' and '" +
                            Printer().print(From) + "' may overlap"});
      }
    }
  }

  /// Reports \p S if it is a transformation's own move, still in place.
  bool checkMove(const Stmt &S) {
    Census::Entry Was = Source.lookup(S.From);
    std::optional<SignedCell> Value = movedValue(S);
    if (Was.Part == Census::Role::None || !S.is(StmtKind::Assign) || !Value)
      return false;
    bool IsHidden = !Mem.isCell(S.Target);
    bool IsConverted = !withoutSign(S.Value)->isPlace();
    if (Was.Part == Census::Role::InPlace
            ? !IsHidden && !IsConverted && Value->Cell != S.Target
            : !S.Target->is(Op::Variable) || Mem.isShared(S.Target))
      return false;
    if (!Found.Runs.insert(Was.Run).second) {
      Found.Others[RemarkOnRun.lookup(Was.Run)].Statements.push_back(&S);
      return true;
    }
    RemarkOnRun[Was.Run] = Found.Others.size();
    std::string Name = "'" + Printer().print(S.Target) + "'", Cause;
    if (Was.Part == Census::Role::OnCopy)
      Cause = Name + " is a rearranged copy that symflat could not do without";
    else if (IsHidden)
      Cause = "symflat cannot tell what else " + Name + " overlaps";
    else if (!S.Target->type().hasSignAlgebra() && Value->IsNegated)
      Cause = "negating " + Name + " does not reverse its order";
    else if (Value->Cell == S.Target && !withoutSign(S.Value)->isConversion())
      Cause = "subtracting " + Name +
              " from zero differs from negating it, for a zero; write a plain "
              "minus";
    else
      Cause = "the value of " + Name + " is converted on the way";
    Found.Others.push_back(
        {S.From, "transformation remains: " + Cause, {}, {&S}});
    return true;
  }

  /// Whether no path leads from the statement at \p Earlier to the current one.
  bool isInOtherArm(unsigned Earlier) const {
    auto Arm = partition_point(
        OtherArms, [&](const auto &Range) { return Range.second < Earlier; });
    return Arm != OtherArms.end() && Arm->first <= Earlier;
  }

  /// Reports \p S if it undoes a reflection or a shear whose result was used.
  bool checkAffine(const Stmt &S) {
    std::optional<AffineStep> Step = asAffineStep(S);
    if (!Step)
      return false;
    auto Done = Steps.find({Step->Operand, Step->inverseKind(), Step->Terms});
    bool IsInPlace = Step->Operand == S.Target;
    if (Done == Steps.end() || isInOtherArm(Done->second.second) ||
        LastRead.lookup(Step->Operand) <= Done->second.second ||
        !(IsInPlace || (S.From.Call && Done->second.first->From.Call))) {
      Steps[{S.Target, Step->Kind, Step->Terms}] = {&S, Position};
      return false;
    }
    const Stmt &First = *Done->second.first;
    Steps.erase(Done);
    Found.Others.push_back(
        {First.From,
         "transformation '" + Printer().print(Move{First.Target, First.Value}) +
             "' remains: symflat cancels only swaps and negations, "
             "and some reflections of integers",
         {{S.From.At, "it is undone here"}},
         {&First, &S}});
    return true;
  }

  void checkNegations(const Stmt &S) {
    Census::Entry Was = Source.lookup(S.From);
    bool IsDelivered =
        S.is(StmtKind::Return) || (S.isStore() && Mem.isShared(S.Target));
    auto IsTooMany = [&](const Expr *Value) {
      return countAvoidable(Value, IsDelivered) +
                 (S.Target ? countNegations(S.Target) : 0) >
             Was.OwnNegations;
    };
    // One that only keeps a zero's sign, as in a divisor, has to stay.
    // Nor does one count in an assert or in logging, which the build may drop.
    if (!Was.Transformed || isAsWritten(S) || !IsTooMany(S.Value) ||
        !IsTooMany(Relaxed.preview(S.Value, ZeroSign::Unseen)))
      return;
    const Expr *First = nullptr;
    forEachNode(S, [&](const Expr *Node) {
      if (!First && Node->is(Op::Negate) && !Node->isInvariant())
        First = Node;
    });
    // A long expression reads better in the output than in a message.
    std::string Text =
        First->size() <= 8 ? "'" + Printer().print(First) + "' " : "";
    Diagnostic &Remark = Found.Negations.emplace_back(
        Diagnostic{S.From,
                   "negation " + Text + "remains: no sign rule cancels it",
                   {},
                   {&S}});
    if (Was.Transformed->At != S.From.At)
      Remark.Notes.emplace_back(Was.Transformed->At,
                                "the sign comes from here");
  }

  const Memory Mem;
  const Census &Source;
  const Tally &Fates;
  SignSimplifier Relaxed;
  unsigned Position = 0;
  /// The position in Found.Others for each of Found.Runs.
  DenseMap<unsigned, size_t> RemarkOnRun;
  DenseMap<const Expr *, unsigned> LastRead;
  /// The positions of the first arm of each If whose second arm this is in.
  std::vector<std::pair<unsigned, unsigned>> OtherArms;
  /// The last reflection or shear of each kind, by target, with its position.
  DenseMap<
      std::tuple<const Expr *, unsigned, std::pair<const Expr *, const Expr *>>,
      std::pair<const Stmt *, unsigned>>
      Steps;
};
} // namespace

Leftovers findLeftovers(Context &Ctx, const Function &F, const Census &Source,
                        const Tally &Fates) {
  LeftoverFinder Finder(Ctx, F, Source, Fates);
  Finder.run(F.Body);
  return std::move(Finder.Found);
}

void findStatements(const Function &F, const Tally &Fates,
                    MutableArrayRef<Diagnostic> Remainders) {
  // A move that would only be put off stays where the source has it.
  DenseMap<Site, std::vector<Site>> StopsOf;
  for (const auto &[Move, Stop] : Fates.Stops)
    StopsOf[Move].push_back(Stop);
  DenseMap<Site, std::vector<const Stmt *>> Moves, Others;
  forEachStmt(F.Body, [&](Stmt &S) {
    if (!S.Value)
      return;
    (S.Derived.CarriesOut ? Moves : Others)[siteOf(S.From)].push_back(&S);
    for (const Site &Stop : StopsOf.lookup(siteOf(S.From)))
      Moves[Stop].push_back(&S);
  });
  for (Diagnostic &Next : Remainders)
    if (const Site At = siteOf(Next.Where); Next.Statements.empty())
      Next.Statements = (Moves.contains(At) ? Moves : Others).lookup(At);
}

} // namespace symflat::laws
