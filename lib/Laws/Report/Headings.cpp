//===- Headings.cpp - Heads each case with a comment ----------------------===//

#include "Analysis/Transformations.h"
#include "Report/Report.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Whether \p Statements are a single one, on variables that \p Pending leaves
/// alone, such as "++count".
static bool isAside(const Block &Statements, ArrayRef<Move> Pending) {
  if (Statements.size() != 1 || !Statements[0]->is(StmtKind::Assign))
    return false;
  bool IsTouched = false;
  forEachNode(*Statements[0], [&](const Expr *Node) {
    if (Node->isPlace())
      IsTouched |=
          !Node->is(Op::Variable) ||
          any_of(Pending, [&](const Move &M) { return M.Target == Node; });
  });
  return !IsTouched;
}

namespace {
/// One statement of the source, in one call.
using Original = std::tuple<const Frame *, unsigned, unsigned>;
} // namespace

static Original originalOf(const Stmt &S) {
  return {S.From.Call, S.From.At.Line, S.From.At.Column};
}

/// Calls \p Visit on what computes in \p Arm, and in the cases that it ends
/// with.
static void forEachInCase(const Block &Arm, unsigned Depth,
                          function_ref<void(const Stmt &)> Visit) {
  for (const Stmt *S : Arm)
    if (S->Value && !S->Value->isConstant())
      Visit(*S);
  if (!Depth || Arm.empty() || !Arm.back()->is(StmtKind::If))
    return;
  forEachInCase(Arm.back()->Body, Depth - 1, Visit);
  forEachInCase(Arm.back()->Else, Depth - 1, Visit);
}

/// The statements that both branches of \p S have a copy of, if they are there
/// under different transformations.
static DenseSet<Original> findSpecialised(const Stmt &S) {
  constexpr unsigned Depth = 2;
  DenseSet<Original> Shared;
  if (!S.is(StmtKind::If) || S.Else.empty())
    return Shared;
  DenseMap<Original, const Stmt *> InBody;
  forEachInCase(S.Body, Depth, [&](const Stmt &Part) {
    InBody.try_emplace(originalOf(Part), &Part);
  });
  forEachInCase(S.Else, Depth, [&](const Stmt &Part) {
    if (const Stmt *Twin = InBody.lookup(originalOf(Part));
        Twin && Twin->Derived.View != Part.Derived.View)
      Shared.insert(originalOf(Part));
  });
  return Shared;
}

namespace {
class Header {
public:
  Header(Context &Ctx, const Function &F) : Ctx(Ctx) {
    forEachStmt(F.Body, [&](Stmt &S) {
      if ((S.is(StmtKind::If) && S.Written != Form::Expression) ||
          S.is(StmtKind::Loop))
        Branching.insert(S.From.Call);
    });
  }

  /// What the reader has been told on the way to a statement.
  struct Told {
    const Frame *Call = nullptr;
    /// The transformation, in words.
    StringRef How;
    ArrayRef<Move> Pending;
    /// Whether the statement is in a branch or loop, where cases can begin.
    bool IsNested = false;
    /// The statement under the last heading in this block.
    const Stmt *Head = nullptr;
  };

  /// \p Case has those of \p Statements that another case has too.
  void run(Block &Statements, Told Reader, const DenseSet<Original> &Case) {
    // A case that divides again leaves the heading to its parts.
    const bool Divides = !Case.empty() && any_of(Statements, [](const Stmt *S) {
      return !findSpecialised(*S).empty();
    });
    Block Result;
    for (Stmt *S : Statements) {
      if (!S->is(StmtKind::Comment) && !(Divides && !S->From.Call))
        if (std::string Heading = headingFor(*S, Statements, Reader,
                                             !Divides && !Reader.Head &&
                                                 Case.contains(originalOf(*S)));
            !Heading.empty())
          insertHeading(Result, *S, Heading);
      Result.push_back(S);
      // No case begins under the entry's own test unless more is pending there.
      const Told Inside{Reader.Call, Reader.How,
                        S->From.Call ? Reader.Pending : S->Derived.Pending,
                        /*IsNested=*/true};
      const DenseSet<Original> Shared = findSpecialised(*S);
      run(S->Body, Inside, Shared);
      if (!S->is(StmtKind::Loop))
        run(S->Else, Inside, Shared);
    }
    Statements = std::move(Result);
  }

private:
  /// Puts \p Heading at the end of \p Before, but above what goes with \p S:
  /// its own function's comments, and the assignments that start a for loop.
  void insertHeading(Block &Before, const Stmt &S, StringRef Heading) {
    auto Above = find_if(reverse(Before), [&](const Stmt *Other) {
      return Other->is(StmtKind::Comment)
                 ? Other->From.Call != S.From.Call
                 : S.Written != Form::For || !Other->is(StmtKind::Assign) ||
                       Other->From.At.Line != S.From.At.Line;
    });
    Before.insert(Above.base(),
                  Ctx.make(Stmt{.Kind = StmtKind::Comment,
                                .From = S.From,
                                .Comment = Ctx.save(("// " + Heading).str()),
                                .Derived = {S.Derived.Pending}}));
  }

  /// Whether \p S is \p Head again, in a later round of an unrolled loop.
  static bool repeats(const Stmt &S, const Stmt *Head) {
    return Head && Head->From.Call && originalOf(S) == originalOf(*Head) &&
           !S.Body.empty() && S.Kind == Head->Kind &&
           S.Derived.Pending != Head->Derived.Pending;
  }

  StringRef inWords(const Provenance &Derived) {
    auto [Entry, IsNew] =
        Descriptions.try_emplace({Derived.Pending.data(), Derived.View.data()});
    if (IsNew)
      Entry->second = Ctx.save(describeCase(Derived));
    return Entry->second;
  }

  std::string headingFor(const Stmt &S, const Block &Around, Told &Reader,
                         bool StartsCase) {
    if (repeats(S, Reader.Head))
      Reader.Call = S.From.Call->Caller;
    const Frame *Case = S.From.Call;
    while (Case && !Branching.contains(Case) && !isWithin(Reader.Call, Case))
      Case = Case->Caller;
    const bool IsNewCall = !isWithin(Reader.Call, Case);
    const bool Computes = S.Value && !S.Value->isConstant() &&
                          !(S.is(StmtKind::Assign) && isAtom(S.Value));
    if (!IsNewCall && !StartsCase && !(Reader.IsNested && Computes))
      return "";
    StringRef How = inWords(S.Derived);
    if (!IsNewCall && !StartsCase &&
        (How.empty() || How == Reader.How ||
         (!S.From.Call && (S.Derived.Pending == Reader.Pending ||
                           isAside(Around, S.Derived.Pending)))))
      return "";
    if (!IsNewCall && !isWithin(Reader.Call, S.From.Call))
      Case = S.From.Call;
    std::string Name = isWithin(Reader.Call, Case) ? "" : Case->Callee->Name;
    Reader = {Case, How, S.Derived.Pending, Reader.IsNested, &S};
    if (How.empty())
      return Name.empty() ? "as given" : Name;
    return Name + (Name.empty() ? "" : ", ") + How.str();
  }

  Context &Ctx;
  /// The calls whose own code has a conditional or a loop.
  DenseSet<const Frame *> Branching;
  DenseMap<std::pair<const Move *, const Move *>, StringRef> Descriptions;
};
} // namespace

void headCases(Context &Ctx, Function &F) {
  Header(Ctx, F).run(F.Body, {}, {});
}

} // namespace symflat::laws
