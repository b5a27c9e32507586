//===- Variables.cpp - Which variables are inputs, and who sees them ------===//

#include "Model/World.h"

#include "llvm/ADT/SetVector.h"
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

  const Function *entry() const {
    return In.From.IR->getFunction(In.Entry.Symbol);
  }
  bool mayChange() const;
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

/// \p Start, and the functions and constants that lead to it other than through
/// \p Barrier.
static SetVector<const Value *> leadingTo(const Value *Start,
                                          const Value *Barrier = nullptr) {
  SetVector<const Value *> Found;
  Found.insert(Start);
  for (size_t Next = 0; Next != Found.size(); ++Next)
    for (const Value *U : Found[Next]->users()) {
      if (const auto *I = dyn_cast<Instruction>(U))
        U = I->getFunction();
      if (U != Barrier)
        Found.insert(U);
    }
  return Found;
}

/// Whether another file can get at it through some other function or variable.
bool UsedVariable::isReachedWithoutEntry() const {
  return any_of(leadingTo(&Symbol, entry()), [](const Value *V) {
    const auto *Named = dyn_cast<GlobalValue>(V);
    return Named && !Named->isDiscardableIfUnused() &&
           !Named->hasAppendingLinkage();
  });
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
  SetVector<const Value *> Callers = leadingTo(entry());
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
  if (!Symbol.hasInitializer() || !Other.Symbol.hasInitializer())
    return true;
  auto *Own = const_cast<Constant *>(Symbol.getInitializer());
  auto *Its = const_cast<Constant *>(Other.Symbol.getInitializer());
  const DataLayout &Layout = In.IR->getDataLayout();
  bool Same = true;
  bool ByText = Info.InitializedLate || Other.Info.InitializedLate;
  if (Own != Its && !(Own->isNullValue() && Its->isNullValue()))
    forEachScalar(*Info.Type, [&](uint64_t Offset, const Shape &Scalar) {
      ByText |= Scalar.Is == Shape::Pointer;
      Same &= Scalar.Is == Shape::Pointer ||
              constantAt(Own, Offset, Scalar, Layout) ==
                  constantAt(Its, Offset, Scalar, Layout);
    });
  return Same && (!ByText || Info.Initializer == Other.Info.Initializer);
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

static Object objectFor(const VariableGroup &Group,
                        ArrayRef<const Program *> Programs) {
  const GlobalInfo &Info = Group.front().Info;
  Object New{Info.Name, Info.Type, Object::Variable};
  New.IsConst =
      Info.IsConst || none_of(Group, std::mem_fn(&UsedVariable::mayChange));
  // One that is never read at all must be meant as a result.
  if (any_of(Group.front().Symbol.users(), IsaPred<LoadInst>) &&
      all_of(Group, std::mem_fn(&UsedVariable::isAlwaysWrittenFirst)))
    return New;
  // Nothing can see an internal variable in a file that lacks it.
  bool Everywhere = all_of(Programs, [&](const Program *P) {
    return P->From.Declared.contains(Info.Name) ||
           any_of(P->From.IR->globals(), [&](const GlobalVariable &G) {
             auto Found = P->From.Globals.find(G.getName());
             return Found != P->From.Globals.end() &&
                    Found->second.Name == Info.Name;
           });
  });
  New.Public = Info.Visibility == GlobalInfo::External ||
               (Everywhere && Group.front().isReachedWithoutEntry());
  New.Compared =
      New.Public || (Everywhere && Info.Visibility == GlobalInfo::Internal);
  New.Scratch = !New.Compared && Group.size() > 1 &&
                Info.Visibility == GlobalInfo::StaticLocal &&
                Group[1].In.Plays == Program::Other;
  return New;
}

Error addVariables(World &W, ArrayRef<const Program *> Programs) {
  for (const VariableGroup &Group : groupVariables(Programs)) {
    const UsedVariable &First = Group.front();
    bool StartAlike = true;
    bool Known = true;
    bool Constant = Programs.size() > 1;
    for (const UsedVariable &V : Group) {
      if (!sameShape(*First.Info.Type, *V.Info.Type))
        return createStringError("the two versions give '" + V.Info.Name +
                                 "' different types");
      StartAlike &= First.startsLike(V);
      Known &= !V.Info.InitializedLate;
      Constant &= !V.Info.Initializer.empty() && !V.mayChange();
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
