//===- EntriesTest.cpp - Entries, and what they leave unused --------------===//

#include "Parse.h"

using namespace clang;

namespace symflat::frontend {

static llvm::Expected<Module> lowerCode(StringRef Code, StringRef Name) {
  Request Wanted;
  if (!Name.empty())
    Wanted.Entries = {Name.str()};
  return lower({"test.cpp", Code.str(), {"-std=c++20"}}, Wanted);
}

/// The entries of \p Code, given \p Name; or "error".
static std::string entries(StringRef Code, StringRef Name = "") {
  std::optional<Module> Lowered =
      llvm::expectedToOptional(lowerCode(Code, Name));
  if (!Lowered)
    return "error";
  std::vector<std::string> Found;
  for (const Entry &One : Lowered->Entries)
    Found.push_back(One.Name);
  return sorted(Found);
}

/// The arguments that matter to the first instantiation of f.
static std::string arguments(StringRef Code) {
  Module Lowered = llvm::cantFail(lowerCode(Code, "f"));
  std::vector<std::string> Found;
  for (const Argument &Given : Lowered.Entries[0].Instances[0].Arguments)
    if (Given.Matters)
      Found.push_back(Given.Parameter + "=" + Given.Value);
  return sorted(Found);
}

/// The text that goes once f no longer uses h; or why h stays.
static std::string removal(StringRef Code) {
  std::string Text = (Code + "void f() { (void)h; }").str();
  Module Lowered = llvm::cantFail(lowerCode(Text, "f"));
  for (const Internal &Found : Lowered.Internals)
    if (Found.Name == "h")
      return Found.IsNeeded ? "needed"
             : Found.MayBeNeeded
                 ? "may be needed"
                 : StringRef(Text)
                       .slice(Found.Text[0].Begin, Found.Text[0].End)
                       .str();
  return "not removable";
}

TEST(Entries, AreNamedAnnotatedOrTheRoot) {
  EXPECT_EQ(entries("void h() {} void f() { h(); }"), "f");
  EXPECT_EQ(entries("void f(int a) { if (a) f(0); }"), "f");
  EXPECT_EQ(entries("void h() {} void f() {}"), "error");
  EXPECT_EQ(
      entries("[[clang::annotate(\"symflat\")]] void h() {} void f() { h(); }"),
      "h");
  EXPECT_EQ(entries("namespace n { void f() {} } void g() {}", "f"), "n::f");
  EXPECT_EQ(entries("void f(int) {} void f(long) {}", "f"), "error");
  EXPECT_EQ(entries("void f(int) {} void f(long) {}", "f(long)"), "f");
}

TEST(Entries, DependOnTheArgumentsThatTheyUse) {
  EXPECT_EQ(arguments("template <class T> void f(T t) { ++t; } "
                      "template void f(short);"),
            "T=short");
  EXPECT_EQ(arguments("template <int N> int f() { return N; } "
                      "template int f<2>();"),
            "N=2");
  EXPECT_EQ(arguments("template <class T, int N> void f(T) {} "
                      "template void f<int, 2>(int);"),
            "");
  EXPECT_EQ(arguments("template <class T> struct S { using U = T; int i; "
                      "void f() { U u = i; } };"),
            "T=double");
  EXPECT_EQ(arguments("template <class T> struct S { T t; int i; "
                      "void f() { ++i; } };"),
            "");
  EXPECT_EQ(arguments("template <int N> struct S { enum { E = N }; "
                      "int f() { return E; } }; S<3> s;"),
            "N=3");
  EXPECT_EQ(arguments("template <class T> void f(T t) { t.g(); } "
                      "struct S { void g(); }; template void f(S);"),
            "T=");
  EXPECT_EQ(arguments("template <class F> void f(F g) { if (!g(1)) g(2); } "
                      "template void f(bool (*)(int));"),
            "");
}

TEST(Internals, GoWithTheirSurroundings) {
  EXPECT_EQ(removal("int a;\n// On h.\nstatic void h() {} // More.\n\n"),
            "// On h.\nstatic void h() {} // More.\n\n");
  EXPECT_EQ(removal("// On the file.\nstatic void h() {}\n"),
            "static void h() {}\n");
  EXPECT_EQ(
      removal("int a;\n[[unknown(x[y[0]])]] /* c */ static void h() {}\n"),
      "[[unknown(x[y[0]])]] /* c */ static void h() {}\n");
  EXPECT_EQ(removal("int a; // [[no]]\nstatic void h() {}\n"),
            "static void h() {}\n");
  EXPECT_EQ(removal("static int a, h;"), ", h");
  EXPECT_EQ(removal("static int h, a;"), "not removable");
}

TEST(Internals, StayIfStillUsable) {
  EXPECT_EQ(removal("static void h() {} auto *p = h;"), "needed");
  EXPECT_EQ(removal("static void h() {}\n#ifdef X\nauto *p = h;\n#endif\n"),
            "may be needed");
  EXPECT_EQ(removal("[[gnu::used]] static void h() {}"), "not removable");
  EXPECT_EQ(removal("[[gnu::section(\"s\")]] static int h;"), "not removable");
  EXPECT_EQ(removal("#pragma omp declare simd\nstatic void h() {}"),
            "not removable");
  EXPECT_EQ(removal("template <class T> void g(T t) { h(t); } struct S {}; "
                    "static void h(S) {}"),
            "needed");
}

} // namespace symflat::frontend
