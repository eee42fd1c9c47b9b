gcs_library(gcs_syntax LINKS gcs_support PRIVATE_LINKS gcs_grammar)
