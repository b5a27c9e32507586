//===- ArgumentTable.cpp - Tables as people and spreadsheets save them ----===//

#include "symflat/Verify/Count.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

/// \p Cell without the marks that a spreadsheet or a word processor adds.
static std::string plainCell(StringRef Cell) {
  std::string Text = Cell.str();
  static constexpr std::pair<StringLiteral, StringLiteral> Substitutes[] = {
      {"\xE2\x88\x92", "-"}, {"\xC2\xA0", " "}};
  for (auto [Typeset, Plain] : Substitutes)
    for (size_t At = 0; (At = Text.find(Typeset, At)) != std::string::npos;)
      Text.replace(At, Typeset.size(), Plain);
  StringRef Trimmed = StringRef(Text).trim();
  return Trimmed == "TRUE" || Trimmed == "FALSE" || Trimmed == "True" ||
                 Trimmed == "False"
             ? Trimmed.lower()
             : Trimmed.str();
}

/// Takes one row from the front of \p Text, up to its line end. \returns false
/// if a quote is never closed.
static bool takeRow(StringRef &Text, char Separator,
                    std::vector<std::string> &Cells) {
  Cells.emplace_back();
  int Depth = 0;
  bool Quoted = false;
  while (!Text.empty() && (Quoted || (Text[0] != '\n' && Text[0] != '\r'))) {
    char C = Text.front();
    Text = Text.drop_front();
    StringRef SoFar = StringRef(Cells.back()).trim();
    if (C == '"' && Quoted && Text.consume_front("\"")) {
      Cells.back() += C;
    } else if (C == '"' && (Quoted || SoFar.empty() || SoFar.back() == '=')) {
      Quoted = !Quoted;
    } else if (C != Separator || Quoted || Depth > 0) {
      Depth += Quoted ? 0 : (C == '{') - (C == '}');
      Cells.back() += C;
    } else if (C != ' ' || !SoFar.empty()) {
      Cells.emplace_back();
    }
  }
  transform(Cells, Cells.begin(), plainCell);
  return !Quoted;
}

static size_t countLineEnds(StringRef Text) {
  return Text.count('\n') + Text.count('\r') - Text.count("\r\n");
}

static Expected<std::vector<ArgumentRow>>
splitRows(StringRef Text, StringRef Path, char Separator) {
  std::vector<ArgumentRow> Rows;
  for (size_t Line = 1; !Text.empty();) {
    StringRef Start = Text;
    ArgumentRow Row{.Origin = (Path + ":" + Twine(Line)).str()};
    if (Text.ltrim(" \t").starts_with("#"))
      Text = Text.substr(Text.find_first_of("\r\n"));
    else if (!takeRow(Text, Separator, Row.Values))
      return createStringError(Row.Origin + ": a quote is never closed");
    Text = Text.substr(Text.starts_with("\r\n") ? 2 : 1);
    Line += countLineEnds(Start.drop_back(Text.size()));
    if (any_of(Row.Values, [](StringRef Cell) { return !Cell.empty(); }))
      Rows.push_back(std::move(Row));
  }
  return Rows;
}

namespace {
/// What a cell says about the way in which its table writes numbers.
struct Numeral {
  /// The '.' or ',' in it, or zero.
  char Mark = 0;
  /// Whether the mark could also set off thousands, as in "1,234".
  bool IsAmbiguous = false;
};
} // namespace

static std::optional<Numeral> readNumeral(StringRef Cell) {
  auto TakeDigits = [&] {
    StringRef Digits = Cell.take_while(isDigit);
    Cell = Cell.drop_front(Digits.size());
    return Digits;
  };
  if (!Cell.consume_front("-"))
    Cell.consume_front("+");
  StringRef Whole = TakeDigits(), Fraction;
  Numeral Result;
  if (Cell.starts_with(".") || Cell.starts_with(",")) {
    Result.Mark = Cell.front();
    Cell = Cell.drop_front();
    Fraction = TakeDigits();
  }
  if (Result.Mark ? Fraction.empty() : Whole.empty())
    return std::nullopt;
  Result.IsAmbiguous = Cell.empty() && Fraction.size() == 3 && !Whole.empty() &&
                       Whole.size() <= 3 && Whole.front() != '0';
  if (Cell.consume_front_insensitive("e"))
    Cell = Cell.ltrim("+-").drop_while(isDigit);
  return Cell.empty() ? std::make_optional(Result) : std::nullopt;
}

static bool isValueCell(StringRef Cell) {
  auto [Name, Value] = Cell.split('=');
  if (!Value.empty() && !Name.trim().contains(' '))
    Cell = Value.trim();
  return readNumeral(Cell) || Cell.starts_with("{") ||
         is_contained({"true", "false", "null", "nullptr", "nan", "inf", "-inf",
                       "infinity", "-infinity"},
                      Cell.lower());
}

/// The separator that yields the most values in the first rows of \p Text.
static char chooseSeparator(StringRef Text) {
  constexpr size_t SampleBytes = 1 << 16;
  char Best = ',';
  size_t MostValues = 0;
  // "1,5;2,5" has two values either way, and then the semicolon is meant. A
  // label may well hold a space, so that is the last resort.
  for (char Separator : {';', '\t', '|', ',', ' '}) {
    if (Separator == ' ' && MostValues)
      break;
    size_t Values = 0;
    bool Splits = Separator == ',';
    for (StringRef Rest = Text.take_front(SampleBytes); !Rest.empty();
         Rest = Rest.substr(1)) {
      std::vector<std::string> Cells;
      if (Rest.ltrim(" \t").starts_with("#"))
        Rest = Rest.substr(Rest.find_first_of("\r\n"));
      else
        takeRow(Rest, Separator, Cells);
      size_t Found = count_if(Cells, isValueCell);
      Values += Found;
      Splits |= Found && Cells.size() > 1;
    }
    if (Splits && Values > MostValues)
      std::tie(Best, MostValues) = std::pair(Separator, Values);
  }
  return Best;
}

/// Turns decimal commas into points, and notes the cells that cannot be told.
static void settleDecimalMarks(MutableArrayRef<ArgumentRow> Rows) {
  bool HasPoints = false, HasCommas = false;
  for (const ArgumentRow &Row : Rows)
    for (StringRef Cell : Row.Values)
      if (auto Number = readNumeral(Cell); Number && !Number->IsAmbiguous) {
        HasPoints |= Number->Mark == '.';
        HasCommas |= Number->Mark == ',';
      }
  for (ArgumentRow &Row : Rows)
    for (auto [Column, Cell] : enumerate(Row.Values)) {
      std::optional<Numeral> Number = readNumeral(Cell);
      if (!Number || !Number->Mark)
        continue;
      bool IsUsual = Number->Mark == ',' ? HasCommas && !HasPoints
                                         : HasPoints || !HasCommas;
      if (Number->IsAmbiguous && !IsUsual)
        Row.AmbiguousColumns.push_back(Column);
      else
        Cell[Cell.find(Number->Mark)] = '.';
    }
}

/// A title or a header has no cell that even starts as a number does.
static ArgumentRow::Content classifyRow(ArrayRef<std::string> Cells) {
  size_t Values = count_if(Cells, isValueCell);
  if (Values > 1 || Values + count(Cells, "") == Cells.size())
    return ArgumentRow::Content::Values;
  bool HasDigits = any_of(Cells, [](StringRef Cell) {
    Cell = Cell.ltrim("+-.");
    return !Cell.empty() && isDigit(Cell.front());
  });
  return Values || HasDigits ? ArgumentRow::Content::Mixed
                             : ArgumentRow::Content::Words;
}

Expected<std::vector<ArgumentRow>> parseArgumentTable(StringRef Text,
                                                      StringRef Path) {
  Text.consume_front("\xEF\xBB\xBF");
  // Excel's first line "sep=;" is no value. The separator shows without it.
  std::string Commented;
  if (Text.starts_with("sep=") && Text.find_first_of("\r\n") == strlen("sep=;"))
    Text = Commented = "#" + Text.str();
  Expected<std::vector<ArgumentRow>> Rows =
      splitRows(Text, Path, chooseSeparator(Text));
  if (!Rows)
    return Rows;
  // It would count as one more input, and skew the mean.
  if (Rows->size() > 2 &&
      is_contained({"total", "totals", "grand total", "sum"},
                   StringRef(Rows->back().Values[0]).rtrim(':').lower()))
    return createStringError(Rows->back().Origin +
                             ": this looks like a row of totals; delete it, "
                             "or give it another label");
  for (ArgumentRow &Row : *Rows)
    Row.Holds = classifyRow(Row.Values);
  settleDecimalMarks(*Rows);
  return Rows;
}

} // namespace symflat
