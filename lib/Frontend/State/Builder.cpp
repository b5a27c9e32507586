//===- Builder.cpp - Makes the IR of one function -------------------------===//

#include "State/Builder.h"

#include "clang/AST/ASTLambda.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using symflat::ir::Op;

namespace symflat::frontend {

Builder::Builder(CallTree &Tree, const FunctionDecl &Source)
    : Tree(Tree), Ctx(*Tree.File.Result.Ctx), AST(Tree.File.AST),
      Source(Source), IsEntry(&Source == &Tree.Root),
      Result(*Ctx.make(ir::Function())),
      Text(IsEntry || !isInSystemHeader(Source)
               ? BodyText(AST, Source.getBody()->getSourceRange())
               : BodyText()),
      CopiesText(!Tree.File.Wanted.IsForKernels),
      Here{Tree.File.locate(Source.getLocation())}, Out(&Result.Body) {}

const ValueDecl *Builder::localAt(StringRef Name, SourceLocation At) {
  if (!Scopes)
    Scopes.emplace(Source);
  return Scopes->find(Name, At);
}

bool Builder::isHandled(unsigned Offset) const {
  auto Next = Handled.upper_bound(Offset);
  return Next != Handled.begin() && Offset < std::prev(Next)->second;
}

void Builder::noteHandled(ir::Span Part) {
  if (isHandled(Part.Begin))
    Part.Begin = std::prev(Handled.upper_bound(Part.Begin))->first;
  auto First = Handled.lower_bound(Part.Begin),
       Last = Handled.lower_bound(Part.End);
  if (First != Last)
    Part.End = std::max(Part.End, std::prev(Last)->second);
  Handled.erase(First, Last);
  Handled[Part.Begin] = Part.End;
}

const ir::Expr *Builder::withoutTemporaries(const ir::Expr *E) {
  if (const ir::Expr *Known = Saved.lookup(E))
    return Known;
  const ir::Expr *Result = Ctx.mapOperands(
      E, [&](const ir::Expr *Operand) { return withoutTemporaries(Operand); });
  return Saved[E] = Result;
}

const ir::Expr *Builder::noting(const Expr *E,
                                llvm::function_ref<const ir::Expr *()> Lower) {
  const unsigned Calls = CallCount, Stores = StoreCount;
  const ir::Expr *Result = Lower();
  if (Result && InText.Current && Stores == StoreCount && !Failure)
    Meanings[E] =
        Meanings[peel(E)] = {withoutTemporaries(Result), Calls != CallCount};
  return Result;
}

const ir::Expr *Builder::fail(const Stmt *At, const Twine &Reason) {
  if (!Failure)
    fail(At->getBeginLoc(), Reason);
  return isa<Expr>(At) ? Ctx.temporary("unknown", typeOf(cast<Expr>(At)))
                       : nullptr;
}

void Builder::fail(SourceLocation At, const Twine &Reason) {
  if (!Failure)
    Failure = Obstacle{At.isValid() ? At : Source.getLocation(), Reason.str()};
}

bool Builder::fail(const std::optional<Obstacle> &Hazard) {
  if (Hazard)
    fail(Hazard->At, Hazard->Reason);
  return Hazard.has_value();
}

ir::Stmt &Builder::emit(ir::Stmt S) {
  if (!S.From.At.File)
    S.From = Here;
  if (!S.From.Text)
    S.From.Text = InText.Current;
  const ir::Variable *Stored = S.Target ? ir::storageOf(S.Target) : nullptr;
  if (S.is(ir::StmtKind::Call))
    ++CallCount;
  else if (!Stored || Stored->Kind != ir::Storage::Temporary)
    ++StoreCount;
  if (S.is(ir::StmtKind::Assign)) {
    const ir::Variable *Owner = ir::storageOf(S.Target);
    Writes |= !Owner || Owner->Kind == ir::Storage::Global ||
              isLambdaCallOperator(&Source);
  }
  Writes |= S.Value && S.Value->effects() == ir::Effect::Outside;
  return *Out->emplace_back(Ctx.make(std::move(S)));
}

ir::Stmt &Builder::assign(const ir::Expr *Target, const ir::Expr *Value,
                          bool Initializes) {
  ir::Stmt &Made =
      emit({.Kind = ir::StmtKind::Assign, .Target = Target, .Value = Value});
  Made.setFirstStore(Initializes);
  return Made;
}

void Builder::copy(const ir::Expr *Target, const ir::Expr *From,
                   bool Initializes) {
  if (Failure)
    return;
  if (!Target->type().Leaves)
    return void(assign(Target, From, Initializes));
  for (auto [To, Leaf] : llvm::zip_equal(Ctx.leaves(Target), Ctx.leaves(From)))
    assign(To, Leaf, Initializes);
}

void Builder::zero(const ir::Expr *Target, const Expr *Use) {
  if (!Target->type().isScalar() && !Target->type().Leaves)
    return void(
        fail(Use, "it clears an object that is not a few plain values"));
  for (const ir::Expr *Leaf : Ctx.leaves(Target))
    assign(Leaf, zeroOf(Leaf->type()), /*Initializes=*/true);
}

ir::Block Builder::collect(Action Lower) {
  ir::Block Statements;
  llvm::SaveAndRestore Redirected(Out, &Statements);
  llvm::SaveAndRestore Resumed(Here);
  Lower();
  return Statements;
}

ir::Variable &Builder::makeVariable(StringRef Name, QualType T,
                                    ir::Storage Kind) {
  const ir::Type &Ty = Tree.Typing.get(T);
  Qualifiers Dropped;
  QualType Spelled = T->isReferenceType()
                         ? T->getPointeeType()
                         : AST.getUnqualifiedArrayType(T, Dropped);
  // The library's own names are reserved to it.
  if (isInSystemHeader(Source) && Kind != ir::Storage::Global && !IsEntry)
    Name = Name.ltrim('_');
  ir::Variable &V = *Ctx.make(ir::Variable{
      .Name = Name.empty() ? "value" : Name.str(),
      .Ty = &Ty,
      .Kind = Kind,
      .Spelling = Tree.Scope.spell(Spelled).value_or(ir::Declarator::deduced()),
      .IsReference = T->isReferenceType(),
      .IsConst =
          (Ty.isPointer() ? T->getPointeeType() : AST.getBaseElementType(T))
              .isConstQualified(),
      .IsRestricted = T.isRestrictQualified()});
  V.Original = &V;
  if (V.isMovable())
    Result.Locals.push_back(&V);
  return V;
}

bool Builder::canHold(QualType T) {
  const ir::Type &Ty = Tree.Typing.get(T);
  // The library's own helpers read best as calls.
  return Tree.Typing.isStorable(T) ||
         (Ty.isVector() && Ty.hasName() && !T.isVolatileQualified() &&
          AST.getLangOpts().CPlusPlus11 && !isInSystemHeader(Source) &&
          !Tree.File.Wanted.IsForKernels);
}

const ir::Expr *Builder::temporary(StringRef Name, QualType T) {
  return Ctx.variable(
      makeVariable(Name, T->isReferenceType() ? T : T.getUnqualifiedType(),
                   ir::Storage::Temporary));
}

const ir::Expr *Builder::makeTemporary(StringRef Name, const ir::Type &Ty,
                                       bool IsReference) {
  ir::Declarator Spelling =
      IsReference ? Tree.Typing.spellPointee(Ty) : Ty.Spelling;
  return Ctx.variable(*Result.Locals.emplace_back(Ctx.make(ir::Variable{
      Name.str(), &Ty, ir::Storage::Temporary, Spelling, IsReference})));
}

const ir::Expr *Builder::save(StringRef Name, const ir::Expr *Value,
                              bool IsReference) {
  const ir::Expr *Holder = makeTemporary(Name, Value->type(), IsReference);
  const ir::Expr *Whole = withoutTemporaries(Value);
  Saved[Holder] = Whole;
  return assign(Holder, Value, /*Initializes=*/true).Target;
}

const ir::Expr *Builder::stabilize(const ir::Expr *Place, const Expr *E,
                                   bool Always) {
  bool CanMove = false;
  ir::forEachReadInPlace(Place, [&](const ir::Expr *Read) {
    CanMove |=
        !Read->is(Op::Variable) ||
        (Always && !Read->variable().IsReference && !Read->variable().IsThis);
  });
  return CanMove ? viaReference(Place, E->getType()) : Place;
}

const ir::Expr *Builder::viaReference(const ir::Expr *Place, QualType T) {
  return Ctx.dereference(save("place",
                              Ctx.address(Place, Tree.Typing.pointerTo(T)),
                              /*IsReference=*/true));
}

bool Builder::mayChange(const ir::Expr *E, bool AsPlace) {
  bool Changes = false;
  auto Check = [&](const ir::Expr *Read) {
    const ir::Variable *Owner = ir::storageOf(Read);
    Changes |= !Owner || !(Owner->IsReference || Owner->IsThis ||
                           Owner->Kind == ir::Storage::Temporary);
  };
  if (AsPlace) {
    ir::forEachReadInPlace(E, Check);
    return Changes;
  }
  if (Settled.contains(E))
    return false;
  if (E->isPlace() || E->is(Op::Address) || E->is(Op::Verbatim))
    ir::forEachRead(E, Check);
  else
    Changes = llvm::any_of(E->operands(), [&](const ir::Expr *Operand) {
      return mayChange(Operand, /*AsPlace=*/false);
    });
  if (!Changes)
    Settled.insert(E);
  return Changes;
}

const ir::Expr *Builder::convert(const ir::Expr *Value, const ir::Type &To) {
  return &Value->type() == &To ? Value : Ctx.operation(Op::Convert, To, Value);
}

const ir::Expr *Builder::compare(Op Relation, const ir::Expr *Left,
                                 const ir::Expr *Right) {
  auto EnumIn = [](const ir::Expr *E) {
    return E->is(Op::Convert) && E->operand(0)->type().IsEnum
               ? &E->operand(0)->type()
               : nullptr;
  };
  if (EnumIn(Left) && EnumIn(Left) == EnumIn(Right))
    return compare(Relation, Left->operand(0), Right->operand(0));
  return Ctx.operation(Relation, Ctx.truthType(), {Left, Right});
}

const ir::Expr *Builder::zeroOf(const ir::Type &Ty) {
  if (Ty.Kind == ir::TypeKind::Bool || Ty.IsEnum)
    return Ctx.integer(Ty, 0);
  return convert(Ctx.integer(Ctx.intType(), 0), Ty);
}

const ir::Expr *Builder::aggregateValue(const ir::Expr *Place) {
  if (Place->type().Construct == ir::Construction::None)
    return Place;
  std::vector<const ir::Expr *> Parts = Ctx.parts(Place);
  for (const ir::Expr *&Part : Parts)
    Part = aggregateValue(Part);
  return Ctx.operation(Op::Construct, Place->type(), Parts);
}

const ir::Expr *Builder::asSubscript(const ir::Expr *Value) {
  bool Widens = Value->is(Op::Convert) &&
                Value->operand(0)->type().isIntegral() &&
                Value->type().Bits == AST.getTypeSize(AST.VoidPtrTy) &&
                Value->operand(0)->type().Bits >= 32;
  return Widens ? Value->operand(0) : Value;
}

} // namespace symflat::frontend
