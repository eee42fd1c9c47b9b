gcs_test(
  solver_test
  SOURCES arithmetic_test.cpp
          linearization_test.cpp
          newton_test.cpp
          normal_equations_test.cpp
          path_test.cpp
          plan_file_test.cpp
          roots_test.cpp
          runner_test.cpp
          verdict_test.cpp
  LINKS gcs_run Eigen3::Eigen)

# A program of its own, because it replaces operator new.
gcs_test(allocation_test SOURCES allocation_test.cpp LINKS gcs_run)
