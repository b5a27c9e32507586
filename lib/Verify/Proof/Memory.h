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
  void write(Address At, uint64_t Size, const Cells &New);

  [[noreturn]] void stop(Outcome End) override;
  void copy(Address To, Address From, uint64_t Size) override;

  Symbols &S;
  Paths &Search;

private:
  Sum decideNull(Sum Pointer);
  const Cells &contents(unsigned Index);
  void note(llvm::StringRef Mark, const OutsideCall *Site) override;
  void observe(Address At, const Shape &Type, Seen How, bool Strict) override;
  std::optional<Address> pointerAt(Address At) override;
  void reply(Address At, const Shape &Type, ReplyKey Key,
             bool IsResult) override;
  void distrust(llvm::StringRef Why) override { unsupported(Why); }

  /// Regions that are not as they began, or are no input.
  std::map<unsigned, Cells> Changed;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_MEMORY_H
