//===- GCCFlags.cpp - What GCC's flags mean for the source ----------------===//

#include "GCCFlags.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/GlobPattern.h"

using namespace llvm;

namespace symflat::build {

/// Patterns, with spaces between them. -fX and -mX stand for -fno-X and -mno-X
/// too.
static constexpr StringLiteral HarmlessFlags =
    // Messages and reports.
    "-fanalyzer* -fcallgraph-info* -fchecking* -fcompare-debug* "
    "-fconcepts-diagnostics-depth=* -fdiagnostics-* -fdump-* -fmax-errors=* "
    "-fmem-report* -fopt-info* -foptional-diags -fpretty-templates "
    "-freport-bug -fstack-usage -ftime-report* -ftrack-macro-expansion* "
    "-pass-exit-codes "
    // Limits, and leniency. Where these matter, Clang reports an error.
    "-fconstexpr-cache-depth=* -fconstexpr-loop-limit=* "
    "-fconstexpr-ops-limit=* -fext-numeric-literals -fextended-identifiers "
    "-flarge-source-files -fmax-include-depth=* -fpermissive "
    // Debugging information and profiles.
    "-fauto-profile* -fbranch-probabilities -fdwarf2-cfi-asm -feliminate-* "
    "-femit-class-debug-always -femit-struct-debug-* "
    "-finstrument-functions-exclude-* -fmerge-debug-strings -fprofile-abs-path "
    "-fprofile-correction -fprofile-dir=* -fprofile-instr-use* "
    "-fprofile-note=* -fprofile-partial-training -fprofile-prefix-* "
    "-fprofile-reproducible=* -fprofile-sample-use* -fprofile-update=* "
    "-fprofile-use* -fprofile-values -fvar-tracking* -fworking-directory "
    // Precompiled headers and modules, whose text is read instead.
    "-fcanonical-system-headers -fdeps-* -fmodule-mapper=* -fmodules "
    "-fmodules-ts -fpch-* "
    // The optimiser.
    "--param* -faggressive-loop-optimizations -falign-functions* "
    "-falign-jumps* -falign-labels* -falign-loops* -fallocation-dce "
    "-fallow-store-data-races -fauto-inc-dec -fbit-tests -fbranch-count-reg "
    "-fcaller-saves -fcode-hoisting -fcombine-stack-adjustments -fcompare-elim "
    "-fconserve-stack -fcprop-registers -fcrossjumping -fcse-* -fdce "
    "-fdeclone-ctor-dtor -fdefault-inline -fdefer-pop -fdelayed-branch "
    "-fdevirtualize* -fdse -fearly-inlining -fexpensive-optimizations "
    "-ffat-lto-objects -ffold-simple-inlines -fforce-addr -fforward-propagate "
    "-ffunction-cse -fgcse* -fgraphite* -fguess-branch-probability "
    "-fhoist-adjacent-loads -fif-conversion* -findirect-inlining "
    "-finline-atomics -finline-functions-called-once -finline-limit* "
    "-finline-small-functions -fipa-* -fira-* -fisolate-erroneous-paths-* "
    "-fivopts -flifetime-dse* -flimit-function-alignment -flive-* -floop-* "
    "-flra-remat -flto* -fmin-function-alignment=* -fmodulo-sched* "
    "-fmove-loop-* -foptimize-strlen -fpartial-inlining -fpeel-loops "
    "-fpeephole* -fpredictive-commoning -fprefetch-loop-arrays "
    "-fprintf-return-value -free -frename-registers -freorder-* -frerun-* "
    "-freschedule-* -fsched* -fsection-anchors -fsel-sched-* "
    "-fselective-scheduling* -fshrink-wrap* -fsimd-cost-model=* -fsplit-ivs-* "
    "-fsplit-loops -fsplit-paths -fsplit-wide-types* -fssa-* -fstack-reuse=* "
    "-fstdarg-opt -fstore-merging -fstrength-reduce -fthread-jumps "
    "-ftoplevel-reorder -ftracer -ftree-* -funit-at-a-time -funroll-all-loops "
    "-funswitch-loops -fuse-linker-plugin -fvariable-expansion-in-unroller "
    "-fvect-cost-model* -fversion-loops-for-strides -fvpt -fweb "
    "-fwhole-program* "
    // Floating-point code is refused where there is precision to store away.
    "-ffloat-store "
    // The object file, calling conventions and hardening.
    "-fabi-compat-version=* -fabi-version=* -fcall-saved-* -fcall-used-* "
    "-ffixed-* -fgnu-unique -fharden-* -fimplement-inlines "
    "-fimplicit-inline-templates -fimplicit-templates -fkeep-inline-* "
    "-fsanitize-* -fkeep-static-functions -fmerge-constants -frandom-seed* "
    "-fstack-check* "
    "-fstack-limit* -fstack-protector-explicit -fstrict-volatile-bitfields "
    "-ftrampolines -fuse-cxa-get-exception-ptr -fvtable-verify=* -fweak "
    // The choice of instructions.
    "-m8bit-idiv -maccumulate-outgoing-args -malign-data=* -malign-functions=* "
    "-malign-jumps=* -malign-loops=* -malign-stringops -mapcs* "
    "-mavx256-split-* -mbranch-cost=* -mcld -mdirect-extern-access -mdiv "
    "-mfancy-math-387 -mfdiv -mfentry-* -mforce-drap -mfp-ret-in-387 "
    "-mfunction-return=* -mincoming-stack-boundary=* -mindirect-branch* "
    "-minline-*stringops* -misa-spec=* -mlibarch=* -mlongcalls "
    "-mmemcpy-strategy=* -mmemset-strategy=* -mpic-data-is-text-relative "
    "-mpoke-function-name -mprefer-avx128 -mpreferred-stack-boundary=* "
    "-mpush-args -mrecord-mcount -msched-prolog -msingle-pic-base "
    "-mslow-flash-data -mstringop-strategy=* -mstv -mthumb-interwork "
    "-mtls-dialect=* -mtp=* -mtune* -mword-relocations "
    // Specs that choose a library, or harden the code.
    "*specs=*nano.specs *specs=*nosys.specs *specs=*picolibc.specs "
    "*specs=*rdimon.specs *specs=*/redhat-* *specs=*pie-compile.specs";

static constexpr std::pair<StringLiteral, StringLiteral> UnsupportedFlags[] = {
    {"-fsignaling-nans", "makes the exceptions of signalling NaNs count"},
    {"-fnon-call-exceptions", "lets arithmetic and memory accesses throw"},
    {"-funsigned-bitfields -fno-signed-bitfields",
     "changes what bit-fields hold"},
    {"-fsso-struct=[bl]*", "changes the byte order of members"},
    {"-fwide-exec-charset=*", "changes the values of wide characters"},
    {"-mno-ieee-fp", "changes how NaN compares"},
    {"-mpc32 -mpc64", "changes the precision of long double"},
    {"-m96bit-long-double -m128bit-long-double -mint8 -mint32 "
     "-mstructure-size-boundary=[!8]*",
     "changes the sizes of types"},
    {"-mfp16-format=alternative", "changes what __fp16 holds"}};

static bool matchesAny(StringRef Patterns, StringRef Flag) {
  return any_of(split(Patterns, ' '), [&](StringRef Pattern) {
    return cantFail(GlobPattern::create(Pattern)).match(Flag);
  });
}

bool isHarmless(StringRef Flag) {
  if (Flag.starts_with("-fno-") || Flag.starts_with("-mno-"))
    return matchesAny(HarmlessFlags,
                      (Flag.take_front(2) + Flag.drop_front(5)).str());
  return matchesAny(HarmlessFlags, Flag);
}

std::optional<StringRef> findUnsupportedEffect(StringRef Flag) {
  for (const auto &[Patterns, Effect] : UnsupportedFlags)
    if (matchesAny(Patterns, Flag))
      return Effect;
  return std::nullopt;
}

} // namespace symflat::build
