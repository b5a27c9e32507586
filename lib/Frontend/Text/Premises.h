//===- Premises.h - Guards for what a rewrite relies on ---------*- C++ -*-===//
//
// One run of symflat sees one build. Where the output depends on something that
// another build could change, it gets lines that stop that build.
//
//===----------------------------------------------------------------------===//

#ifndef SYMFLAT_LIB_FRONTEND_TEXT_PREMISES_H
#define SYMFLAT_LIB_FRONTEND_TEXT_PREMISES_H

#include "State/Builder.h"

namespace symflat::frontend {

/// The premise that the constant \p Spelled has the value \p Value.
const ir::Premise &premiseOfValue(Builder &Build, llvm::StringRef Spelled,
                                  const ir::Expr *Value);

/// The premise that the macro \p Name is one operand, of the type \p Ty.
const ir::Premise &premiseOfOperand(Builder &Build, llvm::StringRef Name,
                                    const ir::Type &Ty);

/// Gives the function that \p Build has lowered a premise for all that varies
/// in it and has not been handled. Fails if some such fact cannot be checked.
void findPremises(Builder &Build);

/// Writes the premises of one function.
class Reliance {
public:
  explicit Reliance(Builder &Build) : Build(Build) {}

  /// That \p Group takes the arm that it does now.
  void onChoice(const Choice &Group);
  void onChoices(llvm::ArrayRef<const Choice *> Groups) {
    for (const Choice *Group : Groups)
      onChoice(*Group);
  }
  /// That the macro \p Name, and those in it, are defined as they are now.
  void onMacro(llvm::StringRef Name);
  /// That the constant \p D has the value that it has now.
  void onConstant(const clang::ValueDecl &D);

  // In TypePremises.cpp.
  /// On the sign of char, if the function has a constant that depends on it.
  void onCharacters();
  /// On the names of arithmetic types that the function uses.
  void onTypeNames();
  /// On the members and the lengths of the objects that it takes apart.
  void onLayouts();

private:
  void add(std::string Subject, ir::Guard Guard,
           ir::Premise::Typing Strictness = ir::Premise::Typing::None,
           std::optional<unsigned> At = std::nullopt);
  void giveUp(const llvm::Twine &What);
  bool meansSameAt(const Choice &Group, clang::SourceLocation Other) const;
  void onWords(llvm::ArrayRef<RawToken> Words);
  void onLayout(clang::QualType T);
  void onBounds(const clang::Decl &D);
  void onExactType(llvm::StringRef Name, llvm::StringRef Type);

  Builder &Build;
  CallTree &Tree = Build.Tree;
  Configuration &Config = Tree.File.config();
  llvm::StringSet<> Macros;
  llvm::DenseSet<const clang::Decl *> Visited;
};

/// A statement that stops the build unless the constant \p Test holds.
ir::Guard staticAssertion(const Builder &Build, const llvm::Twine &Test,
                          const llvm::Twine &Fact);

/// Makes the entry's own names for arithmetic types the ones that are written.
void adoptTypeNames(CallTree &Tree);

} // namespace symflat::frontend

#endif // SYMFLAT_LIB_FRONTEND_TEXT_PREMISES_H
