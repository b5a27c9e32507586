//===- ScratchTest.cpp - Static variables that are only scratch -----------===//

#include "Parse.h"

using namespace clang;

namespace symflat::frontend {

/// Those of s and t that are scratch. The function out may do anything.
static std::string scratch(StringRef Code, StringRef Path = "test.cpp") {
  return describe(("static int s, t; void out(); " + Code).str(),
                  [](Unit &File) {
                    std::vector<std::string> Found;
                    for (const VarDecl *V : File.Code.Statics)
                      if (File.isScratch(*V) && V->isReferenced())
                        Found.push_back(V->getNameAsString());
                    return sorted(Found);
                  },
                  Path);
}

TEST(Scratch, NeedsAWriteOnEveryPath) {
  EXPECT_EQ(scratch("int f() { t = 1; return t + s; }"), "t");
  EXPECT_EQ(
      scratch("int f(int a) { if (a) s = t = 1; else t = 2; return s + t; }"),
      "t");
  EXPECT_EQ(scratch("int f(int a) { a && (t = 1); return t; }"), "");
  EXPECT_EQ(scratch("int f(int a) { while (a--) t = 1; return t; }"), "");
  EXPECT_EQ(scratch("void f(int a) { while (a) t = 1, a -= t; }"), "t");
  EXPECT_EQ(scratch("int f(int a) { s = 1; switch (a) { case 0: t = 1; case 1: "
                    "a = s + t; } return a; }"),
            "s");
  EXPECT_EQ(scratch("int f(int a) { if (a) goto l; t = 1; l: return t; }"), "");
  EXPECT_EQ(scratch("int f() { __builtin_constant_p(t = 1); return t; }"), "");
  EXPECT_EQ(scratch("int f() { (void)sizeof(t = 1); return t; }"), "");
}

TEST(Scratch, IsLostToOtherCode) {
  EXPECT_EQ(
      scratch("void h() { t = 2; } int f() { s = t = 1; h(); return s + t; }"),
      "s");
  EXPECT_EQ(scratch("int f() { t = 1; out(); return t; }"), "");
  EXPECT_EQ(
      scratch("int f(int a) { t = 1; if (a) out(); else a = t; return a; }"),
      "t");
  EXPECT_EQ(scratch("int f(int a) { t = 1; if (a) out(), t = 2; return t; }"),
            "t");
  EXPECT_EQ(scratch("int f(int a) { t = 1; while (t < a) out(); return a; }"),
            "");
  EXPECT_EQ(scratch("struct S { ~S() { t = 2; } }; int f() { { S o; t = 1; } "
                    "return t; }"),
            "");
  EXPECT_EQ(scratch("struct S { S() { t = 2; } }; int f() { t = 1; S o[2] = "
                    "{}; return t; }"),
            "");
}

TEST(Scratch, MustNotEscape) {
  EXPECT_EQ(
      scratch("void h(int &a) { ++a; } int f() { t = 1; h(t); return t; }"),
      "t");
  EXPECT_EQ(
      scratch("int *p; void h(int &a) { p = &a; } void f() { t = 1; h(t); }"),
      "");
  EXPECT_EQ(scratch("int &h(int &a) { return a; } void f() { t = 1; h(t); }"),
            "");
  EXPECT_EQ(scratch("int f() { t = 1; return [] { return t; }(); }"), "");
  EXPECT_EQ(scratch("int f() { t = 1; return t; }", "test.h"), "");
  EXPECT_EQ(scratch("extern int u __attribute__((alias(\"t\"))); int f() { t = "
                    "1; return t; }",
                    "test.c"),
            "");
}

} // namespace symflat::frontend
