//===- Runner.cpp - Running a program as machine code ---------------------===//

#include "Run/Runner.h"
#include "Run/NativeCode.h"

#include "llvm/Support/StringSaver.h"

#include <cstring>
#include <random>

using namespace llvm;

namespace symflat::check {

/// What a byte without a value holds, so that runs repeat.
static constexpr uint8_t UnsetByte = 0xAA;
static constexpr size_t MostCallDepth = 1000;
static constexpr size_t MostRegions = 1 << 22;
static constexpr size_t MostObservations = 1 << 20;
static constexpr size_t MostBytes = 1 << 28;
static constexpr size_t HeapBytes = 1 << 20;
static constexpr size_t MostEvents = 1 << 20;
/// After how much fuel the clock is read.
static constexpr int64_t FuelPerGlance = 1 << 14;

/// The functions that the compiled code calls; see Hook.
struct Runner::Hooks {
  static inline Runner *Active = nullptr;
  static inline BumpPtrAllocator Texts;
  static inline UniqueStringSaver Reasons{Texts};

  static void check(bool Holds, uint64_t Index) {
    if (!Holds)
      Active->stop({Active->Code.Checks[Index].first,
                    Active->Code.Checks[Index].second});
  }
  static void loop(uint64_t) { Active->burn(); }
  static void enter() {
    Active->burn();
    if (Active->Frames.size() == MostCallDepth)
      Active->stop({Ending::Endless, "does not end"});
    Active->enterFunction();
  }
  static void leave() {
    Runner &R = *Active;
    if (R.Frames.back() != R.Live.size())
      R.Top = R.Starts[R.Live[R.Frames.back()]];
    R.leaveFunction();
  }
  static Address allocate(uint64_t Index, uint64_t Size) {
    const Shape &Type = *Active->Code.Locals[Index];
    if (Active->Regions.size() == MostRegions ||
        Active->Top + Type.Size > MostBytes)
      Active->stop({Ending::Unmodelled, "needs too much memory"});
    Active->place(Type);
    return Active->addLocal(Type, Size);
  }
  static void scope(Address Local, uint64_t Begins) {
    Active->setAlive(regionOf(Local), Begins);
    if (Begins)
      Active->clear(Active->indexOf(Local),
                    Active->Regions[regionOf(Local)].Size);
  }
  static void relate(Address A, Address B, uint64_t OnlyEquality) {
    Active->relate(A, B, OnlyEquality);
  }
  static void copy(Address To, Address From, uint64_t Size) {
    Active->copy(To, From, Size);
    Active->checkApart(To, From, Size);
  }
  static void move(Address To, Address From, uint64_t Size) {
    Active->copy(To, From, Size);
  }
  static void fill(Address To, uint64_t Byte, uint64_t Size) {
    if (Size)
      std::memset(Active->write(To, Size), int(Byte), Size);
    Active->record({Event::Sets, To, Size});
  }
  static void probe(bool Skip, Address At) {
    if (!Skip)
      Active->stop(Active->badAccess(At));
  }
  static void derive(Address At) {
    Active->Strays |= Active->hasKnownSize(regionOf(At)) &&
                      offsetOf(At) > Active->Regions[regionOf(At)].Size;
  }
  static void outside(uint64_t Site, Address Arguments, Address Result) {
    // A made-up reply would give inputs that the setup never makes.
    const OutsideCall &Call = Active->Code.Sites[Site];
    if (Active->InSetup)
      Active->stop({Ending::Unmodelled,
                    Reasons.save(Twine("calls '") + Call.Name +
                                 "', which the files do not define")});
    Active->record({Event::Calls});
    Active->callOutside(Call, Arguments, Result);
  }
  static unsigned raise(uint64_t CannotReturn) {
    unsigned Kind = Active->raise();
    if (!Kind && CannotReturn)
      Active->exitInCall();
    return Kind;
  }
  static void escape() { Active->escape(); }
  static uint8_t *access(Address At, uint64_t Size, AccessMode Mode) {
    Active->record({Event::Accesses, At, Size});
    if (Mode < AccessMode::Write)
      return Active->read(At, Size, Mode == AccessMode::TolerantRead);
    uint8_t *Place = Active->write(At, Size);
    if (Mode == AccessMode::WritePointers)
      for (uint64_t Offset = 0; Offset < Size; Offset += sizeof(Address))
        Active->States[Active->indexOf(At) + Offset] |= BeginsPointer;
    else if (Mode != AccessMode::Write)
      Active->markFloats(At, Size,
                         Mode == AccessMode::WriteFloats ? sizeof(float)
                                                         : sizeof(double));
    return Place;
  }
  static void begin() { Active->beginEntry(); }
  static Address resize(Address Old, uint64_t Size, uint64_t Clears) {
    return Active->resize(Old, Size, Clears);
  }
  static void release(Address Block) { Active->release(Block); }
  static bool isShared(Address At) {
    unsigned Index = regionOf(At);
    return Active->isShared(Index) &&
           offsetOf(At) <= Active->Regions[Index].Size;
  }
  static void visit(uint64_t Block) { Active->record({Event::Visits, Block}); }
  static void count(uint64_t Counter) { ++Active->Counts[Counter]; }
};

Runner::~Runner() = default;

Expected<std::unique_ptr<Runner>> Runner::create(World &Inputs,
                                                 const Program &Code,
                                                 unsigned Counters,
                                                 bool Traces) {
  auto At = [](auto *Function) { return reinterpret_cast<void *>(Function); };
  const NativeCode::HookAddress Table[] = {
      {Hook::Check, At(Hooks::check)},
      {Hook::Loop, At(Hooks::loop)},
      {Hook::Enter, At(Hooks::enter)},
      {Hook::Leave, At(Hooks::leave)},
      {Hook::Allocate, At(Hooks::allocate)},
      {Hook::Copy, At(Hooks::copy)},
      {Hook::Fill, At(Hooks::fill)},
      {Hook::Probe, At(Hooks::probe)},
      {Hook::Outside, At(Hooks::outside)},
      {Hook::Access, At(Hooks::access)},
      {Hook::Count, At(Hooks::count)},
      {Hook::Scope, At(Hooks::scope)},
      {Hook::Relate, At(Hooks::relate)},
      {Hook::Raise, At(Hooks::raise)},
      {Hook::Escape, At(Hooks::escape)},
      {Hook::Move, At(Hooks::move)},
      {Hook::Derive, At(Hooks::derive)},
      {Hook::Begin, At(Hooks::begin)},
      {Hook::Resize, At(Hooks::resize)},
      {Hook::Release, At(Hooks::release)},
      {Hook::IsShared, At(Hooks::isShared)},
      {Hook::Visit, At(Hooks::visit)}};
  std::unique_ptr<Runner> R(new Runner(Inputs, Code));
  if (Error Failure =
          NativeCode::create(Code, Table, Counters, Traces).moveInto(R->Native))
    return Failure;
  R->EndOfBranches = R->Native->EndOfBranches;
  R->Traces = Traces;
  return R;
}

const BasicBlock *Runner::blockNumbered(uint64_t Number) const {
  return Native->Blocks[Number];
}

ArrayRef<std::string> Runner::destinations() const {
  return Native->Destinations;
}

void Runner::record(const Event &Step) {
  if (Traces && Trace.size() < MostEvents)
    Trace.push_back(Step);
}

void Runner::place(const Shape &Type) {
  Starts.push_back(Top);
  Top += Type.Size;
  if (Top > Bytes.size()) {
    Bytes.resize(2 * Top);
    States.resize(2 * Top);
  }
  clear(Starts.back(), Type.Size);
}

void Runner::clear(size_t Start, uint64_t Size) {
  std::fill_n(Bytes.data() + Start, Size, UnsetByte);
  std::fill_n(States.data() + Start, Size, 0);
}

void Runner::put(Address At, const Shape &Type, Bits Value) {
  std::memcpy(&Bytes[indexOf(At)], &Value, Type.bytes());
  std::memset(&States[indexOf(At)], IsSet, Type.bytes());
  if (Type.Semantics)
    markFloats(At, Type.Size, Type.Size);
  if (Type.Is == Shape::Pointer)
    States[indexOf(At)] |= BeginsPointer;
}

void Runner::markFloats(Address At, uint64_t Size, uint64_t Each) {
  for (uint64_t Offset = 0; Offset < Size; Offset += Each)
    States[indexOf(At) + Offset] |= Each == sizeof(float)    ? BeginsFloat
                                    : Each == sizeof(double) ? BeginsDouble
                                                             : 0;
}

/// Where the input \p Pointer points. Those before it are in place.
Address Runner::aim(const Slot &Pointer, Bits Choice) {
  if (Choice < InRange)
    return Choice == Null ? 0 : addressOf(Pointer.Target);
  Address Begin = pointerAt(Inputs.Slots[*Pointer.Follows].At).value_or(0);
  Region &Array = Regions[regionOf(Begin)];
  uint64_t End = std::min<uint64_t>(
      Array.Type->Size,
      offsetOf(Begin) + (Choice - InRange) * Pointer.Type->Element->Size);
  Array.Size = Pointer.Exclusive ? End : Array.Type->Size;
  return addressOf(regionOf(Begin)) + End;
}

void Runner::load(const Case &Input) {
  resetRegions();
  Starts.clear();
  Top = 0;
  for (const Region &R : Regions)
    place(*R.Type);
  if (Inputs.Seed) {
    HeapTop = Top;
    Top = HeapEnd = Top + HeapBytes;
    Bytes.resize(std::max(Bytes.size(), Top));
    States.resize(Bytes.size());
    for (unsigned Index = Inputs.FirstBlock; isShared(Index); ++Index)
      Regions[Index].Alive = false;
  }
  for (auto [S, Given] : zip(Inputs.Slots, Input.Values)) {
    Bits Value = S.Always.value_or(Given);
    put(S.At, *S.Type, S.Target ? aim(S, Value) : Value);
    if (StringRef Symbol = S.Functions[Code.Plays]; !Symbol.empty())
      for (auto [Index, O] : enumerate(Code.Fixed))
        if (O.Symbol == Symbol)
          put(S.At, *S.Type, addressOf(Inputs.Objects.size() + Index));
  }
  for (const Alias &Way : Input.Aliases)
    if (const Slot &S = Inputs.Slots[Way.Pointer];
        Input.Values[Way.Pointer] != Null)
      put(S.At, *S.Type, Inputs.follow(Way, Input.Aliases));
  for (unsigned Index : Input.Missing)
    std::memset(&States[indexOf(Inputs.Slots[Index].At)], 0,
                Inputs.Slots[Index].Type->bytes());
  Address Base = addressOf(Inputs.Objects.size());
  for (const FixedObject &O : Code.Fixed) {
    auto Value = O.Values.begin();
    forEachScalar(*O.Type, [&](uint64_t Offset, const Shape &Scalar) {
      if (const std::optional<Bits> &Known = *Value++)
        put(Base + Offset, Scalar, *Known);
    });
    Base += addressOf(1);
  }
}

bool Runner::metTie(bool OfFloats) const {
  // A comparison of a number with itself breaks no tie.
  constexpr unsigned SurelyAlways = 50;
  return any_of(Native->Ties[OfFloats], [&](unsigned Counter) {
    return Counts[Counter] &&
           (Totals[Counter - 1] || Totals[Counter] < SurelyAlways);
  });
}

Outcome Runner::run(const Case &Input, int64_t Fuel) {
  load(Input);
  Current = &Input;
  Intrudes = Input.Intrudes;

  FuelLeft = Fuel;
  Glances = 0;
  LastUnset = 0;
  Strays = false;
  InSetup = Inputs.Seed.has_value();
  Trace.clear();
  Observed.clear();
  Totals.resize(Native->EndOfCounters);
  for (auto [Total, Count] : zip(Totals, Counts))
    Total += Count != 0;
  Counts.assign(Native->EndOfCounters, 0);
  Result = {};
  Hooks::Active = this;
  if (!setjmp(Escape)) {
    Native->Main();
    FuelLeft = INT64_MAX;
    finish();
  }
  return Result;
}

void Runner::stop(Outcome End) {
  Result = End;
  std::longjmp(Escape, 1);
}

void Runner::burn() {
  if (--FuelLeft < 0)
    stop({Ending::Endless, "does not end"});
  if (FuelLeft % FuelPerGlance == 0 && ++Glances > 1 && Limit &&
      Limit->passed())
    stop({Ending::Unmodelled, "runs past the time limit"});
}

/// What the last outside call throws, or zero.
unsigned Runner::raise() {
  std::optional<ReplyKey> Key = throwKey();
  auto Chosen = Key ? Current->Chosen.find(*Key) : Current->Chosen.end();
  if (Chosen == Current->Chosen.end() || Chosen->second < 1)
    return 0;
  unsigned Kind = std::min(unsigned(Chosen->second), Inputs.ExceptionKinds);
  list({.Mark = Code.Exceptions[Kind - 1], .IsReply = true});
  return Kind;
}

uint8_t *Runner::read(Address At, uint64_t Size, bool Tolerant) {
  checkAccess(At, Size, /*Write=*/false);
  uint8_t Common = IsSet | Written;
  for (uint8_t &State : MutableArrayRef(&States[indexOf(At)], Size)) {
    Common &= State;
    State |= State & Written ? 0 : ReadFirst;
  }
  if (!(Common & Written))
    readsOldValue(regionOf(At));
  if (!(Common & IsSet) && !Tolerant) {
    LastUnset = At;
    stop(unsetRead(At));
  }
  return &Bytes[indexOf(At)];
}

uint8_t *Runner::write(Address At, uint64_t Size) {
  checkAccess(At, Size, /*Write=*/true);
  for (uint8_t &State : MutableArrayRef(&States[indexOf(At)], Size))
    State = (State & (ReadFirst | Made)) | IsSet | Written;
  return &Bytes[indexOf(At)];
}

void Runner::copy(Address To, Address From, uint64_t Size) {
  if (!Size)
    return;
  const uint8_t *Source = read(From, Size, /*Tolerant=*/true);
  checkAccess(To, Size, /*Write=*/true);
  record({Event::Copies, To, Size, From});
  std::memmove(&Bytes[indexOf(To)], Source, Size);
  for (uint64_t Step = 0; Step != Size; ++Step) {
    uint64_t I = To < From ? Step : Size - 1 - Step;
    uint8_t &State = States[indexOf(To) + I];
    State = (State & (ReadFirst | Made)) | Written |
            (States[indexOf(From) + I] & ~(ReadFirst | Made));
  }
}

std::optional<Bits> Runner::peek(Address At, const Shape &Type) {
  size_t Index = indexOf(At);
  ArrayRef<uint8_t> Held(&Bytes[Index], Type.bytes());
  // A tolerant load forgets which bytes had no value, but not what they held.
  bool Carried = (!isShared(regionOf(At)) || regionOf(At) == ResultRegion) &&
                 size_t(count(Held, UnsetByte)) == Held.size() &&
                 (Held.size() > 1 || Type.Width == 1);
  if (Carried || !(States[Index] & IsSet))
    return std::nullopt;
  Bits Value = 0;
  std::memcpy(&Value, Held.data(), Held.size());
  return Value;
}

void Runner::list(Observation Item) {
  Item.Moment = Trace.size();
  burn();
  if (Observed.size() > Inputs.Slots.size() + MostObservations)
    stop({Ending::Unmodelled, "shows outside calls too many values"});
  if (Observing)
    Observed.push_back(Item);
}

void Runner::note(StringRef Mark, const OutsideCall *Site, Address At) {
  list({.Mark = Mark, .Site = Site, .At = At});
}

void Runner::observe(Address At, const Shape &Type, Seen How, bool Strict) {
  if (!byCaller(How))
    read(At, Type.bytes(), /*Tolerant=*/true);
  std::optional<Bits> Value = peek(At, Type);
  uint8_t State = States[indexOf(At)];
  list({.Value = Value.value_or(0) & ~Bits(Type.Padding),
        .Type = &Type,
        .At = At,
        .How = How,
        .FeedsBack = Strict,
        .Unset = !Value,
        .FloatSize = uint8_t(State & BeginsFloat    ? sizeof(float)
                             : State & BeginsDouble ? sizeof(double)
                                                    : 0)});
}

std::optional<Address> Runner::pointerAt(Address At) {
  static const Shape Pointer{Shape::Pointer, sizeof(Address)};
  return peek(At, Pointer);
}

bool Runner::holdsAddress(Address At, function_ref<bool(Address)> Matters) {
  return States[indexOf(At)] & BeginsPointer &&
         Matters(pointerAt(At).value_or(0));
}

void Runner::reply(Address At, const Shape &Type, ReplyKey Key, bool IsResult) {
  const std::vector<double> &Stock = Current->Replies;
  auto Chosen = Current->Chosen.find(Key);
  double Given = Chosen != Current->Chosen.end() ? Chosen->second
                 : Stock.empty()
                     ? 0
                     : Stock[(Key.first + 4 * Key.second) % Stock.size()];
  if (!IsResult && !Current->Meddles && peek(At, Type))
    return;
  Bits Value = fromDouble(Given, Type);
  std::memcpy(write(At, Type.bytes()), &Value, Type.bytes());
  record(
      {Event::Sets, At, Type.bytes(), Address(Key.first) << 32 | Key.second});
  list({.Value = Value, .Type = &Type, .At = At, .IsReply = true});
}

void Runner::relink(Address At, ReplyKey Key) {
  if (!Current->Relinks)
    return;
  const Slot &Pointer = Inputs.slotAt(At);
  const unsigned Seed = Current->Relinks * (Key.first + 64 * Key.second);
  size_t Choice = std::minstd_rand(Seed)() >> 8;
  // A later object is no ancestor, so the nodes form no cycle.
  unsigned Later = Pointer.Target;
  for (unsigned Index = Later + 1, Left = 1 + Choice / 4 % 4;
       isShared(Index) && Left; ++Index)
    if (const Object &O = Inputs.Objects[Index];
        O.Is == Object::Target &&
        Inputs.Slots[O.Pointer].Type->Element == Pointer.Type->Element) {
      Later = Index;
      --Left;
    }
  // Where there is no other array, a part of the same will do.
  Address Moved = addressOf(Later);
  if (Later == Pointer.Target && Inputs.isIndexed(*Pointer.Type))
    Moved += Pointer.Type->Element->Size;
  const Address Choices[] = {0, addressOf(Pointer.Target), Moved,
                             addressAt(At)};
  std::memcpy(write(At, sizeof(Address)), &Choices[Choice % 4],
              sizeof(Address));
}

} // namespace symflat::check
