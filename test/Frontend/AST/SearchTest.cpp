//===- SearchTest.cpp - Finding things in the AST -------------------------===//

#include "Parse.h"

using namespace clang;

namespace symflat::frontend {

/// The functions that nothing outside the translation unit can use.
static std::string privates(StringRef Code, StringRef Path = "test.cpp") {
  return describe(
      Code,
      [](Unit &File) {
        std::vector<std::string> Found;
        for (const FunctionDecl *F : File.Code.Functions)
          if (File.Code.isPrivate(*F))
            Found.push_back(F->getNameAsString());
        return sorted(Found);
      },
      Path);
}

/// The variables that f uses other than by reading them.
static std::string notJustRead(StringRef Code) {
  return describe(Code, [](Unit &File) {
    std::vector<std::string> Found;
    for (const Decl *D : findNotJustRead(functionNamed(File, "f").getBody()))
      Found.push_back(cast<NamedDecl>(D)->getNameAsString());
    return sorted(Found);
  });
}

/// The functions that only implicit code refers to.
static std::string implicitlyCalled(StringRef Code) {
  return describe(Code, [](Unit &File) {
    std::vector<std::string> Found;
    for (const Reference &Use : findImplicitReferences(File.AST))
      if (isa<FunctionDecl>(Use.Target) &&
          llvm::none_of(File.Code.References, [&](const Reference &Written) {
            return Written.Target == Use.Target;
          }))
        Found.push_back(Use.Target->getNameAsString());
    return sorted(Found);
  });
}

TEST(Search, KnowsWhatIsPrivate) {
  EXPECT_EQ(
      privates("static void a() {} void b() {} namespace { void c() {} }"),
      "a c");
  EXPECT_EQ(privates("static void a() {}", "test.hpp"), "");
  EXPECT_EQ(privates("static void a() {} static void b() {} void c() "
                     "__attribute__((alias(\"_ZL1av\")));"),
            "b");
  EXPECT_EQ(
      privates("static void a() {} static void b() {} __asm__(\".set c, a\");",
               "test.c"),
      "b");
}

TEST(Search, TellsReadsFromOtherUses) {
  EXPECT_EQ(notJustRead("int f(int a, int b) { b = a; return (a); }"), "b");
  EXPECT_EQ(
      notJustRead(
          "struct P { int v[2]; }; int *f(P p, P q) { return q.v + p.v[1]; }"),
      "q");
}

TEST(Search, FindsImplicitCalls) {
  EXPECT_EQ(implicitlyCalled("struct R {}; int *begin(R), *end(R); void f(R r) "
                             "{ for (int a : r); }"),
            "begin end");
  EXPECT_EQ(
      implicitlyCalled(
          "# 1 \"lib.h\" 3\ntemplate <class T> void run(T t) { h(t); }\n# 3 "
          "\"test.cpp\"\nstruct S {}; void h(S); void f() { run(S()); }"),
      "h");
}

} // namespace symflat::frontend
