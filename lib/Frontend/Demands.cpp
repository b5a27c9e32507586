//===- Demands.cpp - What a template asks of its types --------------------===//
//
// A type that can be mirrored and compared by "<" need not have ">". Where all
// types have to compile the flat text, it must ask no more than the original.
//
//===----------------------------------------------------------------------===//

#include "Entries/Entries.h"

#include "symflat/Support/Instantiate.h"

#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendActions.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace symflat::frontend {

using Demands = std::set<std::string>;

namespace {
/// Lists the forms of expression in which an instantiation, or a template that
/// it calls, uses a value whose type is one of its arguments.
class DemandFinder {
public:
  DemandFinder(const FunctionDecl &F, Demands &Found) : Found(Found) {
    forEachTemplateArgument(
        F, [&](const NamedDecl &Parameter, const TemplateArgument &Given) {
          if (Given.getKind() == TemplateArgument::Type)
            Parameters.try_emplace(Given.getAsType()
                                       .getNonReferenceType()
                                       .getCanonicalType()
                                       .getTypePtr(),
                                   Parameter.getName());
        });
    // An overload for this very type shows nothing of what others can do.
    for (const FunctionDecl *Part : findCallTree(F))
      if (Part->getTemplateInstantiationPattern())
        anyNode(Part->getBody(), [&](const Stmt &Node) {
          visit(Node);
          return false;
        });
  }

private:
  std::string nameOf(QualType T) {
    StringRef Name = Parameters.lookup(T.getCanonicalType().getTypePtr());
    IsDemand |= !Name.empty();
    return Name.empty()
               ? T.getCanonicalType().getUnqualifiedType().getAsString()
               : Name.str();
  }
  std::string nameOf(const Expr *E) {
    return nameOf(E->IgnoreParenImpCasts()->getType());
  }
  void add(const Twine &Form) {
    if (std::exchange(IsDemand, false))
      Found.insert(Form.str());
  }

  void visit(const Stmt &Node) {
    if (const auto *Binary = dyn_cast<BinaryOperator>(&Node)) {
      add(nameOf(Binary->getLHS()) + " " + Binary->getOpcodeStr() + " " +
          nameOf(Binary->getRHS()));
    } else if (const auto *Unary = dyn_cast<UnaryOperator>(&Node)) {
      add(UnaryOperator::getOpcodeStr(Unary->getOpcode()) +
          nameOf(Unary->getSubExpr()));
    } else if (const auto *Member = dyn_cast<MemberExpr>(&Node)) {
      add(nameOf(Member->getBase()) + "." +
          Member->getMemberNameInfo().getAsString());
    } else if (const auto *Call = dyn_cast<CallExpr>(&Node)) {
      std::vector<std::string> Types;
      for (const Expr *Given : Call->arguments())
        Types.push_back(nameOf(Given));
      const FunctionDecl *Callee = Call->getDirectCallee();
      add((Callee ? Callee->getQualifiedNameAsString() : "") + "(" +
          llvm::join(Types, ", ") + ")");
    } else if (const auto *Cast = dyn_cast<CastExpr>(&Node)) {
      std::string To = nameOf(Cast->getType());
      std::string From = nameOf(Cast->getSubExpr());
      IsDemand &= To != From && !Cast->getType()->isVoidType();
      add(To +
          (isa<ExplicitCastExpr>(Cast) ? "(" + From + ")" : " from " + From));
    } else if (const auto *Group = dyn_cast<DeclStmt>(&Node)) {
      for (const Decl *D : Group->decls())
        if (const auto *V = dyn_cast<VarDecl>(D); V && !V->hasInit())
          add(nameOf(V->getType()) + " variable;");
    }
  }

  Demands &Found;
  llvm::DenseMap<const Type *, StringRef> Parameters;
  /// Whether a parameter has been named since the last form.
  bool IsDemand = false;
};

class DemandAction : public SyntaxOnlyAction {
public:
  DemandAction(const Source &Input, unsigned Position, Demands &Found)
      : Input(Input), Position(Position), Found(Found) {}

private:
  void ExecuteAction() override {
    CompilerInstance &Compiler = getCompilerInstance();
    Header.emplace(Compiler.getPreprocessor(), Input);
    SyntaxOnlyAction::ExecuteAction();
    ASTContext &AST = Compiler.getASTContext();
    const SourceManager &SM = AST.getSourceManager();
    if (Compiler.getDiagnostics().hasErrorOccurred() ||
        llvm::errorToBool(Header->makeMainFile(AST)))
      return;
    for (const FunctionDecl *F : Index(AST).Functions) {
      if (SM.getDecomposedExpansionLoc(F->getLocation()) !=
          std::pair(SM.getMainFileID(), Position))
        continue;
      if (F->isDependentContext())
        F = instantiateFor(Compiler.getSema(), *F, AST.DoubleTy);
      if (F && F->hasBody())
        DemandFinder(*F, Found);
    }
  }

  const Source &Input;
  unsigned Position;
  Demands &Found;
  std::optional<IncludedInput> Header;
};
} // namespace

std::string findNewDemand(const Source &Original, const Entry &Function,
                          StringRef NewBody) {
  auto Parse = [&](const Source &Input, Demands &Found) {
    // It counts the errors, and prints none.
    DiagnosticConsumer Silence;
    return !llvm::errorToBool(runAction(
        Input, std::make_unique<DemandAction>(Input, Function.Position, Found),
        {"-fno-caret-diagnostics"}, &Silence));
  };
  Source Changed = Original;
  Changed.Text.replace(Function.Body.Begin,
                       Function.Body.End - Function.Body.Begin, NewBody);
  Demands Before, After;
  if (!Parse(Original, Before) || !Parse(Changed, After))
    return "an error";
  for (const std::string &Form : After)
    if (!Before.contains(Form))
      return "'" + Form + "'";
  return "";
}

} // namespace symflat::frontend
