// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

// Sorts downwards, by comparing the opposites.
void f(float *a, int n) {
  for (int i = 1; i < n; i++) {
    float key = -a[i];
    int j = i;
    for (; j > 0 && -a[j - 1] > key; j--)
      a[j] = a[j - 1];
    a[j] = -key;
  }
}

void g(float *a, int n) {
  for (int i = 1; i < n; i += 1) {
    float key = a[i];
    int j = i;
    while (j > 0 && a[j - 1] < key) {
      a[j] = a[j - 1];
      j -= 1;
    }
    a[j] = key;
  }
}

void trial(decltype(f) *version) {
  float all[80];
  for (float &x : all) x = number();
  version(all + 8, draw(-1, 60));
  for (float x : all) see(x);
}
