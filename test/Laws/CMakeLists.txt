symflat_add_gtest(LawsTests
  SOURCES HoareLawsTest.cpp SignedPermutationTest.cpp
    Analysis/LivenessTest.cpp Analysis/MemoryTest.cpp Analysis/TransformationsTest.cpp
    Arrays/RangesTest.cpp
    Names/DictionaryTest.cpp Propagate/StateTest.cpp Report/CensusTest.cpp Signs/SignRulesTest.cpp
  DEPENDS symflatFrontend symflatLaws)
target_include_directories(LawsTests PRIVATE . "${PROJECT_SOURCE_DIR}/lib/Laws" ../IR)
set_target_properties(LawsTests PROPERTIES UNITY_BUILD ON)
