#include "check.h"
#include "clippers.h"

#include <cmath>
#include <iostream>

namespace {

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

} // namespace

bool is_right(const std::string &kernel, const Workload &workload,
              const Segment &input, const std::optional<Segment> &output,
              double tolerance) {
  if (acceptable(workload.window, input, output, tolerance))
    return true;
  std::cerr << "error: " << kernel << " is wrong on (" << input.x1 << ", "
            << input.y1 << ")-(" << input.x2 << ", " << input.y2 << ") of '"
            << workload.name << "'\n";
  return false;
}
