//===- Dump.cpp - Prints a function at any stage --------------------------===//

#include "symflat/IR/Inspect.h"
#include "symflat/IR/Print.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace symflat::ir {

namespace {
class Dumper {
public:
  Dumper(raw_ostream &OS, const Function &F, Language Lang) : OS(OS), P(Lang) {
    StringMap<unsigned> Counts;
    auto Name = [&](const Variable *V) {
      if (auto [Entry, IsNew] = P.Names.try_emplace(V, V->Name);
          IsNew && ++Counts[V->Name] > 1)
        Entry->second += "." + utostr(Counts[V->Name]);
    };
    for_each(F.Parameters, Name);
    forEachStmt(F.Body, [&](Stmt &S) {
      forEachNode(S, [&](const Expr *Node) {
        if (Node->is(Op::Variable))
          Name(&Node->variable());
      });
    });
  }

  void function(const Function &F) {
    OS << F.Name << '(';
    interleaveComma(F.Parameters, OS,
                    [&](const Variable *V) { OS << P.Names.lookup(V); });
    OS << ')';
    block(F.Body);
    OS << '\n';
  }

private:
  void block(const Block &Statements) {
    OS << " {\n";
    ++Depth;
    for (const Stmt *S : Statements) {
      OS.indent(2 * Depth);
      statement(*S);
      OS << '\n';
    }
    OS.indent(2 * --Depth) << '}';
  }

  void statement(const Stmt &S) {
    switch (S.Kind) {
    case StmtKind::Assign:
      OS << (S.isFirstStore() ? "new " : "")
         << P.print(Move{S.Target, S.Value});
      return;
    case StmtKind::Declare:
      OS << "declare " << P.print(S.Target)
         << (S.Value ? " := " + P.print(S.Value) : "");
      return;
    case StmtKind::Evaluate:
      OS << (isAsWritten(S) ? "keep " : "evaluate ") << P.print(S.Value);
      return;
    case StmtKind::If:
    case StmtKind::Loop:
      OS << (S.is(StmtKind::If) ? "if ("
             : S.testsLast()    ? "do while ("
                                : "while (")
         << P.printCondition(S.Value) << ')';
      block(S.Body);
      if (!S.Else.empty()) {
        OS << (S.is(StmtKind::If) ? " else" : " step");
        block(S.Else);
      }
      return;
    case StmtKind::Break:
    case StmtKind::Continue:
      OS << (S.is(StmtKind::Break) ? "break" : "continue");
      return;
    case StmtKind::Return:
      OS << "return" << (S.Value ? " " + P.print(S.Value) : "");
      return;
    case StmtKind::Comment:
      if (const Variable *Local = S.declaredHere())
        OS << "// " << Local->Name << " is declared here";
      else
        OS << S.Comment;
      return;
    case StmtKind::Scope:
      OS << "scope";
      return block(S.Body);
    case StmtKind::Region:
      OS << "region " << S.label();
      return block(S.Body);
    case StmtKind::Leave:
      OS << "leave " << S.label();
      return;
    case StmtKind::Call:
      OS << (S.Target ? P.print(S.Target) + " := " : "") << "call "
         << S.call().Callee->Name << '(';
      interleaveComma(S.call().Arguments, OS,
                      [&](const Expr *E) { OS << P.print(E); });
      OS << ')';
      return;
    }
  }

  raw_ostream &OS;
  Printer P;
  unsigned Depth = 0;
};
} // namespace

void dump(raw_ostream &OS, const Function &F, Language Lang) {
  Dumper(OS, F, Lang).function(F);
}

} // namespace symflat::ir
