//===- Configuration.cpp - What another build could change ----------------===//

#include "AST/Configuration.h"

#include "AST/Search.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace clang;

namespace symflat::frontend {

template <typename Map> static auto allFor(const Map &Index, StringRef Name) {
  auto Found = Index.find(Name);
  return Found == Index.end() ? decltype(ArrayRef(Found->second))()
                              : ArrayRef(Found->second);
}

ArrayRef<MacroText> Configuration::definitionsOf(StringRef Macro) const {
  return allFor(Definitions, Macro);
}

ArrayRef<SourceLocation> Configuration::changesOf(StringRef Macro) const {
  return allFor(Changes, Macro);
}

ArrayRef<const TypedefNameDecl *>
Configuration::aliasesNamed(StringRef Name) const {
  return allFor(Aliases, Name);
}

bool Configuration::isOnCommandLine(StringRef Macro) const {
  return llvm::any_of(definitionsOf(Macro), [&](const MacroText &Text) {
    return PP.getSourceManager().getFileID(Text.At) == PP.getPredefinesFileID();
  });
}

ArrayRef<RawToken> Configuration::tokensOf(SourceRange Text) const {
  if (Text.isInvalid())
    return {};
  const SourceManager &SM = PP.getSourceManager();
  const SourceRange Written = SM.getExpansionRange(Text).getAsRange();
  auto [File, Begin] = SM.getDecomposedLoc(Written.getBegin());
  auto [Last, End] = SM.getDecomposedLoc(Written.getEnd());
  auto Found = Files.find(File);
  return Found == Files.end() || File != Last
             ? ArrayRef<RawToken>()
             : Found->second.between(Begin, End + 1);
}

SmallVector<const Choice *, 2> Configuration::choicesFor(StringRef Name) {
  SmallVector<const Choice *, 2> Result(allFor(Rivals, Name));
  llvm::erase_if(Result, [&](const Choice *Group) { return !varies(*Group); });
  return Result;
}

SmallVector<const Choice *, 2> Configuration::choicesIn(SourceRange Text) {
  SmallVector<const Choice *, 2> Result;
  if (tokensOf(Text).empty())
    return Result;
  const SourceRange Written =
      PP.getSourceManager().getExpansionRange(Text).getAsRange();
  for (auto Next = ByStart.lower_bound(Written.getBegin());
       Next != ByStart.end() && Next->first < Written.getEnd(); ++Next)
    if (varies(*Next->second))
      Result.push_back(Next->second);
  return Result;
}

bool Configuration::varies(const Conditional &Group) {
  for (const Conditional::Arm &Arm : Group.Arms)
    for (const RawToken &Word : Arm.Directive.drop_front(2))
      if (Word.is(tok::raw_identifier) && Word.Text != "defined" &&
          !(Word.Text == "__cplusplus" &&
            StringRef(Arm.test()).ends_with("defined(__cplusplus)")) &&
          (definitionsOf(Word.Text).empty() || isOnCommandLine(Word.Text) ||
           Switches.contains(Word.Text) || varies(Word.Text)))
        return true;
  return false;
}

/// Whether \p Text is attributes and qualifiers, or else gives its one
/// argument, perhaps with a hint for the branch predictor.
static bool changesNothing(const MacroText &Text) {
  std::string Shape;
  for (const RawToken &Word : Text.Body)
    if (!Word.is(tok::l_paren) && !Word.is(tok::r_paren) &&
        !Word.is(tok::comment))
      Shape +=
          (llvm::is_contained(Text.Parameters, Word.Text) ? "$"
                                                          : Word.Text.str()) +
          " ";
  static const llvm::Regex Hint(
      R"(^(__builtin_expect )?(! ! )?\$ (, (0|1|true|false) )?$)");
  static const llvm::Regex Qualifiers(
      R"(^((const|constexpr|static|extern|register|noexcept|_*(force)?inline_*|_*restrict_*) |)"
      R"((__attribute__ |\[ \[ )_*(fallthrough|(maybe_)?unused|always_inline|noinline|(un)?likely|nodiscard)_* (] ] )?)*$)");
  return Text.HasParameters ? Text.Parameters.size() == 1 && Hint.match(Shape)
                            : Qualifiers.match(Shape);
}

bool Configuration::isInert(StringRef Macro) const {
  // One that may be empty, and that the build may define, could be anything.
  bool HasText = false;
  return llvm::all_of(definitionsOf(Macro),
                      [&](const MacroText &Text) {
                        HasText |= !Text.Body.empty();
                        return changesNothing(Text);
                      }) &&
         HasText;
}

/// Whether the library's macro \p Name depends on the build or on the target.
static bool libraryVaries(StringRef Name) {
  return Name == "assert" || Name == "CHAR_MIN" || Name == "CHAR_MAX" ||
         Name.starts_with("__SIZEOF_") || Name.starts_with("LDBL_") ||
         ((Name.ends_with("_MIN") || Name.ends_with("_MAX")) &&
          llvm::any_of(std::array{"LONG", "ULONG", "SIZE", "SSIZE", "PTRDIFF",
                                  "INTPTR", "UINTPTR", "WCHAR", "RAND"},
                       [&](StringRef Type) { return Name.starts_with(Type); }));
}

bool Configuration::anyVaries(ArrayRef<RawToken> Words) {
  return llvm::any_of(Words, [&](const RawToken &Word) {
    return Word.is(tok::raw_identifier) && varies(Word.Text);
  });
}

bool Configuration::varies(StringRef Macro) {
  if (definitionsOf(Macro).empty())
    return libraryVaries(Macro);
  if (auto [Known, IsNew] = MacroVaries.try_emplace(Macro, false); !IsNew)
    return Known->second;
  const bool Varies =
      !isInert(Macro) &&
      (isOnCommandLine(Macro) || !choicesFor(Macro).empty() ||
       llvm::any_of(definitionsOf(Macro), [&](const MacroText &Text) {
         return Text.IsActive &&
                llvm::any_of(Text.Body, [&](const RawToken &Word) {
                  return !llvm::is_contained(Text.Parameters, Word.Text) &&
                         anyVaries(Word);
                });
       }));
  return MacroVaries[Macro] = Varies;
}

/// Whether each token of the active definition of \p Name passes \p Test, or is
/// a macro that does.
static bool consistsOf(const Configuration &Config, StringRef Name,
                       llvm::function_ref<bool(const RawToken &)> Test,
                       unsigned Depth = 0) {
  constexpr unsigned Deepest = 8;
  const auto *Text = llvm::find_if(Config.definitionsOf(Name),
                                   std::mem_fn(&MacroText::IsActive));
  return Depth < Deepest && Text != Config.definitionsOf(Name).end() &&
         !Text->HasParameters && !Text->Body.empty() &&
         llvm::all_of(
             Text->Body,
             [&](const RawToken &Word) {
               return Test(Word) ||
                      consistsOf(Config, Word.Text, Test, Depth + 1);
             });
}

bool Configuration::isNumber(StringRef Name) const {
  return consistsOf(*this, Name, [](const RawToken &Word) {
    return llvm::is_contained({tok::numeric_constant, tok::l_paren,
                               tok::r_paren, tok::minus, tok::plus, tok::star,
                               tok::slash, tok::lessless},
                              Word.Kind);
  });
}

bool Configuration::isType(StringRef Name) const {
  return consistsOf(*this, Name, [&](const RawToken &Word) {
    return Word.Text.ends_with("_t") || !aliasesNamed(Word.Text).empty() ||
           llvm::is_contained({"float", "double", "long", "int", "short",
                               "char", "signed", "unsigned", "bool", "std",
                               "::"},
                              Word.Text);
  });
}

bool Configuration::sizeVaries(QualType T) {
  T = T.getNonReferenceType();
  if (const auto *Alias = T->getAs<TypedefType>()) {
    const TypedefNameDecl &D = *Alias->getDecl();
    const bool IsExact = D.getName().ltrim("_u").starts_with("int") &&
                         isDigit(D.getName().ltrim("_u").substr(3).front());
    return !IsExact && (varies(D) || sizeVaries(Alias->desugar()));
  }
  if (const ArrayType *Array = T->getAsArrayTypeUnsafe())
    return sizeVaries(Array->getElementType());
  const auto *Builtin = T->getAs<BuiltinType>();
  return !Builtin ||
         llvm::is_contained({BuiltinType::Long, BuiltinType::ULong,
                             BuiltinType::LongDouble, BuiltinType::WChar_S,
                             BuiltinType::WChar_U},
                            Builtin->getKind());
}

bool Configuration::varies(const NamedDecl &D) {
  if (isInSystemHeader(D))
    return false;
  const NamedDecl *Defined = &D;
  const Stmt *Code = nullptr;
  if (const auto *V = dyn_cast<VarDecl>(&D)) {
    Code = V->getAnyInitializer(V);
    Defined = Code ? V : Defined;
  } else if (const auto *F = dyn_cast<FunctionDecl>(&D)) {
    Code = F->getBody(F);
    Defined = Code ? F : Defined;
  } else if (const auto *Enumerator = dyn_cast<EnumConstantDecl>(&D)) {
    Code = Enumerator->getInitExpr();
    // An enumerator without a value counts on from those before it.
    Defined = Code ? Defined : cast<EnumDecl>(D.getDeclContext());
  }
  if (auto [Known, IsNew] = DeclVaries.try_emplace(&D, false); !IsNew)
    return Known->second;

  const ArrayRef<RawToken> Words = tokensOf(Defined->getSourceRange());
  bool Varies =
      (D.getIdentifier() && !D.getDeclContext()->isFunctionOrMethod() &&
       !choicesFor(D.getName()).empty()) ||
      !choicesIn(Defined->getSourceRange()).empty() || anyVaries(Words);
  for (const RawToken &Word : Words)
    for (const TypedefNameDecl *Alias : aliasesNamed(Word.Text))
      Varies = Varies || varies(*Alias);
  if (Code && !Varies)
    Varies = anyNode(Code, [&](const Stmt &Node) {
      const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(&Node);
      const auto *Name = dyn_cast<DeclRefExpr>(&Node);
      return (Size && sizeVaries(Size->getTypeOfArgument())) ||
             (Name && varies(*Name->getDecl()));
    });
  return DeclVaries[&D] = Varies;
}

bool Configuration::behaviourVaries(const FunctionDecl &F) {
  if (isInSystemHeader(F))
    return false;
  return (F.getIdentifier() && !choicesFor(F.getName()).empty()) ||
         !choicesIn(F.getSourceRange()).empty() ||
         llvm::any_of(tokensOf(F.getSourceRange()), [&](const RawToken &Word) {
           return !definitionsOf(Word.Text).empty() && varies(Word.Text) &&
                  !isNumber(Word.Text) && !isType(Word.Text);
         });
}

} // namespace symflat::frontend
