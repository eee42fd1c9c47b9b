gcs_library(gcs_interchange
  SOURCES
    dimension_forms.cpp
    dimensions.cpp
    dot.cpp
    drawing.cpp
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
    vector3.cpp
    viewpoint.cpp
  LINKS gcs_solver
  PRIVATE_LINKS gcs_llvm_support)
