//===- Buffers.h - Arrays, and who can reach them ---------------*- C++ -*-===//
//
// A *buffer* is a sequence of elements that has a name: an array or a vector at
// a fixed place, or what a pointer or a span that the function is given points
// into. This is what holds of them wherever control is.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_RANGES_BUFFERS_H
#define SYMFLAT_LIB_LAWS_ARRAYS_RANGES_BUFFERS_H

#include "Analysis/Memory.h"

#include "symflat/IR/Context.h"

#include "llvm/ADT/SmallPtrSet.h"

namespace symflat::laws {

/// "Base[Subscript]", where Base is an array, a pointer or a container.
struct Subscripting {
  const ir::Expr *Base = nullptr;
  const ir::Expr *Subscript = nullptr;
  explicit operator bool() const { return Base; }
};
Subscripting asSubscripting(const ir::Expr *Place);
/// \p Place, which is one, with another subscript.
const ir::Expr *resubscripted(ir::Context &Ctx, const ir::Expr *Place,
                              const ir::Expr *Base, const ir::Expr *Subscript);
/// The object that \p Place is directly a part of; null if there is none, or if
/// a pointer leads to it.
const ir::Expr *wholeOf(const ir::Expr *Place);
/// Whether \p Part is \p Whole or lies in it, by the way they are written.
bool liesIn(const ir::Expr *Part, const ir::Expr *Whole);
/// The type of the elements of an array or a container, or of a pointer's.
const ir::Type *itemOf(const ir::Type &Ty);
/// The operands of the call in \p S, after the vector that it initializes.
llvm::SmallVector<const ir::Expr *, 2> containerOperands(const ir::Stmt &S);
/// The scalars that \p Call appends, in the order of an element's.
std::vector<const ir::Expr *> appendedLeaves(ir::Context &Ctx,
                                             const ir::Expr *Call);
/// Whether the rules on aliasing keep a value of the type \p A out of any
/// object of the type \p B.
bool areApartByType(const ir::Type &A, const ir::Type &B);

class Buffers {
public:
  /// The variables in whose storage a place may be, and the parameters behind
  /// which. Null stands for anything that is shared.
  using Roots = llvm::SmallPtrSet<const ir::Expr *, 2>;

  /// With \p AreSmall, no buffer has more elements than an int can count.
  Buffers(ir::Context &Ctx, const ir::Function &F, bool AreSmall = false);

  /// Whether \p E is a pointer or a span in a variable that only the function's
  /// own assignments can change.
  bool isCursor(const ir::Expr *E) const;
  /// Whether \p Place is the same object wherever it is written, and lies in no
  /// array.
  bool isFixed(const ir::Expr *Place) const;
  /// Whether the pointer or span \p E, as given, leads to a buffer.
  bool isOrigin(const ir::Expr *E) const;
  /// The parameter that starts the range which the parameter \p End ends.
  const ir::Expr *startOf(const ir::Expr *End) const {
    return Starts.lookup(End);
  }

  Roots rootsOf(const ir::Expr *Place) const;
  /// The same for what \p Pointer, or a span, points to.
  Roots rootsBehind(const ir::Expr *Pointer) const;
  bool isPointedInto(const ir::Expr *Variable) const {
    return llvm::any_of(llvm::make_second_range(Behind), [&](const Roots &All) {
      return All.contains(Variable);
    });
  }
  /// Whether \p Place is in a local that only cursors point into.
  bool isPrivate(const ir::Expr *Place) const;
  /// Whether the elements of \p Buffer, or the value of another place, lie in
  /// such a local.
  bool isLocalStorage(const ir::Expr *Buffer) const {
    return isPrivate(Buffer) && !isOrigin(Buffer);
  }
  /// The caller's vector whose storage the local \p Vector may have taken over.
  const ir::Expr *lenderOf(const ir::Expr *Vector) const {
    return Lenders.lookup(Vector);
  }
  /// Whether a store to \p Target may change \p Place, which is fixed.
  bool mayChange(const ir::Expr *Target, const ir::Expr *Place) const;

  /// A term that stands for quantity \p Number of \p Subject, and for nothing
  /// in the program.
  const ir::Expr *ghost(const ir::Expr *Subject, unsigned Number);
  const ir::Expr *subjectOf(const ir::Expr *Ghost) const {
    return Subjects.lookup(Ghost);
  }
  /// The term for the size of \p Container.
  const ir::Expr *sizeTerm(const ir::Expr *Container);
  /// The container of which \p Term is the size; or null.
  const ir::Expr *sizedBy(const ir::Expr *Term) const {
    return Sized.lookup(Term);
  }
  /// An integer expression for \p Term; null if there is none.
  const ir::Expr *spell(const ir::Expr *Term) const;
  /// A variable that stands for any one element of the type \p Item.
  const ir::Expr *standIn(const ir::Type &Item);

  ir::Context &Ctx;
  const ir::Function &F;
  const Memory Mem;
  const bool AreSmall;

private:
  void findLeaks(const ir::Expr *E, bool IsFollowed);
  void leak(const Roots &All);
  bool followStorage(const ir::Stmt &S);
  void findRanges();
  const ir::Expr *originOf(const ir::Expr *Pointer) const;

  llvm::DenseMap<const ir::Expr *, Roots> Behind;
  llvm::DenseSet<const ir::Expr *> Leaked;
  /// The pointers that lead to more than one element.
  llvm::DenseSet<const ir::Expr *> Subscripted;
  llvm::DenseMap<const ir::Expr *, const ir::Expr *> Starts, Lenders, Sized,
      SizeCalls, Subjects;
  llvm::DenseMap<std::pair<const ir::Expr *, unsigned>, const ir::Expr *>
      Ghosts;
  llvm::DenseMap<const ir::Type *, const ir::Expr *> StandIns;
  const ir::Type *GhostType;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_RANGES_BUFFERS_H
