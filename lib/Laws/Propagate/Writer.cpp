//===- Writer.cpp - Appends statements to the output ----------------------===//

#include "Propagate/Writer.h"
#include "HoareLaws.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static constexpr LawName CopyLaw{"known-value",
                                 "(x := y; F(x)) = (x := y; F(y))"};

void Writer::reportCopies(const Expr *Before, const Expr *After) {
  if (Before != After)
    W->Log.report(CopyLaw, Before, After);
}

const Expr *Writer::simplify(const Expr *E) {
  const Expr *Result = copies(Knowledge::Strength::Alias).inValue(E);
  reportCopies(E, Result);
  return W->Signs.simplify(Result, ZeroSign::FeedsBack, W->Log);
}

const Expr *Writer::originalOf(const Expr *Place) const {
  const Variable *Owner = storageOf(Place);
  return Owner && Owner->isIntroduced() && W->Mem.isCell(Place) &&
                 !W->Mem.isRoute(Place)
             ? Known.valueOf(Place, Knowledge::Strength::Alias)
             : Place;
}

const Expr *Writer::withoutTemporaries(const Expr *E) const {
  return W->Ctx.substitute(
      E, [&](const Expr *Place) { return originalOf(Place); });
}

void Writer::copy(const Stmt &S) {
  const Expr *Value = S.Value ? withoutTemporaries(S.Value) : nullptr;
  const Expr *Target =
      S.Target && !W->Mem.isCell(S.Target)
          ? W->Ctx.substituteInside(
                S.Target, [&](const Expr *Place) { return originalOf(Place); })
          : S.Target;
  emit(S, Target, Value).Derived.IsIntact = true;
  if (S.Target)
    noteStore(Known, W->Mem, {Target, Value}, /*MayPropagate=*/true,
              /*IsHeld=*/true);
}

void Writer::store(const Transfer &Next, bool MayPropagate) {
  const Move Store{Next.Target, Next.Value};
  W->Log.From = Next.Model->From;
  if (Next.Model->From.Call)
    W->SetByHelpers.insert(storageOf(Store.Target));
  if (Store.Value->effects() == Effect::None && isSkip(Store, W->Log))
    return;
  emit(*Next.Model, Store.Target, Store.Value);
  const bool StaysWhole = Next.Model->Held == Hold::Kept &&
                          !Store.Value->isConstant() &&
                          !Store.Target->is(Op::Variable);
  noteStore(Known, W->Mem, Store, MayPropagate && !StaysWhole,
            Next.Model->Held != Hold::None && Store.Value == Next.Model->Value);
}

void Writer::storeAll(std::vector<Transfer> Transfers, bool MayPropagate) {
  auto Clobbers = [&](const Transfer &T, const Transfer &Other) {
    if (&Other == &T || !T.Target || !Other.Value)
      return false;
    const Expr *Source = withoutSign(Other.Value);
    return Source == T.Target || (W->Mem.hasAliases() && Source->isPlace() &&
                                  W->Mem.mayOverlap(Source, T.Target));
  };
  while (!Transfers.empty()) {
    auto Ready = find_if(Transfers, [&](const Transfer &T) {
      return none_of(Transfers,
                     [&](const Transfer &Other) { return Clobbers(T, Other); });
    });
    if (Ready == Transfers.end()) {
      const Transfer First = Transfers.front();
      const Expr *Old =
          withoutSign(find_if(Transfers, [&](const Transfer &Other) {
                        return Clobbers(First, Other);
                      })->Value);
      const Expr *Saved = W->Ctx.temporary("t", Old->type());
      Provenance &Derived =
          emit(Stmt{StmtKind::Assign, First.Model->From}, Saved, Old).Derived;
      Derived.Steps = First.Model->Derived.Steps;
      Derived.CarriesOut = First.Model->Derived.CarriesOut;
      for (Transfer &T : Transfers)
        if (T.Value && withoutSign(T.Value) == Old)
          T.Value = SignedCell::of(T.Value).signing(W->Ctx, Saved);
      continue;
    }
    if (Ready->Target)
      store(*Ready, MayPropagate);
    else
      emit(*Ready->Model, nullptr, nullptr);
    Transfers.erase(Ready);
  }
}

Stmt &Writer::emit(const Stmt &Model, const Expr *Target, const Expr *Value) {
  Stmt &Made = *Out->emplace_back(
      W->Ctx.make(Stmt{Model.Kind, Model.From, Target, Value}));
  Made.Written = Model.Written;
  Made.Detail = Model.Detail;
  Made.setFirstStore(Model.isFirstStore() && Model.Target == Target);
  Made.Comment = Model.Comment;
  Made.Held = Model.Held;
  Made.Derived.Pending = Pending.empty() ? Model.Derived.Pending : Pending;
  Made.Derived.Moment = W->Log.Moment;
  Made.Derived.Steps = Model.Derived.Steps;
  Made.Derived.Merged = Model.Derived.Merged;
  Made.Derived.CarriesOut = Model.Derived.CarriesOut;
  if (!Made.is(StmtKind::Comment))
    W->Log.claim(W->Ctx, Made);
  ++W->StatementsWritten;
  return Made;
}

void Writer::assume(const Expr *Condition, bool Truth) {
  Known.assume(W->Ctx, Condition, Truth,
               [&](const Expr *Place) { return W->Mem.isCell(Place); });
}

void Writer::forgetShared() {
  Known.forget([&](const Expr *Place) { return W->Mem.isShared(Place); });
}

} // namespace symflat::laws
