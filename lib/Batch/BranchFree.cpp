//===- BranchFree.cpp - A body without branches ---------------------------===//

#include "symflat/Batch/BranchFree.h"

#include "Convert/Convert.h"
#include "Convert/Overlap.h"
#include "Scalar/PrintElement.h"

#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

/// Each call pays for all the operations and choices of the graph.
static constexpr size_t MostOperations = 4096;

namespace {
class BranchFreePrinter {
public:
  BranchFreePrinter(const Task &Wanted, Kernel &K);
  BranchFreePrinter(const BranchFreePrinter &) = delete;
  std::string print();

private:
  /// \p Place, reached through the pointer that its guard has chosen.
  const ir::Expr *redirected(const ir::Expr *Place) const;
  std::string load(const ir::Expr *Place) const;
  std::string printPrologue() const;
  std::string excuseUnused(ArrayRef<Ref> Roots) const;
  std::string printGuards(ArrayRef<Ref> Conditions);
  Destination destinationOf(const Port &Each) const;
  /// \p Place, with the values that Parts has for the scalars in it.
  const ir::Expr *rebuilt(const ir::Expr *Place) const;
  std::vector<Destination> destinations();

  const Task &Wanted;
  ir::Context &Ctx;
  Kernel &K;
  ir::Printer Places;
  NameSet Names;
  Setting Around;
  DenseMap<const ir::Expr *, const ir::Expr *> StandIns;
  /// The variables for scalars that are stored by making their objects anew.
  DenseMap<const ir::Expr *, const ir::Expr *> Parts;
};
} // namespace

BranchFreePrinter::BranchFreePrinter(const Task &Wanted, Kernel &K)
    : Wanted(Wanted), Ctx(*Wanted.File.Ctx), K(K), Places(Ctx.language()),
      Names(Wanted.Entry.IsNameTaken) {
  Places.IsBareMember = Wanted.Entry.IsBareMember;
  Around.IsCxx = Ctx.language() == ir::Language::Cxx;
  Around.Read = [this](const ir::Expr *E) {
    return E->isPlace() ? load(E) : Places.print(E);
  };
  for (const ir::Variable *Parameter : Wanted.Flat.Parameters)
    Names.reserve(Parameter->Name);
  for (const ir::Stmt *S : K.Prologue) {
    const ir::Variable &V = S->Target->variable();
    Names.reserve(Places.print(S->Value));
    Names.reserve(V.Spelling.Before);
    Places.Names[&V] = Names.claim(V.Name);
    if (V.IsReference && !Around.IsCxx)
      Places.AsPointers.insert(&V);
  }

  std::vector<Ref> Roots = K.outputs();
  std::vector<const ir::Expr *> Mentioned;
  for (const Guard &Each : K.Guards) {
    Roots.push_back(Each.IsUsed);
    Mentioned.push_back(Each.Object);
  }
  for (const Node *N : schedule(Roots))
    if (N->Place)
      Mentioned.push_back(N->Place);
  for (const Port &Each : K.Ports)
    if (!Each.isResult())
      Mentioned.push_back(Each.Place);
  for (const ir::Expr *E : Mentioned) {
    Names.reserve(Places.print(E));
    Names.reserve(E->type().Spelling.Before);
    if (E->isPlace() && isBeyondFirst(E))
      Places.Subscripted.insert(objectOf(E)->operand(0));
  }
  Names.reserve(Wanted.Flat.ReturnType->Spelling.Before);
}

const ir::Expr *BranchFreePrinter::redirected(const ir::Expr *Place) const {
  const ir::Expr *StandIn = StandIns.lookup(objectOf(Place));
  return StandIn ? Ctx.replace(Place, objectOf(Place), StandIn) : Place;
}

/// A bool that has no value may hold any byte, which it is undefined to load.
std::string BranchFreePrinter::load(const ir::Expr *Place) const {
  const ir::Variable *Storage = ir::storageOf(Place);
  std::string Text = Places.print(redirected(Place));
  if (Place->type().Kind != ir::TypeKind::Bool || Place->is(Op::Variable) ||
      (Storage && Storage->Kind == ir::Storage::Global) ||
      K.ValidBools.contains(Place) || !isAddressable(Place))
    return Text;
  return Around.IsCxx ? "reinterpret_cast<const unsigned char &>(" + Text + ")"
                      : "*(const unsigned char *)&" + Text;
}

std::string BranchFreePrinter::printPrologue() const {
  std::string Text;
  for (const ir::Stmt *S : K.Prologue) {
    const ir::Variable &V = S->Target->variable();
    bool IsBound = V.IsReference && Around.IsCxx;
    Text += formatv(
        "  {0} = {1};\n",
        (V.IsReference ? V.Spelling.around(IsBound ? "&" : "*") : V.Spelling)
            .declare(Places.nameOf(V)),
        Places.print(IsBound ? Ctx.dereference(S->Value) : S->Value,
                     ir::Precedence::Assignment));
  }
  return Text;
}

std::string BranchFreePrinter::excuseUnused(ArrayRef<Ref> Roots) const {
  DenseSet<const ir::Variable *> Used;
  auto Note = [&](const ir::Expr *E) {
    if (E->is(Op::Variable))
      Used.insert(&E->variable());
  };
  for (const Node *N : schedule(Roots))
    if (N->Place)
      ir::forEachNode(N->Place, Note);
  for (const Port &Each : K.Ports)
    Used.insert(Each.Owner);
  for (const ir::Stmt *S : K.Prologue)
    ir::forEachNode(S->Value, Note);
  std::string Text;
  for (const ir::Stmt *S : K.Prologue)
    if (!Used.contains(&S->Target->variable()))
      Text += "  (void)" + Places.nameOf(S->Target->variable()) + ";\n";
  for (const ir::Variable *Parameter : Wanted.Flat.Parameters)
    if (!Used.contains(Parameter) &&
        Wanted.Entry.UsedVariables.contains(Parameter->Name))
      Text += "  (void)" + Parameter->Name + ";\n";
  return Text;
}

std::string BranchFreePrinter::printGuards(ArrayRef<Ref> Conditions) {
  if (K.Guards.empty())
    return "";
  Pairs Alone(Conditions, /*Searches=*/false);
  std::unique_ptr<Writer> Out = makePlainWriter(K.Nodes, Alone, Around, Names);
  Out->survey(Conditions);
  for (auto [Each, Condition] : zip_equal(K.Guards, Conditions)) {
    const ir::Expr *Pointer = Each.Object->operand(0);
    const ir::Type &Element = Each.Object->type();
    std::string Label =
        StringRef(nameOf(Each.Object, isBeyondFirst(Each.Object)))
            .trim('_')
            .str();
    Term IsUsed = Out->scalar(Condition);
    std::string Spare = Names.claim("spare_" + Label);
    std::string Either = Names.claim("either_" + Label);
    std::string Chosen = Names.claim("safe_" + Label);
    int64_t Length = *ir::evaluateInteger(Each.Object->operand(1)) + 1;
    Out->line(
        Element.Spelling.declare(formatv("{0}[{1}]", Spare, Length).str()) +
        (Around.IsCxx ? " = {};" : " = {0};"));
    const ir::Declarator &Type = Pointer->type().Spelling;
    Out->line(formatv("{0} = {{{1}, {2}};",
                      Type.declare("const " + Either + "[]"), Spare,
                      Places.print(Pointer)));
    Out->line(formatv("{0} = {1}[{2}];", Type.declare("const " + Chosen),
                      Either, IsUsed.Text));
    const ir::Expr *Safe = Ctx.temporary(Chosen, Pointer->type());
    StandIns[Each.Object] = Ctx.index(Safe, Each.Object->operand(1));
  }
  return Around.comment("Where the original leaves an object alone, that may "
                        "not exist, so a spare one stands in for it.") +
         Out->finish();
}

Destination BranchFreePrinter::destinationOf(const Port &Each) const {
  const ir::Type &Ty = Each.Place->type();
  const ir::Expr *Place = redirected(Each.Place);
  std::string Label = nameOf(Each.Place, isBeyondFirst(Each.Place));
  Destination To{Places.print(Each.Place), StringRef(Label).trim('_').str(),
                 &Ty, Ty.Spelling.declare()};
  // Before C23, bool needs a header.
  if (Ty.Kind == ir::TypeKind::Bool && !Around.IsCxx)
    To.Spelling = "int";
  if (Each.isResult() && Each.Place->is(Op::Variable)) {
    To.Name = "the result";
    To.Before = "return ";
    To.After = ";";
    return To;
  }
  // The value's place in the statement is marked by a name that none can have.
  std::string Store = Places.printStore(Place, Ctx.temporary("@", Ty)) + ";";
  To.Before = Store.substr(0, Store.rfind('@'));
  To.After = Store.substr(Store.rfind('@') + 1);
  if (To.After == ";" && !Each.isResult())
    To.Address = StringRef(To.Before).starts_with("*")
                     ? Places.print(Place).substr(1)
                     : "&" + Places.print(Place);
  return To;
}

const ir::Expr *BranchFreePrinter::rebuilt(const ir::Expr *Place) const {
  if (Place->type().isScalar())
    return Parts.contains(Place) ? Parts.at(Place) : redirected(Place);
  std::vector<const ir::Expr *> Operands;
  for (const ir::Expr *Part : Ctx.parts(Place))
    Operands.push_back(rebuilt(Part));
  return Ctx.operation(Op::Construct, Place->type(), Operands);
}

std::vector<Destination> BranchFreePrinter::destinations() {
  std::vector<Destination> All;
  for (auto [Index, Each] : enumerate(K.Ports)) {
    Destination &To = All.emplace_back(destinationOf(Each));
    const ir::Expr *Whole = assignableAround(Each.Place);
    if (Whole == Each.Place)
      continue;
    std::string Name = Names.claim(To.Label);
    Parts[Each.Place] = Ctx.temporary(Name, *To.Ty);
    To.Before = "const " + To.Ty->Spelling.declare(Name) + " = ";
    To.After = ";";
    To.Address.clear();
    // The ports of one such object follow each other.
    if (Index + 1 == K.Ports.size() ||
        assignableAround(K.Ports[Index + 1].Place) != Whole)
      To.After +=
          "\n  " + Places.printStore(redirected(Whole), rebuilt(Whole)) + ";";
  }
  return All;
}

/// Whether an expression can make a \p Ty from its scalars.
static bool isConstructible(const ir::Type &Ty) {
  return Ty.isScalar() ||
         (Ty.Kind == ir::TypeKind::Record && Ty.hasName() &&
          Ty.Construct != ir::Construction::None && !Ty.NeedsInitializer &&
          all_of(Ty.Members,
                 [](const ir::Member &M) { return isConstructible(*M.Ty); }));
}

/// Stops a build whose arithmetic the body cannot rely on.
static std::string checkArithmetic(ArrayRef<Ref> Roots) {
  std::vector<const Node *> Nodes = schedule(Roots);
  if (all_of(Nodes, [](const Node *N) { return N->Operands.empty(); }))
    return "";
  bool RoundsByAdding = any_of(Nodes, [](const Node *N) {
    return N->Magnitude == 0x1p23 || N->Magnitude == 0x1p52;
  });
  return formatv("#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) "
                 "&& __FINITE_MATH_ONLY__){0}\n"
                 "#error \"the branch-free body needs IEEE arithmetic{1}\"\n"
                 "#endif\n",
                 RoundsByAdding ? " || defined(__ASSOCIATIVE_MATH__) || "
                                  "(defined(__FLT_EVAL_METHOD__) && "
                                  "__FLT_EVAL_METHOD__ == 2)"
                                : "",
                 RoundsByAdding ? ", with no excess precision" : "");
}

std::string BranchFreePrinter::print() {
  Recipe How = makeRecipe(K.Nodes, K.outputs());
  // A guard is needless if nothing is left that uses its object.
  std::vector<Ref> Roots = How.needs(), Conditions;
  std::vector<Guard> Needed;
  for (const Guard &Each : reverse(K.Guards)) {
    auto IsPart = [&](const ir::Expr *E) {
      return E && E->isPlace() && objectOf(E) == Each.Object;
    };
    if (none_of(K.Ports, [&](const Port &P) { return IsPart(P.Place); }) &&
        none_of(schedule(Roots),
                [&](const Node *N) { return IsPart(N->Place); }))
      continue;
    Needed.insert(Needed.begin(), Each);
    Roots.push_back(expand(K.Nodes, Each.IsUsed).front());
    Conditions.insert(Conditions.begin(), Roots.back());
  }
  K.Guards = std::move(Needed);

  std::string Text =
      checkArithmetic(Roots) + printPrologue() + excuseUnused(Roots);
  Text += printGuards(Conditions);
  const ir::Type &Returned = *Wanted.Flat.ReturnType;
  std::string Ending;
  if (Returned.Kind != ir::TypeKind::Void && !Returned.isScalar()) {
    const std::string &Name = Places.Names[K.Ports.back().Owner] =
        Names.claim("result");
    Text += "  " + Returned.Spelling.declare(Name) + Returned.BlankInitializer +
            ";\n";
    Ending = "  return " + Name + ";\n";
  }
  std::vector<Destination> Destinations = destinations();
  return Text + printElement(K.Nodes, How, Destinations, Around, Names) +
         Ending;
}

static unsigned countNegations(ArrayRef<Ref> Outputs) {
  std::set<Ref> Negated;
  auto Note = [&](Ref Value) {
    if (Value.isNegated() && !Value->isCondition() && !Value.is(Kind::Constant))
      Negated.insert(Value);
  };
  for_each(Outputs, Note);
  for (const Node *N : schedule(Outputs))
    if (N->What != Kind::Add)
      for_each(N->Operands, Note);
    else if (N->Operands[0].isNegated())
      Note(N->Operands[1]);
  return Negated.size();
}

Expected<BranchFreeBody> removeBranches(const frontend::Module &File,
                                        const frontend::Entry &Entry,
                                        const ir::Function &Flat, bool Exact) {
  const Task Wanted{File, Entry, Flat, Purpose::Body, Exact};
  if (Entry.IsConstexpr)
    return ir::refuse({Entry.At}, cannot(Wanted) +
                                      "it is constexpr, which rules out the "
                                      "tables and vectors that replace them");
  Expected<Kernel> K = convert(Wanted);
  if (!K)
    return K.takeError();
  if (size_t Size = schedule(K->outputs()).size(); Size > MostOperations)
    return ir::refuse({Entry.At}, cannot(Wanted) +
                                      "all its paths together have " +
                                      Twine(Size) +
                                      " operations, and a call gains nothing "
                                      "with more than " +
                                      Twine(MostOperations));
  for (const Port &Each : K->Ports)
    if (!Each.Place->type().hasName() ||
        (Each.isResult() && !Flat.ReturnType->hasName()))
      return ir::refuse(
          {Entry.At},
          cannot(Wanted) + "it cannot name the type of " +
              (Each.isResult() ? "its result" : quoted(Each.Place)));
  for (const Port &Each : K->Ports)
    if (const ir::Type &Whole = assignableAround(Each.Place)->type();
        !isConstructible(Whole))
      return ir::refuse({Entry.At},
                        cannot(Wanted) + "it writes the private " +
                            quoted(Each.Place) + ", and '" +
                            Whole.Spelling.declare() +
                            "' has neither a setter for that nor a constructor "
                            "that only stores its arguments");
  BranchFreeBody Body{.Text = BranchFreePrinter(Wanted, *K).print(),
                      .Disjoint = K->Disjoint};
  for (const ir::Stmt *S : K->Prologue)
    Body.Calls += S->Value->effects() != ir::Effect::None;
  Body.Negations = countNegations(K->outputs());
  for (const Port &Each : K->Ports) {
    Body.RelaxesZeros |= !Exact && Each.Place->type().isFloat();
    Body.HasStores |= !Each.isResult();
  }
  return Body;
}

} // namespace symflat::batch
