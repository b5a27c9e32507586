//===- VerifyCommand.h - Verifying on behalf of other commands --*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_VERIFYCOMMAND_H
#define SYMFLAT_TOOLS_VERIFYCOMMAND_H

#include "symflat/Verify/Verify.h"

namespace symflat {

/// Verifies \p Other against \p Original for Options.Entry, and prints to \p OS
/// what "symflat verify" would. \returns the worst verdict.
llvm::Expected<Verdict> verifyAndPrint(const Source &Original,
                                       const Source &Other,
                                       const VerifyOptions &Options,
                                       llvm::raw_ostream &OS);

} // namespace symflat

#endif // SYMFLAT_TOOLS_VERIFYCOMMAND_H
