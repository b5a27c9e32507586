// A log in a lambda would read a copy that only another build captures.
// RUN: %changes %s %t | FileCheck %s
// STOPS: -DDEBUG

#include <cstdio>
#include <utility>

#ifdef DEBUG
#define LOG(v) std::printf("%d\n", v)
#else
#define LOG(v)
#endif

// CHECK: guards stop a build unless !defined(DEBUG)
[[clang::annotate("symflat")]] int captured(int x, int y) {
  auto before = [=] {
    LOG(y);
    return x;
  };
  std::swap(x, y);
  x += before();
  std::swap(x, y);
  return x * 10 + y;
}

int main() { std::printf("%d\n", captured(1, 2)); }
