//===- Steps.h - A transformation, as changes to memory ---------*- C++ -*-===//
//
// The names in a Transformation are resolved to steps, each of which is its own
// inverse. Steps around a call reach only so many places. For a record of which
// there may be any number, the accesses to its members are redirected instead.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_SYMMETRY_EFFECT_STEPS_H
#define SYMFLAT_SYMMETRY_EFFECT_STEPS_H

#include "symflat/Symmetry/Symmetry.h"

#include <map>

namespace clang {
class FunctionDecl;
} // namespace clang

namespace symflat::mirror {

struct Location {
  enum : int { Result = -1, Global = -2 };
  /// The position of a parameter, with `this` first, or one of the above.
  int Root;
  std::string Symbol = {};
  /// Whether the root is a pointer, and the offset counts from its target.
  bool IsBehind = false;
  bool MayBeNull = false;
  uint64_t Offset = 0;

  auto operator<=>(const Location &) const = default;
};

struct Step {
  enum Kind {
    /// A and B change places.
    Swap,
    Negate,
    /// In A, the first two of Values change places.
    Exchange
  };
  enum Contents { Signed, Unsigned, Float, Pointer, Other };
  Kind Is;
  Location A;
  Location B;
  uint64_t Size;
  Contents Holds;
  /// For Exchange, all that A can be.
  std::vector<int64_t> Values = {};

  bool operator==(const Step &) const = default;
};

/// A step on every record of one type. The offsets count from its start.
struct MemberStep {
  std::string Record;
  uint64_t RecordSize;
  /// For A and B, the name of the member and where it begins. If that is an
  /// array, the step is on elements of it.
  std::pair<std::string, uint64_t> Members[2];
  bool IsOnElements;
  Step What;

  bool operator==(const MemberStep &) const = default;
};

struct OutsideSteps {
  /// The symbol of the function that is called in its place.
  std::string Becomes;
  /// The size of each parameter, with `this` first.
  std::vector<uint64_t> Sizes;
  std::vector<Step> Steps;

  bool operator==(const OutsideSteps &) const = default;
};

struct Plan {
  /// Around the call of the entry.
  std::vector<Step> Steps;
  std::vector<MemberStep> Everywhere;
  /// Around the calls of outside functions, by symbol.
  std::map<std::string, OutsideSteps> Outside;
  /// See Transformation::Order.
  int Order = 0;
  /// Whether to leave out inputs on which two parameters that Steps look behind
  /// are equal. Otherwise Verify does not try any.
  bool KeepsApart = false;

  bool operator==(const Plan &) const = default;
};

/// A transformation, applied to one function.
struct Resolved {
  /// Without the names that stand for nothing.
  Symmetry Claim;
  Plan Actions;
  std::vector<std::string> Unmatched;
  /// What a verdict takes for granted, in words for the user.
  std::vector<std::string> Assumptions;
  /// Unless empty, why the plan may fall short of the transformation.
  std::string Doubt;
};

/// It is an error if a name stands for something that no step can change.
llvm::Expected<Resolved> resolve(const Transformation &By,
                                 const clang::FunctionDecl &Function,
                                 const clang::FunctionDecl *Twin);

/// The names that a transformation of one function can use.
struct Vocabulary {
  Vocabulary(const clang::FunctionDecl &Function,
             const clang::FunctionDecl *Twin);

  /// Parameters, members, variables, enumerators and outside functions.
  std::vector<std::string> Names;
  /// The paths of the numbers that have a sign, without the result's.
  std::vector<std::string> Numbers;
  /// The same for the result, and for the parameters of outside functions.
  std::vector<std::string> Outputs;
  /// The paths of the inputs that are used and may be flags.
  std::vector<std::string> Flags;
  std::vector<std::string> Integers;
  /// The paths of the short arrays: those of scalars, and the others.
  std::vector<std::string> Arrays[2];
  bool ReturnsBool = false;
  bool HasFloats = false;
  /// The functions that it may run, itself included.
  std::vector<const clang::FunctionDecl *> Callees;
};

/// Makes the original of \p Code take only the inputs that \p Actions is meant
/// for, and makes the other version its own mirror image.
llvm::Error adapt(const Harness &Code, const Plan &Actions);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_EFFECT_STEPS_H
