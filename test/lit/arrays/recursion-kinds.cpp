// RUN: %flatten %s %t --inline=needed | FileCheck %s
// RUN: symflat %s --line-directives -o %t.lines.cpp && clang++ -fsyntax-only %t.lines.cpp

// The copies of a recursive helper stand where it does, whatever its kind.

extern "C" int printf(const char *, ...);
#define ENTRY [[clang::annotate("symflat")]]
struct Node { Node *kid[2]; int size[2]; };
enum class Axis { X, Y };

// CHECK-LABEL: namespace tree {
// CHECK-NEXT: int zig(Node *n, int side, int bonus = 5);
// CHECK-NEXT: static int zig_0(Node *n, int bonus = 5);
// CHECK-NEXT: static int zig_1(Node *n, int bonus = 5);
namespace tree {
int zig(Node *n, int side, int bonus = 5);
inline int zag(Node *n, bool side) { return n ? n->size[side] + zag(n->kid[side], !side) : 0; }
}
// CHECK: int tree::zig_0(Node *n, int bonus) { return n ? bonus + zig_1(n->kid[0]) : 0; }
int tree::zig(Node *n, int side, int bonus) { return n ? bonus + zig(n->kid[side], !side) : 0; }
using tree::zag;

namespace {
// CHECK: int wide_x(Node *n, int scale = 2);
// CHECK: int wide_x(Node *n, int scale) {
// CHECK-NEXT: scale * n->size[0] + wide_y(n->kid[0]) : 0;
int wide(Node *n, Axis axis = Axis::X, int scale = 2) {
  return n ? scale * n->size[int(axis)] + wide(n->kid[0], axis == Axis::X ? Axis::Y : Axis::X) : 0;
}
}

// CHECK-LABEL: int in_namespaces(
// CHECK-NEXT: return tree::zig_1(n, 7) + tree::zag_0(n) + wide_x(n);
ENTRY int in_namespaces(Node *n) {
  return tree::zig(n, 1, 7) + zag(n, false) + wide(n);
}

// CHECK-LABEL: class Layout {
// CHECK: int total(Node *n) const { return along_0(n) + along_1(n) + Layout::across_0(n); }
// CHECK: private:
// CHECK: {{^}}  int along_0(Node *n) const;
// CHECK: {{^}}  static int across_1(Node *n) { return n ? n->size[1] + across_0(n->kid[1]) : 0; }
// CHECK: int Layout::along_1(Node *n) const { return n ? gap + n->size[1] + along_1(n->kid[0]) : 0; }
class Layout {
public:
  ENTRY int total(Node *n) const { return along(n, 0) + along(n, 1) + Layout::across(n, 0); }

private:
  int along(Node *n, int axis) const;
  static int across(Node *n, int axis) { return n ? n->size[axis] + across(n->kid[1], !axis) : 0; }
  int gap = 3;
};
int Layout::along(Node *n, int axis) const { return n ? gap + n->size[axis] + along(n->kid[0], axis) : 0; }

// CHECK: template <class T> static T sum_0(Node *n) { return n ? T(n->size[0]) / 2 + sum_1<T>(n->kid[0]) : 0; }
// CHECK-NOT: sum_0_v2
template <class T> T sum(Node *n, int side) { return n ? T(n->size[side]) / 2 + sum<T>(n->kid[side], !side) : 0; }

// CHECK-NOT: int both(
// CHECK: static int both_0_1(Node *n) { return n ? n->size[1] + both_1_0(n->kid[0]) : 0; }
static int both(int side, Node *n, int axis) { return n ? n->size[axis] + both(axis, n->kid[side], side) : 0; }

// A depth does not keep a side from its copies.
// CHECK: static int deep_0(Node *n, int depth) {
static int deep(Node *n, int depth, int side) { return n ? n->size[depth % 2] + deep(n->kid[side], depth + 1, !side) : 0; }

// The first copy would need the type of the second. The others are still made.
static auto deduced(Node *n, int side) { if (!n) return 0; return 1 + deduced(n->kid[side], !side); }

// A test of an unsigned number against 0 would draw a warning.
// CHECK: static int least_0(Node *n, unsigned k) { unsigned side = 0u;
// CHECK-SAME: (k < side) + least_1(n->kid[0], k)
static int least(Node *n, unsigned k, unsigned side) { return n ? (k < side) + least(n->kid[side], k, side ^ 1) : 0; }

// A test that the side decides goes, and a size is no use as a variable.
// CHECK: static int sized_0(Node *n) {
// CHECK-NEXT: int r = sizeof(int(0));
// CHECK-NOT: 100
// CHECK: static int sized_1_v2(Node *n) {
// CHECK: if (n->size[0] > 1) r += 100 / 1;
int sized_1;
static int sized(Node *n, int side) {
  int r = sizeof(side);
  if (side && n->size[0] > 1) r += 100 / side;
  return n->kid[side] ? r + sized(n->kid[side], !side) : r;
}
ENTRY int more(Node *n) { return sized(n, 0) + sum<int>(n, 1); }

// CHECK-LABEL: double others(
// CHECK-NEXT: sum_0<double>(n) + both_0_1(n) + deep_1(n, 0) + deduced(n, 0) + least_0(n, 0);
ENTRY double others(Node *n) {
  return sum<double>(n, 0) + both(0, n, 1) + deep(n, 0, 1) + deduced(n, 0) + least(n, 0, 0);
}

int main() {
  Node all[15];
  for (int i = 0; i < 15; i++)
    all[i] = {{i < 7 ? all + 2 * i + 1 : nullptr, i < 7 ? all + 2 * i + 2 : nullptr}, {i * i, 3 * i + 1}};
  printf("%d %d %g %d\n", in_namespaces(all), Layout().total(all), others(all), more(all));
}

// CHECK: remark: 'deduced' gets no copy for each value of 'side' because the result would not compile
