#include "turn.h"

static void clamp_left(double limit, double &x) {
  if (x < limit)
    x = limit;
}

void clamp(double left, double bottom, double &x, double &y) {
  clamp_left(left, x);
  turn(x, y);
  clamp_left(bottom, x);
  x = x - y;
  unturn(x, y);
}

extern double shared_x, shared_y;
void draw();

void leak() {
  turn(shared_x, shared_y);
  draw();
  unturn(shared_x, shared_y);
}

int plain(int a) { return a + 1; }
