gcs_test(support_test SOURCES diagnostic_test.cpp numbers_test.cpp source_test.cpp LINKS gcs_support)
