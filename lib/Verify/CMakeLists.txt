find_path(SYMFLAT_Z3_INCLUDE_DIR z3++.h PATH_SUFFIXES z3 REQUIRED)
find_library(SYMFLAT_Z3_LIBRARY z3 REQUIRED)

symflat_add_library(Verify
  SOURCES
    ArgumentTable.cpp
    Child.cpp
    Compare.cpp
    Count.cpp
    Report.cpp
    Verify.cpp
    Model/BranchFree.cpp
    Model/Calls.cpp
    Model/Caveats.cpp
    Model/Checks.cpp
    Model/Compile.cpp
    Model/Describe.cpp
    Model/DescribeSetup.cpp
    Model/Errno.cpp
    Model/Escapes.cpp
    Model/Library.cpp
    Model/LineNumbers.cpp
    Model/Link.cpp
    Model/Loops.cpp
    Model/Machine.cpp
    Model/Matcher.cpp
    Model/Program.cpp
    Model/Promises.cpp
    Model/Setup.cpp
    Model/Shape.cpp
    Model/Sharing.cpp
    Model/Startup.cpp
    Model/Unwinding.cpp
    Model/Variables.cpp
    Model/Variadics.cpp
    Model/Vectors.cpp
    Model/World.cpp
    Proof/ArrayLayout.cpp
    Proof/Arrays.cpp
    Proof/Branches.cpp
    Proof/Executor.cpp
    Proof/Floats.cpp
    Proof/Guesses.cpp
    Proof/Havoc.cpp
    Proof/Induction.cpp
    Proof/Integers.cpp
    Proof/Invariant.cpp
    Proof/Lanes.cpp
    Proof/Logic.cpp
    Proof/Maps.cpp
    Proof/Memory.cpp
    Proof/Merging.cpp
    Proof/Operations.cpp
    Proof/Paths.cpp
    Proof/Pauses.cpp
    Proof/Prover.cpp
    Proof/SharedNodes.cpp
    Proof/Snapshots.cpp
    Proof/States.cpp
    Proof/Symbols.cpp
    Run/Arguments.cpp
    Run/Counterexample.cpp
    Run/Differential.cpp
    Run/Excuses.cpp
    Run/Heap.cpp
    Run/Links.cpp
    Run/NativeCode.cpp
    Run/Observations.cpp
    Run/Overlap.cpp
    Run/Provenance.cpp
    Run/Runner.cpp
    Run/Sampler.cpp
  DEPENDS symflatSupport "${SYMFLAT_Z3_LIBRARY}"
  PRECOMPILE <llvm/IR/IRBuilder.h> <llvm/IR/Module.h> <llvm/Support/JSON.h> <z3++.h>)
target_include_directories(symflatVerify PRIVATE .)
target_include_directories(symflatVerify SYSTEM PRIVATE "${SYMFLAT_Z3_INCLUDE_DIR}")
