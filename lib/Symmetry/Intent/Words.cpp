//===- Words.cpp - The words in names that come in pairs ------------------===//

#include "Intent/Words.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::mirror {

// In each table, commas part the rows and spaces the words of a row.

static constexpr llvm::StringLiteral AxisRows =
    "x y z,width height depth,w h d,wide high,horizontal vertical,horiz vert,"
    "horz vert,hor ver,h v,col row,cols rows,column row,columns rows";
/// These need not change when x and y do.
static constexpr llvm::StringLiteral OtherAxisRows[] = {"u v,s t",
                                                        "r g b,red green blue"};
/// The y axis points down on a screen, and up on paper.
static constexpr llvm::StringLiteral EdgeRows[] = {
    "left top,right bottom,left above,right below,left up,right down,"
    "west north,east south",
    "left bottom,right top,left below,right above,left down,right up,"
    "west south,east north"};
static constexpr llvm::StringLiteral SubscriptRows[] = {
    "", "[0] [1] [2]", "[0] [1] [2],[0][] [1][] [2][]"};
/// The rows of one entry go together.
static constexpr llvm::StringLiteral SideRows[] = {
    ("min max,minimum maximum,mins maxs,lo hi,low high,lower upper,"
     "lowest highest,least most,smallest largest,floor ceil,inf sup"),
    ("left right,l r,west east,cw ccw,prev next,pred succ,"
     "predecessor successor,previous next,first last,head tail,front back,"
     "before after,forward backward"),
    "bottom top,below above,down up,south north", "near far",
    "begin end,start end,start stop,from to"};
static constexpr llvm::StringLiteral OperandRows[] = {
    "1 2",     "0 1",          "a b",         "lhs rhs", "p q",
    "[0] [1]", "first second", "[0][] [1][]", "1 2,a b"};

static SmallVector<SmallVector<StringRef, 3>> rowsOf(StringRef Table) {
  SmallVector<SmallVector<StringRef, 3>> Rows;
  for (StringRef Row : split(Table, ','))
    if (!Row.empty())
      Row.split(Rows.emplace_back(), ' ');
  return Rows;
}

/// Each word, with its position in the first row that has it.
static const StringMap<unsigned> &lexicon() {
  static const StringMap<unsigned> All = [] {
    StringMap<unsigned> Words;
    for (StringRef Table : concat<const llvm::StringLiteral>(
             ArrayRef(AxisRows), OtherAxisRows, SideRows, EdgeRows,
             SubscriptRows, OperandRows))
      for (const auto &Row : rowsOf(Table))
        for (auto [Position, Word] : enumerate(Row))
          Words.try_emplace(Word, Position);
    return Words;
  }();
  return All;
}

/// Splits letters that neither their case nor an underscore sets apart.
static void splitRun(StringRef Run, SmallVectorImpl<StringRef> &Words) {
  auto IsWord = [](StringRef Text) { return lexicon().contains(Text.lower()); };
  auto SplitAt = [&](size_t Position) {
    splitRun(Run.take_front(Position), Words);
    splitRun(Run.drop_front(Position), Words);
  };
  if (Run.size() == 1 || IsWord(Run))
    return Words.push_back(Run);
  // A word of two letters would be found in too many long names.
  for (size_t Length = Run.size() - 1; Length >= (Run.size() > 4 ? 3 : 2);
       --Length) {
    if (IsWord(Run.take_front(Length)))
      return SplitAt(Length);
    if (IsWord(Run.take_back(Length)))
      return SplitAt(Run.size() - Length);
  }
  if (Run.size() <= 3 || StringRef("xyzhvlr").contains(toLower(Run.front())))
    return SplitAt(1);
  if (StringRef("xyz").contains(toLower(Run.back()))) {
    Words.push_back(Run.drop_back());
    return Words.push_back(Run.take_back());
  }
  Words.push_back(Run);
}

SmallVector<StringRef, 4> splitWords(StringRef Name) {
  if (Name.starts_with("["))
    return {Name};
  SmallVector<StringRef, 4> Words;
  while (!Name.empty()) {
    size_t Length = 1;
    if (isAlpha(Name.front())) {
      size_t Capitals = Name.take_while(isUpper).size();
      size_t Small = Name.drop_front(Capitals).take_while(isLower).size();
      // In "HLine", the last capital begins the next word.
      Length = Capitals > 1 ? Capitals - (Small != 0) : Capitals + Small;
      splitRun(Name.take_front(Length), Words);
    } else if (isDigit(Name.front())) {
      Words.push_back(Name.take_front());
    }
    Name = Name.drop_front(Length);
  }
  return Words;
}

/// \p Word, with the capitals of \p Model.
static std::string inCaseOf(StringRef Model, StringRef Word) {
  std::string Result = isUpper(Model.back()) ? Word.upper() : Word.str();
  if (isUpper(Model.front()))
    Result.front() = toUpper(Result.front());
  return Result;
}

std::vector<std::string> Renaming::imagesOf(StringRef Name,
                                            bool Inverse) const {
  constexpr size_t MostImages = 32;
  const auto &Table = Inverse ? Backward : Forward;
  // Those in which every word changes come first. A letter may also be no word
  // at all, as the "d" in "dx", and stay.
  std::vector<std::string> Images = {""};
  const char *Done = Name.begin();
  for (StringRef Word : splitWords(Name)) {
    auto Found = Table.find(Word.lower());
    if (Found == Table.end() || Images.size() > MostImages)
      continue;
    std::vector<std::string> Longer;
    for (std::string &Start : Images) {
      Start.append(Done, Word.begin());
      for (StringRef New : Found->second)
        Longer.push_back(Start + inCaseOf(Word, New));
      Longer.push_back(Start + Word.str());
    }
    Images = std::move(Longer);
    Done = Word.end();
  }
  for (std::string &Image : Images)
    Image.append(Done, Name.end());
  erase(Images, Name);
  return Images;
}

std::optional<unsigned> Renaming::rankOf(StringRef Name) const {
  StringRef Best;
  for (StringRef Word : splitWords(Name))
    if (Word.size() >= Best.size() && Ranks.contains(Word.lower()))
      Best = Word;
  return Best.empty() ? std::nullopt
                      : std::optional(Ranks.lookup(Best.lower()));
}

/// Has the word at each position of \p Cycle become that at the next.
static void addRows(Renaming &To, StringRef Table, ArrayRef<unsigned> Cycle) {
  for (const auto &Row : rowsOf(Table))
    if (Row.size() > *max_element(Cycle))
      for (auto [Index, From] : enumerate(Cycle)) {
        StringRef Next = Row[Cycle[(Index + 1) % Cycle.size()]];
        To.Ranks.try_emplace(Row[From], From);
        To.Forward[Row[From]].push_back(Next);
        To.Backward[Next].push_back(Row[From]);
      }
}

static std::vector<Renaming> makeRenamings() {
  std::vector<Renaming> All(1);
  const std::vector<unsigned> Cycles[] = {
      {0, 1}, {0, 2}, {1, 2}, {0, 1, 2}, {0, 2, 1}};
  for (StringRef Subscripts : SubscriptRows)
    for (const std::vector<unsigned> &Cycle : Cycles)
      for (StringRef Edges :
           ArrayRef(EdgeRows).take_front(&Cycle == Cycles ? 2 : 1)) {
        Renaming &New = All.emplace_back(Renaming{Renaming::Axes});
        New.IsCycle = Cycle.size() > 2;
        for (StringRef Table : {StringRef(AxisRows), Edges, Subscripts})
          addRows(New, Table, Cycle);
      }
  for (StringRef Table : OtherAxisRows)
    for (const std::vector<unsigned> &Cycle : ArrayRef(Cycles).take_front(3))
      addRows(All.emplace_back(Renaming{Renaming::Axes}), Table, Cycle);
  Renaming AllSides{Renaming::Sides};
  for (StringRef Table : SideRows) {
    addRows(All.emplace_back(Renaming{Renaming::Sides}), Table, {0, 1});
    addRows(AllSides, Table, {0, 1});
  }
  All.push_back(std::move(AllSides));
  // These go as well with either side, as in "head = next" and "prev = head".
  for (Renaming &Each : All)
    for (StringRef End : {"first", "last", "head", "tail", "front", "back"})
      Each.Ranks.erase(End);
  for (StringRef Table : OperandRows)
    addRows(All.emplace_back(Renaming{Renaming::Operands}), Table, {0, 1});
  return All;
}

ArrayRef<Renaming> knownRenamings() {
  static const std::vector<Renaming> All = makeRenamings();
  return All;
}

std::optional<unsigned> axisOf(StringRef Name) {
  static constexpr llvm::StringLiteral Along =
      "x [0] left right west east col column,"
      "y [1] top bottom above below up down north south row,"
      "z [2] near far";
  for (StringRef Word : splitWords(Name))
    for (auto [Axis, Row] : enumerate(rowsOf(Along)))
      if (is_contained(Row, Word.lower()))
        return Axis;
  return std::nullopt;
}

bool namesDirection(StringRef Word) {
  return is_contained({"x", "y", "horizontal", "horiz", "horz", "vertical",
                       "vert", "axis", "dir", "direction", "side",
                       "orientation"},
                      StringRef(Word.lower()));
}

bool comesBefore(StringRef A, StringRef B) {
  SmallVector<StringRef, 4> Own = splitWords(A);
  SmallVector<StringRef, 4> Its = splitWords(B);
  for (auto [First, Second] : zip(Own, Its))
    if (First != Second)
      return isDigit(First.front()) || First.size() == 1
                 ? First < Second
                 : lexicon().lookup(First.lower()) <
                       lexicon().lookup(Second.lower());
  return false;
}

} // namespace symflat::mirror
