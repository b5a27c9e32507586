add_program(skipped ../f.c)
target_precompile_headers(skipped PRIVATE ../seven.h)
set_source_files_properties(../f.c PROPERTIES SKIP_PRECOMPILE_HEADERS TRUE)
