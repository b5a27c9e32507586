// By default, only the calls that a transformation needs are inlined.
//
// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=remark:

#define ENTRY [[clang::annotate("symflat")]]

struct Vec {
  double e[2];
  double &operator[](int i) { return e[i]; }
  double operator[](int i) const { return e[i]; }
  double norm() const { return e[0] * e[0] + e[1] * e[1]; }
};
inline Vec operator-(const Vec &a, const Vec &b) { return {{a[0] - b[0], a[1] - b[1]}}; }
inline Vec perpendicular(const Vec &v) { return {{-v[1], v[0]}}; }
inline double dot(const Vec &a, const Vec &b) { return a[0] * b[0] + a[1] * b[1]; }

inline void mirror(double &x) { x = -x; }
inline void cut(double left, double &x) {
  if (x < left)
    x = left;
}
int calls;
inline void note() { ++calls; }
inline int depth(int n) { return n > 0 ? depth(n - 1) + 1 : 0; }

// Nothing transforms: a perpendicular is a formula.
// CHECK-LABEL: double plain(
// CHECK-NEXT: {{^}}  note( );   return dot(perpendicular(a), b) + depth(3); }
ENTRY double plain(const Vec &a, const Vec &b) {
  note( );   return dot(perpendicular(a), b) + depth(3); }

// Calls beside the transformation stay, and so do those under it that only read
// other objects.
// CHECK-LABEL: void beside(
// CHECK: note();
// CHECK: (a - b).norm()
// CHECK-NOT: {{mirror\(|cut\(}}
// CHECK: if (x > right)
// CHECK: x = right;
// CHECK: note();
ENTRY void beside(const Vec a, const Vec b, double right, double &x, double &d) {
  note();
  mirror(x);
  d = (a - b).norm();
  cut(-right, x);
  mirror(x);
  note();
}

// As a call, note could read x, so the mirror could not be put off past it.
// CHECK-LABEL: bool under(
// CHECK-NOT: note()
// CHECK: ++calls;
// CHECK-NOT: -x
// CHECK: }
ENTRY bool under(double &x) {
  mirror(x);
  note();
  bool low = x < 1;
  mirror(x);
  return low;
}

// The untransformed case reads like the other.
// CHECK-LABEL: void both(
// CHECK-NOT: cut(
// CHECK: if (x < left)
// CHECK: if (x > right)
ENTRY void both(double left, double right, double &x) {
  cut(left, x);
  mirror(x);
  cut(-right, x);
  mirror(x);
}

// But a helper that is mostly used plainly is not copied for each use.
// CHECK-LABEL: void mostly(
// CHECK-NEXT: cut(1, a);
// CHECK-NEXT: cut(2, b);
// CHECK-NOT: cut(
// CHECK: if (x > 3)
ENTRY void mostly(double &a, double &b, double &x) {
  cut(1, a);
  cut(2, b);
  mirror(x);
  cut(-3, x);
  mirror(x);
}

// An accessor reads as it did, also where a law has changed the statement.
// CHECK-LABEL: bool accessed(
// CHECK-NOT: .e[
// CHECK: return v[0] > limit[0] && v[1] < limit[1];
ENTRY bool accessed(Vec v, Vec limit) {
  mirror(v[0]);
  mirror(limit[0]);
  return v[0] < limit[0] && v[1] < limit[1];
}

inline bool below(double x, double limit) { return x < limit; }

// CHECK-LABEL: bool byValue(
// CHECK: return x > limit;
ENTRY bool byValue(double x, double limit) { return below(-x, -limit); }

inline double side(double sign, double x, double y) { return y + sign * x; }

// CHECK-LABEL: double bySign(
// CHECK: return (y + x) * (y - x);
ENTRY double bySign(double x, double y) { return side(1, x, y) * side(-1, x, y); }

struct Point {
  double x, y;
};
class Flag {
  bool on;

public:
  void set(bool value) { on = value; }
  bool get() const { return on; }
};
inline void flip(Point &p) {
  double t = p.x;
  p.x = -p.y;
  p.y = -t;
}
inline bool push(Point &p, double k) {
  if (p.y < 0)
    return false;
  p.y += (-1 - p.x) * k;
  p.x = -1;
  return true;
}

// A constant that is stored just before the undo does not hide it.
// CHECK-LABEL: void stored(
// CHECK-NOT: -p.
// CHECK: p.y = 1;
// CHECK-NOT: -p.
// CHECK: {{^}}}
ENTRY void stored(Flag &moved, Point &p, double k) {
  flip(p);
  bool result = push(p, k);
  flip(p);
  moved.set(result);
}

// CHECK: plain: nothing to remove; left as it is
// CHECK: beside: 3 calls inlined, 2 transformations removed, nothing remains
