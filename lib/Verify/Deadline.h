//===- Deadline.h - A moment at which to stop working -----------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_DEADLINE_H
#define SYMFLAT_VERIFY_DEADLINE_H

#include <algorithm>
#include <chrono>
#include <ctime>

namespace symflat::check {

/// Counts the processor time of this process, so that a busy machine does not
/// change a verdict.
class Deadline {
public:
  explicit Deadline(double Seconds)
      : End(processorSeconds() + Seconds), NotBefore(wallSeconds() + Seconds) {}

  bool passed() const {
    // The wall clock is far quicker to read, and is never behind.
    if (wallSeconds() < NotBefore)
      return false;
    double Left = End - processorSeconds();
    NotBefore = wallSeconds() + Left;
    return Left <= 0;
  }

  double secondsLeft() const { return End - processorSeconds(); }
  /// The moment when \p Share of the time that is left has gone.
  Deadline part(double Share) const { return Deadline(Share * secondsLeft()); }
  /// This moment, or the one after \p Seconds if that is earlier.
  Deadline within(double Seconds) const {
    return Deadline(std::min(Seconds, secondsLeft()));
  }

private:
  static double processorSeconds() {
    return double(std::clock()) / CLOCKS_PER_SEC;
  }
  static double wallSeconds() {
    return std::chrono::duration<double>(
               std::chrono::steady_clock::now().time_since_epoch())
        .count();
  }

  double End;
  mutable double NotBefore;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_DEADLINE_H
