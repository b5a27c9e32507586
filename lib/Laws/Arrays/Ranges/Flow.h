//===- Flow.h - Abstract interpretation of a body ---------------*- C++ -*-===//

#ifndef SYMFLAT_LIB_LAWS_ARRAYS_RANGES_FLOW_H
#define SYMFLAT_LIB_LAWS_ARRAYS_RANGES_FLOW_H

#include "Arrays/Ranges/Ranges.h"

#include "symflat/IR/Limits.h"

namespace symflat::laws {

/// Says when a variable has been used for the last time, which keeps the zones
/// small. It need not be right: it is always safe to forget.
class LastUses {
public:
  explicit LastUses(const ir::Block &Body);
  /// The variables that nothing after \p S uses.
  llvm::ArrayRef<const ir::Expr *> after(const ir::Stmt &S) const {
    auto Found = Ends.find(&S);
    return Found == Ends.end() ? llvm::ArrayRef<const ir::Expr *>()
                               : llvm::ArrayRef(Found->second);
  }
  /// Has \p Term last to the end.
  void keep(const ir::Expr *Term);

private:
  llvm::DenseMap<const ir::Stmt *, std::vector<const ir::Expr *>> Ends;
};

/// Takes a State, which is Ranges or more, through statements. Each loop is run
/// until the state at the start of its rounds holds for all of them, so the
/// last visit of a statement is the one that counts.
template <typename State> class Flow {
public:
  explicit Flow(const ir::Block &Body) : Uses(Body) {}
  virtual ~Flow() = default;

  void run(llvm::ArrayRef<ir::Stmt *> Rest, State &Now) {
    while (!Rest.empty() && !Now.isUnreachable() && !isOver()) {
      size_t Taken = intercept(Rest, Now);
      if (!Taken)
        step(*Rest.front(), Now);
      Taken = std::max<size_t>(Taken, 1);
      for (const ir::Stmt *S : Rest.take_front(Taken))
        if (llvm::ArrayRef Dead = Uses.after(*S); !Dead.empty())
          Now.release(Dead);
      Rest = Rest.drop_front(Taken);
    }
  }
  /// Whether it took too many steps, so that nothing it has seen counts.
  bool gaveUp() const { return Steps > caps::AbstractSteps; }

protected:
  /// \returns how many of \p Rest it has dealt with, which may be none.
  virtual size_t intercept(llvm::ArrayRef<ir::Stmt *> Rest, State &Now) = 0;
  /// Sees the expressions of \p S itself just before they are evaluated, and a
  /// Scope at its end.
  virtual void evaluate(const ir::Stmt & /*S*/, State & /*Now*/) {}
  /// Joins two paths that meet in or after \p At.
  virtual void join(State &Into, State Other, const ir::Stmt & /*At*/) {
    Into.join(Other);
  }
  virtual bool isOver() const { return gaveUp(); }

  LastUses Uses;
  /// A loop, and the states in which its rounds are left early.
  struct Round {
    const ir::Stmt *Loop;
    State Breaks, Continues;
  };
  /// Innermost last.
  std::vector<Round> Rounds;

private:
  /// Leaves \p Now with the test of \p S true. \returns the state otherwise.
  State test(const ir::Stmt &S, State &Now) {
    if (!Now.isUnreachable())
      evaluate(S, Now);
    State Otherwise = Now;
    Now.assume(S.Value, true);
    Otherwise.assume(S.Value, false);
    return Otherwise;
  }

  void loop(const ir::Stmt &S, State &Now) {
    Now.assumeEnds(S);
    State Never = Now;
    Never.makeUnreachable();
    // The first test is taken apart from the others: it tells that the range is
    // not empty, which "j = n - 1" needs.
    State Start = Now, First = Now;
    Now = S.testsLast() ? Never : test(S, Start);
    for (unsigned Count = 0; !Start.isUnreachable() && !isOver(); ++Count) {
      Rounds.push_back({&S, Never, Never});
      State End = Start;
      run(S.Body, End);
      join(End, Rounds.back().Continues, S);
      run(S.Else, End);
      const State Breaks = std::move(Rounds.back().Breaks);
      Rounds.pop_back();
      // What is found of the test has to hold for the first one too.
      State Either = End;
      State Done = test(S, End);
      State Next = Start;
      join(Next, End, S);
      if (Count)
        Next.widen(Start);
      // The test still holds, and gives back the bound that was given up.
      if (Count && !S.testsLast())
        Next.assume(S.Value, true);
      if (Next != Start) {
        Start = std::move(Next);
        continue;
      }
      if (!S.testsLast())
        join(Either, std::move(First), S);
      if (!Either.isUnreachable())
        evaluate(S, Either);
      join(Done, Breaks, S);
      join(Done, std::move(Now), S);
      Now = std::move(Done);
      break;
    }
  }

  void step(const ir::Stmt &S, State &Now) {
    using enum ir::StmtKind;
    ++Steps;
    if (S.is(Comment))
      return;
    if (S.is(Loop))
      return loop(S, Now);
    if (S.is(If)) {
      State Otherwise = test(S, Now);
      run(S.Body, Now);
      run(S.Else, Otherwise);
      return join(Now, std::move(Otherwise), S);
    }
    run(S.Body, Now);
    if (Now.isUnreachable())
      return;
    evaluate(S, Now);
    Now.execute(S);
    if (S.is(Break) || S.is(Continue)) {
      Round &Own = Rounds.back();
      join(S.is(Break) ? Own.Breaks : Own.Continues, Now, *Own.Loop);
    }
    if (!S.is(Scope) && !ir::mayFallThrough({const_cast<ir::Stmt *>(&S)}))
      Now.makeUnreachable();
  }

  unsigned Steps = 0;
};

/// What is known before each loop of a function, and before other statements of
/// interest.
class RangeSurvey : public Flow<Ranges> {
public:
  using Interest = std::function<bool(const ir::Stmt &)>;
  explicit RangeSurvey(Buffers &World, Interest Also = nullptr);
  /// Null if \p S cannot be reached.
  const Ranges *before(const ir::Stmt &S) const;

private:
  size_t intercept(llvm::ArrayRef<ir::Stmt *> Rest, Ranges &Now) override;

  Interest Also;
  bool IsComplete = false;
  std::map<const ir::Stmt *, Ranges> States;
};

} // namespace symflat::laws

#endif // SYMFLAT_LIB_LAWS_ARRAYS_RANGES_FLOW_H
