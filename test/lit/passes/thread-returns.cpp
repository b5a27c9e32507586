// A result that decides the caller's test returns at once.
// RUN: %pass %s %t merge-temporaries,thread-returns | FileCheck %s

static bool shrink(double &x, double top) {
  if (x < 0)
    return false;
  x -= top;
  return true;
}
bool f(double &x, double top) {
  if (!shrink(x, top))
    return false;
  x *= top;
  return true;
}

// CHECK:      if (x < 0) {
// CHECK-NEXT:   result := false
// CHECK-NEXT:   return false
// CHECK-NEXT: } else {
