gcs_test(methods_test SOURCES methods_property_test.cpp LINKS gcs_methods)
