// Static variables that carry values between helpers, and nothing between calls.
//
// RUN: bash %S/Inputs/run.sh "clang++ -fsanitize=address" %s %t --entry=ease --entry=fold | FileCheck %s
// CHECK-COUNT-2: agrees
// RUN: for entry in seen remembered; do \
// RUN:   %status 2 symflat batch %s --entry=$entry 2>&1 || exit 1; done | FileCheck %s --check-prefix=REFUSED

static double work;
static void limit() {
  if (work > 1)
    work = 1;
}
void ease(double *v) {
  work = *v;
  limit();
  *v = work;
}

namespace {
struct {
  float x, y;
} point;
int visible;
void turn() { point = {point.y, -point.x}; }
void cut() {
  visible = point.y < 2;
  if (visible && point.x < -1)
    point.x = -1;
}
} // namespace
int fold(float &x, float &y) {
  point = {x, y};
  cut();
  for (int i = 0; i < 4; ++i) {
    turn();
    if (visible)
      cut();
  }
  x = point.x, y = point.y;
  return visible;
}

static double latest;
double last_seen() { return latest; }
static void note() { latest = latest < 0 ? 0 : latest; }
// REFUSED: scratch.cpp:[[@LINE+1]]:{{.*}} the global 'latest', which other code may read
void seen(double &x) { latest = x, note(), x = latest; }

static double kept;
static double recall() { return kept; }
double remembered(double &x) {
  if (x > 0)
    // REFUSED: scratch.cpp:[[@LINE+1]]:{{.*}} the global 'kept', which all elements would share
    kept = x;
  return recall();
}

#ifdef HARNESS
int main() {
  COMPARE(ease);
  COMPARE(fold);
}
#endif
