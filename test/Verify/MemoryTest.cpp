//===- MemoryTest.cpp - Verdicts on pointers and variables ----------------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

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
        "short x, y; char z;", "float x, y, z;", "float x, y, z, w;",
        "double x, y, z;", "long double x, y;", "int x : 9, y : 9;"}) {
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
  EXPECT_TRUE(
      V.differ("next->w = 1;", "next->w = 2;", "this->next = &node1; node1.w"));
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
  for (const Versions &V :
       {Ints, Versions{Ints.Head, Ints.Options, "input.c"}}) {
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

TEST(Verdict, Lifetimes) {
  Versions V{"static const int &pick(const int &a) { return a; } int f(int a)"};
  EXPECT_TRUE(
      V.proved("return pick(a / 2);", "const int &r = a / 2; return r;"));
  EXPECT_TRUE(V.differ("return pick(a / 2);",
                       "const int &r = pick(a / 2); return r;", "lifetime"));
  EXPECT_TRUE(V.differ(
      "return a;", "for (int i = 0;; ++i) { int t; if (i) return t; t = a; }"));
  EXPECT_TRUE(V.differ(
      "return a;",
      "for (int i = 0;; ++i) { int t[2]; if (i) return t[1]; t[1] = a; }"));
}

TEST(Verdict, FreedMemory) {
  const char *Boxed = "int *p = new int(a); b = *p; delete p; return b;";
  EXPECT_TRUE(
      Ints.proved(Boxed, "int *p = new int(~a); b = ~*p; delete p; return b;"));
  EXPECT_TRUE(
      Ints.differ(Boxed, "int *p = new int(a); delete p; return *p;", "freed"));
  Versions V{"void free(void *); void f(int *p, int *q)", Files.Options,
             "input.c"};
  EXPECT_TRUE(V.proved("*p = 1; free(p);", "free(p);"));
  EXPECT_TRUE(V.differ("*q = 1; free(p);", "free(p);"));
  EXPECT_TRUE(V.differ("free(p);", "free(q);"));
}

TEST(Verdict, ArraysOfVariableLength) {
  const char *Last =
      "if (a < 1) return 0; int v[a]; v[a - 1] = b; return v[a - 1];";
  EXPECT_TRUE(Ints.tested(Last, "return a < 1 ? 0 : b;", "no proof"));
  EXPECT_TRUE(
      Ints.differ(Last, "if (a < 1) return 0; int v[a]; v[a] = b; return v[a];",
                  "out of bounds"));
}

TEST(Verdict, UnionsAndVirtualBases) {
  Versions V{"union U { double d; long n; void *p; }; void f(U &u)"};
  EXPECT_TRUE(V.differ("u.n = -1;", "u.n = -2;"));
  EXPECT_TRUE(Versions{"union U { void *p; long n; }; int f(U u)"}.differ(
      "return u.n == 5;", "return 0;"));
  Versions Same{
      "union P { struct { double x, y; }; double v[2]; }; void f(P &p)"};
  EXPECT_TRUE(Same.proved("p.x = -(p.x - p.y);", "p.v[0] = p.v[1] - p.v[0];"));
  Versions Virtual{
      "struct B { int n; }; struct D final : virtual B {}; void f(D &d)"};
  EXPECT_TRUE(Virtual.differ("d.n = 1;", "d.n = 2;"));
}

TEST(Verdict, NumbersInUntypedMemory) {
  Versions V{"void f(void *p, double a, double b)"};
  const char *Negated = "*(double *)p = -(a - b);";
  const char *Swapped = "*(double *)p = b - a;";
  EXPECT_TRUE(V.tested(Negated, Swapped, "no proof"));
  EXPECT_TRUE(V.exact().differ(Negated, Swapped));
  EXPECT_TRUE(V.differ(Negated, "*(double *)p = a - b;"));
  EXPECT_TRUE(V.differ("*(long *)p = -1;", "*(long *)p = -2;"));
}

TEST(Verdict, PointersOutsideAnArray) {
  Versions V{"int all[3]; int f(int a)"};
  const char *Before = "int own[3] = {}, *p = own + a; return a == 1 && *p;";
  EXPECT_TRUE(V.differ("return 0;", Before, "outside its array"));
  EXPECT_TRUE(V.proved(Before, Before));
  EXPECT_TRUE(
      V.differ("int *p = all + 1; return a;", "int *p = all - 1; return a;"));
  EXPECT_TRUE(V.proved("return a;", "int *p = all + 3; return a;"));
}

TEST(Verdict, TwoPointersAsARange) {
  Versions V{"int f(const int *begin, const int *end)"};
  EXPECT_TRUE(
      V.differ("return end - begin == 3;", "return 0;", "end = begin + 3"));
  EXPECT_TRUE(V.differ("return begin + 1 == end;", "return 0;"));
  const char *Last =
      "int n = 0; for (; begin != end; ++begin) n = *begin; return n;";
  EXPECT_TRUE(V.tested(Last, "return begin == end ? 0 : end[-1];", "no proof"));
  EXPECT_TRUE(
      V.differ(Last, "return begin == end ? 0 : *begin;", "end = begin + 2"));
  EXPECT_TRUE(
      V.proved("return begin == end ? *end : *begin;", "return *begin;"));
  EXPECT_TRUE(
      Ints.differ("int v[2] = {}; void g(int *); g(v + a); return 0;",
                  "int v[2] = {}; void g(int *); g(v + a); return a == 2;"));
}

TEST(Verdict, PointersThatAreCompared) {
  Versions Tree{"struct Node { Node *left, *right, *parent; };"
                "void f(Node *n, Node *with)"};
  Tree.Options.Runs = 100;
  const char *Replace =
      "Node *p = n->parent;"
      "if (n == p->left) p->left = with; else p->right = with;";
  EXPECT_TRUE(
      Tree.differ(Replace, "n->parent->right = with;", "node3.left = &node1;"));
  EXPECT_TRUE(Tree.proved(
      Replace,
      "Node *p = n->parent; (p->left != n ? p->right : p->left) = with;"));
  Versions Flat = Tree;
  Flat.Options.OtherAssumesNoOverlap = true;
  EXPECT_TRUE(Flat.tested(Replace, "n->parent->right = with;",
                          "differ as compared pointers are equal"));
  Tree.Options.Assumptions = {"n->parent->left == n"};
  EXPECT_TRUE(Tree.proved(Replace, "n->parent->left = with;"));

  Versions V{"struct P { int x, y; }; int shared; int *give(int *);"
             "int f(P &p, int &a, int &b, void *any)"};
  V.Options.Runs = 100;
  EXPECT_TRUE(V.differ("return &a == &b;", "return 0;", "b = &a"));
  EXPECT_TRUE(V.differ("return 0;", "return &a == &p.y;", "a = &p.y"));
  EXPECT_TRUE(V.differ("return &a == &shared;", "return 0;"));
  EXPECT_TRUE(V.differ("return &a == &b && &b == &p.x;", "return 0;"));
  EXPECT_TRUE(V.proved("return &p.y == &shared;", "return 0;"));
  EXPECT_TRUE(V.proved("int t; return &a == &t;", "return 0;"));
  EXPECT_TRUE(V.tested("return any == &a;", "return 0;", "may be equal"));
  EXPECT_TRUE(V.tested("int t = 0; return give(&t) == &t;",
                       "int t = 0; give(&t); return 0;", "may be equal"));
}

TEST(Verdict, OverlapThatMakesADifference) {
  Versions V{"struct P { double x, y; }; void f(const P &in, P &out)"};
  const char *Copied = "out = P{-in.y, in.x};";
  EXPECT_TRUE(V.proved(Copied, "out.x = -in.y; out.y = in.x;",
                       "'in' and 'out' are not one object"));
  std::string Safe =
      V.report(Copied, "double x = in.x; out.x = -in.y; out.y = x;", V.Options);
  EXPECT_NE(Safe.find("do not overlap\nproved"), std::string::npos) << Safe;
}

TEST(Verdict, RenamedStatics) {
  for (const Versions &V : {Files, CFiles}) {
    const char *Rises = "int f(int x) { static int prev; int r = x > prev; "
                        "prev = x; return r; }";
    EXPECT_TRUE(V.proved(
        Rises, "static int last;"
               "int f(int x) { int old = last; last = x; return old < x; }"));
    EXPECT_TRUE(V.differ(Rises,
                         "int f(int x) { static int last; int r = x > last;"
                         "last = 0; return r; }"));
    const char *Two = "int f(int x) { static int a, b; int r = a < b; a = b; b "
                      "= x; return r; }";
    EXPECT_TRUE(V.proved(Two, "int f(int x) { static int q, p; int r = p < q; "
                              "p = q; q = x; return r; }"));
    EXPECT_TRUE(V.tested(Two,
                         "int f(int x) { static int h[2]; int r = h[0] < h[1]; "
                         "h[0] = h[1]; h[1] = x; return r; }",
                         "different variables"));
    const char *Set =
        "static int a, b; void seta(int x) { a = x; }"
        "void setb(int x) { b = x; } int f(void) { return a < b; }";
    std::string Renamed = "static int p, q; void seta(int x) { p = x; }"
                          "void setb(int x) { q = x; } int f(void) ";
    EXPECT_TRUE(V.proved(Set, Renamed + "{ return q > p; }"));
    EXPECT_TRUE(V.differ(Set, Renamed + "{ return q < p; }"));
    EXPECT_TRUE(V.tested("void on(void (*)(void)); static void a(void) {} void "
                         "f(void) { on(a); }",
                         "void on(void (*)(void)); static void b(void) {} void "
                         "f(void) { on(b); }",
                         "lets out"));
  }
}

TEST(Verdict, StateThatOnlyOthersRead) {
  EXPECT_TRUE(
      Versions{"inline int &n() { static int v; return v; } void f()"}.differ(
          "n() = 1;", "n() = 2;"));
  EXPECT_TRUE(
      Files.differ("static int n; int get() { return n; } void f() { n = 1; }",
                   "int get() { return 0; } void f() {}"));
  EXPECT_TRUE(Versions{"struct G { int n; ~G(); }; void f(G g)"}.differ(
      "g.n = 1;", "", "g.n = 1"));
  Versions V{"int *get(void); void put(int *), tick(void); void f(int a)",
             Files.Options, "input.c"};
  EXPECT_TRUE(V.differ("int *p = get(); *p = 1; tick(); *p = 2;",
                       "int *p = get(); tick(); *p = 2;"));
  EXPECT_TRUE(
      V.proved("int *p = get(); put(&a); tick();", "get(); put(&a); tick();"));
}

TEST(Verdict, FirstValuesOfVariables) {
  EXPECT_TRUE(Ints.differ("static int n = 0; return n++;",
                          "static int n = 5; return n++;"));
  EXPECT_TRUE(Files.differ("int k[] = {1, 2}; int f(int i) { return k[i]; }",
                           "int k[] = {1, 3}; int f(int i) { return k[i]; }"));
  EXPECT_TRUE(Files.tested(
      "int g(int); const int k = g(1); int f() { return k; }",
      "int g(int); const int k = g(2); int f() { return k; }", "first values"));
  EXPECT_TRUE(Files.proved("int k; int f() { return k; }",
                           "int k = 0; int f() { return k; }"));
  EXPECT_TRUE(Files.proved("static int k = 3; int f() { return k; }",
                           "int f() { return 3; }"));
  EXPECT_TRUE(
      Versions{"static int k = 3; void set(int a) { k = a; } int f()"}.differ(
          "return k;", "return 3;"));
}

TEST(Verdict, StaticsThatAreOnlyScratch) {
  const std::string Swap =
      "static int t; void swap(int &a, int &b) { t = a; a = b; b = t; }";
  const char *Inlined = "int u = a; a = b; b = u;";
  EXPECT_TRUE(
      Versions{Swap + "void f(int &a, int &b)"}.proved("swap(a, b);", Inlined));
  for (const char *Reader : {"int last(bool set) { if (set) t = 0; return t; }",
                             "void f(int &, int &); int g(int a, int b) { t = "
                             "0; f(a, b); return t; }"})
    EXPECT_TRUE(Versions{Swap + Reader + "void f(int &a, int &b)"}.differ(
        "swap(a, b);", Inlined));
}

TEST(Verdict, StaticsThatOtherFunctionsReach) {
  for (const char *Path : {"input.c", "input.cpp"}) {
    Versions V{
        "int reg(int set, int v) { static int n; if (set) n = v; return n; }"
        "static int x; int get(void) { return x; } void tick(void);"
        "void f(int a)",
        Files.Options, Path};
    EXPECT_TRUE(V.differ("reg(1, a);", "reg(1, 0);"));
    EXPECT_TRUE(V.differ("reg(1, a);", ""));
    EXPECT_TRUE(V.differ("x = -x; tick(); x = -x;", "tick();", "sees x"));
  }
}

} // namespace
