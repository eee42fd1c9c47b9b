gcs_library(
  gcs_methods
  SOURCES bases.cpp
          bridges.cpp
          connectivity.cpp
          construction_sequence.cpp
          ctree.cpp
          draft.cpp
          outline.cpp
          part.cpp
          peeling.cpp
          reduction.cpp
          separating_tuples.cpp
          sequence.cpp
          set_decomposition.cpp
          tree.cpp
  LINKS gcs_graph)
