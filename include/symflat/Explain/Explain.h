//===- Explain.h - Narrowing and printing a derivation ----------*- C++ -*-===//

#ifndef SYMFLAT_EXPLAIN_EXPLAIN_H
#define SYMFLAT_EXPLAIN_EXPLAIN_H

#include "symflat/Explain/Derivation.h"

namespace symflat::explain {

/// A part of a derivation. Both lists are in order.
struct Selection {
  std::vector<unsigned> Steps;
  std::vector<unsigned> Statements;
  bool IsNarrowed = true;
};

Selection selectAll(const Derivation &D);

/// What happened in every call of the helper \p Name, and in the calls that it
/// makes. \returns an error that lists the helpers, if it is none of them.
llvm::Expected<Selection> selectHelper(const Derivation &D,
                                       llvm::StringRef Name);

/// The statements on line \p Line of the output, with the steps that inlined
/// their calls, made their pending transformation and rewrote them.
/// \returns an error if symflat wrote no statement there.
llvm::Expected<Selection> selectLine(const Derivation &D, unsigned Line);

/// Prints \p Part for reading; in colour if \p OS has colours enabled.
void printText(llvm::raw_ostream &OS, const Derivation &D,
               const Selection &Part);

/// Prints \p Part as one JSON object, which docs/explain-json.md describes.
void printJSON(llvm::raw_ostream &OS, const Derivation &D,
               const Selection &Part);

/// Prints a page that needs no other file.
void printHTML(llvm::raw_ostream &OS, const Derivation &D);

} // namespace symflat::explain

#endif // SYMFLAT_EXPLAIN_EXPLAIN_H
