// Times clippers that work in place on arrays: symflat's SIMD kernels, and the
// scalar ones in a loop. Every result is checked first.

#include "check.h"
#include "clip_batch.h"
#include "clip_float_batch.h"
#include "cut_batch.h"
#include "peers.h"
#include "vector_slab.h"

#include <algorithm>
#include <array>
#include <benchmark/benchmark.h>
#include <chrono>
#include <ctime>
#include <hwy/aligned_allocator.h>
#include <hwy/targets.h>

namespace {

// 132 KiB of doubles, and 132 MiB.
constexpr std::size_t in_cache = 1 << 12, beyond_cache = 1 << 22;

struct Setting {
  std::string name;
  const Workload *workload;
  std::size_t size = in_cache;
  std::size_t per_call = size;
};

std::vector<Setting> settings() {
  std::vector<Setting> all;
  for (const Workload &workload : workloads())
    all.push_back({workload.name, &workload});
  const Workload *random = &workloads().front();
  all.push_back({"beyond cache", random, beyond_cache});
  for (const std::size_t count : {1, 3, 12, 40})
    all.push_back({std::to_string(count) + " a call", random,
                   in_cache - in_cache % count, count});
  return all;
}

template <typename T> class Arrays {
public:
  explicit Arrays(std::size_t size)
      : size(size), visible(hwy::AllocateAligned<bool>(size)) {
    for (auto &array : ends)
      array = hwy::AllocateAligned<T>(size);
    std::fill_n(visible.get(), size, false);
  }

  // Takes the next segments of the workload, so that a branch predictor meets
  // all of them however small the arrays are.
  void refill(const Workload &workload) {
    for (std::size_t i = 0; i < size; ++i) {
      const Segment &s = workload.segments[next];
      next = next + 1 == workload.segments.size() ? 0 : next + 1;
      ends[0][i] = s.x1, ends[1][i] = s.y1, ends[2][i] = s.x2,
      ends[3][i] = s.y2;
    }
  }

  void clip(ArrayClipper<T> *clipper, const Window &w, std::size_t per_call) {
    for (std::size_t i = 0; i < size; i += per_call)
      clipper(per_call, w.xleft, w.ytop, w.xright, w.ybottom, &ends[0][i],
              &ends[1][i], &ends[2][i], &ends[3][i], &visible[i]);
  }

  Segment segment(std::size_t i) const {
    return {ends[0][i], ends[1][i], ends[2][i], ends[3][i]};
  }
  std::optional<Segment> result(std::size_t i) const {
    return visible[i] ? std::optional(segment(i)) : std::nullopt;
  }

private:
  std::size_t size, next = 0;
  std::array<hwy::AlignedFreeUniquePtr<T[]>, 4> ends;
  hwy::AlignedFreeUniquePtr<bool[]> visible;
};

using StructClipper = void(std::size_t n, double left, double top, double right,
                           double bottom, Segment *segments, bool *result);

// The same for one array of structs.
class Structs {
public:
  explicit Structs(std::size_t size)
      : size(size), segments(hwy::AllocateAligned<Segment>(size)),
        visible(hwy::AllocateAligned<bool>(size)) {
    std::fill_n(visible.get(), size, false);
  }

  void refill(const Workload &workload) {
    for (std::size_t i = 0; i < size; ++i) {
      segments[i] = workload.segments[next];
      next = next + 1 == workload.segments.size() ? 0 : next + 1;
    }
  }

  void clip(StructClipper *clipper, const Window &w, std::size_t per_call) {
    for (std::size_t i = 0; i < size; i += per_call)
      clipper(per_call, w.xleft, w.ytop, w.xright, w.ybottom, &segments[i],
              &visible[i]);
  }

  Segment segment(std::size_t i) const { return segments[i]; }
  std::optional<Segment> result(std::size_t i) const {
    return visible[i] ? std::optional(segments[i]) : std::nullopt;
  }

private:
  std::size_t size, next = 0;
  hwy::AlignedFreeUniquePtr<Segment[]> segments;
  hwy::AlignedFreeUniquePtr<bool[]> visible;
};

// Copies structs to separate arrays and back, as many as fit the first cache.
void converted(std::size_t n, double left, double top, double right,
               double bottom, Segment *segments, bool *result) {
  constexpr std::size_t chunk = 512;
  alignas(64) double x1[chunk], y1[chunk], x2[chunk], y2[chunk];
  for (std::size_t done = 0; done < n; done += chunk) {
    Segment *s = segments + done;
    const std::size_t count = std::min(chunk, n - done);
    for (std::size_t i = 0; i < count; ++i)
      x1[i] = s[i].x1, y1[i] = s[i].y1, x2[i] = s[i].x2, y2[i] = s[i].y2;
    clip_batch(count, left, top, right, bottom, x1, y1, x2, y2, result + done);
    for (std::size_t i = 0; i < count; ++i)
      s[i] = {x1[i], y1[i], x2[i], y2[i]};
  }
}

template <typename T, auto scalar>
void each(std::size_t n, T xleft, T ytop, T xright, T ybottom, T *x1, T *y1,
          T *x2, T *y2, bool *result) {
  for (std::size_t i = 0; i < n; ++i)
    result[i] =
        scalar(xleft, ytop, xright, ybottom, x1[i], y1[i], x2[i], y2[i]);
}

template <typename T> std::vector<T> copies(4 * beyond_cache);

// The limit that memory sets.
template <typename T>
void copy(std::size_t n, T, T, T, T, T *x1, T *y1, T *x2, T *y2, bool *result) {
  T *to = copies<T>.data();
  for (const T *from : {x1, y1, x2, y2})
    to = std::copy_n(from, n, to);
  std::fill_n(result, n, true);
  benchmark::DoNotOptimize(to);
}

template <typename Clipper> struct Contender {
  std::string name;
  Clipper *clipper;
  // One of Highway's, or 0 for scalar code.
  std::int64_t target = 0;
};

template <typename Layout, typename Clipper>
bool check(const Contender<Clipper> &contender, const Workload &workload) {
  constexpr double tolerance =
      std::is_same_v<Layout, Arrays<float>> ? 1e-2 : 1e-6;
  const std::size_t size = workload.segments.size();
  Layout given(size), clipped(size);
  given.refill(workload);
  clipped.refill(workload);
  hwy::SetSupportedTargetsForTest(contender.target);
  clipped.clip(contender.clipper, workload.window, size);
  for (std::size_t i = 0; i < size; ++i)
    if (!is_right(contender.name, workload, given.segment(i), clipped.result(i),
                  tolerance))
      return false;
  return true;
}

double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

template <typename Layout, typename Clipper>
void measure(benchmark::State &state, const Contender<Clipper> &contender,
             const Setting &setting) {
  using Clock = std::chrono::steady_clock;
  hwy::SetSupportedTargetsForTest(contender.target);
  Layout arrays(setting.size);
  // An iteration is one segment.
  while (state.KeepRunningBatch(setting.size)) {
    arrays.refill(*setting.workload);
    const double cpu_start = cpu_seconds();
    const Clock::time_point start = Clock::now();
    arrays.clip(contender.clipper, setting.workload->window, setting.per_call);
    const std::chrono::duration<double> wall = Clock::now() - start;
    // The CPU's clock is slow to read, and the wall's runs on while another
    // process has the core.
    state.SetIterationTime(std::min(wall.count(), cpu_seconds() - cpu_start));
  }
}

// Adds each of the named kernels, for each instruction set that the machine
// has.
template <typename Clipper>
void add_kernels(std::vector<Contender<Clipper>> &contenders,
                 const std::vector<Contender<Clipper>> &kernels) {
  hwy::SetSupportedTargetsForTest(0);
  const std::pair<std::string, std::int64_t> targets[] = {
      {"AVX-512", HWY_AVX3}, {"AVX2", HWY_AVX2}, {"NEON", HWY_NEON}};
  for (const auto &[name, target] : targets)
    if (hwy::SupportedTargets() & target)
      for (const Contender<Clipper> &kernel : kernels)
        contenders.push_back(
            {kernel.name + ", " + name, kernel.clipper, target});
}

template <typename Layout, typename Clipper>
bool enter(const std::string &type,
           const std::vector<Contender<Clipper>> &contenders) {
  for (const Contender<Clipper> &contender : contenders) {
    for (const Workload &workload : workloads())
      if (contender.name != "Copy" && !check<Layout>(contender, workload))
        return false;
    for (const Setting &setting : settings()) {
      const std::string name = type + "/" + contender.name + "/" + setting.name;
      benchmark::RegisterBenchmark(name.c_str(), measure<Layout, Clipper>,
                                   contender, setting)
          ->UseManualTime()
          ->MinTime(0.003);
    }
  }
  return true;
}

template <typename T>
bool enter_arrays(const std::string &type, ArrayClipper<T> *kernel,
                  std::vector<Contender<ArrayClipper<T>>> contenders) {
  add_kernels(contenders,
              {{"NLN, batch", kernel}, {"Slab, vectorised", vector_slab}});
  contenders.push_back({"Copy", copy<T>});
  return enter<Arrays<T>>(type, contenders);
}

bool enter_structs() {
  std::vector<Contender<StructClipper>> contenders;
  add_kernels(contenders,
              {{"NLN, interleaved", cut_batch}, {"NLN, converted", converted}});
  return enter<Structs>("struct", contenders);
}

} // namespace

int main(int argc, char **argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv))
    return 2;
  if (!enter_arrays<double>("double", clip_batch,
                            {{"NLN", each<double, clip>},
                             {"NLN, flattened", each<double, clip_flat>},
                             {"NLN, branch-free", each<double, clip_free>},
                             {"Cohen-Sutherland, tuned",
                              each<double, clip_cohen_sutherland_tuned>},
                             {"Slab", each<double, clip_slab>}}) ||
      !enter_structs() ||
      !enter_arrays<float>("float", clip_float_batch,
                           {{"NLN", each<float, clip_float>},
                            {"NLN, flattened", each<float, clip_float_flat>},
                            {"NLN, branch-free", each<float, clip_float_free>},
                            {"Slab", each<float, clip_slab_float>}}))
    return 1;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
