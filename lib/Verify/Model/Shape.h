//===- Shape.h - The layout of a value in memory ----------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_MODEL_SHAPE_H
#define SYMFLAT_VERIFY_MODEL_SHAPE_H

#include "llvm/ADT/APFloat.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace llvm {
class Constant;
class DataLayout;
class Type;
} // namespace llvm

namespace symflat::check {

/// The bytes of one scalar, extended with zeros.
using Bits = unsigned __int128;

/// A type, reduced to what it takes to make, compare and print its values.
struct Shape {
  enum Kind { Integer, Float, Pointer, Array, Record };
  struct Field {
    /// Empty for a base class or an anonymous member.
    std::string Name;
    uint64_t Offset;
    const Shape *Type;
  };
  /// A name that callers may use: a member, a base, an enumerator or a virtual
  /// function.
  struct Label {
    std::string Name;
    /// Its offset in bits, its value, or its slot in the vtable.
    uint64_t Place;
    /// Only for a member or a base.
    const Shape *Type = nullptr;
    /// Only for a bit-field.
    uint64_t Width = 0;
    bool Mutable = false;
  };

  Kind Is = Record;
  uint64_t Size = 0;
  /// An integer's values are those of a type this wide: 1 for bool.
  unsigned Width = 0;
  bool Signed = false;
  const llvm::fltSemantics *Semantics = nullptr;
  /// What an array holds, or a pointer points to.
  const Shape *Element = nullptr;
  /// Whether a pointer may be null, and whether it may be indexed.
  bool Nullable = false;
  bool Indexable = false;
  std::vector<Field> Fields;
  /// If a record's last field is a flexible array, what that holds.
  const Shape *Flexible = nullptr;
  std::string Name;
  /// A record's type, as a declaration spells it.
  std::string Spelling;
  std::vector<Label> Labels;
  /// In a byte that holds bit-fields, the bits that belong to none.
  uint8_t Padding = 0;

  /// A scalar's size without padding.
  unsigned bytes() const {
    return Size > 8 && Semantics ? llvm::APFloat::getSizeInBits(*Semantics) / 8
                                 : Size;
  }
};

/// Owns shapes, which refer to each other by address.
class ShapePool {
public:
  Shape &add(Shape New) { return All.emplace_back(std::move(New)); }
  const Shape &integer(uint64_t Size, unsigned Width, bool Signed);
  const Shape &array(const Shape &Element, uint64_t Count);
  const Shape &of(llvm::Type *Type, const llvm::DataLayout &Layout);

private:
  std::deque<Shape> All;
  llvm::DenseMap<llvm::Type *, const Shape *> Converted;
};

using ScalarVisitor = llvm::function_ref<void(uint64_t Offset, const Shape &)>;

/// Visits the scalars of \p Type that begin at an offset in [From, To).
void forEachScalar(const Shape &Type, ScalarVisitor Visit, uint64_t From = 0,
                   uint64_t To = UINT64_MAX);
uint64_t countScalars(const Shape &Type);

/// The way from a \p Type to its scalar at \p Offset, as in ".ends[1].x".
std::string pathTo(const Shape &Type, uint64_t Offset);

/// Where the array of \p ElementSize elements around \p Offset ends, or the
/// one element if there is no such array.
uint64_t endOfArray(const Shape &Type, uint64_t Offset, uint64_t ElementSize);

/// Whether \p Type is a record whose pointers lead back to its own type.
bool isLinked(const Shape &Type);

/// Whether the two have the same layout and values, whatever their names.
bool sameShape(const Shape &A, const Shape &B);

/// A label that both have, in them or behind their pointers, and that does not
/// mean the same in both, as in "the place of 'P::x'". Empty if there is none.
std::string movedName(const Shape &A, const Shape &B);

/// Whether \p Whole has a \p Part at \p Offset.
bool holdsAt(const Shape &Whole, uint64_t Offset, const Shape &Part);

/// Whether the byte at \p Offset belongs to a mutable member.
bool isMutableAt(const Shape &Type, uint64_t Offset);

llvm::APInt toAPInt(Bits Value, unsigned Width);
Bits toBits(const llvm::APInt &Value);
llvm::APFloat toAPFloat(Bits Value, const Shape &Type);

/// The bits of a constant number or address, unless it is undefined.
std::optional<llvm::APInt> constantBits(llvm::Constant *Value,
                                        const llvm::DataLayout &Layout);
/// The scalar at \p Offset in the constant \p Whole.
std::optional<Bits> constantAt(llvm::Constant *Whole, uint64_t Offset,
                               const Shape &Type,
                               const llvm::DataLayout &Layout);

/// Conversions that round, and wrap into the values of an integer type.
Bits fromInteger(Bits Value, const Shape &Type);
Bits fromDouble(double Value, const Shape &Type);
double toDouble(Bits Value, const Shape &Type);
double toDouble(const llvm::APFloat &Value);
llvm::APFloat roundedTo(llvm::APFloat Value, const llvm::fltSemantics &To);

/// A number as a C expression that gives exactly its value.
std::string formatNumber(Bits Value, const Shape &Type);
/// The number that \p Text spells, if \p Type has it.
std::optional<Bits> parseNumber(llvm::StringRef Text, const Shape &Type);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_SHAPE_H
