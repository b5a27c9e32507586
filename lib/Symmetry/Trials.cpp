//===- Trials.cpp - Running functions against their images ----------------===//

#include "Trials.h"

using namespace llvm;

namespace symflat::mirror {

Trials::Trials(const Source &Input, clang::Sema &Semantics)
    : Input(Input), Semantics(Semantics) {
  for (const clang::FunctionDecl *Function : listFunctions(Semantics, Input))
    Functions.emplace_back(*Function, Semantics);
}

ArrayRef<const clang::FunctionDecl *>
Trials::instancesOf(const Outline &Function) {
  for (const auto &[Known, Instances] : Wanted)
    if (Known == &Function)
      return Instances;
  assert(!Written && "asked for too late");
  return Wanted
      .emplace_back(&Function,
                    mirror::instancesOf(Function.Function, Semantics))
      .second;
}

std::string Trials::obstacleTo(const Subject &Of) {
  for (const Outline *Each : {Of.Function, Of.Twin}) {
    if (Each && !Each->obstacle().empty())
      return Each->obstacle().str();
    if (Each && instancesOf(*Each).size() <= Of.Instance)
      return "the file has no instantiation of this template, and numbers make "
             "none; name a file that has one with --with";
  }
  return "";
}

const clang::FunctionDecl *Trials::declarationOf(const Outline *Function,
                                                 size_t Instance) {
  return Function ? instancesOf(*Function)[Instance] : nullptr;
}

Vocabulary Trials::vocabularyOf(const Subject &Of) {
  return {*declarationOf(Of.Function, Of.Instance),
          declarationOf(Of.Twin, Of.Instance)};
}

Expected<Resolved> Trials::resolve(const Subject &Of,
                                   const Transformation &By) {
  Expected<Resolved> Found =
      mirror::resolve(By, *declarationOf(Of.Function, Of.Instance),
                      declarationOf(Of.Twin, Of.Instance));
  if (Found) {
    Found->Claim.Function = Of.Function->QualifiedName;
    Found->Claim.Twin = Of.Twin ? Of.Twin->QualifiedName : "";
  }
  return Found;
}

size_t Trials::positionOf(const Outline &Function, size_t Instance) const {
  for (const auto &[Known, Instances] : Wanted) {
    if (Known == &Function)
      break;
    Instance += Instances.size();
  }
  return Instance;
}

size_t Trials::indexOf(const Outline &Function) const {
  return find_if(Functions, [&](const Outline &F) { return &F == &Function; }) -
         Functions.begin();
}

Expected<Workbench::Compiled>
Trials::assuming(const Outline &Function, ArrayRef<std::string> Assumptions) {
  auto Select = [&](clang::Sema &Again) {
    return mirror::instancesOf(*listFunctions(Again, Input)[indexOf(Function)],
                               Again);
  };
  return Bench.compile(Input, Select, Assumptions);
}

Expected<Workbench::Compiled> Trials::written() {
  if (!Written)
    if (Error Failure = compile({}).moveInto(Written))
      return Failure;
  return Written;
}

Expected<Workbench::Compiled> Trials::compile(ArrayRef<const Suspect *> Mends) {
  Source Mended = Input;
  // From the back, so that each offset still holds when its turn comes.
  std::vector<const Suspect *> Sorted = Mends;
  sort(Sorted, [](const Suspect *A, const Suspect *B) {
    return A->Odd->Offset > B->Odd->Offset;
  });
  for (const Suspect *S : Sorted)
    Mended.Text.replace(S->Odd->Offset, S->Odd->Length, S->Replacement);

  bool IsComplete = true;
  auto Select = [&](clang::Sema &Again) {
    auto All = listFunctions(Again, Input);
    std::vector<const clang::FunctionDecl *> Entries;
    for (const auto &[Function, Instances] : Wanted) {
      auto Own = mirror::instancesOf(*All[indexOf(*Function)], Again);
      IsComplete &= Own.size() >= Instances.size();
      append_range(Entries, ArrayRef(Own).take_front(Instances.size()));
    }
    return Entries;
  };
  Expected<Workbench::Compiled> Result = Bench.compile(Mended, Select);
  if (Result && !IsComplete)
    return createStringError("a template can no longer be instantiated");
  return Result;
}

Expected<VerifyReport>
Trials::compareWithImage(const Workbench::Compiled &File, const Subject &Of,
                         const Resolved &Mirror, VerifyOptions Options,
                         const Workbench::Compiled &Assumed) {
  Options.Adapt = [&](const Harness &Code) {
    return adapt(Code, Mirror.Actions);
  };
  size_t Own = positionOf(*Of.Function, Of.Instance);
  Workbench::Entry Assumption{Assumed, Of.Instance};
  Expected<VerifyReport> Report = Bench.compare(
      {File, Own}, {File, Of.Twin ? positionOf(*Of.Twin, Of.Instance) : Own},
      Options, Assumed ? &Assumption : nullptr);
  if (!Report)
    return Report;
  for (const std::string &Text :
       concat<const std::string>(Mirror.Claim.Conditions, Mirror.Assumptions))
    Report->Assumptions.push_back(Text);
  if (Report->Result == Verdict::Proved && !Mirror.Doubt.empty()) {
    Report->Result = Verdict::Tested;
    Report->Reason = "no proof, as " + Mirror.Doubt;
  }
  return Report;
}

Expected<VerifyReport>
Trials::compareWithWritten(const Workbench::Compiled &Mended,
                           const Outline &Function,
                           const VerifyOptions &Options) {
  if (Error Failure = written().takeError())
    return Failure;
  size_t Position = positionOf(Function, 0);
  return Bench.compare({Mended, Position}, {Written, Position}, Options);
}

} // namespace symflat::mirror
