inline double in_right_half(double &x, double &y) {
  x = x - 1;
  return x + y;
}
