gcs_library(gcs_solver
  SOURCES
    algebraic_system.cpp
          harmonics.cpp
          json_writer.cpp
    linearization.cpp
    newton.cpp
    normal_equations.cpp
    plan.cpp
    plan_file.cpp
    plan_reader.cpp
    plan_validation.cpp
    quadrics.cpp
          runner.cpp
    tracker.cpp
    verdict.cpp
  PRIVATE_LINKS Eigen3::Eigen nlohmann_json::nlohmann_json)
