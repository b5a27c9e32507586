// What a kernel needs for arrays of structs, as a string literal.
R"members(
// These take the address of a member in the array's first struct, and the size
// of a struct. No byte of any other member is read or written.

template <typename Member, std::size_t size, typename T>
HWY_INLINE Vec<T> load_member(const unsigned char *member, const Step<T> &at) {
  HWY_ALIGN T values[lanes<T>];
  HWY_UNROLL(16)
  for (std::size_t i = 0; i != lanes<T>; ++i)
    values[i] = static_cast<T>(get<Member>(member + (at.first + i) * size));
  return hn::Load(Tag<T>(), values);
}

template <typename Member, std::size_t size, typename T>
HWY_INLINE void store_member(unsigned char *member, const Step<T> &at, Vec<T> v) {
  HWY_ALIGN T values[lanes<T>];
  hn::Store(v, Tag<T>(), values);
  HWY_UNROLL(16)
  for (std::size_t i = 0; i != lanes<T>; ++i)
    put(member + (at.first + i) * size, static_cast<Member>(values[i]));
}

template <typename Member, std::size_t size, typename T>
HWY_INLINE void store_member(unsigned char *member, const Step<T> &at,
                             Mask<T> mask) {
  bool flags[lanes<T>];
  store(flags, Step<T>(1, std::size_t{0}), mask);
  HWY_UNROLL(16)
  for (std::size_t i = 0; i != lanes<T>; ++i)
    put(member + (at.first + i) * size, flags[i]);
}

// The members of a run, each in a vector.
template <typename T> struct Two { Vec<T> a, b; };
template <typename T> struct Three { Vec<T> a, b, c; };
template <typename T> struct Four { Vec<T> a, b, c, d; };

#if HWY_TARGET != HWY_SCALAR
// A vector of 16-byte pieces that lie step bytes apart.
template <std::size_t step, typename D>
HWY_INLINE hn::Vec<D> load_pieces(D d, const unsigned char *from) {
  using T = hn::TFromD<D>;
  constexpr std::size_t pieces = hn::MaxLanes(D()) * sizeof(T) / 16;
  if constexpr (pieces == 1) {
    return hn::LoadU(d, reinterpret_cast<const T *>(from));
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, load_pieces<step>(half, from + pieces / 2 * step),
                       load_pieces<step>(half, from));
  }
}

template <std::size_t step, typename D>
HWY_INLINE void store_pieces(D d, unsigned char *to, hn::Vec<D> v) {
  using T = hn::TFromD<D>;
  constexpr std::size_t pieces = hn::MaxLanes(D()) * sizeof(T) / 16;
  if constexpr (pieces == 1) {
    hn::StoreU(v, d, reinterpret_cast<T *>(to));
  } else {
    const hn::Half<D> half;
    store_pieces<step>(half, to, hn::LowerHalf(half, v));
    store_pieces<step>(half, to + pieces / 2 * step, hn::UpperHalf(half, v));
  }
}

// Transposes the square that each piece of these vectors makes with the others.
template <typename V, std::size_t side> HWY_INLINE void transpose_pieces(V (&v)[side]) {
  const hn::DFromV<V> d;
  if constexpr (side == 2) {
    const V lower = hn::InterleaveLower(d, v[0], v[1]);
    v[1] = hn::InterleaveUpper(d, v[0], v[1]);
    v[0] = lower;
  } else {
    V even[] = {v[0], v[2]}, odd[] = {v[1], v[3]};
    transpose_pieces(even);
    transpose_pieces(odd);
    V lower[] = {even[0], odd[0]}, upper[] = {even[1], odd[1]};
    transpose_pieces(lower);
    transpose_pieces(upper);
    v[0] = lower[0], v[1] = lower[1], v[2] = upper[0], v[3] = upper[1];
  }
}
#endif

// A run is 16 bytes long, or else is the whole struct.
template <std::size_t length, std::size_t size, typename T>
HWY_INLINE void load_run(const unsigned char *member, const Step<T> &at,
                         Vec<T> (&v)[length]) {
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t i = 0; i != length; ++i)
    v[i] = load_member<T, size>(member + i * sizeof(T), at);
#else
  const Tag<T> d;
  const unsigned char *from = member + at.first * size;
  if constexpr (length * sizeof(T) != size) {
    HWY_UNROLL(4)
    for (std::size_t i = 0; i != length; ++i)
      v[i] = load_pieces<length * size>(d, from + i * size);
    transpose_pieces(v);
  } else if constexpr (length == 2) {
    hn::LoadInterleaved2(d, reinterpret_cast<const T *>(from), v[0], v[1]);
  } else if constexpr (length == 3) {
    hn::LoadInterleaved3(d, reinterpret_cast<const T *>(from), v[0], v[1], v[2]);
  } else {
    hn::LoadInterleaved4(d, reinterpret_cast<const T *>(from), v[0], v[1], v[2], v[3]);
  }
#endif
}

template <std::size_t length, std::size_t size, typename T>
HWY_INLINE auto load_members(const unsigned char *member, const Step<T> &at) {
  Vec<T> v[length];
  load_run<length, size>(member, at, v);
  if constexpr (length == 2)
    return Two<T>{v[0], v[1]};
  else if constexpr (length == 3)
    return Three<T>{v[0], v[1], v[2]};
  else
    return Four<T>{v[0], v[1], v[2], v[3]};
}

template <std::size_t size, typename T, typename... Vectors>
HWY_INLINE void store_members(unsigned char *member, const Step<T> &at,
                              Vectors... values) {
  constexpr std::size_t length = sizeof...(values);
  Vec<T> v[] = {values...};
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t i = 0; i != length; ++i)
    store_member<T, size>(member + i * sizeof(T), at, v[i]);
#else
  const Tag<T> d;
  unsigned char *to = member + at.first * size;
  if constexpr (length * sizeof(T) != size) {
    transpose_pieces(v);
    HWY_UNROLL(4)
    for (std::size_t i = 0; i != length; ++i)
      store_pieces<length * size>(d, to + i * size, v[i]);
  } else if constexpr (length == 2) {
    hn::StoreInterleaved2(v[0], v[1], d, reinterpret_cast<T *>(to));
  } else if constexpr (length == 3) {
    hn::StoreInterleaved3(v[0], v[1], v[2], d, reinterpret_cast<T *>(to));
  } else {
    hn::StoreInterleaved4(v[0], v[1], v[2], v[3], d, reinterpret_cast<T *>(to));
  }
#endif
}

template <std::size_t size, typename T>
HWY_INLINE void prefetch_structs(const unsigned char *array, const Step<T> &at) {
  constexpr std::size_t line = 64;
  if constexpr (size <= 2 * line)
    for (std::size_t i = 0; i < lanes<T> * size; i += line)
      hwy::Prefetch(array + (block_size<T> + at.first) * size + i);
}
)members"
