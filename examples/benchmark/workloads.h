#ifndef BENCHMARK_WORKLOADS_H
#define BENCHMARK_WORKLOADS_H

#include <string>
#include <vector>

struct Window {
  double xleft, ytop, xright, ybottom;
};

struct Segment {
  double x1, y1, x2, y2;
};

struct Workload {
  std::string name;
  Window window; // Its limits are whole numbers.
  std::vector<Segment> segments;
};

// The same on every run.
const std::vector<Workload> &workloads();

#endif
