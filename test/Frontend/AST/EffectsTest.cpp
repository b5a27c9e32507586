//===- EffectsTest.cpp - What a call can reach ----------------------------===//

#include "Parse.h"

#include "AST/Hazards.h"

using namespace clang;

namespace symflat::frontend {

/// The statics that f can reach, or "unknown". There is an int g.
static std::string footprint(StringRef Code, StringRef Path = "test.cpp") {
  return describe(("int g; " + Code).str(),
                  [](Unit &File) -> std::string {
                    const Footprint &Reach =
                        File.Calls.footprintOf(functionNamed(File, "f"));
                    std::vector<std::string> Statics;
                    for (const VarDecl *V : Reach.Statics)
                      Statics.push_back(isa<DecompositionDecl>(V)
                                            ? "bound"
                                            : V->getNameAsString());
                    return Reach.IsUnknown ? "unknown" : sorted(Statics);
                  },
                  Path);
}

/// Why the first statement of f must stay where it is, if it must.
static std::string hazard(StringRef Code, StringRef Path = "test.cpp") {
  return describe(
      Code,
      [](Unit &File) {
        const Stmt &First = **functionNamed(File, "f").getBody()->child_begin();
        return findHazard(First, File.Calls).value_or(Obstacle()).Reason;
      },
      Path);
}

/// Whether the initializer of the last static is evaluated in its own way.
static std::string staging(StringRef Code) {
  return describe(Code, [](Unit &File) {
    return File.Calls.dependsOnConstantEvaluation(*File.Code.Statics.back())
               ? "differs"
               : "same";
  });
}

TEST(Effects, FollowsWrittenCode) {
  EXPECT_EQ(footprint("int f(int a) { for (;;) if (a++) return a; }"), "");
  EXPECT_EQ(footprint("int h() { return g; } int f() { return h(); }"), "g");
  EXPECT_EQ(footprint("int f(int a) { return a ? f(a - 1) : g; }"), "g");
  EXPECT_EQ(footprint("const int k[] = {1}; int f() { return k[0]; }"), "");
  EXPECT_EQ(footprint("int f() { return sizeof g + noexcept(g++); }"), "");
  EXPECT_EQ(footprint("int f() { auto l = [] { return g; }; return 0; }"), "");
  EXPECT_EQ(footprint("double f() { return __builtin_sqrt(2); }"), "");
}

TEST(Effects, FollowsImplicitCode) {
  EXPECT_EQ(
      footprint(
          "[[gnu::const]] int *h() { return &g; } int f() { return *h(); }"),
      "g");
  EXPECT_EQ(footprint("int h(int a = g) { return a; } int f() { return h(); }"),
            "g");
  EXPECT_EQ(footprint("struct S { int a = g; }; int f() { return S{}.a; }"),
            "g");
  EXPECT_EQ(footprint("struct S { S() { ++g; } }; void f() { S s[2] = {}; }"),
            "g");
  EXPECT_EQ(footprint("struct S { S() { ++g; } }; void f() { S s[2](S{}); }"),
            "g");
  EXPECT_EQ(footprint("struct B { B(int) { ++g; } }; struct D : B { using "
                      "B::B; }; void f() { D d(1); }"),
            "g");
  EXPECT_EQ(
      footprint("struct P { int x; } p; auto &[x] = p; int f() { return x; }"),
      "bound");
  EXPECT_EQ(footprint("int a[2]; int f() { auto [x, y] = a; return x; }"), "a");
  EXPECT_EQ(footprint("int f() { return [c = g] { return c; }(); }"), "g");
  EXPECT_EQ(footprint("thread_local int t = 1; int f() { return t; }"), "t");
}

TEST(Effects, TakesAllElseAsUnknown) {
  EXPECT_EQ(footprint("struct W { int *p; }; template <W w> int h() { return "
                      "*w.p; } int f() { return h<W{&g}>(); }"),
            "unknown");
  EXPECT_EQ(footprint("int a[2]; template <int *p> int h() { return *p; } int "
                      "f() { return h<a + 1>(); }"),
            "unknown");
  EXPECT_EQ(footprint("int h(); int f() { return h(); }"), "unknown");
  EXPECT_EQ(footprint("int f(int (*h)()) { return h(); }"), "unknown");
  EXPECT_EQ(
      footprint("struct S { virtual void v() {} }; void f(S &s) { s.v(); }"),
      "unknown");
  EXPECT_EQ(footprint("struct S { ~S() {} }; void f() { S s; }"), "unknown");
  EXPECT_EQ(footprint("struct S { ~S() {} }; void f(S *s) { s->~S(); }"),
            "unknown");
  EXPECT_EQ(footprint("thread_local int t = g; int f() { return t; }"),
            "unknown");
  EXPECT_EQ(footprint("extern thread_local int t; int f() { return t; }"),
            "unknown");
  EXPECT_EQ(footprint("void f() { throw 1; }"), "unknown");
  EXPECT_EQ(footprint("void f() { delete new int; }"), "unknown");
  EXPECT_EQ(footprint("void f() { asm(\"\"); }"), "unknown");
  EXPECT_EQ(footprint("[[gnu::weak]] void f() {}"), "unknown");
  EXPECT_EQ(footprint("int f(long a) { return *(int *)a; }"), "unknown");
  EXPECT_EQ(footprint("int f(long a) { return **(int **)&a; }"), "unknown");
  EXPECT_EQ(
      footprint("union U { long a; int *p; }; int f(U u) { return *u.p; }"),
      "unknown");
  EXPECT_EQ(footprint("int f(int *a) { return __atomic_load_n(a, 0); }"),
            "unknown");
  EXPECT_EQ(
      footprint(
          "void d(int *p) {} void f() { __attribute__((cleanup(d))) int a; }",
          "test.c"),
      "unknown");
  EXPECT_EQ(footprint("void f() { char (*p)[g]; }", "test.c"), "unknown");
  EXPECT_EQ(footprint("void f(int a[g++]) {}", "test.c"), "unknown");
  EXPECT_EQ(
      footprint("double lgamma(double); void f() { lgamma(1); }", "test.c"),
      "unknown");
}

TEST(Effects, SeesConstantEvaluation) {
  EXPECT_EQ(staging("constexpr int h() { return 1; } const int k = h();"),
            "same");
  EXPECT_EQ(staging("const int k = __builtin_is_constant_evaluated();"),
            "differs");
  EXPECT_EQ(staging("constexpr int h() { if consteval { return 1; } return 2; "
                    "} const double k = h();"),
            "differs");
}

TEST(Hazards, AreFoundInImplicitCodeToo) {
  EXPECT_EQ(hazard("void h(int = 1); void f() { h(); }"), "");
  EXPECT_EQ(hazard("void h(int = __builtin_LINE()); void f() { h(); }"),
            "it takes the position at which it is written");
  EXPECT_EQ(
      hazard("struct S { int a = __builtin_LINE(); }; void f() { S s{}; }"),
      "it takes the position at which it is written");
  EXPECT_EQ(hazard("void f(int n) { sizeof(int[n++]); }", "test.c"),
            "it has an array of variable length");
  EXPECT_EQ(hazard("void f(int a) { if (a) __builtin_LINE(); }"), "");
}

} // namespace symflat::frontend
