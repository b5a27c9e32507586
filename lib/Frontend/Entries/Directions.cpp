//===- Directions.cpp - Copies of recursive helpers -----------------------===//
//
// A recursive function cannot be inlined, but one that only passes on a
// constant side or axis can be copied for each. This edits the flattened text,
// in which the laws have already made the arguments constant.
//
//===----------------------------------------------------------------------===//

#include "symflat/Frontend/Directions.h"
#include "Entries/DeclText.h"
#include "Entries/DirectedText.h"
#include "Entries/Entries.h"

#include "symflat/Support/Instantiate.h"

#include "clang/AST/Attr.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

static void forEachCall(
    const FunctionDecl &F,
    llvm::function_ref<void(const CallExpr &, const FunctionDecl &)> Visit) {
  anyNode(F.getBody(), [&](const Stmt &Node) {
    const auto *Call = dyn_cast<CallExpr>(&Node);
    const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
    Callee = Callee ? Callee->getDefinition() : nullptr;
    if (Callee && Call->getStmtClass() == Stmt::CallExprClass &&
        Call->getNumArgs() == Callee->getNumParams() &&
        !isInSystemHeader(*Callee))
      Visit(*Call, *Callee);
    return false;
  });
}

/// Whether \p From calls \p To, directly or not.
static bool leadsTo(const FunctionDecl &From, const FunctionDecl &To) {
  llvm::SetVector<const FunctionDecl *> Seen;
  auto Add = [&](const CallExpr &, const FunctionDecl &Callee) {
    Seen.insert(&Callee);
  };
  forEachCall(From, Add);
  for (size_t I = 0; I != Seen.size(); ++I)
    forEachCall(*Seen[I], Add);
  return Seen.contains(&To);
}

/// Whether \p Parameter picks one of a few elements, or one of two objects, in
/// its function or in one that it is passed to.
static bool picksSide(const ParmVarDecl &Parameter,
                      llvm::DenseSet<const Decl *> &Seen) {
  const auto &F = *cast<FunctionDecl>(Parameter.getDeclContext());
  const ASTContext &AST = F.getASTContext();
  auto Decides = [&](const Expr *E) {
    return names(E, Parameter) && valueGiven(E, &Parameter, 1, AST).has_value();
  };
  bool Picks =
      Seen.insert(&Parameter).second &&
      anyNode(F.getBody(), [&](const Stmt &Node) {
        if (const auto *Element = dyn_cast<ArraySubscriptExpr>(&Node)) {
          const QualType Whole =
              Element->getBase()->IgnoreParenImpCasts()->getType();
          const ConstantArrayType *Array = AST.getAsConstantArrayType(Whole);
          return (Whole->isVectorType() ||
                  (Array && Array->getSize().ule(caps::ScalarElements))) &&
                 Decides(Element->getIdx());
        }
        if (const auto *Element = dyn_cast<CXXOperatorCallExpr>(&Node))
          return Element->getOperator() == OO_Subscript &&
                 Element->getNumArgs() == 2 &&
                 isa<MemberExpr>(Element->getArg(0)->IgnoreParenImpCasts()) &&
                 Decides(Element->getArg(1));
        const auto *Choice = dyn_cast<ConditionalOperator>(&Node);
        return Choice && Decides(Choice->getCond()) &&
               isa<MemberExpr>(Choice->getTrueExpr()->IgnoreParenImpCasts()) &&
               isa<MemberExpr>(Choice->getFalseExpr()->IgnoreParenImpCasts());
      });
  forEachCall(F, [&](const CallExpr &Call, const FunctionDecl &Callee) {
    for (auto [Own, Argument] :
         llvm::zip(Callee.parameters(), Call.arguments()))
      Picks = Picks || (!Seen.contains(Own) && Decides(Argument) &&
                        picksSide(*Own, Seen));
  });
  return Picks;
}

namespace {
class Director {
public:
  Director(ASTContext &AST, ArrayRef<std::string> Named,
           ArrayRef<std::string> Keep, bool LineDirectives,
           DirectedCopies &Result)
      : AST(AST), Named(Named), Keep(Keep), LineDirectives(LineDirectives),
        Result(Result) {}

  void run(ArrayRef<std::string> Entries) {
    Result.Names.resize(Entries.size());
    for (auto [Name, Reached] : llvm::zip_equal(Entries, Result.Names))
      for (const FunctionDecl *F : Code.Functions)
        if (F->getQualifiedNameAsString() == Name && isPlain(*F))
          redirect(*F, Reached);
    llvm::SetVector<const FunctionDecl *> Copied;
    for (const auto &[Which, Name] : Copies)
      Copied.insert(Which.first);
    for (const FunctionDecl *F : Copied)
      write(*F, Copied.getArrayRef());
    llvm::sort(Result.Edits, [](const auto &A, const auto &B) {
      return std::pair(A.first.Begin, A.first.End) <
             std::pair(B.first.Begin, B.first.End);
    });
  }

private:
  using Copy = std::pair<const FunctionDecl *, int64_t>;

  bool isPlain(const FunctionDecl &F) const {
    return F.getTemplatedKind() == FunctionDecl::TK_NonTemplate &&
           !F.isDependentContext() &&
           fileRange(F.getSourceRange(), AST).has_value();
  }

  /// The parameter of \p F that its copies do without; null if it gets none.
  const ParmVarDecl *directionOf(const FunctionDecl &F) {
    auto [Entry, IsNew] = Directions.try_emplace(&F);
    if (!IsNew || !isPlain(F) || !canCopyText(F) || !leadsTo(F, F) ||
        llvm::is_contained(Keep, F.getNameAsString()) ||
        llvm::is_contained(Keep, F.getQualifiedNameAsString()))
      return Entry->second;
    const llvm::DenseSet<const Decl *> Changed = findNotJustRead(F.getBody());
    for (const ParmVarDecl *P : F.parameters()) {
      llvm::DenseSet<const Decl *> Seen;
      if (P->getType()->isIntegralOrEnumerationType() &&
          !P->getType().isVolatileQualified() && !Changed.contains(P) &&
          (llvm::is_contained(Named, P->getName()) || picksSide(*P, Seen)))
        return Entry->second = P;
    }
    return nullptr;
  }

  /// The copy that \p Call is of, if \p Given has the value \p Value.
  std::optional<Copy> copyCalled(const CallExpr &Call,
                                 const FunctionDecl &Callee,
                                 const FunctionDecl &Caller,
                                 const ParmVarDecl *Given, int64_t Value) {
    const ParmVarDecl *Own = directionOf(Callee);
    if (!Own || !canRedirect(Call, Own->getFunctionScopeIndex(), AST) ||
        Callee.getLexicalDeclContext() != Caller.getLexicalDeclContext())
      return std::nullopt;
    const std::optional<int64_t> Passed = valueGiven(
        Call.getArg(Own->getFunctionScopeIndex()), Given, Value, AST);
    return Passed ? std::optional(Copy(&Callee, *Passed)) : std::nullopt;
  }

  /// Adds \p First and the copies that it leads to. \returns whether they are
  /// few, and call no general form of themselves.
  bool close(Copy First, llvm::SetVector<Copy> &All) {
    bool IsClosed = true;
    All.insert(First);
    for (size_t I = 0; I != All.size() && IsClosed; ++I) {
      const auto [F, Value] = All[I];
      forEachCall(*F, [&, F = F, Value = Value](const CallExpr &Call,
                                                const FunctionDecl &Callee) {
        if (std::optional<Copy> Next =
                copyCalled(Call, Callee, *F, directionOf(*F), Value))
          All.insert(*Next);
        else
          IsClosed &= &Callee != F;
      });
      IsClosed &=
          llvm::count(llvm::make_first_range(All), F) <= caps::ScalarElements;
    }
    return IsClosed;
  }

  void redirect(const FunctionDecl &Entry, std::vector<std::string> &Reached) {
    llvm::MapVector<const CallExpr *, std::pair<Copy, llvm::SetVector<Copy>>>
        Calls;
    llvm::SetVector<Copy> All;
    forEachCall(Entry, [&](const CallExpr &Call, const FunctionDecl &Callee) {
      llvm::SetVector<Copy> Own;
      const std::optional<Copy> First =
          copyCalled(Call, Callee, Entry, nullptr, 0);
      if (!First || leadsTo(Callee, Entry) || !close(*First, Own))
        return;
      All.set_union(Own);
      Calls[&Call] = {*First, std::move(Own)};
    });
    std::vector<Copy> Called;
    for (const auto &[Call, Leads] : Calls) {
      const auto &[First, Own] = Leads;
      const ParmVarDecl &Direction = *directionOf(*First.first);
      // One value is no choice of direction.
      if (llvm::count(llvm::make_first_range(All), First.first) < 2 &&
          !llvm::is_contained(Named, Direction.getName()))
        continue;
      for (const Copy &Next : Own)
        if (!llvm::is_contained(Reached, nameOf(Next)))
          Reached.push_back(nameOf(Next));
      Called.push_back(First);
      Redirected.insert(Call->getCallee()->IgnoreImpCasts()->getExprLoc());
      redirectCall(*Call, Direction.getFunctionScopeIndex(), nameOf(First), AST,
                   Result.Edits);
    }
    declareBefore(Entry, Called, /*OwnCopiesToo=*/false);
  }

  std::string nameOf(const Copy &Which) {
    auto [Entry, IsNew] = Copies.try_emplace(Which);
    if (!IsNew)
      return Entry->second;
    const ParmVarDecl &Direction = *directionOf(*Which.first);
    Result.Directions.insert(Direction.getName());
    std::string Name =
        Which.first->getName().str() + "_" + wordFor(Direction, Which.second);
    while (AST.Idents.find(Name) != AST.Idents.end() ||
           countWord(FileText, Name))
      Name += "_";
    AST.Idents.get(Name);
    return Entry->second = Name;
  }

  /// The line that gives what follows the position of \p Offset.
  std::string lineDirective(unsigned Offset) const {
    const SourceManager &SM = AST.getSourceManager();
    const PresumedLoc At =
        SM.getPresumedLoc(SM.getComposedLoc(SM.getMainFileID(), Offset));
    return LineDirectives ? "\n#line " + std::to_string(At.getLine()) + "\n"
                          : "";
  }

  /// Declares those of \p Called above \p Caller that are only defined below.
  void declareBefore(const FunctionDecl &Caller, ArrayRef<Copy> Called,
                     bool OwnCopiesToo) {
    std::string Lines;
    const unsigned At =
        Text.removalOf(Caller).value_or(Range{Text.startOf(Caller)}).Begin;
    for (const Copy &Next : llvm::SetVector<Copy>(Called.begin(), Called.end()))
      if (Text.startOf(*Next.first) + OwnCopiesToo > Text.startOf(Caller))
        Lines += headOfCopy(*directionOf(*Next.first), nameOf(Next),
                            Text.startOf(*Next.first)) +
                 ";\n";
    if (!Lines.empty())
      Result.Edits.push_back(
          {{At, At}, Lines + (LineDirectives ? lineDirective(At) : "\n")});
  }

  /// Whether this build still uses \p F itself, once the functions \p Copied
  /// have copies.
  bool isStillUsed(const FunctionDecl &F,
                   ArrayRef<const FunctionDecl *> Copied) const {
    const SourceManager &SM = AST.getSourceManager();
    return llvm::any_of(Code.References, [&](const Reference &Use) {
      return Use.Target->getCanonicalDecl() == F.getCanonicalDecl() &&
             !Redirected.contains(Use.At) &&
             llvm::none_of(Copied, [&](const FunctionDecl *G) {
               return !G->isExternallyVisible() &&
                      SM.isPointWithin(Use.At, G->getBeginLoc(),
                                       G->getEndLoc());
             });
    });
  }

  /// The same, or whether another file or another build may.
  bool isStillNeeded(const FunctionDecl &F,
                     ArrayRef<const FunctionDecl *> Copied) const {
    const size_t Uses =
        llvm::count_if(Code.References, [&](const Reference &Use) {
          return Use.Target->getCanonicalDecl() == F.getCanonicalDecl();
        });
    return !Code.isPrivate(F) || F.hasAttr<UsedAttr>() ||
           isStillUsed(F, Copied) ||
           countWord(FileText, F.getName()) >
               Uses + llvm::range_size(F.redecls());
  }

  void write(const FunctionDecl &F, ArrayRef<const FunctionDecl *> Copied) {
    const ParmVarDecl &Direction = *directionOf(F);
    const Range Whole{Text.startOf(F), fileRange(F.getSourceRange(), AST)->End};
    std::vector<int64_t> Values;
    for (const Copy &Next : llvm::make_first_range(Copies))
      if (Next.first == &F)
        Values.push_back(Next.second);
    llvm::sort(Values);
    std::vector<Copy> Ahead;
    std::string New;
    for (int64_t Value : Values) {
      TextEdits Calls;
      forEachCall(F, [&](const CallExpr &Call, const FunctionDecl &Callee) {
        const std::optional<Copy> Next =
            copyCalled(Call, Callee, F, &Direction, Value);
        if (!Next)
          return;
        redirectCall(Call, directionOf(Callee)->getFunctionScopeIndex(),
                     nameOf(*Next), AST, Calls);
        if (&Callee != &F || Next->second > Value)
          Ahead.push_back(*Next);
      });
      New += (New.empty() ? "" : "\n\n" + lineDirective(Whole.Begin)) +
             textOfCopy(Direction, Value, nameOf({&F, Value}), Whole.Begin,
                        std::move(Calls));
    }
    declareBefore(F, Ahead, /*OwnCopiesToo=*/true);
    const bool Stays = llvm::any_of(Copied, [&](const FunctionDecl *G) {
      return (G == &F || leadsTo(*G, F)) && isStillNeeded(*G, Copied);
    });
    // It may stay only for other files or other builds, and so be unused here.
    if (Stays && F.getStorageClass() == SC_Static && !F.isInlined() &&
        !F.hasAttr<UnusedAttr>() && !isStillUsed(F, Copied) &&
        !AST.getLangOpts().MSVCCompat)
      Result.Edits.push_back(
          {{Whole.Begin, Whole.Begin}, "__attribute__((unused)) "});
    if (Stays)
      New = "\n\n" + lineDirective(Whole.Begin) + New;
    Result.Edits.push_back({{Stays ? Whole.End : Whole.Begin, Whole.End},
                            New + lineDirective(Whole.End)});
    for (const FunctionDecl *Other : F.redecls())
      if (std::optional<Range> Gone =
              Other == &F || Stays ? std::nullopt : Text.removalOf(*Other))
        Result.Edits.emplace_back(*Gone, lineDirective(Gone->End));
  }

  ASTContext &AST;
  const ArrayRef<std::string> Named, Keep;
  const bool LineDirectives;
  DirectedCopies &Result;
  const Index Code{AST};
  const DeclText Text{AST};
  const StringRef FileText = AST.getSourceManager().getBufferData(
      AST.getSourceManager().getMainFileID());
  std::map<const FunctionDecl *, const ParmVarDecl *> Directions;
  llvm::MapVector<Copy, std::string> Copies;
  /// The names of the callees in the calls of entries that go to a copy.
  llvm::DenseSet<SourceLocation> Redirected;
};

class DirectingAction : public SyntaxOnlyAction {
public:
  DirectingAction(const Source &Input,
                  llvm::function_ref<void(ASTContext &)> Work)
      : Input(Input), Work(Work) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Header.emplace(Compiler.getPreprocessor(), Input);
    SyntaxOnlyAction::ExecuteAction();
    if (!Compiler.getDiagnostics().hasErrorOccurred() &&
        !llvm::errorToBool(Header->makeMainFile(Compiler.getASTContext())))
      Work(Compiler.getASTContext());
  }

  const Source &Input;
  llvm::function_ref<void(ASTContext &)> Work;
  std::optional<IncludedInput> Header;
};
} // namespace

DirectedCopies copyByDirection(const Source &Input,
                               ArrayRef<std::string> Entries,
                               ArrayRef<std::string> Named,
                               ArrayRef<std::string> Keep,
                               bool LineDirectives) {
  DirectedCopies Result;
  auto Work = [&](ASTContext &AST) {
    Director(AST, Named, Keep, LineDirectives, Result).run(Entries);
  };
  DiagnosticConsumer Silence;
  llvm::consumeError(runAction(Input,
                               std::make_unique<DirectingAction>(Input, Work),
                               {"-fno-caret-diagnostics"}, &Silence));
  return Result;
}

} // namespace symflat::frontend
