//===- Describe.cpp - From Clang's declarations to a Unit's ---------------===//

#include "Model/Describe.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/Expr.h"
#include "clang/AST/GlobalDecl.h"
#include "clang/AST/RecordLayout.h"
#include "clang/AST/VTableBuilder.h"
#include "clang/CodeGen/CGFunctionInfo.h"
#include "clang/CodeGen/CodeGenABITypes.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

namespace symflat::check::ast {

using namespace clang;

static PrintingPolicy namingPolicy(const Decl &D) {
  PrintingPolicy Policy = D.getASTContext().getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  Policy.AnonymousTagLocations = false;
  return Policy;
}

std::string nameOf(const NamedDecl &D, bool TemplateArguments) {
  std::string Name;
  if (TemplateArguments) {
    llvm::raw_string_ostream OS(Name);
    D.getNameForDiagnostic(OS, namingPolicy(D), /*Qualified=*/true);
    return Name;
  }
  Name = D.getNameAsString();
  for (const DeclContext *C = D.getDeclContext(); C; C = C->getParent())
    if (const auto *Scope = dyn_cast<NamedDecl>(C))
      if (Scope->getIdentifier() && !C->isInlineNamespace())
        Name.insert(0, Scope->getNameAsString() + "::");
  return Name;
}

std::string signatureOf(const FunctionDecl &Function) {
  std::vector<std::string> Types;
  for (const ParmVarDecl *P : Function.parameters())
    Types.push_back(
        P->getType().getCanonicalType().getUnqualifiedType().getAsString(
            namingPolicy(Function)));
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  return "(" + llvm::join(Types, ", ") +
         (Method && Method->isConst() ? ") const" : ")");
}

/// What the vtable of \p Class holds, in order.
static std::vector<const CXXMethodDecl *>
virtualFunctionsOf(const CXXRecordDecl &Class) {
  std::vector<const CXXMethodDecl *> Functions;
  if (!Class.isDynamicClass())
    return Functions;
  auto *Tables =
      cast<ItaniumVTableContext>(Class.getASTContext().getVTableContext());
  for (const VTableComponent &Slot :
       Tables->getVTableLayout(&Class).vtable_components())
    if (Slot.isFunctionPointerKind())
      Functions.push_back(Slot.getFunctionDecl());
  return Functions;
}

std::string overridersOf(const CXXRecordDecl &Class) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  for (const CXXMethodDecl *Method : virtualFunctionsOf(Class)) {
    OS << nameOf(*Method) << signatureOf(*Method) << '\n';
    // A member of a template that is not instantiated has no IR to compare.
    const FunctionDecl *Pattern = Method->getTemplateInstantiationPattern();
    if (Pattern && Pattern->getBody())
      Pattern->getBody()->printPretty(OS, nullptr, namingPolicy(Class));
  }
  return Text;
}

std::vector<std::string> vtableOf(const CXXRecordDecl &Class,
                                  CodeGenerator &Generator) {
  const VTableLayout &Layout =
      cast<ItaniumVTableContext>(Class.getASTContext().getVTableContext())
          ->getVTableLayout(&Class);
  std::vector<std::string> Symbols;
  if (Class.isAbstract() || Layout.getNumVTables() != 1 ||
      !Layout.vtable_thunks().empty())
    return Symbols;
  for (const CXXMethodDecl *Method : virtualFunctionsOf(Class))
    Symbols.emplace_back(isa<CXXDestructorDecl>(Method)
                             ? ""
                             : Generator.GetMangledName(GlobalDecl(Method)));
  return Symbols;
}

bool hasTryBlock(const Stmt *Code) {
  return Code && (Code->getStmtClass() == Stmt::CXXTryStmtClass ||
                  llvm::any_of(Code->children(), hasTryBlock));
}

bool asksIfConstant(const Stmt *Code) {
  if (!Code)
    return false;
  if (const auto *If = dyn_cast<IfStmt>(Code); If && If->isConsteval())
    return true;
  // The builtin, and the function of the standard library that wraps it.
  if (const auto *Name = dyn_cast<DeclRefExpr>(Code))
    if (const IdentifierInfo *Spelling = Name->getDecl()->getIdentifier())
      return Spelling->getName().ends_with("is_constant_evaluated");
  return llvm::any_of(Code->children(), asksIfConstant);
}

/// Adds the classes that a caller can get at from a value of type \p T.
static void addClassesIn(QualType T,
                         llvm::SetVector<const CXXRecordDecl *> &Classes) {
  while (!T->getPointeeType().isNull() || T->isArrayType())
    T = T->isArrayType() ? QualType(T->getBaseElementTypeUnsafe(), 0)
                         : T->getPointeeType();
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class || !Classes.insert(Class))
    return;
  if (const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(Class))
    for (const TemplateArgument &Given : Instance->getTemplateArgs().asArray())
      if (Given.getKind() == TemplateArgument::Type)
        addClassesIn(Given.getAsType(), Classes);
  if (!Class->hasDefinition())
    return;
  for (const CXXBaseSpecifier &Base : Class->bases())
    addClassesIn(Base.getType(), Classes);
  for (const FieldDecl *Field : Class->fields())
    addClassesIn(Field->getType(), Classes);
  if (Class->isLocalClass())
    for (const CXXMethodDecl *Method : Class->methods())
      addClassesIn(Method->getReturnType(), Classes);
}

/// For EntryPoint::LocalMembers. Has \p Generator define them.
static std::vector<std::string> localMembersOf(QualType Result,
                                               CodeGenerator &Generator) {
  llvm::SetVector<const CXXRecordDecl *> Classes;
  addClassesIn(Result, Classes);
  std::vector<std::string> Symbols;
  for (const CXXRecordDecl *Class : Classes) {
    if (!Class->isLocalClass())
      continue;
    for (const Decl *Member : Class->decls()) {
      const FunctionDecl *Method = Member->getAsFunction();
      if (!Method || Method->isImplicit() || !Method->isUserProvided())
        continue;
      if (Method->isTemplated() || Method->isConsteval()) {
        Symbols.emplace_back();
        continue;
      }
      GlobalDecl Which;
      if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(Method))
        Which = GlobalDecl(Constructor, Ctor_Base);
      else if (const auto *Destructor = dyn_cast<CXXDestructorDecl>(Method))
        Which = GlobalDecl(Destructor, Dtor_Base);
      else
        Which = GlobalDecl(Method);
      Symbols.emplace_back(Generator.GetAddrOfGlobal(Which, false)->getName());
    }
  }
  return Symbols;
}

uint64_t Describer::sizeOf(QualType T) const {
  if (T->isIncompleteType() || T->isFunctionType() || !T->isConstantSizeType())
    return 0;
  return AST.getTypeSizeInChars(T).getQuantity();
}

const Shape &Describer::bytes(uint64_t Count) {
  return Shapes.array(Shapes.integer(1, 8, false), Count);
}

const Shape &Describer::pointerTo(const Shape &Element, bool Indexable,
                                  bool Nullable) {
  return Shapes.add({.Is = Shape::Pointer,
                     .Size = sizeof(void *),
                     .Element = &Element,
                     .Nullable = Nullable,
                     .Indexable = Indexable});
}

static uint64_t widthOf(const FieldDecl &BitField) {
  return BitField.getBitWidth()
      ->EvaluateKnownConstInt(BitField.getASTContext())
      .getZExtValue();
}

/// The bits of that \p Byte of \p Record that no named bit-field has.
static uint8_t paddingAt(const RecordDecl &Record, uint64_t Byte) {
  uint8_t Padding = 0xFF;
  for (const FieldDecl *Field : Record.fields()) {
    if (!Field->isBitField() || !Field->getIdentifier())
      continue;
    uint64_t First = Record.getASTContext().getFieldOffset(Field);
    uint64_t End = std::min(First + widthOf(*Field), 8 * Byte + 8);
    for (uint64_t Bit = std::max(First, 8 * Byte); Bit < End; ++Bit)
      Padding &= ~(1U << Bit % 8);
  }
  return Padding;
}

void Describer::addFields(const RecordDecl &Record, Shape &Result) {
  const ASTRecordLayout &Layout = AST.getASTRecordLayout(&Record);
  if (const auto *Class = dyn_cast<CXXRecordDecl>(&Record)) {
    // The caller chooses the dynamic type: virtual calls are outside calls.
    if (Layout.hasOwnVFPtr())
      Result.Fields.push_back(
          {"vtable", 0,
           &pointerTo(pointerTo(Shapes.add({}), false, false), true, false)});
    for (const CXXBaseSpecifier &Base : Class->bases())
      Result.Fields.push_back(
          {"",
           uint64_t(
               Layout.getBaseClassOffset(Base.getType()->getAsCXXRecordDecl())
                   .getQuantity()),
           &shapeOf(Base.getType())});
  }
  uint64_t Covered = 0;
  for (const FieldDecl *Field : Record.fields()) {
    uint64_t Bit = Layout.getFieldOffset(Field->getFieldIndex());
    // Users index a std::array; they never name its one member.
    std::string Name = Record.isInStdNamespace() && Record.getName() == "array"
                           ? ""
                           : Field->getNameAsString();
    if (!Field->isBitField()) {
      Result.Fields.push_back({Name, Bit / 8, &shapeOf(Field->getType())});
      const auto *Array = AST.getAsArrayType(Field->getType());
      Result.Flexible = Array && !sizeOf(Field->getType()) && !Record.isUnion()
                            ? &shapeOf(Array->getElementType())
                            : nullptr;
      continue;
    }
    Result.Flexible = nullptr;
    uint64_t Begin = std::max(Bit / 8, Covered);
    Covered = llvm::divideCeil(Bit + widthOf(*Field), 8);
    for (uint64_t Byte = Begin; Byte < Covered; ++Byte)
      Result.Fields.push_back(
          {Name + "_bytes[" + std::to_string(Byte - Begin) + "]", Byte,
           &Shapes.add({.Is = Shape::Integer,
                        .Size = 1,
                        .Width = 8,
                        .Padding = paddingAt(Record, Byte)})});
  }
}

void Describer::addLabels(const RecordDecl &Record, Shape &Result) {
  const ASTRecordLayout &Layout = AST.getASTRecordLayout(&Record);
  Result.Name = nameOf(Record);
  auto Inherit = [&](const Shape &Part, uint64_t Bit, bool Mutable) {
    for (Shape::Label Inner : Part.Labels)
      if (Inner.Type) {
        Inner.Place += Bit;
        Inner.Mutable |= Mutable;
        Result.Labels.push_back(std::move(Inner));
      }
  };
  for (const FieldDecl *Field : Record.fields()) {
    uint64_t Bit = Layout.getFieldOffset(Field->getFieldIndex());
    const Shape &Type = shapeOf(Field->getType());
    if (Field->isAnonymousStructOrUnion())
      Inherit(Type, Bit, Field->isMutable());
    else if (Field->getIdentifier())
      Result.Labels.push_back({Field->getNameAsString(), Bit, &Type,
                               Field->isBitField() ? widthOf(*Field) : 0,
                               Field->isMutable()});
  }
  const auto *Class = dyn_cast<CXXRecordDecl>(&Record);
  if (!Class)
    return;
  for (const CXXBaseSpecifier &Base : Class->bases()) {
    const CXXRecordDecl *Part = Base.getType()->getAsCXXRecordDecl();
    uint64_t Bit =
        AST.toBits(Base.isVirtual() ? Layout.getVBaseClassOffset(Part)
                                    : Layout.getBaseClassOffset(Part));
    Result.Labels.push_back({nameOf(*Part), Bit, &shapeOf(Base.getType())});
    Inherit(shapeOf(Base.getType()), Bit, false);
  }
  uint64_t Slot = 0;
  for (const CXXMethodDecl *Method : virtualFunctionsOf(*Class))
    Result.Labels.push_back(
        {Method->getNameAsString() + signatureOf(*Method), Slot++});
}

bool Describer::hasMutableMember(QualType T) const {
  const CXXRecordDecl *Class = AST.getBaseElementType(T)->getAsCXXRecordDecl();
  return Class && Class->hasDefinition() && Class->hasMutableFields();
}

/// Leaves \p Union one member whose values stand for those of all.
/// \returns false if it has no such member.
static bool keepWidestMember(Shape &Union) {
  for (const Shape::Field &Member : Union.Fields) {
    uint64_t Covered = 0;
    // Integers have every pattern of bits, and tell each from the others.
    forEachScalar(*Member.Type, [&](uint64_t Offset, const Shape &S) {
      bool Fits =
          S.Is != Shape::Integer || (S.Width == 8 * S.Size && !S.Padding);
      if (S.Is != Shape::Integer)
        for (const Shape::Field &Rival : Union.Fields)
          forEachScalar(
              *Rival.Type,
              [&](uint64_t, const Shape &T) {
                Fits &= T.Is == S.Is && T.Semantics == S.Semantics;
              },
              Offset, Offset + S.Size);
      Covered += Fits ? S.Size : 0;
    });
    if (Covered == Union.Size) {
      Union.Fields = {Member};
      return true;
    }
  }
  return false;
}

Shape Describer::layOut(QualType T) {
  uint64_t Size = sizeOf(T);
  if (T->isPointerType() || T->isReferenceType())
    return {.Is = Shape::Pointer,
            .Size = sizeof(void *),
            .Nullable = T->isPointerType(),
            .Indexable = T->isPointerType()};
  // Only the C library looks into a FILE.
  if (!Size || (!AST.getFILEType().isNull() &&
                AST.hasSameUnqualifiedType(T, AST.getFILEType())))
    return {};
  if (T->isIntegralOrEnumerationType() && Size <= sizeof(Bits)) {
    Shape Result{Shape::Integer, Size, AST.getIntWidth(T),
                 T->isSignedIntegerOrEnumerationType()};
    const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl());
    if (Enum && AST.getLangOpts().CPlusPlus && !Enum->isFixed()) {
      Result.Signed = Enum->getNumNegativeBits();
      Result.Width = std::max({1U, Enum->getNumNegativeBits(),
                               Enum->getNumPositiveBits() + Result.Signed});
    }
    if (Enum) {
      Result.Name = nameOf(*Enum);
      for (const EnumConstantDecl *Item : Enum->enumerators())
        Result.Labels.push_back(
            {Item->getNameAsString(),
             Item->getInitVal().extOrTrunc(64).getZExtValue()});
    }
    return Result;
  }
  if (T->isRealFloatingType())
    return {.Is = Shape::Float,
            .Size = Size,
            .Semantics = &AST.getFloatTypeSemantics(T)};
  QualType Element;
  if (const auto *Array = AST.getAsArrayType(T))
    Element = Array->getElementType();
  else if (const auto *Complex = T->getAs<ComplexType>())
    Element = Complex->getElementType();
  else if (const auto *Vector = T->getAs<clang::VectorType>())
    Element = Vector->getElementType();
  if (!Element.isNull())
    return {.Is = Shape::Array, .Size = Size, .Element = &shapeOf(Element)};
  const RecordDecl *Record = T->getAsRecordDecl();
  if (!Record)
    return bytes(Size);
  Record = Record->getDefinition();
  // Where a virtual base lies depends on the whole object.
  const auto *Class = dyn_cast<CXXRecordDecl>(Record);
  bool HasFixedLayout = !Class || !Class->getNumVBases();
  Shape Result{.Size = Size};
  if (HasFixedLayout)
    addFields(*Record, Result);
  if (!HasFixedLayout || (Record->isUnion() && !keepWidestMember(Result)))
    Result = bytes(Size);
  addLabels(*Record, Result);
  Result.Spelling = T.getUnqualifiedType().getAsString(namingPolicy(*Record));
  return Result;
}

const Shape &Describer::shapeOf(QualType T) {
  T = T.getCanonicalType();
  if (const Shape *Found = Known.lookup(T.getTypePtr()))
    return *Found;
  ++Depth;
  Shape &New = Shapes.add(layOut(T));
  --Depth;
  Known[T.getTypePtr()] = &New;
  if (New.Is == Shape::Pointer)
    Dangling.emplace_back(&New, T->getPointeeType());
  // A pointee may be the record that is being laid out, so it waits for that.
  while (!Depth && !Dangling.empty()) {
    auto [Pointer, Pointee] = Dangling.back();
    Dangling.pop_back();
    Pointer->Element =
        &shapeOf(Pointee->isVoidType() ? AST.UnsignedCharTy : Pointee);
  }
  return New;
}

static bool setPassing(Parameter &P, const CodeGen::ABIArgInfo &Info) {
  if (Info.isIndirect()) {
    P.Passed = Parameter::InMemory;
  } else if (Info.isDirect() || Info.isExtend()) {
    P.Passed = Parameter::InRegisters;
    P.Coerced = Info.getCoerceToType();
    P.Offset = Info.getDirectOffset();
    P.Flattened =
        Info.isDirect() && Info.getCanBeFlattened() && P.Coerced->isStructTy();
  }
  return P.Passed != Parameter::Ignored || Info.isIgnore();
}

static const CXXMethodDecl *withThis(const FunctionDecl &Function) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
  return Method && Method->isImplicitObjectMemberFunction() ? Method : nullptr;
}

static std::string defaultOf(const ParmVarDecl &P) {
  if (!P.hasDefaultArg() || P.hasUnparsedDefaultArg())
    return "";
  const Expr *Value = P.hasUninstantiatedDefaultArg()
                          ? P.getUninstantiatedDefaultArg()
                          : P.getDefaultArg();
  const ASTContext &AST = P.getASTContext();
  Expr::EvalResult Known;
  if (!Value->isInstantiationDependent() &&
      Value->EvaluateAsRValue(Known, AST) && !Known.HasSideEffects)
    return Known.Val.getAsString(AST, Value->getType());
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  Value->printPretty(OS, nullptr, namingPolicy(P));
  return Text;
}

llvm::Expected<EntryPoint> Describer::entry(const FunctionDecl &Function,
                                            CodeGenerator &Generator) {
  EntryPoint Result{nameOf(Function), signatureOf(Function)};
  auto Refuse = [&](const char *Why) {
    return llvm::createStringError("cannot run '" + Result.Name + "': " + Why);
  };
  const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Function);
  if (isa<CXXDestructorDecl>(Function))
    return Refuse("it is a destructor");
  if (Constructor && Constructor->getParent()->getNumVBases())
    return Refuse("it constructs a class with virtual bases");
  if (Function.isVariadic() || Function.isConsteval())
    return Refuse("it is variadic or consteval");
  if (Function.isMultiVersion())
    return Refuse("it has versions for several processors");
  GlobalDecl Emitted =
      Constructor ? GlobalDecl(Constructor, Ctor_Base) : GlobalDecl(&Function);
  Result.Symbol = Generator.GetAddrOfGlobal(Emitted, false)->getName();

  const CXXMethodDecl *Method = withThis(Function);
  if (Method)
    Result.Parameters.push_back(
        {"this", &pointerTo(shapeOf(Method->getFunctionObjectParameterType()),
                            false, false)});
  for (const ParmVarDecl *P : Function.parameters())
    Result.Parameters.push_back(
        {.Name =
             P->getIdentifier()
                 ? P->getNameAsString()
                 : "parameter" + std::to_string(P->getFunctionScopeIndex() + 1),
         .Type = &shapeOf(P->getType()),
         .Destroyed = P->getType().isDestructedType() != QualType::DK_none,
         .Default = defaultOf(*P)});
  Result.Result = {"result", &shapeOf(Function.getReturnType())};

  Result.LocalMembers = localMembersOf(Function.getReturnType(), Generator);
  Result.IsConstexpr = Function.isConstexpr();
  for (const Attr *Promise : Function.getMostRecentDecl()->attrs())
    if (isa<AssumeAlignedAttr, AllocAlignAttr, AllocSizeAttr>(Promise)) {
      llvm::raw_string_ostream OS(Result.CallerPromises.emplace_back());
      Promise->printPretty(OS, namingPolicy(Function));
    }

  CanQualType Type = AST.getCanonicalType(Function.getType());
  auto Prototype = Type.getAs<FunctionProtoType>();
  Result.IsNoexcept =
      isNoexceptExceptionSpec(Function.getExceptionSpecType()) &&
      Function.getExceptionSpecType() != EST_NoexceptFalse;
  Result.Convention =
      Function.getType()->castAs<clang::FunctionType>()->getCallConv();
  CodeGen::CodeGenModule &Module = Generator.CGM();
  const CodeGen::CGFunctionInfo &ABI =
      Method      ? CodeGen::arrangeCXXMethodType(Module, Method->getParent(),
                                                  Prototype.getTypePtr(), Method)
      : Prototype ? CodeGen::arrangeFreeFunctionType(Module, Prototype)
                  : CodeGen::arrangeFreeFunctionType(
                        Module, Type.castAs<FunctionNoProtoType>());
  bool Understood = ABI.arg_size() == Result.Parameters.size() &&
                    setPassing(Result.Result, ABI.getReturnInfo());
  for (auto [P, Argument] : llvm::zip(Result.Parameters, ABI.arguments()))
    Understood &= setPassing(P, Argument.info);
  if (!Understood)
    return Refuse("its calling convention is not supported");
  return Result;
}

GlobalInfo Describer::global(const VarDecl &Variable,
                             ArrayRef<const FunctionDecl *> Entries) {
  GlobalInfo Result{nameOf(Variable),
                    &shapeOf(Variable.getMostRecentDecl()->getType()),
                    Variable.isExternallyVisible() ? GlobalInfo::External
                                                   : GlobalInfo::Internal,
                    Variable.getType().isConstant(AST) &&
                        !hasMutableMember(Variable.getType())};
  const VarDecl *Initialized = nullptr;
  Result.InitializedLate = AST.getLangOpts().CPlusPlus &&
                           Variable.getAnyInitializer(Initialized) &&
                           !Initialized->hasConstantInitialization() &&
                           !Initialized->getInit()->isConstantInitializer(
                               AST, Variable.getType()->isReferenceType());
  Result.HasInitializer = Variable.getAnyInitializer();
  if (Variable.isStaticLocal()) {
    Result.Visibility = GlobalInfo::StaticLocal;
    const auto *Owner =
        dyn_cast_or_null<FunctionDecl>(Variable.getParentFunctionOrMethod());
    Result.Name =
        (!Owner || llvm::is_contained(Entries, Owner) ? "static "
                                                      : nameOf(*Owner) + "::") +
        Variable.getNameAsString();
  }
  return Result;
}

CalleeInfo Describer::callee(const FunctionDecl &Function) {
  CalleeInfo Result{nameOf(Function), {}, &shapeOf(Function.getReturnType())};
  Result.Types.push_back(Result.Result);
  auto Add = [&](QualType Pointee, bool Indexable) {
    bool Const = Pointee.isConstant(AST);
    Result.Types.push_back(&shapeOf(Pointee));
    Result.Pointers.push_back(
        {sizeOf(Pointee), Indexable, !Const, Const,
         hasMutableMember(Pointee) ? Result.Types.back() : nullptr});
  };
  if (const CXXMethodDecl *Method = withThis(Function))
    Add(Method->getFunctionObjectParameterType(), false);
  for (const ParmVarDecl *P : Function.parameters())
    if (QualType T = P->getType(); T->isPointerType() || T->isReferenceType())
      Add(T->getPointeeType(), T->isPointerType());
    else
      Result.Types.push_back(&shapeOf(T));
  return Result;
}

} // namespace symflat::check::ast
