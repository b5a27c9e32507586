//===- Interface.cpp - A kernel as its callers see it ---------------------===//

#include "Vector/Interface.h"
#include "Graph/Names.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

static std::string inNamespace(StringRef Namespace, const std::string &Code) {
  return Namespace.empty()
             ? Code
             : formatv("namespace {0} {{\n{1}} // namespace {0}\n", Namespace,
                       Code);
}

bool Interface::hasUndeclarable() const {
  return !Wanted.Entry.HasCLinkage &&
         any_of(Parameters, [](const Parameter &P) {
           return P.Record && P.Record->Declaration.empty();
         });
}

std::string Interface::nameOf(const frontend::Layout &Record) const {
  return (Wanted.Entry.Namespace.empty() ? "" : "::") + Record.Name;
}

/// Each line that \p LineFor gives for a struct of \p Parameters, once.
static std::string
forEachStruct(ArrayRef<Parameter> Parameters,
              function_ref<std::string(const frontend::Layout &)> LineFor) {
  std::vector<std::string> Lines;
  for (const Parameter &P : Parameters)
    if (std::string Line = P.Record ? LineFor(*P.Record) : "";
        !Line.empty() && !is_contained(Lines, Line + "\n"))
      Lines.push_back(Line + "\n");
  return join(Lines, "");
}

std::string Interface::define(StringRef Body) const {
  std::vector<std::string> Declared = {"std::size_t n"};
  auto IsOpaque = [&](const frontend::Layout &Record) {
    return hasUndeclarable() || Record.Declaration.empty();
  };
  for (const Parameter &P : Parameters)
    Declared.push_back(P.outerType(!P.Record || IsOpaque(*P.Record)
                                       ? "void"
                                       : nameOf(*P.Record)) +
                       P.Name);
  std::string Head =
      (Wanted.Entry.HasCLinkage ? "extern \"C\" void " : "void ") + Symbol;
  return "\n" +
         forEachStruct(Parameters,
                       [&](const frontend::Layout &Record) {
                         return IsOpaque(Record) ? "" : Record.Declaration;
                       }) +
         inNamespace(Wanted.Entry.Namespace,
                     fillCall(Head, Declared, " {") + Body.str() + "}\n");
}

/// \p Place as offsetof wants it, if that can reach it.
static std::optional<std::string> designator(const ir::Expr *Place,
                                             const frontend::Layouts &All) {
  if (Place == objectOf(Place))
    return "";
  std::optional<std::string> Outer = designator(Place->operand(0), All);
  if (!Outer || !All.at(&Place->operand(0)->type()).IsOpen)
    return std::nullopt;
  if (Place->is(Op::Index))
    return *Outer + "[" + itostr(*ir::evaluateInteger(Place->operand(1))) + "]";
  if (Place->member().IsBase)
    return Outer;
  return *Outer + (Outer->empty() ? "" : ".") + Place->member().Name;
}

/// What the kernel relies on in the struct of \p P, which is called \p Type and
/// is pointed to by \p Pointer.
static std::vector<std::string> layoutFacts(const Parameter &P, StringRef Type,
                                            StringRef Pointer,
                                            const Task &Wanted) {
  std::vector<std::string> Facts = {
      formatv("sizeof(*{0}) == {1}", Pointer, P.Record->Size)};
  for (const Port *Member : P.Ports) {
    std::optional<std::string> Path =
        designator(Member->Place, Wanted.File.Aggregates);
    if (!Path)
      continue;
    Facts.push_back(formatv(
        "offsetof({0}, {1}) == {2} && sizeof({3}->{1}) == {4}", Type, *Path,
        Member->Offset, Pointer, divideCeil(Member->Place->type().Bits, 8)));
  }
  return Facts;
}

/// C has no way to wait for a struct's definition but to check at each call.
static std::string checkAtCalls(const Interface &Own) {
  std::vector<std::string> Facts;
  for (const Parameter &P : Own.Parameters)
    if (P.Record)
      append_range(Facts,
                   layoutFacts(P, P.Record->Name,
                               "((" + P.Record->Name + " *)0)", Own.Wanted));
  return formatv(
      "// A call does not compile unless the structs are laid out as "
      "the kernel has them.\n"
      "#define {0}(...) \\\n"
      "  ((void)sizeof(char[( \\\n      {1}) ? 1 : -1]), \\\n"
      "   {0}(__VA_ARGS__))\n",
      Own.Name, join(Facts, " && \\\n      "));
}

/// A template waits for the end of the file, so the struct may be defined
/// later.
static std::string checkAtEnd(const Interface &Own, const Parameter &P) {
  return formatv(
      R"(namespace {{
namespace {0} {{
template <typename T, size_t = sizeof(T)> void check(T *s, int) {{
  static_assert(
      {1},
      "{2} was generated for another layout of {3}");
}
template <typename T> void check(T *, long) {{}
template <typename T> void later(T *s) {{ {0}::check(s, 0); }
struct Now {{
  static void ask(::{3} *s) {{ later(s); }
};
} // namespace {0}
} // namespace
)",
      Own.Unique + "_" + P.Name,
      join(layoutFacts(P, "T", "s", Own.Wanted), " &&\n      "), Own.Name,
      P.Record->Name);
}

std::string Interface::declare() const {
  const frontend::Entry &Entry = Wanted.Entry;
  std::vector<std::string> Declared = {"size_t n"}, Opaque = Declared,
                           Given = {"n"};
  for (const Parameter &P : Parameters) {
    Declared.push_back(P.outerType(P.Record ? nameOf(*P.Record) : "") + P.Name);
    Opaque.push_back(P.outerType("void") + P.Name);
    Given.push_back(P.Name);
  }
  std::string Needs =
      forEachStruct(Parameters, [](const frontend::Layout &Record) {
        if (Record.IsRedeclarable)
          return Record.Declaration;
        std::string Text =
            "// " + Record.Name + " has to be defined before this.";
        if (!Record.Header.empty())
          Text += formatv("\n#ifdef __has_include\n#if __has_include({0})\n"
                          "#include {0}\n#endif\n#endif",
                          Record.Header);
        return Text;
      });
  std::string Text = "// Applies " + Entry.Name + " to each of n elements.\n";
  if (Entry.HasCLinkage)
    Text += "#ifdef __cplusplus\nextern \"C\"\n#endif\n";
  if (hasUndeclarable())
    Text = fillCall("void " + Symbol, Opaque, ";") + Text +
           fillCall("inline void " + Name, Declared, " {") +
           fillCall("  " + Symbol, Given, ";") + "}\n";
  else
    Text += fillCall("void " + Name, Declared, ";");
  Text = "\n" + Needs + inNamespace(Entry.Namespace, Text);
  if (Needs.empty())
    return Text;
  if (Wanted.File.Ctx->language() == ir::Language::C)
    return Text + checkAtCalls(*this);
  Text += "\n// The structs have to be laid out as the kernel has them.\n";
  for (const Parameter &P : Parameters)
    if (P.Record)
      Text += checkAtEnd(*this, P);
  return Text;
}

} // namespace symflat::batch
