// RUN: %flatten %s %t --inline=needed | FileCheck %s

// A direction that has become 0 must not be taken for a null pointer.

extern "C" int printf(const char *, ...);
struct Node { Node *kid[2]; };
struct Id { Id(int) {} };
int weight(Node *) { return 100; }
int weight(Id) { return 1; }

// CHECK: weight(int(0)) + sum_0(n->kid[0])
// CHECK: weight(1) + sum_1(n->kid[1])
static int sum(Node *n, int side) { return n ? weight(side) + sum(n->kid[side], side) : 0; }

[[clang::annotate("symflat")]] int both(Node *n) { return sum(n, 0) + sum(n, 1); }

int main() {
  Node leaf = {}, root = {{&leaf, nullptr}};
  printf("%d\n", both(&root));
}
