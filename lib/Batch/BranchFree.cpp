//===- BranchFree.cpp - A body without branches ---------------------------===//

#include "symflat/Batch/BranchFree.h"

#include "Convert/Convert.h"
#include "Scalar/PrintElement.h"

#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

namespace {
class BranchFreePrinter {
public:
  BranchFreePrinter(const Task &Wanted, Kernel &K);
  BranchFreePrinter(const BranchFreePrinter &) = delete;
  std::string print();

private:
  /// \p Place, reached through the pointer that its guard has chosen.
  const ir::Expr *redirected(const ir::Expr *Place) const;
  std::string excuseUnused(ArrayRef<Ref> Roots) const;
  std::string printGuards(ArrayRef<Ref> Conditions);
  Destination destinationOf(const Port &Each) const;

  const Task &Wanted;
  ir::Context &Ctx;
  Kernel &K;
  ir::Printer Places;
  NameSet Names;
  Setting Around;
  DenseMap<const ir::Expr *, const ir::Expr *> StandIns;
};
} // namespace

BranchFreePrinter::BranchFreePrinter(const Task &Wanted, Kernel &K)
    : Wanted(Wanted), Ctx(*Wanted.File.Ctx), K(K), Places(Ctx.language()),
      Names(Wanted.Entry.IsNameTaken) {
  Places.IsBareMember = Wanted.Entry.IsBareMember;
  Around.IsCxx = Ctx.language() == ir::Language::Cxx;
  Around.Read = [this](const ir::Expr *E) {
    return Places.print(E->isPlace() ? redirected(E) : E);
  };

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
  for (const ir::Variable *Parameter : Wanted.Flat.Parameters)
    Names.reserve(Parameter->Name);
  Names.reserve(Wanted.Flat.ReturnType->Spelling.Before);
}

const ir::Expr *BranchFreePrinter::redirected(const ir::Expr *Place) const {
  const ir::Expr *StandIn = StandIns.lookup(objectOf(Place));
  return StandIn ? Ctx.replace(Place, objectOf(Place), StandIn) : Place;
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
  std::string Text;
  for (const ir::Variable *Parameter : Wanted.Flat.Parameters)
    if (!Used.contains(Parameter) &&
        Wanted.Entry.UsedParameters.contains(Parameter->Name))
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

  std::string Text = checkArithmetic(Roots) + excuseUnused(Roots);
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
  std::vector<Destination> Destinations;
  for (const Port &Each : K.Ports)
    Destinations.push_back(destinationOf(Each));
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
  for (const Port &Each : K->Ports)
    if (!Each.Place->type().hasName() ||
        (Each.isResult() && !Flat.ReturnType->hasName()))
      return ir::refuse(
          {Entry.At},
          cannot(Wanted) + "it cannot name the type of " +
              (Each.isResult() ? "its result" : quoted(Each.Place)));
  BranchFreeBody Body{.Text = BranchFreePrinter(Wanted, *K).print(),
                      .Disjoint = K->Disjoint};
  Body.Negations = countNegations(K->outputs());
  for (const Port &Each : K->Ports) {
    Body.RelaxesZeros |= !Exact && Each.Place->type().isFloat();
    Body.HasStores |= !Each.isResult();
  }
  return Body;
}

} // namespace symflat::batch
