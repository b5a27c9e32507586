//===- Behaviour.cpp - What unparsed text may do --------------------------===//
//
// Text that the parser did not see cannot be parsed later: its names may not
// even be declared in this build. So it is judged by its tokens, each with its
// neighbours.
//
//===----------------------------------------------------------------------===//

#include "Verbatim/Behaviour.h"

#include "symflat/IR/Limits.h"

using namespace clang;

namespace symflat::frontend {

using Access = Behaviour::Access;
using Lexemes = std::vector<Lexeme>;

static bool isWord(const Lexeme &L, std::initializer_list<StringRef> Words) {
  return !L.Operand && llvm::is_contained(Words, L.Text);
}

namespace {
/// Replaces each use of a macro by all of its definitions, one after another.
class Expander {
public:
  Expander(const Configuration &Config, Behaviour &Result)
      : Config(Config), Result(Result) {}

  void expand(ArrayRef<Lexeme> Text);

  Lexemes Out;

private:
  Lexemes substitute(const MacroText &Macro, ArrayRef<ArrayRef<Lexeme>> Given);

  const Configuration &Config;
  Behaviour &Result;
  SmallVector<StringRef> Open;
};
} // namespace

/// The arguments that \p Text starts with, which are dropped from it.
static SmallVector<ArrayRef<Lexeme>> takeArguments(ArrayRef<Lexeme> &Text) {
  SmallVector<ArrayRef<Lexeme>> All;
  const Lexeme *Start = Text.begin() + 1;
  for (int Depth = 0; !Text.empty() && (Depth || Text.begin() < Start);
       Text = Text.drop_front()) {
    Depth += (Text[0].Kind == tok::l_paren) - (Text[0].Kind == tok::r_paren);
    if (!Depth || (Depth == 1 && Text[0].Kind == tok::comma)) {
      All.emplace_back(Start, Text.begin());
      Start = Text.begin() + 1;
    }
  }
  return All;
}

Lexemes Expander::substitute(const MacroText &Macro,
                             ArrayRef<ArrayRef<Lexeme>> Given) {
  // The message of a check may as well show the text that the output has.
  const bool IsCheck = llvm::any_of(Macro.Body, [](const RawToken &Word) {
    return Word.Text == "if" || Word.is(tok::question) ||
           Word.is(tok::pipepipe);
  });
  Lexemes Body;
  for (const RawToken &Word : Macro.Body) {
    const size_t I =
        llvm::find(Macro.Parameters, Word.Text) - Macro.Parameters.begin();
    if (Word.is(tok::comment) || Word.is(tok::hash) || Word.is(tok::hashhash))
      continue;
    if (I == Macro.Parameters.size()) {
      Body.push_back({Word.Kind, Word.Text});
      continue;
    }
    if (I >= Given.size())
      continue;
    const ArrayRef<Lexeme> Argument(
        Given[I].begin(),
        (I + 1 == Macro.Parameters.size() ? Given.back() : Given[I]).end());
    const RawToken &Before = (&Word)[-1];
    const bool IsString = Before.is(tok::hash);
    const bool IsPasted =
        (Before.is(tok::hashhash) && !(&Word)[-2].is(tok::comma)) ||
        (&Word != &Macro.Body.back() && (&Word)[1].is(tok::hashhash));
    Result.IsUnknown |= IsPasted;
    for (const Lexeme &Part : Argument)
      if (Part.Operand && (IsPasted || (IsString && !IsCheck)))
        Result.Operands[*Part.Operand] = Access::Quoted;
    if (!IsString)
      llvm::append_range(Body, Argument);
  }
  return Body;
}

void Expander::expand(ArrayRef<Lexeme> Text) {
  while (!Text.empty() && Out.size() < caps::ExpandedTokens) {
    const Lexeme &First = Text[0];
    Text = Text.drop_front();
    ArrayRef<MacroText> Macros;
    if (!First.Operand && !llvm::is_contained(Open, First.Text))
      Macros = Config.definitionsOf(First.Text);
    const bool IsCalled = !Text.empty() && Text[0].Kind == tok::l_paren;
    if (llvm::all_of(Macros, [&](const MacroText &Macro) {
          return Macro.HasParameters && !IsCalled;
        })) {
      Out.push_back(First);
      continue;
    }
    ArrayRef<Lexeme> After = Text;
    const auto Given =
        IsCalled ? takeArguments(After) : decltype(takeArguments(After))();
    for (const MacroText &Macro : Macros) {
      if (&Macro != Macros.begin())
        Out.push_back({tok::semi, ";"});
      Lexemes Body = substitute(Macro, Given);
      if (!Macro.HasParameters)
        Body.insert(Body.end(), Text.begin(), After.begin());
      Open.push_back(First.Text);
      expand(Body);
      Open.pop_back();
    }
    // In a build without the macro, it is a call.
    if (IsCalled && Config.isFunction(First.Text))
      Out.insert(Out.end(), {{tok::semi, ";"}, First});
    else
      Text = After;
  }
}

namespace {
/// Reads expanded text from left to right.
class Interpreter {
public:
  Interpreter(const Preprocessor &PP, ArrayRef<Lexeme> Text, Behaviour &Result,
              llvm::function_ref<bool(StringRef)> TakesReference)
      : PP(PP), Text(Text), Result(Result), TakesReference(TakesReference) {}

  void run();

private:
  /// An open bracket.
  struct Bracket {
    /// What it holds the arguments of, if anything.
    const Lexeme *Callee = nullptr;
    /// Whether it is the head or the body of a loop or a switch.
    bool IsLoop = false;
  };

  const Lexeme &at(ptrdiff_t I) const {
    static const Lexeme Edge{tok::semi, ";"};
    return I >= 0 && I < std::ssize(Text) ? Text[I] : Edge;
  }
  bool isName(const Lexeme &L) const {
    return L.Operand ||
           (L.Kind == tok::raw_identifier &&
            !PP.getIdentifierInfo(L.Text)->isKeyword(PP.getLangOpts()));
  }
  /// Whether an operator after \p L has it for a left operand.
  bool endsValue(const Lexeme &L) const {
    return isName(L) || tok::isLiteral(L.Kind) || L.Kind == tok::r_square;
  }
  bool isType(const Lexeme &L) const {
    return isName(L) ||
           isWord(L, {"int", "char", "long", "short", "float", "double", "bool",
                      "unsigned", "signed", "auto", "const"});
  }
  /// Whether a statement may start after the token at \p I, and no operand.
  bool startsStatement(ptrdiff_t I) const {
    return llvm::none_of(Brackets, std::mem_fn(&Bracket::Callee)) &&
           (llvm::is_contained(
                {tok::semi, tok::l_brace, tok::r_brace, tok::r_paren},
                at(I).Kind) ||
            isWord(at(I), {"else", "do"}));
  }
  bool isDeclared(ptrdiff_t I) const;
  Access accessAt(ptrdiff_t I) const;
  void name(ptrdiff_t I);
  void keyword(const Lexeme &Word);

  const Preprocessor &PP;
  ArrayRef<Lexeme> Text;
  Behaviour &Result;
  llvm::function_ref<bool(StringRef)> TakesReference;
  SmallVector<Bracket> Brackets;
};
} // namespace

static bool stores(tok::TokenKind Kind) {
  return llvm::is_contained({tok::equal, tok::plusequal, tok::minusequal,
                             tok::starequal, tok::slashequal, tok::percentequal,
                             tok::ampequal, tok::pipeequal, tok::caretequal,
                             tok::lesslessequal, tok::greatergreaterequal,
                             tok::plusplus, tok::minusminus},
                            Kind);
}

/// Whether the name at \p I follows a type at the start of a statement.
bool Interpreter::isDeclared(ptrdiff_t I) const {
  if (isType(at(I - 1)) || (at(I - 1).Kind == tok::greater && Brackets.empty()))
    return true;
  const ptrdiff_t Name = I;
  while (llvm::is_contained({tok::star, tok::amp, tok::ampamp}, at(I - 1).Kind))
    --I;
  return I != Name && isType(at(I - 1)) &&
         (!isName(at(I - 1)) || isType(at(I - 2)) ||
          llvm::is_contained(
              {tok::semi, tok::l_brace, tok::r_brace, tok::coloncolon},
              at(I - 2).Kind));
}

Access Interpreter::accessAt(ptrdiff_t I) const {
  if (isDeclared(I))
    return Access::Written;
  // Parentheses that only group change nothing.
  ptrdiff_t Left = I - 1, Right = I + 1;
  ArrayRef<Bracket> Open = Brackets;
  for (; at(Left).Kind == tok::l_paren && at(Right).Kind == tok::r_paren &&
         !Open.back().Callee;
       --Left, ++Right)
    Open = Open.drop_back();
  const tok::TokenKind Before = at(Left).Kind, After = at(Right).Kind;
  const bool IsPrefixed = !endsValue(at(Left - 1));
  const bool IsArgument =
      llvm::is_contained({tok::l_paren, tok::comma}, Before) &&
      llvm::is_contained({tok::r_paren, tok::comma}, After);
  const Lexeme *Callee = Open.empty() ? nullptr : Open.back().Callee;
  // In C++ a reference may be bound to it, and "?:" gives a place.
  const bool MayBeBound =
      PP.getLangOpts().CPlusPlus &&
      ((Before == tok::equal && at(Left - 2).Kind == tok::amp) ||
       (Before == tok::greatergreater && !at(Left - 1).Operand) ||
       (IsArgument && Callee && TakesReference(Callee->Text)) ||
       (Before == tok::colon && After == tok::r_paren));
  if ((Before == tok::amp && IsPrefixed) || After == tok::period || MayBeBound)
    return Access::Written;
  // In C++ an assignment gives a place, too.
  if (stores(After) || Before == tok::plusplus || Before == tok::minusminus)
    return PP.getLangOpts().CPlusPlus && !startsStatement(Left - stores(Before))
               ? Access::Written
               : Access::Stored;
  auto Joins = [](tok::TokenKind Kind) {
    return Kind == tok::ampamp || Kind == tok::pipepipe;
  };
  // Parentheses that held all of a condition have just been passed over.
  if (((Joins(After) || After == tok::r_paren) &&
       (Before == tok::exclaim || Joins(Before) ||
        (Before == tok::l_paren && Joins(After)))) ||
      isWord(at(Left), {"assert", "if"}))
    return Access::Tested;
  const bool IsPassed = llvm::any_of(Open, std::mem_fn(&Bracket::Callee)) ||
                        Before == tok::equal || Before == tok::lessless;
  return IsPassed || (Before == tok::star && IsPrefixed) ||
                 llvm::is_contained({tok::arrow, tok::l_square, tok::l_paren,
                                     tok::plus, tok::minus},
                                    After)
             ? Access::Passed
             : Access::Read;
}

void Interpreter::name(ptrdiff_t I) {
  const Lexeme &Word = Text[I];
  const bool IsCalled = at(I + 1).Kind == tok::l_paren;
  Result.Declares |= Brackets.empty() && isDeclared(I);
  if (Word.Operand) {
    Access &Known = Result.Operands[*Word.Operand];
    Known = std::max(Known, accessAt(I));
    Result.IsUnknown |= IsCalled;
  } else if (at(I - 1).Kind == tok::period || at(I - 1).Kind == tok::arrow) {
    Result.IsUnknown |= IsCalled;
  } else if (isWord(Word, {"assert"})) {
    Result.Asserts = true;
  } else {
    (IsCalled ? Result.Callees : Result.Names).insert(Word.Text);
    if (accessAt(I) > Access::Passed)
      Result.Changed.insert(Word.Text);
  }
}

void Interpreter::keyword(const Lexeme &Word) {
  using Jump = Behaviour::Jump;
  Jump Leaves = Jump::None;
  if (isWord(Word, {"return", "co_return"}))
    Leaves = Jump::Return;
  else if (isWord(Word, {"goto"}))
    Leaves = Jump::Label;
  else if (isWord(Word, {"break", "continue", "case", "default"}) &&
           llvm::none_of(Brackets, std::mem_fn(&Bracket::IsLoop)))
    Leaves = Jump::Loop;
  Result.Leaves = std::max(Result.Leaves, Leaves);
  Result.HasStatic |=
      isWord(Word, {"static", "thread_local", "struct", "class"});
  Result.IsUnknown |=
      isWord(Word, {"throw", "new", "delete", "this", "volatile", "asm",
                    "__asm", "__asm__", "try"});
}

void Interpreter::run() {
  bool FollowsLoopHead = false;
  for (ptrdiff_t I = 0; I != std::ssize(Text); ++I) {
    const Lexeme &Word = Text[I], &Before = at(I - 1);
    const int Step = Word.Operand ? 0 : bracketStep(Word.Kind);
    const bool IsLoop = std::exchange(FollowsLoopHead, false) ||
                        isWord(Before, {"for", "while", "do"});
    if (Step > 0) {
      const bool IsCall = Word.Kind == tok::l_paren && isName(Before) &&
                          !isWord(Before, {"assert"});
      // Braces may initialize a reference, and a template has an unseen name.
      const bool IsUnnamed = Before.Kind == tok::greater ||
                             (Word.Kind == tok::l_brace && isName(Before));
      Brackets.push_back({IsCall || IsUnnamed ? &Before : nullptr, IsLoop});
      Result.IsUnknown |= IsUnnamed && PP.getLangOpts().CPlusPlus &&
                          Word.Kind == tok::l_paren && isName(at(I - 4)) &&
                          at(I - 3).Kind == tok::less;
    } else if (Step < 0 && !Brackets.empty()) {
      FollowsLoopHead =
          Brackets.pop_back_val().IsLoop && Word.Kind == tok::r_paren;
    } else if (isName(Word)) {
      name(I);
    } else if (Word.Kind == tok::raw_identifier) {
      keyword(Word);
    }
  }
}

Behaviour findBehaviour(const Configuration &Config, const Preprocessor &PP,
                        ArrayRef<Lexeme> Text, unsigned Operands,
                        llvm::function_ref<bool(StringRef)> TakesReference) {
  Behaviour Result;
  Result.Operands.assign(Operands, Access::Unused);
  Expander Macros(Config, Result);
  Macros.expand(Text);
  if (Macros.Out.size() >= caps::ExpandedTokens)
    Result.Leaves = Behaviour::Jump::Label;
  Interpreter(PP, Macros.Out, Result, TakesReference).run();
  return Result;
}

} // namespace symflat::frontend
