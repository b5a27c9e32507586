//===- CallText.cpp - Writes a call that stays a call ---------------------===//
//
// The laws change the arguments, and the call moves into the entry. Neither may
// make it select another function.
//
//===----------------------------------------------------------------------===//

#include "Spelling/Callees.h"
#include "Verbatim/TextBuilder.h"

#include "clang/Basic/Builtins.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;
using symflat::ir::Precedence;

namespace symflat::frontend {

/// Whether \p D is a function to which lvalues and rvalues are all the same.
static bool takesAnyValue(const NamedDecl *D) {
  const FunctionDecl *F = D->getUnderlyingDecl()->getAsFunction();
  if (const auto *Template = F ? F->getPrimaryTemplate() : nullptr)
    F = Template->getTemplatedDecl();
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(F);
  return F && !(Method && Method->getRefQualifier() != RQ_None) &&
         llvm::all_of(F->parameters(), [](const ParmVarDecl *P) {
           QualType T = P->getType().getNonPackExpansionType();
           return !T->isReferenceType() ||
                  (T->isLValueReferenceType() &&
                   T->getPointeeType().isConstQualified());
         });
}

TextBuilder::Callee TextBuilder::examine(const FunctionDecl *Function,
                                         const NamedDecl *Found,
                                         const Expr &Site) {
  if (!Function)
    return {nullptr, /*IsOverloaded=*/false};
  const Names &Scope = Tree.Scope;
  std::vector<const NamedDecl *> Overloads =
      Scope.otherOverloads(Found ? *Found : *Function, *Function);
  // Nothing beats a plain function that is given exactly the values it takes.
  bool IsExactMatch =
      !Function->getPrimaryTemplate() && !Function->isVariadic() &&
      llvm::all_of(Function->parameters(), [](const ParmVarDecl *P) {
        return P->getType()->isArithmeticType();
      });
  if (!Build.IsEntry && !IsExactMatch)
    for (const NamedDecl *Overload : Overloads)
      if (Scope.isDeclaredBetween(*Overload, Site.getBeginLoc()) &&
          !(isInSystemHeader(*Overload) && isInSystemHeader(*Function)))
        Build.fail(&Site, "the entry sees other overloads of '" +
                              Function->getNameAsString() + "'");
  Callee Result{Function, !Overloads.empty() || Function->getPrimaryTemplate()};
  const auto *Call = dyn_cast<CallExpr>(&Site);
  Result.OnlyReads =
      Call && certainCallee(*Call) && Tree.effectAsReader(*Function) &&
      takesAnyValue(Function) && llvm::all_of(Overloads, takesAnyValue);
  const auto *Method = dyn_cast<CXXMethodDecl>(Function);
  Result.HasConstOverload =
      Method && llvm::any_of(Overloads, [&](const NamedDecl *Overload) {
        const auto *Other = dyn_cast_or_null<CXXMethodDecl>(
            Overload->getUnderlyingDecl()->getAsFunction());
        return Other && Other->isConst() != Method->isConst();
      });
  return Result;
}

void TextBuilder::noteCall(const FunctionDecl *Function, const Expr &Site,
                           bool IsCertain) {
  ir::Effect Effect = Function && IsCertain
                          ? Tree.File.Calls.ofCalling(*Function, Tree.Root)
                          : ir::Effect::Outside;
  if (Function && IsCertain)
    Effect = Tree.effectAsReader(*Function).value_or(Effect);
  noteEffect(Effect);
  Build.MayThrow |=
      !Function ||
      (!isNoexcept(*Function) &&
       (!IsCertain || Tree.File.Calls.footprintOf(*Function).IsUnknown));
  if (!Function || Remark || !Function->hasBody() || Function->isTrivial() ||
      isInSystemHeader(*Function) || Tree.isCallback(*Function) ||
      Tree.File.Keep.contains(writtenDecl(*Function)) ||
      (isa<CXXConstructorDecl>(Function) && !Tree.whyKept(*Function)) ||
      !Tree.isWorthRemark(*Function) ||
      (!IsCertain && Tree.File.Wanted.PlansCalls) ||
      (Tree.Plan && Tree.Helpers.contains(Function->getDefinition()) &&
       !Tree.whyKept(*Function)))
    return;
  Obstacle Why = Tree.whyKept(*Function).value_or(Obstacle{
      {},
      IsCertain ? "it is part of an expression that cannot be taken apart"
                : "it is virtual"});
  Remark = {{Tree.File.locate(Site.getExprLoc())},
            "'" + Function->getNameAsString() + "' stays a call because " +
                Why.Reason};
  if (Why.At.isValid())
    Remark->Notes.emplace_back(Tree.File.locate(Why.At), "the cause is here");
}

void TextBuilder::noteImplicit(const Expr *E) {
  if (!E)
    return;
  Effects &Calls = Tree.File.Calls;
  noteEffect(Calls.ofEvaluating(*E, Tree.Root));
  Build.MayThrow |= Calls.footprintOf(*E).IsUnknown;
}

/// Whether a \p T that is made from numbers can only have copied them.
static bool copiesNumbers(QualType T) {
  const CXXRecordDecl *Class = T->getAsCXXRecordDecl();
  if (!Class)
    return T->isArithmeticType();
  auto IsNumber = [](const ValueDecl *D) {
    return D->getType()->isArithmeticType();
  };
  if (!Class->hasDefinition() || !llvm::all_of(Class->fields(), IsNumber))
    return false;
  if (isInSystemHeader(*Class))
    return isStandard(Class, {"pair"});
  return Class->bases().empty() &&
         llvm::all_of(Class->decls(), [&](const Decl *D) {
           const auto *Maker =
               dyn_cast_or_null<CXXConstructorDecl>(D->getAsFunction());
           return !Maker || Maker->isCopyOrMoveConstructor() ||
                  llvm::all_of(Maker->parameters(), IsNumber);
         });
}

/// Whether \p Function is a member of a standard container that only copies its
/// arguments.
static bool onlyCopies(const FunctionDecl *Function) {
  const auto *Method = dyn_cast_or_null<CXXMethodDecl>(Function);
  if (!Method || !Method->getIdentifier() ||
      !isStandard(Method->getParent(),
                  {"vector", "deque", "list", "queue", "stack"}))
    return false;
  if (!Method->getName().starts_with("emplace"))
    return llvm::is_contained({"push_back", "push_front", "push"},
                              Method->getName());
  return copiesNumbers(
             cast<ClassTemplateSpecializationDecl>(Method->getParent())
                 ->getTemplateArgs()[0]
                 .getAsType()) &&
         llvm::all_of(Method->parameters(), [](const ParmVarDecl *P) {
           return P->getType().getNonReferenceType()->isArithmeticType();
         });
}

/// \p E without the conversions that calling one of its members makes.
static const Expr *asWrittenObject(const Expr *E) {
  while (const auto *Cast = dyn_cast<ImplicitCastExpr>(E = E->IgnoreParens())) {
    if (!llvm::is_contained(
            {CK_NoOp, CK_DerivedToBase, CK_UncheckedDerivedToBase},
            Cast->getCastKind()))
      break;
    E = Cast->getSubExpr();
  }
  return E;
}

void TextBuilder::argument(const Expr *E, const Callee &To, Precedence Needs) {
  const Expr *Peeled = peel(E);
  const ir::Type &Ty = Build.typeOf(E);
  const auto *Temporary = dyn_cast<MaterializeTemporaryExpr>(Peeled);
  if (const auto *Cast = dyn_cast<ImplicitCastExpr>(Peeled);
      Cast && Cast->getCastKind() == CK_NoOp && Cast->isGLValue())
    Temporary = dyn_cast<MaterializeTemporaryExpr>(Cast->getSubExpr());
  bool IsPlain = Ty.isScalar() || (Ty.Leaves && E->getType()->isRecordType());
  auto Value = [&](const Expr *From) {
    return Ty.isScalar()
               ? Exprs.value(From)
               : Build.aggregateValue(Exprs.materialize(From, "value"));
  };
  const Expr *Bare = Peeled->IgnoreParenImpCasts();
  if (Build.failed() || isa<StringLiteral, PredefinedExpr>(Bare) ||
      Bare->getType()->isFunctionType() ||
      (!To.IsOverloaded && isa<CXXNullPtrLiteralExpr, GNUNullExpr>(Bare)))
    return operand(E, Needs);

  // Only a constant is sure to select the same member function in the entry.
  if (To.OnlyReads && E->isGLValue() && !Bare->getType()->isArrayType() &&
      (!Temporary || IsPlain)) {
    bool IsOwn = Build.IsEntry && !Bare->getType().isConstQualified();
    if (placeHole(E, Needs, To.HasConstOverload && !Ty.isScalar() && !IsOwn,
                  ir::Text::Use::Read))
      return;
  } else if (Temporary && Ty.isVector() && Build.NamesTemporaries) {
    if (E->isLValue() && placeHole(E, Needs, To.IsOverloaded))
      return;
  } else if (Temporary && IsPlain) {
    // A result that may point into the temporary needs it to live on.
    QualType Returned =
        To.Function ? To.Function->getReturnType() : QualType(AST.VoidPtrTy);
    bool MayOutlive = !onlyCopies(To.Function) && !Returned->isVoidType() &&
                      !Returned->isArithmeticType() &&
                      E->getType().isConstQualified() &&
                      !(To.Function && isInSystemHeader(*To.Function) &&
                        (To.Function->isOverloadedOperator() ||
                         !Returned->isReferenceType()));
    if (MayOutlive && placeHole(E, Needs, To.IsOverloaded))
      return;
    if (tryHole(E,
                {onlyCopies(To.Function) ? ir::Text::Use::Value
                                         : ir::Text::Use::Temporary,
                 Needs},
                [&] { return Value(Temporary->getSubExpr()); }))
      return;
  } else if (E->isLValue() && IsPlain && onlyCopies(To.Function)) {
    if (tryHole(E, {.Needs = Needs}, [&] { return Value(E); }))
      return;
  } else if (E->isLValue() && !Temporary && To.IsOverloaded &&
             E->getType().isConstQualified() && !isa<CallExpr>(Bare)) {
    // The entry's own variables are as constant as they were.
    bool IsOwn = Build.IsEntry && !Bare->getType().isConstQualified();
    if (placeHole(IsOwn ? Bare : E, Needs,
                  !IsOwn && !(To.Function && isInSystemHeader(*To.Function) &&
                              To.Function->isOverloadedOperator())))
      return;
  } else if (const auto *Decay = dyn_cast<ImplicitCastExpr>(Peeled);
             Decay && Bare->isLValue() && Bare->getType()->isArrayType()) {
    if (placeHole(Bare, Needs, To.IsOverloaded))
      return;
  } else if (E->isPRValue() && IsPlain) {
    ir::Text::Hole Hole{.Needs = Needs};
    if (To.IsOverloaded && Ty.isPointer() &&
        E->getType()->getPointeeType().isConstQualified() && Ty.hasName())
      Hole.ConstView = Ty.Spelling.declare();
    bool IsFlag = Ty.Kind == ir::TypeKind::Bool && To.Function &&
                  !To.Function->getBuiltinID();
    if (IsFlag || (Ty.isIntegral() && &Build.typeOf(Bare) != &Ty))
      Hole.Becomes = &Ty;
    if (tryHole(E, Hole, [&] {
          const ir::Expr *Given = Value(E);
          // The call makes the conversion itself, unless it has overloads that
          // another argument than the author's could select.
          bool IsSafe =
              !To.IsOverloaded || isa<IntegerLiteral, FloatingLiteral>(Bare);
          bool IsImplicit =
              IsSafe && Given->is(ir::Op::Convert) &&
              isa<ImplicitCastExpr>(Peeled) &&
              (!Ty.isPointer() ||
               (!To.IsOverloaded && Given->operand(0)->type().isPointer()));
          return IsImplicit && To.Function &&
                         (!To.Function->isVariadic() ||
                          Given->operand(0)->type().isFloat() ||
                          (Given->operand(0)->type().Rank == 0 &&
                           Ty.isIntegral()))
                     ? Given->operand(0)
                     : Given;
        }))
      return;
  }
  operand(E, Needs);
}

void TextBuilder::printArguments(ArrayRef<const Expr *> Arguments,
                                 const Callee &To) {
  llvm::ListSeparator Comma;
  for (const Expr *Argument : Arguments) {
    if (isa<CXXDefaultArgExpr>(Argument)) {
      noteImplicit(Argument);
      continue;
    }
    write(StringRef(Comma));
    argument(Argument, To);
  }
}

/// Writes the object of a member access, with its dot or arrow.
void TextBuilder::object(const Expr *E, const Callee &To) {
  E = asWrittenObject(E);
  const ir::Text::Use How =
      To.OnlyReads ? ir::Text::Use::Read : ir::Text::Use::Place;
  bool MindsConst = To.OnlyReads ? To.HasConstOverload : To.IsOverloaded;
  if (E->getType()->isPointerType()) {
    ir::Text::Hole Hole{How, Precedence::Postfix};
    QualType Pointee = E->getType()->getPointeeType();
    if (MindsConst && Pointee.isConstQualified())
      Hole.ConstView = Tree.Scope.spell(AST.getLValueReferenceType(Pointee))
                           .value_or(ir::Declarator{"const auto &"})
                           .declare();
    if (tryHole(E, Hole, [&] { return Ctx.dereference(Exprs.value(E)); }))
      return write(".");
    print(E, Precedence::Postfix);
    return write("->");
  }
  bool IsStored = isa<MaterializeTemporaryExpr>(E) &&
                  Tree.Typing.isStorable(E->getType()) && !MindsConst;
  bool KeepsConst = MindsConst && E->isLValue() &&
                    E->getType().isConstQualified() &&
                    !(To.Function && isInSystemHeader(*To.Function));
  if (!((IsStored || KeepsConst || (To.OnlyReads && E->isLValue())) &&
        placeHole(E, Precedence::Postfix, KeepsConst, How)))
    operand(E, Precedence::Postfix);
  write(".");
}

Precedence TextBuilder::printOverloadedOperator(const CXXOperatorCallExpr &E,
                                                const Callee &To) {
  OverloadedOperatorKind Kind = E.getOperator();
  StringRef Symbol = getOperatorSpelling(Kind);
  SmallVector<const Expr *> Arguments(E.arguments());
  // The library's classes inherit operators from bases that are its own affair.
  if (isa_and_nonnull<CXXMethodDecl>(To.Function) &&
      isInSystemHeader(*To.Function))
    Arguments[0] = asWrittenObject(Arguments[0]);
  const DeclContext *Home =
      To.Function ? To.Function->getEnclosingNamespaceContext() : nullptr;
  if (!Build.IsEntry && Home && !isa<CXXMethodDecl>(To.Function) &&
      !Home->Encloses(Tree.Root.getDeclContext()) &&
      !isInSystemHeader(*To.Function) &&
      llvm::none_of(Arguments, [&](const Expr *Argument) {
        const TagDecl *Tag =
            Argument->IgnoreImplicit()->getType()->getAsTagDecl();
        return Tag && Tag->getEnclosingNamespaceContext() == Home;
      }))
    Build.fail(&E, "the entry may not find the same 'operator" + Symbol + "'");
  if (To.Function && (!Tree.Scope.canAccess(*To.Function) ||
                      (!Build.IsEntry && !Tree.isCallback(*To.Function) &&
                       !Tree.Scope.isDeclared(*To.Function))))
    Build.fail(&E, "the entry cannot use 'operator" + Symbol + "'");

  bool IsPostfix =
      (Kind == OO_PlusPlus || Kind == OO_MinusMinus) && Arguments.size() == 2;
  if (Kind == OO_Call || Kind == OO_Subscript || Kind == OO_Arrow ||
      IsPostfix) {
    argument(Arguments[0], To, Precedence::Postfix);
    write(Kind == OO_Arrow ? ir::Text::ArrowCall
          : IsPostfix      ? Symbol
                           : Symbol.take_front());
    if (Kind == OO_Call || Kind == OO_Subscript) {
      printArguments(ArrayRef(Arguments).drop_front(), To);
      write(Symbol.take_back());
    }
    return Precedence::Postfix;
  }
  if (Arguments.size() == 1) {
    write(Symbol);
    argument(Arguments[0], To, Precedence::Postfix);
    return Precedence::Unary;
  }
  // The right side of an assignment runs first.
  IsLate |= E.isAssignmentOp() && Arguments[0]->HasSideEffects(AST);
  bool Shifts = Kind == OO_LessLess || Kind == OO_GreaterGreater;
  argument(Arguments[0], To, Shifts ? Precedence::Shift : Precedence::Unary);
  write(" " + Symbol + " ");
  argument(Arguments[1], To,
           E.isAssignmentOp() ? Precedence::Assignment
           : Shifts           ? Precedence::Multiplicative
                              : Precedence::Unary);
  return Shifts             ? Precedence::Shift
         : Kind == OO_Comma ? Precedence::Comma
                            : Precedence::Assignment;
}

Precedence TextBuilder::printCall(const CallExpr &E) {
  const FunctionDecl *Function = E.getDirectCallee();
  const Expr *Target = E.getCallee()->IgnoreParenImpCasts();
  const auto *Name = dyn_cast<DeclRefExpr>(Target);
  const auto *Member = Function ? dyn_cast<MemberExpr>(Target) : nullptr;
  const Callee To = examine(Function, Name ? Name->getFoundDecl() : nullptr, E);
  Precedence Binds = Precedence::Postfix;
  unsigned Builtin = Function ? Function->getBuiltinID() : 0;
  const Builtin::Context &Builtins = AST.BuiltinInfo;
  if (isa<UserDefinedLiteral>(E) ||
      isa_and_nonnull<CXXDestructorDecl>(Function) ||
      (Builtin && !Builtins.isPredefinedLibFunction(Builtin) &&
       !Builtins.isConst(Builtin) && !Builtins.isLibFunction(Builtin) &&
       !Function->isNoReturn()) ||
      (Builtin && Function->getName().contains("alloca")) ||
      (Builtin && Builtins.isUnevaluated(Builtin))) {
    Build.fail(&E, "it calls '" + Function->getNameAsString() +
                       "', which is special to the compiler");
  } else if (const auto *Operator = dyn_cast<CXXOperatorCallExpr>(&E)) {
    Binds = printOverloadedOperator(*Operator, To);
  } else if (isa_and_nonnull<CXXConversionDecl>(Function) && Member &&
             Tree.Scope.canAccess(*Function)) {
    // Nothing else competes with the library's tests of its own objects.
    if (Function->getReturnType()->isBooleanType() &&
        isInSystemHeader(*Function) && !Member->isArrow()) {
      write("static_cast<bool>(");
      operand(asWrittenObject(Member->getBase()));
      write(")");
      noteCall(Function, E, certainCallee(E));
      return Binds;
    }
    object(Member->getBase(), To);
    write("operator ");
    printType(Function->getReturnType(), &E);
    write("()");
  } else {
    std::optional<std::string> Spelled = Member
                                             ? Tree.Scope.spellMember(*Function)
                                         : Function ? spellCallee(Tree.Scope, E)
                                                    : "";
    if (Member) {
      object(Member->getBase(), To);
      if (Member->hasQualifier())
        Spelled = Tree.Scope.spell(*Function, /*Qualify=*/true);
      if (Member->hasExplicitTemplateArgs() && Spelled) {
        std::optional<std::string> Arguments = Tree.Scope.spell(
            Function->getTemplateSpecializationArgs()->asArray().take_front(
                Member->getNumTemplateArgs()),
            Function->getPrimaryTemplate());
        Spelled =
            Arguments
                ? std::optional(
                      (Tree.Root.isTemplateInstantiation() ? "template " : "") +
                      *Spelled + "<" + *Arguments + ">")
                : std::nullopt;
      }
    } else if (!Function) {
      operand(E.getCallee(), Precedence::Postfix);
    }
    if (!Spelled)
      Build.fail(&E,
                 "the entry cannot call '" + Function->getNameAsString() + "'");
    // A function must not turn into a macro, which may compute in another type.
    StringRef Macro = mathMacro(Tree.Scope, E);
    if (Macro.empty() && !Member && Function && Spelled &&
        Tree.Scope.isLibraryMacro(*Spelled))
      Spelled = "(" + *Spelled + ")";
    ArrayRef<const Expr *> Arguments(E.getArgs(), E.getNumArgs());
    write(Spelled.value_or("") + "(");
    printArguments(Macro == "fpclassify" ? Arguments.take_back() : Arguments,
                   To);
    write(")");
  }
  noteCall(Function, E, certainCallee(E));
  return Binds;
}

/// Writes the name of a function whose address is taken.
void TextBuilder::printFunctionName(const DeclRefExpr &Name) {
  const auto &Function = *cast<FunctionDecl>(Name.getDecl());
  std::optional<std::string> Spelled =
      spellFunction(Tree.Scope, Name, /*Qualify=*/false);
  if (!Spelled)
    Build.fail(&Name,
               "the entry cannot name '" + Function.getNameAsString() + "'");
  write(Spelled.value_or(""));
  if (Function.hasBody() && !isInSystemHeader(Function) &&
      Tree.isWorthRemark(Function) &&
      !Tree.File.Keep.contains(writtenDecl(Function)))
    Remark = {Build.originOf(&Name),
              "'" + Function.getNameAsString() +
                  "' stays a call because it is called through a pointer"};
}

/// Writes \p E, if it is a function's address. The text may end up where no
/// target type picks between overloads, or as a callee, where arguments would.
bool TextBuilder::printFunctionPointer(const Expr &E) {
  const Expr *Inner = E.IgnoreParenImpCasts();
  if (const auto *Address = dyn_cast<UnaryOperator>(Inner);
      Address && Address->getOpcode() == UO_AddrOf)
    Inner = Address->getSubExpr()->IgnoreParens();
  const auto *Name = dyn_cast<DeclRefExpr>(Inner);
  const auto *Function =
      Name ? dyn_cast<FunctionDecl>(Name->getDecl()) : nullptr;
  if (!Function || !E.getType()->isFunctionPointerType())
    return false;
  bool IsPlain =
      !Function->getPrimaryTemplate() &&
      Tree.Scope.otherOverloads(*Name->getFoundDecl(), *Function).empty();
  if (!IsPlain) {
    write("static_cast<");
    printType(E.getType(), &E);
    write(">(");
  }
  printFunctionName(*Name);
  write(IsPlain ? "" : ")");
  Made.Binds = Precedence::Postfix;
  return true;
}

void TextBuilder::printConstruct(const CXXConstructExpr &E) {
  const CXXConstructorDecl *Constructor = E.getConstructor();
  ArrayRef<const Expr *> Arguments(E.getArgs(), E.getNumArgs());
  if (!Tree.Scope.canAccess(*Constructor))
    Build.fail(&E, "the entry has no access to a constructor of '" +
                       Constructor->getNameAsString() + "'");
  // A copy into a parameter happens without being asked for.
  bool IsImplied = !isa<CXXTemporaryObjectExpr>(E) &&
                   E.getParenOrBraceRange().isInvalid() &&
                   Constructor->isCopyConstructor();
  if (IsImplied && Constructor->isTrivial()) {
    argument(Arguments[0], {Constructor, /*IsOverloaded=*/false},
             Precedence::Postfix);
  } else {
    printType(E.getType().getUnqualifiedType(), &E);
    bool HasBraces =
        E.isListInitialization() && !E.isStdInitListInitialization();
    write(HasBraces ? "{" : "(");
    printArguments(Arguments, {Constructor});
    write(HasBraces ? "}" : ")");
  }
  noteCall(Constructor, E, /*IsCertain=*/true);
}

} // namespace symflat::frontend
