gcs_library(gcs_test_support SOURCES faults.cpp figure_generator.cpp LINKS gcs_compiler GTest::gtest)

gcs_test(cases_test SOURCES case_file.cpp cases_test.cpp expectations.cpp LINKS gcs_test_support)
gcs_test(property_test SOURCES plans_test.cpp property_test.cpp LINKS gcs_test_support)
