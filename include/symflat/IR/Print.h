//===- Print.h - Expressions as C and C++ text ------------------*- C++ -*-===//

#ifndef SYMFLAT_IR_PRINT_H
#define SYMFLAT_IR_PRINT_H

#include "symflat/IR/Context.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

namespace symflat::ir {

/// Prints expressions with no parenthesis or cast that the language does not
/// need, and with those that compilers warn about leaving out.
class Printer {
public:
  struct Printed {
    std::string Text;
    Precedence Binds;
  };

  explicit Printer(Language Lang = Language::Cxx) : Lang(Lang) {}

  /// \p E where an expression of precedence \p Needs or higher may stand. The
  /// text has exactly the type of \p E.
  std::string print(const Expr *E, Precedence Needs = Precedence::Comma) const;
  /// \p E where it is converted to its own type: assigned or returned.
  std::string printConverted(const Expr *E) const;
  std::string printCondition(const Expr *E,
                             Precedence Needs = Precedence::Comma) const;
  /// An assignment, without its semicolon, in the form \p Written if it can be.
  std::string printStore(const Expr *Target, const Expr *Value,
                         Form Written = Form::Plain) const;
  /// "x, y := y, -x", or "skip".
  std::string print(llvm::ArrayRef<Move> Moves) const;

  /// Whether \p E has to be cast to go into \p Hole.
  static bool needsCast(const Expr *E, const Text::Hole &Hole) {
    return castFor(E, Hole).has_value();
  }
  /// Whether compilers would take \p E for a slip, if it were written plainly.
  static bool isOdd(const Expr *E, bool IsTested = false);
  std::string nameOf(const Variable &V) const;

  /// Gives the author's text for an expression, where there is some.
  std::function<std::optional<Printed>(const Expr *)> Quote;
  /// Names to use in place of the variables' own.
  llvm::DenseMap<const Variable *, std::string> Names;
  /// References that have to be declared, and so used, as pointers.
  llvm::DenseSet<const Variable *> AsPointers;
  /// Pointers to several objects, for which p[0] reads better than *p.
  llvm::DenseSet<const Expr *> Subscripted;
  /// Whether a member needs no "this->". If this is null, none does.
  llvm::function_ref<bool(llvm::StringRef)> IsBareMember;

private:
  Printed render(const Expr *E) const;
  static Printed addressOf(const Type &Ty, const Printed &Place);
  Printed renderField(const Expr *Object, llvm::StringRef Spelling) const;
  Printed renderIndex(const Expr *E) const;
  Printed renderBinary(const Expr *E) const;
  Printed renderCast(const Expr *E) const;
  Printed renderConstruct(const Expr *E) const;
  Printed renderVerbatim(const Expr *E) const;
  std::string printOperand(const Expr *E, llvm::StringRef Symbol,
                           Precedence Needs) const;
  std::string printHole(const Expr *E, const Text::Hole &Hole) const;
  std::string printParts(const Expr *E) const;
  static std::optional<std::string> castFor(const Expr *E,
                                            const Text::Hole &Hole);
  bool isReference(const Expr *Pointer) const;

  Language Lang;
};

/// The C spelling of a binary operator.
llvm::StringRef spelling(Op O);

} // namespace symflat::ir

#endif // SYMFLAT_IR_PRINT_H
