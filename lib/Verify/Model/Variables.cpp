//===- Variables.cpp - Which variables are inputs, and who sees them ------===//

#include "Model/Matcher.h"
#include "Model/World.h"

#include "llvm/IR/CFG.h"
#include "llvm/Transforms/Utils/GlobalStatus.h"

using namespace llvm;

namespace symflat::check {
namespace {

/// A variable as one version has it.
struct UsedVariable {
  const Program &In;
  /// In the whole file, with the uses that the entry never reaches.
  const GlobalVariable &Symbol;
  const GlobalInfo &Info;

  bool mayChange() const;
  /// Whether code that runs before main may write it.
  bool maySetUp() const { return mayChange() && isUsedAtStartup(Symbol, In); }
  bool isAlwaysWrittenFirst() const;
  bool isReachedWithoutEntry() const;
  bool isInput() const;
  bool startsLike(const UsedVariable &Other) const;
};

} // namespace

bool UsedVariable::mayChange() const {
  GlobalStatus Status;
  return Info.Visibility == GlobalInfo::External ||
         GlobalStatus::analyzeGlobal(&Symbol, Status) ||
         Status.StoredType != GlobalStatus::NotStored;
}

/// Whether another file can get at it through some other function or variable.
bool UsedVariable::isReachedWithoutEntry() const {
  // Any file can have its own copy of an inline function, with the same static.
  auto IsOtherFunction = [&](const Value *V) {
    return isa<Function>(V) && !cast<Function>(V)->hasLocalLinkage();
  };
  return !exportsLeadingTo(Symbol, In).empty() ||
         (!Symbol.hasLocalLinkage() &&
          any_of(leadingTo(&Symbol, &In.sourceEntry()), IsOtherFunction));
}

/// Whether every way to \p Load passes a store to its variable, and after that
/// no call of one of \p Spoilers.
static bool followsStore(const LoadInst &Load,
                         const SetVector<const Value *> &Spoilers) {
  SetVector<const Instruction *> Work;
  Work.insert(&Load);
  for (size_t Next = 0; Next != Work.size(); ++Next) {
    const Instruction *I = Work[Next];
    if (isa<StoreInst>(I) && I->getOperand(1) == Load.getPointerOperand())
      continue;
    const auto *Call = dyn_cast<CallBase>(I);
    if (I == &I->getFunction()->front().front() ||
        (Call && (Call->isIndirectCall() ||
                  Spoilers.contains(Call->getCalledOperand()))))
      return false;
    if (I->getPrevNode())
      Work.insert(I->getPrevNode());
    else
      for (const BasicBlock *Earlier : predecessors(I->getParent()))
        Work.insert(Earlier->getTerminator());
  }
  return true;
}

/// Whether each function writes it before reading, so that nothing sees what
/// the entry leaves in it.
bool UsedVariable::isAlwaysWrittenFirst() const {
  SetVector<const Value *> Callers = leadingTo(&In.sourceEntry());
  return Info.Visibility != GlobalInfo::External &&
         all_of(Symbol.users(), [&](const User *U) {
           return getLoadStorePointerOperand(U) == &Symbol &&
                  getLoadStoreType(const_cast<User *>(U)) ==
                      Symbol.getValueType() &&
                  !cast<Instruction>(U)->isVolatile() &&
                  (isa<StoreInst>(U)
                       ? U->getOperand(0) != &Symbol
                       : followsStore(*cast<LoadInst>(U), Callers));
         });
}

/// Whether a call may find it in any state.
bool UsedVariable::isInput() const {
  if (Symbol.isConstant() && Symbol.hasInitializer())
    return false;
  return Info.Visibility != GlobalInfo::StaticLocal ||
         (!Info.InitializedLate && mayChange());
}

bool UsedVariable::startsLike(const UsedVariable &Other) const {
  if (&In == &Other.In || Other.In.Plays == Program::Assumption ||
      !Symbol.hasInitializer() || !Other.Symbol.hasInitializer())
    return true;
  Matcher Match(In, Other.In);
  if ((maySetUp() || Other.maySetUp()) && !Match.sameStartup())
    return false;
  auto *Own = const_cast<Constant *>(Symbol.getInitializer());
  auto *Its = const_cast<Constant *>(Other.Symbol.getInitializer());
  if (Own == Its || (Own->isNullValue() && Its->isNullValue()))
    return true;
  // An address is as good as another if all that it leads to is the same.
  if (Own->needsRelocation() || Its->needsRelocation())
    return Match.same(*Own, *Its);
  const DataLayout &Layout = In.IR->getDataLayout();
  bool Same = true;
  forEachScalar(*Info.Type, [&](uint64_t Offset, const Shape &Scalar) {
    Same &= constantAt(Own, Offset, Scalar, Layout) ==
            constantAt(Its, Offset, Scalar, Layout);
  });
  return Same;
}

/// The versions of one variable, at most one from each program.
using VariableGroup = std::vector<UsedVariable>;

/// Whether \p New stands for the same variable as those in \p Group.
static bool belongsTo(const UsedVariable &New, const VariableGroup &Group,
                      bool MayHaveMoved) {
  if (&Group.back().In == &New.In)
    return false;
  StringRef Name = New.Info.Name;
  const GlobalInfo &First = Group.front().Info;
  // A static local may have moved into the entry along with its function.
  return Name == First.Name ||
         (MayHaveMoved && First.Visibility == GlobalInfo::StaticLocal &&
          !Group.front().isReachedWithoutEntry() &&
          Name.consume_front("static ") &&
          StringRef(First.Name).ends_with(("::" + Name).str()));
}

static std::vector<VariableGroup>
groupVariables(ArrayRef<const Program *> Programs) {
  std::vector<VariableGroup> Groups;
  for (const Program *P : Programs)
    for (const GlobalVariable &G : P->IR->globals()) {
      auto Found = P->From.Globals.find(G.getName());
      if (Found == P->From.Globals.end())
        continue;
      UsedVariable New{*P, *P->From.IR->getNamedGlobal(G.getName()),
                       Found->second};
      if (!New.isInput())
        continue;
      auto Home = Groups.end();
      for (bool MayHaveMoved : {false, true})
        if (Home == Groups.end())
          Home = find_if(Groups, [&](const VariableGroup &Group) {
            return belongsTo(New, Group, MayHaveMoved);
          });
      (Home == Groups.end() ? Groups.emplace_back() : *Home).push_back(New);
    }
  return Groups;
}

static bool declares(const Program &P, const GlobalInfo &Variable) {
  return P.From.Declared.contains(Variable.Name) ||
         any_of(P.From.IR->globals(), [&](const GlobalVariable &G) {
           auto Found = P.From.Globals.find(G.getName());
           return Found != P.From.Globals.end() &&
                  Found->second.Name == Variable.Name;
         });
}

/// Whether \p Group is an internal variable of \p Own whose name means nothing
/// in \p Other.
static bool isOnlyIn(const VariableGroup &Group, const Program &Own,
                     const Program &Other) {
  return !Group.empty() && &Group.front().In == &Own &&
         Group.front().Info.Visibility != GlobalInfo::External &&
         none_of(Group,
                 [&](const UsedVariable &V) { return &V.In == &Other; }) &&
         !declares(Other, Group.front().Info);
}

/// Whether \p B is \p A under another name. If other functions use them, those
/// must be the same but for that; and if not, it will do that the entries are,
/// or that there is no other candidate.
static bool isRenamed(const UsedVariable &A, const UsedVariable &B,
                      bool OnlyCandidate) {
  Matcher Match(A.In, B.In);
  if (!A.isReachedWithoutEntry() && !B.isReachedWithoutEntry())
    return OnlyCandidate ||
           (Match.sameEntries() && Match.partnerOf(A.Symbol) == &B.Symbol);
  auto Exports = exportsLeadingTo(A.Symbol, A.In);
  return Exports.size() == exportsLeadingTo(B.Symbol, B.In).size() &&
         all_of(Exports,
                [&](const GlobalValue *G) {
                  const GlobalValue *Its = definitionIn(B.In, G->getName());
                  return Its && Match.same(*G, *Its);
                }) &&
         Match.partnerOf(A.Symbol) == &B.Symbol;
}

/// Joins the groups of variables that were renamed. If each version is left
/// with state that the other lacks, no input could start both alike: then those
/// variables are no inputs, and keep their first values.
static void pairRenamed(World &W, std::vector<VariableGroup> &Groups,
                        const Program &Original, const Program &Other) {
  auto Singles = [&](const Program &Own, const Program &Lacking) {
    SmallVector<VariableGroup *> Found;
    for (VariableGroup &Group : Groups)
      if (isOnlyIn(Group, Own, Lacking) && Group.front().mayChange() &&
          !Group.front().isAlwaysWrittenFirst())
        Found.push_back(&Group);
    return Found;
  };
  SmallVector<VariableGroup *> Old = Singles(Original, Other);
  SmallVector<VariableGroup *> New = Singles(Other, Original);
  for (VariableGroup *A : Old) {
    auto Fits = [&](const VariableGroup *G) {
      return !G->empty() &&
             sameShape(*A->front().Info.Type, *G->front().Info.Type);
    };
    bool OnlyCandidate = count_if(Old, Fits) == 1 && count_if(New, Fits) == 1;
    for (VariableGroup *B : New)
      if (Fits(B) && isRenamed(A->front(), B->front(), OnlyCandidate)) {
        A->push_back(B->front());
        B->clear();
        break;
      }
  }
  Old = Singles(Original, Other);
  New = Singles(Other, Original);
  if (!Old.empty() && !New.empty()) {
    W.Doubt = "the two keep their state in different variables, such as '" +
              Old.front()->front().Info.Name + "' and '" +
              New.front()->front().Info.Name + "'";
    for (VariableGroup *Group : concat<VariableGroup *>(Old, New))
      if (!Group->front().Info.InitializedLate)
        Group->clear();
  }
  std::erase_if(Groups, std::mem_fn(&VariableGroup::empty));
}

static Object objectFor(const VariableGroup &Group,
                        ArrayRef<const Program *> Programs) {
  const UsedVariable &First = Group.front();
  const GlobalInfo &Info = First.Info;
  Object New{Info.Name, Info.Type, Object::Variable};
  New.IsConst =
      Info.IsConst || none_of(Group, std::mem_fn(&UsedVariable::mayChange));
  // One that is never read at all must be meant as a result.
  if (any_of(First.Symbol.users(), IsaPred<LoadInst>) &&
      all_of(Group, std::mem_fn(&UsedVariable::isAlwaysWrittenFirst)))
    return New;
  auto IsUsedBy = [&](const Program *P) {
    return any_of(Group, [&](const UsedVariable &V) { return &V.In == P; });
  };
  // Nothing can see an internal variable in a file that lacks both it and the
  // functions that lead to it.
  auto Exports = exportsLeadingTo(First.Symbol, First.In);
  bool Everywhere = all_of(Programs, [&](const Program *P) {
    return IsUsedBy(P) || declares(*P, Info) ||
           any_of(Exports, [&](const GlobalValue *G) {
             return G->getName() != P->Entry.Symbol &&
                    definitionIn(*P, G->getName());
           });
  });
  New.Public = any_of(Group, [&](const UsedVariable &V) {
    return V.Info.Visibility == GlobalInfo::External ||
           (Everywhere && V.isReachedWithoutEntry());
  });
  New.Compared =
      New.Public || (Everywhere && Info.Visibility == GlobalInfo::Internal);
  New.Scratch = !New.Compared && Programs.size() > 1 && IsUsedBy(Programs[0]) &&
                IsUsedBy(Programs[1]);
  return New;
}

/// Why \p A and \p B, which are of one type, may not be one variable.
static std::string mismatch(const UsedVariable &A, const UsedVariable &B) {
  if (A.Symbol.isThreadLocal() != B.Symbol.isThreadLocal())
    return "only one of the two has '" + A.Info.Name + "' for each thread";
  if (A.Info.Visibility == GlobalInfo::External &&
      B.Info.Visibility == GlobalInfo::External &&
      A.Symbol.getName() != B.Symbol.getName())
    return "the two give '" + A.Info.Name + "' different symbols";
  std::string Moved = movedName(*A.Info.Type, *B.Info.Type);
  return Moved.empty() ? "" : "the two disagree on " + Moved;
}

Error addVariables(World &W, ArrayRef<const Program *> Programs) {
  std::vector<VariableGroup> Groups = groupVariables(Programs);
  if (Programs.size() > 1)
    pairRenamed(W, Groups, *Programs[0], *Programs[1]);
  for (const VariableGroup &Group : Groups) {
    const UsedVariable &First = Group.front();
    bool StartAlike = true;
    bool Known = true;
    bool Constant = Programs.size() > 1;
    for (const UsedVariable &V : Group) {
      if (!sameShape(*First.Info.Type, *V.Info.Type))
        return createStringError("the two versions give '" + V.Info.Name +
                                 "' different types");
      if (std::string Why = mismatch(First, V); !Why.empty())
        W.Doubt = Why;
      StartAlike &= First.startsLike(V);
      Known &= !V.Info.InitializedLate && !V.maySetUp();
      Constant &= V.Info.HasInitializer && !V.mayChange();
    }
    if (!StartAlike)
      W.Doubt = "the two give '" + First.Info.Name + "' different first values";
    // If it is no input, each version has its own, with its first value.
    if (Known && (Constant || !StartAlike))
      continue;
    for (const UsedVariable &V : Group)
      W.Variables[V.In.Plays][V.Symbol.getName()] = W.Objects.size();
    W.Objects.push_back(objectFor(Group, Programs));
  }
  return Error::success();
}

} // namespace symflat::check
