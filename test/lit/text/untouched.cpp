// The same for C++, in an indented namespace.
// RUN: %changes %s %t --entry=run | FileCheck %s --strict-whitespace

// CHECK:      {{^}}-        if (flip) swap(x, y);
// CHECK-NEXT: {{^}}-        Real d
// CHECK-NEXT: {{^}}-        x += d
// CHECK-NEXT: {{^}}-        if (flip) swap(x, y);
// CHECK-NEXT: {{^}}+        if (flip) {
// CHECK-NEXT: {{^}}+            // reflected in the diagonal
// CHECK-NEXT: {{^}}+            Real d = std::max(y - lo, static_cast<Real>(c));
// CHECK-NEXT: {{^}}+            y += d*twice(sum);
// CHECK-NEXT: {{^}}+        } else {
// CHECK-NOT:  {{sum = |pair|take|note|Count|const}}
// CHECK:      run: 2 calls inlined

#include <vector>
#include <array>
#include <algorithm>
#include <cstdio>
#include <string>
#include <utility>
namespace geo {
    using Real = float;
    enum class Hand { Left, Right };
    struct P { Real x, y; };
    struct Face { P normal; int ids[3]; };
    void note(Hand h) { std::printf("%d\n", int(h)); }
    void take(const P &p) { std::printf("%g %g\n", p.x, p.y); }
    int count(const std::string &s) { return std::printf("%s\n", s.c_str()); }
    template <class T> T twice(T v) { return v+v; }
    struct Box {
        Real lo = 0, hi = 1;
        std::vector<P> pts;
        Real run(Real x, Real y, const Face &f, bool flip);
    };
    Real Box::run(Real x, Real y, const Face &f, bool flip)
    {
        using std::swap;
        typedef unsigned long Count;
        const P &n = f.normal;
        auto sum = Real(0);
        constexpr Hand other = Hand::Right;
        Count c{0};
        for (const auto &p : pts)
            sum += p.x*n.x + p.y*n.y;
        for (int id : f.ids) { c += id; }
        note(other);
        if (int k = count("abc"); k > 2) [[unlikely]] {
            c -= 1;
        }
        auto [u, v] = f.normal;
        take(P{u, v});
        take({1, 2});
        static_assert(sizeof(Count) >= 4, "wide");
        std::array<Real, 2> pair{{lo, this->hi}};

        if (flip) swap(x, y);
        Real d = std::max(x - lo, static_cast<Real>(c));
        x += d*twice(sum);
        if (flip) swap(x, y);

        return (x*pair[0]) + (y*pair[1]);
    }
}

int main() {
    geo::Box box;
    box.pts = {{1, 2}, {3, 4}};
    for (bool flip : {false, true})
        std::printf("%g\n", box.run(30, 50, {{5, 6}, {1, 2, 3}}, flip));
}
