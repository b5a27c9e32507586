//===- Containers.cpp - What calls do to a vector -------------------------===//
//
// The calls stay as they are written. The laws for arrays only need to know
// what they do to the elements.
//
//===----------------------------------------------------------------------===//

#include "Verbatim/Verbatim.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace clang;

namespace symflat::frontend {

using ContainerAccess = ir::Text::Access;

static bool isPlainElement(const ir::Expr *Value) {
  return Value->is(ir::Op::Construct)
             ? llvm::all_of(Value->operands(), isPlainElement)
             : Value->type().isScalar();
}

static ContainerAccess accessByName(const FunctionDecl &Callee,
                                    size_t Operands) {
  using enum ir::Text::Access;
  if (Callee.getOverloadedOperator() == OO_Equal && Operands == 2)
    return Callee.getParamDecl(0)->getType()->isRValueReferenceType() ? Move
                                                                      : Copy;
  llvm::StringSwitch<ContainerAccess> Name(
      Callee.getIdentifier() ? Callee.getName() : "");
  if (Callee.getIdentifier() && Callee.getName() == "emplace_back")
    return Append;
  if (Operands == 2)
    return Name.Case("push_back", Append)
        .Case("resize", Resize)
        .Case("reserve", Reserve)
        .Case("swap", Swap)
        .Default(None);
  if (Operands != 1)
    return None;
  return Name.Case("data", First)
      .Case("front", First)
      .Case("back", Last)
      .Case("empty", Empty)
      .Case("clear", Clear)
      .Case("pop_back", Shrink)
      .Default(None);
}

/// Whether making an \p Item of \p Arguments only stores each in its member.
static bool areMembers(ArrayRef<const ir::Expr *> Arguments,
                       const ir::Type &Item, const CXXRecordDecl *Class) {
  if (!Class)
    return Arguments.size() == 1 && &Arguments[0]->type() == &Item;
  auto CouldBeChosen = [&](const Decl *D) {
    const auto *Maker =
        dyn_cast_or_null<CXXConstructorDecl>(D->getAsFunction());
    return Maker && !Maker->isCopyOrMoveConstructor() &&
           (Maker->getNumParams() >= Arguments.size() ||
            Maker->getDescribedFunctionTemplate() || Maker->isVariadic());
  };
  return Item.Construct != ir::Construction::None &&
         (isStandard(Class, {"pair"}) ||
          llvm::count_if(Class->decls(), CouldBeChosen) <= 1) &&
         std::ranges::equal(Arguments, Item.Members,
                            [](const ir::Expr *Given, const ir::Member &M) {
                              return M.Ty->isScalar() && &Given->type() == M.Ty;
                            });
}

/// What \p E does, if it is "std::swap(u, v)".
static ContainerAccess classifySwap(const CallExpr &E, const ir::Expr *Text) {
  return isStandard(E.getDirectCallee(), {"swap"}) &&
                 Text->operands().size() == 2 && Text->operand(1)->isPlace() &&
                 Text->operand(0)->type().isVector() &&
                 &Text->operand(0)->type() == &Text->operand(1)->type() &&
                 Text->text().Pieces[1] == ", " &&
                 Text->text().Pieces[2] == ")" &&
                 StringRef(Text->text().Pieces[0]).ends_with("swap(")
             ? ContainerAccess::Swap
             : ContainerAccess::None;
}

ContainerAccess classifyAccess(const Expr &E, const ir::Expr *Text) {
  using enum ir::Text::Access;
  const ArrayRef<const ir::Expr *> Operands = Text->operands();
  if (Operands.empty() || !Operands[0]->isPlace())
    return None;
  const ir::Type &Own = Operands[0]->type();
  const bool IsArray = Own.Kind == ir::TypeKind::Array;
  const Expr *Bare = E.IgnoreUnlessSpelledInSource();
  // A span is made of a whole container, and of nothing else.
  if (const auto *Made = dyn_cast<CXXConstructExpr>(E.IgnoreImplicit());
      Made && Text->type().IsView && Made->getNumArgs() == 1 &&
      Operands.size() == 1)
    return !isa<CallExpr>(Made->getArg(0)->IgnoreParenImpCasts()) &&
                   Text->type().Item == (IsArray ? Own.Element : Own.Item)
               ? View
               : None;
  const auto *Call = dyn_cast<CallExpr>(Bare);
  const auto *Method =
      Call ? dyn_cast_or_null<CXXMethodDecl>(Call->getDirectCallee()) : nullptr;
  if (Call && !Method)
    return classifySwap(*Call, Text);
  if (!Method ||
      !isStandard(Method->getParent(), {"vector", "span", "array"}) ||
      (!Own.Item && !IsArray))
    return None;
  // Each operand has to be all of the object or of the argument.
  const ArrayRef<const Expr *> Arguments = splitArguments(*Call).second;
  const ArrayRef<std::string> Pieces = Text->text().Pieces;
  const std::string Spelled = llvm::join(Pieces, "");
  if (!Pieces.front().empty() || Operands.size() != Arguments.size() + 1 ||
      llvm::count(Spelled, '(') > 1 || StringRef(Spelled).contains('['))
    return None;
  const ContainerAccess Kind = accessByName(*Method, Operands.size());
  if (Kind < Reserve)
    return Kind;
  if (!Own.isVector())
    return None;
  if (Kind == Append && Pieces[1] == ".emplace_back(")
    return Text->type().Kind == ir::TypeKind::Void &&
                   areMembers(Operands.drop_front(), *Own.Item,
                              cast<ClassTemplateSpecializationDecl>(
                                  Method->getParent())
                                  ->getTemplateArgs()[0]
                                  .getAsType()
                                  ->getAsCXXRecordDecl())
               ? Kind
               : None;
  if (Kind == Append)
    return Pieces[1] == ".push_back(" && &Operands[1]->type() == Own.Item &&
                   isPlainElement(Operands[1])
               ? Kind
               : None;
  if (Kind < Copy)
    return Kind;
  return &Operands[1]->type() == &Own && Operands[1]->isPlace() &&
                 llvm::is_contained({".swap(", " = ", " = std::move("},
                                    StringRef(Pieces[1]))
             ? Kind
             : None;
}

} // namespace symflat::frontend
