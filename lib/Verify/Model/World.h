//===- World.h - The memory that both versions start from -------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_MODEL_WORLD_H
#define SYMFLAT_VERIFY_MODEL_WORLD_H

#include "Model/Program.h"

#include <array>
#include <climits>
#include <compare>

namespace symflat::check {

/// A region that all versions have, at the same address.
struct Object {
  enum Kind {
    Nothing,
    Result,
    /// The callee's own copy of an argument.
    Parameter,
    /// What a pointer among the inputs points to. There may be more of it.
    Target,
    Variable,
    /// The pointers that successive calls of one outside function return.
    Returned,
    /// With a setup, room for a block that the code allocates.
    Allocated,
  };

  std::string Name;
  const Shape *Type;
  Kind Is;
  /// Whether the versions must leave the same values in it.
  bool Compared = false;
  /// A static local, which is compared only once its old value has mattered.
  bool Scratch = false;
  /// Whether outside functions can name it, and whether they can change it.
  bool Public = false;
  bool IsConst = false;
  /// Its part of World::Slots.
  unsigned FirstSlot = 0;
  unsigned EndSlot = 0;
  /// For a Target, the slot that points to it.
  unsigned Pointer = 0;
};

/// One scalar input.
struct Slot {
  Address At;
  const Shape *Type;
  /// For a pointer, the region that it points to unless it is null.
  unsigned Target = 0;
  /// An earlier pointer, if the code has used the two as the ends of a range.
  std::optional<unsigned> Follows;
  /// Whether that range must not be accessed at this end.
  bool Exclusive = false;
  /// Whether it is a pointer to one node of a linked structure.
  bool IsLink = false;
  /// With a setup, the value that it has on every input, if there is one.
  std::optional<Bits> Always;
  /// For a slot of a vtable: unless empty, the function that it holds in each
  /// Program::Role that has that.
  std::array<llvm::StringRef, 3> Functions;
};

/// The values of a pointer's slot. One that follows another by N elements has
/// InRange + N.
enum PointerChoice : unsigned { ToTarget, Null, InRange };

/// Names a value that an outside call gives: the number of the call, and the
/// value's place among those of that call.
using ReplyKey = std::pair<unsigned, unsigned>;

/// The place in a ReplyKey of what the call throws; see Program::Exceptions.
inline constexpr unsigned ThrowReply = UINT_MAX;

/// Has a pointer among the inputs, unless it is null, point into another object
/// than its own Target.
struct Alias {
  unsigned Pointer;
  Address To;

  auto operator<=>(const Alias &) const = default;
};

/// One input to both versions.
struct Case {
  /// For each slot. A pointer has a PointerChoice.
  std::vector<Bits> Values;
  /// What outside calls return and write: what is in Chosen, or else one of
  /// Replies, or else zero.
  std::map<ReplyKey, double> Chosen;
  std::vector<double> Replies;
  /// Whether outside calls also write over values that are already there.
  bool Meddles = false;
  /// Whether they know all the caller's objects, without being given them.
  bool Intrudes = false;
  /// Unless zero, they point the caller's pointers that they reach at other
  /// objects, and this seeds the choice.
  unsigned Relinks = 0;
  /// Slots that have no value after all.
  std::vector<unsigned> Missing;
  std::vector<Alias> Aliases;
};

/// What an outside call can see besides its arguments and public variables.
struct Reach {
  /// Whether the entry's caller may see its memory as it is, by an exception.
  bool Throws = false;
  /// Pointers that earlier calls may have kept, by their order of passing.
  llvm::SmallVector<unsigned, 4> Kept;
};

struct World {
  /// Short arrays behind the pointers make for quick runs, and do for most
  /// code.
  enum class Arrays { Short, Long };

  /// Lays out the parameters, variables and pointees of \p Programs, of which
  /// the first is the original.
  static llvm::Expected<World> create(llvm::ArrayRef<const Program *> Programs,
                                      ShapePool &Shapes,
                                      Arrays Length = Arrays::Short);

  /// The scalar at \p At, as the entry would spell it.
  std::string nameAt(Address At) const;
  llvm::ArrayRef<Slot> slotsOf(const Object &O) const {
    return llvm::ArrayRef(Slots).slice(O.FirstSlot, O.EndSlot - O.FirstSlot);
  }
  /// The first slot of an object that is not before \p At.
  const Slot &slotAt(Address At) const;

  /// What the initialiser in \p Code, which must not be lowered yet, gives a
  /// slot. For a pointer there is a value only if that is null.
  std::optional<Bits> firstValue(const Slot &Which, const Program &Code) const;
  /// Whether a \p Pointer among the inputs leads to an array. One to a node or
  /// to a large struct does only if some code steps over such elements.
  bool isIndexed(const Shape &Pointer) const;
  /// Whether \p Region is a Target that ends in a flexible array member.
  bool isFlexible(unsigned Region) const;
  /// Has later inputs include some where two Targets' pointers form a range.
  void linkRange(unsigned A, unsigned B, bool Exclusive);
  /// What would make two addresses in different objects equal, if anything.
  std::optional<Alias> aliasFor(Address A, Address B) const;
  /// Where \p Way leads, as the Target that it names may itself have been
  /// replaced by one of \p All.
  Address follow(const Alias &Way, llvm::ArrayRef<Alias> All) const;
  /// Whether an outside call returns the way to the Target \p Region.
  bool isReturned(unsigned Region) const;

  /// By region.
  std::vector<Object> Objects;
  std::vector<Slot> Slots;
  /// For each Program::Role, the regions of its variables, by symbol.
  llvm::StringMap<unsigned> Variables[3];
  /// The regions of kind Returned, by the function's symbol.
  llvm::StringMap<unsigned> Returned;
  /// The sizes of the elements that code steps over, if that is known.
  std::optional<std::set<uint64_t>> Strides;
  /// With a setup, the slot of its seed and the first region of kind Allocated.
  std::optional<unsigned> Seed;
  unsigned FirstBlock = 0;
  /// Counts the changes from Scratch to Compared.
  unsigned Revision = 0;
  /// For each outside call in the original's last run. The other version is
  /// held to it, since which locals exist differs between the two.
  std::vector<Reach> Reaches;
  /// Why agreement from equal states would not be a proof, if it would not.
  std::string Doubt;
  /// The same for a call through a pointer, by the type of the function.
  llvm::DenseMap<const llvm::FunctionType *, std::string> Redefined;
  /// The same for letting out the address of a symbol that is known by name.
  llvm::StringMap<std::string> Unshareable;
  /// The internal symbols of that kind that only one of the files has.
  llvm::StringSet<> Unpaired;
  /// What is taken for granted, in words for the user.
  std::set<std::string> Assumes;
  /// Whether the code handles floating-point numbers.
  bool HasFloats = false;
  /// Whether some input leads to a linked structure.
  bool HasNodes = false;
  /// How many kinds of exception there are, if unwinding is followed.
  unsigned ExceptionKinds = 0;

  /// Code that compares two pointers expects that they may be equal. These
  /// would make them so: all that have been met, and those since the prover
  /// last looked.
  std::set<Alias> Aliases;
  std::set<Alias> RecentAliases;
  /// The aliases that the inputs of the current proof have.
  std::vector<Alias> Aliased;
  /// The conflicts that the current proof has met; see Footprint.
  std::set<Alias> Conflicts;
  /// The original's outside calls to which a proof has shown a pointer that
  /// they could set.
  std::set<const OutsideCall *> Relinkers;
};

/// The steps of World::create that find the objects of kind Variable, and what
/// the runs leave out.
llvm::Error addVariables(World &W, llvm::ArrayRef<const Program *> Programs);
llvm::Error addCaveats(World &W, const Program &Original, const Program &Other);
/// The steps of addCaveats that have files of their own.
void checkEscapingCode(World &W, const Program &Own, const Program &Other);
void checkPromises(World &W, const Program &Original, const Program &Other);

/// What a verdict on two lowered programs takes for granted.
std::vector<std::string> listAssumptions(const World &Inputs,
                                         const Program &Original,
                                         const Program &Other, bool Exact);

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_WORLD_H
