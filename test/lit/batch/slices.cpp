// A bit-sliced kernel records only the comparisons that it must. The harness
// makes any argument a NaN now and then, the shared ones too.
//
// RUN: bash %S/Inputs/run.sh "clang++ -O1 -fsanitize=address" %s %t --exact | FileCheck %s
// CHECK-DAG: opposites_batch: 7 comparisons, {{.*}} bit-sliced
// CHECK-DAG: constants_batch: 7 comparisons, {{.*}} bit-sliced
// CHECK-DAG: one_pair_batch: 6 comparisons, {{.*}} bit-sliced
// CHECK-DAG: switches_batch: 4 comparisons, {{.*}} bit-sliced
// CHECK-DAG: only_switches_batch: 0 comparisons, {{.*}} bit-sliced
// CHECK-DAG: carried_select_batch: {{.*}} bit-sliced
// CHECK-COUNT-6: agrees

#define ENTRY [[clang::annotate("symflat")]]

// Enough logic to be worth slicing, in which every condition counts.
static bool mix(bool a, bool b, bool c, bool d, bool e, bool f) {
  for (int round = 0; round != 6; ++round) {
    a = a != (b && c);
    b = b != (c || d);
    c = c != (d && e);
    d = d != (e || f);
    e = e != (f && a);
    f = f != (a || b);
  }
  return a != f;
}

// x >= low follows from x < low, and x <= high from x > high, given x == x.
template <typename T> static bool sides(T low, T high, T &x, T &y, T &z) {
  const bool a = x < low, b = x >= low, c = x > high, d = x <= high;
  const bool e = y < z, f = x < y, g = y >= low, h = z <= high;
  z = mix(a, b, c, d, e, f) ? x : y;
  y = b ? low : y;
  return mix(g, d, h, b, c, a);
}
ENTRY bool opposites(double low, double high, double &x, double &y, double &z) {
  return sides(-low, low + high, x, y, z);
}
ENTRY bool constants(float &x, float &y, float &z) { return sides(0.0f, 2.0f, x, y, z); }

// Here x == x would only replace the comparison that it saves.
ENTRY bool one_pair(double low, double &x, double &y, double &z) {
  return mix(x < low, x >= low, y < low, z >= low, x < y, y < z);
}

// Comparisons of shared values are made once for a block.
ENTRY bool switches(int mode, double low, double high, double &x, double &y) {
  const bool flip = mode > 0;
  const bool wide = (flip ? low - high : high - low) > 1;
  const bool inside = mix(x < low, flip, y < high, wide, x < y, y < low);
  x = wide ? x : y;
  return inside;
}
ENTRY void only_switches(float a, float b, float c, float &x) {
  x = mix(a < b, b < c, c < a, a < 0, b < 0, c < 0) ? x : a;
}

// The first loop hands over the scale, so its condition needs no string.
ENTRY bool carried_select(double low, double &x, double &y, double &z) {
  const double scale = (low < 0 ? x : y) * z;
  const bool inside = mix(scale < x, scale < y, scale < z, x < y, y < z, z < x);
  x = scale;
  return inside;
}

#ifdef HARNESS
int main() {
  COMPARE(opposites);
  COMPARE(constants);
  COMPARE(one_pair);
  COMPARE(switches);
  COMPARE(only_switches);
  COMPARE(carried_select);
}
#endif
