gcs_library(gcs_run LINKS gcs_numeric gcs_format Threads::Threads PRIVATE_LINKS Eigen3::Eigen)

# Loops that choose between values are vectorised only if comparing cannot trap.
set_source_files_properties(lanes.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math")
