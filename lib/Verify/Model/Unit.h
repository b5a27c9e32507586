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
#include "symflat/Verify/Workbench.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/IR/Module.h"

#include <map>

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
  /// Whether the caller runs a destructor on it after the call.
  bool Destroyed = false;
  /// The value of its default argument, or else the text; empty for none.
  std::string Default;
};

/// The user's function that makes inputs.
struct SetupFunction {
  /// A parameter after the seed, or the result.
  struct Pointer {
    /// Null if it is no pointer or reference.
    const Shape *Pointee;
    /// The symbol of the constructor that the pointee needs first, if any.
    std::string Constructor = {};
    /// Whether it points to the entry's parameter, and not where that does.
    bool ToParameter = false;
  };

  /// With its parameter types.
  std::string Name;
  /// Empty if it cannot be called.
  std::string Symbol = {};
  const Shape *Seed = nullptr;
  std::vector<Pointer> Parameters = {};
  std::optional<Pointer> Result = {};
  /// The parameter of the entry that gets the result.
  unsigned Gives = 0;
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
  bool IsNoexcept = false;
  bool IsConstexpr = false;
  unsigned Convention = 0;
  /// The text of the attributes that promise something in the code of callers.
  std::vector<std::string> CallerPromises;
  /// The symbols of the member functions of the closures and local classes that
  /// the result leads to. One that has no code, as a template, has an empty
  /// one.
  std::vector<std::string> LocalMembers;
  /// One that fits it, if any was asked for.
  std::optional<SetupFunction> Setup;
};

struct GlobalInfo {
  enum Scope { External, Internal, StaticLocal };
  /// Qualified; a static local by its function, unless that is the entry.
  std::string Name;
  const Shape *Type;
  Scope Visibility;
  /// Whether it is const, with no mutable member.
  bool IsConst = false;
  /// Whether code has to run to give it its first value.
  bool InitializedLate = false;
  bool HasInitializer = false;
};

/// What a function may do through a pointer that it is given.
struct PointerUse {
  /// The size of the pointee; zero if that is unknown.
  uint64_t Size = 0;
  bool Indexable = true;
  bool Writable = true;
  /// Whether only its declaration keeps the function from writing.
  bool Const = false;
  /// The pointee's type, if it has mutable members.
  const Shape *Mutable = nullptr;
  /// Of an argument that is an integer: whether it may hold a pointer's bytes.
  bool MayBeUnion = false;
};

/// A function that is declared here and defined elsewhere.
struct CalleeInfo {
  std::string Name;
  std::vector<PointerUse> Pointers;
  const Shape *Result;
  /// Of the result and all parameters.
  std::vector<const Shape *> Types;
};

struct Unit {
  std::unique_ptr<llvm::Module> IR;
  std::vector<EntryPoint> Entries;
  std::vector<SetupFunction> Setups;
  /// Both by symbol.
  llvm::StringMap<GlobalInfo> Globals;
  llvm::StringMap<CalleeInfo> Callees;
  /// The names of all variables outside functions, even unused ones.
  llvm::StringSet<> Declared;
  /// Whether any of its own functions has a try block.
  bool Catches = false;
  /// Whether any of them asks if it is part of a constant expression.
  bool AsksIfConstant = false;
  /// The symbols of the virtual functions that it defines.
  llvm::StringSet<> Virtuals;
  /// For each class with a vtable, a text that says what fills the slots.
  std::map<std::string, std::string> Overriders;
  /// For each such class whose vtable is plain, the symbols in its slots. That
  /// of a destructor is empty.
  std::map<std::string, std::vector<std::string>> VTables;
  /// The structs, classes and unions that it defines outside functions.
  std::map<std::string, const Shape *> Records;
  /// The symbols of the functions that are defined, and yet count as outside,
  /// with the names by which they were asked for.
  llvm::StringMap<std::string> Opaque;
  /// Whether Request::LevelsLines has changed anything.
  bool UsesLineNumbers = false;
  bool MathSetsErrno = true;
  /// Whether the compiler may keep numbers in wider registers, as it chooses.
  bool HasExcessPrecision = false;
};

/// The variable that lists the functions to run before main.
inline constexpr llvm::StringLiteral StartupList = "llvm.global_ctors";

/// Links \p Other, which is the source called \p Name, into \p Compiled. What
/// both define stays as \p Compiled has it.
llvm::Error link(Unit &Compiled, Unit Other, llvm::StringRef Name);

/// The last steps of compile, which have files of their own.
void evaluateInitializers(Unit &Compiled);
void declareErrno(Unit &Compiled, ShapePool &Shapes);

/// What outlives the units that are compared with each other.
struct Arena {
  llvm::LLVMContext Context;
  ShapePool Shapes;
};

/// What to compile, by the names that the user gave.
struct Request {
  /// Each overload and instantiation of this name is an entry. It is empty for
  /// a companion.
  std::string Entry;
  /// Unless empty, the function that makes inputs.
  std::string Setup = {};
  std::vector<std::string> Opaque = {};
  /// Whether __LINE__ is to be the same wherever it stands.
  bool LevelsLines = false;
  /// With any of these, each entry begins by passing their conjunction to
  /// llvm.annotation, under the text AssumeAnnotation.
  std::vector<std::string> Assumptions = {};
  /// Unless null, picks the entries in place of Entry. Then only the faults of
  /// assumptions are printed.
  EntrySelector Select = {};
};

/// Compiles \p Input, and links its companions in.
llvm::Expected<Unit> compile(const Source &Input, const Request &Wanted,
                             Arena &Storage);

/// Gives each entry the first of Unit::Setups that fits it.
llvm::Error fitSetups(Unit &Compiled);
/// Defines those functions of the C and C++ libraries that containers rely on,
/// as far as \p Compiled uses them.
llvm::Error linkLibrary(Unit &Compiled, Arena &Storage);

/// Ends the error for a template that has no instantiation.
inline constexpr llvm::StringLiteral NeverInstantiated =
    " is never instantiated; add an explicit instantiation, or name a file "
    "that has one with --with";

inline constexpr llvm::StringLiteral AssumeAnnotation = "symflat.assume";

/// \p Entry with its function's own name replaced by \p NewName, if any.
std::string renamedEntry(llvm::StringRef Entry, llvm::StringRef NewName);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_UNIT_H
