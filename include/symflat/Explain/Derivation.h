//===- Derivation.h - How the flat code came about --------------*- C++ -*-===//
//
// Plain data that outlives the IR. Its parts refer to each other by their
// positions in the lists of a Derivation. Lines count from 1, and all text is
// UTF-8 without control characters other than tabs and newlines.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_EXPLAIN_DERIVATION_H
#define SYMFLAT_EXPLAIN_DERIVATION_H

#include "symflat/Pipeline/Flatten.h"

#include <map>
#include <set>

namespace symflat::explain {

/// A line of one of the files.
struct SourceLine {
  unsigned File = 0;
  unsigned Line = 0;
  auto operator<=>(const SourceLine &) const = default;
};

/// A statement of an entry or of an inlined helper; of a conditional or a loop,
/// only the head.
struct SourceStatement {
  unsigned LastLine = 0;
  /// The lines that read the locals which it stores in.
  std::set<unsigned> Readers;
};

/// An entry, or a function that one leads to.
struct SourceFunction {
  std::string Name;
  unsigned LastLine = 0;
};

struct File {
  std::string Path;
  /// As much of the end of Path as tells it from the other files.
  std::string Name;
  std::vector<std::string> Lines;
  /// Both by their first lines.
  std::map<unsigned, SourceStatement> Statements;
  std::map<unsigned, SourceFunction> Functions;
};

/// Where something was written, and through which call it was reached.
struct Origin {
  unsigned File = 0;
  /// 0 if it is not known.
  unsigned Line = 0;
  unsigned Column = 0;
  std::optional<unsigned> Call;
  bool operator==(const Origin &) const = default;
};

/// One inlined call.
struct Call {
  std::string Callee;
  Origin Site;
  /// The file of the callee, and the lines on which its statements start.
  unsigned BodyFile = 0;
  std::vector<unsigned> BodyLines;
  /// The step that inlined it.
  std::optional<unsigned> Step;
};

/// An assignment that was pending for a stretch of the code.
struct Transformation {
  std::string Assignment;
  std::string Description;
  std::optional<laws::PlanarMap> Map;
  /// The steps that made it out of the transformation which is pending in them.
  std::vector<unsigned> Steps;
};

/// Steps that together turn the transformation which is pending in them into
/// another, or into none.
struct Merge {
  std::vector<unsigned> Steps;
  std::optional<unsigned> Result;
};

struct Step {
  std::string Law;
  std::string Equation;
  /// "<P>" stands for the pending assignment.
  std::string Before;
  std::string After;
  Origin From;
  std::optional<unsigned> Pending;
  /// The call that it inlines.
  std::optional<unsigned> Inlined;
  /// The statements that came of it.
  std::vector<unsigned> Statements;
  /// The statements of the source that it merges or drops.
  std::set<SourceLine> Consumed;
};

/// What a statement of the output is to the line that it comes from.
enum class Role {
  Copy,        ///< That line's own code.
  Declaration, ///< Of a variable which that line declares, without its value.
  Temporary,   ///< The same, of a variable that symflat has made for that line.
  CarryOut,    ///< A move of a transformation that could not pass that line.
};

/// A statement of the output; of a conditional or a loop, only the head.
struct Statement {
  unsigned FirstLine = 0;
  unsigned LastLine = 0;
  Origin From;
  std::optional<unsigned> Pending;
  std::vector<unsigned> Steps;
  Role Is = Role::Copy;
  /// The other statements of the source that are folded into it.
  std::set<SourceLine> Folded;
};

/// A comment of the output that stands between statements.
struct Comment {
  unsigned FirstLine = 0;
  unsigned LastLine = 0;
  /// For a heading, the origin of the statement under it.
  Origin From;
  /// Whether symflat wrote it, to name a case.
  bool IsHeading = false;
};

/// Lines of the output that are a file's own text, but no rewritten statement.
struct Stretch {
  unsigned FirstLine = 0;
  unsigned LastLine = 0;
  SourceLine From;
};

struct Remainder {
  Origin Where;
  std::string Message;
  /// Further places to look.
  std::vector<std::pair<Origin, std::string>> Notes;
  /// The statements of the output that have it.
  std::set<unsigned> Statements;
};

struct Entry {
  std::string Name;
  Origin Definition;
  bool IsRewritten = false;
  unsigned CallsInlined = 0;
  unsigned TransformationsRemoved = 0;
  laws::Size Before, After;
  std::vector<Remainder> Remainders;
  std::vector<std::string> Assumptions;
  /// Its steps are those from FirstStep up to EndStep.
  unsigned FirstStep = 0;
  unsigned EndStep = 0;
};

struct Derivation {
  /// The input comes first.
  std::vector<File> Files;
  /// The path of every file that Clang read, whether or not it is in Files.
  std::vector<std::string> FilesRead;
  std::vector<std::string> Output;
  std::vector<Entry> Entries;
  std::vector<Call> Calls;
  std::vector<Transformation> Transformations;
  /// The rewriter works in passes. Here its steps are in the order of the code:
  /// a call is inlined where it stands, and one statement's steps are together.
  std::vector<Step> Steps;
  std::vector<Merge> Merges;
  /// All three in the order of the output.
  std::vector<Statement> Statements;
  std::vector<Comment> Comments;
  std::vector<Stretch> Unchanged;
};

/// Flattens \p Input, and records every step that the laws report.
llvm::Expected<Derivation> derive(const Source &Input, FlattenOptions Options);

} // namespace symflat::explain

#endif // SYMFLAT_EXPLAIN_DERIVATION_H
