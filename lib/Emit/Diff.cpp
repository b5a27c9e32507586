//===- Diff.cpp - Prints the changes to a file ----------------------------===//
//
// The lines that occur just once in both texts anchor the comparison, as in
// patience diff. That takes near-linear time, and suits a rewrite that replaces
// whole functions.
//
//===----------------------------------------------------------------------===//

#include "symflat/Emit/Emit.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::emit {

using Lines = ArrayRef<StringRef>;
/// The lines of both texts in order, each with ' ', '-' or '+'.
using Script = std::vector<std::pair<char, StringRef>>;

static std::vector<StringRef> linesOf(StringRef Text) {
  std::vector<StringRef> Result;
  for (; !Text.empty(); Text = Text.drop_front(Result.back().size()))
    Result.push_back(
        Text.take_front(std::min(Text.find('\n'), Text.size() - 1) + 1));
  return Result;
}

/// The longest run of unique lines that both texts have in the same order.
static std::vector<std::pair<size_t, size_t>> findAnchors(Lines Old,
                                                          Lines New) {
  struct Occurrences {
    unsigned InOld = 0, InNew = 0;
    size_t NewPosition = 0;
  };
  StringMap<Occurrences> Counts;
  for (StringRef Line : Old)
    ++Counts[Line].InOld;
  for (auto [I, Line] : enumerate(New)) {
    ++Counts[Line].InNew;
    Counts[Line].NewPosition = I;
  }
  auto Partner = [&](size_t I) { return Counts[Old[I]].NewPosition; };
  std::vector<size_t> Ends;
  std::vector<std::optional<size_t>> Previous(Old.size());
  for (auto [I, Line] : enumerate(Old)) {
    if (Counts[Line].InOld != 1 || Counts[Line].InNew != 1)
      continue;
    size_t Length = partition_point(Ends,
                                    [&, I = I](size_t End) {
                                      return Partner(End) < Partner(I);
                                    }) -
                    Ends.begin();
    Previous[I] = Length ? std::optional(Ends[Length - 1]) : std::nullopt;
    Ends.resize(std::max(Ends.size(), Length + 1));
    Ends[Length] = I;
  }
  std::vector<std::pair<size_t, size_t>> Anchors;
  for (auto I = Ends.empty() ? std::nullopt : std::optional(Ends.back()); I;
       I = Previous[*I])
    Anchors.emplace_back(*I, Partner(*I));
  return {Anchors.rbegin(), Anchors.rend()};
}

/// Compares stretches that have no anchor: only their ends can match.
static void compareEnds(Lines Old, Lines New, Script &Out) {
  size_t Head =
      std::mismatch(Old.begin(), Old.end(), New.begin(), New.end()).first -
      Old.begin();
  size_t Tail = std::mismatch(Old.rbegin(), Old.rend() - Head, New.rbegin(),
                              New.rend() - Head)
                    .first -
                Old.rbegin();
  for (auto [Sign, Part] :
       {std::pair(' ', Old.take_front(Head)),
        std::pair('-', Old.drop_front(Head).drop_back(Tail)),
        std::pair('+', New.drop_front(Head).drop_back(Tail)),
        std::pair(' ', Old.take_back(Tail))})
    for (StringRef Line : Part)
      Out.emplace_back(Sign, Line);
}

std::string unifiedDiff(StringRef Path, StringRef Old, StringRef New) {
  if (Old == New)
    return "";
  std::vector<StringRef> Before = linesOf(Old), After = linesOf(New);
  Script All;
  size_t I = 0, J = 0;
  for (auto [NextI, NextJ] : findAnchors(Before, After)) {
    compareEnds(Lines(Before).slice(I, NextI - I),
                Lines(After).slice(J, NextJ - J), All);
    std::tie(I, J) = std::pair(NextI, NextJ);
  }
  compareEnds(Lines(Before).drop_front(I), Lines(After).drop_front(J), All);

  constexpr size_t Context = 3;
  // The tab tells patch where a name with spaces ends.
  std::string Result =
      formatv("--- {0}\t(original)\n+++ {0}\t(flattened)\n", Path);
  auto IsChange = [](const Script::value_type &Line) {
    return Line.first != ' ';
  };
  size_t OldLine = 1, NewLine = 1;
  for (auto Done = All.begin(), First = find_if(All, IsChange);
       First != All.end(); First = std::find_if(Done, All.end(), IsChange)) {
    auto Begin = First - std::min<size_t>(Context, First - Done);
    auto Last = First;
    for (auto Next = First;
         Next != All.end() &&
         Next - Last <= static_cast<ptrdiff_t>(2 * Context + 1);
         ++Next)
      Last = IsChange(*Next) ? Next : Last;
    OldLine += Begin - Done;
    NewLine += Begin - Done;
    Done = Last + 1 + std::min<size_t>(Context, All.end() - Last - 1);
    std::string Hunk;
    size_t OldCount = 0, NewCount = 0;
    for (auto [Sign, Line] : make_range(Begin, Done)) {
      OldCount += Sign != '+';
      NewCount += Sign != '-';
      Hunk += Sign + Line.str() +
              (Line.ends_with("\n") ? "" : "\n\\ No newline at end of file\n");
    }
    Result += formatv("@@ -{0},{1} +{2},{3} @@\n", OldLine - !OldCount,
                      OldCount, NewLine - !NewCount, NewCount)
                  .str() +
              Hunk;
    OldLine += OldCount;
    NewLine += NewCount;
  }
  return Result;
}

} // namespace symflat::emit
