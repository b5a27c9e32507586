//===- Memory.h - Memory that holds terms -----------------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_MEMORY_H
#define SYMFLAT_VERIFY_PROOF_MEMORY_H

#include "Model/Machine.h"
#include "Model/Sharing.h"
#include "Proof/Lanes.h"

namespace symflat::check {

/// One item of what a path lets the outside see.
// NOLINTNEXTLINE(bugprone-exception-escape): Z3's noexcept moves cannot fail.
struct Sight {
  llvm::StringRef Mark;
  /// Nothing for a mark, and for memory that has no value.
  std::optional<Number> Value;
  bool FeedsBack = false;
  /// For an element of an array, whether it has a value.
  std::optional<z3::expr> OnlyIf;
};

/// Thrown when the ways out of a branch must be paths of their own after all.
struct CannotMerge {};

/// A place in an array: an element, and an offset in that.
struct Subscript {
  ArrayPart Part;
  Sum Index;
  uint64_t Inner;
};

/// Stands in for all arrays while a round of a loop is studied.
class ArraySample {
public:
  virtual Element read(Address Which, const Sum &Index, const Shape &Type) = 0;
  virtual void write(Address Which, const Sum &Index, const Element &New) = 0;
  virtual ~ArraySample() = default;
};

/// The memory of one version on one path.
class SymbolicMemory : public Machine {
public:
  std::vector<Sight> Sights;

  /// Once this version and \p Partner have finished, adds the sights of all
  /// that either has changed. \returns how the path ends, if that ends it.
  std::optional<PathEnd> showResults(const SymbolicMemory &Partner);

  /// Visits each address that \p Pointer may be, with no choice left in it.
  void forEachTarget(const Sum &Pointer,
                     llvm::function_ref<void(const Sum &)> Visit);

  // In Snapshots.cpp.
  /// All that code can change without calling outside.
  struct Snapshot {
    std::map<unsigned, Cells> Changed;
    Lanes Layered;
    std::vector<Region> Regions;
    std::vector<unsigned> Live;
    std::vector<size_t> Frames;
    llvm::SmallVector<unsigned, 4> Kept;
  };
  Snapshot save();
  /// Gives the regions that \p Saved has their contents and lifetimes back.
  void revertTo(const Snapshot &Saved);
  Cells contentsIn(const Snapshot &Saved, unsigned Index);
  /// Sets a scalar, without the checks that a store has.
  void setScalar(Address At, const Shape &Type, const Element &New);
  /// Makes any use of a local end the proof, until its lifetime begins again.
  void doubtLifetime(unsigned Local);

  // In Arrays.cpp.
  ArrayParts partsOf(unsigned Index) const;
  /// An array that overlaps these bytes.
  std::optional<ArrayPart> partAt(Address At, uint64_t Size) const;
  const Shape &laneType(Address Which) const;
  Lane laneIn(const Lanes &All, Address Which);
  /// A lane with any values. An input has only those of its declared type.
  Lane unknownLane(const llvm::Twine &Name, Address Which, bool IsInput);
  void setLane(Address Which, const Lane &New) {
    Layered.insert_or_assign(Which, New);
  }
  /// Ends the path if \p Value, an integer, may be an address.
  void requireNoAddress(const Sum &Value, const Shape &Type);

protected:
  SymbolicMemory(World &Inputs, const Program &Code, Symbols &S, Paths &Search);

  /// Records that the code is defined only if \p Holds here.
  /// \returns false if it plainly is not.
  virtual bool require(const z3::expr &Holds) = 0;

  /// Decides what \p Pointer points into.
  Sum decideTarget(Sum Pointer);
  /// The one address that \p Pointer has on this path, forking if need be.
  Address resolve(Sum Pointer);
  /// The one value that \p A has on this path, which is in [Low, High].
  uint64_t pin(const Sum &A, uint64_t Low, uint64_t High);
  void relatePointers(const Sum &A, const Sum &B, bool OnlyEquality);
  void scope(Address Local, bool Begins);
  /// Reads without deciding between a few addresses, if the search allows.
  Cells load(const Sum &Pointer, uint64_t Size, bool Tolerant);
  /// \p AllCounts says that no byte is meant as padding.
  void store(const Sum &Pointer, uint64_t Size, const Cells &New,
             bool AllCounts = false);
  void copy(const Sum &To, const Sum &From, const Sum &Size, bool MayOverlap);
  void fill(const Sum &To, const Sum &Byte, const Sum &Size);

  void restore(Snapshot Saved);
  /// `If ? A : B`, or throws CannotMerge.
  Snapshot merge(const z3::expr &If, Snapshot A, Snapshot B);

  /// Precedes an effect that no snapshot undoes.
  void requireCertainty() const {
    if (Speculates)
      throw CannotMerge();
  }

  [[noreturn]] void stop(Outcome End) override;

  Symbols &S;
  Paths &Search;
  /// Whether the code being executed is reached by only some of the inputs of
  /// this path.
  bool Speculates = false;
  ArraySample *Sample = nullptr;

private:
  bool mayBeAddress(const Sum &Value,
                    llvm::function_ref<bool(Address)> Matters);
  uint64_t fixedSize(const Sum &Size, llvm::ArrayRef<Sum> Pointers);
  bool hasChanged(unsigned Index) const;
  Cells firstContents(unsigned Index);
  const Cells &contents(unsigned Index);
  Cells valuesAt(Address At, uint64_t Size);
  Cells read(Address At, uint64_t Size, bool Tolerant);
  Cells readAt(const Sum &Pointer, uint64_t Size, bool Tolerant);
  Cells readEither(const Sum &Pointer, uint64_t Size, bool Tolerant,
                   unsigned &AddressesLeft);
  void write(Address At, uint64_t Size, const Cells &New);
  void considerSharing(Address At, uint64_t Size, bool Write);
  /// As resolve, but an array's first element stands for all.
  Address approximate(const Sum &Pointer);
  Cells mergeRegion(const z3::expr &If, Cells A, Cells B, bool IsScratch);
  bool isScratch(unsigned Index) const {
    return isShared(Index) && Inputs.Objects[Index].Scratch;
  }

  // In Arrays.cpp.
  using ElementVisitor = llvm::function_ref<void(
      Address Which, const Sum &Index, int64_t From, const Shape &Type)>;
  /// The input that stands for the pointers in the lane \p Which.
  const Slot &pointerSlot(Address Which) const;
  /// Where in an array \p Pointer points, if it does on this path.
  std::optional<Subscript> locate(const Sum &Pointer);
  void visitElements(const Subscript &At, uint64_t Size, bool Write,
                     ElementVisitor Visit);
  Cells readElements(const Subscript &At, uint64_t Size, bool Tolerant);
  void writeElements(const Subscript &At, uint64_t Size, const Cells &New);
  void checkStored(Address Which, const Shape &Type, const Sum &Value);
  std::optional<Span> wholeElements(const Subscript &At, const Sum &Size,
                                    bool Write);
  /// These \returns false if the bytes are not a run of whole elements.
  bool copyElements(const Sum &To, const Sum &From, const Sum &Size,
                    bool MayOverlap);
  bool fillElements(const Sum &To, const Cell &Byte, const Sum &Size);
  bool isInArray(Address At) const override;
  void showArrays(Address From, uint64_t Size, Seen How,
                  bool Writable) override;
  void replyInArrays(unsigned Call) override;

  /// The results wait until it is known what the other version has changed.
  void finish() override {}
  void note(llvm::StringRef Mark, const OutsideCall *Site, Address At) override;
  void observe(Address At, const Shape &Type, Seen How, bool Strict) override;
  std::optional<Address> pointerAt(Address At) override;
  bool holdsAddress(Address At,
                    llvm::function_ref<bool(Address)> Matters) override;
  void identify(llvm::StringRef Name) override { Sights.push_back({Name}); }
  void reply(Address At, const Shape &Type, ReplyKey Key,
             bool IsResult) override;
  void relink(Address, ReplyKey) override;
  void copy(Address To, Address From, uint64_t Size) override;
  void distrust(llvm::StringRef Why) override { unsupported(Why); }

  /// Regions and lanes that are not as they began, or are no input.
  std::map<unsigned, Cells> Changed;
  Lanes Layered;
  /// What the outside call in progress may write.
  std::vector<Address> ExposedLanes;
  const OutsideCall *Calling = nullptr;
  /// What the code itself has read or written.
  Footprint Used{Inputs};
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_MEMORY_H
