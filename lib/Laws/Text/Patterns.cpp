//===- Patterns.cpp - What untouched text comes out as --------------------===//
//
// Even code that no law touches loses its regions and most of its temporaries.
// The same is done here to the meaning of a passage, so that the two can be
// compared.
//
//===----------------------------------------------------------------------===//

#include "Prepare/Jumps.h"
#include "Prepare/Prepare.h"
#include "Text/Text.h"
#include "Tidy/Occurrences.h"
#include "Tidy/Tidy.h"

#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool isTemporary(const Expr *Place) {
  const Variable *Owner = Place ? storageOf(Place) : nullptr;
  return Owner && Owner->Kind == Storage::Temporary;
}

/// Whether the text of each inlined call in \p P lies in a phrase that is never
/// copied. A call without a value, or with a store in its arguments, is in
/// none.
static bool canLeaveOutCalls(const Passage &P) {
  DenseSet<const Variable *> Replaced;
  for (const ir::Phrase &Next : drop_begin(P.Phrases))
    if (!Next.IsPortable)
      forEachNode(Next.Meaning, [&](const Expr *Node) {
        if (Node->is(Op::Variable))
          Replaced.insert(&Node->variable());
      });
  return !anyStmt(P.Meaning, [&](const Stmt &S) {
    if (S.is(StmtKind::Call))
      return !isTemporary(S.Target) || !Replaced.contains(storageOf(S.Target));
    // GCC warns of "f(v[0], v[0]++)", unless the subscripts are calls.
    return P.Is == Passage::Kind::Statement && &S != P.Meaning.back() &&
           S.Target && S.Target->is(Op::Index) &&
           S.Target->operand(0)->is(Op::Variable) &&
           Replaced.contains(&S.Target->operand(0)->variable());
  });
}

/// Drops the calls that are inlined, and the code that only makes their
/// arguments.
static void dropCalls(Block &Pattern) {
  if (!anyStmt(Pattern, [](const Stmt &S) { return S.is(StmtKind::Call); }))
    return;
  for (bool Again = true; std::exchange(Again, false);) {
    DenseSet<const Variable *> Used;
    auto Use = [&](const Expr *Node) {
      if (Node->is(Op::Variable))
        Used.insert(&Node->variable());
    };
    forEachStmt(Pattern, [&](Stmt &S) {
      if (S.Value)
        forEachNode(S.Value, Use);
      if (S.Target && !isTemporary(S.Target))
        forEachNode(S.Target, Use);
    });
    forEachBlock(Pattern, [&](Block &Statements) {
      erase_if(Statements, [&](const Stmt *S) {
        bool Goes =
            S->is(StmtKind::Call) ||
            (isTemporary(S->Target) && !Used.contains(storageOf(S->Target)));
        Again |= Goes;
        return Goes;
      });
    });
  }
}

/// Reads each value that a temporary only holds for a moment where it came
/// from, as propagation does.
static void forwardCopies(Context &Ctx, Block &Pattern) {
  DenseSet<const Variable *> Escaped;
  forEachStmt(Pattern, [&](Stmt &S) {
    forEachEscape(S, [&](const Variable &V) { Escaped.insert(&V); });
  });
  MapVector<const Expr *, const Expr *> Values;
  for (Stmt *S : Pattern) {
    if (S->is(StmtKind::Loop))
      break;
    auto ValueOf = [&](const Expr *Place) {
      const Expr *Value = Values.lookup(Place);
      return Value ? Value : Place;
    };
    if (S->Value)
      S->Value = Ctx.substitute(S->Value, ValueOf);
    if (S->Target)
      S->Target = Ctx.substituteInside(S->Target, ValueOf);
    // If the code has read a value after a store, that could not change it.
    if (!isTemporary(S->Target))
      Values.remove_if([&](const auto &Entry) {
        return !S->Target || mentions(Entry.second, S->Target) ||
               (S->Value->effects() != Effect::None &&
                !Entry.second->is(Op::Variable));
      });
    else if (S->isFirstStore() && S->Value->effects() == Effect::None &&
             S->Target->type().isScalar() &&
             !Escaped.contains(storageOf(S->Target)))
      Values[S->Target] = S->Value;
  }
  DenseSet<const Variable *> Read = Escaped;
  forEachStmt(Pattern, [&](Stmt &S) {
    forEachRead(S, [&](const Expr *Place) { Read.insert(storageOf(Place)); });
  });
  erase_if(Pattern, [&](const Stmt *S) {
    return isTemporary(S->Target) && S->Value->effects() == Effect::None &&
           !Read.contains(storageOf(S->Target));
  });
}

/// The meaning of \p P, after those passes that change all code alike.
static Block normalize(Context &Ctx, const Passage &P, bool Forwards) {
  Function Alone;
  Alone.Body = Ctx.clone(P.Meaning);
  if (P.Is != Passage::Kind::Head)
    forEachBlock(Alone.Body, [](Block &Statements) {
      erase_if(Statements, [](Stmt *S) { return S->is(StmtKind::Comment); });
    });
  dropCalls(Alone.Body);
  std::vector<const Variable *> Flags;
  removeRegions(Ctx, Alone.Body, Flags);
  if (Forwards)
    forEachBlock(Alone.Body, [&](Block &Inner) { forwardCopies(Ctx, Inner); });
  for (bool MergeEffects : {false, true})
    mergeTemporaries(Ctx, Alone, MergeEffects);
  // A jump out of a switch leaves its branch empty.
  forEachStmt(Alone.Body, [&](Stmt &S) {
    if (S.is(StmtKind::If) && S.Body.empty()) {
      S.Value = Ctx.logicalNot(S.Value);
      S.Body = std::exchange(S.Else, {});
      S.Written = Form::Plain;
    }
  });
  restoreGuards(Alone);
  return std::move(Alone.Body);
}

/// The meaning of \p P with its call inlined, if that is all that it does and
/// the helper is the library's. A std::swap that stays can then be one again.
static Block inlineLibraryCall(Context &Ctx, const Passage &P) {
  if (P.Meaning.size() != 1 || !P.Meaning[0]->is(StmtKind::Call) ||
      P.Meaning[0]->Target || P.Meaning[0]->call().Callee->Lines)
    return {};
  Function Alone;
  Alone.Body = P.Meaning;
  forEachNode(*P.Meaning[0], [&](const Expr *Node) {
    if (Node->is(Op::Variable))
      Alone.Parameters.push_back(&Node->variable());
  });
  Trace Silent;
  std::optional<Inlined> Done =
      expectedToOptional(inlineCalls(Ctx, Alone, Limits(), Silent));
  if (!Done)
    return {};
  Alone.Body = std::move(Done->Body);
  mergeTemporaries(Ctx, Alone, /*MergeEffects=*/false);
  return std::move(Alone.Body);
}

void findPatterns(Context &Ctx, Function &F, bool FoldsCalls) {
  forEachStmt(F.Body, [&](Stmt &S) {
    if (const Passage *P = S.From.Call && !S.From.Text && FoldsCalls
                               ? S.From.Call->Text
                               : nullptr;
        P && P->whole().IsPortable && F.Patterns[P].empty())
      F.Patterns[P] = {inlineLibraryCall(Ctx, *P)};
    for (const Passage *P = S.From.Text; P && !F.Patterns.contains(P);
         P = P->Outer) {
      std::vector<Block> &Forms = F.Patterns[P];
      if (!P->whole().IsPortable || !canLeaveOutCalls(*P) ||
          (P->Meaning.empty() && P->Is != Passage::Kind::Declarator))
        continue;
      if (P->Meaning.size() == 1 && P->Meaning[0]->Value &&
          P->Meaning[0]->Body.size() <= 1 && P->Is != Passage::Kind::Whole)
        Forms = {P->Meaning};
      else
        Forms = {normalize(Ctx, *P, false), normalize(Ctx, *P, true)};
    }
  });
}

} // namespace symflat::laws
