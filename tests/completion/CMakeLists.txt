gcs_test(completion_test SOURCES algorithms_test.cpp completion_test.cpp design_test.cpp LINKS gcs_test_support)
gcs_test(optimum_test SOURCES optimum_test.cpp LINKS gcs_compiler)
