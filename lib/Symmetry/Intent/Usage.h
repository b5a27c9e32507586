//===- Usage.h - How a function uses its variables --------------*- C++ -*-===//
//
// A wrong name seldom leaves code that makes sense: a parameter goes unused, or
// a member is set twice. This is a rough analysis of the text in its order,
// which is only asked how much a change of one token would improve it.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_SYMMETRY_INTENT_USAGE_H
#define SYMFLAT_SYMMETRY_INTENT_USAGE_H

#include "Intent/Outline.h"

namespace symflat::mirror {

/// The texts of the tokens of a name with its members and subscripts, as in
/// "p->v[0].x".
using Path = llvm::SmallVector<llvm::StringRef, 8>;

/// Counts of what few programmers would write.
struct Flaws {
  /// A value of a variable that is never read.
  int Unread = 0;
  /// A value that is replaced before it can be read.
  int Overwritten = 0;
  /// A read of a local variable, or of a part, that has no value yet.
  int Unset = 0;
};

class Usage {
public:
  explicit Usage(const Outline &Function);

  /// The path that the name at \p Index is part of, with \p Spelling there.
  Path pathAt(unsigned Index, llvm::StringRef Spelling) const;
  /// Where that path is written.
  Stretch placeOf(unsigned Index) const { return Places[Index]; }
  /// Whether that path is the target of an assignment.
  bool isAssigned(unsigned Index) const;

  static constexpr Stretch Everywhere = {0, UINT_MAX};
  /// How often \p Wanted begins in \p Within.
  int count(llvm::StringRef Wanted, Stretch Within = Everywhere) const;
  int count(const Path &Wanted, Stretch Within = Everywhere) const;

  /// How many flaws go, less those that come, with \p Spelling at \p Index.
  Flaws flawsMended(unsigned Index, llvm::StringRef Spelling) const;

  struct Neighbor {
    llvm::StringRef Operator;
    Stretch Place;
  };
  /// The paths that are one operator or comma away from that at \p Index.
  llvm::SmallVector<Neighbor, 2> neighborsOf(unsigned Index) const;

private:
  struct Access {
    Stretch Place;
    enum { Reads, Assigns, Declares, Initializes, Escapes } Does;
    /// The index at which it takes effect.
    unsigned Time;
  };

  Access accessAt(Stretch Place) const;
  bool followsAlways(const Access &First, const Access &Second) const;
  Flaws flawsOf(const Path &Watched, unsigned Index,
                llvm::StringRef Spelling) const;

  const Outline &Code;
  /// By token.
  std::vector<Stretch> Places;
  /// By time.
  std::vector<Access> Accesses;
};

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_INTENT_USAGE_H
