//===- Context.h - Makes and owns the IR ------------------------*- C++ -*-===//

#ifndef SYMFLAT_IR_CONTEXT_H
#define SYMFLAT_IR_CONTEXT_H

#include "symflat/IR/Passage.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"

#include <deque>
#include <tuple>

namespace symflat::ir {

enum class Language { C, Cxx };

/// Everything that a Context makes lives as long as it does.
class Context {
public:
  explicit Context(Language Lang = Language::Cxx, bool IntWraps = false);
  Context(const Context &) = delete;

  Language language() const { return Lang; }
  const Type &intType() const { return *Int; }
  const Type &boolType() const { return *Bool; }
  /// The type of a comparison: int in C.
  const Type &truthType() const { return Lang == Language::C ? *Int : *Bool; }

  /// Takes ownership of a type, variable, text, statement, function, frame,
  /// file, passage or premise.
  template <typename T> T *make(T Object) {
    return &std::get<std::deque<T>>(Objects).emplace_back(std::move(Object));
  }
  template <typename T> llvm::ArrayRef<T> save(llvm::ArrayRef<T> Items) {
    return Items.empty() ? llvm::ArrayRef<T>() : Items.copy(Arena);
  }
  llvm::StringRef save(llvm::StringRef String) { return String.copy(Arena); }
  unsigned newLabel() { return ++Labels; }

  const Expr *literal(const Type &Ty, Number Value, llvm::StringRef Spelling);
  /// \p Value in its usual spelling, with a Negate around it if negative.
  const Expr *number(const Type &Ty, Number Value);
  const Expr *integer(const Type &Ty, int64_t Value);
  const Expr *variable(const Variable &V);
  const Expr *temporary(llvm::StringRef Name, const Type &Ty);
  const Expr *field(const Expr *Object, const Member &M);
  /// An element of an array, or what a pointer points to.
  const Expr *index(const Expr *Base, const Expr *Subscript);
  const Expr *dereference(const Expr *Pointer);
  const Expr *address(const Expr *Place, const Type &PointerType);
  /// \p Value with the other sign; two signs cancel.
  const Expr *negate(const Expr *Value);
  const Expr *logicalNot(const Expr *Condition);
  const Expr *operation(Op O, const Type &Ty,
                        llvm::ArrayRef<const Expr *> Operands);
  /// A Cast of \p Value to \p To, written with the spelling of \p Alias.
  const Expr *cast(const Expr *Value, const Type &To, const Type &Alias);
  const Expr *verbatim(const Text &T, const Type &Ty,
                       llvm::ArrayRef<const Expr *> Operands);
  /// \p E with each operand replaced by what \p Map makes of it.
  const Expr *mapOperands(const Expr *E,
                          llvm::function_ref<const Expr *(const Expr *)> Map);
  const Expr *withOperands(const Expr *E,
                           llvm::ArrayRef<const Expr *> Operands);
  /// \p E with \p New wherever \p Old stands.
  const Expr *replace(const Expr *E, const Expr *Old, const Expr *New);
  /// \p E with each place that it reads replaced by what \p ValueOf gives for
  /// it, all at once. \p ValueOf returns any other place as it is.
  const Expr *
  substitute(const Expr *E,
             llvm::function_ref<const Expr *(const Expr *)> ValueOf);
  /// The same for the operands of \p E, such as the subscripts of a target.
  const Expr *
  substituteInside(const Expr *E,
                   llvm::function_ref<const Expr *(const Expr *)> ValueOf);

  /// The members or elements of \p Place, which is a small aggregate.
  std::vector<const Expr *> parts(const Expr *Place);
  /// The scalars in \p Place, which is a scalar or a small aggregate.
  std::vector<const Expr *> leaves(const Expr *Place);

  Stmt *assign(const Origin &From, const Expr *Target, const Expr *Value);
  Stmt *branch(const Origin &From, const Expr *Condition, Block Then,
               Block Else = {});
  Block clone(const Block &Statements);

private:
  const Expr *unique(Op O, const Type &Ty,
                     llvm::ArrayRef<const Expr *> Operands,
                     const void *Payload = nullptr);

  Language Lang;
  llvm::BumpPtrAllocator Arena;
  llvm::FoldingSet<Expr> Expressions;
  llvm::StringMap<Literal> Literals;
  std::tuple<std::deque<Type>, std::deque<Variable>, std::deque<Text>,
             std::deque<Stmt>, std::deque<Function>, std::deque<Frame>,
             std::deque<SourceFile>, std::deque<Passage>, std::deque<Premise>>
      Objects;
  const Type *Int;
  const Type *Bool;
  unsigned Labels = 0;
};

/// \p E without the conversion that integer promotion would make anyway.
const Expr *unpromoted(const Expr *E);

} // namespace symflat::ir

#endif // SYMFLAT_IR_CONTEXT_H
