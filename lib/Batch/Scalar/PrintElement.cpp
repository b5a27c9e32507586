//===- PrintElement.cpp - The code for one element ------------------------===//

#include "Scalar/PrintElement.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::batch {

namespace {
class ElementPrinter {
public:
  ElementPrinter(const Graph &G, const Recipe &How,
                 ArrayRef<Destination> Destinations, const Setting &Around,
                 const NameSet &Taken)
      : G(G), How(How), Destinations(Destinations), Around(Around),
        Shared(Taken) {}
  std::string print();

private:
  std::string explainTable() const;
  std::string printTable();
  std::string printArm(bool HasVectors);
  /// \returns the variable that holds the answer.
  std::string lookUp(Writer &Out, NameSet &Names);
  Term narrowed(Writer &Out, const Destination &To, Term Value,
                bool IsFloat) const;

  const Graph &G;
  const Recipe &How;
  ArrayRef<Destination> Destinations;
  const Setting &Around;
  /// The names that both arms see.
  NameSet Shared;
  std::string TableName, CandidatesName, EntryType;
};
} // namespace

std::string ElementPrinter::explainTable() const {
  const Table &T = *How.Decisions;
  std::vector<std::string> Chosen, Values;
  std::string Digits;
  for (const Table::Field &F : reverse(T.Fields)) {
    Digits += formatv("{0}{1}{2}", Digits.empty() ? "" : ", ",
                      Destinations[F.Output].Name,
                      F.Width > 4 ? " (two digits)" : "");
    (F.IsValue ? Values : Chosen).push_back(Destinations[F.Output].Name);
  }
  std::string Text = "The branches, as a table. Comparisons become bits, the "
                     "first the lowest";
  Text += T.Groups.size() == 1
              ? ", and select an entry. That"
              : ", and are looked up in groups. An entry 0xRRRmm leads to the "
                "next: that is at RRR plus the bits mm of the next group. The "
                "last entry";
  Text += " has a hexadecimal digit for each of these: " + Digits + ". ";
  if (Chosen.empty())
    return Text + "The digit is the value.";
  Text += "The digit is a position in " + CandidatesName;
  if (!Values.empty())
    Text += ", but for " + join(Values, " and ") + " it is the value";
  return Text + ".";
}

std::string ElementPrinter::printTable() {
  const Table &T = *How.Decisions;
  TableName = Shared.claim("decisions");
  CandidatesName = Shared.claim("candidates");
  unsigned AnswerBits = T.Fields.back().Shift + T.Fields.back().Width;
  EntryType = AnswerBits > 32 ? "unsigned long long" : "unsigned";
  unsigned Digits = std::max<size_t>(AnswerBits / 4,
                                     utohexstr(*max_element(T.Entries)).size());
  std::vector<std::string> Entries;
  for (uint64_t Entry : T.Entries)
    Entries.push_back("0x" + utohexstr(Entry, /*LowerCase=*/true, Digits));
  return Around.comment(explainTable()) + "  static const " + EntryType + " " +
         TableName + "[] = {\n" +
         fillLines("      ", join(Entries, ", ") + "};");
}

std::string ElementPrinter::lookUp(Writer &Out, NameSet &Names) {
  const Table &T = *How.Decisions;
  std::vector<std::string> Words;
  for (const Table::Group &Each : T.Groups) {
    Term Bits = Out.convert("unsigned", Out.bits(Each));
    Words.push_back(Names.next("tests"));
    Out.line("const unsigned " + Words.back() + " = " + Bits.Text + ";");
  }
  // Other bits come from lanes that hold no test.
  const Table::Group &First = T.Groups.front();
  std::string Index = Words.front();
  if (First.Mask != (1U << Table::MaskBits) - 1)
    Index += " & 0x" + utohexstr(First.Mask, /*LowerCase=*/true);
  std::string Entry;
  for (size_t I = 0; I != Words.size(); ++I) {
    if (I)
      Index = formatv("({0} >> {1}) + ({0} & {2})", Entry, Table::MaskBits,
                      Words[I]);
    Entry = I + 1 == Words.size() ? Names.claim("answer") : Names.next("entry");
    Out.line(formatv("const {0} {1} = {2}[{3}];", EntryType, Entry, TableName,
                     Index));
  }
  return Entry;
}

/// \p Value, a float or a double, in the type of \p To.
Term ElementPrinter::narrowed(Writer &Out, const Destination &To, Term Value,
                              bool IsFloat) const {
  if (To.Ty->isFloat() && (To.Ty->Bits == 32) == IsFloat)
    return Value;
  // The direct conversion has a branch, for numbers that only a constant can
  // be.
  if (!To.Ty->isFloat() && To.Ty->Bits == 64 && !To.Ty->IsSigned &&
      none_of(schedule(How.Outputs),
              [](const Node *N) { return N->Magnitude >= 0x1p63; }))
    Value = Out.convert("long long", Value);
  return Out.convert(To.Spelling, Value);
}

std::string ElementPrinter::printArm(bool HasVectors) {
  NameSet Names = Shared;
  std::unique_ptr<Writer> Made =
      (HasVectors ? makeVectorWriter : makePlainWriter)(G, How.Paired, Around,
                                                        Names);
  Writer &Out = *Made;
  const Table *T = How.Decisions ? &*How.Decisions : nullptr;
  std::vector<Ref> Roots = How.needs();
  if (T && HasVectors)
    // A pair is one use.
    erase_if(Roots, [&](Ref Root) {
      return How.Paired.laneOf(Root.node()) &&
             is_contained(T->Candidates, Root);
    });
  else if (T)
    for (const Table::Group &Each : T->Groups)
      for (const Node *Lead : Each.Leads)
        if (const Node *Other = How.Paired.partnerOf(Lead))
          Roots.emplace_back(Other);
  Out.survey(Roots);

  std::string Answer = T ? lookUp(Out, Names) : "";
  bool HasFloats = T && all_of(T->Candidates, [&](Ref Value) {
                     return Value.is(Kind::Constant)
                                ? Value->IsSingle
                                : How.Paired.isFloat(Value.node());
                   });
  if (T && !T->Candidates.empty())
    Out.array(CandidatesName, T->Candidates, HasFloats);

  // Every input is read before any output is stored.
  std::vector<std::string> Stores;
  for (auto [I, To] : enumerate(Destinations)) {
    Ref Output = How.Outputs[I];
    const Table::Field *F = T ? T->fieldOf(I) : nullptr;
    Term Value;
    if (F) {
      std::string Digit = formatv(
          "{0} & {1}", F->Shift ? Answer + " >> " + utostr(F->Shift) : Answer,
          Output->isCondition() ? 1 : (1 << F->Width) - 1);
      if (!F->IsValue && HasVectors && !To.Address.empty() &&
          To.Ty->isFloat() && (To.Ty->Bits == 32) == HasFloats) {
        // This goes through an integer register, which is quicker.
        Stores.push_back(
            formatv("__builtin_memcpy({0}, &{1}[{2}], sizeof *{1});",
                    To.Address, CandidatesName, Digit));
        continue;
      }
      Value = Output->isCondition() ? Term{"(" + Digit + ") != 0"}
              : F->IsValue
                  ? Out.convert(To.Spelling, {Digit, Term::Loose})
                  : narrowed(Out, To, {CandidatesName + "[" + Digit + "]"},
                             HasFloats);
    } else {
      bool IsFloat = To.Ty->isFloat() && Output->Operands.empty()
                         ? To.Ty->Bits == 32
                         : How.Paired.isFloat(Output.node());
      Value = Output->isCondition()
                  ? Out.scalar(Output)
                  : narrowed(Out, To, Out.number(Output, IsFloat), IsFloat);
      if (Output->isCondition() && Around.IsCxx &&
          (!HasVectors || Output->Operands.empty()))
        Value = Out.convert(To.Spelling, Value);
      if (I && !Output.is(Kind::Constant) && !Output.is(Kind::True) &&
          (!HasVectors || Output->Operands.empty()))
        Value = Out.declare(To.Spelling, "new_" + To.Label, Value.Text);
    }
    Stores.push_back(To.Before + Value.Text + To.After);
  }
  for (const std::string &Store : Stores)
    Out.line(Store);
  return Out.finish();
}

std::string ElementPrinter::print() {
  std::string Text = How.Decisions ? printTable() : "";
  std::string Plain = printArm(/*HasVectors=*/false);
  if (none_of(schedule(How.Outputs), [](const Node *N) {
        return N->What == Kind::Select || N->What == Kind::Sqrt ||
               N->What == Kind::Abs || N->What == Kind::CopySign || N->isGate();
      }))
    return Text + Plain;
  return Text + "#if defined(__GNUC__) && defined(__SSE2__)\n" +
         printArm(/*HasVectors=*/true) + "#else\n" + Plain + "#endif\n";
}

std::string printElement(const Graph &G, const Recipe &How,
                         ArrayRef<Destination> Destinations,
                         const Setting &Around, const NameSet &Taken) {
  return ElementPrinter(G, How, Destinations, Around, Taken).print();
}

} // namespace symflat::batch
