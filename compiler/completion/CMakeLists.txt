gcs_library(
  gcs_completion
  SOURCES candidates.cpp
          completion.cpp
          conditional.cpp
          dimensions.cpp
          draft.cpp
          examination.cpp
          free_completion.cpp
          holding_order.cpp
          mobility.cpp
          neighbours.cpp
          relations.cpp
          scene.cpp
          selection.cpp
  LINKS gcs_analysis)
