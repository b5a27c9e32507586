//===- Environment.cpp - What the names in a function stand for -----------===//

#include "State/Environment.h"

using namespace clang;

namespace symflat::frontend {

const ir::Expr *Environment::bind(const VarDecl &D, ir::Storage Kind,
                                  bool Opens) {
  StringRef Name = isa<DecompositionDecl>(D) ? "parts" : D.getName();
  ir::Variable &V = Build.makeVariable(Name, D.getType(), Kind);
  if (const ir::Type *Bundle =
          Opens ? Tree.Typing.opened(D.getType()) : nullptr)
    V.Ty = Bundle;
  else if (Kind == ir::Storage::Local && !D.isStaticLocal())
    V.Declaration = Declaration;
  if (Kind == ir::Storage::Local)
    V.DeclaredAt =
        Build.Ctx
            .save<ir::Origin>(ir::Origin{Tree.File.locate(D.getLocation())})
            .data();
  if (!V.isMovable())
    fillTable(V, D);
  const ir::Expr *Own = Ctx.variable(V);
  Tree.Places[D.getCanonicalDecl()] =
      V.IsReference ? Ctx.dereference(Own) : Own;
  return Own;
}

const ir::Expr *Environment::placeOf(const ValueDecl &D, const Expr *Use) {
  const Decl *Key = D.getCanonicalDecl();
  Build.Lowered.insert(Use);
  if (Use->getType().isVolatileQualified())
    return Build.fail(Use, "it uses a volatile object");
  if (const ir::Expr *Own = OwnPlaces.lookup(Key))
    return Own;
  if (const ir::Expr *Known = Tree.Places.lookup(Key))
    return Known->type().IsBundle
               ? Build.fail(Use, "it uses the 'std::optional' '" + D.getName() +
                                     "' as a whole")
               : Known;
  const auto *V = dyn_cast<VarDecl>(&D);
  if (V && !V->isStaticLocal() && !Tree.Pinned.contains(Key) &&
      Tree.File.isScratch(*V))
    return OwnPlaces[Key] = Ctx.variable(Build.makeVariable(
               V->getName(), V->getType(), ir::Storage::Local));
  if (!V || !V->hasGlobalStorage() || V->isStaticLocal()) {
    // A lambda that is passed on has to exist.
    if (V && Build.IsEntry && isClosure(V->getType()))
      Tree.pin(*V);
    return Build.fail(Use, "it uses '" + D.getNameAsString() +
                               "' in a way that symflat cannot follow");
  }
  std::optional<std::string> Name = Tree.Scope.spell(*V);
  if (!Name || isa<VarTemplateSpecializationDecl>(V))
    return Build.fail(Use,
                      "the entry cannot name '" + D.getNameAsString() + "'");
  ir::Variable &Global = Build.makeVariable(
      *Name, V->getMostRecentDecl()->getType(), ir::Storage::Global);
  fillTable(Global, *V);
  Tree.File.Globals.emplace_back(&Global, V);
  const ir::Expr *Own = Ctx.variable(Global);
  const ir::Expr *Place = Global.IsReference ? Ctx.dereference(Own) : Own;
  return Tree.Places[Key] = Place;
}

static bool collectConstants(const Expr *Init, const ASTContext &AST,
                             std::vector<APValue> &Values) {
  if (const auto *List = dyn_cast<InitListExpr>(peel(Init)))
    return llvm::all_of(List->inits(), [&](const Expr *Part) {
      return collectConstants(Part, AST, Values);
    });
  Expr::EvalResult Constant;
  if (!Init->EvaluateAsRValue(Constant, AST) || Constant.HasSideEffects)
    return false;
  Values.push_back(Constant.Val);
  return Constant.Val.isInt() ||
         (Constant.Val.isFloat() && Constant.Val.getFloat().isFinite());
}

void Environment::fillTable(ir::Variable &V, const VarDecl &D) {
  const Expr *Init = D.getAnyInitializer();
  std::vector<APValue> Values;
  if (!V.IsConst || !V.Ty->Leaves || !Init || isa<ParmVarDecl>(D) ||
      D.isWeak() || Tree.File.config().varies(D) || Init->isValueDependent() ||
      Tree.File.Calls.dependsOnConstantEvaluation(*Init) ||
      !collectConstants(Init, AST, Values) || Values.size() != V.Ty->Leaves)
    return;
  for (auto [Leaf, Value] : llvm::zip(Ctx.leaves(Ctx.variable(V)), Values)) {
    const ir::Type &Ty = Leaf->type();
    if (Value.isFloat() && Ty.isFloat())
      V.Table[Leaf] = Ctx.number(Ty, Value.getFloat());
    else if (Value.isInt() && Ty.isIntegral())
      V.Table[Leaf] = Ctx.number(
          Ty, llvm::APSInt(Value.getInt().extOrTrunc(Ty.Bits), !Ty.IsSigned));
  }
}

bool Environment::isConstantTable(const VarDecl &D) const {
  const ir::Type &Ty = Tree.Typing.get(D.getType());
  std::vector<APValue> Values;
  if (!AST.getBaseElementType(D.getType()).isConstQualified() ||
      !(Ty.Leaves || Ty.isScalar()) || !D.hasInit() ||
      !collectConstants(D.getInit(), AST, Values))
    return false;
  // The entry keeps its own table, unless it holds signs, which will fold away.
  if (Build.IsEntry && !Tree.File.Wanted.IsForKernels && !Ty.isScalar() &&
      llvm::none_of(Values, [](const APValue &V) {
        return V.isInt() ? V.getInt() == -1 : V.getFloat().isExactlyValue(-1);
      }))
    return false;
  return Tree.File.isJustRead(D, Build.Source.getBody());
}

} // namespace symflat::frontend
