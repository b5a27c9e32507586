//===- Observations.cpp - Comparing and describing what runs show ---------===//

#include "Run/Differential.h"

using namespace llvm;

namespace symflat::check {

static bool sameObservation(const Observation &A, const Observation &B,
                            bool Exact) {
  if (A.Type && B.Mark == Machine::GoneMark)
    return true;
  if (!A.Type || !B.Type)
    return A.Type == B.Type && A.Mark == B.Mark;
  // Where the original leaves no value, any will do.
  if (A.Unset || B.Unset)
    return A.Unset;
  if (A.Type->Semantics != B.Type->Semantics)
    return false;
  if (A.Value == B.Value || !A.Type->Semantics)
    return A.Value == B.Value;
  APFloat X = toAPFloat(A.Value, *A.Type);
  APFloat Y = toAPFloat(B.Value, *B.Type);
  return (X.isNaN() && Y.isNaN()) ||
         (X.isZero() && Y.isZero() && !Exact && !A.FeedsBack);
}

bool sameObservations(const Runner &Original, const Runner &Other, bool Exact) {
  auto Shown = [](const Runner &R) {
    return make_filter_range(R.Observed,
                             [](const Observation &O) { return !O.IsReply; });
  };
  auto A = Shown(Original);
  auto B = Shown(Other);
  return std::equal(A.begin(), A.end(), B.begin(), B.end(),
                    [&](const Observation &X, const Observation &Y) {
                      return sameObservation(X, Y, Exact);
                    });
}

static std::string formatValue(const World &Inputs, const Observation &O) {
  if (O.Unset)
    return "<uninitialised>";
  if (O.Type->Is != Shape::Pointer)
    return formatNumber(O.Value, *O.Type);
  Address Target = O.Value;
  if (!Target || regionOf(Target) >= Inputs.Objects.size())
    return Target ? "<unknown>" : "NULL";
  const Object &Whole = Inputs.Objects[regionOf(Target)];
  if (offsetOf(Target))
    return "&" + Inputs.nameAt(Target);
  bool Decays = !Whole.Type->Size || Whole.Type->Is == Shape::Array ||
                Whole.Name == "this";
  return (Decays ? "" : "&") + Whole.Name;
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

/// One call, from the observations that \p Items begins with.
static std::string formatCall(const World &Inputs, ArrayRef<Observation> Items,
                              function_ref<bool(Address)> Matters) {
  const OutsideCall &Site = *Items.front().Site;
  std::string Arguments;
  std::vector<std::string> Asides;
  bool InArguments = true;
  for (const Observation &O : Items.drop_front()) {
    if (O.Site || O.Mark == "<end>")
      break;
    InArguments &= O.Mark != Machine::GoneMark &&
                   (!O.Type || O.How < Machine::Seen::Otherwise);
    if (InArguments) {
      if (!Arguments.empty() && Arguments.back() != '{' && O.Mark != "}")
        Arguments += ", ";
      Arguments += O.Type ? formatValue(Inputs, O) : O.Mark.str();
    } else if (O.Type) {
      Asides.push_back(formatAside(Inputs, O, Matters));
    }
  }
  erase(Asides, "");
  // A pointer to a function, or to an empty object, has nothing to show.
  for (size_t At; (At = Arguments.find(", {}")) != std::string::npos;)
    Arguments.erase(At, strlen(", {}"));
  return (Site.Name.empty() ? "<indirect>" : Site.Name) + "(" + Arguments +
         ")" + (Asides.empty() ? "" : " /* " + join(Asides, ", ") + " */");
}

static Behavior describeRun(const World &Inputs, const Runner &Run,
                            const Outcome &End,
                            function_ref<bool(Address)> Matters) {
  constexpr size_t MostCalls = 10'000;
  Behavior Result{End.Why.str()};
  unsigned Pointees = 0;
  for (auto [Index, O] : enumerate(Run.Observed)) {
    if (O.Site && Result.Calls.size() < MostCalls)
      Result.Calls.push_back(formatCall(
          Inputs, ArrayRef(Run.Observed).drop_front(Index), Matters));
    if (!O.Type || O.IsReply || O.How != Machine::Seen::AtTheEnd)
      continue;
    if (regionOf(O.At) >= Inputs.Objects.size())
      Result.Results.push_back({"pointee[" + std::to_string(Pointees++) + "]",
                                formatValue(Inputs, O)});
    else if (regionOf(O.At) == ResultRegion || Matters(O.At))
      Result.Results.push_back({Inputs.nameAt(O.At), formatValue(Inputs, O)});
  }
  return Result;
}

Counterexample describeRuns(const World &Inputs, const Case &Input,
                            const Runner &Original, const Outcome &OriginalEnd,
                            const Runner &Other, const Outcome &OtherEnd,
                            const Runner *Assumption) {
  auto Changed = [&](Address At) {
    return Original.wasWritten(At) || Other.wasWritten(At);
  };
  Counterexample Result{{},
                        describeRun(Inputs, Original, OriginalEnd, Changed),
                        describeRun(Inputs, Other, OtherEnd, Changed)};
  for (auto [S, Value] : zip(Inputs.Slots, Input.Values)) {
    if (!Original.wasRead(S.At) && !Other.wasRead(S.At) &&
        !(Assumption && Assumption->wasRead(S.At)) &&
        !(Changed(S.At) && Inputs.Objects[regionOf(S.At)].Compared))
      continue;
    if (!S.Target)
      Result.Inputs.push_back(
          {Inputs.nameAt(S.At), formatNumber(Value, *S.Type)});
    else if (Value == Null)
      Result.Inputs.push_back({Inputs.nameAt(S.At), "NULL"});
    else if (Value >= InRange)
      Result.Inputs.push_back(
          {Inputs.nameAt(S.At), Inputs.nameAt(Inputs.Slots[*S.Follows].At) +
                                    " + " +
                                    Twine(unsigned(Value - InRange)).str()});
  }
  return Result;
}

} // namespace symflat::check
