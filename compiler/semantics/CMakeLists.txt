gcs_library(gcs_semantics LINKS gcs_model gcs_syntax)
