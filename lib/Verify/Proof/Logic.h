//===- Logic.h - Conditions, and what is known about terms ------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_PROOF_LOGIC_H
#define SYMFLAT_VERIFY_PROOF_LOGIC_H

#include "Model/Program.h"

#include <z3++.h>

namespace symflat::check {

/// Thrown to end a path. Z3 reports its errors by exceptions too; neither kind
/// leaves this folder.
struct PathEnd {
  Ending How;
  std::string Why;
};

[[noreturn]] inline void unsupported(const llvm::Twine &What) {
  throw PathEnd{Ending::Unmodelled, What.str()};
}

/// Whether \p Part occurs in \p Term.
bool mentions(const z3::expr &Term, const z3::expr &Part);

/// Builds conditions so that those which are plainly the same are one term.
class Logic {
public:
  z3::expr truth(bool Value) const { return Value ? True : False; }
  std::optional<bool> constant(const z3::expr &A) const;
  z3::expr negation(const z3::expr &A);
  z3::expr both(const z3::expr &A, const z3::expr &B);
  z3::expr either(const z3::expr &A, const z3::expr &B) {
    return negation(both(negation(A), negation(B)));
  }
  z3::expr differ(const z3::expr &A, const z3::expr &B);
  /// `If ? A : B`, for terms of any sort.
  z3::expr choose(const z3::expr &If, const z3::expr &A, const z3::expr &B);

  /// An uninterpreted function, applied.
  z3::expr apply(const llvm::Twine &Name, llvm::ArrayRef<z3::expr> Arguments,
                 const z3::sort &Result);
  z3::expr variable(const llvm::Twine &Name, const z3::sort &Type) {
    return apply(Name, {}, Type);
  }
  /// A name that no other value on this path has.
  std::string freshName() { return "fresh" + std::to_string(FreshNames++); }

  /// Keeps \p Term alive, so that its number orders it for good.
  /// \returns whether it is new.
  bool keep(const z3::expr &Term) {
    return Kept.try_emplace(Term.id(), Knowledge{Term}).second;
  }
  /// Records what is true of the kept \p Term on every input.
  void addFact(const z3::expr &Term, const z3::expr &Fact) {
    Kept.at(Term.id()).Facts.push_back(Fact);
  }
  /// Records what is roughly true of it. That guides searches, never proofs.
  void addHint(const z3::expr &Term, const z3::expr &Hint) {
    Kept.at(Term.id()).Hints.push_back(Hint);
  }
  /// A hint that \p Product is \p X times \p Y. It is linear, and so has one of
  /// them small, since Z3 can be impossible to interrupt otherwise.
  z3::expr isProduct(const z3::expr &Product, const z3::expr &X,
                     const z3::expr &Y);
  /// Appends what was recorded for all the terms inside \p Roots.
  void recall(llvm::ArrayRef<z3::expr> Roots, z3::expr_vector &Facts,
              z3::expr_vector &Hints) const;

  z3::context Z;
  unsigned FreshNames = 0;

private:
  struct Knowledge {
    z3::expr Term;
    std::vector<z3::expr> Facts;
    std::vector<z3::expr> Hints;
  };

  z3::expr True = Z.bool_val(true);
  z3::expr False = Z.bool_val(false);
  std::unordered_map<unsigned, Knowledge> Kept;
};

} // namespace symflat::check

#endif // SYMFLAT_VERIFY_PROOF_LOGIC_H
