//===- Survey.h - Looks for gains in many files at once ---------*- C++ -*-===//

#ifndef SYMFLAT_TOOLS_SURVEY_H
#define SYMFLAT_TOOLS_SURVEY_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// The functions of one file that gain, or else why it could not be read.
struct SurveyedFile {
  Gains Found;
  std::string Problem;
};

/// Runs findGains on each of \p Inputs, on all processors, and prints nothing.
std::vector<SurveyedFile> surveyFiles(llvm::ArrayRef<Source> Inputs,
                                      const FlattenOptions &Options);

} // namespace symflat

#endif // SYMFLAT_TOOLS_SURVEY_H
