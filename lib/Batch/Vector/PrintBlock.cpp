//===- PrintBlock.cpp - A kernel's work on one block, as C++ --------------===//

#include "Vector/PrintBlock.h"
#include "Graph/Names.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace symflat::batch {

/// The names that a block uses, and that a parameter must not hide.
static constexpr const char *Vocabulary[] = {"d",
                                             "at",
                                             "count",
                                             "load",
                                             "store",
                                             "splat",
                                             "record",
                                             "choose",
                                             "mask_of",
                                             "mux",
                                             "lesser",
                                             "greater",
                                             "to_float",
                                             "sign_set",
                                             "round_down",
                                             "round_up",
                                             "rounded",
                                             "bit_and",
                                             "bit_or",
                                             "bit_xor",
                                             "Tag",
                                             "Step",
                                             "Bits",
                                             "Lanes",
                                             "Abs",
                                             "And",
                                             "AndNot",
                                             "CopySign",
                                             "Neg",
                                             "Not",
                                             "Or",
                                             "Sqrt",
                                             "Trunc",
                                             "Zero",
                                             "FirstN",
                                             "IfThenElse",
                                             "block_size",
                                             "Recorder",
                                             "strings",
                                             "for_all",
                                             "look_ahead",
                                             "prefetch",
                                             "equal",
                                             "where",
                                             "start",
                                             "keep",
                                             "recall",
                                             "Word",
                                             "any_lane",
                                             "load_member",
                                             "store_member",
                                             "load_members",
                                             "store_members",
                                             "prefetch_structs"};

static constexpr size_t TestsPerRecorder = 4;

namespace {
class BlockPrinter {
public:
  BlockPrinter(ArrayRef<Parameter> Parameters, const Plan &P);
  std::string print(StringRef Name);

private:
  /// A variable or an expression that holds a node, or else its negation.
  struct Held {
    std::string Text;
    bool IsNegated = false;
  };
  using Scope = DenseMap<const Node *, Held>;

  void line(const Twine &Text) {
    Out += (std::string(Indent, ' ') + Text + "\n").str();
  }
  bool isRead(const Port *Each) const { return Read.contains(Each->Place); }
  /// The members of \p Among that go in or out together with \p Member.
  std::vector<const Port *> runOf(const Port &Member,
                                  ArrayRef<const Port *> Among) const;
  /// Declares the variable for an input that varies, and for its run.
  void load(const Node *N);
  void loop(ArrayRef<const Node *> Nodes, bool IsFirst,
            function_ref<void()> Body);
  void hoistInvariants();
  std::vector<Ref> testsOf(size_t Recorder) const;
  void printFirstLoop();
  void printPrefetch();
  void printSharedTests();
  void printLogic();
  void printStores();
  void printLastLoop();

  /// \p Value's variable, and whether it holds the negation of \p Value.
  Held held(Ref Value) const;
  std::string use(Ref Value) const;
  std::string useAll(ArrayRef<Ref> Values) const {
    return join(map_range(Values, [&](Ref Each) { return use(Each); }), ", ");
  }
  void define(const Node *N);
  Held gate(const Node &N) const;
  std::string formula(const Node &N) const;
  std::string arithmetic(const Node &N) const;

  ArrayRef<Parameter> Parameters;
  const Plan &P;
  NameSet Names;
  /// The port of each place, and what its parameter is called.
  DenseMap<const ir::Expr *, const Port *> Ports;
  DenseMap<const ir::Expr *, std::string> Arrays;
  DenseSet<const ir::Expr *> Read;
  /// The inputs that the current loop takes from the caller's arrays.
  DenseMap<const Port *, const Node *> Loaded;
  Scope Visible;
  std::vector<std::string> Recorders;
  /// The strings of bits of the tests, and then those of the decisions.
  Scope Strings;
  DenseMap<const Node *, std::string> Buffers;
  /// The computed operands of sums. A compiler can find a product to fuse in
  /// more than a multiplication: in x / 2, x + x or abs(x * x).
  DenseSet<const Node *> Terms;
  std::string Out;
  unsigned Indent = 2;
};
} // namespace

BlockPrinter::BlockPrinter(ArrayRef<Parameter> Parameters, const Plan &P)
    : Parameters(Parameters), P(P) {
  for (const char *Word : Vocabulary)
    Names.claim(Word);
  for (const Parameter &Each : Parameters) {
    std::string Name = Names.claim(Each.Name);
    for (const Port *Part : Each.Ports) {
      Ports[Part->Place] = Part;
      Arrays[Part->Place] = Name;
    }
  }
  std::vector<Ref> Roots = P.Outputs;
  append_range(Roots, P.Decisions);
  for (const Node *N : schedule(Roots))
    if (N->What == Kind::Input)
      Read.insert(N->Place);
    else if (N->What == Kind::Add)
      for (Ref Term : N->Operands)
        if (!Term->Operands.empty())
          Terms.insert(Term.node());
}

BlockPrinter::Held BlockPrinter::held(Ref Value) const {
  Held Found = Visible.at(Value.node());
  Found.IsNegated ^= Value.isNegated();
  return Found;
}

std::string BlockPrinter::use(Ref Value) const {
  Held Found = held(Value);
  if (!Found.IsNegated)
    return Found.Text;
  return (Value->isCondition() ? "Not(" : "Neg(") + Found.Text + ")";
}

BlockPrinter::Held BlockPrinter::gate(const Node &N) const {
  Held A = held(N.Operands[0]), B = held(N.Operands[1]);
  if (N.What == Kind::Mux) {
    std::string Then = B.Text, Else = use(N.Operands[2].negatedIf(B.IsNegated));
    if (A.IsNegated)
      std::swap(Then, Else);
    return {formatv("mux({0}, {1}, {2})", A.Text, Then, Else), B.IsNegated};
  }
  if (B.IsNegated)
    std::swap(A, B);
  return {formatv("{0}({1}, {2})",
                  B.IsNegated   ? "Or"
                  : A.IsNegated ? "AndNot"
                                : "And",
                  A.Text, B.Text),
          B.IsNegated};
}

std::string BlockPrinter::arithmetic(const Node &N) const {
  Ref A = N.Operands.front(), B = N.Operands.back();
  if (N.What == Kind::Sqrt)
    return "Sqrt(" + use(A) + ")";
  if (N.What != Kind::Add)
    return use(A) + (N.What == Kind::Multiply ? " * " : " / ") + use(B);
  if (A.isNegated())
    std::swap(A, B);
  return use(A) + (B.isNegated() ? " - " : " + ") + use(B.node());
}

std::string BlockPrinter::formula(const Node &N) const {
  auto Infix = [&](StringRef Symbol) {
    return use(N.Operands[0]) + Symbol.str() + use(N.Operands[1]);
  };
  auto Call = [&](StringRef Function) {
    return Function.str() + "(" + useAll(N.Operands) + ")";
  };
  switch (N.What) {
  case Kind::True:
    return "Zero(d) == Zero(d)";
  case Kind::Less:
    return Infix(" < ");
  case Kind::LessEqual:
    return Infix(" <= ");
  case Kind::Equal:
    return Call("equal");
  case Kind::SignBit:
    return Call("sign_set");
  case Kind::Select: {
    bool IsSliced = !Visible.contains(N.Operands[0].node());
    Held When =
        IsSliced ? Strings.at(N.Operands[0].node()) : held(N.Operands[0]);
    return formatv(IsSliced ? "choose({0}, at, {1}, {2})"
                            : "IfThenElse({0}, {1}, {2})",
                   When.Text, use(Ref(&N).arm(!When.IsNegated)),
                   use(Ref(&N).arm(When.IsNegated)));
  }
  case Kind::Constant:
    return "splat(d, " + literal(N.Magnitude) + ")";
  case Kind::Add:
  case Kind::Multiply:
  case Kind::Divide:
  case Kind::Sqrt:
    return N.IsSingle && P.Lanes == Precision::Double
               ? "to_float(" + arithmetic(N) + ")"
               : arithmetic(N);
  default:
    static const std::map<Kind, StringRef> Functions = {
        {Kind::Abs, "Abs"},          {Kind::Min, "lesser"},
        {Kind::Max, "greater"},      {Kind::CopySign, "CopySign"},
        {Kind::Floor, "round_down"}, {Kind::Ceil, "round_up"},
        {Kind::Trunc, "Trunc"},      {Kind::Narrow, "to_float"},
        {Kind::BitAnd, "bit_and"},   {Kind::BitOr, "bit_or"},
        {Kind::BitXor, "bit_xor"}};
    return Call(Functions.at(N.What));
  }
}

/// A run is all of a small struct, or 16 bytes of a larger, in the lanes' type.
std::vector<const Port *>
BlockPrinter::runOf(const Port &Member, ArrayRef<const Port *> Among) const {
  const unsigned Size = P.Lanes == Precision::Single ? 4 : 8;
  std::vector<const Port *> Alike;
  copy_if(Among, std::back_inserter(Alike), [&](const Port *Other) {
    const ir::Type &Ty = Other->Place->type();
    return Other->Stride && Other->Owner == Member.Owner && Ty.isFloat() &&
           Ty.Bits == 8 * Size;
  });
  sort(Alike,
       [](const Port *A, const Port *B) { return A->Offset < B->Offset; });
  const size_t Length =
      Alike.size() * Size == Member.Stride && Alike.size() <= 4 ? Alike.size()
                                                                : 16 / Size;
  for (ArrayRef<const Port *> Rest = Alike;
       Length > 1 && Rest.size() >= Length;) {
    ArrayRef<const Port *> Run = Rest.take_front(Length);
    bool IsWhole =
        Run.back()->Offset - Run.front()->Offset == (Length - 1) * Size;
    if (IsWhole && is_contained(Run, &Member))
      return Run;
    Rest = Rest.drop_front(IsWhole ? Length : 1);
  }
  return {&Member};
}

void BlockPrinter::load(const Node *N) {
  const Port &Own = *Ports.at(N->Place);
  const std::string &Array = Arrays.at(N->Place);
  std::vector<std::string> Declared;
  std::vector<const Port *> Run =
      runOf(Own, to_vector_of<const Port *>(make_first_range(Loaded)));
  for (const Port *Each : Run) {
    std::string Stem = Own.Stride ? nameOf(Each->Place, false) : Array;
    Visible[Loaded.at(Each)] = {
        Declared.emplace_back(Names.claim(Stem + "_v"))};
  }
  if (!Own.Stride)
    line(formatv("const auto {0} = load({1}, at);", Declared[0], Array));
  else if (Run.size() == 1)
    line(formatv("const auto {0} = load_member<{1}, {2}>({3} + {4}, at);",
                 Declared[0], spell(N->Place->type()), Own.Stride, Array,
                 Own.Offset));
  else
    line(formatv("const auto [{0}] = load_members<{1}, {2}>({3} + {4}, at);",
                 join(Declared, ", "), Run.size(), Own.Stride, Array,
                 Run[0]->Offset));
}

void BlockPrinter::define(const Node *N) {
  if (Visible.contains(N))
    return;
  if (N->What == Kind::Input)
    return load(N);
  Held Made = N->isGate() ? gate(*N) : Held{formula(*N)};
  if (Terms.contains(N))
    Made.Text = "rounded(" + Made.Text + ")";
  std::string Name = Names.next(N->isCondition() ? "m" : "v");
  line("const auto " + Name + " = " + Made.Text + ";");
  Visible[N] = {Name, Made.IsNegated};
}

/// Defines the values that are the same for all elements.
void BlockPrinter::hoistInvariants() {
  for (const auto &Loop :
       {P.firstLoop(), schedule(P.SharedTests), P.lastLoop()})
    for (const Node *N : Loop) {
      if (N->What != Kind::Input) {
        if (!N->isCondition() && all_of(N->Operands, [&](Ref Operand) {
              return Visible.contains(Operand.node());
            }))
          define(N);
      } else if (!Visible.contains(N) && !Ports.at(N->Place)->IsArray) {
        Visible[N] = {Names.claim(Arrays[N->Place] + "_v")};
        line(formatv("const auto {0} = splat(d, {1});", Visible[N].Text,
                     Arrays[N->Place]));
      }
    }
}

void BlockPrinter::loop(ArrayRef<const Node *> Nodes, bool IsFirst,
                        function_ref<void()> Body) {
  Loaded.clear();
  for (const Node *N : Nodes)
    if (N->What == Kind::Input && !Visible.contains(N) &&
        (IsFirst || !Buffers.contains(N)))
      Loaded[Ports.at(N->Place)] = N;
  line(formatv("for (Step<{0}> at(count, {1}); at.more(); at.next()) {{",
               laneType(P), P.IsHard ? "start" : "where"));
  Scope Outside = Visible;
  NameSet Before = Names;
  Indent += 2;
  Body();
  Indent -= 2;
  Visible = std::move(Outside);
  Names = std::move(Before);
  line("}");
}

/// The tests that a Recorder holds. A last one that is not full has repeats.
std::vector<Ref> BlockPrinter::testsOf(size_t Recorder) const {
  std::vector<Ref> Tests = ArrayRef(P.Tests)
                               .drop_front(Recorder * TestsPerRecorder)
                               .take_front(TestsPerRecorder);
  Tests.resize(TestsPerRecorder, Tests.back());
  return Tests;
}

void BlockPrinter::printPrefetch() {
  line("if (look_ahead) {");
  for (const Parameter &Each : Parameters)
    if (Each.IsArray &&
        any_of(Each.Ports, [&](const Port *Part) { return isRead(Part); })) {
      const Port &Part = *Each.Ports.front();
      line(formatv("  prefetch{0}({1}, at);",
                   Part.Stride ? "_structs<" + utostr(Part.Stride) + ">" : "",
                   Arrays[Part.Place]));
    }
  line("}");
}

void BlockPrinter::printFirstLoop() {
  Out += "\n  // Record each comparison as a string of bits.\n";
  while (Recorders.size() * TestsPerRecorder < P.Tests.size())
    line(formatv("Recorder<{0}> {1};", laneType(P),
                 Recorders.emplace_back(Names.next("recorder"))));
  for (Ref Value : P.Carried)
    line(formatv("HWY_ALIGN {0} {1}[block_size<{0}>];", laneType(P),
                 Buffers[Value.node()] = Names.next("carried")));
  loop(P.firstLoop(), /*IsFirst=*/true, [&] {
    if (!P.IsHard)
      printPrefetch();
    auto IsReady = [&](Ref Test) { return Visible.contains(Test.node()); };
    size_t Done = 0;
    for (const Node *N : P.firstLoop()) {
      define(N);
      // At once, which frees its register sooner.
      if (Buffers.contains(N))
        line(formatv("keep({0}, at, {1});", Buffers[N], use(N)));
      for (; Done != Recorders.size() && all_of(testsOf(Done), IsReady); ++Done)
        line(formatv("record({0}, at, {1});", Recorders[Done],
                     useAll(testsOf(Done))));
    }
  });
}

void BlockPrinter::printSharedTests() {
  Scope Outside = Visible;
  for (const Node *N : schedule(P.SharedTests))
    define(N);
  for (Ref Test : P.SharedTests) {
    Held &String = Strings[Test.node()] = {Names.next("test")};
    line(formatv("const auto {0} = for_all<{1}>({2});", String.Text,
                 laneType(P), use(Test)));
  }
  Visible = std::move(Outside);
}

void BlockPrinter::printLogic() {
  Out += "\n  // Follow the branches for the whole block at once.\n";
  for (auto [I, Recorder] : enumerate(Recorders)) {
    std::vector<std::string> Declared;
    for (Ref Test : testsOf(I))
      Strings.try_emplace(Test.node(),
                          Held{Declared.emplace_back(Names.next("test"))});
    line(formatv("const auto [{0}] = strings({1});", join(Declared, ", "),
                 Recorder));
  }
  printSharedTests();
  Scope Outside = Visible;
  for (const auto &[Test, String] : Strings)
    Visible[Test] = {String.Text + ".all()"};
  for (const Node *N : P.logic())
    define(N);
  for (Ref Decision : P.Decisions)
    if (Decision->isGate()) {
      Held Made = held(Decision);
      Held &String =
          Strings[Decision.node()] = {Names.next("case"), Made.IsNegated};
      line(formatv("const Bits<{0}> {1}({2});", laneType(P), String.Text,
                   Made.Text));
    }
  Visible = std::move(Outside);
}

void BlockPrinter::printStores() {
  auto ValueOf = [&](const Port *Each) {
    Ref Value = P.Outputs[find(P.Targets, Each) - P.Targets.begin()];
    if (Value->isCondition() && P.isSliced()) {
      Held String = Strings.at(Value.node());
      Visible[Value.node()] = {"mask_of(" + String.Text + ", at)",
                               String.IsNegated};
    }
    return use(Value);
  };
  for (const Port *Each : P.Targets) {
    const std::string &Array = Arrays.at(Each->Place);
    std::vector<const Port *> Run = runOf(*Each, P.Targets);
    if (!Each->Stride)
      line(formatv("store({0}, at, {1});", Array, ValueOf(Each)));
    else if (Run.size() == 1)
      line(formatv("store_member<{0}, {1}>({2} + {3}, at, {4});",
                   spell(Each->Place->type()), Each->Stride, Array,
                   Each->Offset, ValueOf(Each)));
    else if (Each == Run.front())
      line(formatv("store_members<{0}>({1} + {2}, at, {3});", Each->Stride,
                   Array, Each->Offset, join(map_range(Run, ValueOf), ", ")));
  }
}

void BlockPrinter::printLastLoop() {
  if (P.isSliced())
    Out += "\n  // Select the results.\n";
  loop(P.lastLoop(), /*IsFirst=*/false, [&] {
    for (const Node *N : P.lastLoop()) {
      if (Buffers.contains(N) && !Visible.contains(N)) {
        Visible[N] = {Names.next("v")};
        line(formatv("const auto {0} = recall({1}, at);", Visible[N].Text,
                     Buffers[N]));
      } else if (!P.isSliced() || !N->isCondition()) {
        define(N);
      }
    }
    printStores();
  });
}

std::string BlockPrinter::print(StringRef Name) {
  std::vector<std::string> Declared = {"std::size_t count"};
  if (P.IsHard) {
    Declared.emplace_back("std::size_t start");
  } else {
    Declared.emplace_back("const std::size_t *where");
    Declared.emplace_back(P.isSliced() ? "bool look_ahead"
                                       : "bool /*look_ahead*/");
  }
  for (const Parameter &Each : Parameters) {
    bool IsUsed = any_of(Each.Ports, [&](const Port *Part) {
      return isRead(Part) || is_contained(P.Targets, Part);
    });
    Declared.push_back(Each.innerType() + (IsUsed ? Arrays[Each.Ports[0]->Place]
                                                  : "/*" + Each.Name + "*/"));
  }
  std::string Returned =
      P.IsHard ? ("Word<" + laneType(P) + ">").str() : "void";
  Out =
      fillCall(("HWY_NOINLINE " + Returned + " " + Name).str(), Declared, " {");
  line("[[maybe_unused]] const Tag<" + laneType(P) + "> d;");
  hoistInvariants();
  if (P.isSliced()) {
    printFirstLoop();
    printLogic();
  }
  if (!P.Targets.empty())
    printLastLoop();
  if (P.IsHard) {
    Held String = Strings.at(P.IsHard->node());
    std::string All = String.Text + ".all()";
    line(formatv("return any_lane<{0}>({1}, count);", laneType(P),
                 String.IsNegated != P.IsHard->isNegated() ? "Not(" + All + ")"
                                                           : All));
  }
  return Out + "}\n";
}

std::string printBlock(StringRef Name, ArrayRef<Parameter> Parameters,
                       const Plan &P) {
  return BlockPrinter(Parameters, P).print(Name);
}

} // namespace symflat::batch
