gcs_library(gcs_compiler SOURCES compiler.cpp LINKS gcs_analysis)
