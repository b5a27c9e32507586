//===- States.h - One version's state at a pause ----------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_STATES_H
#define SYMFLAT_VERIFY_PROOF_STATES_H

#include "Proof/Executor.h"

namespace symflat::check {

/// Something that a round or a call may change: a scalar, or a lane.
struct Place {
  /// In region 0 lie the carried registers, one after the other.
  Address At;
  const Shape *Type;
  bool IsLane = false;

  bool isRegister() const { return !regionOf(At); }
};

class State {
public:
  State(Executor &Version, const std::vector<Carried> &Values,
        ShapePool &Shapes);

  /// The scalars of the carried registers.
  llvm::ArrayRef<Place> registers() const { return Scalars; }
  /// The first scalar of that carried register.
  static Address addressOfRegister(unsigned Index) { return Index * Spacing; }

  /// A scalar without a value is given as zero.
  Element scalar(Executor &Version, Symbols &S, const Place &Which) const;
  Lane lane(Executor &Version, const Place &Which) const {
    return Version.laneIn(Memory.Layered, Which.At);
  }

  struct Changes {
    /// The memory whose terms are not those of the earlier state.
    std::vector<Place> Places;
    /// The locals whose lifetime has begun or ended.
    std::vector<unsigned> Lifetimes;
  };
  /// Ends the path if there is a change that cannot be put so.
  Changes since(const State &Earlier, Executor &Version) const;

  /// Gives \p Version the memory of this state.
  void revert(Executor &Version) const { Version.revertTo(Memory); }
  /// Registers of the types that this state has, with \p Values for the
  /// scalars.
  std::vector<Carried> withValues(llvm::ArrayRef<Number> Values) const;
  const Machine::Dealings &dealings() const { return Outside; }
  /// Whether the region was there already.
  bool has(unsigned Region) const { return Region < Memory.Regions.size(); }

private:
  static constexpr uint64_t Spacing = 1 << 16;

  SymbolicMemory::Snapshot Memory;
  Machine::Dealings Outside;
  std::vector<llvm::Type *> Types;
  std::vector<Place> Scalars;
  Cells Registers;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_STATES_H
