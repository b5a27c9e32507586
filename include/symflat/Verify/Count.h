//===- Count.h - The operations that a function performs --------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_COUNT_H
#define SYMFLAT_VERIFY_COUNT_H

#include "symflat/Support/Source.h"

#include <array>

namespace symflat {

enum class Operation {
  Compare,
  Add,
  Subtract,
  Multiply,
  Divide,
  Negate,
  Assign,
  Call
};

/// By Operation.
inline constexpr std::array<llvm::StringLiteral, 8> OperationNames = {
    "compare", "add",    "subtract", "multiply",
    "divide",  "negate", "assign",   "call"};
using OperationCounts = std::array<uint64_t, OperationNames.size()>;

/// The values for one call. Each is a number, or a list of them in braces, and
/// may be preceded by "NAME=".
struct ArgumentRow {
  std::vector<std::string> Values;
  /// Where it comes from, for messages, as in "rows.csv:3".
  std::string Origin;
  /// More values, which all rows of a table have in common.
  std::vector<std::string> Common;
  /// Whether the row could be a table's header, or a title above it.
  enum class Content { Values, Mixed, Words } Holds = Content::Values;
  /// The Values in which a mark may be a decimal one or set off thousands.
  std::vector<size_t> AmbiguousColumns;
};

/// Splits \p Text at the commas that are outside braces and quotes.
std::vector<std::string> splitArguments(llvm::StringRef Text);

/// The rows of the table \p Text, read from \p Path, with its title and header
/// if it has them. Empty rows, and lines that begin with '#', are left out. The
/// separator and the decimal mark are found from the text.
llvm::Expected<std::vector<ArgumentRow>>
parseArgumentTable(llvm::StringRef Text, llvm::StringRef Path);

/// Runs the unoptimised \p Entry of \p Input once for each of \p Rows that is
/// no title or header, in a child process. Outside calls do nothing and return
/// zero. It is an error if a row does not fit the function, or if a run is
/// undefined or does not end.
llvm::Expected<std::vector<OperationCounts>>
countOperations(const Source &Input, llvm::StringRef Entry,
                llvm::ArrayRef<ArgumentRow> Rows);

} // namespace symflat

#endif // SYMFLAT_VERIFY_COUNT_H
