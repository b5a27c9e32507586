/* The Nicholl-Lee-Nicholl clipper in C99: the ends travel as pointers, the
   window as a struct, and points are transformed by macros. */

#include "nln.h"

#define TURN_RIGHT(x, y)                                                       \
  do {                                                                         \
    double t = *(x);                                                           \
    *(x) = *(y);                                                               \
    *(y) = -t;                                                                 \
  } while (0)
#define TURN_LEFT(x, y)                                                        \
  do {                                                                         \
    double t = *(x);                                                           \
    *(x) = -*(y);                                                              \
    *(y) = t;                                                                  \
  } while (0)
#define TURN_AROUND(x, y) (*(x) = -*(x), *(y) = -*(y))
#define FLIP_DIAGONAL(x, y)                                                    \
  {                                                                            \
    double t = *(x);                                                           \
    *(x) = -*(y);                                                              \
    *(y) = -t;                                                                 \
  }
#define FLIP(y) *(y) = -*(y)

static rect turned_right(rect w) {
  return (rect){w.bottom, -w.left, w.top, -w.right};
}

static rect turned_around(rect w) {
  return (rect){-w.right, -w.bottom, -w.left, -w.top};
}

static rect turned_left(rect w) { return turned_right(turned_around(w)); }

static rect flipped(rect w) {
  double top = w.top;
  w.top = -w.bottom;
  w.bottom = -top;
  return w;
}

/* The segment comes from the left, below the top left vertex, and ends below
   the window. left is dy times the distance from its start to the left edge. */
static int cross_downwards(const rect *w, double *x1, double *y1, double *x2,
                           double *y2, double left) {
  double dx = *x2 - *x1, dy = *y2 - *y1;
  double bottom = (w->bottom - *y1) * dx;
  double right = (w->right - *x1) * dy;

  if (bottom > left)
    return 0;
  if (*x2 > w->right && bottom <= right) {
    *x2 = w->right;
    *y2 = *y1 + right / dx;
  } else {
    *x2 = *x1 + bottom / dy;
    *y2 = w->bottom;
  }
  *x1 = w->left;
  *y1 += left / dx;
  return 1;
}

/* The segment enters by the left edge, if at all, and does not end above. */
static int enter_left(rect w, double *x1, double *y1, double *x2, double *y2) {
  double dx = *x2 - *x1, dy = *y2 - *y1;
  double left = (w.left - *x1) * dy;

  if (*y2 < w.bottom)
    return cross_downwards(&w, x1, y1, x2, y2, left);
  if (*x2 > w.right) {
    *x2 = w.right;
    *y2 = *y1 + (w.right - *x1) * dy / dx;
  }
  *x1 = w.left;
  *y1 += left / dx;
  return 1;
}

static int from_top_left(rect w, double *x1, double *y1, double *x2,
                         double *y2) {
  int visible;

  if (*y2 > w.top)
    return 0;
  if ((w.top - *y1) * (*x2 - *x1) > (w.left - *x1) * (*y2 - *y1))
    return enter_left(w, x1, y1, x2, y2);

  FLIP_DIAGONAL(x1, y1)
  FLIP_DIAGONAL(x2, y2)
  visible = enter_left(flipped(turned_left(w)), x1, y1, x2, y2);
  FLIP_DIAGONAL(x1, y1)
  FLIP_DIAGONAL(x2, y2)
  return visible;
}

static int from_left_edge(rect w, double *x1, double *y1, double *x2,
                          double *y2) {
  int visible, upwards = *y2 > w.top;

  if (*x2 < w.left)
    return 0;
  if (upwards) {
    w = flipped(w);
    FLIP(y1);
    FLIP(y2);
  }
  visible = enter_left(w, x1, y1, x2, y2);
  if (upwards) {
    FLIP(y1);
    FLIP(y2);
  }
  return visible;
}

static int from_left(rect w, double *x1, double *y1, double *x2, double *y2) {
  int visible;

  if (*x2 < w.left)
    return 0;
  if (*y1 > w.top)
    return from_top_left(w, x1, y1, x2, y2);
  if (*y1 >= w.bottom)
    return from_left_edge(w, x1, y1, x2, y2);

  FLIP(y1);
  FLIP(y2);
  visible = from_top_left(flipped(w), x1, y1, x2, y2);
  FLIP(y1);
  FLIP(y2);
  return visible;
}

/* The segment starts inside and ends left of the window. */
static void leave_left(rect w, double x1, double y1, double *x2, double *y2) {
  double dx = *x2 - x1, dy = *y2 - y1;
  double left = (w.left - x1) * dy;

  if (*y2 > w.top && (w.top - y1) * dx > left) {
    *x2 = x1 + (w.top - y1) * dx / dy;
    *y2 = w.top;
  } else if (*y2 < w.bottom && (w.bottom - y1) * dx < left) {
    *x2 = x1 + (w.bottom - y1) * dx / dy;
    *y2 = w.bottom;
  } else {
    *x2 = w.left;
    *y2 = y1 + left / dx;
  }
}

static void from_inside(rect w, double x1, double y1, double *x2, double *y2) {
  if (*x2 < w.left) {
    leave_left(w, x1, y1, x2, y2);
  } else if (*x2 > w.right) {
    TURN_AROUND(x2, y2);
    leave_left(turned_around(w), -x1, -y1, x2, y2);
    TURN_AROUND(x2, y2);
  } else if (*y2 > w.top || *y2 < w.bottom) {
    double edge = *y2 > w.top ? w.top : w.bottom;
    *x2 = x1 + (*x2 - x1) * (edge - y1) / (*y2 - y1);
    *y2 = edge;
  }
}

int clip_line(rect w, double *x1, double *y1, double *x2, double *y2) {
  int visible = 1;

  if (*x1 < w.left) {
    visible = from_left(w, x1, y1, x2, y2);
  } else if (*x1 > w.right) {
    TURN_AROUND(x1, y1);
    TURN_AROUND(x2, y2);
    visible = from_left(turned_around(w), x1, y1, x2, y2);
    TURN_AROUND(x1, y1);
    TURN_AROUND(x2, y2);
  } else if (*y1 > w.top) {
    TURN_LEFT(x1, y1);
    TURN_LEFT(x2, y2);
    visible = from_left_edge(turned_left(w), x1, y1, x2, y2);
    TURN_RIGHT(x1, y1);
    TURN_RIGHT(x2, y2);
  } else if (*y1 < w.bottom) {
    TURN_RIGHT(x1, y1);
    TURN_RIGHT(x2, y2);
    visible = from_left_edge(turned_right(w), x1, y1, x2, y2);
    TURN_LEFT(x1, y1);
    TURN_LEFT(x2, y2);
  } else {
    from_inside(w, *x1, *y1, x2, y2);
  }
  return visible;
}
