// Tests that settle a segment without computing an intersection.

#ifndef CLIPPERS_TRIVIAL_H
#define CLIPPERS_TRIVIAL_H

template <typename T>
bool in_window(T xleft, T ytop, T xright, T ybottom, T x, T y) {
  return xleft <= x && x <= xright && ybottom <= y && y <= ytop;
}

// Whether a and b lie beyond the same end of the interval from low to high.
template <typename T> bool beyond_same_end(T low, T high, T a, T b) {
  return (a < low && b < low) || (a > high && b > high);
}

// Whether both ends lie beyond the same edge of the window.
template <typename T>
bool beyond_same_edge(T xleft, T ytop, T xright, T ybottom, T x1, T y1, T x2,
                      T y2) {
  return beyond_same_end(xleft, xright, x1, x2) ||
         beyond_same_end(ybottom, ytop, y1, y2);
}

// The same test for the S-window: the box at 45 degrees around the window.
template <typename T>
bool beyond_same_diagonal(T xleft, T ytop, T xright, T ybottom, T x1, T y1,
                          T x2, T y2) {
  return beyond_same_end<T>(xleft + ybottom, xright + ytop, x1 + y1, x2 + y2) ||
         beyond_same_end<T>(ybottom - xright, ytop - xleft, y1 - x1, y2 - x2);
}

#endif
