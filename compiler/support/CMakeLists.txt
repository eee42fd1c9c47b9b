find_library(GCS_UTF8PROC NAMES libutf8proc.a utf8proc REQUIRED)

gcs_library(gcs_support LINKS gcs_plan gcs_llvm_support PRIVATE_LINKS ${GCS_UTF8PROC})
