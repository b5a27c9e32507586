//===- Limits.h - Every bound on work and size ------------------*- C++ -*-===//
//
// A limit is an option, and input that passes it is refused. A cap is fixed,
// and only makes a search give up: the result is still right, but may be less
// flat.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_IR_LIMITS_H
#define SYMFLAT_IR_LIMITS_H

#include "llvm/Support/Error.h"

namespace symflat::ir {

struct Origin;

/// Bounds on the work that one entry may cause.
struct Limits {
  /// Statements after inlining or specialising.
  unsigned Statements = 1000000;
  /// Levels of nesting, in the input and in the output.
  unsigned Nesting = 256;

  llvm::Error tooLarge(const Origin &Where) const;
  llvm::Error tooDeep(const Origin &Where) const;
};

} // namespace symflat::ir

namespace symflat::caps {

// Lowering.

/// Scalars in an aggregate that is taken apart: enough for a 4 by 4 matrix and
/// a few vectors.
inline constexpr unsigned AggregateScalars = 32;
/// Elements that std::rotate and its kin move one by one: enough for a 3 by 3
/// matrix. A longer permutation reads better as a call.
inline constexpr int64_t PermutedElements = 9;
/// Copies of one statement for the cases that fall into it, in all the switches
/// around it. Without a cap they are quadratic, and exponential when nested.
inline constexpr size_t FallThroughCopies = 16;

// Choosing the calls to inline.

/// Statements of a call tree that is tried as a whole.
inline constexpr unsigned TrialStatements = 4096;
/// Statements of a helper that the trial of a larger tree still inlines.
inline constexpr unsigned SmallHelper = 64;

// Specialising and unrolling. These bound the length of the output.

/// Cases that are open at once: enough for the 48 symmetries of a cube.
inline constexpr unsigned Cases = 64;
/// The same once the code has grown too long: enough for those of a square.
inline constexpr unsigned FrugalCases = 8;
/// Statements written for each one read, before the code counts as too long.
inline constexpr uint64_t Growth = 128;
/// Runs of the passes that hold back where a path came out costlier than it
/// was.
inline constexpr unsigned Retreats = 4;
/// Lines of helpers that are worth copying for one negation less, for each unit
/// of --max-growth, if nothing is undone.
inline constexpr unsigned LinesPerSign = 5;
/// Statements of that path at which one run holds back.
inline constexpr size_t Culprits = 64;
/// Walks that call off a specialisation which did not pay.
inline constexpr unsigned Trials = 12;
/// Rounds of an unrolled loop: enough for the symmetries of a square.
inline constexpr unsigned UnrolledRounds = 8;
/// Statements copied into both branches, to spare an early return its flag.
inline constexpr unsigned CopiedStatements = 3;
/// A helper's early returns that become one if-else chain. Clang takes
/// quadratic time to parse one.
inline constexpr size_t ChainedGuards = 256;
/// Arms of an if-else chain that become one "?:".
inline constexpr unsigned MergedArms = 4;

// Facts about a path. The oldest make room, so each step takes bounded time.

inline constexpr size_t KnownRelations = 64;
inline constexpr size_t KnownCopies = 512;
inline constexpr size_t KnownFlags = 16;
/// Nodes in a condition that is remembered as a whole.
inline constexpr unsigned KnownConditionSize = 256;
/// Tests that a kernel remembers on the way into a branch.
inline constexpr size_t KernelFacts = 128;

// Searches that would otherwise take quadratic time.

/// Moves in one run, past which those to dead variables are dropped at once.
inline constexpr size_t UnprunedMoves = 64;
/// Displaced cells, past which those that are dead are forgotten.
inline constexpr size_t DeadDisplacedCells = 128;
/// Displaced cells, past which a further transformation carries all out.
inline constexpr size_t DisplacedCells = 1024;
/// Statements through which a transformation is carried backward.
inline constexpr unsigned BackwardStatements = 2048;
/// Statements followed from a helper's result to the entry's return.
inline constexpr unsigned ThreadedStatements = 256;
/// Statements between a value and its copy, for the two to be coalesced.
inline constexpr size_t CoalescingDistance = 16;
/// Places that are compared in pairs, to show that they are disjoint.
inline constexpr size_t ComparedPlaces = 256;
/// Cells of one object that are told apart when another object may alias it.
inline constexpr unsigned AliasedCells = 64;
/// Reads in each branch, when two branches are compared as arrangements.
inline constexpr size_t ArrangedReads = 32;
/// Variables whose signs are flipped together.
inline constexpr unsigned FlippedGroup = 12;
/// Statements that may use a variable which joins such a group.
inline constexpr size_t FlippedMentions = 64;
/// Transformations of one value that the summary follows, to find their undo.
inline constexpr size_t FollowedTransformations = 8;
/// Cells, and locals, from whose names the words of one call are learnt.
inline constexpr size_t ViewedCells = 64;
/// Calls of a helper that are tried, to find one that transforms nothing.
inline constexpr size_t PlainViews = 8;
/// Other statements whose text a statement may borrow, once merged with them.
inline constexpr size_t MergedPassages = 16;
/// Phrases that are tried for an expression that is not where it was written.
inline constexpr size_t TriedPhrases = 128;
/// Tokens that unparsed text may come to, with its macros expanded.
inline constexpr size_t ExpandedTokens = 100'000;
/// Runs of the laws, to find the constants and references that they need.
inline constexpr size_t LibertyTrials = 24;
/// Bytes in a statement that clang-format lays out. A longer one stays one
/// line.
inline constexpr size_t FormattedLineLength = 4096;
/// Ranges that clang-format is given one by one. More are given as one.
inline constexpr size_t FormattedRanges = 256;

// Whole arrays.

/// Elements of a range that are left to the laws of scalars: a quadrilateral's.
inline constexpr int ScalarElements = 4;
/// The largest constant with which a loop is run on symbols as it is, and the
/// largest that may stand beside a size that varies.
inline constexpr int ExactSize = 32;
inline constexpr int SmallConstant = 8;
/// Rounds of all loops in one such run.
inline constexpr unsigned SymbolicRounds = 8192;
/// Elements of a grid that may be walked down its columns, as they fit in the
/// first cache.
inline constexpr int CachedElements = 1024;
/// Integers whose differences are followed at once.
inline constexpr size_t RelatedIntegers = 40;
/// Statements that one analysis of ranges visits, in all rounds of all loops.
inline constexpr unsigned AbstractSteps = 50'000;
/// Statements after a copy in which its source is read in its place.
inline constexpr size_t ForwardedStatements = 64;
/// Plans that are tried for the maps of one function.
inline constexpr unsigned MapPlans = 200;

// Kernels.

/// Rounds of all loops together, each of which every element pays for.
inline constexpr unsigned KernelRounds = 256;
/// Combinations of constants on which an integer operation is done one by one.
inline constexpr size_t EnumeratedOperands = 1024;
/// Steps in building the decision diagrams for one purpose.
inline constexpr size_t DiagramSteps = 200000;
/// Entries of a decision table: a quarter of the first cache.
inline constexpr size_t DecisionEntries = 2048;
/// Nodes that are visited in the search for the best pairs of inputs.
inline constexpr size_t PairingSteps = 400000;
/// Pairs of the caller's scalars whose addresses a branch-free body compares.
inline constexpr size_t ComparedAddresses = 128;
/// Elements in the object that stands in for one which need not exist.
inline constexpr int64_t SpareElements = 64;

} // namespace symflat::caps

#endif // SYMFLAT_IR_LIMITS_H
