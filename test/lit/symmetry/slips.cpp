// Each kind of slip is found at its token with no hint, and the mended file is
// silent.
// RUN: %status 1 symflat symmetry %s | FileCheck %s --implicit-check-not=warning:
// RUN: %status 1 symflat symmetry %s --format=sarif > %t.sarif
// RUN: python3 %S/Inputs/apply.py %t.sarif %s > %t.mended.cpp
// RUN: symflat symmetry %t.mended.cpp | FileCheck %s --check-prefix=MENDED
// MENDED: proved: fit ({{.*}}): exchange
// MENDED: no slip

struct Vec { float x, y, z; };
struct Rect { int x, y, width, height; };

void fit(Rect &r, int width, int height) {
  if (r.x + r.width > width) r.x = width - r.width;
  if (r.y + r.height > height) r.y = height - r.width;
  // CHECK:      slips.cpp:[[@LINE-1]]:49: warning: 'width' breaks the symmetry of 'fit'; did you mean 'height'? [symmetry]
  // CHECK-NEXT: | {{.*}} r.width;
  // CHECK-NEXT: | ^~~~~
  // CHECK-NEXT: | height
  // CHECK-NEXT: slips.cpp:[[@LINE-6]]:46: note: its mirror image is here
  // CHECK:      symmetry: exchange x with y and width with height
  // CHECK-NEXT: input:
  // CHECK-NEXT: as written: r.{{[xy]}} ==
  // CHECK-NEXT: with fix: r.{{[xy]}} ==
  // CHECK-NEXT: mended: the symmetry is proved
  // CHECK-NEXT: check with: --entry=fit --swap=x:y,width:height
}

Vec cross(Vec a, Vec b) {
  return {a.y * b.z - a.z * b.y,
          a.z * b.x - a.x * b.y,
          a.x * b.y - a.y * b.x};
  // CHECK: [[@LINE-2]]:31: warning: 'y' {{.*}} 'z'?
}

double squared(const double *p, const double *q) {
  double d0 = p[0] - q[0];
  double d1 = p[1] - q[1];
  double d2 = p[2] - q[1];
  // CHECK: [[@LINE-1]]:24: warning: '1' {{.*}} '2'?
  return d0 * d0 + d1 * d1 + d2 * d2;
}

struct Range { double min, max; };
void include(Range &r, Range other) {
  if (other.min < r.min) r.min = other.min;
  if (other.max > r.max) r.max = other.min;
  // CHECK: [[@LINE-1]]:40: warning: 'min' {{.*}} 'max'?
  // CHECK: symmetry: exchange min with max, and negate
}

bool inside(int x, int y, int min_x, int min_y, int max_x, int max_y) {
  if (x < min_x || x > max_x) return false;
  if (y < min_y || y < max_y) return false;
  // CHECK: [[@LINE-1]]:22: warning: '<' {{.*}} '>'?
  return true;
}

struct Job { int priority, age; };
int compare(const Job &first, const Job &second) {
  if (first.priority != second.priority)
    return first.priority < second.priority ? -1 : 1;
  if (first.age != second.age)
    return first.age < first.age ? -1 : 1;
  // CHECK: [[@LINE-1]]:24: warning: 'first' {{.*}} 'second'?
  // CHECK: symmetry: exchange first with second, and negate the result
  return 0;
}

void place(Rect &r, bool vertical, int gap, Rect after) {
  if (vertical) {
    r.x = after.x;
    r.y = after.y + after.width + gap;
    // CHECK: [[@LINE-1]]:27: warning: 'width' {{.*}} 'height'?
    // CHECK: symmetry: {{.*}}, and negate vertical
  } else {
    r.y = after.y;
    r.x = after.x + after.width + gap;
  }
}

void bounds(const Vec *points, int n, Vec &low) {
  for (int i = 0; i < n; ++i) {
    if (points[i].x < low.x) low.x = points[i].x;
    if (points[i].y < low.y) low.y = points[i].y;
    if (points[i].z < low.y) low.z = points[i].z;
    // CHECK: [[@LINE-1]]:27: warning: 'y' {{.*}} 'z'?
  }
}

void plot(int x, int y);
void center(Rect r) {
  int cx = r.x + r.width / 2;
  int cy = r.x + r.height / 2;
  // CHECK: [[@LINE-1]]:14: warning: 'x' {{.*}} 'y'?
  // CHECK: as written: calls plot(
  plot(cx, cy);
}

template <typename T> T overlap(T lo1, T hi1, T lo2, T hi2) {
  T size1 = hi1 - lo1;
  T size2 = hi2 - lo1;
  // CHECK: [[@LINE-1]]:19: warning: 'lo1' {{.*}} 'lo2'?
  return size1 * size2;
}

// The function as a whole has no symmetry.
int offset(Rect r, Rect in, int stride) {
  int x = r.x < in.x ? in.x : r.x + r.width > in.width ? in.width : r.x;
  int y = r.y < in.y ? in.y : r.y + r.width > in.height ? in.height : r.y;
  // CHECK: [[@LINE-1]]:39: warning: 'width' {{.*}} 'height'?
  // CHECK: in these two places
  // CHECK: with fix: result ==
  return y * stride + x;
}

enum Orientation { Horizontal, Vertical };
struct Margins { int left, top, right, bottom; };
int inner(Rect r, Margins m, Orientation o) {
  if (o == Horizontal) return r.width - m.left - m.right;
  return r.height - m.top - m.right;
  // CHECK: [[@LINE-1]]:31: warning: 'right' {{.*}} 'bottom'?
  // CHECK: symmetry: {{.*}}Horizontal with Vertical
}

struct Node { Node *left, *right, *parent; };
Node *successor(Node *n) {
  if (n->right) {
    for (n = n->right; n->left;) n = n->left;
    return n;
  }
  while (n->parent && n == n->parent->right) n = n->parent;
  return n->parent;
}
Node *predecessor(Node *n) {
  if (n->left) {
    for (n = n->left; n->right;) n = n->right;
    return n;
  }
  while (n->parent && n == n->parent->right) n = n->parent;
  // CHECK: [[@LINE-1]]:39: warning: 'right' {{.*}} 'left'?
  // CHECK: symmetry: exchange left with right, and call predecessor for successor
  return n->parent;
}
// CHECK: checked 14 functions, and ran {{[0-9]+}} of them on this machine: 13 slips
