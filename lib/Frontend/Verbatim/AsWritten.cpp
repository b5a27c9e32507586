//===- AsWritten.cpp - Keeps a statement of the entry as it is ------------===//
//
// The text goes into the output unchanged, so every local that it names has to
// keep its name, type and scope too. Such a local is *pinned*: its declaration
// is kept as written in turn. To the laws, the statement is an outside call
// that can reach them all.
//
//===----------------------------------------------------------------------===//

#include "Verbatim/Unparsed.h"
#include "Verbatim/Verbatim.h"

#include "clang/AST/StmtCXX.h"

#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

/// Whether control can enter or leave \p S by a label or a jump of an outer
/// statement.
static bool hasOuterJump(const Stmt *S, bool InLoop = false,
                         bool InSwitch = false) {
  if (!S || isa<LambdaExpr>(S))
    return false;
  if (isa<BreakStmt>(S)      ? !InLoop && !InSwitch
      : isa<ContinueStmt>(S) ? !InLoop
                             : isa<SwitchCase>(S) && !InSwitch)
    return true;
  InLoop |= isa<ForStmt, WhileStmt, DoStmt, CXXForRangeStmt>(S);
  InSwitch |= isa<SwitchStmt>(S);
  return llvm::any_of(S->children(), [&](const Stmt *Child) {
    return hasOuterJump(Child, InLoop, InSwitch);
  });
}

/// Whether a second copy of \p S would not share all its state with the first.
/// A new type, a lambda's too, gives templates new static variables.
static bool isUnique(const Stmt &S) {
  return anyNode(&S, [](const Stmt &Node) {
    const auto *Declaration = dyn_cast<DeclStmt>(&Node);
    return isa<LambdaExpr, AsmStmt, LabelStmt>(Node) ||
           (Declaration &&
            llvm::any_of(Declaration->decls(), [](const Decl *D) {
              const auto *V = dyn_cast<VarDecl>(D);
              return V ? V->isStaticLocal() : isa<TagDecl>(D);
            }));
  });
}

/// Whether \p S does more than give names to types and the like.
static bool runs(const Stmt &S) {
  const auto *Declaration = dyn_cast<DeclStmt>(&S);
  return !Declaration || llvm::any_of(Declaration->decls(), [](const Decl *D) {
    const auto *Alias = dyn_cast<TypedefNameDecl>(D);
    return isa<VarDecl>(D) ||
           (Alias && Alias->getUnderlyingType()->isVariablyModifiedType());
  });
}

/// Whether \p S does nothing but return a copy of a variable.
static bool returnsVariable(const Stmt &S) {
  const auto *Return = dyn_cast<ReturnStmt>(&S);
  return Return && Return->getRetValue() &&
         isa<DeclRefExpr>(Return->getRetValue()->IgnoreUnlessSpelledInSource());
}

/// Whether \p S runs a function of the author's, which could transform.
static bool runsHelper(const Stmt &S) {
  auto IsHelper = [](const FunctionDecl *F) {
    return F && F->hasBody() && F->isUserProvided() && !isInSystemHeader(*F);
  };
  return anyNode(&S, [&](const Stmt &Node) {
    if (const auto *Made = dyn_cast<CXXConstructExpr>(&Node))
      return IsHelper(Made->getConstructor());
    if (const auto *Call = dyn_cast<CallExpr>(&Node))
      return IsHelper(Call->getDirectCallee());
    const auto *Name = dyn_cast<DeclRefExpr>(&Node);
    return Name && IsHelper(Name->getDecl()->getAsFunction());
  });
}

/// What \p Lowered may do in other builds, if it has anything that varies.
static std::optional<Behaviour> unparsedPart(Builder &Build,
                                             const Group &Lowered) {
  if (llvm::none_of(Build.Text.in(Lowered.Text), [&](const RawToken &Word) {
        return Word.IsInDirective || Build.Tree.File.config().varies(Word.Text);
      }))
    return std::nullopt;
  return behaviourOf(Build, Lowered.Text);
}

/// What \p Lowered uses, or may use in another build.
static llvm::SetVector<const NamedDecl *>
namedIn(Builder &Build, const Group &Lowered,
        const std::optional<Behaviour> &Unparsed) {
  llvm::SetVector<const NamedDecl *> Named;
  for (const Stmt *S : Lowered.Statements)
    for (const Reference &Use : referencesIn(*S))
      Named.insert(Use.Target);
  if (Unparsed)
    for (StringRef Name :
         llvm::concat<const StringRef>(Unparsed->Names, Unparsed->Callees))
      if (const ValueDecl *Local =
              Build.localAt(Name, Build.Text.locate(Lowered.Text.Begin)))
        Named.insert(Local);
  return Named;
}

bool keepAsWritten(Builder &Build, Environment &Env, const Group &Lowered) {
  CallTree &Tree = Build.Tree;
  const ArrayRef<const Stmt *> All = Lowered.Statements;
  if (Lowered.Text.empty())
    return false;
  const std::optional<Behaviour> Unparsed = unparsedPart(Build, Lowered);
  const bool IsBody = Lowered.Text.contains(Build.Text.inside());
  if (!IsBody &&
      (llvm::any_of(All, [](const Stmt *S) { return hasOuterJump(S); }) ||
       !Build.labels().areClosed(All) ||
       (Unparsed && Unparsed->Leaves > Behaviour::Jump::Return)))
    return false;
  std::string Written = spellTokens(Build.Text.in(Lowered.Text));
  // A declaration that is a condition has no semicolon of its own.
  if (All.size() == 1 && isa<DeclStmt>(All[0]) &&
      All[0]->getEndLoc().isFileID() &&
      Build.Text.codeFrom(Lowered.Text.End)->is(tok::r_paren) &&
      Written.back() != ';')
    Written += ';';
  auto Any = [&](auto Test) {
    return llvm::any_of(All, [&](const Stmt *S) { return Test(*S); });
  };
  const Obstacle Why = *Build.takeFailure();
  const SourceManager &SM = Build.AST.getSourceManager();
  ir::Text Kept{.Pieces = {Written},
                .Binds = ir::Precedence::Comma,
                .Effects = ir::Effect::Outside,
                .IsInterleaved = true,
                .IsStatement = true,
                .Declares = Any(llvm::IsaPred<DeclStmt>) ||
                            (Unparsed && Unparsed->Declares),
                .IsUnique = Any(isUnique) || (Unparsed && Unparsed->HasStatic),
                .NeverReturns =
                    !Unparsed && All.size() == 1 && isa<ReturnStmt>(All[0])};
  SmallVector<const ir::Expr *> Mentioned;
  auto Mention = [&](const ir::Expr *Place, ir::Text::Use How) {
    Mentioned.push_back(Place);
    Kept.Holes.push_back({How});
    Kept.Pieces.emplace_back();
  };
  for (const NamedDecl *Used : namedIn(Build, Lowered, Unparsed)) {
    const NamedDecl &D = *Used;
    std::optional<unsigned> At =
        Build.Text.offsetOf(SM.getExpansionLoc(D.getLocation()));
    if (!isa<VarDecl, BindingDecl>(D) ||
        (At && Lowered.Text.contains({*At, *At + 1})))
      continue;
    if (isa<ParmVarDecl>(D))
      Kept.Parameters.push_back(D.getNameAsString());
    else if (D.getDeclContext() == &Build.Source ||
             (isa<VarDecl>(D) && Tree.File.isScratch(cast<VarDecl>(D))))
      Tree.pin(D);
    const ir::Expr *Place =
        isa<ParmVarDecl>(D) ? Tree.Places.lookup(&D) : nullptr;
    if (Place && Place->is(ir::Op::Variable))
      Mention(Place, useOfName(Build, cast<VarDecl>(D),
                               Unparsed ? &*Unparsed : nullptr));
    if (const ir::Expr *Local = Place ? nullptr : Tree.Places.lookup(&D);
        Local && ir::storageOf(Local))
      Kept.Locals.push_back(ir::storageOf(Local));
  }

  for (const Stmt *S : llvm::make_filter_range(All, llvm::IsaPred<DeclStmt>)) {
    for (const Decl *D : cast<DeclStmt>(S)->decls()) {
      const auto *V = dyn_cast<VarDecl>(D);
      if (!V || V->hasExternalStorage())
        continue;
      Tree.pin(*V);
      if (const auto *Parts = dyn_cast<DecompositionDecl>(V))
        llvm::for_each(Parts->bindings(), [&](const BindingDecl *Part) {
          Tree.Places.erase(Part);
        });
      else if (const ir::Expr *Own = Env.bind(*V, ir::Storage::Pinned);
               V->isReferenced())
        Mention(Own, ir::Text::Use::Mention);
    }
  }
  if (Mentioned.empty() && !All.empty() && !Any(runs))
    Kept.Effects = ir::Effect::Isolated;
  Tree.KeptAnyStatement = true;
  Build.noteHandled(Lowered.Text);
  for (const Stmt *S : All)
    Tree.File.noteKeptAsWritten(*S);

  const ir::Text &Made = *Build.Ctx.make(std::move(Kept));
  Build.emit({.Kind = ir::StmtKind::Evaluate,
              .Value = Build.Ctx.verbatim(
                  Made, Tree.Typing.get(Build.AST.VoidTy), Mentioned)});
  // A plain declaration or return hides no transformation.
  if (Any([&](const Stmt &S) {
        return (!(isa<DeclStmt, NullStmt>(S) || returnsVariable(S)) ||
                runsHelper(S)) &&
               Tree.isWorthRemark(S);
      }))
    Tree.File.Result.Kept[&Made] = {
        Build.Here,
        "statement is kept as written because " + Why.Reason,
        {{Tree.File.locate(Why.At), "the cause is here"}}};
  return true;
}

} // namespace symflat::frontend
