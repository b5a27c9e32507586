#ifndef POLYLINE_POLYLINE_H
#define POLYLINE_POLYLINE_H

#include "edge.h"

#include <span>
#include <vector>

namespace polyline {

using Polyline = std::vector<Vertex>;

// The stretches of the curve that lie in the closed window, in order. A vertex
// that clipping has moved keeps its colour.
std::vector<Polyline> clip_polyline(const Window &window,
                                    std::span<const Vertex> curve);

} // namespace polyline

#endif
