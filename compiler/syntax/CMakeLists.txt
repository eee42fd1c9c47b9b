find_library(GCS_UTF8PROC NAMES libutf8proc.a utf8proc REQUIRED)

gcs_library(
  gcs_syntax
  SOURCES composed.cpp
          diagnostic.cpp
          encoding.cpp
          formatter.cpp
          grammar_parser.cpp
          parser.cpp
          scanner.cpp
          source.cpp
          spelling.cpp
          statement_reader.cpp
          syntax_errors.cpp
  LINKS gcs_llvm_support
  PRIVATE_LINKS gcs_grammar ${GCS_UTF8PROC})
