//===- Links.cpp - Pointers that lead back --------------------------------===//

#include "Run/Links.h"
#include "Run/Runner.h"

#include "llvm/ADT/BitVector.h"

using namespace llvm;

namespace symflat::check {

BackLinks::BackLinks(const World &Inputs) : Inputs(Inputs) {
  for (auto [Index, S] : enumerate(Inputs.Slots))
    if (S.IsLink && Inputs.Objects[regionOf(S.At)].Is == Object::Target &&
        Inputs.Objects[S.Target].Type->Size)
      Links.push_back(Index);
}

SmallVector<unsigned, 4> BackLinks::waysBack(const Slot &Link,
                                             unsigned Region) const {
  const Object &Holder = Inputs.Objects[regionOf(Link.At)];
  SmallVector<unsigned, 4> Found;
  for (const Slot &Back : Inputs.slotsOf(Inputs.Objects[Region]))
    if (Back.IsLink &&
        Back.Type->Element == Inputs.Slots[Holder.Pointer].Type->Element)
      Found.push_back(&Back - Inputs.Slots.data());
  return Found;
}

void BackLinks::learn(Runner &Original) {
  for (unsigned Index : Links) {
    const Slot &Link = Inputs.Slots[Index];
    Address Holder = addressOf(regionOf(Link.At));
    auto Note = [&](unsigned Back) {
      Inverses.emplace(memberOf(Link), memberOf(Inputs.Slots[Back]));
      Inverses.emplace(memberOf(Inputs.Slots[Back]), memberOf(Link));
    };
    if (Original.wasRead(Link.At))
      for (unsigned Back : waysBack(Link, Link.Target))
        if (Inputs.Aliases.contains({Back, Holder}))
          Note(Back);
    if (!Original.wasWritten(Link.At))
      continue;
    Address To = Original.addressAt(Link.At);
    if (To != Holder && !offsetOf(To) && regionOf(To) < Inputs.Objects.size())
      for (unsigned Back : waysBack(Link, regionOf(To)))
        if (Original.addressAt(Inputs.Slots[Back].At) == Holder)
          Note(Back);
  }
}

void BackLinks::add(Case &Input, function_ref<uint64_t(uint64_t)> Below) const {
  if (Inverses.empty())
    return;
  Input.Aliases.clear();
  // The nodes that nothing points to any more.
  BitVector Gone(Inputs.Objects.size());
  for (unsigned Index : Links) {
    const Slot &Link = Inputs.Slots[Index];
    if (Gone[regionOf(Link.At)] || Gone[Link.Target] ||
        Input.Values[Index] == Null) {
      Gone.set(Link.Target);
      continue;
    }
    SmallVector<unsigned, 4> Ways = waysBack(Link, Link.Target);
    erase_if(Ways, [&](unsigned Back) {
      return !Inverses.contains({memberOf(Link), memberOf(Inputs.Slots[Back])});
    });
    if (Ways.empty())
      continue;
    unsigned Back = Ways[Below(Ways.size())];
    Input.Values[Back] = ToTarget;
    Input.Aliases.push_back({Back, addressOf(regionOf(Link.At))});
    Gone.set(Inputs.Slots[Back].Target);
  }
}

Structure BackLinks::structureIn(const Runner &Version) const {
  std::set<Member> Used;
  for (const Slot &S : Inputs.Slots) {
    const Object &Holder = Inputs.Objects[regionOf(S.At)];
    if (!S.Target || Holder.Is != Object::Target ||
        !(Version.wasRead(S.At) || Version.wasWritten(S.At)))
      continue;
    const Shape *Node = Inputs.Slots[Holder.Pointer].Type->Element;
    if (S.Type->Element == Node)
      Used.emplace(Node, offsetOf(S.At) % Node->Size);
  }
  if (Used.size() != 2)
    return Used.size() < 2 ? Structure::List : Structure::Tree;
  return Inverses.contains({*Used.begin(), *Used.rbegin()})
             ? Structure::List
             : Structure::ListOrTree;
}

} // namespace symflat::check
