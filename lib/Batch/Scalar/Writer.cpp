//===- Writer.cpp - The values of a graph, as C or C++ --------------------===//

#include "Scalar/Writer.h"

using namespace llvm;

namespace symflat::batch {

std::string Setting::comment(StringRef Sentences) const {
  if (IsCxx)
    return fillLines("  // ", Sentences);
  return fillLines("     ", Sentences.str() + " */").replace(2, 2, "/*");
}

void Writer::survey(ArrayRef<Ref> Roots) {
  std::vector<const Node *> Open;
  auto Use = [&](const Node *N, bool IsWhole) {
    unsigned &Count = Uses[leadOf(N)];
    if (!Count && !N->Operands.empty())
      Open.push_back(leadOf(N));
    Count += IsWhole ? 1 : 2;
  };
  for (Ref Root : Roots)
    Use(Root.node(), /*IsWhole=*/true);
  while (!Open.empty()) {
    const Node *Lead = Open.back();
    Open.pop_back();
    forEachOperand(Lead, [&](const Node *Operand, bool IsWhole) {
      // Clang fuses a product with a sum only within one expression.
      bool IsTerm = Lead->What == Kind::Add && !Operand->Operands.empty();
      if (IsTerm)
        Terms.insert(leadOf(Operand));
      Use(Operand, IsWhole && !(IsTerm && Operand->What == Kind::Multiply));
    });
  }
}

Term Writer::declare(StringRef Type, StringRef Wanted, const Twine &Value) {
  std::string Text = Value.str();
  std::string Name =
      Wanted.size() == 1 ? Names.next(Wanted) : Names.claim(Wanted);
  line("const " + Type + " " + Name + " = " + Text + ";");
  return {Name};
}

Term Writer::convert(StringRef Type, const Term &Value) const {
  if (Around.IsCxx)
    return {"static_cast<" + Type.str() + ">(" + Value.Text + ")"};
  return {"(" + Type.str() + ")" + Value.within(Term::Unary), Term::Unary};
}

Term Writer::operation(const Node *Lead) {
  if (auto Found = Written.find(Lead); Found != Written.end())
    return Found->second;
  Term Value = formula(Lead);
  if (!Around.Barrier.empty() && Terms.contains(Lead))
    Value = {Around.Barrier + "(" + Value.Text + ")"};
  constexpr size_t LongestInline = 50;
  std::string Name = nameFor(Lead);
  if (!Name.empty() || Uses.lookup(Lead) > 1 ||
      Value.Text.size() > LongestInline + (Lead->isTest() ? 20 : 0))
    Value = declare(typeFor(Lead),
                    !Name.empty() ? Name + (Name.size() == 1 ? "_v" : "")
                    : Lead->isCondition() ? "c"
                                          : "v",
                    Value.Text);
  return Written[Lead] = Value;
}

Term Writer::leaf(Ref Value, bool AsFloat) {
  if (Value.is(Kind::True))
    return {Value.isTrue() ? "1" : "0"};
  if (Value.is(Kind::Given)) {
    std::string Test = Around.Read(Value->Place);
    return Value.isNegated() ? Term{"!(" + Test + ")", Term::Unary}
                             : Term{Test, Term::Loose};
  }
  Term Plain;
  if (Value.is(Kind::Constant)) {
    Plain = {literal(Value->Magnitude, AsFloat)};
  } else {
    const ir::Type &Ty = Value->Place->type();
    Plain = {Around.Read(Value->Place), Term::Unary};
    if (!Ty.isFloat() || (Ty.Bits == 32) != AsFloat)
      Plain = convert(typeOf(AsFloat), Plain);
  }
  return Value.isNegated() ? Term{"-" + Plain.Text, Term::Unary} : Plain;
}

Term Writer::number(Ref Value, bool AsFloat) {
  if (Value->Operands.empty())
    return leaf(Value, AsFloat);
  Term Own = scalar(Value);
  return Paired.isFloat(Value.node()) == AsFloat
             ? Own
             : convert(typeOf(AsFloat), Own);
}

Term Writer::array(StringRef Name, ArrayRef<Ref> Values, bool AsFloat) {
  std::string List;
  for (Ref Value : Values)
    List += (List.empty() ? "" : ", ") + number(Value, AsFloat).Text;
  line("const " + typeOf(AsFloat) + " " + Name + "[] = {" + List + "};");
  return {Name.str()};
}

std::string Writer::labelOf(const Node *N) const {
  std::string Name = N->What == Kind::Input
                         ? nameOf(N->Place, isBeyondFirst(N->Place))
                         : G.nameOf(N);
  // Two underscores in a row are reserved.
  return StringRef(Name).trim('_').str();
}

Term Writer::infix(const Node &N, function_ref<Term(unsigned, bool)> Operand) {
  if (N.What == Kind::Add) {
    unsigned Left = N.Operands[0].isNegated();
    bool Subtracts = N.Operands[1 - Left].isNegated();
    std::string First = Operand(Left, true).within(Term::Sum);
    return {First + (Subtracts ? " - " : " + ") +
                Operand(1 - Left, false).within(Term::Product),
            Term::Sum};
  }
  StringRef Symbol = N.What == Kind::Multiply ? " * "
                     : N.What == Kind::Divide ? " / "
                     : N.What == Kind::Less   ? " < "
                     : N.What == Kind::Equal  ? " == "
                                              : " <= ";
  bool IsTest = N.isTest();
  std::string First =
      Operand(0, true).within(IsTest ? Term::Sum : Term::Product);
  return {First + Symbol.str() +
              Operand(1, true).within(IsTest ? Term::Sum : Term::Unary),
          IsTest ? Term::Loose : Term::Product};
}

Term Writer::onBits(const Node &N) {
  auto Whole = [&](Ref Operand) {
    return convert("long long", number(Operand, /*AsFloat=*/false)).Text;
  };
  std::string First = Whole(N.Operands[0]);
  return convert("double", {First +
                                (N.What == Kind::BitAnd  ? " & "
                                 : N.What == Kind::BitOr ? " | "
                                                         : " ^ ") +
                                Whole(N.Operands[1]),
                            Term::Loose});
}

} // namespace symflat::batch
