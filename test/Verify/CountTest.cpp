//===- CountTest.cpp - What counts as which operation ---------------------===//

#include "symflat/Verify/Count.h"

#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

using namespace symflat;

namespace {

/// The counts of f that are not zero, or the error.
std::string counts(const std::string &Code, const char *Arguments,
                   const char *Path = "input.cpp") {
  ArgumentRow Row{splitArguments(Arguments), "row"};
  auto Rows = countOperations({Path, Code}, "f", Row);
  if (!Rows)
    return toString(Rows.takeError());
  std::vector<std::string> Parts;
  for (auto [Name, Count] : llvm::zip(OperationNames, Rows->front()))
    if (Count)
      Parts.push_back(std::to_string(Count) + " " + Name.str());
  return llvm::join(Parts, ", ");
}

TEST(Count, EachOperatorOnce) {
  for (std::string Type : {"int", "unsigned", "float", "double"})
    for (const char *Path : {"input.c", "input.cpp"})
      EXPECT_EQ(counts("typedef " + Type +
                           " T; T g(T a) { return a; }"
                           "T f(T a, T b) { if (a < b) a = g(-a * b); "
                           "return a / b + a - b; }",
                       "1,2", Path),
                "1 compare, 1 add, 1 subtract, 1 multiply, 1 divide, 1 negate, "
                "1 assign, 1 call");
}

TEST(Count, FollowsThePathTaken) {
  const char *Loop =
      "int f(int n) { int s = 0; while (n > 0) { s += n; --n; } return s; }";
  EXPECT_EQ(counts(Loop, "0"), "1 compare, 1 assign");
  EXPECT_EQ(counts(Loop, "3"), "4 compare, 3 add, 3 subtract, 7 assign");
}

TEST(Count, LeavesOutWhatTheSourceDoesNotSay) {
  EXPECT_EQ(
      counts("int f(int a) { if (a) return -1; return !a; }", "1", "input.c"),
      "");
  EXPECT_EQ(counts("int g(const int &a, bool) { return a; } int f() { return "
                   "g(1, true); }",
                   ""),
            "1 call");
  EXPECT_EQ(counts("struct P { double x, y; }; P g(P p) { return p; }"
                   "void f(P &a) { P b = g(a); a = b; }",
                   "1,2"),
            "2 assign, 1 call");
}

TEST(Count, AssignsToAnyVariable) {
  for (const char *Path : {"input.c", "input.cpp"})
    for (std::string Members : {"x, y", "x, y, z"})
      EXPECT_EQ(counts("struct P { double " + Members +
                           "; }; struct P f(double a) {"
                           "struct P r; r.x = a; r.y = a; return r; }",
                       "1", Path),
                "2 assign");
  EXPECT_EQ(
      counts("int f(int a) { int retval = a, coerced = a; return retval; }",
             "1"),
      "2 assign");
  EXPECT_EQ(counts("void f(int a) { int retval = a; }", "1"), "1 assign");
}

TEST(Count, BindsValues) {
  const char *Code = "struct P { int x, y; }; int limit = 5; extern int other;"
                     "struct S { int k; int f(P p, const int *q); };"
                     "int S::f(P p, const int *q) { if (!q) return other;"
                     "return p.y < limit ? -q[1] : k * k; }";
  EXPECT_EQ(counts(Code, "{1,2},{3,4}"), "1 compare, 1 negate");
  EXPECT_EQ(counts(Code, "1,9,3,k=2"), "1 compare, 1 multiply");
  EXPECT_EQ(counts(Code, "limit=0,this={2},q=3,p={1,2}"),
            "1 compare, 1 multiply");
  EXPECT_EQ(counts(Code, "1,2,NULL,other=1"), "");
  EXPECT_EQ(counts(Code, "1,2,3"),
            "row: the function reads 'q[1]', which has no "
            "value; give it one with q[1]=VALUE");
}

TEST(Count, RefusesRowsThatDoNotFit) {
  const char *Code = "int f(int a, unsigned char b) { return a / b; }";
  EXPECT_EQ(counts(Code, "1"), "row: too few values: 'b' needs 1");
  EXPECT_EQ(counts(Code, "1,2,3"),
            "row: too many values: no parameter is left for '3'");
  EXPECT_EQ(counts(Code, "1.5,2"),
            "row: '1.5' is not a value that 'a' can hold");
  EXPECT_EQ(counts(Code, "1,256"),
            "row: '256' is not a value that 'b' can hold");
  EXPECT_EQ(counts(Code, "1,2,c=3"), "row: the function has no input 'c'");
  EXPECT_EQ(counts(Code, "1,0"), "row: on this input the function divides an "
                                 "integer by zero at input.cpp:1");
}

} // namespace
