// The clippers that take one segment a call. Each is compiled apart from this
// loop and called through a pointer, so all pay the same for the call.

#include "harness.h"
#include "peers.h"

#include <type_traits>

namespace {

template <typename T> class ScalarKernel : public Kernel {
public:
  using Function = bool(T, T, T, T, T &, T &, T &, T &);

  ScalarKernel(Function *function, const Workload &workload)
      : function(function), window(workload.window),
        outputs(workload.segments.size()) {
    inputs.reserve(outputs.size());
    for (const Segment &s : workload.segments)
      inputs.push_back({T(s.x1), T(s.y1), T(s.x2), T(s.y2)});
  }

  void run() override {
    const T xleft = window.xleft, ytop = window.ytop;
    const T xright = window.xright, ybottom = window.ybottom;
    Output *out = outputs.data();
    for (const Ends &in : inputs) {
      Ends &s = out->ends = in;
      out->visible =
          function(xleft, ytop, xright, ybottom, s.x1, s.y1, s.x2, s.y2);
      ++out;
    }
  }

  Segment input(std::size_t index) const override {
    return widen(inputs[index]);
  }

  std::optional<Segment> output(std::size_t index) const override {
    if (!outputs[index].visible)
      return std::nullopt;
    return widen(outputs[index].ends);
  }

private:
  struct Ends {
    T x1, y1, x2, y2;
  };
  struct Output {
    Ends ends;
    bool visible;
  };

  static Segment widen(const Ends &s) {
    return {double(s.x1), double(s.y1), double(s.x2), double(s.y2)};
  }

  Function *function;
  Window window;
  std::vector<Ends> inputs;
  std::vector<Output> outputs;
};

template <typename T>
Registration scalar(const char *name,
                    bool (*function)(T, T, T, T, T &, T &, T &, T &)) {
  // SDL2 truncates each intersection, and computes the next from the last.
  const double tolerance = std::is_integral_v<T> ? 2 : 1e-6;
  return {name, tolerance, [function](const Workload &workload) {
            return std::make_unique<ScalarKernel<T>>(function, workload);
          }};
}

const Registration scalar_kernels[] = {
    scalar("NLN", clip),
    scalar("NLN, forced inline", clip_forced_inline),
    scalar("NLN, flattened", clip_flat),
    scalar("NLN, branch-free", clip_free),
    scalar("NLN, branch-free, exact", clip_free_exact),
    scalar("NLN, guarded", clip_guarded),
    scalar("Cohen-Sutherland", clip_cohen_sutherland),
    scalar("Cohen-Sutherland, tuned", clip_cohen_sutherland_tuned),
    scalar("Liang-Barsky", clip_liang_barsky),
    scalar("Liang-Barsky, 3D", clip_liang_barsky_lifted),
    scalar("Cyrus-Beck", clip_cyrus_beck),
    scalar("Cyrus-Beck, 3D", clip_cyrus_beck_lifted),
    scalar("Adaptive", clip_adaptive),
    scalar("Adaptive, flattened", clip_adaptive_flat),
    scalar("Adaptive, branch-free", clip_adaptive_free),
    scalar("Shear", clip_shear),
    scalar("Shear, flattened", clip_shear_flat),
    scalar("Shear, branch-free", clip_shear_free),
    scalar("Ortho-length", clip_ortho),
    scalar("Ortho-length, flattened", clip_ortho_flat),
    scalar("Ortho-length, branch-free", clip_ortho_free),
    scalar("Ortho-length int", clip_ortho_int),
    scalar("Ortho-length int, flattened", clip_ortho_int_flat),
    scalar("Slab", clip_slab),
    scalar("AGG", clip_agg),
    scalar("SDL2 int", clip_sdl)};

} // namespace
