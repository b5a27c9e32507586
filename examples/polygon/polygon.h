#ifndef POLYGON_POLYGON_H
#define POLYGON_POLYGON_H

struct Corner {
  double x, y;
};

// Each edge of the window can add half as many corners again.
constexpr int max_corners = 32, max_clipped_corners = 162;

// Clips a polygon of up to max_corners to a closed window, by the method of
// Sutherland and Hodgman. Returns the number of corners that it stores in out.
int clip_polygon(double left, double top, double right, double bottom,
                 const Corner *in, int n, Corner *out);

#endif
