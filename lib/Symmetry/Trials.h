//===- Trials.h - Running functions against their images --------*- C++ -*-===//

#ifndef SYMFLAT_SYMMETRY_TRIALS_H
#define SYMFLAT_SYMMETRY_TRIALS_H

#include "Effect/Steps.h"
#include "Intent/Suspects.h"
#include "symflat/Verify/Workbench.h"

#include <deque>

namespace symflat::mirror {

/// A function that is compared with its own mirror image, or with its twin's.
struct Subject {
  const Outline *Function;
  const Outline *Twin = nullptr;
  /// Which of the instantiations, if it is a template.
  size_t Instance = 0;
};

/// The functions of one parsed file, and the means to run them.
class Trials {
public:
  Trials(const Source &Input, clang::Sema &Semantics);

  /// The instantiations of \p Function. Those that are to be run must all have
  /// been asked for before anything is compiled.
  llvm::ArrayRef<const clang::FunctionDecl *>
  instancesOf(const Outline &Function);
  /// Why \p Of cannot be run; empty if it can.
  std::string obstacleTo(const Subject &Of);
  Vocabulary vocabularyOf(const Subject &Of);
  llvm::Expected<Resolved> resolve(const Subject &Of, const Transformation &By);

  /// The file as it is.
  llvm::Expected<Workbench::Compiled> written();
  /// The file with \p Mends made, of which no two may be for the same token.
  llvm::Expected<Workbench::Compiled>
  compile(llvm::ArrayRef<const Suspect *> Mends);
  /// What compareWithImage needs in order to make \p Assumptions.
  llvm::Expected<Workbench::Compiled>
  assuming(const Outline &Function, llvm::ArrayRef<std::string> Assumptions);

  /// Compares the function in \p File with the image that \p Mirror makes.
  llvm::Expected<VerifyReport>
  compareWithImage(const Workbench::Compiled &File, const Subject &Of,
                   const Resolved &Mirror, VerifyOptions Options,
                   const Workbench::Compiled &Assumed = {});
  /// Compares \p Function in \p Mended, as the original, with the written one.
  llvm::Expected<VerifyReport>
  compareWithWritten(const Workbench::Compiled &Mended, const Outline &Function,
                     const VerifyOptions &Options);

  const Source &Input;
  std::deque<Outline> Functions;
  Reader Texts{Functions};

private:
  const clang::FunctionDecl *declarationOf(const Outline *Function,
                                           size_t Instance);
  size_t indexOf(const Outline &Function) const;
  size_t positionOf(const Outline &Function, size_t Instance) const;

  clang::Sema &Semantics;
  /// The functions that are compiled, in the order in which they were asked
  /// for.
  std::deque<
      std::pair<const Outline *, std::vector<const clang::FunctionDecl *>>>
      Wanted;
  Workbench Bench;
  Workbench::Compiled Written;
};

/// Looks for slips in \p Subjects, and for the symmetries that they have. With
/// \p Stated, only for the slips that break that.
void search(Trials &File, llvm::ArrayRef<Subject> Subjects,
            const Transformation *Stated, SymmetryReport &Report);

/// The likeliest transformation that relates the twins \p Of.
llvm::Expected<Transformation> guessForTwins(Trials &File, const Subject &Of);

} // namespace symflat::mirror

#endif // SYMFLAT_SYMMETRY_TRIALS_H
