//===- TypePremises.cpp - Guards for types that vary ----------------------===//

#include "Text/Premises.h"

#include "clang/AST/DeclTemplate.h"
#include "clang/AST/StmtCXX.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;
using Typing = symflat::ir::Premise::Typing;

namespace symflat::frontend {

namespace {
/// Finds the names of arithmetic types in a function, and in the declarations
/// of all that it uses.
class TypeNames {
public:
  TypeNames(Configuration &Config, const FunctionDecl &F);

  /// Those that vary, with what each stands for now. A macro has no
  /// declaration.
  llvm::MapVector<StringRef, std::pair<std::string, const TypedefNameDecl *>>
      Varying;
  /// The author's other typedefs that are used directly.
  llvm::SetVector<const TypedefNameDecl *> Steady;
  /// Those of "float", "short" and the like that are written outside of both.
  llvm::StringSet<> Keywords;

private:
  void read(ArrayRef<RawToken> Words, bool IsDirect);
  void readDeclaration(const Decl &D);

  Configuration &Config;
  llvm::StringSet<> Seen;
  llvm::DenseSet<const Decl *> Visited;
};
} // namespace

void TypeNames::read(ArrayRef<RawToken> Words, bool IsDirect) {
  for (const RawToken &Word : Words) {
    const StringRef Name = Word.Text;
    if (!Word.is(tok::raw_identifier) || Word.IsInDirective != !IsDirect ||
        !Seen.insert(Name).second)
      continue;
    if (llvm::is_contained({"float", "double", "long", "short", "char"}, Name))
      Keywords.insert(Name);
    for (const MacroText &Macro : Config.definitionsOf(Name)) {
      if (Macro.IsActive && Config.isType(Name) && Config.varies(Name))
        Varying[Name] = {spellTokens(Macro.Body), nullptr};
      else if (Macro.IsActive)
        read(Macro.Body, /*IsDirect=*/false);
    }
    for (const TypedefNameDecl *Alias : Config.aliasesNamed(Name)) {
      const QualType T = Alias->getUnderlyingType().getCanonicalType();
      if (T->isBuiltinType() && !T->isDependentType() &&
          (!Config.choicesFor(Name).empty() ||
           !Config.choicesIn(Alias->getSourceRange()).empty())) {
        Varying[Name] = {
            T.getAsString(Alias->getASTContext().getPrintingPolicy()), Alias};
      } else if (Config.varies(*Alias) && !T->isRecordType()) {
        read(Config.tokensOf(Alias->getSourceRange()), /*IsDirect=*/true);
      } else if (T->isArithmeticType() && !T->isEnumeralType()) {
        Steady.insert(Alias);
      }
    }
  }
}

void TypeNames::readDeclaration(const Decl &D) {
  const auto *Declared = dyn_cast<DeclaratorDecl>(&D);
  if (!Declared || !Visited.insert(&D).second)
    return;
  const TypeSourceInfo *Written = Declared->getTypeSourceInfo();
  if (isInSystemHeader(D) || !Written)
    return;
  read(Config.tokensOf(Written->getTypeLoc().getSourceRange()),
       /*IsDirect=*/true);
}

TypeNames::TypeNames(Configuration &Config, const FunctionDecl &F)
    : Config(Config) {
  read(Config.tokensOf(F.getSourceRange()), /*IsDirect=*/true);
  anyNode(F.getBody(), [&](const Stmt &Node) {
    if (const auto *Name = dyn_cast<DeclRefExpr>(&Node))
      readDeclaration(*Name->getDecl());
    else if (const auto *Member = dyn_cast<MemberExpr>(&Node))
      readDeclaration(*Member->getMemberDecl());
    else if (const RecordDecl *Record =
                 isa<InitListExpr, CXXConstructExpr>(Node)
                     ? cast<Expr>(Node).getType()->getAsRecordDecl()
                     : nullptr)
      for (const FieldDecl *Field : Record->fields())
        readDeclaration(*Field);
    return false;
  });
}

static QualType floatingType(const ASTContext &AST, StringRef Name) {
  return Name == "float"         ? AST.FloatTy
         : Name == "double"      ? AST.DoubleTy
         : Name == "long double" ? AST.LongDoubleTy
                                 : QualType();
}

void adoptTypeNames(CallTree &Tree) {
  const ASTContext &AST = Tree.File.AST;
  const TypeNames Found(Tree.File.config(), Tree.Root);
  auto Adopt = [&](QualType T, StringRef Name, const TypedefNameDecl *Alias) {
    if (T.isNull() || T.hasQualifiers() || AST.hasSameType(T, AST.IntTy) ||
        (Alias ? Tree.Scope.spell(*Alias) != Name
               : !Tree.Scope.hasSameMacro(Name, Tree.Root.getLocation())))
      return;
    const std::string Words = T.getAsString(AST.getPrintingPolicy());
    if (llvm::none_of(
            Found.Keywords.keys(),
            [&](StringRef Word) { return StringRef(Words).contains(Word); }) &&
        !T->isBooleanType() && !AST.hasSameType(T, AST.UnsignedIntTy))
      Tree.Scope.Aliases.emplace_back(T, Name);
  };
  if (Tree.Root.isTemplateInstantiation())
    return;
  for (const auto &[Name, Meaning] : Found.Varying)
    Adopt(floatingType(AST, Meaning.first), Name, Meaning.second);
  for (const TypedefNameDecl *Alias : Found.Steady)
    Adopt(Alias->getUnderlyingType().getCanonicalType(), Alias->getName(),
          Alias);
}

/// A constant expression for whether the types \p A and \p B are the same.
/// \p Sample is a value of the first.
static std::string sameType(const LangOptions &Language, const Twine &A,
                            const Twine &Sample, StringRef B) {
  if (Language.CPlusPlus)
    return ("__is_same(" + A + ", " + B + ")").str();
  return Language.C11
             ? ("_Generic(" + Sample + ", " + B + ": 1, default: 0)").str()
             : ("__builtin_types_compatible_p(" + A + ", " + B + ")").str();
}

void Reliance::onExactType(StringRef Name, StringRef Type) {
  const std::string Test =
      sameType(Build.AST.getLangOpts(), Name, "(" + Name + ")0", Type);
  add(Name.str(), staticAssertion(Build, Test, Name + " is " + Type),
      Typing::Exact);
}

const ir::Premise &premiseOfOperand(Builder &Build, StringRef Name,
                                    const ir::Type &Ty) {
  const std::string Subject = ("the type of " + Name).str();
  const ir::Premise *&Known = Build.Tree.Values[Subject];
  if (Known)
    return *Known;
  const LangOptions &Language = Build.AST.getLangOpts();
  const std::string Type = Ty.Spelling.declare();
  const StringRef TypeOf = Language.CPlusPlus11 ? "decltype(" : "__typeof__(";
  // Without its parentheses, sizeof would measure only the 4 of "4 - 1".
  const std::string Test =
      sameType(Language, TypeOf + Name + ")", Name, Type) +
      (" && (sizeof +" + Name + ") == sizeof(+" + Name + ")").str();
  Known = Build.Ctx.make(ir::Premise{
      Subject, staticAssertion(Build, Test, Name + " is a single " + Type),
      Typing::Exact});
  return *Known;
}

void Reliance::onCharacters() {
  const ASTContext &AST = Build.AST;
  const bool Depends = anyNode(Build.Source.getBody(), [&](const Stmt &Node) {
    if (const auto *Character = dyn_cast<CharacterLiteral>(&Node))
      return Character->getKind() == CharacterLiteralKind::Ascii &&
             !llvm::isUInt<7>(Character->getValue());
    const auto *Cast = dyn_cast<CastExpr>(&Node);
    Expr::EvalResult Given;
    return Cast && Cast->getCastKind() == CK_IntegralCast &&
           AST.hasSameUnqualifiedType(Cast->getType(), AST.CharTy) &&
           !Cast->isValueDependent() &&
           Cast->getSubExpr()->EvaluateAsInt(Given, AST) &&
           !Given.Val.getInt().isIntN(7);
  });
  const bool IsSigned = AST.CharTy->isSignedIntegerType();
  if (Depends)
    add("char",
        staticAssertion(Build, IsSigned ? "'\\xff' == -1" : "'\\xff' == 255",
                        IsSigned ? "char is signed" : "char is unsigned"),
        Typing::Exact);
}

/// How far \p F depends on which floating-point type its variables have, given
/// that all have the type \p Real.
static Typing relianceOn(const ir::Type &Real, const ir::Function &F) {
  Typing Result = Typing::AnyFloating;
  // In another build, such a value may be rounded on its way into a helper.
  auto IsMixed = [](const ir::Expr *Value) {
    bool Found = false;
    if (Value->type().isFloat() && !Value->is(ir::Op::Convert))
      ir::forEachNode(Value, [&](const ir::Expr *Node) {
        Found |= Node->type().isFloat() &&
                 (Node->is(ir::Op::Literal) || Node->is(ir::Op::Verbatim));
      });
    return Found;
  };
  ir::forEachStmt(F.Body, [&](ir::Stmt &S) {
    const ir::Variable *Stored =
        S.isStore() ? ir::storageOf(S.Target) : nullptr;
    if ((Stored && Stored->isIntroduced() &&
         S.Value->effects() == ir::Effect::None && IsMixed(S.Value)) ||
        (S.is(ir::StmtKind::Call) && llvm::any_of(S.call().Arguments, IsMixed)))
      Result = Typing::Exact;
    ir::forEachNode(S, [&](const ir::Expr *Node) {
      // The output may have to write this conversion.
      if (Node->is(ir::Op::Convert) && Node->type().isFloat() &&
          &Node->type() != &Real)
        Result = std::max(Result, Node->type().Bits > Real.Bits &&
                                          Node->type().Bits <= 64
                                      ? Typing::FloatOrDouble
                                      : Typing::Exact);
    });
  });
  return Result;
}

void Reliance::onTypeNames() {
  const TypeNames Found(Config, Build.Source);
  const bool HasOtherReals =
      Found.Keywords.contains("float") || Found.Keywords.contains("double") ||
      llvm::any_of(Found.Steady,
                   [](const TypedefNameDecl *Alias) {
                     return Alias->getUnderlyingType()->isFloatingType();
                   }) ||
      llvm::count_if(Found.Varying, [&](const auto &Entry) {
        return !floatingType(Build.AST, Entry.second.first).isNull();
      }) > 1;
  const auto &Varying = Found.Varying;
  // The output writes these, whether or not this function does.
  for (const auto &[T, Name] : Tree.Scope.Aliases)
    if (T->isFloatingType() && !Varying.count(Name) &&
        (Config.varies(Name) || !Config.choicesFor(Name).empty()) &&
        (HasOtherReals || !Varying.empty()))
      onExactType(Name, T.getAsString(Build.AST.getPrintingPolicy()));

  for (const auto &[Name, Meaning] : Varying) {
    const auto &[Type, Alias] = Meaning;
    const std::optional<std::string> Spelled =
        Alias ? Tree.Scope.spell(*Alias)
        : Tree.Scope.hasSameMacro(Name, Build.Source.getLocation(), false)
            ? std::optional(Name.str())
            : std::nullopt;
    if (!Spelled) {
      onChoices(Config.choicesFor(Name));
      continue;
    }
    const QualType Real = floatingType(Build.AST, Type);
    const bool IsAdopted = !Real.isNull() && Tree.Scope.aliasFor(Real) == Name;
    const Typing How =
        IsAdopted && !HasOtherReals && !Tree.File.Wanted.IsForKernels
            ? relianceOn(Tree.Typing.get(Real), Build.Result)
            : Typing::Exact;
    if (How == Typing::Exact) {
      onExactType(*Spelled, Type);
      continue;
    }
    std::string Test =
        Build.AST.getLangOpts().C11
            ? "_Generic((" + *Spelled + ")0, float: 1, double: 1, " +
                  (How == Typing::AnyFloating ? "long double: 1, " : "") +
                  "default: 0)"
            : "(" + *Spelled + ")0.5 != 0";
    if (How == Typing::FloatOrDouble && !Build.AST.getLangOpts().C11)
      Test += " && sizeof(" + *Spelled + ") <= sizeof(double)";
    add(*Spelled,
        staticAssertion(Build, Test,
                        *Spelled + (How == Typing::AnyFloating
                                        ? " is a floating-point type"
                                        : " is float or double")),
        How);
  }
}

/// Relies on the constants in the type that \p D declares, such as its length.
void Reliance::onBounds(const Decl &D) {
  const auto *Declared = dyn_cast<DeclaratorDecl>(&D);
  const TypeSourceInfo *Written =
      Declared ? Declared->getTypeSourceInfo()
               : cast<TypedefNameDecl>(D).getTypeSourceInfo();
  if (!Written || isInSystemHeader(D) || !Visited.insert(&D).second)
    return;
  const ArrayRef<RawToken> Words =
      Config.tokensOf(Written->getTypeLoc().getSourceRange());
  onWords(Words);
  for (const RawToken &Word : Words) {
    if (!Word.is(tok::raw_identifier))
      continue;
    for (const TypedefNameDecl *Alias : Config.aliasesNamed(Word.Text))
      onBounds(*Alias);
    for (const DeclContext *Scope = D.getDeclContext(); Scope;
         Scope = Scope->getParent())
      if (Scope->isFileContext() || Scope->isRecord())
        for (const NamedDecl *Found :
             Scope->lookup(&Build.AST.Idents.get(Word.Text)))
          if (Found != &D && isa<VarDecl, EnumConstantDecl>(Found))
            onConstant(*cast<ValueDecl>(Found));
  }
}

/// Relies on the members of \p T, and on theirs.
void Reliance::onLayout(QualType T) {
  const RecordDecl *Record = T->getBaseElementTypeUnsafe()->getAsRecordDecl();
  Record = Record ? Record->getDefinition() : nullptr;
  if (!Record || !Tree.Typing.get(T).Leaves || !Visited.insert(Record).second)
    return;
  const NamedDecl *Named = Record->getTypedefNameForAnonDecl();
  Named = Named ? Named : Record;
  if (Named->getIdentifier() && !isInSystemHeader(*Record))
    onChoices(Config.choicesFor(Named->getName()));
  for (const Choice *Group : Config.choicesIn(Record->getSourceRange()))
    // An arm with no parenthesis has no function, and so has members.
    if (llvm::any_of(Group->Arms,
                     [](const Conditional::Arm &Arm) {
                       ArrayRef<RawToken> Rest = Arm.Body;
                       bool HasCall = false, HasField = false;
                       int Depth = 0;
                       for (const RawToken &Word : Rest) {
                         HasField |= !Depth && Word.is(tok::semi) && !HasCall;
                         HasCall = Word.is(tok::l_paren) ||
                                   (HasCall && !Word.is(tok::semi));
                         Depth += bracketStep(Word.Kind);
                       }
                       return HasField;
                     }) &&
        llvm::none_of(Record->decls(), [&](const Decl *D) {
          const FunctionDecl *F = D->getAsFunction();
          return F && F->getBeginLoc() < Group->start() &&
                 Group->start() < F->getEndLoc();
        }))
      onChoice(*Group);
  for (const FieldDecl *Field : Record->fields()) {
    onBounds(*Field);
    onLayout(Field->getType());
  }
}

void Reliance::onLayouts() {
  auto OnObject = [&](const Expr *E) {
    E = E->IgnoreParenImpCasts();
    const ValueDecl *D = isa<DeclRefExpr>(E) ? cast<DeclRefExpr>(E)->getDecl()
                         : isa<MemberExpr>(E)
                             ? cast<MemberExpr>(E)->getMemberDecl()
                             : nullptr;
    if (isa_and_nonnull<DeclaratorDecl>(D) && !E->getType()->isScalarType())
      onBounds(*D);
    onLayout(E->getType()->isPointerType() ? E->getType()->getPointeeType()
                                           : E->getType());
  };
  anyNode(Build.Source.getBody(), [&](const Stmt &Node) {
    std::optional<unsigned> At = Build.Text.offsetOf(
        Build.AST.getSourceManager().getExpansionLoc(Node.getBeginLoc()));
    if (At && Build.isHandled(*At))
      return false;
    const auto *E = dyn_cast<Expr>(&Node);
    const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(&Node);
    const auto *Call = dyn_cast<CallExpr>(&Node);
    if (const auto *Loop = dyn_cast<CXXForRangeStmt>(&Node))
      OnObject(Loop->getRangeInit());
    else if (Size && !Size->isArgumentType() &&
             Size->getTypeOfArgument()->isArrayType())
      OnObject(Size->getArgumentExpr());
    // A memcpy may be modelled as a copy of the members.
    else if (Call && Call->getNumArgs() == 3 && Call->getDirectCallee() &&
             Call->getDirectCallee()->getMemoryFunctionKind() ==
                 Builtin::BImemcpy)
      OnObject(Call->getArg(1)->IgnoreParenImpCasts());
    // The library's functions may be modelled by what they do to each element.
    else if (Call && Call->getDirectCallee() &&
             isInSystemHeader(*Call->getDirectCallee()) &&
             Call->getDirectCallee()->isTemplateInstantiation() &&
             Call->getDirectCallee()->getOverloadedOperator() != OO_Subscript) {
      auto [Object, Arguments] = splitArguments(*Call);
      llvm::for_each(Arguments, OnObject);
      if (Object)
        OnObject(Object);
    } else if (E && E->isPRValue() && E->getType()->isRecordType()) {
      onLayout(E->getType());
      if (const auto *Copy = dyn_cast<CXXConstructExpr>(E))
        llvm::for_each(Copy->arguments(), OnObject);
    } else if (isa<CXXOperatorCallExpr>(Node) &&
               cast<CXXOperatorCallExpr>(Node).isAssignmentOp()) {
      OnObject(Call->getArg(0));
    } else if (const auto *Declaration = dyn_cast<DeclStmt>(&Node)) {
      for (const Decl *D : Declaration->decls())
        if (const auto *V = dyn_cast<VarDecl>(D);
            V && !V->isImplicit() && !V->getType()->isScalarType() &&
            !V->getType()->isReferenceType())
          onBounds(*V);
    }
    return false;
  });
}

} // namespace symflat::frontend
