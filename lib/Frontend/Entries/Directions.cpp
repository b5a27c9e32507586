//===- Directions.cpp - Copies of recursive helpers -----------------------===//
//
// A recursive function cannot be inlined, but one that only passes on a
// constant side or axis can be copied for each. This edits the flattened text,
// in which the laws have already made the arguments constant.
//
//===----------------------------------------------------------------------===//

#include "symflat/Frontend/Directions.h"
#include "Entries/DirectedCopies.h"
#include "Entries/Entries.h"

#include "symflat/Support/Instantiate.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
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
    if (Callee && Callee->hasBody() &&
        (Call->getStmtClass() == Stmt::CallExprClass ||
         isa<CXXMemberCallExpr>(Call)) &&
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
  const DirectedCopy Trial{&F, {{Parameter.getFunctionScopeIndex(), 1}}};
  auto Decides = [&](const Expr *E) {
    return namesConstant(E, Trial) && valueIn(Trial, E).has_value();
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

/// Whether the body of \p F uses nothing of \p Parameter but its value or size.
static bool onlyReads(const FunctionDecl &F, const ParmVarDecl *Parameter) {
  llvm::DenseSet<const Stmt *> Read;
  return !anyNode(F.getBody(), [&](const Stmt &Node) {
    if (const auto *Cast = dyn_cast<CastExpr>(&Node);
        Cast && (Cast->getCastKind() == CK_LValueToRValue ||
                 Cast->getCastKind() == CK_ToVoid))
      Read.insert(Cast->getSubExpr()->IgnoreParens());
    if (const auto *Size = dyn_cast<UnaryExprOrTypeTraitExpr>(&Node);
        Size && !Size->isArgumentType())
      Read.insert(Size->getArgumentExpr()->IgnoreParens());
    const auto *Name = dyn_cast<DeclRefExpr>(&Node);
    return Name && Name->getDecl() == Parameter && !Read.contains(Name);
  });
}

static_assert(caps::ScalarElements == 4);
static constexpr llvm::StringLiteral TooManyValues =
    "it would take more than 4 values";

namespace {
/// Finds the copies that the entries lead to.
class Director {
public:
  /// Why the calls that entries make of a function must stay; empty if not.
  using Veto = llvm::function_ref<std::string(const FunctionDecl &)>;

  Director(const Commission &Job, Veto Vetoes) : Job(Job), Vetoes(Vetoes) {
    for (const std::string &Name : Job.Entries) {
      Result.Entries.emplace_back();
      for (const FunctionDecl *F : Job.Code.Functions)
        if (!F->isDependentContext() &&
            writtenFormOf(*F).getQualifiedNameAsString() == Name)
          direct(*F);
    }
  }

  CopyPlan Plan;
  /// All but the edits.
  DirectedCopies Result;
  /// The functions whose copies the entries call themselves.
  llvm::SetVector<const FunctionDecl *> Roots;

private:
  using Positions = SmallVector<unsigned, 2>;

  bool isNamed(const FunctionDecl &F, unsigned I) const {
    return llvm::is_contained(Job.Named, F.getParamDecl(I)->getName());
  }

  /// The parameters of \p F that are worth a copy. Other than in a recursive
  /// function, they have to be named.
  Positions directionsOf(const FunctionDecl &F) {
    auto [Entry, IsNew] = Directions.try_emplace(&F);
    if (!IsNew || llvm::is_contained(Job.Keep, F.getNameAsString()) ||
        llvm::is_contained(Job.Keep, F.getQualifiedNameAsString()))
      return Entry->second;
    for (auto [I, P] : llvm::enumerate(F.parameters())) {
      llvm::DenseSet<const Decl *> Seen;
      if (P->getType()->isIntegralOrEnumerationType() &&
          !P->getType().isVolatileQualified() &&
          (isNamed(F, I) || (picksSide(*P, Seen) && leadsTo(F, F)))) {
        Entry->second.push_back(I);
        Result.Directions.insert(P->getName());
      }
    }
    return Entry->second;
  }

  /// The copy of \p Callee that \p Call, in \p Caller, could go to. It has a
  /// constant for as many of \p Wanted as it can. If it has none, \p Why says
  /// why.
  DirectedCopy copyCalled(const DirectedCopy &Caller, const CallExpr &Call,
                          const FunctionDecl &Callee, ArrayRef<unsigned> Wanted,
                          std::string &Why) const {
    DirectedCopy Copy{&Callee};
    if (Wanted.empty())
      return Copy;
    Why = canRedirect(Call, Job.AST) ? whyNoCopy(Callee)
                                     : "a macro writes its call";
    if (!Why.empty())
      return Copy;
    for (const unsigned I : Wanted) {
      const std::optional<int64_t> Value = valueIn(Caller, Call.getArg(I));
      if (!onlyReads(Callee, Callee.getParamDecl(I)))
        Why = "it uses that parameter as a variable, and not only its value";
      else if (writtenFormOf(Callee)
                   .getParamDecl(I)
                   ->getType()
                   ->isDependentType())
        Why = "the type of that parameter depends on a template's";
      else if (!Value)
        Why = "it is given a value that is no constant in every build";
      else
        Copy.Values[I] = *Value;
    }
    return Copy;
  }

  /// Adds \p First and the copies that it leads to, with their calls, to \p
  /// Found. \returns why not, if they are many or call their own general form.
  std::string close(const DirectedCopy &First, CopyPlan &Found) {
    std::string Why;
    Found.add(First);
    for (size_t I = 0; I != Found.Copies.size() && Why.empty(); ++I) {
      const DirectedCopy Caller = Found.Copies[I];
      const Positions Own(llvm::make_first_range(Caller.Values));
      const DirectedBody Body(Caller, Job.PP, Job.Input);
      forEachCall(*Caller.Of, [&](const CallExpr &Call,
                                  const FunctionDecl &Callee) {
        if (!Body.keeps(Call.getRParenLoc()))
          return;
        const bool IsOwn = &Callee == Caller.Of;
        std::string Obstacle;
        const DirectedCopy Next = copyCalled(
            Caller, Call, Callee, IsOwn ? Own : directionsOf(Callee), Obstacle);
        if (IsOwn && Next.Values.size() != Own.size())
          Why = "in the call that '" + Callee.getNameAsString() +
                "' makes of itself, " + Obstacle;
        else if (!Next.Values.empty())
          Found.add({Caller, &Call, Next});
      });
      for (const unsigned Position : Own)
        if (Found.countValues(*Caller.Of, Position) > caps::ScalarElements)
          Why = TooManyValues;
    }
    return Why;
  }

  /// Adds to \p Found the copies for \p Call of \p Entry, with all the \p
  /// Wanted directions or else with one. \returns why there are none.
  std::string follow(const FunctionDecl &Entry, const CallExpr &Call,
                     const FunctionDecl &Callee, ArrayRef<unsigned> Wanted,
                     CopyPlan &Found) {
    if (&writtenFormOf(Entry) != &Entry)
      return "the entry is a template";
    if (leadsTo(Callee, Entry))
      return "it calls the entry";
    std::string Why;
    const DirectedCopy First = copyCalled({&Entry}, Call, Callee, Wanted, Why);
    if (!First.Values.empty())
      Why = close(First, Found);
    if (Why.empty())
      Found.add({{&Entry}, &Call, First});
    for (size_t I = 0; !Why.empty() && Wanted.size() > 1 && I != Wanted.size();
         ++I) {
      Found = {};
      Why = follow(Entry, Call, Callee, Wanted[I], Found);
    }
    return Why;
  }

  /// The copies that \p Call of \p Entry leads to; none, with a remark, if
  /// there is an obstacle.
  CopyPlan planCall(const FunctionDecl &Entry, const CallExpr &Call,
                    const FunctionDecl &Callee) {
    Positions Wanted = directionsOf(Callee);
    llvm::erase_if(Wanted, [&](unsigned I) {
      return !isNamed(Callee, I) && !Call.getArg(I)->isEvaluatable(Job.AST);
    });
    if (Wanted.empty() || &Callee == &Entry)
      return {};
    CopyPlan Found;
    std::string Why = Vetoes(Callee);
    if (Why.empty())
      Why = follow(Entry, Call, Callee, Wanted, Found);
    if (Why.empty())
      return Found;
    // That is a depth or a count, and no direction.
    if (Why == TooManyValues && !isNamed(Callee, Wanted.back()))
      return {};
    const std::string Remark =
        "'" + Callee.getNameAsString() + "' gets no copy for each value of '" +
        Callee.getParamDecl(Wanted.back())->getNameAsString() + "' because " +
        Why;
    if (!llvm::is_contained(Result.Entries.back().Remarks, Remark))
      Result.Entries.back().Remarks.push_back(Remark);
    return {};
  }

  void direct(const FunctionDecl &Entry) {
    std::vector<std::pair<const FunctionDecl *, CopyPlan>> ByCall;
    CopyPlan All, Chosen;
    forEachCall(Entry, [&](const CallExpr &Call, const FunctionDecl &Callee) {
      All.add(
          ByCall.emplace_back(&Callee, planCall(Entry, Call, Callee)).second);
    });
    llvm::SetVector<const FunctionDecl *> Redirected, StillCalled;
    for (const auto &[Callee, Found] : ByCall) {
      // One value is no choice of direction.
      const bool Pays =
          !Found.Copies.empty() &&
          llvm::any_of(llvm::make_first_range(Found.Copies.front().Values),
                       [&, F = Callee](unsigned I) {
                         return isNamed(*F, I) || All.countValues(*F, I) > 1;
                       });
      (Pays ? Redirected : StillCalled).insert(Callee);
      if (Pays)
        Chosen.add(Found);
    }
    Plan.add(Chosen);
    Roots.set_union(Redirected);
    Result.Entries.back().Copies += Chosen.Copies.size();
    for (const FunctionDecl *F : Redirected)
      if (!StillCalled.contains(F))
        Result.Entries.back().Replaced.push_back(F->getNameAsString());
  }

  const Commission &Job;
  const Veto Vetoes;
  std::map<const FunctionDecl *, Positions> Directions;
};

class DirectingAction : public SyntaxOnlyAction {
public:
  using Task =
      llvm::function_ref<void(CompilerInstance &, const IncludedInput &)>;
  DirectingAction(const Source &Input, Task Work) : Input(Input), Work(Work) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Header.emplace(Compiler.getPreprocessor(), Input);
    SyntaxOnlyAction::ExecuteAction();
    if (!Compiler.getDiagnostics().hasErrorOccurred() &&
        !llvm::errorToBool(Header->makeMainFile(Compiler.getASTContext())))
      Work(Compiler, *Header);
  }

  const Source &Input;
  Task Work;
  std::optional<IncludedInput> Header;
};
} // namespace

/// The copies for \p Job, but for those with which the file would not compile.
static DirectedCopies copyWhatCompiles(const Commission &Job) {
  DirectedCopies Result;
  llvm::SetVector<const FunctionDecl *> Roots;
  auto Try = [&](Director::Veto Vetoes) {
    Director Planned(Job, Vetoes);
    Roots.set_union(Planned.Roots);
    Result = std::move(Planned.Result);
    Result.Edits = writeCopies(Planned.Plan, Job);
    llvm::Error Failure =
        Result.Edits.empty() ? llvm::Error::success() : Job.Check(Result.Edits);
    return Failure ? "the result would not compile: " +
                         llvm::toString(std::move(Failure))
                   : "";
  };
  if (Try([](const FunctionDecl &) { return ""; }).empty())
    return Result;
  std::map<const FunctionDecl *, std::string> Errors;
  for (const FunctionDecl *Root : llvm::to_vector(Roots))
    Errors[Root] = Try([&](const FunctionDecl &F) {
      return &F == Root ? "" : "another is tried";
    });
  const std::string Together =
      Try([&](const FunctionDecl &F) { return Errors[&F]; });
  if (!Together.empty())
    Try([&](const FunctionDecl &) { return Together; });
  return Result;
}

DirectedCopies copyByDirection(const Source &Input,
                               const CopyOptions &Options) {
  DirectedCopies Result;
  auto Work = [&](CompilerInstance &Compiler, const IncludedInput &Header) {
    Result = copyWhatCompiles({Options, Compiler.getASTContext(),
                               Compiler.getPreprocessor(), Header});
  };
  DiagnosticConsumer Silence;
  llvm::consumeError(runAction(Input,
                               std::make_unique<DirectingAction>(Input, Work),
                               {"-fno-caret-diagnostics"}, &Silence));
  return Result;
}

} // namespace symflat::frontend
