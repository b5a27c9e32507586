//===- CallSites.cpp - What callers plainly give to an entry --------------===//

#include "Entries/Entries.h"

using namespace clang;

namespace symflat::frontend {

namespace {
/// The way to an object: a variable, or null for "this", and then members,
/// subscripts that are variables, and constant subscripts.
using AccessPath = SmallVector<std::variant<const Decl *, int64_t>, 4>;
} // namespace

static std::optional<AccessPath> pathOfObject(const Expr *E, ASTContext &AST);

/// The path of the array that \p Pointer points into, or of the pointer itself,
/// followed by \p Subscript, or by 0 if that is null.
static std::optional<AccessPath>
pathOfPointee(const Expr *Pointer, ASTContext &AST,
              const Expr *Subscript = nullptr) {
  Pointer = Pointer->IgnoreParenCasts();
  if (const auto *Address = dyn_cast<UnaryOperator>(Pointer);
      Address && Address->getOpcode() == UO_AddrOf && !Subscript)
    return pathOfObject(Address->getSubExpr(), AST);
  std::optional<AccessPath> Path = pathOfObject(Pointer, AST);
  if (!Path)
    return std::nullopt;
  if (!Subscript)
    Path->emplace_back(int64_t{0});
  else if (auto Constant = Subscript->getIntegerConstantExpr(AST))
    Path->emplace_back(static_cast<int64_t>(Constant->getLimitedValue()));
  else if (const auto *Name =
               dyn_cast<DeclRefExpr>(Subscript->IgnoreParenImpCasts()))
    Path->emplace_back(Name->getDecl());
  else
    return std::nullopt;
  return Path;
}

static std::optional<AccessPath> pathOfObject(const Expr *E, ASTContext &AST) {
  if (isa<MaterializeTemporaryExpr>(E))
    return std::nullopt;
  E = E->IgnoreParenImpCasts();
  if (isa<CXXThisExpr>(E))
    return AccessPath{nullptr};
  if (const auto *Name = dyn_cast<DeclRefExpr>(E))
    return AccessPath{Name->getDecl()->getCanonicalDecl()};
  if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E))
    return pathOfPointee(Element->getBase(), AST, Element->getIdx());
  if (const auto *Star = dyn_cast<UnaryOperator>(E);
      Star && Star->getOpcode() == UO_Deref)
    return pathOfPointee(Star->getSubExpr(), AST);
  const auto *Part = dyn_cast<MemberExpr>(E);
  if (!Part)
    return std::nullopt;
  std::optional<AccessPath> Path = Part->isArrow()
                                       ? pathOfPointee(Part->getBase(), AST)
                                       : pathOfObject(Part->getBase(), AST);
  if (Path)
    Path->emplace_back(Part->getMemberDecl());
  return Path;
}

/// Whether one object is, or is a part of, the other.
static bool overlap(const AccessPath &A, const AccessPath &B) {
  size_t Common = std::min(A.size(), B.size());
  return std::equal(A.begin(), A.begin() + Common, B.begin());
}

static CallSite describeCall(const CallExpr &Call, ASTContext &AST) {
  CallSite Site;
  std::vector<std::pair<std::string, AccessPath>> Objects;
  auto Add = [&](StringRef Name, const Expr *Argument, bool IsPointer) {
    std::optional<AccessPath> Path =
        IsPointer ? pathOfPointee(Argument, AST) : pathOfObject(Argument, AST);
    if (!Path)
      return;
    for (const auto &[Other, OtherPath] : Objects)
      if (overlap(*Path, OtherPath))
        Site.Overlaps.emplace_back(Other, Name);
    if (const auto *Root =
            dyn_cast_or_null<VarDecl>(std::get<const Decl *>(Path->front()));
        Root && Root->hasGlobalStorage() && !Root->getType()->isPointerType())
      Site.Overlaps.emplace_back(Name, Root->getName());
    Objects.emplace_back(Name, std::move(*Path));
  };
  auto [Object, Arguments] = splitArguments(Call);
  if (Object)
    Add("this", Object, Object->getType()->isPointerType());
  for (auto [Parameter, Argument] : llvm::zip(
           Call.getDirectCallee()->getDefinition()->parameters(), Arguments)) {
    QualType T = Parameter->getType();
    if (T->isReferenceType() || T->isPointerType())
      Add(Parameter->getName(), Argument, T->isPointerType());
    else if (T->isSignedIntegerType())
      if (auto Value = Argument->getIntegerConstantExpr(AST);
          Value && Value->isMinSignedValue())
        Site.Minimums.push_back(Parameter->getNameAsString());
  }
  return Site;
}

void findCallSites(Unit &File, ArrayRef<const FunctionDecl *> Entries) {
  llvm::DenseMap<const Decl *, Entry *> Called;
  for (auto [Function, Described] : llvm::zip(Entries, File.Result.Entries))
    Called[writtenDecl(*Function)] = &Described;
  auto Visit = [&](const Stmt &Node) {
    const auto *Call = dyn_cast<CallExpr>(&Node);
    const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
    Entry *Described = Callee && Callee->getDefinition()
                           ? Called.lookup(writtenDecl(*Callee))
                           : nullptr;
    if (!Described)
      return false;
    CallSite Site = describeCall(*Call, File.AST);
    Site.At = File.locate(Call->getExprLoc());
    if (!Site.Overlaps.empty() || !Site.Minimums.empty())
      Described->Calls.push_back(std::move(Site));
    return false;
  };
  for (const FunctionDecl *Caller : File.Code.Functions)
    if (!Caller->isDependentContext() && !isInSystemHeader(*Caller))
      anyNode(Caller->getBody(), Visit);
}

} // namespace symflat::frontend
