//===- harness.cpp - Runs generated programs against their flat forms -----===//
//
// Usage: harness RUNS ORIGINAL.so FLAT.so default|exact NAME...
//
// Each library defines run_NAME, and calls the functions below. They record
// every value that leaves a program, and the two records are compared. The
// libraries are built with -fsanitize checks, whose handlers are here too.
//
// Prints a line for each name: "NAME same DEFINED_RUNS" or "NAME KIND DETAILS".
//
//===----------------------------------------------------------------------===//

#include <algorithm>
#include <bit>
#include <cmath>
#include <csetjmp>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <limits>
#include <string>
#include <sys/time.h>
#include <thread>
#include <utility>
#include <vector>

namespace {

enum Ending {
  Returned,
  Undefined,
  /// An overflow to exactly minus the type's minimum.
  NegatedMinimum,
  Crashed,
  TimedOut,
  OutOfCells,
};

/// An object that outside calls read and write.
struct Reachable {
  void *Address;
  double (*Read)(void *);
  void (*Change)(void *);
};

struct Run {
  uint64_t Random = 0;
  std::vector<double> Inputs, Record;
  std::vector<Reachable> Shared, Lent;
  unsigned Cells = 0;
  bool UsedThreadLocals = false;
};

Run Now;
thread_local sigjmp_buf Escape;
int RunNumber;
/// If an argument ends in ":1,2.5,NAN", its inputs are drawn from that list.
std::vector<long double> Pool;

/// SplitMix64.
uint64_t draw(uint64_t Bound) {
  uint64_t Z = Now.Random += 0x9e3779b97f4a7c15;
  Z = (Z ^ (Z >> 30)) * 0xbf58476d1ce4e5b9;
  Z = (Z ^ (Z >> 27)) * 0x94d049bb133111eb;
  return (Z ^ (Z >> 31)) % Bound;
}

/// Runs take turns: a grid that gives ties and zeros, a wider grid, fractions
/// that round, and special values.
template <typename T> T input() {
  using Limits = std::numeric_limits<T>;
  int Style = RunNumber % 4;
  int Reach = Style == 0 ? 1 : Style == 2 ? 40 : 4;
  auto Value = static_cast<T>(static_cast<int>(draw(2 * Reach + 1)) - Reach);
  if constexpr (Limits::is_iec559) {
    const T Special[] = {0, Limits::infinity(), Limits::quiet_NaN(),
                         Limits::denorm_min(), Limits::max()};
    if (Style == 2)
      Value /= 7;
    if (Style == 3 && draw(3) == 0)
      Value = Special[draw(std::size(Special))];
    if (draw(2))
      Value = -Value;
  } else if (Style == 3 && draw(4) == 0) {
    const T Special[] = {Limits::min(), Limits::min() + 1, Limits::max(),
                         Limits::min() / 2, Limits::max() / 2 + 1};
    Value = Special[draw(std::size(Special))];
  }
  if (!Pool.empty()) {
    long double Given = Pool[draw(Pool.size())];
    if (!Limits::is_iec559 && Given >= Limits::max())
      Value = Limits::max();
    else if (Limits::is_iec559 || Given >= Limits::min())
      Value = static_cast<T>(Given);
  }
  Now.Inputs.push_back(static_cast<double>(Value));
  return Value;
}

/// Neither access depends on the sign of a zero, which may differ by default.
template <typename T> Reachable reach(T *Object) {
  return {Object,
          [](void *P) { return static_cast<double>(*static_cast<T *>(P)); },
          [](void *P) { *static_cast<T *>(P) = *static_cast<T *>(P) / 2 + 1; }};
}

void recordCall(std::initializer_list<double> Values, bool Disturbs = false) {
  Now.Record.insert(Now.Record.end(), Values);
  for (const auto *Objects : {&Now.Shared, &Now.Lent})
    for (const Reachable &Object : *Objects) {
      Now.Record.push_back(Object.Read(Object.Address));
      if (Disturbs)
        Object.Change(Object.Address);
    }
}

template <typename T> void touch(T *Object) {
  recordCall({101, static_cast<double>(*Object)});
  reach(Object).Change(Object);
}

template <typename T> T *newCell() {
  static T Cells[64];
  if (Now.Cells == std::size(Cells))
    siglongjmp(Escape, OutOfCells);
  recordCall({102});
  T *Cell = &Cells[Now.Cells++];
  *Cell = input<T>();
  Now.Shared.push_back(reach(Cell));
  return Cell;
}

Ending execute(void (*Program)(), int Number, Run &Result) {
  Now = Run();
  Now.Random = RunNumber = Number;
  auto How = static_cast<Ending>(sigsetjmp(Escape, /*savemask=*/0));
  if (How == Returned)
    Program();
  Result = std::move(Now);
  return How;
}

bool agree(double A, double B, bool Exact) {
  if (std::isnan(A) || std::isnan(B))
    return std::isnan(A) && std::isnan(B);
  return A == B && (!Exact || std::signbit(A) == std::signbit(B));
}

std::string list(const std::vector<double> &Values) {
  std::string Text;
  for (size_t I = 0; I != Values.size() && I != 24; ++I) {
    char Number[32];
    std::snprintf(Number, sizeof Number, " %.17g", Values[I]);
    Text += Number;
  }
  return Text;
}

/// What the sanitizer's handlers are told about an operation.
struct CheckData {
  const char *File;
  uint32_t Line, Column;
  /// The second holds the type's width: its bits if it is floating, and
  /// otherwise 2 * log2(bits) + is_signed.
  const uint16_t *Type;
  /// Only for a conversion.
  const uint16_t *ResultType;
};

template <typename Operation>
[[noreturn]] void overflow(const CheckData &Data, uint64_t A, uint64_t B,
                           Operation Exactly) {
  bool IsWide = Data.Type[1] / 2 == 6;
  auto Widen = [&](uint64_t Bits) -> __int128 {
    return IsWide ? static_cast<int64_t>(Bits) : static_cast<int32_t>(Bits);
  };
  __int128 Limit = static_cast<__int128>(1) << (IsWide ? 63 : 31);
  siglongjmp(Escape,
             Exactly(Widen(A), Widen(B)) == Limit ? NegatedMinimum : Undefined);
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming, bugprone-macro-parentheses)
extern "C" {
int fuzz_run;

#define DEFINE_ACCESS(T)                                                       \
  T fuzz_input_##T() { return input<T>(); }                                    \
  T *fuzz_new_##T() { return newCell<T>(); }                                   \
  void fuzz_share_##T(T *Object) { Now.Shared.push_back(reach(Object)); }      \
  void fuzz_lend_##T(T *Object) { Now.Lent.push_back(reach(Object)); }         \
  void fuzz_touch_##T(T *Object) { touch(Object); }                            \
  void fuzz_nudge_##T(T &Object) { touch(&Object); }
DEFINE_ACCESS(double)
DEFINE_ACCESS(float)
DEFINE_ACCESS(int)
DEFINE_ACCESS(long)
DEFINE_ACCESS(short)
DEFINE_ACCESS(unsigned)

void fuzz_see(double Value) { Now.Record.push_back(Value); }
void fuzz_finish() { recordCall({}); }
void fuzz_plot(double X, double Y) { recordCall({103, X, Y}); }
void fuzz_disturb() { recordCall({104}, /*Disturbs=*/true); }
void fuzz_reclaim() { Now.Lent.clear(); }

void fuzz_may_throw(double Value) {
  recordCall({105, Value});
  if (Value > 1) {
    fuzz_reclaim();
    throw 0;
  }
}

/// Its result tells the two zeros apart.
int fuzz_sense(double Value) {
  recordCall({106, Value});
  if (std::isnan(Value))
    return 3;
  return (std::signbit(Value) ? -1 : 1) * (std::fabs(Value) > 2 ? 2 : 1);
}

/// Initialises a thread_local. Clang initialises those of all the programs in a
/// file together, so only the first call is recorded.
int fuzz_first_use() {
  if (!std::exchange(Now.UsedThreadLocals, true))
    recordCall({107});
  return 3;
}

void fuzz_in_new_thread(void (*Program)()) {
  // The timer's signal has to reach the thread that runs the program.
  sigset_t Timer;
  sigemptyset(&Timer);
  sigaddset(&Timer, SIGVTALRM);
  pthread_sigmask(SIG_BLOCK, &Timer, nullptr);
  int How = Returned;
  std::thread([&] {
    How = sigsetjmp(Escape, /*savemask=*/0);
    if (How == Returned) {
      pthread_sigmask(SIG_UNBLOCK, &Timer, nullptr);
      Program();
    }
    pthread_sigmask(SIG_BLOCK, &Timer, nullptr);
  }).join();
  pthread_sigmask(SIG_UNBLOCK, &Timer, nullptr);
  if (How != Returned)
    siglongjmp(Escape, How);
}

#define DEFINE_HANDLER(Name, Result)                                           \
  void __ubsan_handle_##Name##_overflow(CheckData &Data, uint64_t L,           \
                                        uint64_t R) {                          \
    overflow(Data, L, R,                                                       \
             [](__int128 A, [[maybe_unused]] __int128 B) { return Result; });  \
  }
DEFINE_HANDLER(add, A + B)
DEFINE_HANDLER(sub, A - B)
DEFINE_HANDLER(mul, (A * B))
DEFINE_HANDLER(negate, -A)
DEFINE_HANDLER(divrem, B == 0 ? 0 : A / B)
void __ubsan_handle_float_cast_overflow(CheckData &Data, uint64_t Bits) {
  double Value = Data.Type[1] == 32
                     ? std::bit_cast<float>(static_cast<uint32_t>(Bits))
                     : std::bit_cast<double>(Bits);
  double Limit = std::ldexp(1, (1 << Data.ResultType[1] / 2) - 1);
  siglongjmp(Escape, std::trunc(Value) == Limit ? NegatedMinimum : Undefined);
}
void __ubsan_handle_out_of_bounds() { siglongjmp(Escape, Undefined); }

int abs(int Value) noexcept {
  if (Value == std::numeric_limits<int>::min())
    siglongjmp(Escape, NegatedMinimum);
  return Value < 0 ? -Value : Value;
}
}
// NOLINTEND(readability-identifier-naming, bugprone-macro-parentheses)

static std::string compare(void (*Original)(), void (*Flat)(), int Runs,
                           bool Exact) {
  int Defined = 0;
  for (int Number = 0; Number != Runs; ++Number) {
    itimerval Limit = {{}, {0, 100'000}};
    setitimer(ITIMER_VIRTUAL, &Limit, nullptr);
    ++fuzz_run;
    Run Expected, Actual;
    Ending How = execute(Original, Number, Expected);
    if (How == Crashed || How == TimedOut)
      return "invalid the original crashes or does not end";
    if (How != Returned)
      continue;
    How = execute(Flat, Number, Actual);
    // A counterexample may be just such an overflow.
    if (How == NegatedMinimum && !Exact && Pool.empty())
      continue;
    if (How != Returned)
      return (How == TimedOut ? "endless inputs" : "undefined inputs") +
             list(Expected.Inputs);
    if (!std::equal(Expected.Record.begin(), Expected.Record.end(),
                    Actual.Record.begin(), Actual.Record.end(),
                    [&](double A, double B) { return agree(A, B, Exact); }))
      return "different inputs" + list(Expected.Inputs) + "; original" +
             list(Expected.Record) + "; flattened" + list(Actual.Record);
    ++Defined;
  }
  return "same " + std::to_string(Defined);
}

int main(int Count, char **Arguments) {
  if (Count < 5)
    return 2;
  struct sigaction Action = {};
  Action.sa_flags = SA_NODEFER;
  Action.sa_handler = [](int Signal) {
    siglongjmp(Escape, Signal == SIGVTALRM ? TimedOut : Crashed);
  };
  for (int Signal : {SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP, SIGVTALRM})
    sigaction(Signal, &Action, nullptr);

  for (int I = 5; I != Count; ++I) {
    Pool.clear();
    std::strtok(Arguments[I], ":");
    while (const char *Number = std::strtok(nullptr, ","))
      Pool.push_back(std::strtold(Number, nullptr));
    void (*Forms[2])();
    for (int Form : {0, 1}) {
      void *Library = dlopen(Arguments[2 + Form], RTLD_NOW | RTLD_LOCAL);
      std::string Name = std::string("run_") + Arguments[I];
      void *Symbol = Library ? dlsym(Library, Name.c_str()) : nullptr;
      if (!Symbol) {
        std::fprintf(stderr, "error: %s\n", dlerror());
        return 2;
      }
      Forms[Form] = reinterpret_cast<void (*)()>(Symbol);
    }
    std::string Verdict = compare(Forms[0], Forms[1], std::stoi(Arguments[1]),
                                  Arguments[4] == std::string("exact"));
    std::printf("%s %s\n", Arguments[I], Verdict.c_str());
  }
}
