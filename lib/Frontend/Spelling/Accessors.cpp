//===- Accessors.cpp - Finds the public way to private fields -------------===//
//
// A member function can only be inlined into an outsider if the fields that it
// uses can be written down there, as in "p[0]" or "p.x()".
//
//===----------------------------------------------------------------------===//

#include "AST/Evaluation.h"
#include "Spelling/Types.h"

#include "clang/AST/DeclTemplate.h"

#include <set>

using namespace clang;

namespace symflat::frontend {

/// The definition of \p F as written, which exists even if it was never used.
static const FunctionDecl *writtenDefinition(const FunctionDecl &F) {
  return cast<FunctionDecl>(writtenDecl(F))->getDefinition();
}

static const Stmt *onlyStatement(const FunctionDecl &F) {
  const auto *Body = dyn_cast_or_null<CompoundStmt>(F.getBody());
  return Body && Body->size() == 1 ? Body->body_front() : nullptr;
}

static bool isOwnField(const Expr *E, const FieldDecl &Field) {
  const auto *Member =
      dyn_cast_or_null<MemberExpr>(E ? E->IgnoreParenImpCasts() : nullptr);
  return Member && isa<CXXThisExpr>(Member->getBase()->IgnoreParenImpCasts()) &&
         Member->getMemberDecl()->getDeclName() == Field.getDeclName();
}

static bool isParameter(const Expr *E, const FunctionDecl &F, unsigned I) {
  E = E->IgnoreUnlessSpelledInSource();
  if (const auto *List = dyn_cast<InitListExpr>(E);
      List && List->getNumInits() == 1)
    return isParameter(List->getInit(0), F, I);
  if (const auto *List = dyn_cast<ParenListExpr>(E);
      List && List->getNumExprs() == 1)
    return isParameter(List->getExpr(0), F, I);
  const auto *Name = dyn_cast<DeclRefExpr>(E);
  return Name && I < F.getNumParams() && Name->getDecl() == F.getParamDecl(I);
}

static bool isElementOf(const Expr *E, const FieldDecl &Field,
                        const FunctionDecl &F) {
  E = E->IgnoreParenImpCasts();
  if (const auto *Subscript = dyn_cast<ArraySubscriptExpr>(E))
    return isOwnField(Subscript->getLHS(), Field) &&
           isParameter(Subscript->getRHS(), F, 0);
  const auto *Call = dyn_cast<CXXOperatorCallExpr>(E);
  return Call && Call->getOperator() == OO_Subscript &&
         Call->getNumArgs() == 2 && isOwnField(Call->getArg(0), Field) &&
         isParameter(Call->getArg(1), F, 0);
}

bool findAccessors(const FieldDecl &Field, ir::Member &Result) {
  const auto *Class = dyn_cast<CXXRecordDecl>(Field.getParent());
  if (!Class || !Field.getIdentifier())
    return false;
  ASTContext &AST = Field.getASTContext();
  auto Carries = [&](QualType T) {
    return AST.hasSameUnqualifiedType(T.getNonReferenceType(), Field.getType());
  };
  bool IsArray = Field.getType()->isConstantArrayType() ||
                 isStandard(Field.getType()->getAsRecordDecl(), {"array"});
  const FunctionDecl *Reader = nullptr;
  std::set<std::string> Writers;
  std::set<std::string> Others;
  std::string Setter;
  for (const CXXMethodDecl *Method : Class->methods()) {
    const FunctionDecl *Written = writtenDefinition(*Method);
    const Stmt *Only = Written ? onlyStatement(*Written) : nullptr;
    if (Method->getAccess() != AS_public || Method->isVirtual() ||
        Method->getRefQualifier())
      Only = nullptr;
    const auto *Return = dyn_cast_or_null<ReturnStmt>(Only);
    const auto *Store = dyn_cast_or_null<BinaryOperator>(Only);
    QualType Returned = Method->getReturnType();
    bool Exposes =
        Return && Return->getRetValue() &&
        (Method->getOverloadedOperator() == OO_Subscript
             ? IsArray && isElementOf(Return->getRetValue(), Field, *Written)
             : Method->getIdentifier() && Method->param_empty() &&
                   Carries(Returned) &&
                   isOwnField(Return->getRetValue(), Field));
    if (Exposes && Method->isConst() && !Reader)
      Reader = Method;
    else if (Exposes && Returned->isLValueReferenceType() &&
             !Returned->getPointeeType().isConstQualified())
      Writers.insert(Method->getNameAsString());
    else if (Store && Store->getOpcode() == BO_Assign &&
             Method->getNumParams() == 1 && Method->getIdentifier() &&
             Carries(Method->getParamDecl(0)->getType()) &&
             isOwnField(Store->getLHS(), Field) &&
             isParameter(Store->getRHS(), *Written, 0))
      Setter = Method->getName();
    else if (!Exposes &&
             (Method->param_empty() || Method->isOverloadedOperator()))
      Others.insert(Method->getNameAsString());
  }
  if (!Reader || Others.contains(Reader->getNameAsString()))
    return false;
  Result.Spelling =
      Reader->getIdentifier() ? Reader->getNameAsString() + "()" : "";
  if (Writers.contains(Reader->getNameAsString()))
    return true;
  Result.Setter = Setter;
  Result.IsReadOnly = Setter.empty() || !Field.getType()->isScalarType();
  return !Result.IsReadOnly;
}

static bool hasEmptyBody(const FunctionDecl *F) {
  const auto *Body = F ? dyn_cast_or_null<CompoundStmt>(F->getBody()) : nullptr;
  return Body && Body->body_empty();
}

bool hasMemberwiseConstructor(const CXXRecordDecl &Class) {
  if (isStandard(&Class, {"pair"}))
    return true;
  std::vector<const FieldDecl *> Fields(Class.field_begin(), Class.field_end());
  return llvm::any_of(
      Class.ctors(), [&](const CXXConstructorDecl *Constructor) {
        const auto *Written =
            cast_or_null<CXXConstructorDecl>(writtenDefinition(*Constructor));
        if (Constructor->getAccess() != AS_public || !hasEmptyBody(Written) ||
            Constructor->getNumParams() != Fields.size() ||
            Written->getNumCtorInitializers() != Fields.size())
          return false;
        return llvm::all_of(
            Written->inits(), [&](const CXXCtorInitializer *Init) {
              unsigned I =
                  Init->getMember() ? Init->getMember()->getFieldIndex() : 0;
              QualType Given = Constructor->getParamDecl(I)->getType();
              return Init->getMember() &&
                     isParameter(Init->getInit(), *Written, I) &&
                     (!Given->isReferenceType() ||
                      Given->getPointeeType().isConstQualified()) &&
                     Class.getASTContext().hasSameUnqualifiedType(
                         Given.getNonReferenceType(), Fields[I]->getType());
            });
      });
}

namespace {
/// Decides whether constructing an object one time more or less can be noticed.
/// It reads templates as written, as their constructors may never have been
/// instantiated.
class PurityChecker {
public:
  bool isPure(const CXXConstructorDecl &Constructor) {
    const auto *Written =
        cast_or_null<CXXConstructorDecl>(writtenDefinition(Constructor));
    return Written && isPure(Written->getBody()) &&
           llvm::all_of(Written->inits(),
                        [&](const CXXCtorInitializer *Init) {
                          return isPure(Init->getInit());
                        }) &&
           llvm::all_of(Written->parameters(), [&](const ParmVarDecl *P) {
             return isPure(P->getInit());
           });
  }

  bool hasPureParts(const CXXRecordDecl &Class) {
    auto IsPurePart = [&](QualType T) {
      const CXXRecordDecl *Part =
          T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
      return !Part || hasPureDefault(*Part);
    };
    // Until it is used, a member of a template has its initializer only there.
    const CXXRecordDecl *Written = Class.getTemplateInstantiationPattern();
    return llvm::all_of(Class.bases(),
                        [&](const CXXBaseSpecifier &Base) {
                          return IsPurePart(Base.getType());
                        }) &&
           llvm::all_of(Class.fields(),
                        [&](const FieldDecl *Field) {
                          return IsPurePart(Field->getType());
                        }) &&
           (isInSystemHeader(Class) ||
            llvm::all_of((Written ? *Written : Class).fields(),
                         [&](const FieldDecl *Field) {
                           return isPure(Field->getInClassInitializer());
                         }));
  }

  bool hasPureDefault(const CXXRecordDecl &Class) {
    // In a template, "constexpr" promises nothing.
    if (!Class.hasNonTrivialDefaultConstructor() ||
        (Class.hasConstexprDefaultConstructor() &&
         !Class.getTemplateInstantiationPattern()))
      return true;
    // A constructor that comes back to itself is not.
    if (auto [Known, IsNew] = Classes.try_emplace(&Class, false); !IsNew)
      return Known->second;
    bool IsPure = hasPureParts(Class) &&
                  (isInSystemHeader(Class) ||
                   llvm::all_of(Class.decls(), [&](const Decl *D) {
                     const auto *Maker = dyn_cast_or_null<CXXConstructorDecl>(
                         D->getAsFunction());
                     return !Maker || !Maker->isDefaultConstructor() ||
                            !Maker->isUserProvided() || isPure(*Maker);
                   }));
    return Classes[&Class] = IsPure;
  }

private:
  bool isPure(const Stmt *Code) {
    return !anyEvaluated(Code, [&](const Stmt &Node) {
      // This is how a template makes its numbers, as in "T(0)".
      if (isa<CXXUnresolvedConstructExpr>(Node))
        return false;
      auto [IsKnown, Callee, V] = effectOf(Node);
      const auto *Maker = dyn_cast_or_null<CXXConstructorDecl>(Callee);
      bool IsPureCall = Maker && (Maker->isTrivial() ||
                                  (Maker->isDefaultConstructor() &&
                                   hasPureDefault(*Maker->getParent())));
      return !IsKnown || (Callee && !IsPureCall) ||
             (V && V->hasGlobalStorage() &&
              (!V->getType().isConstQualified() ||
               V->getType()->isPointerType()));
    });
  }

  llvm::SmallDenseMap<const CXXRecordDecl *, bool> Classes;
};
} // namespace

bool hasPureDefaultConstructor(const CXXRecordDecl &Class) {
  return PurityChecker().hasPureDefault(Class);
}

/// Whether \p Constructor is defined for arguments that are all zero.
static bool acceptsZeros(const CXXConstructorDecl &Constructor) {
  const auto *Written =
      cast<CXXConstructorDecl>(writtenDefinition(Constructor));
  auto MayFail = [](const Stmt *Code) {
    return anyNode(Code, [](const Stmt &Node) {
      const auto *Binary = dyn_cast<BinaryOperator>(&Node);
      return isa<ArraySubscriptExpr, WhileStmt, DoStmt, ForStmt>(Node) ||
             (Binary &&
              llvm::is_contained({BO_Div, BO_Rem, BO_DivAssign, BO_RemAssign},
                                 Binary->getOpcode()));
    });
  };
  return !MayFail(Written->getBody()) &&
         llvm::none_of(Written->inits(), [&](const CXXCtorInitializer *Init) {
           return MayFail(Init->getInit());
         });
}

const CXXConstructorDecl *findPureConstructor(const CXXRecordDecl &Class) {
  auto TakesNumber = [](const ParmVarDecl *Parameter) {
    QualType T = Parameter->getType();
    return T.getNonReferenceType()->isBuiltinType() &&
           T.getNonReferenceType()->isArithmeticType() &&
           (!T->isReferenceType() || T->getPointeeType().isConstQualified());
  };
  for (const CXXConstructorDecl *Constructor : Class.ctors())
    if (Constructor->getAccess() == AS_public && !Constructor->isDeleted() &&
        llvm::all_of(Constructor->parameters(), TakesNumber) &&
        PurityChecker().isPure(*Constructor) && acceptsZeros(*Constructor) &&
        PurityChecker().hasPureParts(Class))
      return Constructor;
  return nullptr;
}

} // namespace symflat::frontend
