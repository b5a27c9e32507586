#include "peers.h"

namespace forced {

[[gnu::always_inline]] inline Clipper clip;

#ifdef __clang__
#pragma clang diagnostic ignored "-Wkeyword-macro"
#endif
#define static [[gnu::always_inline]] static inline
#include "../nln/nln.cpp"
#undef static

} // namespace forced

bool clip_forced_inline(double xleft, double ytop, double xright,
                        double ybottom, double &__restrict x1,
                        double &__restrict y1, double &__restrict x2,
                        double &__restrict y2) {
  return forced::clip(xleft, ytop, xright, ybottom, x1, y1, x2, y2);
}
