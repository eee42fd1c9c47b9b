gcs_library(gcs_dragging LINKS gcs_graph PRIVATE_LINKS Eigen3::Eigen)
