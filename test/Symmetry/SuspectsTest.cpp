//===- SuspectsTest.cpp - What the text alone says ------------------------===//

#include "Intent/Suspects.h"
#include "Parsed.h"

using namespace symflat::mirror;

namespace {

/// The replacement for the likeliest suspect of the last function, or of the
/// last two if they are twins. It must be at the mark. Empty if there is none.
std::string mend(const std::string &Code) {
  Parsed File(Code);
  const Outline &Last = File.Functions.back();
  const Outline &Before =
      File.Functions.end()[File.Functions.size() > 1 ? -2 : -1];
  Reader Texts(File.Functions);
  Reading Read = mayBeTwins(Before, Last) ? Texts.read(Before, &Last)
                                          : Texts.read(Last, nullptr);
  if (Read.Suspects.empty() || Read.Suspects.front().Is == Suspect::Faint)
    return "";
  const Suspect &S = Read.Suspects.front();
  if (!File.isMarked(*S.Odd))
    return "not at the mark";
  return S.Replacement +
         (S.OtherReplacement.empty() ? "" : " or " + S.OtherReplacement);
}

std::string mendIn(const std::string &Body) {
  return mend("void f(P &r, P a, P b, int *v, int width, int height) {" + Body +
              "}");
}

TEST(Suspects, TheStatementKeepsToItsAxis) {
  EXPECT_EQ(mendIn("r.x = a.x + b.x; r.y = a.y + b./**/x;"), "y");
  EXPECT_EQ(mendIn("r.x = a.x + b./**/y; r.y = a.y + b.y;"), "x");
  EXPECT_EQ(mendIn("r.x = v[0] - a.x; r.y = v[/**/0] - a.y;"), "1");
  EXPECT_EQ(mendIn("r.x = a.x + b.x; r.y = a.y + b.y;"), "");
}

TEST(Suspects, TwoAxesAreNotCompared) {
  EXPECT_EQ(mendIn("if (a.x >= width) return; if (a.y >= /**/width) return;"
                   "*v = a.y * width + a.x + height;"),
            "height");
}

TEST(Suspects, AThirdSiblingVotes) {
  EXPECT_EQ(mendIn("if (a.x /**/> r.x) r.x = a.x; if (a.y < r.y) r.y = a.y;"
                   "if (a.z < r.z) r.z = a.z;"),
            "<");
  EXPECT_EQ(mend("int sizeX(P a, P b) { return a.x - b.x; }"
                 "int sizeY(P a, P b) { return a.y - /**/a.y; }"
                 "int sizeZ(P a, P b) { return a.z - b.z; }"),
            "b");
}

TEST(Suspects, TwoAloneAreBothNamed) {
  EXPECT_EQ(mendIn("if (a.x < r.x) r.x = a.x; if (a.y /**/> r.y) r.y = a.y;"),
            "< or >");
}

TEST(Suspects, TwinsAreBlamedByTheirNames) {
  EXPECT_EQ(mend("Node *leftmost(Node *n) { while (n->left) n = n->/**/right; }"
                 "Node *rightmost(Node *n) { while (n->right) n = n->right; }"),
            "left");
}

TEST(Suspects, Initializers) {
  EXPECT_EQ(mend("struct S { int x, y; S(P p) : x(p.x), y(p./**/x) {} };"),
            "y");
}

TEST(Suspects, IdiomsAreLeftAlone) {
  EXPECT_EQ(
      mendIn("r.x = (a.x - width) / height; r.y = (a.y - height) / height;"),
      "");
  EXPECT_EQ(mendIn("r.x = a.x / a.z; r.y = a.y / a.z;"), "");
  EXPECT_EQ(mendIn("r.x = b.x + a.x; r.y = b.y - a.y;"), "");
}

} // namespace
