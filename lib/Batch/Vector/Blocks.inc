// How a kernel goes through its arrays, as a string literal.
R"blocks(
// An argument for a vector that is only partly there: a shared value, or a copy
// of the elements that exist, filled up with the last of them.
template <typename T, typename Value> struct Partial {
  Value value;

  Partial(Value shared, std::size_t, std::size_t) : value(shared) {}
  Value get() { return value; }
};

template <typename T, typename Element> struct Partial<T, Element *> {
  std::remove_const_t<Element> copy[lanes<T>];
  Element *elements;
  std::size_t size;

  Partial(Element *array, std::size_t start, std::size_t count)
      : elements(array + start), size(count) {
    for (std::size_t i = 0; i != lanes<T>; ++i)
      std::memcpy(copy + i, elements + std::min(i, size - 1), sizeof *copy);
  }
  ~Partial() {
    if constexpr (!std::is_const_v<Element>)
      std::memcpy(elements, copy, size * sizeof *copy);
  }
  Element *get() { return copy; }
};

// Screening pays while most vectors turn out easy. When they do not, it rests
// for longer each time, and then tries again on a few.
template <typename T> struct Screening {
  static constexpr std::size_t trial = 8, longest_rest = 32 * block_vectors<T>;
  std::size_t span = trial, rest = 0, next_rest = block_vectors<T>;

  HWY_INLINE void learn(std::size_t hard, std::size_t of) {
    const bool pays = 3 * hard <= 2 * of;
    span = pays ? block_vectors<T> : trial;
    rest = pays ? 0 : next_rest;
    next_rest = pays ? block_vectors<T> : std::min(4 * next_rest, longest_rest);
  }
};

// Calls block on lists of vectors. A screen, if there is one, finishes the easy
// vectors of a stretch, and returns a bit for each of the others. Leaves a tail
// of up to scalar_tail elements undone, and returns where that starts.
template <typename T, std::size_t scalar_tail, typename Screen,
          typename... Parameters, typename... Arguments>
HWY_INLINE std::size_t
for_each_block(void (*block)(std::size_t, const std::size_t *, bool, Parameters...),
               [[maybe_unused]] Screen screen, std::size_t n,
               Arguments... arguments) {
  constexpr std::size_t most = block_vectors<T>;
  const std::size_t whole = n - n % lanes<T>;
  std::size_t where[2 * most], count = 0;
  Screening<T> screening;
  if constexpr (std::is_null_pointer_v<Screen>)
    screening.rest = n;
  for (std::size_t done = 0; done != whole;) {
    std::size_t taken = (whole - done) / lanes<T>;
    if (screening.rest != 0) {
      taken = std::min(taken, std::min(screening.rest, most - count));
      for (std::size_t i = 0; i != taken; ++i)
        where[count + i] = done + i * lanes<T>;
      count += taken;
      screening.rest -= taken;
    } else if constexpr (!std::is_null_pointer_v<Screen>) {
      taken = std::min(taken, screening.span);
      const std::size_t before = count;
      for (std::uint64_t hard = screen(taken, done, arguments...); hard != 0;
           hard &= hard - 1)
        where[count++] = done + hwy::Num0BitsBelowLS1Bit_Nonzero64(hard) * lanes<T>;
      screening.learn(count - before, taken);
    }
    done += taken * lanes<T>;
    while (count >= most || (done == whole && count != 0)) {
      const std::size_t now = std::min(count, most);
      // Shorter arrays are likely to be in a cache, where prefetching only costs.
      const bool look_ahead =
          screening.rest != 0 && n >= 16384 && n - done >= block_size<T>;
      block(now, where, look_ahead, arguments...);
      count -= now;
      std::copy_n(where + now, count, where);
    }
  }
  if constexpr (scalar_tail + 1 < lanes<T>) {
    if (n - whole > scalar_tail) {
      where[0] = 0;
      block(1, where, false,
            Partial<T, Parameters>(arguments, whole, n - whole).get()...);
      return n;
    }
  }
  return whole;
}
)blocks"
