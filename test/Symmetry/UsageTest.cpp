//===- UsageTest.cpp - The flaws that a change of one name mends ----------===//

#include "Intent/Usage.h"
#include "Parsed.h"

#include <array>

using namespace symflat::mirror;

namespace {

using Counts = std::array<int, 3>;

/// The unread, overwritten and unset values that go with \p New at the mark.
Counts mended(const std::string &Body, const char *New) {
  Parsed File("void use(int); void fill(P *);"
              "void f(P &p, int a, int b, int *v) {" +
              Body + "}");
  const Outline &F = File.Functions.front();
  auto Mark =
      llvm::find_if(F.Tokens, [&](const Token &T) { return File.isMarked(T); });
  Flaws Gone = Usage(F).flawsMended(Mark - F.Tokens.begin(), New);
  return {Gone.Unread, Gone.Overwritten, Gone.Unset};
}

TEST(Usage, Unread) {
  EXPECT_EQ(mended("p.x = a; p.y = /**/a;", "b"), (Counts{1, 0, 0}));
  EXPECT_EQ(mended("p.x = a; p.y = /**/b;", "a"), (Counts{-1, 0, 0}));
  EXPECT_EQ(mended("int c = a, d = b; use(c + /**/c);", "d"),
            (Counts{1, 0, 0}));
}

TEST(Usage, Overwritten) {
  EXPECT_EQ(mended("p.x = a; p./**/x = b;", "y"), (Counts{0, 1, 0}));
  EXPECT_EQ(mended("v[0] = a; v[/**/0] = b;", "[1]"), (Counts{0, 1, 0}));
  for (const char *Body :
       {"p.x = a; p./**/x = p.x + b;", "p.x = a; if (b) p./**/x = b;",
        "p.x = a; fill(&p); p./**/x = b;",
        "p.x = a; if (b) return; p./**/x = b;",
        "P *q = &p; q[a].x = 0; ++a; q[a]./**/x = 0;"})
    EXPECT_EQ(mended(Body, "y"), Counts{}) << Body;
}

TEST(Usage, Unset) {
  EXPECT_EQ(mended("int q[2]; q[/**/0] = a; use(q[1]);", "[1]"),
            (Counts{0, 0, 1}));
  EXPECT_EQ(mended("int q[2]; q[b] = 0; q[/**/0] = a; use(q[1]);", "[1]"),
            Counts{});
}

} // namespace
