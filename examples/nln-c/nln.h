#ifndef NLN_C_NLN_H
#define NLN_C_NLN_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  double left, top, right, bottom;
} rect;

/* Clips the segment in place to the closed window w, in which y points up.
   Returns nonzero if any of it is visible. */
int clip_line(rect w, double *x1, double *y1, double *x2, double *y2);

#ifdef __cplusplus
}
#endif

#endif
