//===- SignRules.cpp - The algebra of signs, rule by rule -----------------===//
//
// The rules apply to floating-point types and to signed integers of at least
// the rank of int. The first rule that matches is used. "a !< b" has no rule:
// with a NaN it is not "a >= b".
//
//===----------------------------------------------------------------------===//

#include "Signs/SignRules.h"

namespace symflat::laws {

llvm::ArrayRef<SignRule> signRules() {
  using enum Holds;
  using enum Direction;
  constexpr Holds Zero = UpToZeroSign;
  constexpr Holds Minimum = UnlessMinimum;
  // clang-format off
  static constexpr SignRule Rules[] = {
    // Name                 Pass     Equation                              Floats  Integers
    {"double-negation",     Both,    "-(-a) = a",                          Always, Always},
    {"negative-zero",       Both,    "-0 = 0",                             Zero,   Always},
    {"negate-named-zero",   Both,    "-z = z",                             Zero,   Always},
    {"subtract-negations",  Both,    "-a - -b = b - a",                    Always, Always},
    {"subtract-negation",   Both,    "a - -b = a + b",                     Always, Always},
    {"add-negation",        Outward, "a + -b = a - b",                     Always, Always},
    {"add-to-negation",     Outward, "-a + b = b - a",                     Always, Always},
    {"subtract-from-zero",  Outward, "0 - a = -a",                         Zero,   Always},
    {"from-named-zero",     Outward, "z - a = -a",                         Zero,   Always},
    {"factor-sum",          Outward, "-a - b = -(a + b)",                  Zero,   Minimum},

    {"times-one",           Outward, "a * 1 = a",                          Always, Always},
    {"one-times",           Outward, "1 * a = a",                          Always, Always},
    {"divide-by-one",       Outward, "a / 1 = a",                          Always, Always},
    {"times-minus-one",     Outward, "a * -1 = -a",                        Always, Always},
    {"minus-one-times",     Outward, "-1 * a = -a",                        Always, Always},
    {"multiply-negations",  Outward, "-a * -b = a * b",                    Always, Always},
    {"divide-negations",    Outward, "-a / -b = a / b",                    Always, Always},
    {"left-factor",         Outward, "-a * b = -(a * b)",                  Always, Minimum},
    {"right-factor",        Outward, "a * -b = -(a * b)",                  Always, Minimum},
    {"dividend",            Outward, "-a / b = -(a / b)",                  Always, Always},
    {"divisor",             Outward, "a / -b = -(a / b)",                  Always, Minimum},
    {"remainder",           Outward, "-a % b = -(a % b)",                  Never,  Always},
    {"modulus",             Outward, "a % -b = a % b",                     Never,  Minimum},

    {"mirror-less",         Outward, "-a < -b = a > b",                    Always, Always},
    {"mirror-at-most",      Outward, "-a <= -b = a >= b",                  Always, Always},
    {"mirror-greater",      Outward, "-a > -b = a < b",                    Always, Always},
    {"mirror-at-least",     Outward, "-a >= -b = a <= b",                  Always, Always},
    {"mirror-equal",        Outward, "-a == -b = a == b",                  Always, Always},
    {"mirror-unequal",      Outward, "-a != -b = a != b",                  Always, Always},

    {"choose-negations",    Outward, "if(c, -a, -b) = -if(c, a, b)",       Always, Always},
    {"choose-constant",     Outward, "if(c, -a, k) = -if(c, a, -k)",       Always, Always},
    {"choose-negation",     Outward, "if(c, k, -b) = -if(c, -k, b)",       Always, Always},
    {"magnitude",           Outward, "abs(-a) = abs(a)",                   Always, Always},
    {"mirror-min",          Outward, "min(-a, -b) = -max(a, b)",           Always, Always},
    {"mirror-max",          Outward, "max(-a, -b) = -min(a, b)",           Always, Always},
    {"min-with-constant",   Outward, "min(-a, k) = -max(a, -k)",           Always, Always},
    {"max-with-constant",   Outward, "max(-a, k) = -min(a, -k)",           Always, Always},
    {"min-of-constant",     Outward, "min(k, -b) = -max(-k, b)",           Always, Always},
    {"max-of-constant",     Outward, "max(k, -b) = -min(-k, b)",           Always, Always},
    {"resize",              Outward, "resize(-a) = -resize(a)",            Always, Always},
    {"constant-to-float",   Outward, "float(-n) = -float(n)",              Always, Never},
    {"to-float",            Outward, "float(-a) = -float(a)",              Zero,   Never},
    {"to-integer",          Outward, "int(-a) = -int(a)",                  Never,  Minimum},

    {"reverse-difference",  Inward,  "-(a - b) = b - a",                   Zero,   Always},
    {"into-left-term",      Inward,  "-(d + b) = -d - b",                  Zero,   Minimum},
    {"into-right-term",     Inward,  "-(a + d) = -d - a",                  Zero,   Minimum},
    {"into-left-factor",    Inward,  "-(d * b) = -d * b",                  Always, Minimum},
    {"into-right-factor",   Inward,  "-(a * d) = a * -d",                  Always, Minimum},
    {"into-dividend",       Inward,  "-(d / b) = -d / b",                  Always, Minimum},
    {"into-divisor",        Inward,  "-(a / k) = a / -k",                  Always, Always},
    {"into-first-arm",      Inward,  "-if(c, e, b) = if(c, -e, -b)",       Always, Always},
    {"into-second-arm",     Inward,  "-if(c, a, e) = if(c, -a, -e)",       Always, Always},
    {"across-less",         Inward,  "-a < d = a > -d",                    Always, Minimum},
    {"across-at-most",      Inward,  "-a <= d = a >= -d",                  Always, Minimum},
    {"across-greater",      Inward,  "-a > d = a < -d",                    Always, Minimum},
    {"across-at-least",     Inward,  "-a >= d = a <= -d",                  Always, Minimum},
    {"across-equal",        Inward,  "-a == d = a == -d",                  Always, Minimum},
    {"across-unequal",      Inward,  "-a != d = a != -d",                  Always, Minimum},
    {"back-across-less",    Inward,  "d < -b = -d > b",                    Always, Minimum},
    {"back-across-at-most", Inward,  "d <= -b = -d >= b",                  Always, Minimum},
    {"back-across-greater", Inward,  "d > -b = -d < b",                    Always, Minimum},
    {"back-across-at-least",Inward,  "d >= -b = -d <= b",                  Always, Minimum},
  };
  // clang-format on
  return Rules;
}

} // namespace symflat::laws
