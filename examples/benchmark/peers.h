// What the examples' clippers are measured against, behind the same signature.

#ifndef BENCHMARK_PEERS_H
#define BENCHMARK_PEERS_H

#include "clippers.h"

// As --branch-free writes them.
Clipper clip_free, clip_free_exact;
Clipper clip_adaptive_free, clip_shear_free, clip_ortho_free;
FloatClipper clip_float_free;

// Symmetric Nicholl-Lee-Nicholl with all the help a compiler can be given.
Clipper clip_forced_inline;
Clipper clip_slab, clip_agg;
FloatClipper clip_slab_float;
IntClipper clip_sdl;
// The 3D clippers, on a segment whose depth stays inside the box.
Clipper clip_liang_barsky_lifted, clip_cyrus_beck_lifted;

// Cohen-Sutherland with no branch in its codes, nor in its choice between
// opposite edges.
Clipper clip_cohen_sutherland_tuned;

#endif
