//===- Counterexample.cpp - Putting two runs into words -------------------===//

#include "Run/Differential.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Demangle/Demangle.h"

using namespace llvm;

namespace symflat::check {

static std::string formatAddress(const World &Inputs, Address Target) {
  if (!Target || regionOf(Target) >= Inputs.Objects.size())
    return Target ? "<unknown>" : "NULL";
  const Object &Whole = Inputs.Objects[regionOf(Target)];
  if (offsetOf(Target))
    return "&" + Inputs.nameAt(Target);
  bool Decays = !Whole.Type->Size || Whole.Type->Is == Shape::Array ||
                Whole.Name == "this";
  return (Decays ? "" : "&") + Whole.Name;
}

static std::string formatValue(const World &Inputs, const Observation &O) {
  if (!O.Type)
    return demangle(O.Mark);
  if (O.Unset)
    return "<uninitialised>";
  return O.Type->Is == Shape::Pointer ? formatAddress(Inputs, O.Value)
                                      : formatNumber(O.Value, *O.Type);
}

/// What \p O adds to a call besides an argument, if anything.
static std::string formatAside(const World &Inputs, const Observation &O,
                               function_ref<bool(Address)> Matters) {
  bool Named = regionOf(O.At) < Inputs.Objects.size();
  std::string Text =
      (Named ? Inputs.nameAt(O.At) + " = " : "") + formatValue(Inputs, O);
  if (O.IsReply)
    return (Named ? "sets " : "gives ") + Text;
  if (Named && !Matters(O.At))
    return "";
  if (O.How == Machine::Seen::IfItThrows)
    return "may throw with " + Text;
  return "sees " + Text + (Named ? "" : " by a pointer that it kept");
}

/// The literal that \p Items spell, if they are the characters of one.
static std::optional<std::string> formatString(ArrayRef<Observation> Items) {
  std::string Text;
  for (const Observation &O : Items) {
    if (!O.Type || O.Type->Size != 1 || O.Type->Width != 8 || O.Unset)
      return std::nullopt;
    Text += char(O.Value);
  }
  if (Text.empty() || Text.find('\0') != Text.size() - 1)
    return std::nullopt;
  std::string Literal;
  raw_string_ostream(Literal).write_escaped(StringRef(Text).drop_back());
  return '"' + Literal + '"';
}

/// Takes arguments, or what one points to, off the front of \p Items.
static std::string formatList(const World &Inputs,
                              ArrayRef<Observation> &Items) {
  constexpr size_t MostRepeats = 8;
  std::vector<std::string> Parts;
  while (!Items.empty() && Items.front().Mark != "}") {
    const Observation &O = Items.front();
    Items = Items.drop_front();
    if (O.Mark != "{") {
      size_t Repeats = Items
                           .take_while([&](const Observation &Next) {
                             return O.Type && Next.Type == O.Type &&
                                    Next.Value == O.Value &&
                                    Next.Unset == O.Unset;
                           })
                           .size();
      Parts.push_back(formatValue(Inputs, O));
      if (Repeats >= MostRepeats) {
        Parts.back() += " /* " + std::to_string(Repeats + 1) + " times */";
        Items = Items.drop_front(Repeats);
      }
      continue;
    }
    std::optional<std::string> Literal = formatString(Items.take_until(
        [](const Observation &Next) { return Next.Mark == "}"; }));
    // A pointer to a function, or to an empty object, has nothing to show.
    if (std::string Inner = formatList(Inputs, Items); !Inner.empty())
      Parts.push_back(Literal.value_or("{" + Inner + "}"));
    Items = Items.drop_front(!Items.empty());
  }
  return join(Parts, ", ");
}

/// One call, from the observations that \p Items begins with.
static std::string formatCall(const World &Inputs, ArrayRef<Observation> Items,
                              function_ref<bool(Address)> Matters) {
  const OutsideCall &Site = *Items.front().Site;
  Items = Items.drop_front().take_until(
      [](const Observation &O) { return O.Site || O.Mark == "<end>"; });
  ArrayRef<Observation> Arguments = Items.take_until([](const Observation &O) {
    return O.Mark == Machine::GoneMark || O.IsReply ||
           (O.Type && O.How >= Machine::Seen::Otherwise);
  });
  std::vector<std::string> Asides;
  for (const Observation &O : Items.drop_front(Arguments.size()))
    if (O.Type)
      Asides.push_back(formatAside(Inputs, O, Matters));
    else if (O.IsReply)
      Asides.push_back(O.Mark.str());
  erase(Asides, "");
  return (Site.Name.empty() ? "<indirect>" : Site.Name) + "(" +
         formatList(Inputs, Arguments) + ")" +
         (Asides.empty() ? "" : " /* " + join(Asides, ", ") + " */");
}

/// The floating-point number that \p Items begin with, if they are the bytes of
/// one in an allocated block.
static std::optional<Binding> numberInBlock(const World &Inputs,
                                            ArrayRef<Observation> Items) {
  const Observation &First = Items.front();
  if (!First.FloatSize || regionOf(First.At) >= Inputs.Objects.size() ||
      Inputs.Objects[regionOf(First.At)].Is != Object::Allocated)
    return std::nullopt;
  Bits Value = 0;
  for (auto [Index, Byte] : enumerate(Items.take_front(First.FloatSize)))
    Value |= Byte.Value << 8 * Index;
  bool IsDouble = First.FloatSize == sizeof(double);
  Shape Type{.Is = Shape::Float,
             .Size = First.FloatSize,
             .Semantics =
                 IsDouble ? &APFloat::IEEEdouble() : &APFloat::IEEEsingle()};
  return Binding{(IsDouble ? "*(double *)&" : "*(float *)&") +
                     Inputs.nameAt(First.At),
                 formatNumber(Value, Type)};
}

static Behavior describeRun(const World &Inputs, const Runner &Run,
                            const Outcome &End,
                            function_ref<bool(Address)> Matters) {
  constexpr size_t MostCalls = 10'000;
  Behavior Result{End.Why.str()};
  unsigned Pointees = 0;
  bool Ended = false;
  // The address and the size of the bytes that were last shown as one number.
  std::pair<Address, uint64_t> Merged;
  for (auto [Index, O] : enumerate(Run.Observed)) {
    if (O.Site && Result.Calls.size() < MostCalls)
      Result.Calls.push_back(formatCall(
          Inputs, ArrayRef(Run.Observed).drop_front(Index), Matters));
    Ended |= O.Mark == "<end>";
    if (!Ended || !O.At || O.At - Merged.first < Merged.second)
      continue;
    if (std::optional<Binding> Whole =
            numberInBlock(Inputs, ArrayRef(Run.Observed).drop_front(Index))) {
      Merged = {O.At, O.FloatSize};
      if (Matters(O.At))
        Result.Results.push_back(*Whole);
      continue;
    }
    if (regionOf(O.At) >= Inputs.Objects.size())
      Result.Results.push_back({"pointee[" + std::to_string(Pointees++) + "]",
                                formatValue(Inputs, O)});
    else if (regionOf(O.At) == ResultRegion || Matters(O.At))
      Result.Results.push_back({Inputs.nameAt(O.At), formatValue(Inputs, O)});
  }
  return Result;
}

/// Makes sure that \p Found shows a difference, by naming the first one if all
/// else reads the same.
static void showParting(const World &Inputs, Parting At,
                        Counterexample &Found) {
  if (Found.Original != Found.Other)
    return;
  const Observation &Any = At.first ? *At.first : *At.second;
  std::string Name = "<a value that is passed or returned>";
  if (Any.Site)
    Name = "<the function called>";
  else if (Any.At && regionOf(Any.At) < Inputs.Objects.size())
    Name = Inputs.nameAt(Any.At);
  auto Text = [&](const Observation *O) -> std::string {
    if (!O || (!O->At && !O->Site))
      return O && O->Mark == "{" ? "<a pointer to its own memory>" : "<none>";
    return formatValue(Inputs, *O);
  };
  std::string Own = Text(At.first);
  std::string Its = Text(At.second);
  if (Own == Its)
    Its += " /* of another type or place */";
  Found.Original.Results.push_back({Name, Own});
  Found.Other.Results.push_back({Name, Its});
}

/// \p Inputs, with a variable for each node that one of the slots \p Shown
/// points to. Their declarations go to \p Nodes.
static World withNamedNodes(World Inputs, const Case &Input,
                            ArrayRef<unsigned> Shown,
                            std::vector<std::string> &Nodes) {
  DenseSet<unsigned> Named;
  for (unsigned Index : Shown) {
    const Slot &S = Inputs.Slots[Index];
    Object &Node = Inputs.Objects[S.Target];
    if (!S.IsLink || Input.Values[Index] == Null || !Node.Type->Size ||
        any_of(Input.Aliases,
               [&](const Alias &A) { return A.Pointer == Index; }))
      continue;
    Named.insert(S.Target);
    Node.Name = "node" + std::to_string(Named.size());
    Node.Type = S.Type->Element;
    Nodes.push_back(Node.Type->Spelling + " " + Node.Name);
  }
  for (auto [Region, O] : enumerate(Inputs.Objects))
    if (O.Is == Object::Target && !Named.contains(Region))
      O.Name = Inputs.nameAt(Inputs.Slots[O.Pointer].At);
  return Inputs;
}

static std::vector<Binding> describeInputs(const World &Inputs,
                                           const Case &Input,
                                           ArrayRef<unsigned> Shown) {
  DenseMap<Address, Address> Aliased;
  for (const Alias &Way : Input.Aliases)
    Aliased[Inputs.Slots[Way.Pointer].At] = Inputs.follow(Way, Input.Aliases);
  std::vector<Binding> All;
  for (unsigned Index : Shown) {
    const Slot &S = Inputs.Slots[Index];
    Bits Value = Input.Values[Index];
    std::string Text;
    if (!S.Target)
      Text = formatNumber(Value, *S.Type);
    else if (Value == Null)
      Text = "NULL";
    else if (Address To = Aliased.lookup(S.At))
      Text = S.Type->Element->Is == Shape::Pointer ? "&" + Inputs.nameAt(To)
                                                   : formatAddress(Inputs, To);
    else if (Value >= InRange)
      Text = Inputs.nameAt(Inputs.Slots[*S.Follows].At) + " + " +
             Twine(unsigned(Value - InRange)).str();
    else if (S.IsLink && Inputs.Objects[S.Target].Type->Size)
      Text = formatAddress(Inputs, addressOf(S.Target));
    if (!Text.empty())
      All.push_back({Inputs.nameAt(S.At), Text});
  }
  return All;
}

/// Of a huge array, keeps the start, the inputs that are not zero and the
/// results that differ.
static void abridge(Counterexample &Found) {
  constexpr size_t MostKeptWhole = 1000;
  auto Thin = [](const std::vector<Binding> &All,
                 function_ref<bool(size_t)> Tells) {
    std::vector<Binding> Kept;
    for (auto [Index, Each] : enumerate(All))
      if (Index < MostKeptWhole || Tells(Index))
        Kept.push_back(Each);
    return Kept;
  };
  Found.Inputs = Thin(Found.Inputs,
                      [&](size_t I) { return Found.Inputs[I].Value != "0"; });
  std::vector<Binding> &A = Found.Original.Results, &B = Found.Other.Results;
  auto Differs = [&](size_t I) {
    return I >= std::min(A.size(), B.size()) || A[I] != B[I];
  };
  std::tie(A, B) = std::pair(Thin(A, Differs), Thin(B, Differs));
}

Counterexample describeRuns(const World &Inputs, const Case &Input,
                            const Runner &Original, const Outcome &OriginalEnd,
                            const Runner &Other, const Outcome &OtherEnd,
                            const Runner *Assumption, bool Exact) {
  auto Changed = [&](Address At) {
    return Original.wasWritten(At) || Other.wasWritten(At);
  };
  SmallVector<unsigned> Shown;
  for (auto [Index, S] : enumerate(Inputs.Slots)) {
    // What an allocation held matters only if one version leaves it there.
    bool Replaced = Inputs.isReturned(regionOf(S.At)) &&
                    Original.wasWritten(S.At) && Other.wasWritten(S.At);
    bool Matters =
        Original.wasRead(S.At) || Other.wasRead(S.At) ||
        (Assumption && Assumption->wasRead(S.At)) ||
        (Changed(S.At) && !Replaced && Inputs.Objects[regionOf(S.At)].Compared);
    if (Matters && !S.Always && !Original.wasMade(S.At))
      Shown.push_back(Index);
  }
  Counterexample Result;
  World Named = withNamedNodes(Inputs, Input, Shown, Result.Nodes);
  Result.Inputs = describeInputs(Named, Input, Shown);
  Result.Original = describeRun(Named, Original, OriginalEnd, Changed);
  Result.Other = describeRun(Named, Other, OtherEnd, Changed);
  if (std::optional<Parting> At = firstDifference(Original, Other, Exact))
    showParting(Named, *At, Result);
  abridge(Result);
  return Result;
}

} // namespace symflat::check
