//===- Guards.cpp - Gives each instantiation its text ---------------------===//

#include "Guards.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat {

using Tests = std::vector<const frontend::Argument *>;

/// The arguments of \p One that another instantiation must share to use \p
/// Body. The printer may have written a type as the parameter that it equals.
static Tests testsOf(const frontend::Instance &One, StringRef Body) {
  Tests Needed;
  for (const frontend::Argument &Given : One.Arguments) {
    bool Matters = Given.Matters;
    if (!Matters)
      emit::forEachName(
          Body, [&](StringRef Name) { Matters |= Name == Given.Parameter; });
    if (Matters)
      Needed.push_back(&Given);
  }
  return Needed;
}

const frontend::Argument *findUntestable(const frontend::Instance &One,
                                         StringRef Body) {
  for (const frontend::Argument *Test : testsOf(One, Body))
    if (!Test->Obstacle.empty())
      return Test;
  return nullptr;
}

namespace {
class GuardWriter {
public:
  GuardWriter(const frontend::Entry &Entry, unsigned Standard)
      : Entry(Entry), Standard(Standard) {}

  /// Adds an alternative.
  void add(ArrayRef<const frontend::Argument *> All) {
    std::vector<std::string> Parts;
    for (const frontend::Argument *Test : All)
      if (Test->IsType)
        Parts.push_back(isSame(Test->Parameter, Test->Value));
      else if (Test->Value == "true" || Test->Value == "false")
        Parts.push_back((Test->Value == "true" ? "" : "!") + Test->Parameter);
      else
        Parts.push_back(Test->Parameter + " == " + Test->Value);
    add(join(Parts, " && "));
  }

  /// Adds alternatives for the type \p Parameter: each of \p Stated, and those
  /// of \p Free that are of the same kind, as briefly as can be. \returns the
  /// types that pass.
  std::vector<StringRef> addTypes(const std::string &Parameter,
                                  std::vector<StringRef> Stated,
                                  ArrayRef<StringRef> Free) {
    static constexpr StringRef Reals[] = {"double", "float", "long double"};
    static constexpr StringRef Integers[] = {"int", "long", "long long"};
    auto Fits = [&](StringRef T) {
      return is_contained(Stated, T) || is_contained(Free, T);
    };
    auto IsWanted = [&](ArrayRef<StringRef> Kind) {
      return Entry.IsGuessed ||
             any_of(Kind, [&](StringRef T) { return is_contained(Stated, T); });
    };
    const bool WantsReals = IsWanted(Reals), WantsIntegers = IsWanted(Integers);
    bool HasReals = Entry.HasTypeTraits && all_of(Reals, Fits);
    bool HasIntegers = HasReals && WantsIntegers && all_of(Integers, Fits);
    HasReals &= WantsReals || HasIntegers;
    // A type that is narrower than int does not keep its type in arithmetic.
    if (HasIntegers)
      add(trait("is_signed", Parameter) + " && sizeof(" + Parameter +
          ") >= sizeof(int)");
    else if (HasReals)
      add(trait("is_floating_point", Parameter));
    for (StringRef T : {"double", "float", "int"})
      if (Fits(T) && (T == "int" ? WantsIntegers : WantsReals))
        Stated.push_back(T);
    for (StringRef T : Stated)
      if (!(HasReals && is_contained(Reals, T)) &&
          !(HasIntegers && is_contained(Integers, T)))
        add(isSame(Parameter, T));
    if (HasReals)
      append_range(Stated, Reals);
    if (HasIntegers)
      append_range(Stated, Integers);
    return Stated;
  }

  std::string finish() {
    if (is_contained(Alternatives, ""))
      return "";
    for (std::string &Each : Alternatives)
      if (Alternatives.size() > 1 && StringRef(Each).contains(" && "))
        Each = ("(" + Twine(Each) + ")").str();
    return join(Alternatives, " || ");
  }

private:
  void add(const std::string &Alternative) {
    if (!is_contained(Alternatives, Alternative))
      Alternatives.push_back(Alternative);
  }
  std::string trait(StringRef Name, const Twine &Arguments) const {
    std::string List = Arguments.str();
    if (Standard < 2011 && StringRef(List).ends_with(">"))
      List += ' ';
    return "std::" + Name.str() +
           (Standard >= 2017 ? "_v<" + List + ">" : "<" + List + ">::value");
  }
  std::string isSame(StringRef A, StringRef B) const {
    return Entry.HasTypeTraits ? trait("is_same", A + ", " + B)
                               : ("__is_same(" + A + ", " + B + ")").str();
  }

  const frontend::Entry &Entry;
  const unsigned Standard;
  std::vector<std::string> Alternatives;
};
} // namespace

std::string guardOf(Variant &Flat, const frontend::Entry &Entry,
                    unsigned Standard) {
  GuardWriter Guard(Entry, Standard);
  std::string Parameter;
  std::vector<StringRef> Stated, Free;
  for (const frontend::Instance *One : Flat.Instances) {
    Tests All = testsOf(*One, Flat.Body.Text);
    if (All.size() == 1 && All[0]->IsType &&
        (Parameter.empty() || Parameter == All[0]->Parameter)) {
      Parameter = All[0]->Parameter;
      (One->IsOptional ? Free : Stated).push_back(All[0]->Value);
    } else if (!One->IsOptional) {
      Guard.add(All);
    }
  }
  if (!Stated.empty())
    Stated = Guard.addTypes(Parameter, Stated, Free);
  erase_if(Flat.Instances, [&](const frontend::Instance *One) {
    Tests All = testsOf(*One, Flat.Body.Text);
    return One->IsOptional && !All.empty() &&
           (All.size() > 1 || !is_contained(Stated, All[0]->Value));
  });
  return Guard.finish();
}

emit::Code chooseAmong(ArrayRef<Variant> Variants, ArrayRef<std::string> Guards,
                       const frontend::Entry &Entry, StringRef Text,
                       Choice How) {
  const emit::Code &First = Variants[0].Body;
  emit::Code Result{"{\n"};
  if (How == Choice::Extension)
    Result.Text += "#pragma GCC diagnostic push\n"
                   "#pragma GCC diagnostic ignored \"-Wc++17-extensions\"\n";
  const std::string Break = "\n" + First.Indent;
  const std::string Open = First.WrapsBraces ? Break + "{\n" : " {\n";
  const std::string Else = First.WrapsBraces ? "}" + Break + "else" : "} else";
  for (auto [Flat, Guard] : zip_equal(Variants, Guards)) {
    Result.Marks.push_back(
        {unsigned(Result.Text.size() + First.Indent.size()), {Entry.At}});
    Result.Text +=
        First.Indent + (&Flat == Variants.begin() ? "" : Else + " ") +
        (How == Choice::Plain ? "if (" : "if constexpr (") + Guard + ")" + Open;
    Result.append(Flat.Body.inside(First.Unit));
  }
  const StringRef Original = Text.slice(Entry.Body.Begin, Entry.Body.End);
  const StringRef Above =
      Text.take_front(Entry.Body.End - Original.drop_front().ltrim().size());
  const ir::Location Start{Entry.At.File, unsigned(Above.count('\n') + 1), 1};
  // The edit gets the file's own line ends later.
  const emit::Code Kept{.Text = join(split(Original, "\r\n"), "\n"),
                        .Marks = {{1, {Start}, nullptr, /*KeepsLines=*/true}},
                        .Indent = First.Indent};
  Result.Text += First.Indent + Else + Open;
  Result.append(Kept.inside(First.Unit));
  Result.Text += First.Indent + "}\n";
  if (How == Choice::Extension)
    Result.Text += "#pragma GCC diagnostic pop\n";
  Result.Text += First.Text.substr(First.Text.rfind('\n') + 1);
  return Result;
}

} // namespace symflat
