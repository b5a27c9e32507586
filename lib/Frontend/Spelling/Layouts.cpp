//===- Layouts.cpp - Records as a kernel in another file sees them --------===//

#include "Spelling/Types.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/RecordLayout.h"
#include "clang/Lex/HeaderSearch.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

/// "template <...> " for \p Instance, if neither that nor its arguments need
/// any other declaration.
static std::optional<std::string>
templateHead(const ClassTemplateSpecializationDecl &Instance) {
  const TemplateParameterList &List =
      *Instance.getSpecializedTemplate()->getTemplateParameters();
  if (List.hasAssociatedConstraints())
    return std::nullopt;
  std::vector<std::string> Parameters;
  for (auto [Parameter, Argument] :
       llvm::zip(List, Instance.getTemplateArgs().asArray())) {
    const auto *Value = dyn_cast<NonTypeTemplateParmDecl>(Parameter);
    if (Argument.getKind() == TemplateArgument::Type &&
        Argument.getAsType()->isBuiltinType())
      Parameters.emplace_back("typename");
    else if (Argument.getKind() == TemplateArgument::Integral && Value &&
             Value->getType()->isBuiltinType())
      Parameters.push_back(Value->getType().getCanonicalType().getAsString(
          Instance.getASTContext().getPrintingPolicy()));
    else
      return std::nullopt;
  }
  return "template <" + llvm::join(Parameters, ", ") + "> ";
}

static std::string declarationOf(const RecordDecl &Record) {
  const ASTContext &AST = Record.getASTContext();
  const NamedDecl *Named =
      Record.getIdentifier()        ? static_cast<const NamedDecl *>(&Record)
      : AST.getLangOpts().CPlusPlus ? Record.getTypedefNameForAnonDecl()
                                    : nullptr;
  if (!Named || AST.getSourceManager().isInSystemHeader(Record.getLocation()))
    return "";
  std::string Text =
      (Record.getKindName() + " " + Named->getName() + ";").str();
  if (const auto *Instance =
          dyn_cast<ClassTemplateSpecializationDecl>(&Record)) {
    std::optional<std::string> Head = templateHead(*Instance);
    if (!Head)
      return "";
    Text.insert(0, *Head);
  }
  for (const DeclContext *Around = Record.getDeclContext()->getRedeclContext();
       !Around->isTranslationUnit();
       Around = Around->getParent()->getRedeclContext()) {
    const auto *Space = dyn_cast<NamespaceDecl>(Around);
    if (!Space || Space->isAnonymousNamespace())
      return "";
    Text = (Twine(Space->isInline() ? "inline " : "") + "namespace " +
            Space->getName() + " { " + Text + " }")
               .str();
  }
  return Text;
}

static std::string headerOf(const RecordDecl &Record, Preprocessor &PP) {
  const SourceManager &SM = PP.getSourceManager();
  FileID File = SM.getFileID(SM.getExpansionLoc(Record.getLocation()));
  SourceLocation Directive = SM.getIncludeLoc(File);
  while (Directive.isValid() && !SM.isInMainFile(Directive)) {
    File = SM.getFileID(SM.getExpansionLoc(Directive));
    Directive = SM.getIncludeLoc(File);
  }
  OptionalFileEntryRef Entry = SM.getFileEntryRefForID(File);
  if (Directive.isInvalid() || !Entry ||
      !PP.getHeaderSearchInfo().isFileMultipleIncludeGuarded(*Entry))
    return "";
  StringRef Rest = SM.getCharacterData(Directive);
  if (!Rest.starts_with("\"") && !Rest.starts_with("<"))
    return "";
  return Rest.take_front(Rest.find_first_of("\">", 1) + 1).str();
}

void Types::describeLayouts(Preprocessor &PP, Layouts &All) const {
  PrintingPolicy Policy = AST.getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  for (auto [T, Ty] : Known) {
    if ((Ty->Members.empty() && !Ty->Length) || T->isIncompleteType() ||
        !T->isConstantSizeType())
      continue;
    Layout Found{
        .Size = static_cast<uint64_t>(AST.getTypeSizeInChars(T).getQuantity()),
        .Offsets = std::vector<uint64_t>(Ty->Members.size()),
        .IsOpen = T->isArrayType(),
        .HidesMembers = Hiding.contains(Ty)};
    const RecordDecl *Record = T->getAsRecordDecl();
    if (!Record) {
      All[Ty] = std::move(Found);
      continue;
    }
    Record = Record->getDefinition();
    size_t Placed = 0;
    auto Place = [&, Ty = Ty](const NamedDecl &Part, CharUnits Offset) {
      if (const ir::Member *M = member(*Ty, Part)) {
        Found.Offsets[M - Ty->Members.data()] = Offset.getQuantity();
        ++Placed;
      }
    };
    for (const FieldDecl *Field : Record->fields())
      Place(*Field, AST.toCharUnitsFromBits(AST.getFieldOffset(Field)));
    const auto *Class = dyn_cast<CXXRecordDecl>(Record);
    if (Class)
      for (const CXXBaseSpecifier &Base : Class->bases())
        if (const CXXRecordDecl *Parent = Base.getType()->getAsCXXRecordDecl();
            !Base.isVirtual())
          Place(*Parent,
                AST.getASTRecordLayout(Class).getBaseClassOffset(Parent));
    // The members of a tuple are no fields of its own.
    if (Placed != Ty->Members.size())
      continue;
    Found.IsOpen = !Ty->Length && (!Class || Class->isStandardLayout()) &&
                   llvm::all_of(Record->fields(), [&](const FieldDecl *Field) {
                     return !Class || Field->getAccess() == AS_public;
                   });
    if (Record->getIdentifier() || Record->getTypedefNameForAnonDecl())
      Found.Name = T.getAsString(Policy);
    Found.Declaration = declarationOf(*Record);
    Found.IsRedeclarable =
        !Found.Declaration.empty() && Record->getIdentifier();
    Found.Header = headerOf(*Record, PP);
    All[Ty] = std::move(Found);
  }
}

} // namespace symflat::frontend
