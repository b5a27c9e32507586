// A name must mean in the entry what it meant in the helper.
//
// RUN: %flatten %s %t | FileCheck %s

#include <cstdio>

#define FLAT [[clang::annotate("symflat")]]
int scale = 10, t_2 = 7;

static int scaled(int v) { int t = v + 1; return t * t * scale + t_2; }
static int limit(int v) { int LIMIT = v * v; return LIMIT + LIMIT; }
#define LIMIT 99
#define STEP 2
static int stepped(int v) { return v + STEP; }
#undef STEP
#define STEP 3

// CHECK-LABEL: int captured(
// CHECK: int t_3 =
// CHECK: ::scale + t_2
// CHECK: LIMIT_2
// CHECK: + 2) + STEP
#pragma GCC diagnostic ignored "-Wshadow"
FLAT int captured(int scale, int t) { return scaled(t) + limit(scale) + stepped(t) + STEP; }

namespace a {
const int k = 1;
int where() { static int calls; return ++calls; }
inline int ask() { return where() + k; }
} // namespace a
namespace b {
const int k = 20;
int where() { return 300; }
// CHECK-LABEL: int other_namespace(
// CHECK: a::where() + a::k
FLAT int other_namespace() { return a::ask() + where() + k; }
} // namespace b

void print(double v) { static int n; std::printf("double %d %g\n", ++n, v); }
void print(const double *v) { static int n; std::printf("constant %d %g\n", ++n, *v); }
void print(double *v) { static int n; std::printf("variable %d %g\n", ++n, *v); }
static void print_number(int v) { print(v); }
static void print_constant(const double &v) { print(&v); }
void print(int v) { static int n; std::printf("int %d %d\n", ++n, v); }

// CHECK-LABEL: void overloads(
// CHECK: print(static_cast<double>(i));
FLAT void overloads(int i, double d) {
  print_number(i);
  print_constant(d);
}

class Account {
  int secret = 4;

public:
  int doubled() { return secret *= 2; }
};

static int declared_later();

// CHECK-LABEL: int out_of_reach(
// CHECK: account.doubled()
// CHECK: declared_later()
FLAT int out_of_reach(Account &account) { return account.doubled() + stepped(declared_later()); }

static int hidden = 5;
static int declared_later() { return hidden++; }

static void greet() { std::puts("π " "\x41" "b"); std::puts("π\t1"); }

// CHECK-LABEL: void strings(
// CHECK: std::puts("π\t1");
FLAT void strings() { greet(); }

typedef long long wide;
static wide square(int v) { return static_cast<wide>(v) * v; }

// CHECK-LABEL: wide aliases(
// CHECK-NEXT: return static_cast<wide>(v) * v;
FLAT wide aliases(int v) { return square(v); }

int main() {
  std::printf("%lld\n", aliases(1 << 20));
  strings();
  Account account;
  overloads(1, 2.5);
  int sum = out_of_reach(account);
  std::printf("%d %d %d\n", captured(3, 4), b::other_namespace(), sum);
}

// CHECK: remark: 'doubled' stays a call because the entry has no access to 'secret'
// CHECK: remark: 'declared_later' stays a call because the entry cannot name 'hidden'
