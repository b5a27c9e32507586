// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=remark:

// Grids that are turned into another array, and returned or copied back.

#include <stdio.h>
#include <string.h>

#define ENTRY __attribute__((annotate("symflat")))

typedef struct { int at[4][4]; } Small;
typedef struct { char at[8][8]; int score; } Large;

static Small turned(Small in) {
  Small out;
  for (int r = 0; r < 4; r++) for (int c = 0; c < 4; c++) out.at[r][c] = in.at[3 - c][r];
  return out;
}
static void add_up(Small *s) {
  for (int r = 0; r < 4; r++) for (int c = 1; c < 4; c++) s->at[r][c] += s->at[r][c - 1];
}

// CHECK-LABEL: void assigned(
// CHECK-NEXT: // add_up
// CHECK-NEXT: for (int r = 0; r < 4; r++)
// CHECK-NEXT: for (int c = 1; c < 4; c++)
// CHECK-NEXT: s->at[3 - c][r] += s->at[4 - c][r];
// CHECK-NEXT: }
ENTRY void assigned(Small *s) {
  *s = turned(*s);
  add_up(s);
  *s = turned(turned(turned(*s)));
}

// A copy that is stored twice is still needed the second time.
// CHECK-LABEL: void twice(
// CHECK-NOT: for
ENTRY void twice(Small *s, Small *t, Small *u) {
  Small own = *s;
  own = turned(turned(turned(turned(own))));
  *t = own;
  own = turned(turned(turned(turned(own))));
  *u = own;
}

// CHECK-LABEL: int each_way(
// CHECK: copy{{.*}}.at[3 - c][r] +=
// CHECK: copy{{.*}}.at[3 - r][3 - c] +=
// CHECK: copy{{.*}}.at[c][3 - r] +=
ENTRY int each_way(Small s) {
  int sum = 0;
  for (int way = 0; way < 4; way++) {
    Small copy = s;
    add_up(&copy);
    sum = sum * 7 + copy.at[1][3];
    s = turned(s);
  }
  return sum + s.at[0][1];
}

static Large flipped(Large in) {
  Large out = in;
  for (int r = 0; r < 8; r++) for (int c = 0; c < 8; c++) out.at[r][c] = in.at[7 - r][c];
  return out;
}
static Large scored(Large b) {
  for (int r = 0; r < 8; r++) if (b.at[r][1]) b.score += r;
  return b;
}

// CHECK-LABEL: Large nested(
// CHECK-NEXT: // scored
// CHECK-NEXT: for (int r = 0; r < 8; r++)
// CHECK-NEXT: if (b.at[7 - r][1])
// CHECK-NEXT: b.score += r;
// CHECK-NEXT: return b;
ENTRY Large nested(Large b) { return flipped(scored(flipped(b))); }

static void transpose(short g[5][5]) {
  short t[5][5];
  for (int r = 0; r < 5; r++) for (int c = 0; c < 5; c++) t[r][c] = g[c][r];
  memcpy(g, t, sizeof t);
}

// CHECK-LABEL: void by_memcpy(
// CHECK-NOT: memcpy
// CHECK: g[i][0] = g[i][1];
// CHECK-NEXT: }
ENTRY void by_memcpy(short g[5][5]) {
  transpose(g);
  for (int i = 0; i < 5; i++) g[0][i] = g[1][i];
  transpose(g);
}

int main(void) {
  Small s, t, u;
  Large b = {.score = 1};
  short g[5][5];
  for (int i = 0; i < 64; i++) {
    s.at[i / 4 % 4][i % 4] = i * i % 13;
    b.at[i / 8][i % 8] = (char)(i % 3);
    g[i / 5 % 5][i % 5] = (short)i;
  }
  printf("%d\n", each_way(s));
  assigned(&s);
  twice(&s, &t, &u);
  b = nested(b);
  by_memcpy(g);
  for (int i = 0; i < 25; i++)
    printf("%d %d %d %d\n", t.at[i / 4 % 4][i % 4], u.at[i / 4 % 4][i % 4],
           b.at[i / 8][i % 8] + b.score, g[i / 5][i % 5]);
  return 0;
}
