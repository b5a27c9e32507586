//===- HTML.cpp - A derivation as a page ----------------------------------===//

#include "symflat/Explain/Explain.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::explain {

/// Page/page.html, with its style sheet and scripts inside it.
static constexpr StringLiteral PageTemplate =
#include "Page.inc"
    ;

void printHTML(raw_ostream &OS, const Derivation &D) {
  std::string Data;
  raw_string_ostream DataStream(Data);
  printJSON(DataStream, D, selectAll(D));
  // Source text reaches the page only as JSON strings. Without a "<", nothing
  // in them can end the element that they stand in.
  auto [Head, Tail] = PageTemplate.split("{{derivation}}");
  OS << Head << join(split(Data, '<'), "\\u003c") << Tail;
}

} // namespace symflat::explain
