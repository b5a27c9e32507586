//===- PlainWriter.cpp - A graph as portable C ----------------------------===//

#include "Scalar/Writer.h"

#include "llvm/ADT/StringExtras.h"

#include <cmath>

using namespace llvm;

namespace symflat::batch {

namespace {
class PlainWriter final : public Writer {
public:
  using Writer::Writer;

  Term scalar(Ref Value) override {
    if (Value->Operands.empty())
      return leaf(Value, Paired.isFloat(Value.node()));
    Term Plain = operation(Value.node());
    if (!Value.isNegated())
      return Plain;
    // Compilers warn of "!a & b".
    return Value->isCondition()
               ? Term{"!" + Plain.within(Term::Primary), Term::Loose}
               : Term{"-" + Plain.within(Term::Primary), Term::Unary};
  }

  Term bits(const Table::Group &Tests) override {
    std::vector<std::string> Parts;
    for (unsigned Bit = 0; Bit != Table::MaskBits; ++Bit) {
      if (!(Tests.Mask >> Bit & 1))
        continue;
      const Node *Lead = Tests.Leads[Bit / 2];
      Term Holds = scalar(Bit % 2 ? Paired.partnerOf(Lead) : Lead);
      // GCC makes a branch of a shifted comparison.
      if (Holds.Binds != Term::Primary)
        Holds = declare("int", "c", Holds.Text);
      Parts.push_back(Holds.Text + (Bit ? " << " + utostr(Bit) : ""));
    }
    return {Parts.empty() ? "0" : join(Parts, " | "), Term::Loose};
  }

private:
  const Node *leadOf(const Node *N) const override { return N; }
  std::string typeFor(const Node *N) override {
    return N->isCondition() ? "int" : typeOf(Paired.isFloat(N)).str();
  }
  std::string nameFor(const Node *N) const override { return labelOf(N); }

  void
  forEachOperand(const Node *N,
                 function_ref<void(const Node *, bool)> Visit) const override {
    for (Ref Operand : N->Operands)
      Visit(Operand.node(), !Operand->isCondition() && N->What != Kind::Sqrt);
  }

  /// A compiler may make a branch of "?:", but not of a subscript. The array is
  /// not const: Clang's check of lifetimes would follow each path through a
  /// chain of them.
  Term choose(const Term &Condition, const Term &Then, const Term &Else,
              bool AsFloat) {
    std::string Name = Names.next("either");
    line(typeOf(AsFloat) + " " + Name + "[] = {" + Else.Text + ", " +
         Then.Text + "};");
    return {Name + "[" + Condition.Text + "]"};
  }

  Term formula(const Node *N) override {
    const bool AsFloat = takesFloats(*N);
    SmallVector<Term, 3> Operands;
    auto Take = [&] {
      for (Ref Operand : N->Operands)
        Operands.push_back(Operand->isCondition() ? scalar(Operand)
                                                  : number(Operand, AsFloat));
    };
    auto Call = [&](StringRef Function) -> Term {
      auto Texts = map_range(Operands, [](const Term &T) { return T.Text; });
      return {"__builtin_" + Function.str() + (AsFloat ? "f(" : "(") +
              join(Texts, ", ") + ")"};
    };
    auto Truth = [&](unsigned I) { return Operands[I].within(Term::Primary); };
    switch (N->What) {
    case Kind::And:
      Take();
      return {Truth(0) + " & " + Truth(1), Term::Loose};
    case Kind::Mux:
      Take();
      return {"(" + Truth(0) + " & " + Truth(1) + ") | ((!" + Truth(0) +
                  ") & " + Truth(2) + ")",
              Term::Loose};
    case Kind::Select:
      Take();
      return choose(Operands[0], Operands[1], Operands[2], AsFloat);
    case Kind::Sqrt:
      // The library has a branch for negative numbers, to set errno.
      Take();
      Operands[0] = choose({Operands[0].within(Term::Sum) + " < 0"},
                           {literal(NAN, AsFloat)}, Operands[0], AsFloat);
      return Call("sqrt");
    case Kind::Abs:
    case Kind::CopySign:
      Take();
      return Call(N->What == Kind::Abs ? "fabs" : "copysign");
    case Kind::Narrow:
      Take();
      return convert("float", Operands[0]);
    case Kind::BitAnd:
    case Kind::BitOr:
    case Kind::BitXor:
      return onBits(*N);
    default:
      return infix(*N, [&](unsigned I, bool IsSigned) {
        return number(IsSigned ? N->Operands[I] : N->Operands[I].node(),
                      AsFloat);
      });
    }
  }
};
} // namespace

std::unique_ptr<Writer> makePlainWriter(const Graph &G, const Pairs &Paired,
                                        const Setting &Around, NameSet &Names) {
  return std::make_unique<PlainWriter>(G, Paired, Around, Names);
}

} // namespace symflat::batch
