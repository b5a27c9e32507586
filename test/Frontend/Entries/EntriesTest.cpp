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

/// The guard of the first instantiation of f.
static std::string guard(StringRef Code) {
  return llvm::cantFail(lowerCode(Code, "f")).Entries[0].Instances[0].Guard;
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

TEST(Entries, GuardTheirInstantiations) {
  EXPECT_EQ(guard("template <class T> void f(T) {} template void f(short);"),
            "__is_same(T, short)");
  EXPECT_EQ(guard("template <int N> void f() {} template void f<2>();"),
            "N == 2");
  EXPECT_EQ(guard("template <auto N> void f() {} template void f<2L>();"),
            "__is_same(decltype(N), long) && N == 2");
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
