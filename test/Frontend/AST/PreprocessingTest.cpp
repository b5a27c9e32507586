//===- PreprocessingTest.cpp - What only the preprocessor sees ------------===//

#include "Parse.h"

using namespace clang;

namespace symflat::frontend {

static std::string unparsed(StringRef Code) {
  return describe(Code, [](Unit &File) {
    std::vector<std::string> Found;
    // Keywords count too, but nothing can be named by one.
    for (StringRef Name : File.Preprocessed.findUnparsedNames())
      if (Name.size() == 1)
        Found.push_back(Name.str());
    return sorted(Found);
  });
}

/// What the body of f has that the AST does not show.
static std::string unshown(StringRef Code) {
  return describe(Code, [](Unit &File) {
    SourceRange Body = functionNamed(File, "f").getBody()->getSourceRange();
    return File.Preprocessed.findPragma(Body).isValid()    ? "pragma"
           : File.Preprocessed.findCounter(Body).isValid() ? "counter"
                                                           : "";
  });
}

TEST(Preprocessing, FindsUnparsedNames) {
  EXPECT_EQ(unparsed("int a; // b"), "");
  EXPECT_EQ(unparsed("#if 0\nint a;\n#else\nint b;\n#endif"), "a");
  EXPECT_EQ(unparsed("#define DROP(x)\nint a; DROP(b)"), "b");
  EXPECT_EQ(unparsed("#define M(x) a(x)\nint b;"), "a");
  EXPECT_EQ(unparsed("#define M(x) a(x)\nint M(int);"), "");
  EXPECT_EQ(unparsed("#define M(x) a(x)\nint M(int);\n#if 0\nM(b)\n#endif"),
            "M a b");
  EXPECT_EQ(unparsed("#pragma unknown a"), "a");
}

TEST(Preprocessing, FindsPragmasAndCounters) {
  EXPECT_EQ(unshown("#define P _Pragma(\"omp barrier\")\nvoid f() { P }"),
            "pragma");
  EXPECT_EQ(unshown("_Pragma(\"omp x\") void f() {} _Pragma(\"omp y\")"), "");
  EXPECT_EQ(unshown("void f() { _Pragma(\"GCC diagnostic push\") }"), "");
  EXPECT_EQ(unshown("int f() { return __COUNTER__; }"), "counter");
  EXPECT_EQ(unshown("#define J(a, b) a##b\n#define N(n) J(v, n)\nvoid f() { "
                    "int N(__COUNTER__); }"),
            "");
  EXPECT_EQ(unshown("#define J(a, b) a##b\n#define N(n) J(v, n)\nvoid f() { "
                    "int N(__COUNTER__); } int k = __COUNTER__;"),
            "counter");
}

} // namespace symflat::frontend
