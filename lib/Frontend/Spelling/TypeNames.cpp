//===- TypeNames.cpp - How an entry can name types ------------------------===//

#include "Spelling/Names.h"

#include "clang/AST/DeclTemplate.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

StringRef Names::parameterFor(QualType T) const {
  for (const auto &[Argument, Name] : TypeParameters)
    if (AST.hasSameType(Argument, T))
      return Name;
  return "";
}

StringRef Names::aliasFor(QualType T) const {
  if (T->isBooleanType() && !AST.getLangOpts().CPlusPlus &&
      PP.getMacroDefinitionAtLoc(PP.getIdentifierInfo("bool"), Start))
    return "bool";
  for (const auto &[Type, Name] : Aliases)
    if (AST.hasSameType(Type, T))
      return Name;
  return "";
}

std::optional<std::string> Names::spellConcretely(QualType T) const {
  Names Concrete = *this;
  Concrete.TypeParameters.clear();
  std::optional<ir::Declarator> Spelling = Concrete.spell(T.getCanonicalType());
  return Spelling ? std::optional(Spelling->declare()) : std::nullopt;
}

std::optional<std::string>
Names::spellArgument(const TemplateArgument &Argument, bool KeepsType) const {
  if (Argument.getKind() == TemplateArgument::Type) {
    std::optional<ir::Declarator> Type = spell(Argument.getAsType());
    return Type ? std::optional(Type->declare()) : std::nullopt;
  }
  if (Argument.getKind() != TemplateArgument::Integral)
    return std::nullopt;
  QualType T = Argument.getIntegralType().getUnqualifiedType();
  if (T->isBooleanType())
    return Argument.getAsIntegral().isZero() ? "false" : "true";
  std::string Value = llvm::toString(Argument.getAsIntegral(), 10);
  if (!T->isEnumeralType() && (!KeepsType || AST.hasSameType(T, AST.IntTy)))
    return Value;
  if (const auto *Enum = dyn_cast_or_null<EnumDecl>(T->getAsTagDecl()))
    for (const EnumConstantDecl *Named : Enum->enumerators())
      if (llvm::APSInt::isSameValue(Named->getInitVal(),
                                    Argument.getAsIntegral()))
        if (std::optional<std::string> Name = spell(*Named))
          return Name;
  std::optional<std::string> Type = spellSimpleType(T);
  if (!Type)
    return std::nullopt;
  return T->isEnumeralType() ? *Type + "(" + Value + ")"
                             : "static_cast<" + *Type + ">(" + Value + ")";
}

std::optional<std::string> Names::spell(ArrayRef<TemplateArgument> Arguments,
                                        const TemplateDecl *Template) const {
  while (!Arguments.empty() && Arguments.back().getIsDefaulted())
    Arguments = Arguments.drop_back();
  std::vector<std::string> Parts;
  for (auto [I, Argument] : llvm::enumerate(Arguments)) {
    // The type of "template <auto N>" is that of the text.
    const auto *Value = dyn_cast_or_null<NonTypeTemplateParmDecl>(
        Template ? Template->getTemplateParameters()->getParam(I) : nullptr);
    bool KeepsType = Value && Value->getType()->getContainedDeducedType();
    if (const auto *Pack =
            Value ? Value->getType()->getAs<PackExpansionType>() : nullptr)
      KeepsType = Pack->getPattern()->getContainedDeducedType();
    for (const TemplateArgument &Element :
         Argument.getKind() == TemplateArgument::Pack
             ? Argument.getPackAsArray()
             : ArrayRef(Argument)) {
      std::optional<std::string> Part = spellArgument(Element, KeepsType);
      if (!Part)
        return std::nullopt;
      Parts.push_back(*Part);
    }
  }
  return llvm::join(Parts, ", ");
}

std::optional<std::string> Names::spellTag(const TagDecl &Tag) const {
  if (const TypedefNameDecl *Alias = Tag.getTypedefNameForAnonDecl())
    return spell(*Alias);
  if (const auto *Class = dyn_cast<ClassTemplateSpecializationDecl>(&Tag)) {
    if (Class == Function.getParent() && Function.isTemplateInstantiation())
      return Class->getNameAsString();
    std::optional<std::string> Template =
        spell(*Class->getSpecializedTemplate());
    std::optional<std::string> Arguments = spell(
        Class->getTemplateArgs().asArray(), Class->getSpecializedTemplate());
    return Template && Arguments
               ? std::optional(*Template + "<" + *Arguments + ">")
               : std::nullopt;
  }
  std::optional<std::string> Name = spell(static_cast<const NamedDecl &>(Tag));
  if (Name && !AST.getLangOpts().CPlusPlus)
    return Tag.getKindName().str() + " " + *Name;
  return Name;
}

/// A name for \p T, which has no qualifiers, that needs no declarator.
std::optional<std::string> Names::spellSimpleType(QualType T) const {
  if (const auto *Alias = T->getAs<TypedefType>()) {
    const TypedefNameDecl *D = Alias->getDecl();
    // The library's own aliases, and those in templates, only get in the way.
    bool IsPlain = !isa<ClassTemplateSpecializationDecl>(D->getDeclContext()) &&
                   !D->getName().starts_with("_") &&
                   !D->getUnderlyingType().getCanonicalType().hasQualifiers();
    if (std::optional<std::string> Name = IsPlain ? spell(*D) : std::nullopt)
      return Name;
    return spellSimpleType(Alias->desugar().getUnqualifiedType());
  }
  // An int may well be a counter that has nothing to do with the parameter.
  if (StringRef Name = parameterFor(T);
      !Name.empty() &&
      (!T->isIntegerType() || T->getAs<SubstTemplateTypeParmType>()))
    return Name.str();
  if (const TagDecl *Tag = T->getAsTagDecl()) {
    std::optional<std::string> Name = spellTag(*Tag);
    // In C, an enumeration is compatible with its integer type.
    if (const auto *Enum = dyn_cast<EnumDecl>(Tag);
        !Name && Enum && Enum->isComplete() && !AST.getLangOpts().CPlusPlus)
      return spellSimpleType(Enum->getIntegerType());
    return Name;
  }
  if (StringRef Name = aliasFor(T); !Name.empty())
    return Name.str();
  if (T->isBuiltinType())
    return T.getCanonicalType().getAsString(AST.getPrintingPolicy());
  return std::nullopt;
}

std::optional<ir::Declarator> Names::spell(QualType T) const {
  if (const ConstantArrayType *Array = AST.getAsConstantArrayType(T)) {
    std::optional<ir::Declarator> Result = spell(Array->getElementType());
    if (Result)
      Result->After = "[" + llvm::toString(Array->getSize(), 10, false) + "]" +
                      Result->After;
    return Result;
  }
  if (T.isVolatileQualified())
    return std::nullopt;
  if (std::optional<std::string> Name = spellSimpleType(T.getUnqualifiedType()))
    return ir::Declarator{(T.isConstQualified() ? "const " : "") + *Name};

  if (const auto *Prototype = T->getAs<FunctionProtoType>()) {
    std::vector<TemplateArgument> Types(Prototype->param_type_begin(),
                                        Prototype->param_type_end());
    std::optional<std::string> Parameters = spell(Types);
    std::optional<ir::Declarator> Result = spell(Prototype->getReturnType());
    if (!Parameters || !Result || Prototype->isVariadic())
      return std::nullopt;
    Result->After = "(" + (Parameters->empty() ? "void" : *Parameters) + ")" +
                    Result->After;
    return Result;
  }
  if (!T->isPointerType() && !T->isReferenceType())
    return std::nullopt;
  std::optional<ir::Declarator> Result = spell(T->getPointeeType());
  if (!Result)
    return std::nullopt;
  std::string Mark = T->isPointerType()           ? "*"
                     : T->isLValueReferenceType() ? "&"
                                                  : "&&";
  return Result->around(Mark + (T.isConstQualified() ? "const" : ""));
}

} // namespace symflat::frontend
