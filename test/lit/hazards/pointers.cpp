// Pointers that leave the member or the row that they start in, and addresses
// that are not taken by '&'.
//
// RUN: %flatten %s %t | FileCheck %s

#include <cstring>

#define ENTRY [[clang::annotate("symflat")]]

static void negate(double &x) { x = -x; }

// CHECK-LABEL: ENTRY double whole_matrix(
// CHECK-NOT:    m[0][{{[23i]}}]
// CHECK:      {{^}}}
ENTRY double whole_matrix(double (&m)[2][2], int i) {
  double *all = &m[0][0];
  negate(m[1][1]);
  double sum = all[3];
  negate(m[1][1]);
  negate(m[1][0]);
  all[2] += 5;
  negate(m[1][0]);
  negate(m[1][1]);
  sum += all[i & 3];
  negate(m[1][1]);
  return sum;
}

struct Vector {
  double x, y, z;
  double &operator[](int axis) { return (&x)[axis]; }
};

// CHECK-LABEL: ENTRY void by_axis(
// CHECK-NEXT:   v.z -= v.y;
// CHECK-NEXT:   v.x = (&v.z)[-1];
// CHECK-NEXT: }
ENTRY void by_axis(Vector &v) {
  negate(v[1]);
  v[2] += v.y;
  negate(v.y);
  v.x = (&v.z)[-1];
}

// The members are not side by side.
struct Spaced {
  float x;
  alignas(8) float y;
  float z;
};

// CHECK-LABEL: ENTRY double padded(
// CHECK-NEXT:   (&s.x)[2] = 1;
// CHECK-NEXT:   (&s.y)[1] = 2;
ENTRY double padded(Spaced &s, double d) {
  negate(d);
  (&s.x)[2] = 1;
  (&s.y)[1] = 2;
  return -d;
}

struct Handle {
  double value;
  const Handle *operator&() const { return nullptr; }
};
void release(const Handle *handle);

// CHECK-LABEL: ENTRY double second(
// CHECK-NEXT:   release(handles + 1);
ENTRY double second(Handle (&handles)[2], double d) {
  negate(d);
  release(handles + 1);
  return -d;
}

// CHECK-LABEL: ENTRY double bytes(
// CHECK:        std::memcpy(&to, &from, sizeof to);
ENTRY double bytes(Vector &to, Vector from, double d) {
  negate(from.x);
  negate(d);
  std::memcpy(&to, &from, sizeof to);
  return -d;
}

struct Either {
  union {
    double x, u;
  };
};

// CHECK: remark: statement is kept as written because it uses a member of an anonymous union
ENTRY void unnamed(Either &e) { negate(e.x); }
