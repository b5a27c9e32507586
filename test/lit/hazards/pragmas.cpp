// A pragma counts wherever it comes from, and whether or not the compiler knows it.
// RUN: symflat %s --entry=parallel --inline=all -o /dev/null 2>&1 | FileCheck %s --check-prefix=CHECK-ENTRY
// RUN: symflat %s --entry=parallel --inline=all -o /dev/null -- -fopenmp 2>&1 | FileCheck %s --check-prefix=CHECK-ENTRY
// RUN: %status 2 symflat %s --entry=numbered 2>&1 | FileCheck %s --check-prefix=CHECK-COUNTER
// RUN: symflat %s --entry=parallel --entry=caller --entry=quiet --entry=unique -o %t.cpp 2>&1 | FileCheck %s
// RUN: g++ -fopenmp %s -o %t.original && %t.original > %t.expected
// RUN: g++ -fopenmp %t.cpp -o %t.flat && %t.flat | diff %t.expected -

extern "C" int printf(const char *, ...);

#define PARALLEL _Pragma("omp parallel num_threads(3)")
#define PASS(code) code
#define QUIETLY(code) _Pragma("GCC diagnostic push") code _Pragma("GCC diagnostic pop")
#define JOIN(a, b) a##b
#define NAME(number) JOIN(unused, number)

static void mirror(int &x) { x = -x; }

// CHECK-ENTRY: :[[@LINE+3]]:3: remark: statement is kept as written because it contains a pragma
int parallel(int a) {
  mirror(a);
  PARALLEL { printf("parallel\n"); }
  return a;
}

// CHECK: remark: 'helper' stays a call because it contains a pragma
static int helper(int a) {
  PASS(PARALLEL) { printf("helper\n"); }
  return -a;
}
int caller(int a) {
  mirror(a);
  return helper(a);
}

// CHECK: quiet: 2 calls inlined
int quiet(int a) {
  QUIETLY(mirror(a);)
  mirror(a);
  return a;
}

// CHECK-COUNTER: error: cannot flatten 'numbered' because it uses '__COUNTER__'
int numbered(int a) {
  mirror(a);
  return a + __COUNTER__;
}
const int later = __COUNTER__;

// CHECK: unique: 1 call inlined
int unique(int a) {
  int NAME(__COUNTER__) = 0;
  mirror(a);
  return a;
}

int main() { printf("%d %d %d %d %d\n", parallel(1), caller(1), quiet(2), unique(3), later); }
