//===- Sampler.h - Inputs that are likely to tell versions apart -*- C++ -*-==//

#ifndef SYMFLAT_VERIFY_RUN_SAMPLER_H
#define SYMFLAT_VERIFY_RUN_SAMPLER_H

#include "Run/Links.h"

#include <random>

namespace symflat::check {

class Sampler {
public:
  Sampler(const World &Inputs, unsigned Seed)
      : Links(Inputs), Inputs(Inputs), Random(Seed),
        NextSeed((Seed - 1) * SeedsApart) {}

  /// Takes the constants of \p Code, which must not be lowered yet, as likely
  /// thresholds.
  void learnConstants(const Program &Code);

  /// A new input. The first ones are on small grids, where ties abound.
  Case fresh();
  /// \p Base with a few of the slots \p Relevant changed.
  Case mutate(Case Base, llvm::ArrayRef<unsigned> Relevant);
  /// \p Base with new numbers in the slots \p Relevant, in the same order.
  Case reorder(Case Base, llvm::ArrayRef<unsigned> Relevant);

  uint64_t below(uint64_t Bound) { return Random() % Bound; }

  BackLinks Links;

private:
  /// Between the first seeds that a setup gets for one --seed and the next.
  static constexpr uint64_t SeedsApart = 1'000'000;

  enum Style {
    SmallGrid,
    Grid,
    LargeGrid,
    PositiveGrid,
    Tenths,
    Uniform,
    AnyMagnitude,
    Huge,
    Tiny,
    Special,
    FromCode,
    StyleCount
  };

  double between(int Low, int High) { return Low + int(below(High - Low + 1)); }
  Bits number(Style How, const Shape &Type);
  Bits pointer(const Slot &Which, bool Nulls, unsigned EndsPerDozen);
  Bits scaled(const Shape &Type, bool Up);
  Bits notable(const Shape &Type, bool FromConstants);
  void learn(const llvm::Constant &Value);

  const World &Inputs;
  std::mt19937_64 Random;
  uint64_t NextSeed;
  uint64_t Made = 0;
  std::vector<llvm::APInt> Integers;
  std::vector<llvm::APFloat> Floats;
  llvm::SmallPtrSet<const llvm::Constant *, 16> Learned;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_SAMPLER_H
