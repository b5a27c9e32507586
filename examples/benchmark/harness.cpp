// Checks every kernel on every workload, and only then times them.

#include "harness.h"
#include "check.h"

#include <benchmark/benchmark.h>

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

bool check(const Entry &entry, const Workload &workload) {
  const std::unique_ptr<Kernel> kernel = entry.factory(workload);
  kernel->run();
  for (std::size_t i = 0; i < workload.segments.size(); ++i)
    if (!is_right(entry.name, workload, kernel->input(i), kernel->output(i),
                  entry.tolerance))
      return false;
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
