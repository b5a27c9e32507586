// RUN: %flatten %s %t --inline=needed > %t.out
// RUN: FileCheck %s < %t.out
// RUN: FileCheck %s --check-prefix=REMARK < %t.out

// Where a side condition cannot be shown, the loop stays, and a remark names it.

int printf(const char *, ...);
typedef struct { double x, y; } P;
#define ENTRY __attribute__((annotate("symflat")))

// CHECK: static void mirror(
static void mirror(P *p, int n) { for (int i = 0; i < n; i++) p[i].x = -p[i].x; }

// REMARK: 'p[i].x := -p[i].x' remains: symflat cannot show that 'p[i + 1]' lies in its range
ENTRY void past_the_end(P *p, int n) {
  mirror(p, n);
  for (int i = 0; i < n; i++) p[i].y += p[i + 1].x;
  mirror(p, n);
}

// REMARK: remains: symflat cannot show that '*p' lies in its range
ENTRY void may_be_empty(P *p, int n) { mirror(p, n); p[0].x += 1; mirror(p, n); }

// REMARK: remains: symflat cannot show that this loop covers the same range
ENTRY void partial_undo(P *p, int n) { mirror(p, n); mirror(p, n - 1); }

// REMARK: remains: symflat cannot show that this loop covers the same range
ENTRY void overlapping_undo(P *p, int n) { mirror(p, n); mirror(p + 1, n); }

// The caller sees the elements past the new end.
// REMARK: remains: symflat cannot show that this loop covers the same range
ENTRY void compact(P *p, int n) {
  int m = 0;
  mirror(p, n);
  for (int i = 0; i < n; i++) if (p[i].x > 0) p[m++] = p[i];
  mirror(p, m);
}

static void show(P *p) { printf("%g", p->x); }
void (*hook)(P *) = show;
// REMARK: remains: outside code may read, write or throw past it
ENTRY void shown(P *p, int n) { mirror(p, n); hook(p); mirror(p, n); }

// REMARK: remains: it is not undone before the function returns
ENTRY void leaves_early(P *p, int n) { mirror(p, n); if (n == 2) return; mirror(p, n); }

// REMARK: remains: it is made on one branch and not always undone
ENTRY void other_test(P *p, int n) {
  if (n > 1) mirror(p, n);
  if (n > 2) mirror(p, n);
}

// REMARK: remains: this uses the value that it leaves in 'i'
ENTRY void counter_is_used(P *p, int n) {
  int i;
  for (i = 0; i < n; i++) p[i].x = -p[i].x;
  mirror(p, n);
  p[0].y = i;
}

// These are no maps, though they act like one on short ranges.
// CHECK: i < 100
// CHECK: unsigned char i
ENTRY void bounded(P *p, int n) {
  for (int i = 0; i < n; i++) if (i < 100) p[i].x = -p[i].x;
  mirror(p, n);
}
ENTRY void narrow(P *p, int n) {
  for (unsigned char i = 0; i < (unsigned char)n; i++) p[i].x = -p[i].x;
  mirror(p, n);
}

// The second range is shorter, so the third loop reads what the first has left.
// REMARK: remains: symflat cannot show that 'own[i]' lies in its range
ENTRY void stale(P *p, int n) {
  P own[300];
  for (int i = 0; i < n; i++) own[i] = p[i];
  mirror(own, n);
  mirror(own, n / 2);
  for (int i = 0; i < n; i++) p[i] = own[i];
}

int main(void) {
  void (*const all[])(P *, int) = {past_the_end, may_be_empty, partial_undo, overlapping_undo,
                                   compact, shown, leaves_early, other_test, counter_is_used,
                                   bounded, narrow, stale};
  const int sizes[] = {-1, 0, 1, 2, 5, 270};
  for (int f = 0; f < 12; f++)
    for (int s = 0; s < 6; s++) {
      P p[300];
      double sum = 0;
      for (int i = 0; i < 300; i++) p[i] = (P){i * 7 % 11 - 5.5, i % 5};
      all[f](p, sizes[s]);
      for (int i = 0; i < 300; i++) sum += (i + 1) * (p[i].x + 3 * p[i].y);
      printf(" %.17g\n", sum);
    }
}
