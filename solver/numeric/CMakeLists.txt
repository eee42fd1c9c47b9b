gcs_library(gcs_numeric LINKS gcs_plan PRIVATE_LINKS Eigen3::Eigen)
