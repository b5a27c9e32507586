// What a kernel must provide to be checked and timed on every workload.
//
// To add kernels, derive from Kernel in a new file and define a Registration at
// namespace scope. They then appear in the tables and the chart.

#ifndef BENCHMARK_HARNESS_H
#define BENCHMARK_HARNESS_H

#include "workloads.h"

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

// One clipper, with its own copy of one workload in whatever layout it needs.
class Kernel {
public:
  virtual ~Kernel() = default;

  // Clips every segment, and stores the results. Only this is timed.
  virtual void run() = 0;
  // A segment as the kernel holds it, perhaps rounded to a narrower type.
  virtual Segment input(std::size_t index) const = 0;
  // The visible part of that segment, from the last run.
  virtual std::optional<Segment> output(std::size_t index) const = 0;
};

struct Registration {
  using Factory = std::function<std::unique_ptr<Kernel>(const Workload &)>;

  // The tolerance is how far the kernel may misplace an end or an edge.
  Registration(std::string name, double tolerance, Factory factory);
};

#endif
