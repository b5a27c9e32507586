//===- Program.h - One entry, lowered for running and proving ---*- C++ -*-===//
//
// A Program is LLVM IR in which everything doubtful is explicit. Undefined
// behaviour is a failed check, a call that leaves the file is a hook, and an
// address is a number made of a region and an offset. The runner compiles this
// IR and the prover interprets it, so both give it one meaning.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_MODEL_PROGRAM_H
#define SYMFLAT_VERIFY_MODEL_PROGRAM_H

#include "Model/Loops.h"
#include "Model/Unit.h"

#include "llvm/IR/IRBuilder.h"

#include <set>

namespace symflat::check {

struct World;

/// Regions lie so far apart that no checked index leads from one to another.
using Address = uint64_t;
inline constexpr unsigned OffsetBits = 40;
constexpr Address addressOf(uint64_t Region) { return Region << OffsetBits; }
constexpr unsigned regionOf(Address At) {
  return (At + addressOf(1) / 2) >> OffsetBits;
}
constexpr uint64_t offsetOf(Address At) { return At - addressOf(regionOf(At)); }

/// The most elements that an array of variable length can have.
inline constexpr uint64_t LongestVariableArray = 256;

/// Region 0 is where null points. The parameters follow the result.
inline constexpr unsigned ResultRegion = 1;

enum class Ending {
  Returned,
  /// It called an outside function that does not return, or let out an
  /// exception from one.
  Exited,
  /// It threw something, which nothing in the file can catch.
  Threw,
  /// An assumption does not hold.
  Excluded,
  Undefined,
  Endless,
  /// It is valid code, but does something that cannot be followed.
  Unmodelled,
};

inline constexpr llvm::StringLiteral OverflowReason =
    "overflows a signed integer";
inline constexpr llvm::StringLiteral OverlapReason =
    "copies between ranges that overlap";
inline constexpr llvm::StringLiteral ShortArrayReason =
    "reaches past the memory provided behind a pointer";
inline constexpr llvm::StringLiteral StrayReason =
    "forms a pointer outside its array";

/// As in "clip.c:12", or empty.
std::string placeOf(const llvm::DILocation *Where);

struct Outcome {
  Ending How = Ending::Returned;
  /// Completes "the original ...".
  llvm::StringRef Why;

  bool finished() const {
    return How == Ending::Returned || How == Ending::Exited;
  }
};

/// The functions that lowered code calls.
enum class Hook {
  Check,    ///< (holds, index into Checks)
  Loop,     ///< (loop number), on each jump back
  Enter,    ///< (), on entering a function
  Leave,    ///< (), which frees what was allocated since Enter
  Allocate, ///< (index into Locals, size) -> address
  Scope,    ///< (address of a local, whether its lifetime begins or else ends)
  Relate,   ///< (address, address, whether only for equality)
  Copy,     ///< (to, from, size), as memcpy
  Move,     ///< (to, from, size), as memmove
  Fill,     ///< (to, byte, size)
  Probe,    ///< (skip, address), which must be readable unless skipped
  Derive,   ///< (address), which arithmetic gave and may never be used
  Outside,  ///< (index into Sites, address of arguments, address of result)
  Raise,    ///< (whether that call cannot return) -> what it threw, or zero
  Escape,   ///< (), when an exception leaves the entry
  Begin,    ///< (), when the setup is done
  Resize,   ///< (block, size, whether to clear) -> block, as realloc
  Release,  ///< (block), as free
  IsShared, ///< (address) -> whether it is null or the same in all versions
  Visit,    ///< (number of a block); added by a runner that traces
  Access,   ///< (address, size, mode) -> memory; added by the runner
  Count,    ///< (counter); added by the runner and by counting
};

llvm::StringRef hookName(Hook Which);
std::optional<Hook> hookOf(const llvm::Function &Callee);
llvm::Value *callHook(llvm::IRBuilderBase &Builder, Hook Which,
                      llvm::ArrayRef<llvm::Value *> Arguments = {});

/// Whether \p Load only carries bytes along, so that some may have no value.
bool toleratesUnset(const llvm::LoadInst &Load);
void tolerateUnset(llvm::LoadInst &Load);
/// Whether \p Callee is an intrinsic or a function of the math library.
bool isPrimitive(const llvm::Function &Callee);
bool isInThisProcess(const std::string &Symbol);
/// Whether \p Call may throw, if it goes to a function of another file.
bool mayThrowFromOutside(const llvm::CallBase &Call);
/// Whether \p F says what a maths function leaves in errno.
bool isErrnoEffect(const llvm::Function &F);
/// Gives such a function a body, which is valid in this thread.
void defineErrnoEffect(llvm::Function &F);

/// The variable that Program::InFlight is, which is zero as each run begins.
inline constexpr llvm::StringLiteral InFlightSymbol = "symflat.exception";
/// Stands for an internal symbol that the other file has under no such name.
inline constexpr llvm::StringLiteral UnpairedSymbol = "<an internal symbol>";

/// Whether an address in \p G means \p G itself, whatever it holds: a function,
/// a vtable, a type_info, or anything that another file defines.
bool isKnownByName(const llvm::GlobalObject &G);

/// A call to a function that the file does not define.
struct OutsideCall {
  std::string Name;
  std::string Symbol;
  /// A record of the arguments, and for each how it is used as a pointer.
  const Shape *Arguments;
  std::vector<PointerUse> Uses;
  const Shape *Result;
  /// Whether the first argument is the address for the result.
  bool ResultInMemory;
  bool ResultUsed;
  bool Returns;
  bool MayThrow;
  /// Whether it may keep the pointers that it is given, or use those kept.
  bool Remembers;
  /// Whether it ends the life of what its first argument points to.
  bool Frees = false;
  /// For a call through a pointer, the type of the function.
  const llvm::FunctionType *Indirect = nullptr;
};

/// A constant or a function: memory that is no input.
struct FixedObject {
  std::string Symbol;
  const Shape *Type;
  bool Writable = false;
  /// See isKnownByName.
  bool KnownByName = false;
  /// Why the name may not mean the same in the other version, if it may not.
  std::string Doubt;
  /// For a variable, what tells it from another with the same contents.
  std::string Identity;
  /// For each scalar, in order.
  std::vector<std::optional<Bits>> Values;
};

struct Program {
  enum Role { Original, Other, Assumption };
  /// What a virtual call on an input is: an outside call, as for a class that
  /// the caller derives, or one of the declared class's own function.
  enum class Virtuals { Outside, Own };

  /// Copies what \p Entry needs out of \p From, and adds Main, which calls it.
  /// \p Adapt sees the program while it still has all of the file.
  Program(const Unit &From, const EntryPoint &Entry, Role Plays,
          Virtuals Calls = Virtuals::Outside,
          llvm::function_ref<void(Program &)> Adapt = {});

  /// The entry in the whole file.
  const llvm::Function &sourceEntry() const {
    return *From.IR->getFunction(Entry.Symbol);
  }
  /// Removes the blocks and the symbols that Main does not lead to.
  void dropUnused();

  /// Makes the IR as the head of this file describes it.
  void lower(const World &Inputs, bool Exact, ShapePool &Shapes);

  /// Makes the run end as \p How, at \p Before, unless \p Holds.
  void require(llvm::Value *Holds, llvm::Instruction &Before, Ending How,
               const llvm::Twine &Why);

  const Unit &From;
  const EntryPoint &Entry;
  Role Plays;
  Virtuals Calls;
  std::unique_ptr<llvm::Module> IR;
  llvm::Function *Main = nullptr;

  /// Their regions follow those of the World.
  std::vector<FixedObject> Fixed;
  std::vector<const Shape *> Locals;
  std::vector<OutsideCall> Sites;
  std::vector<std::pair<Ending, std::string>> Checks;
  Cycles Repeats;
  /// What lowering has taken for granted, in words for the user.
  std::set<std::string> Assumes;

  /// If unwinding is followed: what an outside call may do, as in "throws int",
  /// and the variable that holds the number of that, from 1, while it does.
  std::vector<std::string> Exceptions;
  llvm::GlobalVariable *InFlight = nullptr;
};

/// Steps that precede Program::lower, and depend on what any version does.
void trackErrno(llvm::ArrayRef<Program *> Programs);
void lowerUnwinding(llvm::ArrayRef<Program *> Programs);

/// In Setup.cpp: calls the setup of \p P, where \p Builder is.
void callSetup(Program &P, llvm::IRBuilderBase &Builder);
/// The attribute of the functions that only the setup leads to.
inline constexpr llvm::StringLiteral SetupAttribute = "symflat.setup";
llvm::Constant *regionPointer(llvm::LLVMContext &Context, unsigned Region);

/// The steps of Program::lower that have files of their own.
void expandVariadics(llvm::Module &M);
void insertChecks(Program &P, llvm::Function &F, bool Exact);
void lowerCalls(Program &P, llvm::Function &F, ShapePool &Shapes);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_PROGRAM_H
