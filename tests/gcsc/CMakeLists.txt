gcs_test(gcsc_test
  SOURCES call_test.cpp
          check_test.cpp
          complete_test.cpp
          decomposition_test.cpp
          documents_test.cpp
          files_test.cpp
          harness.cpp
          json_output_test.cpp
          text_output_test.cpp
  LINKS gcs_commands nlohmann_json::nlohmann_json)
