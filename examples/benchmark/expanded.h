// The examples that transform whole arrays, as a person would expand them.

#ifndef BENCHMARK_EXPANDED_H
#define BENCHMARK_EXPANDED_H

#include "board.h"
#include "frustum.h"
#include "polygon.h"

decltype(clip_polygon) clip_polygon_flat, clip_polygon_by_hand,
    clip_polygon_agg;
decltype(clip_triangle) clip_triangle_flat, clip_triangle_by_hand;
decltype(slide) slide_flat, slide_by_hand;

#endif
