// Line clippers behind one signature.
//
// Each clips the segment from (x1, y1) to (x2, y2), in place, to the closed
// window xleft <= x <= xright, ybottom <= y <= ytop, and returns whether any of
// it is visible. The direction is kept, and contact at one point is visible.
// The ends of an invisible segment are unspecified. README.md says where
// rounding hurts each algorithm; clip_guarded is the one to use when in doubt.

#ifndef CLIPPERS_CLIPPERS_H
#define CLIPPERS_CLIPPERS_H

using Clipper = bool(double xleft, double ytop, double xright, double ybottom,
                     double &x1, double &y1, double &x2, double &y2);

// Algorithms with no symmetric case to write once.
Clipper clip_cohen_sutherland, clip_cyrus_beck, clip_liang_barsky;

// Symmetric algorithms as written, and as symflat flattens them.
Clipper clip, clip_flat; // Nicholl-Lee-Nicholl
Clipper clip_adaptive, clip_adaptive_flat;
Clipper clip_shear, clip_shear_flat;
Clipper clip_ortho, clip_ortho_flat;

// Nicholl-Lee-Nicholl again, over floats.
using FloatClipper = bool(float xleft, float ytop, float xright, float ybottom,
                          float &x1, float &y1, float &x2, float &y2);
FloatClipper clip_float, clip_float_flat;

// The flattened Nicholl-Lee-Nicholl clipper, made safe for every input. The
// ends it returns lie in the window, an end that was inside does not move, and
// accuracy does not depend on how far away the ends were. It rejects non-finite
// input and inverted windows, and leaves a rejected segment unchanged.
Clipper clip_guarded;

// The ortho-length clipper for any 32-bit coordinates. Its ends are the exact
// ones, rounded to the nearest integer with halves going up.
using IntClipper = bool(int xleft, int ytop, int xright, int ybottom, int &x1,
                        int &y1, int &x2, int &y2);
IntClipper clip_ortho_int, clip_ortho_int_flat;

// Liang-Barsky for the closed box from low to high.
bool clip_liang_barsky_3d(const double low[3], const double high[3],
                          double p[3], double q[3]);

#endif
