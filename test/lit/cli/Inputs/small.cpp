// A comment that stays.
#include <stddef.h>

// Goes with its function.
static void flip(double &x) { x = -x; }

static double  spare( ) { return 1; }

void lower(double &x, double top) {
	flip(x);
	if (x < -top)
		x = -top; // Too high.
	flip(x);
}

double  user(double x) { lower(x, spare()); return x; }
