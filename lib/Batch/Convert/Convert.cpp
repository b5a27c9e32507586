//===- Convert.cpp - What a function takes and gives ----------------------===//

#include "Convert/Converter.h"
#include "Graph/Diagrams.h"

#include "symflat/IR/Limits.h"
#include "symflat/IR/Print.h"

#include "llvm/ADT/StringSet.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

std::string cannot(const Task &Wanted) {
  return (Wanted.For == Purpose::Body ? "cannot remove the branches of '"
                                      : "cannot batch '") +
         Wanted.Flat.Name + "' because ";
}

std::string quoted(const ir::Expr *E) {
  return "'" + ir::Printer().print(E) + "'";
}

std::string describeOddType(const Port &Each) {
  return (Each.isResult() ? "its result" : quoted(Each.Place)) +
         " has the type '" + Each.Place->type().Spelling.declare() +
         "', which is not made of float, double, bool or integers";
}

Converter::Converter(const Task &Wanted, const Overlaps &Aliased, Kernel &Made)
    : Wanted(Wanted), Ctx(*Wanted.File.Ctx), Flat(Wanted.Flat),
      Aliased(Aliased), Made(Made), G(Made.Nodes),
      Result(Ctx.temporary("result", *Flat.ReturnType)), Here{Flat.At} {}

bool Converter::isPrivate(const ir::Variable &V, bool Alone) const {
  auto Found = Wanted.File.PrivateGlobals.find(&V);
  // A prologue may call the helpers that use it.
  return Found != Wanted.File.PrivateGlobals.end() && Made.Prologue.empty() &&
         (!Alone || (Found->second.Entries == 1 && !Found->second.MayBeWider));
}

bool Converter::isInput(const ir::Variable &V) const {
  return is_contained(Flat.Parameters, &V) ||
         any_of(Made.Prologue, [&](const ir::Stmt *S) {
           return &S->Target->variable() == &V;
         });
}

/// Whether \p S declares a scalar by code that has no branch, can be written in
/// the entry, and gives no one the address of a local.
static bool fitsPrologue(const ir::Stmt &S) {
  if (!S.is(ir::StmtKind::Declare) || !S.Target->type().isScalar())
    return false;
  bool Fits = true;
  ir::forEachNode(S, [&](const ir::Expr *E) {
    Fits &= !E->is(Op::Select) && !E->is(Op::LogicalAnd) &&
            !E->is(Op::LogicalOr) &&
            !(E->is(Op::Field) && E->member().IsReadOnly);
  });
  ir::forEachEscape(
      S, [&](const ir::Variable &V) { Fits &= V.Kind == ir::Storage::Global; });
  return Fits;
}

ir::Block Converter::findPrologue() {
  ir::Block Passed;
  State Current;
  for (ir::Stmt *S : Flat.Body) {
    if (S->is(ir::StmtKind::Comment) ||
        (S->is(ir::StmtKind::Declare) && !S->Value))
      continue;
    if (!fitsPrologue(*S))
      break;
    Passed.push_back(S);
    Current = *execute(*S, std::move(Current)).AtEnd;
    if (std::exchange(Failure, std::nullopt)) {
      Made.Prologue = Passed;
      Current = {};
    }
  }
  return Made.Prologue;
}

/// A key that orders the parts of one object as they are declared.
static std::vector<int64_t> positionOf(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return {};
  const ir::Expr *Whole = Place->operand(0);
  std::vector<int64_t> Key = positionOf(Whole);
  Key.push_back(Place->is(Op::Field)
                    ? &Place->member() - Whole->type().Members.data()
                    : *ir::evaluateInteger(Place->operand(1)));
  return Key;
}

static bool hidesMembers(const ir::Type &Ty, const frontend::Layouts &All) {
  return All.lookup(&Ty).HidesMembers ||
         (Ty.Length && hidesMembers(*Ty.Element, All)) ||
         any_of(Ty.Members,
                [&](const ir::Member &M) { return hidesMembers(*M.Ty, All); });
}

/// The scalars of \p Owner that belong in the signature: all of a small, open
/// object, and otherwise those that are used.
std::vector<const ir::Expr *> Converter::scalarsOf(const ir::Variable &Owner) {
  const ir::Expr *Object = Ctx.variable(Owner);
  bool IsResult = Object == Result;
  if (Owner.Ty->isPointer() && !IsResult)
    Object = Ctx.dereference(Object);
  std::vector<const ir::Expr *> Scalars;
  copy_if(Touched, std::back_inserter(Scalars),
          [&](const ir::Expr *Place) { return &ownerOf(Place) == &Owner; });
  const ir::Type &Ty = Object->type();
  bool IsOpen = Ty.Leaves && !hidesMembers(Ty, Wanted.File.Aggregates);
  if (!Owner.IsThis && Owner.Kind != ir::Storage::Global &&
      (Ty.isScalar() || IsOpen || Scalars.empty()))
    append_range(Scalars, Object->type().Leaves ? Ctx.leaves(Object)
                                                : std::vector{Object});
  sort(Scalars, [](const ir::Expr *A, const ir::Expr *B) {
    return positionOf(A) < positionOf(B);
  });
  Scalars.erase(std::unique(Scalars.begin(), Scalars.end()), Scalars.end());
  return Scalars;
}

Port Converter::portFor(const ir::Expr *Place, const State &End) {
  Port Each{&ownerOf(Place), Place};
  if (!Each.isResult() && !Written.contains(Place))
    return Each;
  if (!isLaneType(Place->type()))
    fail(describeOddType(Each));
  if (Failure)
    return Each;
  Ref Value = valueIn(End, Place);
  // Where a later store goes to the same address, this one does not count.
  for (auto [Other, IsSame] : Aliased.Aliases.lookup(Place))
    if (std::find(find(Written, Place), Written.end(), Other) !=
            Written.end() &&
        !Made.isGuarded(Other))
      Value = rewrite(
                  G, Value,
                  [&, IsSame = IsSame](Ref N) {
                    return N->Place == IsSame ? G.truth(false) : N;
                  },
                  [](const Node *N) {
                    return N->What != Kind::Select && !N->isGate();
                  })
                  .front();
  if (Value.is(Kind::Undefined))
    Value = G.constant(0);
  bool IsUnchanged =
      Value.is(Kind::Input) && Value->Place == Place && !Value.isNegated();
  if (!IsUnchanged || Aliased.Aliases.contains(Place))
    Each.Output = Place->type().Kind == ir::TypeKind::Bool ? isNonZero(Value)
                  : Wanted.Exact                           ? Value
                                                           : G.loosen(Value);
  return Each;
}

/// The scalars whose values on entry \p Roots need.
static DenseSet<const ir::Expr *> inputsOf(ArrayRef<Ref> Roots) {
  DenseSet<const ir::Expr *> Inputs;
  for (const Node *N : schedule(Roots))
    if (N->What == Kind::Input)
      Inputs.insert(N->Place);
  return Inputs;
}

void Converter::findSignature(const State &End) {
  SetVector<const ir::Variable *> Owners(Flat.Parameters.begin(),
                                         Flat.Parameters.end());
  for (const ir::Expr *Place : Touched)
    Owners.insert(&ownerOf(Place));
  if (Flat.ReturnType->Kind != ir::TypeKind::Void)
    Owners.insert(&Result->variable());
  std::vector<const ir::Expr *> Scratch;
  for (const ir::Variable *Owner : Owners)
    for (const ir::Expr *Place : scalarsOf(*Owner))
      if (Owner->Kind == ir::Storage::Global && Written.contains(Place))
        Scratch.push_back(Place);
      else
        Made.Ports.push_back(portFor(Place, End));

  DenseSet<const ir::Expr *> Read = inputsOf(Made.outputs());
  for (const ir::Expr *Place : Scratch) {
    Here = FirstUses.at(Place);
    if (Read.contains(Place))
      fail("it writes to the global " + quoted(Place) +
           ", which all elements would share");
    else if (!isPrivate(ownerOf(Place), /*Alone=*/false))
      fail("it writes to the global " + quoted(Place) +
           ", which other code may read");
  }
}

void Converter::findStores(const State &End) {
  for (const ir::Expr *Place : Written)
    Made.Ports.push_back(portFor(Place, End));
  if (Flat.ReturnType->Kind != ir::TypeKind::Void)
    for (const ir::Expr *Place : scalarsOf(Result->variable()))
      Made.Ports.push_back(portFor(Place, End));
  erase_if(Made.Ports, [](const Port &Each) { return !Each.Output; });

  // A private variable needs its store only if the next call reads it.
  auto IsScratch = [&](const Port &Each) {
    return isPrivate(*Each.Owner, /*Alone=*/true);
  };
  std::vector<Ref> Needed;
  for (const Guard &Each : Made.Guards)
    Needed.push_back(Each.IsUsed);
  for (const Port &Each : Made.Ports)
    if (!IsScratch(Each))
      Needed.push_back(*Each.Output);
  DenseSet<const ir::Expr *> Read = inputsOf(Needed);
  if (none_of(Made.Ports, [&](const Port &Each) {
        return IsScratch(Each) && Read.contains(Each.Place);
      }))
    erase_if(Made.Ports, IsScratch);
}

void Converter::findGuards(const State &End) {
  // In a diagram, a test that makes no difference is gone: "*p > 0 && *p < 9"
  // uses *p whatever it holds.
  Diagrams Logic;
  std::vector<Guard> Open;
  for (auto [Object, When] : End.Used) {
    Ref Plain = Logic.toCondition(G, Logic.ofCondition(When));
    if (mayBeMissing(Object))
      Open.push_back({Object, Logic.hasOverflowed() ? When : Plain});
    else if (!Logic.hasOverflowed() && Plain.isTrue())
      Made.ValidBools.insert(Object);
  }
  // An array that has one element has all before it.
  DenseMap<const ir::Expr *, int64_t> Lengths;
  auto PositionOf = [](const Guard &Each) {
    return *ir::evaluateInteger(Each.Object->operand(1));
  };
  for (const Guard &Each : Open)
    if (int64_t &Length = Lengths[Each.Object->operand(0)];
        Each.IsUsed.isTrue())
      Length = std::max(Length, PositionOf(Each) + 1);
  erase_if(Open, [&](const Guard &Each) {
    return PositionOf(Each) < Lengths[Each.Object->operand(0)];
  });

  while (!Open.empty()) {
    auto Ready = find_if(Open, [&](const Guard &Each) {
      return none_of(inputsOf(Each.IsUsed), [&](const ir::Expr *Place) {
        return any_of(Open, [&](const Guard &Other) {
          return Other.Object == objectOf(Place);
        });
      });
    });
    const Guard &Next = Ready == Open.end() ? Open.front() : *Ready;
    const ir::Type &Ty = Next.Object->type();
    bool HasSpare =
        !ownerOf(Next.Object).IsReference && !ownerOf(Next.Object).IsThis &&
        PositionOf(Next) < caps::SpareElements && Ty.hasName() &&
        (Ty.isScalar() ||
         (Ty.Leaves && !Ty.NeedsInitializer && Ty.BlankInitializer.empty()) ||
         Ctx.language() == ir::Language::C);
    if (Ready == Open.end() || !HasSpare) {
      Here = FirstUses.at(Next.Object);
      fail("it uses " + quoted(Next.Object) +
           " only on some paths, so that may not exist, and " +
           (HasSpare ? "those paths cannot be told without reading it"
                     : "no local object can stand in for it"));
      return;
    }
    Made.Guards.push_back(Next);
    Open.erase(Ready);
  }
}

/// A local's name goes to the first value that it holds, as inlined copies of
/// it hold mirror images. Other values are named only if nothing better comes.
void Converter::nameValues() {
  std::vector<const Node *> Needed = schedule(Made.outputs());
  DenseSet<const Node *> Unnamed(Needed.begin(), Needed.end());
  StringSet<> Given;
  for (bool IsFirstChoice : {true, false})
    for (auto [Value, Target] : Stored) {
      bool IsLocal = Target->is(Op::Variable) &&
                     Target->variable().Kind != ir::Storage::Temporary &&
                     !Target->variable().IsPart &&
                     !isInput(Target->variable()) && !isVisible(Target);
      if (!IsLocal || Value->Operands.empty() || Target->type().isPointer())
        continue;
      const std::string &Name = Target->variable().Name;
      for (Ref Form : {Value, G.loosen(Value)})
        if (!Form.isNegated() && Unnamed.contains(Form.node()) &&
            (!IsFirstChoice || Given.insert(Name).second)) {
          Unnamed.erase(Form.node());
          G.setName(Form.node(), Name);
        }
    }
}

/// Whether a prologue is all that keeps \p Wanted from being a kernel, as when
/// its points are in a container.
static bool hasOnlyABody(Task Wanted) {
  Wanted.For = Purpose::Body;
  if (Kernel Trial; Converter(Wanted, Overlaps(), Trial).findPrologue().empty())
    return false;
  return !errorToBool(convert(Wanted).takeError());
}

Error Converter::run() {
  ir::Block Rest = Flat.Body;
  erase_if(Rest, [&](ir::Stmt *S) { return is_contained(Made.Prologue, S); });
  State End = *land(Return, execute(Rest, {})).AtEnd;
  if (Wanted.For == Purpose::Body && !Failure)
    findGuards(End);
  Here = {Flat.At};
  if (!Failure)
    Wanted.For == Purpose::Body ? findStores(End) : findSignature(End);
  if (Failure && Wanted.For == Purpose::Arrays && hasOnlyABody(Wanted))
    Failure->Notes.emplace_back(
        Flat.At, "a kernel takes only arrays of numbers and of structs; "
                 "--branch-free can keep the declarations at the start, and "
                 "remove the branches after them");
  if (Failure)
    return make_error<ir::Refusal>(*Failure);
  nameValues();
  return Error::success();
}

Overlaps Converter::overlaps(Places &AllTouched, Places &AllWritten) const {
  // No pointer can lead to a variable that only the entries know.
  for (const ir::Expr *Place : Touched)
    if (!isPrivate(ownerOf(Place), /*Alone=*/true)) {
      AllTouched.insert(Place);
      if (Written.contains(Place))
        AllWritten.insert(Place);
    }
  return findOverlaps(Ctx, Flat, AllTouched, AllWritten, Made.Guards);
}

Expected<Kernel> convert(const Task &Wanted) {
  ir::Block Prologue;
  if (Kernel Trial; Wanted.For == Purpose::Body)
    Prologue = Converter(Wanted, Overlaps(), Trial).findPrologue();
  // Heeding aliases can open paths, which then touch further scalars.
  Places Touched, Written;
  for (Overlaps Aliased;;) {
    Kernel Made;
    Made.Prologue = Prologue;
    Converter Worker(Wanted, Aliased, Made);
    if (Error Failure = Worker.run())
      return Failure;
    if (Wanted.For == Purpose::Arrays)
      return Made;
    size_t Before = Touched.size() + Written.size();
    Overlaps Found = Worker.overlaps(Touched, Written);
    if (Found.Aliases == Aliased.Aliases ||
        Touched.size() + Written.size() == Before) {
      append_range(Made.Disjoint, Aliased.Assumed);
      append_range(Made.Disjoint, Found.Assumed);
      return Made;
    }
    Aliased = std::move(Found);
  }
}

} // namespace symflat::batch
