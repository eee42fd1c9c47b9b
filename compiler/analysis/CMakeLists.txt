gcs_library(
  gcs_analysis
  SOURCES analysis.cpp
          dependencies.cpp
          excerpt.cpp
          fault_report.cpp
          fixes.cpp
          freedom.cpp
          impasse.cpp
          implication.cpp
  joint_words.cpp
          motion_words.cpp
          params.cpp
          probe.cpp
          reach.cpp
          redundancy.cpp
  LINKS gcs_planning)
