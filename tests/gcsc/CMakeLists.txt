gcs_test(gcsc_test
  SOURCES call_test.cpp
          check_test.cpp
          complete_test.cpp
          decomposition_test.cpp
          documents_test.cpp
          emit_test.cpp
          files_test.cpp
          harness.cpp
          json_output_test.cpp
          range_test.cpp
          sweep_test.cpp
          text_output_test.cpp
  LINKS gcs_commands nlohmann_json::nlohmann_json)
set_source_files_properties(emit_test.cpp PROPERTIES COMPILE_DEFINITIONS GCS_CXX="${CMAKE_CXX_COMPILER}")
