gcs_library(gcs_generators SOURCES figure.cpp figure_generator.cpp spatial_generator.cpp LINKS gcs_drawing gcs_test_tools)
gcs_library(gcs_mutation SOURCES drawn_edges.cpp mutation.cpp residuals.cpp LINKS gcs_compiler gcs_generators)
gcs_library(gcs_test_support SOURCES faults.cpp LINKS gcs_mutation GTest::gtest)

gcs_test(cases_test SOURCES case_file.cpp cases_test.cpp expectations.cpp LINKS gcs_test_support)
gcs_test(compiler_test SOURCES origins_test.cpp reruns_test.cpp LINKS gcs_compiler)
gcs_test(solutions_test SOURCES frameworks.cpp listing.cpp postures_test.cpp random_starts.cpp
         solution_counts_test.cpp solutions_test.cpp LINKS gcs_compiler gcs_generators Eigen3::Eigen)
gcs_test(trust_test SOURCES trust_test.cpp LINKS gcs_test_support)
gcs_test(property_test SOURCES outlines_test.cpp plans_test.cpp property_test.cpp spatial_plans_test.cpp unrolling_test.cpp
         LINKS gcs_brute_force gcs_test_support)
gcs_test(mechanisms_test SOURCES mechanism_generator.cpp mechanisms_test.cpp LINKS gcs_test_support)
