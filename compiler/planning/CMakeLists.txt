gcs_library(
  gcs_planning
  SOURCES attempt.cpp
          causes.cpp
          conditions.cpp
          directions.cpp
          emission.cpp
          expansion.cpp
          floating.cpp
          form.cpp
          known.cpp
          loci.cpp
          numeric_step.cpp
          propagation.cpp
          propagation_rows.cpp
          propagation_watches.cpp
          row_system.cpp
          search.cpp
          sequence.cpp
          slot_order.cpp
          step_words.cpp
  LINKS gcs_graph)
