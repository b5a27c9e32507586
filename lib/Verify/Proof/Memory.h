//===- Memory.h - Memory that holds terms -----------------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_MEMORY_H
#define SYMFLAT_VERIFY_PROOF_MEMORY_H

#include "Model/Machine.h"
#include "Proof/Floats.h"
#include "Proof/Paths.h"

#include <map>
#include <variant>

namespace symflat::check {

using Number = std::variant<Sum, Real>;

/// A number that fills some bytes.
// NOLINTNEXTLINE(bugprone-exception-escape): Z3's noexcept moves cannot fail.
struct Cell {
  uint64_t Size;
  Number Value;
  /// Whether it has been there since the run began.
  bool IsOld = false;
  /// In memory that only some of the merged paths have written, which do.
  std::optional<z3::expr> OnlyIf;
};

/// Cells by their offsets. The bytes between them have no value.
using Cells = std::map<uint64_t, Cell>;

/// The terms of one proof, and the unknowns that stand for the inputs.
class Symbols {
public:
  explicit Symbols(const World &Inputs) : Inputs(Inputs) {}

  const Cells &initial(unsigned Region);

  Number reply(ReplyKey Key, const Shape &Type);
  Number constant(Bits Value, const Shape &Type);
  /// The input that \p Model describes.
  Case inputOf(const z3::model &Model);

  /// The part of \p From in [Begin, Begin + Size), moved to offset zero.
  Cells slice(const Cells &From, uint64_t Begin, uint64_t Size);
  /// Replaces the \p Size bytes at \p Begin with \p New.
  void overwrite(Cells &To, uint64_t Begin, uint64_t Size, const Cells &New);
  /// The integer that the first \p Size bytes spell.
  Sum assemble(const Cells &Parts, uint64_t Size);
  Real assemble(const Cells &Parts, const llvm::fltSemantics &Type);
  /// `If ? A : B`, if both have the same kinds of cells at the same offsets.
  std::optional<Cells> choose(const z3::expr &If, const Cells &A,
                              const Cells &B);

  Logic L;
  Integers Ints{L};
  Floats Reals{L, Ints};

private:
  Number unknown(const llvm::Twine &Name, const Shape &Type);
  Sum bitsOf(const Cell &Whole);
  Bits evaluate(const Number &Value, const Shape &Type, const z3::model &Model);

  const World &Inputs;
  std::map<unsigned, Cells> Initial;
  std::map<ReplyKey, const Shape *> ReplyTypes;
};

/// One item of what a path lets the outside see.
struct Sight {
  llvm::StringRef Mark;
  /// Nothing for a mark, and for memory that has no value.
  std::optional<Number> Value;
  bool FeedsBack = false;
};

/// Thrown when the ways out of a branch must be paths of their own after all.
struct CannotMerge {};

/// The memory of one version on one path.
class SymbolicMemory : public Machine {
public:
  std::vector<Sight> Sights;

protected:
  SymbolicMemory(World &Inputs, const Program &Code, Symbols &S, Paths &Search);

  /// The one address that \p Pointer has on this path, forking if need be.
  Address resolve(Sum Pointer);
  /// The one value that \p A has on this path, which is in [Low, High].
  uint64_t pin(const Sum &A, uint64_t Low, uint64_t High);
  void relatePointers(const Sum &A, const Sum &B, bool OnlyEquality);
  void scope(Address Local, bool Begins);
  Cells read(Address At, uint64_t Size, bool Tolerant);
  /// Reads without deciding between a few addresses, if the search allows.
  Cells load(const Sum &Pointer, uint64_t Size, bool Tolerant);
  void write(Address At, uint64_t Size, const Cells &New);

  // In Snapshots.cpp.
  /// All that code can change without calling outside.
  struct Snapshot {
    std::map<unsigned, Cells> Changed;
    std::vector<Region> Regions;
    std::vector<unsigned> Live;
    std::vector<size_t> Frames;
    llvm::SmallVector<unsigned, 4> Kept;
  };
  Snapshot save();
  void restore(Snapshot Saved);
  /// `If ? A : B`, or throws CannotMerge.
  Snapshot merge(const z3::expr &If, Snapshot A, Snapshot B);

  /// Precedes an effect that no snapshot undoes.
  void requireCertainty() const {
    if (Speculates)
      throw CannotMerge();
  }

  [[noreturn]] void stop(Outcome End) override;
  void copy(Address To, Address From, uint64_t Size) override;

  Symbols &S;
  Paths &Search;
  /// Whether the code being executed is reached by only some of the inputs of
  /// this path.
  bool Speculates = false;

private:
  /// Decides what \p Pointer points into.
  Sum decideTarget(Sum Pointer);
  bool mayBeAddress(const Sum &Value,
                    llvm::function_ref<bool(Address)> Matters);
  Cells firstContents(unsigned Index);
  const Cells &contents(unsigned Index);
  Cells valuesAt(Address At, uint64_t Size);
  Cells readEither(const Sum &Pointer, uint64_t Size, bool Tolerant,
                   unsigned &AddressesLeft);
  Cells mergeRegion(const z3::expr &If, Cells A, Cells B, bool IsScratch);
  bool isScratch(unsigned Index) const {
    return isShared(Index) && Inputs.Objects[Index].Scratch;
  }
  void note(llvm::StringRef Mark, const OutsideCall *Site, Address At) override;
  void observe(Address At, const Shape &Type, Seen How, bool Strict) override;
  std::optional<Address> pointerAt(Address At) override;
  bool holdsAddress(Address At,
                    llvm::function_ref<bool(Address)> Matters) override;
  void identify(llvm::StringRef Name) override { Sights.push_back({Name}); }
  void reply(Address At, const Shape &Type, ReplyKey Key,
             bool IsResult) override;
  void distrust(llvm::StringRef Why) override { unsupported(Why); }

  /// Regions that are not as they began, or are no input.
  std::map<unsigned, Cells> Changed;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_MEMORY_H
