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

int main() {
  std::vector<Taker> all;
  for (int x : {1, 5})
    for (bool steep : {false, true}) {
      watched(x, 2, steep);
      counted(x, 2, steep);
      const int left = taken(all, x);
      std::printf("%d %d\n", left, all.back().value);
    }
}
