//===- Emit.h - From IR to source text --------------------------*- C++ -*-===//

#ifndef SYMFLAT_EMIT_EMIT_H
#define SYMFLAT_EMIT_EMIT_H

#include "symflat/Emit/Tokens.h"
#include "symflat/IR/Context.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Error.h"

namespace symflat::emit {

/// What the printer has to know of the place where a body will stand.
struct Surroundings {
  /// Whether a local must not have that name.
  llvm::function_ref<bool(llvm::StringRef)> IsNameTaken;
  /// Whether a member needs no "this->".
  llvm::function_ref<bool(llvm::StringRef)> IsBareMember;
  /// Parameters that would draw a new warning if the body did not use them.
  const llvm::StringSet<> &UsedParameters;
  bool ReturnsReference = false;
  bool DeducesReturnType = false;
  /// Before C++20, such a function must initialize every variable.
  bool IsConstexpr = false;
};

/// Where the text of a statement starts.
struct Mark {
  unsigned Offset;
  const ir::Stmt *Statement;
};

struct Code {
  std::string Text;
  /// In order.
  std::vector<Mark> Marks;

  void append(const Code &More);
};

/// The statements of \p Flat, one to a line, without the braces around them.
Code printBody(ir::Context &Ctx, const ir::Function &Flat,
               const Surroundings &Around);

/// New text for the bytes of a file from Begin up to End.
struct Edit {
  unsigned Begin = 0;
  unsigned End = 0;
  Code With;
  /// Whether the inside of the new text is to be laid out by clang-format's
  /// rules.
  bool IsFormatted = false;
};

struct EditOptions {
  /// The file whose .clang-format applies, and that #line directives name.
  std::string Path;
  /// The folder that a relative Path starts from.
  std::string Directory;
  bool LineDirectives = false;
};

struct EditedFile : Code {
  /// The lines that each formatted edit came to, by its Begin.
  llvm::DenseMap<unsigned, unsigned> Lines;
};

/// \p Original with \p Edits made, in its own line ends. An edit that lies
/// inside another is dropped.
EditedFile applyEdits(llvm::StringRef Original, std::vector<Edit> Edits,
                      const EditOptions &Options);

/// A warning for each .clang-format that applyEdits cannot use in full.
std::vector<std::string> checkStyle(const EditOptions &Options);

/// The changes from \p Old to \p New as a unified diff; empty if there are
/// none.
std::string unifiedDiff(llvm::StringRef Path, llvm::StringRef Old,
                        llvm::StringRef New);

} // namespace symflat::emit

#endif // SYMFLAT_EMIT_EMIT_H
