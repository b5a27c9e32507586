//===- WordsTest.cpp - The words in names that come in pairs --------------===//

#include "Intent/Words.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

using namespace symflat::mirror;

namespace {

std::string words(const char *Name) {
  return llvm::join(splitWords(Name), " ");
}

bool exchanges(Renaming::Kind Is, const char *Name, const char *Image) {
  return llvm::any_of(knownRenamings(), [&](const Renaming &By) {
    return By.Is == Is && llvm::is_contained(By.imagesOf(Name), Image);
  });
}

TEST(Words, Split) {
  EXPECT_EQ(words("m_xMin2"), "m x Min 2");
  EXPECT_EQ(words("HScale"), "H Scale");
  EXPECT_EQ(words("maxwidth"), "max width");
  EXPECT_EQ(words("dy"), "d y");
  EXPECT_EQ(words("[1][]"), "[1][]");
}

TEST(Words, ImagesKeepTheirCase) {
  EXPECT_TRUE(exchanges(Renaming::Axes, "m_maxWidth", "m_maxHeight"));
  EXPECT_TRUE(exchanges(Renaming::Axes, "PAD_LEFT", "PAD_TOP"));
  EXPECT_TRUE(exchanges(Renaming::Axes, "dx", "dz"));
  EXPECT_TRUE(exchanges(Renaming::Sides, "xmin", "xmax"));
  EXPECT_TRUE(exchanges(Renaming::Operands, "weight1", "weight2"));
  EXPECT_FALSE(exchanges(Renaming::Axes, "xmin", "xmax"));
  EXPECT_FALSE(exchanges(Renaming::Axes, "width", "Height"));
}

TEST(Words, AxesAndOrder) {
  EXPECT_EQ(axisOf("top"), 1U);
  EXPECT_EQ(axisOf("[2]"), 2U);
  EXPECT_FALSE(axisOf("height"));
  EXPECT_TRUE(comesBefore("minX", "maxX"));
  EXPECT_FALSE(comesBefore("dy", "dx"));
}

} // namespace
