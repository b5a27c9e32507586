//===- DirectedCopies.cpp - Puts copies of helpers into a file ------------===//
//
// The copies are defined where their function is, and declared where it is.
// That puts them into the same namespace or class, with the same access.
//
//===----------------------------------------------------------------------===//

#include "Entries/DirectedCopies.h"
#include "Entries/DeclText.h"

#include "clang/AST/Attr.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

#include <set>

using namespace clang;

namespace symflat::frontend {

void CopyPlan::add(const DirectedCopy &Copy) {
  if (!llvm::is_contained(Copies, Copy))
    Copies.push_back(Copy);
}

void CopyPlan::add(const Redirection &Call) {
  add(Call.Callee);
  if (!llvm::is_contained(Calls, Call))
    Calls.push_back(Call);
}

void CopyPlan::add(const CopyPlan &Other) {
  for (const Redirection &Call : Other.Calls)
    add(Call);
}

int CopyPlan::countValues(const FunctionDecl &F, unsigned Position) const {
  std::set<int64_t> Values;
  for (const DirectedCopy &Copy : Copies)
    if (Copy.Of == &F && Copy.Values.contains(Position))
      Values.insert(Copy.Values.at(Position));
  return static_cast<int>(Values.size());
}

namespace {
class CopyWriter {
public:
  CopyWriter(const CopyPlan &Plan, const Commission &Job)
      : Plan(Plan), Job(Job) {}

  TextEdits run() {
    for (const DirectedCopy &Copy : Plan.Copies)
      Copied.insert(&writtenFormOf(*Copy.Of));
    nameCopies(/*InstancesShare=*/true);
    if (!areNamesakesAlike())
      nameCopies(/*InstancesShare=*/false);
    for (const Redirection &Site : Plan.Calls)
      if (Site.Caller.Values.empty())
        redirect(Site, Result);
    findStaying();
    for (const FunctionDecl *F : Copied)
      write(*F);
    llvm::sort(Result, [](const auto &A, const auto &B) {
      return std::pair(A.first.Begin, A.first.End) <
             std::pair(B.first.Begin, B.first.End);
    });
    return std::move(Result);
  }

private:
  /// With \p InstancesShare, the instantiations of a template have the same
  /// copies.
  void nameCopies(bool InstancesShare) {
    CopyNames.clear();
    for (const DirectedCopy &Copy : Plan.Copies) {
      const DirectedCopy &Twin =
          *llvm::find_if(Plan.Copies, [&](const DirectedCopy &Other) {
            return &writtenFormOf(*Other.Of) == &writtenFormOf(*Copy.Of) &&
                   Other.Values == Copy.Values;
          });
      CopyNames.push_back(InstancesShare && &Twin != &Copy
                              ? nameOf(Twin)
                              : freshName(proposeName(Copy)));
    }
  }

  std::string freshName(const std::string &Stem) const {
    std::string Name = Stem;
    for (unsigned Version = 2;
         AST.Idents.find(Name) != AST.Idents.end() ||
         countWord(FileText, Name) || llvm::is_contained(CopyNames, Name);
         ++Version)
      Name = Stem + "_v" + std::to_string(Version);
    return Name;
  }

  bool areNamesakesAlike() const {
    return llvm::all_of(
        llvm::zip(Plan.Copies, CopyNames), [&](const auto &Own) {
          const auto &[Copy, Name] = Own;
          const DirectedCopy &First =
              Plan.Copies[llvm::find(CopyNames, Name) - CopyNames.begin()];
          return First == Copy || bodyOf(First) == bodyOf(Copy);
        });
  }

  std::string bodyOf(const DirectedCopy &Copy) const {
    TextEdits Calls;
    for (const Redirection &Site : Plan.Calls)
      if (Site.Caller == Copy)
        redirect(Site, Calls);
    return DirectedBody(Copy, Job.PP, Job.Input).text(Calls);
  }

  const std::string &nameOf(const DirectedCopy &Copy) const {
    return CopyNames[llvm::find(Plan.Copies, Copy) - Plan.Copies.begin()];
  }

  void redirect(const Redirection &Site, TextEdits &Edits) const {
    // A using-declaration does not bring in the copy.
    std::string Scope;
    const FunctionDecl &F = *Site.Callee.Of;
    if (const auto *Name =
            dyn_cast<DeclRefExpr>(Site.Call->getCallee()->IgnoreImpCasts());
        Name && !Name->hasQualifier() &&
        isa<UsingShadowDecl>(Name->getFoundDecl()))
      if (const std::optional<std::string> Whole =
              Names(Job.PP, *Site.Caller.Of, "").spell(F, /*Qualify=*/true))
        Scope = StringRef(*Whole).drop_back(F.getName().size());
    redirectCall(*Site.Call, Site.Callee, Scope + nameOf(Site.Callee), Edits);
  }

  /// Whether the new text has the reference at \p At: in an entry, in a copy,
  /// or in a function that stays.
  bool survives(SourceLocation At) const {
    auto IsIn = [&](const FunctionDecl *F) {
      const FunctionDecl &Written = writtenFormOf(*F);
      return SM.isPointWithin(SM.getExpansionLoc(At),
                              SM.getExpansionLoc(Written.getBeginLoc()),
                              Written.getEndLoc());
    };
    auto IsRedirected =
        [&](llvm::function_ref<bool(const DirectedCopy &)> ByCaller) {
          return llvm::any_of(Plan.Calls, [&](const Redirection &Site) {
            return calleeNameOf(*Site.Call) == At && ByCaller(Site.Caller);
          });
        };
    for (const DirectedCopy &Copy : Plan.Copies)
      if (IsIn(Copy.Of) &&
          !IsRedirected([&](const DirectedCopy &In) { return In == Copy; }) &&
          DirectedBody(Copy, Job.PP, Job.Input).keeps(At))
        return true;
    return !IsRedirected([](const DirectedCopy &In) {
      return In.Values.empty();
    }) && llvm::all_of(Copied, [&](const FunctionDecl *F) {
      return !IsIn(F) || Staying.contains(F);
    });
  }

  std::vector<SourceLocation> referencesTo(const FunctionDecl &F) const {
    std::vector<SourceLocation> All;
    for (const Reference &Use : Job.Code.References)
      if (Use.Target->getCanonicalDecl() == F.getCanonicalDecl())
        All.push_back(Use.At);
    return All;
  }

  /// Whether this build uses \p F itself, other than in its own body.
  bool isUsed(const FunctionDecl &F) {
    const bool Stays = Staying.erase(&F);
    const bool IsUsed = llvm::any_of(
        referencesTo(F), [&](SourceLocation At) { return survives(At); });
    if (Stays)
      Staying.insert(&F);
    return IsUsed;
  }

  /// Finds the functions that this build, another, or another file may need.
  void findStaying() {
    for (const FunctionDecl *F : Copied)
      if (!Job.Code.isPrivate(*F) || F->hasAttr<UsedAttr>() ||
          F->isTemplated() ||
          llvm::is_contained(Job.Entries, F->getQualifiedNameAsString()) ||
          countWord(FileText, F->getName()) >
              referencesTo(*F).size() + llvm::range_size(F->redecls()))
        Staying.insert(F);
    while (llvm::any_of(Copied, [&](const FunctionDecl *F) {
      return !Staying.contains(F) && isUsed(*F) && Staying.insert(F).second;
    }))
      ;
  }

  /// The line that gives what follows the position of \p Offset.
  std::string lineDirective(unsigned Offset) const {
    const PresumedLoc At =
        SM.getPresumedLoc(SM.getComposedLoc(SM.getMainFileID(), Offset));
    return Job.LineDirectives ? "\n#line " + std::to_string(At.getLine()) + "\n"
                              : "";
  }

  /// Writes \p Texts after the declaration \p Old or, unless that \p Stays, in
  /// its place.
  void place(Range Old, bool Stays, ArrayRef<std::string> Texts,
             StringRef Gap) {
    const StringRef Before = FileText.take_front(Old.Begin);
    const StringRef Indent =
        Before.substr(Before.rfind('\n') + 1).take_while([](char C) {
          return C == ' ' || C == '\t';
        });
    std::string New;
    for (const std::string &Next : Texts) {
      if (Stays || !New.empty())
        New += (Gap + lineDirective(Old.Begin) + Indent).str();
      New += Next;
    }
    Result.push_back(
        {{Stays ? Old.End : Old.Begin, Old.End}, New + lineDirective(Old.End)});
  }

  /// The first function that calls a copy of \p F above its definition; or
  /// null.
  const FunctionDecl *firstEarlyCaller(const FunctionDecl &F) const {
    const FunctionDecl *First = nullptr;
    for (const Redirection &Site : Plan.Calls) {
      const FunctionDecl &Caller = writtenFormOf(*Site.Caller.Of);
      if (&writtenFormOf(*Site.Callee.Of) == &F &&
          (&Caller == &F ? Site.Caller.Values <= Site.Callee.Values &&
                               nameOf(Site.Caller) != nameOf(Site.Callee)
                         : Text.startOf(Caller) < Text.startOf(F)) &&
          (!First || Text.startOf(Caller) < Text.startOf(*First)))
        First = &Caller;
    }
    return First;
  }

  /// Declares the \p Copies of \p F, if they need that. \returns the
  /// declaration of \p F that it took the text from, or null.
  const FunctionDecl *declare(const FunctionDecl &F,
                              ArrayRef<DirectedCopy> Copies) {
    const FunctionDecl &First = *F.getFirstDecl();
    auto HeadsFrom = [&](const FunctionDecl &D, size_t End) {
      const Range Head{Text.startOf(D),
                       unsigned(FileText.take_front(End).rtrim().size())};
      std::vector<std::string> Heads;
      for (const DirectedCopy &Copy : Copies)
        Heads.push_back(
            edited(FileText, Head,
                   editHead(D, Copy, nameOf(Copy), /*KeepsDefaults=*/true)) +
            ";");
      return Heads;
    };
    if (&First != &F && canEditHead(First) && Text.removalOf(First) &&
        !First.isLocalExternDecl()) {
      const unsigned End =
          FileText.find(';', SM.getFileOffset(First.getEndLoc()));
      place({Text.startOf(First), End + 1}, Staying.contains(&F),
            HeadsFrom(First, End), "\n");
      return &First;
    }
    const FunctionDecl *Caller = firstEarlyCaller(F);
    if (!Caller || isa<CXXMethodDecl>(F))
      return nullptr;
    const unsigned At =
        Text.removalOf(*Caller).value_or(Range{Text.startOf(*Caller)}).Begin;
    Result.push_back(
        {{At, At},
         llvm::join(HeadsFrom(F, SM.getFileOffset(F.getBody()->getBeginLoc())),
                    "\n") +
             "\n" + (Job.LineDirectives ? lineDirective(At) : "\n")});
    return &F;
  }

  void write(const FunctionDecl &F) {
    const Range Whole{Text.startOf(F), fileRange(F.getSourceRange(), AST)->End},
        Head{Whole.Begin, SM.getFileOffset(F.getBody()->getBeginLoc())};
    std::vector<DirectedCopy> Copies;
    std::set<std::string> Seen;
    for (const DirectedCopy &Copy : Plan.Copies)
      if (&writtenFormOf(*Copy.Of) == &F && Seen.insert(nameOf(Copy)).second)
        Copies.push_back(Copy);
    std::ranges::sort(Copies, {}, &DirectedCopy::Values);
    const FunctionDecl *Model = declare(F, Copies);
    std::vector<std::string> Texts;
    for (const DirectedCopy &Copy : Copies)
      Texts.push_back(
          edited(FileText, Head, editHead(F, Copy, nameOf(Copy), Model != &F)) +
          bodyOf(Copy));
    const bool Stays = Staying.contains(&F);
    // It may stay only for other files or other builds, and so be unused here.
    if (Stays && !F.isTemplated() && !F.isExternallyVisible() &&
        !F.isInlined() && !F.hasAttr<UnusedAttr>() && !isUsed(F) &&
        !AST.getLangOpts().MSVCCompat)
      Result.push_back(
          {{Whole.Begin, Whole.Begin + 1},
           "__attribute__((unused)) " + FileText.substr(Whole.Begin, 1).str()});
    place(Whole, Stays, Texts, "\n\n");
    for (const FunctionDecl *Other : F.redecls())
      if (const std::optional<Range> Gone =
              Stays || Other == &F || Other == Model ? std::nullopt
                                                     : Text.removalOf(*Other))
        Result.emplace_back(*Gone, lineDirective(Gone->End));
  }

  const CopyPlan &Plan;
  const Commission &Job;
  const ASTContext &AST = Job.AST;
  const SourceManager &SM = AST.getSourceManager();
  const DeclText Text{AST};
  const StringRef FileText = SM.getBufferData(SM.getMainFileID());
  /// In the order of CopyPlan::Copies.
  std::vector<std::string> CopyNames;
  /// As they are written: a template stands for its instantiations.
  llvm::SetVector<const FunctionDecl *> Copied;
  llvm::DenseSet<const FunctionDecl *> Staying;
  TextEdits Result;
};
} // namespace

TextEdits writeCopies(const CopyPlan &Plan, const Commission &Job) {
  return CopyWriter(Plan, Job).run();
}

} // namespace symflat::frontend
