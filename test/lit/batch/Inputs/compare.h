// Holds a kernel against its scalar function, on every target that the machine
// supports. The kernel's parameters must be the function's, in the same order.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <hwy/targets.h>
#include <limits>
#include <random>
#include <type_traits>
#include <utility>
#include <vector>

namespace harness {

inline std::mt19937_64 engine;

// Small numbers, which often tie, mixed with the edges of the type.
template <typename T> T draw() {
  using Limits = std::numeric_limits<T>;
  const int small = static_cast<int>(engine() % 9) - 4;
  if constexpr (std::is_same_v<T, bool>) {
    return small > 0;
  } else if constexpr (std::is_integral_v<T>) {
    const T values[] = {T(small), T(small), T(engine() % 2000), T(engine()),
                        T(engine() % 2 ? Limits::min() : Limits::max())};
    return values[engine() % 5];
  } else {
    const T edges[] = {0, Limits::denorm_min(), 3 * Limits::denorm_min(),
                       Limits::min(), std::nextafter(T(0.5), T(0)),
                       1 / Limits::epsilon() - T(0.5), 1 / Limits::epsilon() + 1,
                       T(0x1p31), T(0x1p63), Limits::max(), Limits::infinity(),
                       Limits::quiet_NaN()};
    const T fraction = static_cast<T>(0x1p-64 * engine());
    const T values[] = {T(small), T(small) / 2, 4 * fraction, 4 * fraction,
                        std::ldexp(fraction, 10 * small), edges[engine() % 12]};
    const T value = values[engine() % 6];
    return engine() % 2 ? value : -value;
  }
}

// One parameter of a kernel, whatever its type.
struct Column {
  bool is_array;
  std::size_t size;
  void (*fill)(void *);
  double (*read)(const void *);
};

template <typename Parameter>
using Element = std::remove_const_t<std::remove_pointer_t<Parameter>>;

template <typename T> void fill(void *to) {
  const T value = draw<T>();
  std::memcpy(to, &value, sizeof value);
}
template <typename T> double read(const void *from) {
  T value;
  std::memcpy(&value, from, sizeof value);
  return static_cast<double>(value);
}

inline bool same(double a, double b) {
  return std::isnan(a) ? std::isnan(b)
                       : a == b && (!EXACT || std::signbit(a) == std::signbit(b));
}

using Scalar = void(void (*function)(), void **arguments);
using Batch = void(void (*kernel)(), std::size_t n, void **arguments);
struct Subject {
  const char *name;
  std::vector<Column> columns;
  void (*function)(), (*kernel)();
  Scalar *call_function;
  Batch *call_kernel;
};

// In a smooth array most elements repeat the last, as a screen would have them.
inline void check(const Subject &s, std::size_t n, const char *target,
                  bool is_smooth = false) {
  constexpr std::size_t most = 40;
  const std::size_t count = s.columns.size();
  // No array is longer than it has to be, so that a sanitizer sees an overrun.
  void *given[most], *actual[most], *expected[most];
  alignas(8) char scratch[most][8];
  auto at = [&](void **arrays, std::size_t c, std::size_t i) {
    return static_cast<char *>(arrays[c]) +
           (s.columns[c].is_array ? i * s.columns[c].size : 0);
  };
  for (std::size_t c = 0; c != count; ++c) {
    const std::size_t length = s.columns[c].is_array ? n : 1;
    const std::size_t bytes = length * s.columns[c].size;
    given[c] = std::malloc(bytes);
    for (std::size_t i = 0; i != length; ++i)
      s.columns[c].fill(at(given, c, i));
    actual[c] = std::memcpy(std::malloc(bytes), given[c], bytes);
    expected[c] = scratch[c];
  }
  for (std::size_t i = 1; is_smooth && i < n; ++i)
    if (engine() % 40)
      for (std::size_t c = 0; c != count; ++c)
        for (void **arrays : {given, actual})
          std::memmove(at(arrays, c, i), at(arrays, c, i - 1), s.columns[c].size);
  s.call_kernel(s.kernel, n, actual);
  for (std::size_t i = 0; i != n; ++i) {
    for (std::size_t c = 0; c != count; ++c)
      std::memcpy(expected[c], at(given, c, i), s.columns[c].size);
    s.call_function(s.function, expected);
    for (std::size_t c = 0; c != count; ++c) {
      const double want = s.columns[c].read(expected[c]);
      const double got = s.columns[c].read(at(actual, c, i));
      if (same(want, got))
        continue;
      std::fprintf(stderr, "%s on %s: argument %zu of element %zu of %zu is %a, not %a; given",
                   s.name, target, c, i, n, got, want);
      for (std::size_t k = 0; k != count; ++k)
        std::fprintf(stderr, " %a", s.columns[k].read(at(given, k, i)));
      std::fprintf(stderr, "\n");
      std::_Exit(1);
    }
  }
  for (std::size_t c = 0; c != count; ++c) {
    std::free(given[c]);
    std::free(actual[c]);
  }
}

inline void check(const Subject &s) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (std::size_t n = 0; n != 50; ++n)
      check(s, n, hwy::TargetName(target));
    for (const std::size_t n : {511, 512, 513, 1100})
      check(s, n, hwy::TargetName(target));
    for (const std::size_t n : {70, 130, 2500, 2501, 2502})
      check(s, n, hwy::TargetName(target), /*is_smooth=*/true);
  }
  hwy::SetSupportedTargetsForTest(0);
  std::printf("%s agrees\n", s.name);
}

template <typename Parameter> Parameter pass(void *argument) {
  if constexpr (std::is_pointer_v<Parameter>)
    return static_cast<Parameter>(argument);
  else
    return *static_cast<std::remove_reference_t<Parameter> *>(argument);
}

template <typename Result, typename... Parameters, std::size_t... I>
Scalar *scalar_caller(std::index_sequence<I...>) {
  return [](void (*erased)(), void **arguments) {
    const auto function = reinterpret_cast<Result (*)(Parameters...)>(erased);
    if constexpr (std::is_void_v<Result>)
      function(pass<Parameters>(arguments[I])...);
    else
      pass<Result &>(arguments[sizeof...(I)]) = function(pass<Parameters>(arguments[I])...);
  };
}

template <typename... Ports, std::size_t... I>
Batch *batch_caller(std::index_sequence<I...>) {
  return [](void (*erased)(), std::size_t n, void **arguments) {
    reinterpret_cast<void (*)(std::size_t, Ports...)>(erased)(n, pass<Ports>(arguments[I])...);
  };
}

template <typename Result, typename... Parameters, typename... Ports>
void compare(const char *name, Result (*function)(Parameters...),
             void (*kernel)(std::size_t, Ports...)) {
  static_assert(sizeof...(Ports) == sizeof...(Parameters) + !std::is_void_v<Result>);
  check({name,
         {{std::is_pointer_v<Ports>, sizeof(Element<Ports>), fill<Element<Ports>>,
           read<Element<Ports>>}...},
         reinterpret_cast<void (*)()>(function),
         reinterpret_cast<void (*)()>(kernel),
         scalar_caller<Result, Parameters...>(std::index_sequence_for<Parameters...>()),
         batch_caller<Ports...>(std::index_sequence_for<Ports...>())});
}

} // namespace harness

#define COMPARE(Entry) harness::compare(#Entry, Entry, Entry##_batch)
