//===- Outputs.h - All that one run writes ----------------------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_OUTPUTS_H
#define SYMFLAT_TOOLS_OUTPUTS_H

#include "Replace.h"

#include "symflat/Support/Source.h"

#include "llvm/Support/FileSystem/UniqueID.h"

#include <map>

namespace symflat {

/// Collects the results of a run, and writes them all or none. It refuses an
/// output that would overwrite an input or another output, by whatever path.
/// No command writes a file in any other way.
class Outputs {
public:
  /// Notes the inputs, before any output is added: the source \p Input, the
  /// \p Included files that Clang read for it, and the files that configure it.
  void protect(const Source &Input, llvm::ArrayRef<std::string> Included,
               llvm::StringRef BuildDirectory);

  /// Adds the output that the option \p Flag names. "-" is standard output.
  llvm::Error add(llvm::StringRef Flag, llvm::StringRef Path, std::string Text);
  /// Adds text for standard output.
  llvm::Error print(std::string Text) { return add("", "-", std::move(Text)); }
  /// Adds a new text for the input at \p Path, which was read as \p Old.
  llvm::Error rewrite(llvm::StringRef Path, llvm::StringRef Old,
                      std::string New);

  /// After an error, every regular file is as it was.
  llvm::Error write();

private:
  /// A file that exists, or else a folder and a name in it.
  using Identity = std::pair<llvm::sys::fs::UniqueID, std::string>;

  /// Makes \p Flag the only writer of \p File, which the user calls \p Path.
  llvm::Error claim(llvm::StringRef Flag, llvm::StringRef Path,
                    const Identity &File);

  /// What each input is, as a message would call it.
  std::map<Identity, llvm::StringRef> Inputs;
  /// The flag that writes each output.
  std::map<Identity, std::string> Writers;
  /// The index in Files of each input that is rewritten.
  std::map<Identity, size_t> Rewritten;
  std::vector<NewText> Files;
  /// For standard output, devices and pipes, which cannot take a write back.
  std::vector<NewText> Streams;
};

} // namespace symflat

#endif // SYMFLAT_TOOLS_OUTPUTS_H
