void cut(int limit, int &x) {
  int over;
  if (x > limit)
    over = x - limit;
  else
    over = 0;
  x -= over;
}
