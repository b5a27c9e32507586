//===- Templates.cpp - Entries that are templates -------------------------===//
//
// Which laws hold depends on the types: negation reverses the order of doubles
// but not of unsigned integers. So it is instantiations that are flattened.
// This file finds those that the program makes, and makes some more for
// numbers.
//
//===----------------------------------------------------------------------===//

#include "Entries/Entries.h"

#include "symflat/Support/Instantiate.h"

using namespace clang;

namespace symflat::frontend {

std::vector<QualType> usualNumbers(const ASTContext &AST) {
  return {AST.DoubleTy, AST.FloatTy, AST.LongDoubleTy,
          AST.IntTy,    AST.LongTy,  AST.LongLongTy};
}

/// Whether \p F, an instantiation, has one template argument, which is a type.
static bool isOverOneType(const FunctionDecl &F) {
  unsigned Types = 0, Others = 0;
  forEachTemplateArgument(
      F, [&](const NamedDecl &Parameter, const TemplateArgument &Given) {
        // One without a name only enables the template.
        if (Parameter.getIdentifier())
          ++(Given.getKind() == TemplateArgument::Type ? Types : Others);
      });
  return Types == 1 && Others == 0;
}

/// Adds to \p Found, which has what the files make, instantiations of \p
/// Pattern that nobody asked for.
static void addUnasked(Unit &File, Sema &Semantics, const FunctionDecl &Pattern,
                       Instantiations &Found) {
  const Request &Wanted = File.Wanted;
  Found.IsGuessed = Found.Wanted.empty();
  if (!Found.IsGuessed && (Wanted.IsSurvey || Wanted.IsForKernels ||
                           !isOverOneType(*Found.Wanted.front())))
    return;
  File.Result.Tried.insert(signatureOf(Pattern));
  for (QualType T : usualNumbers(File.AST)) {
    if (Wanted.IsForKernels && T != File.AST.DoubleTy && T != File.AST.FloatTy)
      break;
    const FunctionDecl *F = instantiateFor(Semantics, Pattern, T);
    if (F && !llvm::is_contained(Found.Wanted, F))
      (Found.Wanted.empty() || Wanted.IsForKernels ? Found.Wanted
                                                   : Found.Optional)
          .push_back(F);
    if (F && Wanted.IsSurvey)
      break;
  }
}

std::vector<Instantiations>
findInstantiations(Unit &File, Sema &Semantics, Linker &Others,
                   ArrayRef<const FunctionDecl *> Entries) {
  for (const FunctionDecl *F : Entries)
    if (F->isDependentContext())
      Others.copyInstantiations(Semantics, *F);
  if (Others.hasImported())
    File.Code = Index(File.AST);
  llvm::DenseMap<const NamedDecl *, llvm::SetVector<const FunctionDecl *>> Made;
  for (const FunctionDecl *F : File.Code.Functions)
    if (!F->isDependentContext() && !F->isInvalidDecl())
      Made[writtenDecl(*F)].insert(F);

  // One entry's guesses make classes that no file has asked another for.
  std::vector<Instantiations> All;
  for (const FunctionDecl *F : Entries) {
    ArrayRef<const FunctionDecl *> Stated = Made[writtenDecl(*F)].getArrayRef();
    All.push_back(
        {Stated.empty() ? instantiateInClasses(Semantics, *F) : Stated.vec()});
  }
  for (auto [F, Found] : llvm::zip_equal(Entries, All))
    if (F->isDependentContext())
      addUnasked(File, Semantics, *F, Found);
  return All;
}

} // namespace symflat::frontend
