gcs_library(
  gcs_analysis
  SOURCES analysis.cpp
          dependencies.cpp
          disagreement.cpp
          excerpt.cpp
          fault_report.cpp
          fixes.cpp
          freedom.cpp
          impasse.cpp
          implication.cpp
          joint_words.cpp
          left_sketch.cpp
          motion_words.cpp
          params.cpp
          probe.cpp
          reach.cpp
          redundancy.cpp
          sketch_update.cpp
  LINKS gcs_planning)
