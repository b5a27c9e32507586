//===- Carrier.h - One walk with maps pending -------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_MAPS_CARRIER_H
#define SYMFLAT_LIB_LAWS_ARRAYS_MAPS_CARRIER_H

#include "Arrays/Maps/Carry.h"

namespace symflat::laws {

struct PosedState : Ranges {
  using Ranges::Ranges;

  std::vector<Holding> Held;
  /// The locals that a map which is left out would have changed.
  std::vector<std::pair<const ir::Expr *, const ArrayMap *>> Spoiled;
  /// The local aggregates whose elements may have been stored to.
  std::vector<const ir::Expr *> Written;

  Holding *holdingOf(const ir::Expr *Buffer);
  void noteWritten(const ir::Expr *Root);
  void drop(const ir::Expr *Buffer);
  bool operator==(const PosedState &) const = default;
};

class Carrier : public Flow<PosedState> {
public:
  Carrier(Buffers &World, llvm::ArrayRef<ArrayMap> Maps, const BufferUses &Used,
          const MapPlan &Plan);
  Carried carry();

private:
  // In Carry.cpp.
  size_t intercept(llvm::ArrayRef<ir::Stmt *> Rest, PosedState &Now) override;
  void join(PosedState &Into, PosedState Other, const ir::Stmt &At) override;
  bool isOver() const override { return Result.Failure || gaveUp(); }
  Linear startOf(const ir::Expr *Buffer, unsigned Axis = 0) const;
  Linear endOf(const ir::Expr *Buffer, unsigned Axis = 0) const;
  void setRange(Ranges &Now, const ir::Expr *Buffer, unsigned Axis,
                const Linear &Start, const Linear &End) const;
  bool isEmpty(const Ranges &Now, const Holding &Held) const;
  /// Gives up the holding of \p Buffer, which fails unless it is at home.
  void requireHome(PosedState &Now, const ir::Expr *Buffer,
                   const llvm::Twine &Reason, const ir::Stmt *Fork = nullptr);
  void requireSharedHome(PosedState &Now, llvm::StringRef Reason);
  void apply(const ArrayMap &Map, PosedState &Now);
  bool adoptRange(const ArrayMap &Map, Holding &Held, PosedState &Now);
  void startFills(ir::Stmt &S, PosedState &Now);
  Pose inheritedPose(ir::Stmt &S, const ir::Expr *Buffer, PosedState &Now);
  void joinHolding(PosedState &Into, PosedState &Other, const ir::Expr *Buffer,
                   const ir::Stmt &At);

  // In Uses.cpp.
  void evaluate(const ir::Stmt &S, PosedState &Now) override;
  void read(const ir::Expr *E, Ranges &Here, PosedState &Now);
  void readInside(const ir::Expr *Place, Ranges &Here, PosedState &Now);
  void use(const ir::Expr *Place, bool IsStore, Ranges &Here, PosedState &Now);
  void checkSpoiled(const ir::Expr *Place, const PosedState &Now);
  void checkOverlap(const ir::Expr *Place, bool IsStore, const Position &At,
                    const Holding &Held, PosedState &Now);
  void useElement(const ir::Expr *Place, bool IsStore, const Position &At,
                  const Holding &Held, Ranges &Here, PosedState &Now);
  std::optional<std::array<Linear, 2>> findCoordinates(const ir::Expr *Place,
                                                       const Position &At,
                                                       Ranges &Here,
                                                       PosedUse &Use);
  std::string whyNotRemapped(const PosedUse &Use, const Position &At,
                             Ranges &Here);
  bool storesWholeElement(const ir::Expr *Element) const;
  void transfer(PosedState &Now, llvm::ArrayRef<ir::Move> Copies);
  void useContainer(const ir::Stmt &S, PosedState &Now);

  Buffers &World;
  const BufferUses &Used;
  const MapPlan &Plan;
  /// By their first statements.
  llvm::DenseMap<const ir::Stmt *, const ArrayMap *> MapAt;
  /// The scalars of the stand-ins that some map moves or negates.
  llvm::DenseSet<const ir::Expr *> MovedLeaves;
  llvm::DenseSet<const ir::Type *> MovedItems;
  llvm::DenseMap<const ir::Expr *, Shape> Shapes;
  /// The current statement, and the rest of its block.
  const ir::Stmt *Current = nullptr;
  llvm::ArrayRef<ir::Stmt *> Ahead;
  Carried Result;
};

/// \p E in quotes, for a remark.
std::string quoted(const ir::Expr *E);

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_MAPS_CARRIER_H
