// Code that runs without being written where it runs.
// RUN: %flatten %s %t --keep=bound --keep=inherited --keep=filled --keep=cleaned --keep=parted \
// RUN:   --keep=locate --keep=print --keep=destroyed --keep=stored --keep=closed | FileCheck %s

#include <cstdio>
#include <functional>
#include <span>
#include <tuple>
#include <vector>

#define ENTRY [[clang::annotate("symflat")]]

int state = 3;
static void mirror(int &x) { x = -x; }
#define MIRRORED(call) mirror(state); int seen = call; mirror(state); return seen

static int sum(int depth, int step = state) { return depth ? sum(depth - 1, step) + step : 0; }
ENTRY int defaultArgument() { MIRRORED(sum(2)); }

static int next() { return state++; }
static int deep(int depth, int id = next()) { return depth ? deep(depth - 1, id) : id; }
ENTRY int defaultCall() {
  int before = state;
  int id = deep(1);
  return before * 100 + id * 10 + state;
}

struct Wide {
  int values[40];
  int copy = state;
};
ENTRY int defaultMember() {
  mirror(state);
  Wide wide{{1}};
  mirror(state);
  return wide.copy;
}

struct Reader {
  int value;
  Reader(int factor = 1) : value(state * factor) {}
};
struct Heir : Reader {
  using Reader::Reader;
};
int inherited() { return Heir(2).value; }
ENTRY int inheritedConstructor() { MIRRORED(inherited()); }

int filled() {
  Reader readers[3] = {};
  return readers[2].value;
}
ENTRY int arrayFiller() { MIRRORED(filled()); }

static void show(int *) { std::printf("cleanup %d\n", state); }
int cleaned() {
  [[gnu::cleanup(show)]] int local = 0;
  return local;
}
ENTRY int cleanupAttribute() { MIRRORED(cleaned()); }

struct Point {
  int x, y;
} origin{1, 2};
auto &[originX, originY] = origin;
int bound() { return originX; }
ENTRY int globalBinding() {
  mirror(origin.x);
  int seen = bound();
  mirror(origin.x);
  return seen;
}

struct Single {
  template <std::size_t> int get() const { return state; }
};
template <> struct std::tuple_size<Single> : std::integral_constant<std::size_t, 1> {};
template <> struct std::tuple_element<0, Single> {
  using type = int;
};
int parted() {
  auto [only] = Single();
  return only;
}
ENTRY int tupleBinding() { MIRRORED(parted()); }

struct Loud {
  int *out;
  ~Loud() { *out = state; }
};
struct Holder {
  Loud member;
  ~Holder() {}
};
int destroyed() {
  int seen = 0;
  union Storage {
    Holder holder;
    ~Storage() {}
  } storage{{{&seen}}};
  storage.holder.~Holder();
  return seen;
}
ENTRY int memberDestructor() { MIRRORED(destroyed()); }

int closed() {
  return [copy = state](auto factor) { return copy * factor; }(2);
}
ENTRY int initCapture() { MIRRORED(closed()); }

[[gnu::const]] int *locate() { return &state; }
static int fetch(int depth, int *from) { return depth ? fetch(depth - 1, from) : *from; }
ENTRY int constFunction() { MIRRORED(fetch(1, locate())); }

int announce() { return std::printf("first use\n"); }
thread_local int lazy = announce();
static int negatedLazy() { return -lazy; }
ENTRY int threadLocal() {
  int value = negatedLazy();
  std::printf("after\n");
  return value;
}

// One that is initialized by a constant is like any other variable.
thread_local int eager = 4;
// CHECK-LABEL: int constantThreadLocal(
// CHECK-NEXT: eager > 0
ENTRY int constantThreadLocal() {
  mirror(eager);
  int below = eager < 0;
  mirror(eager);
  return below;
}

// A constructor that counts must run no more often than it did.
int made = 0;
struct Numbered {
  int value;
  Numbered(int id = ++made) : value(id) {}
};
static Numbered negated(Numbered n) {
  mirror(n.value);
  return n;
}
ENTRY int countedConstructor(int start) {
  std::pair<Numbered, int> both{Numbered(start), 1};
  return negated(negated(both.first)).value * 10 + made;
}

// Nor may one run that the class does not offer.
struct Given {
  int value;
  Given() = delete;
  Given(int start) : value(start) {}
};
struct Withheld {
  int value;
  Withheld(int start) : value(start) {}

private:
  Withheld() : value(0) {}
};
void print(Given &a, Withheld &b);
ENTRY void noDefault(int a) {
  mirror(a);
  Given given(a);
  Withheld withheld(a);
  print(given, withheld);
}
void print(Given &a, Withheld &b) { std::printf("%d %d\n", a.value, b.value); }

// Each round has its own, as none can be declared first and assigned later.
struct Sample {
  int value;
  explicit Sample(int factor) : value(state * factor) {}
};
ENTRY int samples() {
  int total = 0;
  for (int round = 1; round != 3; ++round) {
    mirror(state);
    Sample sample(round);
    total += sample.value;
  }
  return total;
}

// References that library objects hold.
ENTRY int tied(int a, int b) {
  auto both = std::tie(a, b);
  mirror(a);
  int seen = std::get<0>(both);
  mirror(a);
  return seen;
}
ENTRY int tiedReference(int &a) {
  auto both = std::tie(a, state);
  mirror(a);
  mirror(state);
  int seen = std::get<0>(both) * 10 + std::get<1>(both);
  mirror(state);
  mirror(a);
  return seen;
}
ENTRY int wrapped(int &a) {
  auto reference = std::ref(a);
  mirror(a);
  int seen = reference.get();
  mirror(a);
  return seen;
}
ENTRY int viewed(int *values) {
  std::span<int> view(values, 2);
  mirror(values[0]);
  int seen = view.front() * 10 + view[0];
  mirror(values[0]);
  return seen;
}
ENTRY int wrappedTwice(int &a) {
  std::vector<std::reference_wrapper<int>> both{a, a};
  int &first = both.at(0).get();
  int &second = both.at(1).get();
  mirror(first);
  int seen = second;
  mirror(first);
  return seen;
}
struct Slot {
  int *target;
};
int &stored(Slot &slot) { return *slot.target; }
ENTRY int slotted(Slot &slot, int &a) {
  slot.target = &a;
  mirror(a);
  int seen = stored(slot);
  mirror(a);
  return seen;
}

int main() {
  int values[2] = {5, 6};
  Slot slot{};
  noDefault(2);
  for (auto *entry : {defaultArgument, defaultCall, defaultMember, inheritedConstructor, arrayFiller,
                      cleanupAttribute, globalBinding, tupleBinding, memberDestructor, initCapture,
                      constFunction, samples, threadLocal, constantThreadLocal})
    std::printf("%d\n", entry());
  std::printf("%d %d\n", countedConstructor(7), wrappedTwice(values[0]));
  std::printf("%d %d %d\n", tied(1, 2), tiedReference(values[0]), wrapped(values[0]));
  std::printf("%d %d\n", viewed(values), slotted(slot, values[1]));
}
