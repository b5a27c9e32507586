//===- Survey.cpp - Looks for gains in many files at once -----------------===//

#include "Survey.h"
#include "Command.h"

#include "clang/Frontend/TextDiagnosticBuffer.h"
#include "llvm/Support/Threading.h"
#include "llvm/Support/thread.h"

#include <atomic>

using namespace llvm;

namespace symflat {

static SurveyedFile surveyFile(const Source &Input,
                               const FlattenOptions &Options) {
  clang::TextDiagnosticBuffer Messages;
  SurveyedFile Result;
  if (Error Failure =
          findGains(Input, Options, &Messages).moveInto(Result.Found))
    Result.Problem = toString(std::move(Failure));
  if (Messages.err_begin() != Messages.err_end())
    Result.Problem = Messages.err_begin()->second;
  return Result;
}

std::vector<SurveyedFile> surveyFiles(ArrayRef<Source> Inputs,
                                      const FlattenOptions &Options) {
  std::vector<SurveyedFile> Results(Inputs.size());
  std::atomic<size_t> Next = 0;
  auto Work = [&] {
    for (size_t I = Next++; I < Inputs.size(); I = Next++)
      Results[I] = surveyFile(Inputs[I], Options);
  };
  // The threads of LLVM's own pool have too small a stack.
  size_t Threads = std::min<size_t>(
      Inputs.size(), heavyweight_hardware_concurrency().compute_thread_count());
  std::vector<llvm::thread> Others;
  for (size_t I = 1; I < Threads; ++I)
    Others.emplace_back(std::make_optional(StackBytes), Work);
  Work();
  for (llvm::thread &Other : Others)
    Other.join();
  return Results;
}

} // namespace symflat
