// RUN: %flatten %s %t --inline=needed | FileCheck %s

// What a vector's storage, or a temporary, can still be reached by.

#include <cstdio>
#include <vector>

using Row = std::vector<int>;
#define ENTRY [[clang::annotate("symflat")]]

static void negate(Row &row) { for (int &v : row) v = -v; }
static Row negated(Row row) { negate(row); return row; }

// CHECK-DAG: remains: this statement may reach 'taken' by way of
ENTRY int after_move(int k) {
  Row first(9);
  first[0] = k;
  const int *p = &first[0];
  Row taken = std::move(first);
  negate(taken);
  const int seen = *p;
  negate(taken);
  return seen + 10 * taken[0];
}

// CHECK-DAG: remains: this statement changes the length of 'row'
ENTRY void lengthened(Row &row, unsigned n) {
  negate(row);
  row.resize(n);
  negate(row);
}

// The temporary has to outlive the call that is given its address.
__attribute__((noinline)) const int *first_of(const Row &row) { return row.data(); }
ENTRY int through_temporary(const Row &row) { return *first_of(negated(negated(row))) + 1; }

// CHECK-DAG: remains: this loop rearranges elements, but not within one range
static void exchange(Row &a, Row &b) {
  for (unsigned long i = 0; i < a.size(); i++) { int t = a[i]; a[i] = b[i]; b[i] = t; }
}
ENTRY void two_arrays(Row &a, Row &b) {
  exchange(a, b);
  a[0]++;
  exchange(a, b);
}

// The vector goes back to another place than it came from.
static Row same(Row row) { return row; }
ENTRY void elsewhere(std::vector<Row> &rows, int i) {
  Row taken = same(rows[i]);
  i = 0;
  rows[i] = std::move(taken);
}

int main() {
  Row a = {1, 2, 3}, b = {4, 5, 6};
  two_arrays(a, b);
  std::vector<Row> rows = {a, b};
  elsewhere(rows, 1);
  a = rows[0];
  lengthened(a, 5);
  std::printf("%d %d %d %d %d\n", after_move(7), through_temporary(b), a[0], a[4], b[0]);
}
// RUN: clang++ -std=c++20 -fsanitize=address %t.exact.cpp -o %t.checked && %t.checked
