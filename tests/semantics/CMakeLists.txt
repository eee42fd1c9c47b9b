gcs_test(semantics_test SOURCES figure_test.cpp mistakes_test.cpp names_test.cpp property_test.cpp value_test.cpp
         LINKS gcs_semantics)
