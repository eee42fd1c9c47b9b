# A sanitised library links only into a sanitised program.
if(NOT GCS_SANITIZE)
  add_test(NAME install_test COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install_test.sh ${PROJECT_BINARY_DIR} ${CMAKE_CXX_COMPILER})
endif()

# Built here too, against the same target, so that it is linted.
gcs_executable(outside_program SOURCES outside/main.cpp LINKS gcs::solver)
