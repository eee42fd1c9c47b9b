gcs_library(gcs_semantics LINKS gcs_model gcs_syntax)

file(READ library.gcs library)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS library.gcs)
configure_file(library_text.h.in library_text.h @ONLY)
set_source_files_properties(imports.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
