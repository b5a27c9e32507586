//===- Evaluation.cpp - What evaluating a construct involves --------------===//

#include "AST/Evaluation.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

SmallVector<const Stmt *, 4> evaluatedChildren(const Stmt &Node) {
  SmallVector<const Stmt *, 4> Parts;
  const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(&Node);
  if (const auto *Argument = dyn_cast<CXXDefaultArgExpr>(&Node))
    Parts = {Argument->getExpr()};
  else if (const auto *Member = dyn_cast<CXXDefaultInitExpr>(&Node))
    Parts = {Member->getExpr()};
  else if (const auto *Lambda = dyn_cast<LambdaExpr>(&Node))
    llvm::append_range(Parts, Lambda->capture_inits());
  else if (const auto *Copy = dyn_cast<ArrayInitLoopExpr>(&Node))
    Parts = {Copy->getCommonExpr()->getSourceExpr(), Copy->getSubExpr()};
  else if (const auto *Generic = dyn_cast<GenericSelectionExpr>(&Node);
           Generic && !Generic->isResultDependent())
    Parts = {Generic->getResultExpr()};
  else if (!isa<CXXNoexceptExpr>(Node) && (!Size || hasVariableSize(Node)))
    llvm::append_range(Parts, Node.children());

  if (const auto *List = dyn_cast<InitListExpr>(&Node))
    Parts.push_back(List->getArrayFiller());
  if (const auto *List = dyn_cast<CXXParenListInitExpr>(&Node))
    Parts.push_back(List->getArrayFiller());
  // A binding to a tuple-like object calls its "get".
  if (const auto *Declaration = dyn_cast<DeclStmt>(&Node))
    for (const Decl *D : Declaration->decls())
      if (const auto *Whole = dyn_cast<DecompositionDecl>(D))
        for (const BindingDecl *Part : Whole->bindings())
          if (Part->getBinding() && Part->getHoldingVar())
            Parts.push_back(Part->getHoldingVar()->getInit());
  llvm::erase(Parts, nullptr);
  return Parts;
}

bool anyEvaluated(const Stmt *S, NodeTest Test) {
  SmallVector<const Stmt *, 16> Work(S ? 1 : 0, S);
  while (!Work.empty()) {
    const Stmt &Node = *Work.pop_back_val();
    if (Test(Node))
      return true;
    SmallVector<const Stmt *, 4> Parts = evaluatedChildren(Node);
    Work.append(Parts.rbegin(), Parts.rend());
  }
  return false;
}

bool anyEvaluated(const FunctionDecl &Definition, NodeTest Test) {
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Definition))
    for (const CXXCtorInitializer *Init : Constructor->inits())
      if (anyEvaluated(Init->getInit(), Test))
        return true;
  return anyEvaluated(Definition.getBody(), Test);
}

bool isNoexcept(const FunctionDecl &F) {
  const auto *Prototype = F.getType()->getAs<FunctionProtoType>();
  return Prototype &&
         !isUnresolvedExceptionSpec(Prototype->getExceptionSpecType()) &&
         Prototype->isNothrow();
}

const FunctionDecl *certainCallee(const CallExpr &Call) {
  const FunctionDecl *Callee = Call.getDirectCallee();
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Callee);
  if (!Method || !Method->isVirtual() || Method->hasAttr<FinalAttr>() ||
      Method->getParent()->hasAttr<FinalAttr>())
    return Callee;
  const auto *Member =
      dyn_cast<MemberExpr>(Call.getCallee()->IgnoreParenImpCasts());
  return Member && Member->hasQualifier() ? Callee : nullptr;
}

/// Whether a call evaluates a size with an effect, as in "int a[n++]".
static bool hasSizeWithEffect(const ParmVarDecl *Parameter) {
  const ASTContext &AST = Parameter->getASTContext();
  for (QualType T = Parameter->getOriginalType();
       !T.isNull() && T->isVariablyModifiedType();) {
    const VariableArrayType *Varying = AST.getAsVariableArrayType(T);
    if (Varying && Varying->getSizeExpr() &&
        Varying->getSizeExpr()->HasSideEffects(AST))
      return true;
    T = T->isArrayType() ? AST.getAsArrayType(T)->getElementType()
                         : T->getPointeeType();
  }
  return false;
}

const FunctionDecl *certainDefinition(const FunctionDecl &F) {
  const FunctionDecl *Definition = F.getDefinition();
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  // The bodies of these leave out what the compiler adds to them.
  bool IsPartial =
      isa<CXXDestructorDecl>(F) || (Method && Method->isLambdaStaticInvoker());
  return Definition && Definition->getBody() && !IsPartial &&
                 llvm::none_of(Definition->parameters(), hasSizeWithEffect) &&
                 hasOnlyHarmlessAttributes(*Definition->getMostRecentDecl()) &&
                 hasOnlyHarmlessAttributes(*Definition)
             ? Definition
             : nullptr;
}

bool hasOnlyHarmlessAttributes(const Decl &D) {
  return llvm::all_of(D.attrs(), [](const Attr *A) {
    // For diagnostics and tools.
    return isa<AcquireCapabilityAttr, AnalyzerNoReturnAttr, AnnotateAttr,
               ArtificialAttr, AvailabilityAttr, ConstInitAttr, DeprecatedAttr,
               DiagnoseIfAttr, FinalAttr, FormatArgAttr, FormatAttr,
               LifetimeBoundAttr, LockReturnedAttr, LocksExcludedAttr,
               NoDebugAttr, NoInstrumentFunctionAttr, NoProfileFunctionAttr,
               NoThreadSafetyAnalysisAttr, OverrideAttr, ReinitializesAttr,
               ReleaseCapabilityAttr, RequiresCapabilityAttr, SuppressAttr,
               UnusedAttr, WarnUnusedResultAttr>(A) ||
           // Hints and promises to the optimizer.
           isa<AlignedAttr, AllocAlignAttr, AllocSizeAttr, AlwaysInlineAttr,
               AssumeAlignedAttr, BuiltinAttr, C11NoReturnAttr,
               CXX11NoReturnAttr, ColdAttr, ConstAttr, FlattenAttr, HotAttr,
               LeafAttr, MinSizeAttr, MinVectorWidthAttr, NoBuiltinAttr,
               NoInlineAttr, NoReturnAttr, NoStackProtectorAttr, NoThrowAttr,
               NonNullAttr, OptimizeNoneAttr, PureAttr, RestrictAttr,
               ReturnsNonNullAttr, UninitializedAttr>(A) ||
           // How it is found and placed.
           isa<AbiTagAttr, CUDADeviceAttr, CUDAHostAttr, ConstructorAttr,
               DLLExportAttr, DLLImportAttr, DestructorAttr, EnableIfAttr,
               ExcludeFromExplicitInstantiationAttr, GNUInlineAttr,
               InternalLinkageAttr, OverloadableAttr, RetainAttr, SectionAttr,
               UsedAttr, VisibilityAttr>(A) ||
           // The floating-point rules are compared where it matters.
           isa<StrictFPAttr>(A) || (isa<AsmLabelAttr>(A) && A->isInherited());
  });
}

bool isInitializedOnUse(const VarDecl &V) {
  if (V.getTLSKind() != VarDecl::TLS_Dynamic || V.isStaticLocal())
    return false;
  const VarDecl *Definition = V.getDefinition();
  return V.getType().isDestructedType() ||
         (Definition ? Definition->hasInit() &&
                           !Definition->hasConstantInitialization()
                     : !V.hasAttr<ConstInitAttr>());
}

bool hasVariableSize(const Stmt &Node) {
  auto Varies = [](QualType T) {
    return T.getNonReferenceType()->isVariablyModifiedType();
  };
  if (const auto *Declaration = dyn_cast<DeclStmt>(&Node))
    return llvm::any_of(Declaration->decls(), [&](const Decl *D) {
      const auto *Alias = dyn_cast<TypedefNameDecl>(D);
      return Alias ? Varies(Alias->getUnderlyingType())
                   : isa<VarDecl>(D) && Varies(cast<VarDecl>(D)->getType());
    });
  if (const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(&Node))
    return Varies(Size->getTypeOfArgument());
  return isa<ExplicitCastExpr, CompoundLiteralExpr, VAArgExpr>(Node) &&
         Varies(cast<Expr>(Node).getType());
}

/// Whether a conversion of the kind \p Kind only computes a value or an address
/// from its operand. One between pointers and integers hides where they lead.
static bool isPlainConversion(CastKind Kind) {
  switch (Kind) {
  case CK_NoOp:
  case CK_ToVoid:
  case CK_ToUnion:
  case CK_LValueToRValue:
  case CK_BitCast:
  case CK_LValueBitCast:
  case CK_LValueToRValueBitCast:
  case CK_ArrayToPointerDecay:
  case CK_FunctionToPointerDecay:
  case CK_BuiltinFnToFnPtr:
  case CK_BaseToDerived:
  case CK_DerivedToBase:
  case CK_UncheckedDerivedToBase:
  case CK_NullToPointer:
  case CK_PointerToBoolean:
  case CK_NullToMemberPointer:
  case CK_BaseToDerivedMemberPointer:
  case CK_DerivedToBaseMemberPointer:
  case CK_MemberPointerToBoolean:
  case CK_IntegralCast:
  case CK_IntegralToBoolean:
  case CK_IntegralToFloating:
  case CK_FloatingCast:
  case CK_FloatingToBoolean:
  case CK_FloatingToIntegral:
  case CK_BooleanToSignedIntegral:
  case CK_VectorSplat:
  case CK_FloatingRealToComplex:
  case CK_FloatingComplexToReal:
  case CK_FloatingComplexToBoolean:
  case CK_FloatingComplexCast:
  // The call is the operand of these.
  case CK_ConstructorConversion:
  case CK_UserDefinedConversion:
  // In a template as written.
  case CK_Dependent:
    return true;
  default:
    return false;
  }
}

static bool isPlainDeclaration(const Decl *D) {
  if (const auto *V = dyn_cast<VarDecl>(D))
    return !V->getType().isDestructedType() && hasOnlyHarmlessAttributes(*V);
  return isa<TypeDecl, FunctionDecl, StaticAssertDecl, BaseUsingDecl,
             UsingDirectiveDecl, NamespaceAliasDecl, EmptyDecl>(D);
}

static NodeEffect effectOfNaming(const ValueDecl *D) {
  if (const auto *Part = dyn_cast<BindingDecl>(D))
    D = Part->getDecomposedDecl();
  if (const auto *V = dyn_cast_or_null<VarDecl>(D))
    return {!isInitializedOnUse(*V), nullptr, V};
  return {isa_and_nonnull<FieldDecl, IndirectFieldDecl, FunctionDecl,
                          EnumConstantDecl, NonTypeTemplateParmDecl>(D)};
}

/// Whether \p Node may let the bits of a number be read as a pointer.
static bool mayForgePointer(const Stmt &Node) {
  auto IsData = [](QualType T) {
    const Type *Element = T->getBaseElementTypeUnsafe();
    return Element->isArithmeticType() || Element->isVectorType() ||
           Element->isVoidType();
  };
  if (const auto *Member = dyn_cast<MemberExpr>(&Node)) {
    const auto *Field = dyn_cast<FieldDecl>(Member->getMemberDecl());
    return Field && Field->getParent()->isUnion() && !IsData(Field->getType());
  }
  const auto *Cast = dyn_cast<CastExpr>(&Node);
  if (!Cast || Cast->getType()->isDependentType())
    return false;
  if (Cast->getCastKind() == CK_BitCast && Cast->getType()->isPointerType())
    return !IsData(Cast->getType()->getPointeeType());
  return (Cast->getCastKind() == CK_LValueBitCast ||
          Cast->getCastKind() == CK_LValueToRValueBitCast) &&
         !IsData(Cast->getType());
}

NodeEffect effectOf(const Stmt &Node) {
  const auto *E = dyn_cast<Expr>(&Node);
  bool HasDestructor = E && !E->getType().isNull() && E->isPRValue() &&
                       E->getType().isDestructedType();
  if (HasDestructor || hasVariableSize(Node) || mayForgePointer(Node))
    return {};
  auto Calling = [](const FunctionDecl *F) {
    return NodeEffect{F != nullptr, F};
  };
  if (const auto *Cast = dyn_cast<CastExpr>(&Node))
    return {isPlainConversion(Cast->getCastKind())};

  switch (Node.getStmtClass()) {
  case Stmt::CallExprClass:
  case Stmt::CXXMemberCallExprClass:
  case Stmt::CXXOperatorCallExprClass:
  case Stmt::UserDefinedLiteralClass:
    return Calling(certainCallee(cast<CallExpr>(Node)));
  case Stmt::CXXConstructExprClass:
  case Stmt::CXXTemporaryObjectExprClass:
    return Calling(cast<CXXConstructExpr>(Node).getConstructor());
  case Stmt::CXXInheritedCtorInitExprClass:
    return Calling(cast<CXXInheritedCtorInitExpr>(Node).getConstructor());
  case Stmt::DeclRefExprClass:
    return effectOfNaming(cast<DeclRefExpr>(Node).getDecl());
  case Stmt::MemberExprClass:
    return effectOfNaming(cast<MemberExpr>(Node).getMemberDecl());
  case Stmt::OpaqueValueExprClass:
    // Without a source it is a template argument, which may be an address.
    return {cast<OpaqueValueExpr>(Node).getSourceExpr() ||
            (E->isPRValue() && E->getType()->isArithmeticType())};
  case Stmt::DeclStmtClass:
    return {llvm::all_of(cast<DeclStmt>(Node).decls(), isPlainDeclaration)};

  // Control flow within the function.
  case Stmt::AttributedStmtClass:
  case Stmt::BreakStmtClass:
  case Stmt::CaseStmtClass:
  case Stmt::CompoundStmtClass:
  case Stmt::ContinueStmtClass:
  case Stmt::CXXForRangeStmtClass:
  case Stmt::DefaultStmtClass:
  case Stmt::DoStmtClass:
  case Stmt::ForStmtClass:
  case Stmt::GotoStmtClass:
  case Stmt::IfStmtClass:
  case Stmt::LabelStmtClass:
  case Stmt::NullStmtClass:
  case Stmt::ReturnStmtClass:
  case Stmt::StmtExprClass:
  case Stmt::SwitchStmtClass:
  case Stmt::WhileStmtClass:
  // Built-in operators.
  case Stmt::ArraySubscriptExprClass:
  case Stmt::BinaryConditionalOperatorClass:
  case Stmt::BinaryOperatorClass:
  case Stmt::CompoundAssignOperatorClass:
  case Stmt::ConditionalOperatorClass:
  case Stmt::ConvertVectorExprClass:
  case Stmt::ExtVectorElementExprClass:
  case Stmt::ShuffleVectorExprClass:
  case Stmt::UnaryOperatorClass:
  // Constants.
  case Stmt::ArrayTypeTraitExprClass:
  case Stmt::CharacterLiteralClass:
  case Stmt::ConceptSpecializationExprClass:
  case Stmt::CXXBoolLiteralExprClass:
  case Stmt::CXXNoexceptExprClass:
  case Stmt::CXXNullPtrLiteralExprClass:
  case Stmt::CXXScalarValueInitExprClass:
  case Stmt::CXXThisExprClass:
  case Stmt::FloatingLiteralClass:
  case Stmt::GNUNullExprClass:
  case Stmt::ImaginaryLiteralClass:
  case Stmt::ImplicitValueInitExprClass:
  case Stmt::IntegerLiteralClass:
  case Stmt::OffsetOfExprClass:
  case Stmt::PredefinedExprClass:
  case Stmt::RequiresExprClass:
  case Stmt::SizeOfPackExprClass:
  case Stmt::SourceLocExprClass:
  case Stmt::StringLiteralClass:
  case Stmt::TypeTraitExprClass:
  case Stmt::UnaryExprOrTypeTraitExprClass:
  // Objects that are made of their children.
  case Stmt::ArrayInitIndexExprClass:
  case Stmt::ArrayInitLoopExprClass:
  case Stmt::CompoundLiteralExprClass:
  case Stmt::CXXParenListInitExprClass:
  case Stmt::CXXStdInitializerListExprClass:
  case Stmt::InitListExprClass:
  case Stmt::LambdaExprClass:
  case Stmt::MaterializeTemporaryExprClass:
  // Nodes that stand for another one.
  case Stmt::ChooseExprClass:
  case Stmt::ConstantExprClass:
  case Stmt::CXXDefaultArgExprClass:
  case Stmt::CXXDefaultInitExprClass:
  case Stmt::CXXRewrittenBinaryOperatorClass:
  case Stmt::ExprWithCleanupsClass:
  case Stmt::GenericSelectionExprClass:
  case Stmt::ParenExprClass:
  case Stmt::ParenListExprClass:
  case Stmt::SubstNonTypeTemplateParmExprClass:
    return {/*IsKnown=*/true};
  default:
    return {};
  }
}

bool runsAuthorsCode(const FunctionDecl &F) {
  llvm::SetVector<const FunctionDecl *> Reached;
  auto IsUnknown = [&](const Stmt &Node) {
    NodeEffect Does = effectOf(Node);
    if (Does.Callee)
      Reached.insert(Does.Callee);
    return !Does.IsKnown;
  };
  Reached.insert(&F);
  for (size_t I = 0; I != Reached.size(); ++I) {
    const FunctionDecl &Next = *Reached[I];
    if (Next.isTrivial() || Next.getBuiltinID())
      continue;
    // What the library does not define in its headers is its own affair.
    if (!belongsToLibrary(Next) ||
        (Next.getDefinition() &&
         anyEvaluated(*Next.getDefinition(), IsUnknown)))
      return true;
  }
  return false;
}

} // namespace symflat::frontend
