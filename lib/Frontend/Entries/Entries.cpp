//===- Entries.cpp - Finds the functions to flatten -----------------------===//

#include "Entries/Entries.h"

#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace clang;

namespace symflat::frontend {

using Functions = std::vector<const FunctionDecl *>;

std::string qualifiedName(const FunctionDecl &F) {
  std::string Name = F.getNameAsString();
  for (const DeclContext *Scope = F.getDeclContext(); Scope;
       Scope = Scope->getParent())
    if (const auto *Named = dyn_cast<NamedDecl>(Scope);
        Named && Named->getIdentifier() && !Scope->isInlineNamespace())
      Name.insert(0, Named->getNameAsString() + "::");
  return Name;
}

std::string signatureOf(const FunctionDecl &F) {
  std::vector<std::string> Parameters;
  for (const ParmVarDecl *Parameter : F.parameters())
    Parameters.push_back(Parameter->getType().getAsString(
        F.getASTContext().getPrintingPolicy()));
  const auto *Method = dyn_cast<CXXMethodDecl>(&F);
  return qualifiedName(F) + "(" + llvm::join(Parameters, ", ") +
         (Method && Method->isConst() ? ") const" : ")");
}

/// Whether \p Wanted is the name or signature of \p F, whole or from some "::"
/// on.
static bool matches(const FunctionDecl &F, std::string Wanted, bool Whole) {
  llvm::erase(Wanted, ' ');
  return llvm::any_of(
      std::array{qualifiedName(F), signatureOf(F)}, [&](std::string Name) {
        llvm::erase(Name, ' ');
        return Name == Wanted || "::" + Name == Wanted ||
               (!Whole && StringRef(Name).ends_with("::" + Wanted));
      });
}

static bool isInMainFile(const FunctionDecl *F) {
  const SourceManager &SM = F->getASTContext().getSourceManager();
  return SM.isWrittenInMainFile(SM.getExpansionLoc(F->getLocation()));
}

/// An error that lists \p Candidates.
static llvm::Error failWith(Unit &File, const Twine &Message,
                            const Functions &Candidates) {

  const SourceManager &SM = File.AST.getSourceManager();
  std::string Text =
      (SM.getBufferName(SM.getLocForStartOfFile(SM.getMainFileID())) + ": " +
       Message)
          .str();
  for (const FunctionDecl *F : Candidates) {
    ir::Location At = File.locate(F->getLocation());
    Text += llvm::formatv("\n{0}:{1}:{2}: note: candidate: {3}", At.File->Path,
                          At.Line, At.Column, signatureOf(*F));
  }

  return llvm::createStringError(Text);
}

template <typename Test>
static Functions select(const Functions &All, Test &&Passes) {
  Functions Chosen;
  llvm::copy_if(All, std::back_inserter(Chosen), Passes);
  return Chosen;
}

/// The command that flattens \p F, which \p Input only includes.
static std::string commandFor(Unit &File, const Source &Input,
                              const FunctionDecl &F, StringRef Name) {
  auto Quoted = [](const Twine &Word) {
    std::string Text = Word.str();
    return Text.find_first_of(" ()<>&*|;$[]") == std::string::npos
               ? Text
               : "'" + Text + "'";
  };
  StringRef Found = File.locate(F.getLocation()).File->Path;
  SmallString<128> Path(llvm::sys::path::is_absolute(Found) ? ""
                                                            : Input.Directory);
  llvm::sys::path::append(Path, Found);
  llvm::sys::path::remove_dots(Path);
  return "symflat " + Quoted(Path) + " " +
         Quoted("--with=" + Input.root().Path) + " " +
         Quoted("--entry=" + Name);
}

static llvm::Expected<const FunctionDecl *>
findByName(Unit &File, const Source &Input, const Functions &Written,
           const std::string &Name) {
  Functions Own = select(Written, isInMainFile);
  for (bool Whole : {true, false}) {
    Functions Found = select(
        Own, [&](const FunctionDecl *F) { return matches(*F, Name, Whole); });
    if (Found.size() == 1)
      return Found.front();
    if (!Found.empty())
      return failWith(File,
                      "the entry '" + Name +
                          "' is ambiguous; give --entry one of these in full",
                      Found);
  }
  Functions Included = select(Written, [&](const FunctionDecl *F) {
    return matches(*F, Name, /*Whole=*/false);
  });
  if (!Included.empty()) {
    bool IsHeader =
        !isSourcePath(File.locate(Included[0]->getLocation()).File->Path);
    return failWith(File,
                    "the entry '" + Name + "' is defined in another file; " +
                        (IsHeader
                             ? "with the same flags, run: " +
                                   commandFor(File, Input, *Included[0], Name)
                             : "flatten that file instead"),
                    Included);
  }
  return failWith(File,
                  "unknown entry '" + Name +
                      "': no function of that name is defined here",
                  Own);
}

/// The functions of \p Own that no other function uses.
static Functions findRoots(const Functions &Own, const Index &Code,
                           const SourceManager &SM) {
  llvm::DenseSet<const NamedDecl *> Used;
  for (const Reference &Use : Code.References) {
    const FunctionDecl *Callee = Use.Target->getAsFunction();
    const FunctionDecl *Definition =
        Callee ? cast<FunctionDecl>(writtenDecl(*Callee))->getDefinition()
               : nullptr;
    // It is no helper for being used by a file that includes its header.
    if (Definition && Use.At.isValid() &&
        (!Code.IsHeader ||
         SM.isWrittenInMainFile(SM.getExpansionLoc(Use.At))) &&
        !SM.isPointWithin(Use.At, Definition->getBeginLoc(),
                          Definition->getEndLoc()))
      Used.insert(writtenDecl(*Callee));
  }
  return select(Own, [&](const FunctionDecl *F) {
    return F->getIdentifier() && !Used.contains(writtenDecl(*F));
  });
}

llvm::Expected<Functions> findEntries(Unit &File, const Source &Input) {
  Functions Written = select(File.Code.Functions, [](const FunctionDecl *F) {
    return !F->isTemplateInstantiation() && !F->isImplicit() &&
           !F->isDefaulted() && !isLambdaCallOperator(F) &&
           !F->getInstantiatedFromMemberFunction() &&
           !F->getParentFunctionOrMethod();
  });
  Functions Own = select(Written, isInMainFile);
  if (File.Wanted.IsSurvey)
    return select(
        Own, [](const FunctionDecl *F) { return F->getLocation().isFileID(); });
  Functions Found = select(Own, [&](const FunctionDecl *F) {
    return F->getLocation().isFileID() &&
           llvm::is_contained(
               File.Wanted.Positions,
               File.AST.getSourceManager().getFileOffset(F->getLocation()));
  });
  for (const std::string &Name : File.Wanted.Entries) {
    llvm::Expected<const FunctionDecl *> Named =
        findByName(File, Input, Written, Name);
    if (!Named)
      return Named.takeError();
    if (!llvm::is_contained(Found, *Named))
      Found.push_back(*Named);
  }
  if (Found.empty())
    Found = select(Own, [](const FunctionDecl *F) {
      return llvm::any_of(F->specific_attrs<AnnotateAttr>(),
                          [](const AnnotateAttr *A) {
                            return A->getAnnotation() == "symflat";
                          });
    });
  if (!Found.empty())
    return Found;
  Found = findRoots(Own, File.Code, File.AST.getSourceManager());
  if (Found.size() == 1)
    return Found;
  if (Own.empty())
    return failWith(
        File,
        "no function is defined here, so there is no entry" +
            (Written.empty()
                 ? ""
                 : "; for one of a header, run, say: " +
                       commandFor(File, Input, *Written.back(),
                                  Written.back()->getNameAsString())),
        {});
  return failWith(File,
                  "cannot tell which function is the entry; name it with "
                  "--entry, or have --all find those that gain",
                  Found.empty() ? Own : Found);
}

llvm::Error findKept(Unit &File) {
  for (const std::string &Name : File.Wanted.Keep) {
    bool IsKnown = false;
    auto Consider = [&](const NamedDecl &D) {
      const FunctionDecl *F = D.getAsFunction();
      if (F && matches(*F, Name, /*Whole=*/false)) {
        File.Keep.insert(writtenDecl(*F));
        IsKnown = true;
      }
      // A lambda goes by the name of its variable.
      const auto *V = dyn_cast<VarDecl>(&D);
      if (V && isClosure(V->getType()) && V->getName() == Name) {
        File.Keep.insert(writtenDecl(*V->getType()
                                          .getNonReferenceType()
                                          ->getAsCXXRecordDecl()
                                          ->getLambdaCallOperator()));
        IsKnown = true;
      }
    };
    for (const FunctionDecl *F : File.Code.Functions)
      Consider(*F);
    for (const Reference &Use : File.Code.References)
      Consider(*Use.Target);
    if (!IsKnown)
      return failWith(File,
                      "--keep names '" + Name +
                          "', but no such function is defined or used here",
                      {});
  }
  return llvm::Error::success();
}

} // namespace symflat::frontend
