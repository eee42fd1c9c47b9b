gcs_library(gcs_codegen LINKS gcs_planning)

# Generated C++ holds the runtime's own closed forms and checks, so that the two cannot drift apart.
foreach(path ${PROJECT_SOURCE_DIR}/solver/numeric/closed_forms.h ${PROJECT_SOURCE_DIR}/solver/run/checks.h)
  cmake_path(GET path STEM name)
  file(READ ${path} ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
endforeach()
configure_file(runtime_text.h.in runtime_text.h @ONLY)
set_source_files_properties(cpp_header.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
