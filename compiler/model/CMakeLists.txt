gcs_library(gcs_model LINKS gcs_support gcs_run)
