gcs_library(gcs_compiler SOURCES compiler.cpp solutions.cpp LINKS gcs_completion)
