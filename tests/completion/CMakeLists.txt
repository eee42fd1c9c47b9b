gcs_test(completion_test SOURCES algorithms_test.cpp completion_test.cpp LINKS gcs_test_support)
