//===- Propose.cpp - Finds the name that the author would have used -------===//

#include "Analysis/Liveness.h"
#include "Names/Dictionary.h"
#include "Names/Names.h"
#include "Tidy/Occurrences.h"

#include "symflat/IR/Limits.h"
#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
/// The locals of one source function, and how their first values are written.
using FirstValues = std::vector<std::pair<StringRef, std::string>>;

/// What one view does to names.
struct Translation {
  Dictionary Words;
  /// The cells of the output that stand where the source has other words.
  DenseSet<const Expr *> Replacing;
  /// Locals whose definitions the view turns into each other.
  StringMap<StringRef> Twins;
  bool ChangesAny = false;
};

class Proposer {
public:
  Proposer(Context &Ctx, const Function &F, const Block &Source,
           const DenseSet<const Stmt *> &Dead)
      : Ctx(Ctx), Source(Source), Dead(Dead), Known(vocabularyOf(F)) {
    for (const Variable *Parameter : F.Parameters)
      append_range(GivenWords, Known.split(Parameter->Name));
    forEachStmt(F.Body, [&](Stmt &S) {
      if (S.From.Call && S.Derived.Pending.empty() && !S.Derived.View.empty() &&
          !mirrorsAny(S.Derived.View))
        if (auto &Views = PlainViews[S.From.Call->Callee];
            Views.size() < caps::PlainViews &&
            (Views.empty() || Views.back().data() != S.Derived.View.data()))
          Views.push_back(S.Derived.View);
    });
  }

  void visit(Stmt &S) {
    if (!S.is(StmtKind::Comment) &&
        std::exchange(LastCall, S.From.Call) != S.From.Call && S.From.Call)
      nameArguments(S);
    const Variable *Owner =
        S.is(StmtKind::Assign) ? storageOf(S.Target) : nullptr;
    if (!Owner || !Owner->isMovable() || !S.Target->type().isScalar())
      return;
    History &Own = Cells[S.Target];
    Own.Stores.push_back(&S);
    if (mentions(S.Value, S.Target))
      return;
    const Expr *Copied = withoutSign(S.Value);
    Own.CopyOf = Copied->isPlace() ? Copied : nullptr;
    Own.Call = S.From.Call;
    Own.Name = {};
    // An argument has to wait for the view of its helper.
    if (Owner->isIntroduced() && Own.CopyOf)
      Own.Unnamed = &S;
    else
      propose(S, S);
    if (Own.CopyOf != S.Value || !Dead.contains(&S))
      return;
    if (Owner->Kind == Storage::Local)
      handOver(S);
    else if (Owner->Kind == Storage::Temporary && S.From.Call)
      markNameless(S);
  }

private:
  /// What has happened to a cell of a local, on the way to this statement.
  struct History {
    Block Stores;
    /// The name that it is to have, if not its own.
    StringRef Name;
    /// The cell that its value was copied from, if any.
    const Expr *CopyOf = nullptr;
    /// The call that gave it that value.
    const Frame *Call = nullptr;
    /// That store, if no name has been proposed for it yet.
    Stmt *Unnamed = nullptr;
  };

  StringRef newNameOf(const Expr *Cell) const {
    auto Found = Cells.find(Cell);
    return Found == Cells.end() ? "" : Found->second.Name;
  }

  const Phrase &sourceWords(const Expr *Cell) {
    auto [Entry, IsNew] = Phrases.try_emplace(Cell);
    if (IsNew)
      Entry->second = wordsOfCell(Cell, Known);
    return Entry->second;
  }

  Phrase outputWords(const Expr *Cell) {
    StringRef Name = newNameOf(Cell);
    return Name.empty() ? sourceWords(Cell) : Known.split(Name);
  }

  /// \p Plain, if not empty, says in the helper's own words what the cells of
  /// the output are.
  Translation learn(ArrayRef<Move> View, ArrayRef<Move> Plain) {
    Translation Result{Dictionary(Known)};
    Result.Words.reserve(GivenWords);
    for (const Move &M : View) {
      const Expr *Cell = withoutSign(M.Value);
      const Move *Usual =
          find_if(Plain, [&](const Move &P) { return P.Value == Cell; });
      Phrase To =
          Usual == Plain.end() ? outputWords(Cell) : sourceWords(Usual->Target);
      if (To != sourceWords(M.Target)) {
        Result.Replacing.insert(Cell);
        Result.ChangesAny = true;
      }
      Result.Words.add(sourceWords(M.Target), std::move(To));
    }
    return Result;
  }

  /// The view of a call of \p Helper that transforms nothing, if there is one.
  /// It tells that the caller's "box.min.y" is what the helper calls "bottom".
  ArrayRef<Move> plainViewOf(const Function *Helper) {
    auto [Entry, IsNew] = Plain.try_emplace(Helper);
    if (IsNew)
      for (ArrayRef<Move> View : PlainViews[Helper])
        if (!learn(View, {}).Words.changesAny())
          return Entry->second = View;
    return Entry->second;
  }

  const FirstValues &definitionsIn(const Frame *Call) {
    const Block &Body = Call ? Call->Callee->Body : Source;
    auto [Entry, IsNew] = Defined.try_emplace(&Body);
    if (IsNew)
      forEachStmt(Body, [&, &List = Entry->second](Stmt &S) {
        if (S.is(StmtKind::Assign) && S.Target->is(Op::Variable) &&
            S.Target->variable().Kind == Storage::Local &&
            !S.Value->isConstant() && !mentions(S.Value, S.Target) &&
            List.size() < caps::ViewedCells &&
            S.Value->size() < caps::ViewedCells)
          List.emplace_back(S.Target->variable().Name,
                            Printer().print(S.Value));
      });
    return Entry->second;
  }

  /// \p Code with its names and subscripts as \p Words has them.
  static std::string translateCode(StringRef Code, const Dictionary &Words) {
    auto IsInName = [](char C) { return isAlnum(C) || C == '_'; };
    std::string Result;
    while (!Code.empty()) {
      StringRef Gap = Code.take_until(IsInName);
      StringRef Token = Code.drop_front(Gap.size()).take_while(IsInName);
      Code = Code.drop_front(Gap.size() + Token.size());
      Result += Gap;
      if (!Token.empty() && !isDigit(Token[0]))
        Result += Words.translate(Token);
      else if (Gap.ends_with("[") && !Code.starts_with("]["))
        Result += Words.imageOf(SubscriptMark + Token.str()).substr(1);
      else
        Result += Token;
    }
    return Result;
  }

  /// If the view turns "run = x1 - x0" into the author's "rise = y1 - y0", it
  /// turns run into rise.
  void findTwins(Translation &T, const FirstValues &Locals) {
    for (const auto &[Name, Code] : Locals) {
      if (Locals.size() < 2 || T.Words.translate(Name) != Name)
        continue;
      const std::string Image = translateCode(Code, T.Words);
      auto Twin = find_if(
          Locals, [&](const auto &Other) { return Other.second == Image; });
      if (Image == Code || Twin == Locals.end() || Twin->first == Name)
        continue;
      T.Twins[Name] = Twin->first;
      T.Words.add(Known.split(Name), Known.split(Twin->first));
    }
  }

  const Translation &translationAt(const Stmt &S) {
    auto Found = Translations.find(S.Derived.View.data());
    if (Found != Translations.end())
      return Found->second;
    Translation Made =
        learn(S.Derived.View, S.From.Call ? plainViewOf(S.From.Call->Callee)
                                          : ArrayRef<Move>());
    if (Made.ChangesAny)
      findTwins(Made, definitionsIn(S.From.Call));
    return Translations.emplace(S.Derived.View.data(), std::move(Made))
        .first->second;
  }

  /// Proposes a name for the target of \p Store, under the view of \p Viewer.
  void propose(Stmt &Store, const Stmt &Viewer) {
    // A local that is itself displaced keeps its value, and so its name. So
    // does an address, which no transformation changes.
    if (Viewer.Derived.View.empty() || Store.Value->is(Op::Address) ||
        any_of(Store.Derived.Pending,
               [&](const Move &M) { return M.Target == Store.Target; }))
      return;
    const Translation &T = translationAt(Viewer);
    if (!T.ChangesAny)
      return;
    std::vector<Clue> Clues;
    forEachRead(Store.Value, [&](const Expr *Place) {
      if (Place->type().isScalar() && !Place->type().isPointer() &&
          Clues.size() < caps::ViewedCells)
        Clues.push_back({outputWords(Place), T.Replacing.contains(Place) ||
                                                 !newNameOf(Place).empty()});
    });
    const bool IsReplaced = any_of(Clues, std::mem_fn(&Clue::IsReplaced));
    const std::string Old = nameOfCell(Store.Target);
    const std::string New = IsReplaced && T.Twins.contains(Old)
                                ? T.Twins.lookup(Old).str()
                                : T.Words.translate(Old, Clues);
    if (New == Old)
      return;
    Store.Derived.Naming.Name = Cells[Store.Target].Name = Ctx.save(New);
    Store.Derived.Naming.IsSure = IsReplaced;
  }

  /// Names the copies that were passed to the helper which \p S is in.
  void nameArguments(const Stmt &S) {
    for (const Move &M : S.From.Call->Arguments) {
      const Expr *Given =
          M.Value->is(Op::Address) ? M.Value->operand(0) : M.Value;
      if (!Given->is(Op::Variable) ||
          !(Given->type().isScalar() || Given->type().Leaves))
        continue;
      for (const Expr *Cell : Ctx.leaves(Given))
        if (auto Found = Cells.find(Cell); Found != Cells.end())
          if (Stmt *Store = std::exchange(Found->second.Unnamed, nullptr);
              Store && !Dead.contains(Store))
            propose(*Store, S);
    }
  }

  /// Whether a call that \p Outer has made, directly or not, is \p Inner.
  static bool isInside(const Frame *Inner, const Frame *Outer) {
    while (Inner && Inner->Caller != Outer)
      Inner = Inner->Caller;
    return Inner;
  }

  /// \p Copy gave a local the result of a helper, and the output uses the
  /// helper's variable in its place. That takes over the local's name.
  void handOver(const Stmt &Copy) {
    const Variable &Local = *storageOf(Copy.Target);
    StringRef Name = newNameOf(Copy.Target);
    if (Name.empty())
      Name = Ctx.save(nameOfCell(Copy.Target));
    const Frame *Caller = Copy.From.Call;
    // A helper's "return" stores straight into the variable of its caller.
    while (Caller && none_of(Caller->Callee->Locals, [&](const Variable *V) {
             return V->Name == Local.Name && V->Ty == Local.Ty;
           }))
      Caller = Caller->Caller;
    if (Local.Declaration)
      Caller = nullptr;
    for (const Expr *Cell = Copy.Value; Cell;) {
      auto Found = Cells.find(Cell);
      if (Found == Cells.end() || Found->second.Stores.empty())
        return;
      History &Helpers = Found->second;
      const Variable &Owner = *storageOf(Cell);
      if (Owner.Declaration ||
          (!Owner.isIntroduced() && !isInside(Helpers.Call, Caller)))
        return;
      for (Stmt *Store : std::exchange(Helpers.Stores, {}))
        Store->Derived.Naming = {.Name = Name, .IsSure = true};
      Helpers.Name = Name;
      Cell = Helpers.CopyOf;
    }
  }

  /// \p Copy returned part of a helper's struct into the middle of an
  /// expression, where its caller had no name for it.
  void markNameless(const Stmt &Copy) {
    const Variable *Owner = storageOf(Copy.Value);
    if (!Owner || Owner->Kind != Storage::Local || Owner->Declaration ||
        Copy.Value->is(Op::Variable) ||
        Cells[Copy.Value].Call != Copy.From.Call)
      return;
    for (Stmt *Store : Cells[Copy.Value].Stores)
      Store->Derived.Naming.IsNeedless = true;
  }

  Context &Ctx;
  const Block &Source;
  const DenseSet<const Stmt *> &Dead;
  const Vocabulary Known;
  /// The words of the entry's parameters.
  Phrase GivenWords;
  const Frame *LastCall = nullptr;
  DenseMap<const Expr *, History> Cells;
  std::map<const Expr *, Phrase> Phrases;
  /// For each helper, the first views of it that change no sign and have
  /// nothing pending; and the one of them that changes no word either.
  std::map<const Function *, std::vector<ArrayRef<Move>>> PlainViews;
  std::map<const Function *, ArrayRef<Move>> Plain;
  std::map<const Block *, FirstValues> Defined;
  std::map<const Move *, Translation> Translations;
};
} // namespace

void proposeNames(Context &Ctx, Function &F, const Block &Source) {
  const Memory Mem(F);
  Liveness Solver(F, Mem);
  const DenseSet<const Stmt *> Dead = findDeadStores(Solver, Mem);
  findViews(Ctx, F, Dead);
  Proposer Worker(Ctx, F, Source, Dead);
  forEachStmt(F.Body, [&](Stmt &S) { Worker.visit(S); });
}

} // namespace symflat::laws
