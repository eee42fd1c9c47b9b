gcs_library(gcs_codegen LINKS gcs_planning)

# Generated C++ holds the runtime's own closed forms, so that the two cannot drift apart.
set(closed_forms_path ${PROJECT_SOURCE_DIR}/solver/numeric/closed_forms.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${closed_forms_path})
file(READ ${closed_forms_path} closed_forms)
configure_file(closed_forms_text.h.in closed_forms_text.h @ONLY)
set_source_files_properties(cpp_header.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
