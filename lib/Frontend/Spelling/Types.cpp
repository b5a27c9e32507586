//===- Types.cpp - Clang's types as the IR's ------------------------------===//

#include "Spelling/Types.h"

#include "AST/Search.h"

#include "clang/AST/DeclTemplate.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

static unsigned leavesOf(const ir::Type &Ty) {
  return Ty.isScalar() ? 1 : Ty.Leaves;
}

static bool overloadsAddress(const RecordDecl &Record) {
  auto Lacks = [](const CXXRecordDecl *Class) {
    return llvm::none_of(Class->methods(), [](const CXXMethodDecl *Method) {
      return Method->getOverloadedOperator() == OO_Amp && Method->param_empty();
    });
  };
  const auto *Class = dyn_cast_or_null<CXXRecordDecl>(Record.getDefinition());
  return Class && !(Lacks(Class) && Class->forallBases(Lacks));
}

static bool needsBlank(const ir::Type &Ty) {
  return !Ty.BlankInitializer.empty();
}

/// Whether the entry can declare a \p Class without an initializer.
static bool canConstructByDefault(const CXXRecordDecl &Class,
                                  const Names &Scope) {
  if (!Class.hasDefaultConstructor())
    return false;
  for (const CXXConstructorDecl *Maker : Class.ctors())
    if (Maker->isDefaultConstructor())
      return !Maker->isDeleted() && Scope.canAccess(*Maker);
  // The implicit one, which is not declared yet, needs those of the parts.
  auto CanMake = [&](QualType T) {
    const CXXRecordDecl *Part =
        T->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
    return !Part || canConstructByDefault(*Part, Scope);
  };
  return llvm::all_of(Class.bases(),
                      [&](const CXXBaseSpecifier &Base) {
                        return CanMake(Base.getType());
                      }) &&
         llvm::all_of(Class.fields(), [&](const FieldDecl *Field) {
           return Field->hasInClassInitializer() || CanMake(Field->getType());
         });
}

/// Whether an object of \p Record can be given another value.
static bool isAssignable(const RecordDecl &Record) {
  auto IsFixed = [&](QualType T) {
    const RecordDecl *Part = T->getBaseElementTypeUnsafe()->getAsRecordDecl();
    return T->isReferenceType() ||
           Record.getASTContext().getBaseElementType(T).isConstQualified() ||
           (Part && Part->getDefinition() &&
            !isAssignable(*Part->getDefinition()));
  };
  const auto *Class = dyn_cast<CXXRecordDecl>(&Record);
  return llvm::none_of(
             Record.fields(),
             [&](const FieldDecl *F) { return IsFixed(F->getType()); }) &&
         (!Class ||
          llvm::none_of(Class->bases(), [&](const CXXBaseSpecifier &B) {
            return IsFixed(B.getType());
          }));
}

/// The elements of \p Class, if it is a std::span, or a std::vector that has
/// them in a row and the usual allocator.
static QualType itemOfSequence(const CXXRecordDecl *Class) {
  const auto *Instance =
      dyn_cast_or_null<ClassTemplateSpecializationDecl>(Class);
  if (!isStandard(Instance, {"vector", "span"}))
    return {};
  const TemplateArgumentList &Arguments = Instance->getTemplateArgs();
  const QualType Item = Arguments[0].getAsType();
  const bool IsUsual =
      Class->getName() == "span" ||
      isStandard(Arguments[1].getAsType()->getAsCXXRecordDecl(), {"allocator"});
  return IsUsual && !Item->isBooleanType() && !Item.isVolatileQualified()
             ? Item
             : QualType();
}

const ir::Type &Types::get(QualType Written) {
  if (Written->isReferenceType())
    return pointerTo(Written->getPointeeType());
  Qualifiers Dropped;
  Written = AST.getUnqualifiedArrayType(Written, Dropped);
  QualType T = Written.getCanonicalType();
  const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl());
  if (Enum && Enum->isComplete() && !AST.getLangOpts().CPlusPlus)
    return get(Enum->getIntegerType());
  if (T == AST.IntTy || T == AST.BoolTy)
    return T == AST.IntTy ? Ctx.intType() : Ctx.boolType();
  if (const ir::Type *Found = Known.lookup(T))
    return *Found;

  ir::Type &Result = *Ctx.make(ir::Type());
  Known[T] = &Result;
  // Without a name, a variable of the type can still be given its value once.
  Result.Spelling = Scope.spell(T->isBuiltinType() ? T : Written)
                        .value_or(ir::Declarator::deduced());
  if (T->isVoidType()) {
    Result.Kind = ir::TypeKind::Void;
  } else if (T->isPointerType()) {
    Result.Kind = ir::TypeKind::Pointer;
    Pointees[&Result] = Written->getPointeeType();
    Result.Element = &get(Written->getPointeeType());
  } else if (const ArrayType *Array = AST.getAsArrayType(Written)) {
    const auto *Sized = dyn_cast<ConstantArrayType>(Array);
    describeArray(Array->getElementType(),
                  Sized ? Sized->getSize().getZExtValue() : 0, Result);
  } else if (const RecordDecl *Record = T->getAsRecordDecl()) {
    Result.Kind = ir::TypeKind::Record;
    Result.OverloadsAddress = overloadsAddress(*Record);
    if (Record->getDefinition() && !Record->isUnion())
      describeRecord(*Record->getDefinition(), Result);
    const auto *Class = dyn_cast<CXXRecordDecl>(Record);
    if (QualType Item = itemOfSequence(Class); !Item.isNull()) {
      Result.Item = &get(Item);
      Result.IsView = Class->getName() == "span";
      Result.NeedsInitializer |= Result.isVector();
    }
    Result.NeedsInitializer |= Record->getDefinition() && !isClosure(T) &&
                               (!isAssignable(*Record->getDefinition()) ||
                                (Class && !needsBlank(Result) &&
                                 !canConstructByDefault(*Class, Scope)));
  } else {
    describeNumber(T, Result);
  }
  Result.NeedsInitializer |= !Result.hasName() && !isClosure(T);
  return Result;
}

const ir::Type &Types::aliasFor(QualType T) {
  const ir::Type &Plain = get(T);
  std::optional<ir::Declarator> Spelling = Scope.spell(T.getUnqualifiedType());
  if (!Spelling || Spelling->Before == Plain.Spelling.Before)
    return Plain;
  const ir::Type *&Alias = Aliases[Spelling->Before];
  if (!Alias)
    Alias = Ctx.make(ir::Type{.Spelling = *Spelling});
  return *Alias;
}

void Types::describeNumber(QualType T, ir::Type &Result) {
  const std::tuple<QualType, unsigned, const char *> Ranks[] = {
      {AST.FloatTy, 1, "f"},      {AST.DoubleTy, 2, ""},
      {AST.LongDoubleTy, 3, "L"}, {AST.UnsignedIntTy, 1, "U"},
      {AST.LongTy, 2, "L"},       {AST.UnsignedLongTy, 2, "UL"},
      {AST.LongLongTy, 3, "LL"},  {AST.UnsignedLongLongTy, 3, "ULL"},
      {AST.Int128Ty, 4, ""},      {AST.UnsignedInt128Ty, 4, ""}};
  for (const auto &[Candidate, Rank, Suffix] : Ranks)
    if (Candidate == T)
      std::tie(Result.Rank, Result.LiteralSuffix) = std::pair(Rank, Suffix);
  if (T->isRealFloatingType() && Result.Rank) {
    Result.Kind = ir::TypeKind::Float;
    Result.Semantics = &AST.getFloatTypeSemantics(T);
    Result.Bits = llvm::APFloat::getSizeInBits(*Result.Semantics);
    Result.IsSigned = true;
    return;
  }
  if (!T->isIntegralOrEnumerationType() || T->isBitIntType())
    return;
  Result.Kind = ir::TypeKind::Integer;
  Result.Bits = AST.getIntWidth(T);
  Result.IsSigned = T->isSignedIntegerOrEnumerationType();
  if (const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl())) {
    Result.IsEnum = true;
    Result.Overloads = Operators.of(*Enum);
    Result.Promoted = &get(Enum->getPromotionType());
    Result.IsSigned |= !Enum->isFixed() && Result.Bits == 32 &&
                       Enum->getPromotionType() == AST.IntTy;
  }
  Result.Wraps = !Result.IsSigned || Ctx.intType().Wraps;
}

/// A value for a part of an object that is about to be filled.
static std::string blankOf(const ir::Type &Ty) {
  StringRef Blank = Ty.BlankInitializer;
  return Blank.empty()                ? "{}"
         : Blank.consume_front(" = ") ? Blank.str()
                                      : Ty.Spelling.declare() + Blank.str();
}

void Types::describeArray(QualType Element, uint64_t Length, ir::Type &Result) {
  Result.Kind = ir::TypeKind::Array;
  Result.Element = &get(Element);
  Result.Length = Length;
  Result.NeedsInitializer = Result.Element->NeedsInitializer;
  if (Length > caps::AggregateScalars ||
      Length * leavesOf(*Result.Element) > caps::AggregateScalars ||
      Element.isVolatileQualified() ||
      (Result.NeedsInitializer && Result.Element->hasName()))
    return;
  Result.Leaves = Length * leavesOf(*Result.Element);
  if (Result.Element->isScalar() ||
      Result.Element->Construct != ir::Construction::None)
    Result.Construct = ir::Construction::Braces;
  if (needsBlank(*Result.Element))
    Result.BlankInitializer =
        " = {" +
        llvm::join(std::vector(Length, blankOf(*Result.Element)), ", ") + "}";
}

/// Whether a field of \p Base, or of its own bases, has a namesake in \p
/// Derived.
static bool isPartlyHidden(const CXXRecordDecl &Base,
                           const CXXRecordDecl &Derived) {
  auto HasNamesake = [&](const CXXRecordDecl *Class) {
    return llvm::any_of(Class->decls(), [&](const Decl *D) {
      const auto *Member = dyn_cast<ValueDecl>(D);
      bool IsSpelled = Member && Member->getIdentifier() &&
                       (isa<FieldDecl>(D) || !Class->isPolymorphic());
      return IsSpelled && !Derived.lookup(Member->getDeclName()).empty();
    });
  };
  return HasNamesake(&Base) ||
         !Base.forallBases(
             [&](const CXXRecordDecl *Class) { return !HasNamesake(Class); });
}

void Types::describeTuple(ArrayRef<TemplateArgument> Elements,
                          ir::Type &Result) {
  std::vector<ir::Member> Members;
  unsigned Leaves = 0;
  for (const TemplateArgument &Element : Elements) {
    QualType T = Element.getAsType();
    if (T->isReferenceType() || T->isArrayType() || T.hasQualifiers() ||
        !leavesOf(get(T)) || needsBlank(get(T)) || get(T).NeedsInitializer)
      return;
    std::string Position = llvm::utostr(Members.size());
    Members.push_back({.Name = Position,
                       .Ty = &get(T),
                       .Spelling = "std::get<" + Position + ">",
                       .IsReachedByCall = true});
    Leaves += leavesOf(get(T));
  }
  // The constructors of a tuple of one are too many to tell apart.
  if (Members.size() < 2 || Leaves > caps::AggregateScalars)
    return;
  Result.Members = std::move(Members);
  Result.Leaves = Leaves;
  if (Result.hasName())
    Result.Construct = ir::Construction::Constructor;
}

/// Whether a \p Ty can be built from scalars that no subscript reaches.
static bool isMadeOfScalars(const ir::Type &Ty) {
  return Ty.isScalar() || (Ty.Kind == ir::TypeKind::Record &&
                           Ty.Construct != ir::Construction::None &&
                           llvm::all_of(Ty.Members, [](const ir::Member &M) {
                             return isMadeOfScalars(*M.Ty);
                           }));
}

void Types::describeRecord(const RecordDecl &Record, ir::Type &Result) {
  const auto *Instance = dyn_cast<ClassTemplateSpecializationDecl>(&Record);
  if (isStandard(Instance, {"tuple"}))
    return describeTuple(Instance->getTemplateArgs()[0].getPackAsArray(),
                         Result);
  if (isStandard(Instance, {"array"})) {
    QualType Element = Instance->getTemplateArgs()[0].getAsType();
    describeArray(Element,
                  Instance->getTemplateArgs()[1].getAsIntegral().getZExtValue(),
                  Result);
    if (!Result.Element->isScalar())
      Result.Construct = ir::Construction::None;
    if (needsBlank(Result))
      Result.BlankInitializer = " = {" + blankOf(Result) + "}";
    if (Element.isConstQualified())
      Result.Leaves = 0;
    return;
  }

  bool IsWhole = true;
  unsigned Leaves = 0;
  auto Add = [&](const NamedDecl &Part, ir::Member M) {
    Positions[{&Result, Part.getCanonicalDecl()}] = Result.Members.size();
    IsWhole &= leavesOf(*M.Ty) != 0;
    Leaves += leavesOf(*M.Ty);
    Result.Members.push_back(std::move(M));
  };
  const auto *Class = dyn_cast<CXXRecordDecl>(&Record);
  if (Class)
    for (const CXXBaseSpecifier &Base : Class->bases()) {
      const CXXRecordDecl &Parent = *Base.getType()->getAsCXXRecordDecl();
      if (isStandard(Class, {"pair"}))
        continue;
      if (Base.isVirtual() || Base.getAccessSpecifier() != AS_public ||
          isPartlyHidden(Parent, *Class))
        IsWhole = false;
      else
        Add(Parent, {.Name = Parent.getNameAsString(),
                     .Ty = &get(Base.getType()),
                     .IsBase = true});
    }
  // Where the last member ends, if that is a scalar that the entry can name.
  std::optional<uint64_t> OpenEnd;
  for (const FieldDecl *Field : Record.fields()) {
    QualType T = Field->getType();
    ir::Member M{.Name = Field->getNameAsString(),
                 .Spelling = Field->getNameAsString()};
    M.IsReference = T->isReferenceType();
    IsWhole &= !M.IsReference && !Field->isMutable();
    bool IsHidden = !Scope.spellMember(*Field) &&
                    (M.IsReference || isInSystemHeader(*Field) ||
                     !findAccessors(*Field, M));
    // The record is made anew by an assignment, which must do nothing else.
    if (NeedsOnlyGetters && M.IsReadOnly && Class->isTriviallyCopyable())
      IsHidden = false;
    if (Field->isBitField() || T.getNonReferenceType().isVolatileQualified() ||
        T.getNonReferenceType()->isFunctionType() ||
        (IsHidden && (!IgnoresAccess || M.IsReference ||
                      isInSystemHeader(*Field) || !Field->getIdentifier()))) {
      IsWhole = false;
      continue;
    }
    if (IsHidden) {
      M = {.Name = M.Name, .Spelling = M.Name};
      Hiding.insert(&Result);
    }
    if (ir::Member Wrapped = M; PrefersSubscript && T->isConstantArrayType() &&
                                findAccessors(*Field, Wrapped) &&
                                PrefersSubscript(*Field))
      M = std::move(Wrapped);
    M.Ty = &get(T);
    uint64_t Offset = AST.getFieldOffset(Field);
    bool IsOpen =
        Scope.spellMember(*Field) && M.Ty->isScalar() && !M.IsReference;
    M.Adjoins = IsOpen && Offset == OpenEnd && Result.Members.back().Ty == M.Ty;
    OpenEnd =
        IsOpen ? std::optional(Offset + AST.getTypeSize(T)) : std::nullopt;
    Add(*Field, std::move(M));
  }

  bool IsPlain = !Class || (Class->hasTrivialDestructor() &&
                            Class->hasTrivialCopyConstructor() &&
                            !Class->hasNonTrivialMoveConstructor() &&
                            hasPureDefaultConstructor(*Class));
  if (!IsWhole || !IsPlain || Leaves > caps::AggregateScalars)
    return;
  Result.Leaves = Leaves;
  bool PartsAreValues = llvm::all_of(Result.Members, [](const ir::Member &M) {
    return !M.IsBase && (M.Ty->Kind != ir::TypeKind::Array ||
                         M.Ty->Construct != ir::Construction::None);
  });
  if (PartsAreValues && Result.hasName() && (!Class || Class->isAggregate()))
    Result.Construct = ir::Construction::Braces;
  else if (PartsAreValues && Class && hasMemberwiseConstructor(*Class))
    Result.Construct = ir::Construction::Constructor;
  if (!isAssignable(Record)) {
    if (!isMadeOfScalars(Result) || !Result.hasName())
      std::tie(Result.Leaves, Result.Construct) =
          std::pair(0, ir::Construction::None);
    return;
  }
  std::vector<std::string> Blanks;
  for (const ir::Member &M : Result.Members)
    Blanks.push_back(blankOf(*M.Ty));
  if (Class && Class->isAggregate() &&
      llvm::any_of(Result.Members,
                   [](const ir::Member &M) { return needsBlank(*M.Ty); }))
    Result.BlankInitializer = " = {" + llvm::join(Blanks, ", ") + "}";
  if (!Class || needsBlank(Result) || canConstructByDefault(*Class, Scope))
    return;
  if (Result.Construct == ir::Construction::None) {
    const CXXConstructorDecl *Pure = findPureConstructor(*Class);
    if (!Pure) {
      // No object of the class can be declared first and filled later.
      Result.Leaves = 0;
      return;
    }
    Blanks.clear();
    for (const ParmVarDecl *Parameter : Pure->parameters()) {
      const ir::Type &Number = get(Parameter->getType().getNonReferenceType());
      Blanks.push_back((Number.isFloat() ? "0.0" : "0") + Number.LiteralSuffix);
    }
  }
  Result.BlankInitializer =
      Class->isAggregate() ? " = {}" : "(" + llvm::join(Blanks, ", ") + ")";
}

const ir::Member *Types::member(const ir::Type &Owner,
                                const NamedDecl &Part) const {
  auto Found = Positions.find({&Owner, Part.getCanonicalDecl()});
  return Found == Positions.end() ? nullptr : &Owner.Members[Found->second];
}

QualType Types::elementOfOptional(QualType T) {
  const auto *Class = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
      T->getAsCXXRecordDecl());
  return isStandard(Class, {"optional"})
             ? Class->getTemplateArgs()[0].getAsType()
             : QualType();
}

const ir::Type *Types::opened(QualType T) {
  const QualType Object = T.getNonReferenceType();
  const QualType Element = elementOfOptional(Object);
  if (Element.isNull() || Element.hasQualifiers() ||
      Object.isVolatileQualified())
    return nullptr;
  const ir::Type &Value = get(Element);
  if (!isMadeOfScalars(Value) || Value.isPointer() || Value.NeedsInitializer ||
      !get(Object).hasName())
    return nullptr;
  const ir::Type *&Pointer = Bundles[&Value];
  if (!Pointer) {
    const ir::Type *Bundle =
        Ctx.make(ir::Type{.Kind = ir::TypeKind::Record,
                          .Spelling = get(Object).Spelling,
                          .Members = {{"valid", &Ctx.boolType(), "has_value()"},
                                      {"", &Value, "value()"}},
                          .Leaves = 1 + leavesOf(Value),
                          .IsBundle = true});
    Pointer = Ctx.make(ir::Type{.Kind = ir::TypeKind::Pointer,
                                .Spelling = Bundle->Spelling.around("*"),
                                .Element = Bundle});
  }
  return T->isReferenceType() ? Pointer : Pointer->Element;
}

bool Types::isStorable(QualType T) {
  if (T->isReferenceType())
    return !T->getPointeeType().isVolatileQualified();
  if (T.isVolatileQualified() || T->isVariablyModifiedType())
    return false;
  const ir::Type &Ty = get(T);
  if (const ConstantArrayType *Array = AST.getAsConstantArrayType(T))
    return isStorable(Array->getElementType()) &&
           (Ty.Leaves || !Ty.NeedsInitializer);
  if (Ty.isScalar())
    return Ty.hasName() || AST.getLangOpts().CPlusPlus;
  const RecordDecl *Record = T->getAsRecordDecl();
  if (!Record || !Record->getDefinition() || (!Ty.hasName() && !Ty.Leaves))
    return false;
  const auto *Class = dyn_cast<CXXRecordDecl>(Record);
  return Ty.Leaves || !Class ||
         (Class->isTriviallyCopyable() && hasPureDefaultConstructor(*Class));
}

} // namespace symflat::frontend
