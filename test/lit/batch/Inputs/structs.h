// Holds an interleaved kernel against its scalar function, on every target. It
// follows compare.h.

#include <functional>

namespace harness {

// Gives the numbers of a struct to a function.
template <typename Struct> using Numbers = void(Struct &, const std::function<void(void *, Column)> &);
#define NUMBER(member)                                                         \
  visit(&(member), harness::columnOf<std::remove_reference_t<decltype(member)>>())

template <typename T> Column columnOf() { return {true, sizeof(T), fill<T>, read<T>}; }

// The kernel gets n structs and a place for n results. All bytes that are no
// part of a number must stay as they were.
template <typename Struct, typename Result>
void compare_structs(const char *name, Numbers<Struct> *numbers,
                     Result (*function)(Struct &),
                     void (*kernel)(std::size_t, Struct *, Result *)) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const std::size_t n : {0, 1, 3, 16, 17, 47, 64, 95, 513, 1100}) {
      auto *actual = static_cast<Struct *>(std::malloc(n * sizeof(Struct)));
      auto *expected = static_cast<Struct *>(std::malloc(n * sizeof(Struct)));
      auto *results = static_cast<Result *>(std::malloc(n * sizeof(Result)));
      auto *bytes = reinterpret_cast<unsigned char *>(actual);
      for (std::size_t i = 0; i != n * sizeof(Struct); ++i)
        bytes[i] = static_cast<unsigned char>(engine());
      for (std::size_t i = 0; i != n; ++i)
        if (n > 1000 && i && engine() % 40)
          std::memcpy(static_cast<void *>(actual + i), actual + i - 1, sizeof(Struct));
        else
          numbers(actual[i], [](void *at, Column column) { column.fill(at); });
      std::memcpy(static_cast<void *>(expected), actual, n * sizeof(Struct));
      kernel(n, actual, results);
      for (std::size_t i = 0; i != n; ++i) {
        bool agrees = same(function(expected[i]), results[i]);
        numbers(actual[i], [&](void *at, Column column) {
          void *wanted = reinterpret_cast<unsigned char *>(expected) +
                         (static_cast<unsigned char *>(at) - bytes);
          agrees &= same(column.read(wanted), column.read(at));
          std::memcpy(at, wanted, column.size);
        });
        if (!agrees || std::memcmp(static_cast<void *>(actual + i), expected + i, sizeof(Struct))) {
          std::fprintf(stderr, "%s on %s: element %zu of %zu differs\n", name,
                       hwy::TargetName(target), i, n);
          std::_Exit(1);
        }
      }
      std::free(actual);
      std::free(expected);
      std::free(results);
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  std::printf("%s agrees\n", name);
}

} // namespace harness

// The rest are statements that name each NUMBER of the struct s.
#define COMPARE_STRUCTS(Entry, Struct, ...)                                    \
  harness::compare_structs<Struct>(                                            \
      #Entry, [](Struct &s, const std::function<void(void *, harness::Column)> &visit) { __VA_ARGS__; }, \
      Entry, Entry##_batch)
