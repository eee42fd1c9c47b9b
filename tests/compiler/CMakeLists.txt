gcs_test(cases_test SOURCES case_file.cpp cases_test.cpp expectations.cpp faults.cpp LINKS gcs_compiler)
