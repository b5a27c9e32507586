// Code that is kept as written is copied into each case only where no one can
// tell.
//
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>
#include <utility>
#include <vector>

#define ENTRY [[clang::annotate("symflat")]]

int gx, gy;
struct Watch {
  ~Watch() { std::printf("ends at %d %d\n", gx, gy); }
};

// Each destructor sees the globals as they were, and runs where it did.
// CHECK-LABEL: ENTRY void watched(
// CHECK-COUNT-2: Watch watch;
ENTRY void watched(int x, int y, bool steep) {
  {
    if (steep)
      std::swap(x, y);
    Watch watch;
    x += 10;
    if (steep)
      std::swap(x, y);
    gx = x;
    gy = y;
    std::swap(gx, gy);
    if (x > 12)
      return;
    gx += 100;
  }
  std::swap(gx, gy);
  std::printf("after %d %d\n", gx, gy);
}

// Two copies would count apart.
// CHECK-LABEL: ENTRY void counted(
// CHECK:     Watch watch;
// CHECK-NOT: Watch watch;
// CHECK:     static int calls
// CHECK-NOT: static int calls
ENTRY void counted(int x, int y, bool steep) {
  if (steep)
    std::swap(x, y);
  Watch watch;
  static int calls = 0;
  x += ++calls;
  if (steep)
    std::swap(x, y);
  gx = x;
  gy = y;
}

// This constructor does more than copy what it is given.
struct Taker {
  int value;
  explicit Taker(int &from) : value(from++) {}
};
// CHECK-LABEL: ENTRY int taken(
ENTRY int taken(std::vector<Taker> &all, int x) {
  x = -x;
  all.emplace_back(x);
  x = -x;
  return x;
}

// A guard's work is done out of sight, and is reported.
struct Mirrored {
  int &value;
  explicit Mirrored(int &of) : value(of) { value = -value; }
  ~Mirrored() { value = -value; }
};
static void raise_to(int floor, int &x) { x = x < floor ? floor : x; }
// CHECK-LABEL: ENTRY void guarded(
// CHECK: remark: statement is kept as written because the variable 'guard' has a destructor
ENTRY void guarded(int ceiling, int &x) {
  Mirrored guard(x);
  raise_to(-ceiling, x);
}

int main() {
  for (int x : {1, 5}) {
    guarded(3, x);
    std::printf("%d\n", x);
  }
  std::vector<Taker> all;
  for (int x : {1, 5})
    for (bool steep : {false, true}) {
      watched(x, 2, steep);
      counted(x, 2, steep);
      const int left = taken(all, x);
      std::printf("%d %d\n", left, all.back().value);
    }
}
