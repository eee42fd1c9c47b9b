gcs_library(gcs_suggestions LINKS gcs_analysis)
