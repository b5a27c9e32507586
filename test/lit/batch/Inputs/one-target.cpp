// Stands in for Highway's library where there is one target, and no build of it.

#include <hwy/targets.h>

namespace hwy {
int64_t SupportedTargets() { return HWY_STATIC_TARGET; }
void SetSupportedTargetsForTest(int64_t) {}
} // namespace hwy
