gcs_library(gcs_planar LINKS gcs_planning_core)
