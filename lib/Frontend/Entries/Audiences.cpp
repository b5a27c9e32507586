//===- Audiences.cpp - Static variables that only the entries use ---------===//

#include "Entries/Entries.h"

#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "llvm/ADT/SetVector.h"

using namespace clang;

namespace symflat::frontend {

/// Whether \p D is used only where code of this file names it.
static bool isOnlyNamed(const NamedDecl &D, const Index &Code) {
  const auto *Method = dyn_cast<CXXMethodDecl>(&D);
  return D.getIdentifier() && Code.isPrivate(D) &&
         hasOnlyHarmlessAttributes(D) && !(Method && Method->isVirtual()) &&
         llvm::none_of(D.attrs(),
                       llvm::IsaPred<UsedAttr, RetainAttr, SectionAttr,
                                     ConstructorAttr, DestructorAttr>);
}

void findAudiences(Unit &File, ArrayRef<const FunctionDecl *> Entries) {
  const Index &Code = File.Code;
  if (File.Globals.empty())
    return;
  // The functions that name each declaration. Null stands for any other code.
  llvm::DenseMap<const NamedDecl *, llvm::SetVector<const NamedDecl *>> Users;
  llvm::DenseSet<SourceLocation> InFunctions;
  for (const FunctionDecl *F : Code.Functions)
    // A lambda's body counts as a part of the code around it.
    if (F->getBody() && !isLambdaCallOperator(F))
      for (const Reference &Use : referencesIn(*F->getBody())) {
        Users[writtenDecl(*Use.Target)].insert(writtenDecl(*F));
        InFunctions.insert(Use.At);
      }
  for (const Reference &Use : Code.References)
    if (!InFunctions.contains(Use.At))
      Users[writtenDecl(*Use.Target)].insert(nullptr);
  if (File.AST.getLangOpts().CPlusPlus)
    for (const Reference &Use : findImplicitReferences(File.AST))
      if (!InFunctions.contains(Use.At))
        Users[writtenDecl(*Use.Target)].insert(nullptr);
  llvm::StringSet<> Unparsed;
  for (StringRef Name : File.Preprocessed.findUnparsedNames())
    Unparsed.insert(Name);

  for (auto [Lowered, V] : File.Globals) {
    llvm::SetVector<const NamedDecl *> Reaching;
    Reaching.insert(writtenDecl(*V));
    Audience Found;
    size_t Next = 0;
    for (; Next != Reaching.size(); ++Next) {
      const NamedDecl *D = Reaching[Next];
      if (llvm::any_of(Entries, [&](const FunctionDecl *F) {
            return writtenDecl(*F) == D;
          })) {
        ++Found.Entries;
        continue;
      }
      if (!D || !isOnlyNamed(*D, Code))
        break;
      Found.MayBeWider |= Unparsed.contains(D->getName());
      Reaching.set_union(Users.lookup(D));
    }
    if (Next == Reaching.size())
      File.Result.PrivateGlobals[Lowered] = Found;
  }
}

} // namespace symflat::frontend
