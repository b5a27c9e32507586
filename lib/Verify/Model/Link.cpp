//===- Link.cpp - Several sources as one unit -----------------------------===//

#include "Model/Unit.h"

#include "llvm/IR/DiagnosticHandler.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/Linker/Linker.h"

using namespace llvm;

namespace symflat::check {

/// Keeps the symbols of \p Other from replacing or meeting those of \p Kept.
static void yieldTo(const Module &Kept, Unit &Other, StringRef Name) {
  for (GlobalObject &G : Other.IR->global_objects()) {
    if (G.hasLocalLinkage()) {
      std::string Old = G.getName().str();
      G.setName(Old + "." + Name);
      if (auto Found = Other.Globals.find(Old); Found != Other.Globals.end()) {
        GlobalInfo Info = std::move(Found->second);
        Info.Name += (" of " + Name).str();
        Other.Globals.erase(Found);
        Other.Globals.try_emplace(G.getName(), std::move(Info));
      }
      continue;
    }
    const GlobalValue *Rival = Kept.getNamedValue(G.getName());
    if (!Rival || Rival->isDeclaration() || Rival->hasLocalLinkage() ||
        G.hasAppendingLinkage())
      continue;
    if (auto *F = dyn_cast<Function>(&G))
      F->deleteBody();
    else if (auto *Variable = dyn_cast<GlobalVariable>(&G))
      Variable->setInitializer(nullptr);
    G.setLinkage(GlobalValue::ExternalLinkage);
    G.setComdat(nullptr);
  }
  // They only tell the back end how each file was compiled.
  if (NamedMDNode *Flags = Other.IR->getModuleFlagsMetadata())
    Other.IR->eraseNamedMetadata(Flags);
}

/// Renames each internal symbol of \p Compiled that \p Other has as an external
/// one. The linker would too, but without a word.
static void makeRoomFor(const Module &Other, Unit &Compiled) {
  for (GlobalObject &G : Compiled.IR->global_objects()) {
    std::string Old = G.getName().str();
    if (!G.hasLocalLinkage() || !Other.getNamedValue(Old))
      continue;
    G.setName(Old + ".own");
    if (auto Found = Compiled.Globals.find(Old);
        Found != Compiled.Globals.end()) {
      GlobalInfo Info = std::move(Found->second);
      Compiled.Globals.erase(Found);
      Compiled.Globals.try_emplace(G.getName(), std::move(Info));
    }
    for (EntryPoint &Entry : Compiled.Entries)
      if (Entry.Symbol == Old)
        Entry.Symbol = G.getName();
  }
}

namespace {
/// Without a handler, LLVM would end the process at an error.
struct LinkMessages : DiagnosticHandler {
  explicit LinkMessages(std::string &Text) : OS(Text) {}
  bool handleDiagnostics(const DiagnosticInfo &Info) override {
    DiagnosticPrinterRawOStream Printer(OS);
    if (Info.getSeverity() == DS_Error)
      Info.print(Printer);
    return true;
  }
  raw_string_ostream OS;
};
} // namespace

Error link(Unit &Compiled, Unit Other, StringRef Name) {
  yieldTo(*Compiled.IR, Other, Name);
  makeRoomFor(*Other.IR, Compiled);
  // A definition says more of a variable than a declaration.
  for (auto &[Symbol, Info] : Other.Globals) {
    const GlobalValue *G = Other.IR->getNamedValue(Symbol);
    if ((G && !G->isDeclaration()) || !Compiled.Globals.contains(Symbol))
      Compiled.Globals.insert_or_assign(Symbol, std::move(Info));
  }
  for (auto &[Symbol, Info] : Other.Callees)
    Compiled.Callees.try_emplace(Symbol, std::move(Info));
  Compiled.Overriders.merge(Other.Overriders);
  Compiled.VTables.merge(Other.VTables);
  for (auto &[Symbol, Given] : Other.Opaque)
    Compiled.Opaque.try_emplace(Symbol, Given);
  for (SetupFunction &Setup : Other.Setups) {
    if (!Other.IR->getFunction(Setup.Symbol))
      Setup.Symbol += ("." + Name).str();
    Compiled.Setups.push_back(std::move(Setup));
  }
  Compiled.Records.merge(Other.Records);
  for (StringRef Symbol : Other.Virtuals.keys())
    Compiled.Virtuals.insert(Symbol);
  Compiled.Catches |= Other.Catches;
  Compiled.AsksIfConstant |= Other.AsksIfConstant;
  Compiled.HasExcessPrecision |= Other.HasExcessPrecision;

  std::string Problem;
  LLVMContext &Context = Compiled.IR->getContext();
  std::unique_ptr<DiagnosticHandler> Usual = Context.getDiagnosticHandler();
  Context.setDiagnosticHandler(std::make_unique<LinkMessages>(Problem));
  bool Failed = Linker::linkModules(*Compiled.IR, std::move(Other.IR));
  Context.setDiagnosticHandler(std::move(Usual));
  if (Failed)
    return createStringError("cannot link '" + Name + "': " + Problem);
  for (const Function &F : *Compiled.IR)
    if (!F.isDeclaration() && !Compiled.Opaque.contains(F.getName()))
      Compiled.Callees.erase(F.getName());
  return Error::success();
}

} // namespace symflat::check
