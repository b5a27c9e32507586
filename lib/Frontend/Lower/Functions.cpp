//===- LowerFunction.cpp - Lowers an entry or a helper --------------------===//

#include "Lowering.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;

namespace symflat::frontend {

ir::Location Unit::locate(SourceLocation At) {
  if (At.isInvalid())
    return {};
  const SourceManager &SM = AST.getSourceManager();
  auto [File, Offset] = SM.getDecomposedLoc(SM.getFileLoc(At));
  const ir::SourceFile *&Copy = Files[File];
  if (!Copy)
    Copy = Result.Ctx->make(
        ir::SourceFile{SM.getBufferName(SM.getLocForStartOfFile(File)).str(),
                       SM.getBufferData(File).str()});
  return {Copy, SM.getLineNumber(File, Offset),
          SM.getColumnNumber(File, Offset)};
}

bool Unit::isJustRead(const VarDecl &V, const Stmt *Body) {
  auto [Known, IsNew] = NotJustRead.try_emplace(Body);
  if (IsNew)
    Known->second = findNotJustRead(Body);
  return !Known->second.contains(&V);
}

void Unit::noteKeptAsWritten(const Stmt &S) {
  CharSourceRange Text =
      AST.getSourceManager().getExpansionRange(S.getSourceRange());
  if (isKeptAsWritten(Text.getBegin()) && isKeptAsWritten(Text.getEnd()))
    return;
  KeptStatements.erase(KeptStatements.lower_bound(Text.getBegin()),
                       KeptStatements.upper_bound(Text.getEnd()));
  KeptStatements[Text.getBegin()] = Text.getEnd();
}

bool Unit::isKeptAsWritten(SourceLocation At) const {
  At = AST.getSourceManager().getExpansionLoc(At);
  auto Next = KeptStatements.upper_bound(At);
  return Next != KeptStatements.begin() && At <= std::prev(Next)->second;
}

/// Adds the names that \p D, a declaration in a function, brings into scope.
static void addDeclaredNames(const Decl &D, llvm::StringSet<> &Names) {
  if (const auto *Named = dyn_cast<NamedDecl>(&D);
      Named && Named->getIdentifier())
    Names.insert(Named->getName());
  if (const auto *Whole = dyn_cast<DecompositionDecl>(&D))
    for (const BindingDecl *Part : Whole->bindings())
      Names.insert(Part->getName());
  if (const auto *Enum = dyn_cast<EnumDecl>(&D); Enum && !Enum->isScoped())
    for (const EnumConstantDecl *Value : Enum->enumerators())
      Names.insert(Value->getName());
}

Attempt::Attempt(Unit &File, const FunctionDecl &Function,
                 llvm::DenseSet<const Decl *> &Pinned)
    : File(File), Function(Function),
      Scope(File.PP, Function, File.Wanted.NewName),
      Typing(*File.Result.Ctx, File.AST, Scope, File.Operators),
      Pinned(Pinned) {
  for (const Decl *D : Pinned)
    if (const auto *Local = dyn_cast<VarDecl>(D);
        Local && Local->isLocalVarDecl())
      addDeclaredNames(*Local, Scope.Hiding);
  // Beside code that is kept as written, all other declarations are kept too.
  // In C, one of a function can only repeat what is declared outside.
  if (Pinned.contains(&Function))
    for (const Decl *D : Function.decls())
      if (!isa<VarDecl, BindingDecl>(D) && !D->isImplicit() &&
          (File.AST.getLangOpts().CPlusPlus || !isa<FunctionDecl>(D)))
        addDeclaredNames(*D, Scope.Hiding);
  Helpers[&Function].IsInProgress = true;
}

void Attempt::lower(const FunctionDecl &Definition, Helper &Result) {
  Lowerer Worker(*this, Definition);
  Result.Source = &Definition;
  Result.Code = Worker.run();
  Result.MayThrow = Worker.MayThrow;
  if (Worker.Failure)
    Result.Why = *Worker.Failure;
}

const Attempt::Helper &Attempt::helper(const FunctionDecl &Definition) {
  auto [Entry, IsNew] = Helpers.try_emplace(&Definition);
  Helper &Known = Entry->second;
  if (IsNew) {
    Known.IsInProgress = true;
    lower(Definition, Known);
    Known.IsInProgress = false;
  }
  Known.IsRecursive |= Known.IsInProgress;
  if (Known.IsRecursive) {
    Known.Code = nullptr;
    Known.Why = {Definition.getLocation(), "it is recursive"};
  }
  return Known;
}

Lowerer::Lowerer(Attempt &Whole, const FunctionDecl &Source)
    : Whole(Whole), Ctx(*Whole.File.Result.Ctx), AST(Whole.File.AST),
      Source(Source), IsEntry(&Source == &Whole.Function),
      Result(*Ctx.make(ir::Function())) {
  if (!isInSystemHeader(Source) || IsEntry)
    Text = BodyText(AST, Source.getBody()->getSourceRange());
}

void Lowerer::fail(SourceLocation At, const Twine &Reason) {
  if (!Failure)
    Failure = Obstacle{At.isValid() ? At : Source.getLocation(), Reason.str()};
}

bool Lowerer::fail(const std::optional<Obstacle> &Hazard) {
  if (Hazard)
    fail(Hazard->At, Hazard->Reason);
  return Hazard.has_value();
}

const ir::Expr *Lowerer::fail(const Stmt *At, const Twine &Reason) {
  if (!Failure)
    fail(At->getBeginLoc(), Reason);
  return isa<Expr>(At) ? Ctx.temporary("unknown", typeOf(cast<Expr>(At)))
                       : nullptr;
}

ir::Stmt &Lowerer::emit(ir::Stmt S) {
  if (!S.From.At.File)
    S.From = Here;
  if (S.is(ir::StmtKind::Assign)) {
    const ir::Variable *Owner = ir::storageOf(S.Target);
    Writes |= !Owner || Owner->Kind == ir::Storage::Global ||
              isLambdaCallOperator(&Source);
  }
  Writes |= S.Value && S.Value->effects() == ir::Effect::Outside;
  return *Out->emplace_back(Ctx.make(std::move(S)));
}

ir::Stmt &Lowerer::assign(const ir::Expr *Target, const ir::Expr *Value,
                          bool Initializes) {
  ir::Stmt &Made =
      emit({.Kind = ir::StmtKind::Assign, .Target = Target, .Value = Value});
  Made.setFirstStore(Initializes);
  return Made;
}

ir::Block Lowerer::collect(Action Lower) {
  ir::Block Statements;
  llvm::SaveAndRestore Redirected(Out, &Statements);
  llvm::SaveAndRestore Resumed(Here);
  Lower();
  return Statements;
}

SmallVector<const ir::Expr *, 4> Operands::finish() {
  auto MayWrite = [&](const ir::Stmt &S) {
    const ir::Variable *Owner =
        S.is(ir::StmtKind::Assign) ? ir::storageOf(S.Target) : nullptr;
    return (S.is(ir::StmtKind::Assign) && !(Owner && Owner->isIntroduced())) ||
           (S.is(ir::StmtKind::Call) &&
            L.Whole.Writers.contains(S.call().Callee)) ||
           (S.Value && S.Value->effects() == ir::Effect::Outside);
  };
  ir::Block &Out = *L.Out;
  size_t End = Out.size();
  while (!Items.empty() && End > Items.front().Position &&
         !ir::anyStmt({Out[End - 1]}, MayWrite))
    --End;
  SmallVector<const ir::Expr *, 4> Result(Items.size());
  for (size_t I = Items.size(); I--;) {
    const Item &Next = Items[I];
    Result[I] = Next.Operand;
    if (Next.Position >= End)
      continue;
    bool AsPlace = !Next.PlaceType.isNull();
    bool CanChange = false;
    auto Check = [&](const ir::Expr *Read) {
      const ir::Variable *Owner = ir::storageOf(Read);
      CanChange |= !Owner || !(Owner->IsReference || Owner->IsThis ||
                               Owner->Kind == ir::Storage::Temporary);
    };
    AsPlace ? ir::forEachReadInPlace(Next.Operand, Check)
            : ir::forEachRead(Next.Operand, Check);
    if (!CanChange)
      continue;
    ir::Block Saving = L.collect([&] {
      Result[I] = AsPlace ? L.pinDown(Next.Operand, Next.PlaceType)
                          : L.save("operand", Next.Operand);
    });
    Out.insert(Out.begin() + Next.Position, Saving.begin(), Saving.end());
  }
  return Result;
}

/// Finds the obstacles that concern a function as a whole.
void Lowerer::checkFunction() {
  for (const BodyText::Piece &Directive : Text.Directives)
    if (!Directive.definesMacro())
      fail(Directive.At, "it contains '#" + Directive.Keyword + "'");
  fail(findHazard(Source, Whole.File.Preprocessed));
  SourceLocation Counter =
      Whole.File.Preprocessed.findCounter(Source.getBody()->getSourceRange());
  if (Counter.isValid() && !Whole.File.Wanted.IsForKernels)
    fail(Counter, "it uses '__COUNTER__', whose later values depend on that");
  if (IsEntry) {
    const auto *Deduced =
        Source.getDeclaredReturnType()->getContainedAutoType();
    if (Deduced && Deduced->isDecltypeAuto())
      fail(Source.getLocation(), "it returns 'decltype(auto)'");
    return;
  }
  auto Rules = [&](const FunctionDecl &F) {
    const auto *Body = dyn_cast<CompoundStmt>(F.getBody());
    return Body && Body->hasStoredFPFeatures() ? Body->getStoredFPFeatures()
                                               : FPOptionsOverride();
  };
  if (Source.isVariadic())
    fail(Source.getLocation(), "it is variadic");
  if (!certainDefinition(Source))
    fail(Source.getLocation(),
         "its declaration adds to what a call of it does");
  if (!isInSystemHeader(Source) && Rules(Source) != Rules(Whole.Function))
    fail(Source.getLocation(),
         "it has other floating-point rules than the entry");
  if (QualType T = Source.getReturnType();
      !T->isVoidType() && !Whole.Typing.isStorable(T))
    fail(Source.getLocation(), "it returns '" +
                                   T.getAsString(AST.getPrintingPolicy()) +
                                   "', which is not a plain value");
}

void Lowerer::initializeMembers(const CXXConstructorDecl &Constructor) {
  for (const CXXCtorInitializer *Init : Constructor.inits()) {
    const ir::Expr *Target = Ctx.dereference(This);
    const NamedDecl *Part = Init->getAnyMember();
    if (Init->isBaseInitializer())
      Part = Init->getBaseClass()->getAsCXXRecordDecl();
    // The base of the library's pair is empty.
    if (Init->isBaseInitializer() && isInSystemHeader(Source))
      continue;
    fail(findHazard(*Init->getInit(), Whole.File.Calls));
    initialize(Part ? memberOf(Target, *Part, Init->getInit()) : Target,
               Init->getInit());
  }
}

const ir::Function *Lowerer::run() {
  Result.Name =
      isLambdaCallOperator(&Source)
          ? Whole.Closures[cast<CXXMethodDecl>(Source).getParent()].Name
          : Source.getNameAsString();
  Result.At = Whole.File.locate(Source.getLocation());
  if (!isInSystemHeader(Source))
    Result.Lines = Whole.File.locate(Source.getBody()->getEndLoc()).Line -
                   Whole.File.locate(Source.getBody()->getBeginLoc()).Line + 1;
  Result.ReturnType = &Whole.Typing.get(Source.getReturnType());
  Here = {Result.At};
  Out = &Result.Body;
  checkFunction();

  const auto *Method = dyn_cast<CXXMethodDecl>(&Source);
  if (Method && Method->getParent()->isLambda()) {
    const Attempt::Closure &Captured = Whole.Closures[Method->getParent()];
    OwnPlaces = Captured.Copies;
    This = Captured.This;
  } else if (Method && Method->isImplicitObjectMemberFunction()) {
    ir::Variable &Self =
        makeVariable("this", Method->getThisType(), ir::Storage::Parameter);
    Self.IsThis = true;
    Result.Parameters.push_back(&Self);
    This = Ctx.variable(Self);
  }
  for (const ParmVarDecl *Parameter : Source.parameters()) {
    // A lambda has no value in the IR; its type says all about it.
    if (!IsEntry && (isClosure(Parameter->getType()) ||
                     Whole.Designees.lookup(Parameter).IsOnlyName))
      continue;
    if (!IsEntry && !Whole.Typing.isStorable(Parameter->getType()))
      fail(Parameter->getLocation(),
           "its parameter '" + Parameter->getName() + "' is not a plain value");
    Result.Parameters.push_back(
        &bind(*Parameter, ir::Storage::Parameter)->variable());
  }
  if (Failure)
    return nullptr;

  if (IsEntry) {
    dispatch(Source.getBody());
    return Failure ? nullptr : &Result;
  }
  if (!Source.getReturnType()->isVoidType())
    Result.Result = &temporary("result", Source.getReturnType())->variable();
  if (const auto *Constructor = dyn_cast<CXXConstructorDecl>(&Source))
    initializeMembers(*Constructor);
  region(ReturnLabel = Ctx.newLabel(), [&] { dispatch(Source.getBody()); });

  if (MayThrow && isNoexcept(Source) && !isNoexcept(Whole.Function))
    fail(Source.getLocation(),
         "it is 'noexcept' and calls code that may throw");
  if (Writes)
    Whole.Writers.insert(&Result);
  return Failure ? nullptr : &Result;
}

llvm::Expected<Instance> lowerEntry(Unit &File, const FunctionDecl &Function,
                                    Entry &Described) {
  llvm::DenseSet<const Decl *> Pinned;
  for (;;) {
    size_t Before = Pinned.size();
    Attempt Whole(File, Function, Pinned);
    Lowerer Worker(Whole, Function);
    const ir::Function *Code = Worker.run();
    if (Whole.TooDeep)
      return File.Wanted.Bounds.tooDeep({File.locate(*Whole.TooDeep)});
    if (Code && Pinned.size() != Before)
      continue;
    Described.Directives.clear();
    for (const BodyText::Piece &Directive :
         BodyText(File.AST, Function.getBody()->getSourceRange()).Directives) {
      Described.Directives.push_back(Directive.Text);
      if (Whole.KeptAnyStatement && !Worker.Failure)
        Worker.Failure = Obstacle{
            Directive.At,
            "it defines a macro beside code that must be kept as written"};
    }
    if (Worker.Failure)
      return File.refuse(
          Worker.Failure->At,
          (File.Wanted.IsForKernels ? "cannot batch '" : "cannot flatten '") +
              Described.Name + "' because " + Worker.Failure->Reason);
    File.InView.describe(Function, Whole.Scope.Hiding, Described);
    return Instance{.Code = Code,
                    .ReturnsReference =
                        Function.getReturnType()->isReferenceType()};
  }
}

} // namespace symflat::frontend
