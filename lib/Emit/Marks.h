//===- Marks.h - Which statement each part of the text is -------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EMIT_MARKS_H
#define SYMFLAT_LIB_EMIT_MARKS_H

#include "Layout.h"
#include "Quoter.h"

namespace symflat::emit {

/// Notes that \p Made is the text of all of \p Code, apart from the statements
/// under a head. It is that of \p Found, if it was quoted.
void addParts(Piece &Made, llvm::ArrayRef<ir::Stmt *> Code,
              const std::optional<Quotation> &Found);

/// Notes that \p Made goes on with the declarator \p In, which is \p Code.
void addDeclarator(Piece &Made, const ir::Passage &In,
                   llvm::ArrayRef<ir::Stmt *> Code);

/// Appends the marks of the statement \p Next, which has been laid out as \p
/// Text at \p Offset.
void addMarks(const Piece &Next, llvm::StringRef Text, unsigned Offset,
              std::vector<Mark> &Marks);

} // namespace symflat::emit

#endif // SYMFLAT_LIB_EMIT_MARKS_H
