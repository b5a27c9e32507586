//===- Signature.cpp - A kernel's parameters ------------------------------===//

#include "Signature.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

NameSet::NameSet() {
  // A C program is free to use some of these.
#define KEYWORD(Name, Languages) Taken.insert(#Name);
#define CXX_KEYWORD_OPERATOR(Name, Token) Taken.insert(#Name);
#include "clang/Basic/TokenKinds.def"
}

std::string NameSet::claim(StringRef Wanted) {
  if (Taken.insert(Wanted).second)
    return Wanted.str();
  return next((Wanted + (Wanted.ends_with("_") ? "" : "_")).str());
}

std::string NameSet::next(StringRef Prefix) {
  for (;;)
    if (std::string Name = Prefix.str() + utostr(++Counters[Prefix]);
        Taken.insert(Name).second)
      return Name;
}

/// "window_min_0" for window.min[0]. The subscript of the owner itself, if that
/// is a pointer, is left out unless it \p IsSubscripted.
static std::string nameOf(const ir::Expr *Place, bool IsSubscripted) {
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

/// Whether \p Place is behind its owner, a pointer, at a subscript other than
/// 0.
static bool isBeyondFirst(const ir::Expr *Place) {
  if (Place->is(Op::Variable))
    return false;
  return Place->operand(0)->type().isPointer()
             ? !ir::equalsInteger(Place->operand(1), 0)
             : isBeyondFirst(Place->operand(0));
}

Error layOut(Kernel &K, const ir::Function &Flat, const Options &Opts,
             StringSet<> &Matched) {
  NameSet Names;
  Names.claim("n");
  for (Port &P : K.Ports) {
    const ir::Variable &Owner = *P.Owner;
    P.Name = Names.claim(
        nameOf(P.Place, any_of(K.Ports, [&](const Port &Other) {
                 return Other.Owner == &Owner && isBeyondFirst(Other.Place);
               })));
    bool IsResult = Owner.Kind == ir::Storage::Temporary;
    P.IsArray = IsResult || (Owner.Ty->isPointer() && !Owner.IsThis &&
                             Owner.Kind != ir::Storage::Global);
    // A name for the part overrides one for the whole.
    for (const std::string &Name : {Owner.Name, P.Name}) {
      bool Varies = is_contained(Opts.Varying, Name);
      if (IsResult || !(Varies || is_contained(Opts.Shared, Name)))
        continue;
      P.IsArray = Varies;
      Matched.insert(Name);
    }
    if (P.Output && !P.IsArray)
      return ir::refuse(
          {Flat.At},
          "cannot batch '" + Flat.Name + "' because it writes to '" + P.Name +
              "', which all elements would share" +
              (Owner.IsThis ? "; make it an array with --varying=" + P.Name
                            : ""));
  }
  return Error::success();
}

static std::string spell(const ir::Type &Ty) {
  if (Ty.isFloat())
    return Ty.Bits == 32 ? "float" : "double";
  if (Ty.Kind == ir::TypeKind::Bool)
    return "bool";
  // The kernel's file has none of the author's declarations.
  StringRef Written = Ty.Spelling.Before;
  if (!Ty.IsEnum && all_of(split(Written, ' '), [](StringRef Word) {
        return is_contained(
            {"signed", "unsigned", "char", "short", "int", "long"}, Word);
      }))
    return Written.str();
  return (Ty.IsSigned ? "int" : "uint") + utostr(std::max(Ty.Bits, 8U)) + "_t";
}

std::string typeOf(const Port &P, bool IsStrict) {
  std::string Type = spell(P.Place->type());
  if (!P.IsArray)
    return Type + " ";
  bool IsConst =
      !P.Output && (IsStrict || P.Owner->IsConst || !P.Owner->Ty->isPointer());
  return (IsConst ? "const " : "") + Type + " *";
}

std::string fillCall(StringRef Head, ArrayRef<std::string> Items,
                     StringRef Tail) {
  constexpr size_t Width = 80;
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

} // namespace symflat::batch
