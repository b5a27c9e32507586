// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

struct Box { Box *kids[2]; int size[2]; };

static int measure(Box *b, int axis, int sign) {
  if (!b)
    return 0;
  int first = measure(b->kids[0], axis, sign);
  int second = measure(b->kids[1], axis, sign);
  b->size[axis] += sign * (first < second ? first : second);
  return sign * b->size[axis];
}

// A recursion against a copy of it for one axis and sign.
int f(Box *root) { return -measure(root, 1, -1); }

int g(Box *b) {
  if (b == nullptr)
    return 0;
  int first = g(b->kids[0]);
  int second = g(b->kids[1]);
  if (first > second)
    b->size[1] += first;
  else
    b->size[1] += second;
  return b->size[1];
}

void trial(decltype(f) *version) {
  Box all[40] = {};
  int n = draw(0, 40);
  for (int i = 0; i < n; i++) {
    all[i].size[0] = draw(-9, 9), all[i].size[1] = draw(-9, 9);
    if (i)
      all[draw(i > 3 ? i - 3 : 0, i - 1)].kids[draw(0, 1)] = &all[i];
  }
  see(version(n ? all : nullptr));
  for (const Box &b : all) see(b.size[0]), see(b.size[1]), see(!b.kids[0]), see(!b.kids[1]);
}
