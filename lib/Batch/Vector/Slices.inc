// What a bit-sliced kernel needs beyond Prelude.inc, as a string literal.
R"slices(
// A bit for each element of a block. A lane holds the bits of the same lane of
// every vector, the last at the top.
template <typename T> struct Bits {
  Vec<Word<T>> words;

  HWY_INLINE Bits() : words(hn::Zero(Tag<Word<T>>())) {}
  HWY_INLINE explicit Bits(Vec<Word<T>> all) : words(all) {}
  HWY_INLINE Vec<Word<T>> all() const { return words; }
};

// Four comparisons, as record() leaves them. strings() makes a string of each.
template <typename T> struct Recorder {
  Bits<T> parts[4];

  HWY_INLINE Recorder() {}
};

template <typename T> struct Strings {
  Bits<T> first, second, third, fourth;
};

// Asks for the same vector of the next block. The processor would not: it sees
// no new address while the logic and the last loop run.
template <typename T, typename Element>
HWY_INLINE void prefetch(const Element *array, const Step<T> &at) {
  hwy::Prefetch(array + block_size<T> + at.first);
}

// A value that the first loop leaves for the last.
template <typename T>
HWY_INLINE void keep(T *buffer, const Step<T> &at, Vec<T> v) {
  hn::Store(v, Tag<T>(), buffer + at.index * lanes<T>);
}
template <typename T>
HWY_INLINE Vec<T> recall(const T *buffer, const Step<T> &at) {
  return hn::Load(Tag<T>(), buffer + at.index * lanes<T>);
}

// A bit for each of the count vectors, the first lowest: whether the string has
// one in any of its lanes.
template <typename T>
HWY_INLINE Word<T> any_lane(Vec<Word<T>> string, std::size_t count) {
  HWY_ALIGN Word<T> words[lanes<T>];
  hn::Store(string, Tag<Word<T>>(), words);
  Word<T> any = 0;
  for (const Word<T> word : words)
    any |= word;
  return any >> (block_vectors<T> - count);
}

template <typename T> HWY_INLINE Vec<Word<T>> words_of(Mask<T> mask) {
  return hn::BitCast(Tag<Word<T>>(), hn::VecFromMask(Tag<T>(), mask));
}

// The string of a comparison that is the same for all elements.
template <typename T> HWY_INLINE Bits<T> for_all(Mask<T> mask) {
  return Bits<T>(words_of<T>(mask));
}

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_SSE4

// These have too few registers to give one to each comparison, so comparisons
// share a vector. Each has 16 bits of every lane, which last for 16 steps.

// Pieces of the size of Half, from high and low in turn.
template <typename Half, typename V> HWY_INLINE V weave(V high, V low) {
  const Tag<Half> halves;
  return hn::BitCast(hn::DFromV<V>(), hn::OddEven(hn::BitCast(halves, high),
                                                  hn::BitCast(halves, low)));
}

// Swaps the low pieces of a with the high pieces of b.
template <typename Half, typename V> HWY_INLINE void transpose(V &a, V &b) {
  constexpr int width = 8 * sizeof(Half);
  const V highs = weave<Half>(a, hn::ShiftRight<width>(b));
  b = weave<Half>(hn::ShiftLeft<width>(a), b);
  a = highs;
}

// The average of an even number and a mask is the number shifted down, with the
// mask's bit on top.
template <typename V> HWY_INLINE void shift_in(V &bits, V masks) {
  const Tag<std::uint16_t> pieces;
  bits = hn::BitCast(
      hn::DFromV<V>(),
      hn::AverageRound(hn::BitCast(pieces, bits), hn::BitCast(pieces, masks)));
}

template <typename T>
HWY_INLINE void record(Recorder<T> &to, const Step<T> &at, Mask<T> first,
                       Mask<T> second, Mask<T> third, Mask<T> fourth) {
  const auto a = words_of<T>(first), b = words_of<T>(second);
  const auto c = words_of<T>(third), d = words_of<T>(fourth);
  const std::size_t part = at.later / 16;
  if constexpr (sizeof(T) == 8) {
    shift_in(to.parts[part].words,
             weave<std::uint16_t>(weave<std::uint32_t>(a, c),
                                  weave<std::uint32_t>(b, d)));
  } else {
    shift_in(to.parts[part].words, weave<std::uint16_t>(a, b));
    shift_in(to.parts[part + 2].words, weave<std::uint16_t>(c, d));
  }
}

template <typename T> HWY_INLINE Strings<T> strings(const Recorder<T> &from) {
  auto a = from.parts[0].words, b = from.parts[1].words;
  auto c = from.parts[2].words, d = from.parts[3].words;
  transpose<std::uint16_t>(a, b);
  transpose<std::uint16_t>(c, d);
  if constexpr (sizeof(T) == 8) {
    transpose<std::uint32_t>(a, c);
    transpose<std::uint32_t>(b, d);
  }
  return {Bits<T>(a), Bits<T>(b), Bits<T>(c), Bits<T>(d)};
}

// Only the top bit of each lane is right, which is all that choose and store
// look at.
template <typename T>
HWY_INLINE Mask<T> mask_of(const Bits<T> &bits, const Step<T> &at) {
#if HWY_TARGET == HWY_AVX2
  const auto top = bits.words << splat(Tag<Word<T>>(), at.later);
#else
  const auto top = hn::ShiftLeftSame(bits.words, static_cast<int>(at.later));
#endif
  return hn::MaskFromVec(hn::BitCast(Tag<T>(), top));
}

#else

template <typename T>
HWY_INLINE void set_bit(Bits<T> &bits, const Step<T> &at, Mask<T> mask) {
  const auto holds = hn::RebindMask(Tag<Word<T>>(), mask);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // The bit is still clear. g++ folds the mask into a sum, but not into an or.
  bits.words = hn::IfThenElse(holds, bits.words + at.bit, bits.words);
#else
  bits.words |= hn::IfThenElseZero(holds, at.bit);
#endif
}

template <typename T>
HWY_INLINE void record(Recorder<T> &to, const Step<T> &at, Mask<T> first,
                       Mask<T> second, Mask<T> third, Mask<T> fourth) {
  set_bit(to.parts[0], at, first);
  set_bit(to.parts[1], at, second);
  set_bit(to.parts[2], at, third);
  set_bit(to.parts[3], at, fourth);
}

template <typename T> HWY_INLINE Strings<T> strings(const Recorder<T> &from) {
  return {from.parts[0], from.parts[1], from.parts[2], from.parts[3]};
}

template <typename T>
HWY_INLINE Mask<T> mask_of(const Bits<T> &bits, const Step<T> &at) {
  return hn::RebindMask(Tag<T>(), hn::TestBit(bits.words, at.bit));
}

#endif

template <typename T>
HWY_INLINE Vec<T> choose(const Bits<T> &bits, const Step<T> &at, Vec<T> yes,
                         Vec<T> no) {
  const Mask<T> mask = mask_of(bits, at);
#if HWY_TARGET == HWY_AVX2 && HWY_COMPILER_GCC_ACTUAL
  // Given the intrinsic, g++ 12 first spreads the top bit over its lane.
  Vec<T> chosen;
  if constexpr (sizeof(T) == 8)
    __asm__("vblendvpd {%3, %2, %1, %0|%0, %1, %2, %3}"
            : "=x"(chosen.raw) : "x"(no.raw), "xm"(yes.raw), "x"(mask.raw));
  else
    __asm__("vblendvps {%3, %2, %1, %0|%0, %1, %2, %3}"
            : "=x"(chosen.raw) : "x"(no.raw), "xm"(yes.raw), "x"(mask.raw));
  return chosen;
#else
  return hn::IfThenElse(mask, yes, no);
#endif
}
)slices"
