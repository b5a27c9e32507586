#line 100 "grammar.y"
static void flip(int *x) { *x = -*x; }
static void up(int *x) {
  if (*x < 3)
    *x += 1;
}
# 7 "other.y"
void down(int *x) { flip(x); up(x); flip(x); }
_Static_assert(__LINE__ == 8, "numbered as in other.y");
