// Can be read only where the condition EXPECT holds.
_Static_assert(EXPECT, "read differently");

enum small { only };
static int opposite(int x) { return -x; }
int f(int x) { return opposite(opposite(x)); }
