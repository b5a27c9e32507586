//===- FindMaps.cpp - Finds the maps of a function ------------------------===//

#include "Analysis/Transformations.h"
#include "Arrays/Maps/Recogniser.h"

using namespace llvm;
using namespace symflat::ir;

namespace symflat::laws {

/// Whether \p Loop, whatever its data, exchanges or negates elements of a range
/// whose length varies.
static bool swapsOrNegates(Stmt &Loop) {
  DenseSet<const Expr *> Read;
  forEachStmt(Loop.Body, [&](Stmt &S) {
    forEachRead(S, [&](const Expr *Place) { Read.insert(Place); });
  });
  return Loop.Value->isComparison() && !Loop.Value->operand(1)->isConstant() &&
         anyStmt(Loop.Body, [&](const Stmt &S) {
           return S.Target && isInArray(S.Target) && Read.contains(S.Target);
         });
}

namespace {
class MapFinder {
public:
  MapFinder(Buffers &World, const RangeSurvey &Known)
      : World(World), Known(Known) {}

  void scan(ArrayRef<Stmt *> Rest) {
    while (!Rest.empty()) {
      const size_t Taken = mayBeMap(*Rest[0]) ? tryAt(Rest) : 0;
      if (!Taken) {
        scan(Rest[0]->Body);
        scan(Rest[0]->Else);
      }
      Rest = Rest.drop_front(std::max<size_t>(Taken, 1));
    }
  }

  /// Gives each buffer the Shape in which most of its maps are maps.
  FoundMaps finish() {
    auto Votes = [&](const ArrayMap &Map) {
      return count_if(Readings, [&](ArrayRef<ArrayMap> Others) {
        return any_of(Others, [&](const ArrayMap &Other) {
          return Other.Buffer == Map.Buffer && Other.Elements == Map.Elements;
        });
      });
    };
    DenseMap<const Expr *, const ArrayMap *> Best;
    for (const std::vector<ArrayMap> &All : Readings)
      for (const ArrayMap &Map : All)
        if (const ArrayMap *&Own = Best[Map.Buffer];
            !Own || Votes(Map) > Votes(*Own))
          Own = &Map;
    for (const std::vector<ArrayMap> &All : Readings)
      for (const ArrayMap &Map : All)
        if (Map.Elements == Best[Map.Buffer]->Elements && !isSmall(Map))
          Found.Maps.push_back(Map);
    const std::vector<const Stmt *> Odd = Found.Puzzles;
    erase_if(Found.Puzzles, [&](const Stmt *Loop) {
      return none_of(Odd,
                     [&](const Stmt *Other) {
                       return Other->From.At == Loop->From.At &&
                              Other->From.Call != Loop->From.Call;
                     }) ||
             any_of(Odd, [&](const Stmt *Outer) {
               return anyStmt(Outer->Body,
                              [&](const Stmt &S) { return &S == Loop; });
             });
    });
    return std::move(Found);
  }

private:
  static bool isSmall(const ArrayMap &Map) {
    // One row of a grid that a variable picks is out of the scalar laws' reach.
    const Wide Each = Map.Elements.Item->Kind == TypeKind::Array &&
                              Map.Elements.Item->Length > 3
                          ? Map.Elements.Item->Length
                          : 1;
    return Map.Start[0].isConstant() && Map.count() &&
           *Map.count() * Each <= caps::ScalarElements;
  }

  /// \returns the number of statements in the map that \p Rest starts with.
  size_t tryAt(ArrayRef<Stmt *> Rest) {
    const Ranges *Before = Known.before(*Rest[0]);
    if (!Before)
      return 0;
    const Recognised Alone = recognise(World, *Before, Rest.take_front());
    std::vector<ArrayMap> All = Alone.Readings;
    if (Alone.MetUnplaced)
      Found.Unplaced.push_back(Rest[0]);
    // The result may be made in a local, and then copied back.
    if (Alone.FillsLocal) {
      const ArrayRef<Stmt *> Between =
          Rest.drop_front().take_while([&](const Stmt *S) {
            return S->Body.empty() && !S->is(StmtKind::If) && onlyMoves(*S) &&
                   isWithin(S->From.Call, Rest[0]->From.Call);
          });
      size_t Length = 1 + Between.size();
      Length += Length != Rest.size() && mayBeMap(*Rest[Length]);
      std::vector<ArrayMap> Both =
          recognise(World, *Before, Rest.take_front(Length)).Readings;
      if (!Both.empty() && !Both[0].Source && !Both[0].CopyOf)
        All = std::move(Both);
    }
    if (All.empty() && (Alone.Reorders || swapsOrNegates(*Rest[0])) &&
        !anyStmt(Rest[0]->Body,
                 [](const Stmt &S) { return S.is(StmtKind::If); }))
      Found.Puzzles.push_back(Rest[0]);
    return All.empty() ? 0 : Readings.emplace_back(All)[0].Statements.size();
  }

  Buffers &World;
  const RangeSurvey &Known;
  std::vector<std::vector<ArrayMap>> Readings;
  FoundMaps Found;
};
} // namespace

FoundMaps findMaps(Buffers &World, const RangeSurvey &Known) {
  MapFinder Finder(World, Known);
  Finder.scan(World.F.Body);
  return Finder.finish();
}

} // namespace symflat::laws
