#ifdef HAS_HEADER
#include <k.h>
#endif
#ifndef K
#define K 0
#endif

// Flattening removes this function, and so its symbol.
static int unflattened(int x) { return x + (K); }
int f(int x) { return unflattened(x); }
