gcs_test(homotopy_test SOURCES system_test.cpp LINKS gcs_homotopy)
