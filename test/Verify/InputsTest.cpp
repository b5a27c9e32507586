//===- InputsTest.cpp - Linked inputs, setups and opaque functions --------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

Versions withSetup(Versions V) {
  V.Options.Setup = "make";
  V.Options.Runs = 20;
  V.Options.TimeLimit = 2;
  return V;
}

TEST(Inputs, NodesAreDeclaredAndLinked) {
  Versions V{"struct N { N *left, *right, *up; bool red; }; bool f(N *n)"};
  const std::string Sibling =
      "N *s = n == n->up->left ? n->up->right : n->up->left;";
  EXPECT_TRUE(
      V.differ(Sibling + "return s->left->red;",
               Sibling + "return s->left->red && n != n->up->left;",
               "N node1 = {}; N node2 = {}; N node3 = {}; N node4 = {};\n"
               "    n = &node1; node1.up = &node2; node2.left = &node1;"));
}

TEST(Inputs, ChildrenPointBack) {
  Versions V{"struct N { N *next, *prev; int key; }; int f(N *n, N *m)"};
  // The original makes such a pair, so it expects them.
  const std::string Link = "m->next->prev = m;";
  EXPECT_TRUE(V.gives(
      "different", Link + "int k = n->next->prev->key; n->key = 0; return k;",
      Link + "n->key = 0; return n->next->prev->key;", ".prev = &node"));
  EXPECT_TRUE(V.proved("int k = n->next->prev->key; n->key = 0; return k;",
                       "n->key = 0; return n->next->prev->key;",
                       "'n' and 'n->next->prev' are not one object"));
}

TEST(Inputs, TheEndsOfAStructureMayMeet) {
  Versions V{"struct N { N *next; int key; }; struct Q { N *head, *tail; };"
             "N *first, *last; N *f(Q &q, N *n)"};
  EXPECT_TRUE(V.differ("q.tail->next = n; return q.head->next;",
                       "N *r = q.head->next; q.tail->next = n; return r;",
                       "q.head = &node2, q.tail = &node2"));
  EXPECT_TRUE(V.differ("last->key = 1; first->next->key = 2; return n;",
                       "first->next->key = 2; last->key = 1; return n;"));
  EXPECT_TRUE(V.proved("q.tail->key = 1; return q.head->next;",
                       "N *r = q.head->next; q.tail->key = 1; return r;"));
  // A node whose links are only set is taken to be a new one.
  EXPECT_TRUE(V.proved("n->next = 0; q.tail->next = n; return n;",
                       "q.tail->next = n; n->next = 0; return n;",
                       "'n' and 'q.tail' are not one object"));
}

TEST(Inputs, ANodeMayBeInTheStructure) {
  Versions V{"struct N { N *next, *prev; int key; }; struct Q { N *head; };"
             "int f(Q &q, N *n, N *m)",
             {.Entry = "f", .Runs = 50}};
  EXPECT_TRUE(V.differ("n->key = 1; return q.head->next->key;",
                       "int k = q.head->next->key; n->key = 1; return k;",
                       "node3.next = &node1"));
  // Moving to the front, and exchanging neighbours.
  const std::string Unlink =
      "n->prev->next = n->next; n->next->prev = n->prev;";
  EXPECT_TRUE(
      V.differ(Unlink + "n->next = q.head->next; return 0;",
               "N *x = q.head->next;" + Unlink + "n->next = x; return 0;",
               "node1.prev = &node3"));
  const std::string Splice = "n->next->prev = m; m->next = n->next;";
  EXPECT_TRUE(V.differ(Splice + "return m->prev->key;",
                       "N *p = m->prev;" + Splice + "return p->key;"));
  EXPECT_TRUE(V.differ("int k = q.head->key; __builtin_free(n); return k;",
                       "__builtin_free(n); return q.head->key;", "has freed"));
  // No run gets here by chance.
  const std::string Rare = "if (m->key * 3 != 22023) return 0;";
  EXPECT_TRUE(V.differ(Rare + "n->key = 1; return q.head->key;",
                       Rare + "int k = q.head->key; n->key = 1; return k;"));
  EXPECT_TRUE(V.differ(
      "n->key = 0; int s = 0; for (; m; m = m->next) s ^= m->key; return s;",
      "int s = 0; for (N *p = m; p; p = p->next) s ^= p->key; n->key = 0;"
      "return s;"));
}

TEST(Inputs, ASharedNodeSharesWhatItPointsTo) {
  Versions V{"struct I { I *next; int v; }; struct Item { int n; I link; };"
             "struct W { W *next; int *data; I *items; };"
             "struct Q { W *head, *tail; I *first; Item *last; }; int f(Q &q)",
             {.Entry = "f", .Runs = 50}};
  EXPECT_TRUE(V.differ("*q.head->data = 1; return *q.tail->data;",
                       "int k = *q.tail->data; *q.head->data = 1; return k;",
                       "q.head = &node1, q.tail = &node1"));
  EXPECT_TRUE(V.differ("q.last->link.v = 1; return q.first->v;",
                       "int k = q.first->v; q.last->link.v = 1; return k;"));
  // Two lists have no item in common.
  const std::string Apart = "if (q.head == q.tail) return 0;";
  EXPECT_TRUE(V.proved(
      Apart + "q.tail->items->v = 1; return q.head->items->v;",
      Apart + "int k = q.head->items->v; q.tail->items->v = 1; return k;",
      "'q.head->items' and 'q.tail->items' are not one object"));
}

TEST(Inputs, ARangeMayBeWalkedFromItsEnd) {
  Versions V{"void f(int *a, int *b)", {.Entry = "f", .Runs = 100}};
  EXPECT_TRUE(V.differ("while (a != b) *--b = 0;", "while (a != b) *--b = 1;"));
}

TEST(Inputs, TheNodesOfATreeKeepTheirPlaces) {
  Versions V{"struct N { N *l, *r, *up; }; struct T { N *root, *nil; };"
             "void f(T &t, N *x, N *y)",
             {.Entry = "f", .Runs = 50}};
  EXPECT_TRUE(V.proved("x->r = y->l; if (y->l != t.nil) y->l->up = x;"
                       "y->up = x->up; y->l = x; x->up = y;",
                       "N *b = y->l; y->up = x->up; y->l = x; x->up = y;"
                       "x->r = b; if (b != t.nil) b->up = x;",
                       "are not one object"));
}

TEST(Inputs, APointerMayLeadToALink) {
  Versions V{"struct N { N *next; }; struct Q { N *head, **tail; };"
             "bool f(Q &q, N *n)",
             {.Entry = "f", .Runs = 50}};
  EXPECT_TRUE(V.differ("*q.tail = n; return q.head;",
                       "bool any = q.head; *q.tail = n; return any;",
                       "q.tail = &q.head"));
}

TEST(Inputs, OtherSharingIsNamed) {
  Versions V{"struct N { N *next, *prev; int a, b; }; int f(N *n)",
             {.Entry = "f", .Runs = 50}};
  // A ring of one, and one of two.
  EXPECT_TRUE(V.proved("n->prev->a = 1; return n->a;",
                       "int k = n->a; n->prev->a = 1; return k;",
                       "'n' and 'n->prev' are not one object, for then"));
  EXPECT_TRUE(V.proved("n->prev->a = 1; return n->next->a * 3 == 22023;",
                       "int k = n->next->a; n->prev->a = 1;"
                       "return k * 3 == 22023;",
                       "'n->next' and 'n->prev' are not one object, for then"));
  // It takes two at once.
  const std::string Set = "n->a = 0; n->b = 0; n->next->a = 1; n->prev->b = 1;";
  EXPECT_TRUE(V.proved(Set + "return n->a & n->b;", Set + "return 0;",
                       "'n' and 'n->prev' are not one object while 'n' and "
                       "'n->next' are"));
  const std::string Same = "n->prev->next = n->next; return n->next->next->a;";
  EXPECT_EQ(V.report(Same, Same, V.Options).find("'n"), std::string::npos);
}

TEST(Inputs, AProofLeadsTheRunsToEachOutsideCall) {
  Versions V{"struct N { N *next; }; struct Q { N *head; int n; };"
             "void relink(Q *); N *f(Q *q)",
             {.Entry = "f", .Runs = 20}};
  const std::string Rare = "if (q->n * 3 != 22023) return 0;";
  const std::string Late = Rare + "relink(q); return q->head;";
  EXPECT_TRUE(V.proved(Late, Late));
  EXPECT_TRUE(V.tested(Late, Rare + "N *h = q->head; relink(q); return h;",
                       "sets a pointer"));
  const std::string Walk = "int i = 0; for (N *p = q->head; p; p = p->next)"
                           "if (++i == 5000) {";
  EXPECT_TRUE(
      V.tested(Walk + "relink(q); return q->head; } return 0;",
               Walk + "N *h = q->head; relink(q); return h; } return 0;",
               "no run reached a call to 'relink'"));
}

TEST(Inputs, OutsideCallsMaySetPointers) {
  Versions V{"struct N { N *next; }; struct S { int *data; };"
             "void visit(N *), look(const N *), grow(S &); int f(N *p, S &s)"};
  const char *Why = "sets a pointer";
  EXPECT_TRUE(
      V.tested("while (p) { N *q = p->next; visit(p); p = q; } return 0;",
               "for (; p; p = p->next) visit(p); return 0;", Why));
  EXPECT_TRUE(V.proved("N *q = p->next; look(p); return !q;",
                       "look(p); return !p->next;"));
  EXPECT_TRUE(V.tested("grow(s); return *s.data;",
                       "int *old = s.data; grow(s); return *old;", Why));
  EXPECT_TRUE(V.tested("if (s.data) return 0; grow(s); return *s.data;",
                       "if (s.data) return 0; grow(s); return -*s.data;", Why));
}

TEST(Inputs, AConstructorFillsItsObject) {
  Versions V{"struct f { int a, b; f(int n); }; f::f(int n) : a(n)",
             {.Entry = "f::f", .Runs = 20}};
  EXPECT_TRUE(V.proved("b = a;", "b = n;"));
  EXPECT_TRUE(V.differ("b = a;", "b = -n;", "this->b"));
}

TEST(Inputs, MemoryBeyondItsType) {
  EXPECT_TRUE(
      Versions{"struct S { char tag; int n; short a[]; }; void f(S *s)"}.differ(
          "s->a[1] = 1;", "s->a[1] = 2;", "s[0].a[1] = 2"));
  EXPECT_TRUE(
      Versions{"struct S { int n; short a[]; }; void g(S *); void f(S *s)"}
          .differ("s->a[3] = 1; g(s); s->a[3] = 0;",
                  "s->a[3] = 2; g(s); s->a[3] = 0;", "calls g("));
  EXPECT_TRUE(
      Versions{"struct Head { char kind; double w; };"
               "struct Body { Head h; int a, b; }; void f(Head *p)"}
          .tested("((Body *)p)->b = 1;", "((Body *)p)->b = 2;", "its padding"));
}

TEST(Inputs, AddressesHaveUnknownBits) {
  Versions V{"int f(int *p)", {.Entry = "f", .Runs = 20}};
  const char *Why = "a part of an address";
  EXPECT_TRUE(V.tested("return 0;", "return *(int *)&p;", Why));
  EXPECT_TRUE(V.tested("return *p;", "*(int *)&p = 0; return *p;", Why));
}

TEST(Inputs, UnionsCarryAddresses) {
  Versions V{
      "union U { long n; int *p; }; void g(U), h(U *), k(long); void f()"};
  EXPECT_TRUE(V.differ("int x = 1; U u; u.p = &x; h(&u);",
                       "int x = 2; U u; u.p = &x; h(&u);"));
  EXPECT_TRUE(V.tested("int x = 1; U u; u.p = &x; g(u);",
                       "int x = 2; U u; u.p = &x; g(u);", "keeps an address"));
  EXPECT_TRUE(V.proved("k(1L << 41);", "k(2L << 40);"));
}

TEST(Inputs, LongArrays) {
  Versions V{"void f(float *a, bool on)", {.Entry = "f", .Runs = 20}};
  const char *All = "for (int i = 0; i < 64; ++i) a[i] = -a[i];";
  EXPECT_TRUE(V.proved(All, All));
  EXPECT_TRUE(V.differ(All, "for (int i = 0; i < 63; ++i) a[i] = -a[i];",
                       "// and more results"));
  EXPECT_TRUE(V.differ("if (on) a[100] = 1;", "if (on) a[100] = 2;"));
}

TEST(Inputs, TaggedPointers) {
  Versions V = CFiles;
  V.Head =
      "struct cell { unsigned long up; int n; };"
      "struct cell *make(unsigned seed) { static struct cell own, top; own.up "
      "= (unsigned long)&top | (seed & 1); top.n = seed; return &own; }"
      "void f(struct cell *c)";
  const char *Clear = "((struct cell *)(c->up & ~1UL))->n = 0;";
  EXPECT_TRUE(V.gives("error", Clear, Clear, "--setup=FUNCTION"));
  V = withSetup(V);
  EXPECT_TRUE(V.tested(Clear, Clear, "that 'make' does not make"));
  EXPECT_TRUE(V.gives("different", Clear,
                      "if (c->up & 1) ((struct cell *)(c->up - 1))->n = 0;",
                      "seed = 2"));
}

TEST(Inputs, SetupBuildsContainers) {
  Versions V = withSetup(
      {"#include <map>\n#include <unordered_map>\n"
       "struct S { std::map<int, double> a; std::unordered_map<int, int> b; };"
       "void make(int seed, S &s, int &k) { for (int i = 0; i < seed % 9; ++i) "
       "s.a[i * 5 % 7] = s.b[i] = i; s.a.erase(3); k = seed % 4; }"
       "double f(S &s, int k)"});
  const char *Sum = "double t = 0; for (auto [key, v] : s.a) t += v; return "
                    "s.a[k] = t + s.b[k];";
  EXPECT_TRUE(V.tested(Sum, Sum, "inputs\n  branches"));
  EXPECT_TRUE(V.gives("different",
                      "return s.a.size() == 6 ? s.a.rbegin()->first : 0;",
                      "return 0;", "result = 6"));
}

TEST(Inputs, SetupBuildsStrings) {
  Versions V = withSetup(
      {"#include <string>\nvoid make(int seed, std::string &s) { s = \"no. \";"
       "s += std::to_string(seed); s.append(4 * (seed % 7), 'x'); }"
       "int f(const std::string &s)"});
  V.Options.TimeLimit = 10;
  EXPECT_TRUE(V.gives("different", "return s.size() > 20 && s[4] == '5';",
                      "return 0;", "seed = 5"));
}

TEST(Inputs, SetupLeavesAProofPossible) {
  Versions V = withSetup(
      {"void make(long seed, int *a) { *a = 1 + seed % 5; } int f(int a)"});
  EXPECT_TRUE(V.proved("return a + 1;", "return 1 + a;"));
  EXPECT_TRUE(V.tested("return a > 0;", "return 1;", "'make'"));
}

TEST(Inputs, BadSetups) {
  auto Fails = [](const std::string &Setup, const char *Why) {
    return withSetup({Setup + " int f(int *p)"})
        .gives("error", "return *p;", "return *p;", Why);
  };
  EXPECT_TRUE(
      Fails("int g(); void make(int, int *p) { *p = g(); }", "calls 'g'"));
  EXPECT_TRUE(Fails("void make() {}", "the seed"));
  EXPECT_TRUE(Fails("void make(int, float *) {}", "for 'p' it must take"));
  EXPECT_TRUE(Fails("void make(int, int *, int *) {}", "more parameters"));
  EXPECT_TRUE(Fails("int make(int) { return 0; }", "must return nothing"));
  EXPECT_TRUE(Fails("void make(int, int *&p) { p = 0; *p = 1; }",
                    "the setup dereferences"));
  EXPECT_TRUE(Fails("void make(int, int *&p) { int t = 0; p = &t; }",
                    "lifetime has ended"));
}

TEST(Inputs, OpaqueFunctions) {
  Versions V{"static int calls; static double &at(int k) { asm(\"\"); static "
             "double all[9]; return all[k + calls++]; } void f(int k)"};
  const char *Flat = "double &v = at(k); if (v < -1) v = -1;";
  EXPECT_TRUE(V.gives("error", Flat, Flat, "--opaque=NAME"));
  V.Options.Opaque = {"at"};
  EXPECT_TRUE(
      V.proved("double &v = at(k); v = -v; if (v > 1) v = 1; v = -v;", Flat));
  EXPECT_TRUE(V.differ("calls = 1; at(k); calls = 0;", "at(k); calls = 0;",
                       "sees calls"));
  V.Options.Opaque = {"ta"};
  EXPECT_TRUE(V.gives("error", Flat, Flat, "no function 'ta'"));
  V = Files;
  V.Options.Opaque = {"g"};
  EXPECT_TRUE(V.proved("int g() { return 1; } int f() { return g(); }",
                       "int g() { return 2; } int f() { return g(); }",
                       "although its code differs"));
}

TEST(Inputs, OpaqueFunctionsThatBreakTheAssumptions) {
  Versions V{"struct S { int a, *p; }; int &at(S &s) { return s.a; }"
             "void grow(S &s) { s.p = &s.a; } int f(S &s)"};
  V.Options.Opaque = {"at", "grow"};
  V.Options.Runs = 50;
  EXPECT_TRUE(V.tested("at(s) = 5; return s.a;",
                       "int &r = at(s), t = s.a; r = 5; return t;",
                       "into what"));
  EXPECT_TRUE(V.tested("grow(s); return *s.p;",
                       "int *p = s.p; grow(s); return *p;", "set pointers"));
}

TEST(Inputs, FewBranchesAreReported) {
  const char *Body = "if (a != 7 || b != 9)\n return 0;\n"
                     "asm(\"\");\nif (c)\n return 1;\nreturn a < b ? 2 : 3;";
  EXPECT_TRUE(Ints.tested(Body, Body,
                          "branches in the original, and never input.cpp:"));
}

TEST(Places, CodeMayMove) {
  Versions V{"void log(int);\n#define LOG(line) log(line)\nint f(int a)"};
  EXPECT_TRUE(V.proved("LOG(__LINE__); return __LINE__;",
                       "\n\nLOG(__LINE__); return __LINE__;", "__LINE__"));
  EXPECT_TRUE(V.differ("switch (a) { case __LINE__: return 1; } return 0;",
                       "\nswitch (a) { case __LINE__: return 1; } return 0;"));
}

TEST(Places, TheValueThatDiffers) {
  Versions V{
      "static void flip(double &v) { v = -v; }\nvoid f(double &x, double y)"};
  EXPECT_TRUE(V.differ("flip(x);\ndouble t = x * y;\nx = t;\nflip(x);",
                       "\n\n\ndouble t = x + y;\nx = t;",
                       "computed: at input.cpp:3 in the original, and at "
                       "input.cpp:5 in the other"));
}

TEST(Places, TheTestAtWhichTheRunsPart) {
  EXPECT_TRUE(Doubles.differ(
      "if (-a > -b) return 1;\nif (-c > -b)\n return 2;\nreturn 3;",
      "\n\nif (a < b) return 1;\nif (c <= b)\n return 2;\nreturn 3;",
      "the test at input.cpp:2 is false in the original, and the test at "
      "input.cpp:4 is true in the other"));
  EXPECT_TRUE(Ints.differ(
      "if (a > 0)\n if (b == 3)\n return 0;\nreturn c;",
      "if (a > 0)\n return c;\nreturn c;",
      "input.cpp:2 is true in the original, and has no counterpart"));
}

} // namespace
