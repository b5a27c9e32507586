//===- TextTest.cpp - Tests of edits, diffs and the search for names ------===//

#include "symflat/Emit/Emit.h"

#include <gtest/gtest.h>

namespace symflat::emit {
namespace {

std::string edited(llvm::StringRef Original, std::vector<Edit> Edits) {
  return applyEdits(Original, std::move(Edits), {"/no/such/folder/input.cpp"})
      .Text;
}

TEST(Edits, FormatOnlyTheInsideOfTheNewText) {
  EXPECT_EQ(edited("int  a ;\nvoid  f( ) {}  //  x\n",
                   {{20, 22, {"{\ng( 1 );\nh();\n}"}, true}}),
            "int  a ;\nvoid  f( ) {\n  g(1);\n  h();\n}  //  x\n");
}

TEST(Edits, UseTheLineEndsOfTheFile) {
  EXPECT_EQ(edited("a\r\nb\r\n", {{3, 4, {"c\nd"}}}), "a\r\nc\r\nd\r\n");
}

TEST(Edits, DropOneThatLiesInAnother) {
  EXPECT_EQ(edited("abcdef", {{2, 3, {"X"}}, {1, 5, {"Y"}}, {1, 1, {"Z"}}}),
            "aZYf");
}

TEST(Diff, HasOneHunkForEachDistantChange) {
  EXPECT_EQ(unifiedDiff("f", "a\n", "a\n"), "");
  EXPECT_EQ(
      unifiedDiff("f", "a\n1\n2\n3\n4\n5\n6\n7\nb", "1\n2\n3\n4\n5\n6\n7\nc"),
      "--- f\t(original)\n+++ f\t(flattened)\n"
      "@@ -1,4 +1,3 @@\n-a\n 1\n 2\n 3\n"
      "@@ -6,4 +5,4 @@\n 5\n 6\n 7\n-b\n\\ No newline at end of file\n+c\n\\ "
      "No newline at end of file\n");
}

TEST(Names, LeaveOutMembersLiteralsAndComments) {
  std::string Found;
  forEachName(
      "f(a.x, p->y, \"s \\\" t\", 'c', 1e5f, 1'000 + n) /* b */ // d\n+ e",
      [&](llvm::StringRef Name) { Found += Name; });
  EXPECT_EQ(Found, "fapne");
}

} // namespace
} // namespace symflat::emit
