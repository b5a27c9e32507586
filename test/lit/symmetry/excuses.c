// Rounding and ties are told from real differences.

// RUN: symflat symmetry %s --entry=sum --swap=a:c | FileCheck %s --check-prefix=ROUNDING
// RUN: %status 3 symflat symmetry %s --entry=sum --swap=a:c --require-proof
// ROUNDING: as written: result ==
// ROUNDING: tested on {{[0-9]+}} inputs; the two differ only in rounding
double sum(double a, double b, double c) { return a + b + c; }

// RUN: %status 1 symflat symmetry %s --entry=major --swap=dx:dy --negate='!result' \
// RUN:   | grep '^different.*only at a tie'
// RUN: symflat symmetry %s --entry=nearer --swap=a:b,s:t | FileCheck %s --check-prefix=TIE
// TIE: tested on {{[0-9]+}} inputs; the two differ only at a tie
int major(int dx, int dy) { return dx >= dy; }
float nearer(float a, float b, float s, float t) { return a < b ? s : t; }

// RUN: symflat symmetry %s --entry=least --swap=a:b | FileCheck %s --check-prefix=NAN
// NAN: the two differ only on extreme numbers
double least(double a, double b) { return a < b ? a : b; }

// The input shown gives finite results if it can.
// RUN: %status 1 symflat symmetry %s --entry=ratio --swap=a:b | not grep -E 'INFINITY|NAN'
double ratio(double a, double b) { return a / b; }

// A case that the code singles out is no tie, however rare.
// RUN: %status 1 symflat symmetry %s --entry=parallel --swap=x:y,dx:dy
// RUN: %status 1 symflat symmetry %s --entry=magic --swap=a:b
// RUN: %status 1 symflat symmetry %s --entry=slightly --swap=a:b
// RUN: %status 1 symflat symmetry %s --entry=hidden --swap=a:b
double parallel(double x, double y, double dx, double dy) {
  return dx == 0 && dy == 0 ? x : 0;
}
int magic(int a, int b) { return a == 12345 ? 1 : 0; }
double slightly(double a, double b) { return a * 1.00001 + b; }
// Only the solver finds this one.
int hidden(int a, int b, int k) {
  if (k > 0 && k < 1000000 && 7 * k + 5 == 864197)
    return a;
  return 0;
}
