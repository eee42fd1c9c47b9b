gcs_test(
  analysis_test
  SOURCES dependencies_test.cpp minimal_subset_test.cpp
  LINKS gcs_analysis gcs_semantics)
