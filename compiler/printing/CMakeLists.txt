gcs_library(gcs_printing LINKS gcs_model PRIVATE_LINKS gcs_syntax)
