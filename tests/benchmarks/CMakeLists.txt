gcs_library(gcs_figures SOURCES assembly.cpp compiled_figure.cpp figures.cpp LINKS gcs_compiler gcs_generators)
gcs_test(figures_test SOURCES figures_test.cpp LINKS gcs_figures)

find_package(benchmark QUIET)
find_library(GCS_SLVS_LIBRARY slvs)
if(NOT benchmark_FOUND OR NOT GCS_SLVS_LIBRARY)
  message(STATUS "gcs-benchmark is left out: it needs libbenchmark-dev and libslvs1-dev")
  return()
endif()

# Not a gcs_program: it shares the C++ runtime with Google Benchmark's shared library.
gcs_executable(gcs-benchmark
  SOURCES assembly_benchmarks.cpp check_benchmarks.cpp editing_benchmarks.cpp loop_benchmarks.cpp main.cpp
          peer.cpp platform_benchmarks.cpp ratio_reporter.cpp solve_benchmarks.cpp
  LINKS gcs_editor gcs_figures benchmark::benchmark nlohmann_json::nlohmann_json ${GCS_SLVS_LIBRARY})
set_target_properties(gcs-benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
add_dependencies(gcs-benchmark gcs-lsp gcsc)

# The library's real name holds its version, which the ratios depend on.
file(REAL_PATH ${GCS_SLVS_LIBRARY} peer_path)
cmake_path(GET peer_path FILENAME peer_name)
target_compile_definitions(gcs-benchmark PRIVATE GCS_PEER_LIBRARY="${peer_name}" GCS_GCSC="$<TARGET_FILE:gcsc>")
