//===- Inline.cpp - Replaces calls with the bodies they run ---------------===//

#include "Prepare/Jumps.h"
#include "Prepare/NullTests.h"
#include "Prepare/Prepare.h"
#include "Signs/Fold.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName InlineLaw{"inline",
                                   "f(E) = (x := E; S), where f(x) is S"};

namespace {
class Inliner {
public:
  Inliner(Context &Ctx, Trace &Log,
          function_ref<bool(const Function &)> IsOpaque)
      : Ctx(Ctx), Log(Log), IsOpaque(IsOpaque) {}

  /// A function without regions, and how many statements it will come to.
  struct Prepared {
    Block Body;
    std::vector<const Variable *> Locals;
    uint64_t Size = 0;
  };

  const Prepared &prepare(const Function &F) {
    auto [Entry, IsNew] = Functions.try_emplace(&F);
    Prepared &Result = Entry->second;
    if (!IsNew)
      return Result;
    Result = {Ctx.clone(F.Body), F.Locals};
    removeRegions(Ctx, Result.Body, Result.Locals, F.Result);
    forEachStmt(Result.Body, [&](Stmt &S) {
      noteReseating(S);
      Result.Size = SaturatingAdd<uint64_t>(Result.Size, 1);
      if (S.is(StmtKind::Call) && !(IsOpaque && IsOpaque(*S.call().Callee)))
        Result.Size =
            SaturatingAdd<uint64_t>(Result.Size, S.call().Arguments.size(),
                                    prepare(*S.call().Callee).Size);
    });
    return Result;
  }

  Block run(const Function &Entry) {
    Unresolved = &Entry.Unresolved;
    Premises.insert(Entry.Premises.begin(), Entry.Premises.end());
    for (const Variable *Parameter : Entry.Parameters)
      if (!Reseated.contains(Parameter))
        Fixed.insert(Parameter);
    Activation Outermost;
    return expand(prepare(Entry).Body, Outermost);
  }

  /// The length of all the functions that were prepared.
  unsigned lines() const {
    unsigned Total = 0;
    for (const Function *F : make_first_range(Functions))
      Total += F->Lines;
    return Total;
  }

  std::vector<Inlined::Call> Calls;
  SetVector<const Premise *> Premises;

private:
  /// What the variables of one running function stand for.
  struct Activation {
    /// Where a lambda finds its captures.
    const Activation *Caller = nullptr;
    const Frame *Call = nullptr;
    DenseMap<const Variable *, const Expr *> Bound = decltype(Bound)();
  };

  void noteReseating(const Stmt &S) {
    if (S.is(StmtKind::Assign) && !S.isFirstStore())
      Reseated.insert(storageOf(S.Target));
    forEachEscape(S, [&](const Variable &V) { Reseated.insert(&V); });
    if (Log)
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Variable))
          Mentioned.insert(&Node->variable());
      });
  }

  const Expr *rename(const Expr *E, const Activation &Here) {
    if (!E)
      return nullptr;
    if (E->is(Op::Verbatim) && E->text().Assumed && !Unresolved->contains(E)) {
      if (E->text().Assumption)
        Premises.insert(E->text().Assumption);
      return E->text().Assumed;
    }
    if (!E->is(Op::Variable)) {
      const Expr *Renamed = Ctx.mapOperands(
          E, [&](const Expr *Operand) { return rename(Operand, Here); });
      return foldConstants(Ctx, E,
                           Here.Call ? Pointers.decideIn(Renamed) : Renamed);
    }
    if (E->variable().Kind != Storage::Global)
      for (const Activation *Owner = &Here; Owner; Owner = Owner->Caller)
        if (const Expr *Meaning = Owner->Bound.lookup(&E->variable()))
          return Meaning;
    return E;
  }

  /// Whether \p Pointer can be written again anywhere in the life of \p Holder,
  /// once its subscripts are fixed.
  bool isRepeatable(const Expr *Pointer, const Variable &Holder) const {
    if (Pointer->is(Op::Variable))
      // The author's name for a call's result is better than an invented one.
      return Fixed.contains(&Pointer->variable()) &&
             (Holder.Kind != Storage::Local ||
              Pointer->variable().Kind != Storage::Temporary);
    if (!Pointer->is(Op::Address))
      return false;
    const Expr *Place = Pointer->operand(0);
    while (Place->isPlace() && !Place->is(Op::Variable) &&
           Place->usesAsPlace(0))
      Place = Place->operand(0);
    return Place->is(Op::Variable) ||
           (Place->is(Op::Index) && isRepeatable(Place->operand(0), Holder));
  }

  const Expr *fixSubscripts(const Expr *E, const Origin &From, Block &Out) {
    if (E->is(Op::Variable))
      return E;
    SmallVector<const Expr *, 2> Operands = {
        fixSubscripts(E->operand(0), From, Out)};
    if (E->is(Op::Index)) {
      const Expr *Subscript = E->operand(1);
      Operands.push_back(Subscript->isConstant()
                             ? Subscript
                             : Ctx.temporary("index", Subscript->type()));
      if (!Subscript->isConstant())
        Out.emplace_back(Ctx.assign(From, Operands[1], Subscript))
            ->setFirstStore(true);
    }
    return Ctx.withOperands(E, Operands);
  }

  /// Gives \p V its first value: by an assignment, or by standing for it.
  void initialize(const Variable &V, const Expr *Value, const Stmt &Model,
                  Activation &Here, Block &Out) {
    const Expr *Target = rename(Ctx.variable(V), Here);
    // Another build may write such a macro without its decimal point.
    if (const Expr *Bare = withoutSign(Value);
        V.Kind == Storage::Parameter && V.Ty->isFloat() &&
        Bare->is(Op::Verbatim) && Bare->text().Assumed)
      Value = Ctx.operation(Op::Convert, *V.Ty, Value);
    if (!Reseated.contains(&V) && Target->is(Op::Variable)) {
      if (V.Ty->isPointer() && !Unresolved->contains(Target) &&
          isRepeatable(Value, Target->variable())) {
        Here.Bound[&V] = fixSubscripts(Value, Model.From, Out);
        return;
      }
      if (V.Kind == Storage::Parameter && Value->isConstant()) {
        Here.Bound[&V] = Value;
        return;
      }
      Fixed.insert(&Target->variable());
      if (V.Kind == Storage::Parameter)
        Pointers.noteFixed(Target, Value);
    }
    Stmt *Made = Out.emplace_back(Ctx.assign(Model.From, Target, Value));
    Made->setFirstStore(true);
    Made->Comment = Model.is(StmtKind::Assign) ? Model.Comment : "";
  }

  Stmt *standIn(const Inlined::Call &Call, const Expr *Target) {
    const Function &Callee = *Call.Made->Callee;
    Text Unknown{.Effects = Effect::Outside};
    Unknown.Holes.resize(Call.Arguments.size());
    Unknown.Pieces.resize(Call.Arguments.size() + 1);
    Stmt *Made = Ctx.make(
        Stmt{.Kind = Target ? StmtKind::Assign : StmtKind::Evaluate,
             .From = {Callee.At, Call.Made},
             .Target = Target,
             .Value = Ctx.verbatim(*Ctx.make(std::move(Unknown)),
                                   Target ? Target->type() : *Callee.ReturnType,
                                   Call.Arguments)});
    Made->setFirstStore(Target);
    return Made;
  }

  void expandCall(const Stmt &Call, Activation &Here, Block &Out) {
    const Function &Callee = *Call.call().Callee;
    Frame *Made =
        Ctx.make(Frame{&Callee, Call.From.At, Here.Call, Call.From.Text});
    Activation Inner{&Here, Made};
    Inlined::Call Record{Inner.Call, {}, IsOpaque && IsOpaque(Callee)};
    for (const Expr *Argument : Call.call().Arguments)
      Record.Arguments.push_back(rename(Argument, Here));
    Calls.push_back(Record);
    if (Record.IsOpaque)
      return Out.push_back(standIn(Record, rename(Call.Target, Here)));
    const Prepared &Source = prepare(Callee);
    Premises.insert(Callee.Premises.begin(), Callee.Premises.end());
    for (const Variable *V :
         concat<const Variable *const>(Callee.Parameters, Source.Locals)) {
      Variable *Copy = Ctx.make(*V);
      Copy->IsThis = false;
      if (V->IsThis)
        Copy->Name = "self";
      if (V->Kind == Storage::Parameter)
        Copy->Kind = Storage::Argument;
      if (V->DeclaredAt)
        Copy->DeclaredAt =
            Ctx.save<Origin>(Origin{V->DeclaredAt->At, Made}).data();
      Inner.Bound[V] = Ctx.variable(*Copy);
    }
    bool ReturnsPointer = Callee.Result && Callee.Result->Ty->isPointer();
    if (Callee.Result && !ReturnsPointer)
      Inner.Bound[Callee.Result] = rename(Call.Target, Here);

    Assignment Bindings;
    for (auto [Parameter, Value] :
         zip_equal(Callee.Parameters, Record.Arguments)) {
      if (Log)
        Bindings.push_back({Ctx.variable(*Parameter), Value});
      // An aggregate arrives as a copy that nothing else uses.
      if (Parameter->Ty->isScalar())
        initialize(*Parameter, Value, Call, Inner, Out);
      else
        Inner.Bound[Parameter] = Value;
    }
    Assignment Given;
    for (const Variable *Parameter : Callee.Parameters)
      Given.push_back({Ctx.variable(*Parameter), Inner.Bound[Parameter]});
    Made->Arguments = Ctx.save<Move>(Given);
    report(Call, Inner.Call, Bindings);
    append_range(Out, expand(Source.Body, Inner));
    if (ReturnsPointer)
      initialize(Call.Target->variable(),
                 rename(Ctx.variable(*Callee.Result), Inner), Call, Here, Out);
  }

  void report(const Stmt &Call, const Frame *Made, Assignment &Bindings) {
    Log.visit(Call);
    Log.report(
        InlineLaw,
        [&](const Printer &P) {
          std::vector<std::string> Arguments, Aliases;
          Assignment Copies;
          for (Move M : Bindings) {
            const Variable &Parameter = M.Target->variable();
            if (Parameter.IsReference)
              M = {Ctx.dereference(M.Target), Ctx.dereference(M.Value)};
            Arguments.push_back(P.print(M.Value));
            if (!Mentioned.contains(&Parameter) ||
                P.print(M.Target) == Arguments.back())
              continue;
            if (Parameter.IsReference)
              Aliases.push_back(Arguments.back() + " for " + P.print(M.Target));
            else
              Copies.push_back(M);
          }
          const std::string &Name = Call.call().Callee->Name;
          return std::pair(Name + "(" + join(Arguments, ", ") + ")",
                           (Copies.empty() ? "" : P.print(Copies) + "; ") +
                               "the body of " + Name +
                               (Aliases.empty() ? "" : ", with ") +
                               join(Aliases, ", "));
        },
        Made);
  }

  Block expand(const Block &Statements, Activation &Here) {
    Block Out;
    for (const Stmt *Source : Statements) {
      Stmt S = *Source;
      S.From.Call = Here.Call;
      S.Value = rename(S.Value, Here);
      if (Here.Call && (S.is(StmtKind::If) || S.is(StmtKind::Loop)))
        S.Value = Pointers.decide(S.Value);
      if (NullTests::isIdle(S))
        continue;
      if (S.is(StmtKind::Call)) {
        expandCall(S, Here, Out);
      } else if (S.isFirstStore() && S.Target->is(Op::Variable)) {
        initialize(S.Target->variable(), S.Value, S, Here, Out);
      } else {
        S.Target = rename(S.Target, Here);
        S.Body = expand(Source->Body, Here);
        S.Else = expand(Source->Else, Here);
        Out.push_back(Ctx.make(std::move(S)));
      }
    }
    return Out;
  }

  Context &Ctx;
  Trace &Log;
  function_ref<bool(const Function &)> IsOpaque;
  NullTests Pointers{Ctx};
  const DenseSet<const Expr *> *Unresolved = nullptr;
  std::map<const Function *, Prepared> Functions;
  /// Source variables that may change after they are initialized.
  DenseSet<const Variable *> Reseated;
  /// Variables of the result that do not.
  DenseSet<const Variable *> Fixed;
  /// Source variables that are used at all, if there is an observer.
  DenseSet<const Variable *> Mentioned;
};
} // namespace

Expected<Inlined> inlineCalls(Context &Ctx, const Function &Entry,
                              const Limits &Bounds, Trace &Log,
                              function_ref<bool(const Function &)> IsOpaque) {
  Inliner Worker(Ctx, Log, IsOpaque);
  if (Worker.prepare(Entry).Size > Bounds.Statements)
    return Bounds.tooLarge({Entry.At});
  Block Body = Worker.run(Entry);
  if (nestingDepth(Body) > Bounds.Nesting)
    return Bounds.tooDeep({Entry.At});
  return Inlined{std::move(Body), std::move(Worker.Calls), Worker.lines(),
                 Worker.Premises.getArrayRef()};
}

} // namespace symflat::laws
