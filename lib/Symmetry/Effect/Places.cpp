//===- Places.cpp - The inputs and outputs that have names ----------------===//

#include "Effect/Places.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "clang/AST/Mangle.h"
#include "clang/AST/RecordLayout.h"

namespace symflat::mirror {

using namespace clang;

/// The elements of a longer array are not listed one by one.
static constexpr uint64_t LongestListed = 16;
static constexpr size_t MostPlaces = 4096;

std::string symbolOf(const NamedDecl &D) {
  return ASTNameGenerator(D.getASTContext()).getName(&D);
}

static Place placeOf(const VarDecl &Global) {
  return {{Location::Global, symbolOf(Global)},
          Global.getMostRecentDecl()->getType(),
          Global.getNameAsString(),
          Global.getNameAsString()};
}

void Places::addRoots(const FunctionDecl &Function) {
  int Position = 0;
  if (const auto *Method = dyn_cast<CXXMethodDecl>(&Function);
      Method && Method->isImplicitObjectMemberFunction())
    Roots.push_back(
        {{Position++},
         AST.getLValueReferenceType(Method->getFunctionObjectParameterType()),
         "this",
         "this",
         Extent()});
  for (const ParmVarDecl *P : Function.parameters()) {
    std::string Name = P->getNameAsString();
    Place &New =
        Roots.emplace_back(Place{{Position++}, P->getType(), Name, Name});
    if (New.Type->isReferenceType())
      New.Pointee = Extent();
    else if (New.Type->isPointerType())
      New.Pointee = extentOf(*P);
    New.At.MayBeNull = New.Type->isPointerType();
  }
  if (!Function.getReturnType()->isVoidType())
    Roots.push_back(
        {{Location::Result}, Function.getReturnType(), "result", "result"});
}

Places::Places(const FunctionDecl &Function, const FunctionDecl *Twin,
               const CallTree &Tree)
    : AST(Function.getASTContext()), Tree(&Tree) {
  addRoots(Function);
  size_t Own = Roots.size();
  if (Twin)
    addRoots(*Twin);
  // A pointer reaches as far as in either.
  for (auto [First, Second] : llvm::zip(Roots, llvm::drop_begin(Roots, Own)))
    if (First.Pointee && Second.Pointee)
      First.Pointee = Second.Pointee = {
          std::max(First.Pointee->Count, Second.Pointee->Count),
          First.Pointee->IsOpen || Second.Pointee->IsOpen};
  // No step around the call can reach these.
  for (const VarDecl *Static : Tree.Statics)
    addNumberless(Static->getType());
  for (const VarDecl *Global : Tree.Globals) {
    Roots.push_back(placeOf(*Global));
    Scopes.insert(Global->getDeclContext());
  }
  for (const Place &Root : Roots)
    addParts(Root);
}

Places::Places(const FunctionDecl &Callee) : AST(Callee.getASTContext()) {
  addRoots(Callee);
  for (const Place &Root : Roots)
    addParts(Root);
}

void Places::addNumberless(QualType T) {
  while (!T->getPointeeType().isNull() || T->isArrayType())
    T = T->isArrayType() ? AST.getBaseElementType(T) : T->getPointeeType();
  const RecordDecl *Record = T->getAsRecordDecl();
  if (!Record || !Record->isCompleteDefinition() || !Numberless.insert(Record))
    return;
  if (const auto *Class = dyn_cast<CXXRecordDecl>(Record))
    for (const CXXBaseSpecifier &Base : Class->bases())
      addNumberless(Base.getType());
  for (const FieldDecl *Field : Record->fields())
    if (Field->getType()->getPointeeType().isNull() ||
        (Tree && Tree->Members.contains(Field)))
      addNumberless(Field->getType());
}

void Places::addParts(const Place &Whole) {
  if (All.size() == MostPlaces)
    return addNumberless(Whole.Type);
  All.push_back(Whole);
  std::vector<Place> Parts = partsOf(Whole);
  if (Whole.Pointee
          ? Whole.Pointee->IsOpen || Whole.Pointee->Count > LongestListed
          : Parts.empty() &&
                (Whole.Type->isArrayType() || !Whole.Field || Whole.IsUsed))
    addNumberless(Whole.Type);
  for (const Place &Part : Parts)
    addParts(Part);
}

Place Places::target(const Place &P) const {
  if (!P.Pointee || P.Pointee->Count != 1 || P.Pointee->IsOpen)
    return P;
  Place Object{P.At, P.Type->getPointeeType(), P.Path, P.Name};
  Object.At.IsBehind = true;
  return Object;
}

void Places::addMembers(const RecordDecl &Record, const Place &Whole,
                        std::vector<Place> &Parts) const {
  if (!Record.isCompleteDefinition() || Record.isInvalidDecl())
    return;
  const ASTRecordLayout &Layout = AST.getASTRecordLayout(&Record);
  if (const auto *Class = dyn_cast<CXXRecordDecl>(&Record))
    for (const CXXBaseSpecifier &Base : Class->bases())
      if (const CXXRecordDecl *Part = Base.getType()->getAsCXXRecordDecl();
          !Base.isVirtual()) {
        Place Inner = Whole;
        Inner.At.Offset += Layout.getBaseClassOffset(Part).getQuantity();
        addMembers(*Part, Inner, Parts);
      }
  for (const FieldDecl *Field : Record.fields()) {
    Place Part{Whole.At, Field->getType(), Whole.Path,
               Field->getNameAsString()};
    Part.At.Offset += AST.getFieldOffset(Field) / 8;
    Part.Field = Field;
    Part.IsUsed = Tree && Tree->Members.contains(Field);
    if (Field->isAnonymousStructOrUnion()) {
      addMembers(*Field->getType()->getAsRecordDecl(), Part, Parts);
      continue;
    }
    Part.Path = Whole.Path == "this" ? Part.Name : Whole.Path + "." + Part.Name;
    Parts.push_back(std::move(Part));
  }
}

std::optional<Place> Places::elementOf(const Place &Array,
                                       uint64_t Index) const {
  Place Whole = Array.Type->isPointerType() &&
                        !Array.Type->getPointeeType()->isRecordType()
                    ? Array
                    : target(Array);
  // A class that only wraps an array is indexed as that is.
  while (Whole.Type->isRecordType()) {
    std::vector<Place> Members;
    addMembers(*Whole.Type->getAsRecordDecl(), Whole, Members);
    if (Members.size() != 1)
      break;
    Whole = Members.front();
  }
  if (Whole.Type->isRecordType() && Array.Type->isPointerType())
    Whole = Array;
  Place Element{
      Whole.At, {}, Array.Path + "[" + std::to_string(Index) + "]", Array.Name};
  Element.Field = Whole.Field;
  Element.IsUsed = Whole.IsUsed;
  if (const auto *Fixed = AST.getAsConstantArrayType(Whole.Type);
      Fixed && Index < Fixed->getZExtSize()) {
    Element.Type = Fixed->getElementType();
  } else if (Whole.Pointee && Whole.Type->isPointerType()) {
    Element.Type = Whole.Type->getPointeeType();
    Element.At.IsBehind = true;
  }
  if (Element.Type.isNull() || Element.Type->isIncompleteType() ||
      !Element.Type->isObjectType() || !Element.Type->isConstantSizeType())
    return std::nullopt;
  Element.At.Offset +=
      Index * AST.getTypeSizeInChars(Element.Type).getQuantity();
  return Element;
}

std::vector<Place> Places::partsOf(const Place &Whole) const {
  std::vector<Place> Parts;
  Place Object = target(Whole);
  uint64_t Count = Object.Pointee ? Object.Pointee->Count : 0;
  if (const RecordDecl *Record = Object.Type->getAsRecordDecl())
    addMembers(*Record, Object, Parts);
  else if (const auto *Fixed = AST.getAsConstantArrayType(Object.Type))
    Count = Fixed->getZExtSize();
  for (uint64_t Index = 0; Index != Count && Count <= LongestListed; ++Index)
    if (std::optional<Place> Element = elementOf(Object, Index))
      Parts.push_back(std::move(*Element));
  return Parts;
}

std::vector<Place> Places::find(const Place *Base, StringRef Pattern) const {
  if (!Pattern.consume_front("."))
    Pattern.consume_front("->");
  if (Pattern.empty())
    return Base ? std::vector{*Base} : std::vector<Place>();
  std::vector<Place> Next;
  if (Pattern.consume_front("[")) {
    auto [Subscript, Rest] = Pattern.split(']');
    Pattern = Rest;
    uint64_t Index = 0;
    if (Base && Subscript.empty() && !target(*Base).Type->isRecordType())
      Next = partsOf(*Base);
    else if (Base && !Subscript.getAsInteger(10, Index))
      if (std::optional<Place> Element = elementOf(*Base, Index))
        Next = {*Element};
  } else {
    StringRef Name = Pattern.take_front(Pattern.find_first_of(".[-"));
    Pattern = Pattern.drop_front(Name.size());
    std::vector<Place> Named = Base ? partsOf(*Base) : Roots;
    if (Base && !target(*Base).Type->isRecordType())
      Named.clear();
    // A parameter may also go by its position.
    if (unsigned Position; !Base && !Name.getAsInteger(10, Position))
      for (Place &P : Named)
        if (P.At.Root == int(Position) - (Roots[0].Name != "this") &&
            P.At.Root >= 0)
          P.Name = Name;
    if (!Base && !Roots.empty() && Roots[0].Name == "this")
      llvm::append_range(Named, partsOf(Roots[0]));
    for (const DeclContext *Scope : Base ? decltype(Scopes)() : Scopes)
      for (const Decl *D : Scope->decls())
        if (const auto *Global = dyn_cast<VarDecl>(D);
            Global && Global->getIdentifier() && Global->getName() == Name &&
            !Global->getType().isConstant(AST))
          Named.push_back(placeOf(*Global));
    auto Found =
        llvm::find_if(Named, [&](const Place &P) { return P.Name == Name; });
    if (Found != Named.end() && !Name.empty())
      Next = {*Found};
  }
  std::vector<Place> Result;
  for (const Place &P : Next)
    llvm::append_range(Result, find(&P, Pattern));
  return Result;
}

} // namespace symflat::mirror
