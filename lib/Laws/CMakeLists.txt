symflat_add_library(Laws
  SOURCES
    HoareLaws.cpp Laws.cpp SignedPermutation.cpp
    Analysis/Elements.cpp Analysis/LiveIntervals.cpp Analysis/Liveness.cpp Analysis/Memory.cpp
    Analysis/Overlap.cpp Analysis/ResultRoutes.cpp Analysis/Selectors.cpp
    Analysis/Transformations.cpp
    Arrays/Cases.cpp Arrays/Copies.cpp Arrays/RemoveMaps.cpp Arrays/Sides.cpp
    Arrays/Specialize.cpp Arrays/Steps.cpp
    Arrays/Maps/ArrayMap.cpp Arrays/Maps/Carry.cpp Arrays/Maps/Exchange.cpp
    Arrays/Maps/FindMaps.cpp Arrays/Maps/Recogniser.cpp Arrays/Maps/Rewrite.cpp
    Arrays/Maps/Runner.cpp Arrays/Maps/Uses.cpp
    Arrays/Offsets/Forks.cpp Arrays/Offsets/IntegerCopies.cpp Arrays/Offsets/ReflectedSums.cpp
    Arrays/Offsets/Reflection.cpp Arrays/Offsets/RemoveReflections.cpp
    Arrays/Ranges/Buffers.cpp Arrays/Ranges/Flow.cpp Arrays/Ranges/Linear.cpp
    Arrays/Ranges/Ranges.cpp Arrays/Ranges/Values.cpp Arrays/Ranges/Zone.cpp
    Names/CellNames.cpp Names/Dictionary.cpp Names/Propose.cpp Names/Rename.cpp Names/Views.cpp
    Names/Vocabulary.cpp
    Plan/Arguments.cpp Plan/Plan.cpp Plan/Readers.cpp
    Prepare/Creations.cpp Prepare/HeldLocals.cpp
    Prepare/Inline.cpp Prepare/Jumps.cpp Prepare/NullTests.cpp Prepare/Returns.cpp Prepare/Swaps.cpp
    Propagate/Backward.cpp Propagate/Branches.cpp Propagate/Contacts.cpp
    Propagate/CopyPropagation.cpp
    Propagate/CursorRead.cpp Propagate/CursorWrite.cpp Propagate/Knowledge.cpp
    Propagate/Loops.cpp Propagate/MergeLog.cpp Propagate/PendingAssignment.cpp
    Propagate/Propagate.cpp Propagate/Restraint.cpp Propagate/Suspend.cpp
    Propagate/Unroll.cpp Propagate/Writer.cpp
    Report/Census.cpp Report/Comments.cpp Report/CopyRemainders.cpp Report/Describe.cpp
    Report/Headings.cpp Report/Ledger.cpp Report/Leftovers.cpp Report/Measure.cpp Report/Tally.cpp
    Signs/Fold.cpp Signs/Pattern.cpp Signs/RelaxSigns.cpp Signs/SignRules.cpp Signs/Simplify.cpp
    Signs/Webs.cpp
    Text/Blocks.cpp Text/Constants.cpp Text/Liberties.cpp Text/Macros.cpp
    Text/Patterns.cpp
    Tidy/Coalesce.cpp Tidy/DeadCode.cpp Tidy/Guards.cpp Tidy/InPlace.cpp Tidy/Temporaries.cpp
    Tidy/Declarations.cpp Tidy/Scopes.cpp Tidy/Variables.cpp
  DEPENDS symflatIR)
target_include_directories(symflatLaws PRIVATE .)
