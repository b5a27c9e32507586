symflat_add_gtest(FrontendTests
  SOURCES Parse.cpp
    AST/EffectsTest.cpp AST/PreprocessingTest.cpp AST/ScratchTest.cpp AST/SearchTest.cpp
    Entries/EntriesTest.cpp Spelling/NamesTest.cpp
  DEPENDS symflatFrontend)
target_include_directories(FrontendTests PRIVATE . "${PROJECT_SOURCE_DIR}/lib/Frontend")
# Clang's headers take far longer to compile than all of the tests.
set_target_properties(FrontendTests PROPERTIES UNITY_BUILD ON)
