//===- SurroundingsTest.cpp - Differences outside the entry's own code ----===//

#include "Verdicts.h"

using namespace symflat;

namespace {

/// Compares the two texts that \p Text is with \p A and with \p B for its '@'.
testing::AssertionResult varied(llvm::StringRef Verdict, llvm::StringRef Text,
                                const char *A, const char *B,
                                llvm::StringRef Detail = "") {
  auto [Head, Tail] = Text.split('@');
  std::string First = (Head + A + Tail).str();
  std::string Second = (Head + B + Tail).str();
  const Versions Brief{"", {.Entry = "f", .Runs = 200}};
  return Verdict == "different" ? Brief.differ(First, Second, Detail)
                                : Brief.gives(Verdict, First, Second, Detail);
}

TEST(Surroundings, Initialisers) {
  const char *Computed = "static int twice(int a) { return @; }"
                         "static const int k = twice(3); int f() { return k; }";
  EXPECT_TRUE(varied("different", Computed, "2 * a", "3 * a", "result = 6"));
  EXPECT_TRUE(varied("proved", Computed, "2 * a", "a + a"));
  EXPECT_TRUE(Files.proved("static int six() { return 6; } const int k = "
                           "six(); int f() { return k; }",
                           "int f() { return 6; }"));
  EXPECT_TRUE(
      varied("different",
             "struct S { int n; S() : n(@) {} } s; int f() { return s.n; }",
             "1", "2"));

  for (const char *Unknown :
       {"int g(); static int h() { return g() + @; } const int k = h();",
        "int g(); int j = g() + @; static int k = j;",
        "static int k; [[gnu::constructor]] static void init() { k = @; }",
        "int g(); int k; static bool done = (k = g() * @, true);",
        ("struct T { int v[4]; T() { for (int &n : v) n = @; } } t; "
         "int &k = t.v[1];")}) {
    std::string Text = Unknown + std::string("int f() { return k; }");
    EXPECT_TRUE(varied("tested", Text, "1", "2", "first values")) << Text;
    EXPECT_TRUE(varied("proved", Text, "1", "1")) << Text;
  }
  EXPECT_TRUE(varied("tested", "int next(); @ int f() { return a < b; }",
                     "int a = next(), b = next();",
                     "int b = next(), a = next();"));
}

TEST(Surroundings, FunctionsBehindPointers) {
  const char *Initial = "static int h(int a) { return @; } int (*p)(int) = h;"
                        "int f(int a) { return p(a); }";
  EXPECT_TRUE(varied("different", Initial, "a", "~a"));
  EXPECT_TRUE(varied("proved", Initial, "a", "a"));
  const char *Set = "static int h(int a) { return @; } static int (*p)(int);"
                    "void choose() { p = h; } int f(int a) { return p(a); }";
  EXPECT_TRUE(varied("tested", Set, "a", "~a", "may call 'h(int)'"));
  EXPECT_TRUE(varied("proved", Set, "a", "a"));
  EXPECT_TRUE(varied("different", "const char *s = @; int f() { return *s; }",
                     R"("a")", R"("b")"));
}

TEST(Surroundings, VirtualFunctions) {
  const char *Body =
      "static int h(int a) { return @; }"
      "struct S { int w; virtual int area() const { return h(w); } };"
      "int f(const S &s) { return s.area(); }";
  EXPECT_TRUE(varied("different", Body, "a", "~a", "s.w = 0"));
  EXPECT_TRUE(varied("proved", Body, "a", "a"));
  EXPECT_TRUE(varied("tested",
                     "struct S { virtual int n(); }; struct D : S { @ };"
                     "int f(S &s) { return s.n(); }",
                     "int n() override { return 1; }", "", "of 'D'"));
  EXPECT_TRUE(
      varied("different",
             "template <class T> struct S { virtual T n() { return @; } };"
             "int f(S<int> &s) { return s.n(); }",
             "1", "2", "result = 2"));
  EXPECT_TRUE(Files.gives(
      "error",
      "struct S { virtual int a(), b(); }; int f(S &s) { return s.a(); }",
      "struct S { virtual int b(), a(); }; int f(S &s) { return s.b(); }",
      "the place of 'S::a()'"));
}

TEST(Surroundings, AddressesInUntypedMemory) {
  const char *Factory =
      "struct B { virtual int v() = 0; }; struct X : B { int v() { return 1; } "
      "};"
      "struct Y : B { int v() { return 2; } }; struct Z : X {};"
      "B *f(int k) { @ }";
  const char *Either = "if (k) return new X; return new Y;";
  EXPECT_TRUE(varied("different", Factory, "return new X;", "return new Y;",
                     "= vtable for Y"));
  EXPECT_TRUE(varied("different", Factory, "return new X;", "return new Z;"));
  EXPECT_TRUE(varied("different", Factory, Either,
                     "if (k) return new Y; return new X;"));
  EXPECT_TRUE(
      varied("proved", Factory, Either, "if (!k) return new Y; return new X;"));
  for (const char *Text :
       {"struct B { virtual int v() { return @; } }; B *f() { return new B; }",
        "struct B { virtual void key(); virtual int v() { return @; } };"
        "B *f() { return new B; }"})
    EXPECT_TRUE(varied("tested", Text, "1", "2", "not the same")) << Text;
  EXPECT_TRUE(
      varied("tested",
             "struct S { int v() { return @; } }; auto f() { return &S::v; }",
             "1", "2"));
  const char *Text = "auto f() { return new const char *(@); }";
  EXPECT_TRUE(varied("different", Text, R"("a")", R"("b")"));
  EXPECT_TRUE(varied("proved", Text, R"("a")", R"("a")"));
  EXPECT_TRUE(varied("different",
                     "void g(int **) noexcept; int f(int &n) {"
                     "  int **p = new int *(&n), t = n; g(p); return @; }",
                     "t", "n"));
  EXPECT_TRUE(varied("tested",
                     "union U { long n; const char *s; };"
                     "void f(U &u, int k) { if (k * 7 == 86415) u.s = @; }",
                     R"("a")", R"("a")", "not a pointer"));
  EXPECT_TRUE(
      varied("proved", "long f(int k) { return @; }", "1L << 42", "2L << 41"));
}

TEST(Surroundings, AddressesOfConstants) {
  const char *Text =
      "const int a = 1, b = 1; const int *f(int k) { return @; }";
  EXPECT_TRUE(varied("tested", Text, "k ? &a : &b", "k ? &a : &a"));
  EXPECT_TRUE(varied("proved", Text, "k ? &a : &b", "!k ? &b : &a"));
}

TEST(Surroundings, ClosuresAndLocalClasses) {
  for (const char *Text :
       {"auto f(int a) { return [a](int x) { return x + @; }; }",
        "auto f() { return [] { return [] { return @; }; }; }",
        "static int h() { return @; } auto f() { return [] { return h(); }; }",
        "void g(int); auto f() { struct L { ~L() { g(@); } }; return L(); }",
        ("template <class T> struct Box { T t; }; auto f() {"
         "  auto l = [] { return @; }; return Box<decltype(l)>{l}; }")}) {
    EXPECT_TRUE(varied("tested", Text, "1", "2", "not the same")) << Text;
    EXPECT_TRUE(varied("proved", Text, "1", "1")) << Text;
  }
  EXPECT_TRUE(varied("tested", "auto f() { return [](auto x) { return @; }; }",
                     "x", "-x", "template"));
  EXPECT_TRUE(varied(
      "tested", "auto f() { static int n; n = @; return [] { return n; }; }",
      "1", "2", "uses 'f()::n'"));
}

TEST(Surroundings, CallbacksMayKnowTheCallersObjects) {
  const char *Text = "struct W { int n; void (*call)(); }; void g() noexcept;"
                     "int f(W &w) { @ }";
  EXPECT_TRUE(varied("tested", Text, "int t = w.n; w.call(); return t;",
                     "w.call(); return w.n;", "not given"));
  EXPECT_TRUE(varied("tested", Text, "w.n = 1; g(); return w.n = 2;",
                     "g(); return w.n = 2;", "not given"));
  EXPECT_TRUE(varied("proved", Text, "g(); int t = w.n; return t;",
                     "g(); return w.n;"));
}

TEST(Surroundings, Promises) {
  const char *Guarded = "@ int f(int *p) { return p ? *p : 0; }";
  EXPECT_TRUE(varied("different", Guarded, "", "[[gnu::nonnull]]", "nonnull"));
  EXPECT_TRUE(varied("proved", Guarded, "[[gnu::nonnull]]", ""));
  EXPECT_TRUE(varied("tested", Guarded, "", "[[gnu::const]]", "is const"));
  const char *Same = "@ int *f(int *p) { return p; }";
  EXPECT_TRUE(varied("different", Same, "", "[[gnu::returns_nonnull]]"));
  EXPECT_TRUE(varied("tested", Same, "", "[[gnu::malloc]]", "aliases"));
  EXPECT_TRUE(varied("tested", Same, "", "[[gnu::assume_aligned(64)]]", "64"));
  const char *Two = "void f(int *@ p, int *q) { *p = *q; }";
  EXPECT_TRUE(varied("tested", Two, "", "__restrict", "argument 1"));
  EXPECT_TRUE(varied("proved", Two, "__restrict", "__restrict", "promises"));
  EXPECT_TRUE(varied("tested", "int f(int *p) { return *(int *)@; }", "p",
                     "__builtin_assume_aligned(p, 64)", "align 64"));
  EXPECT_TRUE(varied("tested", "struct @ S { int n[4]; }; void f(S &) {}", "",
                     "alignas(16)", "more aligned"));
  EXPECT_TRUE(varied("different", "int f(unsigned a) { return @; }",
                     "a ? __builtin_clz(a) : 32", "__builtin_clz(a)"));
}

TEST(Surroundings, OverlappingCopiesAndExtraReads) {
  const char *Copy = "void f(int *a) { __builtin_@; }";
  EXPECT_TRUE(varied("different", Copy, "memmove(a + 1, a, 8)",
                     "memcpy(a + 1, a, 8)", "overlap"));
  EXPECT_TRUE(
      varied("proved", Copy, "memmove(a + 2, a, 8)", "memcpy(a + 2, a, 8)"));
  EXPECT_TRUE(varied("proved",
                     "int f(const char *s) { return !!s[0] @ !!s[1]; }", "&&",
                     "&", "even if only the other version does so"));
}

TEST(Surroundings, ConstantExpressions) {
  EXPECT_TRUE(varied(
      "tested",
      "constexpr int h() { return __builtin_is_constant_evaluated() ? @ : 0; }"
      "constexpr int f(int a) { return a + h(); }",
      "1", "2", "constant expression"));
  EXPECT_TRUE(varied("proved", "@ int f(int a) { return a; }", "constexpr", "",
                     "no constant expression"));
}

TEST(Surroundings, PaddingOfBitFields) {
  const char *Copy = "struct S { bool on : 1; unsigned : 2, k : 9; };"
                     "void f(S &d, const S &s) { @ }";
  EXPECT_TRUE(varied("tested", Copy, "d = s;", "d.on = s.on; d.k = s.k;"));
  EXPECT_TRUE(
      varied("different", Copy, "d = s;", "d.on = s.on; d.k = s.k & 255;"));
  EXPECT_TRUE(varied("tested",
                     "struct S { bool on : 1; unsigned k : 4; };"
                     "S f(int a) { S s @; s.on = a; s.k = 3; return s; }",
                     "", "{}"));
}

TEST(Surroundings, TheFlatFormMayNegateAnyValue) {
  Versions V{"int n; void g(); void f(int a)", {.Entry = "f", .Runs = 300}};
  const char *Mirrored = "g(); n = -n; n = -n;";
  EXPECT_TRUE(V.differ("g();", Mirrored, "overflows"));
  V.Options.OtherAssumesNoOverlap = true;
  EXPECT_TRUE(V.tested("g();", Mirrored, "holds the minimum"));
  EXPECT_TRUE(V.exact().differ("g();", Mirrored, "overflows"));
  EXPECT_TRUE(V.differ("n = a;", "n = a + 1 - 1;", "overflows"));
}

TEST(Surroundings, Layout) {
  EXPECT_TRUE(Files.gives("error",
                          "struct P { int x, y; }; int f(P p) { return p.x; }",
                          "struct P { int y, x; }; int f(P p) { return p.y; }",
                          "the place of 'P::x'"));
  EXPECT_TRUE(
      Files.proved("struct P { int x, y; }; int f(P p) { return p.x; }",
                   "struct Q { int u, v; }; int f(Q q) { return q.u; }"));
  const char *Passed =
      "struct B { int a; }; struct C { int c; }; @; void f(T *) {}";
  auto Refused = [&](const char *A, const char *B, const char *Name) {
    return varied("error", Passed, A, B, Name);
  };
  EXPECT_TRUE(Refused("struct T { int x : 3, y : 5; }",
                      "struct T { int x : 4, y : 4; }", "T::x"));
  EXPECT_TRUE(Refused("struct T { int x : 3; }", "struct T { unsigned x : 3; }",
                      "type of 'T::x'"));
  EXPECT_TRUE(Refused("struct T : B, C {}", "struct T : C, B {}", "T::B"));
  EXPECT_TRUE(Refused("union T { long n; struct { int x, y; }; }",
                      "union T { long n; struct { int y, x; }; }", "T::x"));
  EXPECT_TRUE(Refused("enum class T { Up, Down }", "enum class T { Down, Up }",
                      "value of 'T::Up'"));
  EXPECT_TRUE(varied(
      "tested", "struct P { int @; } p; P f2(); int f() { return *(int *)&p; }",
      "x, y", "y, x", "P::x"));
  EXPECT_TRUE(varied("tested",
                     "struct P { int @; }; void g(P); void f() { g({1, 2}); }",
                     "x, y", "y, x", "P::x"));
}

TEST(Surroundings, TypesThatOnlyOthersSee) {
  EXPECT_TRUE(varied(
      "tested",
      "typedef struct { int @; } P; int f(void *p) { return *(int *)p; }",
      "x, y", "y, x", "::x'"));
  const char *Passed = "struct S { virtual int n() { return @; } }; int g(S &);"
                       "int f(S &s) { return g(s); }";
  EXPECT_TRUE(varied("tested", Passed, "1", "2", "may call 'S::n()'"));
  EXPECT_TRUE(varied("proved", Passed, "1", "1"));
}

TEST(Surroundings, Declarations) {
  const char *Default = "int f(int a = @) { return a; }";
  EXPECT_TRUE(varied("tested", Default, "1", "2", "default values"));
  EXPECT_TRUE(varied("proved", Default, "2", "1 + 1"));
  EXPECT_TRUE(varied("tested", "@ int n; int f() { return n++; }", "",
                     "thread_local", "each thread"));
  EXPECT_TRUE(varied("tested", "extern int n asm(@); int f() { return n; }",
                     R"("a")", R"("b")", "symbols"));
  EXPECT_TRUE(varied(
      "proved", "[[gnu::weak]] int h() { return 0; } int f() { return @; }",
      "h()", "0", "replaces the weak 'h()'"));
  EXPECT_TRUE(varied("proved", "[[gnu::weak]] void h(); void f() { @ h(); }",
                     "if (h)", "", "defines the weak 'h()'"));
}

TEST(Surroundings, MutableAndConst) {
  Versions V{"struct S { mutable int x; int y; }; void g(const S &);"
             "const S fixed{1, 2}; int f()"};
  const char *Reads = "S s{1, 2}; g(s); return s.x;";
  EXPECT_TRUE(V.differ(Reads, "S s{1, 2}; g(s); return 1;"));
  EXPECT_TRUE(V.differ("g(fixed); return fixed.x;",
                       "int x = fixed.x; g(fixed); return x;"));
  EXPECT_TRUE(V.proved("S s{1, 2}; g(s); return s.y;",
                       "S s{1, 2}; g(s); return 2;", "cast no const away"));
}

TEST(Surroundings, Errno) {
  Versions V{"#include <errno.h>\n#include <math.h>\nint f(double x)",
             Files.Options, "input.c"};
  for (std::string Call :
       {"log(x)", "sqrtf(x)", "fmod(1, x)", "acosh(x)", "sqrtl(x)"})
    EXPECT_TRUE(V.differ("errno = 0; " + Call + "; return errno == EDOM;",
                         "errno = 0; return 0;"))
        << Call;
  EXPECT_TRUE(V.proved("errno = 0; x = -x; x = log(-x); return errno;",
                       "errno = 0; log(x); return errno;"));
  EXPECT_TRUE(
      V.proved("errno = 1; floor(x); return errno;", "return errno = 1;"));
  EXPECT_TRUE(V.proved("log(x); return 0;", "return 0;", "in errno"));
}

TEST(Surroundings, FloatingPointEnvironment) {
  Versions V{"#include <fenv.h>\nint f(double x)", Files.Options, "input.c"};
  EXPECT_TRUE(V.tested("x = 1 / x; return fetestexcept(FE_DIVBYZERO);",
                       "return fetestexcept(FE_DIVBYZERO);", "environment"));
  EXPECT_TRUE(V.tested("fesetround(FE_UPWARD); return -(x + 1) < 5;",
                       "fesetround(FE_UPWARD); return -x - 1 < 5;",
                       "environment"));
  EXPECT_TRUE(V.proved("x = 1 / x; return 0;", "return 0;",
                       "floating-point exceptions"));
}

TEST(Surroundings, Atomics) {
  const char *Store = "void f(int *p) { __atomic_store_n(p, 1, @); }";
  EXPECT_TRUE(varied("tested", Store, "__ATOMIC_RELEASE", "__ATOMIC_RELAXED"));
  EXPECT_TRUE(varied("proved", Store, "__ATOMIC_RELEASE", "__ATOMIC_RELEASE",
                     "no other thread"));
}

TEST(Surroundings, CounterexamplesShowTheDifference) {
  EXPECT_TRUE(varied("different", "void a(), b(); auto f() { return @; }", "a",
                     "b", "gives result = a(); the other gives result = b()"));
  EXPECT_TRUE(varied("different",
                     "extern \"C\" [[noreturn]] void exit(int) noexcept;"
                     "void f(int &n) { n = @; exit(0); }",
                     "1", "2", "does not return with n = 2"));
  EXPECT_TRUE(varied("different", "void g(int), g(long); void f() { g(@); }",
                     "1", "1L", "<the function called> = g(long)"));
  EXPECT_TRUE(varied("different",
                     "int *f() { static int n; int t; return &@; }", "n", "t",
                     "result = <dangling>"));
}

} // namespace
