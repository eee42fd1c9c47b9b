gcs_library(gcs_plan)
gcs_add_folders(numeric format run)

# The runtime as programs outside the project link it: one library, and only the public headers.
add_library(gcs_solver STATIC $<TARGET_OBJECTS:gcs_plan> $<TARGET_OBJECTS:gcs_numeric> $<TARGET_OBJECTS:gcs_format>
                              $<TARGET_OBJECTS:gcs_run>)
add_library(gcs::solver ALIAS gcs_solver)
set_target_properties(gcs_solver PROPERTIES EXPORT_NAME solver LINKER_LANGUAGE CXX)
gcs_expose_headers(gcs_solver PUBLIC)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/include/gcs)
file(CREATE_LINK ../solver ${CMAKE_CURRENT_BINARY_DIR}/include/gcs/solver SYMBOLIC)
target_link_libraries(gcs_solver PUBLIC Threads::Threads)
target_compile_features(gcs_solver PUBLIC cxx_std_20)
