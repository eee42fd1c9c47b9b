gcs_library(gcs_drafting LINKS gcs_model)
