gcs_library(
  gcs_syntax
  SOURCES diagnostic.cpp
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
  PRIVATE_LINKS gcs_grammar)
