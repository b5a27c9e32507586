//===- Differential.h - Looking for a difference by running -----*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_RUN_DIFFERENTIAL_H
#define SYMFLAT_VERIFY_RUN_DIFFERENTIAL_H

#include "Deadline.h"
#include "Model/Sharing.h"
#include "Run/Runner.h"
#include "Run/Sampler.h"
#include "symflat/Verify/Verify.h"

namespace symflat::check {

class Differential {
public:
  /// \p Assumption, unless null, says which inputs count.
  Differential(World &Inputs, Sampler &Cases, Runner &Original, Runner &Other,
               Runner *Assumption, bool Exact);

  /// Each of these stops at a difference, and \returns whether there is one.
  bool sample(uint64_t Count, Deadline Limit);
  bool searchNear(const Case &Hint, unsigned Count, Deadline Limit);

  // In Overlap.cpp. Where the versions differ only if objects are shared, that
  // is a difference if the sharing isUsual, and else is added to Harmful.
  /// Runs inputs near \p Hint, which has \p Ways. \returns whether they differ.
  bool searchNear(const Case &Hint, const Sharing &Ways, const Deadline &Limit);
  /// Passes one object for two of the parameters and public variables.
  void tryOverlap(const Deadline &Whole);
  /// Makes one of any two nodes between which the runs have a conflict.
  void trySharedNodes(const Deadline &Whole);
  std::vector<Sharing> Harmful;

  /// Has outside calls do what a proof assumes that they do not, though real
  /// ones often do. \returns in words why the proof is not to be trusted, if
  /// so.
  std::optional<std::string> findHarmfulCall(const Deadline &Whole);

  /// Whether to skip an input on which the versions differ if it has aliases.
  bool ExcusesOverlap = false;
  /// Whether to skip one on which the other overflows, if the original holds
  /// the minimum of a signed type, even without computing with it.
  bool ExcusesMinimum = false;
  /// See VerifyOptions::Lenient.
  bool IsLenient = false;
  /// Whether report is to give a counterexample.
  bool Explains = true;

  bool found() const { return Difference.has_value(); }
  bool hasExcused() const { return Excused.has_value(); }
  bool hasReachedAllBranches() const;
  uint64_t compared() const { return Compared; }

  /// Fills in the counts, the coverage and any difference, made small.
  void report(VerifyReport &Report, const Deadline &Whole);
  /// Adds the lines to the counterexample that report has given.
  llvm::Error locate(Counterexample &Found);

private:
  enum class Result { Same, Differs, Skipped };
  /// An input, and the slots of it that were read.
  struct Seed {
    Case Input;
    std::vector<unsigned> Relevant;
  };

  bool tryCase(const Case &Input);
  /// Whether \p Try holds for \p Hint, or for one of \p Count inputs near it.
  bool anyNear(const Case &Hint, unsigned Count, const Deadline &Limit,
               llvm::function_ref<bool(const Case &)> Try);
  void setLimit(std::optional<Deadline> Limit);
  Result compareStrictly(const Case &Input);
  // In Excuses.cpp.
  Result compare(const Case &Input);
  /// The last runs were on \p Input, and differed. This makes others.
  std::optional<Excuse> findExcuse(const Case &Input);
  bool werePlainRuns() const;
  /// Looks for a difference that is no division by zero or the like.
  void preferPlainDifference();

  // In Overlap.cpp.
  bool isUsualFor(Case Input, const Sharing &Ways);
  bool trySharing(const Case &Input, const Sharing &Ways);
  bool differsWith(const Alias &Way, const Deadline &Limit);
  std::set<Alias> conflictsInRuns(const Deadline &Limit);

  Result skip(llvm::StringRef Who, const Outcome &End);
  bool isSmall(const Case &Input) const;
  bool holdsMinimum(const Case &Input) const;
  std::vector<unsigned> relevantSlots() const;
  Case shrink(Case Input, Deadline Limit);

  World &Inputs;
  Sampler &Cases;
  Runner &Original;
  Runner &Other;
  Runner *Assumption;
  bool Exact;
  int64_t Fuel;

  /// Of the last comparison.
  Outcome OriginalEnd;
  Outcome OtherEnd;
  std::pair<llvm::StringRef, llvm::StringRef> SkipReason;

  uint64_t Compared = 0;
  std::map<std::pair<llvm::StringRef, llvm::StringRef>, uint64_t> Skips;
  /// For each version, which of its counters have ever been above zero.
  std::vector<bool> Reached[2];
  /// The inputs that reached something new.
  std::vector<Seed> Corpus;
  std::optional<Case> Difference;
  /// The input of the counterexample.
  Case Shrunk;
  /// If it is lenient: the input with the weakest excuse so far, and the excuse
  /// that a difference must have to count, while that input is made small.
  std::optional<std::pair<Excuse, Case>> Excused;
  std::optional<Excuse> Sought;
  std::optional<bool> ComputesInFloats;
  bool WantsPlainRuns = false;
};

/// The first items in which the last runs differ. One that has ended has null.
using Parting = std::pair<const Observation *, const Observation *>;

/// \returns nothing if the last runs let the outside see the same.
std::optional<Parting> firstDifference(const Runner &Original,
                                       const Runner &Other, bool Exact);

/// Puts the last runs, which were on \p Input, into words.
Counterexample describeRuns(const World &Inputs, const Case &Input,
                            const Runner &Original, const Outcome &OriginalEnd,
                            const Runner &Other, const Outcome &OtherEnd,
                            const Runner *Assumption, bool Exact);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_DIFFERENTIAL_H
