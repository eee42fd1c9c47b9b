gcs_library(
  gcs_graph
  SOURCES chart.cpp
          constraint_graph.cpp
          elimination.cpp
          expression_terms.cpp
          mates.cpp
          mobility.cpp
          planar_builder.cpp
          primitives.cpp
          regular_polygons.cpp
          relaxation.cpp
          rigid_motions.cpp
          sketch.cpp
          spatial_builder.cpp
          system_builder.cpp
          verification.cpp
          weighting.cpp
  LINKS gcs_model
  PRIVATE_LINKS Eigen3::Eigen)
