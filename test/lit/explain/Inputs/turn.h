inline void turn(double &x, double &y) {
  double t = x;
  x = y;
  y = -t;
}

inline void unturn(double &x, double &y) {
  double t = x;
  x = -y;
  y = t;
}
