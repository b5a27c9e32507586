//===- Builder.h - Short ways to write IR in a test -------------*- C++ -*-===//

#ifndef SYMFLAT_TEST_IR_BUILDER_H
#define SYMFLAT_TEST_IR_BUILDER_H

#include "symflat/IR/Print.h"

namespace symflat::ir {

struct Builder {
  const Expr *named(llvm::StringRef Name, const Type &Ty) {
    return Ctx.variable(
        *Ctx.make(Variable{Name.str(), &Ty, Storage::Parameter, Ty.Spelling}));
  }
  const Expr *binary(const Expr *Left, Op O, const Expr *Right) {
    bool IsTest = O >= Op::Less && O <= Op::LogicalOr;
    return Ctx.operation(O, IsTest ? Ctx.truthType() : Left->type(),
                         {Left, Right});
  }
  /// Unlike Context::negate, lets two signs stand.
  const Expr *minus(const Expr *E) {
    return Ctx.operation(Op::Negate, E->type(), E);
  }
  template <typename T> static std::string text(const T &Printable) {
    return Printer().print(Printable);
  }

  Context Ctx;
  const Type &Int = Ctx.intType();
  const Type &Long = *Ctx.make(Type{.Kind = TypeKind::Integer,
                                    .Spelling = {"long"},
                                    .Bits = 64,
                                    .IsSigned = true,
                                    .Rank = 2,
                                    .LiteralSuffix = "L"});
  const Type &Unsigned = *Ctx.make(Type{.Kind = TypeKind::Integer,
                                        .Spelling = {"unsigned"},
                                        .Bits = 32,
                                        .Rank = 1,
                                        .Wraps = true,
                                        .LiteralSuffix = "U"});
  const Type &Float = *Ctx.make(Type{.Kind = TypeKind::Float,
                                     .Spelling = {"float"},
                                     .Bits = 32,
                                     .IsSigned = true,
                                     .Rank = 1,
                                     .Semantics = &llvm::APFloat::IEEEsingle(),
                                     .LiteralSuffix = "f"});
  const Type &Double =
      *Ctx.make(Type{.Kind = TypeKind::Float,
                     .Spelling = {"double"},
                     .Bits = 64,
                     .IsSigned = true,
                     .Rank = 2,
                     .Semantics = &llvm::APFloat::IEEEdouble()});
  const Expr *X = named("x", Double), *Y = named("y", Double),
             *Z = named("z", Double);
  const Expr *I = named("i", Int), *J = named("j", Int);
};

} // namespace symflat::ir

#endif // SYMFLAT_TEST_IR_BUILDER_H
