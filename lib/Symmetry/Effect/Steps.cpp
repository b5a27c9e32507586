//===- Steps.cpp - A transformation, as changes to memory -----------------===//

#include "Effect/Steps.h"
#include "Effect/Places.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclCXX.h"
#include "llvm/ADT/StringExtras.h"

#include <deque>

namespace symflat::mirror {

using namespace clang;
using llvm::Error;

/// The root of a place that stands for all the records of its type.
static constexpr int AnyRecord = Location::Global - 1;

static Step::Contents contentsOf(QualType T) {
  if (T->isPointerType() || T->isReferenceType())
    return Step::Pointer;
  if (T->isSpecificBuiltinType(BuiltinType::Float) ||
      T->isSpecificBuiltinType(BuiltinType::Double))
    return Step::Float;
  if (!T->isIntegralOrEnumerationType())
    return Step::Other;
  return T->isSignedIntegerOrEnumerationType() ? Step::Signed : Step::Unsigned;
}

static uint64_t sizeOf(QualType T, const ASTContext &AST) {
  if (T->isReferenceType())
    return sizeof(void *);
  return T->isIncompleteType() || !T->isConstantSizeType()
             ? 0
             : AST.getTypeSizeInChars(T).getQuantity();
}

static QualType typeOf(const TypeDecl &Declared) {
  return Declared.getASTContext().getTypeDeclType(&Declared);
}

/// \p P as the entry would write it.
static std::string expressionOf(const Place &P) {
  std::string Text = P.Path;
  size_t End = Text.find_first_of(".[");
  if (!P.At.IsBehind || !P.At.MayBeNull)
    return Text;
  return End == std::string::npos ? "*" + Text
         : Text[End] == '.'       ? Text.replace(End, 1, "->")
                                  : Text;
}

static const EnumDecl *enumOf(QualType T) {
  return dyn_cast_or_null<EnumDecl>(T->getAsTagDecl());
}

static SmallVector<const FunctionDecl *, 2> both(const FunctionDecl &Function,
                                                 const FunctionDecl *Twin) {
  SmallVector<const FunctionDecl *, 2> All = {&Function};
  if (Twin)
    All.push_back(Twin);
  return All;
}

namespace {

class Resolver {
public:
  Resolver(const FunctionDecl &Function, const FunctionDecl *Twin);
  llvm::Expected<Resolved> resolve(const Transformation &By);

private:
  /// The places of the entry or of an outside function, and the steps on them.
  struct Frame {
    Places Has;
    std::vector<Step> &Steps;
    /// Null for the entry.
    const FunctionDecl *Callee = nullptr;
  };
  /// Sees what two patterns name within one place, or among the roots.
  using Match = llvm::function_ref<void(Frame &, const Place *Base,
                                        const Place &, const Place &)>;

  void forEachMatch(StringRef A, StringRef B, Match Found);
  void swap(StringRef A, StringRef B);
  void swapEnumerators(StringRef A, StringRef B);
  void swapCallees(StringRef A, StringRef B);
  void negate(Frame &In, const Place *Base, const Place &P, bool IsLogical);
  void add(Frame &In, const Place *Base, Step::Kind Is, const Place &A,
           const Place &B, std::vector<int64_t> Values = {});
  void addEverywhere(const Place &A, const Place &B, Step What);
  void refuse(const Twine &Why) {
    if (Problem.empty())
      Problem = Why.str();
  }
  void note(std::vector<std::string> &List, const Twine &Text) {
    if (!llvm::is_contained(List, Text.str()))
      List.push_back(Text.str());
  }

  ASTContext &AST;
  CallTree Tree;
  std::deque<Frame> Frames;
  Resolved Result;
  /// The IR tells records apart by little more than their names.
  llvm::StringMap<const RecordDecl *> Redirected;
  /// Whether the present name has stood for anything, and for anything new.
  bool Matched = false;
  bool Changed = false;
  std::string Problem;
};

} // namespace

Resolver::Resolver(const FunctionDecl &Function, const FunctionDecl *Twin)
    : AST(Function.getASTContext()), Tree(both(Function, Twin)) {
  Frames.push_back({Places(Function, Twin, Tree), Result.Actions.Steps});
  for (const FunctionDecl *Callee : Tree.Outside) {
    OutsideSteps &Call = Result.Actions.Outside[symbolOf(*Callee)];
    Call.Becomes = symbolOf(*Callee);
    for (const Place &Root :
         Frames.emplace_back(Frame{Places(*Callee), Call.Steps, Callee})
             .Has.Roots)
      if (Root.At.Root >= 0)
        Call.Sizes.push_back(sizeOf(Root.Type, AST));
  }
}

void Resolver::forEachMatch(StringRef A, StringRef B, Match Found) {
  for (Frame &In : Frames) {
    auto Within = [&](const Place *Base, StringRef First, StringRef Second) {
      std::vector<Place> Others = In.Has.find(Base, Second);
      for (auto [P, Q] : llvm::zip(In.Has.find(Base, First), Others))
        Found(In, Base, P, Q);
    };
    for (const Place &Base : In.Has.All)
      // A bare subscript means no pointer to a single object.
      if (!A.starts_with("[") || !Base.Pointee || Base.Pointee->Count > 1 ||
          In.Has.target(Base).Type->isRecordType() ||
          Base.Type->isReferenceType())
        Within(&Base, A, B);
    StringRef First = A;
    StringRef Second = B;
    // The result and the positions of an outside function need its name.
    std::string Scope = In.Callee ? In.Callee->getNameAsString() + "." : "";
    if ((First.consume_front(Scope) && Second.consume_front(Scope)) ||
        !(A.starts_with("result") || llvm::isDigit(A.front())))
      Within(nullptr, First, Second);
  }
  // One record stands for all of its type.
  Frame &Entry = Frames.front();
  for (const RecordDecl *Record : Entry.Has.Numberless) {
    Place Any{{AnyRecord}, typeOf(*Record)};
    Any.Path = Record->getNameAsString();
    auto Within = [&](const Place &Base) {
      for (auto [P, Q] :
           llvm::zip(Entry.Has.find(&Base, A), Entry.Has.find(&Base, B)))
        Found(Entry, &Any, P, Q);
    };
    Within(Any);
    for (const Place &Member : Entry.Has.partsOf(Any))
      if (Member.Type->isArrayType() && A.starts_with("["))
        Within(Member);
  }
}

void Resolver::addEverywhere(const Place &A, const Place &B, Step What) {
  const RecordDecl *Record = A.Field->getParent();
  const NamedDecl *Named = Record->getIdentifier()
                               ? static_cast<const NamedDecl *>(Record)
                               : Record->getTypedefNameForAnonDecl();
  bool IsOnElements = !AST.hasSameType(A.Type, A.Field->getType());
  if (!Named || Record->isUnion() || B.Field->getParent() != Record ||
      (IsOnElements &&
       (What.Is != Step::Swap || A.Field != B.Field ||
        !AST.hasSameType(
            A.Type, AST.getAsArrayType(A.Field->getType())->getElementType()))))
    return refuse("cannot change '" + A.Path + "' in any number of objects");
  MemberStep New{Named->getNameAsString(),
                 sizeOf(typeOf(*Record), AST),
                 {},
                 IsOnElements,
                 std::move(What)};
  New.Members[0] = {A.Field->getNameAsString(),
                    AST.getFieldOffset(A.Field) / 8};
  New.Members[1] = {B.Field->getNameAsString(),
                    AST.getFieldOffset(B.Field) / 8};
  for (auto [At, Member] : {std::tie(New.What.A, New.Members[0]),
                            std::tie(New.What.B, New.Members[1])})
    At = {.Root = 0, .Offset = IsOnElements ? At.Offset : Member.second};
  if (Tree.Punned.contains(Record))
    Result.Doubt = "the members of '" + New.Record +
                   "' may be reached other than by their names";
  if (Redirected.try_emplace(New.Record, Record).first->second != Record)
    return refuse("cannot change '" + A.Path + "' in every '" + New.Record +
                  "', as several types have that name");
  if (!llvm::is_contained(Result.Actions.Everywhere, New)) {
    Result.Actions.Everywhere.push_back(std::move(New));
    Changed = true;
  }
}

void Resolver::add(Frame &In, const Place *Base, Step::Kind Is, const Place &A,
                   const Place &B, std::vector<int64_t> Values) {
  Matched = true;
  Step New{Is,
           A.At,
           B.At,
           sizeOf(A.Type, AST),
           contentsOf(A.Type),
           std::move(Values)};
  if ((A.Field && A.Field->isBitField()) || (B.Field && B.Field->isBitField()))
    return refuse("cannot change the bit-field '" + A.Path + "'");
  if (Is == Step::Swap && A.At == B.At)
    return;
  // A path names one object's member, and a bare name that of all.
  auto IsOwnMember = [&](const Place &P) {
    return P.Field && Frames[0].Has.Numberless.contains(P.Field->getParent()) &&
           !StringRef(P.Path)
                .substr(Base && Base->Path != "this" ? Base->Path.size() + 1
                                                     : 0)
                .contains('.');
  };
  bool IsSample = A.At.Root == AnyRecord;
  if (IsOwnMember(A) && IsOwnMember(B)) {
    // The sample of the record that declares it is visited too.
    if (IsSample && (A.Field->getParent() == Base->Type->getAsRecordDecl() ||
                     A.Field->getParent()->isAnonymousStructOrUnion() ||
                     A.Field->getParent() != B.Field->getParent()))
      addEverywhere(A, B, std::move(New));
    return;
  }
  if (IsSample)
    return refuse("cannot change '" + A.Path + "' in any number of objects");
  if (!New.Size)
    return refuse("'" + A.Path + "' has no known size");
  if (llvm::is_contained(In.Steps, New))
    return;
  if (!In.Callee && A.At.Root != Location::Result) {
    if (Is == Step::Swap && Result.Actions.Order && New.Holds <= Step::Float)
      note(Result.Claim.Conditions,
           expressionOf(A) + (Result.Actions.Order > 0 ? " <= " : " >= ") +
               expressionOf(B));
    if (Is == Step::Exchange && !A.Type->isBooleanType())
      note(
          Result.Assumptions,
          "'" + A.Path +
              (enumOf(A.Type) ? "' is one of its enumerators" : "' is 0 or 1"));
  }
  In.Steps.push_back(std::move(New));
  Changed = true;
}

void Resolver::swap(StringRef A, StringRef B) {
  forEachMatch(
      A, B, [&](Frame &In, const Place *Base, const Place &P, const Place &Q) {
        auto Alike = [&](QualType S, QualType T) {
          return AST.hasSameUnqualifiedType(S, T) ||
                 (contentsOf(S) == Step::Pointer &&
                  contentsOf(T) == Step::Pointer &&
                  AST.hasSameUnqualifiedType(S->getPointeeType(),
                                             T->getPointeeType()));
        };
        if (Alike(P.Type, Q.Type))
          return add(In, Base, Step::Swap, P, Q);
        if (Place S = In.Has.target(P), T = In.Has.target(Q);
            Alike(S.Type, T.Type))
          add(In, Base, Step::Swap, S, T);
      });
  swapEnumerators(A, B);
  swapCallees(A, B);
}

void Resolver::swapEnumerators(StringRef A, StringRef B) {
  for (Frame &In : Frames)
    for (const Place &Whole : In.Has.All) {
      Place P = In.Has.target(Whole);
      const EnumDecl *Enum = enumOf(P.Type);
      if (!Enum)
        continue;
      std::vector<int64_t> Values;
      auto AddValues = [&](StringRef Name) {
        for (const EnumConstantDecl *Item : Enum->enumerators())
          if (Name.empty() || Item->getName() == Name.rsplit("::").second ||
              Item->getName() == Name)
            Values.push_back(Item->getInitVal().getExtValue());
      };
      AddValues(A);
      AddValues(B);
      if (Values.size() != 2)
        continue;
      AddValues("");
      if (P.Field && Frames[0].Has.Numberless.contains(P.Field->getParent()))
        refuse("cannot change '" + P.Path + "' in any number of objects");
      add(In, nullptr, Step::Exchange, P, P, Values);
    }
}

void Resolver::swapCallees(StringRef A, StringRef B) {
  for (const FunctionDecl *Callee : Tree.Outside) {
    if (Callee->getName() != A && Callee->getName() != B)
      continue;
    for (const Decl *D : Callee->getDeclContext()->decls())
      if (const auto *Other = dyn_cast<FunctionDecl>(D);
          Other && Other->getIdentifier() && !Other->hasBody() &&
          Other->getName() == (Callee->getName() == A ? B : A) &&
          AST.hasSameType(Other->getType(), Callee->getType())) {
        Matched = true;
        std::string &Becomes =
            Result.Actions.Outside[symbolOf(*Callee)].Becomes;
        Changed |= std::exchange(Becomes, symbolOf(*Other)) != symbolOf(*Other);
      }
  }
}

void Resolver::negate(Frame &In, const Place *Base, const Place &Whole,
                      bool IsLogical) {
  Place P = In.Has.target(Whole);
  Step::Contents Holds = contentsOf(P.Type);
  const EnumDecl *Enum = enumOf(P.Type);
  if (P.Type->isBooleanType() || (IsLogical && Holds <= Step::Unsigned))
    return add(In, Base, Step::Exchange, P, P, {0, 1});
  if (Enum) {
    std::vector<int64_t> Values;
    for (const EnumConstantDecl *Item : Enum->enumerators())
      Values.push_back(Item->getInitVal().getExtValue());
    if (Values.size() == 2)
      return add(In, Base, Step::Exchange, P, P, Values);
  }
  if (Holds <= Step::Float)
    return add(In, Base, Step::Negate, P, P);
  std::vector<Place> Parts = In.Has.partsOf(P);
  Matched = true;
  if (Parts.empty() || (P.Pointee && P.Pointee->IsOpen))
    return refuse("cannot negate '" + P.Path +
                  "', which is no fixed set of numbers; name its members or "
                  "elements");
  for (const Place &Part : Parts)
    negate(In, Base, Part, IsLogical);
}

llvm::Expected<Resolved> Resolver::resolve(const Transformation &By) {
  Result.Actions.Order = Result.Claim.By.Order = By.Order;
  for (const auto &Names : By.Swaps) {
    Matched = Changed = false;
    swap(Names.first, Names.second);
    if (!Matched)
      Result.Unmatched.push_back(Names.first + ":" + Names.second);
    else if (Changed)
      Result.Claim.By.Swaps.push_back(Names);
  }
  for (const std::string &Name : By.Negations) {
    Matched = Changed = false;
    StringRef Pattern = Name;
    bool IsLogical = Pattern.consume_front("!");
    forEachMatch(Pattern, Pattern,
                 [&](Frame &In, const Place *Base, const Place &P,
                     const Place &) { negate(In, Base, P, IsLogical); });
    if (!Matched)
      Result.Unmatched.push_back(Name);
    else if (Changed)
      Result.Claim.By.Negations.push_back(Name);
  }
  if (!Problem.empty())
    return llvm::createStringError(Problem);
  if (Result.Claim.Conditions.empty())
    Result.Actions.Order = Result.Claim.By.Order = 0;

  auto RootsBehind = [](ArrayRef<Step> Steps) {
    llvm::SmallDenseSet<int> Roots;
    for (const Step &S : Steps)
      for (const Location &At : {S.A, S.B})
        if (At.IsBehind)
          Roots.insert(At.Root);
    return Roots.size();
  };
  Result.Actions.KeepsApart =
      Tree.ComparesPointers && RootsBehind(Result.Actions.Steps) > 1;
  if (Result.Actions.KeepsApart)
    note(Result.Assumptions, "the objects that are transformed are distinct");
  bool MovesGlobals = llvm::any_of(Result.Actions.Steps, [](const Step &S) {
    return S.A.Root == Location::Global || S.B.Root == Location::Global;
  });
  for (const Frame &In : llvm::drop_begin(Frames))
    if (RootsBehind(In.Steps) + MovesGlobals > 1)
      Result.Doubt = "'" + In.Callee->getNameAsString() +
                     "' may be given one object in two ways";
  return std::move(Result);
}

llvm::Expected<Resolved> resolve(const Transformation &By,
                                 const FunctionDecl &Function,
                                 const FunctionDecl *Twin) {
  return Resolver(Function, Twin).resolve(By);
}

Vocabulary::Vocabulary(const FunctionDecl &Function, const FunctionDecl *Twin)
    : ReturnsBool(Function.getReturnType()->isBooleanType()) {
  auto Add = [](std::vector<std::string> &List, const std::string &Text) {
    if (!Text.empty() && !llvm::is_contained(List, Text))
      List.push_back(Text);
  };
  auto IsNumber = [](QualType T) {
    return !enumOf(T) &&
           llvm::is_contained({Step::Signed, Step::Float}, contentsOf(T));
  };
  CallTree Tree(both(Function, Twin));
  for (const FunctionDecl *Callee : Tree.Defined)
    Callees.push_back(Callee->isTemplateInstantiation()
                          ? Callee->getTemplateInstantiationPattern()
                          : Callee);
  Places Own(Function, Twin, Tree);
  for (const Place &Whole : Own.All) {
    Place P = Own.target(Whole);
    bool IsResult = P.At.Root == Location::Result;
    Add(Names, P.Name);
    HasFloats |= P.Type->isRealFloatingType();
    if (IsNumber(P.Type))
      Add(IsResult ? Outputs : Numbers, P.Path);
    if (const EnumDecl *Enum = enumOf(P.Type))
      for (const EnumConstantDecl *Item : Enum->enumerators())
        Add(Names, Item->getNameAsString());
    if (!IsResult && (!P.Field || P.IsUsed) && P.Type->isIntegerType())
      Add(P.Type->isBooleanType() ? Flags : Integers, P.Path);
    std::vector<Place> Parts = Own.partsOf(P);
    if (!P.Type->isRecordType() && Parts.size() >= 2 && Parts.size() <= 4)
      Add(Arrays[!Parts[0].Type->isScalarType()], P.Path);
  }
  for (const RecordDecl *Record : Own.Numberless)
    for (const FieldDecl *Field : Record->fields()) {
      Add(Names, Field->getNameAsString());
      HasFloats |= Field->getType()->isRealFloatingType();
      if (const auto *Array = Own.AST.getAsConstantArrayType(Field->getType());
          Array && Array->getZExtSize() <= 4)
        Add(Arrays[0], Field->getNameAsString());
    }
  for (const FunctionDecl *Callee : Tree.Outside) {
    Add(Names, Callee->getNameAsString());
    for (const Place &P : Places(*Callee).All) {
      Add(Names, P.Name);
      if (IsNumber(P.Type) && !P.Path.empty())
        Add(Outputs, Callee->getNameAsString() + "." + P.Path);
    }
  }
}

} // namespace symflat::mirror
