void plot(int x);

static void mirror(int &v) { v = -v; }

static bool fits(const int (&p)[3], int (&out)[3]) {
  for (int axis = 0; axis < 3; ++axis)
    if (p[axis] > 9)
      return false; // Too far.
  for (int axis = 0; axis < 3; ++axis)
    out[axis] = p[axis] * 2;
  return true;
}

bool search(int x, int y, int z, int (&result)[3]) {
  int p[3] = {x, y, z}, out[3];
  mirror(p[1]);
  if (!fits(p, out))
    return false;
  mirror(out[1]);
  for (int axis = 0; axis < 3; ++axis)
    result[axis] = out[axis];
  return true;
}

static void damp(double &v) {
  double half, rest;
  rest = v + 1;
  half = v * 0.5;
  v = -half;
  if (rest > 3) {
    v += 1;
  } else {
    v += 2;
  }
}

double bounce(double v) {
  v = -v;
  damp(v);
  return -v;
}
