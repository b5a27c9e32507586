symflat_add_gtest(LawsTests SOURCES HoareLawsTest.cpp SignRulesTest.cpp DEPENDS symflatLaws)
target_include_directories(LawsTests PRIVATE "${PROJECT_SOURCE_DIR}/lib/Laws" ../IR)
