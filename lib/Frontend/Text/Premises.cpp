//===- Premises.cpp - Guards for what a rewrite relies on -----------------===//

#include "Text/Premises.h"

#include "symflat/IR/Print.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

static std::string message(const Twine &Fact) {
  std::string Text = "\"flattened for builds where ";
  for (char C : Fact.str())
    Text += C == '"' || C == '\\' ? std::string{'\\', C} : std::string{C};
  return Text + '"';
}

ir::Guard staticAssertion(const Builder &Build, const Twine &Test,
                          const Twine &Fact) {
  const LangOptions &Language = Build.AST.getLangOpts();
  if (Language.CPlusPlus ? Language.CPlusPlus11 : Language.C11)
    return {((Language.CPlusPlus ? "static_assert(" : "_Static_assert(") +
             Test + ", " + message(Fact) + ");")
                .str(),
            Fact.str()};
  return {("enum { flattened_for_another_build_" + Twine(Build.Tree.Guards++) +
           " = sizeof(char[" + Test + " ? 1 : -1]) }; /* " + Fact + " */")
              .str(),
          Fact.str()};
}

const ir::Premise &premiseOfValue(Builder &Build, StringRef Spelled,
                                  const ir::Expr *Value) {
  const ir::Premise *&Known = Build.Tree.Values[Spelled];
  if (!Known) {
    const std::string Test =
        (Spelled + " == " +
         ir::Printer(Build.Ctx.language()).print(Value, ir::Precedence::Shift))
            .str();
    Known = Build.Ctx.make(
        ir::Premise{Spelled.str(), staticAssertion(Build, Test, Test)});
  }
  return *Known;
}

void Reliance::add(std::string Subject, ir::Guard Guard,
                   ir::Premise::Typing Strictness, std::optional<unsigned> At) {
  Build.Result.Premises.push_back(Build.Ctx.make(
      ir::Premise{std::move(Subject), std::move(Guard), Strictness, At}));
}

void Reliance::giveUp(const Twine &What) {
  // A kernel is a file of its own, which is made for one build.
  if (Tree.File.Wanted.IsForKernels)
    return add(What.str(), {});
  Build.fail(SourceLocation(),
             "it depends on " + What + ", which the output could not check");
}

/// Whether no macro in the conditions of \p Group changes on the way to \p
/// Other.
bool Reliance::meansSameAt(const Choice &Group, SourceLocation Other) const {
  const SourceManager &SM = Build.AST.getSourceManager();
  llvm::SetVector<StringRef> Names;
  auto Add = [&](ArrayRef<RawToken> Words) {
    for (const RawToken &Word : Words)
      if (Word.is(tok::raw_identifier))
        Names.insert(Word.Text);
  };
  for (const Conditional::Arm &Arm : Group.Arms)
    Add(Arm.Directive.drop_front(2));
  for (size_t I = 0; I != Names.size(); ++I) {
    for (SourceLocation Change : Config.changesOf(Names[I]))
      if (SM.isBeforeInTranslationUnit(Change, Group.start()) !=
          SM.isBeforeInTranslationUnit(Change, Other))
        return false;
    for (const MacroText &Text : Config.definitionsOf(Names[I]))
      Add(Text.Body);
  }
  return true;
}

static std::string negated(StringRef Test) {
  const bool IsSimple = llvm::all_of(Test.ltrim('!'), [](char C) {
    return llvm::isAlnum(C) || C == '_' || C == '(' || C == ')';
  });
  if (!IsSimple)
    return ("!(" + Test + ")").str();
  return Test.starts_with("!") ? Test.drop_front().str() : ("!" + Test).str();
}

void Reliance::onChoice(const Choice &Group) {
  const SourceManager &SM = Build.AST.getSourceManager();
  const SourceLocation Entry = Tree.Root.getBody()->getBeginLoc();
  auto Precedes = [&](const RawToken &Word, SourceLocation At) {
    return SM.isBeforeInTranslationUnit(Group.File->locate(Word), At);
  };
  // Another build would not have this entry either.
  if (Precedes(Group.Arms[0].Directive[0], Entry) &&
      !Precedes(Group.Endif[0], Entry))
    return;

  std::vector<std::string> Fails, Holds;
  for (auto [I, Arm] : llvm::enumerate(Group.Arms)) {
    const std::string Test = Arm.test();
    if (I > Group.Taken || Test.empty())
      break;
    Fails.push_back(I == Group.Taken ? negated(Test) : Test);
    Holds.push_back(I == Group.Taken ? Test : negated(Test));
  }
  const std::string Fact = llvm::join(Holds, " and ");
  const std::string Test = llvm::join(Fails, " || ");
  StringRef Macro = Test;
  const bool IsNegated = Macro.consume_front("!");
  const bool IsPlain = Macro.consume_front("defined(") &&
                       Macro.consume_back(")") && !Macro.contains('(');
  const ir::Guard Guard = {
      (IsPlain ? (IsNegated ? "#ifndef " : "#ifdef ") + Macro.str()
               : "#if " + Test) +
          "\n#error " + message(Fact) + "\n#endif",
      Fact};
  if (meansSameAt(Group, Entry))
    return add(Fact, Guard);

  // As after "#ifndef X" and "#define X", it has to be asked beforehand.
  SourceLocation Site = Group.start();
  while (Site.isValid() && !SM.isWrittenInMainFile(Site))
    Site = SM.getIncludeLoc(SM.getFileID(Site));
  auto IsIn = [&](const FunctionDecl &F) {
    return SM.isPointWithin(Site, F.getBeginLoc(), F.getEndLoc());
  };
  if (Site.isInvalid() || IsIn(Tree.Root) || IsIn(Build.Source) ||
      (Site != Group.start() && !meansSameAt(Group, Site)))
    return giveUp("whether " + Fact);
  const StringRef Before =
      SM.getBufferData(SM.getMainFileID()).take_front(SM.getFileOffset(Site));
  const size_t Line = Before.rfind('\n') + 1;
  add(Fact, Guard, ir::Premise::Typing::None,
      Line || !Before.starts_with("\xEF\xBB\xBF") ? Line : 3);
}

void Reliance::onMacro(StringRef Name) {
  if (!Config.varies(Name) || Config.isType(Name) ||
      !Macros.insert(Name).second)
    return;
  const auto *Text = llvm::find_if(Config.definitionsOf(Name),
                                   std::mem_fn(&MacroText::IsActive));
  const bool IsInView = Tree.Scope.hasSameMacro(
      Name, Build.Source.getBody()->getBeginLoc(), /*Deeply=*/false);
  if (Config.definitionsOf(Name).empty() && Name != "assert") {
    const Preprocessor &PP = Tree.File.PP;
    const std::string Bits =
        llvm::utostr(Build.AST.getTypeSize(Build.AST.LongTy) / 8);
    const std::string Test =
        "sizeof(long) == " + Bits + " && sizeof(void *) == " +
        llvm::utostr(Build.AST.getTypeSize(Build.AST.VoidPtrTy) / 8);
    if (PP.getMacroInfo(PP.getIdentifierInfo(Name)))
      add("the target", staticAssertion(Build, Test, Test));
    return;
  }
  if (Text == Config.definitionsOf(Name).end())
    return Name == "assert" ? giveUp("'assert'")
                            : onChoices(Config.choicesFor(Name));
  if (Config.isNumber(Name) && IsInView) {
    const std::string Value = spellTokens(Text->Body);
    const std::string Test = Text->Body.size() == 1
                                 ? (Name + " == " + Value).str()
                                 : ("(" + Name + ") == (" + Value + ")").str();
    add(Name.str(), staticAssertion(Build, Test, Test));
  } else if (Config.isOnCommandLine(Name)) {
    giveUp("the macro '" + Name + "'");
  } else {
    onChoices(Config.choicesFor(Name));
  }
  for (const RawToken &Word : Text->Body)
    if (Word.is(tok::raw_identifier) &&
        !llvm::is_contained(Text->Parameters, Word.Text))
      onMacro(Word.Text);
}

void Reliance::onConstant(const ValueDecl &D) {
  if (!Visited.insert(&D).second || !Config.varies(D))
    return;
  const auto *V = dyn_cast<VarDecl>(&D);
  const APValue *Value =
      V && V->getAnyInitializer(V) && !V->getInit()->isValueDependent()
          ? V->evaluateValue()
          : nullptr;
  const auto *Enumerator = dyn_cast<EnumConstantDecl>(&D);
  const std::optional<std::string> Name = Tree.Scope.spell(D);
  if (Name && !D.getDeclContext()->isFunctionOrMethod() &&
      (Enumerator ||
       (Value && Value->isInt() && Build.AST.getLangOpts().CPlusPlus))) {
    const std::string Number = llvm::toString(
        Enumerator ? Enumerator->getInitVal() : Value->getInt(), 10);
    const std::string Test = (D.getType()->isScopedEnumeralType()
                                  ? "static_cast<long long>(" + *Name + ")"
                                  : *Name) +
                             " == " + Number;
    return add(*Name, staticAssertion(Build, Test, Test));
  }
  // Whatever its value is made of must then stay as it is.
  const Decl &Defined = V            ? *V
                        : Enumerator ? *cast<Decl>(D.getDeclContext())
                                     : D;
  onChoices(Config.choicesFor(D.getName()));
  onChoices(Config.choicesIn(Defined.getSourceRange()));
  onWords(Config.tokensOf(Defined.getSourceRange()));
  if (V && V->getInit())
    for (const Reference &Use : referencesIn(*V->getInit()))
      if (isa<VarDecl, EnumConstantDecl>(Use.Target))
        onConstant(*cast<ValueDecl>(Use.Target));
}

void Reliance::onWords(ArrayRef<RawToken> Words) {
  for (const RawToken &Word : Words)
    if (Word.is(tok::raw_identifier) && !Word.IsInDirective)
      onMacro(Word.Text);
}

void findPremises(Builder &Build) {
  const FunctionDecl &F = Build.Source;
  const BodyText &Text = Build.Text;
  Configuration &Config = Build.Tree.File.config();
  if (Text.empty() || Build.failed())
    return;
  Reliance Relies(Build);
  if (!Build.IsEntry && F.getIdentifier())
    Relies.onChoices(Config.choicesFor(F.getName()));
  for (const Choice *Group : Config.choicesIn(F.getBody()->getSourceRange()))
    if (!Build.isHandled(Group->begin()))
      Relies.onChoice(*Group);
  for (const RawToken &Word : Text.tokens().all())
    if (Word.is(tok::raw_identifier) && !Word.IsInDirective &&
        Config.varies(Word.Text) && !Build.isHandled(Word.Begin) &&
        !Build.Tree.File.Preprocessed.isSkippedBefore(
            Text.tokens().locate(Word)))
      Relies.onMacro(Word.Text);
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&F);
      Constructor && !Build.IsEntry)
    for (const CXXCtorInitializer *Init : Constructor->inits())
      for (const RawToken &Word :
           Config.tokensOf(Init->getInit()->getSourceRange()))
        if (!Config.isNumber(Word.Text))
          Relies.onMacro(Word.Text);

  // A constant that was not lowered by its name has gone in by its value.
  anyNode(F.getBody(), [&](const Stmt &Node) {
    const auto *Name = dyn_cast<DeclRefExpr>(&Node);
    const ValueDecl *D = Name ? Name->getDecl() : nullptr;
    if (!isa_and_nonnull<EnumConstantDecl, VarDecl>(D) || isa<ParmVarDecl>(D) ||
        (isa<VarDecl>(D) && !D->getType().isConstant(Build.AST)) ||
        Build.Lowered.contains(Name))
      return false;
    std::optional<unsigned> At = Text.offsetOf(
        Build.AST.getSourceManager().getExpansionLoc(Name->getLocation()));
    if (!At || !Build.isHandled(*At))
      Relies.onConstant(*D);
    return false;
  });
  Relies.onCharacters();
  Relies.onTypeNames();
  Relies.onLayouts();
}

} // namespace symflat::frontend
