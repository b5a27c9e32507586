//===- PlanCalls.h - Inlines only what an entry needs -----------*- C++ -*-===//

#ifndef SYMFLAT_LIB_PIPELINE_PLANCALLS_H
#define SYMFLAT_LIB_PIPELINE_PLANCALLS_H

#include "symflat/Pipeline/Flatten.h"

namespace symflat {

/// For frontend::Request::PlansCalls. \p Whole is an entry with every call
/// inlined that can be.
llvm::Expected<ir::Prospect> planCalls(ir::Context &Ctx,
                                       const ir::Function &Whole,
                                       frontend::Relowering Lower,
                                       const FlattenOptions &Options);

} // namespace symflat

#endif // SYMFLAT_LIB_PIPELINE_PLANCALLS_H
