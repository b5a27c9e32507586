//===- Arguments.cpp - An input that the user spelled out -----------------===//

#include "Run/Arguments.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

std::vector<std::string> splitArguments(StringRef Text) {
  if (Text.trim().empty())
    return {};
  std::vector<std::string> Items(1);
  int Depth = 0;
  bool Quoted = false;
  for (char C : Text) {
    Depth += Quoted ? 0 : (C == '{') - (C == '}');
    if (C == '"')
      Quoted = !Quoted;
    else if (C == ',' && !Depth && !Quoted)
      Items.emplace_back();
    else
      Items.back() += C;
  }
  for (std::string &Item : Items)
    Item = StringRef(Item).trim().str();
  return Items;
}

namespace check {

Case initialState(const World &Inputs, const Program &Code) {
  Case Result;
  for (auto [Index, S] : enumerate(Inputs.Slots)) {
    std::optional<Bits> Value = Inputs.firstValue(S, Code);
    bool IsPointer = S.Target;
    Result.Values.push_back(IsPointer ? Value == Bits(0) : Value.value_or(0));
    if (!IsPointer && !Value)
      Result.Missing.push_back(Index);
  }
  return Result;
}

namespace {

/// Something that the user can give a value: a number, or several.
struct NamedPart {
  std::string Name;
  /// The slots of its numbers.
  std::vector<unsigned> Numbers;
  /// How many of them it takes without braces.
  size_t Arity = 0;
  /// The slot of the pointer that it lies behind, if that may be null.
  std::optional<unsigned> Pointer;
};

class Binder {
public:
  Binder(const World &Inputs, Case &Result) : Inputs(Inputs), Result(Result) {}

  std::optional<NamedPart> find(StringRef Name) const;
  std::vector<std::string> namesLike(StringRef Heading) const;
  Error bind(ArrayRef<std::string> Items);

private:
  NamedPart placeOf(const Object &Whole) const;
  Error fill(const NamedPart &To, ArrayRef<std::string> &Items);

  const World &Inputs;
  Case &Result;
  DenseSet<unsigned> Given;
};

} // namespace

NamedPart Binder::placeOf(const Object &Whole) const {
  NamedPart Found{Whole.Name};
  const Object *Holder = &Whole;
  uint64_t FirstEnd = Whole.Type->Size;
  if (Whole.Type->Is == Shape::Pointer) {
    Holder = &Inputs.Objects[Inputs.Slots[Whole.FirstSlot].Target];
    FirstEnd = Whole.Type->Element->Size;
    if (Whole.Type->Nullable)
      Found.Pointer = Whole.FirstSlot;
  }
  for (auto [Index, S] : enumerate(Inputs.slotsOf(*Holder)))
    if (!S.Target) {
      Found.Numbers.push_back(Holder->FirstSlot + Index);
      Found.Arity += offsetOf(S.At) < FirstEnd;
    }
  return Found;
}

std::optional<NamedPart> Binder::find(StringRef Name) const {
  for (const Object &O : drop_begin(Inputs.Objects, ResultRegion + 1))
    if (O.Name == Name)
      return placeOf(O);
  for (const std::string &Full : {Name.str(), "this->" + Name.str()})
    for (auto [Index, S] : enumerate(Inputs.Slots))
      if (!S.Target && Inputs.nameAt(S.At) == Full)
        return NamedPart{Full, {unsigned(Index)}, 1};
  return std::nullopt;
}

/// The letters and digits of \p Name in lower case, without a unit in brackets.
static std::string foldName(StringRef Name) {
  std::string Folded = Name.split('(').first.split(" [").first.lower();
  erase_if(Folded, [](char C) { return isASCII(C) && !isAlnum(C); });
  return Folded;
}

/// The inputs that \p Heading would name if it were spelled as in the code.
std::vector<std::string> Binder::namesLike(StringRef Heading) const {
  std::vector<std::string> Names;
  std::string Folded = foldName(Heading);
  auto Consider = [&](StringRef Name) {
    Name.consume_front("this->");
    if (!Folded.empty() && foldName(Name) == Folded &&
        !is_contained(Names, Name))
      Names.push_back(Name.str());
  };
  for (const Object &O : drop_begin(Inputs.Objects, ResultRegion + 1))
    Consider(O.Name);
  if (Names.empty())
    for (const Slot &S : Inputs.Slots)
      if (!S.Target)
        Consider(Inputs.nameAt(S.At));
  return Names;
}

/// The numbers in \p Text, however it nests its braces.
static std::vector<std::string> withoutBraces(StringRef Text) {
  std::string Plain = Text.str();
  erase_if(Plain, [](char C) { return C == '{' || C == '}'; });
  return splitArguments(Plain);
}

/// Takes the values for \p To from the front of \p Items.
Error Binder::fill(const NamedPart &To, ArrayRef<std::string> &Items) {
  StringRef First = Items.empty() ? StringRef() : Items.front();
  if (To.Pointer && (First.equals_insensitive("null") || First == "nullptr")) {
    Result.Values[*To.Pointer] = 1;
    Given.insert(To.Numbers.begin(), To.Numbers.end());
    Items = Items.drop_front();
    return Error::success();
  }
  bool Braced = First.starts_with("{") && First.ends_with("}");
  std::vector<std::string> Texts =
      Braced ? withoutBraces(First) : Items.take_front(To.Arity).vec();
  Items = Items.drop_front(Braced ? 1 : Texts.size());
  if (Texts.size() < To.Arity)
    return createStringError("too few values: '" + To.Name + "' needs " +
                             Twine(To.Arity));
  if (Texts.size() > To.Numbers.size())
    return createStringError("too many values: '" + To.Name + "' holds " +
                             Twine(To.Numbers.size()));
  if (To.Pointer)
    Result.Values[*To.Pointer] = 0;
  for (auto [Text, Index] : zip(Texts, To.Numbers)) {
    const Slot &S = Inputs.Slots[Index];
    std::optional<Bits> Value = parseNumber(Text, *S.Type);
    if (!Value)
      return createStringError("'" + Text + "' is not a value that '" +
                               Inputs.nameAt(S.At) + "' can hold");
    Result.Values[Index] = *Value;
    Given.insert(Index);
  }
  return Error::success();
}

Error Binder::bind(ArrayRef<std::string> Items) {
  std::vector<std::string> Unnamed;
  for (StringRef Item : Items) {
    if (!Item.contains('=')) {
      Unnamed.push_back(Item.str());
      continue;
    }
    auto [Name, Value] = Item.split('=');
    std::optional<NamedPart> To = find(Name.trim());
    if (!To)
      return createStringError("the function has no input '" + Name + "'");
    std::string Text = Value.trim().str();
    ArrayRef<std::string> Own = Text;
    if (Error Failure = fill(*To, Own))
      return Failure;
  }

  ArrayRef<std::string> Rest = Unnamed;
  for (const Object &O : Inputs.Objects) {
    if (O.Is != Object::Parameter || O.Name == "this")
      continue;
    NamedPart To = placeOf(O);
    if (any_of(To.Numbers, [&](unsigned I) { return Given.contains(I); }))
      continue;
    if (Error Failure = fill(To, Rest))
      return Failure;
  }
  if (!Rest.empty())
    return createStringError("too many values: no parameter is left for '" +
                             Rest.front() + "'");
  erase_if(Result.Missing, [&](unsigned I) { return Given.contains(I); });
  return Error::success();
}

/// The input that each cell of \p Header names, or "".
static Expected<std::vector<std::string>>
readHeader(const Binder &Bind, const ArgumentRow &Header) {
  std::vector<std::string> Columns;
  for (const std::string &Heading : Header.Values) {
    std::vector<std::string> Names = {Heading};
    if (Heading.empty() || !Bind.find(Heading)) {
      Names = Bind.namesLike(Heading);
      // A column that spells the name exactly comes first.
      erase_if(Names, [&](const std::string &Name) {
        return is_contained(Header.Values, Name);
      });
    }
    if (Names.size() > 1)
      return createStringError(Header.Origin + ": the column '" + Heading +
                               "' could mean '" + join(Names, "' or '") +
                               "'; spell it as in the code");
    if (!Names.empty() && is_contained(Columns, Names[0]))
      return createStringError(Header.Origin + ": two columns name '" +
                               Names[0] + "'");
    Columns.push_back(Names.empty() ? "" : Names[0]);
  }
  return Columns;
}

Expected<std::vector<std::string>> takeHeader(const World &Inputs,
                                              ArrayRef<ArgumentRow> &Rows) {
  using Content = ArgumentRow::Content;
  Case Unused;
  Binder Bind(Inputs, Unused);
  // The header is the line above the values that names the most inputs.
  const ArgumentRow *Header = nullptr;
  size_t Most = 0;
  for (const ArgumentRow &Row : Rows) {
    if (Row.Holds == Content::Values)
      break;
    size_t Named = count_if(Row.Values, [&](StringRef Cell) {
      return !Cell.empty() &&
             (Bind.find(Cell) || !Bind.namesLike(Cell).empty());
    });
    // One name beside a number is a labelled row.
    if (Named > std::max<size_t>(Most, Row.Holds == Content::Mixed))
      std::tie(Header, Most) = std::pair(&Row, Named);
  }
  std::string Start = Rows.empty() ? "" : Rows.front().Origin;
  Rows = Header ? Rows.drop_front(Header - Rows.data() + 1)
                : Rows.drop_while([](const ArgumentRow &Row) {
                    return Row.Holds == Content::Words;
                  });
  if (Rows.empty())
    return createStringError(Start + ": the table has no rows of values");
  return Header ? readHeader(Bind, *Header) : std::vector<std::string>();
}

Expected<Case> bindArguments(const World &Inputs, Case Start,
                             ArrayRef<std::string> Columns,
                             const ArgumentRow &Row) {
  ArrayRef<std::string> Cells = Row.Values;
  // Spreadsheets pad a row with empty cells, or leave those at its end out.
  while (Cells.size() > Columns.size() && Cells.back().empty())
    Cells = Cells.drop_back();
  if (!Columns.empty() &&
      (Cells.size() > Columns.size() ||
       any_of(Columns.drop_front(Cells.size()),
              [](StringRef Name) { return !Name.empty(); })))
    return createStringError("the row has " + Twine(Cells.size()) +
                             " columns and the header " +
                             Twine(Columns.size()));

  std::vector<std::string> Items = Row.Common;
  for (auto [Index, Cell] : enumerate(Cells)) {
    if (!Columns.empty() && Columns[Index].empty())
      continue;
    if (is_contained(Row.AmbiguousColumns, Index))
      return createStringError(
          "'" + Cell +
          "' may be a fraction or have a thousands separator; write it "
          "without the separator, or with a fourth decimal");
    Items.push_back(Columns.empty() ? Cell : Columns[Index] + "=" + Cell);
  }
  if (Error Failure = Binder(Inputs, Start).bind(Items))
    return Failure;
  return Start;
}

} // namespace check
} // namespace symflat
