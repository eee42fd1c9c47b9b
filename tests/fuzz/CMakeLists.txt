# Every build compiles the targets. Only a sanitised one by Clang links them to libFuzzer.
foreach(reader source plan table import server)
  if(GCS_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    gcs_executable(${reader}_fuzzer SOURCES ${reader}_fuzzer.cpp LINKS gcs_commands gcs_lsp gcs_test_tools)
    target_link_options(${reader}_fuzzer PRIVATE -fsanitize=fuzzer)
  else()
    gcs_library(${reader}_fuzzer SOURCES ${reader}_fuzzer.cpp LINKS gcs_commands gcs_lsp gcs_test_tools)
  endif()
  target_compile_definitions(${reader}_fuzzer PRIVATE GCS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endforeach()

# It builds its own inputs, and needs no libFuzzer.
gcs_executable(figure_fuzzer SOURCES figure_fuzzer.cpp LINKS gcs_mutation)
