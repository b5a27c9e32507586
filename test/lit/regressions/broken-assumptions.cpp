// A call that plainly breaks an assumption gets a warning, even under --quiet.
// RUN: symflat %s --quiet -o %t.cpp 2>&1 | FileCheck %s --implicit-check-not=warning:

#define FLAT [[clang::annotate("symflat")]]
struct Point { double x, y; };
double edge;
static void mirror(double &v) { v = -v; }
static void negate(int &v) { v = -v; }

FLAT void raise(double &v, const double *floor) {
  mirror(v); if (v > -*floor) v = -*floor; v += *floor; mirror(v);
}
FLAT void to_edge(Point &p) { mirror(p.x); p.x += edge; mirror(p.x); }
Point corner;
FLAT void to_corner(Point &p) { mirror(p.x); p.x += corner.x; mirror(p.x); }
struct Box {
  double low;
  FLAT void push(double &by) { mirror(low); low += by; mirror(low); }
};
FLAT int less(int a, int b) { negate(a); a -= b; negate(a); return a; }

void callers(Point &p, Point *q, Box &box, double *v, int i, int j) {
  // CHECK: :[[#@LINE+1]]:3: warning: the flattened 'raise' assumes that 'v' and 'floor' do not overlap
  raise(p.x, &p.x);
  // CHECK: :[[#@LINE+1]]:3: warning: the flattened 'raise'
  raise(q->y, &(*q).y);
  // CHECK: :[[#@LINE+1]]:3: warning: the flattened 'raise'
  raise(v[i], &v[i]);
  // CHECK: :[[#@LINE+1]]:3: warning: the flattened 'raise'
  raise(v[0], v);
  raise(p.x, &p.y);
  raise(v[i], &v[j]);
  raise(v[1], v);
  to_edge(corner);
  // CHECK: :[[#@LINE+1]]:3: warning: the flattened 'to_corner' assumes that 'p' and 'corner' do not overlap
  to_corner(corner);
  // CHECK: :[[#@LINE+1]]:7: warning: the flattened 'Box::push' assumes that 'this' and 'by' do not overlap
  box.push(box.low);
  // CHECK: :[[#@LINE+1]]:3: warning: the flattened 'less' assumes that 'b' is not its type's minimum
  less(1, -2147483647 - 1);
  less(1, -2147483647);
}
