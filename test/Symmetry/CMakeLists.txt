symflat_add_gtest(SymmetryTests
  SOURCES SuspectsTest.cpp UsageTest.cpp WordsTest.cpp
  DEPENDS symflatSymmetry)
target_include_directories(SymmetryTests PRIVATE "${PROJECT_SOURCE_DIR}/lib/Symmetry")
