//===- LineDirectives.h - Points compilers at the original ------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_LINEDIRECTIVES_H
#define SYMFLAT_LIB_EMIT_LINEDIRECTIVES_H

#include "symflat/Emit/Emit.h"

namespace symflat::emit {

/// A line that is to go in at Offset, without its end.
struct LineDirective {
  unsigned Offset;
  std::string Text;
};

/// The directives, in order, that give each line of \p Edited the file and the
/// number that it came from. The first of \p Resumptions starts the file.
std::vector<LineDirective>
findLineDirectives(const Code &Edited, llvm::ArrayRef<Resumption> Resumptions,
                   const ir::SourceFile &Original);

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_LINEDIRECTIVES_H
