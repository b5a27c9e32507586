#if __STDC_VERSION__ != 199901L || !defined(__STRICT_ANSI__) || !defined(ONLY_C)
#error "wrong settings"
#endif

static void swap(int *a, int *b) {
  int t = *a;
  *a = *b;
  *b = t;
}

int gap(int a, int b) {
  if (a > b)
    swap(&a, &b);
  return b - a;
}
