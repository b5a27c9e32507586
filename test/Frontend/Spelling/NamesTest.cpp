//===- NamesTest.cpp - How an entry can name things -----------------------===//

#include "Parse.h"

using namespace clang;

namespace symflat::frontend {

/// How f can write the last thing that h names, or "nothing".
static std::string nameInEntry(StringRef Code, StringRef Path = "test.cpp") {
  return describe(
      Code,
      [](Unit &File) {
        const Names Scope(File.PP, functionNamed(File, "f"), "");
        return Scope
            .spell(*referencesIn(*functionNamed(File, "h").getBody())
                        .back()
                        .Target)
            .value_or("nothing");
      },
      Path);
}

/// How f can declare an x of the type that h returns, or "nothing".
static std::string typeInEntry(StringRef Code, StringRef Path = "test.cpp") {
  return describe(
      Code,
      [](Unit &File) {
        const Names Scope(File.PP, functionNamed(File, "f"), "");
        std::optional<ir::Declarator> Spelled =
            Scope.spell(functionNamed(File, "h").getReturnType());
        return Spelled ? Spelled->declare("x") : "nothing";
      },
      Path);
}

/// Which of a, b and c a new local of f cannot be called.
static std::string taken(StringRef Code) {
  return describe(Code, [](Unit &File) {
    const FunctionDecl &F = functionNamed(File, "f");
    Entry Described;
    Described.Body.Begin =
        File.AST.getSourceManager().getFileOffset(F.getBody()->getBeginLoc());
    File.InView.describe(F, Names(File.PP, F, "").Shadowing, Described);
    std::vector<std::string> Found;
    llvm::copy_if(std::array{"a", "b", "c"}, std::back_inserter(Found),
                  Described.IsNameTaken);
    return sorted(Found);
  });
}

TEST(Names, QualifyOnlyWhereNeeded) {
  EXPECT_EQ(nameInEntry("int g; int h() { return g; } void f() {}"), "g");
  EXPECT_EQ(nameInEntry("int g; int h() { return g; } void f(int g) {}"),
            "::g");
  EXPECT_EQ(
      nameInEntry("namespace n { int g; int h() { return g; } } void f() {}"),
      "n::g");
  EXPECT_EQ(
      nameInEntry("int g; int h() { return g; } void f(int g) {}", "test.c"),
      "nothing");
  EXPECT_EQ(nameInEntry("void f() {} int g; int h() { return g; }"), "nothing");
  EXPECT_EQ(nameInEntry(
                "class S { static int g; int h() { return g; } }; void f() {}"),
            "nothing");
  EXPECT_EQ(
      nameInEntry("int g; int h() { return g; }\n#define g 1\nvoid f() {}"),
      "nothing");
}

TEST(Names, SpellTypes) {
  EXPECT_EQ(
      typeInEntry("typedef float real; real h() { return 0; } void f() {}"),
      "real x");
  EXPECT_EQ(typeInEntry("int (*h())[2] { return 0; } void f() {}"),
            "int (*x)[2]");
  EXPECT_EQ(typeInEntry("struct S *h() { return 0; } void f() {}", "test.c"),
            "struct S *x");
  EXPECT_EQ(typeInEntry("auto h() { struct L {}; return L(); } void f() {}"),
            "nothing");
  EXPECT_EQ(
      typeInEntry(
          "template <long> struct S {}; S<1> h() { return {}; } void f() {}"),
      "S<1> x");
  EXPECT_EQ(typeInEntry("template <auto...> struct S {}; S<1, 2L> h() { return "
                        "{}; } void f() {}"),
            "S<1, static_cast<long>(2)> x");
}

TEST(Names, AreTakenByWhatIsInView) {
  EXPECT_EQ(taken("int a; void b(); void f(int c) {}"), "a c");
  EXPECT_EQ(
      taken("struct B { int a; }; struct D : B { void b(); void f() {} };"),
      "a b");
  EXPECT_EQ(taken("#define a\n#define b\n#undef b\nvoid f() {}\n#define c"),
            "a");
}

} // namespace symflat::frontend
