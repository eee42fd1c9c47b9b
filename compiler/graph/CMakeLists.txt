gcs_library(
  gcs_graph
  SOURCES constraint_graph.cpp
          elimination.cpp
          expression_terms.cpp
          graph_builder.cpp
          primitives.cpp
          regular_polygons.cpp
          relaxation.cpp
          rigid_motions.cpp
          sketch.cpp
          system_builder.cpp
          weighting.cpp
  LINKS gcs_model)
