//===- Header.cpp - An input that another file includes -------------------===//

#include "Entries/Header.h"

using namespace clang;

namespace symflat::frontend {

class IncludedInput::Listener : public PPCallbacks {
public:
  explicit Listener(IncludedInput &Record) : Record(Record), SM(Record.SM) {}

private:
  void note(SourceLocation Directive, const FileEntry *Included) {
    if (Directive.isValid() && Included)
      Record
          .Includes[SM.getFileEntryForID(
              SM.getFileID(SM.getFileLoc(Directive)))]
          .push_back(Included);
  }
  void FileChanged(SourceLocation At, FileChangeReason Reason,
                   SrcMgr::CharacteristicKind /*Kind*/,
                   FileID /*Left*/) override {
    if (Reason != EnterFile)
      return;
    FileID File = SM.getFileID(At);
    note(SM.getIncludeLoc(File), SM.getFileEntryForID(File));
    if (SM.getFileEntryForID(File) == Record.Header)
      Record.Readings.push_back(File);
  }
  void FileSkipped(const FileEntryRef &File, const Token &Name,
                   SrcMgr::CharacteristicKind /*Kind*/) override {
    note(Name.getLocation(), File);
  }

  IncludedInput &Record;
  const SourceManager &SM;
};

IncludedInput::IncludedInput(Preprocessor &PP, const Source &Input)
    : Input(Input), SM(PP.getSourceManager()), Root(SM.getMainFileID()) {
  if (Input.Includers.empty())
    return;
  if (OptionalFileEntryRef File =
          PP.getFileManager().getOptionalFileRef(Input.Path))
    Header = *File;
  PP.addPPCallbacks(std::make_unique<Listener>(*this));
}

llvm::Error IncludedInput::makeMainFile(ASTContext &AST) {
  if (Input.Includers.empty())
    return llvm::Error::success();
  auto Fail = [&](const Twine &Problem) {
    return llvm::createStringError("'" + Input.root().Path + "' includes '" +
                                   Input.Path + "' " + Problem);
  };
  if (!Header || Readings.empty())
    return Fail("only by way of a precompiled header or a module");
  if (SM.isInSystemHeader(SM.getLocForStartOfFile(Readings.front())))
    return Fail("as a system header, which symflat does not look into; name "
                "its folder with -I");

  // A header may be read once for its interface and again for the rest.
  llvm::DenseMap<FileID, unsigned> Definitions;
  llvm::DenseMap<unsigned, FileID> Definers;
  if (Readings.size() > 1)
    for (const FunctionDecl *F : Index(AST).Functions) {
      auto [File, Offset] = SM.getDecomposedExpansionLoc(F->getLocation());
      if (!llvm::is_contained(Readings, File))
        continue;
      ++Definitions[File];
      if (Definers.try_emplace(Offset, File).first->second != File)
        return Fail("more than once, and one text cannot be flattened for "
                    "several meanings");
    }
  SM.setMainFileID(*llvm::max_element(Readings, [&](FileID A, FileID B) {
    return Definitions.lookup(A) < Definitions.lookup(B);
  }));

  Own.insert(Header);
  for (size_t I = 0; I != Own.size(); ++I)
    for (const FileEntry *Included : Includes.lookup(Own[I]))
      Own.insert(Included);
  return llvm::Error::success();
}

bool IncludedInput::alwaysSees(const Decl &D) const {
  return !Header || llvm::any_of(D.redecls(), [&](const Decl *Other) {
    return Own.contains(SM.getFileEntryForID(
        SM.getFileID(SM.getFileLoc(Other->getLocation()))));
  });
}

} // namespace symflat::frontend
