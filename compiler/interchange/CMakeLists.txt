gcs_library(gcs_interchange
  SOURCES
    cpp_header.cpp
    cpp_steps.cpp
    cpp_text.cpp
    cpp_verdict.cpp
    dimension_forms.cpp
    dimensions.cpp
    dot.cpp
    drawing.cpp
    dxf.cpp
    layout.cpp
    page_figure.cpp
    page_space.cpp
    plan_scene.cpp
    plan_words.cpp
    point_paths.cpp
    range_words.cpp
    scene.cpp
    scene_dimensions.cpp
    scene_outline.cpp
    sheet.cpp
    slot_names.cpp
    svg.cpp
    text.cpp
    viewpoint.cpp
  LINKS gcs_solver
  PRIVATE_LINKS gcs_llvm_support)

# Generated C++ holds the runtime's own closed forms, so that the two cannot drift apart.
set(closed_forms_path ${PROJECT_SOURCE_DIR}/solver/closed_forms.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${closed_forms_path})
file(READ ${closed_forms_path} closed_forms)
configure_file(closed_forms_text.h.in closed_forms_text.h @ONLY)
set_source_files_properties(cpp_header.cpp PROPERTIES INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
