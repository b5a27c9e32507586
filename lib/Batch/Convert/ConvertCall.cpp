//===- ConvertCall.cpp - The library functions that a kernel can compute --===//
//
// These are the functions whose results the language fixes to the last bit.
//
//===----------------------------------------------------------------------===//

#include "Convert/Converter.h"

#include "llvm/ADT/StringSwitch.h"

#include <cmath>

using namespace llvm;

namespace symflat::batch {

std::optional<Ref> Converter::classification(StringRef Name, Ref Argument) {
  Ref Magnitude = G.apply(Kind::Abs, Argument), Infinity = G.constant(HUGE_VAL);
  if (Name == "isnan")
    return fromCondition(~G.compare(Kind::Equal, Argument, Argument));
  if (Name == "isfinite")
    return fromCondition(G.compare(Kind::Less, Magnitude, Infinity));
  if (Name == "signbit")
    return fromCondition(G.signBit(Argument));
  if (Name != "isinf" && Name != "isinf_sign")
    return std::nullopt;
  Ref Negative = G.compare(Kind::Equal, Argument, -Infinity);
  Ref Other = fromCondition(G.compare(Kind::Equal, Argument, Infinity));
  return G.select(Negative, G.constant(Name == "isinf" ? 1 : -1), Other);
}

std::optional<Ref> Converter::mathFunction(StringRef Name, const ir::Type &Ty,
                                           ArrayRef<Ref> Arguments) {
  Ref A = Arguments.front();
  bool IsSingle = Ty.Bits == 32;
  auto Sum = [&](Ref X, Ref Y) {
    return G.arithmetic(Kind::Add, precisionOf(Ty), {X, Y});
  };
  if (std::optional<Kind> What = StringSwitch<std::optional<Kind>>(Name)
                                     .Case("copysign", Kind::CopySign)
                                     .Case("floor", Kind::Floor)
                                     .Case("ceil", Kind::Ceil)
                                     .Case("trunc", Kind::Trunc)
                                     .Default(std::nullopt))
    return G.apply(*What, Arguments);
  if (Name == "sqrt")
    return G.arithmetic(Kind::Sqrt, precisionOf(Ty), A);
  if (Name == "round") {
    // A whole half would carry the number just below a half up to one.
    Ref Half = G.constant(IsSingle ? std::nextafter(0.5F, 0.0F)
                                   : std::nextafter(0.5, 0.0));
    return G.apply(Kind::Trunc, Sum(A, G.apply(Kind::CopySign, {Half, A})));
  }
  if (Name == "rint" || Name == "nearbyint") {
    // From this number on there are no fractions, so adding it rounds.
    Ref Large = G.constant(IsSingle ? 0x1p23 : 0x1p52);
    Ref Magnitude = G.apply(Kind::Abs, A);
    Ref Rounded =
        G.apply(Kind::CopySign, {Sum(Sum(Magnitude, Large), -Large), A});
    return G.select(G.compare(Kind::Less, Magnitude, Large), Rounded, A);
  }
  return std::nullopt;
}

Ref Converter::call(const ir::Expr *E) {
  using Function = ir::Text::Function;
  const ir::Text &Text = E->text();
  const ir::Type &Ty = E->type();
  const frontend::LibraryCall Known = Wanted.File.Library.lookup(&Text);
  if (Known.Value && isLaneType(Ty))
    return constant(*Known.Value);

  StringRef Name = Known.Name;
  Name.consume_front("__builtin_");
  if (isLaneType(Ty) && !E->operands().empty() &&
      (Text.Meaning != Function::Unknown || !Name.empty()) &&
      all_of(E->operands(),
             [](const ir::Expr *Given) { return isLaneType(Given->type()); })) {
    std::vector<Ref> Arguments;
    for (const ir::Expr *Given : E->operands())
      Arguments.push_back(Ty.isFloat()
                              ? conversion(value(Given), Given->type(), Ty)
                              : value(Given));
    Ref A = Arguments.front(), B = Arguments.back();
    if (Text.Meaning == Function::Abs)
      return G.apply(Kind::Abs, A);
    if (Text.Meaning != Function::Unknown) {
      Kind What = Text.Meaning == Function::Min ? Kind::Min : Kind::Max;
      if (!Text.PicksAnyZero)
        return G.apply(What, Arguments);
      // Unlike std::min, fmin passes over a NaN in either place. Of two zeros
      // it may take either, and takes the second in glibc.
      return G.select(G.compare(Kind::Equal, B, B), G.apply(What, {B, A}), A);
    }
    if (Ty.isFloat() && Ty.Bits == 32)
      Name.consume_back("f");
    if (std::optional<Ref> Value =
            Ty.isFloat() ? mathFunction(Name, Ty, Arguments)
            : E->operand(0)->type().isFloat() ? classification(Name, A)
                                              : std::nullopt)
      return *Value;
  }

  if (Text.IsAssertion)
    return fail("it has an assertion; pass -DNDEBUG after '--' to drop it");
  if (auto Why = Wanted.File.Kept.find(&Text);
      Why != Wanted.File.Kept.end() && !Failure) {
    fail(quoted(E) + " is an outside call");
    Failure->Notes = {{Why->second.Where.At, Why->second.Message}};
    append_range(Failure->Notes, Why->second.Notes);
  }
  if (Text.Effects != ir::Effect::None)
    return fail(quoted(E) + " is an outside call");
  return fail(quoted(E) + " has no exact " +
              (Wanted.For == Purpose::Body ? "branch-free" : "SIMD") + " form");
}

} // namespace symflat::batch
