//===- Forms.h - The examples, as written and as flattened ----------------===//
//
// The build generates ENTRY_flat and ENTRY_exact from each example. This file
// declares them, and runs the clippers whose signatures are their own.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_TEST_EXAMPLES_FORMS_H
#define SYMFLAT_TEST_EXAMPLES_FORMS_H

#include "Cases.h"
#include "clippers.h"
#include "geometry.h"
#include "nln.h"
#include "ray_box.h"

// NOLINTBEGIN(readability-identifier-naming): the examples' own names.
Clipper clip_exact, clip_adaptive_exact, clip_shear_exact, clip_ortho_exact;
FloatClipper clip_float_exact;
IntClipper clip_ortho_int_exact;
extern "C" decltype(clip_line) clip_line_flat, clip_line_exact;
namespace geometry {
decltype(clip_segment) clip_segment_flat, clip_segment_exact;
} // namespace geometry
decltype(hit_box) hit_box_flat, hit_box_exact;
using LineDrawer = void(int, int, int, int);
LineDrawer draw_line, draw_line_flat, draw_line_exact;
// NOLINTEND(readability-identifier-naming)

namespace symflat::examples {

inline Result run(decltype(clip_line) *Clip, const Case &C) {
  Segment S = C.Ends;
  bool Visible = Clip({C.Win.Left, C.Win.Top, C.Win.Right, C.Win.Bottom}, &S[0],
                      &S[1], &S[2], &S[3]);
  return {Visible, S};
}

inline Result run(decltype(geometry::clip_segment) *Clip, const Case &C) {
  geometry::Point2 P(C.Ends[0], C.Ends[1]), Q(C.Ends[2], C.Ends[3]);
  bool Visible =
      Clip({{C.Win.Left, C.Win.Bottom}, {C.Win.Right, C.Win.Top}}, P, Q);
  return {Visible, {P[0], P[1], Q[0], Q[1]}};
}

/// Any of the clippers, behind one type.
using Runner = Result (*)(const Case &);
template <auto Clip> Result runner(const Case &C) { return run(Clip, C); }

/// A ray and a box with each value drawn from \p Draw.
template <typename Function>
std::pair<Ray, Bounds> drawRayAndBox(Function Draw) {
  Ray R;
  Bounds Box;
  for (int Axis = 0; Axis < 3; ++Axis) {
    R.origin[Axis] = Draw();
    R.direction[Axis] = Draw();
    Box.low[Axis] = Draw();
    Box.high[Axis] = Draw();
    if (Box.low[Axis] > Box.high[Axis])
      std::swap(Box.low[Axis], Box.high[Axis]);
  }
  return {R, Box};
}

} // namespace symflat::examples

#endif
