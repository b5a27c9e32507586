// An operator on ints stays the built-in one when an enumeration, for which the
// program overloads it, is substituted for an operand.
//
// RUN: %flatten %s %t | FileCheck %s

#include <compare>
#include <cstdio>

#define FLAT [[clang::annotate("symflat")]]

enum Side : unsigned char { Left, Right, Top };
enum Wide : unsigned { Least, Most = 0x80000000 };
enum class Turn { None, Half };
enum Plain : unsigned char { One = 1, Two };
struct Grid {
  enum Axis { X, Y };
  friend int operator*(Axis, int) { return 100; }
};
struct Log {};

int operator+(Side, int) { return 101; }
int operator-(int, const Side &) { return 102; }
int operator-(Side) { return 103; }
int operator~(Side) { return 104; }
int operator<<(Side, int) { return 105; }
bool operator!(Side) { return true; }
bool operator&&(Side, bool) { return true; }
int &operator^=(int &n, Side) { return n = 106; }
std::strong_ordering operator<=>(Side, Side) { return 0 <=> 1; }
unsigned operator/(Wide, unsigned) { return 107; }
bool operator!=(Turn, Turn) { return true; }
Log &operator<<(Log &log, Plain) { return log; }
namespace bits {
enum Flag { Low = 1, High = 2 };
template <typename E> int operator%(E, int) { return 108; }
} // namespace bits

static int add(int a, int b) { return a + b; }
static int subtract(int a, int b) { return a - b; }
static int times(int a, int b) { return a * b; }
static int rest(int a, int b) { return a % b; }
static unsigned divide(unsigned a, unsigned b) { return a / b; }
static int negated(int a) { return -a; }
static int inverted(int a) { return ~a; }
static int shifted(int a, int b) { return a << b; }
static bool below(int a, int b) { return a < b; }
static bool fails(bool a) { return !a; }
static bool both(bool a, bool b) { return a && b; }
static void toggle(int &a, int b) { a ^= b; }
static void show(long n) { std::printf("%ld\n", n); }

// CHECK-LABEL: void overloaded(
// CHECK: static_cast<int>(s) + n
FLAT void overloaded(Side s, Side t, Wide w, Grid::Axis a, bits::Flag f, int n) {
  const int results[] = {subtract(n, s), negated(s),  inverted(s),
                         shifted(s, n),  below(s, t), fails(s),
                         times(a, n),    rest(f, n),  both(s, n > 5)};
  show(add(s, n));
  show(divide(w, 2));
  toggle(n, s);
  show(n);
  for (int result : results)
    show(result);
}

// The opposite of a built-in comparison may be an overloaded one.
FLAT int opposite(Turn a, Turn b, int n) {
  if (a == b) {
  } else {
    n = add(n, 1);
  }
  return n;
}

// Other enumerations need no cast.
// CHECK-LABEL: int plain(
// CHECK-NEXT: return (p << n) + n;
FLAT int plain(Plain p, int n) { return add(shifted(p, n), n); }

int main() {
  overloaded(Top, Right, Most, Grid::Y, bits::High, 3);
  show(opposite(Turn::Half, Turn::Half, 1));
  show(plain(Two, 2));
}
