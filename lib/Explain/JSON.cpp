//===- JSON.cpp - A derivation for programs, and for the page -------------===//
//
// Page/derivation.d.ts declares the same form for the page's script.
//
//===----------------------------------------------------------------------===//

#include "symflat/Explain/Explain.h"

#include "llvm/Support/JSON.h"

using namespace llvm;

namespace symflat::explain {

namespace {
class JSONPrinter {
public:
  JSONPrinter(raw_ostream &OS, const Derivation &D) : J(OS), D(D) {}

  void run(const Selection &Part) {
    J.object([&] {
      list("entries", D.Entries, [&](const Entry &E) { entry(E); });
      list("steps", Part.Steps, [&](unsigned Number) { step(Number); });
      list("statements", Part.Statements,
           [&](unsigned Index) { statement(D.Statements[Index]); });
      list("calls", D.Calls, [&](const Call &C) { call(C); });
      list("transformations", D.Transformations,
           [&](const Transformation &T) { transformation(T); });
      list("merges", D.Merges, [&](const Merge &M) {
        steps(M.Steps);
        J.attribute("pending", M.Result);
      });
      list("comments", D.Comments, [&](const Comment &C) {
        extent(C.FirstLine, C.LastLine);
        origin(C.From);
        J.attribute("heading", C.IsHeading);
      });
      list("unchanged", D.Unchanged, [&](const Stretch &S) {
        extent(S.FirstLine, S.LastLine);
        J.attributeObject("from", [&] { place(S.From); });
      });
      list("files", D.Files, [&](const File &F) { file(F); });
      J.attribute("output", D.Output);
    });
  }

private:
  /// An array with one object for each of \p Items.
  template <typename T, typename F>
  void list(StringRef Key, const T &Items, F Attributes) {
    J.attributeArray(Key, [&] {
      for (const auto &Item : Items)
        J.object([&] { Attributes(Item); });
    });
  }

  /// Steps are numbered as in the text, from 1.
  void steps(ArrayRef<unsigned> Positions) {
    J.attributeArray("steps", [&] {
      for (unsigned Position : Positions)
        J.value(Position + 1);
    });
  }

  void extent(unsigned FirstLine, unsigned LastLine) {
    J.attribute("line", FirstLine);
    J.attribute("lastLine", LastLine);
  }

  /// The first line of each of some statements of the output.
  template <typename T> void lines(const T &Statements) {
    J.attributeArray("lines", [&] {
      for (unsigned Index : Statements)
        J.value(D.Statements[Index].FirstLine);
    });
  }

  void place(const SourceLine &At) {
    J.attribute("file", At.File);
    J.attribute("line", At.Line);
  }

  void origin(const Origin &From) {
    J.attributeObject("from", [&] {
      place({From.File, From.Line});
      J.attribute("column", From.Column);
      J.attribute("call", From.Call);
    });
  }

  void size(StringRef Key, const laws::Size &Measured) {
    J.attributeObject(Key, [&] {
      J.attribute("calls", Measured.Calls);
      J.attribute("negations", Measured.Negations);
      J.attribute("moves", Measured.Moves);
      J.attribute("lines", Measured.Lines);
    });
  }

  void entry(const Entry &E) {
    J.attribute("name", E.Name);
    origin(E.Definition);
    J.attribute("rewritten", E.IsRewritten);
    J.attribute("callsInlined", E.CallsInlined);
    J.attribute("transformationsRemoved", E.TransformationsRemoved);
    J.attribute("stepCount", E.EndStep - E.FirstStep);
    list("remainders", E.Remainders, [&](const Remainder &Left) {
      J.attribute("message", Left.Message);
      origin(Left.Where);
      lines(Left.Statements);
      list("notes", Left.Notes, [&](const auto &Note) {
        J.attribute("message", Note.second);
        origin(Note.first);
      });
    });
    J.attribute("assumptions", E.Assumptions);
    size("before", E.Before);
    size("after", E.After);
  }

  void step(unsigned Position) {
    const Step &Taken = D.Steps[Position];
    J.attribute("number", Position + 1);
    J.attribute("law", Taken.Law);
    J.attribute("equation", Taken.Equation);
    J.attribute("before", Taken.Before);
    J.attribute("after", Taken.After);
    origin(Taken.From);
    J.attribute("pending", Taken.Pending);
    J.attribute("inlines", Taken.Inlined);
    lines(Taken.Statements);
    list("consumes", Taken.Consumed, [&](SourceLine At) { place(At); });
  }

  void statement(const Statement &S) {
    static constexpr StringRef Roles[] = {"copy", "declaration", "temporary",
                                          "carry-out"};
    extent(S.FirstLine, S.LastLine);
    origin(S.From);
    J.attribute("pending", S.Pending);
    steps(S.Steps);
    J.attribute("role", Roles[static_cast<unsigned>(S.Is)]);
    list("folds", S.Folded, [&](SourceLine At) { place(At); });
  }

  void file(const File &F) {
    J.attribute("path", F.Path);
    J.attribute("name", F.Name);
    J.attribute("lines", F.Lines);
    list("statements", F.Statements, [&](const auto &Entry) {
      extent(Entry.first, Entry.second.LastLine);
      J.attribute("readers", json::Array(Entry.second.Readers));
    });
    list("functions", F.Functions, [&](const auto &Entry) {
      J.attribute("name", Entry.second.Name);
      extent(Entry.first, Entry.second.LastLine);
    });
  }

  void call(const Call &C) {
    J.attribute("callee", C.Callee);
    origin(C.Site);
    J.attributeObject("body", [&] {
      J.attribute("file", C.BodyFile);
      J.attribute("lines", C.BodyLines);
    });
    J.attribute("step", C.Step ? json::Value(*C.Step + 1) : nullptr);
  }

  void transformation(const Transformation &T) {
    J.attribute("assignment", T.Assignment);
    J.attribute("description", T.Description);
    J.attribute("matrix",
                T.Map ? json::Value{T.Map->XX, T.Map->XY, T.Map->YX, T.Map->YY}
                      : nullptr);
    steps(T.Steps);
  }

  json::OStream J;
  const Derivation &D;
};
} // namespace

void printJSON(raw_ostream &OS, const Derivation &D, const Selection &Part) {
  JSONPrinter(OS, D).run(Part);
  OS << '\n';
}

} // namespace symflat::explain
