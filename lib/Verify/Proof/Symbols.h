//===- Symbols.h - The terms of one proof -----------------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_SYMBOLS_H
#define SYMFLAT_VERIFY_PROOF_SYMBOLS_H

#include "Proof/ArrayLayout.h"
#include "Proof/Floats.h"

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

uint64_t bytesWithValue(const Cells &Parts);
/// Whether the two are the same terms.
bool identical(const Cell &A, const Cell &B);

/// The terms of one proof, and the unknowns that stand for the inputs.
class Symbols {
public:
  explicit Symbols(const World &Inputs) : Inputs(Inputs) {}

  const Cells &initial(unsigned Region);
  /// The slot whose first value \p Value is made of, with constants alone.
  std::optional<unsigned> slotBehind(const Sum &Value) const;

  /// Any function of \p Arguments that gives a \p Type.
  Number unknown(const llvm::Twine &Name, const Shape &Type,
                 llvm::ArrayRef<z3::expr> Arguments = {});
  Sum anyInteger(const llvm::Twine &Name,
                 llvm::ArrayRef<z3::expr> Arguments = {}) {
    return Ints.unknown(L.apply(Name, Arguments, L.Z.int_sort()));
  }
  /// With a Layout: a pointer to any element of the array that \p Like leads
  /// to.
  Sum anyPointer(const llvm::Twine &Name, llvm::ArrayRef<z3::expr> Arguments,
                 const Slot &Like);
  /// A subscript that no path says anything about, so that what holds for it
  /// holds for all.
  Sum anyIndex() { return anyInteger("any.index"); }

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
  Number assemble(const Cells &Parts, const Shape &Type);
  z3::expr same(const Number &A, const Number &B, bool EvenInSignOfZero);
  Number negate(const Number &A);
  /// `If ? A : B`, for two numbers of one type.
  Number choose(const z3::expr &If, const Number &A, const Number &B);
  /// `If ? A : B`, if both have the same kinds of cells at the same offsets.
  std::optional<Cells> choose(const z3::expr &If, const Cells &A,
                              const Cells &B);

  Logic L;
  Integers Ints{L};
  Floats Reals{L, Ints};
  /// Only in a proof by induction.
  std::optional<ArrayLayout> Layout;

private:
  Sum bitsOf(const Cell &Whole);
  void keepAddressWhole(const Number &Value, uint64_t Size) const;
  Bits evaluate(const Number &Value, const Shape &Type, const z3::model &Model);

  const World &Inputs;
  std::map<unsigned, Cells> Initial;
  llvm::DenseMap<const Atom *, unsigned> IntegerSlots;
  std::map<ReplyKey, const Shape *> ReplyTypes;
};

/// The address that \p Pointer has if all its unknowns are zero. Unless one of
/// them is a choice, that lies in the region which it points into.
inline Address constantPart(const Sum &Pointer) {
  return Pointer.Constant.trunc(64).getZExtValue();
}

/// Whether \p Value is a pointer of the input that may be null, give or take an
/// offset. If it lies in no region, that is why.
bool isNullable(const Sum &Value);
/// Where such a pointer points unless it is null.
Sum unlessNull(Sum Pointer);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_SYMBOLS_H
