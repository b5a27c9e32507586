#include "vector_slab.h"
#include "slab.h"

// Highway only compiles the loop for each instruction set, and picks one.
#define HWY_TARGET_INCLUDE "vector_slab.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace {
namespace HWY_NAMESPACE {

template <typename T>
[[gnu::flatten]] void slabs(std::size_t n, T xleft, T ytop, T xright, T ybottom,
                            T *__restrict x1, T *__restrict y1,
                            T *__restrict x2, T *__restrict y2,
                            bool *__restrict result) {
  for (std::size_t i = 0; i < n; ++i)
    result[i] = slab(xleft, ytop, xright, ybottom, x1[i], y1[i], x2[i], y2[i]);
}

constexpr ArrayClipper<double> &slab_doubles = slabs<double>;
constexpr ArrayClipper<float> &slab_floats = slabs<float>;

} // namespace HWY_NAMESPACE
} // namespace
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
HWY_EXPORT(slab_doubles);
HWY_EXPORT(slab_floats);

void vector_slab(std::size_t n, double xleft, double ytop, double xright,
                 double ybottom, double *x1, double *y1, double *x2, double *y2,
                 bool *result) {
  HWY_DYNAMIC_DISPATCH(slab_doubles)(n, xleft, ytop, xright, ybottom, x1, y1,
                                     x2, y2, result);
}

void vector_slab(std::size_t n, float xleft, float ytop, float xright,
                 float ybottom, float *x1, float *y1, float *x2, float *y2,
                 bool *result) {
  HWY_DYNAMIC_DISPATCH(slab_floats)(n, xleft, ytop, xright, ybottom, x1, y1, x2,
                                    y2, result);
}
#endif
