//===- Unit.h - A source file, compiled to LLVM IR --------------*- C++ -*-===//
//
// All that verification learns from Clang: unoptimised IR, and the few facts
// about source types that IR has lost.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_MODEL_UNIT_H
#define SYMFLAT_VERIFY_MODEL_UNIT_H

#include "Model/Shape.h"
#include "symflat/Support/Source.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/IR/Module.h"

namespace symflat::check {

/// A parameter or a result, and how the ABI passes it.
struct Parameter {
  enum Passing { Ignored, InRegisters, InMemory };
  std::string Name;
  /// A reference is a pointer that can be neither null nor indexed.
  const Shape *Type = nullptr;
  Passing Passed = Ignored;
  /// In registers: the IR type, and where it begins in the value.
  llvm::Type *Coerced = nullptr;
  unsigned Offset = 0;
  bool Flattened = false;
};

struct EntryPoint {
  /// Qualified, and followed by any template arguments.
  std::string Name;
  /// The parameter types, in parentheses, and any qualifiers.
  std::string Signature;
  std::string Symbol;
  /// Beginning with "this", if there is one.
  std::vector<Parameter> Parameters;
  Parameter Result;
};

struct GlobalInfo {
  enum Scope { External, Internal, StaticLocal };
  /// Qualified; a static local by its function, unless that is the entry.
  std::string Name;
  const Shape *Type;
  Scope Visibility;
  bool IsConst;
  /// Whether code has to run to give it its first value.
  bool InitializedLate;
  /// The text of its initialiser, if it has one.
  std::string Initializer;
};

/// What a function may do through a pointer that it is given.
struct PointerUse {
  /// The size of the pointee; zero if that is unknown.
  uint64_t Size = 0;
  bool Indexable = true;
  bool Writable = true;
};

/// A function that is declared here and defined elsewhere.
struct CalleeInfo {
  std::string Name;
  std::vector<PointerUse> Pointers;
  const Shape *Result;
};

struct Unit {
  std::unique_ptr<llvm::Module> IR;
  std::vector<EntryPoint> Entries;
  /// Both by symbol.
  llvm::StringMap<GlobalInfo> Globals;
  llvm::StringMap<CalleeInfo> Callees;
  /// The names of all variables outside functions, even unused ones.
  llvm::StringSet<> Declared;
  /// Whether any of its own functions has a try block.
  bool Catches = false;
};

/// What outlives the units that are compared with each other.
struct Arena {
  llvm::LLVMContext Context;
  ShapePool Shapes;
};

/// Compiles \p Input, with each overload and instantiation named \p Entry.
///
/// With \p Assumptions, each entry begins by passing their conjunction to
/// llvm.annotation, under the text AssumeAnnotation.
llvm::Expected<Unit> compile(const Source &Input, llvm::StringRef Entry,
                             Arena &Storage,
                             llvm::ArrayRef<std::string> Assumptions = {});

inline constexpr llvm::StringLiteral AssumeAnnotation = "symflat.assume";

/// \p Entry with its function's own name replaced by \p NewName, if any.
std::string renamedEntry(llvm::StringRef Entry, llvm::StringRef NewName);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_UNIT_H
