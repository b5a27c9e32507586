//===- VerdictTest.cpp - Pairs that must and must not be proved -----------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

const Versions Doubles{"double f(double a, double b, double c)"};
const Versions Ints{"int f(int a, int b, int c)"};
const Versions Files{""};
const Versions CFiles{"", Files.Options, "input.c"};

TEST(Verdict, ExactSignIdentities) {
  Versions V = Doubles.exact();
  EXPECT_TRUE(V.proved("return (-a) - (-b);", "return b - a;"));
  EXPECT_TRUE(V.proved("return c + -a * b;", "return c - b * a;"));
  EXPECT_TRUE(V.proved("return -a / (b - c);", "return a / -(b - c);"));
  EXPECT_TRUE(V.proved("return -a < -b ? a : c;", "return b < a ? a : c;"));
  EXPECT_TRUE(
      V.proved("return (c < 0 ? -1 : 1) * a;", "return c < 0 ? -a : a;"));
  EXPECT_TRUE(V.proved("return (float)-a;", "return -(float)a;"));
}

TEST(Verdict, SignOfZeroCountsOnlyWhenExact) {
  EXPECT_TRUE(Doubles.proved("return -(a - b);", "return b - a;"));
  EXPECT_TRUE(Doubles.proved("return -(-a + -b) * c;", "return (a + b) * c;"));
  EXPECT_TRUE(Doubles.exact().differ("return -(a - b);", "return b - a;",
                                     "result == -0.0"));
  EXPECT_TRUE(Doubles.exact().differ("return a + 0.0;", "return a;"));
}

TEST(Verdict, SignOfZeroMustNotFeedBack) {
  EXPECT_TRUE(Doubles.differ("return c / -(a - b);", "return c / (b - a);",
                             "INFINITY"));
  EXPECT_TRUE(Doubles.differ("return 1 / (-(a - b) * c);",
                             "return 1 / ((b - a) * c);"));
  EXPECT_TRUE(Doubles.proved("return a < b ? c / -(a - b) : 0;",
                             "return a < b ? c / (b - a) : 0;"));
  EXPECT_TRUE(Doubles.differ("return __builtin_copysign(c, -(a - b));",
                             "return __builtin_copysign(c, b - a);"));
  EXPECT_TRUE(Doubles.differ("return __builtin_atan2(-(a - b), c);",
                             "return __builtin_atan2(b - a, c);"));
  EXPECT_TRUE(Doubles.differ("return __builtin_signbit(-(a - b)) != 0;",
                             "return __builtin_signbit(b - a) != 0;"));
  Versions Calls{"double g(double); void f(double a, double b, double &r)"};
  EXPECT_TRUE(Calls.proved("g(-(a - b));", "g(b - a);"));
  EXPECT_TRUE(Calls.differ("r = g(-(a - b));", "r = g(b - a);"));
}

TEST(Verdict, NaNAndRounding) {
  EXPECT_TRUE(Doubles.differ("return !(a < b);", "return a >= b;", "NAN"));
  EXPECT_TRUE(Doubles.differ("return a - a;", "return 0;"));
  EXPECT_TRUE(Doubles.differ("return a * 0;", "return 0;"));
  EXPECT_TRUE(Doubles.differ("return a + b + c;", "return a + (b + c);"));
  EXPECT_TRUE(Doubles.differ("return a * b / c;", "return a * (b / c);"));
  EXPECT_TRUE(Doubles.differ("float t = a; return t;", "return a;"));
  EXPECT_TRUE(Doubles.proved("return a != a;", "return __builtin_isnan(-a);"));
  EXPECT_TRUE(Doubles.tested("return a * 2;", "return a + a;", "no proof"));
}

TEST(Verdict, MathFunctions) {
  EXPECT_TRUE(Doubles.exact().proved("return __builtin_fabs(-(a - b));",
                                     "return __builtin_fabs(b - a);"));
  EXPECT_TRUE(Doubles.proved("return __builtin_fabs(a) * b;",
                             "return (a < 0 ? -a : a) * b;"));
  EXPECT_TRUE(Doubles.proved("return -__builtin_fmin(-a, -b);",
                             "return __builtin_fmax(a, b);"));
  EXPECT_TRUE(
      Doubles.differ("return __builtin_fmin(a, b);", "return a < b ? a : b;"));
  EXPECT_TRUE(Doubles.proved("return __builtin_sqrt(-a * -a + b * b);",
                             "return __builtin_sqrt(b * b + a * a);"));
  EXPECT_TRUE(Doubles.proved("return -__builtin_copysign(a, -b);",
                             "return __builtin_copysign(a, b);",
                             "sign of a NaN"));
  EXPECT_TRUE(Doubles.differ("return -__builtin_floor(-a);",
                             "return __builtin_floor(a);"));
}

TEST(Verdict, TheModelFindsNeedles) {
  EXPECT_TRUE(Doubles.differ("return a;", "return b == 1234.5678 ? 1 : a;",
                             "b = 1234.5678"));
  EXPECT_TRUE(Doubles.differ(
      "return a;", "return a == 17.25 && b == -3e9 && c == 0.1 ? 1 : a;"));
  EXPECT_TRUE(
      Doubles.differ("return a;", "return b * 4 - 3 == 4000.5 ? 1 : a;"));
  EXPECT_TRUE(
      Ints.differ("return a;", "return b / 7 == 91234 && c - b == 5 ? 1 : a;"));
}

TEST(Verdict, SignedIntegers) {
  EXPECT_TRUE(Ints.proved("return -(-a - b);", "return a + b;", "minimum"));
  EXPECT_TRUE(Ints.proved("return -(a - b) * c / -(b - c);",
                          "return (b - a) * c / (c - b);"));
  EXPECT_TRUE(
      Ints.proved("return -(-a % b) + -(-a / 2);", "return a % b + a / 2;"));
  EXPECT_TRUE(
      Ints.proved("return __builtin_abs(-a);", "return a < 0 ? -a : a;"));
  EXPECT_TRUE(Ints.differ("return -(-a >> 1);", "return a >> 1;"));
  EXPECT_TRUE(Ints.differ("return a / 2;", "return a >> 1;"));
  EXPECT_TRUE(Ints.differ("return (short)a;", "return a;"));
}

TEST(Verdict, OverflowIsSkippedInTheOriginalAndFoundInTheOther) {
  EXPECT_TRUE(
      Ints.exact().proved("return a + b - b;", "return a;", "overflows"));
  EXPECT_TRUE(Ints.differ("return a;", "return a + b - b;", "overflows"));
  EXPECT_TRUE(Ints.differ("return a < b;", "return -b < -a;", "-2147483648"));
  EXPECT_TRUE(Ints.proved("return -a - b < c;", "return a + b > -(long)c;"));
  EXPECT_TRUE(
      Ints.exact().differ("return -a - b < c;", "return a + b > -(long)c;"));
  EXPECT_TRUE(
      Ints.differ("return b ? a / b : 0;", "int q = a / b; return b ? q : 0;"));
  EXPECT_TRUE(
      Ints.differ("return 0;", "return (int)(a * 4.0) * 0;", "converts"));
}

TEST(Verdict, UnsignedIntegers) {
  Versions V{"unsigned f(unsigned a, unsigned b, unsigned char c)"};
  EXPECT_TRUE(V.proved("return a;", "return a + b - b;"));
  EXPECT_TRUE(V.proved("return -(a - b);", "return b - a;"));
  EXPECT_TRUE(V.proved("return (a & 7) + c;", "return a % 8 + (c & 255);"));
  EXPECT_TRUE(V.differ("return -a < -b;", "return b < a;"));
  EXPECT_TRUE(V.differ("return -(-a / 2);", "return a / 2;"));
  EXPECT_TRUE(
      V.differ("return a * b / 2;", "return (unsigned long)a * b / 2;"));
}

TEST(Verdict, UninitialisedValues) {
  EXPECT_TRUE(Ints.proved("int t; if (a) t = b; return t;", "return b;",
                          "uninitialised 't'"));
  EXPECT_TRUE(Ints.differ("return b;", "int t; if (a) t = b; return t;"));
  EXPECT_TRUE(
      Ints.differ("return b;", "int t[2]; t[0] = b; return t[a == 5];"));
  Versions Structs{"struct R { bool ok; double x; }; R f(double a)"};
  const char *Partly = "R r; r.ok = a > 0; if (r.ok) r.x = a; return r;";
  const char *Fully = "return {a > 0, a};";
  EXPECT_TRUE(Structs.proved(Partly, Fully));
  EXPECT_TRUE(Structs.differ(Fully, Partly, "result.x == <uninitialised>"));
  EXPECT_TRUE(
      Ints.gives("error", "int t; return t + 1;", "return 0;", "any input"));
}

TEST(Verdict, Pointers) {
  Versions V{"void f(double *p, double *q, int n)"};
  EXPECT_TRUE(V.proved("*p = -*p; *q = *p; *p = -*p;", "*q = -*p;", "overlap"));
  EXPECT_TRUE(V.differ("p[2] = 1;", "p[3] = 1;", "p[2] == 1"));
  EXPECT_TRUE(V.differ("if (p) *p = 1;", "*p = 1;", "p = NULL"));
  EXPECT_TRUE(V.proved("*p = 1;", "if (p) *p = 1;"));
  EXPECT_TRUE(V.proved("if (n == 0 || n == 1) p[n] = 1;",
                       "if (n == 0) p[0] = 1; if (n == 1) p[1] = 1;"));
  EXPECT_TRUE(
      V.tested("p[n] = 1;", "p[n] = n == 5000 ? 2 : 1;", "past the memory"));
  EXPECT_TRUE(
      V.tested("if (n) p[-1] = 1;", "if (n) p[-1] = 2;", "past the memory"));
  Versions Chosen{"const char *f(const char *s, int n)"};
  EXPECT_TRUE(
      Chosen.proved(R"(return n ? s : "left";)", R"(return !n ? "left" : s;)"));
  EXPECT_TRUE(
      Chosen.differ(R"(return n ? s : "left";)", R"(return n ? s : "lift";)"));
  EXPECT_TRUE(Chosen.differ("return s;", "return s + (n == 3);"));
}

TEST(Verdict, StructsInEveryCallingConvention) {
  for (std::string Members :
       {"float x, y;", "double x, y;", "int x, y;", "float x; int y;",
        "short x, y; char z;", "float x, y, z;", "double x, y, z;",
        "long double x, y;", "int x : 9, y : 9;"}) {
    Versions V{"struct P {" + Members +
               "}; static P flip(P p) { auto t = p.x; p.x = p.y; p.y = t; "
               "return p; } void out(P); P f(P p)"};
    SCOPED_TRACE(Members);
    EXPECT_TRUE(V.differ("return flip(p);", "return p;"));
    EXPECT_TRUE(V.differ("out(flip(p)); return p;", "out(p); return p;"));
    if (Members.find(':') == std::string::npos) {
      EXPECT_TRUE(
          V.proved("out(flip(p)); return flip(p);",
                   "auto t = p.y; p.y = p.x; p.x = t; out(p); return p;"));
    }
  }
}

TEST(Verdict, ArraysAndMembers) {
  Versions V{"struct S { double v[3]; double w; S *next; void f(int i); };"
             "void S::f(int i)"};
  EXPECT_TRUE(
      V.proved("w = v[i];", "w = i == 0 ? v[0] : i == 1 ? v[1] : v[2];"));
  EXPECT_TRUE(V.differ("w = v[i];", "w = v[i == 2 ? 1 : i];", "this->v[2]"));
  EXPECT_TRUE(V.differ("next->w = 1;", "next->w = 2;", "this->next[0].w"));
  EXPECT_TRUE(V.proved("static const int t[] = {2, 0, 1}; w = v[t[i]];",
                       "w = v[(i + 2) % 3];"));
  Versions Downcast{"struct B { int a; void f(); }; struct D : B { int b; };"
                    "void B::f()"};
  EXPECT_TRUE(Downcast.tested("if (a) ((D *)this)->b = 1;",
                              "if (a) ((D *)this)->b = 2;", "past the memory"));
}

TEST(Verdict, Variables) {
  const std::string Swap =
      "static int x, y, t; void f(void) { t = x; x = y; y = t; }";
  for (const Versions &V : {Files, CFiles}) {
    EXPECT_TRUE(V.proved(
        Swap, "static int x, y; void f(void) { int u = y; y = x; x = u; }"));
    EXPECT_TRUE(V.differ(Swap, "static int x, y; void f(void) { x = y; }"));
    EXPECT_TRUE(V.differ("int n; void f(void) { n = 1; }", "void f(void) {}"));
    EXPECT_TRUE(V.differ("static int n; void f(void) { n = 1; }",
                         "static int n; void f(void) {}"));
    EXPECT_TRUE(V.differ(
        "int f(int a) { static const int k[] = {1, 2}; return k[a]; }",
        "int f(int a) { static const int k[] = {1, 3}; return k[a]; }"));
  }
}

TEST(Verdict, StaticLocals) {
  for (Versions V : {Ints, Versions{Ints.Head, Ints.Options, "input.c"}}) {
    EXPECT_TRUE(V.proved("static int t; t = a; return t;", "return a;"));
    EXPECT_TRUE(V.proved("static int t; t = -a; return -t;",
                         "static int t; t = a; return t;"));
    EXPECT_TRUE(
        V.differ("static int n; return n++;", "static int n; return n--;"));
    EXPECT_TRUE(
        V.differ("static int n; if (a == 7654) return n; n = b; return 0;",
                 "static int n; if (a == 7654) return n; n = c; return 0;"));
    EXPECT_TRUE(V.proved("static int k = 3; return k * a;", "return 3 * a;"));
  }
  EXPECT_TRUE(
      Ints.tested("static const int k = a; return k;", "return a;", "static"));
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
  EXPECT_TRUE(V.differ(R"(printf("%d", a);)", R"(printf("%x", a);)"));
}

TEST(Verdict, Loops) {
  EXPECT_TRUE(Ints.proved(
      "for (int i = 0; i < 100; ++i) a ^= 0, b = -b; return b;", "return b;"));
  const char *Counting = "int n = 0; while (n < a) ++n; return n;";
  EXPECT_TRUE(Ints.tested(Counting, "return a > 0 ? a : 0;",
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
  V.Options.Assumptions = {"a < b", "b < a"};
  EXPECT_TRUE(
      V.gives("error", "return 0;", "return 1;", "outside the assumptions"));
}

} // namespace
