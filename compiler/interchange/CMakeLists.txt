gcs_library(gcs_interchange
  SOURCES
    dimension_forms.cpp
    dimensions.cpp
    dot.cpp
    drawing.cpp
    layout.cpp
    page_figure.cpp
    page_space.cpp
    plan_words.cpp
    svg.cpp
    text.cpp
  LINKS gcs_solver
  PRIVATE_LINKS gcs_llvm_support)
