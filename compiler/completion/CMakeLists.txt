gcs_library(
  gcs_completion
  SOURCES candidates.cpp
          completion.cpp
          conditional.cpp
          datums.cpp
          draft.cpp
          examination.cpp
          free_completion.cpp
          holding_order.cpp
          joints.cpp
          neighbours.cpp
          planar_dimensions.cpp
          planar_relations.cpp
          scene.cpp
          selection.cpp
          spatial_dimensions.cpp
          spatial_relations.cpp
  LINKS gcs_analysis)
