//===- Report.h - The sentences that all formats share ----------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_REPORT_H
#define SYMFLAT_SYMMETRY_REPORT_H

#include "symflat/Symmetry/Symmetry.h"

namespace symflat::mirror {

/// What is said at the odd token, and at its image.
std::string warningOf(const Slip &Found);
std::string noteOf(const Slip &Found);
/// The symmetry, the input and both results, each as a label and a text.
std::vector<std::pair<std::string, std::string>> detailsOf(const Slip &Found);
/// One line that begins with the verdict.
std::string verdictOf(const CheckedSymmetry &Checked);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_REPORT_H
