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
  /// The entry's parameters and locals that would draw a new warning if the
  /// body did not use them.
  const llvm::StringSet<> &UsedVariables;
  bool ReturnsReference = false;
  bool DeducesReturnType = false;
  /// Before C++20, such a function must initialize every variable.
  bool IsConstexpr = false;
  /// Whether each statement needs a line of its own.
  bool BreaksLines = false;
};

/// Where the text of a statement starts. Those that share their text, as in the
/// head of a loop, have one offset; the main one comes first.
struct Mark {
  unsigned Offset;
  /// Where that text was written.
  ir::Origin From;
  /// Null for text that the IR does not have: the test of a template's
  /// arguments, and the original body beside it.
  const ir::Stmt *Statement = nullptr;
  /// Whether the lines that follow are the source's too.
  bool KeepsLines = false;
};

struct Code {
  std::string Text;
  /// In order.
  std::vector<Mark> Marks;
  /// Whether it follows the author's layout. Only a .clang-format overrules
  /// that, and not in Kept, the text that is just as it was.
  bool IsLaidOut = false;
  std::vector<ir::Span> Kept;
  /// For a body: the indentation of its statements, and of one level.
  std::string Indent, Unit;
  bool WrapsBraces = false;

  void append(const Code &More);
  /// The lines between the braces of a body, each moved right by \p More.
  Code inside(llvm::StringRef More = "") const;
};

/// The body of \p Flat, with its braces.
Code printBody(ir::Context &Ctx, const ir::Function &Flat,
               const Surroundings &Around);

/// The premises of \p Flat whose guards go at the start of its body, without
/// those that a stricter one implies.
std::vector<const ir::Premise *> guardsInBody(const ir::Function &Flat);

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

/// Where a stretch of the original file resumes in the edited one.
struct Resumption {
  unsigned Offset;
  unsigned OriginalLine;
  /// The line of the original on which it ends.
  unsigned LastLine = 0;
};

struct EditedFile : Code {
  /// The lines that each formatted edit came to, by its Begin.
  llvm::DenseMap<unsigned, unsigned> Lines;
  std::vector<Resumption> Resumptions;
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
