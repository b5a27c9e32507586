//===- Type.h - The types of the IR -----------------------------*- C++ -*-===//

#ifndef SYMFLAT_IR_TYPE_H
#define SYMFLAT_IR_TYPE_H

#include "llvm/ADT/APFloat.h"
#include "llvm/ADT/StringSet.h"

#include <string>
#include <vector>

namespace symflat::ir {

struct Type;

/// How to write a type around the name that it declares.
struct Declarator {
  std::string Before;
  std::string After;
  /// Whether the type has no name, so that only an initializer can give it.
  bool IsDeduced = false;

  static Declarator deduced() { return {"auto", "", true}; }

  /// The declaration of \p Name, or the bare type if that is empty.
  std::string declare(llvm::StringRef Name = "") const;
  /// The pointer or reference to this type that \p Mark makes.
  Declarator around(llvm::StringRef Mark) const;
};

/// A field or a base class.
struct Member {
  std::string Name;
  const Type *Ty = nullptr;
  /// What follows the dot: "x", or "x()" for a private field with an accessor.
  /// Empty for a base class, and for an array that the record's own subscript
  /// operator reaches.
  std::string Spelling;
  /// The member function that writes the field, if Spelling can only read it.
  std::string Setter;
  bool IsBase = false;
  /// Whether it can only be read, and changed by making its record anew. Only
  /// code for a branch-free body has such members.
  bool IsReadOnly = false;
  /// Whether Spelling is instead a function of the record, as "std::get<0>" is.
  bool IsReachedByCall = false;
  /// Whether it lies just after the previous member, and both are plain fields
  /// of one type, so that a pointer can step between them.
  bool Adjoins = false;
  /// Whether it is a pointer that is written as the object it points to.
  bool IsReference = false;
};

enum class TypeKind {
  Void,
  Bool,
  Integer,
  Float,
  Pointer,
  Array,
  Record,
  Other
};

/// How to write a value of an aggregate type from the values of its parts.
enum class Construction { None, Braces, Constructor };

/// A type without qualifiers. Two types are the same if their addresses are.
struct Type {
  TypeKind Kind = TypeKind::Other;
  Declarator Spelling;

  // Numbers.
  unsigned Bits = 0;
  bool IsSigned = false;
  /// The place in the usual arithmetic conversions; 0 for a type that is
  /// promoted before any arithmetic.
  unsigned Rank = 0;
  /// Whether overflow is defined.
  bool Wraps = false;
  /// Whether an integer becomes one only by a cast.
  bool IsEnum = false;
  /// The operators that may call a function if they are given this enumeration,
  /// and the type that the built-in ones compute in.
  llvm::StringSet<> Overloads;
  const Type *Promoted = nullptr;
  const llvm::fltSemantics *Semantics = nullptr;
  std::string LiteralSuffix;

  // Pointers and aggregates.
  const Type *Element = nullptr;
  uint64_t Length = 0;
  std::vector<Member> Members;
  /// The elements of a std::vector or a std::span, and whether it is the span.
  const Type *Item = nullptr;
  bool IsView = false;
  /// The number of scalars in a small aggregate that is copied by copying them;
  /// 0 for any other aggregate.
  unsigned Leaves = 0;
  Construction Construct = Construction::None;
  /// What follows the name to declare an object that is about to be filled.
  std::string BlankInitializer;
  /// Whether a variable can only be declared together with its value: the type
  /// has no name, no default constructor or no assignment, or is a vector.
  bool NeedsInitializer = false;
  /// Whether it only holds some values together until the calls are inlined.
  /// Each member then becomes a variable of its own.
  bool IsBundle = false;
  /// Whether a unary & calls an operator.
  bool OverloadsAddress = false;

  bool hasName() const { return !Spelling.IsDeduced; }
  bool isFloat() const { return Kind == TypeKind::Float; }
  bool isPointer() const { return Kind == TypeKind::Pointer; }
  bool isIntegral() const {
    return Kind == TypeKind::Bool || Kind == TypeKind::Integer;
  }
  bool isScalar() const { return isIntegral() || isFloat() || isPointer(); }
  /// Whether it is a std::vector whose elements are plain values.
  bool isVector() const {
    return Item && !IsView && (Item->isScalar() || Item->Leaves);
  }
  /// Whether negation undoes itself and reverses order.
  bool hasSignAlgebra() const {
    return isFloat() || (IsSigned && Rank != 0 && !Wraps);
  }
};

} // namespace symflat::ir

#endif // SYMFLAT_IR_TYPE_H
