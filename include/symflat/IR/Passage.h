//===- Passage.h - Source text, and what it means ---------------*- C++ -*-===//
//
// The output copies the author's text wherever it can. A passage pairs the text
// of a statement with the IR that lowering made of it, and a phrase does so for
// an expression. The laws ignore both. Afterwards, text is copied if the IR
// still has that shape, with whatever has become of each phrase in its place.
// So no pass has to report what it changed, and none can make a copy wrong.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_IR_PASSAGE_H
#define SYMFLAT_IR_PASSAGE_H

#include "symflat/IR/Stmt.h"

#include <array>

namespace symflat::ir {

/// Bytes of a file, from Begin up to End.
struct Span {
  unsigned Begin = 0;
  unsigned End = 0;

  bool empty() const { return Begin == End; }
  bool contains(Span Other) const {
    return Begin <= Other.Begin && Other.End <= End;
  }
  bool operator==(const Span &) const = default;
};

/// An expression as the author wrote it.
struct Phrase {
  enum class Kind {
    Plain,
    Parenthesized,
    Macro,    ///< Its own text, apart from the phrases in it, uses a macro.
    Name,     ///< A parameter or a local, which the laws may rename.
    Declared, ///< The same, in its declaration.
  };

  Span Text;
  /// The value or the place that lowering made of it.
  const Expr *Meaning = nullptr;
  Kind Is = Kind::Plain;
  Precedence Binds = Precedence::Postfix;
  /// What other text needs, to stand in its place.
  Precedence Needs = Precedence::Comma;
  /// Its operator, if that may be exchanged for the opposite one.
  Span Operator;
  /// How many of the phrases that follow it lie inside it.
  unsigned Inner = 0;
  /// How often a macro repeats it.
  unsigned Uses = 1;
  /// Whether its own text means the same in the entry.
  bool IsPortable = true;
  /// Whether its own text names variables or quotes the phrases in it, so that
  /// those must not change.
  bool IsRigid = false;

  /// Calls \p Visit on each phrase that lies directly inside it.
  void forEachPart(llvm::function_ref<void(const Phrase &)> Visit) const {
    for (const Phrase *Part = this + 1; Part <= this + Inner;
         Part += Part->Inner + 1)
      Visit(*Part);
  }
};

/// How the statements under a head are set off.
struct Arm {
  /// The "else" before them, and their braces, if any. The first two include
  /// the comments that precede them.
  Span Else, Open, Close;
  /// Where the first statement or comment starts; 0 if there is none.
  unsigned First = 0;
  bool Exists = false;
};

/// A statement or a comment as the author wrote it.
struct Passage {
  enum class Kind {
    Statement,
    Comment,
    /// One variable of a declaration, without the type and the semicolon.
    Declarator,
    /// An if or a loop, without the statements under it.
    Head,
    /// The line of an #if or an #elif. Its Arms have the next line of the
    /// group, as Else, and the #endif, as Close.
    Directive,
    /// A function's body or a block that stands alone, likewise.
    Block,
    /// A switch, a stretch with a goto, or the like. Lowering changes its
    /// shape, so it can only be copied with all the statements in it.
    Whole,
  };

  Kind Is = Kind::Statement;
  const SourceFile *File = nullptr;
  /// All of it. For a declarator, all of the declaration.
  Span Extent;
  /// The line on which that starts.
  unsigned Line = 0;
  /// The text to copy, and then the expressions in it, parents first.
  std::vector<Phrase> Phrases;
  /// What lowering made of that text. The statements under a head are left out,
  /// with a Comment in their place.
  Block Meaning;
  /// The nearest Block or Whole around it, other than the function's body.
  const Passage *Outer = nullptr;
  /// Where the first statement of its block starts.
  unsigned BlockStart = 0;
  /// For a declarator: the type, and the comma and the space before it.
  Span Specifiers, Separator;
  /// The "while (...);" of a do loop is its text; this is the "do".
  Span Keyword;
  /// The comment that ends its line.
  Span Trailer;
  std::array<Arm, 2> Arms;
  /// The locals that it names without using them, as "sizeof v" does.
  std::vector<const Variable *> Mentions;
  /// The other names in a helper's text, which no local may hide.
  std::vector<std::string> FreeNames;
  bool IsOfEntry = false;
  /// Whether a call in it is inlined.
  bool HasCall = false;
  /// Whether a macro in it declares a variable for the rest of the block.
  bool LeaksNames = false;
  /// The labels in it, each of which can stand only once in the output.
  std::vector<std::string> Labels;

  const Phrase &whole() const { return Phrases.front(); }
  llvm::StringRef slice(Span Part) const {
    return llvm::StringRef(File->Text).slice(Part.Begin, Part.End);
  }
  /// The place of the byte at \p Offset, which is in the extent.
  Location locate(unsigned Offset) const {
    return {File, Line + unsigned(slice({Extent.Begin, Offset}).count('\n')),
            Offset - unsigned(slice({0, Offset}).rfind('\n'))};
  }
};

} // namespace symflat::ir

#endif // SYMFLAT_IR_PASSAGE_H
