// The cases of independent axes add up. Those of axes that meet multiply.
//
// RUN: %flatten %s %t --inline=needed | FileCheck %s --implicit-check-not=remark:

#define ENTRY [[clang::annotate("symflat")]]

inline void step(double &at, double speed, double limit) {
  at += speed;
  if (at > 8)
    at = 8;
  if (speed > 2)
    at -= limit * speed;
}

struct Box {
  double x, y, z;
};

// CHECK-LABEL: void separate(
// CHECK-COUNT-6: {{[<>] -?8}}
// CHECK-NOT: {{[<>] -?8|= -[a-z]}}
ENTRY void separate(Box &p, double u, double v, double w, double limit) {
  const bool left = u < 0, down = v < 0, back = w < 0;
  if (left) { p.x = -p.x; u = -u; }
  if (down) { p.y = -p.y; v = -v; }
  if (back) { p.z = -p.z; w = -w; }
  step(p.x, u, limit);
  step(p.y, v, limit);
  step(p.z, w, limit);
  if (left) p.x = -p.x;
  if (down) p.y = -p.y;
  if (back) p.z = -p.z;
}

struct Five {
  double e[5];
};

// In loops over the axes, with a stored sign, and a return in between.
// CHECK-LABEL: bool looped(
// CHECK-COUNT-10: {{[<>] -?7}}
// CHECK-NOT: {{[<>] -?7|= -[a-z]}}
ENTRY bool looped(Five p, Five &out) {
  double sign[5];
  for (int i = 0; i < 5; ++i) {
    sign[i] = 1;
    if (p.e[i] < 0) {
      p.e[i] = -p.e[i];
      sign[i] = -1;
    }
  }
  for (int i = 0; i < 5; ++i) {
    if (p.e[i] > 7)
      return false;
    p.e[i] += 3;
  }
  for (int i = 0; i < 5; ++i)
    out.e[i] = sign[i] * p.e[i];
  return true;
}

// CHECK-LABEL: double coupled(
// CHECK-COUNT-4: {{[<>] -?6}}
ENTRY double coupled(double x, double y) {
  const bool left = x < 0, down = y < 0;
  if (left) x = -x;
  if (down) y = -y;
  if (x * y > 6)
    x += 1;
  if (left) x = -x;
  if (down) y = -y;
  return x + y;
}
// CHECK: separate: 3 calls inlined, 6 transformations removed, nothing remains
