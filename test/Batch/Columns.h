//===- Columns.h - Arrays for a kernel, and the targets to run it on ------===//

#ifndef SYMFLAT_TEST_BATCH_COLUMNS_H
#define SYMFLAT_TEST_BATCH_COLUMNS_H

#include <gtest/gtest.h>
#include <hwy/targets.h>
#include <memory>

namespace symflat::examples {

/// An array that starts \p Offset elements into its allocation and ends with
/// it, so that it has any alignment and the sanitizer sees every overrun.
template <typename T> class Column {
public:
  Column(size_t Size, size_t Offset)
      : Storage(new T[Offset + Size]()), First(Storage.get() + Offset) {}
  operator T *() const { return First; }

private:
  std::unique_ptr<T[]> Storage;
  T *First;
};

/// Runs \p Check once for each instruction set that the machine has.
template <typename Function> void onEachTarget(Function Check) {
  for (int64_t Target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(Target));
    hwy::SetSupportedTargetsForTest(Target);
    Check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

} // namespace symflat::examples

#endif // SYMFLAT_TEST_BATCH_COLUMNS_H
