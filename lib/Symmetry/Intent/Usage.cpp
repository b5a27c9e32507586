//===- Usage.cpp - How a function uses its variables ----------------------===//

#include "Intent/Usage.h"

#include "clang/AST/Decl.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace symflat::mirror {

static bool isOneOf(StringRef Text, std::initializer_list<StringRef> Texts) {
  return is_contained(Texts, Text);
}

/// The first token from \p Index on that is one of \p Ends, or that closes a
/// bracket which was opened before.
static unsigned skipTo(const Outline &Code, unsigned Index,
                       std::initializer_list<StringRef> Ends) {
  for (int Depth = 0; Index < Code.Tokens.size(); ++Index) {
    StringRef Text = Code.textAt(Index);
    Depth += isOneOf(Text, {"(", "[", "{"}) - isOneOf(Text, {")", "]", "}"});
    if (Depth < 0 || (Depth == 0 && isOneOf(Text, Ends)))
      break;
  }
  return Index;
}

static bool isConstantSubscript(StringRef Text) {
  return Text.size() > 1 && Text.starts_with("[");
}

Usage::Usage(const Outline &Function) : Code(Function) {
  const unsigned Size = Code.Tokens.size();
  for (unsigned Index : seq(Size))
    Places.push_back({Index, Index + 1});
  for (auto [Begin, Root] : enumerate(Code.Tokens)) {
    if (Places[Begin].Begin != Begin ||
        !(Root.Use || Root.Declares || Root.Text == "this"))
      continue;
    SmallVector<unsigned> Parts = {unsigned(Begin)};
    unsigned End = Begin + 1;
    while (!Root.Declares && End + 2 < Size &&
           isOneOf(Code.textAt(End), {".", "->", "["})) {
      bool IsSubscript = Code.textAt(End) == "[";
      if (!IsSubscript || isConstantSubscript(Code.textAt(End + 1)))
        Parts.push_back(End + 1);
      End =
          IsSubscript ? std::min(skipTo(Code, End + 1, {}) + 1, Size) : End + 2;
    }
    for (unsigned Part : Parts)
      Places[Part] = {unsigned(Begin), End};
    Accesses.push_back(accessAt(Places[Begin]));
  }
  sort(Accesses, [](const Access &A, const Access &B) {
    return std::tie(A.Time, A.Place) < std::tie(B.Time, B.Place);
  });
}

Usage::Access Usage::accessAt(Stretch Place) const {
  auto AfterValue = [&] { return skipTo(Code, Place.End, {",", ";"}); };
  if (const clang::VarDecl *Variable = Code.Tokens[Place.Begin].Declares)
    return {Place,
            Variable->hasInit() || Variable->isStaticLocal()
                ? Access::Initializes
                : Access::Declares,
            AfterValue()};
  StringRef Before = Code.textAt(Place.Begin - 1);
  if (Code.textAt(Place.End) == "=" && Before != "*")
    return {Place, Access::Assigns, AfterValue()};
  return {Place, Before == "&" ? Access::Escapes : Access::Reads, Place.Begin};
}

bool Usage::isAssigned(unsigned Index) const {
  return isOneOf(Code.textAt(Places[Index].End), {"=", "+=", "-=", "*=", "/="});
}

Path Usage::pathAt(unsigned Index, StringRef Spelling) const {
  Path Texts;
  for (unsigned At : seq(Places[Index].Begin, Places[Index].End))
    Texts.push_back(At == Index ? Spelling : Code.textAt(At));
  return Texts;
}

int Usage::count(StringRef Wanted, Stretch Within) const {
  return count_if(
      ArrayRef(Code.Tokens).take_front(Within.End).drop_front(Within.Begin),
      [&](const Token &T) { return T.Text == Wanted; });
}

int Usage::count(const Path &Wanted, Stretch Within) const {
  return count_if(Accesses, [&](const Access &A) {
    return A.Place.size() == Wanted.size() && Within.contains(A.Place.Begin) &&
           all_of(seq(A.Place.size()), [&](unsigned At) {
             return Code.textAt(A.Place.Begin + At) == Wanted[At];
           });
  });
}

/// Whether the two assignments are sure to run in turn, on the same place.
bool Usage::followsAlways(const Access &First, const Access &Second) const {
  if (isOneOf(Code.textAt(Second.Place.Begin - 1), {")", "else", ":", "?"}))
    return false;
  bool MayMove = any_of(seq(First.Place.Begin, First.Place.End), [&](auto At) {
    return Code.textAt(At) == "[" && !isConstantSubscript(Code.textAt(At + 1));
  });
  int Depth = 0;
  for (unsigned At = First.Place.Begin; At < Second.Place.End; ++At) {
    StringRef Text = Code.textAt(At);
    Depth += (Text == "{") - (Text == "}");
    if (Depth < 0 ||
        isOneOf(Text, {"break", "continue", "return", "goto", "#"}) ||
        (MayMove && isOneOf(Text, {"++", "--", "+=", "-="})))
      return false;
  }
  return Depth == 0;
}

/// The flaws in the uses of \p Watched, with \p Spelling at \p Index.
Flaws Usage::flawsOf(const Path &Watched, unsigned Index,
                     StringRef Spelling) const {
  enum Overlap { None, Same, Part, Perhaps };
  auto OverlapOf = [&](Stretch Place) {
    for (auto [At, Wanted] : zip(seq(Place.Begin, Place.End), Watched))
      if (StringRef Text = At == Index ? Spelling : Code.textAt(At);
          Text != Wanted)
        return At != Place.Begin && Code.textAt(At - 1) == "[" &&
                       !(isConstantSubscript(Text) &&
                         isConstantSubscript(Wanted))
                   ? Perhaps
                   : None;
    return Place.size() == Watched.size()  ? Same
           : Place.size() > Watched.size() ? Part
                                           : Perhaps;
  };

  Flaws Found;
  // The assignment whose value has not been read yet.
  const Access *Waiting = nullptr;
  bool IsLocal = false;
  bool IsUnset = false;
  bool IsMentioned = false;
  for (const Access &A : Accesses) {
    Overlap With = OverlapOf(A.Place);
    if (With == None)
      continue;
    IsMentioned = true;
    bool IsNew = A.Does == Access::Declares || A.Does == Access::Initializes;
    bool Sets = With == Same &&
                (A.Does == Access::Assigns || A.Does == Access::Initializes);
    if (IsNew) {
      Found.Unread += IsLocal && Waiting;
      IsLocal = With == Same;
    } else if (Sets) {
      Found.Overwritten += Waiting && followsAlways(*Waiting, A);
    } else {
      Found.Unset += IsUnset && With == Same && A.Does == Access::Reads;
    }
    IsUnset = A.Does == Access::Declares;
    Waiting = Sets ? &A : nullptr;
  }
  Found.Unread += IsLocal && Waiting;
  Found.Unread += !IsMentioned && Watched.size() == 1 &&
                  any_of(Code.Function.parameters(), [&](const auto *P) {
                    return P->getName() == Watched.front();
                  });
  return Found;
}

Flaws Usage::flawsMended(unsigned Index, StringRef Spelling) const {
  const StringRef Old = Code.textAt(Index);
  // The whole path, and the part of it that ends with the name.
  SmallVector<Path, 4> Watched;
  for (StringRef Each : {Old, Spelling}) {
    Path Whole = Watched.emplace_back(pathAt(Index, Each));
    Whole.resize(Index + 1 - Places[Index].Begin + isConstantSubscript(Old));
    if (Whole != Watched.back())
      Watched.push_back(Whole);
  }
  Flaws Gone;
  for (const Path &Each : Watched) {
    Flaws Before = flawsOf(Each, Index, Old);
    Flaws After = flawsOf(Each, Index, Spelling);
    Gone.Unread += Before.Unread - After.Unread;
    Gone.Overwritten += Before.Overwritten - After.Overwritten;
    Gone.Unset += Before.Unset - After.Unset;
  }
  return Gone;
}

SmallVector<Usage::Neighbor, 2> Usage::neighborsOf(unsigned Index) const {
  const Stretch Own = Places[Index];
  SmallVector<Neighbor, 2> Found;
  for (const Access &A : Accesses) {
    if (A.Place.End + 1 == Own.Begin)
      Found.push_back({Code.textAt(A.Place.End), A.Place});
    if (Own.End + 1 == A.Place.Begin)
      Found.push_back({Code.textAt(Own.End), A.Place});
  }
  return Found;
}

} // namespace symflat::mirror
