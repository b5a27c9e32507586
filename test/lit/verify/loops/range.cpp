// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

static void negate(double *first, double *last) {
  for (; first != last; ++first)
    *first = -*first;
}

// Two pointers as a range, which is mirrored as a whole before and after.
double f(double *first, double *last, double most) {
  negate(first, last);
  double sum = 0;
  for (double *p = first; p != last; ++p) {
    if (*p < -most)
      *p = -most;
    sum += *p;
  }
  negate(first, last);
  return -sum;
}

double g(double *first, double *last, double most) {
  double sum = 0;
  for (double *p = first; p != last; p += 1) {
    if (*p > most)
      *p = most;
    sum += *p;
  }
  return sum;
}

void trial(decltype(f) *version) {
  double all[80];
  for (double &x : all) x = number();
  see(version(all + 8, all + 8 + draw(0, 60), number()));
  for (double x : all) see(x);
}
