//===- TextBuilder.cpp - Writes an expression as text with holes ----------===//

#include "Verbatim/TextBuilder.h"

#include "clang/Lex/Lexer.h"
#include "llvm/Support/JSON.h"

using namespace clang;
using symflat::ir::Precedence;

namespace symflat::frontend {

static bool mayHoldPointer(const ir::Type &Ty) {
  if (Ty.isScalar() || !Ty.Leaves)
    return !Ty.isIntegral() && !Ty.isFloat();
  return Ty.Element ? mayHoldPointer(*Ty.Element)
                    : llvm::any_of(Ty.Members, [](const ir::Member &M) {
                        return mayHoldPointer(*M.Ty);
                      });
}

void TextBuilder::noteEffect(ir::Effect Effect) {
  Made.Effects = std::max(Made.Effects, Effect);
  IsLate |= Effect != ir::Effect::None;
}

bool TextBuilder::tryHole(const Expr *E, ir::Text::Hole Hole,
                          llvm::function_ref<const ir::Expr *()> Lower) {
  if (contains<LambdaExpr>(E) ||
      (!Build.NamesTemporaries && contains<CXXBindTemporaryExpr>(E)))
    return false;
  size_t Before = Build.block().size();
  const ir::Expr *Filler = Lower();
  if (IsLate && Build.block().size() != Before) {
    Build.block().resize(Before);
    return false;
  }
  bool IsRead = Hole.How == ir::Text::Use::Read;
  bool IsPlace = Hole.How == ir::Text::Use::Place || IsRead;
  QualType T = E->getType();
  // The object of an arrow is the place that the pointer leads to.
  IsPlace
      ? HoleOperands.addPlace(Filler, E->isPRValue() ? T->getPointeeType() : T)
      : HoleOperands.add(Filler);
  bool IsLiteral = Filler->is(ir::Op::Verbatim) && Filler->operands().empty() &&
                   !contains<CallExpr>(E);
  HasAddress |=
      !IsRead && (IsPlace || (!IsLiteral && mayHoldPointer(Filler->type())));
  Made.IsInterleaved |= IsLate;
  Made.Holes.push_back(std::move(Hole));
  Made.Pieces.emplace_back();
  return true;
}

bool TextBuilder::placeHole(const Expr *E, Precedence Needs, bool KeepsConst,
                            ir::Text::Use How) {
  ir::Text::Hole Hole{How, Needs};
  // A helper's constant reference may turn out to be the entry's variable.
  if (KeepsConst && E->getType().isConstQualified()) {
    std::optional<ir::Declarator> View =
        Tree.Scope.spell(AST.getLValueReferenceType(E->getType()));
    if (!View)
      Build.fail(
          E, "it passes on a constant of a type that the entry cannot name");
    Hole.ConstView = View ? View->declare() : "";
  }
  return tryHole(E, Hole, [&] {
    const ir::Expr *Place = Exprs.place(E);
    if (Place->is(ir::Op::Field) && !Place->member().IsBase &&
        (Place->member().Spelling.empty() || !Place->member().Setter.empty()))
      Build.fail(E, "the entry has no access to '" + Place->member().Name +
                        "' itself");
    return Place;
  });
}

void TextBuilder::operand(const Expr *E, Precedence Needs) {
  E = E->IgnoreParens();
  const ir::Type &Ty = Build.typeOf(E);
  const Expr *Bare = E->IgnoreParenImpCasts();
  bool IsText =
      isa<StringLiteral, PredefinedExpr, CXXNullPtrLiteralExpr, GNUNullExpr>(
          Bare) ||
      Bare->getType()->isFunctionType();
  // A call that stays reads best where it stands.
  const auto *Call = dyn_cast<CallExpr>(Bare);
  if (Call && E->isGLValue() && !Ty.isScalar() && !Ty.Leaves &&
      Call->getDirectCallee() &&
      Call->getDirectCallee()->getOverloadedOperator() != OO_Subscript &&
      (isInSystemHeader(*Call->getDirectCallee()) ||
       !Call->getDirectCallee()->hasBody()))
    IsText = true;
  if (Build.failed())
    return;
  if (!IsText && E->isLValue() && !isa<MaterializeTemporaryExpr>(E) &&
      placeHole(E, Needs, /*KeepsConst=*/false))
    return;
  if (!IsText && E->isPRValue() && Ty.isScalar() &&
      tryHole(E, {.Needs = Needs}, [&] { return Exprs.value(E); }))
    return;
  print(E, Needs);
}

void TextBuilder::printType(QualType T, const Expr *Use) {
  if (std::optional<ir::Declarator> Spelled = Tree.Scope.spell(T))
    write(Spelled->declare());
  else
    Build.fail(Use, "the entry cannot name the type '" +
                        T.getAsString(AST.getPrintingPolicy()) + "'");
}

void TextBuilder::print(const Expr *E, Precedence Needs) {
  size_t Piece = Made.Pieces.size() - 1;
  size_t Offset = Made.Pieces.back().size();
  Made.Binds = printNode(E, Needs);
  if (Made.Binds >= Needs)
    return;
  Made.Pieces[Piece].insert(Offset, "(");
  write(")");
  Made.Binds = Precedence::Postfix;
}

Precedence TextBuilder::printCast(const CastExpr &E, Precedence Needs) {
  const auto *Explicit = dyn_cast<ExplicitCastExpr>(&E);
  const Expr *Operand = E.getSubExpr();
  if (!Explicit) {
    // The language makes the same conversion again.
    operand(Operand, Needs);
    return Needs;
  }
  if (isa<BuiltinBitCastExpr>(E))
    Build.fail(&E, "it has a bit cast");
  if (const auto *Construct =
          dyn_cast<CXXConstructExpr>(Operand->IgnoreImplicit());
      Construct && E.getCastKind() == CK_ConstructorConversion) {
    printConstruct(*Construct);
    return Precedence::Postfix;
  }
  if (isa<InitListExpr>(Operand->IgnoreImplicit()))
    return printNode(Operand, Needs);
  const auto *Named = dyn_cast<CXXNamedCastExpr>(&E);
  write(Named ? Named->getCastName() + Twine("<") : Twine("("));
  printType(Explicit->getTypeAsWritten(), &E);
  write(Named ? ">(" : ")");
  operand(Operand, Named ? Precedence::Comma : Precedence::Unary);
  write(Named ? ")" : "");
  if (E.getCastKind() == CK_Dynamic)
    noteEffect(ir::Effect::Outside);
  return Named ? Precedence::Postfix : Precedence::Unary;
}

Precedence TextBuilder::printOperator(const Expr *E) {
  if (const auto *Unary = dyn_cast<UnaryOperator>(E)) {
    StringRef Symbol = UnaryOperator::getOpcodeStr(Unary->getOpcode());
    if (!Unary->isPostfix())
      write(Symbol +
            (isa<UnaryOperator>(Unary->getSubExpr()) || isLetter(Symbol.back())
                 ? " "
                 : ""));
    operand(Unary->getSubExpr(), Precedence::Postfix);
    write(Unary->isPostfix() ? Symbol : "");
    if (Unary->isIncrementDecrementOp() || Unary->getOpcode() == UO_Deref)
      noteEffect(ir::Effect::Outside);
    return Precedence::Unary;
  }
  if (const auto *Choice = dyn_cast<ConditionalOperator>(E)) {
    operand(Choice->getCond(), Precedence::LogicalOr);
    IsLate = true;
    write(" ? ");
    operand(Choice->getTrueExpr());
    write(" : ");
    operand(Choice->getFalseExpr());
    return Precedence::Assignment;
  }
  const auto *Binary = cast<BinaryOperator>(E);
  bool IsLoose = Binary->isAssignmentOp() || Binary->isCommaOp();
  // The right side of an assignment runs first.
  IsLate |= Binary->isAssignmentOp();
  Made.IsInterleaved |= IsLate;
  operand(Binary->getLHS(), Precedence::Unary);
  IsLate |= Binary->isLogicalOp() || Binary->isCommaOp();
  write((Binary->isCommaOp() ? "" : " ") + Binary->getOpcodeStr() + " ");
  operand(Binary->getRHS(), Binary->isAssignmentOp() ? Precedence::Assignment
                                                     : Precedence::Unary);
  if (Binary->isAssignmentOp() || Binary->isPtrMemOp())
    noteEffect(ir::Effect::Outside);
  return IsLoose ? Precedence::Comma : Precedence::Assignment;
}

/// \p String as the author wrote it, if that is one token on one line of UTF-8.
static std::string spellString(const StringLiteral &String,
                               const ASTContext &AST) {
  if (String.getNumConcatenated() == 1 && String.getBeginLoc().isFileID()) {
    StringRef Written = Lexer::getSourceText(
        CharSourceRange::getTokenRange(String.getBeginLoc()),
        AST.getSourceManager(), AST.getLangOpts());
    if (Written.ends_with("\"") &&
        Written.find_first_of("\r\n") == StringRef::npos &&
        llvm::json::isUTF8(Written))
      return Written.str();
  }
  std::string Escaped;
  llvm::raw_string_ostream OS(Escaped);
  String.outputString(OS);
  return Escaped;
}

Precedence TextBuilder::printNode(const Expr *E, Precedence Needs) {
  E = peel(E);
  if (Build.failed())
    return Precedence::Postfix;
  if (isa<FullExpr, MaterializeTemporaryExpr, CXXBindTemporaryExpr,
          CXXStdInitializerListExpr>(E)) {
    const auto *Inner = cast<Expr>(*E->child_begin());
    // It would be destroyed before the rest of its full expression has run.
    if (isa<CXXBindTemporaryExpr>(E) && Build.NamesTemporaries)
      Build.fail(E, "it has a temporary with a destructor");
    if (isa<FullExpr>(E) || !Build.typeOf(Inner).isScalar()) {
      Precedence Binds = printNode(Inner, Needs);
      if (isa<CXXBindTemporaryExpr>(E))
        noteEffect(ir::Effect::Outside);
      return Binds;
    }
    operand(Inner, Needs);
    return Needs;
  }
  if (const auto *Call = dyn_cast<CallExpr>(E))
    return printCall(*Call);
  if (const auto *Cast = dyn_cast<CastExpr>(E))
    return printCast(*Cast, Needs);
  if (isa<UnaryOperator, BinaryOperator, ConditionalOperator>(E))
    return printOperator(E);
  if (const auto *Construct = dyn_cast<CXXConstructExpr>(E)) {
    printConstruct(*Construct);
  } else if (const auto *List = dyn_cast<InitListExpr>(E)) {
    if (!AST.getLangOpts().CPlusPlus)
      Build.fail(E, "it fills an object that is not a few plain values");
    if (!E->getType()->isArrayType())
      printType(E->getType().getUnqualifiedType(), E);
    write("{");
    ArrayRef<const Expr *> Parts(List->getInits(), List->getNumInits());
    while (!Parts.empty() &&
           isa<ImplicitValueInitExpr, CXXDefaultInitExpr>(Parts.back()))
      Parts = Parts.drop_back();
    for (const Expr *Part : Parts)
      if (isa<CXXDefaultInitExpr>(Part) && contains<CXXThisExpr>(Part))
        Build.fail(E, "it skips a member whose initializer uses the object");
    if (List->getInitializedFieldInUnion())
      Build.fail(E, "it fills a union");
    printArguments(Parts, {});
    write("}");
    for (const Expr *Omitted : llvm::drop_begin(List->inits(), Parts.size()))
      noteImplicit(Omitted);
    noteImplicit(List->getArrayFiller());
  } else if (const auto *Member = dyn_cast<MemberExpr>(E);
             Member && Tree.Scope.spellMember(*Member->getMemberDecl()) &&
             !Member->hasQualifier()) {
    object(Member->getBase(), {});
    write(*Tree.Scope.spellMember(*Member->getMemberDecl()));
    noteEffect(ir::Effect::Outside);
  } else if (const auto *Element = dyn_cast<ArraySubscriptExpr>(E)) {
    operand(Element->getLHS(), Precedence::Postfix);
    write("[");
    operand(Element->getRHS());
    write("]");
    noteEffect(ir::Effect::Outside);
  } else if (const auto *Name = dyn_cast<DeclRefExpr>(E);
             Name && isa<FunctionDecl>(Name->getDecl())) {
    printFunctionName(*Name);
  } else if (const auto *Predefined = dyn_cast<PredefinedExpr>(E);
             Predefined && Predefined->getFunctionName()) {
    // Each compiler spells a signature in its own way.
    if (!Build.IsEntry &&
        Predefined->getIdentKind() != PredefinedIdentKind::Func &&
        Predefined->getIdentKind() != PredefinedIdentKind::Function)
      Build.fail(E, "it uses '" + Predefined->getIdentKindName() + "'");
    if (!Build.IsEntry)
      return printNode(Predefined->getFunctionName(), Needs);
    write(Predefined->getIdentKindName());
  } else if (const auto *String = dyn_cast<StringLiteral>(E)) {
    write(spellString(*String, AST));
  } else if (isa<CXXNullPtrLiteralExpr, GNUNullExpr>(E)) {
    write(isa<GNUNullExpr>(E) ? "NULL" : "nullptr");
  } else if (const auto *Throw = dyn_cast<CXXThrowExpr>(E)) {
    write(Throw->getSubExpr() ? "throw " : "throw");
    if (Throw->getSubExpr())
      argument(Throw->getSubExpr(), {});
    noteEffect(ir::Effect::Outside);
    Build.MayThrow = true;
    return Precedence::Assignment;
  } else if (isa<LambdaExpr>(E)) {
    Build.fail(E, "it passes a lambda to code that is not inlined");
  } else {
    Build.fail(E, Twine("it has an expression of the kind ") +
                      E->getStmtClassName());
  }
  return Precedence::Postfix;
}

const ir::Expr *TextBuilder::finish(const ir::Type &Ty) {
  if (HasAddress)
    Made.Effects = ir::Effect::Outside;
  const ir::Text &Text = Made.Effects == ir::Effect::None && !Remark
                             ? Tree.intern(Made)
                             : *Ctx.make(Made);
  if (Remark)
    Tree.File.Result.Kept[&Text] = *Remark;
  return Ctx.verbatim(Text, Ty, HoleOperands.finish());
}

} // namespace symflat::frontend
