gcs_test(model_test SOURCES formula_test.cpp notation_test.cpp LINKS gcs_model)
