// What lanes cannot do is refused at its place, and nothing is written.
//
// DEFINE: %{refuse} = rm -f %t.cpp && %status 2 symflat batch %s -o %t.cpp 2>>%t.log
// RUN: rm -f %t.log
// RUN: for entry in loop outside inexact global wide extended subscript \
// RUN:     contained pointer member stored state; do %{refuse} --entry=$entry && not test -e %t.cpp || exit 1; done
// RUN: FileCheck %s < %t.log

extern "C" double sin(double);
void report(double);
double total;

void loop(double &x) {
  // CHECK: refusals.cpp:[[@LINE+1]]:3: error: cannot batch 'loop' because it has a loop
  while (x > 1)
    x /= 2;
}

static void helper(double x) {
  // CHECK: refusals.cpp:[[@LINE+1]]:3: error: {{.*}} 'report({{.*}})' is an outside call
  report(x);
}
// CHECK: refusals.cpp:[[@LINE+1]]:{{[0-9]+}}: note:
void outside(double &x) { helper(x); }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} 'sin(x)' has no exact SIMD form
void inexact(double &x) { x = sin(x); }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} writes to the global 'total'
void global(double &x) { total += x; }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} an integer of more than 32 bits
void wide(long long &x) { x += 1; }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} the type 'long double'
void extended(double &x) { x = x * 0.1L; }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} a subscript that is not one of a few constants
double subscript(const double *table, int &i) { return table[i]; }

double *first_point(int line);
// CHECK: refusals.cpp:[[@LINE+2]]:{{.*}} 'first_point(line)' is an outside call
// CHECK: note: {{.*}} --branch-free can keep the declarations at the start
void contained(int line) { double *p = first_point(line); if (*p < 0) *p = 0; }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} a pointer that is not a parameter
double pointer(double **p) { return **p; }

struct Sum {
  double value;
  // CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} writes to 'value', {{.*}} --varying=value
  void member(double &x) { value += x; }
};

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} its result has the type 'double *
double *stored(double &x) { return &x; }

void state(double &x) {
  // CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} cannot batch 'state' because the static variable 'last'
  static double last;
  x = last += x;
}
