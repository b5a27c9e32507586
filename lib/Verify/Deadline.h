//===- Deadline.h - A moment at which to stop working -----------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_DEADLINE_H
#define SYMFLAT_VERIFY_DEADLINE_H

#include <chrono>

namespace symflat::check {

class Deadline {
public:
  explicit Deadline(double Seconds) : Allowed(Seconds) {}

  double secondsLeft() const {
    return Allowed -
           std::chrono::duration<double>(Clock::now() - Start).count();
  }
  bool passed() const { return secondsLeft() <= 0; }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point Start = Clock::now();
  double Allowed;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_DEADLINE_H
