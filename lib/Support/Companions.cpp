//===- Companions.cpp - The other sources of a program --------------------===//

#include "symflat/Support/Source.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace symflat {

bool isSourcePath(StringRef Path) {
  return is_contained(
      {".c", ".cc", ".cp", ".cpp", ".cxx", ".c++", ".cu", ".i", ".ii"},
      StringRef(sys::path::extension(Path).lower()));
}

std::vector<const Source *> Source::otherUnits() const {
  std::vector<const Source *> Others;
  for (const Source &Companion : With)
    if (&Companion != &root())
      Others.push_back(&Companion);
  return Others;
}

std::vector<Source> Source::views() const {
  std::vector<Source> All(std::max<size_t>(Includers.size(), 1), *this);
  for (size_t I = 1; I != All.size(); ++I) {
    Source &View = All[I];
    std::swap(View.Includers[0], View.Includers[I]);
    View.Flags = View.root().Flags;
    View.Directory = View.root().Directory;
  }
  return All;
}

namespace {
/// Finds out whether preprocessing reads a certain file.
class InclusionSearch : public clang::PreprocessOnlyAction {
public:
  InclusionSearch(sys::fs::UniqueID Wanted, bool &IsRead)
      : Wanted(Wanted), IsRead(IsRead) {}

private:
  void EndSourceFileAction() override {
    const clang::SourceManager &SM = getCompilerInstance().getSourceManager();
    IsRead = std::any_of(
        SM.fileinfo_begin(), SM.fileinfo_end(),
        [&](const auto &Read) { return Read.first.getUniqueID() == Wanted; });
  }

  sys::fs::UniqueID Wanted;
  bool &IsRead;
};
} // namespace

Error addCompanions(Source &Input, std::vector<Source> Companions) {
  Input.With = std::move(Companions);
  sys::fs::UniqueID Header;
  if (isSourcePath(Input.Path) || sys::fs::getUniqueID(Input.Path, Header))
    return Error::success();
  for (auto [Position, Companion] : enumerate(Input.With)) {
    bool IsRead = false;
    if (Error Failure = runAction(
            Companion, std::make_unique<InclusionSearch>(Header, IsRead)))
      return Failure;
    if (IsRead)
      Input.Includers.push_back(Position);
  }
  if (Input.Includers.empty())
    return Error::success();
  Input.Flags = Input.root().Flags;
  Input.Directory = Input.root().Directory;
  SmallString<128> Path(Input.Path);
  if (any_of(Input.With, [](const Source &S) { return !S.Directory.empty(); }))
    if (std::error_code Code = sys::fs::make_absolute(Path))
      return createFileError(Input.Path, Code);
  Input.Path = Path.str();
  return Error::success();
}

} // namespace symflat
