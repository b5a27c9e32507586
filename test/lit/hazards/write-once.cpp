// A helper stays a call if its variables could not be declared in the entry.
//
// RUN: %flatten %s %t | FileCheck %s
// RUN: symflat %s --entry=dissolved --require-flat -o %t.cpp
// RUN: for entry in table toggled chosen fixed; do symflat %s --entry=$entry -o %t.cpp || exit 1; done
// RUN: symflat explain %s --entry=table > %t.txt

#include <cstdio>

#define FLAT [[clang::annotate("symflat")]]

static int lookUp(int a) {
  struct Row { int x, y; };
  Row rows[2] = {{a, 2}, {3, 4}};
  return rows[a & 1].y;
}
// CHECK-LABEL: int table(
// CHECK: lookUp(a)
FLAT int table(int a) { return lookUp(a); }

static int parity(int a) {
  enum { In, Out } state = In;
  for (; a > 0; a /= 2)
    state = state == In ? Out : In;
  return state == In;
}
FLAT int toggled(int a) { return parity(a); }

class Box {
  enum { Small = 4, Large = 9 };

public:
  int least() const { return Small; }
  int size(bool big) const { return big ? Large : Small; }
};
FLAT int chosen(const Box &b, bool big) { return b.size(big) + 1; }

struct Fixed { const int a; int b; };
static Fixed pick(int k) {
  if (k)
    return {1, 2};
  return {3, 4};
}
int first(const Fixed &f) { return f.a; }
FLAT int fixed(int k) {
  Fixed f = pick(k);
  return first(f) + first(pick(!k));
}

static int sum(int a) {
  struct Pair { int x, y; };
  Pair p = {a, 2};
  return p.x + p.y;
}
int dissolved(const Box &b, int a) { return sum(a) + b.least(); }

// CHECK: remark: 'lookUp' stays a call because the variable 'rows' has a type that the entry cannot name
int main() {
  for (int i = 0; i < 4; ++i)
    std::printf("%d %d %d %d\n", table(i), toggled(i), chosen(Box(), i), fixed(i));
}
