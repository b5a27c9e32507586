//===- Executor.cpp - Running a program on unknowns -----------------------===//

#include "Proof/Executor.h"

using namespace llvm;

namespace symflat::check {

static constexpr uint64_t MostBlocks = 200'000;
static constexpr size_t MostNestedCalls = 200;

PathEnd Executor::run() {
  try {
    call(*Code.Main, {});
    observeResults();
    return {Ending::Returned};
  } catch (const PathEnd &End) {
    return End;
  }
}

void Executor::goRound(Rounds &Loop) {
  Loop.Count +=
      std::exchange(Loop.Decisions, Search.Decisions) != Search.Decisions;
  if (Loop.Count > Bound)
    stop({Ending::Endless, "loops for longer than the original"});
}

bool Executor::require(const z3::expr &Holds) {
  z3::expr Needed = S.L.either(S.L.negation(Guard), Holds);
  if (Code.Plays != Program::Other)
    return Search.assume(Needed);
  std::optional<bool> Passes = Search.known(Needed);
  if (!Passes)
    Obligation = S.L.both(Obligation, Needed);
  return Passes != false;
}

void Executor::check(const z3::expr &Holds, uint64_t Index) {
  const auto &[How, Why] = Code.Checks[Index];
  std::optional<bool> Passes = Search.known(Holds);
  if (!isExempt(How))
    Passes = Search.decide(Holds);
  else if (!Passes)
    Passes = require(Holds);
  if (!*Passes)
    stop({How, Why});
}

uint64_t Executor::raise() {
  static const Shape Choice{Shape::Integer, 4, 16};
  std::optional<ReplyKey> Key = throwKey();
  if (!Key)
    return 0;
  unsigned Before = Search.Decisions;
  uint64_t Kind =
      pin(std::get<Sum>(S.reply(*Key, Choice)), 0, Inputs.ExceptionKinds);
  // That a call returns does not make a loop depend on the input.
  if (!Kind)
    Search.Decisions = Before;
  return Kind;
}

void Executor::hook(Hook Which, CallInst &Call, Frame &Current) {
  Registers &R = Current.Values;
  auto Pointer = [&](unsigned I) {
    return resolve(R.integer(Call.getArgOperand(I)));
  };
  auto Fixed = [&](unsigned I) {
    Sum Value = R.integer(Call.getArgOperand(I));
    if (!Value.isConstant())
      unsupported("allocates, copies or fills memory of varying size");
    return Value.Constant.getLimitedValue();
  };
  switch (Which) {
  case Hook::Check:
    return check(R.condition(Call.getArgOperand(0)), Fixed(1));
  case Hook::Loop:
    return goRound(Current.Loops[Fixed(0)]);
  case Hook::Enter:
    return enterFunction();
  case Hook::Leave:
    return leaveFunction();
  case Hook::Allocate:
    return R.set(Call, Sum(addLocal(*Code.Locals[Fixed(0)], Fixed(1))));
  case Hook::Scope:
    return scope(Pointer(0), Fixed(1));
  case Hook::Relate:
    return relatePointers(R.integer(Call.getArgOperand(0)),
                          R.integer(Call.getArgOperand(1)), Fixed(2));
  case Hook::Copy:
  case Hook::Move:
    if (uint64_t Size = Fixed(2)) {
      Address To = Pointer(0);
      Address From = Pointer(1);
      copy(To, From, Size);
      if (Which == Hook::Copy)
        checkApart(To, From, Size);
    }
    return;
  case Hook::Fill:
    if (uint64_t Size = Fixed(2)) {
      Address To = Pointer(0);
      checkAccess(To, Size, /*Write=*/true);
      Cell Byte{1, S.Ints.wrap(R.integer(Call.getArgOperand(1)), 8)};
      Cells Filled;
      for (uint64_t Offset = 0; Offset != Size; ++Offset)
        Filled.emplace(Offset, Byte);
      write(To, Size, Filled);
    }
    return;
  case Hook::Probe:
    if (!Search.decide(R.condition(Call.getArgOperand(0))))
      stop(badAccess(Pointer(1)));
    return;
  case Hook::Outside:
    requireCertainty();
    return callOutside(Code.Sites[Fixed(0)], Pointer(1), Pointer(2));
  case Hook::Raise: {
    uint64_t Kind = raise();
    if (!Kind && Fixed(0))
      exitInCall();
    return R.set(Call, Sum(Kind));
  }
  case Hook::Escape:
    requireCertainty();
    escape();
  case Hook::Access:
  case Hook::Count:
    llvm_unreachable("only in code for the runner");
  }
}

void Executor::execute(Instruction &I, Frame &Current) {
  Registers &R = Current.Values;
  if (I.isVolatile())
    unsupported("uses volatile memory");
  if (Value *Pointer = getLoadStorePointerOperand(&I)) {
    // Other threads rely on the atomic accesses, so both must have the same.
    if (I.isAtomic()) {
      requireCertainty();
      auto *Load = dyn_cast<LoadInst>(&I);
      Sights.push_back({I.getOpcodeName()});
      Sights.push_back({toIRString(Load ? Load->getOrdering()
                                        : cast<StoreInst>(I).getOrdering())});
    }
    uint64_t Size =
        Code.IR->getDataLayout().getTypeStoreSize(getLoadStoreType(&I));
    if (auto *Load = dyn_cast<LoadInst>(&I))
      return R.set(I, load(R.integer(Pointer), Size, toleratesUnset(*Load)));
    Address At = resolve(R.integer(Pointer));
    return write(At, Size, R.bytes(I.getOperand(0)));
  }
  auto *Call = dyn_cast<CallInst>(&I);
  Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  if (std::optional<Hook> Which = Callee ? hookOf(*Callee) : std::nullopt)
    return hook(*Which, *Call, Current);
  if (!Callee || Callee->isDeclaration())
    return R.set(I, R.compute(I));
  std::vector<Datum> Arguments;
  for (Value *Argument : Call->args())
    Arguments.push_back(R.get(Argument));
  R.set(I, call(*Callee, std::move(Arguments)));
}

void Executor::execute(BasicBlock &Block, Frame &Current) {
  if (++Steps > MostBlocks)
    unsupported("runs for too long");
  Search.checkTime();
  for (Instruction &I : make_range(Block.getFirstNonPHIIt(),
                                   Block.getTerminator()->getIterator()))
    execute(I, Current);
}

Datum Executor::call(Function &F, std::vector<Datum> Arguments) {
  if (Frames.size() > MostNestedCalls)
    unsupported("nests calls too deeply");
  Rounds Outer = Recursions.lookup(&F);
  if (Recursions.contains(&F)) {
    requireCertainty();
    goRound(Recursions[&F]);
  }
  bool IsOutermost = Recursions.try_emplace(&F).second;

  Frame Current{Registers(S, Search, Memo, Code.IR->getDataLayout())};
  Registers &R = Current.Values;
  for (auto [Name, Value] : zip(F.args(), Arguments))
    R.set(Name, std::move(Value));
  BasicBlock *Block = &F.getEntryBlock();
  while (true) {
    execute(*Block, Current);
    if (isa<ReturnInst>(Block->getTerminator()))
      break;
    BasicBlock *Join = takeAll(*Block, Current);
    Block = Join ? Join : leave(*Block, Current);
  }

  if (IsOutermost)
    Recursions.erase(&F);
  else
    Recursions[&F] = Outer;
  Value *Result = cast<ReturnInst>(Block->getTerminator())->getReturnValue();
  return Result ? R.get(Result) : Cells();
}

} // namespace symflat::check
