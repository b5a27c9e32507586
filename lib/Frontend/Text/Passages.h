//===- Passages.h - Records the text of statements --------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_FRONTEND_TEXT_PASSAGES_H
#define SYMFLAT_LIB_FRONTEND_TEXT_PASSAGES_H

#include "State/Builder.h"

namespace symflat::frontend {

/// Statements that share one stretch of text, as those of a macro do.
struct Group {
  llvm::ArrayRef<const clang::Stmt *> Statements;
  /// Empty if they have no text of their own.
  ir::Span Text;
};

/// The first group of \p Statements.
Group firstGroup(const BodyText &Text,
                 llvm::ArrayRef<const clang::Stmt *> Statements);

/// Where the first statement or comment in \p Inside starts, other than a
/// comment on the line before; 0 if there is none. It shows how the block is
/// indented.
unsigned firstInBlock(const BodyText &Text, ir::Span Inside);

/// Records a passage. While this lives, it is the origin of what is emitted.
class PassageScope {
public:
  /// Records nothing if \p Text is empty, or no text is to be copied.
  PassageScope(Builder &Build, ir::Passage::Kind Is, ir::Span Text);
  /// Chooses the kind that suits \p Lowered.
  PassageScope(Builder &Build, const Group &Lowered);
  PassageScope(Builder &Build, const Group &Lowered, ir::Passage::Kind Is)
      : PassageScope(Build, Is, Lowered.Text) {
    Nodes.assign(Lowered.Statements.begin(), Lowered.Statements.end());
  }
  /// For the declarator of \p D, if \p S is the statement being recorded.
  PassageScope(Builder &Build, const clang::DeclStmt &S,
               const clang::VarDecl &D);
  PassageScope(const PassageScope &) = delete;
  ~PassageScope();

  /// Takes what has been emitted as the meaning of the text.
  void finish();
  /// Null if nothing is recorded.
  ir::Passage *operator->() const { return Made; }
  explicit operator bool() const { return Made; }

private:
  void open(ir::Passage::Kind Is, ir::Span Text);
  bool findArms(const clang::Stmt &S);
  ir::Arm armOf(const clang::Stmt &Body, unsigned &HeadEnd) const;

  Builder &Build;
  const BodyText &Text = Build.Text;
  const Builder::TextPosition Before = Build.InText;
  const size_t Start = Build.block().size();
  ir::Passage *Made = nullptr;
  /// The nodes that the text to be copied consists of.
  llvm::SmallVector<const clang::Stmt *, 4> Nodes;
  const clang::VarDecl *Declared = nullptr;
};

/// The statements under \p S, if it is an if or a loop. The second may be null.
std::array<const clang::Stmt *, 2> armsOf(const clang::Stmt &S);
/// \p S without the hints, such as [[likely]], that are attached to it.
const clang::Stmt *withoutHints(const clang::Stmt *S);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_TEXT_PASSAGES_H
