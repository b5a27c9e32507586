#ifndef BENCHMARK_CHECK_H
#define BENCHMARK_CHECK_H

#include "workloads.h"

#include <optional>

// Whether output is the visible part of input, give or take the tolerance in
// the place of an end or an edge. If not, prints an error.
bool is_right(const std::string &kernel, const Workload &workload,
              const Segment &input, const std::optional<Segment> &output,
              double tolerance);

#endif
