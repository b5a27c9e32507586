//===- DescribeSetup.cpp - The signature of a maker of inputs -------------===//

#include "Model/Describe.h"

#include "clang/AST/GlobalDecl.h"
#include "clang/Sema/Sema.h"

namespace symflat::check::ast {

using namespace clang;

/// Has the default constructor of \p Type generated. \returns its symbol, or ""
/// if there is none that does anything.
static std::string requestConstructor(QualType Type, SourceLocation Where,
                                      Sema &Semantics,
                                      CodeGenerator &Generator) {
  CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  if (!Class || !Semantics.isCompleteType(Where, Type) || Class->isAbstract() ||
      !Class->hasNonTrivialDefaultConstructor())
    return "";
  CXXConstructorDecl *Default = Semantics.LookupDefaultConstructor(Class);
  if (!Default || Default->isDeleted() || Default->getNumParams())
    return "";
  Semantics.MarkFunctionReferenced(Where, Default);
  Semantics.PerformPendingInstantiations();
  while (Semantics.DefineUsedVTables())
    Semantics.PerformPendingInstantiations();
  // Clang may drop the complete constructor if it is the same as the base one.
  CXXCtorType Kind = Class->getNumVBases() ? Ctor_Complete : Ctor_Base;
  return Generator.GetAddrOfGlobal(GlobalDecl(Default, Kind), false)
      ->getName()
      .str();
}

SetupFunction Describer::setup(const FunctionDecl &Function, Sema &Semantics,
                               CodeGenerator &Generator) {
  SetupFunction Result{nameOf(Function) + signatureOf(Function)};
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  if ((Method && !Method->isStatic()) || Function.isVariadic() ||
      Function.isConsteval())
    return Result;
  Result.Symbol =
      Generator.GetAddrOfGlobal(GlobalDecl(&Function), false)->getName();
  auto PointeeOf = [&](QualType T) {
    return T->isPointerType() || T->isReferenceType() ? shapeOf(T).Element
                                                      : nullptr;
  };
  for (const ParmVarDecl *P : Function.parameters()) {
    QualType T = P->getType();
    if (!P->getFunctionScopeIndex())
      Result.Seed = &shapeOf(T);
    else if (const Shape *Pointee = PointeeOf(T))
      Result.Parameters.push_back(
          {Pointee, requestConstructor(T->getPointeeType(), P->getLocation(),
                                       Semantics, Generator)});
    else
      Result.Parameters.push_back({nullptr});
  }
  if (!Function.getReturnType()->isVoidType())
    Result.Result = {PointeeOf(Function.getReturnType())};
  return Result;
}

} // namespace symflat::check::ast
