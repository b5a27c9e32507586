//===- Heap.cpp - What a runner does for code with a setup ----------------===//

#include "Run/Runner.h"

#include <cstring>

using namespace llvm;

namespace symflat::check {

void Runner::beginEntry() {
  for (unsigned Index = 0; isShared(Index); ++Index) {
    bool WasWritten = false;
    for (uint8_t &State :
         MutableArrayRef(States).slice(Starts[Index], Regions[Index].Size))
      if (State & Written) {
        State = (State & ~Written) | Made;
        WasWritten = true;
      }
    // A static local of the setup is an input like any other.
    if (WasWritten)
      readsOldValue(Index);
  }
  InSetup = false;
  Observed.clear();
  std::fill(Counts.begin(), Counts.end(), 0);
  record({Event::Begins});
}

void Runner::release(Address Block) {
  if (!Block)
    return;
  unsigned Index = regionOf(Block);
  // The objects behind the parameters may as well have been allocated.
  if (offsetOf(Block) || !isShared(Index) || !Regions[Index].Alive ||
      (Inputs.Objects[Index].Is != Object::Allocated &&
       Inputs.Objects[Index].Is != Object::Target))
    stop({Ending::Undefined, "frees memory that is not allocated"});
  setAlive(Index, false);
}

Address Runner::resize(Address Old, uint64_t Size, bool Clears) {
  unsigned Index = Inputs.FirstBlock;
  while (isShared(Index) && Regions[Index].Alive)
    ++Index;
  if (!isShared(Index) || Size > HeapEnd - HeapTop)
    stop({Ending::Unmodelled, "needs too much memory"});
  const Shape *&Type = BlockTypes[Size];
  if (!Type)
    Type = &Shapes.array(Shapes.integer(1, 8, false), Size);
  Regions[Index] = {Type};
  Starts[Index] = std::exchange(HeapTop, HeapTop + Size);
  clear(Starts[Index], Size);
  Address New = addressOf(Index);
  if (Clears && Size)
    std::memset(write(New, Size), 0, Size);
  if (Old && regionOf(Old) < Regions.size())
    copy(New, Old, std::min(Size, Regions[regionOf(Old)].Size));
  release(Old);
  return New;
}

} // namespace symflat::check
