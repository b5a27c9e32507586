//===- Trace.h - Reports steps to an observer -------------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_TRACE_H
#define SYMFLAT_LIB_LAWS_TRACE_H

#include "symflat/IR/Print.h"
#include "symflat/Laws/Laws.h"

namespace symflat::laws {

struct LawName {
  llvm::StringRef Name;
  llvm::StringRef Equation;
};

/// Numbers the steps, and credits each statement with those that made it.
/// Without an observer it prints nothing and costs nothing.
class Trace {
public:
  explicit Trace(Observer *Watcher = nullptr, unsigned First = 0)
      : Watcher(Watcher), Count(First) {}
  unsigned nextNumber() const { return Count; }
  explicit operator bool() const { return Watcher; }

  /// \p Describe takes a Printer and returns the text before and after.
  template <typename F>
  void report(const LawName &Law, F &&Describe,
              const ir::Frame *Inlined = nullptr) {
    if (!Watcher)
      return;
    auto [Before, After] = Describe(ir::Printer());
    std::vector<ir::Origin> Own = std::exchange(Consumed, {});
    // A parameter that gives way to an argument of the same name is no news.
    if (Before == After)
      return;
    Unclaimed.push_back(Count);
    Watcher->observe({Count++, Law.Name, Law.Equation, From, Pending, Before,
                      After, Inlined, Moment, std::move(Own)});
  }
  void report(const LawName &Law, const ir::Expr *Before,
              const ir::Expr *After) {
    report(Law, [&](const ir::Printer &P) {
      return std::pair(P.print(Before), P.print(After));
    });
  }

  /// Notes that the next step merges or drops \p S, with all that is in it.
  void consume(const ir::Stmt &S) {
    if (!Watcher || S.is(ir::StmtKind::Comment))
      return;
    Consumed.push_back(S.From);
    for (const ir::Stmt *Part : llvm::concat<ir::Stmt *const>(S.Body, S.Else))
      consume(*Part);
  }

  /// Starts on the statement \p S.
  void visit(const ir::Stmt &S) {
    Moment = S.Derived.Moment ? S.Derived.Moment : ++Visits;
    From = S.From;
    Pending = S.Derived.Pending;
    Unclaimed.clear();
  }
  /// Credits \p S with the steps since the last visit or claim.
  void claim(ir::Context &Ctx, ir::Stmt &S) {
    if (Unclaimed.empty())
      return;
    Unclaimed.insert(Unclaimed.begin(), S.Derived.Steps.begin(),
                     S.Derived.Steps.end());
    S.Derived.Steps = Ctx.save<unsigned>(Unclaimed);
    Unclaimed.clear();
  }

  /// Credits the transformation that is now pending with the steps from number
  /// \p First on, and returns them.
  llvm::ArrayRef<unsigned> claimForPending(ir::Context &Ctx, unsigned First) {
    if (First == Count)
      return {};
    auto Own = llvm::lower_bound(Unclaimed, First);
    auto Steps = Ctx.save<unsigned>(std::vector(Own, Unclaimed.end()));
    Unclaimed.erase(Own, Unclaimed.end());
    Watcher->observePending(Pending, Steps);
    return Steps;
  }

  ir::Origin From;
  llvm::ArrayRef<ir::Move> Pending;
  unsigned Moment = 0;

private:
  Observer *Watcher;
  unsigned Count;
  unsigned Visits = 0;
  std::vector<unsigned> Unclaimed;
  std::vector<ir::Origin> Consumed;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_TRACE_H
