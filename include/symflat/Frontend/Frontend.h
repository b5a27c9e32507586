//===- Frontend.h - From source text to IR ----------------------*- C++ -*-===//

#ifndef SYMFLAT_FRONTEND_FRONTEND_H
#define SYMFLAT_FRONTEND_FRONTEND_H

#include "symflat/IR/CallPlan.h"
#include "symflat/IR/Context.h"
#include "symflat/IR/Diagnostic.h"
#include "symflat/Support/Source.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringSet.h"

#include <functional>

namespace symflat::frontend {

/// Lowers an entry again by a plan, or without one with every call inlined.
/// \returns null if that fails.
using Relowering =
    llvm::function_ref<const ir::Function *(const ir::CallPlan *)>;

struct Request {
  /// Plain or qualified names. If there are none, the annotated functions are
  /// the entries, or else the one root of the file's call tree.
  std::vector<std::string> Entries;
  /// Functions that are to stay calls.
  std::vector<std::string> Keep;
  /// What the one entry is going to be called, if not by its own name.
  std::string NewName;
  ir::Limits Bounds;
  /// Whether the entries become SIMD kernels and are not rewritten. No
  /// statement can then be kept as written, and a template is instantiated,
  /// unasked, only for double and float.
  bool IsForKernels = false;
  /// Whether each kernel is for one element, and replaces its entry's body.
  bool IsBranchFree = false;
  /// Entries by Entry::Position, in place of names.
  std::vector<unsigned> Positions;
  /// Whether every function of the file is an entry. One that cannot be lowered
  /// then has no instances, and is no error.
  bool IsSurvey = false;
  /// Gets the diagnostics of the input, in place of standard error.
  clang::DiagnosticConsumer *Listener = nullptr;
  /// If set, it is given each instance with every call inlined that can be, and
  /// may lower it again. The last lowering stands.
  std::function<llvm::Expected<ir::Prospect>(ir::Context &,
                                             const ir::Function &, Relowering)>
      PlansCalls;
};

/// Bytes of the main file, from Begin up to End.
struct Range {
  unsigned Begin = 0;
  unsigned End = 0;
};

/// One template argument of an instantiation, as a guard would test it.
struct Argument {
  /// How the entry refers to the parameter, as in "T" or "decltype(x)"; empty
  /// if it cannot.
  std::string Parameter;
  /// The type or the value; empty if the entry cannot name it.
  std::string Value;
  bool IsType = false;
  /// Whether what the entry does may depend on it.
  bool Matters = true;
  /// Why it cannot be tested, if one of the two is empty.
  std::string Obstacle;
};

/// An entry, or one instantiation of an entry that is a template.
struct Instance {
  const ir::Function *Code = nullptr;
  std::vector<Argument> Arguments;
  /// The parameters whose types do not matter, so long as calls of them leave
  /// their arguments alone.
  std::vector<std::string> Callbacks;
  /// Whether nobody asked for it, so that it is only worth having for free.
  bool IsOptional = false;
  bool ReturnsReference = false;
  /// Whether a helper is an instance of a template of the author's, other than
  /// a member of the entry's own class.
  bool UsesOwnTemplates = false;
  /// What Request::PlansCalls said, if it was asked.
  std::optional<ir::Prospect> Gain;
};

/// What is plain to see in the arguments of one call of an entry.
struct CallSite {
  ir::Location At;
  /// Parameters that are given the same object, or a parameter and the global
  /// that it is given. A member function's own object is called "this".
  std::vector<std::pair<std::string, std::string>> Overlaps;
  /// The signed parameters that are given their type's minimum.
  std::vector<std::string> Minimums;
};

/// The lines that define a function.
struct Definition {
  std::string Name;
  ir::Location At;
  unsigned LastLine = 0;
};

struct Entry {
  /// With its namespaces and classes.
  std::string Name;
  /// The named namespaces around it, as in "a::b".
  std::string Namespace;
  bool HasCLinkage = false;
  ir::Location At;
  /// The offset of its name in its definition.
  unsigned Position = 0;
  /// Where its definition starts.
  unsigned Start = 0;
  /// With the braces.
  Range Body;
  /// Each place where the main file declares or uses its name.
  std::vector<Range> Mentions;
  /// The offset of each use of it; that of one in another file is UINT_MAX.
  std::vector<unsigned> Uses;
  /// Whether it is no part of the interface of its file or its class.
  bool IsPrivate = false;
  std::vector<Instance> Instances;
  /// Whether it is a template that no file instantiates, so that Instances are
  /// guesses.
  bool IsGuessed = false;
  /// Whether it can use <type_traits>.
  bool HasTypeTraits = false;
  /// Itself and the author's functions that it leads to, inlined or not.
  std::vector<Definition> Functions;
  /// The names of the other sources in which it has helpers.
  std::vector<std::string> Lenders;
  /// The calls that may well be transformations, of functions whose definitions
  /// are missing or cannot be used.
  std::vector<ir::Diagnostic> Unseen;
  bool DeducesReturnType = false;
  bool IsConstexpr = false;
  /// The calls of it that could break an assumption.
  std::vector<CallSite> Calls;
  /// The #define and #undef lines in its body, which later code may need, and
  /// whether each has become a statement.
  std::vector<std::pair<std::string, bool>> Directives;
  /// The parameters and locals that its body uses.
  llvm::StringSet<> UsedVariables;
  /// Whether a new local of that name would be a macro, or hide something.
  std::function<bool(llvm::StringRef)> IsNameTaken;
  /// Whether it can name that member without "this->".
  std::function<bool(llvm::StringRef)> IsBareMember;
};

/// A function or variable of the main file that only that file can use.
struct Internal {
  std::string Name;
  /// Whether it is a member, whose name may follow a dot or an arrow.
  bool IsMember = false;
  /// Whether it is an operator, whose uses do not show its name.
  bool IsOperator = false;
  /// The macros whose expansions use it.
  std::vector<std::string> Macros;
  /// Its declarations, with their comments.
  std::vector<Range> Text;
  /// The internals that it uses, by their positions in Module::Internals.
  std::vector<unsigned> Uses;
  /// The entries whose bodies use it, by their positions in Module::Entries.
  std::vector<unsigned> UsedByEntries;
  /// Whether code that stays in any case uses it.
  bool IsNeeded = false;
  /// Whether other macros or instantiations could bring a use of it to light.
  bool MayBeNeeded = false;
  /// The attribute that lets it stay unused without a warning, if it needs
  /// one, and where that goes.
  std::string UnusedAttribute;
  unsigned UnusedAttributeAt = 0;
};

/// An unnamed namespace of the main file, or the private part of a class.
struct Enclosure {
  /// All of it, with its comments.
  Range Whole;
  /// What is between its braces, or after its label.
  Range Inside;
};

/// What is known of a call that has no effect.
// NOLINTNEXTLINE(bugprone-exception-escape): moving a Number never throws.
struct LibraryCall {
  /// The library function, if the text has just a hole for each argument.
  std::string Name;
  /// The result, if there is no argument and it is a constant.
  std::optional<ir::Number> Value;
};
using LibraryCalls = llvm::DenseMap<const ir::Text *, LibraryCall>;

/// How a record or an array lies in memory, and how another file can name it.
struct Layout {
  uint64_t Size = 0;
  /// Of each of the type's members.
  std::vector<uint64_t> Offsets;
  /// Whether offsetof can tell those, anywhere.
  bool IsOpen = false;
  /// Whether it has members that the entry cannot reach, but a kernel can.
  bool HidesMembers = false;
  /// With its scopes. Empty for a plain array.
  std::string Name;
  /// What declares a type of that linkage name without defining it, if
  /// anything.
  std::string Declaration;
  /// Whether that may stand beside the definition.
  bool IsRedeclarable = false;
  /// The main file's spelling of the header that brings the definition, if that
  /// may be included twice.
  std::string Header;
};
using Layouts = llvm::DenseMap<const ir::Type *, Layout>;

/// What can see a static variable that only the entries and their helpers use.
struct Audience {
  unsigned Entries = 0;
  /// Whether other macros could bring a further use to light.
  bool MayBeWider = false;
};

/// What is left of a file once Clang is done with it.
struct Module {
  std::unique_ptr<ir::Context> Ctx;
  std::vector<Entry> Entries;
  std::vector<Internal> Internals;
  std::vector<Enclosure> Enclosures;
  /// The latest of the C++ standards of 1998, 2011 and 2017 that is in force.
  unsigned Standard = 0;
  /// Whether an entry leads to a recursive function.
  bool HasRecursion = false;
  /// Whether the compiler takes GCC's pragmas.
  bool IsGNU = false;
  /// The templates that were instantiated for numbers unasked, by signature.
  llvm::StringSet<> Tried;
  /// Every file that was read.
  std::vector<std::string> Files;
  /// Why each call that might have been inlined, and each statement that might
  /// have been rewritten, is kept as it is.
  llvm::DenseMap<const ir::Text *, ir::Diagnostic> Kept;
  LibraryCalls Library;
  /// Only for kernels.
  Layouts Aggregates;
  llvm::DenseMap<const ir::Variable *, Audience> PrivateGlobals;
};

/// Parses \p Input and lowers its entries and the helpers that they call.
llvm::Expected<Module> lower(const Source &Input, const Request &Wanted);

/// Parses \p NewText in place of \p Original, and prints nothing. \returns its
/// first error, or else its first use of a feature of a later standard that the
/// original does without. Clang lets those pass, but other compilers may not.
/// A header is parsed in each of its includers, and alone if the original can
/// be. The templates in \p Tried are instantiated for numbers. \p Unused gets
/// the names of the static functions and variables that have come to draw a
/// warning.
llvm::Error checkSyntax(const Source &Original, llvm::StringRef NewText,
                        const ir::Limits &Bounds,
                        const llvm::StringSet<> &Tried,
                        llvm::StringSet<> &Unused);

/// An operation that the template \p Function of \p Original would newly apply
/// to its type arguments if it had \p NewBody, as in "'T > T'"; or nothing.
std::string findNewDemand(const Source &Original, const Entry &Function,
                          llvm::StringRef NewBody);

} // namespace symflat::frontend

#endif // SYMFLAT_FRONTEND_FRONTEND_H
