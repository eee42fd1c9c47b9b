find_package(Threads REQUIRED)

gcs_library(
  gcs_solver
  SOURCES algebraic_system.cpp
          batch.cpp
          harmonics.cpp
          json_writer.cpp
          lane_program.cpp
          lanes.cpp
          linearization.cpp
          margins.cpp
          newton.cpp
          normal_equations.cpp
          plan.cpp
          plan_file.cpp
          plan_reader.cpp
          plan_validation.cpp
          quadrics.cpp
          range.cpp
          runner.cpp
          schedule.cpp
          tracker.cpp
          verdict.cpp
  LINKS Threads::Threads
  PRIVATE_LINKS Eigen3::Eigen nlohmann_json::nlohmann_json)

# Loops that choose between values are vectorised only if comparing cannot trap.
set_source_files_properties(lanes.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math")
