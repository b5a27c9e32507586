// RUN: %flatten %s %t --inline=needed | FileCheck %s

// Each axis is mirrored by itself, and a stored sign undoes that after a loop.

int printf(const char *, ...);

// CHECK-LABEL: void settle(
// CHECK-NOT: sign[
// CHECK: settle: {{.*}} nothing remains
__attribute__((annotate("symflat"))) void settle(const double *at, double *out) {
  double p[2], sign[2], t = 0;
  int i;
  for (i = 0; i < 2; i++) {
    p[i] = at[i];
    if (p[i] < 0) { p[i] = -p[i]; sign[i] = -1; } else sign[i] = 1;
  }
  do {
    for (i = 0; i < 2; i++) if (p[i] > 1 + t) t += 0.25;
    t += 0.125;
  } while (t < 1);
  for (i = 0; i < 2; i++) out[i] = sign[i] * p[i] + t;
}

int main(void) {
  for (int i = 0; i < 25; i++) {
    double at[2] = {i / 5 - 2.25, i % 5 - 1.75}, out[2];
    settle(at, out);
    printf("%g %g\n", out[0], out[1]);
  }
}
