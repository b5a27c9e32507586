//===- PrintSingle.cpp - A kernel's work on one element -------------------===//

#include "Vector/PrintSingle.h"
#include "Scalar/PrintElement.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::batch {

std::string printSingle(StringRef Name, const Kernel &K,
                        ArrayRef<Parameter> Parameters, const Recipe &How) {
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
  for (const Port &Each : K.Ports) {
    if (!Each.Output)
      continue;
    const ir::Type &Ty = Each.Place->type();
    const std::string &Address = Places.at(Each.Place).second;
    std::string Label = Each.Stride ? nameOf(Each.Place, false) : Each.Name;
    Destinations.push_back(
        {Label, StringRef(Label).trim('_').str(), &Ty, spell(Ty),
         "put<" + spell(Ty) + ">(" + Address + ", ", ");", Address});
  }
  return fillCall(("inline void " + Name).str(), Declared, " {") +
         printElement(K.Nodes, How, Destinations, Around, Names) + "}\n";
}

} // namespace symflat::batch
