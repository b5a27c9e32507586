//===- Machine.h - What running and proving have in common ------*- C++ -*-===//
//
// The contract, in executable form: which accesses are valid, what an outside
// call sees and changes, and what the caller sees in the end. A subclass keeps
// the contents of memory, as bytes or as terms, and lists what is observed.
// Two versions agree if their lists do.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_VERIFY_MODEL_MACHINE_H
#define SYMFLAT_VERIFY_MODEL_MACHINE_H

#include "Model/World.h"

#include "llvm/ADT/DenseSet.h"

namespace symflat::check {

class Machine {
public:
  /// Who gets to see a value.
  enum class Seen {
    AsArgument,
    ThroughArgument,
    Otherwise,
    IfItThrows,
    AtTheEnd
  };
  /// Whether only the entry's caller does, so that the run cannot depend on it.
  static bool byCaller(Seen How) { return How >= Seen::IfItThrows; }

  /// Stands for a value that the original still has and the other does not.
  static constexpr llvm::StringLiteral GoneMark = "<gone>";

  struct Region {
    const Shape *Type;
    bool Writable = true;
    bool Alive = true;
    /// How much of it may be accessed.
    uint64_t Size = Type->Size;
    /// Whether it is not Alive only because that depends on the input.
    bool MayBeAlive = false;
  };

  /// The memory behind a pointer that an outside call was given.
  struct Loan {
    Address From;
    uint64_t End;
    bool Writable;
    /// The type at From, if its mutable members can be written in any case.
    const Shape *Mutable;

    bool operator==(const Loan &) const = default;
  };
  /// What later outside calls depend on, besides memory.
  struct Dealings {
    std::vector<Loan> Loans;
    /// The indices of those that are still good.
    llvm::SmallVector<unsigned, 4> Kept;
    unsigned PointersReturned = 0;
  };

  virtual ~Machine() = default;

  const Program &program() const { return Code; }
  Dealings dealings() const;
  /// Lets later outside calls use this memory.
  void lend(const Loan &New);
  bool isShared(unsigned Index) const { return Index < Inputs.Objects.size(); }
  bool isLocal(unsigned Index) const {
    return Index >= Inputs.Objects.size() + Code.Fixed.size();
  }

protected:
  Machine(World &Inputs, const Program &Code) : Inputs(Inputs), Code(Code) {}

  /// Leaves the regions of the world and the program, and no others.
  void resetRegions();
  void enterFunction() { Frames.push_back(Live.size()); }
  void leaveFunction();
  Address addLocal(const Shape &Type, uint64_t Size);
  void setAlive(unsigned Local, bool Alive);
  /// Precedes comparing or subtracting two pointers.
  void relate(Address A, Address B, bool OnlyEquality);
  /// Has inputs tried on which two addresses in different objects are equal.
  void considerEqual(Address A, Address B);

  /// Ends the run unless these bytes can be accessed.
  void checkAccess(Address At, uint64_t Size, bool Write) {
    unsigned Index = regionOf(At);
    if (Index >= Regions.size() || !Regions[Index].Alive ||
        (Write && !Regions[Index].Writable) ||
        offsetOf(At) >= Regions[Index].Size ||
        Size > Regions[Index].Size - offsetOf(At))
      stop(badAccess(At));
  }
  /// Ends the run if memcpy cannot make this copy. Like an assignment, it may
  /// copy an object onto itself.
  void checkApart(Address To, Address From, uint64_t Size) {
    if (To != From && regionOf(To) == regionOf(From) &&
        std::max(To, From) - std::min(To, From) < Size)
      stop({Ending::Undefined, OverlapReason});
  }
  /// Whether the region is all of an object, and not the start of a longer one.
  bool hasKnownSize(unsigned Index) const {
    return Index && Index < Regions.size() && Regions[Index].Type->Size &&
           (!isShared(Index) || Inputs.Objects[Index].Is != Object::Target);
  }
  Outcome badAccess(Address At) const;
  Outcome unsetRead(Address At) const;
  /// Records that the value which a shared region began with was read.
  void readsOldValue(unsigned Index);

  void callOutside(const OutsideCall &Site, Address Arguments, Address Result);
  /// Names the choice of what the last outside call throws, if it may.
  std::optional<ReplyKey> throwKey() const;
  /// Ends the run in an outside call that does not return.
  [[noreturn]] void exitInCall();
  /// Ends the run with an exception on its way to the caller.
  [[noreturn]] void escape();
  /// Lists what the caller is left with, in the regions that \p Matters.
  void showResults(llvm::function_ref<bool(unsigned)> Matters);

  /// Ends the run. Functions of this class hold nothing that needs destroying.
  [[noreturn]] virtual void stop(Outcome End) = 0;
  /// Says that the run is over, and that its results are to be shown.
  virtual void finish() = 0;
  /// Lists the start of a call, or with no \p Site the text \p Mark, which may
  /// stand for the pointer at \p At.
  virtual void note(llvm::StringRef Mark, const OutsideCall *Site,
                    Address At) = 0;
  /// Lists a scalar. If it \p FeedsBack, even the sign of a zero counts.
  virtual void observe(Address At, const Shape &Type, Seen How,
                       bool FeedsBack) = 0;
  /// Where the pointer at \p At points, if it has a value. An input that may be
  /// null may be answered as if it were not.
  virtual std::optional<Address> pointerAt(Address At) = 0;
  /// Whether a pointer was stored at \p At, with a value that \p Matters.
  virtual bool holdsAddress(Address At,
                            llvm::function_ref<bool(Address)> Matters) = 0;
  /// Lists a name that must agree for a proof, though runs may differ in it.
  virtual void identify(llvm::StringRef Name) = 0;
  /// Lets an outside call write a number; it need not unless it is a result.
  virtual void reply(Address At, const Shape &Type, ReplyKey Key,
                     bool IsResult) = 0;
  /// Lets an outside call set a pointer among the inputs; see Case::Relinks.
  virtual void relink(Address /*At*/, ReplyKey) {}
  virtual void copy(Address To, Address From, uint64_t Size) = 0;
  /// Says that agreement of the lists would not be a proof.
  virtual void distrust(llvm::StringRef Why) = 0;

  /// A subclass may keep some memory as arrays of any length. It then lists
  /// those that overlap a range, and lets the call write to the ones listed.
  virtual bool isInArray(Address) const { return false; }
  virtual void showArrays(Address /*From*/, uint64_t /*Size*/, Seen,
                          bool /*Writable*/) {}
  virtual void replyInArrays(unsigned /*Call*/) {}

  World &Inputs;
  const Program &Code;
  std::vector<Region> Regions;
  /// The locals that are alive, and how many there were as each call began.
  std::vector<unsigned> Live;
  std::vector<size_t> Frames;
  /// The indices of the loans to outside calls that are still good.
  llvm::SmallVector<unsigned, 4> Kept;
  /// See Case::Intrudes.
  bool Intrudes = false;

private:
  void mark(llvm::StringRef Text, Address At = 0) { note(Text, nullptr, At); }
  Loan extent(Address Target, const PointerUse &Use) const;
  void showKept(const Loan &Old);
  void showSurroundings(const OutsideCall &Site);
  void show(Address At, const Shape &Type, Seen How, const PointerUse &Use);
  bool hidesPointer(Address At, const Shape &Type, Seen How);
  void showRange(const Loan &Range, Seen How);
  void showObject(unsigned Index, Seen How);
  void answer(const OutsideCall &Site, Address At, const Shape &Type);

  /// The outside calls so far; then the state of the one in progress.
  unsigned Calls = 0;
  unsigned Answered = 0;
  bool FeedsBack = false;
  bool Remembers = false;
  llvm::DenseSet<Address> Followed;
  /// The scalars that it can reach, with a null type if it cannot write them.
  std::vector<std::pair<Address, const Shape *>> Exposed;
  /// The calls so far of the function behind each region of kind Returned.
  llvm::SmallDenseMap<unsigned, unsigned> Handed;
  /// The regions that calls have returned, and that later ones can reach.
  std::vector<unsigned> HandedOut;
  /// In the order of passing.
  std::vector<Loan> Loans;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_MODEL_MACHINE_H
