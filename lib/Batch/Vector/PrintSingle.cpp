//===- PrintSingle.cpp - A kernel's work on one element -------------------===//

#include "Vector/PrintSingle.h"
#include "Scalar/PrintElement.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::batch {

/// The function \p Name, which stores the outputs of \p How in \p Targets. With
/// a type \p Returned, it returns the last.
static std::string printAt(StringRef Name, const Graph &G,
                           ArrayRef<Parameter> Parameters, const Recipe &How,
                           ArrayRef<const Port *> Targets,
                           const ir::Type *Returned = nullptr) {
  NameSet Names;
  Names.reserve("i get put unfused std");
  std::vector<std::string> Declared = {"[[maybe_unused]] std::size_t i"};
  // A shared value, or the address of an element.
  DenseMap<const ir::Expr *, std::pair<const Port *, std::string>> Places;
  for (const Parameter &Each : Parameters) {
    std::string Own = Names.claim(Each.Name);
    Declared.push_back("[[maybe_unused]] " + Each.innerType() + Own);
    for (const Port *Part : Each.Ports)
      Places[Part->Place] = {Part, !Part->IsArray ? Own
                                   : Part->Stride
                                       ? formatv("{0} + i * {1} + {2}", Own,
                                                 Part->Stride, Part->Offset)
                                             .str()
                                       : Own + " + i"};
  }
  Setting Around{.Read =
                     [&](const ir::Expr *Place) {
                       const auto &[Part, Text] = Places.at(Place);
                       return Part->IsArray ? "get<" + spell(Place->type()) +
                                                  ">(" + Text + ")"
                                            : Text;
                     },
                 .Barrier = "unfused"};

  std::vector<Destination> Destinations;
  for (const Port *Each : Targets) {
    const ir::Type &Ty = Each->Place->type();
    const std::string &Address = Places.at(Each->Place).second;
    std::string Label = Each->Stride ? nameOf(Each->Place, false) : Each->Name;
    Destinations.push_back(
        {Label, StringRef(Label).trim('_').str(), &Ty, spell(Ty),
         "put<" + spell(Ty) + ">(" + Address + ", ", ");", Address});
  }
  if (Returned)
    Destinations.push_back(
        {"the value returned", "done", Returned, "bool", "return ", ";"});
  return fillCall(((Returned ? "inline bool " : "inline void ") + Name).str(),
                  Declared, " {") +
         printElement(G, How, Destinations, Around, Names) + "}\n";
}

std::string printSingle(StringRef Name, const Kernel &K,
                        ArrayRef<Parameter> Parameters, const Recipe &How) {
  std::vector<const Port *> Targets;
  for (const Port &Each : K.Ports)
    if (Each.Output)
      Targets.push_back(&Each);
  return printAt(Name, K.Nodes, Parameters, How, Targets);
}

std::string printSingleScreen(StringRef Name, Graph &G,
                              ArrayRef<Parameter> Parameters,
                              const Plan &Screen, const ir::Type &Bool) {
  std::vector<Ref> Outputs = Screen.Outputs;
  Outputs.push_back(~*Screen.IsHard);
  return printAt(Name, G, Parameters, makeRecipe(G, Outputs), Screen.Targets,
                 &Bool);
}

} // namespace symflat::batch
