//===- Text.cpp - A derivation for the terminal ---------------------------===//

#include "symflat/Explain/Explain.h"
#include "symflat/Support/Wording.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::explain {

namespace {
class TextPrinter {
public:
  TextPrinter(raw_ostream &OS, const Derivation &D, const Selection &Part)
      : OS(OS), D(D), Part(Part) {
    for (unsigned Number : Part.Steps)
      Laws.insert({D.Steps[Number].Law, D.Steps[Number].Equation});
    for (StringRef Law : make_first_range(Laws))
      LawWidth = std::max(LawWidth, Law.size());
    NumberWidth = utostr(D.Steps.size()).size();
  }

  void run() {
    for (const Entry &E : D.Entries) {
      summary(E);
      for (unsigned Number : Part.Steps)
        if (Number >= E.FirstStep && Number < E.EndStep)
          step(Number);
      OS << '\n';
    }
    unchanged();
    legend();
  }

private:
  using Colour = raw_ostream::Colors;

  void paint(Colour C, const Twine &Text, bool Bold = false) {
    OS.changeColor(C, Bold) << Text;
    OS.resetColor();
  }

  std::string place(const Origin &At) const {
    return formatv("{0}:{1}", D.Files[At.File].Name, At.Line);
  }

  void summary(const Entry &E) {
    paint(Colour::SAVEDCOLOR, E.Name, /*Bold=*/true);
    if (E.IsRewritten)
      OS << ": " << counted(E.CallsInlined, "call") << " inlined and "
         << counted(E.TransformationsRemoved, "transformation")
         << " removed in " << counted(E.EndStep - E.FirstStep, "step") << '\n';
    else
      OS << ": left as it is, with nothing to gain\n";
    for (const Remainder &Left : E.Remainders)
      OS << "  " << place(Left.Where) << ": " << Left.Message << '\n';
    for (const std::string &Assumption : E.Assumptions)
      OS << "  assumes that " << Assumption << '\n';
    Heading.reset();
    Announced.reset();
  }

  /// Names the source line of \p From, and the calls that lead to it.
  void heading(const Origin &From) {
    if (Heading && Heading->Line == From.Line && Heading->Call == From.Call &&
        Heading->File == From.File)
      return;
    Heading = From;
    std::vector<std::string> Chain;
    for (Origin At = From; At.Call; At = D.Calls[*At.Call].Site) {
      const Call &Inner = D.Calls[*At.Call];
      Chain.push_back(Inner.Callee + " from " +
                      (Inner.Site.File == At.File
                           ? "line " + utostr(Inner.Site.Line)
                           : place(Inner.Site)));
    }
    OS << '\n';
    paint(Colour::SAVEDCOLOR, place(From), /*Bold=*/true);
    OS << (Chain.empty() ? "" : ", in ") << join(Chain, ", in ") << '\n';
  }

  /// Says what "<P>" stands for, unless the reader has just been told.
  void pending(std::optional<unsigned> Index) {
    if (!Index)
      return Announced.reset();
    const Transformation &T = D.Transformations[*Index];
    if (std::exchange(Announced, T.Assignment) == T.Assignment)
      return;
    row("", "pending", Colour::MAGENTA);
    paint(Colour::MAGENTA,
          "  <P> is " + T.Assignment + " (" + T.Description + ")");
    OS << '\n';
  }

  void row(StringRef Number, StringRef Label, Colour C) {
    OS << "  " << right_justify(Number, NumberWidth) << "  ";
    if (!Label.empty())
      paint(C, Label);
    OS.indent(std::max(LawWidth, Label.size()) - Label.size() + 2);
  }

  /// Code may span lines, where it is kept as written.
  void code(StringRef Sign, StringRef Text) {
    OS << Sign << ' '
       << join(split(Text, '\n'),
               "\n" + std::string(NumberWidth + LawWidth + 8, ' '))
       << '\n';
  }

  void result(const Statement &S) {
    std::vector<StringRef> Lines;
    for (unsigned Line = S.FirstLine; Line <= S.LastLine; ++Line)
      Lines.push_back(StringRef(D.Output[Line - 1]).trim());
    row("", "line " + utostr(S.FirstLine), Colour::GREEN);
    paint(Colour::GREEN, "  " + join(Lines, " "));
    OS << '\n';
  }

  void step(unsigned Number) {
    const Step &Taken = D.Steps[Number];
    heading(Taken.From);
    // Calls are inlined before anything is pending.
    if (!Taken.Inlined)
      pending(Taken.Pending);
    row(utostr(Number + 1), Taken.Law, Colour::CYAN);
    code(" ", Taken.Before);
    row("", "", Colour::SAVEDCOLOR);
    code("=", Taken.After);
    for (unsigned Index : Taken.Statements)
      if (D.Statements[Index].Steps.back() == Number &&
          std::binary_search(Part.Statements.begin(), Part.Statements.end(),
                             Index))
        result(D.Statements[Index]);
  }

  /// The statements that were asked about, but have no step to stand under.
  void unchanged() {
    auto Unchanged = make_filter_range(Part.Statements, [&](unsigned Index) {
      return D.Statements[Index].Steps.empty();
    });
    if (!Part.IsNarrowed || Unchanged.empty())
      return;
    OS << "No law changed:\n";
    Heading.reset();
    for (unsigned Index : Unchanged) {
      heading(D.Statements[Index].From);
      pending(D.Statements[Index].Pending);
      result(D.Statements[Index]);
    }
    OS << '\n';
  }

  void legend() {
    if (Laws.empty())
      return;
    paint(Colour::SAVEDCOLOR, "Laws", /*Bold=*/true);
    OS << '\n';
    for (auto [Law, Equation] : Laws) {
      row("", Law, Colour::CYAN);
      code(" ", Equation);
    }
  }

  raw_ostream &OS;
  const Derivation &D;
  const Selection &Part;
  /// With their equations. One name may have several.
  std::set<std::pair<StringRef, StringRef>> Laws;
  size_t LawWidth = StringRef("line 1000").size();
  size_t NumberWidth = 0;
  // What the reader was told last.
  std::optional<Origin> Heading;
  std::optional<StringRef> Announced;
};
} // namespace

void printText(raw_ostream &OS, const Derivation &D, const Selection &Part) {
  TextPrinter(OS, D, Part).run();
}

} // namespace symflat::explain
