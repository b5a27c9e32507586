#ifdef HAS_HEADER
#include <k.h>
#endif
#ifndef K
#define K 0
#endif

// Flattening removes this function, and so its symbol.
static void unflattened(int *x) { *x = -*x; }
int f(int x) {
  unflattened(&x);
  x -= (K);
  unflattened(&x);
  return x;
}
