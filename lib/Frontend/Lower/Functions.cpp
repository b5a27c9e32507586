//===- Functions.cpp - Lowers an entry or a helper ------------------------===//

#include "Lower/Functions.h"

#include "Lower/Calls.h"
#include "Lower/Creations.h"
#include "Lower/Statements.h"
#include "Text/Premises.h"

#include "clang/AST/ASTLambda.h"

using namespace clang;

namespace symflat::frontend {

namespace {
/// Lowers one function. It owns the parts of lowering, which call each other as
/// the grammar nests.
class FunctionLowerer {
public:
  FunctionLowerer(CallTree &Tree, const FunctionDecl &Source)
      : Tree(Tree), Source(Source), Build(Tree, Source) {}

  /// \returns null if there is an obstacle.
  const ir::Function *run();
  std::optional<Obstacle> takeFailure() { return Build.takeFailure(); }
  bool mayThrow() const { return Build.MayThrow; }
  bool copiesText() const { return Build.CopiesText; }
  const BodyText &text() const { return Build.Text; }

private:
  void checkFunction();
  void bindParameters();
  void initializeMembers(const CXXConstructorDecl &Constructor);

  CallTree &Tree;
  const FunctionDecl &Source;
  Builder Build;
  ir::Context &Ctx = Build.Ctx;
  ASTContext &AST = Build.AST;
  ir::Function &Result = Build.Result;
  Environment Env{Build};
  ExprLowerer Exprs{Build, Env, Lib, Calls, Stmts};
  LibraryLowerer Lib{Build, Exprs};
  DeclLowerer Decls{Build, Env, Exprs};
  CallLowerer Calls{Build, Exprs, Lib, Decls};
  StmtLowerer Stmts{Build, Env, Exprs, Lib, Decls};
};
} // namespace

/// Whether the macros that \p Text defines can stay defined to its end: each
/// has one definition, and a name that no code uses for anything else.
static bool definesInPlace(Unit &File, const BodyText &Text) {
  return llvm::all_of(Text.tokens().directives(), [&](ArrayRef<RawToken> Line) {
    const StringRef Keyword = directiveName(Line);
    if ((Keyword != "define" && Keyword != "undef") || Line.size() < 3)
      return true;
    const StringRef Name = Line[2].Text;
    const IdentifierInfo *Word = File.PP.getIdentifierInfo(Name);
    return !File.Preprocessed.wasParsed(Word) &&
           llvm::count_if(Text.tokens().directives(),
                          [&](ArrayRef<RawToken> Other) {
                            return Other.size() >= 3 && Other[2].Text == Name &&
                                   directiveName(Other) == "define";
                          }) <= 1 &&
           (Keyword == "undef" || !File.PP.getMacroDefinitionAtLoc(
                                      Word, Text.locate(Text.inside().Begin)));
  });
}

/// Finds the obstacles that concern a function as a whole.
void FunctionLowerer::checkFunction() {
  if (Build.IsEntry && !definesInPlace(Tree.File, text()))
    Build.CopiesText = false;
  Build.fail(findHazard(Source));
  SourceLocation Counter =
      Tree.File.Preprocessed.findCounter(Source.getBody()->getSourceRange());
  if (Counter.isValid() &&
      (!Tree.File.Wanted.IsForKernels || Tree.File.Wanted.IsBranchFree))
    Build.fail(Counter,
               "it uses '__COUNTER__', whose later values depend on that");
  if (Build.IsEntry) {
    const auto *Deduced =
        Source.getDeclaredReturnType()->getContainedAutoType();
    if (Deduced && Deduced->isDecltypeAuto())
      Build.fail(Source.getLocation(), "it returns 'decltype(auto)'");
    return;
  }
  auto Rules = [&](const FunctionDecl &F) {
    const auto *Body = dyn_cast<CompoundStmt>(F.getBody());
    return Body && Body->hasStoredFPFeatures() ? Body->getStoredFPFeatures()
                                               : FPOptionsOverride();
  };
  if (Source.isVariadic())
    Build.fail(Source.getLocation(), "it is variadic");
  if (!certainDefinition(Source))
    Build.fail(Source.getLocation(),
               "its declaration adds to what a call of it does");
  if (!isInSystemHeader(Source) && Rules(Source) != Rules(Tree.Root))
    Build.fail(Source.getLocation(),
               "it has other floating-point rules than the entry");
  if (Result.ReturnType->Leaves && !Result.ReturnType->hasName())
    Build.fail(Source.getLocation(),
               "it returns a type that the entry cannot name");
  if (QualType T = Source.getReturnType();
      !T->isVoidType() && !Build.canHold(T))
    Build.fail(Source.getLocation(),
               "it returns '" + T.getAsString(AST.getPrintingPolicy()) +
                   "', which is not a plain value");
}

void FunctionLowerer::bindParameters() {
  const auto *Method = dyn_cast<CXXMethodDecl>(&Source);
  if (Method && Method->getParent()->isLambda()) {
    const Closure &Captured = Tree.Closures[Method->getParent()];
    Env.OwnPlaces = Captured.Copies;
    Env.This = Captured.This;
  } else if (Method && Method->isImplicitObjectMemberFunction()) {
    ir::Variable &Self = Build.makeVariable("this", Method->getThisType(),
                                            ir::Storage::Parameter);
    Self.IsThis = true;
    Result.Parameters.push_back(&Self);
    Env.This = Ctx.variable(Self);
  }
  for (const ParmVarDecl *Parameter : Source.parameters()) {
    // A lambda has no value in the IR: its type identifies its closure.
    if (!Build.IsEntry && (isClosure(Parameter->getType()) ||
                           Tree.Designees.lookup(Parameter).IsOnlyName))
      continue;
    if (!Build.IsEntry && !Build.canHold(Parameter->getType()))
      Build.fail(Parameter->getLocation(),
                 "its parameter '" + Parameter->getName() +
                     (Parameter->getType()->isVectorType()
                          ? "' has a vector type"
                          : "' is not a plain value"));
    Result.Parameters.push_back(
        &Env.bind(*Parameter, ir::Storage::Parameter, /*Opens=*/!Build.IsEntry)
             ->variable());
  }
}

void FunctionLowerer::initializeMembers(const CXXConstructorDecl &Constructor) {
  for (const CXXCtorInitializer *Init : Constructor.inits()) {
    const ir::Expr *Target = Ctx.dereference(Env.This);
    const NamedDecl *Part = Init->getAnyMember();
    if (Init->isBaseInitializer())
      Part = Init->getBaseClass()->getAsCXXRecordDecl();
    // The base of the library's pair is empty.
    if (Init->isBaseInitializer() && isInSystemHeader(Source))
      continue;
    Build.fail(findHazard(*Init->getInit(), Tree.File.Calls));
    Exprs.initialize(Part ? Exprs.memberOf(Target, *Part, Init->getInit())
                          : Target,
                     Init->getInit());
  }
}

const ir::Function *FunctionLowerer::run() {
  Result.Name =
      isLambdaCallOperator(&Source)
          ? Tree.Closures[cast<CXXMethodDecl>(Source).getParent()].Name
          : Source.getNameAsString();
  Result.At = Build.Here.At;
  Result.Declaration = &Source;
  if (!isInSystemHeader(Source))
    Result.Lines = Tree.File.locate(Source.getBody()->getEndLoc()).Line -
                   Tree.File.locate(Source.getBody()->getBeginLoc()).Line + 1;
  Result.ReturnType = &Tree.Typing.get(Source.getReturnType());
  checkFunction();
  bindParameters();
  if (Build.failed())
    return nullptr;

  if (Build.IsEntry) {
    Stmts.body();
    findPremises(Build);
    return Build.failed() ? nullptr : &Result;
  }
  if (const ir::Type *Bundle = Tree.Typing.opened(Source.getReturnType());
      Bundle && Bundle->IsBundle)
    Result.Result = &Build.makeTemporary("result", *Bundle)->variable();
  else if (!Source.getReturnType()->isVoidType())
    Result.Result =
        &Build.temporary("result", Source.getReturnType())->variable();
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Source))
    initializeMembers(*Constructor);
  Stmts.body();
  findPremises(Build);

  if (const ir::Variable *V = findUncreatable(Result.Body))
    Build.fail(Source.getLocation(), whyUncreatable(*V));
  if (Build.MayThrow && isNoexcept(Source) && !isNoexcept(Tree.Root))
    Build.fail(Source.getLocation(),
               "it is 'noexcept' and calls code that may throw");
  if (Build.Writes)
    Tree.Writers.insert(&Result);
  return Build.failed() ? nullptr : &Result;
}

static void lowerInto(CallTree &Tree, const FunctionDecl &Definition,
                      Helper &Result) {
  FunctionLowerer Worker(Tree, Definition);
  Result.Source = &Definition;
  Result.Code = Worker.run();
  Result.MayThrow = Worker.mayThrow();
  if (std::optional<Obstacle> Failure = Worker.takeFailure())
    Result.Why = *Failure;
}

const Helper &lowerHelper(CallTree &Tree, const FunctionDecl &Definition) {
  auto [Entry, IsNew] = Tree.Helpers.try_emplace(&Definition);
  Helper &Known = Entry->second;
  if (IsNew) {
    Known.IsInProgress = true;
    lowerInto(Tree, Definition, Known);
    Known.IsInProgress = false;
  }
  Known.IsRecursive |= Known.IsInProgress;
  if (Known.IsRecursive) {
    Tree.File.Result.HasRecursion = true;
    Known.Code = nullptr;
    Known.Why = {Definition.getLocation(), "it is recursive"};
  }
  return Known;
}

const Helper &lowerVariant(CallTree &Tree, const FunctionDecl &Definition,
                           ArrayRef<const ValueDecl *> Named) {
  auto [Entry, IsNew] = Tree.Variants.try_emplace({&Definition, Named.vec()});
  Helper &Variant = Entry->second;
  if (!IsNew)
    return Variant;
  // Another variant of the function may be in progress. It needs its own
  // bindings of these declarations back afterwards.
  SmallVector<std::tuple<const Decl *, const ir::Expr *, Designation>> Before;
  auto Save = [&](const Decl *D) {
    Before.emplace_back(D, Tree.Places.lookup(D), Tree.Designees.lookup(D));
  };
  llvm::for_each(Definition.parameters(), Save);
  for (const Decl *D : Definition.decls()) {
    Save(D);
    if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
      llvm::for_each(Parts->bindings(), Save);
  }
  for (bool KeepsPointers : {false, true}) {
    if (Variant.Code)
      break;
    Variant.Omitted.clear();
    for (auto [Parameter, Designee] : llvm::zip(Definition.parameters(), Named))
      if (Tree.designate(*Parameter, Designee, KeepsPointers))
        Variant.Omitted.push_back(Parameter);
    lowerInto(Tree, Definition, Variant);
  }
  for (auto [D, Place, Meaning] : Before) {
    Tree.Designees[D] = Meaning;
    if (Place)
      Tree.Places[D] = Place;
  }
  return Variant;
}

static llvm::Expected<Instance> lowerByPlan(Unit &File,
                                            const FunctionDecl &Function,
                                            Entry &Described,
                                            const ir::CallPlan *Plan) {
  llvm::DenseSet<const Decl *> Pinned;
  for (;;) {
    size_t Before = Pinned.size();
    CallTree Tree(File, Function, Pinned, Plan);
    adoptTypeNames(Tree);
    FunctionLowerer Worker(Tree, Function);
    const ir::Function *Code = Worker.run();
    std::optional<Obstacle> Failure = Worker.takeFailure();
    if (Tree.TooDeep)
      return File.Wanted.Bounds.tooDeep({File.locate(*Tree.TooDeep)});
    if (Code && Pinned.size() != Before)
      continue;
    Described.Directives.clear();
    for (ArrayRef<RawToken> Line : Worker.text().tokens().directives()) {
      if (directiveName(Line) != "define" && directiveName(Line) != "undef")
        continue;
      if (File.Preprocessed.isSkippedBefore(
              Worker.text().tokens().locate(Line[0])))
        continue;
      Described.Directives.emplace_back(spellTokens(Line), Worker.copiesText());
      if (Tree.KeptAnyStatement && !Worker.copiesText() && !Failure)
        Failure = Obstacle{
            Worker.text().tokens().locate(Line[0]),
            "it defines a macro beside code that must be kept as written"};
    }
    if (Failure)
      return File.refuse(Failure->At,
                         (File.Wanted.IsBranchFree
                              ? "cannot remove the branches of '"
                          : File.Wanted.IsForKernels ? "cannot batch '"
                                                     : "cannot flatten '") +
                             Described.Name + "' because " + Failure->Reason);
    if (File.Wanted.IsForKernels)
      Tree.Typing.describeLayouts(File.PP, File.Result.Aggregates);
    File.InView.describe(Function, Tree.Scope.Shadowing, Described);
    return Instance{
        .Code = Code,
        .ReturnsReference = Function.getReturnType()->isReferenceType(),
        .UsesOwnTemplates = llvm::any_of(Tree.Helpers, [&](const auto &Known) {
          const FunctionDecl &F = *Known.first;
          return F.isTemplateInstantiation() && !isInSystemHeader(F) &&
                 !isLambdaCallOperator(&F) &&
                 !(isa<CXXMethodDecl>(F) &&
                   F.getParent() == Function.getParent());
        })};
  }
}

llvm::Expected<Instance> lowerEntry(Unit &File, const FunctionDecl &Function,
                                    Entry &Described) {
  llvm::Expected<Instance> Result =
      lowerByPlan(File, Function, Described, /*Plan=*/nullptr);
  if (!Result || !File.Wanted.PlansCalls)
    return Result;
  auto LowerAgain = [&](const ir::CallPlan *Plan) -> const ir::Function * {
    llvm::Error Failure =
        lowerByPlan(File, Function, Described, Plan).moveInto(*Result);
    return errorToBool(std::move(Failure)) ? nullptr : Result->Code;
  };
  llvm::Expected<ir::Prospect> Gain =
      File.Wanted.PlansCalls(*File.Result.Ctx, *Result->Code, LowerAgain);
  if (!Gain)
    return Gain.takeError();
  Result->Gain = *Gain;
  return Result;
}

} // namespace symflat::frontend
