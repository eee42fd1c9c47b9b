gcs_library(gcs_graph LINKS gcs_model PRIVATE_LINKS Eigen3::Eigen)
