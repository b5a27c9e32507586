//===- Unseen.cpp - Helpers whose definitions are missing -----------------===//
//
// A function without a definition is an ordinary outside call, and gets no
// remark. But one that brackets other work on an object is likely a
// transformation and its undo, and a summary that nothing remains would then
// mislead.
//
//===----------------------------------------------------------------------===//

#include "Entries/Entries.h"

using namespace clang;

namespace symflat::frontend {

/// Whether \p F could transform an object in place: it returns nothing, and may
/// write to something that it is given.
static bool couldTransform(const FunctionDecl &F) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  auto IsWritable = [](const ParmVarDecl *P) {
    QualType T = P->getType()->getPointeeType();
    return !T.isNull() && !T.isConstQualified() && !T->isIncompleteType() &&
           !T->isFunctionType() && !T->isCharType();
  };
  if (!F.getReturnType()->isVoidType() || F.isVariadic() ||
      (Method && Method->isVirtual()))
    return false;
  return (Method && Method->isInstance() && !Method->isConst()) ||
         llvm::any_of(F.parameters(), IsWritable);
}

/// Whether two calls have the same callee and the very same arguments.
static bool areAlike(const CallExpr &A, const CallExpr &B,
                     const ASTContext &AST) {
  llvm::FoldingSetNodeID First, Second;
  A.Profile(First, AST, /*Canonical=*/true);
  B.Profile(Second, AST, /*Canonical=*/true);
  return First == Second;
}

namespace {
/// Finds a call of an undefined function that is repeated on one object, with
/// other work on that object in between.
class BracketSearch {
public:
  BracketSearch(ASTContext &AST,
                llvm::function_ref<bool(const FunctionDecl &)> IsSuspect)
      : AST(AST), IsSuspect(IsSuspect) {}

  void run(const Stmt *S) {
    if (!S)
      return;
    const auto *Call = dyn_cast<CallExpr>(S);
    const FunctionDecl *Callee = Call ? Call->getDirectCallee() : nullptr;
    if (Callee && IsSuspect(*Callee))
      return meet(*Call);
    if (const auto *Branch = dyn_cast<IfStmt>(S))
      return runEither(*Branch);
    if (isa<DeclRefExpr, CXXThisExpr>(S))
      for (Opening &Earlier : Open)
        Earlier.IsUsed |= llvm::is_contained(Earlier.Objects, rootOf(*S));
    for (const Stmt *Part : S->children())
      run(Part);
  }

  /// The first call of each pair, and the second.
  std::vector<std::pair<const CallExpr *, const CallExpr *>> Pairs;

private:
  struct Opening {
    const CallExpr *Call;
    /// The variables that lead to what it may change; null for "this".
    SmallVector<const Decl *, 2> Objects;
    bool IsUsed = false;
  };

  static const Decl *rootOf(const Stmt &Name) {
    const auto *Variable = dyn_cast<DeclRefExpr>(&Name);
    return Variable ? Variable->getDecl()->getCanonicalDecl() : nullptr;
  }

  /// No call in one arm comes before one in the other.
  void runEither(const IfStmt &Branch) {
    run(Branch.getCond());
    std::vector<Opening> Other = Open;
    run(Branch.getThen());
    std::swap(Open, Other);
    run(Branch.getElse());
    for (const Opening &Then : Other) {
      auto Same = llvm::find_if(
          Open, [&](const Opening &Else) { return Else.Call == Then.Call; });
      if (Same == Open.end())
        Open.push_back(Then);
      else
        Same->IsUsed |= Then.IsUsed;
    }
  }

  void meet(const CallExpr &Call) {
    auto Earlier = llvm::find_if(Open, [&](const Opening &Other) {
      return areAlike(*Other.Call, Call, AST);
    });
    if (Earlier != Open.end()) {
      if (Earlier->IsUsed)
        Pairs.emplace_back(Earlier->Call, &Call);
      Open.erase(Earlier);
      return;
    }
    Opening Next{&Call};
    anyNode(&Call, [&](const Stmt &Node) {
      if (isa<CXXThisExpr>(Node) ||
          (isa<DeclRefExpr>(Node) && isa<VarDecl>(rootOf(Node))))
        Next.Objects.push_back(rootOf(Node));
      return false;
    });
    // It may itself be the work between two calls of another.
    for (Opening &Other : Open)
      if (Other.Call->getDirectCallee() != Call.getDirectCallee())
        Other.IsUsed |= llvm::any_of(Next.Objects, [&](const Decl *Object) {
          return llvm::is_contained(Other.Objects, Object);
        });
    if (Open.size() < MostOpen)
      Open.push_back(std::move(Next));
  }

  /// Keeps the time linear in a function that is a long list of calls.
  static constexpr size_t MostOpen = 32;
  ASTContext &AST;
  llvm::function_ref<bool(const FunctionDecl &)> IsSuspect;
  std::vector<Opening> Open;
};
} // namespace

void findUnseenHelpers(Unit &File, const Linker &Others,
                       ArrayRef<const FunctionDecl *> Tree, Entry &Described) {
  auto IsSuspect = [&](const FunctionDecl &F) {
    return !F.isDefined() && !isInSystemHeader(*F.getCanonicalDecl()) &&
           !F.getBuiltinID() && couldTransform(F) &&
           !File.Keep.contains(writtenDecl(F));
  };
  llvm::DenseSet<const Decl *> Reported;
  for (const FunctionDecl *Caller : Tree) {
    if (File.Keep.contains(writtenDecl(*Caller)))
      continue;
    anyNode(Caller->getBody(), [&](const Stmt &Node) {
      const auto *Call = dyn_cast<CallExpr>(&Node);
      const FunctionDecl *F = Call ? Call->getDirectCallee() : nullptr;
      if (F && IsSuspect(*F) && !Others.whyUnused(*F).empty() &&
          Reported.insert(F->getCanonicalDecl()).second)
        Described.Unseen.push_back({{File.locate(Call->getExprLoc())},
                                    "'" + F->getNameAsString() +
                                        "' stays a call because " +
                                        Others.whyUnused(*F).str()});
      return false;
    });
    BracketSearch Search(File.AST, IsSuspect);
    Search.run(Caller->getBody());
    for (auto [First, Second] : Search.Pairs) {
      const FunctionDecl &Callee = *First->getDirectCallee();
      if (!Reported.insert(Callee.getCanonicalDecl()).second)
        continue;
      std::string Name = Callee.getNameAsString();
      Described.Unseen.push_back(
          {{File.locate(First->getExprLoc())},
           ("'" + Twine(Name) +
            "' is called before and after on one object, as a "
            "transformation is, but has no definition here; name the file that "
            "has "
            "it with --with=FILE, or say --keep=" +
            Name)
               .str(),
           {{File.locate(Second->getExprLoc()), "it is called again here"}}});
    }
  }
}

} // namespace symflat::frontend
