#ifndef RAY_BOX_RAY_BOX_H
#define RAY_BOX_RAY_BOX_H

struct Ray {
  double origin[3], direction[3];
};

// A closed box with faces parallel to the axes.
struct Bounds {
  double low[3], high[3];
};

struct Hit {
  double t; // The point is origin + t * direction.
  double point[3];
};

// Finds the first point of the ray that lies in the box, if there is one.
bool hit_box(Ray ray, Bounds box, Hit &hit);

#endif
