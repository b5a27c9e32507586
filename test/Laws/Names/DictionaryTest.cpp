//===- DictionaryTest.cpp - Words, and what transformations make of them --===//

#include "Names/Dictionary.h"

#include "llvm/ADT/StringExtras.h"
#include "gtest/gtest.h"

using namespace llvm;
using namespace symflat::laws;

namespace {
/// A function that has the names \p Locals, in which each "a:b" of \p Cells
/// says that b stands where the source has a.
class Words {
public:
  Words(StringRef Cells, StringRef Locals = "") {
    for (StringRef Name : split(Locals, ' '))
      Known.add(Name);
    for (StringRef Pair : split(Cells, ' ')) {
      Known.add(Pair.split(':').first);
      Known.compare(Pair.split(':').first, Pair.split(':').second);
    }
    for (StringRef Pair : split(Cells, ' '))
      Learnt.add(Known.split(Pair.split(':').first),
                 Known.split(Pair.split(':').second));
  }
  std::string operator()(StringRef Name, ArrayRef<Clue> Clues = {}) const {
    return Learnt.translate(Name, Clues);
  }

  Vocabulary Known;

private:
  Dictionary Learnt{Known};
};

TEST(Dictionary, KeepsTheWayThatWordsAreJoined) {
  const Words Swap("x0:y0 y0:x0");
  EXPECT_EQ(Swap("dx"), "dy");
  EXPECT_EQ(Swap("x_step"), "y_step");
  EXPECT_EQ(Swap("stepY"), "stepX");
  EXPECT_EQ(Swap("XMin"), "YMin");
  EXPECT_EQ(Swap("MAX_X"), "MAX_Y");
  EXPECT_EQ(Swap("ystep"), "xstep");
  EXPECT_EQ(Swap("oldx2"), "oldy2");
  EXPECT_EQ(Swap("_x_"), "_y_");
}

TEST(Dictionary, LeavesOrdinaryWordsAlone) {
  const Words Swap("x0:y0 y0:x0 w:h h:w left:top top:left", "i");
  for (StringRef Name : {"max", "index", "idx", "box", "delay", "entry", "year",
                         "xor", "hi", "row", "stop", "next", "extent"})
    EXPECT_EQ(Swap(Name), Name);
}

TEST(Dictionary, FindsWordsByTheOtherNames) {
  EXPECT_EQ(Words("x:y y:x", "foox")("foox"), "foox");
  EXPECT_EQ(Words("x:y y:x", "foox fooy")("foox"), "fooy");
  EXPECT_EQ(Words("srcw:srch srch:srcw", "dw dh")("dw"), "dh");
}

TEST(Dictionary, LearnsARotation) {
  const Words Turn("xwest:ysouth ynorth:xwest xeast:ynorth ysouth:xeast");
  EXPECT_EQ(Turn("westproduct"), "southproduct");
  EXPECT_EQ(Turn("gapNorth"), "gapWest");
  EXPECT_EQ(Turn("x_east"), "y_north");
}

TEST(Dictionary, AsksTheNameAndTheValueWhereCellsDisagree) {
  const Words Mirror("xmin:xmax xmax:xmin ymin:ymin ymax:ymax");
  EXPECT_EQ(Mirror("to_xmin"), "to_xmax");
  EXPECT_EQ(Mirror("to_ymin"), "to_ymin");
  EXPECT_EQ(Mirror("to_min"), "to_min");
  EXPECT_EQ(Mirror("to_min", {{{"x", "max"}, true}}), "to_max");
}

TEST(Dictionary, KeepsAWordThatTheValueBearsOut) {
  const Words Swap("x:y y:x");
  EXPECT_EQ(Swap("pad_x", {{{"margin", "x"}, false}}), "pad_x");
  EXPECT_EQ(Swap("out_x", {{{"x"}, true}}), "out_x");
  EXPECT_EQ(Swap("out_x", {{{"x"}, true}, {{"y"}, true}}), "out_y");
}

TEST(Dictionary, ChangesANumberOnlyOnEvidence) {
  const Words Reverse("x0:x1 x1:x0");
  EXPECT_EQ(Reverse("t0"), "t0");
  EXPECT_EQ(Reverse("t0", {{{"x", "1"}, true}}), "t1");
}

TEST(Dictionary, LeavesWordsThatMeanNothingInTheOutput) {
  EXPECT_EQ(Words("u:x v:y")("du"), "du");
}

TEST(Vocabulary, NamesANegative) {
  EXPECT_EQ(Words("x:x", "two_words").Known.negative("gap"), "neg_gap");
  EXPECT_EQ(Words("x:x", "twoWords").Known.negative("gap"), "negGap");
  EXPECT_EQ(Vocabulary().negative("GAP"), "NEG_GAP");
  EXPECT_EQ(Vocabulary().negative("negGap"), "gap");
  EXPECT_EQ(Vocabulary().negative("minus_b"), "b");
}
} // namespace
