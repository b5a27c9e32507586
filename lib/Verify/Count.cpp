//===- Count.cpp - The operations that a function performs ----------------===//
//
// Unoptimised IR has one instruction for each operator in the source, and Clang
// names the ones that it adds of its own accord.
//
//===----------------------------------------------------------------------===//

#include "symflat/Verify/Count.h"
#include "Child.h"
#include "Run/Arguments.h"
#include "Run/Runner.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace symflat::check;

namespace symflat {

static constexpr int64_t CountingFuel = 200'000'000;
static constexpr double CountingSeconds = 60;

/// Whether a store to \p Target sets a variable, as opposed to passing an
/// argument or a result.
static bool isVariable(const Value *Target) {
  static constexpr StringLiteral Passing[] = {
      "result.ptr", "ref.tmp",  "agg.",          "tmp.coerce",
      "byval-temp", "cleanup.", "cond-cleanup.", "__vla_expr"};
  const auto *Local =
      dyn_cast<AllocaInst>(Target->stripInBoundsConstantOffsets());
  StringRef Name = Target->stripInBoundsConstantOffsets()->getName();
  // The result's slot comes first, so a variable of its name gets a number.
  if (Local && Name == "retval")
    return Local->getFunction()->getReturnType()->isVoidTy();
  if (Local &&
      is_contained({"coerce", "saved_stack"}, Name.rtrim("0123456789")))
    return false;
  return none_of(Passing, [&](StringRef Own) { return Name.starts_with(Own); });
}

static bool isAssignment(const StoreInst &Store) {
  const Value *Stored = Store.getValueOperand();
  if (const auto *Widened = dyn_cast<CastInst>(Stored))
    Stored = Widened->getOperand(0);
  // A struct that a call returns in registers arrives piece by piece.
  if (const auto *Piece = dyn_cast<ExtractValueInst>(Stored))
    if (*Piece->idx_begin())
      return false;
  return !isa<Argument>(Stored) && isVariable(Store.getPointerOperand());
}

static std::optional<Operation> operationOfCall(const CallBase &Call) {
  if (const auto *Copy = dyn_cast<MemIntrinsic>(&Call))
    return isVariable(Copy->getRawDest()) ? std::optional(Operation::Assign)
                                          : std::nullopt;
  // Of the intrinsics, only those such as fabs stand for a call in the source.
  const auto *Intrinsic = dyn_cast<IntrinsicInst>(&Call);
  if (Intrinsic && (!isPrimitive(*Call.getCalledFunction()) ||
                    Call.getIntrinsicID() == Intrinsic::expect))
    return std::nullopt;
  return Operation::Call;
}

static std::optional<Operation> operationOf(const Instruction &I) {
  StringRef Name = I.getName();
  if (Name.starts_with("sub.ptr.div"))
    return std::nullopt;
  switch (I.getOpcode()) {
  case Instruction::ICmp:
  case Instruction::FCmp:
    return Name.starts_with("cmp") ? std::optional(Operation::Compare)
                                   : std::nullopt;
  case Instruction::Switch:
    return I.getOperand(0)->getName().starts_with("cleanup")
               ? std::nullopt
               : std::optional(Operation::Compare);
  case Instruction::Add:
  case Instruction::FAdd:
    return Name.starts_with("dec") ? Operation::Subtract : Operation::Add;
  case Instruction::Sub:
    if (const auto *Left = dyn_cast<Constant>(I.getOperand(0)))
      if (Left->isNullValue())
        return Operation::Negate;
    [[fallthrough]];
  case Instruction::FSub:
    return Operation::Subtract;
  case Instruction::Mul:
  case Instruction::FMul:
    return Operation::Multiply;
  case Instruction::SDiv:
  case Instruction::UDiv:
  case Instruction::FDiv:
  case Instruction::SRem:
  case Instruction::URem:
    return Operation::Divide;
  case Instruction::FNeg:
    return Operation::Negate;
  case Instruction::Store:
    return isAssignment(cast<StoreInst>(I)) ? std::optional(Operation::Assign)
                                            : std::nullopt;
  default:
    return isa<CallBase>(I) ? operationOfCall(cast<CallBase>(I)) : std::nullopt;
  }
}

static void insertCounters(Program &Code) {
  for (Function &F : *Code.IR) {
    if (&F == Code.Main)
      continue;
    for (Instruction &I : instructions(F))
      if (std::optional<Operation> Which = operationOf(I)) {
        IRBuilder<> B(&I);
        callHook(B, Hook::Count, B.getInt64(unsigned(*Which)));
      }
  }
}

static Expected<json::Value> countRow(const World &Inputs, Runner &Run,
                                      const Case &Start,
                                      ArrayRef<std::string> Columns,
                                      const ArgumentRow &Row) {
  Expected<Case> Input = bindArguments(Inputs, Start, Columns, Row);
  if (!Input)
    return Input.takeError();
  Outcome End = Run.run(*Input, CountingFuel);
  if (End.finished())
    return json::Array(ArrayRef(Run.Counts).take_front(OperationNames.size()));
  if (Run.LastUnset && regionOf(Run.LastUnset) < Inputs.Objects.size())
    return createStringError(
        formatv("the function reads '{0}', which has no value; give it one "
                "with {0}=VALUE",
                Inputs.nameAt(Run.LastUnset)));
  return createStringError("on this input the function " + End.Why);
}

static Error countRows(const Unit &Compiled, ShapePool &Shapes,
                       ArrayRef<ArgumentRow> Rows, Parent &Caller) {
  Program Code(Compiled, Compiled.Entries.front(), Program::Other);
  Expected<World> Inputs = World::create(&Code, Shapes);
  if (!Inputs)
    return Inputs.takeError();
  Expected<std::vector<std::string>> Columns = takeHeader(*Inputs, Rows);
  if (!Columns)
    return Columns.takeError();
  Case Start = initialState(*Inputs, Code);
  insertCounters(Code);
  Code.lower(*Inputs, /*Exact=*/true, Shapes);
  auto Run = Runner::create(*Inputs, Code, OperationNames.size());
  if (!Run)
    return Run.takeError();
  (*Run)->Observing = false;

  json::Array Table;
  for (const ArgumentRow &Row : Rows) {
    Expected<json::Value> Counts =
        countRow(*Inputs, **Run, Start, *Columns, Row);
    if (!Counts)
      return createStringError(Row.Origin + ": " +
                               toString(Counts.takeError()));
    Table.push_back(std::move(*Counts));
  }
  Caller.publish(std::move(Table));
  return Error::success();
}

Expected<std::vector<OperationCounts>>
countOperations(const Source &Input, StringRef Entry,
                ArrayRef<ArgumentRow> Rows) {
  Arena Storage;
  // Otherwise a variable that is returned would be taken for the result.
  Source Unelided = Input;
  Unelided.Flags.emplace_back("-fno-elide-constructors");
  // Nothing throws while it is counted.
  Unelided.Flags.emplace_back("-fignore-exceptions");
  for (Source &Companion : Unelided.With)
    append_range(Companion.Flags, ArrayRef(Unelided.Flags).take_back(2));
  Expected<Unit> Compiled = compile(Unelided, {Entry.str()}, Storage);
  if (!Compiled)
    return Compiled.takeError();
  if (Compiled->Entries.size() > 1) {
    std::string Message = "'" + Entry.str() + "' is ambiguous; name one of:";
    for (const EntryPoint &Candidate : Compiled->Entries)
      Message += "\n  " + Candidate.Name + Candidate.Signature;
    return createStringError(Message);
  }
  Expected<json::Value> Table =
      runInChild(CountingSeconds, [&](Parent &Caller) {
        return countRows(*Compiled, Storage.Shapes, Rows, Caller);
      });
  if (!Table)
    return Table.takeError();
  std::vector<OperationCounts> Result;
  for (const json::Value &Row : *Table->getAsArray())
    transform(*Row.getAsArray(), Result.emplace_back().begin(),
              [](const json::Value &Count) { return *Count.getAsUINT64(); });
  return Result;
}

} // namespace symflat
