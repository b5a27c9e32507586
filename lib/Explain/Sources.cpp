//===- Sources.cpp - The files and calls of a derivation ------------------===//

#include "Sources.h"
#include "Lines.h"

#include "symflat/IR/Print.h"

#include "llvm/Support/Path.h"

using namespace llvm;

namespace symflat::explain {

Sources::Sources(Derivation &D, const Source &Input) : D(D), Texts{Input.Text} {
  D.Files.push_back({.Path = displayable(Input.Path),
                     .Lines = LineTable(Input.Text).lines()});
}

static std::string withoutDots(StringRef Path) {
  SmallString<128> Plain(Path);
  sys::path::remove_dots(Plain, /*remove_dot_dot=*/true);
  return Plain.str().str();
}

std::optional<unsigned> Sources::findFile(const ir::SourceFile &Original) {
  if (auto Known = Files.find(&Original); Known != Files.end())
    return Known->second;
  // Clang may know the input by another path, and may read a header twice.
  for (auto [I, Text] : enumerate(Texts))
    if (Text == Original.Text &&
        (I == 0 || withoutDots(D.Files[I].Path) ==
                       withoutDots(displayable(Original.Path))))
      return Files[&Original] = I;
  return std::nullopt;
}

SourceLine Sources::addLine(const ir::Location &At) {
  if (!At.File)
    return {};
  if (std::optional<unsigned> Known = findFile(*At.File))
    return {*Known, At.Line};
  Texts.push_back(At.File->Text);
  D.Files.push_back({.Path = displayable(At.File->Path),
                     .Lines = LineTable(At.File->Text).lines()});
  return {static_cast<unsigned>(D.Files.size() - 1), At.Line};
}

Origin Sources::addOrigin(const ir::Origin &From) {
  const auto [File, Line] = addLine(From.At);
  return {File, Line, From.At.Column, addCall(From.Call)};
}

std::optional<unsigned> Sources::addCall(const ir::Frame *Frame) {
  if (!Frame)
    return std::nullopt;
  if (!Calls.contains(Frame)) {
    Origin Site = addOrigin({Frame->CallSite, Frame->Caller});
    Calls[Frame] = D.Calls.size();
    const ir::Function &Callee = *Frame->Callee;
    D.Calls.push_back({displayable(Callee.Name), Site, addLine(Callee.At).File,
                       addStatements(Callee)});
  }
  return Calls.at(Frame);
}

std::optional<unsigned> Sources::addPending(ArrayRef<ir::Move> Pending) {
  if (Pending.empty())
    return std::nullopt;
  auto [Known, IsNew] =
      Transformations.try_emplace(Pending.data(), D.Transformations.size());
  if (IsNew)
    D.Transformations.push_back({displayable(ir::Printer().print(Pending)),
                                 displayable(laws::describe(Pending)),
                                 laws::asPlanarMap(Pending)});
  return Known->second;
}

/// The first and the last line of \p S, without the statements under it.
static std::pair<unsigned, unsigned> linesOf(const ir::Stmt &S) {
  using Kind = ir::Passage::Kind;
  const ir::Passage *In = S.From.Text;
  if (!In || In->File != S.From.At.File ||
      !is_contained({Kind::Statement, Kind::Declarator, Kind::Head}, In->Is))
    return {S.From.At.Line, S.From.At.Line};
  const ir::Span Own = In->whole().Text;
  return {In->locate(Own.Begin).Line, In->locate(Own.End - 1).Line};
}

std::vector<unsigned> Sources::addStatements(const ir::Function &F) {
  if (auto Known = Bodies.find(&F); Known != Bodies.end())
    return Known->second;
  auto &Statements = D.Files[addLine(F.At).File].Statements;
  std::set<unsigned> Starts;
  DenseMap<const ir::Variable *, std::set<unsigned>> Readers;
  std::vector<std::pair<unsigned, const ir::Variable *>> Stores;
  ir::forEachStmt(F.Body, [&](ir::Stmt &S) {
    const ir::Location &At = S.From.At;
    // What lowering adds of its own is placed at the function's name.
    if (!At.File || At.File != F.At.File || At == F.At ||
        (S.is(ir::StmtKind::Comment) && !S.declaredHere()) ||
        S.is(ir::StmtKind::Region) || S.is(ir::StmtKind::Scope))
      return;
    const auto [Line, LastLine] = linesOf(S);
    Starts.insert(Line);
    Statements[Line].LastLine = std::max(Statements[Line].LastLine, LastLine);
    ir::forEachRead(S, [&, Line = Line](const ir::Expr *Place) {
      Readers[ir::storageOf(Place)].insert(Line);
    });
    if (const ir::Variable *V = S.Target ? ir::storageOf(S.Target) : nullptr;
        V && V->Kind == ir::Storage::Local)
      Stores.emplace_back(Line, V);
  });
  for (auto [Line, V] : Stores) {
    const std::set<unsigned> &All = Readers[V];
    Statements[Line].Readers.insert(All.upper_bound(Line), All.end());
  }
  return Bodies[&F] = {Starts.begin(), Starts.end()};
}

/// The shortest end of \p Path that no other of \p All has.
static StringRef distinctEnd(StringRef Path, ArrayRef<std::string> All) {
  for (size_t Slash = Path.rfind('/'); Slash != StringRef::npos;
       Slash = Path.take_front(Slash).rfind('/')) {
    const StringRef End = Path.substr(Slash);
    if (count_if(All, [&](StringRef Other) {
          return Other.ends_with(End) || Other == End.drop_front();
        }) == 1)
      return End.drop_front();
  }
  return Path;
}

void Sources::finish(const frontend::Module &Lowered) {
  std::vector<std::string> Paths;
  Paths.reserve(D.Files.size());
  for (const File &Next : D.Files)
    Paths.push_back(withoutDots(Next.Path));
  for (auto [Next, Path] : zip_equal(D.Files, Paths))
    Next.Name = distinctEnd(Path, Paths);
  for (const frontend::Entry &Entry : Lowered.Entries)
    for (const auto &[Name, At, LastLine] : Entry.Functions)
      if (std::optional<unsigned> In =
              At.File ? findFile(*At.File) : std::nullopt)
        D.Files[*In].Functions.insert({At.Line, {displayable(Name), LastLine}});
}

} // namespace symflat::explain
