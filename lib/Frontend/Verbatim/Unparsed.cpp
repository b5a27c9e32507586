//===- Unparsed.cpp - Keeps text that depends on the build ----------------===//
//
// An inactive arm of an #if, and the use of a macro such as assert, may do more
// in another build than in this one. To the laws, such text does all that it
// could in any of them.
//
//===----------------------------------------------------------------------===//

#include "Verbatim/Unparsed.h"

#include "Text/Vocabulary.h"

#include "clang/Basic/Builtins.h"

#include "llvm/Support/Path.h"

using namespace clang;

namespace symflat::frontend {

using Access = Behaviour::Access;
using Use = ir::Text::Use;

namespace {
/// Makes a Verbatim node of text, with a hole for each variable in it.
class UnparsedText {
public:
  UnparsedText(Builder &Build, Environment &Env, ir::Span Whole);

  /// Null if there is an obstacle, which is then in Why.
  const ir::Expr *finish(const ir::Type &Ty);

  ir::Text Made;
  bool IsArm = false;
  Behaviour Does;
  std::optional<Obstacle> Why;

private:
  struct Operand {
    const ir::Expr *Place;
    ir::Span Text;
  };

  void fail(const Twine &Reason) {
    Why = Why.value_or(Obstacle{Build.Text.locate(Whole.Begin), Reason.str()});
  }
  void noteEffect(ir::Effect More) {
    Made.Effects = std::max(Made.Effects, More);
  }
  const ir::Expr *variable(StringRef Name);
  const ir::Expr *readPlace(ArrayRef<RawToken> &Words);
  void joinComparisons();
  void addHoles(SmallVectorImpl<const ir::Expr *> &Fillers);
  void readName(StringRef Name, SmallVectorImpl<const ir::Expr *> &Fillers);
  void readCallee(StringRef Name);

  Builder &Build;
  Environment &Env;
  CallTree &Tree = Build.Tree;
  ir::Context &Ctx = Build.Ctx;
  const ir::Span Whole;
  std::vector<Operand> Operands;
  /// Whether it stores in a number among them.
  bool Stores = false;
  const SourceLocation At = Build.Text.locate(Whole.Begin);
};
} // namespace

static const ir::Expr *inertText(Builder &Build, std::string Text) {
  return Build.Ctx.verbatim(
      *Build.Ctx.make(ir::Text{.Pieces = {std::move(Text)},
                               .Binds = ir::Precedence::Comma,
                               .Effects = ir::Effect::Isolated,
                               .IsStatement = true}),
      Build.Tree.Typing.get(Build.AST.VoidTy), {});
}

/// What \p Name finds from the function that \p Build lowers, or else in std.
static SmallVector<const NamedDecl *, 2> lookUp(Builder &Build,
                                                StringRef Name) {
  DeclarationName Key = &Build.AST.Idents.get(Name);
  const Names Here(Build.Tree.File.PP, Build.Source, "");
  SmallVector<const NamedDecl *, 2> Found = Here.lookUp(Key);
  for (const NamedDecl *Space : Here.lookUp(&Build.AST.Idents.get("std")))
    if (isa<NamespaceDecl>(Space))
      llvm::append_range(Found, cast<NamespaceDecl>(Space)->lookup(Key));
  // What a using-declaration brings in is found beside it.
  llvm::erase_if(Found, llvm::IsaPred<UsingDecl>);
  for (const NamedDecl *&D : Found)
    D = D->getUnderlyingDecl();
  return Found;
}

/// Whether \p Name is a function of C's library, even if this build does not
/// declare it, or a macro of the library's.
static bool isOfLibrary(Builder &Build, StringRef Name) {
  const Preprocessor &PP = Build.Tree.File.PP;
  const MacroInfo *Macro = PP.getMacroInfo(PP.getIdentifierInfo(Name));
  return Name.starts_with("__builtin_") || Name == "fflush" || Name == "puts" ||
         Name == "fputs" || Name == "putchar" ||
         PP.getIdentifierInfo(Name)->getBuiltinID() ||
         (Macro &&
          PP.getSourceManager().isInSystemHeader(Macro->getDefinitionLoc()));
}

static bool takesReference(Builder &Build, StringRef Name) {
  const auto Found = lookUp(Build, Name);
  if (Found.empty())
    return !isOfLibrary(Build, Name);
  return llvm::any_of(Found, [](const NamedDecl *D) {
    const FunctionDecl *F = D->getAsFunction();
    return F ? llvm::any_of(F->parameters(),
                            [](const ParmVarDecl *P) {
                              QualType T = P->getType();
                              if (const auto *Pack =
                                      T->getAs<PackExpansionType>())
                                T = Pack->getPattern();
                              return T->isReferenceType() &&
                                     !T->getPointeeType().isConstQualified();
                            })
             : !isa<TypedefNameDecl>(D);
  });
}

/// Whether \p User is a lambda, or in one, that would capture a copy of \p
/// Local in a build where it used that.
static bool wouldBeCopied(const ValueDecl &Local, const FunctionDecl &User) {
  for (const DeclContext *In = &User; In && In != Local.getDeclContext();
       In = In->getParent())
    if (const auto *Lambda = dyn_cast<CXXRecordDecl>(In);
        Lambda && Lambda->isLambda() &&
        Lambda->getLambdaCaptureDefault() == LCD_ByCopy &&
        llvm::none_of(Lambda->captures(), [&](const LambdaCapture &Capture) {
          return Capture.capturesVariable() &&
                 Capture.getCapturedVar() == &Local;
        }))
      return true;
  return false;
}

/// The place of the local, the member or the global \p Name; or null.
const ir::Expr *UnparsedText::variable(StringRef Name) {
  // A macro elsewhere in the file may have the name of a variable here.
  Preprocessor &PP = Tree.File.PP;
  if (!Tree.File.config().definitionsOf(Name).empty() &&
      PP.getMacroDefinitionAtLoc(PP.getIdentifierInfo(Name), At))
    return nullptr;
  if (const ValueDecl *Local = Build.localAt(Name, At)) {
    const Decl *Key = Local->getCanonicalDecl();
    const ir::Expr *Own = Env.OwnPlaces.lookup(Key);
    if (!Own && wouldBeCopied(*Local, Build.Source))
      return nullptr;
    const ir::Expr *Place = Own ? Own : Tree.Places.lookup(Key);
    // The text needs the real object, which a bundle only stands for.
    return Place && Place->type().IsBundle ? nullptr : Place;
  }
  const auto Found = lookUp(Build, Name);
  if (Found.size() != 1 || isInSystemHeader(*Found[0]))
    return nullptr;
  if (const auto *Field = dyn_cast<FieldDecl>(Found[0]); Field && Env.This) {
    const ir::Expr *Self = Ctx.dereference(Env.This);
    const ir::Member *Own = Tree.Typing.member(Self->type(), *Field);
    return Own && Own->Spelling == Name ? Ctx.field(Self, *Own) : nullptr;
  }
  const auto *V = dyn_cast<VarDecl>(Found[0]);
  if (!V || V->getType().isConstQualified() ||
      V->getType().isVolatileQualified() || V->getTLSKind() || V->hasAttrs() ||
      !Tree.Scope.spell(*V))
    return nullptr;
  const DeclRefExpr Use(Build.AST, const_cast<VarDecl *>(V), false,
                        V->getType().getNonReferenceType(), VK_LValue, At);
  return Env.placeOf(*V, &Use);
}

/// The longest place that \p Words start with, which is dropped from them.
const ir::Expr *UnparsedText::readPlace(ArrayRef<RawToken> &Words) {
  const ir::Expr *Place = Words[0].Text == "this" && Env.This ? Env.This
                          : Words[0].is(tok::raw_identifier)
                              ? variable(Words[0].Text)
                              : nullptr;
  if (!Place)
    return nullptr;
  for (Words = Words.drop_front(); Words.size() >= 2;) {
    const ir::Type &Ty = Place->type();
    ArrayRef<RawToken> Rest = Words.drop_front();
    const ir::Expr *Next = nullptr;
    if (Words[0].is(Ty.isPointer() ? tok::arrow : tok::period)) {
      const ir::Expr *Object = Ty.isPointer() ? Ctx.dereference(Place) : Place;
      for (const ir::Member &M : Object->type().Members)
        if (M.Spelling == Rest[0].Text)
          Next = Ctx.field(Object, M);
    } else if (Words[0].is(tok::l_square) && Ty.Element &&
               Ty.Element->Kind != ir::TypeKind::Void) {
      int32_t Number = 0;
      const ir::Expr *Subscript = Rest[0].Text.getAsInteger(0, Number)
                                      ? readPlace(Rest)
                                      : Ctx.integer(Ctx.intType(), Number);
      Rest = Rest.drop_front(Subscript && Subscript->isConstant());
      if (Subscript && Subscript->type().isIntegral() && !Rest.empty() &&
          Rest[0].is(tok::r_square))
        Next = Ctx.index(Place, Subscript);
    }
    if (!Next)
      break;
    Place = Next;
    Words = Rest.drop_front();
  }
  return Place;
}

static bool isSelector(const Lexeme &Word) {
  return llvm::is_contained({tok::period, tok::arrow, tok::coloncolon},
                            Word.Kind);
}

UnparsedText::UnparsedText(Builder &Build, Environment &Env, ir::Span Whole)
    : Build(Build), Env(Env), Whole(Whole) {
  std::vector<Lexeme> Text;
  for (ArrayRef<RawToken> Words = Build.Text.in(Whole); !Words.empty();) {
    const RawToken &First = Words[0];
    const bool IsCode = !First.is(tok::comment) && !First.IsInDirective;
    const ir::Expr *Place = IsCode && (Text.empty() || !isSelector(Text.back()))
                                ? readPlace(Words)
                                : nullptr;
    if (!Place) {
      if (IsCode)
        Text.push_back({First.Kind, First.Text});
      Words = Words.drop_front();
      continue;
    }
    Operand Found{Place, {First.Begin, Words.begin()[-1].End}};
    // A star that follows no value is part of the place.
    if (Place->type().isPointer() && Place->type().Element->isScalar() &&
        !Text.empty() && Text.back().Kind == tok::star &&
        (Words.empty() ||
         !llvm::is_contained({tok::plusplus, tok::minusminus, tok::l_square},
                             Words[0].Kind))) {
      Found = {Ctx.dereference(Place), {(&First)[-1].Begin, Found.Text.End}};
      Text.pop_back();
    }
    Text.push_back({tok::raw_identifier, First.Text, Operands.size()});
    Operands.push_back(Found);
  }
  Does = findBehaviour(
      Tree.File.config(), Tree.File.PP, Text, Operands.size(),
      [&](StringRef Name) { return takesReference(Build, Name); });
}

/// Makes one operand of each comparison of two, so that their signs can cancel,
/// and of each with null, which a call may decide.
void UnparsedText::joinComparisons() {
  static constexpr std::pair<tok::TokenKind, ir::Op> Relations[] = {
      {tok::less, ir::Op::Less},
      {tok::lessequal, ir::Op::LessEqual},
      {tok::greater, ir::Op::Greater},
      {tok::greaterequal, ir::Op::GreaterEqual},
      {tok::equalequal, ir::Op::Equal},
      {tok::exclaimequal, ir::Op::NotEqual}};
  auto Bounds = [](const RawToken *Word) {
    return Word && llvm::is_contained({tok::l_paren, tok::r_paren, tok::comma,
                                       tok::ampamp, tok::pipepipe},
                                      Word->Kind);
  };
  for (auto [Next, How] : llvm::zip_equal(Operands, Does.Operands)) {
    const RawToken *Relation = Build.Text.codeFrom(Next.Text.End);
    const RawToken *Null = Build.Text.codeFrom(Relation->End);
    if (!Next.Place->type().isPointer() || How > Access::Passed || !Null ||
        !llvm::is_contained({tok::equalequal, tok::exclaimequal},
                            Relation->Kind) ||
        !llvm::is_contained({"NULL", "nullptr", "0"}, Null->Text) ||
        !Bounds(Build.Text.codeBefore(Next.Text.Begin)) ||
        !Bounds(Build.Text.codeFrom(Null->End)))
      continue;
    const ir::Expr *Zero =
        Ctx.literal(Ctx.intType(), llvm::APSInt(llvm::APInt(32, 0), false),
                    Null->Text.str());
    Next = {
        Build.compare(Relation->is(tok::equalequal) ? ir::Op::Equal
                                                    : ir::Op::NotEqual,
                      Next.Place,
                      Ctx.operation(ir::Op::Convert, Next.Place->type(), Zero)),
        {Next.Text.Begin, Null->End}};
  }
  for (size_t I = 0; I + 1 < Operands.size(); ++I) {
    Operand &Left = Operands[I];
    const Operand &Right = Operands[I + 1];
    const ArrayRef<RawToken> Between =
        Build.Text.in({Left.Text.End, Right.Text.Begin});
    const auto *Relation = llvm::find_if(Relations, [&](const auto &Entry) {
      return Between.size() == 1 && Between[0].is(Entry.first);
    });
    if (Relation == std::end(Relations) ||
        !Left.Place->type().hasSignAlgebra() ||
        &Left.Place->type() != &Right.Place->type() ||
        std::max(Does.Operands[I], Does.Operands[I + 1]) > Access::Passed ||
        !Bounds(Build.Text.codeBefore(Left.Text.Begin)) ||
        !Bounds(Build.Text.codeFrom(Right.Text.End)))
      continue;
    Left = {Build.compare(Relation->second, Left.Place, Right.Place),
            {Left.Text.Begin, Right.Text.End}};
    Operands.erase(Operands.begin() + I + 1);
    Does.Operands.erase(Does.Operands.begin() + I + 1);
  }
}

void UnparsedText::addHoles(SmallVectorImpl<const ir::Expr *> &Fillers) {
  StringRef Source = Build.AST.getSourceManager().getBufferData(
      Build.AST.getSourceManager().getFileID(At));
  unsigned Done = Whole.Begin;
  for (auto [Next, How] : llvm::zip_equal(Operands, Does.Operands)) {
    const ir::Type &Ty = Next.Place->type();
    const bool IsValue = Ty.isScalar() && How <= Access::Passed;
    if (How == Access::Stored && Next.Place->isPlace() &&
        (Ty.isIntegral() || Ty.isFloat()))
      Stores = true;
    else if (!IsValue || (Ty.isPointer() && How == Access::Passed))
      noteEffect(ir::Effect::Outside);
    if (How == Access::Quoted || (!IsValue && !Next.Place->isPlace())) {
      for (const RawToken &Word : Build.Text.in(Next.Text))
        if (Word.is(tok::raw_identifier))
          Does.Names.insert(Word.Text);
      continue;
    }
    Made.Pieces.push_back(
        withPlainLineEnds(Source.slice(Done, Next.Text.Begin)));
    const bool MayStick =
        StringRef("+-&").contains(Source[Next.Text.Begin - 1]);
    Made.Holes.push_back(
        {IsValue ? Use::Value : Use::Place,
         MayStick || !Ty.isScalar() || (How > Access::Read && Ty.isPointer())
             ? ir::Precedence::Postfix
         : Next.Place->isComparison() ? ir::Precedence::Equality
                                      : ir::Precedence::Unary});
    Made.Holes.back().IsTested = How == Access::Tested && Ty.isPointer();
    Fillers.push_back(Next.Place);
    Done = Next.Text.End;
  }
  Made.Pieces.push_back(withPlainLineEnds(Source.slice(Done, Whole.End)));
}

/// Accounts for \p Name, which stays as it is written.
void UnparsedText::readName(StringRef Name,
                            SmallVectorImpl<const ir::Expr *> &Fillers) {
  const ValueDecl *Local = Build.localAt(Name, At);
  if (!Local) {
    if (Name == "errno" ||
        llvm::any_of(lookUp(Build, Name), [](const NamedDecl *D) {
          return isa<FieldDecl, FunctionDecl>(D)
                     ? !isInSystemHeader(*D)
                     : isa<VarDecl>(D) && !isInSystemHeader(*D) &&
                           !cast<VarDecl>(D)->getType().isConstQualified();
        }))
      noteEffect(ir::Effect::Outside);
    return;
  }
  noteEffect(ir::Effect::Outside);
  const ir::Expr *Place = Tree.Places.lookup(Local);
  if (!Build.IsEntry) {
    fail("a macro that depends on the build needs the name of '" + Name + "'");
  } else if (!isa<ParmVarDecl>(Local)) {
    Tree.pin(*Local);
  } else if (Made.Parameters.push_back(Name.str());
             Place && Place->is(ir::Op::Variable)) {
    Made.Holes.push_back({useOfName(Build, cast<VarDecl>(*Local), &Does)});
    Made.Pieces.emplace_back();
    Fillers.push_back(Place);
  }
}

void UnparsedText::readCallee(StringRef Name) {
  const auto Found = lookUp(Build, Name);
  if (Found.empty())
    return noteEffect(isOfLibrary(Build, Name) && !Name.contains("jmp")
                          ? ir::Effect::Isolated
                          : ir::Effect::Outside);
  for (const NamedDecl *D : Found) {
    const FunctionDecl *F = D->getAsFunction();
    if (isa<TypedefNameDecl>(D) ||
        (F && F->isTemplated() && F->isConstexpr() && F->isInStdNamespace()))
      continue;
    ir::Effect Effect = F && !F->isTemplated() && !F->isCXXInstanceMember()
                            ? Tree.File.Calls.ofCalling(*F, Tree.Root)
                            : ir::Effect::Outside;
    // Nothing of the author's runs in these, or after abort.
    if (F && isInSystemHeader(*F) && isOfLibrary(Build, Name) &&
        (!F->isNoReturn() || Name == "abort"))
      Effect = std::min(Effect, ir::Effect::Isolated);
    noteEffect(Effect);
  }
}

const ir::Expr *UnparsedText::finish(const ir::Type &Ty) {
  SmallVector<const ir::Expr *> Fillers;
  joinComparisons();
  addHoles(Fillers);
  for (StringRef Name : Does.Callees) {
    readCallee(Name);
    if (Build.localAt(Name, At))
      readName(Name, Fillers);
  }
  for (StringRef Name : Does.Names)
    readName(Name, Fillers);
  if (Does.IsUnknown || Does.Declares || Does.Leaves != Behaviour::Jump::None)
    noteEffect(ir::Effect::Outside);
  if (Does.Asserts)
    noteEffect(ir::Effect::Isolated);
  Made.OnlyStoresInHoles =
      Stores && Made.IsStatement && Made.Effects != ir::Effect::Outside;
  if (Stores)
    noteEffect(ir::Effect::Outside);
  if (Does.Leaves >
      (Build.IsEntry ? Behaviour::Jump::Return : Behaviour::Jump::None))
    fail("code that depends on the build may jump out of it");
  if (!Build.IsEntry && (Does.Declares || Does.HasStatic))
    fail("code that depends on the build declares something");

  // All that is no hole has to mean the same in the entry.
  const llvm::StringSet<> NoneHidden;
  Vocabulary Words(Build, NoneHidden);
  unsigned Done = Whole.Begin;
  for (const Operand &Next : Operands) {
    Words.read(Build.Text.in({Done, Next.Text.Begin}));
    Done = Next.Text.End;
  }
  Words.read(Build.Text.in({Done, Whole.End}));
  for (StringRef Name : llvm::concat<const StringRef>(Does.Names, Does.Callees))
    Words.IsPortable &= Build.IsEntry || meansSame(Build, Name);
  if (!Words.IsPortable && !Build.IsEntry)
    fail("code that depends on the build would mean something else in the "
         "entry");
  if (Why)
    return nullptr;

  if (IsArm && !Does.Declares &&
      llvm::any_of(Made.Holes, [](const ir::Text::Hole &Hole) {
        return Hole.How != Use::Value;
      })) {
    const ir::Location Arm = Tree.File.locate(At);
    const std::string Fact =
        ("the arm at " + llvm::sys::path::filename(Arm.File->Path) + ":" +
         Twine(Arm.Line) + " is left out")
            .str();
    Made.Assumption = Ctx.make(ir::Premise{
        .Subject = Fact, .Guard = {.Fact = Fact}, .IsGuardedInPlace = true});
    Made.Assumed = inertText(
        Build,
        "#error \"flattened for builds where this arm is left out\"\n" +
            std::string(
                Build.AST.getSourceManager().getSpellingColumnNumber(At) - 1,
                ' ') +
            spellTokens(Build.Text.in(Whole)));
  }
  Made.IsInterleaved = true;
  Made.Declares = Does.Declares;
  Made.IsUnique = Does.HasStatic;
  Build.MayThrow |= Made.Effects == ir::Effect::Outside;
  Build.noteHandled(Whole);
  return Ctx.verbatim(Made.Effects == ir::Effect::None ? Tree.intern(Made)
                                                       : *Ctx.make(Made),
                      Ty, Fillers);
}

std::optional<Obstacle> lowerUnparsed(Builder &Build, Environment &Env,
                                      ir::Span Text, bool IsArm) {
  UnparsedText Reader(Build, Env, Text);
  Reader.IsArm = IsArm;
  Reader.Made = {.Binds = ir::Precedence::Comma,
                 .Effects = ir::Effect::Isolated,
                 .IsStatement = true,
                 .IsAssertion = Build.Text.in(Text)[0].Text == "assert"};
  if (const ir::Expr *Value =
          Reader.finish(Build.Tree.Typing.get(Build.AST.VoidTy)))
    Build.emit({.Kind = ir::StmtKind::Evaluate, .Value = Value});
  return Reader.Why;
}

bool isVaryingUse(Builder &Build, ir::Span Text) {
  ArrayRef<RawToken> Words = Build.Text.in(Text);
  if (Words.empty() || !Words[0].is(tok::raw_identifier) ||
      !Build.Tree.File.config().varies(Words[0].Text))
    return false;
  int Depth = 0;
  for (const RawToken &Word : Words.drop_front()) {
    if (!Depth && Word.is(tok::lessless) && Words.back().is(tok::semi))
      return true;
    if (!Depth && !Word.is(tok::comment) && !Word.is(tok::semi) &&
        !(Word.is(tok::l_paren) && &Word == &Words[1]))
      return false;
    Depth += bracketStep(Word.Kind);
  }
  return true;
}

const ir::Expr *lowerUnparsed(Builder &Build, Environment &Env, const Expr &E) {
  if (!E.getBeginLoc().isMacroID() || !Build.CopiesText ||
      !Build.typeOf(&E).isScalar() || isa<CastExpr>(E))
    return nullptr;
  std::optional<ir::Span> Text = Build.Text.spanOf(E.getSourceRange());
  if (!Text || Build.Text.in(*Text).size() == 1 || !isVaryingUse(Build, *Text))
    return nullptr;
  UnparsedText Reader(Build, Env, *Text);
  Reader.Made.Binds = isa<ParenExpr, CallExpr>(E) ? ir::Precedence::Postfix
                                                  : ir::Precedence::Assignment;
  // A declaration in an expression ends with it.
  Reader.Does.Declares = false;
  const ir::Expr *Value = Reader.finish(Build.typeOf(&E));
  return Value && Value->effects() != ir::Effect::None
             ? Build.save("value", Value)
             : Value;
}

void emitInert(Builder &Build, ir::Span Text) {
  Build.noteHandled(Text);
  Build.emit({.Kind = ir::StmtKind::Evaluate,
              .Value = inertText(Build, spellTokens(Build.Text.in(Text)))});
}

ir::Text::Use useOfName(Builder &Build, const VarDecl &Parameter,
                        const Behaviour *Unparsed) {
  const bool IsFixed =
      Parameter.getType()->isScalarType() &&
      !Parameter.getType().isVolatileQualified() &&
      Build.Tree.File.isJustRead(Parameter, Build.Source.getBody()) &&
      !(Unparsed && Unparsed->Changed.contains(Parameter.getName()));
  return IsFixed ? Use::Named : Use::Mention;
}

Behaviour behaviourOf(Builder &Build, ir::Span Text) {
  std::vector<Lexeme> Words;
  for (const RawToken &Word : Build.Text.in(Text))
    if (!Word.is(tok::comment) &&
        (!Word.IsInDirective || Word.is(tok::raw_identifier)))
      Words.push_back({Word.Kind, Word.Text});
  return findBehaviour(Build.Tree.File.config(), Build.Tree.File.PP, Words, 0,
                       [](StringRef) { return true; });
}

} // namespace symflat::frontend
