//===- Describe.h - From Clang's declarations to a Unit's -------*- C++ -*-===//

#ifndef SYMFLAT_VERIFY_MODEL_DESCRIBE_H
#define SYMFLAT_VERIFY_MODEL_DESCRIBE_H

#include "Model/Unit.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/CodeGen/ModuleBuilder.h"

namespace clang {
class Sema;
} // namespace clang

/// The part that reads Clang's AST. Its namespace keeps Clang's names, many of
/// which LLVM has too, from the sources that are compiled in a batch with it.
namespace symflat::check::ast {

/// The qualified name, without anonymous and inline namespaces.
std::string nameOf(const clang::NamedDecl &Decl, bool TemplateArguments = true);
std::string signatureOf(const clang::FunctionDecl &Function);

/// For Unit::Overriders.
std::string overridersOf(const clang::CXXRecordDecl &Class);

/// For Unit::VTables.
std::vector<std::string> vtableOf(const clang::CXXRecordDecl &Class,
                                  clang::CodeGenerator &Generator);

/// Gives each __LINE__ in \p Function the value 1, so that code may move.
/// \returns whether there was any. In LineNumbers.cpp.
bool levelLineNumbers(const clang::FunctionDecl &Function);

bool hasTryBlock(const clang::Stmt *Code);
/// Whether \p Code asks if it is part of a constant expression.
bool asksIfConstant(const clang::Stmt *Code);

class Describer {
public:
  Describer(clang::ASTContext &AST, ShapePool &Shapes)
      : AST(AST), Shapes(Shapes) {}

  llvm::Expected<EntryPoint> entry(const clang::FunctionDecl &Function,
                                   clang::CodeGenerator &Generator);
  /// In DescribeSetup.cpp.
  SetupFunction setup(const clang::FunctionDecl &Function,
                      clang::Sema &Semantics, clang::CodeGenerator &Generator);
  GlobalInfo global(const clang::VarDecl &Variable,
                    llvm::ArrayRef<const clang::FunctionDecl *> Entries);
  CalleeInfo callee(const clang::FunctionDecl &Function);
  const Shape &shapeOf(clang::QualType Type);

private:
  Shape layOut(clang::QualType Type);
  void addFields(const clang::RecordDecl &Record, Shape &Result);
  void addLabels(const clang::RecordDecl &Record, Shape &Result);
  bool hasMutableMember(clang::QualType Type) const;
  const Shape &pointerTo(const Shape &Element, bool Indexable, bool Nullable);
  const Shape &bytes(uint64_t Count);
  uint64_t sizeOf(clang::QualType Type) const;

  clang::ASTContext &AST;
  ShapePool &Shapes;
  llvm::DenseMap<const clang::Type *, const Shape *> Known;
  /// Pointers whose pointee is still to be described.
  std::vector<std::pair<Shape *, clang::QualType>> Dangling;
  unsigned Depth = 0;
};

} // namespace symflat::check::ast

#endif // SYMFLAT_VERIFY_MODEL_DESCRIBE_H
