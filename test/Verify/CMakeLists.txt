symflat_add_gtest(VerifyTests
  SOURCES ArithmeticTest.cpp ControlTest.cpp CountTest.cpp FloatsTest.cpp InductionTest.cpp
    InputsTest.cpp MemoryTest.cpp MergingTest.cpp SurroundingsTest.cpp UnwindingTest.cpp
  DEPENDS symflatVerify)
target_include_directories(VerifyTests PRIVATE "${PROJECT_SOURCE_DIR}/lib/Verify")
target_include_directories(VerifyTests SYSTEM PRIVATE "${SYMFLAT_Z3_INCLUDE_DIR}")
