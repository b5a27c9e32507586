//===- Verify.h - Do two versions of a function agree? ----------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_VERIFY_H
#define SYMFLAT_VERIFY_VERIFY_H

#include "symflat/Support/Source.h"

#include "llvm/Support/JSON.h"

#include <functional>
#include <optional>

namespace symflat {

struct Harness;

/// Why a difference may not count, from the weakest excuse to the best.
enum class Excuse { Tie, Rounding, Extreme };

/// By Excuse, the reason for which such an input is skipped.
inline constexpr llvm::StringLiteral ExcuseReasons[] = {
    "the two differ only at a tie", "the two differ only in rounding",
    "the two differ only on extreme numbers"};

struct VerifyOptions {
  /// A plain or qualified name, with template arguments or parameter types if
  /// it is to select one instantiation or overload.
  std::string Entry;
  /// The entry's unqualified name in the other source, if that differs.
  std::string OtherName;
  /// Whether zeros must agree in sign, and integers are free of assumptions.
  bool Exact = false;
  /// Expressions, in the scope of the original's body, that inputs satisfy.
  std::vector<std::string> Assumptions;
  /// How many input-dependent iterations of each loop the proof follows, if it
  /// fails to cover all.
  unsigned LoopBound = 8;
  /// The seconds of processor time that one function may take, once compiled.
  unsigned TimeLimit = 20;
  /// How many inputs to run before the proof. Ten times as many follow if it
  /// fails.
  unsigned Runs = 20'000;
  unsigned Seed = 1;
  /// Whether the other version is only meant for objects that do not overlap,
  /// even if it compares their addresses. If it differs where those are equal,
  /// the verdict is then Tested.
  bool OtherAssumesNoOverlap = false;
  /// Unless empty, a function of both sources that makes the inputs from a
  /// seed.
  std::string Setup;
  /// Functions that count as outside calls, although they are defined.
  std::vector<std::string> Opaque;
  /// Unless null, is told several times a second what is being done.
  std::function<void(llvm::StringRef Function, llvm::StringRef Phase)> Progress;
  /// Unless null, may change the IR of each version, in the child process.
  std::function<llvm::Error(const Harness &)> Adapt;
  /// Whether to skip the inputs whose difference has an Excuse. If no other
  /// differs, the verdict is Tested, with the weakest excuse as its reason and
  /// such an input as its counterexample.
  bool Lenient = false;
  /// How far to go: the first runs alone, which leave any counterexample empty;
  /// those and a counterexample; or the proof as well.
  enum class Effort { Screen, Refute, Prove } Goal = Effort::Prove;
};

/// From best to worst.
enum class Verdict { Proved, Tested, Different };

/// A variable and its value, both as C expressions.
struct Binding {
  std::string Name;
  std::string Value;

  bool operator==(const Binding &) const = default;
};

/// What one version did on one input.
struct Behavior {
  /// Why it did not return; empty if it did.
  std::string Failure;
  std::vector<std::string> Calls;
  std::vector<Binding> Results;
  /// Where the first value that differs was computed, as in "clip.c:12". Like
  /// the next, it is empty if there is no such place.
  std::string ComputedAt;
  /// The test at which this run parts from the other, and unless that is a
  /// switch, its outcome.
  std::string PartsAt;
  std::optional<bool> TestHolds;

  bool operator==(const Behavior &) const = default;
};

struct Counterexample {
  /// The declarations of the nodes that the inputs link, as in "Node node1".
  std::vector<std::string> Nodes;
  std::vector<Binding> Inputs;
  Behavior Original;
  Behavior Other;
};

/// How many of a version's branch directions the compared runs took.
struct Coverage {
  uint64_t Reached = 0;
  uint64_t Total = 0;
  /// Where the code begins that the other directions lead to.
  std::vector<std::string> NeverRun;
};

/// Inputs that were not compared, all for one reason.
struct Skipped {
  std::string Reason;
  uint64_t Inputs = 0;
};

/// The outcome for one function.
struct VerifyReport {
  std::string Function;
  Verdict Result = Verdict::Tested;
  /// For Tested, why there is no proof.
  std::string Reason;
  std::vector<std::string> Assumptions;
  uint64_t Compared = 0;
  std::vector<Skipped> Skips;
  Coverage OriginalCoverage;
  Coverage OtherCoverage;
  /// The paths through both versions on which they were proved to agree.
  uint64_t Paths = 0;
  /// For Tested, the number of loop iterations, or the length of the arrays,
  /// up to which there is a proof.
  std::optional<uint64_t> LoopBound;
  std::optional<Counterexample> Difference;
};

/// Compares the entry of \p Original with that of \p Other, by running both in
/// a child process and by proof. Gives a report for each overload and each
/// instantiation that the name selects. It is an error if either source does
/// not compile, if the signatures differ, or if no input could be compared.
llvm::Expected<std::vector<VerifyReport>> verify(const Source &Original,
                                                 const Source &Other,
                                                 const VerifyOptions &Options);

Verdict worstVerdict(llvm::ArrayRef<VerifyReport> Reports);

/// Prints \p Reports for people. The last line begins with the worst verdict.
void printReports(llvm::raw_ostream &OS, llvm::ArrayRef<VerifyReport> Reports);

llvm::json::Value toJSON(Verdict Result);
llvm::json::Value toJSON(const VerifyReport &Report);
bool fromJSON(const llvm::json::Value &Value, VerifyReport &Report,
              llvm::json::Path Path);

} // namespace symflat

#endif // SYMFLAT_VERIFY_VERIFY_H
