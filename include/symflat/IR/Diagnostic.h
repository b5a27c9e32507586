//===- Diagnostic.h - Messages about a place in the source ------*- C++ -*-===//

#ifndef SYMFLAT_IR_DIAGNOSTIC_H
#define SYMFLAT_IR_DIAGNOSTIC_H

#include "symflat/IR/Limits.h"
#include "symflat/IR/Stmt.h"

#include "llvm/Support/Error.h"

namespace symflat::ir {

enum class Severity { Error, Warning, Remark, Note };

struct Diagnostic {
  Origin Where;
  std::string Message;
  /// Further places to look, such as the line that kept a helper a call.
  std::vector<std::pair<Location, std::string>> Notes;
  /// For a remainder: the statements of the result that have it.
  std::vector<const Stmt *> Statements;
};

/// Prints \p D as Clang would, with a note for each inlined call above it.
void print(llvm::raw_ostream &OS, const Diagnostic &D, Severity Level);

/// A located reason to write nothing. It outlives the IR.
class Refusal : public llvm::ErrorInfo<Refusal> {
public:
  static char ID;
  explicit Refusal(llvm::ArrayRef<Diagnostic> Reasons);
  void log(llvm::raw_ostream &OS) const override { OS << Rendered; }
  std::error_code convertToErrorCode() const override {
    return llvm::inconvertibleErrorCode();
  }

private:
  std::string Rendered;
};

llvm::Error refuse(const Origin &Where, const llvm::Twine &Message);

} // namespace symflat::ir

#endif // SYMFLAT_IR_DIAGNOSTIC_H
