// What cannot do without a branch is refused at its place.
//
// DEFINE: %{refuse} = rm -f %t.cpp && %status 2 symflat %s --branch-free -o %t.cpp 2>>%t.log
// RUN: rm -f %t.log
// RUN: for entry in loop outside inexact subscript circular large flexible early counted sealed lent huge; do \
// RUN:   %{refuse} --entry=$entry && not test -e %t.cpp || exit 1; done
// RUN: FileCheck %s < %t.log
//
// RUN: symflat %s --branch-free --entry=plain -o %t.cpp
// RUN: not clang++ -fsyntax-only -ffast-math %t.cpp 2>&1 | FileCheck %s --check-prefix=FAST
// FAST: error: "the branch-free body needs IEEE arithmetic"

extern "C" double sin(double);
void report(double);

double plain(double x) { return x < 0 ? 0 : 1 / x; }

void loop(double &x) {
  // CHECK: refusals.cpp:[[@LINE+1]]:3: error: cannot remove the branches of 'loop' because it has a loop
  while (x > 1)
    x /= 2;
}

void outside(double x) {
  if (x < 0)
    // CHECK: refusals.cpp:[[@LINE+1]]:5: error: {{.*}} 'report(x)' is an outside call
    report(x);
}

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} 'sin(x)' has no exact branch-free form
double inexact(double x) { return x < 0 ? 0 : sin(x); }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} a subscript that is not one of a few constants
double subscript(const double *table, int i) { return i < 0 ? 0 : table[i]; }

double circular(bool first, const double *a, const double *b) {
  if (first)
    // CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} those paths cannot be told without reading it
    return *a < 0 ? *b : 0;
  return *b < 0 ? *a : 0;
}

struct Large {
  double x;
  ~Large();
};
// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} uses '*p' only on some paths, {{.*}} no local object can stand in
double large(const Large *p) { return p ? p->x : 0; }

extern double samples[];
// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} 'samples[5]', in an array of unknown length
double flexible(int n) { return n > 5 ? samples[5] : 0; }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} it is constexpr
constexpr double early(double x) { return x < 0 ? 0 : x; }

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} '__COUNTER__'
int counted(double x) { return x < 0 ? __COUNTER__ : 5; }

class Angle {
public:
  explicit Angle(double turns) : radians_(turns * 6.28) {}
  double radians() const { return radians_; }
  void flip() { radians_ = -radians_; }

private:
  double radians_;
};
// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} writes the private 'a.radians()', and 'Angle' has neither
void sealed(Angle &a) {
  if (a.radians() < 0)
    a.flip();
}

double &choose(double &);
double lent(double x) {
  // CHECK: refusals.cpp:[[@LINE+1]]:{{.*}}choose(x)' is an outside call
  double &same = choose(x);
  same = 1;
  return x < 0 ? 0 : x;
}

// CHECK: refusals.cpp:[[@LINE+1]]:{{.*}} all its paths together have {{[0-9]+}} operations
double huge(double x, double (&v)[8]) {
  for (int round = 0; round != 25; ++round)
    for (double &each : v) {
      const double y = ((((each * x + 1) * x + 2) * x + 3) * x + 4) * x + 5;
      x = x < y ? ((y * y + 6) * y + 7) * y + 8 : ((y / x + 9) / x + 10) / x + 11;
    }
  return x;
}
