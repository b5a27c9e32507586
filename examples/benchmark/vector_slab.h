#ifndef BENCHMARK_VECTOR_SLAB_H
#define BENCHMARK_VECTOR_SLAB_H

#include <cstddef>

// The signature that symflat batch gives a clipper.
template <typename T>
using ArrayClipper = void(std::size_t n, T xleft, T ytop, T xright, T ybottom,
                          T *x1, T *y1, T *x2, T *y2, bool *result);

// A loop around the slab clipper, which the compiler vectorises for whichever
// instruction set Highway has chosen.
ArrayClipper<double> vector_slab;
ArrayClipper<float> vector_slab;

#endif
