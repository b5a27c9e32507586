//===- Comments.cpp - Keeps the author's comments true --------------------===//

#include "Names/Dictionary.h"
#include "Names/Names.h"
#include "Report/Report.h"

#include "llvm/ADT/StringExtras.h"

#include <map>
#include <set>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

static bool isProse(const Stmt *S) {
  return S->is(StmtKind::Comment) && !S->declaredHere() &&
         (S->Comment.starts_with("//") || S->Comment.starts_with("/*"));
}

namespace {
/// Knows which lines each comment speaks of, and whether any of them is left.
class Subjects {
public:
  Subjects(const Function &F, const Block &Source) : Source(Source) {
    DenseSet<unsigned> Declarations;
    forEachStmt(F.Body, [&](Stmt &S) {
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Variable))
          Declarations.insert(Node->variable().Declaration);
      });
    });
    forEachStmt(F.Body, [&](Stmt &S) {
      const Variable *Local = S.declaredHere();
      if (Local ? !Declarations.contains(Local->Declaration) : isProse(&S))
        return;
      Lines[S.From.Call].insert(S.From.At.Line);
      for (const Frame *Call = S.From.Call;
           Call && Lines[Call->Caller].insert(Call->CallSite.Line).second;)
        Call = Call->Caller;
    });
  }

  enum class Fate { Gone, StartIsGone, Stays };

  /// What has become of the code that \p Comment speaks of.
  Fate fateOf(const Stmt &Comment) {
    const Frame *Call = Comment.From.Call;
    auto Left = Lines.find(Call);
    if (Left == Lines.end())
      return Fate::Gone;
    const Block &Body = Call ? Call->Callee->Body : Source;
    if (Scanned.insert(&Body).second)
      scan(Body);
    auto Own = Spans.find({Comment.From.At.File, Comment.From.At.Line});
    if (Own == Spans.end())
      return Fate::Stays;
    auto [First, Last] = Own->second;
    auto Next = Left->second.lower_bound(First);
    return Next == Left->second.end() || *Next > Last ? Fate::Gone
           : *Next == First                           ? Fate::Stays
                                                      : Fate::StartIsGone;
  }

  /// The comments on adjacent lines at the start of \p Rest.
  ArrayRef<Stmt *> paragraphOf(ArrayRef<Stmt *> Rest) {
    size_t Count = 1;
    while (Count != Rest.size() && isProse(Rest[Count]) &&
           !endsLine(*Rest[0]) && !endsLine(*Rest[Count]) &&
           Rest[Count]->From.Call == Rest[0]->From.Call &&
           Rest[Count]->From.At.Line ==
               Rest[Count - 1]->From.At.Line + 1 +
                   Rest[Count - 1]->Comment.count('\n'))
      ++Count;
    return Rest.take_front(Count);
  }

  /// Whether \p Comment follows a statement on its line.
  bool endsLine(const Stmt &Comment) {
    const Location &At = Comment.From.At;
    return lineOf(At.File, At.Line)
        .value_or("")
        .take_front(At.Column - 1)
        .rtrim()
        .ends_with(";");
  }

private:
  std::optional<StringRef> lineOf(const SourceFile *File, unsigned Number) {
    auto [Entry, IsNew] = Texts.try_emplace(File);
    if (IsNew && File)
      append_range(Entry->second, split(File->Text, '\n'));
    return Number - 1 < Entry->second.size()
               ? std::optional(Entry->second[Number - 1])
               : std::nullopt;
  }

  bool followsBlankLine(const Location &At) {
    return lineOf(At.File, At.Line - 1).value_or("none").trim().empty();
  }

  /// A comment speaks of the statements up to the next one or a blank line. One
  /// that ended a line, and now stands before its call, speaks of that alone.
  void scan(const Block &Statements) {
    const Stmt *Open = nullptr;
    for (ArrayRef<Stmt *> Rest = Statements; !Rest.empty();) {
      Stmt *S = Rest.front();
      Rest = Rest.drop_front(isProse(S) ? paragraphOf(Rest).size() : 1);
      if (isProse(S) || followsBlankLine(S->From.At) ||
          (Open && endsLine(*Open) && S->From.At.Line > Open->From.At.Line))
        Open = isProse(S) ? S : nullptr;
      if (Open && Open != S)
        forEachStmt({S}, [&](Stmt &Part) {
          auto &[First, Last] =
              Spans
                  .try_emplace({Open->From.At.File, Open->From.At.Line},
                               S->From.At.Line, 0)
                  .first->second;
          Last = std::max(Last, Part.From.At.Line);
        });
      scan(S->Body);
      scan(S->Else);
    }
  }

  const Block &Source;
  /// For each call, the lines of its function that still have code.
  DenseMap<const Frame *, std::set<unsigned>> Lines;
  DenseSet<const Block *> Scanned;
  /// For the line of each comment, the first and the last that it speaks of.
  DenseMap<std::pair<const SourceFile *, unsigned>,
           std::pair<unsigned, unsigned>>
      Spans;
  DenseMap<const SourceFile *, std::vector<StringRef>> Texts;
};

/// Finds the comments that a transformation makes false.
class Doubts {
public:
  explicit Doubts(const Function &F) : F(F) {}

  /// Whether \p Comment has a word that means something else under \p Derived.
  bool holdsFor(StringRef Comment, const Provenance &Derived) {
    if (Derived.View.empty())
      return false;
    if (!Known)
      Known = vocabularyOf(F);
    auto [Entry, IsNew] = Changed.try_emplace(Derived.View.data());
    if (IsNew)
      Entry->second = findChanged(Derived);
    const StringSet<> &Words = Entry->second;
    return !Words.empty() &&
           any_of(Known->split(Comment), [&](const std::string &Word) {
             return Word != "a" &&
                    (Words.contains(Word) || isDirectional(Word));
           });
  }

private:
  StringSet<> findChanged(const Provenance &Derived) const {
    StringSet<> Words;
    if (describeCase(Derived).empty())
      return Words;
    for (const Move &M : Derived.View) {
      const Phrase Old = wordsOfCell(M.Target, *Known);
      const Phrase New = wordsOfCell(withoutSign(M.Value), *Known);
      for (const std::string &Word : Old)
        if (M.Value->is(Op::Negate) ? !isDigit(Word[0])
                                    : !is_contained(New, Word))
          Words.insert(Word);
    }
    return Words;
  }

  const Function &F;
  std::optional<Vocabulary> Known;
  std::map<const Move *, StringSet<>> Changed;
};
} // namespace

/// "// [x mirrored] Moves right." holds in the frame that the mark names.
static std::string marked(StringRef Comment, StringRef How) {
  StringRef Opening = Comment.take_front(
      2 + Comment.drop_front(2)
              .take_while([](char C) { return C == '/' || C == '!'; })
              .size());
  return (Opening + " [" + How + "] " +
          Comment.drop_front(Opening.size()).ltrim(" "))
      .str();
}

namespace {
class Reviewer {
public:
  Reviewer(const Function &F, const Block &Source)
      : Code(F, Source), Doubt(F) {}

  /// \p Before is the last statement on the way to \p Statements, if any.
  void judge(const Block &Statements, const Stmt *Before) {
    for (ArrayRef<Stmt *> Rest = Statements, Own; !Rest.empty();
         Rest = Rest.drop_front(Own.size())) {
      Stmt *S = Rest.front();
      Own = isProse(S) ? Code.paragraphOf(Rest) : Rest.take_front();
      if (isProse(S)) {
        judgeParagraph(Own, Rest, Before);
      } else if (!S->is(StmtKind::Comment)) {
        if (!S->Comment.empty())
          judgeUnder(Own, *S);
        judge(S->Body, S);
        judge(S->Else, S);
        Before = S;
      }
    }
  }

  void mend(Context &Ctx, Function &F) {
    // The reader loses nothing with a comment that another case still has.
    for (const auto &[Text, How] : False) {
      Stmt &First = *Text.front();
      if (!StillTrue.contains(placeOf(First)))
        First.Comment = Ctx.save(marked(First.Comment, How));
      else if (isProse(&First))
        Dropped.insert(Text.begin(), Text.end());
      else
        First.Comment = "";
    }
    forEachBlock(F.Body, [&](Block &Statements) {
      erase_if(Statements, [&](const Stmt *S) { return Dropped.contains(S); });
    });
  }

private:
  using Place = std::tuple<const SourceFile *, unsigned, unsigned>;
  static Place placeOf(const Stmt &S) {
    return {S.From.At.File, S.From.At.Line, S.From.At.Column};
  }

  void judgeParagraph(ArrayRef<Stmt *> Text, ArrayRef<Stmt *> Rest,
                      const Stmt *Before) {
    Stmt *const *Next =
        find_if(Rest, [](const Stmt *S) { return !S->is(StmtKind::Comment); });
    const Subjects::Fate Fate = Code.fateOf(*Text.front());
    // One that ends a block of the entry speaks of nothing that could go.
    if (const Passage *Own = Text.back()->From.Text;
        Own && Own->IsOfEntry && !Code.endsLine(*Text.back()) &&
        Own->slice({Own->Extent.End, UINT_MAX}).ltrim().starts_with("}"))
      return;
    if (Next == Rest.end() || Fate == Subjects::Fate::Gone)
      Dropped.insert(Text.begin(), Text.end());
    else if (Fate == Subjects::Fate::Stays)
      judgeUnder(Text, **Next);
    // It was written above the transformation, and so is not under it.
    else if (Before)
      judgeUnder(Text, *Before);
    else
      StillTrue.insert(placeOf(*Text.front()));
  }

  void judgeUnder(ArrayRef<Stmt *> Text, const Stmt &Near) {
    // The arguments of another call are nothing to this comment.
    Provenance Derived = Near.Derived;
    if (Near.From.Call != Text.front()->From.Call)
      Derived.View = Derived.Pending;
    if (any_of(Text, [&](const Stmt *S) {
          return Doubt.holdsFor(S->Comment, Derived);
        }))
      False.emplace_back(Text, describeCase(Derived));
    else
      StillTrue.insert(placeOf(*Text.front()));
  }

  Subjects Code;
  Doubts Doubt;
  DenseSet<const Stmt *> Dropped;
  DenseSet<Place> StillTrue;
  /// Each false comment, with the transformation that makes it so.
  std::vector<std::pair<ArrayRef<Stmt *>, std::string>> False;
};
} // namespace

void reviewComments(Context &Ctx, Function &F, const Block &Source) {
  if (!anyStmt(F.Body, [](const Stmt &S) { return !S.Comment.empty(); }))
    return;
  Reviewer Worker(F, Source);
  Worker.judge(F.Body, nullptr);
  Worker.mend(Ctx, F);
}

} // namespace symflat::laws
