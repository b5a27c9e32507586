// RUN: rm -rf %t && split-file %s %t && cd %t

// Verdicts, and their exit statuses.
// RUN: symflat verify a.cpp b.cpp --entry=gap | FileCheck %s --check-prefix=PROVED
// PROVED: assumes: {{.*}} a zero that leaves the function has no sign
// PROVED-NEXT: {{^}}proved for all inputs
// RUN: symflat verify a.cpp b.cpp --entry=twice --runs=100 | FileCheck %s --check-prefix=TESTED
// RUN: %status 3 symflat verify a.cpp b.cpp --entry=twice --runs=100 --require-proof | FileCheck %s --check-prefix=TESTED
// TESTED: {{^}}tested on {{[0-9]+}} inputs with no difference; no proof
// RUN: %status 1 symflat verify a.cpp b.cpp --entry=clamp --require-proof | FileCheck %s --check-prefix=DIFFERENT
// DIFFERENT: {{^}}different on low = {{.*}}: the original gives result = {{.*}}; the other gives result =
// RUN: symflat verify a.cpp b.cpp --entry=clamp --assume='low <= high' --require-proof

// Running out of time is no proof.
// RUN: %status 3 symflat verify a.cpp b.cpp --entry=gap --time-limit=0 --runs=100 --require-proof | FileCheck %s --check-prefix=LATE
// LATE: {{^}}tested {{.*}} the time limit ran out

// The last line has the worst verdict of all entries, overloads and instantiations.
// RUN: %status 1 symflat verify a.cpp b.cpp --entry=gap --entry=least | FileCheck %s --check-prefix=SEVERAL
// SEVERAL: {{^}}different for 1 of 3 functions: least<double>(double, double)
// RUN: symflat verify a.cpp b.cpp --entry='least<int>' --require-proof

// RUN: %status 1 symflat verify a.cpp b.cpp --entry=gap --exact --format=json > out.json
// RUN: python3 -m json.tool --compact out.json | FileCheck %s --check-prefix=JSON
// JSON: "counterexample":{"inputs":[{"name":"a","value":"0"},{"name":"b","value":"0"}],
// JSON-SAME: "computed_at":"a.cpp:3"
// JSON-SAME: "results":[{"name":"result","value":"-0.0"}]
// JSON-SAME: "verdict":"different"}{{$}}

// A member, by its plain name, under another name in a file elsewhere.
// RUN: symflat verify a.cpp other/c.cpp --entry=flip --name=flipped --require-proof

// OTHER gets the original's flags, without a precompiled header.
// RUN: mkdir project && echo 'int k() { return K; }' | tee project/k.c > other/k.c
// RUN: echo '[{"directory": "%t/project", "file": "k.c", "command":' \
// RUN:   '"clang -DK=1 -Xclang -include-pch -Xclang stale.pch -c k.c"}]' > project/compile_commands.json
// RUN: sed 's/K=1/K=2/' project/compile_commands.json > other/compile_commands.json
// RUN: symflat verify project/k.c other/k.c --entry=k --require-proof

// Outside calls are recorded and never made.
// RUN: symflat verify a.cpp b.cpp --entry=erase --require-proof && test -f a.cpp

// RUN: %status 2 symflat verify 2>&1 | FileCheck %s --check-prefix=USAGE
// USAGE: error: 'verify' takes ORIGINAL
// RUN: %status 2 symflat verify a.cpp missing.cpp --entry=gap 2>&1 | FileCheck %s --check-prefix=MISSING
// MISSING: error: {{.*}}missing.cpp
// RUN: %status 2 symflat verify a.cpp other/c.cpp --entry=gap 2>&1 | FileCheck %s --check-prefix=UNKNOWN
// UNKNOWN: error: no function 'gap' in '{{.*}}other/c.cpp'; the candidates are:
// UNKNOWN-NEXT: Point::flipped()
// RUN: %status 2 symflat verify a.cpp b.cpp --entry=narrow 2>&1 | FileCheck %s --check-prefix=TYPES
// TYPES: error: {{.*}} 'narrow(double)' and 'narrow(float)'
// RUN: %status 2 symflat verify a.cpp b.cpp --entry=gap --assume='c < 0' 2>&1 | FileCheck %s --check-prefix=ASSUME
// ASSUME: --assume:1:1: error: use of undeclared identifier 'c'
// RUN: %status 2 symflat verify a.cpp b.cpp --entry=gap --assume='a = b' 2>&1 | FileCheck %s --check-prefix=ASSIGNS
// ASSIGNS: error: the assumption 'a = b' assigns
// RUN: symflat verify a.cpp b.cpp --entry=clamp --assume="low == high && x != '='" --require-proof
// RUN: %status 2 symflat verify a.cpp a.cpp --entry=spin --runs=3 2>&1 | FileCheck %s --check-prefix=ENDLESS
// ENDLESS: error: cannot compare 'spin()' on any input: mostly the original does not end

//--- point.h
struct Point {
  double x, y;
  void flip();
  void flipped();
};
//--- a.cpp
#include "point.h"
extern "C" int remove(const char *);
double gap(double a, double b) { return -(a - b); }
double twice(double a) { return a * 2; }
int clamp(int low, int high, int x) { return x < low ? low : x > high ? high : x; }
template <typename T> T least(T a, T b) { return a < b ? a : b; }
template int least(int, int);
template double least(double, double);
static void negate(double &v) { v = -v; }
void Point::flip() { negate(x), negate(y), negate(x); }
void erase() { remove("a.cpp"); }
void narrow(double) {}
void spin() { for (;;) {} }
//--- b.cpp
extern "C" int remove(const char *);
double gap(double a, double b) { return b - a; }
double twice(double a) { return a + a; }
int clamp(int low, int high, int x) { return x > high ? high : x < low ? low : x; }
template <typename T> T least(T a, T b) { return a >= b ? b : a; }
template int least(int, int);
template double least(double, double);
void erase() { remove("a.cpp"); }
void narrow(float) {}
//--- other/c.cpp
#include "point.h"
void Point::flipped() { y = -y; }
