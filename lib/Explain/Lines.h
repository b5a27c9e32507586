//===- Lines.h - Source bytes as lines that can be shown --------*- C++ -*-===//

#ifndef SYMFLAT_LIB_EXPLAIN_LINES_H
#define SYMFLAT_LIB_EXPLAIN_LINES_H

#include "llvm/ADT/StringRef.h"

#include <string>
#include <vector>

namespace symflat::explain {

/// \p Bytes as UTF-8 that is safe on a terminal. A byte that is not UTF-8 is
/// read as Latin-1, and a control character becomes its picture.
std::string displayable(llvm::StringRef Bytes);

/// The lines of a text, numbered as Clang numbers them.
class LineTable {
public:
  explicit LineTable(llvm::StringRef Text);
  /// The number of the line that holds the byte at \p Offset.
  unsigned lineOf(size_t Offset) const;
  /// Each line without its end, made displayable.
  std::vector<std::string> lines() const;

private:
  llvm::StringRef Text;
  std::vector<size_t> Starts;
};

/// The offset of the last character of the statement that \p Code starts with.
/// If \p HeadOnly, it is a conditional or a loop, and its body is left out.
size_t endOfStatement(llvm::StringRef Code, bool HeadOnly);

/// The offset of the last character of the comments that \p Code starts with.
size_t endOfComments(llvm::StringRef Code);

} // namespace symflat::explain

#endif // SYMFLAT_LIB_EXPLAIN_LINES_H
