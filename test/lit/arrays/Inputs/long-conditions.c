static void negate(double *p, int n) {
  for (int i = 0; i < n; i++) p[i] = -p[i];
}

void f(double *p, int n, int k) {
  negate(p, n);
  for (int i = 0; i < n; i++)
    if (TEST) p[i] += 1;
  negate(p, n);
}

int main(void) {
  double p[] = {5};
  f(p, 1, 100);
  return p[0] != 4;
}
