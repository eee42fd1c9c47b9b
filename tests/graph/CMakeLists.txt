gcs_test(
  graph_test
  SOURCES elimination_test.cpp weighting_test.cpp
  LINKS gcs_graph Eigen3::Eigen)
