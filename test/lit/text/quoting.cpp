// Text is not copied where new operands or a second copy would change its meaning.
// RUN: %changes %s %t | FileCheck %s
// BUILD: -DDEBUG
// STOPS: -DROUNDS=3

#include <cstdio>
#include <iostream>
#include <utility>

#define ENTRY [[clang::annotate("symflat")]]
#ifdef DEBUG
#define LOG(v) std::printf("%d\n", v)
#define STREAM std::cout
#else
#define LOG(v)
#define STREAM if (true) {} else std::cout
#endif
#ifndef ROUNDS
#define ROUNDS 2
#endif

struct Point {
  int x, y;
};

// The reference is bound to a copy, and must not come to follow its source.
// CHECK: + const int before = x;
ENTRY int bound(int x, int y) {
  x = -x;
  const int &before = -x;
  x += y;
  const int result = before * 100 - x;
  x = -x;
  return result + x;
}

// The last store reads the first, and so cannot join the same braces.
ENTRY void in_order(Point &p, int by) {
  p = {-p.y, p.x};
  p = Point{p.x * by, by};
  p = {p.y, -p.x};
  p.y = by - p.x;
}

// The choice stays a call's text, and needs its parentheses as a target.
static int &pick(Point &p) { return p.x; }
ENTRY int chosen(Point &p, Point q, int a, int b) {
  std::swap(a, b);
  (pick(p) < pick(q) ? p.x : p.y) = a - b;
  std::swap(a, b);
  return a;
}

// The macro declares its variable for the rest of the block.
#define TURN(a, b) int held = a; a = b + 1; b = -held
enum { Rounds = ROUNDS };
static void turns(Point &p) {
  for (int i = 0; i < Rounds; ++i) {
    std::swap(p.x, p.y);
    TURN(p.x, p.y);
  }
}
ENTRY int leaked(Point p, int held) {
  turns(p);
  return p.x * 100 + p.y * 10 + held;
}

static int skip(Point &p) {
  int steps = 0;
  for (; steps < 9; ++steps) {
    if (p.x > steps)
      goto done;
    p.x += 2;
  }
done:
  return steps;
}

// Each has a label of the same name.
// CHECK-NOT: +done:
ENTRY int labels(Point &p) {
  std::swap(p.x, p.y);
  int sum = skip(p);
  std::swap(p.x, p.y);
  if (sum > 1)
    goto done;
  sum += 7;
done:
  return sum;
}

// The log has to follow when the names of a binding go.
// CHECK: + LOG(p.y);
// CHECK: + STREAM << p.y << '\n';
ENTRY int logged(Point &p) {
  auto &[x, y] = p;
  std::swap(x, y);
  LOG(x);
  STREAM << p.x << '\n';
  x += 1;
  std::swap(x, y);
  return x;
}

// A binding that nothing transforms stays, and one that is keeps its name.
// CHECK-NOT: {{^[-+]}}{{.*}}low
// CHECK-NOT: &y = p.x
ENTRY int bindings(Point &p, Point q) {
  auto &[low, high] = q;
  auto &[x, y] = p;
  std::swap(x, y);
  x += 3;
  std::swap(x, y);
  return x + low * high;
}

void (*show)(int, int) = [](int x, int y) { std::printf("%d %d\n", x, y); };

// CHECK: remark: transformation 'x, y := y, x' remains: outside code
ENTRY void apart(int &x, int &y) {
  std::swap(x, y);
  show(x, y);
  std::swap(x, y);
}

// CHECK: leaked:
// CHECK: guards stop a build unless Rounds == 2
// CHECK: apart: 0 calls inlined, 0 transformations removed, 2 remain

int main() {
  for (int x : {-3, 0, 4}) {
    Point p{x, 1 - x};
    std::printf("%d %d", bound(x, 5), leaked(p, 7));
    std::printf(" %d\n", labels(p));
    std::printf(" %d\n", logged(p));
    std::printf(" %d\n", bindings(p, {2, x}));
    apart(p.x, p.y);
    in_order(p, 3);
    std::printf(" %d\n", chosen(p, {x, 0}, 2, 9));
    std::printf(" %d %d\n", p.x, p.y);
  }
}
