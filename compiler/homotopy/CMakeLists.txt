gcs_library(gcs_homotopy LINKS gcs_support PRIVATE_LINKS Threads::Threads)

# Its vectors pass only between functions that are inlined.
set_source_files_properties(linearizer.cpp PROPERTIES COMPILE_OPTIONS -Wno-psabi)
