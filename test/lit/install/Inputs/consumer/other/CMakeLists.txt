# From another folder than the target's, and beside the original.
symflat_flatten(TARGET app SOURCE ../src/order.c ENTRY gap NAME gap_flat EXACT)
