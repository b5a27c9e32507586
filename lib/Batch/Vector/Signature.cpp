//===- Signature.cpp - A kernel's parameters ------------------------------===//

#include "Vector/Signature.h"
#include "Graph/Names.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using symflat::ir::Op;

namespace symflat::batch {

std::string spell(const ir::Type &Ty) {
  if (Ty.isFloat())
    return Ty.Bits == 32 ? "float" : "double";
  if (Ty.Kind == ir::TypeKind::Bool)
    return "bool";
  StringRef Written = Ty.Spelling.Before;
  if (!Ty.IsEnum && all_of(split(Written, ' '), [](StringRef Word) {
        return is_contained(
            {"signed", "unsigned", "char", "short", "int", "long"}, Word);
      }))
    return Written.str();
  return (Ty.IsSigned ? "int" : "uint") + utostr(std::max(Ty.Bits, 8U)) + "_t";
}

std::string Parameter::innerType() const {
  std::string Type = Record ? "unsigned char" : spell(Ports[0]->Place->type());
  return !IsArray ? Type + " " : (IsOnlyRead ? "const " : "") + Type + " *";
}

std::string Parameter::outerType(StringRef RecordName) const {
  std::string Type = Record ? RecordName.str() : spell(Ports[0]->Place->type());
  return !IsArray ? Type + " " : (IsConst ? "const " : "") + Type + " *";
}

/// Where \p Place lies in its object, if the layouts tell.
static std::optional<uint64_t> offsetOf(const ir::Expr *Place,
                                        const frontend::Layouts &All) {
  if (Place == objectOf(Place))
    return 0;
  const ir::Type &Whole = Place->operand(0)->type();
  std::optional<uint64_t> Start = offsetOf(Place->operand(0), All);
  auto Found = All.find(&Whole);
  if (!Start || Found == All.end())
    return std::nullopt;
  if (Place->is(Op::Field))
    return *Start +
           Found->second.Offsets[&Place->member() - Whole.Members.data()];
  return *Start + Found->second.Size / Whole.Length *
                      *ir::evaluateInteger(Place->operand(1));
}

namespace {
class SignatureBuilder {
public:
  SignatureBuilder(Kernel &K, const Task &Wanted, const Options &Opts,
                   StringSet<> &Matched);
  Expected<std::vector<Parameter>> run();

private:
  Error refuse(const Twine &Reason) const {
    return ir::refuse({Wanted.Flat.At}, cannot(Wanted) + Reason);
  }
  bool any(const ir::Variable *Owner,
           function_ref<bool(const Port &)> Test) const {
    return any_of(K.Ports, [&](const Port &Each) {
      return Each.Owner == Owner && Test(Each);
    });
  }
  bool isArray(const Port &P);
  bool isInStruct(const Port &P) const;
  Error addScalar(Port &P);
  Error addMember(Port &P);

  Kernel &K;
  const Task &Wanted;
  const Options &Opts;
  StringSet<> &Matched;
  NameSet Names;
  DenseSet<const ir::Expr *> Read;
  std::vector<Parameter> Parameters;
  /// The position of each owner's array of structs.
  DenseMap<const ir::Variable *, size_t> Arrays;
};
} // namespace

SignatureBuilder::SignatureBuilder(Kernel &K, const Task &Wanted,
                                   const Options &Opts, StringSet<> &Matched)
    : K(K), Wanted(Wanted), Opts(Opts), Matched(Matched) {
  Names.claim("n");
  for (const Node *N : schedule(K.outputs()))
    if (N->What == Kind::Input)
      Read.insert(N->Place);
}

bool SignatureBuilder::isArray(const Port &P) {
  const ir::Variable &Owner = *P.Owner;
  if (P.isResult())
    return true;
  bool IsArray =
      Owner.IsThis
          ? Opts.Interleaved &&
                any(&Owner, [](const Port &Each) { return !!Each.Output; })
          : Owner.Ty->isPointer() && Owner.Kind != ir::Storage::Global;
  // A name for the part overrides one for the whole.
  for (const std::string &Name : {Owner.Name, P.Name})
    if (is_contained(Opts.Varying, Name) || is_contained(Opts.Shared, Name)) {
      IsArray = is_contained(Opts.Varying, Name);
      Matched.insert(Name);
    }
  return IsArray;
}

bool SignatureBuilder::isInStruct(const Port &P) const {
  const ir::Type &Ty = objectOf(P.Place)->type();
  auto Found = Wanted.File.Aggregates.find(&Ty);
  bool IsStruct =
      Ty.Kind == ir::TypeKind::Record ||
      (Found != Wanted.File.Aggregates.end() && !Found->second.Name.empty());
  // One part of a shared object that is made to vary is an array of its own.
  bool VariesAlone = is_contained(Opts.Varying, P.Name) &&
                     !is_contained(Opts.Varying, P.Owner->Name);
  return Opts.Interleaved && P.IsArray && IsStruct && !VariesAlone;
}

Error SignatureBuilder::addScalar(Port &P) {
  if (!isLaneType(P.Place->type()))
    return refuse(describeOddType(P));
  if (P.Output && !P.IsArray)
    return refuse(
        "it writes to '" + P.Name + "', which all elements would share" +
        (P.Owner->IsThis ? "; make it an array with --varying=" + P.Name : ""));
  Parameters.push_back(
      {P.Name,
       {&P},
       nullptr,
       P.IsArray,
       !P.Output && (P.Owner->IsConst || !P.Owner->Ty->isPointer()),
       !P.Output});
  return Error::success();
}

Error SignatureBuilder::addMember(Port &P) {
  const ir::Expr *Object = objectOf(P.Place);
  if (isBeyondFirst(P.Place))
    return refuse("it uses " + quoted(Object) +
                  ", which --interleaved would make another element");
  const frontend::Layouts &All = Wanted.File.Aggregates;
  auto Found = All.find(&Object->type());
  std::optional<uint64_t> Offset = offsetOf(P.Place, All);
  if (Found == All.end() || Found->second.Name.empty() || !Offset)
    return refuse(
        "--interleaved needs a name and a plain layout for the type of " +
        (P.isResult() ? "its result" : quoted(Object)));
  auto [Position, IsNew] = Arrays.try_emplace(P.Owner, Parameters.size());
  if (IsNew) {
    bool IsOnlyRead =
        !any(P.Owner, [](const Port &Each) { return !!Each.Output; });
    Parameters.push_back(
        {Names.claim(P.Owner->IsThis ? "self" : nameOf(Object, false)),
         {},
         &Found->second,
         /*IsArray=*/true,
         IsOnlyRead && (P.Owner->IsConst || !P.Owner->Ty->isPointer()),
         IsOnlyRead});
  }
  Parameter &Array = Parameters[Position->second];
  P.Name = Array.Name;
  P.Stride = Array.Record->Size;
  P.Offset = *Offset;
  if (P.Output || Read.contains(P.Place))
    Array.Ports.push_back(&P);
  return Error::success();
}

Expected<std::vector<Parameter>> SignatureBuilder::run() {
  for (Port &P : K.Ports) {
    std::string Plain = nameOf(P.Place, any(P.Owner, [](const Port &Each) {
                                 return isBeyondFirst(Each.Place);
                               }));
    // A struct that is not used at all has one port, which needs no name.
    P.Name = Opts.Interleaved && !P.Place->type().isScalar()
                 ? Plain
                 : Names.claim(Plain);
    P.IsArray = isArray(P);
    if (Error Failure = isInStruct(P) ? addMember(P) : addScalar(P))
      return Failure;
  }
  return std::move(Parameters);
}

Expected<std::vector<Parameter>> layOut(Kernel &K, const Task &Wanted,
                                        const Options &Opts,
                                        StringSet<> &Matched) {
  return SignatureBuilder(K, Wanted, Opts, Matched).run();
}

} // namespace symflat::batch
