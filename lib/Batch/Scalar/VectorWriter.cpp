//===- VectorWriter.cpp - A graph in the lanes of SSE2 --------------------===//
//
// Every operation is on a vector, even one that has no partner: a condition is
// then a mask, and a select is three operations on bits. A compiler would make
// a branch of the same select between scalars.
//
//===----------------------------------------------------------------------===//

#include "Scalar/Writer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::batch {

namespace {
class VectorWriter final : public Writer {
public:
  using Writer::Writer;
  Term scalar(Ref Value) override;
  Term bits(const Table::Group &Tests) override;
  Term array(StringRef Name, ArrayRef<Ref> Values, bool AsFloat) override;
  std::string finish() override;

private:
  const Node *leadOf(const Node *N) const override { return Paired.leadOf(N); }
  void
  forEachOperand(const Node *Lead,
                 function_ref<void(const Node *, bool)> Visit) const override;
  Term formula(const Node *Lead) override;
  std::string typeFor(const Node *Lead) override {
    return vectorType(Lead->isCondition(), Paired.isFloat(Lead));
  }
  std::string nameFor(const Node *Lead) const override {
    return nameFor(Lead, Paired.partnerOf(Lead));
  }
  std::string nameFor(const Node *First, const Node *Second) const;

  std::string vectorType(bool IsMask, bool IsFloat);
  /// The same bits as a mask, or else as numbers.
  Term view(bool AsMask, bool IsFloat, const Term &Value);
  /// The variable that holds the vector of \p Lead.
  Term variable(const Node *Lead);
  Term vector(Lanes Wanted, bool AsFloat);
  Term build(bool IsMask, bool AsFloat, StringRef Name, const Term &First,
             const Term &Second);
  Term opaque(const Term &Mask, bool IsFloat);
  Term blend(const Node *Lead);
  Term squareRoot(const Node *Lead);
  Term signs(const Node *Lead);

  std::string TypeNames[2][2];
  DenseMap<const Node *, Term> Variables;
  StringMap<Term> Opaque;
  std::map<std::tuple<Ref, Ref, bool>, Term> Gathered;
};
} // namespace

std::string VectorWriter::vectorType(bool IsMask, bool IsFloat) {
  std::string &Name = TypeNames[IsMask][IsFloat];
  if (Name.empty())
    Name = Names.claim((IsMask ? "mask" : typeOf(IsFloat).str()) +
                       (IsFloat ? "4" : "2"));
  return Name;
}

std::string VectorWriter::finish() {
  static constexpr StringRef Elements[2][2] = {{"double", "float"},
                                               {"long long", "int"}};
  NameSet Mentioned;
  Mentioned.reserve(Code);
  std::string Typedefs;
  for (bool IsMask : {false, true})
    for (bool IsFloat : {false, true})
      if (const std::string &Name = TypeNames[IsMask][IsFloat];
          !Name.empty() && Mentioned.claim(Name) != Name)
        Typedefs +=
            formatv("  typedef {0} {1} __attribute__((vector_size(16)));\n",
                    Elements[IsMask][IsFloat], Name);
  return Typedefs + Code;
}

Term VectorWriter::view(bool AsMask, bool IsFloat, const Term &Value) {
  std::string Type = vectorType(AsMask, IsFloat);
  return Around.IsCxx ? Term{Type + "(" + Value.Text + ")"}
                      : convert(Type, Value);
}

std::string VectorWriter::nameFor(const Node *First, const Node *Second) const {
  std::string A = labelOf(First), B = Second ? labelOf(Second) : A;
  if (First == Second || !Second)
    return A.empty() || First->What != Kind::Input ? A : A + "_v";
  if (A.empty() || B.empty())
    return "";
  // "p_x_y" for p.x and p.y.
  size_t Shared = 0;
  for (size_t I = 0; I + 1 < std::min(A.size(), B.size()) && A[I] == B[I]; ++I)
    if (A[I] == '_')
      Shared = I + 1;
  return A + "_" + B.substr(Shared);
}

void VectorWriter::forEachOperand(
    const Node *Lead, function_ref<void(const Node *, bool)> Visit) const {
  for (auto [I, Operand] : enumerate(Paired.operandsOf(Lead))) {
    bool IsTwice =
        I == 0 && (Lead->What == Kind::Mux || Lead->What == Kind::Sqrt);
    Visit(Operand.First.node(),
          Paired.isComputed(Operand) && !IsTwice && Lead->What < Kind::Narrow &&
              Paired.isFloat(Operand.First.node()) == takesFloats(*Lead));
  }
}

Term VectorWriter::variable(const Node *Lead) {
  if (auto Found = Variables.find(Lead); Found != Variables.end())
    return Found->second;
  Term Value = operation(Lead);
  if (StringRef(Value.Text).contains('(') || Value.Binds != Term::Primary)
    Value = declare(typeFor(Lead), Lead->isCondition() ? "c" : "v", Value.Text);
  return Variables[Lead] = Value;
}

Term VectorWriter::scalar(Ref Value) {
  if (Value->Operands.empty())
    return leaf(Value, Paired.isFloat(Value.node()));
  std::string Lane = variable(leadOf(Value.node())).Text + "[" +
                     utostr(Paired.laneOf(Value.node())) + "]";
  if (Value->isCondition())
    return {Lane + (Value.isNegated() ? " == 0" : " != 0"), Term::Loose};
  return Value.isNegated() ? Term{"-" + Lane, Term::Unary} : Term{Lane};
}

Term VectorWriter::build(bool IsMask, bool AsFloat, StringRef Name,
                         const Term &First, const Term &Second) {
  // The upper half of a vector of floats repeats the lower.
  std::string List = First.Text + ", " + Second.Text;
  return declare(vectorType(IsMask, AsFloat), Name,
                 "{" + List + (AsFloat ? ", " + List : "") + "}");
}

Term VectorWriter::vector(Lanes Wanted, bool AsFloat) {
  const Node *Lead = Wanted.First.node();
  const bool IsMask = Lead->isCondition();
  if (Paired.isComputed(Wanted) && Paired.isFloat(Lead) == AsFloat) {
    Term Plain = Variables.contains(Lead) ? Variables[Lead] : operation(Lead);
    if (!Wanted.First.isNegated())
      return Plain;
    return {(IsMask ? "~" : "-") + Plain.within(Term::Primary), Term::Unary};
  }

  if (!Wanted.Second.node()) {
    // Any vector that has the value first will do.
    for (const auto &[Key, Made] : Gathered)
      if (std::get<0>(Key) == Wanted.First && std::get<2>(Key) == AsFloat)
        return Made;
    Wanted.Second = Wanted.First;
  }
  if (auto Found = Gathered.find({Wanted.First, Wanted.Second, AsFloat});
      Found != Gathered.end())
    return Found->second;
  auto Lane = [&](Ref Value) {
    if (!IsMask)
      return number(Value, AsFloat);
    Term Holds = convert(AsFloat ? "int" : "long long", scalar(Value));
    return Term{"-" + Holds.Text};
  };
  Term First = Lane(Wanted.First), Second = Lane(Wanted.Second);
  std::string Name = Wanted.First.isNegated() || Wanted.Second.isNegated()
                         ? ""
                         : nameFor(Lead, Wanted.Second.node());
  if (Name.size() < 2)
    Name = IsMask ? "c" : Wanted.First.is(Kind::Constant) ? "k" : "v";
  return Gathered[{Wanted.First, Wanted.Second, AsFloat}] =
             build(IsMask, AsFloat, Name, First, Second);
}

/// A compiler that sees where a mask comes from may make a branch of a blend.
Term VectorWriter::opaque(const Term &Mask, bool IsFloat) {
  Term &Hidden = Opaque[Mask.Text];
  if (!Hidden.Text.empty())
    return Hidden;
  if (Opaque.size() == 1)
    Code += Around.comment("An empty asm keeps the compiler from making a "
                           "branch of the selects under a mask.");
  Hidden = {Names.next("m")};
  line(vectorType(/*IsMask=*/true, IsFloat) + " " + Hidden.Text + " = " +
       Mask.Text + ";");
  line("__asm__(\"\" : \"+x\"(" + Hidden.Text + "));");
  return Hidden;
}

/// A Select or a Mux.
Term VectorWriter::blend(const Node *Lead) {
  const bool IsFloat = Paired.isFloat(Lead), IsMask = Lead->isCondition();
  SmallVector<std::string, 3> Parts;
  for (Lanes Operand : Paired.operandsOf(Lead)) {
    Term Value = vector(Operand, IsFloat);
    if (!IsMask && Operand.First->isCondition())
      Value = opaque(Value, IsFloat);
    if (!Operand.First->isCondition())
      Value = view(/*AsMask=*/true, IsFloat, Value);
    Parts.push_back(Value.within(Term::Unary));
  }
  Term Bits{formatv("({0} & {1}) | (~{0} & {2})", Parts[0], Parts[1], Parts[2]),
            Term::Loose};
  return IsMask ? Bits : view(/*AsMask=*/false, IsFloat, Bits);
}

/// The library's sqrt has a branch, to set errno.
Term VectorWriter::squareRoot(const Node *Lead) {
  const bool IsFloat = Paired.isFloat(Lead);
  std::string Given = vector(Paired.operandsOf(Lead)[0], IsFloat).Text;
  std::string Head = "const " + typeFor(Lead) + " ", Name = Names.next("root");
  Code += "#if defined(__clang__) && __clang_major__ >= 18\n";
  line(Head + Name + " = __builtin_elementwise_sqrt(" + Given + ");");
  Code += "#else\n";
  line(Head + Name + " = __builtin_ia32_sqrtp" + (IsFloat ? "s(" : "d(") +
       Given + ");");
  Code += "#endif\n";
  return {Name};
}

/// An Abs or a CopySign.
Term VectorWriter::signs(const Node *Lead) {
  const bool IsFloat = Paired.isFloat(Lead);
  StringRef AllButSign = IsFloat ? "0x7fffffff" : "0x7fffffffffffffff";
  SmallVector<std::string, 2> Parts;
  for (Lanes Operand : Paired.operandsOf(Lead))
    Parts.push_back(
        view(/*AsMask=*/true, IsFloat, vector(Operand, IsFloat)).Text);
  std::string Bits = Parts[0] + " & " + AllButSign.str();
  if (Lead->What == Kind::CopySign)
    Bits = formatv("({0}) | ({1} & ~{2})", Bits, Parts[1], AllButSign);
  return view(/*AsMask=*/false, IsFloat, {Bits, Term::Loose});
}

Term VectorWriter::formula(const Node *Lead) {
  const bool IsFloat = Paired.isFloat(Lead);
  SmallVector<Lanes, 3> Operands = Paired.operandsOf(Lead);
  switch (Lead->What) {
  case Kind::And: {
    std::string First = vector(Operands[0], IsFloat).within(Term::Unary);
    return {First + " & " + vector(Operands[1], IsFloat).within(Term::Unary),
            Term::Loose};
  }
  case Kind::Mux:
  case Kind::Select:
    return blend(Lead);
  case Kind::Sqrt:
    return squareRoot(Lead);
  case Kind::Abs:
  case Kind::CopySign:
    return signs(Lead);
  case Kind::Narrow:
  case Kind::BitAnd:
  case Kind::BitOr:
  case Kind::BitXor: {
    auto Lane = [&](const Node *N) {
      return N->What == Kind::Narrow
                 ? convert("float", number(N->Operands[0], /*AsFloat=*/false))
                 : onBits(*N);
    };
    const Node *Other = Paired.partnerOf(Lead);
    Term First = Lane(Lead);
    return build(/*IsMask=*/false, IsFloat, "v", First,
                 Other ? Lane(Other) : Term{"0"});
  }
  default:
    Term Value = infix(*Lead, [&](unsigned I, bool IsSigned) {
      auto [First, Second] = Operands[I];
      return vector(IsSigned ? Operands[I] : Lanes{First.node(), Second.node()},
                    IsFloat);
    });
    // Its type is a vector of some integer, but compilers differ in which.
    return Lead->isTest() ? view(/*AsMask=*/true, IsFloat, Value) : Value;
  }
}

Term VectorWriter::bits(const Table::Group &Tests) {
  auto MaskOf = [&](const Node *Lead, bool AsFloats) {
    Term Mask = vector({Lead, Paired.partnerOf(Lead)}, Paired.isFloat(Lead));
    // One view of a comparison is enough.
    StringRef Text = Mask.Text;
    if (Text.consume_front(Around.IsCxx ? typeFor(Lead) + "("
                                        : "(" + typeFor(Lead) + ")("))
      Mask = {Text.drop_back().str(), Term::Loose};
    return view(/*AsMask=*/false, AsFloats, Mask).Text;
  };
  std::string Result;
  for (size_t I = 0; I < Tests.Leads.size(); I += 2) {
    const Node *Low = Tests.Leads[I];
    std::string Part;
    if (I + 1 == Tests.Leads.size()) {
      Part = formatv("__builtin_ia32_movmskp{0}({1})",
                     Paired.isFloat(Low) ? "s" : "d",
                     MaskOf(Low, Paired.isFloat(Low)));
    } else {
      // Takes one word from each lane of the two masks.
      const Node *High = Tests.Leads[I + 1];
      std::string First = MaskOf(Low, /*AsFloats=*/true);
      Part = formatv(
          "__builtin_ia32_movmskps(__builtin_ia32_shufps({0}, {1}, 0x{2}{3}))",
          First, MaskOf(High, /*AsFloats=*/true), Paired.isFloat(High) ? 4 : 8,
          Paired.isFloat(Low) ? 4 : 8);
    }
    Result += I ? " | " + Part + " << 4" : Part;
  }
  return {Result, Tests.Leads.size() > 2 ? Term::Loose : Term::Primary};
}

Term VectorWriter::array(StringRef Name, ArrayRef<Ref> Values, bool AsFloat) {
  if (AsFloat)
    return Writer::array(Name, Values, AsFloat);
  std::vector<std::string> Vectors;
  for (size_t I = 0; I != Values.size(); I += 2)
    Vectors.push_back(vector({Values[I], Values[I + 1]}, AsFloat).Text);
  std::string Whole = Names.claim(Name.str() + "_v");
  line("const " + vectorType(/*IsMask=*/false, AsFloat) + " " + Whole +
       "[] = {" + join(Vectors, ", ") + "};");
  line("const double *const " + Name + " = " +
       (Around.IsCxx ? "reinterpret_cast<const double *>(" + Whole + ");"
                     : "(const double *)" + Whole + ";"));
  return {Name.str()};
}

std::unique_ptr<Writer> makeVectorWriter(const Graph &G, const Pairs &Paired,
                                         const Setting &Around,
                                         NameSet &Names) {
  return std::make_unique<VectorWriter>(G, Paired, Around, Names);
}

} // namespace symflat::batch
