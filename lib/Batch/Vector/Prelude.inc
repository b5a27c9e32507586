// The start of every file that "symflat batch" writes, as a string literal.
R"prelude(
#ifndef KERNEL_OTHER_TARGETS
#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "These kernels rely on IEEE arithmetic; compile without -ffast-math."
#endif

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

namespace {
template <typename Element> inline Element get(const void *from) {
  // An array of bool that is meant for results may hold anything.
  std::conditional_t<std::is_same_v<Element, bool>, unsigned char, Element> value;
  std::memcpy(&value, from, sizeof value);
  return static_cast<Element>(value);
}

template <typename Element> inline void put(void *to, Element value) {
  std::memcpy(to, &value, sizeof value);
}

// Keeps the compiler from fusing an operation with the sum that it goes into.
template <typename Value> inline Value unfused(Value value) {
#if defined(__GNUC__) && defined(__SSE2_MATH__)
  __asm__("" : "+x"(value));
#elif defined(__GNUC__) && defined(__aarch64__)
  __asm__("" : "+w"(value));
#elif defined(__GNUC__)
  __asm__("" : "+m"(value));
#endif
  return value;
}
} // namespace

// Fall back on plain scalars, unless they are disabled. An emulated vector makes
// a loop of each operation, and a compiler can take many minutes over those.
#ifndef HWY_BROKEN_EMU128
#define HWY_BROKEN_EMU128 (((HWY_DISABLED_TARGETS) & HWY_SCALAR) == 0)
#endif
#include <hwy/detect_targets.h>

// Of the instruction sets that the build allows, use only those whose vectors
// have a constant length, and divide exactly: 32-bit NEON only estimates.
#undef HWY_ENABLED
#define HWY_ENABLED(targets)                                                   \
  ((targets) & ~((HWY_DISABLED_TARGETS) | (HWY_BROKEN_TARGETS)) &              \
   (HWY_SCALAR | HWY_EMU128 | HWY_SSSE3 | HWY_SSE4 | HWY_AVX2 | HWY_AVX3 |     \
    HWY_BASELINE_WASM | (HWY_ARCH_ARM_A64 ? HWY_NEON | HWY_BASELINE_NEON : 0)))

// This file includes itself for each of them but the baseline. From here its
// bare name will do. <hwy/foreach_target.h> would need its path, which
// -ffile-prefix-map hides. Before GCC 12, add -I. or define HWY_TARGET_INCLUDE.
#if !defined(HWY_TARGET_INCLUDE) && defined(__FILE_NAME__)
#define HWY_TARGET_INCLUDE __FILE_NAME__
#elif !defined(HWY_TARGET_INCLUDE)
#define HWY_TARGET_INCLUDE __FILE__
#endif
#define KERNEL_OTHER_TARGETS (HWY_TARGETS & ~HWY_STATIC_TARGET)
#define HWY_ONCE 0
#if KERNEL_OTHER_TARGETS & HWY_BASELINE_SCALAR
#undef HWY_TARGET
#define HWY_TARGET HWY_BASELINE_SCALAR
#include HWY_TARGET_INCLUDE
#endif
#if KERNEL_OTHER_TARGETS & HWY_NEON
#undef HWY_TARGET
#define HWY_TARGET HWY_NEON
#include HWY_TARGET_INCLUDE
#endif
#if KERNEL_OTHER_TARGETS & HWY_SSSE3
#undef HWY_TARGET
#define HWY_TARGET HWY_SSSE3
#include HWY_TARGET_INCLUDE
#endif
#if KERNEL_OTHER_TARGETS & HWY_SSE4
#undef HWY_TARGET
#define HWY_TARGET HWY_SSE4
#include HWY_TARGET_INCLUDE
#endif
#if KERNEL_OTHER_TARGETS & HWY_AVX2
#undef HWY_TARGET
#define HWY_TARGET HWY_AVX2
#include HWY_TARGET_INCLUDE
#endif
#if KERNEL_OTHER_TARGETS & HWY_AVX3
#undef HWY_TARGET
#define HWY_TARGET HWY_AVX3
#include HWY_TARGET_INCLUDE
#endif
#undef HWY_TARGET
#define HWY_TARGET HWY_STATIC_TARGET
#undef HWY_ONCE
#define HWY_ONCE 1
#endif // KERNEL_OTHER_TARGETS

#include <hwy/cache_control.h>
#include <hwy/highway.h>

// Has Highway define its operations anew, for the next instruction set.
#ifdef HWY_TARGET_TOGGLE
#undef HWY_TARGET_TOGGLE
#else
#define HWY_TARGET_TOGGLE
#endif

HWY_BEFORE_NAMESPACE();
namespace {
namespace HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <typename T> using Tag = hn::ScalableTag<T>;
template <typename T> using Vec = hn::Vec<Tag<T>>;
template <typename T> using Mask = hn::Mask<Tag<T>>;
template <typename T> using Word = hwy::MakeUnsigned<T>;

// A block has a vector for each bit of a lane.
template <typename T> constexpr std::size_t lanes = hn::MaxLanes(Tag<T>());
template <typename T> constexpr std::size_t block_vectors = 8 * sizeof(T);
template <typename T>
constexpr std::size_t block_size = block_vectors<T> * lanes<T>;

// The position of a vector in its block, and in the arrays.
template <typename T> struct Step {
  std::size_t index = 0;
  std::size_t later; // How many vectors follow.
  std::size_t first = 0; // Its first element.
  const std::size_t *where = nullptr;
  bool is_listed = false;
  Vec<Word<T>> bit;

  // Vectors that follow each other.
  HWY_INLINE Step(std::size_t count, std::size_t start)
      : later(count - 1), first(start),
        bit(hn::Set(Tag<Word<T>>(), hwy::SignMask<T>() >> later)) {
    HWY_ASSUME(count != 0);
  }
  // Vectors that start where a list says.
  HWY_INLINE Step(std::size_t count, const std::size_t *list)
      : Step(count, std::size_t{0}) {
    where = list;
    is_listed = true;
  }
  HWY_INLINE bool more() {
    if (later == ~std::size_t{0})
      return false;
    if (is_listed)
      first = where[index];
    return true;
  }
  HWY_INLINE void next() {
    ++index;
    --later;
    first += lanes<T>;
    bit += bit;
  }
};

template <typename M> HWY_INLINE M mux(M when, M yes, M no) {
  return hn::Or(hn::And(when, yes), hn::AndNot(when, no));
}

template <typename D, typename From>
HWY_INLINE hn::Vec<D> splat(D d, From value) {
  return hn::Set(d, static_cast<hn::TFromD<D>>(value));
}

template <typename T, typename From>
HWY_INLINE Vec<T> load(const From *array, const Step<T> &at) {
  const From *from = array + at.first;
  if constexpr (std::is_same_v<From, T>) {
    return hn::LoadU(Tag<T>(), from);
  } else if constexpr (std::is_same_v<From, float>) {
    return hn::PromoteTo(Tag<T>(), hn::LoadU(hn::Rebind<From, Tag<T>>(), from));
  } else {
    HWY_ALIGN T values[lanes<T>];
    for (std::size_t i = 0; i != lanes<T>; ++i)
      values[i] = static_cast<T>(get<From>(from + i));
    return hn::Load(Tag<T>(), values);
  }
}

template <typename T, typename To>
HWY_INLINE void store(To *array, const Step<T> &at, Vec<T> v) {
  To *to = array + at.first;
  if constexpr (std::is_same_v<To, T>) {
    hn::StoreU(v, Tag<T>(), to);
  } else {
    HWY_ALIGN T values[lanes<T>];
    hn::Store(v, Tag<T>(), values);
    for (std::size_t i = 0; i != lanes<T>; ++i)
      to[i] = static_cast<To>(values[i]);
  }
}

template <typename T>
HWY_INLINE void store(bool *array, const Step<T> &at, Mask<T> mask) {
  static_assert(sizeof(bool) == 1);
  auto *const to = reinterpret_cast<std::uint8_t *>(array + at.first);
  [[maybe_unused]] const hn::Rebind<std::uint8_t, Tag<T>> bytes;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  std::uint8_t bits[8] = {};
  hn::StoreMaskBits(Tag<T>(), mask, bits);
#if HWY_TARGET <= HWY_AVX3
  // Here a mask is a bit for each lane, whatever the size of the lanes.
  hn::StoreU(hn::IfThenElseZero(hn::LoadMaskBits(bytes, bits), hn::Set(bytes, 1)),
             bytes, to);
#else
  // The product moves each of four bits to a byte of its own.
  for (std::size_t i = 0; i < lanes<T>; i += 4) {
    const std::uint32_t flags = ((std::uint32_t{bits[0]} >> i & 15) * 0x204081u) & 0x01010101u;
    std::memcpy(to + i, &flags, lanes<T> < 4 ? lanes<T> : 4);
  }
#endif
#else
  const Tag<Word<T>> words;
  const auto ones = hn::IfThenElseZero(hn::RebindMask(words, mask), hn::Set(words, 1));
  hn::StoreU(hn::TruncateTo(bytes, ones), bytes, to);
#endif
}

// Keeps the compiler from fusing an operation with the sum that it goes into.
template <typename V> HWY_INLINE V rounded(V v) {
#if HWY_COMPILER_MSVC
#elif HWY_ARCH_X86_64 && HWY_TARGET != HWY_EMU128
  __asm__("" : "+v"(v.raw));
#else
  __asm__("" : "+m"(v));
#endif
  return v;
}

// On SSE, g++ 12 treats x == (x ^ sign), which is x == -x, as it would integers.
template <typename V> HWY_INLINE auto equal(V a, V b) {
#if HWY_COMPILER_GCC_ACTUAL
  return rounded(a) == rounded(b);
#else
  return a == b;
#endif
}

// Highway's own Min, Max, Floor, Ceil and DemoteTo differ from target to target
// in what they make of NaN, zero or infinity.
template <typename V> HWY_INLINE V lesser(V a, V b) {
  return hn::IfThenElse(b < a, b, a);
}
template <typename V> HWY_INLINE V greater(V a, V b) {
  return hn::IfThenElse(a < b, b, a);
}
template <typename V> HWY_INLINE V round_down(V v) {
  return hn::CopySign(hn::Floor(v), v);
}
template <typename V> HWY_INLINE V round_up(V v) {
  return hn::CopySign(hn::Ceil(v), v);
}
template <typename V> HWY_INLINE V to_float(V v) {
  const hn::DFromV<V> d;
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  HWY_ALIGN double values[lanes<double>];
  hn::Store(v, d, values);
  const hn::CappedTag<float, 1> one;
  for (double &value : values)
    value = hn::GetLane(rounded(hn::Set(one, static_cast<float>(value))));
  return hn::Load(d, values);
#else
  return hn::PromoteTo(d, hn::DemoteTo(hn::Rebind<float, decltype(d)>(), v));
#endif
}

template <typename V> HWY_INLINE auto sign_set(V v) {
  const hn::DFromV<V> d;
  return hn::CopySign(hn::Set(d, 1), v) < hn::Zero(d);
}

// Integers travel as doubles.
template <typename V> HWY_INLINE auto to_integer(V v) {
  const hn::DFromV<V> d;
  // A lane whose result is not going to be selected may hold anything.
  return hn::ConvertTo(hn::RebindToSigned<decltype(d)>(),
                       hn::IfThenElseZero(hn::Abs(v) < hn::Set(d, 0x1p32), v));
}
template <typename V> HWY_INLINE V bit_and(V a, V b) {
  return hn::ConvertTo(hn::DFromV<V>(), to_integer(a) & to_integer(b));
}
template <typename V> HWY_INLINE V bit_or(V a, V b) {
  return hn::ConvertTo(hn::DFromV<V>(), to_integer(a) | to_integer(b));
}
template <typename V> HWY_INLINE V bit_xor(V a, V b) {
  return hn::ConvertTo(hn::DFromV<V>(), to_integer(a) ^ to_integer(b));
}
)prelude"
