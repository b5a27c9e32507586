//===- ControlTest.cpp - Verdicts on calls, loops and assumptions ---------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

TEST(Verdict, ShortCircuits) {
  const char *Either = "return (a < 0 && b < 0) || (a > c && b > c) ? a : b;";
  EXPECT_TRUE(Doubles.proved(Either, Either, "on 2 paths"));
  EXPECT_TRUE(Doubles.proved(Either,
                             "if (a < 0) if (b < 0) return a;"
                             "if (a > c) if (b > c) return a; return b;"));
  EXPECT_TRUE(Doubles.differ(
      Either, "return (a < 0 && b < 0) || (a > c && b >= 0) ? a : b;"));
  EXPECT_TRUE(Ints.differ("return a < 0 || (b < 0 && c < 0);",
                          "return (a < 0 || b < 0) && c < 0;"));
  // An operand that is passed over has no effect, and cannot be undefined.
  const char *Assigns = "if (a > 0 && (c = b) > 0) return 1; return c;";
  EXPECT_TRUE(Ints.proved(Assigns, "return a < 1 ? c : b > 0 ? 1 : b;"));
  EXPECT_TRUE(Ints.differ(Assigns, "return a > 0 && b > 0 ? 1 : b;"));
  EXPECT_TRUE(Ints.differ("return b && a / b > 0;", "return !b || a / b > 0;"));
  Versions Pointer{"int f(int a, int *p)"};
  EXPECT_TRUE(Pointer.differ("return a && *p;", "return *p && a;", "NULL"));
  EXPECT_TRUE(Ints.differ("int t[1]; return a && t[0];",
                          "int t[1]; return !a || t[0];"));
  EXPECT_TRUE(
      Ints.proved("static int t; if (a > 0) t = b; return a > 5 && t > 0;",
                  "static int t; if (a > 0) t = ~b; return a > 5 && t < -1;"));
}

TEST(Verdict, OutsideCalls) {
  Versions V{"void plot(int, int); int ask(); void get(int *); int shared;"
             "void see(const int &); [[noreturn]] void quit(int); "
             "int f(int a, int b)"};
  EXPECT_TRUE(
      V.proved("a = -a; plot(-a, b); return 0;", "plot(a, b); return 0;"));
  EXPECT_TRUE(V.differ("plot(a, b); plot(b, a); return 0;",
                       "plot(b, a); plot(a, b); return 0;", "calls plot("));
  EXPECT_TRUE(V.differ("ask(); return 0;", "return 0;", "makes no call"));
  EXPECT_TRUE(
      V.differ("return ask() == 4321;", "ask(); return 0;", "gives 4321"));
  EXPECT_TRUE(
      V.differ("a = ask(); b = ask(); return a;", "ask(); return ask();"));
  EXPECT_TRUE(V.proved("get(&a); return a;", "int t = a; get(&t); return t;"));
  EXPECT_TRUE(V.differ("get(&a); return a;", "b = a; get(&a); return b;"));
  EXPECT_TRUE(V.proved("see(a); return a;", "see(+a); return a;"));
  EXPECT_TRUE(V.differ("see(a); return 0;", "see(b); return 0;"));
  EXPECT_TRUE(V.differ("shared = a; ask(); shared = b; return 0;",
                       "ask(); shared = b; return 0;", "sees shared"));
  EXPECT_TRUE(
      V.differ("ask(); return shared;", "a = shared; ask(); return a;"));
  EXPECT_TRUE(
      V.differ("if (a) quit(1); return 0;", "if (a) quit(2); return 0;"));
}

TEST(Verdict, CallsThroughPointersAndPointersFromCalls) {
  Versions V{
      "struct P { double x, y; }; struct L { P *ends(); virtual void on(int); "
      "};"
      "static int id(int a) { return a; } static int no(int) { return 0; }"
      "int printf(const char *, ...); void f(L &l, void (*g)(int), int a)"};
  EXPECT_TRUE(V.proved("g((a > 0 ? id : no)(a));", "g(a > 0 ? a : 0);"));
  EXPECT_TRUE(V.differ("g(a);", "l.on(a);"));
  EXPECT_TRUE(V.proved("l.on(id(a));", "l.on(a);"));
  EXPECT_TRUE(V.proved("double &x = l.ends()[1].x; x = -x; x -= 1; x = -x;",
                       "l.ends()[1].x += 1;"));
  EXPECT_TRUE(V.differ("P *p = l.ends(); l.ends(); p->x = 1;",
                       "l.ends(); l.ends()->x = 1;"));
  EXPECT_TRUE(V.differ("l.ends()[1].x = 1;", "l.ends()[1].y = 1;"));
  EXPECT_TRUE(V.differ(R"(printf("%d", a);)", R"(printf("%x", a);)",
                       R"(calls printf("%x", 0))"));
}

TEST(Verdict, WhatAnExceptionWouldShow) {
  Versions V{
      "void risky(); void safe() noexcept; extern \"C\" int puts(const char *);"
      "void f(double &x)"};
  EXPECT_TRUE(
      V.differ("x = -x; risky(); x = -x;", "risky();", "may throw with x"));
  EXPECT_TRUE(V.tested("x = -x; safe(); x = -x;", "safe();", "not given"));
  EXPECT_TRUE(V.proved(R"(x = -x; puts(""); x = -x;)", R"(puts("");)"));
  EXPECT_TRUE(V.proved("x = -(1 - x); risky();", "x -= 1; risky();"));
}

TEST(Verdict, ResultsInC) {
  Versions V{"_Bool f(double a)", Files.Options, "input.c"};
  EXPECT_TRUE(V.proved("if (a < 0) return 0; return a < 1;",
                       "return !(a < 0) && a < 1;"));
  EXPECT_TRUE(V.differ("if (a < 0) return 0; return a < 1;", "return a < 1;"));
}

#ifdef __x86_64__
TEST(Verdict, VariadicHelpers) {
  Versions V{"#include <stdarg.h>\n"
             "static double second(int n, ...) { va_list l; va_start(l, n); n "
             "= va_arg(l, int);"
             "double r = va_arg(l, double); va_end(l); return n ? r : 0; } "
             "double f(int a, double b)"};
  EXPECT_TRUE(V.proved("return second(0, a, -b);", "return a ? -b : 0;"));
  EXPECT_TRUE(V.differ("return second(0, a, -b);", "return -b;"));
}
#endif

TEST(Verdict, Throwing) {
  EXPECT_TRUE(Ints.differ("if (a < 0) throw 1; return b;",
                          "if (a <= 0) throw 1; return b;",
                          "the other throws"));
  EXPECT_TRUE(Ints.differ("if (a < 0) throw 1; return b;", "return b;",
                          "the original throws"));
  EXPECT_TRUE(Ints.tested("return b;",
                          "try { if (a) throw 1; } catch (int) {} return b;",
                          "throws"));
}

TEST(Verdict, PointersThatCallsKeep) {
  Versions V{"void keep(int *); void tick(void); static int ask(void) { int t; "
             "keep(&t); return t; }"
             "int f(int a, int *p)",
             Files.Options, "input.c"};
  EXPECT_TRUE(V.differ("keep(&a); a = -a; tick(); return 0;",
                       "keep(&a); tick(); return 0;", "kept"));
  EXPECT_TRUE(V.differ("keep(&a); tick(); return a;",
                       "keep(&a); int t = a; tick(); return t;"));
  EXPECT_TRUE(V.differ("keep(p); *p = 1; tick(); *p = 2; return 0;",
                       "keep(p); tick(); *p = 2; return 0;"));
  EXPECT_TRUE(V.proved("{ int t; keep(&t); t = 1; } tick(); return 0;",
                       "int t; keep(&t); tick(); return 0;"));
  const char *Inlined = "int t; keep(&t); a = t; tick(); return a;";
  EXPECT_TRUE(V.proved("a = ask(); tick(); return a;", Inlined));
  EXPECT_TRUE(V.tested(Inlined, "a = ask(); tick(); return a;", "kept"));
}

TEST(Verdict, Loops) {
  EXPECT_TRUE(Ints.proved(
      "for (int i = 0; i < 100; ++i) a ^= 0, b = -b; return b;", "return b;"));
  EXPECT_TRUE(Versions{"void f(double *p)"}.proved(
      "for (int i = 0; i < 20; ++i) p[i] = -p[i] * -2;",
      "for (int i = 20; i--;) p[i] *= 2;"));
  const char *Counting = "int n = 0; while (n < a) ++n; return n;";
  EXPECT_TRUE(Ints.tested("int n = 0; while (a-- > 0) n += 2; return n;",
                          "return a > 0 ? 2 * a : 0;",
                          "up to 8 loop iterations"));
  EXPECT_TRUE(
      Ints.tested("return a > 0 ? a : 0;", Counting, "loops for longer"));
  EXPECT_TRUE(Ints.differ(Counting, "return a == 40 ? 0 : a > 0 ? a : 0;"));
  EXPECT_TRUE(
      Ints.differ("return 0;", "while (a == 3) {} return 0;", "does not end"));
  EXPECT_TRUE(
      Ints.tested("while (a == 3) {} return 0;", "return 0;", "does not end"));
  EXPECT_TRUE(Ints.tested("return a > 0 ? f(a - 1, b, c) : b;", "return b;",
                          "up to 8"));
}

TEST(Verdict, WhatCannotBeFollowedIsNeverProved) {
  auto Unproved = [](const std::string &Code, const char *Why) {
    std::string Body = "if (a == 1) {" + Code + "} return b;";
    return Ints.tested(Body, Body, Why);
  };
  EXPECT_TRUE(Unproved(R"(asm("nop");)", "inline assembly"));
  EXPECT_TRUE(Unproved("throw 1;", "throws"));
  EXPECT_TRUE(Unproved("volatile int v = b; b = v;", "volatile"));
  EXPECT_TRUE(Unproved("b = (long)&c & 8;", "address as a number"));
  EXPECT_TRUE(Unproved("int v[a]; v[0] = b; b = v[0];", "no proof"));
  const char *Copy = "struct S { int a, b; }; volatile struct S to; void "
                     "f(struct S s) { to = s; }";
  EXPECT_TRUE(CFiles.tested(Copy, Copy, "volatile"));
}

TEST(Verdict, Assumptions) {
  Versions V = Doubles;
  const char *Clamp = "return c < a ? a : c > b ? b : c;";
  const char *Reversed = "return c > b ? b : c < a ? a : c;";
  EXPECT_TRUE(V.differ(Clamp, Reversed));
  V.Options.Assumptions = {"a <= b"};
  EXPECT_TRUE(V.proved(Clamp, Reversed, "assumes:  a <= b"));
  V.Options.Assumptions = {"a == 12.5", "b == 112.5"};
  EXPECT_TRUE(V.proved("return a < b;", "return 1;"));
  EXPECT_TRUE(V.differ("return c;", "return a;", "a = 12.5; b = 112.5"));
  Versions Outside{"bool valid(int); int f(int a)"};
  Outside.Options.Assumptions = {"valid(a)"};
  EXPECT_TRUE(
      Outside.gives("error", "return 0;", "return 0;", "cannot call 'valid'"));
  V.Options.Assumptions = {"a < b", "b < a"};
  EXPECT_TRUE(
      V.gives("error", "return 0;", "return 1;", "outside the assumptions"));
}

} // namespace
