gcs_test(printing_test SOURCES changes_test.cpp LINKS gcs_printing gcs_semantics)
