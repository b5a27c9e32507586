//===- Names.cpp - Identifiers for generated code -------------------------===//

#include "Graph/Names.h"

#include "llvm/ADT/StringExtras.h"

#include <charconv>
#include <cmath>

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

static constexpr size_t Width = 80;

NameSet::NameSet(function_ref<bool(StringRef)> IsTaken) : IsTaken(IsTaken) {
  // A C program is free to use some of these.
#define KEYWORD(Name, Languages) Taken.insert(#Name);
#define CXX_KEYWORD_OPERATOR(Name, Token) Taken.insert(#Name);
#include "clang/Basic/TokenKinds.def"
}

bool NameSet::take(StringRef Name) {
  return Taken.insert(Name).second && !(IsTaken && IsTaken(Name));
}

std::string NameSet::claim(StringRef Wanted) {
  if (take(Wanted))
    return Wanted.str();
  return next((Wanted + (Wanted.ends_with("_") ? "" : "_")).str());
}

std::string NameSet::next(StringRef Prefix) {
  for (;;)
    if (std::string Name = Prefix.str() + utostr(++Counters[Prefix]);
        take(Name))
      return Name;
}

void NameSet::reserve(StringRef Code) {
  auto IsInName = [](char C) {
    return isAlnum(C) || C == '_' || C == '$' || !isASCII(C);
  };
  while (!(Code = Code.drop_until(IsInName)).empty()) {
    Taken.insert(Code.take_while(IsInName));
    Code = Code.drop_while(IsInName);
  }
}

std::string nameOf(const ir::Expr *Place, bool IsSubscripted) {
  if (Place->is(Op::Variable)) {
    StringRef Name = Place->variable().Name;
    return Place->variable().IsThis ? ""
                                    : Name.substr(Name.rfind(':') + 1).str();
  }
  const ir::Expr *Whole = Place->operand(0);
  std::string Name = nameOf(Whole, IsSubscripted), Part;
  if (Place->is(Op::Index) && (IsSubscripted || !Whole->type().isPointer()))
    Part = itostr(*ir::evaluateInteger(Place->operand(1)));
  else if (Place->is(Op::Field) && !Place->member().Spelling.empty())
    Part = StringRef(Place->member().Name).trim('_');
  if (Name.empty() && !Part.empty() && isDigit(Part[0]))
    Name = "member";
  return Name + (Name.empty() || Part.empty() ? "" : "_") + Part;
}

bool isBeyondFirst(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return false;
  return Place->operand(0)->type().isPointer()
             ? !ir::equalsInteger(Place->operand(1), 0)
             : isBeyondFirst(Place->operand(0));
}

std::string literal(double Magnitude, bool IsFloat) {
  std::string Suffix = IsFloat ? "f" : "";
  if (!std::isfinite(Magnitude))
    return std::isnan(Magnitude) ? "__builtin_nan" + Suffix + "(\"\")"
                                 : "__builtin_huge_val" + Suffix + "()";
  char Digits[32];
  char *End = IsFloat ? std::to_chars(Digits, std::end(Digits),
                                      static_cast<float>(Magnitude))
                            .ptr
                      : std::to_chars(Digits, std::end(Digits), Magnitude).ptr;
  std::string Text(Digits, End);
  return Text + (Text.find_first_of(".e") == std::string::npos ? ".0" : "") +
         Suffix;
}

std::string fillCall(StringRef Head, ArrayRef<std::string> Items,
                     StringRef Tail) {
  std::string Text = Head.str() + "(";
  size_t Column = Text.size();
  const size_t Indent = Column > Width / 2 ? 6 : Column;
  for (const std::string &Item : Items) {
    std::string Word = Item + (&Item == &Items.back() ? ")" + Tail.str() : ",");
    bool IsFirst = &Item == &Items.front();
    if (IsFirst ? Column != Indent : Column + 1 + Word.size() > Width) {
      Text += "\n" + std::string(Indent, ' ');
      Column = Indent;
    } else if (!IsFirst) {
      Word.insert(0, " ");
    }
    Text += Word;
    Column += Word.size();
  }
  return Text + "\n";
}

std::string fillLines(StringRef Margin, StringRef Words) {
  std::string Text, Line;
  for (StringRef Word : split(Words, ' ')) {
    if (!Line.empty() && Line.size() + 1 + Word.size() > Width)
      Text += std::exchange(Line, "") + "\n";
    Line += (Line.empty() ? Margin.str() : " ") + Word.str();
  }
  return Text + Line + "\n";
}

} // namespace symflat::batch
