find_package(hwy CONFIG REQUIRED)

# The kernels of the examples, under AddressSanitizer.
add_library(example-kernels STATIC)
target_link_libraries(example-kernels PUBLIC example-options hwy::hwy)
target_compile_options(example-kernels PUBLIC -O1 -fsanitize=address)
target_link_options(example-kernels PUBLIC -fsanitize=address)

symflat_add_kernel(example-kernels nln/nln.cpp clip nln_kernel)
symflat_add_kernel(example-kernels nln/nln.cpp clip nln_exact_kernel --exact)
symflat_add_kernel(example-kernels "${SYMFLAT_NLN_FLOAT}" clip_float nln_float_kernel)
symflat_add_kernel(example-kernels nln-c/nln.c clip_line nln_c_kernel)
symflat_add_kernel(example-kernels nln-point/nln.cpp clip_segment nln_point_kernel --shared=window)
foreach(name IN ITEMS adaptive cyrus_beck liang_barsky ortho shear)
  symflat_add_kernel(example-kernels clippers/${name}.cpp clip_${name} ${name}_kernel)
endforeach()
symflat_add_kernel(example-kernels ray-box/ray_box.cpp hit_box ray_box_kernel
  --varying=ray)
symflat_add_kernel(example-kernels clippers/liang_barsky.cpp clip_liang_barsky_3d box_3d_kernel
  --shared=low --shared=high)

symflat_add_gtest(BatchTests
  SOURCES ClippersTest.cpp PolylineTest.cpp SolidsTest.cpp
  DEPENDS example-kernels example-test-support example-clippers example-nln_c
    example-nln_point example-polyline example-ray_box)
