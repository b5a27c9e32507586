//===- Child.h - Doing risky work in another process ------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_CHILD_H
#define SYMFLAT_VERIFY_CHILD_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/JSON.h"

namespace symflat::check {

/// Hands a result to the parent, in place of any earlier one.
using Publisher = llvm::function_ref<void(llvm::json::Value)>;

/// Runs \p Work in a copy of this process, which is killed after \p Seconds
/// of processor time.
/// \returns what it published last, even if it then crashed or was killed; or
/// the error that it returned; or else an error that says how it ended.
llvm::Expected<llvm::json::Value>
runInChild(double Seconds, llvm::function_ref<llvm::Error(Publisher)> Work);

/// In such a child: ends the process if it is still alive after \p Seconds
/// of processor time.
class Watchdog {
public:
  explicit Watchdog(double Seconds);
  Watchdog(const Watchdog &) = delete;
  ~Watchdog();

private:
  double Earlier;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_CHILD_H
