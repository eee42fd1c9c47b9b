find_package(Threads REQUIRED)

gcs_library(
  gcs_solver
  SOURCES algebraic_system.cpp
          batch.cpp
          following.cpp
          harmonics.cpp
          json_writer.cpp
          lane_program.cpp
          lanes.cpp
          linearization.cpp
          margins.cpp
          newton.cpp
          normal_equations.cpp
          path.cpp
          plan.cpp
          plan_file.cpp
          plan_reader.cpp
          plan_validation.cpp
          predictor.cpp
          quadrics.cpp
          range.cpp
          relaxer.cpp
          runner.cpp
          schedule.cpp
          tracker.cpp
          verdict.cpp
          winding.cpp
  LINKS Threads::Threads
  PRIVATE_LINKS $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
add_library(gcs::solver ALIAS gcs_solver)
set_target_properties(gcs_solver PROPERTIES EXPORT_NAME solver)
target_compile_features(gcs_solver PUBLIC cxx_std_20)

# Loops that choose between values are vectorised only if comparing cannot trap.
set_source_files_properties(lanes.cpp PROPERTIES COMPILE_OPTIONS "-O3;-fno-trapping-math")
