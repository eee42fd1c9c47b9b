gcs_library(gcs_compiler SOURCES compiler.cpp heap.cpp solutions.cpp LINKS gcs_completion)
