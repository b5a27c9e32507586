// A temporary that is used once goes back into its expression; a call stays.
// RUN: %pass %s %t merge-temporaries | FileCheck %s

double next();
static double half(double v) { return v / 2; }
double f(double x) { return half(x + 1) * next(); }

// CHECK:      f(x) {
// CHECK-NEXT:   result := (x + 1) / 2
// CHECK-NEXT:   new value := next()
