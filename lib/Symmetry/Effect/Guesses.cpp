//===- Guesses.cpp - From likeness of text to a transformation ------------===//

#include "Effect/Guesses.h"

#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace symflat::mirror {

/// How many inputs are tried, each by itself, as the flag that picks the case.
static constexpr size_t MostFlags = 2;

/// Adds the swaps that put \p Name's value where its image is.
static void addSwaps(Transformation &T, const Renaming &By, StringRef Name,
                     StringRef Prefix = "") {
  auto Add = [&](StringRef A, StringRef B) {
    std::pair Names((Prefix + A).str(), (Prefix + B).str());
    if (!is_contained(T.Swaps, Names))
      T.Swaps.push_back(std::move(Names));
  };
  for (const std::string &Image : By.imagesOf(Name)) {
    bool IsInOrder =
        comesBefore(Name, Image) || (!comesBefore(Image, Name) && Name < Image);
    if (!By.IsCycle) {
      IsInOrder ? Add(Name, Image) : Add(Image, Name);
      continue;
    }
    // A cycle is two swaps, which its first name brings.
    for (const std::string &Third : By.imagesOf(Name, /*Inverse=*/true))
      if (IsInOrder && comesBefore(Name, Third)) {
        Add(Name, Image);
        Add(Name, Third);
      }
  }
}

/// The names that the likeness exchanges, and nothing else.
static Transformation exchangeOf(const Likeness &Like,
                                 const Vocabulary &Known) {
  Transformation T;
  for (const std::string &Name : Known.Names)
    addSwaps(T, *Like.By, Name);
  for (bool AreRows : {false, true})
    if (Like.By->Forward.contains(AreRows ? "[1][]" : "[1]") ||
        Like.By->Forward.contains(AreRows ? "[2][]" : "[2]") ||
        (AreRows && Like.By->Is == Renaming::Operands &&
         Like.By->Forward.contains("[1]")))
      for (const std::string &Array : Known.Arrays[AreRows])
        for (StringRef Subscript : {"[0]", "[1]"})
          if (Like.By->Forward.contains(Subscript))
            addSwaps(T, *Like.By, Subscript, Array);
  for (const auto &[A, B] : Like.Others)
    if (A.front() != '[' && !Like.By->IsCycle &&
        none_of(T.Swaps, [&](const auto &Old) {
          return is_contained({Old.first, Old.second}, A) &&
                 is_contained(Known.Names, Old.first) &&
                 is_contained(Known.Names, Old.second);
        }))
      T.Swaps.emplace_back(A, B);
  return T;
}

/// \p Sides along \p Axis alone, with the numbers along it negated.
static Transformation reflectionOf(const Transformation &Sides, unsigned Axis,
                                   const Vocabulary &Known) {
  // In "lo.x" the last name has the axis, and in "m_top" the only one.
  auto AxisOfPath = [](StringRef Path) {
    StringRef Last = Path.substr(Path.find_last_of(".[") + 1);
    return axisOf(Last.ends_with("]") ? ("[" + Last).str() : Last.str());
  };
  Transformation T;
  for (const std::string &Path :
       concat<const std::string>(Known.Numbers, Known.Outputs)) {
    if (AxisOfPath(Path) != Axis)
      continue;
    T.Negations.push_back(Path);
    for (const auto &[A, B] : Sides.Swaps)
      if (size_t At = Path.find(A); At != std::string::npos)
        if (std::string Image = std::string(Path).replace(At, A.size(), B);
            is_contained(Known.Numbers, Image) ||
            is_contained(Known.Outputs, Image))
          T.Swaps.emplace_back(Path, Image);
  }
  return T;
}

static std::vector<Transformation> variantsOf(const Likeness &Like,
                                              const Vocabulary &Known) {
  const Transformation Plain = exchangeOf(Like, Known);
  auto Negating = [](Transformation T, ArrayRef<std::string> Names) {
    append_range(T.Negations, Names);
    return T;
  };
  std::vector<Transformation> All = {Plain};
  // A flag that picks the axis or the side often says so.
  std::vector<std::string> Flags;
  for (const std::string &Path :
       concat<const std::string>(Known.Flags, Known.Integers))
    if (any_of(splitWords(StringRef(Path).substr(Path.rfind('.') + 1)),
               [&](StringRef Word) {
                 return (Word.size() > 1 || is_contained(Known.Flags, Path)) &&
                        namesDirection(Word);
               }))
      Flags.push_back(is_contained(Known.Flags, Path) ? Path : "!" + Path);
  for (const std::string &Path : Known.Flags)
    if (!is_contained(Flags, Path))
      Flags.push_back(Path);
  if (!Like.By->IsCycle)
    for (const std::string &Flag : ArrayRef(Flags).take_front(MostFlags))
      All.push_back(Negating(Plain, Flag));
  // A comparison, a difference and a cross product change their sign.
  if (!Like.By->IsCycle &&
      (Known.ReturnsBool || any_of(Known.Outputs, [](StringRef Path) {
         return Path.starts_with("result");
       })))
    All.push_back(Negating(Plain, {"result"}));
  if (Like.By->Is == Renaming::Axes)
    return All;

  std::vector<Transformation> Mirrors;
  for (unsigned Axis : seq(Like.Others.empty() ? 3U : 0U))
    if (Transformation T = reflectionOf(Plain, Axis, Known); !T.Swaps.empty())
      Mirrors.push_back(std::move(T));
  if (Like.By->Is != Renaming::Operands) {
    Mirrors.push_back(Negating(Negating(Plain, Known.Numbers), Known.Outputs));
    Mirrors.push_back(Negating(Plain, Known.Numbers));
  }
  append_range(All, Mirrors);
  // Code seldom provides for a range whose ends are the wrong way round.
  for (int Order : {1, -1})
    for (Transformation T : Mirrors) {
      T.Order = Order;
      if (Like.By->Is != Renaming::None &&
          (Order > 0 || any_of(T.Swaps, [](const auto &Names) {
             return StringRef(Names.second).contains_insensitive("top");
           })))
        All.push_back(std::move(T));
    }
  return All;
}

std::vector<Transformation> guessTransformations(const Likeness &Like,
                                                 const Vocabulary &Known) {
  // What else changes between two stretches may be no part of the symmetry, as
  // the member that each step of a comparison looks at.
  std::vector<Transformation> All;
  if (Like.By->Is != Renaming::None)
    All = variantsOf({Like.By}, Known);
  if (!Like.Others.empty() || All.empty())
    append_range(All, variantsOf(Like, Known));
  return All;
}

} // namespace symflat::mirror
