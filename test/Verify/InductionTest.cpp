//===- InductionTest.cpp - Verdicts on loops of any length ----------------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

/// No runs come first, and the bounded proof gives up early, so a wrong
/// invariant would show.
Versions unaided(std::string Head) {
  return {std::move(Head), {.Entry = "f", .LoopBound = 1, .Runs = 0}};
}

testing::AssertionResult unproved(const Versions &V, const std::string &A,
                                  const std::string &B) {
  std::string Text = V.report(A, B, V.Options);
  return testing::AssertionResult(
             llvm::StringRef(Text).contains("\ntested ") ||
             llvm::StringRef(Text).contains("\ndifferent "))
         << Text;
}

/// \p Text with \p With in place of each '@'.
std::string filled(std::string Text, const std::string &With) {
  for (size_t At = 0; (At = Text.find('@', At)) != std::string::npos;)
    Text.replace(At, 1, With);
  return Text;
}

/// Whether \p Text is proved against itself, but not once the '@' in it is
/// \p Slip instead of \p Right.
testing::AssertionResult tellsApart(const Versions &V, const std::string &Text,
                                    const std::string &Right,
                                    const std::string &Slip) {
  testing::AssertionResult Same =
      V.proved(filled(Text, Right), filled(Text, Right));
  return Same ? unproved(V, filled(Text, Right), filled(Text, Slip)) : Same;
}

TEST(Induction, Numbers) {
  Versions V = unaided("void out(int); double f(int n, double x)");
  EXPECT_TRUE(
      V.proved("x = -x; for (int i = 0; i < n; ++i) x = x * 3 - i; return -x;",
               "for (int i = 0; -i < n; --i) x = x * 3 - i; return x;"));
  EXPECT_TRUE(V.proved(
      "for (int i = 0; i < n; ++i) out(i); return 0;",
      "if (n < 1) return 0; for (int i = -1; i < n - 1;) out(++i); return 0;"));
  EXPECT_TRUE(tellsApart(V, "for (int i = 0; i < n; ++i) out(@); return 0;",
                         "i", "i == 5000 ? 0 : i"));
  EXPECT_TRUE(tellsApart(V, "for (int i = 0; i < n; ++i) x += @; return x;",
                         "1", "i == 5000 ? 2 : 1"));
  EXPECT_TRUE(tellsApart(V, "int i = 0; while (i < n) { ++i; @ } return 0;", "",
                         "if (i == 5000) --i;"));
  EXPECT_TRUE(tellsApart(V,
                         "int k = 0; for (int i = 0; i < n; ++i) @; return 0;",
                         "k = 1", "k += 500000"));
  EXPECT_TRUE(tellsApart(
      V, "@ j = n + (@)1; for (; x > 0; --x) if (j < 5) out(++j); return 0;",
      "long", "int"));
  // A difference that takes three rounds to come through.
  EXPECT_TRUE(tellsApart(V,
                         "double a = 0, b = 0, c = 0; for (int i = 0; i < n; "
                         "++i) x += c, c = b, b = a, a = @; return x;",
                         "1", "2"));
}

TEST(Induction, TheSignOfZeroCountsWhereItFeedsBack) {
  Versions V = unaided("double f(int n, double x, double y)");
  const char *Loop = "for (int i = 0; i < n; ++i) x = @; return ";
  EXPECT_TRUE(
      V.proved(filled(Loop, "-(y - x)") + "x;", filled(Loop, "x - y") + "x;"));
  EXPECT_TRUE(unproved(V.exact(), filled(Loop, "i > 9 ? -(y - x) : x") + "x;",
                       filled(Loop, "i > 9 ? x - y : x") + "x;"));
  EXPECT_TRUE(unproved(V, filled(Loop, "i > 9 ? -(y - x) : x") + "1 / x;",
                       filled(Loop, "i > 9 ? x - y : x") + "1 / x;"));
}

TEST(Induction, VariablesInMemory) {
  Versions V = unaided("void use(int *); static void add(int &a, int b) { a += "
                       "b; } int total; int f(int n, int &r)");
  EXPECT_TRUE(V.proved(
      "int s = 0; for (int i = 0; i < n; add(i, 1)) add(s, i); return s;",
      "int s = 0; for (int i = 0; i < n; ++i) s += i; return s;"));
  EXPECT_TRUE(
      tellsApart(V, "for (int i = 0; i < n; ++i) { total = i; @ } return 0;",
                 "", "if (i == 77) r = 0;"));
  EXPECT_TRUE(tellsApart(
      V, "int t = 0; for (int i = 0; i < n; ++i) { use(&t); @ } return 0;", "",
      "if (i == 77) t = 0;"));
  // What an earlier round lent, a later call may use.
  EXPECT_TRUE(tellsApart(V,
                         "int t = 0; for (int i = 0; i < n; ++i) { if (i == "
                         "50) use(&t); t = @; use(0); t = 0; } return 0;",
                         "1", "2"));
  EXPECT_TRUE(tellsApart(V,
                         "int t, *p = &t; for (int i = 0; i < n; ++i) if (@) "
                         "*p = i; return n > 0 ? t : 0;",
                         "1", "i || n < 50"));
  EXPECT_TRUE(tellsApart(V,
                         "int t = 0, *p = &t; for (int i = 0; i < n; ++i) { *p "
                         "= 0; int u = 0; if (i > 50) p = &@; } return 0;",
                         "t", "u"));
}

TEST(Induction, Arrays) {
  Versions V = unaided("#include <string.h>\nvoid use(double *); double "
                       "f(double *p, const double *q, unsigned long n, int k)");
  EXPECT_TRUE(V.proved("p[k] = 1; return p[k + 1];",
                       "double t = p[k + 1]; p[k] = 1; return t;"));
  EXPECT_TRUE(tellsApart(V, "p[k] = @; return 0;", "1", "k == 5000 ? 2 : 1"));
  EXPECT_TRUE(
      tellsApart(V, "for (auto i = 0UL; i < n; ++i) p[i] += q[@]; return 0;",
                 "i", "i == 5000 ? 0 : i"));
  EXPECT_TRUE(tellsApart(
      V, "for (auto i = 0UL; i < n; ++i) { use(p + @); p[i] = 0; } return 0;",
      "i", "(i == 77 ? 0 : i)"));
  EXPECT_TRUE(tellsApart(V,
                         "double t[100]; for (int i = 0; i < k; ++i) t[i] = "
                         "q[i]; return k > 60 ? t[@] : 0;",
                         "60", "61"));
  EXPECT_TRUE(tellsApart(
      V,
      "double t[100] = {}; for (int i = 0; i < k; ++i) t[i + @] = 1; return 0;",
      "0", "1"));
  EXPECT_TRUE(V.proved("if (k > 0) memcpy(p, q, k * sizeof *p); return 0;",
                       "for (int i = 0; i < k; ++i) p[i] = q[i]; return 0;"));
  EXPECT_TRUE(tellsApart(
      V, "if (k > 50) memset(p, 0, (k - @) * sizeof *p); return 0;", "0", "1"));
}

TEST(Induction, LoopsWithoutPartners) {
  Versions V =
      unaided("static void mirror(double *p, int n) { for (int i = 0; i < n; "
              "++i) p[i] = -p[i]; } void f(double *p, int n, double c)");
  const char *Mirrored = "mirror(p, n); for (int i = 0; i < n; ++i) if (p[i] < "
                         "-c) p[i] = -c; mirror(p, @);";
  const char *Flat = "for (int i = 0; i < n; ++i) if (p[i] > c) p[i] = c;";
  EXPECT_TRUE(V.proved(filled(Mirrored, "n"), Flat));
  EXPECT_TRUE(V.proved(Flat, filled(Mirrored, "n")));
  EXPECT_TRUE(unproved(V, filled(Mirrored, "n > 500 ? 500 : n"), Flat));
  // These are no maps: a round depends on another, or on its number.
  EXPECT_TRUE(unproved(V, "for (int i = 0; i < n; ++i) p[i + 40] = p[i];",
                       "if (n > 0) __builtin_memmove(p + 40, p, n * 8UL);"));
  EXPECT_TRUE(unproved(V, "for (int i = 0; i < n; ++i) p[i] = -p[40];",
                       "c = -p[40]; for (int i = 0; i < n; ++i) p[i] = c;"));
  EXPECT_TRUE(
      unproved(V, "for (int i = 0; i < n; ++i) if (i != 500) p[i] = -p[i];",
               "mirror(p, n);"));
  EXPECT_TRUE(unproved(
      V, "mirror(p, n);",
      "for (int i = 0; i < n; ++i) { if (i == 500) break; p[i] = -p[i]; }"));
  EXPECT_TRUE(unproved(V, "mirror(p, n);",
                       "for (unsigned char i = 0; i < n; ++i) p[i] = -p[i];"));
}

TEST(Induction, OtherwiseTheLengthIsBounded) {
  Versions V{"void f(double *p, int count)"};
  V.Options.LoopBound = 3;
  V.Options.Runs = 50;
  EXPECT_TRUE(V.tested("for (int i = 0; i < count; ++i) p[i] *= 3;",
                       "for (int i = count; i > 0; --i) p[i - 1] *= 3;",
                       "proved only for 'count' up to 3"));
}

TEST(Induction, FixedCounts) {
  Versions V{"int f(const int *p)"};
  EXPECT_TRUE(V.proved(
      "for (int i = 0; i < 24; ++i) if (p[i] == 7) return 1; return 0;",
      "for (int i = 23; i >= 0; --i) if (p[i] == 7) return 1; return 0;"));
  const char *Zeros = "int n = 0; for (int r = 0; r < 5; ++r) for (int c = 0; "
                      "c < 5; ++c) if (!p[5 * r + c]) n += 1; return n;";
  EXPECT_TRUE(V.proved(Zeros, Zeros));
}

TEST(Induction, Recursion) {
  Versions V = unaided("");
  EXPECT_TRUE(V.proved(
      "static double g(int n, double x) { return n > 0 ? g(n - 1, x * 3) - 1 : "
      "x; } double f(int n, double x) { return -g(n, -x); }",
      "double f(int n, double x) { return n > 0 ? f(n - 1, x * 3) + 1 : x; }"));
  EXPECT_TRUE(tellsApart(V, "int f(int n) { return n > 0 ? f(n - 1) + @ : 0; }",
                         "1", "(n != 5000)"));
  EXPECT_TRUE(tellsApart(V,
                         "static int g(int n, int d) { return n > 0 ? g(n - 1, "
                         "d + 1) : @; } int f(int n) { return g(n, 0); }",
                         "0", "d == 5000"));
  EXPECT_TRUE(
      tellsApart(V,
                 "int count; static void g(int n, int d) { if (n > 0) g(n - 1, "
                 "d + 1); count += @; } void f(int n) { g(n, 0); }",
                 "1", "d != 5000"));
  // A call may change a local of its caller.
  EXPECT_TRUE(unproved(
      V,
      "static int g(int n, int *p) { int t = 0; if (n == 50) *p = 1; if (n > "
      "0) g(n - 1, &t); return n == 51 && t; } int f(int n) { int t; return "
      "g(n, &t); }",
      "static int g(int n, int *p) { int t = 0; if (n == 50) *p = 1; if (n > "
      "0) g(n - 1, &t); return 0; } int f(int n) { int t; return g(n, &t); }"));
}

TEST(Induction, Nodes) {
  Versions V = unaided("struct N { N *next; int key; }; void out(N *); int f(N "
                       "*head, N *other)");
  EXPECT_TRUE(tellsApart(
      V, "int i = 0; for (N *p = head; p; p = p->next) p->key = @; return 0;",
      "++i", "++i == 500 ? 0 : i"));
  EXPECT_TRUE(tellsApart(V,
                         "int i = 0; for (N *p = head; p; p = p->next) if (++i "
                         "> 50 && p == other) return @; return 0;",
                         "1", "2"));
  EXPECT_TRUE(tellsApart(
      V, "int i = 0; for (N *p = head; p; p = p->next) out(@); return 0;", "p",
      "++i == 50 ? head : p"));
  EXPECT_TRUE(tellsApart(V,
                         "int i = 0; N **link = &head; while (*link) link = "
                         "&(*link)->next, ++i; *link = @; return 0;",
                         "other", "i == 50 ? nullptr : other"));
}

TEST(Induction, AddressesAreNoNumbers) {
  auto Hides = [](const std::string &Head, const std::string &Text) {
    return unproved(unaided(Head), filled(Text, "abc"), filled(Text, "abd"));
  };
  const std::string Name = "const char *s = \"@\";";
  const std::string Late = Name + "for (int i = 0; i < n; ++i) if (i == 777) "
                                  "__builtin_memcpy(to + i, &s, 8);";
  EXPECT_TRUE(Hides("void f(char *to, int n)", Late));
  EXPECT_TRUE(Hides("void f(long *to, int n)", Late));
  EXPECT_TRUE(Hides("void f(double *to, int n)", Late));
  EXPECT_TRUE(Hides("void f(char (&to)[8], int n)",
                    Name + "for (int i = 0; i < n; ++i) if (i == 777) "
                           "__builtin_memcpy(to, &s, 8);"));
  EXPECT_TRUE(Hides("void f(char *to)", Name + "for (int i = 0; i < 8; ++i) "
                                               "to[i] = ((char *)&s)[i];"));

  const std::string Placed =
      "struct B { virtual int v() { return @; } };"
      "void f(char *to, int n) { for (int i = 0; i < n; ++i) if (i == 99) { "
      "B b; __builtin_memcpy(to, (void *)&b, 8); } }";
  EXPECT_TRUE(unproved(unaided(""), filled(Placed, "1"), filled(Placed, "2")));
}

TEST(Induction, ArraysKeepTheirBounds) {
  const std::string Text = "int k = 40; int t[k]; for (int i = 0; i < n; ++i) "
                           "if (i < @) t[i] = 1;";
  EXPECT_TRUE(unproved(unaided("void f(int n)"), filled(Text, "40"),
                       filled(Text, "41")));
}

TEST(Induction, FlexibleMembers) {
  Versions V = unaided("struct S { int n; double a[]; }; void f(S *s)");
  EXPECT_TRUE(tellsApart(V, "for (int i = 0; i < s->n; ++i) s->a[i] = @;",
                         "-s->a[i]", "i == 500 ? 0 : -s->a[i]"));
}

TEST(Induction, Vectors) {
  Versions V =
      unaided("#include <vector>\nvoid f(std::vector<double> &v, double c)");
  // It takes a run to see that two of its pointers are a range.
  V.Options.Runs = 50;
  EXPECT_TRUE(V.proved(
      "for (double &x : v) { x = -x; if (x < -c) x = -c; x = -x; }",
      "for (auto i = v.begin(); i != v.end(); ++i) if (*i > c) *i = c;"));
}

} // namespace
