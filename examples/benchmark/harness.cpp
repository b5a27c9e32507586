// Checks every kernel on every workload, and only then times them.

#include "harness.h"
#include "clippers.h"

#include <benchmark/benchmark.h>
#include <cmath>
#include <iostream>

namespace {

struct Entry {
  std::string name;
  double tolerance;
  Registration::Factory factory;
};

std::vector<Entry> &entries() {
  static std::vector<Entry> all;
  return all;
}

// The symmetric clipper is the reference; the tests hold it against GMP.
std::optional<Segment> reference(const Window &w, double margin, Segment s) {
  if (clip(w.xleft - margin, w.ytop + margin, w.xright + margin,
           w.ybottom - margin, s.x1, s.y1, s.x2, s.y2))
    return s;
  return std::nullopt;
}

bool passes_near(const Segment &segment, double x, double y, double tolerance) {
  return std::isfinite(x + y) && reference({x, y, x, y}, tolerance, segment);
}

// The output must hold all of the input that is well inside the window, and
// nothing that is well outside it.
bool acceptable(const Window &window, const Segment &input,
                const std::optional<Segment> &output, double tolerance) {
  const std::optional<Segment> least = reference(window, -tolerance, input);
  const std::optional<Segment> most = reference(window, tolerance, input);
  if (!output || !most)
    return !output && !least;
  Segment starts = *most, stops = *most;
  if (least) {
    starts = {most->x1, most->y1, least->x1, least->y1};
    stops = {least->x2, least->y2, most->x2, most->y2};
  }
  return passes_near(starts, output->x1, output->y1, tolerance) &&
         passes_near(stops, output->x2, output->y2, tolerance);
}

bool check(const Entry &entry, const Workload &workload) {
  const std::unique_ptr<Kernel> kernel = entry.factory(workload);
  kernel->run();
  for (std::size_t i = 0; i < workload.segments.size(); ++i) {
    const Segment s = kernel->input(i);
    if (!acceptable(workload.window, s, kernel->output(i), entry.tolerance)) {
      std::cerr << "error: " << entry.name << " is wrong on (" << s.x1 << ", "
                << s.y1 << ")-(" << s.x2 << ", " << s.y2 << "), segment " << i
                << " of '" << workload.name << "'\n";
      return false;
    }
  }
  return true;
}

void measure(benchmark::State &state, const Entry *entry,
             const Workload *workload) {
  const std::unique_ptr<Kernel> kernel = entry->factory(*workload);
  while (state.KeepRunningBatch(workload->segments.size())) {
    kernel->run();
    benchmark::ClobberMemory();
  }
}

} // namespace

Registration::Registration(std::string name, double tolerance,
                           Factory factory) {
  entries().push_back({std::move(name), tolerance, std::move(factory)});
}

int main(int argc, char **argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv))
    return 2;
  for (const Entry &entry : entries())
    for (const Workload &workload : workloads()) {
      if (!check(entry, workload))
        return 1;
      // An iteration is one segment.
      const std::string name = entry.name + "/" + workload.name;
      benchmark::RegisterBenchmark(name.c_str(), measure, &entry, &workload)
          ->MinTime(0.005);
    }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
