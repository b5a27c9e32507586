//===- Diagnostic.cpp - Messages about a place in the source --------------===//

#include "symflat/IR/Diagnostic.h"

#include "llvm/Support/SourceMgr.h"

using namespace llvm;

namespace symflat::ir {

static StringRef lineAt(const Location &At) {
  StringRef Rest = At.File->Text;
  for (unsigned Line = 1; Line < At.Line; ++Line)
    Rest = Rest.split('\n').second;
  return Rest.split('\n').first.rtrim('\r');
}

static void printMessage(raw_ostream &OS, const Location &At, Severity Level,
                         const Twine &Message) {
  SourceMgr::DiagKind Kind = Level == Severity::Error ? SourceMgr::DK_Error
                             : Level == Severity::Warning
                                 ? SourceMgr::DK_Warning
                             : Level == Severity::Remark ? SourceMgr::DK_Remark
                                                         : SourceMgr::DK_Note;
  if (!At.File) {
    SMDiagnostic("symflat", Kind, Message.str()).print(nullptr, OS);
    return;
  }
  SourceMgr Unused;
  SMDiagnostic(Unused, SMLoc(), At.File->Path, At.Line, At.Column - 1, Kind,
               Message.str(), lineAt(At), {})
      .print(nullptr, OS);
}

void print(raw_ostream &OS, const Diagnostic &D, Severity Level) {
  constexpr unsigned MostCalls = 16;
  printMessage(OS, D.Where.At, Level, D.Message);
  for (const auto &[At, Message] : D.Notes)
    printMessage(OS, At, Severity::Note, Message);
  const Frame *Call = D.Where.Call;
  for (unsigned I = 0; Call && I != MostCalls; Call = Call->Caller, ++I)
    printMessage(OS, Call->CallSite, Severity::Note,
                 "in '" + Call->Callee->Name + "', inlined here");
}

char Refusal::ID;

Refusal::Refusal(ArrayRef<Diagnostic> Reasons) {
  raw_string_ostream OS(Rendered);
  for (const Diagnostic &D : Reasons)
    print(OS, D, Severity::Error);
}

Error refuse(const Origin &Where, const Twine &Message) {
  return make_error<Refusal>(Diagnostic{Where, Message.str()});
}

Error Limits::tooLarge(const Origin &Where) const {
  return refuse(Where, "the flattened code would pass the limit of " +
                           Twine(Statements) +
                           " statements; raise it with --max-statements, or "
                           "leave a helper as a call with --keep");
}

Error Limits::tooDeep(const Origin &Where) const {
  return refuse(Where, "nesting passes the limit of " + Twine(Nesting) +
                           " levels; raise it with --max-nesting");
}

} // namespace symflat::ir
