//===- Child.h - Doing risky work in another process ------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_CHILD_H
#define SYMFLAT_VERIFY_CHILD_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/JSON.h"

namespace symflat::check {

/// What a child process can tell its parent.
class Parent {
public:
  explicit Parent(int Pipe) : OS(Pipe, /*shouldClose=*/false) {}

  /// Hands over a result, in place of any earlier one.
  void publish(const llvm::json::Value &Result);
  /// Says what the child is doing from now on.
  void announce(const llvm::Twine &Phase);

private:
  llvm::raw_fd_ostream OS;
};

/// Runs \p Work in a copy of this process, which is killed after \p Seconds
/// of processor time. Meanwhile \p Watch, unless null, is told its phase
/// several times a second.
/// \returns what it published last, even if it then crashed or was killed; or
/// the error that it returned; or else an error that says how it ended.
llvm::Expected<llvm::json::Value>
runInChild(double Seconds, llvm::function_ref<llvm::Error(Parent &)> Work,
           llvm::function_ref<void(llvm::StringRef)> Watch = {});

/// In such a child: while this lives, the limit is \p Seconds later. Once it is
/// gone, the child has at least a moment left.
class Reprieve {
public:
  explicit Reprieve(double Seconds);
  Reprieve(const Reprieve &) = delete;
  ~Reprieve();

private:
  double Seconds;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_CHILD_H
