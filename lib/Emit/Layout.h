//===- Layout.h - Sets lines of code as the author does ---------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_LAYOUT_H
#define SYMFLAT_LIB_EMIT_LAYOUT_H

#include "symflat/Emit/Emit.h"

namespace symflat::emit {

/// A statement, a head, a brace or a comment.
struct Piece {
  /// What sets it off from a piece that did not precede it in the source.
  enum class Lead {
    Line,
    Space,
    AsWritten, ///< The white space that the source has before it.
  };

  std::string Text;
  /// If it starts a line.
  std::string Indent;
  /// The source text that it stands in place of, if any.
  const ir::SourceFile *File = nullptr;
  ir::Span From;
  Lead Before = Lead::Line;
  const ir::Stmt *Statement = nullptr;
  /// The passage that From is a part of.
  const ir::Passage *In = nullptr;
  /// The other statements that it stands for, by their offsets in Text.
  std::vector<Mark> Parts;
  /// Whether its lines are those of the source.
  bool IsQuoted = false;
  /// Whether it is the entry's own.
  bool IsOwn = false;
  /// Whether it may be broken to fit, though it is no statement of the IR.
  bool IsCode = false;
  bool StartsLine = false;
  bool EndsLine = false;
  bool StartsParagraph = false;
};

/// The habits of the code around an entry.
struct Habits {
  explicit Habits(const ir::Function &Entry);

  /// Of the function's own lines, of its statements, and of one level more.
  std::string Outer, Inner = "  ", Unit = "  ";
  bool WrapsBraces = false;
  bool WrapsElse = false;
  size_t Columns = 80;
};

/// The indentation of the line that \p Offset is on.
llvm::StringRef indentAt(const ir::SourceFile &File, unsigned Offset);
/// Whether only white space precedes \p Offset on its line.
bool startsLine(const ir::SourceFile &File, unsigned Offset);
/// \p Indent, moved as far as it is from \p From to \p To.
std::string shifted(llvm::StringRef Indent, llvm::StringRef From,
                    llvm::StringRef To);
/// Whether \p Text has an empty line.
bool hasBlankLine(llvm::StringRef Text);
/// Whether nothing can follow \p Text on its line, which a comment or a
/// directive takes up.
bool endsLine(llvm::StringRef Text);
/// Whether \p Next comes right after \p Previous in the source too.
bool follows(const Piece &Previous, const Piece &Next);

/// Joins \p Pieces, but for those that are empty. Neighbours keep the white
/// space between them.
Code layOut(llvm::ArrayRef<Piece> Pieces, const Habits &Style);

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_LAYOUT_H
