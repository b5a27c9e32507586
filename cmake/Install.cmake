# What cmake --install and CPack deliver.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# symflat keeps using the libraries and built-in headers of the LLVM that it was
# built against, so it needs nothing else from its own prefix.
set_target_properties(symflat PROPERTIES INSTALL_RPATH_USE_LINK_PATH TRUE)
install(TARGETS symflat EXPORT symflatTargets)

# The package holds no library, so it serves builds for any architecture.
set(package_folder "${CMAKE_INSTALL_DATADIR}/cmake/symflat")
set(version_file "${PROJECT_BINARY_DIR}/symflatConfigVersion.cmake")
write_basic_package_version_file("${version_file}"
  COMPATIBILITY SameMinorVersion ARCH_INDEPENDENT)
install(EXPORT symflatTargets NAMESPACE symflat:: DESTINATION "${package_folder}")
install(DIRECTORY cmake/package/ DESTINATION "${package_folder}")
install(FILES "${version_file}" DESTINATION "${package_folder}")

set(man_page "${PROJECT_BINARY_DIR}/symflat.1")
set(template "${PROJECT_SOURCE_DIR}/docs/symflat.1.in")
set(script "${PROJECT_SOURCE_DIR}/cmake/WriteManPage.cmake")
add_custom_command(OUTPUT "${man_page}"
  COMMAND "${CMAKE_COMMAND}" "-DSYMFLAT=$<TARGET_FILE:symflat>"
    "-DTEMPLATE=${template}" "-DOUTPUT=${man_page}" -P "${script}"
  DEPENDS symflat "${template}" "${script}"
  VERBATIM)
add_custom_target(symflat-man ALL DEPENDS "${man_page}")
install(FILES "${man_page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

install(FILES tools/symflat/completion.bash RENAME symflat
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES docs/LICENSE RENAME copyright TYPE DOC)
# The folders keep their names, for the links between the pages.
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN "*.in" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The symflat authors")
set(CPACK_PACKAGE_DESCRIPTION "\
symflat inlines the calls of a function, removes the rotations, reflections and
swaps that map one case onto another, and prints readable flat code. It also
tests and proves that both forms agree.")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/docs/LICENSE")
set(CPACK_STRIP_FILES TRUE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS TRUE)
# Beside the shared libraries: Clang's built-in headers, and the standard ones.
# dpkg-shlibdeps finds the other libraries, but not LLVM 22's.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
  "libclang-common-${SYMFLAT_LLVM_MAJOR}-dev" "libllvm${SYMFLAT_LLVM_MAJOR}"
  "libstdc++-12-dev | libstdc++-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake (>= 3.21), libhwy-dev")
include(CPack)
