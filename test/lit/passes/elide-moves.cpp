// A vector that a helper fills and returns is the caller's own.
// RUN: %pass %s %t elide-moves | FileCheck %s

#include <vector>

static std::vector<int> twice(int k) {
  std::vector<int> made;
  made.push_back(k);
  made.push_back(k);
  return made;
}

int f(int k) {
  std::vector<int> both = twice(k);
  return both[0] ^ both[1] ^ k;
}

// CHECK:     both := {}
// CHECK:     both.push_back(
// CHECK-NOT: std::move
