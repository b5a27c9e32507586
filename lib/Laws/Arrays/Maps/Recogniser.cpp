//===- Recogniser.cpp - Knows a map by what it does -----------------------===//

#include "Arrays/Maps/Recogniser.h"
#include "Arrays/Maps/Runner.h"

#include <numeric>

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

namespace {
using Coordinates = std::array<int, 2>;
struct Box {
  Coordinates Start = {0, 0}, End = {1, 1};
  bool isEmpty() const { return Start[0] >= End[0] || Start[1] >= End[1]; }
};

/// Finds the map that a run has made, if the buffer has a given Shape.
class Fitter {
public:
  /// \p Buffer is what the run has filled from its source, which may be itself.
  Fitter(Buffers &World, const Runner &Run, const Expr *Buffer, Shape Elements)
      : World(World), Run(Run), Buffer(Buffer), Elements(Elements) {
    for (const Expr *Leaf : World.Ctx.leaves(World.standIn(*Elements.Item)))
      Leaves[Leaf] = pathOf(Leaf);
  }

  /// The smallest box around what has changed or, if nothing has, what was
  /// stored to.
  std::optional<Box> findBox() const {
    const bool IsIdle = none_of(Run.Stored, [&](const auto &Entry) {
      return isChanged(Entry.first, Entry.second);
    });
    std::optional<Box> Found;
    for (const auto &[At, Content] : Run.Stored) {
      if (IsIdle ? At.Root != Buffer : !isChanged(At, Content))
        continue;
      const std::optional<Coordinates> X = coordinatesOf(At);
      if (!X)
        return std::nullopt;
      if (!Found)
        Found = {*X, *X};
      for (unsigned Axis : {0, 1}) {
        Found->Start[Axis] = std::min(Found->Start[Axis], (*X)[Axis]);
        Found->End[Axis] = std::max(Found->End[Axis], (*X)[Axis] + 1);
      }
    }
    return Found;
  }

  /// What has become of the parts of element \p X.
  std::optional<SignedPermutation> findParts(Coordinates X) const {
    std::vector<SignedPermutation::Entry> All;
    for (const auto &[Leaf, Path] : Leaves) {
      const auto [From, IsNegated] = contentOf(slotOf(X, Path));
      const auto *Same = find_if(Leaves, [&](const auto &Other) {
        return From.Root && From.Path.size() >= depth() &&
               ArrayRef(From.Path).drop_front(depth()) ==
                   ArrayRef(Other.second);
      });
      if (Same == Leaves.end() || &Same->first->type() != &Leaf->type())
        return std::nullopt;
      All.push_back({Leaf, {Same->first, IsNegated}});
    }
    if (!SignedPermutation::isPermutation(All))
      return std::nullopt;
    return SignedPermutation(All);
  }

  std::optional<Pose> findPose(const Box &Range) const {
    const std::optional<SignedPermutation> Parts = findParts(Range.Start);
    const Expr *Row = axisTerm(World, 0), *Column = axisTerm(World, 1);
    for (unsigned Bits = 0; Parts && Bits != (Elements.rank() == 1 ? 2 : 8);
         ++Bits) {
      const Pose Tried{
          *Parts, SignedPermutation(std::vector<SignedPermutation::Entry>{
                      {Row, {Bits & 4 ? Column : Row, (Bits & 1) != 0}},
                      {Column, {Bits & 4 ? Row : Column, (Bits & 2) != 0}}})};
      if (matches(Range, Tried))
        return Tried;
    }
    return std::nullopt;
  }

  /// Whether the run has done just \p How to just \p Range.
  bool matches(const Box &Range, const Pose &How) const {
    const std::array Terms = {axisTerm(World, 0), axisTerm(World, 1)};
    const bool Transposes = How.Axes[Terms[0]].Cell != Terms[0];
    if (!Range.isEmpty() &&
        ((Transposes &&
          (Range.Start[0] != Range.Start[1] || Range.End[0] != Range.End[1])) ||
         (Elements.Is == Shape::FlatGrid && Run.Width &&
          (Range.Start[1] != 0 || Range.End[1] != Run.Width))))
      return false;
    int Expected = 0;
    for (const auto &[Leaf, Path] : Leaves) {
      const SignedCell Part = How.Parts[Leaf];
      const auto &From = Leaves.find(Part.Cell)->second;
      for (Coordinates X = Range.Start; X[0] < Range.End[0]; ++X[0])
        for (X[1] = Range.Start[1]; X[1] < Range.End[1]; ++X[1]) {
          Coordinates Y = {X[Transposes], X[!Transposes]};
          for (unsigned Axis : {0, 1})
            if (How.Axes[Terms[Axis]].IsNegated)
              Y[Axis] = Range.Start[Axis] + Range.End[Axis] - 1 - Y[Axis];
          if (contentOf(slotOf(X, Path, Range)) !=
              std::pair(Slot{Run.Source, slotOf(Y, From, Range).Path},
                        Part.IsNegated))
            return false;
          Expected +=
              Buffer != Run.Source || X != Y || Part != SignedCell{Leaf};
        }
    }
    return Expected == count_if(Run.Stored, [&](const auto &Entry) {
             return isChanged(Entry.first, Entry.second);
           });
  }

private:
  using Steps = SmallVector<int, 2>;

  size_t depth() const { return Elements.Is == Shape::Grid ? 2 : 1; }

  std::optional<Coordinates> coordinatesOf(const Slot &At) const {
    const int First = At.Path[0], Width = int(Run.Width.value_or(0));
    if (Elements.Is == Shape::FlatGrid)
      return Width > 0 && First >= 0
                 ? std::optional(Coordinates{First / Width, First % Width})
                 : std::nullopt;
    if (At.Path.size() < depth())
      return std::nullopt;
    return Coordinates{First, depth() == 2 ? At.Path[1] : 0};
  }

  Slot slotOf(Coordinates X, const Steps &Path, const Box &Range = {}) const {
    Slot At{Buffer, {X[0]}};
    if (Elements.Is == Shape::FlatGrid)
      At.Path[0] = X[0] * int(Run.Width.value_or(Range.End[1])) + X[1];
    if (Elements.Is == Shape::Grid)
      At.Path.push_back(X[1]);
    At.Path.append(Path);
    return At;
  }

  /// Where the symbol in \p At came from, and whether it is negated.
  std::pair<Slot, bool> contentOf(const Slot &At) const {
    const auto Found = Run.Stored.find(At);
    if (Found == Run.Stored.end())
      return {At, false};
    const Runner::Value &Content = Found->second;
    return {Content.Is == Runner::Value::Symbol ? Content.At : Slot(),
            Content.IsNegated};
  }

  bool isChanged(const Slot &At, const Runner::Value &Content) const {
    return At.Root == Buffer && (Content.Is != Runner::Value::Symbol ||
                                 Content.At != At || Content.IsNegated);
  }

  Buffers &World;
  const Runner &Run;
  const Expr *Buffer;
  Shape Elements;
  MapVector<const Expr *, Steps> Leaves;
};

/// Finds out whether some statements are a map.
class Recogniser {
public:
  Recogniser(Buffers &World, const Ranges &Before, ArrayRef<Stmt *> Statements)
      : World(World), Statements(Statements), Run(World, Before, Statements) {}

  /// The map, in each Shape in which it is one, the likeliest first.
  std::vector<ArrayMap> run() {
    std::vector<ArrayMap> Found;
    size_t Known = 0;
    do {
      Known = Run.Parameters.size();
      Found.clear();
      if (!runTypical())
        continue;
      const Expr *Buffer = Run.Targets.contains(Run.Source)
                               ? Run.Source
                               : Run.Targets.back().first;
      for (Shape Elements : shapesOf(Buffer))
        if (std::optional<ArrayMap> Map = Buffer == Run.Source
                                              ? fit(Buffer, Elements)
                                              : fitCopy(Buffer, Elements))
          Found.push_back(std::move(*Map));
    } while (Run.Parameters.size() != Known && Run.Parameters.size() <= 2);
    return Run.Parameters.size() <= 2 ? Found : std::vector<ArrayMap>();
  }

  /// Whether the last run has changed the order of the elements.
  bool reorders() const {
    auto Origins = map_range(make_second_range(Run.Stored),
                             [](const Runner::Value &V) { return V.At.Path; });
    return all_of(make_second_range(Run.Stored),
                  [](const Runner::Value &V) {
                    return V.Is == Runner::Value::Symbol;
                  }) &&
           Run.Targets.size() == 1 &&
           Run.Stored.size() > caps::UnrolledRounds && !Typical.empty() &&
           !is_sorted(to_vector(Origins));
  }
  bool metUnplaced() const { return Run.MetUnplaced; }
  /// Whether the statements only fill a local from another buffer.
  bool fillsLocal() const {
    return Run.Source && !Run.Targets.empty() &&
           !Run.Targets.contains(Run.Source) &&
           World.isPrivate(Run.Targets.back().first);
  }

private:
  bool run(ArrayRef<int> Values) {
    return Values.size() == Run.Parameters.size() &&
           Run.run(Values) == Runner::Outcome::Done;
  }

  /// Finds values of the parameters for which much is moved.
  bool runTypical() {
    const size_t Count = Run.Parameters.size();
    if (any_of(Run.Parameters, [](const Runner::Parameter &Next) {
          return Next.Samples.size() < 2;
        }))
      return false;
    std::optional<size_t> Most;
    // Of two pointers, either may be the one that has to be the smaller.
    for (size_t Small = Count == 2 ? 0 : Count; Small <= Count; ++Small) {
      SmallVector<int, 2> Values;
      for (auto [I, Next] : enumerate(Run.Parameters))
        Values.push_back(
            Next.Samples[I == Small ? Next.Samples.size() / 2 : 0]);
      if (run(Values) && (!Most || Run.Stored.size() > *Most)) {
        Most = Run.Stored.size();
        Typical = Values;
      }
      if (Run.Parameters.size() != Count)
        return false;
    }
    return Most && Run.Source && !Run.Targets.empty();
  }

  SmallVector<Shape, 2> shapesOf(const Expr *Buffer) const {
    SmallVector<Shape, 2> All;
    auto Add = [&](Shape::Form Is, const Type *Item) {
      if (Item && (Item->isScalar() || Item->Leaves))
        All.push_back({Is, Item});
    };
    const Type *Item = itemOf(Buffer->type());
    Add(Shape::Sequence, Item);
    if (Run.Width)
      Add(Shape::FlatGrid, Item);
    else if (Item && !Item->isPointer() && !Item->IsView)
      Add(Shape::Grid, itemOf(*Item));
    // A row of two or three is more likely a point.
    if (All.size() == 2 && (Run.Width || Item->Length > 3))
      std::swap(All[0], All[1]);
    return All;
  }

  ArrayMap describe(const Expr *Buffer, Shape Elements) const {
    return {.Statements = Statements.vec(),
            .Buffer = Buffer,
            .Elements = Elements,
            .Sample = Run.Targets.lookup(Buffer)};
  }

  /// The map, if it moves the elements of one array to all of another.
  std::optional<ArrayMap> fitWholeCopy(const Expr *Buffer, Shape Elements) {
    const Type &Ty = Buffer->type();
    if (Ty.Kind != TypeKind::Array || &Run.Source->type() != &Ty ||
        Elements.Is == Shape::FlatGrid ||
        (Elements.rank() == 2 && Ty.Element->Kind != TypeKind::Array) ||
        !World.isPrivate(Buffer))
      return std::nullopt;
    std::optional<ArrayMap> Map = fit(Buffer, Elements);
    if (!Map || Map->Does.Axes.isIdentity() || Map->Start[0] != 0 ||
        Map->Start[1] != 0 || Map->End[0] != Ty.Length ||
        Map->End[1] != (Elements.rank() == 2 ? Ty.Element->Length : 1))
      return std::nullopt;
    Map->CopyOf = Run.Source;
    return Map;
  }

  std::optional<ArrayMap> fitCopy(const Expr *Buffer, Shape Elements) {
    if (std::optional<ArrayMap> Whole = fitWholeCopy(Buffer, Elements))
      return Whole;
    const Fitter Fit(World, Run, Buffer, Elements);
    const std::optional<Box> Range =
        run(Typical) ? Fit.findBox() : std::nullopt;
    const std::optional<SignedPermutation> Parts =
        Range ? Fit.findParts(Range->Start) : std::nullopt;
    if (!Parts || Parts->isIdentity() || Elements.Is != Shape::Sequence ||
        itemOf(Run.Source->type()) != Elements.Item ||
        (Typical.empty() && Range->End[0] <= caps::ScalarElements))
      return std::nullopt;
    ArrayMap Map = describe(Buffer, Elements);
    Map.Source = Run.Source;
    Map.Does.Parts = *Parts;
    Map.End[0] = Linear::of(Buffer);
    return Map;
  }

  /// A bound of the range: a constant, and a factor for each parameter.
  using Formula = std::array<int, 3>;
  static int apply(const Formula &Bound, ArrayRef<int> Values) {
    return std::inner_product(Values.begin(), Values.end(), &Bound[1],
                              Bound[0]);
  }
  Linear actual(const Formula &Bound) const {
    Linear Sum = Bound[0];
    for (auto [I, Next] : enumerate(Run.Parameters))
      Sum = Sum + Next.Actual * Bound[I + 1];
    return Sum;
  }

  /// Guesses how \p Range, as it is in the typical run, depends on the
  /// parameters. The guess is the starts, and then the ends.
  std::optional<std::array<Formula, 4>> guessBounds(const Fitter &Fit,
                                                    const Box &Range) {
    auto Bound = [](const Box &Of, unsigned I) {
      return I < 2 ? Of.Start[I] : Of.End[I - 2];
    };
    std::array<Formula, 4> Bounds = {};
    for (auto [I, Next] : enumerate(Run.Parameters)) {
      SmallVector<int, 2> Values = Typical;
      const int Step = Next.Samples[0] - Next.Samples[1];
      Values[I] -= Step;
      const std::optional<Box> Other =
          run(Values) ? Fit.findBox() : std::nullopt;
      if (!Other)
        return std::nullopt;
      for (unsigned J = 0; J != 4; ++J)
        Bounds[J][I + 1] = (Bound(Range, J) - Bound(*Other, J)) / Step;
    }
    for (unsigned J = 0; J != 4; ++J)
      Bounds[J][0] = Bound(Range, J) - apply(Bounds[J], Typical);
    return Bounds;
  }

  bool holdsAlways(const Fitter &Fit, const std::array<Formula, 4> &Bounds,
                   const Pose &How, SmallVector<int, 2> Values = {}) {
    if (Values.size() != Typical.size())
      return all_of(std::vector(Run.Parameters[Values.size()].Samples),
                    [&](int Sample) {
                      SmallVector<int, 2> More = Values;
                      More.push_back(Sample);
                      return holdsAlways(Fit, Bounds, How, More);
                    });
    const Box Range{{apply(Bounds[0], Values), apply(Bounds[1], Values)},
                    {apply(Bounds[2], Values), apply(Bounds[3], Values)}};
    const Runner::Outcome Result = Run.run(Values);
    // To run on and on through an empty range is undefined.
    return Result == Runner::Outcome::Done
               ? Fit.matches(Range, How)
               : Result == Runner::Outcome::RanAway && Range.isEmpty();
  }

  std::optional<ArrayMap> fit(const Expr *Buffer, Shape Elements) {
    const Fitter Fit(World, Run, Buffer, Elements);
    const std::optional<Box> Range =
        run(Typical) ? Fit.findBox() : std::nullopt;
    const std::optional<Pose> How = Range ? Fit.findPose(*Range) : std::nullopt;
    const auto Bounds = How ? guessBounds(Fit, *Range) : std::nullopt;
    if (!Bounds || Run.Appends || !holdsAlways(Fit, *Bounds, *How) ||
        !Run.areRunsEnough())
      return std::nullopt;
    ArrayMap Map = describe(Buffer, Elements);
    Map.Does = *How;
    Map.Start = {actual((*Bounds)[0]), actual((*Bounds)[1])};
    Map.End = {actual((*Bounds)[2]), actual((*Bounds)[3])};
    Map.Inputs = Run.Inputs.getArrayRef();
    Map.Scratch = Run.Scratch.getArrayRef();
    for (const Expr *Other : make_first_range(Run.Targets)) {
      if (Other == Buffer)
        continue;
      if (!World.isPrivate(Other) || !storageOf(Other)->isMovable() ||
          Other->type().Kind != TypeKind::Array)
        return std::nullopt;
      Map.Scratch.push_back(Other);
    }
    return Map;
  }

  Buffers &World;
  ArrayRef<Stmt *> Statements;
  Runner Run;
  SmallVector<int, 2> Typical;
};
} // namespace

Recognised recognise(Buffers &World, const Ranges &Before,
                     ArrayRef<Stmt *> Statements) {
  Recogniser Worker(World, Before, Statements);
  return {Worker.run(), Worker.metUnplaced(), Worker.fillsLocal(),
          Worker.reorders()};
}

} // namespace symflat::laws
