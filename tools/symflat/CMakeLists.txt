file(GLOB sources CONFIGURE_DEPENDS "*.cpp")
get_property(libraries GLOBAL PROPERTY SYMFLAT_LIBRARIES)

add_executable(symflat ${sources})
add_executable(symflat::symflat ALIAS symflat)
target_link_libraries(symflat PRIVATE ${libraries})
target_compile_definitions(symflat PRIVATE SYMFLAT_VERSION="${PROJECT_VERSION}")
target_precompile_headers(symflat PRIVATE ${SYMFLAT_COMMON_HEADERS} <llvm/Support/CommandLine.h>)
set_target_properties(symflat PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
