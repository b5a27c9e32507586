// RUN: %flatten %s %t --inline=needed | FileCheck %s
// RUN: symflat %s --trace -o %t.c 2>&1 | FileCheck %s --check-prefix=TRACE-CHECK

// Rotating, transposing and reversing become changes of subscripts.

int printf(const char *, ...);
#define ENTRY __attribute__((annotate("symflat")))
#define SWAP(a, b) { int t = a; a = b; b = t; }
enum { N = 64 };

static void turn(int g[4][4]) {
  int copy[4][4];
  for (int r = 0; r < 4; r++) for (int c = 0; c < 4; c++) copy[r][c] = g[c][3 - r];
  for (int r = 0; r < 4; r++) for (int c = 0; c < 4; c++) g[r][c] = copy[r][c];
}
static void pack(int *row, int n) {
  int used = 0;
  for (int k = 0; k < n; k++)
    if (row[k]) { int v = row[k]; row[k] = 0; row[used++] = v; }
}
static void reverse(int *p, int n) { for (int i = 0, j = n - 1; i < j; i++, j--) SWAP(p[i], p[j]) }
static void transpose(int g[][N], int n) {
  for (int r = 0; r < n; r++) for (int c = 0; c < r; c++) SWAP(g[r][c], g[c][r])
}

// CHECK-LABEL: void drop(
// CHECK: for (int r = 0; r < 4; r++)
// CHECK: // pack, g[r][c] read as g[c][3 - r]
// CHECK: for (int k = 0; k < 4; k++)
// CHECK-NEXT: if (g[k][3 - r])
// CHECK: g[used++][3 - r] = v;
// CHECK-NOT: copy
ENTRY void drop(int g[4][4]) {
  turn(g);
  for (int r = 0; r < 4; r++) pack(g[r], 4);
  turn(g); turn(g); turn(g);
}

// CHECK-LABEL: void any_way(
// CHECK-DAG: if (g[r][k])
// CHECK-DAG: if (g[k][3 - r])
// CHECK-DAG: if (g[3 - r][3 - k])
// CHECK-DAG: if (g[3 - k][r])
// CHECK-NOT: copy
ENTRY void any_way(int g[4][4], unsigned way) {
  const int turns = way % 4;
  for (int t = 0; t < turns; t++) turn(g);
  for (int r = 0; r < 4; r++) pack(g[r], 4);
  for (int t = turns; t < 4; t++) turn(g);
}

// CHECK-LABEL: void each_row(
// CHECK-NOT: j--
// CHECK: if (g[r][3 - k])
// CHECK-NOT: j--
ENTRY void each_row(int g[4][4]) {
  for (int r = 0; r < 4; r++) { reverse(g[r], 4); pack(g[r], 4); reverse(g[r], 4); }
}

// CHECK-LABEL: void to_the_end(
// CHECK-NOT: j--
// CHECK: if (p[n - 1 - k])
// CHECK-NOT: j--
ENTRY void to_the_end(int *p, int n) { reverse(p, n); pack(p, n); reverse(p, n); }

static void mirror_rows(int *g, int w, int h) {
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w / 2; x++) SWAP(g[y * w + x], g[y * w + w - 1 - x])
}

// CHECK-LABEL: void flat(
// CHECK-NOT: w / 2
// CHECK: g[y * w + (w - 1 - k)]
// CHECK-NOT: w / 2
ENTRY void flat(int *g, int w, int h) {
  mirror_rows(g, w, h);
  for (int y = 0; y < h; y++) pack(g + y * w, w);
  mirror_rows(g, w, h);
}

static void blur(int *row, int n) { for (int x = 1; x < n; x++) row[x] += row[x - 1] / 2; }

// CHECK-LABEL: void blur_down(
// CHECK: for (int x = 1; x < n; x++)
// CHECK-NEXT: for (int y = 0; y < n; y++)
// CHECK: g[x][y] += g[x - 1][y] / 2;
ENTRY void blur_down(int g[][N], int n) {
  transpose(g, n);
  for (int y = 0; y < n; y++) blur(g[y], n);
  transpose(g, n);
}

// CHECK-LABEL: void dependent(
// CHECK-NEXT: transpose(g, N);
ENTRY void dependent(int g[][N]) {
  transpose(g, N);
  for (int y = 1; y < N; y++) for (int x = 0; x + 1 < N; x++) g[y][x] += g[y - 1][x + 1] / 2;
  transpose(g, N);
}

// A pointer into the first row may walk on through the others.
// CHECK-LABEL: void all_at_once(
// CHECK-NEXT: turn(g);
ENTRY void all_at_once(int g[4][4]) {
  turn(g);
  blur(&g[0][0], 16);
  turn(g); turn(g); turn(g);
}

// CHECK-LABEL: void long_rows(
// CHECK: g[r][63 - x]
ENTRY void long_rows(int g[][N]) {
  for (int r = 0; r < N; r++) { reverse(g[r], N); blur(g[r], N); reverse(g[r], N); }
}

static int cells[N][N], small[4][4];
static void show(void) {
  unsigned sum = 0;
  for (int i = 0; i < N * N; i++) {
    sum = sum * 31 + cells[i / N][i % N] + small[i / 4 % 4][i % 4];
    cells[i / N][i % N] = i * i % 7 % 4;
  }
  for (int i = 0; i < 16; i++) small[i / 4][i % 4] = i * 5 % 7 % 3 ? i : 0;
  printf("%u\n", sum);
}

int main(void) {
  show();
  drop(small), dependent(cells), show();
  all_at_once(small), long_rows(cells), show();
  for (int n = -1; n < 9; n++) {
    any_way(small, n), to_the_end(cells[0], n), show();
    each_row(small), flat(cells[0], n, 5), show();
    blur_down(cells, n * 8), show();
  }
}

// CHECK: remark: transformation 'g[r][c] := g[c][r]' remains: without it this loop would go down the columns of 'g'
// CHECK: drop: {{.*}} 4 transformations removed, nothing remains
// TRACE-CHECK: index-map
// TRACE-CHECK: exchange-loops
