symflat_add_library(Support SOURCES Companions.cpp Instantiate.cpp Source.cpp)
target_compile_definitions(symflatSupport PRIVATE
  SYMFLAT_CLANG_DRIVER="${SYMFLAT_LLVM_BINDIR}/clang"
  SYMFLAT_RESOURCE_DIR="${SYMFLAT_LLVM_LIBDIR}/clang/${SYMFLAT_LLVM_MAJOR}")
