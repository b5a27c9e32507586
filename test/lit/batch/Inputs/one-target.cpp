// Stands in for Highway's library where there is one target, and no build of it.

#include <hwy/targets.h>

namespace hwy {
void SetSupportedTargetsForTest(int64_t) {}
} // namespace hwy
