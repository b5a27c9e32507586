//===- CallTree.cpp - What a function and its helpers touch ---------------===//

#include "Effect/CallTree.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"

namespace symflat::mirror {

using namespace clang;

CallTree::CallTree(ArrayRef<const FunctionDecl *> Roots)
    : Defined(Roots.begin(), Roots.end()) {
  // The list grows meanwhile.
  for (size_t I = 0; I != Defined.size(); ++I) {
    if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Defined[I]))
      for (const CXXCtorInitializer *Initializer : Constructor->inits())
        visit(*Initializer->getInit());
    if (const Stmt *Body = Defined[I]->getBody())
      visit(*Body);
  }
}

/// The record of which \p Place is a member, or part of one.
static const RecordDecl *ownerOf(const Expr &Place) {
  const auto *Member = dyn_cast<MemberExpr>(Place.IgnoreParenImpCasts());
  const auto *Field =
      Member ? dyn_cast<FieldDecl>(Member->getMemberDecl()) : nullptr;
  return Field ? Field->getParent() : nullptr;
}

void CallTree::visit(const Stmt &Node) {
  const Decl *Named = nullptr;
  if (const auto *Name = dyn_cast<DeclRefExpr>(&Node)) {
    Named = Name->getDecl();
  } else if (const auto *Member = dyn_cast<MemberExpr>(&Node)) {
    Named = Member->getMemberDecl();
    Members.insert(Named);
    if (const RecordDecl *Owner = ownerOf(*Member); Owner && Owner->isUnion())
      Punned.insert(
          Member->getType()->getBaseElementTypeUnsafe()->getAsRecordDecl());
  } else if (const auto *Construction = dyn_cast<CXXConstructExpr>(&Node)) {
    Named = Construction->getConstructor();
  } else if (const auto *Temporary = dyn_cast<CXXBindTemporaryExpr>(&Node)) {
    Named = Temporary->getTemporary()->getDestructor();
  } else if (const auto *Default = dyn_cast<CXXDefaultArgExpr>(&Node)) {
    visit(*Default->getExpr());
  } else if (const auto *Default = dyn_cast<CXXDefaultInitExpr>(&Node)) {
    visit(*Default->getExpr());
  } else if (const auto *List = dyn_cast<InitListExpr>(&Node)) {
    // Clang may lay a constant out with a type of its own.
    if (const RecordDecl *Record = List->getType()->getAsRecordDecl();
        Record && List->isEvaluatable(Record->getASTContext()))
      Punned.insert(Record);
  } else if (const auto *Cast = dyn_cast<CastExpr>(&Node)) {
    QualType From = Cast->getSubExpr()->getType();
    if (llvm::is_contained({CK_BitCast, CK_LValueBitCast, CK_PointerToIntegral,
                            CK_LValueToRValueBitCast},
                           Cast->getCastKind()))
      Punned.insert(From->getPointeeOrArrayElementType()->getAsRecordDecl());
  } else if (const auto *Unary = dyn_cast<UnaryOperator>(&Node)) {
    // As in "(&v.x)[i]". The address of a link is taken in order to set it.
    const Expr &Operand = *Unary->getSubExpr();
    const auto *Name = dyn_cast<DeclRefExpr>(&Operand);
    if (Unary->getOpcode() == UO_AddrOf && Name &&
        isa<FieldDecl>(Name->getDecl()))
      Punned.insert(cast<FieldDecl>(Name->getDecl())->getParent());
    else if (Unary->getOpcode() == UO_AddrOf &&
             !Operand.getType()->isPointerType())
      Punned.insert(ownerOf(Operand));
  } else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(&Node)) {
    if (const auto *Address =
            dyn_cast<UnaryOperator>(Element->getBase()->IgnoreParenImpCasts());
        Address && Address->getOpcode() == UO_AddrOf)
      Punned.insert(ownerOf(*Address->getSubExpr()));
  } else if (const auto *Binary = dyn_cast<BinaryOperator>(&Node)) {
    auto IsObject = [](const Expr *E) {
      return E->IgnoreParenCasts()->getType()->isPointerType();
    };
    ComparesPointers |= Binary->isComparisonOp() &&
                        IsObject(Binary->getLHS()) &&
                        IsObject(Binary->getRHS());
  }

  if (const auto *Function = dyn_cast_or_null<FunctionDecl>(Named)) {
    if (Function->hasBody(Function))
      Defined.insert(Function);
    else if (!Function->getBuiltinID() && Function->getIdentifier() &&
             !(isa<CXXMethodDecl>(Function) &&
               cast<CXXMethodDecl>(Function)->isVirtual()))
      Outside.insert(Function->getMostRecentDecl());
  } else if (const auto *Variable = dyn_cast_or_null<VarDecl>(Named)) {
    bool IsConstant = Variable->getType().isConstant(Variable->getASTContext());
    if (Variable->isFileVarDecl() && !IsConstant)
      Globals.insert(Variable->getCanonicalDecl());
    else if (Variable->isStaticLocal() && !IsConstant)
      Statics.insert(Variable);
    else if (Variable->hasGlobalStorage())
      Punned.insert(
          Variable->getType()->getBaseElementTypeUnsafe()->getAsRecordDecl());
  }
  for (const Stmt *Child : Node.children())
    if (Child)
      visit(*Child);
}

namespace {
/// Follows a pointer parameter through the calls that it is passed to.
class ExtentFinder {
public:
  void follow(const ParmVarDecl &Pointer);
  Extent Found;

private:
  void visit(const Stmt &Node, const ParmVarDecl &Pointer);

  llvm::DenseSet<const ParmVarDecl *> Followed;
};
} // namespace

void ExtentFinder::follow(const ParmVarDecl &Pointer) {
  if (!Followed.insert(&Pointer).second)
    return;
  if (const auto *Array = Pointer.getASTContext().getAsConstantArrayType(
          Pointer.getOriginalType()))
    Found.Count = std::max(Found.Count, Array->getZExtSize());
  else if (const auto *Owner = dyn_cast<FunctionDecl>(Pointer.getDeclContext());
           Owner && Owner->doesThisDeclarationHaveABody() &&
           !isa<CXXConstructorDecl>(Owner))
    visit(*Owner->getBody(), Pointer);
  else
    Found.IsOpen |= isa<CXXConstructorDecl>(Pointer.getDeclContext());
}

void ExtentFinder::visit(const Stmt &Node, const ParmVarDecl &Pointer) {
  const auto *Call = dyn_cast<CallExpr>(&Node);
  const auto *Unary = dyn_cast<UnaryOperator>(&Node);
  const auto *Binary = dyn_cast<BinaryOperator>(&Node);
  for (const Stmt *Child : Node.children()) {
    if (!Child)
      continue;
    const auto *Value = dyn_cast<Expr>(Child);
    const auto *Name =
        Value ? dyn_cast<DeclRefExpr>(Value->IgnoreParenImpCasts()) : nullptr;
    if (!Name || Name->getDecl() != &Pointer) {
      visit(*Child, Pointer);
    } else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(&Node)) {
      std::optional<llvm::APSInt> Index =
          Element->getIdx()->getIntegerConstantExpr(Pointer.getASTContext());
      if (Index && Index->isNonNegative())
        Found.Count = std::max(Found.Count, Index->getLimitedValue() + 1);
      else
        Found.IsOpen = true;
    } else if (Call && Call->getDirectCallee() &&
               !isa<CXXOperatorCallExpr>(Call)) {
      const FunctionDecl *Callee = Call->getDirectCallee();
      Callee->hasBody(Callee);
      for (auto [Given, Taken] :
           llvm::zip(Call->arguments(), Callee->parameters()))
        if (Given == Value)
          follow(*Taken);
      Found.IsOpen |= Callee->getBuiltinID() != 0;
    } else if (Value->getType()->isPointerType()) {
      Found.IsOpen |=
          !isa<MemberExpr, IfStmt, ReturnStmt>(Node) &&
          !(Unary &&
            llvm::is_contained({UO_Deref, UO_LNot}, Unary->getOpcode())) &&
          !(Binary && (Binary->isEqualityOp() || Binary->isLogicalOp()));
    }
  }
}

Extent extentOf(const ParmVarDecl &Pointer) {
  ExtentFinder Finder;
  Finder.follow(Pointer);
  return Finder.Found;
}

} // namespace symflat::mirror
