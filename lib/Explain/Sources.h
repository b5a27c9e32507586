//===- Sources.h - The files and calls of a derivation ----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EXPLAIN_SOURCES_H
#define SYMFLAT_LIB_EXPLAIN_SOURCES_H

#include "symflat/Explain/Derivation.h"

namespace symflat::explain {

/// Copies what the IR points to into a Derivation, once each: files, calls and
/// transformations.
class Sources {
public:
  Sources(Derivation &D, const Source &Input);

  Origin addOrigin(const ir::Origin &From);
  SourceLine addLine(const ir::Location &At);
  std::optional<unsigned> addCall(const ir::Frame *Frame);
  bool hasCall(const ir::Frame *Frame) const { return Calls.contains(Frame); }
  std::optional<unsigned> addPending(llvm::ArrayRef<ir::Move> Pending);
  /// Lists the statements of \p F with its file. \returns the lines on which
  /// they start.
  std::vector<unsigned> addStatements(const ir::Function &F);

  /// Names the files, and lists the functions of \p Lowered that are in them.
  void finish(const frontend::Module &Lowered);

private:
  std::optional<unsigned> findFile(const ir::SourceFile &Original);

  Derivation &D;
  /// The bytes of each of D.Files.
  std::vector<llvm::StringRef> Texts;
  llvm::DenseMap<const ir::SourceFile *, unsigned> Files;
  llvm::DenseMap<const ir::Frame *, unsigned> Calls;
  llvm::DenseMap<const ir::Move *, unsigned> Transformations;
  llvm::DenseMap<const ir::Function *, std::vector<unsigned>> Bodies;
};

} // namespace symflat::explain

#endif // SYMFLAT_LIB_EXPLAIN_SOURCES_H
