// Only the lines that a transformation touches change, and only where it does.
// RUN: %changes %s %t --entry=work | FileCheck %s --strict-whitespace

// CHECK:      {{^}}+// Flattened by symflat.
// CHECK-NEXT: {{^}}-	turn(&x, &y);
// CHECK-NEXT: {{^}}-	keep_in(&y, buf[1]);
// CHECK-NEXT: {{^}}-	if (x+y
// CHECK-NEXT: {{^}}-	back(&x, &y);
// CHECK-NEXT: {{^}}+	// clamp
// CHECK-NEXT: {{^}}+	// keep_in, rotated 90 degrees
// CHECK-NEXT: {{^}}+	real slack = buf[1]*0.5f;	/* half */
// CHECK-NEXT: {{^}}+	if (RARE(x < -CEIL - slack))
// CHECK-NEXT: {{^}}+		x = -CEIL;
// CHECK-NEXT: {{^}}+	else if (x > -FLOOR) {
// CHECK-NEXT: {{^}}+		x = -FLOOR;
// CHECK-NEXT: {{^}}+	}
// CHECK-NEXT: {{^}}+	if (y-x > LARGER(y, 2.5))  x -= y;
// CHECK-NEXT: work: 3 calls inlined

#include <stddef.h>
#include <stdbool.h>
#include <math.h>
#include <stdio.h>
#define RARE(c) __builtin_expect(!!(c), 0)
#define LARGER(a, b) ((a) > (b) ? (a) : (b))
#define FLOOR -1
#define CEIL 1
#define BUMP(v) do { (v) += 2; } while (0)
typedef double real;
typedef struct { real x, y; } Pt;
enum { RED = 1, GREEN = 2, BLUE = 4 };
static int fuel;
void emit(int a, int b) { printf("%d %d\n", a, b); }
int next(void) { return fuel > 0 ? fuel-- % 3 : 0; }
void see(Pt p) { printf("%g %g\n", p.x, p.y); }

static void turn(real *x, real *y)
{
	real t = *x; *x = *y; *y = -t;
}
static void back(real *x, real *y)
{
	real t = *x; *x = -*y; *y = t;
}
static void keep_in(real *v, real lim)
{
	real slack = lim*0.5f;	/* half */
	if (RARE(*v > CEIL+slack))
		*v = CEIL;
	else if (*v < FLOOR) {
		*v = FLOOR;
	}
}

int work(real x, real y, int *out, size_t n, int mode, Pt *res)
{	/* entry */
	int i, m = 0, *q, t;
	size_t k = sizeof(*out)*n;
	bool odd = n&1;
	real buf[4];
	Pt p = { x, y }, r;
	int a = mode, b = next();

	// first part
	out[m++] = b;
	for (i=0; i<4; i++)	/* fill */
		buf[i] = i*0x10;
	while (n--) *out++ = m;
	while ((t = next()) != 0)
	{
		if (t<0) continue;
		m += t;
	}
	BUMP(m);
	switch (mode) {
	case RED:
		m++;
		/* fall through */
	case GREEN: m *= 2; break;
	case BLUE:
		if (odd) break;
		emit(a,
		     b);
		break;
	default:
		return -1;
	}
	q = out + k;
	*q = a = b = 0;
	(void)odd;
	{
		int t = next();
		emit(t,t);
	}

	turn(&x, &y);
	keep_in(&y, buf[1]);	// clamp
	if (x+y > LARGER(x, 2.5))  y += x;
	back(&x, &y);

	do {
		m--;
	} while (m>10 && next());
	for (;next();)
		;
	r = p;
	see(r);
	if (mode == RED) {
		res->x = x;   res->y = y;
	}
	// otherwise
	else
		res->x = res->y = fabs(x);
	return m ? a : b;	// done
	// the end
}

int main(void)
{
	for (int mode = 0; mode < 5; mode++) {
		int out[64];
		Pt res = {0, 0};
		fuel = 20 + mode;
		printf("%d\n", work(mode * 7 - 11, 3, out, mode, mode, &res));
		see(res);
	}
}
