//===- Runner.h - Running a program as machine code -------------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_RUN_RUNNER_H
#define SYMFLAT_VERIFY_RUN_RUNNER_H

#include "Deadline.h"
#include "Model/Machine.h"

#include <csetjmp>

namespace symflat::check {

class NativeCode;

/// One item of what a run lets the outside see.
struct Observation {
  Bits Value = 0;
  /// Null for a mark.
  const Shape *Type = nullptr;
  llvm::StringRef Mark;
  const OutsideCall *Site = nullptr;
  Address At = 0;
  Machine::Seen How = Machine::Seen::AtTheEnd;
  bool FeedsBack = false;
  bool Unset = false;
  /// Whether an outside call gave the value, as opposed to seeing it.
  bool IsReply = false;
  /// The size of the floating-point number that was last stored at At, if any.
  uint8_t FloatSize = 0;
  /// How many events of the trace came before it.
  size_t Moment = 0;
};

/// One step of a traced run.
struct Event {
  enum Kind : uint8_t {
    /// At is the number of a block.
    Visits,
    /// A load or a store.
    Accesses,
    Copies,
    /// A fill, or else a reply of an outside call, which From then names.
    Sets,
    Calls,
    /// The setup is done.
    Begins
  };
  Kind Is;
  Address At = 0;
  uint64_t Size = 0;
  Address From = 0;
};

class Runner final : public Machine {
public:
  /// \p Counters says how many counters \p Code already uses.
  static llvm::Expected<std::unique_ptr<Runner>> create(World &Inputs,
                                                        const Program &Code,
                                                        unsigned Counters = 0,
                                                        bool Traces = false);
  ~Runner() override;

  /// Each call, jump back and observation burns one unit of \p Fuel.
  Outcome run(const Case &Input, int64_t Fuel);

  /// About the shared memory of the last run.
  bool wasRead(Address At) const { return States[indexOf(At)] & ReadFirst; }
  bool wasWritten(Address At) const { return States[indexOf(At)] & Written; }

  /// Whether the last run met one of NativeCode::Ties.
  bool metTie(bool OfFloats) const;

  /// Whether the setup wrote it.
  bool wasMade(Address At) const { return States[indexOf(At)] & Made; }
  /// Where the pointer there pointed in the end.
  Address addressAt(Address At) { return pointerAt(At).value_or(0); }

  const llvm::BasicBlock *blockNumbered(uint64_t Number) const;
  /// See NativeCode::Destinations.
  llvm::ArrayRef<std::string> destinations() const;

  /// A run that is still going when this has passed is given up.
  std::optional<Deadline> Limit;
  /// Whether the last run ended before its setup did.
  bool InSetup = false;
  /// If it traces: the last run, or the start of a long one.
  std::vector<Event> Trace;
  /// Whether to fill Observed.
  bool Observing = true;
  std::vector<Observation> Observed;
  /// The program's own counters; then one for each direction of a branch, up
  /// to EndOfBranches; then one for each comparison that met equal operands.
  std::vector<uint64_t> Counts;
  unsigned EndOfBranches = 0;
  /// Where the last run read what had no value, if it ended that way.
  Address LastUnset = 0;
  /// Whether it formed a pointer outside an array. Compilers bear with that, so
  /// it does not end a run.
  bool Strays = false;

private:
  /// The state of a byte.
  enum : uint8_t {
    IsSet = 1,
    Written = 2,
    ReadFirst = 4,
    BeginsFloat = 8,
    BeginsDouble = 16,
    BeginsPointer = 32,
    Made = 64
  };

  using Machine::Machine;
  struct Hooks;

  size_t indexOf(Address At) const {
    return Starts[regionOf(At)] + offsetOf(At);
  }
  void load(const Case &Input);
  Address aim(const Slot &Pointer, Bits Choice);
  void place(const Shape &Type);
  void clear(size_t Start, uint64_t Size);
  void burn();
  unsigned raise();
  uint8_t *read(Address At, uint64_t Size, bool Tolerant);
  uint8_t *write(Address At, uint64_t Size);
  std::optional<Bits> peek(Address At, const Shape &Type);
  void put(Address At, const Shape &Type, Bits Value);
  void markFloats(Address At, uint64_t Size, uint64_t Each);
  void list(Observation Item);
  void record(const Event &Step);

  // In Heap.cpp.
  void beginEntry();
  Address resize(Address Old, uint64_t Size, bool Clears);
  void release(Address Block);

  [[noreturn]] void stop(Outcome End) override;
  void finish() override {
    showResults([](unsigned) { return true; });
  }
  void note(llvm::StringRef Mark, const OutsideCall *Site, Address At) override;
  void observe(Address At, const Shape &Type, Seen How, bool Strict) override;
  std::optional<Address> pointerAt(Address At) override;
  bool holdsAddress(Address At,
                    llvm::function_ref<bool(Address)> Matters) override;
  void identify(llvm::StringRef) override {}
  void reply(Address At, const Shape &Type, ReplyKey Key,
             bool IsResult) override;
  void relink(Address At, ReplyKey Key) override;
  void copy(Address To, Address From, uint64_t Size) override;
  void distrust(llvm::StringRef) override {}

  std::unique_ptr<NativeCode> Native;
  /// All regions, end to end, up to Top.
  std::vector<uint8_t> Bytes;
  std::vector<uint8_t> States;
  std::vector<size_t> Starts;
  size_t Top = 0;
  /// The part of them that is still free for blocks.
  size_t HeapTop = 0;
  size_t HeapEnd = 0;
  ShapePool Shapes;
  std::map<uint64_t, const Shape *> BlockTypes;
  bool Traces = false;
  /// For each of Counts, in how many earlier runs it was above zero.
  std::vector<uint64_t> Totals;

  const Case *Current = nullptr;

  int64_t FuelLeft = 0;
  /// How often this run might have read the clock. A short one never does.
  unsigned Glances = 0;
  Outcome Result;
  std::jmp_buf Escape;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_RUN_RUNNER_H
