gcs_test(gcsc_test
  SOURCES animation_test.cpp
          call_test.cpp
          check_test.cpp
          complete_test.cpp
          decomposition_test.cpp
          documents_test.cpp
          emit_test.cpp
          files_test.cpp
          follow_test.cpp
          harness.cpp
          import_solvespace_test.cpp
          import_test.cpp
          json_output_test.cpp
          language_test.cpp
          range_test.cpp
          saved_test.cpp
          sweep_test.cpp
          text_input_test.cpp
          text_output_test.cpp
  LINKS gcs_commands nlohmann_json::nlohmann_json)
set_source_files_properties(emit_test.cpp PROPERTIES COMPILE_DEFINITIONS GCS_CXX="${CMAKE_CXX_COMPILER}")

# The system's own Python is the one that has the system's ezdxf.
find_program(GCS_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME dxf_test COMMAND ${GCS_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/dxf_test.py $<TARGET_FILE:gcsc>)
