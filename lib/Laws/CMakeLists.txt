symflat_add_library(Laws
  SOURCES
    Backward.cpp Branches.cpp Coalesce.cpp Comments.cpp CopyRemainders.cpp CursorRead.cpp
    CursorReport.cpp CursorWrite.cpp DeadCode.cpp Describe.cpp Elements.cpp HoareLaws.cpp
    InPlace.cpp Inline.cpp Jumps.cpp Knowledge.cpp Laws.cpp Loops.cpp Memory.cpp Needs.cpp
    Outlook.cpp Overlap.cpp
    Pattern.cpp Propagate.cpp RelaxSigns.cpp ResultRoutes.cpp Returns.cpp SignRules.cpp
    Simplify.cpp Swaps.cpp Temporaries.cpp Unroll.cpp Variables.cpp
  DEPENDS symflatIR)
