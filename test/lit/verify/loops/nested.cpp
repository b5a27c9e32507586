// RUN: symflat verify %s %s --entry=f --name=g --runs=200 --require-proof
#include "trial.h"

static void flip(int &v) { v = -v; }

// One version counts down by pointer where the other counts up by subscript.
long f(const short *cells, int rows, int columns, int *peaks) {
  long total = 0;
  for (int r = 0; r < rows; r++) {
    int least = 0;
    for (int c = 0; c < columns; c++) {
      int v = cells[r * columns + c];
      flip(v);
      if (v < least)
        least = v;
      total -= v;
    }
    flip(least);
    peaks[r] = least;
  }
  return total;
}

long g(const short *cells, int rows, int columns, int *peaks) {
  long total = 0;
  int *next = peaks;
  for (int r = 0; r < rows; r += 1) {
    int most = 0;
    int c = 0;
    for (int left = columns; left > 0; left -= 1) {
      int v = cells[r * columns + c];
      if (v > most)
        most = v;
      total += v;
      c += 1;
    }
    *next = most;
    next += 1;
  }
  return total;
}

void trial(decltype(f) *version) {
  short cells[400];
  int peaks[80] = {};
  for (short &cell : cells) cell = draw(-9, 9);
  int few = draw(-1, 4), many = draw(-1, 60);
  see(draw(0, 1) ? version(cells + 70, few, many, peaks + 8) : version(cells + 70, many, few, peaks + 8));
  for (int peak : peaks) see(peak);
}
