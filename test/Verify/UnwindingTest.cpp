//===- UnwindingTest.cpp - Verdicts on exceptions from outside calls ------===//

#include "Verdicts.h"

using namespace symflat;

namespace {

const Versions Guarded{
    "void g(); void log(int) noexcept; [[noreturn]] void fail();"
    "struct Reset { int &r; ~Reset() { r = 0; } };"
    "struct Log { int n; ~Log() { log(n); } };"
    "static void quiet() noexcept { g(); } static void loud() { g(); }"
    "void f(int &b)",
    {.Entry = "f", .Runs = 200}};

TEST(Unwinding, Destructors) {
  const char *Resets = "b = 1; Reset r{b}; g();";
  EXPECT_TRUE(Guarded.differ(Resets, "b = 1; g(); b = 0;", "g() /* throws */"));
  EXPECT_TRUE(Guarded.differ("b = 1; g(); b = 0;", Resets, "out with b = 1"));
  // Only g itself could see what the destructor overwrites.
  EXPECT_TRUE(Guarded.tested(Resets, "b = 0; loud();", "not given"));
  EXPECT_TRUE(Guarded.differ("Log l{1}; loud();", "loud(); log(1);"));
  EXPECT_TRUE(Guarded.differ("Log l{1}; g(); l.n = 2; g(); l.n = 3;",
                             "Log l{1}; g(); g(); l.n = 3;"));
  EXPECT_TRUE(
      Guarded.differ("Log l{1}; if (b) fail();", "if (b) fail(); log(1);"));
  EXPECT_TRUE(Guarded.proved("Log l{1}; for (int i = 0; i < 12; ++i) g();",
                             "Log l{1}; for (int i = 12; i--;) loud();"));
}

TEST(Unwinding, Noexcept) {
  EXPECT_TRUE(Guarded.differ("quiet();", "g();", "terminate"));
  EXPECT_TRUE(Guarded.proved("quiet();", "[]() noexcept { loud(); }();"));
  EXPECT_TRUE(Files.differ("void g(); void f() { g(); }",
                           "void g(); void f() noexcept { g(); }"));
  EXPECT_TRUE(Files.proved("void f() {}", "void f() noexcept {}", "noexcept"));
}

TEST(Unwinding, Handlers) {
  const char *Any = "try { g(); } catch (...) { b = 1; }";
  const char *Int = "try { g(); } catch (int) { b = 1; }";
  EXPECT_TRUE(
      Guarded.proved(Any, "try { loud(); return; } catch (...) {} b = 1;"));
  EXPECT_TRUE(Guarded.differ("g();", Any));
  EXPECT_TRUE(Guarded.differ(Int, Any, "throws another type"));
  EXPECT_TRUE(
      Guarded.differ(Int, "try { g(); } catch (int) { b = 2; }", "throws int"));
  EXPECT_TRUE(Guarded.differ(Int, "try { g(); } catch (long) { b = 1; }"));
  EXPECT_TRUE(Guarded.proved(Int, "try { loud(); } catch (int) { b = 1; }"));
  EXPECT_TRUE(Guarded.tested("try { g(); } catch (int n) { b = n; }",
                             "try { g(); } catch (int n) { b = -n; }",
                             "no proof"));
  EXPECT_TRUE(
      Guarded.tested("try { g(); } catch (...) { throw; }", "g();", "throws"));
}

} // namespace
