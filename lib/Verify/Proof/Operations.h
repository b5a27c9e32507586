//===- Operations.h - What instructions compute, as terms -------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_OPERATIONS_H
#define SYMFLAT_VERIFY_PROOF_OPERATIONS_H

#include "Proof/Memory.h"

namespace symflat::check {

/// What a register holds: an integer or a pointer, a floating-point number, one
/// bit, or bytes that have only been carried along so far.
using Datum = std::variant<Sum, Real, z3::expr, Cells>;

/// Constants and the results of floating-point instructions, as each path
/// repeats most of those of the last. A key is the operation and what
/// identifies its operands.
struct FloatMemo {
  struct Entry {
    /// Held so that the terms in the key stay the ones that they are.
    Real A, B;
    Datum Result;
  };
  using Operand = std::tuple<const void *, Z3_ast, unsigned, Z3_ast, Z3_ast>;
  llvm::DenseMap<std::tuple<unsigned, Operand, Operand>, unsigned> Index;
  std::deque<Entry> Entries;
  std::unordered_map<const llvm::Constant *, Datum> Constants;
};

/// The registers of one call, and the instructions that use nothing else.
class Registers {
public:
  Registers(Symbols &S, Paths &Search, FloatMemo &Memo,
            const llvm::DataLayout &Layout)
      : S(S), Search(Search), Memo(Memo), Layout(Layout) {}

  void set(const llvm::Value &Name, Datum New) {
    Values.insert_or_assign(&Name, std::move(New));
  }
  bool has(const llvm::Value &Name) const { return Values.contains(&Name); }
  Datum get(llvm::Value *V);
  Sum integer(llvm::Value *V);
  Real real(llvm::Value *V);
  z3::expr condition(llvm::Value *V);
  Cells bytes(llvm::Value *V);

  Datum compute(llvm::Instruction &I);

private:
  /// `If ? A : B`, which forks the path unless the search merges.
  Sum choose(const z3::expr &If, const Sum &A, const Sum &B);
  Real choose(const z3::expr &If, const Real &A, const Real &B);
  Datum select(llvm::SelectInst &I);
  Datum constant(llvm::Constant &C);
  Datum floating(llvm::Instruction &I);
  Datum logical(llvm::BinaryOperator &I);
  Datum arithmetic(llvm::BinaryOperator &I);
  Sum bitwise(llvm::BinaryOperator &I, Sum A, Sum B);
  z3::expr compare(llvm::ICmpInst &I);
  Datum convert(llvm::CastInst &I);
  Datum address(llvm::GetElementPtrInst &I);
  Datum primitive(llvm::CallInst &Call);
  Real extremum(llvm::CallInst &Call, bool Least);
  Datum opaque(llvm::StringRef Name, llvm::User::op_range Operands,
               llvm::Type &Result);

  Symbols &S;
  Paths &Search;
  FloatMemo &Memo;
  const llvm::DataLayout &Layout;
  std::unordered_map<const llvm::Value *, Datum> Values;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_OPERATIONS_H
